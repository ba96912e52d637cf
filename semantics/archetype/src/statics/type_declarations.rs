//! Records, events, enumerations and states.

use super::asset_declarations::asset_type;
use super::context::{Checker, Defined, Judged, Progress, each, optional, repeated};
use super::contract::define;
use super::ty::{Enum, Facet, Field, Layout, Named, Record, Type};
use super::types::written_type;
use crate::syntax::tree::{self, Declaration, Expr, ExprKind, Name, Variant};
use stepwright_kernel::judgements;

/// The type that a declaration makes, judged on first use.
pub(super) fn named_type(cx: &mut Checker, index: usize) -> Judged<Type> {
    let (declaration, progress) = cx.types[index].clone();
    if let Progress::Done(ty) = progress {
        return Ok(ty);
    }
    cx.types[index].1 = Progress::Started;
    let ty = type_declaration(cx, &declaration, matches!(progress, Progress::Started))?;
    cx.within_limits(&ty)?;
    cx.types[index].1 = Progress::Done(ty.clone());
    Ok(ty)
}

judgements! {
    fn type_declaration(cx: &mut Checker, declaration: &Declaration, inside_itself: bool) -> Type,
        match declaration, at if inside_itself { cx.here() } else { declaration.name().span };

    /// No declared type holds itself.
    #[manual("declarations/compositetypes#record", "declarations/compositetypes#enum")]
    "declaration.recursive": _, if inside_itself => { reject "`{}` is defined in terms of itself", declaration.name() }

    /// A record or an event has distinct fields, none of them an asset. They are paired in a right comb, unless `as`
    /// gives another shape with a distinct name for each.
    #[manual(
        "declarations/compositetypes#record", "declarations/compositetypes#event", "basics/composite#record",
        "declarations/compositetypes#michelson-representation"
    )]
    "declaration.record": Declaration::Record(tree::Record { event, name, fields, layout }) => {
        require repeated(fields.iter().map(|field| &field.name)).is_none(), else "`{name}` has a field twice";
        let fields = each(cx, fields, field)?;
        require !fields.iter().any(|field| matches!(field.ty, Type::Asset(Facet::Whole, _))),
            else "a field of `{name}` cannot be an asset";
        require repeated(layout.iter().flat_map(labels)).is_none(), else "the layout of `{name}` has a name twice";
        require let Some(layout) = layout.as_ref().map_or(Some(comb(fields.len())), shape),
            else "a layout is made of names and tuples";
        require leaves(&layout) == fields.len(), else "the layout must name all {} fields of `{name}`", fields.len();
        ---
        Type::Record(Named::new(Record { name: name.text.clone(), event: *event, fields, layout }))
    }

    /// An enumeration has one constructor or more, each with its arguments.
    #[manual("declarations/compositetypes#enum", "basics/composite#enum")]
    "declaration.enum": Declaration::Enum { name, variants } => {
        require !variants.is_empty(), else "`{name}` needs a constructor";
        ---
        enumeration(cx, name, variants)?
    }

    /// The states are constructors without arguments, of which one at most is marked `initial`.
    #[manual("declarations/compositetypes#states", "statemachine#states")]
    "declaration.states": Declaration::States { keyword, variants } => {
        require !variants.is_empty(), else "`states` needs a state";
        require variants.iter().all(|state| state.arguments.is_empty()), else "a state takes no argument";
        require variants.iter().filter(|state| state.initial).count() <= 1, else "only one state can be `initial`";
        ---
        enumeration(cx, keyword, variants)?
    }

    /// An asset declaration makes the type of its assets.
    #[manual("declarations/storage#asset", "asset#introduction")]
    "declaration.asset": Declaration::Asset(asset) => { --- asset_type(cx, asset)? }
}

pub(super) fn field(cx: &mut Checker, written: &tree::Field) -> Judged<Field> {
    let ty = written_type(cx, &written.ty)?;
    let default =
        optional(cx, written.value.as_ref(), |cx, value| Ok(define(cx, &written.name, &ty, value, Defined::Default)))?;
    Ok(Field { name: written.name.text.clone(), ty, default, in_key: false })
}

fn enumeration(cx: &mut Checker, name: &Name, variants: &[Variant]) -> Judged<Type> {
    let variants = each(cx, variants, |cx, v| Ok((v.name.text.clone(), each(cx, &v.arguments, written_type)?)))?;
    Ok(Type::Enum(Named::new(Enum { name: name.text.clone(), variants })))
}

fn comb(fields: usize) -> Layout {
    Layout::Comb((0..fields).map(|_| Layout::Field).collect())
}

/// Names that stand side by side are paired among themselves first, as the compiler does it.
fn shape(written: &Expr) -> Option<Layout> {
    match &written.kind {
        ExprKind::Tuple(parts) => {
            let runs = parts.chunk_by(|a, b| a.as_name().is_some() && b.as_name().is_some());
            let shapes = runs.map(|run| if let [only] = run { shape(only) } else { Some(comb(run.len())) });
            shapes.collect::<Option<_>>().map(Layout::Comb)
        }
        _ => written.as_name().map(|_| Layout::Field),
    }
}

fn labels(layout: &Expr) -> Vec<&Name> {
    layout.as_name().into_iter().chain(layout.kind.children().into_iter().flat_map(labels)).collect()
}

fn leaves(layout: &Layout) -> usize {
    match layout {
        Layout::Field => 1,
        Layout::Comb(parts) => parts.iter().map(leaves).sum(),
    }
}
