//! Booleans and comparisons.

use super::ty::listed;
use super::typed::Literal;
use crate::syntax::{Form, Logic};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules logic for computation {
        /// `(true)` and `(false)` are the Booleans.
        #[manual("types#booleans")]
        "bools.constant": "Γ ⊢ (true) : bool" builds cx.literal(Literal::Bool(true))
            or "Γ ⊢ (false) : bool" builds cx.literal(Literal::Bool(false));

        /// `and` and `or` take two Booleans or more, and `implies` takes two.
        #[manual("computations-bools#booleans", "computations#bool-operators", "computations-basics#bool-operators")]
        "bools.connective.type" {
            if "(ω ∈ {and, or} ∧ |e*| ≥ 2) ∨ (ω = implies ∧ |e*| = 2)";
            for each "e" { "Γ ⊢ e : bool" }
            ---
            "Γ ⊢ (ω e*) : bool" builds cx.apply(omega, e_trees)
        }

        /// `not` takes one Boolean, and `one_in` takes one or more.
        #[manual("computations-bools#negation", "computations-bools#exclusivity")]
        "bools.operands" {
            "Γ ⊢ e : bool";
            ---
            "Γ ⊢ (not e) : bool" builds cx.call(Form::Logic(Logic::Not), [e_tree])
        } or {
            if "|e*| ≥ 1";
            for each "e" { "Γ ⊢ e : bool" }
            ---
            "Γ ⊢ (one_in e*) : bool" builds cx.call(Form::Logic(Logic::OneIn), e_trees)
        }

        /// `=` takes two values or more, which fit the type of the first. A set may follow a list, and not lead it.
        #[manual("computations-bools#equality", "computations#comparison-operators"; observed)]
        #[formerly("bools.peers")]
        "bools.equal.type" {
            if "|e*| ≥ 2";
            for each "e" { "Γ ⊢ e : τ" }
            "τ₀ = ⨆(τ*)" else "`{}` compares values of one type; found {}", cx.spelt(span), listed(tau_seq);
            ---
            "Γ ⊢ (= e*) : bool" builds cx.call(Form::Logic(Logic::Equal), e_trees)
        }

        /// An ordering takes two values of one comparable type.
        #[manual("computations-basics#comparison-operators", "types#common-type-groupings")]
        #[formerly("bools.peers")]
        "bools.order.type" {
            if "ω ∈ {<, =<, >, >=}";
            "Γ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂";
            "τ₁ ⊔ τ₂ is comparable"
                else "`{}` compares values of one comparable type; found ({tau1} {tau2})", cx.spelt(span);
            ---
            "Γ ⊢ (ω e₁ e₂) : bool" builds cx.apply(omega, [e1_tree, e2_tree])
        }

        /// `true` and `false` take no operand, `not` one, and `one_in` one or more. `implies` and the orderings take
        /// two, and `and`, `or` and `=` two or more.
        #[manual("computations-bools#booleans")]
        #[formerly("bools.malformed")]
        "bools.operand_count": "Γ ⊢ (ω e*) : _" if "ω ∈ {true, false}", "|e*| ≠ 0" rejected "{}", cx.usage(span)
            or "Γ ⊢ (not e*) : _" if "|e*| ≠ 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (one_in e*) : _" if "|e*| < 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {implies, <, =<, >, >=}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {and, or, =}", "|e*| < 2" rejected "{}", cx.usage(span);
    }
}
