//! What an expression evaluates to.

use super::complex::Complex;
use super::rational::Rational;
use std::rc::Rc;
use stepwright_kernel::Int;

/// Every fraction in a value is in lowest terms.
#[derive(Clone, Debug)]
pub(super) enum Value {
    Int(Int),
    Rational(Rational),
    Complex(Rc<Complex>),
    Char(char),
    String(Rc<str>),
    Bool(bool),
}

macro_rules! values_from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(inner: $source) -> Value {
                Value::$variant(inner.into())
            }
        }
    )*};
}

values_from! {
    Int => Int,
    Rational => Rational,
    Complex => Complex,
    char => Char,
    String => String,
    Rc<str> => String,
    bool => Bool,
}
