//! The builtins whose syntax is special: constructors, those with type arguments, and those that take code.

use super::context::{Checker, Judged, Role, Typed, each};
use super::expressions::{check, check_or_infer, infer};
use super::functions::{Lambda, lambda};
use super::instructions::failure;
use super::operations;
use super::signatures::overload;
use super::ty::{Facet, Type};
use super::typed::{AssetOp, Binder, Builtin, Composite, Flow};
use super::types::{Purpose, constructed, suited, written_type};
use crate::dynamics::Value;
use crate::syntax::tree::{self, Backing, Expr, ExprKind, Literal, Name, Path};
use crate::tezos::is_global_constant_hash;
use std::rc::Rc;
use stepwright_kernel::judgements;

pub(super) struct Call<'t> {
    pub path: &'t Path,
    pub types: &'t [tree::Type],
    pub arguments: &'t [Expr],
}

pub(super) fn call(cx: &mut Checker, call: &Call, hint: Option<&Type>) -> Judged<Typed> {
    let (name, types) = (call.path.to_string(), each(cx, call.types, written_type)?);
    match operations::BUILTINS.contains(&name.as_str()) {
        true => operations::builtin(cx, &name, &types, call.arguments),
        false => special(cx, (&name, &types, call.arguments), call.types.first(), hint),
    }
}

/// `receiver.name(arguments)` as `name(receiver, arguments)`.
pub(super) fn method(cx: &mut Checker, receiver: Typed, name: &Name, arguments: &[Expr]) -> Judged<Typed> {
    let all = [vec![receiver], each(cx, arguments, infer)?].concat();
    overload(cx, &name.text, &all)
}

judgements! {
    fn special(
        cx: &mut Checker, call: (&str, &[Type], &[Expr]), written: Option<&tree::Type>, hint: Option<&Type>
    ) -> Typed, match call, at cx.here();

    /// `none` has the type that it is given, or the one expected of it.
    #[manual("expressions/builtins#none", "instructions/localvariable#var")]
    "option.none.type": ("none", types, []) => {
        require let Some(ty @ Type::Option(_)) = types.first().cloned().map(Type::option).or(hint.cloned()),
            else "the type of `none` cannot be inferred here: write `none<T>`";
        ---
        cx.literal(Value::None).of(ty)
    }

    /// `some(v)` is an option of `v`'s own type.
    #[manual("expressions/builtins#some", "types#option")]
    "option.some.type": ("some", [], [content]) => {
        let content = infer(cx, content)?;
        ---
        cx.term(Composite::Some, [content.term]).of(content.ty.option())
    }

    /// `left` is given the right type, and perhaps the left one before it.
    #[manual("expressions/builtins#left")]
    "or.left.type": ("left", [left @ .., right], [content]) => {
        let content = check_or_infer(cx, content, left.first())?;
        ---
        cx.term(Composite::Left, [content.term]).of(Type::Or(Rc::new(content.ty), Rc::new(right.clone())))
    }

    /// `right` is given the left type, and perhaps the right one after it.
    #[manual("expressions/builtins#right")]
    "or.right.type": ("right", [left, right @ ..], [content]) => {
        let content = check_or_infer(cx, content, right.first())?;
        ---
        cx.term(Composite::Right, [content.term]).of(Type::Or(Rc::new(left.clone()), Rc::new(content.ty)))
    }

    /// `make_set`, `make_list`, `make_map` and `make_big_map` say what type their argument has.
    #[manual(
        "expressions/builtins#make_set", "expressions/builtins#make_list", "expressions/builtins#make_map",
        "expressions/builtins#make_big_map"
    )]
    "container.make": (name @ ("make_set" | "make_list" | "make_map" | "make_big_map"), types, [container]) => {
        let ty = constructed(cx, name.trim_start_matches("make_"), types)?;
        ---
        check(cx, container, &ty)?.of(ty)
    }

    /// `make_asset` takes a key and a value of the asset.
    #[manual("expressions/builtins#make_asset")]
    "asset.make.type": ("make_asset", [ty @ Type::Asset(Facet::Whole, asset)], [key, value]) => {
        let key = check(cx, key, &asset.key_type())?;
        let value = check(cx, value, &Type::Asset(Facet::Value, asset.clone()))?;
        ---
        cx.on(asset, AssetOp::Make, [key, value]).of(ty.clone())
    }

    /// `unpack` reads bytes as an option of a packable type.
    #[manual("expressions/builtins#unpack")]
    "builtin.unpack.type": ("unpack", [ty], [bytes]) => {
        suited(cx, ty, Purpose::Packing, cx.here())?;
        let bytes = check(cx, bytes, &Type::Bytes)?;
        cx.body.effects.needs_chain = true;
        ---
        cx.term(Builtin::Unpack(ty.clone()), [bytes]).of(ty.clone().option())
    }

    /// `fail_expr` fails as `fail` does, in the place of any value.
    #[manual("instructions/divergent#fail"; observed)]
    "divergent.expression": ("fail_expr", [], [error]) => {
        cx.body.effects.needs_chain = true;
        ---
        failure(cx, error)?.of(Type::Divergent)
    }

    /// `lambda` makes a function value.
    #[manual("types#lambda")]
    "lambda.literal": ("lambda", _, [Expr { kind: ExprKind::Arrow { parameter, ty, body }, .. }]) => {
        --- lambda(cx, &Lambda { parameter, ty: ty.as_ref(), result: written, body }, hint)?
    }

    /// `map` and `fold` take a value, and code that sees the variables around it.
    #[manual("expressions/builtins#map", "expressions/builtins#fold")]
    "builtin.inlined": (name, [], [over, Expr { kind: ExprKind::Arrow { parameter, body, .. }, .. }]) => {
        let over = infer(cx, over)?;
        cx.body.effects.needs_chain = true;
        ---
        cx.scoped(body.span, |cx| inlined(cx, name, over, parameter, body))?
    }

    /// `sapling_empty_state` takes a literal memo size.
    #[manual("expressions/builtins#sapling_empty_state")]
    "builtin.sapling-empty-state": ("sapling_empty_state", [], [size]) => {
        let literal = if let ExprKind::Literal(Literal::Nat(n)) = &size.kind { n.to_i64() } else { None };
        require let Some(size) = literal.and_then(|n| u16::try_from(n).ok()),
            else "a memo size is a literal below 65536";
        ---
        cx.literal(Value::SaplingState).of(Type::SaplingState(size))
    }

    /// A global constant has the type that is stated for its hash.
    #[manual("expressions/builtins#global_constant")]
    "builtin.global-constant": ("global_constant", [ty], [hash]) => {
        require hash.as_name().is_some_and(|hash| is_global_constant_hash(&hash.text)),
            else "expected a hash `expr…`";
        ---
        cx.term(Flow::Unsupported("a global constant"), []).of(ty.clone())
    }

    /// A builtin without a syntax of its own is chosen by the types of its arguments, each inferred on its own.
    #[manual("basics/types#conversion")]
    "builtin.call": (name, _, arguments) => {
        let arguments = each(cx, arguments, infer)?;
        ---
        overload(cx, name, &arguments)?
    }
}

judgements! {
    fn inlined(cx: &mut Checker, name: &str, over: Typed, parameter: &Name, body: &Expr) -> Typed,
        match (name, &over.ty), at cx.here();

    /// `fold` takes a union, and code from its left type to that union. It gives the right type.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.type": ("fold", Type::Or(left, right)) => {
        let slots = vec![cx.bind(parameter, (**left).clone(), Role::Bound)?];
        let body = check(cx, body, &over.ty)?;
        ---
        cx.term(Flow::Fold(Binder { slots, body }), [over.term.clone()]).of((**right).clone())
    }

    /// `map` takes a list, an option or a map, and gives one that holds what the code gives.
    #[manual("expressions/builtins#map")]
    "builtin.map.type": ("map", container @ (Type::List(_) | Type::Option(_) | Type::Map(Backing::Map, ..))),
        if let Some(element) = container.element() => {
        let slots = vec![cx.bind(parameter, element, Role::Bound)?];
        let Typed { term: body, ty, .. } = infer(cx, body)?;
        ---
        cx.term(Flow::Map(Binder { slots, body }), [over.term.clone()]).of(match container {
            Type::Map(backing, key, _) => Type::Map(*backing, key.clone(), Rc::new(ty)),
            Type::List(_) => ty.list(),
            _ => ty.option(),
        })
    }

    /// `fold` takes only a union, and `map` only a list, an option or a plain map.
    #[manual("expressions/builtins#map", "expressions/builtins#fold")]
    "builtin.inlined.none": (_, other) => { reject "`{name}` does not apply to `{other}`" }
}
