//! Types, instructions and computations that a program adds: those of its interpreter, and those that it defines.

use super::Type;
use super::ty::Extra;
use super::typed::{Literal, Op, Term};
use crate::syntax::Operator;
use std::rc::Rc;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A new extra type, with the number of types that it takes. It is comparable if the second word is `true`.
    form type "(extra w₁ ℓ w₂)" make Type::Extra(Rc::new(Extra {
        name: w1.to_owned(), is_comparable: w2 == "true", arity: ell, arguments: Vec::new()
    }));

    /// The number that a word of digits spells.
    partial primitive count "digits(w)" = w.parse().ok();

    rules extension_declarations for declaration {
        /// `require_extension` takes any word, which is only passed on to the interpreter.
        #[manual("extensions#extensions"; observed)]
        "extensions.require" {
            "d* = w" else "{}", cx.usage(span);
            ---
            "Γ ⊢ (require_extension d*) at top level"
        }

        /// An extra type is a new type, of which the program knows nothing.
        #[manual("extensions#extensions")]
        "extensions.type" {
            "Γ ⊢ x is a new type w";
            r#"Γ ⊢ x names the type (extra w 0 "false")"#;
            ---
            "Γ ⊢ (declare_extra_type x) at top level"
        }

        /// The declaration of an extra type may say how many types it takes, and whether it is comparable.
        #[manual("extensions#extensions"; observed)]
        #[formerly("files.malformed")]
        #[otherwise]
        "extensions.type.described" {
            r#"d* = x w₁ w₂ ∧ ℓ = digits(w₁) ∧ w₂ ∈ {"true", "false"}"# else "{}", cx.usage(span);
            "Γ ⊢ x is a new type w";
            "Γ ⊢ x names the type (extra w ℓ w₂)";
            ---
            "Γ ⊢ (declare_extra_type d*) at top level"
        }

        /// An extra instruction is declared with the types of its parameters.
        #[manual("extensions#extensions")]
        "extensions.instruction" {
            "Γ ⊢ x is a new instruction _";
            for each "T" { "Γ ⊢ T is τ" }
            "declare extra instruction x : (sequence (τ*))";
            ---
            "Γ ⊢ (declare_extra_instruction x T*) at top level"
        }

        /// An extra computation is declared with the types of its result and its parameters.
        #[manual("extensions#extensions")]
        #[formerly("files.malformed")]
        "extensions.computation" {
            "d* = T₀ x T*" else "{}", cx.usage(span);
            "Γ ⊢ T₀ is τ₀";
            "Γ ⊢ x is a new computation _";
            for each "T" { "Γ ⊢ T is τ" }
            "declare extra computation x : (lambda τ₀ (τ*))";
            ---
            "Γ ⊢ (declare_extra_computation d*) at top level"
        }

        /// An instruction that the program defines has parameters and a body, as a sequence has.
        #[manual("extensions#extensions"; observed)]
        "extensions.define_instruction" {
            "Γ ⊢ x₀ is a new instruction w";
            for each "d" { "Γ ⊢ d introduces x : τ" }
            "declare instruction x₀ : (sequence (τ*))";
            "postpone (define instruction w (x* : τ*) s*)";
            ---
            "Γ ⊢ (define_instruction x₀ (d*) s*) at top level"
        }

        /// A computation that the program defines is a lambda with a name.
        #[manual("extensions#extensions"; observed)]
        "extensions.define_computation" {
            if "d = (d₁*)";
            "Γ ⊢ x is a new computation _";
            "c = (lambda d e)";
            "Γ ⊢ c : τ";
            "declare computation x : τ";
            ---
            "Γ ⊢ (define_computation x d e) at top level"
        }
    }

    /// The kind whose names are shared with this one.
    #[inline]
    function namespace "twin(N)" {
        "twin(instruction) = extra instruction";
        "twin(computation) = extra computation";
        "twin(N) = N";
    }

    /// The word is not yet the name of anything of this kind.
    #[auxiliary]
    judgement new_extension "Γ ⊢ x is a new N w", gives "w", at x.span;

    rules new_extensions for new_extension {
        /// What a program adds is declared once. An instruction and a computation may share a name.
        #[manual("extensions#extensions", "files#file-management"; observed)]
        "extensions.fresh" {
            "x is the name w";
            "N w ∉ Γ ∧ twin(N) w ∉ Γ" else "`{w}` is already declared";
            ---
            "Γ ⊢ x is a new N w"
        }
    }

    /// What the program defines is called as a sequence or as a lambda is, on the same arguments.
    #[context]
    function term "t : τ called on t*" as called {
        "t : (sequence (_*)) called on t* ≜ (visit! t t*)";
        "t : (lambda _ (_*)) called on t* ≜ (eval t t*)";
    }

    #[last]
    rules added_instructions for instruction {
        /// An extra instruction is written with a `!`, and takes the operands that its declaration lists.
        #[manual("extensions#extensions"; observed)]
        "extensions.instruction.use" {
            if "Γ(extra instruction w) = (sequence (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (w! e*) ⊣ Γ" builds cx.apply(Operator::Extension, e_trees)
        }

        /// An instruction that the program defines is written with a `!`, and takes an argument for each parameter.
        #[manual("extensions#extensions"; observed)]
        "extensions.define_instruction.use" {
            if "τ₀ = Γ(instruction w) ∧ τ₀ = (sequence (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (w! e*) ⊣ Γ" unfolds called(&routine(w_tree, span), tau0, &e_trees)
        }
    }

    #[last]
    rules added_computations for computation {
        /// An extra computation takes the operands that its declaration lists.
        #[manual("extensions#extensions")]
        "extensions.computation.use" {
            if "Γ(extra computation w) = (lambda τ (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (w e*) : τ" builds cx.apply(Operator::Extension, e_trees)
        }

        /// A computation that the program defines takes an argument for each parameter.
        #[manual("extensions#extensions"; observed)]
        "extensions.define_computation.use" {
            if "τ₀ = Γ(computation w) ∧ τ₀ = (lambda τ (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (w e*) : τ" unfolds called(&routine(w_tree, span), tau0, &e_trees)
        }
    }
}

fn routine(index: usize, span: Span) -> Term {
    Term::new(span, Op::Literal(Literal::Routine(index)))
}
