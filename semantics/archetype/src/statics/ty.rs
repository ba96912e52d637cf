//! The types that the checker works with.

use super::typed::Slot;
use crate::Semantics;
use crate::syntax::tree::Backing;
use crate::tezos::{Curve, Identity};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Unit,
    Never,
    Bool,
    Nat,
    Int,
    Rational,
    Tez,
    Date,
    Duration,
    String,
    Bytes,
    Identity(Identity),
    Curve(Curve),
    Chest,
    ChestKey,
    Operation,
    SaplingState(u16),
    SaplingTransaction(u16),
    Option(Rc<Type>),
    Or(Rc<Type>, Rc<Type>),
    Tuple(Rc<[Type]>),
    List(Rc<Type>),
    Set(Rc<Type>),
    Map(Backing, Rc<Type>, Rc<Type>),
    Lambda(Rc<Type>, Rc<Type>),
    Contract(Rc<Type>),
    Ticket(Rc<Type>),
    Record(Named<Record>),
    Enum(Named<Enum>),
    Asset(Facet, Named<Asset>),
    /// Of `fail_expr`, which fits anywhere. It cannot be written.
    Divergent,
}

pub(crate) const ADDRESS: Type = Type::Identity(Identity::Address);
pub(crate) const KEY: Type = Type::Identity(Identity::Key);
pub(crate) const KEY_HASH: Type = Type::Identity(Identity::KeyHash);
pub(crate) const SIGNATURE: Type = Type::Identity(Identity::Signature);
pub(crate) const CHAIN_ID: Type = Type::Identity(Identity::ChainId);
pub(crate) const SCALAR: Type = Type::Curve(Curve::Fr);

/// The types that are written as one word.
pub(crate) const BASIC: [(&str, Type); 22] = [
    ("unit", Type::Unit),
    ("never", Type::Never),
    ("bool", Type::Bool),
    ("nat", Type::Nat),
    ("int", Type::Int),
    ("rational", Type::Rational),
    ("tez", Type::Tez),
    ("date", Type::Date),
    ("duration", Type::Duration),
    ("string", Type::String),
    ("bytes", Type::Bytes),
    ("address", ADDRESS),
    ("key", KEY),
    ("key_hash", KEY_HASH),
    ("signature", SIGNATURE),
    ("chain_id", CHAIN_ID),
    ("bls12_381_fr", SCALAR),
    ("bls12_381_g1", Type::Curve(Curve::G1)),
    ("bls12_381_g2", Type::Curve(Curve::G2)),
    ("chest", Type::Chest),
    ("chest_key", Type::ChestKey),
    ("operation", Type::Operation),
];

/// The ways in which an asset declaration makes a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Facet {
    /// One asset with all its fields: a literal, or `the` in a predicate.
    Whole,
    /// The collection in the storage.
    Collection,
    Aggregate,
    Partition,
    View,
    Value,
    Container,
}

/// A declaration, which is equal to itself alone.
#[derive(Debug)]
pub(crate) struct Named<T>(Rc<T>);

#[derive(Debug)]
pub(crate) struct Record {
    pub name: String,
    pub event: bool,
    pub fields: Vec<Field>,
    pub layout: Layout,
}

/// How the fields of a record are paired in Michelson. They keep their order.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Field,
    Comb(Vec<Layout>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub name: String,
    pub ty: Type,
    /// The definition that gives the default value.
    pub default: Option<usize>,
    /// Whether it is part of an asset's key.
    pub in_key: bool,
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub name: String,
    /// Each constructor with the types of its arguments.
    pub variants: Vec<(String, Vec<Type>)>,
}

#[derive(Debug, Clone)]
pub(crate) struct Asset {
    pub name: String,
    pub slot: Slot,
    pub backing: Backing,
    /// In edition 1.2, it is all key and is declared as a big map.
    pub always_a_set: bool,
    pub fields: Vec<Field>,
}

impl<T> Named<T> {
    pub fn new(declaration: T) -> Named<T> {
        Named(Rc::new(declaration))
    }
}

impl<T> Clone for Named<T> {
    fn clone(&self) -> Self {
        Named(self.0.clone())
    }
}

impl<T> PartialEq for Named<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Named<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl Asset {
    pub fn key_type(&self) -> Type {
        Type::product(self.fields.iter().filter(|field| field.in_key).map(|field| field.ty.clone()))
    }

    /// Whether the collection is stored as a set of keys, there being no other field.
    pub fn is_set(&self) -> bool {
        self.always_a_set || (self.backing == Backing::Map && self.value_fields().next().is_none())
    }

    /// The fields of an `asset_value`: all but the key.
    pub fn value_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.in_key)
    }
}

impl Field {
    /// The assets that this field refers to, if it is an aggregate or a partition.
    pub fn relation(&self) -> Option<(Facet, &Named<Asset>)> {
        match &self.ty {
            Type::Asset(facet @ (Facet::Aggregate | Facet::Partition), target) => Some((*facet, target)),
            _ => None,
        }
    }
}

impl Type {
    pub fn list(self) -> Type {
        Type::List(Rc::new(self))
    }

    /// No factor is `unit`, one is itself, and more are a tuple.
    pub fn product(factors: impl IntoIterator<Item = Type>) -> Type {
        let mut factors = factors.into_iter().fuse();
        match (factors.next(), factors.next()) {
            (Some(first), Some(second)) => Type::Tuple([first, second].into_iter().chain(factors).collect()),
            (only, _) => only.unwrap_or(Type::Unit),
        }
    }

    /// The fields that `.` reads, in the order of the tuple that holds them at run time.
    pub fn fields(&self) -> Option<Vec<&Field>> {
        match self {
            Type::Record(record) => Some(record.fields.iter().collect()),
            Type::Asset(Facet::Whole, asset) => Some(asset.fields.iter().collect()),
            Type::Asset(Facet::Value, asset) => Some(asset.value_fields().collect()),
            _ => None,
        }
    }

    /// The types of the parts of what is a tuple at run time.
    pub fn components(&self) -> Vec<Type> {
        match self {
            Type::Tuple(factors) => factors.to_vec(),
            Type::Ticket(content) => vec![ADDRESS, (**content).clone(), Type::Nat],
            _ => self.fields().into_iter().flatten().map(|field| field.ty.clone()).collect(),
        }
    }

    /// The type of what an option or a container holds: for a map a pair, and for references to assets a key.
    pub fn element(&self) -> Option<Type> {
        match self {
            Type::Option(element) | Type::List(element) | Type::Set(element) => Some((**element).clone()),
            Type::Map(_, key, value) => Some(Type::product([(**key).clone(), (**value).clone()])),
            Type::Asset(Facet::Aggregate | Facet::Partition | Facet::View, asset) => Some(asset.key_type()),
            _ => None,
        }
    }

    /// The types of the values that one of this type holds.
    fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Option(a) | Type::List(a) | Type::Set(a) | Type::Ticket(a) => vec![a],
            Type::Or(a, b) | Type::Map(_, a, b) => vec![a, b],
            Type::Tuple(factors) => factors.iter().collect(),
            Type::Record(record) => record.fields.iter().map(|field| &field.ty).collect(),
            Type::Enum(declared) => declared.variants.iter().flat_map(|(_, arguments)| arguments).collect(),
            Type::Asset(Facet::Aggregate | Facet::Partition | Facet::View, _) => vec![],
            Type::Asset(_, asset) => asset.fields.iter().map(|field| &field.ty).collect(),
            _ => vec![],
        }
    }

    /// Whether this type, or that of any value held in it, is as described.
    pub fn holds(&self, described: &impl Fn(&Type) -> bool) -> bool {
        described(self) || self.parts().iter().any(|part| part.holds(described))
    }

    /// Whether the type has at most this many nodes. It looks at no more than that.
    pub fn fits(&self, nodes: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..nodes {
            match pending.pop() {
                Some(Type::Lambda(a, b)) => pending.extend([&**a, b]),
                Some(Type::Contract(a)) => pending.push(a),
                Some(ty) => pending.extend(ty.parts()),
                None => break,
            }
        }
        pending.is_empty()
    }

    pub fn is_comparable(&self) -> bool {
        Semantics::is_comparable(self)
    }

    pub fn is_packable(&self) -> bool {
        Semantics::is_packable(self)
    }

    pub fn is_storable(&self) -> bool {
        Semantics::is_storable(self)
    }

    pub fn holds_code(&self) -> bool {
        self.holds(&|ty| matches!(ty, Type::Lambda(..) | Type::Contract(_)))
    }

    /// Whether it is made of integers, strings, bytes and booleans alone.
    pub fn is_plain_data(&self) -> bool {
        let special = |ty: &Type| matches!(ty, Type::Tez | Type::Date | Type::Identity(_) | Type::Curve(_));
        self.is_packable() && !self.holds_code() && !self.holds(&special)
    }

    pub fn holds_ticket(&self) -> bool {
        Semantics::holds_ticket(self)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let grouped = |ty: &Type| if matches!(ty, Type::Tuple(_)) { format!("({ty})") } else { ty.to_string() };
        match self {
            Type::SaplingState(size) => write!(f, "sapling_state({size})"),
            Type::SaplingTransaction(size) => write!(f, "sapling_transaction({size})"),
            Type::Option(a) => write!(f, "option<{a}>"),
            Type::Or(a, b) => write!(f, "or<{a}, {}>", grouped(b)),
            Type::Tuple(factors) => f.write_str(&factors.iter().map(grouped).collect::<Vec<_>>().join(" * ")),
            Type::List(a) => write!(f, "list<{a}>"),
            Type::Set(a) => write!(f, "set<{a}>"),
            Type::Map(Backing::Map, k, v) => write!(f, "map<{k}, {}>", grouped(v)),
            Type::Map(Backing::BigMap, k, v) => write!(f, "big_map<{k}, {}>", grouped(v)),
            Type::Map(Backing::IterableBigMap, k, v) => write!(f, "iterable_big_map<{k}, {}>", grouped(v)),
            Type::Lambda(a, b) => write!(f, "lambda<{a}, {}>", grouped(b)),
            Type::Contract(a) => write!(f, "contract<{a}>"),
            Type::Ticket(a) => write!(f, "ticket<{a}>"),
            Type::Record(record) => f.write_str(&record.name),
            Type::Enum(declared) => f.write_str(&declared.name),
            Type::Asset(Facet::Whole, asset) => f.write_str(&asset.name),
            Type::Asset(Facet::Collection, asset) => write!(f, "collection<{}>", asset.name),
            Type::Asset(Facet::Aggregate, asset) => write!(f, "aggregate<{}>", asset.name),
            Type::Asset(Facet::Partition, asset) => write!(f, "partition<{}>", asset.name),
            Type::Asset(Facet::View, asset) => write!(f, "asset_view<{}>", asset.name),
            Type::Asset(Facet::Value, asset) => write!(f, "asset_value<{}>", asset.name),
            Type::Asset(Facet::Container, asset) => write!(f, "asset_container<{}>", asset.name),
            basic => f.write_str(BASIC.iter().find(|(_, ty)| ty == basic).map_or("any type", |(name, _)| name)),
        }
    }
}
