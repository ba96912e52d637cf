//! The arithmetic operators.

use super::meter;
use crate::statics::typed::{Arithmetic, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    #[operator]
    form redex "v₁ op v₂" match (Op::Arithmetic(Arithmetic::Binary(op)), [v1, v2]);
    #[operator]
    form redex "-v" match (Op::Arithmetic(Arithmetic::Negate), [v]);
    /// The new value of a natural after `-=`.
    #[operator]
    form redex "v₁ decreased by v₂" match (Op::Arithmetic(Arithmetic::Decrease), [v1, v2]);
    /// A conversion, which is not written.
    form redex "rational(v)" match (Op::Arithmetic(Arithmetic::ToRational), [v]);
    /// A conversion, which is not written.
    form redex "int(v)" match (Op::Arithmetic(Arithmetic::ScalarToInt), [v]);

    // Naturals, integers, durations and dates are all integers at run time.
    #[inline(always)]
    rules integer_arithmetic for step {
        /// Integers add without overflow.
        #[manual("operators/arithmetic#a+b")]
        "arithmetic.add": "n₁ + n₂ ⟶ n" if "n = n₁ + n₂" metered growing();

        /// Integers subtract without overflow.
        #[manual("operators/arithmetic#a-b")]
        "arithmetic.subtract": "n₁ - n₂ ⟶ n" if "n = n₁ − n₂" metered growing();

        /// Integers multiply without overflow.
        #[manual("operators/arithmetic#a*b")]
        "arithmetic.multiply": "n₁ * n₂ ⟶ n" if "n = n₁ × n₂" metered growing();

        /// `div` is the Euclidean quotient.
        #[manual("operators/arithmetic#a-div-b")]
        "arithmetic.quotient": "n₁ div n₂ ⟶ quotient(n₁, n₂)" if "n₂ ≠ 0" metered burning(n1.cost());

        /// `%` is the Euclidean remainder, which is never negative.
        #[manual("operators/arithmetic#a%b")]
        "arithmetic.remainder": "n₁ % n₂ ⟶ remainder(n₁, n₂)" if "n₂ ≠ 0" metered burning(n1.cost());

        /// The ratio of two durations is that of their seconds.
        #[manual("operators/arithmetic#a/b")]
        "arithmetic.ratio": "n₁ / n₂ ⟶ n₁ ÷ n₂" if "n₂ ≠ 0";

        /// `div` and `%` on integers or durations, and `/` on durations, fail with `"DIV_BY_ZERO"` on a zero divisor.
        #[manual("operators/arithmetic#a-div-b", "operators/arithmetic#a%b")]
        "arithmetic.by-zero": r#"n op 0 ⟶ failed with "DIV_BY_ZERO""# if "op ∈ {div, %, /}";

        /// `/%` gives the quotient and the remainder, or `none` for a zero divisor.
        #[manual("operators/arithmetic#a/%b")]
        "arithmetic.divmod": "n₁ /% n₂ ⟶ some((quotient(n₁, n₂), remainder(n₁, n₂)))" if "n₂ ≠ 0"
                metered burning(n1.cost())
            or "n /% 0 ⟶ none" metered burning(n.cost());
    }

    rules rational_arithmetic for step {
        /// Rationals add over the product of their denominators, and the sum is not reduced.
        #[manual("operators/arithmetic#a+b", "types#rational"; observed)]
        "rational.add": "(n₁ / i₁) + (n₂ / i₂) ⟶ ((n₁ × i₂) + (n₂ × i₁)) / (i₁ × i₂)" metered growing();

        /// Rationals subtract over the product of their denominators, and the difference is not reduced.
        #[manual("operators/arithmetic#a-b"; observed)]
        "rational.subtract": "(n₁ / i₁) - (n₂ / i₂) ⟶ ((n₁ × i₂) − (n₂ × i₁)) / (i₁ × i₂)" metered growing();

        /// Rationals multiply part by part, and the product is not reduced.
        #[manual("operators/arithmetic#a*b"; observed)]
        "rational.multiply": "(n₁ / i₁) * (n₂ / i₂) ⟶ (n₁ × n₂) / (i₁ × i₂)" metered growing();

        /// Rationals divide crosswise. The quotient is not reduced, and its denominator stays positive.
        #[manual("operators/arithmetic#a/b"; observed)]
        "rational.divide": "(n₁ / i₁) / (n₂ / i₂) ⟶ (n₁ × i₂) ÷ (i₁ × n₂)" if "n₂ ≠ 0" metered growing();

        /// A duration that a rational scales is rounded down.
        #[manual("operators/arithmetic#a*b"; observed)]
        "rational.duration": "(n / i) * n′ ⟶ quotient(n × n′, i)" metered growing()
            or "n′ * (n / i) ⟶ quotient(n × n′, i)" metered growing();

        /// `/` on rationals, and `/`, `div` and `%` on amounts, fail with `"DIV_BY_ZERO"` on a zero divisor.
        #[manual("operators/arithmetic#a/b", "operators/arithmetic#a-div-b")]
        "rational.by-zero": r#"q / (0 / i) ⟶ failed with "DIV_BY_ZERO""#
            or r#"(n utz) op v ⟶ failed with "DIV_BY_ZERO""# if "op ∈ {div, %, /}", "v ∈ {0, 0 utz}";

        /// The opposite of a rational has the opposite numerator.
        #[manual("operators/arithmetic#-a")]
        "rational.negate": "-(n / i) ⟶ (−n) / i" metered growing();

        /// An integer becomes a rational over 1.
        #[manual("operators/arithmetic#a+b")]
        "conversion.rational": "rational(n) ⟶ n / 1";
    }

    /// The most that an amount can be: 2⁶³ − 1 mutez.
    #[inline]
    function integer "max_mutez" { "max_mutez = 9223372036854775807" }

    /// A number of mutez times the magnitude of a number, rounded down.
    function integer "n scaled by v" {
        "n scaled by n′ = n × |n′|";
        "n scaled by (n′ / i) = quotient(n × |n′|, i)";
    }

    rules tez_arithmetic for step {
        /// Amounts add while the sum fits in 63 bits.
        #[manual("operators/arithmetic#a+b")]
        "tez.add": "(n₁ utz) + (n₂ utz) ⟶ n utz" if "n = n₁ + n₂", "n ≤ max_mutez";

        /// Amounts subtract while the difference is not negative.
        #[manual("operators/arithmetic#a-b")]
        "tez.subtract": "(n₁ utz) - (n₂ utz) ⟶ (n₁ − n₂) utz" if "n₁ ≥ n₂";

        /// A negative difference of amounts fails with `"NAT_NEG_ASSIGN"`.
        #[manual("operators/arithmetic#a-b", "instructions/assignment#a-=b")]
        "tez.negative": r#"(n₁ utz) - (n₂ utz) ⟶ failed with "NAT_NEG_ASSIGN""# if "n₁ < n₂";

        /// A number scales an amount by its magnitude, and the product is rounded down.
        #[manual("operators/arithmetic#a*b"; observed)]
        "tez.scale": "v * (n utz) ⟶ n′ utz" if "n′ = n scaled by v", "n′ ≤ max_mutez" metered burning(v.weight())
            or "(n utz) * n₁ ⟶ n′ utz" if "n₁ ≤ max_mutez", "n′ = n × n₁", "n′ ≤ max_mutez";

        /// A sum or a product of amounts that does not fit in 63 bits overflows. So does a right factor that does
        /// not, even of `0tz`.
        #[manual("operators/arithmetic#a+b", "types#tez")]
        "tez.overflow": "(n₁ utz) + (n₂ utz) ⟶ overflow" if "n₁ + n₂ > max_mutez"
            or "v * (n utz) ⟶ overflow" if "n scaled by v > max_mutez"
            or "(n utz) * n₁ ⟶ overflow" if "n₁ > max_mutez ∨ (n × n₁) > max_mutez";

        /// The ratio of two amounts is that of their mutez.
        #[manual("operators/arithmetic#a/b")]
        "tez.ratio": "(n₁ utz) / (n₂ utz) ⟶ n₁ / n₂" if "n₂ ≠ 0";

        /// An amount divides by an amount or by a natural, with an amount left over.
        #[manual("operators/arithmetic#a-div-b", "operators/arithmetic#a%b")]
        "tez.divide": "(n₁ utz) div (n₂ utz) ⟶ quotient(n₁, n₂)" if "n₂ ≠ 0"
            or "(n₁ utz) div n₂ ⟶ quotient(n₁, n₂) utz" if "n₂ ≠ 0"
            or "(n₁ utz) % (n₂ utz) ⟶ remainder(n₁, n₂) utz" if "n₂ ≠ 0"
            or "(n₁ utz) % n₂ ⟶ remainder(n₁, n₂) utz" if "n₂ ≠ 0";

        /// `/%` on an amount gives the quotient and the remainder, or `none` for a zero divisor.
        #[manual("operators/arithmetic#a/%b")]
        "tez.divmod": "(n₁ utz) /% (n₂ utz) ⟶ some((quotient(n₁, n₂), remainder(n₁, n₂) utz))" if "n₂ ≠ 0"
            or "(n₁ utz) /% n₂ ⟶ some((quotient(n₁, n₂) utz, remainder(n₁, n₂) utz))" if "n₂ ≠ 0"
            or "(n utz) /% v ⟶ none" if "v ∈ {0, 0 utz}";
    }

    rules other_arithmetic for step {
        /// `-=` on a natural subtracts, while the difference is natural.
        #[manual("instructions/assignment#a-=b")]
        "assignment.decrease": "n₁ decreased by n₂ ⟶ n₁ − n₂" if "n₁ ≥ n₂" metered growing();

        /// `-=` on a natural fails with `"NAT_NEG_ASSIGN"` if the difference is negative.
        #[manual("instructions/assignment#a-=b")]
        "assignment.decrease.negative": r#"n₁ decreased by n₂ ⟶ failed with "NAT_NEG_ASSIGN""# if "n₁ < n₂";

        /// `-` gives the opposite of an integer or a duration.
        #[manual("operators/arithmetic#-a")]
        "arithmetic.negate": "-n ⟶ 0 − n" metered growing();

        /// `+` joins two strings.
        #[manual("operators/arithmetic#a+b")]
        "arithmetic.strings": "w₁ + w₂ ⟶ w₁ ++ w₂" metered growing();

        /// BLS values add in their group.
        #[manual("operators/arithmetic#a+b", "basics/crypto#elliptic-curves")]
        "curve.add": "ξ₁ + ξ₂ ⟶ ξ" if "ξ = ξ₁ + ξ₂" metered burning(meter::curve(xi1.0));

        /// BLS values subtract by adding the opposite.
        #[manual("operators/arithmetic#a-b")]
        "curve.subtract": "ξ₁ - ξ₂ ⟶ ξ₁ + (−ξ₂)" metered burning(meter::curve(xi1.0));

        /// A BLS value is multiplied by a scalar, or by an integer as one.
        #[manual("operators/arithmetic#a*b")]
        "curve.multiply": "ξ * (n fr) ⟶ n × ξ" metered burning(meter::curve(xi.0))
            or "(n fr) * ξ ⟶ n × ξ" metered burning(meter::curve(xi.0))
            or "ξ * n ⟶ n × ξ" metered burning(meter::curve(xi.0))
            or "n * ξ ⟶ n × ξ" metered burning(meter::curve(xi.0));

        /// The opposite of a BLS value is its inverse in the group.
        #[manual("operators/arithmetic#-a")]
        "curve.negate": "-ξ ⟶ ξ′" if "ξ′ = −ξ" metered burning(meter::curve(xi.0));

        /// A BLS scalar becomes the least natural that stands for it.
        #[manual("types#bls12_381_fr"; observed)]
        "conversion.scalar": "int(n fr) ⟶ n";
    }
}
