//! What an expression evaluates to.

use super::numbers::{Complex, Rational};
use std::rc::Rc;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

/// Every fraction in a value is in lowest terms.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Int(Int),
    Rational(Rational),
    Complex(Rc<Complex>),
    Char(char),
    String(Rc<str>),
    Bool(bool),
}

semantics! {
    in dynamics;

    /// A value. A rule writes it with its type, and a trace as an expression that has exactly this value.
    sort value "v": Value, shown it;
    form value "Int(n)" = Value::Int(n);
    form value "Rational(q)" = Value::Rational(q);
    form value "Complex(z)" = Value::Complex(z);
    form value "Char(c)" = Value::Char(c);
    form value "String(w)" = Value::String(w);
    form value "b" = Value::Bool(b);
    /// `True` if the condition holds, and otherwise `False`.
    form value "Bool(φ)" make Value::Bool(phi);

    /// One text, and then the other.
    #[loose]
    primitive text "w₁ ++ w₂" = [&**w1, &**w2].concat().into();
}
