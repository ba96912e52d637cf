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

pub(super) fn coerce(cx: &mut Checker, found: Typed, expected: &Type) -> Judged<Term> {
    let e = Expr::new(crate::syntax::tree::ExprKind::Tuple(Vec::new()), found.term.span);
    Semantics::conversion(cx, &e, &found.ty, expected, found.term)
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

pub(super) struct Call<'t> {
    pub path: &'t crate::syntax::tree::Path,
    pub types: &'t [crate::syntax::tree::Type],
    pub arguments: &'t [Expr],
}

fn stand_in(term: &Term) -> Expr {
    Expr::new(crate::syntax::tree::ExprKind::Tuple(Vec::new()), term.span)
}

pub(super) fn method(cx: &mut Checker, it: Typed, name: &Name, arguments: &[Expr]) -> Judged<Typed> {
    Semantics::method(cx, name, &stand_in(&it.term), &it.ty, arguments, it.term).map(typed)
}

pub(super) fn binary(cx: &mut Checker, op: crate::syntax::tree::Operator, a: Typed, b: Typed) -> Judged<Typed> {
    Semantics::binary(cx, &stand_in(&a.term), &a.ty, op, &stand_in(&b.term), &b.ty, a.term, b.term).map(typed)
}

pub(super) fn index(cx: &mut Checker, it: Typed, at: &Expr) -> Judged<Typed> {
    Semantics::index(cx, &stand_in(&it.term), &it.ty, at, it.term).map(typed)
}

pub(super) fn field_of(cx: &mut Checker, ty: &Type, name: &Name) -> Judged<(usize, Type)> {
    Semantics::field_of(cx, ty, name).map(|(ty, index)| (index, ty))
}

pub(super) fn field_value(cx: &mut Checker, field: &super::ty::Field, value: Option<&Expr>) -> Judged<Term> {
    Semantics::field_value(cx, value, field)
}

pub(super) fn literal_type(ty: &Type) -> Type {
    Semantics::literal_type(ty).unwrap_or(Type::Never)
}

pub(super) fn written_type(cx: &mut Checker, written: &crate::syntax::tree::Type) -> Judged<Type> {
    Semantics::written_type(cx, written)
}

pub(super) fn suited(
    cx: &mut Checker,
    ty: &Type,
    purpose: super::properties::Purpose,
    place: stepwright_kernel::Span,
) -> Judged<()> {
    Semantics::suited(cx, ty, purpose, place)
}

pub(super) fn type_for(
    cx: &mut Checker,
    written: &crate::syntax::tree::Type,
    purpose: super::properties::Purpose,
) -> Judged<Type> {
    Semantics::type_for(cx, written, purpose)
}
