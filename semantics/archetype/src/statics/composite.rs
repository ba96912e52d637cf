//! Tuples, records and enumerations: making them, and reading their parts.

use super::context::{Binding, Checker, Judged, Typed, each, repeated};
use super::contract::definition;
use super::expressions::{check, check_or_infer, infer};
use super::functions::actual_arguments;
use super::ty::{Facet, Field, Type};
use super::typed::{Access, AssetOp, Composite, Container, Op, Term};
use crate::syntax::tree::{Expr, ExprKind, Item, Literal, Name, Path};
use std::collections::BTreeMap;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn composite(cx: &mut Checker, e: &Expr, hint: Option<&Type>) -> Typed,
        match &e.kind, at e.span, shown as Typed::shown;

    /// A tuple has the product of its parts' types. Each part may convert to the type expected of it.
    #[manual("declarations/compositetypes#tuple", "basics/composite#tuple")]
    "tuple.type": ExprKind::Tuple(parts) => {
        let expected = match hint { Some(Type::Tuple(types)) if types.len() == parts.len() => &**types, _ => &[] };
        let parts = each(cx, parts.iter().enumerate(), |cx, (i, part)| check_or_infer(cx, part, expected.get(i)))?;
        let (terms, types) = parts.into_iter().map(|part| (part.term, part.ty)).collect::<(Vec<_>, Vec<_>)>();
        ---
        cx.term(Composite::Tuple, terms).of(Type::product(types))
    }

    /// Braces make the record or asset that has their first label, or else the one that is expected.
    #[manual("types#record", "instructions/asset#A.add")]
    "record.type": ExprKind::Braces { module, items } => {
        require items.iter().all(|item| item.operator.is_none()), else "a literal gives its fields with `=`";
        require let Some(ty) = labelled_type(cx, module, items).or(hint.filter(|ty| has_literals(ty)).cloned()),
            else "the type of these braces cannot be inferred here";
        let values = field_values(cx, &ty, items)?;
        ---
        cx.term(Composite::Tuple, values).of(ty)
    }

    /// `{ r with f = v }` is a copy of a record with other values for some fields, evaluated in the order declared.
    #[manual("operators/copy#{with}")]
    "record.copy": ExprKind::With(record, items) => {
        let record = infer(cx, record)?;
        require matches!(record.ty, Type::Record(_)), else "only a record can be copied, and this is a `{}`", record.ty;
        require repeated(items.iter().flat_map(|item| &item.name)).is_none(), else "a field is given twice";
        let changes = BTreeMap::from_iter(each(cx, items, |cx, item| change(cx, &record.ty, item))?);
        let (saves, original) = evaluated_first(cx, record.clone())?;
        let copy = changes.into_iter().rfold(original, |copy, (i, new)| cx.term(Composite::Replace(i), [copy, new]));
        ---
        cx.sequence(saves.into_iter().chain([copy])).of(record.ty)
    }

    /// `A[k].f` reads a field of an asset, which must be in the collection.
    #[manual("expressions/asset#A[k].f")]
    "asset.field.type": ExprKind::Field(of, name),
        if let Some((asset, key)) = super::asset_queries::indexed(cx, of) =>
    {
        let key = check(cx, key, &asset.key_type())?;
        let (index, ty) = field_of(cx, &Type::Asset(Facet::Value, asset.clone()), name)?;
        (cx.body.effects.reads_storage, cx.body.effects.needs_chain) = (true, true);
        ---
        cx.term(Composite::Component(index), [cx.on(&asset, AssetOp::Lookup, [key])]).of(ty)
    }

    /// `r.f` reads a field of a record or of an asset value.
    #[manual("operators/access#a.b")]
    "record.field.type": ExprKind::Field(record, name) => {
        let record = infer(cx, record)?;
        let (index, ty) = field_of(cx, &record.ty, name)?;
        ---
        cx.term(Composite::Component(index), [record.term]).of(ty)
    }

    /// `A[k]?.f` is an option of the field.
    #[manual("expressions/asset#A[k]?.f")]
    "asset.optional-field.type": ExprKind::OptionalField(option, name) => {
        let option = infer(cx, option)?;
        require let Type::Option(value) = &option.ty, else "`?.` needs an option of an asset value";
        require matches!(**value, Type::Asset(Facet::Value, _)), else "`?.` needs an option of an asset value";
        let (index, ty) = field_of(cx, value, name)?;
        ---
        cx.term(Composite::OptionalComponent(index), [option.term]).of(ty.option())
    }

    /// What `a[b]` means depends on the type of `a`.
    #[manual("operators/access#a[b]")]
    "container.index": ExprKind::Index(container, at) => {
        let container = infer(cx, container)?;
        ---
        index(cx, container, at)?
    }
}

judgements! {
    pub(super) fn index(cx: &mut Checker, container: Typed, at: &Expr) -> Typed, match &container.ty, at cx.here();

    /// A tuple is indexed by a literal natural, from 0.
    #[manual("operators/access#a[b]/tuple")]
    "tuple.component.type": Type::Tuple(types) => {
        require let ExprKind::Literal(Literal::Nat(n)) = &at.kind,
            else at at.span, "a tuple is indexed by a literal number";
        require let Some(index) = n.to_usize().filter(|index| *index < types.len()),
            else at at.span, "`{}` has no dimension {n}", container.ty;
        ---
        cx.term(Composite::Component(index), [container.term.clone()]).of(types[index].clone())
    }

    /// A map is indexed by a key, and gives an option of the value. A value that holds a ticket can only be detached.
    #[manual("operators/access#a[b]/map")]
    "map.get.type": Type::Map(_, key, value) => {
        require !value.holds_ticket(), else "this would copy a ticket: use `detach`";
        let (key, (saves, map)) = (check(cx, at, key)?, evaluated_first(cx, container.clone())?);
        ---
        cx.sequence(saves.into_iter().chain([cx.term(Container::Get, [map, key])])).of(Type::Option(value.clone()))
    }

    /// An asset collection is indexed by a key, and gives an option of the asset's value.
    #[manual("expressions/asset#A[k]", "types#asset_value")]
    "asset.get.type": Type::Asset(Facet::Collection, asset) => {
        let key = check(cx, at, &asset.key_type())?;
        ---
        cx.term(Container::Get, [container.term.clone(), key]).of(Type::Asset(Facet::Value, asset.clone()).option())
    }

    /// Only a tuple, a map or an asset collection is indexed.
    #[manual("operators/access#a[b]")]
    "container.index.none": other => { reject "`{other}` cannot be indexed" }
}

judgements! {
    /// The position and type of a field.
    pub(super) fn field_of(cx: &mut Checker, ty: &Type, name: &Name) -> (usize, Type), match ty.fields(), at name.span;

    /// A label is one of the fields. An asset's value does not have those of its key, and an event's cannot be read.
    #[manual("operators/access#a.b", "types#asset_value")]
    "record.label": fields => {
        require !matches!(ty, Type::Record(record) if record.event), else "the fields of an event cannot be read";
        require let Some((index, field)) = fields.iter().flatten().enumerate().find(|(_, f)| f.name == name.text),
            else "`{ty}` has no field `{name}`";
        ---
        (index, field.ty.clone())
    }
}

judgements! {
    /// Gives the term that saves the operand, if one is needed, and the one that stands for it.
    pub(super) fn evaluated_first(cx: &mut Checker, operand: Typed) -> (Option<Term>, Term), match (), at cx.here();

    /// In `add`, `remove`, `prepend`, `update` of a set, `m[k]` and `{ r with … }`, the container or the record is
    /// evaluated before the other operands.
    #[manual("operators/access#a[b]/map", "operators/copy#{with}"; observed)]
    "order.container-first": () => {
        let (save, read) = (!is_inert(&operand.term)).then(|| cx.temporary(operand.clone())).unzip();
        ---
        (save, read.unwrap_or(operand.term))
    }
}

/// Whether a term can neither fail nor have an effect.
fn is_inert(term: &Term) -> bool {
    let inert = matches!(term.op, Op::Access(Access::Read(_) | Access::Literal(_)))
        || matches!(term.op, Op::Composite(_) | Op::Container(_));
    inert && term.operands.iter().all(is_inert)
}

fn change(cx: &mut Checker, record: &Type, item: &Item) -> Judged<(usize, Term)> {
    let (index, ty) = each(cx, &item.name, |cx, name| field_of(cx, record, name))?.remove(0);
    Ok((index, check(cx, &item.value, &ty)?))
}

fn has_literals(ty: &Type) -> bool {
    matches!(ty, Type::Record(_) | Type::Asset(Facet::Whole, _))
}

fn labelled_type(cx: &Checker, module: &Option<Name>, items: &[Item]) -> Option<Type> {
    match cx.lookup(&Path { module: module.clone(), name: items.first()?.name.clone()? })? {
        Binding::Field(index) => Some(cx.declared_type(index)),
        _ => None,
    }
}

judgements! {
    fn field_values(cx: &mut Checker, ty: &Type, items: &[Item]) -> Vec<Term>,
        match ty.fields().unwrap_or_default(), at cx.here();

    /// Braces without labels give the values of all the fields, in order.
    #[manual("instructions/asset#A.add")]
    "record.positional": fields, if !items.is_empty() && items.iter().all(|item| item.name.is_none()) => {
        require items.len() == fields.len(), else "`{ty}` has {} fields, but {} are given", fields.len(), items.len();
        ---
        each(cx, items.iter().zip(fields), |cx, (item, field)| field_value(cx, field, Some(&item.value)))?
    }

    /// Braces with labels give each field once, in any order, or leave it to its default.
    #[manual("declarations/compositetypes#default-value", "declarations/storage#default-field-value")]
    "record.labelled": fields => {
        require let Some(labels) = items.iter().map(|item| item.name.as_ref()).collect::<Option<Vec<_>>>(),
            else "label every field, or none";
        require repeated(labels.iter().copied()).is_none(), else "a field is given twice";
        let unknown = labels.iter().find(|label| fields.iter().all(|field| field.name != label.text));
        require unknown.is_none(), else "`{ty}` has no field `{}`", unknown.map_or("", |label| &label.text);
        ---
        each(cx, fields, |cx, field| field_value(cx, field, given(items, field).map(|item| &item.value)))?
    }
}

pub(super) fn given<'t>(items: &'t [Item], field: &Field) -> Option<&'t Item> {
    items.iter().find(|item| item.name.as_ref().is_some_and(|name| name.text == field.name))
}

judgements! {
    pub(super) fn field_value(cx: &mut Checker, field: &Field, value: Option<&Expr>) -> Term, match value, at cx.here();

    /// In an initial collection, a partition is given as keys, and nothing checks that they refer to assets.
    #[manual("declarations/storage#initial-collection/inlined"; observed)]
    "record.given.initial": Some(value),
        if let (true, Some((Facet::Partition, target))) = (cx.body.initial, field.relation()) =>
    {
        --- check(cx, value, &target.key_type().list())?
    }

    /// A field's value has its type. An aggregate takes a list of keys, and a partition a list of assets.
    #[manual("types#record", "types#aggregate", "types#partition")]
    "record.given": Some(value) => { --- check(cx, value, &literal_type(&field.ty))? }

    /// A field that is left out has a default.
    #[manual("declarations/compositetypes#default-value", "declarations/storage#default-field-value")]
    "record.default": None => {
        require let Some(default) = field.default, else "field `{}` has no default, so it needs a value", field.name;
        ---
        definition(cx, default)?.term
    }
}

/// The type of what is written for a field of this type.
pub(super) fn literal_type(ty: &Type) -> Type {
    crate::Semantics::literal_type(ty).unwrap_or(Type::Never)
}

judgements! {
    pub(super) fn variant(cx: &mut Checker, path: &Path, which: (usize, usize), arguments: &[Expr]) -> Typed,
        match which, at cx.here();

    /// A constructor takes its arguments one by one, or as one tuple.
    #[manual("declarations/compositetypes#enum", "basics/composite#enum")]
    "enum.type": (index, tag) => {
        let ty = cx.declared_type(index);
        let takes = if let Type::Enum(declared) = &ty { declared.variants[tag].1.clone() } else { Vec::new() };
        let takes = if arguments.len() == 1 && takes.len() > 1 { vec![Type::product(takes)] } else { takes };
        let arguments = actual_arguments(cx, &path.name, arguments, &takes)?;
        ---
        cx.term(Composite::Variant(tag), arguments).of(ty)
    }
}
