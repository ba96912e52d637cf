//! The library's binary operators on `Complex`.

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    rules on_complexes for resume {
        /// `+` is the exact sum of two complex numbers.
        #[manual("framework/Operators#complex")]
        "operators.complex.add":
            "Complex(p₁ + q₁ i) + Complex(p₂ + q₂ i) ⟶ Complex((p₁ + p₂) + (q₁ + q₂) i)" metered making();

        /// `-` is the exact difference of two complex numbers.
        #[manual("framework/Operators#complex")]
        "operators.complex.subtract":
            "Complex(p₁ + q₁ i) - Complex(p₂ + q₂ i) ⟶ Complex((p₁ − p₂) + (q₁ − q₂) i)" metered making();

        /// `*` is the exact product of two complex numbers.
        #[manual("framework/Operators#complex")]
        "operators.complex.multiply":
            "Complex(p₁ + q₁ i) * Complex(p₂ + q₂ i) ⟶ Complex((p₁ × p₂ − q₁ × q₂) + (p₁ × q₂ + q₁ × p₂) i)"
            metered making();

        /// `/` by zero fails.
        #[manual("framework/Operators#complex")]
        "operators.complex.by_zero": r#"Complex(z) / Complex(0) ⟶ fail("division by zero")"#;

        /// `/` is the exact quotient of two complex numbers.
        #[manual("framework/Operators#complex")]
        "operators.complex.divide": "Complex(p₁ + q₁ i) / Complex(p₂ + q₂ i) ⟶ Complex((p / p′) + (q / p′) i)"
            if "p = p₁ × p₂ + q₁ × q₂", "q = q₁ × p₂ − p₁ × q₂", "p′ = p₂ × p₂ + q₂ × q₂" metered making();

        /// A power of zero whose exponent has a positive real part is zero.
        #[manual("framework/Operators#complex")]
        "operators.complex.power.zero": "Complex(0) ** Complex(p + q i) ⟶ Complex(0)" if "p > 0";

        /// Any other power of zero fails, except for `0 ** 0`.
        #[manual("framework/Operators#complex")]
        #[otherwise]
        "operators.complex.power.of_zero": r#"Complex(0) ** Complex(z) ⟶ fail("division by zero")"# if "z ≠ 0";

        /// A whole power is exact.
        #[manual("framework/Operators#complex")]
        "operators.complex.power.whole": "Complex(z) ** Complex(n) ⟶ exactly power(z, n)" metered squaring(n);

        /// Any other power is the principal value, worked out in doubles.
        #[manual("framework/Operators#complex")]
        #[otherwise]
        "operators.complex.power.inexact": "Complex(z₁) ** Complex(z₂) ⟶ roughly pow(z₁, z₂)" metered making();

        /// `==` holds of the same number, exactly.
        #[manual("framework/Operators#complex")]
        "operators.complex.equal": "Complex(z₁) == Complex(z₂) ⟶ Bool(z₁ = z₂)";

        /// `!=` holds of different numbers.
        #[manual("framework/Operators#complex")]
        "operators.complex.unequal": "Complex(z₁) != Complex(z₂) ⟶ Bool(z₁ ≠ z₂)";
    }
}
