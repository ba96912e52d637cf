//! Entering and leaving contexts: sequences and lambdas.

use super::machine::Frame;
use crate::statics::typed::Routine;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The end of a context, with the one to go back to unless the narrative ends there.
    form frame "(return □ to κ?)" = Frame::Caller(kappa_opt);

    /// The parameters and the body of a sequence or a lambda.
    sort definition "D": &'p Routine;
    form definition "((x*) e)" match Routine { parameters: x_seq, body: e, .. };

    /// What the program defines a sequence or a lambda as.
    vocabulary definition "definition(f)" = &cx.script.routines[f];

    /// Runs a sequence or a lambda in a new context, and goes back to another after it.
    #[context]
    #[inline]
    function control "run f on v*, then κ?" {
        "run f on v*, then κ? = (return □ to κ?)[e]" if "definition(f) = ((x*) e)"
            with "switch to new context under κ?", "for each x, v: σ(ρ(x)) := v" metered entering(x_seq.len());
    }

    /// After a frame that has been dropped, drops more until the end of a context has gone, and gives its caller.
    #[context]
    function activation? "the caller on dropping from F" {
        "the caller on dropping from (return □ to κ?) = κ?";
        "the caller on dropping from F = the caller on dropping from (the popped frame)";
    }

    /// Drops frames, up to and including the end of this context, and gives the context that was to follow it.
    #[context]
    #[inline]
    function activation? "the caller once the frames of this context are dropped" {
        "the caller once the frames of this context are dropped = the caller on dropping from (the popped frame)";
    }

    /// The context is the top level, or a sequence that jumps have put in its place.
    primitive condition "κ has no caller" = kappa.depth == 0;

    rules contexts for step {
        /// `eval` evaluates the body in a new context, on the arguments that `partial` gave and then its own,
        /// returning to this context.
        #[manual("computations-lambda_functions#evaluation")]
        "lambdas.eval": "(eval (f given v₁*) v₂*) ⟶ run f on v₁* v₂*, then this context";

        /// `partial` keeps the values of its arguments for later.
        #[manual("computations-lambda_functions#partial-evaluation")]
        "lambdas.partial": "(partial (f given v₁*) v₂*) ⟶ (f given v₁* v₂*)";

        /// The default lambda has no body.
        #[manual("types#lambda-expressions")]
        "lambdas.unset": r#"(ω null v*) ⟶ undefined: "a lambda is used before it is given a value""#
            if "ω ∈ {eval, partial}";

        /// `visit!` runs a sequence in a new context, on copies of its arguments, returning to this context.
        #[manual("instructions#visit-sequence", "sequences#sequences-and-procedures")]
        "sequences.visit": "(visit! (f given ε) v*) ⟶ run f on v*, then this context";

        /// With no caller, `jump_to!` ends this context, and the narrative will end with the sequence.
        #[manual("instructions#jump-to-sequence", "files#file-management")]
        #[formerly("sequences.jump")]
        "sequences.jump.no_caller": "(jump_to! (f given ε) v*) ⟶ run f on v*, then κ?"
            if "this context has no caller", "κ? = the caller once the frames of this context are dropped"
            with "release this context";

        /// Otherwise the sequence runs in the place of this one, and goes back to its caller.
        #[manual("instructions#jump-to-sequence", "sequences#sequences-and-procedures")]
        #[otherwise]
        "sequences.jump": "(jump_to! (f given ε) v*) ⟶ run f on v*, then κ?"
            if "κ? = the caller once the frames of this context are dropped" with "release this context";

        /// The default sequence has no instructions.
        #[manual("types#sequences-and-procedures")]
        "sequences.unset": r#"(ω null v*) ⟶ undefined: "a sequence is used before it is given a value""#
            if "ω ∈ {visit!, jump_to!}";

        /// With no caller, `done!` ends the narrative.
        #[manual("instructions#done")]
        #[formerly("sequences.done")]
        "sequences.done.no_caller": "(done!) ⟶ the end" if "this context has no caller";

        /// Otherwise it skips what is left of the sequence.
        #[manual("instructions#done")]
        #[otherwise]
        "sequences.done": "(done!) ⟶ (return □ to κ?)[()]"
            if "κ? = the caller once the frames of this context are dropped";

        /// `end!` ends the narrative, from any depth.
        #[manual("instructions#end")]
        "instructions.end": "(end!) ⟶ the end";
    }

    rules returns for resume {
        /// When a sequence or a lambda ends, its locals die and its caller goes on.
        #[manual("variables#variables", "instructions#visit-sequence")]
        "sequences.return": "(return v to κ) ⟶ v" with "release this context", "switch to κ";

        /// With no caller, the narrative is over.
        #[manual("sequences#sequences-and-procedures")]
        "sequences.finish": "(return v to ε) ⟶ the end";
    }
}
