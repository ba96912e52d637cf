//! Chapter 4: default values and conversions.

use super::complex::Complex;
use super::machine::{Configuration, Control, give};
use super::rational::Rational;
use super::value::Value;
use crate::statics::typed::Type;
use stepwright_kernel::{Int, reductions};

reductions! {
    pub(super) fn default<'s>(datatype: Type) -> Control<'s>;

    /// The default `Int` is 0.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.int": Type::Int => give(Int::ZERO);

    /// The default `Rational` is 0.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.rational": Type::Rational => give(Rational::ZERO);

    /// The default `Complex` is 0 in both parts.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.complex": Type::Complex => give(Complex::ZERO);

    /// The default `Char` is the null character.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.char": Type::Char => give('\0');

    /// The default `String` is empty.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.string": Type::String => give(String::new());

    /// The default `Bool` is `False`.
    #[manual("4_Datatypes#42-default-values")]
    "datatypes.default.bool": Type::Bool => give(false);
}

reductions! {
    pub(super) fn convert<'s>(value: Value, target: Type; m: &mut Configuration<'s>) -> Control<'s>;

    /// An `Int` becomes the same number as a `Rational`.
    #[manual("framework/Conversions#conversions")]
    "datatypes.convert.int_to_rational": (Value::Int(n), Type::Rational) => give(Rational::from(n));

    /// An `Int` becomes the real part of a `Complex`.
    #[manual("framework/Conversions#conversions")]
    "datatypes.convert.int_to_complex": (Value::Int(n), Type::Complex) => give(Complex::from(Rational::from(n)));

    /// A `Rational` becomes the real part of a `Complex`.
    #[manual("framework/Conversions#conversions")]
    "datatypes.convert.rational_to_complex": (Value::Rational(r), Type::Complex) => give(Complex::from(r));

    /// A `Char` becomes its Unicode code point.
    #[manual("framework/Conversions#conversions")]
    "datatypes.convert.char_to_int": (Value::Char(c), Type::Int) => give(Int::from(c as usize));

    /// The text of an `Int` is all its decimal digits.
    #[manual("4_Datatypes#45-conversions"; observed)]
    "datatypes.text.int": (Value::Int(n), Type::String) => m.decimal_digits(&n);

    /// The text of a `Rational` is what JavaScript prints for the nearest double.
    #[manual("4_Datatypes#45-conversions"; observed)]
    "datatypes.text.rational": (Value::Rational(r), Type::String) => give(r.to_string());

    /// The text of a `Complex` always has both parts, as in `3 + 4i` and `0 - 0.5i`.
    #[manual("4_Datatypes#45-conversions"; observed)]
    "datatypes.text.complex": (Value::Complex(z), Type::String) => give(z.to_string());

    /// The text of a `Char` is that character.
    #[manual("4_Datatypes#45-conversions"; observed)]
    "datatypes.text.char": (Value::Char(c), Type::String) => give(c.to_string());

    /// The text of a `Bool` is its literal.
    #[manual("4_Datatypes#45-conversions")]
    "datatypes.text.bool": (truth @ Value::Bool(_), Type::String) => give(truth.to_string());
}
