//! Lets the chapters that `judgements!` still writes call those in the notation. It goes when they do.

use super::context::{Checker, Judged, Role, Typed};
use super::ty::Type;
use super::typed::{Slot, Term};
use crate::Semantics;
use crate::syntax::tree::{Expr, Name};

pub(super) fn typed((ty, term): (Type, Term)) -> Typed {
    Typed { folded: term.folded, term, ty }
}

pub(super) fn untyped(typed: Typed) -> (Type, Term) {
    (typed.ty, typed.term.folded_if(typed.folded))
}

pub(super) fn expression(cx: &mut Checker, e: &Expr, hint: Option<&Type>) -> Judged<Typed> {
    Semantics::expression(cx, e, hint).map(typed)
}

pub(super) fn infer(cx: &mut Checker, e: &Expr) -> Judged<Typed> {
    expression(cx, e, None)
}

pub(super) fn check(cx: &mut Checker, e: &Expr, expected: &Type) -> Judged<Term> {
    Semantics::check(cx, e, expected)
}

pub(super) fn check_or_infer(cx: &mut Checker, e: &Expr, expected: Option<&Type>) -> Judged<Typed> {
    Semantics::annotated(cx, e, expected).map(typed)
}

pub(super) fn coerce(cx: &mut Checker, found: Typed, expected: &Type) -> Judged<Term> {
    let e = Expr::new(crate::syntax::tree::ExprKind::Tuple(Vec::new()), found.term.span);
    Semantics::conversion(cx, &e, &found.ty, expected, found.term)
}

pub(super) fn wider(a: &Type, b: &Type) -> Type {
    Semantics::wider(a, b).unwrap_or(Type::Never)
}

pub(super) fn instruction(cx: &mut Checker, e: &Expr) -> Judged<Term> {
    Semantics::instruction(cx, e)
}

pub(super) fn block(cx: &mut Checker, e: &Expr) -> Judged<Term> {
    cx.scoped(e.span, |cx| instruction(cx, e))
}

pub(super) fn fresh(cx: &mut Checker, name: &Name) -> Judged<()> {
    Semantics::fresh(cx, name)
}

pub(super) fn local(cx: &mut Checker, name: &Name, ty: Type, role: Role) -> Judged<Slot> {
    Semantics::local(cx, role, name, &ty)
}

pub(super) fn unwrapped(cx: &mut Checker, option: &Expr, ty: Option<Type>, error: Option<&Expr>) -> Judged<Typed> {
    Semantics::unwrapped(cx, option, ty.as_ref(), error).map(typed)
}
