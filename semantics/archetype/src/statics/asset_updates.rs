//! The changes between the braces of `update`, `add_update` and `update_all`.

use super::asset_admission;
use super::asset_instructions::Relation;
use super::assignment::combined;
use super::composite::{field_of, field_value, given, literal_type};
use super::context::{Checker, Judged, Typed, each, repeated};
use super::expressions::{check, expression, infer};
use super::ty::{Asset, Facet, Field, Named, Type};
use super::typed::{Access, AssetOp, Composite, Container, Flow, Op, Slot, Term, Variable};
use super::types::coerce;
use crate::syntax::tree::{Backing, Expr, ExprKind, Item, Operator};
use Operator::{Add, Subtract};
use stepwright_kernel::judgements;

/// Makes each change to the asset under a saved key, which must be there.
pub(super) fn changes(cx: &mut Checker, asset: &Named<Asset>, key: &Term, written: &Expr) -> Judged<Term> {
    let changes = items(cx, asset, key, written, false)?;
    let update = updated(cx, asset, key, &changes);
    Ok(cx.sequence(checks(&changes).chain([cx.on(asset, AssetOp::Find, [key.clone()]), update])))
}

fn checks(changes: &[Change]) -> impl Iterator<Item = Term> {
    changes
        .iter()
        .filter_map(|change| if let How::Related { check, .. } = &change.how { Some(check.clone()) } else { None })
}

/// A change to the field at this position of an asset's value.
struct Change {
    field: usize,
    how: How,
}

enum How {
    Assigned(Typed),
    /// The new value is computed from the old one, which it reads in this slot.
    Combined(Slot, Typed),
    /// `check` admits what is added.
    Related {
        check: Term,
        assigned: bool,
        term: Term,
    },
}

/// Computes every new value before it writes any.
fn updated(cx: &mut Checker, asset: &Named<Asset>, key: &Term, changes: &[Change]) -> Term {
    let (mut saves, mut writes) = (Vec::new(), Vec::new());
    for Change { field, how } in changes {
        let value = match how {
            How::Assigned(value) => value.clone(),
            How::Combined(old, value) => {
                let current = cx.term(Composite::Component(*field), [cx.on(asset, AssetOp::Lookup, [key.clone()])]);
                starting_from(cx, *old, current, value).of(value.ty.clone())
            }
            How::Related { term, .. } => {
                writes.push(term.clone());
                continue;
            }
        };
        let (save, value) = cx.temporary(value);
        saves.push(save);
        writes.push(cx.on(asset, AssetOp::Write(*field), [key.clone(), value]));
    }
    cx.sequence(saves.into_iter().chain(writes))
}

fn starting_from(cx: &Checker, slot: Slot, old: Term, new: &Typed) -> Term {
    cx.sequence([cx.term(Access::Bind(vec![slot]), [old]), new.term.clone()])
}

judgements! {
    /// `adding` is for `add_update`.
    fn items(cx: &mut Checker, asset: &Named<Asset>, key: &Term, written: &Expr, adding: bool) -> Vec<Change>,
        match (), at written.span;

    /// Each change of an update names a field outside the key, once. The new values are computed in the order of the
    /// fields, and all before any is written. A list after `+=` or `-=` shows its type by its first element.
    #[manual("instructions/asset#A.update"; observed)]
    "asset.changes": () => {
        require let ExprKind::Braces { items, .. } = &written.kind, else "expected changes between braces";
        require let Some(names) = items.iter().map(|item| item.name.as_ref()).collect::<Option<Vec<_>>>(),
            else "each change names its field";
        require repeated(names.iter().copied()).is_none(), else "a field is changed twice";
        let vague = items.iter().find(|item| item.operator.is_some() && is_vague_list(&item.value));
        require vague.is_none(), else at vague.map_or(written.span, |item| item.value.span),
            "the type of this list cannot be inferred: it needs a first element, with its fields labelled";
        each(cx, names, |cx, name| field_of(cx, &Type::Asset(Facet::Value, asset.clone()), name))?;
        let changed = asset.value_fields().enumerate().filter_map(|(i, f)| Some((i, f, given(items, f)?)));
        ---
        each(cx, changed, |cx, (i, field, item)| change(cx, asset, key, (i, field), item, adding))?
    }
}

fn is_vague_list(written: &Expr) -> bool {
    let ExprKind::Brackets(elements) = &written.kind else { return false };
    elements.first().is_none_or(
        |first| matches!(&first.kind, ExprKind::Braces { items, .. } if items.iter().all(|item| item.name.is_none())),
    )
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
    let how = match (field.relation(), assigned) {
        (Some((_, target)), listed) => {
            let relation = Relation { holder: asset.clone(), field: i, save: cx.nothing(), key: key.clone() };
            relation_change(cx, &relation, (&field.ty, target), item, listed, adding)?
        }
        (None, assigned) => new_value(cx, &field.ty, item, assigned)?,
    };
    Ok(Change { field: i, how })
}

judgements! {
    fn new_value(cx: &mut Checker, ty: &Type, item: &Item, assigned: Option<Term>) -> How,
        match (item.operator, ty), at item.value.span;

    /// On a set field, `+=` and `-=` take a list or a set of elements. On a map field, `-=` takes one of keys.
    #[manual("instructions/asset#A.update/basic-containers", "instructions/asset#A.add_update/basic-containers")]
    "asset.change.keys":
        (Some(op @ (Add | Subtract)), Type::Set(key)) | (Some(op @ Subtract), Type::Map(Backing::Map, key, _)) =>
    {
        let keys = listed(cx, &item.value, (**key).clone())?;
        let change = if op == Add { Container::AddAll } else { Container::RemoveAll };
        ---
        from_old(cx, ty, |cx, old| Ok(cx.term(change, [old.term, keys])))?
    }

    /// On a map field, `+=` takes a list or a set of keys with their values, and overwrites those keys. A list
    /// that is written out is put from its end, so the first value for a key stays.
    #[manual("instructions/asset#A.update/basic-containers"; observed)]
    "asset.change.entries": (Some(Add), Type::Map(Backing::Map, key, value)) => {
        let entries = listed(cx, &item.value, Type::product([(**key).clone(), (**value).clone()]))?;
        let is_written_out = matches!(entries.op, Op::Container(Container::List));
        let entries = if is_written_out { cx.term(Container::Reverse, [entries]) } else { entries };
        ---
        from_old(cx, ty, |cx, old| Ok(cx.term(Container::AddAll, [old.term, entries])))?
    }

    /// On a field that is no container, a compound assignment works as it does on a variable.
    #[manual("instructions/asset#A.update")]
    "asset.change.operator": (Some(op), _) => {
        let value = infer(cx, &item.value)?;
        ---
        from_old(cx, ty, |cx, old| combined(cx, op, old, value))?
    }

    /// In an update, `=` and `:=` both give a field a new value.
    #[manual("instructions/asset#A.update")]
    "asset.change.assign": (None, _), if let Some(value) = assigned => { --- How::Assigned(value.of(ty.clone())) }
}

fn from_old(cx: &mut Checker, ty: &Type, new: impl FnOnce(&mut Checker, Typed) -> Judged<Term>) -> Judged<How> {
    let slot = cx.slot("", ty.clone());
    let old = cx.read(Variable::Local(slot));
    Ok(How::Combined(slot, new(cx, old)?.of(ty.clone())))
}

judgements! {
    fn relation_change(
        cx: &mut Checker, relation: &Relation, field: (&Type, &Named<Asset>), item: &Item, assigned: Option<Term>,
        adding: bool
    ) -> How, match (item.operator, assigned, field), at item.value.span;

    /// On an aggregate or a partition, `:=` drops the references that are there, and adds what is listed. The
    /// assets that a partition held stay in their collection.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.assign": (_, Some(listed), (ty, target)) => {
        let (check, listed) = admitted(cx, relation, (ty, target), listed, adding);
        let nothing = cx.term(Container::Set, []);
        let removal = cx.on(&relation.holder, AssetOp::Write(relation.field), [relation.key.clone(), nothing]);
        let addition = link_each(cx, relation, ty, listed, if adding { target } else { &relation.holder });
        ---
        How::Related { check, assigned: true, term: cx.sequence([removal, addition]) }
    }

    /// In an update, `+=` adds keys to an aggregate, or assets to a partition.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.add": (Some(Add), _, (ty, target)) => {
        let listed = check(cx, &item.value, &literal_type(ty))?;
        let (check, listed) = admitted(cx, relation, (ty, target), listed, adding);
        ---
        How::Related { check, assigned: false, term: link_each(cx, relation, ty, listed, &relation.holder) }
    }

    /// In an update, `-=` removes keys from an aggregate or a partition. Such a field has no operator but this, `+=`
    /// and `:=`.
    #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
    "asset.change.relation.remove": (op, _, (ty, target)) => {
        require op == Some(Subtract), else "a field of type `{ty}` is changed only by `:=`, `+=` and `-=`";
        let keys = check(cx, &item.value, &target.key_type().list())?;
        let term = cx.for_each(keys, target.key_type(), |cx, key| relation.unlink(cx, key));
        ---
        How::Related { check: cx.nothing(), assigned: false, term }
    }
}

/// A key that is taken is reported in the name of the holder, unless `add_update` is adding that, or no field of
/// it has a default.
fn admitted(
    cx: &mut Checker,
    relation: &Relation,
    (ty, target): (&Type, &Named<Asset>),
    listed: Term,
    adding: bool,
) -> (Term, Term) {
    asset_admission::list(cx, ty, listed, &|cx, key| {
        let updating = relation.admit(cx, key.clone(), &relation.holder);
        if !adding {
            return updating;
        } else if relation.holder.fields.iter().all(|field| field.default.is_none()) {
            return relation.admit(cx, key, target);
        }
        let holders = cx.read(Variable::Stored(relation.holder.slot)).term;
        let present = cx.term(Container::Contains, [holders, relation.key.clone()]);
        cx.term(Flow::If(updating, relation.admit(cx, key, target)), [present])
    })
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
    // A partition refers to its new assets before their other fields are evaluated.
    let referring = asset_admission::keys(cx, field, &listed).map(|keys| {
        let references = cx.term(Container::AddAll, [relation.references(cx), keys]);
        cx.on(&relation.holder, AssetOp::Write(relation.field), [relation.key.clone(), references])
    });
    let linking = cx.for_each(listed, element, |cx, added| relation.link(cx, added, blamed));
    cx.sequence(referring.into_iter().chain([linking]))
}

/// Updates the asset if it is `present`. Otherwise it `add`s one, whose fields are their defaults as changed.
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
    let values = each(cx, asset.value_fields().enumerate(), |cx, (i, field)| {
        match changes.iter().find(|change| change.field == i).map(|change| &change.how) {
            Some(How::Assigned(value)) => Ok(value.term.clone()),
            Some(How::Related { assigned: true, .. }) => Ok(cx.term(Container::List, [])),
            Some(How::Combined(old, new)) => field_value(cx, field, None).map(|it| starting_from(cx, *old, it, new)),
            _ => field_value(cx, field, None),
        }
    })?;
    let added = add(cx, cx.on(asset, AssetOp::Make, [key.clone(), cx.term(Composite::Tuple, values)]));
    let related = changes.iter().filter_map(|change| match &change.how {
        How::Related { term, .. } => Some(term.clone()),
        _ => None,
    });
    let addition = cx.sequence([added].into_iter().chain(related));
    let update = updated(cx, asset, &key, &changes);
    let either = cx.term(Flow::If(update, addition), [present(cx, key)]);
    Ok(cx.sequence([save].into_iter().chain(checks(&changes)).chain([either])))
}
