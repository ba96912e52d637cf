//! Conditionals, `match` and loops.

use super::context::{Checker, Judged, Role, Typed, each, optional, repeated};
use super::expressions::{check, check_or_infer, infer};
use super::instructions::block;
use super::locals::{detached, local};
use super::ty::{Facet, Type};
use super::typed::{Access, AssetOp, Binder, Flow, Slot, Term};
use super::types::{coerce, wider, written_type};
use crate::syntax::tree::{Arm, Backing, Expr, ExprKind, Name, Pattern};
use stepwright_kernel::{Int, judgements};

judgements! {
    pub(super) fn choice(cx: &mut Checker, e: &Expr) -> Typed, match &e.kind, at e.span, shown as Typed::shown;

    /// The branches of an `if` expression have one type, or are numbers and have the wider.
    #[manual("expressions/controls#if-then-else")]
    "control.if.expression": ExprKind::If(condition, then, Some(otherwise)) => {
        let condition = check(cx, condition, &Type::Bool)?;
        let (then, otherwise) = (infer(cx, then)?, infer(cx, otherwise)?);
        let ty = wider(&then.ty, &otherwise.ty);
        let (then, otherwise) = (coerce(cx, then, &ty)?, coerce(cx, otherwise, &ty)?);
        ---
        cx.term(Flow::If(then, otherwise), [condition]).of(ty)
    }

    /// The arms of a `match` expression have one type, or are numbers and have the widest.
    #[manual("expressions/controls#match-with")]
    "control.match.expression": ExprKind::Match { subject, arms, .. } => {
        let subject = infer(cx, subject)?;
        let (cover, arms) = match_arms(cx, &subject.ty, arms, infer)?;
        let ty = arms.iter().fold(Type::Divergent, |ty, (_, body)| wider(&ty, &body.ty));
        let arms = each(cx, arms, |cx, (slots, body)| Ok(Binder { slots, body: coerce(cx, body, &ty)? }))?;
        ---
        cx.term(Flow::Match(cover.iter().map(|arm| arms[*arm].clone()).collect()), [subject.term]).of(ty)
    }

    /// `let` names a constant in one expression.
    #[manual("expressions/declaration#top")]
    "control.let": ExprKind::Let { name, ty, value, body, otherwise: None } => {
        let ty = optional(cx, ty.as_ref(), written_type)?;
        let value = check_or_infer(cx, value, ty.as_ref())?;
        let (slot, body) =
            cx.scoped(body.span, |cx| Ok((local(cx, name, value.ty, Role::Constant)?, infer(cx, body)?)))?;
        ---
        cx.sequence([cx.term(Access::Bind(vec![slot]), [value.term]), body.term]).of(body.ty)
    }

    /// `let some x = o in a otherwise b` is `o ? a : b`, with `x` for `the`.
    #[manual("expressions/declaration#top"; observed)]
    "control.let-some": ExprKind::Let { name, value, body, otherwise: Some(otherwise), .. } => {
        let option = infer(cx, value)?;
        ---
        ternary(cx, option, name, body, otherwise)?
    }

    /// `a ? b : c` tests a boolean or an option.
    #[manual("expressions/controls#a?b:c")]
    "control.ternary": ExprKind::Ternary(tested, then, otherwise) => {
        let tested = infer(cx, tested)?;
        ---
        ternary(cx, tested, &Name { text: "the".into(), span: then.span }, then, otherwise)?
    }
}

judgements! {
    fn ternary(cx: &mut Checker, tested: Typed, name: &Name, then: &Expr, otherwise: &Expr) -> Typed,
        match &tested.ty, at cx.here();

    /// On a boolean, `a ? b : c` is an `if` whose second branch converts to the type of the first.
    #[manual("expressions/controls#a?b:c/bool"; observed)]
    "control.ternary.bool": Type::Bool, if name.text == "the" => {
        let then = infer(cx, then)?;
        let otherwise = check_or_infer(cx, otherwise, Some(&then.ty).filter(|ty| **ty != Type::Divergent))?;
        ---
        cx.term(Flow::If(then.term, otherwise.term), [tested.term.clone()]).of(otherwise.ty)
    }

    /// On an option, `a ? b : c` is a `match` in which `b` has the content as `the`.
    #[manual("expressions/controls#a?b:c/option")]
    "control.ternary.option": Type::Option(content) => {
        let (the, then) =
            cx.scoped(then.span, |cx| Ok((cx.bind(name, (**content).clone(), Role::Bound)?, infer(cx, then)?)))?;
        let otherwise = check_or_infer(cx, otherwise, Some(&then.ty).filter(|ty| **ty != Type::Divergent))?;
        let arms = vec![Binder { slots: vec![], body: otherwise.term }, Binder { slots: vec![the], body: then.term }];
        ---
        cx.term(Flow::Match(arms), [tested.term.clone()]).of(otherwise.ty)
    }

    /// `a ? b : c` cannot test what is neither a boolean nor an option.
    #[manual("expressions/controls#a?b:c")]
    "control.ternary.none": other => { reject at tested.term.span, "expected a boolean or an option, found `{other}`" }
}

judgements! {
    pub(super) fn control(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// `if` takes a condition and one or two branches, each a scope. An `else` belongs to the nearest `if`.
    #[manual("instructions/control#if")]
    "control.if.type": ExprKind::If(condition, then, otherwise) => {
        let condition = check(cx, condition, &Type::Bool)?;
        let (then, otherwise) = (block(cx, then)?, optional(cx, otherwise.as_deref(), block)?);
        ---
        cx.term(Flow::If(then, otherwise.unwrap_or_else(|| cx.nothing())), [condition])
    }

    /// `match` takes a value of an enumerated type. `match_detach` takes the option that it detaches.
    #[manual("instructions/control#match-with")]
    "control.match.type": ExprKind::Match { detach, subject, arms } => {
        let subject = if *detach { detached(cx, subject)? } else { infer(cx, subject)? };
        let (cover, arms) = match_arms(cx, &subject.ty, arms, block)?;
        let arms = cover.iter().map(|arm| Binder { slots: arms[*arm].0.clone(), body: arms[*arm].1.clone() });
        ---
        cx.term(Flow::Match(arms.collect()), [subject.term])
    }

    /// `while` takes a boolean condition, and a body that is a scope.
    #[manual("instructions/control#while")]
    "control.while.type": ExprKind::While(condition, body) => {
        let (condition, body) = (check(cx, condition, &Type::Bool)?, block(cx, body)?);
        ---
        cx.term(Flow::While(body), [condition])
    }

    /// `iter` takes integer bounds, the first of which is 1 if it is left out, and declares an integer constant.
    #[manual("instructions/control#iter")]
    "control.iter.type": ExprKind::Iter { name, from, to, body } => {
        let from = optional(cx, from.as_deref(), |cx, from| check(cx, from, &Type::Int))?;
        let to = check(cx, to, &Type::Int)?;
        let body = loop_body(cx, std::slice::from_ref(name), &[Type::Int], body)?;
        ---
        cx.term(Flow::Iter(body), [from.unwrap_or_else(|| cx.literal(Int::ONE)), to])
    }

    /// `for` declares a constant for the element, or two for the key and value of a map.
    #[manual("instructions/control#for")]
    "control.for.type": ExprKind::For { names, collection, body } => {
        let collection = infer(cx, collection)?;
        let (collection, types) = iterated(cx, collection)?;
        require names.len() == types.len(),
            else "this loop binds {}", ["one name", "a pair `(key, value)`"][types.len() - 1];
        let body = loop_body(cx, names, &types, body)?;
        ---
        cx.term(Flow::For(body), [collection])
    }

    /// An expression is not an instruction.
    #[manual("instructions/sequence#top")]
    "control.expression": _ => { reject "this is an expression, where an instruction is needed" }
}

/// Judges the body of a loop or of an arm, in a scope of its own.
fn nested<T>(cx: &mut Checker, body: &Expr, judge: impl FnOnce(&mut Checker) -> Judged<T>) -> Judged<T> {
    let outer = std::mem::replace(&mut cx.body.nested, true);
    let judged = cx.scoped(body.span, judge);
    cx.body.nested = outer;
    judged
}

fn loop_body(cx: &mut Checker, names: &[Name], types: &[Type], body: &Expr) -> Judged<Binder> {
    nested(cx, body, |cx| {
        let slots = each(cx, names.iter().zip(types), |cx, (name, ty)| local(cx, name, ty.clone(), Role::Bound))?;
        Ok(Binder { slots, body: block(cx, body)? })
    })
}

judgements! {
    /// What a `for` goes through, and the types of the names that it binds.
    fn iterated(cx: &mut Checker, collection: Typed) -> (Term, Vec<Type>),
        match &collection.ty, at collection.term.span;

    /// `for` over a set or a list binds its elements.
    #[manual("instructions/control#set", "instructions/control#list")]
    "control.for.elements": Type::Set(element) | Type::List(element) => {
        --- (collection.term.clone(), vec![(**element).clone()])
    }

    /// `for` over a map or an iterable big map binds its keys and values.
    #[manual("instructions/control#map")]
    "control.for.entries": Type::Map(Backing::Map | Backing::IterableBigMap, key, value) => {
        --- (collection.term.clone(), vec![(**key).clone(), (**value).clone()])
    }

    /// `for` over assets binds their keys. A collection that is a big map cannot be iterated.
    #[manual("instructions/control#asset", "asset#iteration")]
    "control.for.assets": Type::Asset(facet, asset),
        if matches!(facet, Facet::Collection | Facet::Aggregate | Facet::Partition | Facet::View) =>
    {
        require *facet != Facet::Collection || asset.backing != Backing::BigMap,
            else "`{}` is a big map, so it cannot be iterated", asset.name;
        ---
        (cx.on(asset, AssetOp::Keys, [collection.term.clone()]), vec![asset.key_type()])
    }

    /// `for` goes only through a set, a list, a map, an iterable big map or assets.
    #[manual("instructions/control#for", "types#big_map")]
    "control.for.none": other => { reject "`{other}` cannot be iterated" }
}

type Constructors = Vec<(String, Vec<Type>)>;
type Arms<T> = Vec<(Vec<Slot>, T)>;

/// Gives the arm that covers each constructor, and each arm's names and body.
fn match_arms<T>(
    cx: &mut Checker,
    subject: &Type,
    arms: &[Arm],
    body: fn(&mut Checker, &Expr) -> Judged<T>,
) -> Judged<(Vec<usize>, Arms<T>)> {
    let constructors = constructors(cx, subject)?;
    let mut cover = vec![None; constructors.len()];
    let arms = each(cx, arms.iter().enumerate(), |cx, (number, arm)| {
        nested(cx, &arm.body, |cx| {
            let alone = arm.patterns.len() == 1;
            let slots = each(cx, &arm.patterns, |cx, p| pattern(cx, p, &constructors, (&mut cover, number), alone))?;
            Ok((slots.concat(), body(cx, &arm.body)?))
        })
    })?;
    Ok((exhaustive(cx, &constructors, cover)?, arms))
}

judgements! {
    fn constructors(cx: &mut Checker, subject: &Type) -> Constructors, match subject, at cx.here();

    /// The constructors of an option are `none` and `some`.
    #[manual("instructions/control#option")]
    "control.match.option": Type::Option(content) => {
        --- vec![("none".into(), vec![]), ("some".into(), vec![(**content).clone()])]
    }

    /// The constructors of a union are `left` and `right`.
    #[manual("instructions/control#or")]
    "control.match.or": Type::Or(left, right) => {
        --- vec![("left".into(), vec![(**left).clone()]), ("right".into(), vec![(**right).clone()])]
    }

    /// The constructors of a list are `[]`, and `::` with a head and a tail.
    #[manual("instructions/control#list")]
    "control.match.list": Type::List(element) => {
        --- vec![("[]".into(), vec![]), ("::".into(), vec![(**element).clone(), subject.clone()])]
    }

    /// The constructors of the state, or of an enumeration, are those declared.
    #[manual("instructions/control#states", "instructions/control#enumeration")]
    "control.match.enum": Type::Enum(declared) => { --- declared.variants.clone() }

    /// `match` takes only an option, a union, a list, the state or an enumeration.
    #[manual("instructions/control#match-with")]
    "control.match.subject": other => { reject "`{other}` is not an option, a union, a list or an enumeration" }
}

judgements! {
    fn pattern(
        cx: &mut Checker, written: &Pattern, all: &Constructors, arm: (&mut Vec<Option<usize>>, usize), alone: bool
    ) -> Vec<Slot>, match (written, arm), at written.constructor.span;

    /// `_` covers every constructor that is left, of which there must be one.
    #[manual("instructions/control#match-with")]
    "control.pattern.wildcard": (Pattern { constructor, binders }, (cover, arm)), if constructor.text == "_" => {
        require binders.is_empty(), else "`_` binds no name";
        require cover.contains(&None), else "this arm is never taken";
        cover.iter_mut().for_each(|covered| *covered = covered.or(Some(arm)));
        ---
        Vec::new()
    }

    /// A constructor is covered once. It binds a constant for each argument, one for them all, or one for each part of
    /// a tuple. A pattern that shares its arm binds none.
    #[manual("instructions/control#match-with")]
    "control.pattern.constructor": (Pattern { constructor, binders }, (cover, arm)) => {
        require let Some(tag) = all.iter().position(|(name, _)| *name == constructor.text),
            else "`{constructor}` is not a constructor of this type";
        require cover[tag].replace(arm).is_none(), else "this arm is never taken";
        require let Some(types) = spread(&all[tag].1, binders.len()),
            else "`{constructor}` does not have {} arguments", binders.len();
        require alone || binders.is_empty(), else "patterns that share an arm cannot bind names";
        require repeated(binders).is_none(), else "a name is bound twice in this pattern";
        ---
        each(cx, binders.iter().zip(types), |cx, (name, ty)| cx.bind(name, ty, Role::Bound))?
    }
}

/// The types of this many names for a constructor's arguments.
fn spread(arguments: &[Type], names: usize) -> Option<Vec<Type>> {
    match arguments {
        _ if arguments.len() == names => Some(arguments.to_vec()),
        [Type::Tuple(parts)] if parts.len() == names => Some(parts.to_vec()),
        [_, _, ..] if names == 1 => Some(vec![Type::product(arguments.to_vec())]),
        _ => None,
    }
}

judgements! {
    fn exhaustive(cx: &mut Checker, all: &Constructors, cover: Vec<Option<usize>>) -> Vec<usize>,
        match (), at cx.here();

    /// A `match` covers every constructor.
    #[manual("instructions/control#match-with")]
    "control.match.exhaustive": () => {
        let uncovered = all.iter().zip(&cover).filter(|(_, arm)| arm.is_none());
        let missing = Vec::from_iter(uncovered.map(|((name, _), _)| name.as_str()));
        require missing.is_empty(), else "partial match: nothing covers `{}`", missing.join("`, `");
        ---
        cover.iter().flatten().copied().collect()
    }
}
