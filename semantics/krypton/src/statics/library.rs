//! The names that every script starts with.

use super::context::{Context, Signature};
use super::typed::{Builtin, Callee, Expr, Property, Term, Type};
use crate::syntax::tree::{Decimal, Literal};
use stepwright_kernel::{Refusal, Span};

/// Each to 18 decimals, without its point.
const CONSTANTS: [(&str, i64); 4] = [
    ("PI", 3_141_592_653_589_793_238),
    ("E", 2_718_281_828_459_045_235),
    ("TAU", 6_283_185_307_179_586_476),
    ("PHI", 1_618_033_988_749_894_848),
];

pub(super) fn install(cx: &mut Context) {
    for (name, builtin, parameter, returns) in
        [("Output", Builtin::Output, Type::String, None), ("Sqrt", Builtin::Sqrt, Type::Rational, Some(Type::Rational))]
    {
        let signature = Signature { callee: Callee::Builtin(builtin), parameters: vec![parameter], returns };
        cx.add_function(&name.into(), signature);
    }
    for (name, digits) in CONSTANTS {
        let literal = Literal::Rational(Decimal { digits: digits.into(), scale: 10_i64.pow(18).into() });
        let value = Expr::new(Term::Literal(literal), Type::Rational, Span::default());
        cx.add_constant(&name.into(), Type::Rational, value);
    }
}

pub(super) fn datatype(name: &str) -> Option<Type> {
    Some(match name {
        "Int" => Type::Int,
        "Rational" | "Real" => Type::Rational,
        "Complex" => Type::Complex,
        "Char" => Type::Char,
        "String" => Type::String,
        "Bool" => Type::Bool,
        _ => return None,
    })
}

/// A property of a type, and the type of the property.
pub(super) fn property(owner: Option<Type>, name: &str) -> Option<(Property, Type)> {
    Some(match (owner?, name) {
        (Type::String, "Length") => (Property::Length, Type::Int),
        (Type::Rational, "Numerator") => (Property::Numerator, Type::Rational),
        (Type::Rational, "Denominator") => (Property::Denominator, Type::Rational),
        (Type::Complex, "Real") => (Property::Real, Type::Rational),
        (Type::Complex, "Imaginary") => (Property::Imaginary, Type::Rational),
        _ => return None,
    })
}

/// The specification's examples call two functions that its library does not have, so a script that relies on one is
/// neither accepted nor rejected.
pub(super) fn is_not_in_doubt(name: &str) -> Result<(), Refusal> {
    match name {
        "Input" | "RandomRational" => Err(Refusal::Unsupported(format!(
            "`{name}` is used in the specification's examples, but its library does not define it"
        ))),
        _ => Ok(()),
    }
}
