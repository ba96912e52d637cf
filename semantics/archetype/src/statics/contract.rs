//! A whole contract: its names, its storage, and the order in which its declarations are judged.

use super::asset_declarations::initial_assets;
use super::bridge::fresh;
use super::context::{
    Binding, Body, Checker, Defined, Definition, Effects, Judged, Module, Progress, Role, Typed, each, optional,
};
use super::expressions::expression;
use super::ty::{BASIC, Type};
use super::type_declarations::named_type;
use super::typed::{Access, Interface, Parameter, Slot, Term, Variable};
use super::types::{Purpose, coerce, type_for};
use super::{entries, expressions, functions, imports};
use crate::dynamics::Value;
use crate::syntax::tree::{self, Backing, Contract, Declaration, Expr, Field, Metadata, Name};
use std::rc::Rc;
use stepwright_kernel::{Map, judgements};

judgements! {
    pub(super) fn contract(cx: &mut Checker, tree: &Contract) -> Module, match tree, at tree.name.span;

    /// Types, constants and the storage are in scope everywhere, and events in all code. A function or a view sees
    /// those declared before it. An entrypoint sees them all, and the entrypoints before it.
    #[manual(
        "declarations/contract#parameters", "basics/comments#top", "declarations/function#inlining-strategy"; observed
    )]
    "contract.scope": Contract { parameters, metadata, declarations, .. } => {
        declare_operations(cx);
        each(cx, declarations, imports::declared)?;
        let types = named_types(cx, declarations, false)?;
        let parameters = each(cx, parameters, parameter)?;
        let elements = each(cx, declarations.iter().zip(&types), |cx, (written, ty)| global(cx, written, *ty))?;
        let metadata = metadata_map(cx, metadata.as_ref())?;
        let interface = initial_storage(cx, parameters, elements.into_iter().flatten().chain([metadata]))?;
        named_types(cx, declarations, true)?;
        own_definitions(cx)?;
        ---
        code(cx, declarations, interface)?
    }
}

fn declare_operations(cx: &mut Checker) {
    cx.scope.declare("operations", Binding::Variable(Variable::Stored(cx.operations), Role::Mutable));
}

/// Whether a name belongs to the language, though it is no keyword.
pub(super) fn is_built_in(name: &str) -> bool {
    let names = BASIC.iter().map(|(name, _)| *name).chain(expressions::CONTEXT.iter().map(|(name, ..)| *name));
    names.chain(["the", "metadata"]).any(|built_in| built_in == name)
}

/// Declares a name for the whole contract.
pub(super) fn declare(cx: &mut Checker, name: &Name, binding: Binding) -> Judged<()> {
    fresh(cx, name)?;
    cx.scope.declare(&name.text, binding);
    Ok(())
}

/// Judges either the events or the other declared types, and gives the index of each.
fn named_types(cx: &mut Checker, declarations: &[Declaration], events: bool) -> Judged<Vec<Option<usize>>> {
    let types = each(cx, declarations, |cx, declaration| {
        let is_event = matches!(declaration, Declaration::Record(record) if record.event);
        if is_event == events { declare_type(cx, declaration, is_event) } else { Ok(None) }
    })?;
    each(cx, types.iter().flatten(), |cx, index| named_type(cx, *index))?;
    Ok(types)
}

/// Declares the names that a type declaration brings, and gives its index. An event's field takes its name from
/// whatever had it, and a constructor from that of another enumeration.
fn declare_type(cx: &mut Checker, declaration: &Declaration, is_event: bool) -> Judged<Option<usize>> {
    let index = cx.types.len();
    let (fields, variants): (&[Field], &[tree::Variant]) = match declaration {
        Declaration::Record(tree::Record { fields, .. }) | Declaration::Asset(tree::Asset { fields, .. }) => {
            (fields, &[])
        }
        Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => (&[], variants),
        _ => return Ok(None),
    };
    cx.types.push((Rc::new(declaration.clone()), Progress::Waiting));
    declare(cx, declaration.name(), Binding::Type(index))?;
    let fields = fields.iter().map(|field| (&field.name, Binding::Field(index)));
    let variants = variants.iter().enumerate().map(|(tag, variant)| (&variant.name, Binding::Variant(index, tag)));
    for (name, binding) in fields.chain(variants) {
        match (&binding, cx.scope.get(&name.text)) {
            (Binding::Field(_), Some(_)) if is_event => cx.scope.declare(&name.text, binding),
            (Binding::Variant(..), Some(Binding::Variant(other, _))) if *other != index => {
                cx.scope.declare(&name.text, binding)
            }
            _ => declare(cx, name, binding)?,
        }
    }
    Ok(Some(index))
}

/// An element of the storage, whose initial value is yet to be judged.
enum Element<'t> {
    Variable(Slot, usize),
    Assets(usize, &'t tree::Asset),
    Known(Slot, Term),
}

judgements! {
    fn parameter(cx: &mut Checker, written: &tree::Parameter) -> (Parameter, Option<usize>),
        match written, at written.field.name.span;

    /// A parameter is a storage variable whose value is given at deployment.
    #[manual("declarations/contract#variable", "declarations/storage#contract-parameter")]
    "contract.parameter": tree::Parameter { constant: false, field } => {
        let ty = type_for(cx, &field.ty, Purpose::Storage)?;
        ---
        declare_parameter(cx, field, ty, Role::Mutable)?
    }

    /// A constant parameter is given at deployment, but is not stored and cannot change.
    #[manual("declarations/contract#constant")]
    "contract.parameter.constant": tree::Parameter { constant: true, field } => {
        let ty = type_for(cx, &field.ty, Purpose::Argument)?;
        ---
        declare_parameter(cx, field, ty, Role::ReadOnly)?
    }
}

fn declare_parameter(cx: &mut Checker, field: &Field, ty: Type, role: Role) -> Judged<(Parameter, Option<usize>)> {
    let default = field.value.as_ref().map(|value| define(cx, &field.name, &ty, value, Defined::Initial));
    let slot = cx.slot(&field.name.text, ty);
    declare(cx, &field.name, Binding::Variable(Variable::Stored(slot), role))?;
    Ok((Parameter { slot, constant: role == Role::ReadOnly, default: None }, default))
}

fn global<'t>(cx: &mut Checker, declaration: &'t Declaration, ty: Option<usize>) -> Judged<Option<Element<'t>>> {
    Ok(match (declaration, ty) {
        (Declaration::Variable(field), _) => stored_or_inlined(cx, field, true)?,
        (Declaration::Constant(field), _) => stored_or_inlined(cx, field, false)?,
        (Declaration::Asset(asset), Some(index)) => Some(Element::Assets(index, asset)),
        (Declaration::States { variants, keyword }, Some(index)) => {
            let slot = cx.slot("_state", cx.declared_type(index));
            let name = Name { text: "state".into(), span: keyword.span };
            declare(cx, &name, Binding::Variable(Variable::Stored(slot), Role::ReadOnly))?;
            let initial = variants.iter().position(|state| state.initial).unwrap_or(0);
            Some(Element::Known(slot, cx.literal(Value::variant(initial, Value::Unit))))
        }
        _ => None,
    })
}

judgements! {
    fn stored_or_inlined(cx: &mut Checker, field: &Field, stored: bool) -> Option<Element<'static>>,
        match (stored, field), at field.name.span;

    /// A storage variable has a storable type and an initial value.
    #[manual("declarations/storage#variable")]
    "contract.variable": (true, Field { name, ty, value }) => {
        let ty = type_for(cx, ty, Purpose::Storage)?;
        require let Some(value) = value, else "`{name}` needs an initial value";
        let (initial, slot) = (define(cx, name, &ty, value, Defined::Initial), cx.slot(&name.text, ty));
        declare(cx, name, Binding::Storage(slot, initial))?;
        ---
        Some(Element::Variable(slot, initial))
    }

    /// A constant has a storable type and a value, but is not stored.
    #[manual("declarations/inlined#constant")]
    "contract.constant": (false, Field { name, ty, value }) => {
        let ty = type_for(cx, ty, Purpose::Storage)?;
        require let Some(value) = value, else "`{name}` needs a value";
        let index = define(cx, name, &ty, value, Defined::Constant);
        declare(cx, name, Binding::Constant(index))?;
        ---
        None
    }
}

judgements! {
    fn metadata_map(cx: &mut Checker, metadata: Option<&Metadata>) -> Element<'static>, match metadata, at cx.here();

    /// `with metadata` stores a big map that holds the given URI under the empty key.
    #[manual("declarations/contract#metadata", "expressions/variables#metadata")]
    "contract.metadata.uri": Some(Metadata::Uri(uri)) => { --- declare_metadata(cx, &[("", uri)]) }

    /// Without `with metadata`, the `metadata` map starts empty, and is stored only if the code names it.
    #[manual("expressions/variables#metadata"; observed)]
    "contract.metadata.none": None => { --- declare_metadata(cx, &[]) }

    /// Metadata between back quotes is stored under `here`, with a URI that points to it.
    #[manual("declarations/contract#metadata"; observed)]
    "contract.metadata.json": Some(Metadata::Json(json)) => {
        --- declare_metadata(cx, &[("", "tezos-storage:here"), ("here", json)])
    }
}

fn declare_metadata(cx: &mut Checker, entries: &[(&str, &str)]) -> Element<'static> {
    let slot = cx.slot("metadata", Type::Map(Backing::BigMap, Rc::new(Type::String), Rc::new(Type::Bytes)));
    cx.scope.declare("metadata", Binding::Variable(Variable::Stored(slot), Role::Mutable));
    cx.module.has_metadata = !entries.is_empty();
    let entries = entries.iter().map(|(key, text)| (Value::from(*key), Value::from(text.as_bytes().to_vec())));
    Element::Known(slot, cx.literal(entries.collect::<Map<Value, Value>>()))
}

/// Notes a value to be judged once every global name is declared, and gives its index.
pub(super) fn define(cx: &mut Checker, name: &Name, ty: &Type, value: &Expr, kind: Defined) -> usize {
    let (name, ty, value) = (name.clone(), super::composite::literal_type(ty), Rc::new(value.clone()));
    cx.definitions.push(Definition { name, ty, value, kind, progress: Progress::Waiting });
    cx.definitions.len() - 1
}

/// The value of a definition, inlined at the place of its use.
pub(super) fn definition(cx: &mut Checker, index: usize) -> Judged<Typed> {
    let (value, effects) = match std::mem::replace(&mut cx.definitions[index].progress, Progress::Started) {
        Progress::Done(done) => done,
        progress => defined_value(cx, index, matches!(progress, Progress::Started))?,
    };
    cx.definitions[index].progress = Progress::Done((value.clone(), effects));
    if cx.definitions[index].name.span.file != cx.here().file {
        imports::value(cx, index, effects)?;
    }
    cx.body.effects |= effects;
    Ok(Typed { term: cx.term(Access::Constant(value.term), []), ..value })
}

judgements! {
    fn defined_value(cx: &mut Checker, index: usize, inside_itself: bool) -> (Typed, Effects),
        match (inside_itself, cx.definitions[index].kind), at cx.definitions[index].value.span;

    /// No constant, initial value or default depends on itself.
    #[manual("declarations/inlined#constant"; observed)]
    "contract.value.circular": (true, _) => {
        reject "the value of `{}` depends on itself", cx.definitions[index].name
    }

    /// An initial value has its variable's type, and is known before deployment.
    #[manual("declarations/storage#variable"; observed)]
    "contract.value.initial": (_, Defined::Initial) => {
        let (value, effects) = value_in_global_scope(cx, index)?;
        require !effects.needs_chain, else "the initial value of `{}` must be known before deployment",
            cx.definitions[index].name;
        ---
        (value, effects)
    }

    /// A constant or a default has its declared type, and is evaluated wherever it is used. In a constant, a storage
    /// variable stands for its initial value.
    #[manual("declarations/inlined#constant", "declarations/compositetypes#default-value"; observed)]
    "contract.value.inlined": _ => { --- value_in_global_scope(cx, index)? }
}

fn value_in_global_scope(cx: &mut Checker, index: usize) -> Judged<(Typed, Effects)> {
    let Definition { ty, value, kind, .. } = &cx.definitions[index];
    let (ty, value, body) = (ty.clone(), value.clone(), Body { initial: *kind != Defined::Default, ..Body::default() });
    cx.scoped(value.span, |cx| {
        cx.scope = cx.module.names.clone();
        cx.inside(body, |cx| {
            let found = expression(cx, &value, Some(&ty))?;
            let folded = found.folded;
            Ok(coerce(cx, found, &ty)?.of(ty).folded_if(folded))
        })
    })
}

/// Judges the values that nothing has used yet.
fn own_definitions(cx: &mut Checker) -> Judged<()> {
    for index in 0..cx.definitions.len() {
        if matches!(cx.definitions[index].progress, Progress::Waiting) {
            definition(cx, index)?;
        }
    }
    Ok(())
}

fn initial_storage<'t>(
    cx: &mut Checker,
    parameters: Vec<(Parameter, Option<usize>)>,
    elements: impl Iterator<Item = Element<'t>>,
) -> Judged<Interface> {
    cx.module.names = cx.scope.clone();
    own_definitions(cx)?;
    let parameters = each(cx, parameters, |cx, (parameter, default)| {
        Ok(Parameter { default: optional(cx, default, definition)?.map(|default| default.term), ..parameter })
    })?;
    let mut storage: Vec<_> = parameters.iter().filter(|p| !p.constant).map(|p| (p.slot, None)).collect();
    storage.extend(each(cx, elements, |cx, element| match element {
        Element::Variable(slot, initial) => Ok((slot, Some(definition(cx, initial)?.term))),
        Element::Known(slot, term) => Ok((slot, Some(term))),
        Element::Assets(index, written) => match cx.declared_type(index) {
            Type::Asset(_, asset) => Ok((asset.slot, Some(initial_assets(cx, &asset, written)?))),
            other => unreachable!("an asset declaration made `{other}`"),
        },
    })?);
    Ok(Interface { parameters, storage, ..Interface::default() })
}

/// Judges the functions and views, and then the entrypoints.
fn code(cx: &mut Checker, declarations: &[Declaration], mut interface: Interface) -> Judged<Module> {
    for declaration in declarations {
        if let Declaration::Function(function) = declaration {
            interface.views.extend(functions::function(cx, function)?);
        }
    }
    for declaration in declarations {
        if let Declaration::Entry(entry) = declaration {
            interface.entries.push(entries::entry(cx, entry)?);
        }
    }
    interface.storage.retain(|(slot, _)| cx.module.has_metadata || cx.slots[*slot].name != "metadata");
    let names = std::mem::take(&mut cx.scope);
    Ok(Module { names, interface: Rc::new(interface), ..std::mem::take(&mut cx.module) })
}
