//! The expressions that look at assets.

use super::context::{Binding, Body, Checker, Judged, Role, Typed, each};
use super::expressions::{check, infer};
use super::ty::{Asset, Facet, Named, Type};
use super::typed::{Access, Arithmetic, AssetOp, Binder, Container, Flow, Term, Variable};
use crate::dynamics::{Rational, Value};
use crate::syntax::tree::{Backing, Expr, ExprKind, Name, Operator};
use std::rc::Rc;
use stepwright_kernel::{Int, judgements};

/// A collection, an aggregate, a partition or a view.
pub(super) struct Source {
    pub facet: Facet,
    pub asset: Named<Asset>,
    pub term: Term,
    /// The name in the error for a key that refers to nothing.
    pub reported_as: Rc<str>,
}

impl Source {
    pub fn keys(&self, cx: &Checker) -> Term {
        cx.on(&self.asset, AssetOp::Keys, [self.term.clone()])
    }

    fn rows(&self, cx: &Checker) -> Term {
        cx.on(&self.asset, AssetOp::Rows(self.reported_as.clone()), [self.keys(cx)])
    }

    fn view(&self) -> Type {
        Type::Asset(Facet::View, self.asset.clone())
    }

    pub fn is_big_map(&self) -> bool {
        self.facet == Facet::Collection && self.asset.backing == Backing::BigMap
    }
}

/// The asset of this contract that an expression names.
pub(super) fn named_asset(cx: &Checker, e: &Expr) -> Option<Named<Asset>> {
    let Binding::Type(index) = cx.scope.get(&e.as_name()?.text)? else { return None };
    if let Type::Asset(_, asset) = cx.declared_type(*index) { Some(asset) } else { None }
}

/// The asset and the key of `A[k]`.
pub(super) fn indexed<'e>(cx: &Checker, e: &'e Expr) -> Option<(Named<Asset>, &'e Expr)> {
    if let ExprKind::Index(collection, key) = &e.kind { Some((named_asset(cx, collection)?, key)) } else { None }
}

/// The asset whose aggregate or partition an expression gives. No variable holds one, so it reads a field.
fn holder(cx: &Checker, e: &Expr) -> Option<Named<Asset>> {
    let ExprKind::Field(_, field) = &e.kind else {
        return e.kind.children().into_iter().rev().find_map(|branch| holder(cx, branch));
    };
    let Binding::Field(index) = cx.scope.get(&field.text)? else { return None };
    if let Type::Asset(_, asset) = cx.declared_type(*index) { Some(asset) } else { None }
}

/// The assets that a method is called on, if that is what its receiver is.
pub(super) fn source(cx: &Checker, receiver: &Expr, found: &Typed) -> Option<Source> {
    let Type::Asset(facet @ (Facet::Collection | Facet::Aggregate | Facet::Partition | Facet::View), asset) = &found.ty
    else {
        return None;
    };
    let holder = matches!(facet, Facet::Aggregate | Facet::Partition).then(|| holder(cx, receiver)).flatten();
    let reported_as = holder.as_ref().unwrap_or(asset).name.as_str().into();
    Some(Source { facet: *facet, asset: asset.clone(), term: found.term.clone(), reported_as })
}

judgements! {
    pub(super) fn query(cx: &mut Checker, source: &Source, name: &Name, arguments: &[Expr]) -> Typed,
        match (name.text.as_str(), arguments), at cx.here();

    /// Inside a predicate or a sum, no query is made of assets.
    #[manual("expressions/asset#A.select"; observed)]
    "asset.query.nested": _, if cx.body.in_predicate => {
        reject at name.span, "a predicate cannot call `{name}` on assets"
    }

    /// `contains` takes a key, and tells whether the assets have it.
    #[manual("expressions/asset#A.contains")]
    "asset.contains": ("contains", [key]) => {
        let key = check(cx, key, &source.asset.key_type())?;
        ---
        cx.term(Container::Contains, [source.term.clone(), key]).of(Type::Bool)
    }

    /// `to_container` gives a whole collection as a value that can be passed on.
    #[manual("expressions/asset#A.to_container", "types#asset_container")]
    "asset.to-container": ("to_container", []), if source.facet == Facet::Collection => {
        --- source.term.clone().of(Type::Asset(Facet::Container, source.asset.clone()))
    }

    /// A big map cannot be gone through, so its only queries are `contains` and `to_container`.
    #[manual("declarations/storage#big-map", "types#big_map")]
    "asset.query.big-map": _, if source.is_big_map() => {
        reject at name.span, "`{}` is a big map, so it has no `{name}`", source.asset.name
    }

    /// `count` is the number of assets, as a natural.
    #[manual("expressions/asset#A.count")]
    "asset.count": ("count", []) => { --- cx.term(Container::Length, [source.term.clone()]).of(Type::Nat) }

    /// `nth` is an option of the key at a position.
    #[manual("expressions/asset#A.nth")]
    "asset.nth": ("nth", [position]) => {
        let position = check(cx, position, &Type::Nat)?;
        ---
        cx.term(Container::Nth, [source.keys(cx), position]).of(source.asset.key_type().option())
    }

    /// `head` and `tail` are views of the first and the last keys.
    #[manual("expressions/asset#A.head", "expressions/asset#A.tail")]
    "asset.end": (end @ ("head" | "tail"), [count]) => {
        let count = check(cx, count, &Type::Nat)?;
        let end = if end == "head" { Container::Head } else { Container::Tail };
        ---
        cx.term(end, [source.keys(cx), count]).of(source.view())
    }

    /// `select` takes a predicate on `the`, and is a view.
    #[manual("expressions/asset#A.select", "types#asset_view")]
    "asset.select.type": ("select", [predicate]) => { --- selected(cx, source, predicate)?.of(source.view()) }

    /// `sort` takes fields, and is a view.
    #[manual("expressions/asset#A.sort")]
    "asset.sort.type": ("sort", criteria) => {
        let criteria = each(cx, criteria, |cx, written| criterion(cx, &source.asset, written))?;
        ---
        cx.on(&source.asset, AssetOp::Sort(criteria), [source.rows(cx)]).of(source.view())
    }

    /// `sum` adds up a number or an amount over the assets, starting from zero.
    #[manual("expressions/asset#A.sum", "asset#iteration")]
    "asset.sum": ("sum", [addend]) => {
        let first = cx.slots.len();
        let (the, addend) = about_each(cx, &source.asset, addend, |cx, e| {
            cx.body.addend = Some(first);
            infer(cx, e)
        })?;
        require let Some(zero) = zero(&addend.ty), else "`{}` cannot be summed", addend.ty;
        let total = cx.slot("", addend.ty.clone());
        let so_far = cx.read(Variable::Local(total)).term;
        let sum = cx.term(Arithmetic::Binary(Operator::Add), [so_far.clone(), addend.term]);
        let each = Binder { slots: the, body: cx.term(Access::Assign(Variable::Local(total)), [sum]) };
        let start = cx.term(Access::Bind(vec![total]), [cx.literal(zero)]);
        ---
        cx.sequence([start, cx.term(Flow::For(each), [source.rows(cx)]), so_far]).of(addend.ty)
    }

    /// Assets have no query but those of their API.
    #[manual("asset#api")]
    "asset.query.unknown": _ => { reject at name.span, "assets have no query `{name}` with these arguments" }
}

pub(super) fn selected(cx: &mut Checker, source: &Source, predicate: &Expr) -> Judged<Term> {
    let (slots, body) = about_each(cx, &source.asset, predicate, |cx, e| check(cx, e, &Type::Bool))?;
    Ok(cx.on(&source.asset, AssetOp::Select(Binder { slots, body }), [source.rows(cx)]))
}

/// Judges an expression about one asset, which is `the` and whose fields are in scope.
fn about_each<T>(
    cx: &mut Checker,
    asset: &Named<Asset>,
    e: &Expr,
    judge: impl FnOnce(&mut Checker, &Expr) -> Judged<T>,
) -> Judged<(Vec<usize>, T)> {
    cx.scoped(e.span, |cx| {
        let the = Name { text: "the".into(), span: e.span };
        let the = cx.bind(&the, Type::Asset(Facet::Whole, asset.clone()), Role::Bound)?;
        for (index, field) in asset.fields.iter().enumerate() {
            cx.scope.declare(&field.name, Binding::Implicit(the, index));
        }
        let (judged, effects) = cx.inside(Body { in_predicate: true, ..cx.body.clone() }, |cx| judge(cx, e))?;
        cx.body.effects |= effects;
        Ok((vec![the], judged))
    })
}

judgements! {
    fn criterion(cx: &mut Checker, asset: &Asset, written: &Expr) -> (usize, bool),
        match direction(written), at written.span;

    /// A criterion of `sort` is a comparable field, alone or in `asc` or `desc`.
    #[manual("expressions/asset#A.sort")]
    "asset.sort.criterion": (field, descending) => {
        let name = field.as_name().map(|name| &name.text);
        require let Some(index) = asset.fields.iter().position(|field| Some(&field.name) == name),
            else "expected a field of `{}`", asset.name;
        require asset.fields[index].ty.is_comparable(), else "`{}` is not comparable", asset.fields[index].ty;
        ---
        (index, descending)
    }
}

fn direction(written: &Expr) -> (&Expr, bool) {
    match &written.kind {
        ExprKind::Call { function, arguments, .. }
            if let ([field], "asc" | "desc") = (&arguments[..], function.name.text.as_str()) =>
        {
            (field, function.name.text == "desc")
        }
        _ => (written, false),
    }
}

fn zero(ty: &Type) -> Option<Value> {
    match ty {
        Type::Nat | Type::Int => Some(Int::ZERO.into()),
        Type::Rational => Some(Rational::from(Int::ZERO).into()),
        Type::Tez => Some(Value::Tez(0)),
        _ => None,
    }
}
