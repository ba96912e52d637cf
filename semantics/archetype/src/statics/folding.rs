//! What the compiler computes itself. A rational is not reduced at run time, but one that the compiler computes is.

use super::terms::node;
use super::typed::{Arithmetic, Builtin, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[placed]
    form term "-t" match term if let (Op::Arithmetic(Arithmetic::Negate), [t]) = (&term.op, &term.operands[..]),
        make node(Arithmetic::Negate, [t], span);
    /// A natural or an integer, converted.
    form term "t as rational"
        match term if let (Op::Arithmetic(Arithmetic::ToRational), [t]) = (&term.op, &term.operands[..]);
    /// A rational that the compiler computes, which is thus in lowest terms. It runs as `simplify_rational(t)` does.
    #[placed]
    form term "reduced(t)"
        match term if let (Op::Builtin(Builtin::Simplify), [t], true) = (&term.op, &term.operands[..], term.folded),
        make node(Builtin::Simplify, [t], span).folded_if(true);

    /// The compiler folds it into one literal. It does not fold a constant's name, nor arithmetic on integers.
    function condition "t is folded" as is_folded {
        "v is folded";
        "reduced(t) is folded";
        "-t is folded ⇔ t is folded";
        "t as rational is folded ⇔ t is folded";
    }

    /// The compiler computes a rational expression whole or not at all, so an operand is not reduced on its own.
    function term "unreduced(t)" {
        "unreduced(reduced(t)) = t";
        "unreduced(t) = t";
    }

    /// In an initial value or a constant, the compiler computes every rational. Elsewhere it needs folded operands.
    #[context]
    function term "t₁ op t₂ on rationals" as on_rationals {
        "t₁ op t₂ on rationals ≜ reduced(unreduced(t₁) op unreduced(t₂))"
            if "initial ∈ Γ ∨ (t₁ is folded ∧ t₂ is folded)";
        "t₁ op t₂ on rationals ≜ unreduced(t₁) op unreduced(t₂)";
    }

    /// The ratio of two durations is folded as that of two numbers is. That of two amounts is not.
    #[context]
    function term "the ratio of t₁ to t₂ in τ" as ratio {
        "the ratio of t₁ to t₂ in τ ≜ reduced(t₁ / t₂)"
            if "initial ∈ Γ ∨ (τ = duration ∧ t₁ is folded ∧ t₂ is folded)";
        "the ratio of t₁ to t₂ in τ ≜ t₁ / t₂";
    }

    /// The opposite of a rational that the compiler computes is computed with it.
    #[context]
    function term "the opposite of t" as opposite {
        "the opposite of reduced(t) ≜ reduced(-t)";
        "the opposite of t ≜ -t";
    }
}
