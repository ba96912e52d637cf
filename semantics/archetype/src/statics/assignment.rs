//! Assignments.

use super::terms::node;
use super::typed::{Arithmetic, Term};
use crate::syntax::tree::{Expr, ExprKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "e₁ := e₂" match Expr { kind: ExprKind::Assign(None, e1, e2), .. };
    /// `&=` has the operator `and`, and `|=` has `or`.
    form phrase "e₁ op= e₂" match Expr { kind: ExprKind::Assign(Some(op), e1, e2), .. };
    form phrase "e₁ ?:= e₂ : b" match Expr { kind: ExprKind::AssignSome { place: e1, value: e2, error: b }, .. };

    rules assignments for instruction {
        /// `a := b` takes a value of `a`'s type, which is not a ticket.
        #[manual("instructions/assignment#a:=b")]
        "assignment.type" {
            "Γ ⊢ e₁ : τ can be written whole";
            "τ ≠ ticket<_>" else "a ticket cannot be assigned";
            "Γ ⊢ e₂ : τ";
            ---
            "Γ ⊢ e₁ := e₂ ⊣ Γ" unfolds assign(&e1_tree, &e2_tree)
        }

        /// `a += b` and its like assign the result of their operator.
        #[manual("instructions/assignment#a+=b")]
        "assignment.compound" {
            "Γ ⊢ e₁ : τ₁ can be written whole";
            "Γ ⊢ e₂ : τ₂";
            "(e₁ : τ₁) op= (e₂ : τ₂) assigns t" given (e1_tree.read.clone(), e2_tree);
            ---
            "Γ ⊢ e₁ op= e₂ ⊣ Γ" unfolds compound(&e1_tree, op, t)
        }

        /// `a ?:= b : e` assigns the content of the option `b`.
        #[manual("instructions/assignment#a?:=b:e")]
        "assignment.unwrap" {
            "Γ ⊢ e₁ : τ can be written whole";
            "Γ ⊢ e₂ as some τ or else b : _";
            ---
            "Γ ⊢ e₁ ?:= e₂ : b ⊣ Γ" unfolds assign_content(&e1_tree, &e2_tree.0, &e2_tree.1)
        }
    }

    /// A compound assignment is a plain one, of what its operator makes. The key of an asset is evaluated once.
    #[context]
    function term "Y op= …, which assigns t" as compound { "Y op= …, which assigns t ≜ Y := t" }

    /// `?:=` assigns the content of an option, or runs the last term, which fails.
    #[context]
    function term "Y ?:= t : u" as assign_content { "Y ?:= t : u ≜ Y := (t ?: u)" }

    /// The operator gives what has the first type this new value, from its old one and one of the second type.
    judgement combined "(e₁ : τ₁) op= (e₂ : τ₂) assigns t", gives "t", takes e1: Term, takes e2: Term;

    /// The typed tree of an operation that has been judged, with its conversions.
    primitive term "⟦(e₁ : τ₁) op (e₂ : τ₂)⟧", takes e1: Term = { let _ = (e1, tau1, op, e2, tau2); e1_tree };

    #[placed]
    form term "t decreased by u" make node(Arithmetic::Decrease, [t, u], span);

    rules compound_operators for combined {
        /// `-=` on a natural takes an integer, and may fail.
        #[manual("instructions/assignment#a-=b")]
        "assignment.decrease.type": "(e₁ : nat) -= (e₂ : τ) assigns ⟦e₁⟧ decreased by ⟦e₂⟧" if "τ ∈ {nat, int}";

        /// `a op= b` is `a := a op b`, so the result must have `a`'s type. Only `-=` on a natural differs.
        #[manual(
            "instructions/assignment#a+=b", "instructions/assignment#a-=b", "instructions/assignment#a*=b",
            "instructions/assignment#a/=b", "instructions/assignment#a&=b", "instructions/assignment#a|=b"
        )]
        "assignment.operator" {
            "(e₁ : τ₁) op (e₂ : τ₂) : τ";
            "e₁ : τ converts to τ₁";
            ---
            "(e₁ : τ₁) op= (e₂ : τ₂) assigns ⟦(e₁ : τ₁) op (e₂ : τ₂)⟧"
        }
    }
}
