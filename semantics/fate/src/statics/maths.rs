//! Operators on numbers.

use super::ty::listed;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// An operator on numbers takes so many operands.
    #[inline]
    function condition "ω takes ℓ numbers" {
        "ω takes ℓ numbers ⇔ ℓ ≥ 2" if "ω ∈ {+, -, *, min, max}";
        "ω takes 2 numbers ⇔ ω ∈ {/, ^}";
        "clamp takes 3 numbers";
        "abs takes 1 numbers";
    }

    rules arithmetic for computation {
        /// The operands of `+`, `-`, `*`, `/`, `^`, `min`, `max`, `clamp` and `abs` are all `int` or all `float`, and
        /// so is the result.
        #[manual("computations-maths#mathematics", "computations#math-operators", "computations-basics#math-operators")]
        "maths.operands" {
            if "ω takes |e*| numbers";
            for each "e" { "Γ ⊢ e : τ" }
            "τ₀ = ⨆(τ*) ∧ τ₀ is numeric"
                else "`{}` takes ints or floats, never both; found {}", cx.spelt(span), listed(tau_seq);
            ---
            "Γ ⊢ (ω e*) : τ₀" builds cx.apply(omega, e_trees)
        }

        /// `%` and `rand` take two integers and give one.
        #[manual("computations-maths#modulo", "computations#random-number")]
        "maths.integers" {
            if "ω ∈ {%, rand}";
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : int";
            ---
            "Γ ⊢ (ω e₁ e₂) : type(⟦e₁⟧) ⊔ type(⟦e₂⟧)" builds cx.apply(omega, [e1_tree, e2_tree])
        }

        /// `+`, `-`, `*`, `min` and `max` take two operands or more. `/`, `^`, `%` and `rand` take two, `clamp` takes
        /// three, and `abs` one.
        #[manual("computations-maths#mathematics", "notations#disambiguation-and-variadic-operators")]
        #[formerly("maths.malformed")]
        "maths.operand_count": "Γ ⊢ (ω e*) : _" if "ω ∈ {+, -, *, min, max}", "|e*| < 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {/, ^, %, rand}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (clamp e*) : _" if "|e*| ≠ 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (abs e*) : _" if "|e*| ≠ 1" rejected "{}", cx.usage(span);
    }
}
