//! Chapter 4: default values and conversions.

use crate::statics::typed::Term;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form term "Default(τ)" match Term::Default if let tau = it.datatype;
    form character r"'\0'" make '\0';

    rules defaults for evaluate {
        /// The default `Int` is 0.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.int": "Default(Int) ⟶ Int(0)";

        /// The default `Rational` is 0.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.rational": "Default(Rational) ⟶ Rational(0)";

        /// The default `Complex` is 0 in both parts.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.complex": "Default(Complex) ⟶ Complex(0 + 0 i)";

        /// The default `Char` is the null character.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.char": r"Default(Char) ⟶ Char('\0')";

        /// The default `String` is empty.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.string": r#"Default(String) ⟶ String("")"#;

        /// The default `Bool` is `False`.
        #[manual("4_Datatypes#42-default-values")]
        "datatypes.default.bool": "Default(Bool) ⟶ False";
    }

    /// The Unicode code point of a character.
    primitive integer "code(c)" = (c as usize).into();

    /// The text that is one character.
    primitive text "text(c)" = c.to_string().into();

    /// All the decimal digits of an integer, after a `-` if it is negative.
    primitive text "digits(n)" = n.to_string().into();

    /// What JavaScript prints for the nearest double.
    primitive text "decimal(q)" = ryu_js::Buffer::new().format(q.nearest_double()).into();

    rules conversions for resume {
        /// An `Int` becomes the same number as a `Rational`.
        #[manual("framework/Conversions#conversions")]
        "datatypes.convert.int_to_rational": "Int(n) As Rational ⟶ Rational(n/1)";

        /// An `Int` becomes the real part of a `Complex`.
        #[manual("framework/Conversions#conversions")]
        "datatypes.convert.int_to_complex": "Int(n) As Complex ⟶ Complex(n + 0 i)";

        /// A `Rational` becomes the real part of a `Complex`.
        #[manual("framework/Conversions#conversions")]
        "datatypes.convert.rational_to_complex": "Rational(q) As Complex ⟶ Complex(q + 0 i)";

        /// A `Char` becomes its Unicode code point.
        #[manual("framework/Conversions#conversions")]
        "datatypes.convert.char_to_int": "Char(c) As Int ⟶ Int(code(c))";

        /// The text of an `Int` is all its decimal digits.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.int": "Int(n) As String ⟶ String(digits(n))" metered spelling(n);

        /// The text of a `Rational` is what JavaScript prints for the nearest double.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.rational": "Rational(q) As String ⟶ String(decimal(q))";

        /// The text of a `Complex` always has both parts, as in `3 + 4i` and `0 + -0.5i`.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.complex":
            r#"Complex(p + q i) As String ⟶ String(decimal(p) ++ " + " ++ decimal(q) ++ "i")"#;

        /// The text of a `Char` is that character.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.char": "Char(c) As String ⟶ String(text(c))";

        /// The text of a `Bool` is its literal, in lower case.
        #[manual("4_Datatypes#45-conversions"; observed)]
        "datatypes.text.bool": r#"True As String ⟶ String("true")"# or r#"False As String ⟶ String("false")"#;
    }
}
