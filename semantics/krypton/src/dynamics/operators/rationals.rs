//! The library's binary operators on `Rational`.

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    rules on_rationals for resume {
        /// `+` is the exact sum of two fractions.
        #[manual("framework/Operators#rational")]
        "operators.rational.add": "Rational(p) + Rational(q) ⟶ Rational(p + q)" metered making();

        /// `-` is the exact difference of two fractions.
        #[manual("framework/Operators#rational")]
        "operators.rational.subtract": "Rational(p) - Rational(q) ⟶ Rational(p − q)" metered making();

        /// `*` is the exact product of two fractions.
        #[manual("framework/Operators#rational")]
        "operators.rational.multiply": "Rational(p) * Rational(q) ⟶ Rational(p × q)" metered making();

        /// `/` and `Mod` by zero fail.
        #[manual("framework/Operators#rational")]
        "operators.rational.by_zero": r#"Rational(p) / Rational(0) ⟶ fail("division by zero")"#
            or r#"Rational(p) Mod Rational(0) ⟶ fail("division by zero")"#;

        /// `/` is the exact quotient, even of two integers.
        #[manual("framework/Operators#rational")]
        "operators.rational.divide": "Rational(p) / Rational(q) ⟶ Rational(p / q)" metered making();

        /// `Mod` is what is left by the quotient rounded towards zero, so it has the sign of the dividend.
        #[manual("framework/Operators#rational")]
        "operators.rational.mod": "Rational(p) Mod Rational(q) ⟶ Rational(p − q × trunc(p / q))" metered making();

        /// A negative power of zero fails.
        #[manual("framework/Operators#rational")]
        "operators.rational.power.of_zero": r#"Rational(0) ** Rational(q) ⟶ fail("division by zero")"# if "q < 0";

        /// A whole power is exact, and `0 ** 0` is 1.
        #[manual("framework/Operators#rational")]
        "operators.rational.power.whole": "Rational(p) ** Rational(n) ⟶ exactly power(p, n)" metered raising();

        /// A fractional power of a negative number fails.
        #[manual("framework/Operators#rational")]
        "operators.rational.power.of_negative":
            r#"Rational(p) ** Rational(n/m) ⟶ fail("fractional power of a negative number")"#
            if "p < 0", "m > 1";

        /// A fractional power is exact when the root that it takes, up to the 64th, is a fraction.
        #[manual("framework/Operators#rational")]
        "operators.rational.power.root": "Rational(p) ** Rational(n/m) ⟶ exactly power(q, n)"
            if "m ≤ 64", "q = root(m, p)" metered raising_root(p);

        /// Any other power is worked out in doubles.
        #[manual("framework/Operators#rational")]
        #[otherwise]
        "operators.rational.power.inexact": "Rational(p) ** Rational(q) ⟶ roughly pow(p, q)" metered missing_root(p);

        /// `<` holds when the left is the smaller.
        #[manual("framework/Operators#rational")]
        "operators.rational.less": "Rational(p) < Rational(q) ⟶ Bool(p < q)";

        /// `<=` holds unless the left is the greater.
        #[manual("framework/Operators#rational")]
        "operators.rational.at_most": "Rational(p) <= Rational(q) ⟶ Bool(p ≤ q)";

        /// `>=` holds unless the left is the smaller.
        #[manual("framework/Operators#rational")]
        "operators.rational.at_least": "Rational(p) >= Rational(q) ⟶ Bool(p ≥ q)";

        /// `>` holds when the left is the greater.
        #[manual("framework/Operators#rational")]
        "operators.rational.greater": "Rational(p) > Rational(q) ⟶ Bool(p > q)";

        /// `==` holds of the same number, exactly.
        #[manual("framework/Operators#rational")]
        "operators.rational.equal": "Rational(p) == Rational(q) ⟶ Bool(p = q)";

        /// `!=` holds of different numbers.
        #[manual("framework/Operators#rational")]
        "operators.rational.unequal": "Rational(p) != Rational(q) ⟶ Bool(p ≠ q)";
    }
}
