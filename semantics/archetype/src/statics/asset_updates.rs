//! The changes between the braces of `update`, `add_update` and `update_all`.

use super::asset_instructions::Relation;
use super::assignment::{Place, combined};
use super::checker::{Checker, Judged, Typed, each, repeated};
use super::composite::{field_of, field_value, given, literal_type};
use super::expressions::{check, expression, infer};
use super::term::{AssetOp, Composite, Container, Flow, Term};
use super::ty::{Asset, Facet, Field, Named, Type};
use super::types::coerce;
use crate::syntax::tree::{Expr, ExprKind, Item, Operator};
use Operator::{Add, Subtract};
use stepwright_kernel::judgements;

/// Makes each change to the asset under a saved key.
pub(super) fn changes(cx: &mut Checker, asset: &Named<Asset>, key: &Term, written: &Expr) -> Judged<Term> {
    let made = items(cx, asset, key, written, false)?.into_iter().map(|change| change.term);
    Ok(cx.sequence(made))
}

struct Change {
    field: String,
    /// What `=` or `:=` gives the field.
    assigned: Option<Term>,
    term: Term,
}

judgements! {
    /// `adding` is for `add_update`.
    fn items(cx: &mut Checker, asset: &Named<Asset>, key: &Term, written: &Expr, adding: bool) -> Vec<Change>,
        match (), at written.span;

    /// Each change names a field outside the key, once. They are made in the order in which the fields are declared.
    #[manual("instructions/asset#A.update")]
    "asset.changes": () => {
        require let ExprKind::Braces { items, .. } = &written.kind, else "expected changes between braces";
        require let Some(names) = items.iter().map(|item| item.name.as_ref()).collect::<Option<Vec<_>>>(),
            else "each change names its field";
        require repeated(names.iter().copied()).is_none(), else "a field is changed twice";
        each(cx, names, |cx, name| field_of(cx, &Type::Asset(Facet::Value, asset.clone()), name))?;
        let changed = asset.value_fields().enumerate().filter_map(|(i, field)| Some((i, field, given(items, field)?)));
        ---
        each(cx, changed, |cx, (i, field, item)| change(cx, asset, key, (i, field), item, adding))?
    }
}

fn change(
    cx: &mut Checker,
    asset: &Named<Asset>,
    key: &Term,
    (i, field): (usize, &Field),
    item: &Item,
    adding: bool,
) -> Judged<Change> {
    let assigned = item.operator.is_none().then(|| check(cx, &item.value, &literal_type(&field.ty))).transpose()?;
    let term = match field.relation() {
        Some((_, target)) => {
            let relation = Relation { holder: asset.clone(), field: i, save: cx.nothing(), key: key.clone() };
            relation_change(cx, &relation, (&field.ty, target), item, assigned.clone(), adding)?
        }
        None => {
            let place = Place::asset_field(cx, asset, (i, field.ty.clone()), key.clone(), None);
            let value = new_value(cx, place.current.clone(), item, assigned.clone())?;
            place.write(cx, value)
        }
    };
    Ok(Change { field: field.name.clone(), assigned, term })
}

judgements! {
    fn new_value(cx: &mut Checker, current: Typed, item: &Item, assigned: Option<Term>) -> Term,
        match (item.operator, &current.ty), at item.value.span;

    /// On a set, `+=` and `-=` take a list or a set of elements. On a map, `-=` takes one of keys.
    #[manual("instructions/asset#A.update/basic-containers", "instructions/asset#A.add_update/basic-containers")]
    "asset.change.keys": (Some(op @ (Add | Subtract)), Type::Set(key)) | (Some(op @ Subtract), Type::Map(_, key, _)) => {
        let keys = listed(cx, &item.value, (**key).clone())?;
        ---
        cx.term(if op == Add { Container::AddAll } else { Container::RemoveAll }, [current.term.clone(), keys])
    }

    /// On a map, `+=` takes a list or a set of keys with their values.
    #[manual("instructions/asset#A.update/basic-containers")]
    "asset.change.entries": (Some(Add), Type::Map(_, key, value)) => {
        let entries = listed(cx, &item.value, Type::product([(**key).clone(), (**value).clone()]))?;
        ---
        cx.term(Container::AddAll, [current.term.clone(), entries])
    }

    /// On any other field, an operator works as it does on a variable.
    #[manual("instructions/asset#A.update")]
    "asset.change.operator": (Some(op), _) => {
        let value = infer(cx, &item.value)?;
        ---
        combined(cx, op, current.clone(), value)?
    }

    /// `=` and `:=` both give a field a new value.
    #[manual("instructions/asset#A.update")]
    "asset.change.assign": (None, _) => { --- assigned.unwrap_or(current.term.clone()) }
}

judgements! {
    fn relation_change(
        cx: &mut Checker, relation: &Relation, field: (&Type, &Named<Asset>), item: &Item, assigned: Option<Term>,
        adding: bool
    ) -> Term, match (item.operator, assigned, field), at item.value.span;

    /// On an aggregate or a partition, `:=` drops the references that are there, and adds what is listed. The
    /// assets that a partition held stay in their collection.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.assign": (_, Some(listed), (ty, target)) => {
        let (save, listed) = cx.temporary(listed.of(literal_type(ty)));
        let removal = cx.on(&relation.holder, AssetOp::Write(relation.field), [relation.key.clone(), cx.term(Container::Set, [])]);
        let addition = link_each(cx, relation, ty, listed, if adding { target } else { &relation.holder });
        ---
        cx.sequence([save, removal, addition])
    }

    /// `+=` adds what is listed.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.add": (Some(Add), _, (ty, _)) => {
        let listed = check(cx, &item.value, &literal_type(ty))?;
        ---
        link_each(cx, relation, ty, listed, &relation.holder)
    }

    /// `-=` removes the keys that are listed, and there is no other operator.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.remove": (op, _, (ty, target)) => {
        require op == Some(Subtract), else "a field of type `{ty}` is changed only by `:=`, `+=` and `-=`";
        let keys = check(cx, &item.value, &target.key_type().list())?;
        ---
        cx.for_each(keys, target.key_type(), |cx, key| relation.unlink(cx, key))
    }
}

/// A list or a set of such elements.
fn listed(cx: &mut Checker, written: &Expr, element: Type) -> Judged<Term> {
    let list = element.clone().list();
    let found = expression(cx, written, Some(&list))?;
    if found.ty == Type::Set(element.into()) { Ok(found.term) } else { coerce(cx, found, &list) }
}

/// Adds what is listed. A key that is taken is reported in the name of `blamed`.
pub(super) fn link_each(cx: &mut Checker, relation: &Relation, field: &Type, listed: Term, blamed: &Asset) -> Term {
    let element = literal_type(field).element().unwrap_or(Type::Never);
    cx.for_each(listed, element, |cx, added| relation.link(cx, added, blamed))
}

/// Updates the asset if it is `present`. Otherwise it `add`s one, whose fields are those assigned or else their
/// defaults, and then makes the other changes.
pub(super) fn add_or_update(
    cx: &mut Checker,
    asset: &Named<Asset>,
    (key, written): (&Expr, &Expr),
    present: impl FnOnce(&Checker, Term) -> Term,
    add: impl FnOnce(&mut Checker, Term) -> Term,
) -> Judged<Term> {
    let key = check(cx, key, &asset.key_type())?;
    let (save, key) = cx.temporary(key.of(asset.key_type()));
    let changes = items(cx, asset, &key, written, true)?;
    let values = each(cx, asset.value_fields(), |cx, field| {
        let assigned = changes.iter().find(|change| change.field == field.name).and_then(|c| c.assigned.clone());
        assigned.map_or_else(|| field_value(cx, field, None), Ok)
    })?;
    let added = add(cx, cx.on(asset, AssetOp::Make, [key.clone(), cx.term(Composite::Tuple, values)]));
    let operated = changes.iter().filter(|change| change.assigned.is_none()).map(|change| change.term.clone());
    let addition = cx.sequence([added].into_iter().chain(operated));
    let update = cx.sequence(changes.into_iter().map(|change| change.term));
    Ok(cx.sequence([save, cx.term(Flow::If(update, addition), [present(cx, key)])]))
}
