//! The library's properties and functions.

use super::machine::{Configuration, Control, fail, give};
use super::rational::Rational;
use super::value::Value;
use crate::statics::typed::{Builtin, Property};
use stepwright_kernel::{Int, reductions};

reductions! {
    pub(super) fn property<'s>(owner: Value, property: Property) -> Control<'s>;

    /// `Length` counts the Unicode characters of a string.
    #[manual("framework/String#property-length")]
    "library.length": (Value::String(text), Property::Length) => give(Int::from(text.chars().count()));

    /// `Numerator` is that of the fraction in lowest terms, and carries its sign.
    #[manual("framework/Rational#property-numerator")]
    "library.numerator": (Value::Rational(r), Property::Numerator) => give(Rational::from(r.numerator));

    /// `Denominator` is that of the fraction in lowest terms, and is positive.
    #[manual("framework/Rational#property-denominator")]
    "library.denominator": (Value::Rational(r), Property::Denominator) => give(Rational::from(r.denominator));

    /// `Real` is the `a` of `a + bi`.
    #[manual("framework/Complex#property-real")]
    "library.real": (Value::Complex(z), Property::Real) => give(z.real.clone());

    /// `Imaginary` is the `b` of `a + bi`.
    #[manual("framework/Complex#property-imaginary")]
    "library.imaginary": (Value::Complex(z), Property::Imaginary) => give(z.imaginary.clone());
}

reductions! {
    pub(super) fn invoke<'s>(builtin: Builtin, arguments: &[Value]; m: &mut Configuration<'s>) -> Control<'s>;

    /// `Output` adds one string to the script's output.
    #[manual("5_Statements#51-function-call-statements"; observed)]
    "library.output": (Builtin::Output, [Value::String(line)]) => m.write(line);

    /// `Sqrt` of a negative number fails.
    #[manual("2_Expressions#24-function-call-expressions")]
    "library.sqrt.negative": (Builtin::Sqrt, [Value::Rational(r)]), if r.is_negative() =>
        fail("square root of a negative number");

    /// `Sqrt` of the square of a fraction is exact.
    #[manual("2_Expressions#24-function-call-expressions"; observed)]
    "library.sqrt.exact": (Builtin::Sqrt, [Value::Rational(r)]), if let Some(root) = m.exact_root(r, &2.into()) =>
        give(root);

    /// Any other `Sqrt` is worked out in doubles.
    #[manual("2_Expressions#24-function-call-expressions"; observed)]
    "library.sqrt.inexact": (Builtin::Sqrt, [Value::Rational(r)]) =>
        m.inexact(r.approximately().map(f64::sqrt).and_then(Rational::from_double));
}
