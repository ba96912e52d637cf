//! Which written types are well formed, and which types fit which.

pub(super) use super::bridge::{coerce, wider};
use super::context::{Binding, Checker, Judged, each};
use super::ty::{BASIC, Facet, Type};
use super::type_declarations::named_type;
use super::typed::{Access, Op, Term};
use crate::dynamics::Value;
use crate::syntax::tree::{self, Backing, Path, TypeKind};
use std::rc::Rc;
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn written_type(cx: &mut Checker, written: &tree::Type) -> Type,
        match &written.kind, at written.span, shown as |ty| format!("is {ty}");

    /// A basic type is written as its name.
    #[manual(
        "basics/types#basic-types", "types#unit", "types#never", "types#operation", "types#chest", "types#chest_key"
    )]
    "type.basic": TypeKind::Named(path, _), if let Some(basic) = basic_type(path) => { --- basic }

    /// A declared record, event, enumeration or asset names a type; an imported one has its contract's name before it.
    #[manual("types#record", "types#enum", "types#event", "declarations/external-contract#composite-types")]
    "type.named": TypeKind::Named(path, arguments), if arguments.is_empty() => {
        require let Some(Binding::Type(index)) = cx.lookup(path), else "unknown type `{path}`";
        ---
        named_type(cx, index)?
    }

    /// A type constructor takes well-formed types.
    #[manual("basics/types#properties")]
    "type.applied": TypeKind::Named(path, arguments) => {
        let arguments = each(cx, arguments, written_type)?;
        ---
        constructed(cx, &path.name.text, &arguments)?
    }

    /// A product of types is the type of their tuples.
    #[manual("types#tuple", "declarations/compositetypes#tuple")]
    "type.tuple": TypeKind::Tuple(factors) => { --- Type::product(each(cx, factors, written_type)?) }

    /// A Sapling state has a memo size.
    #[manual("types#sapling_state", "basics/crypto#sapling")]
    "type.sapling-state": TypeKind::Sized(name, size), if name.text == "sapling_state" => {
        --- Type::SaplingState(*size)
    }

    /// A Sapling transaction has a memo size.
    #[manual("types#sapling_transaction")]
    "type.sapling-transaction": TypeKind::Sized(_, size) => { --- Type::SaplingTransaction(*size) }

    /// A Michelson annotation does not change a type.
    #[manual("declarations/compositetypes#michelson-representation"; observed)]
    "type.annotated": TypeKind::Annotated(inner, _) => { --- written_type(cx, inner)? }
}

judgements! {
    pub(super) fn constructed(cx: &mut Checker, constructor: &str, arguments: &[Type]) -> Type,
        match (constructor, arguments), at cx.here();

    /// Options, lists, contracts and tickets are over one type of any kind.
    #[manual("types#option", "types#list", "types#contract", "types#ticket")]
    "type.unary": (_, [argument]), if let Some(over) = unary_constructor(constructor) => {
        --- over(Rc::new(argument.clone()))
    }

    /// A union is over two types.
    #[manual("types#or")]
    "type.or": ("or", [left, right]) => { --- Type::Or(Rc::new(left.clone()), Rc::new(right.clone())) }

    /// A lambda is from one type to another.
    #[manual("types#lambda")]
    "type.lambda": ("lambda", [from, to]) => { --- Type::Lambda(Rc::new(from.clone()), Rc::new(to.clone())) }

    /// The elements of a set are comparable.
    #[manual("types#set", "basics/types#properties/comparable", "basics/container#set")]
    "type.set": ("set", [element]) => {
        require element.is_comparable(), else "`{element}` is not comparable, so it cannot be in a set";
        ---
        Type::Set(Rc::new(element.clone()))
    }

    /// The keys of a map are comparable, and a big map holds no other big map and no operation.
    #[manual("types#map", "types#big_map", "types#iterable_big_map", "basics/container#map")]
    "type.map": (_, [key, value]), if let Some(backing) = backing(constructor) => {
        require key.is_comparable(), else "`{key}` is not comparable, so it cannot be a key";
        require backing == Backing::Map || value.is_passable() && !value.holds_big_map(),
            else "a big map cannot hold `{value}`";
        ---
        Type::Map(backing, Rc::new(key.clone()), Rc::new(value.clone()))
    }

    /// `asset_key` is the type of an asset's identifier, or the tuple of them if it has several.
    #[manual("types#asset_key")]
    "type.asset-key": ("asset_key", [Type::Asset(Facet::Whole, asset)]) => { --- asset.key_type() }

    /// `aggregate`, `partition`, `asset_view`, `asset_value` and `asset_container` are each over a declared asset.
    #[manual("types#aggregate", "types#partition", "types#asset_view", "types#asset_value", "types#asset_container")]
    "type.asset": (_, [Type::Asset(Facet::Whole, asset)]), if let Some(facet) = facet(constructor) => {
        --- Type::Asset(facet, asset.clone())
    }

    /// A type constructor with too few or too many types, or an asset type over something else, is no type.
    #[manual("basics/types#properties")]
    "type.misapplied": _ => { reject "`{constructor}` cannot be applied to {}", listed(arguments) }
}

/// What a value of some type is needed for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Local,
    Argument,
    Storage,
    Packing,
}

pub(super) fn suited(cx: &mut Checker, ty: &Type, purpose: Purpose, place: Span) -> Judged<()> {
    crate::Semantics::suited(cx, ty, purpose, place)
}

/// A written type that suits a purpose.
pub(super) fn type_for(cx: &mut Checker, written: &tree::Type, purpose: Purpose) -> Judged<Type> {
    crate::Semantics::type_for(cx, written, purpose)
}

/// The value of a literal, seen through any constants that name it.
pub(super) fn literal_value(mut term: &Term) -> Option<&Value> {
    loop {
        match &term.op {
            Op::Access(Access::Constant(named)) => term = named,
            Op::Access(Access::Literal(value)) => return Some(value),
            _ => return None,
        }
    }
}

pub(super) fn listed(types: &[Type]) -> String {
    format!("({})", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
}

fn basic_type(path: &Path) -> Option<Type> {
    BASIC.iter().find(|(name, _)| path.module.is_none() && *name == path.name.text).map(|(_, ty)| ty.clone())
}

fn unary_constructor(name: &str) -> Option<fn(Rc<Type>) -> Type> {
    Some(match name {
        "option" => Type::Option,
        "list" => Type::List,
        "contract" => Type::Contract,
        "ticket" => Type::Ticket,
        _ => return None,
    })
}

fn backing(name: &str) -> Option<Backing> {
    Some(match name {
        "map" => Backing::Map,
        "big_map" => Backing::BigMap,
        "iterable_big_map" => Backing::IterableBigMap,
        _ => return None,
    })
}

fn facet(name: &str) -> Option<Facet> {
    Some(match name {
        "aggregate" => Facet::Aggregate,
        "partition" => Facet::Partition,
        "asset_view" => Facet::View,
        "asset_value" => Facet::Value,
        "asset_container" => Facet::Container,
        _ => return None,
    })
}
