//! Chapter 4: implicit conversions.

use super::context::Context;
use super::typed::{Expr, Term, Type, Unary};
use stepwright_kernel::{Refusal, judgements};

impl Type {
    /// Conversions do not chain: a `Char` is not a `Rational` by way of `Int`.
    pub fn converts_to(self, target: Type) -> bool {
        use Type::*;
        self == target
            || matches!((self, target), (Int, Rational | Complex) | (Rational, Complex) | (Char, Int) | (_, String))
    }
}

impl Expr {
    pub(super) fn converts_to(&self, target: Type) -> bool {
        self.datatype.is_none_or(|datatype| datatype.converts_to(target))
    }
}

/// Makes an expression that converts to a type have it.
pub(super) fn coerce(cx: &mut Context, value: Expr, target: Type) -> Result<Expr, Refusal> {
    if value.datatype == Some(target) {
        Ok(value)
    } else {
        conversion(cx, value, target).map(|it| cx.note_type(it.span, it))
    }
}

judgements! {
    fn conversion(cx: &mut Context, value: Expr, target: Type) -> Expr,
        match (value.datatype, target), at value.span, shown as Expr::type_name;

    /// Where a `T` is expected, a bare `Default` is `Default(T)`.
    #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
    "datatypes.default.type": (None, target) => { --- Expr::new(Term::Default, target, value.span) }

    /// A value of any type can stand where a `String` is expected.
    #[manual("4_Datatypes#45-conversions"; observed)]
    "datatypes.text.type": (Some(_), Type::String) => { --- converted(value, Type::String) }

    /// An `Int` can stand for a `Rational` or a `Complex`, a `Rational` for a `Complex`, and a `Char` for an `Int`.
    #[manual("4_Datatypes#45-conversions", "framework/Conversions#conversions")]
    "datatypes.convert.type": (Some(_), target) => { --- converted(value, target) }
}

fn converted(value: Expr, target: Type) -> Expr {
    let span = value.span;
    Expr::new(Term::Unary(Unary::Conversion(target), value.into()), target, span)
}
