//! Run-time values. Each is two words, and is cloned in O(1).

use super::{Operation, Rational, Table};
use crate::boundary::michelson::Inline;
use crate::statics::ty::Type;
pub(crate) use crate::tezos::Id;
use crate::tezos::chain::Lambda;
use crate::tezos::{Curve, Identity};
use std::cmp::Ordering;
use std::rc::Rc;
use stepwright_kernel::{Int, Map, Set, Vector, limits};

/// A noncharacter, which no string of a contract has.
const VERBATIM: char = '\u{fdd0}';

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Unit,
    Bool(bool),
    /// A natural, an integer, a duration or a date.
    Int(Int),
    /// In mutez.
    Tez(i64),
    Rational(Rc<Rational>),
    String(Rc<String>),
    /// Also a chest, its key, or a Sapling transaction.
    Bytes(Rc<Vec<u8>>),
    /// Also a contract, which is its address.
    Identity(Rc<Id>),
    Curve(Rc<(Curve, Vec<u8>)>),
    /// Also a record, an asset, or a ticket as its ticketer, value and amount.
    Tuple(Rc<Vec<Value>>),
    None,
    Some(Rc<Value>),
    Left(Rc<Value>),
    Right(Rc<Value>),
    /// The number of a constructor, and its arguments as one value.
    Variant(Rc<(usize, Value)>),
    /// Also a view of assets.
    List(Rc<Vector<Value>>),
    /// Also an aggregate or a partition.
    Set(Rc<Set<Value>>),
    /// A map of any kind, or an asset collection.
    Map(Rc<Table>),
    Lambda(Rc<Closure>),
    Operation(Rc<Operation>),
    /// The empty one; no other is supported.
    SaplingState,
}

#[derive(Debug)]
pub(crate) enum Closure {
    Code(Code),
    /// A lambda from a pair, and the pair's first part.
    Applied(Value, Value),
}

#[derive(Debug)]
pub(crate) enum Code {
    /// The lambda's number in the contract.
    Archetype(usize),
    Michelson(Rc<Inline>),
    /// One that has come over the chain, with the types that it takes and gives here.
    Foreign(Rc<dyn Lambda>, Type, Type),
}

impl Drop for Closure {
    /// A loop can chain closures to any depth.
    fn drop(&mut self) {
        if let Closure::Applied(lambda, first) = self {
            let parts = (std::mem::replace(lambda, Value::Unit), std::mem::replace(first, Value::Unit));
            limits::with_stack(|| drop(parts));
        }
    }
}

impl Value {
    pub fn tuple(parts: impl IntoIterator<Item = Value>) -> Value {
        Value::Tuple(Rc::new(parts.into_iter().collect()))
    }

    /// No part is `Unit`, one is itself, and more are a tuple.
    pub fn product(parts: impl IntoIterator<Item = Value>) -> Value {
        match <[Value; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Value::Unit,
            Err(parts) => Value::Tuple(Rc::new(parts)),
        }
    }

    /// Stands for an operand that is not yet a value, while its operator is shown.
    pub fn verbatim(text: &str) -> Value {
        format!("{VERBATIM}{text}").into()
    }

    pub fn as_verbatim(&self) -> Option<&str> {
        if let Value::String(text) = self { text.strip_prefix(VERBATIM) } else { None }
    }

    pub fn list(elements: impl IntoIterator<Item = Value>) -> Value {
        Value::List(Rc::new(elements.into_iter().collect()))
    }

    pub fn variant(tag: usize, arguments: Value) -> Value {
        Value::Variant(Rc::new((tag, arguments)))
    }

    pub fn curve(curve: Curve, bytes: Vec<u8>) -> Value {
        Value::Curve(Rc::new((curve, bytes)))
    }

    /// `None` if the text is not of this kind in Base58.
    pub fn identity(kind: Identity, text: &str) -> Option<Value> {
        Id::written(kind, text).map(Value::Identity)
    }

    pub fn binary_identity(kind: Identity, bytes: &[u8]) -> Option<Value> {
        Id::binary(kind, bytes).map(Value::Identity)
    }

    pub fn as_operation(&self) -> Option<&Rc<Operation>> {
        if let Value::Operation(operation) = self { Some(operation) } else { None }
    }

    /// Its number in the contract, if it is a lambda that is written there, or one applied.
    pub fn as_own_lambda(&self) -> Option<usize> {
        let Value::Lambda(closure) = self else { return None };
        match &**closure {
            Closure::Code(Code::Archetype(number)) => Some(*number),
            Closure::Applied(lambda, _) => lambda.as_own_lambda(),
            Closure::Code(_) => None,
        }
    }

    /// The content of a string or of bytes. Any other value has none.
    pub fn octets(&self) -> &[u8] {
        match self {
            Value::String(text) => text.as_bytes(),
            Value::Bytes(bytes) => bytes,
            _ => &[],
        }
    }

    /// Whether it holds nothing on the heap.
    #[inline(always)]
    pub fn is_immediate(&self) -> bool {
        matches!(self, Value::Unit | Value::Bool(_)) || matches!(self, Value::Int(n) if n.to_i64().is_some())
    }

    /// Clones it, without a call for an integer.
    #[inline(always)]
    pub fn copied(&self) -> Value {
        if let Value::Int(n) = self { Value::Int(n.clone()) } else { self.clone() }
    }

    /// Drops it, without a call where there is nothing to free.
    #[inline(always)]
    pub fn discard(self) {
        if self.is_immediate() { std::mem::forget(self) } else { drop(self) }
    }

    /// The parts of a tuple. Any other value has none.
    pub fn parts(&self) -> &[Value] {
        if let Value::Tuple(parts) = self { parts } else { &[] }
    }

    /// A copy of a tuple with another value at one position.
    pub fn with(&self, index: usize, part: Value) -> Value {
        let mut parts = self.parts().to_vec();
        parts[index] = part;
        Value::Tuple(Rc::new(parts))
    }

    /// The elements of a container in their order. Those of a map are pairs.
    pub fn elements(&self) -> Vector<Value> {
        match self {
            Value::List(list) => (**list).clone(),
            Value::Set(set) => set.iter().cloned().collect(),
            Value::Map(table) => table.iter().map(|(key, value)| Value::tuple([key.clone(), value.clone()])).collect(),
            Value::Some(content) => Vector::unit((**content).clone()),
            _ => Vector::new(),
        }
    }

    /// The fuel for one pass over a comparable value, beyond the step itself.
    pub fn weight(&self) -> u64 {
        match self {
            Value::Int(n) => n.bits() / 512,
            Value::Rational(r) => r.cost(),
            Value::String(text) => text.len() as u64 / 64,
            Value::Bytes(bytes) => bytes.len() as u64 / 64,
            Value::Tuple(parts) => parts.iter().map(Value::weight).sum::<u64>() + parts.len() as u64 / 4,
            Value::Some(inner) | Value::Left(inner) | Value::Right(inner) => inner.weight(),
            Value::Variant(variant) => variant.1.weight(),
            _ => 0,
        }
    }

    /// The order of the comparison operators, in which rationals count by their value.
    pub fn compare(&self, other: &Value) -> Ordering {
        crate::Semantics::compare(self, other).map_or(Ordering::Equal, |sign| sign.cmp(&Int::ZERO))
    }
}

/// The order of keys, which is the chain's: a rational counts as the pair that it is stored as. It means something
/// only for comparable values.
impl Ord for Value {
    /// Small integers, the commonest keys, are compared without a call.
    #[inline]
    fn cmp(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) if let (Some(a), Some(b)) = (a.to_i64(), b.to_i64()) => a.cmp(&b),
            _ => self.order(other),
        }
    }
}

impl Value {
    fn order(&self, other: &Value) -> Ordering {
        use Value::*;
        match (self, other) {
            (Int(a), Int(b)) => a.cmp(b),
            (Bool(a), Bool(b)) => a.cmp(b),
            (Tez(a), Tez(b)) => a.cmp(b),
            (Rational(a), Rational(b)) => (&a.numerator, &a.denominator).cmp(&(&b.numerator, &b.denominator)),
            (String(a), String(b)) => a.cmp(b),
            (Bytes(a), Bytes(b)) => a.cmp(b),
            (Identity(a), Identity(b)) => a.kind.compare(&a.bytes, &b.bytes),
            (Tuple(a), Tuple(b)) => {
                a.iter().zip(b.iter()).map(|(a, b)| a.cmp(b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            }
            (Some(a), Some(b)) | (Left(a), Left(b)) | (Right(a), Right(b)) => a.cmp(b),
            (None, Some(_)) | (Left(_), Right(_)) => Ordering::Less,
            (Some(_), None) | (Right(_), Left(_)) => Ordering::Greater,
            (Variant(a), Variant(b)) => a.cmp(b),
            _ => Ordering::Equal,
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

macro_rules! conversions {
    ($($from:ty => |$x:ident| $value:expr;)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from($x: $from) -> Value {
                $value
            }
        }
    )*};
}

conversions! {
    bool => |b| Value::Bool(b);
    Int => |n| Value::Int(n);
    usize => |n| Value::Int(n.into());
    Rational => |r| Value::Rational(Rc::new(r));
    &str => |text| text.to_owned().into();
    String => |text| Value::String(Rc::new(text));
    Vec<u8> => |bytes| Value::Bytes(Rc::new(bytes));
    Vector<Value> => |list| Value::List(Rc::new(list));
    Set<Value> => |set| Value::Set(Rc::new(set));
    Table => |table| Value::Map(Rc::new(table));
    Map<Value, Value> => |map| Table::sorted(map).into();
    Closure => |closure| Value::Lambda(Rc::new(closure));
    Operation => |operation| Value::Operation(Rc::new(operation));
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        option.map_or(Value::None, |content| Value::Some(Rc::new(content.into())))
    }
}
