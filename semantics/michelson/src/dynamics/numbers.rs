//! Arithmetic on integers, timestamps and amounts, and comparison.

use super::meter::{digits, weight};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The sum.
    primitive integer "n + m" = n + m;

    /// The difference.
    primitive integer "n − m" = n - m;

    /// The product.
    primitive integer "n × m" = n * m;

    /// The quotient whose remainder is not negative, and less than the magnitude of the divisor.
    partial primitive integer "n ÷ m" = n.div_rem_euclid(m).map(|(quotient, _)| quotient);

    /// The remainder that is not negative.
    partial primitive integer "n mod m" = n.div_rem_euclid(m).map(|(_, remainder)| remainder);

    /// The magnitude.
    primitive integer "|n|" = n.abs();

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules sums for step {
        /// `ADD` adds integers, or seconds to a timestamp.
        #[manual("instructions#ADD")]
        "arithmetic.add": "ADD / n : m : S ⟶ n + m : S" metered making(digits(n, m));

        /// `SUB` subtracts the second integer or timestamp from the one on top.
        #[manual("instructions#SUB")]
        "arithmetic.sub": "SUB / n : m : S ⟶ n − m : S" metered making(digits(n, m));

        /// `ADD` adds two amounts, if their sum is one.
        #[manual("instructions#ADD", "types#mutez")]
        "mutez.add": "ADD / Mutez n : Mutez m : S ⟶ Mutez (n + m) : S" if "n + m is an amount";

        /// `ADD` overflows if the sum of two amounts is too large.
        #[manual("instructions#ADD", "types#mutez")]
        "mutez.add.overflow": "ADD / Mutez n : Mutez m : S ⟶ stop overflow" if "¬(n + m is an amount)";

        /// `SUB_MUTEZ` gives the difference of two amounts, or `None` if that is negative.
        #[manual("michelson#deprecated-and-removed-instructions-and-types")]
        "mutez.sub": "SUB_MUTEZ / Mutez n : Mutez m : S ⟶ Some (Mutez (n − m)) : S" if "n ≥ m"
            or "SUB_MUTEZ / Mutez n : Mutez m : S ⟶ None : S" if "n < m";

        /// The deprecated `SUB` on amounts underflows if their difference is negative.
        #[manual("instructions#SUB", "michelson#syntax-of-errors")]
        "mutez.sub.deprecated": "SUB / Mutez n : Mutez m : S ⟶ Mutez (n − m) : S" if "n ≥ m"
            or "SUB / Mutez n : Mutez m : S ⟶ stop underflow" if "n < m";

        /// `NEG` changes the sign.
        #[manual("instructions#NEG")]
        "arithmetic.neg": "NEG / n : S ⟶ −n : S" metered making(0);

        /// `ABS` gives the magnitude.
        #[manual("instructions#ABS")]
        "arithmetic.abs": "ABS / n : S ⟶ |n| : S" metered making(0);

        /// `ISNAT` gives `Some` integer unless that is negative.
        #[manual("instructions#ISNAT")]
        "arithmetic.isnat": "ISNAT / n : S ⟶ Some n : S" if "n ≥ 0" or "ISNAT / n : S ⟶ None : S" if "n < 0";

        /// `INT` leaves a natural as it is.
        #[manual("instructions#INT")]
        "arithmetic.int": "INT / n : S ⟶ n : S";
    }

    /// The amount n can be multiplied by m: both m and the product fit in 63 bits.
    #[inline]
    function condition "n scales by m" {
        "n scales by m ⇔ m is an amount ∧ n × m is an amount";
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules products for step {
        /// `MUL` multiplies integers.
        #[manual("instructions#MUL")]
        "arithmetic.mul": "MUL / n : m : S ⟶ n × m : S" metered making(n.cost() + m.cost());

        /// `MUL` multiplies an amount by a natural, in either order.
        #[manual("instructions#MUL", "types#mutez")]
        "mutez.mul": "MUL / Mutez n : m : S ⟶ Mutez (n × m) : S" if "n scales by m"
            or "MUL / m : Mutez n : S ⟶ Mutez (n × m) : S" if "n scales by m";

        /// `MUL` overflows if the product is too large for an amount, or the natural itself is.
        #[manual("instructions#MUL", "types#mutez")]
        "mutez.mul.overflow": "MUL / Mutez n : m : S ⟶ stop overflow" if "¬(n scales by m)"
            or "MUL / m : Mutez n : S ⟶ stop overflow" if "¬(n scales by m)";

        /// `EDIV` gives the quotient and the remainder of the top by the second. The remainder is never negative.
        #[manual("instructions#EDIV")]
        "arithmetic.ediv": "EDIV / n : m : S ⟶ Some (Pair (n ÷ m) (n mod m)) : S" if "m ≠ 0"
            metered burning(1 + 2 * (n.cost() + m.cost()));

        /// `EDIV` shares an amount out, or counts how often one amount goes into another. What is left is an amount.
        #[manual("instructions#EDIV", "types#mutez")]
        "mutez.ediv": "EDIV / Mutez n : m : S ⟶ Some (Pair (Mutez (n ÷ m)) (Mutez (n mod m))) : S" if "m ≠ 0"
            metered burning(1 + m.cost())
            or "EDIV / Mutez n : Mutez m : S ⟶ Some (Pair (n ÷ m) (Mutez (n mod m))) : S" if "m ≠ 0" metered burning(1);

        /// `EDIV` by zero gives `None`.
        #[manual("instructions#EDIV")]
        "arithmetic.ediv.zero": "EDIV / v : 0 : S ⟶ None : S" or "EDIV / v : Mutez 0 : S ⟶ None : S";
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules comparisons for step {
        /// `COMPARE` gives −1, 0 or 1, as the top is less than the second, the same or greater.
        #[manual("instructions#COMPARE")]
        "comparison.compare": "COMPARE / v₁ : v₂ : S ⟶ compare(v₁, v₂) : S" metered burning(weight(v1));

        /// Each test compares an integer with 0.
        #[manual("instructions#EQ", "instructions#NEQ", "instructions#LT", "instructions#GT", "instructions#LE",
                 "instructions#GE")]
        "comparison.test": "EQ / n : S ⟶ ⟦n = 0⟧ : S" or "NEQ / n : S ⟶ ⟦n ≠ 0⟧ : S"
            or "LT / n : S ⟶ ⟦n < 0⟧ : S" or "GT / n : S ⟶ ⟦n > 0⟧ : S"
            or "LE / n : S ⟶ ⟦n ≤ 0⟧ : S" or "GE / n : S ⟶ ⟦n ≥ 0⟧ : S";
    }
}
