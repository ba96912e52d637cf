//! The library's operators, a rule for each row of its tables. `And` and `Or` are among the expressions.

mod complexes;
mod integers;
mod rationals;

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    rules on_one_operand for resume {
        /// `-` changes the sign of an integer.
        #[manual("framework/Operators#int")]
        "operators.int.negate": "-Int(n) ⟶ Int(−n)";

        /// `~` flips every bit of an integer in two's complement, which gives `-n - 1`.
        #[manual("framework/Operators#int")]
        "operators.int.complement": "~Int(n) ⟶ Int(−n − 1)";

        /// `-` changes the sign of a fraction.
        #[manual("framework/Operators#rational")]
        "operators.rational.negate": "-Rational(q) ⟶ Rational(−q)";

        /// `-` changes the sign of both parts of a complex number.
        #[manual("framework/Operators#complex")]
        "operators.complex.negate": "-Complex(p + q i) ⟶ Complex((−p) + (−q) i)";

        /// `Not` swaps `True` and `False`.
        #[manual("framework/Operators#bool")]
        "operators.bool.not": "Not True ⟶ False" or "Not False ⟶ True";
    }

    rules on_others for resume {
        /// `Xor` holds when just one side does. Both are always evaluated.
        #[manual("framework/Operators#bool")]
        "operators.bool.xor": "b₁ Xor b₂ ⟶ Bool(b₁ ≠ b₂)";

        /// `==` holds when both sides agree.
        #[manual("framework/Operators#bool")]
        "operators.bool.equal": "b₁ == b₂ ⟶ Bool(b₁ = b₂)";

        /// `!=` holds when the sides differ.
        #[manual("framework/Operators#bool")]
        "operators.bool.unequal": "b₁ != b₂ ⟶ Bool(b₁ ≠ b₂)";

        /// `+` joins two strings.
        #[manual("framework/Operators#string")]
        "operators.string.concatenate": "String(w₁) + String(w₂) ⟶ String(w₁ ++ w₂)" metered making();

        /// `==` holds of strings with the same characters.
        #[manual("framework/Operators#string"; observed)]
        "operators.string.equal": "String(w₁) == String(w₂) ⟶ Bool(w₁ = w₂)";

        /// `!=` holds of any other two.
        #[manual("framework/Operators#string"; observed)]
        "operators.string.unequal": "String(w₁) != String(w₂) ⟶ Bool(w₁ ≠ w₂)";
    }
}
