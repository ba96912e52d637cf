//! Asset declarations and their initial collections.

use super::context::{Binding, Body, Checker, Judged, Role, Typed, each, repeated};
use super::contract::definition;
use super::expressions::check;
use super::ty::{Asset, Facet, Field, Named, Type};
use super::type_declarations::field;
use super::typed::{AssetOp, Composite, Container, Op, Term};
use super::types::{Purpose, literal_value, suited};
use crate::boundary::same_layout;
use crate::dynamics::Value;
use crate::syntax::tree::{self, Backing, InitialAssets, Name};
use std::collections::BTreeSet;
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn asset_type(cx: &mut Checker, written: &tree::Asset) -> Type, match written, at written.name.span;

    /// An asset has fields, and is identified by the first or by those named, in their order. `sorted by` names no key,
    /// and changes nothing. An asset that is a big map holds no other.
    #[manual(
        "declarations/storage#asset-key", "declarations/storage#big-map", "declarations/storage#iterable-big-map",
        "declarations/storage#michelson-representation"; observed
    )]
    "asset.declaration": tree::Asset { name, identified_by, sorted_by, backing, fields, .. } => {
        require let Some(first) = fields.first(), else "asset `{name}` needs a field";
        let key = if identified_by.is_empty() { std::slice::from_ref(&first.name) } else { identified_by };
        let positions = each(cx, key.iter().chain(sorted_by), |cx, name| position(cx, written, name))?;
        require repeated(key).is_none(), else "a field is twice in the key of `{name}`";
        require positions[..key.len()].is_sorted(), else "the key of `{name}` must list its fields in their order";
        require !sorted_by.iter().any(|field| key.contains(field)), else "`{name}` cannot be sorted by its key";
        let fields = each(cx, fields, |cx, written| asset_field(cx, written, key.contains(&written.name)))?;
        require *backing == Backing::Map || !fields.iter().any(|field| field.ty.holds_big_map()),
            else "`{name}` is a big map, so it cannot hold another";
        let slot = cx.slot(&name.text, Type::Never);
        ---
        collection(cx, Asset { name: name.text.clone(), slot, backing: *backing, fields })
    }
}

judgements! {
    fn position(cx: &mut Checker, asset: &tree::Asset, name: &Name) -> usize, match (), at name.span;

    /// `identified by` and `sorted by` name fields of the asset.
    #[manual("declarations/storage#asset-key")]
    "asset.declaration.named-field": () => {
        require let Some(position) = asset.fields.iter().position(|field| field.name == *name),
            else "`{}` has no field `{name}`", asset.name;
        ---
        position
    }
}

fn asset_field(cx: &mut Checker, written: &tree::Field, in_key: bool) -> Judged<Field> {
    let field = Field { in_key, ..field(cx, written)? };
    suited_field(cx, &field, written).map(|()| field)
}

judgements! {
    fn suited_field(cx: &mut Checker, field: &Field, written: &tree::Field) -> (),
        match (field.in_key, field.relation()), at written.ty.span;

    /// A field of an asset's key is comparable, and has no default.
    #[manual("declarations/storage#asset-key"; observed)]
    "asset.declaration.key": (true, _) => {
        require field.ty.is_comparable(), else "`{}` is not comparable, so it cannot be a key", field.ty;
        require written.value.is_none(), else "a key has no default value";
        ---
        ()
    }

    /// An aggregate or a partition refers to assets of this contract that have none themselves. Its default, if it has
    /// one, is empty.
    #[manual("asset#relations", "asset#partition", "asset#aggregate"; observed)]
    "asset.declaration.relation": (_, Some((facet, target))) => {
        require target.fields.iter().all(|field| field.relation().is_none()),
            else "`{}` has an aggregate or a partition, so it cannot be in one", target.name;
        require is_declared_here(cx, target),
            else "`{}` is stored by another contract", target.name;
        require written.value.iter().all(|default| default.height == 0),
            else "the default value of an aggregate or a partition must be `[]`";
        ---
        cx.module.partitioned.extend((facet == Facet::Partition).then_some(target.slot))
    }

    /// A field of an asset that is no key, aggregate or partition is storable.
    #[manual("declarations/storage#asset")]
    "asset.declaration.field": _ => { --- suited(cx, &field.ty, Purpose::Storage, written.ty.span)? }
}

fn is_declared_here(cx: &Checker, asset: &Named<Asset>) -> bool {
    let own = Type::Asset(Facet::Whole, asset.clone());
    matches!(cx.scope.get(&asset.name), Some(Binding::Type(index)) if cx.declared_type(*index) == own)
}

/// Gives the asset's slot its type, and answers with the type of one asset.
fn collection(cx: &mut Checker, asset: Asset) -> Type {
    let asset = Named::new(asset);
    cx.slots[asset.slot].ty = Type::Asset(Facet::Collection, asset.clone());
    Type::Asset(Facet::Whole, asset)
}

judgements! {
    pub(super) fn initial_assets(cx: &mut Checker, asset: &Named<Asset>, written: &tree::Asset) -> Term,
        match &written.initial, at written.name.span;

    /// A collection starts empty unless it says otherwise.
    #[manual("declarations/storage#initial-collection")]
    "asset.initial.empty": None => { --- cx.on(asset, AssetOp::Initial, [cx.term(Container::List, [])]) }

    /// A collection that no partition holds may start with assets that are known before deployment, whose keys are
    /// literal and distinct.
    #[manual("declarations/storage#initial-collection/inlined"; observed)]
    "asset.initial.literals": Some(InitialAssets::Literals(literals)) => {
        require !cx.module.partitioned.contains(&asset.slot),
            else "`{}` is in a partition, so it starts empty", asset.name;
        let whole = Type::Asset(Facet::Whole, asset.clone());
        let (assets, effects) = cx.inside(
            Body { initial: true, ..Body::default() },
            |cx| each(cx, literals, |cx, literal| check(cx, literal, &whole)),
        )?;
        require !effects.needs_chain, else "the initial assets of `{}` must be known before deployment", asset.name;
        require assets.iter().flat_map(|one| key_terms(asset, one)).all(is_plain),
            else "an initial key must be a literal";
        require has_distinct_keys(asset, &assets), else "two initial assets of `{}` have the same key", asset.name;
        ---
        cx.on(asset, AssetOp::Initial, [cx.term(Container::List, assets)])
    }

    /// A collection may start as a constant parameter, or a constant, that is laid out as its container is.
    #[manual("declarations/storage#initial-collection/constant-parameter")]
    "asset.initial.parameter": Some(InitialAssets::Parameter(name)) => {
        require let Some(given) = constant(cx, name)?, else at name.span, "`{name}` is not a constant parameter";
        let container = Type::Asset(Facet::Container, asset.clone());
        require same_layout(&given.ty, &container),
            else at name.span, "`{}` is not laid out as `{container}`", given.ty;
        ---
        cx.term(Composite::Relabel(Rc::new([given.ty, container])), [given.term])
    }
}

fn constant(cx: &mut Checker, name: &Name) -> Judged<Option<Typed>> {
    match cx.scope.get(&name.text) {
        Some(&Binding::Variable(parameter, Role::ReadOnly)) if name.text != "state" => Ok(Some(cx.read(parameter))),
        Some(&Binding::Constant(index)) => definition(cx, index).map(Some),
        _ => Ok(None),
    }
}

fn key_terms<'t>(asset: &'t Asset, literal: &'t Term) -> impl Iterator<Item = &'t Term> {
    literal.operands.iter().zip(&asset.fields).filter(|(_, field)| field.in_key).map(|(term, _)| term)
}

/// A literal, in which a constant or a parameter may stand for a part.
fn is_plain(key: &Term) -> bool {
    matches!(key.op, Op::Access(_)) || key.builds_data() && key.operands.iter().all(is_plain)
}

fn has_distinct_keys(asset: &Asset, literals: &[Term]) -> bool {
    let mut seen = BTreeSet::new();
    let keys = literals.iter().filter_map(|one| key_terms(asset, one).map(written_value).collect::<Option<Vec<_>>>());
    keys.filter(|key| !key.is_empty()).all(|key| seen.insert(key))
}

fn written_value(term: &Term) -> Option<Value> {
    match term.op {
        Op::Composite(Composite::Tuple) => {
            term.operands.iter().map(written_value).collect::<Option<Vec<_>>>().map(Value::tuple)
        }
        _ => literal_value(term).cloned(),
    }
}

impl Checker<'_> {
    /// An operator on an asset collection.
    pub fn on(&self, asset: &Named<Asset>, op: AssetOp, operands: impl IntoIterator<Item = Term>) -> Term {
        self.term(Op::Asset(asset.clone(), op), operands)
    }
}
