//! Sequences, and the instructions that enter and leave them.

use super::typed::{Literal, Term};
use crate::syntax::Form;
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
        #[formerly("sequences.malformed")]
        "sequences.malformed.value": "Γ ⊢ (sequence d*) : _" if "d* ≠ w" rejected "{}", cx.usage(span);
    }

    rules calls for instruction {
        /// `visit!` and `jump_to!` take a sequence, by its name or as a value, and its arguments.
        #[manual("instructions#visit-sequence", "instructions#jump-to-sequence")]
        "sequences.call.type" {
            if "ω ∈ {visit!, jump_to!} ∧ x = w ∧ (sequence w ∈ Γ ∨ ¬(w starts with a variable))";
            "Γ ⊢ x is the sequence of type (sequence (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (ω x e*) ⊣ Γ" builds cx.apply(omega, [x_tree].into_iter().chain(e_trees))
        } or {
            if "ω ∈ {visit!, jump_to!}";
            "Γ ⊢ e₀ : (sequence (τ*))" else at e0_tree.span, "expected a sequence, found {found}";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (ω e₀ e*) ⊣ Γ" builds cx.apply(omega, [e0_tree].into_iter().chain(e_trees))
        }

        /// `done!` can stand wherever an instruction can.
        #[manual("instructions#done")]
        "sequences.done.type": "Γ ⊢ (done!) ⊣ Γ" builds cx.call(Form::Done, []);

        /// `visit!` and `jump_to!` start with a sequence, and `done!` takes nothing.
        #[manual("sequences#sequences-and-procedures")]
        "sequences.malformed": "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {visit!, jump_to!}", "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (done! d*) ⊣ _" if "d* ≠ ε" rejected "{}", cx.usage(span);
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
        #[manual("variables#variables", "sequences#sequences-and-procedures")]
        "sequences.body" {
            "Γ₁ = Γ, in routine";
            for each "x, τ" in turn { "Γ₁ ⊢ local x : τ ⊣ Γ₂" }
            "Γ₂ ⊢ s* in turn ⊣ _";
            ---
            "Γ ⊢ (define_sequence w (x* : τ*) s*) at last ⊣ Γ" builds cx.define(w, x_trees, s_trees)
        }
    }
}
