//! The instructions that change assets.

use super::asset_admission;
use super::asset_queries::{Source, indexed, selected, source};
use super::asset_updates::{add_or_update, changes};
use super::composite::field_of;
use super::context::{Checker, Judged, Typed};
use super::expressions::check;
use super::instructions::{current_name, effect, older_name};
use super::ty::{Asset, Facet, Field, Named, Type};
use super::typed::{AssetOp, Binder, Composite, Container, Flow, Term, Variable};
use crate::syntax::tree::{Backing, Expr, ExprKind, Name};
use Facet::{Aggregate, Collection, Partition, View};
use stepwright_kernel::judgements;

/// The assets that an instruction is about.
pub(super) struct Target {
    pub source: Source,
    /// For `A[k].f`.
    pub relation: Option<Relation>,
}

/// An aggregate or a partition field of one asset.
pub(super) struct Relation {
    pub holder: Named<Asset>,
    pub field: usize,
    /// Saves the holder's key.
    pub save: Term,
    pub key: Term,
}

impl Relation {
    /// Adds a key to an aggregate, or an asset to a partition. A key that is taken is reported as `blamed`'s.
    pub fn link(&self, cx: &Checker, added: Term, blamed: &Asset) -> Term {
        cx.on(&self.holder, AssetOp::Link(self.field, blamed.name.as_str().into()), [self.key.clone(), added])
    }

    pub fn admit(&self, cx: &Checker, key: Term, blamed: &Asset) -> Term {
        asset_admission::admission(cx, &self.holder, self.field, key, blamed)
    }

    pub fn unlink(&self, cx: &Checker, key: Term) -> Term {
        cx.on(&self.holder, AssetOp::Unlink(self.field), [self.key.clone(), key])
    }

    /// Fails unless the holder is there.
    fn find(&self, cx: &Checker) -> Term {
        cx.on(&self.holder, AssetOp::Find, [self.key.clone()])
    }

    pub fn references(&self, cx: &Checker) -> Term {
        cx.term(Composite::Component(self.field), [cx.on(&self.holder, AssetOp::Lookup, [self.key.clone()])])
    }
}

pub(super) fn target(cx: &mut Checker, receiver: &Expr, found: Typed) -> Judged<Option<Target>> {
    let Some(source) = source(cx, receiver, &found) else { return Ok(None) };
    let relation = match &receiver.kind {
        ExprKind::Field(of, name)
            if let (Some((holder, key)), Aggregate | Partition) = (indexed(cx, of), source.facet) =>
        {
            let key = check(cx, key, &holder.key_type())?;
            let (save, key) = cx.temporary(key.of(holder.key_type()));
            let (field, _) = field_of(cx, &Type::Asset(Facet::Value, holder.clone()), name)?;
            Some(Relation { holder, field, save, key })
        }
        _ => None,
    };
    let term = relation.as_ref().map_or(source.term.clone(), |relation| relation.references(cx));
    Ok(Some(Target { source: Source { term, ..source }, relation }))
}

pub(super) fn instruction(cx: &mut Checker, target: &Target, name: &Name, arguments: &[Expr]) -> Judged<Term> {
    effect(cx)?;
    let method = current_name(cx, name)?;
    match &target.relation {
        Some(relation) => through_relation(cx, &target.source, relation, (method, arguments), name),
        None => directly(cx, &target.source, (method, arguments), name),
    }
}

judgements! {
    fn directly(cx: &mut Checker, source: &Source, call: (&str, &[Expr]), name: &Name) -> Term,
        match (source.facet, call.0, call.1, &source.asset), at cx.here();

    /// An asset that a partition holds is added and removed only through that partition.
    #[manual("instructions/asset#A.add/partition", "instructions/asset#A.remove/partition", "asset#partition")]
    "asset.partitioned":
        (_, "add" | "put" | "add_update" | "remove" | "put_remove" | "remove_if" | "remove_all" | "clear", _, asset),
        if cx.module.partitioned.contains(&asset.slot) && (source.facet == Collection || call.0 == "clear") =>
    {
        reject at name.span, "`{}` is in a partition, so `{name}` must go through the partition field", asset.name
    }

    /// `add` and `put` take an asset. Its aggregates and partitions are filled after it is in.
    #[manual("instructions/asset#A.add", "instructions/asset#A.put")]
    "asset.add.type": (Collection, method @ ("add" | "put"), [literal], asset) => {
        let literal = check(cx, literal, &whole(asset))?;
        let vacant = |cx: &Checker, key| cx.on(asset, AssetOp::Vacant, [key]);
        let (op, (checks, literal)) = match method {
            "add" => (AssetOp::Add, asset_admission::literal(cx, asset, literal, &vacant)),
            _ => (AssetOp::Put, (cx.nothing(), literal)),
        };
        let insertion = insertion(cx, asset, op, literal);
        ---
        cx.sequence([checks, insertion])
    }

    /// `update` takes a key and changes.
    #[manual("instructions/asset#A.update")]
    "asset.update.type": (Collection, "update", [key, written], asset) => {
        let key = check(cx, key, &asset.key_type())?;
        let (save, key) = cx.temporary(key.of(asset.key_type()));
        let changes = changes(cx, asset, &key, written)?;
        ---
        cx.sequence([save, changes])
    }

    /// `add_update` updates the asset if it is there, and otherwise adds it.
    #[manual("instructions/asset#A.add_update")]
    "asset.add-update": (Collection, "add_update", [key, written], asset) => {
        let present = |cx: &Checker, key: Term| cx.term(Container::Contains, [source.term.clone(), key]);
        ---
        add_or_update(cx, asset, (key, written), present, |cx, literal| insertion(cx, asset, AssetOp::Add, literal))?
    }

    /// `update_all` updates each asset of a collection, a field or a view in turn.
    #[manual("instructions/asset#A.update_all")]
    "asset.update-all": (_, "update_all", [written], asset), if !source.is_big_map() => {
        let slot = cx.slot("", asset.key_type());
        let key = cx.read(Variable::Local(slot)).term;
        let body = changes(cx, asset, &key, written)?;
        ---
        cx.term(Flow::For(Binder { slots: vec![slot], body }), [source.keys(cx)])
    }

    /// `remove` on a collection takes a key.
    #[manual("instructions/asset#A.remove")]
    "asset.remove.type": (Collection, "remove", [key], asset) => {
        let key = check(cx, key, &asset.key_type())?;
        ---
        cx.on(asset, AssetOp::Remove, [key])
    }

    /// `put_remove` puts the asset made of a key and `some` value, and removes the key for `none`. An iterable
    /// big map does not have it.
    #[manual("instructions/asset#A.put_remove")]
    "asset.put-remove": (Collection, "put_remove", [key, option], asset) => {
        require asset.backing != Backing::IterableBigMap, else "an iterable big map has no `put_remove`";
        let value = Type::Asset(Facet::Value, asset.clone());
        let (key, option) = (check(cx, key, &asset.key_type())?, check(cx, option, &value.clone().option())?);
        let (save_option, option) = cx.temporary(option.of(value.clone().option()));
        let ((save, key), slot) = (cx.temporary(key.of(asset.key_type())), cx.slot("", value));
        let made = cx.on(asset, AssetOp::Make, [key.clone(), cx.read(Variable::Local(slot)).term]);
        let put = Binder { slots: vec![slot], body: insertion(cx, asset, AssetOp::Put, made) };
        let remove = Binder { slots: vec![], body: cx.on(asset, AssetOp::Remove, [key]) };
        ---
        cx.sequence([save_option, save, cx.term(Flow::Match(vec![remove, put]), [option])])
    }

    /// `remove_if` on a collection removes each asset that the predicate selects.
    #[manual("instructions/asset#A.remove_if"; observed)]
    "asset.remove-if": (Collection, "remove_if", [predicate], asset), if asset.backing != Backing::BigMap => {
        let keys = selected(cx, source, predicate)?;
        ---
        remove_each(cx, asset, keys)
    }

    /// `remove_all` on a collection, and `clear` on a view, remove each asset.
    #[manual("instructions/asset#A.remove_all", "instructions/asset#A.clear")]
    "asset.remove-all": (Collection, "remove_all", [], asset) | (View, "clear", [], asset) => {
        --- remove_each(cx, asset, source.keys(cx))
    }

    /// In edition 1.2, `clear` empties a whole collection.
    #[manual("core/instructions#A.clear")]
    "edition.clear": (Collection, "clear", [], asset) => {
        older_name(cx, name, "`remove_all`")?;
        ---
        remove_each(cx, asset, source.keys(cx))
    }

    /// Assets have only the instructions listed for their kind: a view is read-only, and an aggregate or a partition
    /// has no `update`.
    #[manual(
        "instructions/asset#A.update/aggregate-and-partition", "instructions/asset#A.update/asset-view",
        "instructions/asset#A.add_update/aggregate", "instructions/asset#A.remove/asset-view"
    )]
    "asset.instruction.unknown": (facet, _, _, asset) => {
        reject at name.span, "`{}` has no instruction `{name}` with these arguments", Type::Asset(facet, asset.clone())
    }
}

judgements! {
    fn through_relation(
        cx: &mut Checker, source: &Source, field: &Relation, call: (&str, &[Expr]), name: &Name
    ) -> Term, match (source.facet, call.0, call.1, &source.asset), at cx.here();

    /// `add` takes a key on an aggregate, and an asset on a partition.
    #[manual("instructions/asset#A.add/aggregate", "instructions/asset#A.add/partition")]
    "asset.relation.add": (facet, "add", [added], asset) => {
        let added = check(cx, added, &if facet == Aggregate { asset.key_type() } else { whole(asset) })?;
        let ty = Type::Asset(facet, asset.clone());
        let (checks, added) = asset_admission::one(cx, &ty, added, &|cx, key| field.admit(cx, key, asset));
        ---
        cx.sequence([checks, field.save.clone(), field.link(cx, added, asset)])
    }

    /// `add_update` on a partition updates an asset that it holds, or adds one with a new key. It fails with
    /// `"KEY_NOT_FOUND"` and the key if another partition has that.
    #[manual("instructions/asset#A.add_update/partition"; observed)]
    "asset.relation.add-update": (Partition, "add_update", [key, written], asset) => {
        let present = |cx: &Checker, key: Term| is_held(cx, field, asset, key);
        let change = add_or_update(cx, asset, (key, written), present, |cx, literal| field.link(cx, literal, asset))?;
        ---
        cx.sequence([field.save.clone(), change])
    }

    /// `remove` on an aggregate or a partition takes a key.
    #[manual("instructions/asset#A.remove/aggregate", "instructions/asset#A.remove/partition")]
    "asset.relation.remove": (facet, "remove", [key], asset) => {
        let key = check(cx, key, &asset.key_type())?;
        let (save, key) = cx.temporary(key.of(asset.key_type()));
        let holder = field.save.clone();
        let first = if facet == Aggregate { vec![holder, field.find(cx), save] } else { vec![save, holder] };
        ---
        cx.sequence(first.into_iter().chain([field.unlink(cx, key)]))
    }

    /// `remove_if` on an aggregate or a partition does as `remove` for each key that the predicate selects.
    #[manual("instructions/asset#A.remove_if"; observed)]
    "asset.relation.remove-if": (_, "remove_if", [predicate], asset) => {
        let keys = selected(cx, source, predicate)?;
        let removal = cx.for_each(keys, asset.key_type(), |cx, key| field.unlink(cx, key));
        ---
        cx.sequence([field.save.clone(), removal])
    }

    /// `remove_all` on an aggregate or a partition does as `remove` for every key.
    #[manual(
        "instructions/asset#A.remove_all/aggregate", "instructions/asset#A.remove_all/partition"
    )]
    "asset.relation.remove-all": (_, "remove_all", [], asset) => {
        let removal = cx.for_each(source.keys(cx), asset.key_type(), |cx, key| field.unlink(cx, key));
        ---
        cx.sequence([field.save.clone(), field.find(cx), removal])
    }

    /// In edition 1.2, `removeclear` and `clear` remove the assets that the field refers to, and then the references.
    #[manual("core/instructions#A.removeclear", "core/instructions#A.clear"; observed)]
    "edition.removeclear": (_, "removeclear" | "clear", [], asset) => {
        older_name(cx, name, "`select(true).clear()` and then `remove_all()`")?;
        let assets = remove_each(cx, asset, source.keys(cx));
        let references = cx.for_each(source.keys(cx), asset.key_type(), |cx, key| field.unlink(cx, key));
        ---
        cx.sequence([field.save.clone(), assets, references])
    }

    /// For an instruction that changes no reference, an aggregate or a partition stands for the assets that it refers
    /// to.
    #[manual("instructions/asset#A.update_all")]
    "asset.relation.referred": _ => {
        let change = directly(cx, source, call, name)?;
        ---
        cx.sequence([field.save.clone(), change])
    }
}

/// Whether a partition holds the key. It fails if another does.
fn is_held(cx: &Checker, field: &Relation, asset: &Named<Asset>, key: Term) -> Term {
    let has = |keys: Term| cx.term(Container::Contains, [keys, key.clone()]);
    let error = cx.term(Composite::Tuple, [cx.literal("KEY_NOT_FOUND"), key.clone()]);
    let failure = cx.term(Flow::Fail(Type::product([Type::String, asset.key_type()])), [error]);
    let elsewhere = cx.term(Flow::And(failure), [has(cx.read(Variable::Stored(asset.slot)).term)]);
    cx.term(Flow::Or(elsewhere), [has(field.references(cx))])
}

fn whole(asset: &Named<Asset>) -> Type {
    Type::Asset(Facet::Whole, asset.clone())
}

fn remove_each(cx: &mut Checker, asset: &Named<Asset>, keys: Term) -> Term {
    cx.for_each(keys, asset.key_type(), |cx, key| cx.on(asset, AssetOp::Remove, [key]))
}

/// Adds or puts an asset, and then links what its literal lists for each aggregate and partition.
fn insertion(cx: &mut Checker, asset: &Named<Asset>, op: AssetOp, literal: Term) -> Term {
    if asset.fields.iter().all(|field| field.relation().is_none()) {
        return cx.on(asset, op, [literal]);
    }
    // What `add` has admitted is evaluated once the asset is in.
    let admitted = (matches!(op, AssetOp::Add) && asset_admission::is_written_out(&literal)).then(|| literal.clone());
    let literal = admitted.as_ref().map_or(literal, |written| {
        let emptied =
            |(part, field): (&Term, &Field)| field.relation().map_or(part.clone(), |_| cx.term(Container::List, []));
        cx.term(Composite::Tuple, written.operands.iter().zip(&asset.fields).map(emptied))
    });
    let (save, literal) = cx.temporary(literal.of(whole(asset)));
    let mut steps = vec![save, cx.on(asset, op, [literal.clone()])];
    let key = cx.on(asset, AssetOp::KeyOf, [literal.clone()]);
    for (field, (position, declared)) in asset.fields.iter().enumerate().filter(|(_, f)| !f.in_key).enumerate() {
        if let Some((_, target)) = declared.relation() {
            let relation = Relation { holder: asset.clone(), field, save: cx.nothing(), key: key.clone() };
            let listed = match &admitted {
                Some(written) => written.operands[position].clone(),
                None => cx.term(Composite::Component(position), [literal.clone()]),
            };
            steps.push(super::asset_updates::link_each(cx, &relation, &declared.ty, listed, target));
        }
    }
    cx.sequence(steps)
}
