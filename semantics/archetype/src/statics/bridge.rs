//! Lets the chapters that `judgements!` still writes call those in the notation. It goes when they do.

use super::context::{Checker, Judged, Typed};
use super::ty::Type;
use super::typed::Term;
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

use crate::syntax::tree::{self};

pub(super) fn definition(cx: &mut Checker, index: usize) -> Judged<Typed> {
    Semantics::inlined(cx, index).map(typed)
}

pub(super) fn field(cx: &mut Checker, written: &tree::Field) -> Judged<super::ty::Field> {
    let (ty, default) = Semantics::declared_field(cx, written)?;
    Ok(super::ty::Field { name: written.name.text.clone(), ty, default, in_key: false })
}

pub(super) fn current_name<'n>(cx: &mut Checker, name: &'n Name) -> Judged<&'n str> {
    let now = Semantics::current_name(cx, name)?.text;
    Ok(["add_update", "remove_if", "remove_all", "do_require", "do_fail_if"]
        .into_iter()
        .find(|it| *it == now)
        .unwrap_or(&name.text))
}

pub(super) fn older_name(cx: &mut Checker, name: &Name, current: &str) -> Judged<()> {
    Semantics::older_name(cx, name, current)
}

pub(super) fn effect(cx: &mut Checker) -> Judged<()> {
    Semantics::writing(cx)
}

pub(super) fn unwrapped(cx: &mut Checker, option: &Expr, ty: Option<Type>, error: Option<&Expr>) -> Judged<Typed> {
    Semantics::unwrapped(cx, option, ty.as_ref(), error).map(typed)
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

pub(super) fn suited(
    cx: &mut Checker,
    ty: &Type,
    purpose: super::properties::Purpose,
    place: stepwright_kernel::Span,
) -> Judged<()> {
    Semantics::suited(cx, ty, purpose, place)
}
