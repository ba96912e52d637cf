//! Local variables.

use super::assignment::{Change, place};
use super::context::{Checker, Judged, Role, Typed, each, optional};
use super::contract::is_built_in;
use super::expressions::{check_or_infer, infer};
use super::instructions::failure;
use super::ty::Type;
use super::typed::{Access, Composite, Slot, Term};
use super::types::{Purpose, suited, written_type};
use crate::syntax::tree::{Backing, Expr, ExprKind, Name};
use stepwright_kernel::judgements;

const LONGEST_NAME: usize = 254;

judgements! {
    pub(super) fn fresh(cx: &mut Checker, name: &Name) -> (), match (), at name.span;

    /// A declaration takes a name that nothing in scope has, of 254 characters at most.
    #[manual("declarations/identifier#top"; observed)]
    "name.fresh": () => {
        require cx.scope.get(&name.text).is_none() && !is_built_in(&name.text), else "`{name}` is already declared";
        require name.text.len() <= LONGEST_NAME, else "a name has at most {LONGEST_NAME} characters";
        ---
        ()
    }
}

/// Declares a local under a fresh name.
pub(super) fn local(cx: &mut Checker, name: &Name, ty: Type, role: Role) -> Judged<Slot> {
    fresh(cx, name)?;
    suited(cx, &ty, Purpose::Local, name.span)?;
    cx.bind(name, ty, role)
}

judgements! {
    pub(super) fn declaration(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// `var` and `const` declare a local of the type given, or else of its value's type.
    #[manual("instructions/localvariable#var", "instructions/localvariable#const")]
    "local.declare": ExprKind::Declare { constant, names, ty, value, unwrap: false, .. } => {
        let ty = optional(cx, ty.as_ref(), written_type)?;
        let value = check_or_infer(cx, value, ty.as_ref())?;
        ---
        bound(cx, names, value, *constant)?
    }

    /// A local that is declared with `?=` takes an option, and has the type of its content.
    #[manual("instructions/localvariable#?=", "instructions/localvariable#explicit-error")]
    "local.unwrap.type": ExprKind::Declare { constant, names, ty, value, error, .. } => {
        let ty = optional(cx, ty.as_ref(), written_type)?;
        let content = unwrapped(cx, value, ty, error.as_deref())?;
        ---
        bound(cx, names, content, *constant)?
    }

    /// `detach` declares a constant for what it takes out, and fails with its error if nothing is there.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach.type": ExprKind::Detach { source, name, error } => {
        let (option, error) = (detached(cx, source)?, failure(cx, error)?);
        let content = content(cx, option, error)?;
        ---
        bound(cx, std::slice::from_ref(name), content, true)?
    }
}

/// The content of an option, with the error to fail with if it has none.
pub(super) fn unwrapped(cx: &mut Checker, option: &Expr, ty: Option<Type>, error: Option<&Expr>) -> Judged<Typed> {
    let option = check_or_infer(cx, option, ty.map(Type::option).as_ref())?;
    let error = optional(cx, error, failure)?.unwrap_or_else(|| cx.failure(&["OPTION_IS_NONE"]));
    content(cx, option, error)
}

judgements! {
    fn content(cx: &mut Checker, option: Typed, error: Term) -> Typed, match (), at cx.here();

    /// Only an option is unwrapped.
    #[manual("instructions/localvariable#?=")]
    "local.unwrap.option": () => {
        require let Type::Option(content) = &option.ty,
            else at option.term.span, "expected an option, found `{}`", option.ty;
        ---
        cx.term(Access::Unwrap(error), [option.term.clone()]).of((**content).clone())
    }
}

fn bound(cx: &mut Checker, names: &[Name], value: Typed, constant: bool) -> Judged<Term> {
    let value = if names.len() == 1 { value } else { parts(cx, value, names.len())? };
    let types = if names.len() == 1 { vec![value.ty] } else { value.ty.components() };
    let role = if constant { Role::Constant } else { Role::Mutable };
    let slots = each(cx, names.iter().zip(types), |cx, (name, ty)| local(cx, name, ty, role))?;
    Ok(cx.term(Access::Bind(slots), [value.term]))
}

judgements! {
    /// Gives a tuple with one part for each name.
    fn parts(cx: &mut Checker, tuple: Typed, names: usize) -> Typed, match (), at cx.here();

    /// Several names take the parts of a tuple, and the last takes all that are left.
    #[manual("instructions/localvariable#var"; observed)]
    "local.several": () => {
        require matches!(&tuple.ty, Type::Tuple(parts) if parts.len() >= names),
            else "`{}` does not have {names} parts", tuple.ty;
        ---
        regrouped(cx, tuple, names)
    }
}

fn regrouped(cx: &mut Checker, tuple: Typed, names: usize) -> Typed {
    let mut types = tuple.ty.components();
    if types.len() == names {
        return tuple;
    }
    let (save, tuple) = cx.temporary(tuple);
    let mut parts: Vec<_> = (0..types.len()).map(|i| cx.term(Composite::Component(i), [tuple.clone()])).collect();
    let (rest, rest_type) =
        (cx.term(Composite::Tuple, parts.split_off(names - 1)), Type::product(types.split_off(names - 1)));
    let regrouped = cx.term(Composite::Tuple, parts.into_iter().chain([rest]));
    cx.sequence([save, regrouped]).of(Type::product(types.into_iter().chain([rest_type])))
}

judgements! {
    /// Takes a value out of a variable, and gives it as an option.
    pub(super) fn detached(cx: &mut Checker, source: &Expr) -> Typed, match &source.kind, at source.span;

    /// `m[k]` is detached from a variable that is a map or a big map.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach.entry.type": ExprKind::Index(map, key) => {
        require let Some(variable) = place(cx, map, Change::Method)?.variable(),
            else "only `name` or `name[key]` can be detached";
        let map = infer(cx, map)?;
        require let Type::Map(Backing::Map | Backing::BigMap, key_type, value) = &map.ty,
            else "nothing can be detached from a `{}`", map.ty;
        let key = super::expressions::check(cx, key, key_type)?;
        ---
        cx.term(Access::Detach(variable), [key]).of(Type::Option(value.clone()))
    }

    /// A name alone is detached from a variable that is an option.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach.option.type": _ => {
        require let Some(variable) = place(cx, source, Change::Method)?.variable(),
            else "only `name` or `name[key]` can be detached";
        let option = cx.read(variable).ty;
        require matches!(option, Type::Option(_)), else "nothing can be detached from a `{option}`";
        ---
        cx.term(Access::Detach(variable), []).of(option)
    }
}
