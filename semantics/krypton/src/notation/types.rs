//! The types.

use std::fmt;
use stepwright_kernel::notation::semantics;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Rational,
    Complex,
    Char,
    String,
    Bool,
    Untyped,
}

semantics! {
    in common;

    /// A type.
    sort type "τ": copy Type;
    form type "Int" = Type::Int;
    form type "Rational" = Type::Rational;
    form type "Complex" = Type::Complex;
    form type "Char" = Type::Char;
    form type "String" = Type::String;
    form type "Bool" = Type::Bool;
    /// That of a bare `Default`, until it is converted. No variable and no value has it.
    form type "untyped" = Type::Untyped;
}

/// As a message names it.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Untyped => f.write_str("Default"),
            _ => write!(f, "{self:?}"),
        }
    }
}
