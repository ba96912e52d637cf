//! Sequences, and the instructions that enter and leave them.

use super::context::Mark;
use super::ty::spell;
use super::typed::{Literal, Term};
use crate::syntax::Form;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules sequence_values for computation {
        /// `sequence` is the sequence of that name, as a value.
        #[manual("computations#sequence-procedure", "computations-basics#sequence-procedure")]
        "sequences.value" {
            if "x = w";
            "Γ ⊢ x is the sequence of type τ";
            ---
            "Γ ⊢ (sequence x) : τ" builds x_tree
        }

        /// `sequence` takes one word.
        #[manual("computations#sequence-procedure")]
        #[formerly("sequences.malformed", "sequences.malformed.value")]
        "sequences.value.needs_name": "Γ ⊢ (sequence d*) : _" if "d* ≠ w" rejected "{}", cx.usage(span);
    }

    rules calls for instruction {
        /// `visit!` and `jump_to!` take a sequence and its arguments. A word is the name of a sequence, and never that
        /// of a variable.
        #[manual("instructions#visit-sequence", "instructions#jump-to-sequence")]
        "sequences.call.type" {
            if "ω ∈ {visit!, jump_to!} ∧ x = w";
            "Γ ⊢ x is the sequence of type (sequence (τ*))";
            "Γ ⊢ e* are passed for τ*" given (span);
            ---
            "Γ ⊢ (ω x e*) ⊣ Γ" builds cx.apply(omega, [x_tree].into_iter().chain(e_trees))
        }

        /// Any other first operand is a computation of the sequence.
        #[manual("instructions#visit-sequence", "instructions#jump-to-sequence")]
        #[formerly("sequences.call.type")]
        #[otherwise]
        "sequences.call.computed" {
            if "ω ∈ {visit!, jump_to!}";
            "Γ ⊢ e₀ : (sequence (τ*))" else at e0_tree.span, "expected a sequence, found {found}";
            "Γ ⊢ e* are passed for τ*" given (span);
            ---
            "Γ ⊢ (ω e₀ e*) ⊣ Γ" builds cx.apply(omega, [e0_tree].into_iter().chain(e_trees))
        }

        /// `done!` can stand wherever an instruction can.
        #[manual("instructions#done")]
        "sequences.done.type": "Γ ⊢ (done!) ⊣ Γ" builds cx.call(Form::Done, []);

        /// `visit!` and `jump_to!` start with a sequence.
        #[manual("sequences#sequences-and-procedures")]
        #[formerly("sequences.malformed")]
        "sequences.call.needs_sequence": "Γ ⊢ (ω) ⊣ _" if "ω ∈ {visit!, jump_to!}" rejected "{}", cx.usage(span);

        /// `done!` takes no operand.
        #[manual("instructions#done")]
        #[formerly("sequences.malformed")]
        "sequences.done.no_operand": "Γ ⊢ (done! d d*) ⊣ _" rejected "{}", cx.usage(span);
    }

    /// What is judged is a whole argument of a sequence, and is a word.
    form mark "passing a word" = Mark::PassingAWord(true);
    form mark "passing a list" = Mark::PassingAWord(false);

    /// The mark for an argument of a sequence.
    #[inline]
    function mark "passing(e)" {
        "passing(w) = passing a word";
        "passing(_) = passing a list";
    }

    /// The computations can be passed to a sequence with parameters of these types.
    #[auxiliary]
    judgement passed "Γ ⊢ e* are passed for τ*", takes call: Span, yields e_seq: Vec<Term>, at call;

    rules passing_to_sequences for passed {
        /// A sequence is given one argument for each parameter, of its type.
        #[manual("instructions#visit-sequence", "instructions#jump-to-sequence")]
        #[formerly("types.arguments")]
        "sequences.arguments" {
            "|e*| = |τ*|"
                else "expected {} argument(s), of types ({}), found {}", tau_seq.len(), spell(tau_seq), e_seq.len();
            for each "e, τ" { "Γ, passing(e) ⊢ e : τ" }
            ---
            "Γ ⊢ e* are passed for τ*" builds e_trees
        }
    }

    /// The word is the name of a sequence.
    #[auxiliary]
    judgement named "Γ ⊢ x is the sequence of type τ", gives "τ", yields x: Term, at x.span,
        noted tree.record_type(tau);

    rules sequence_names for named {
        /// A sequence that is used is defined somewhere in the program.
        #[manual("sequences#sequences-and-procedures")]
        "sequences.name" {
            "τ = Γ(sequence w)" else "no sequence `{w}` is defined";
            ---
            "Γ ⊢ w is the sequence of type τ" builds cx.literal(Literal::Routine(w_tree))
        }
    }

    rules bodies for postponed {
        /// The body of a sequence is a context of its own: it sees its parameters and the globals, and no other local.
        /// It is a level inside that of its parameters. Of two sequences with one name, the later is the one that runs.
        #[manual("variables#variables", "sequences#sequences-and-procedures"; observed)]
        "sequences.body" {
            if "τ₀ = Γ(N w)";
            "Γ₁ = Γ, in routine";
            for each "x, τ" in turn { "Γ₁ ⊢ local x : τ ⊣ Γ₂" }
            "Γ₂, new level ⊢ s* in turn ⊣ _";
            ---
            "Γ ⊢ (define N w (x* : τ*) s*) at last ⊣ Γ" builds cx.define(w_tree, x_trees, s_trees)
        }
    }
}
