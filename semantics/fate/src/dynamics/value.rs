//! Values.

use super::members::Members;
use crate::statics::{Kind, Type};
use std::cmp::Ordering;
use std::rc::Rc;
use stepwright_kernel::{Int, limits};

#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// What an instruction yields.
    Nothing,
    Int(Int),
    /// Always finite.
    Float(f64),
    Bool(bool),
    /// A string, or a text without its effects.
    String(Rc<str>),
    /// The default pointer, lambda or sequence.
    Null,
    Pointer(Rc<Pointer>),
    /// A set is kept in ascending order.
    Collection(Kind, Members),
    /// The fields of a structure, or the halves of a pair.
    Tuple(Rc<Vec<Value>>),
    /// A sequence, or a lambda with the arguments that `partial` has given it.
    Routine(usize, Rc<[Value]>),
}

/// A place in the store: one variable of one context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    /// The globals, one run of a sequence or a lambda, or one allocation.
    pub owner: u64,
    pub variable: usize,
}

/// A cell, and the fields and indices that lead to a part of its value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pointer {
    pub cell: Cell,
    pub path: Vec<usize>,
}

impl Value {
    pub fn string(text: impl Into<Rc<str>>) -> Value {
        Value::String(text.into())
    }

    pub fn routine(routine: usize) -> Value {
        Value::Routine(routine, Rc::new([]))
    }

    pub fn pointer(cell: Cell) -> Value {
        Value::Pointer(Rc::new(Pointer { cell, path: Vec::new() }))
    }

    pub fn pair(first: Value, second: Value) -> Value {
        Value::Tuple(Rc::new(vec![first, second]))
    }

    /// A collection of members that are already in its order.
    pub fn ordered(kind: Kind, members: Members) -> Value {
        Value::Collection(kind, members)
    }

    /// A collection with more members: at the end of a list, or in their places in a set that lacks them.
    pub fn extended(kind: Kind, mut members: Members, more: impl IntoIterator<Item = Value>) -> Value {
        for member in more {
            match kind {
                Kind::List => members.push(member),
                Kind::Set if let Err(place) = members.search(&member) => members.insert(place, member),
                Kind::Set => {}
            }
        }
        Value::ordered(kind, members)
    }

    pub fn default_of(ty: &Type) -> Value {
        let tuple = |parts: &[Type]| {
            limits::with_stack(|| Value::Tuple(Rc::new(parts.iter().map(Value::default_of).collect())))
        };
        match ty.base() {
            Type::Int => Value::Int(Int::ZERO),
            Type::Float => Value::Float(0.0),
            Type::Bool => Value::Bool(false),
            Type::String | Type::Text | Type::Extra(_) => Value::string(""),
            Type::Pointer(_) | Type::Lambda(..) | Type::Sequence(_) => Value::Null,
            Type::Collection(kind, _) => Value::ordered(*kind, Members::new()),
            Type::Cons(halves) => tuple(&halves[..]),
            Type::Structure(structure) => tuple(&structure.types),
            Type::Nothing | Type::Subtype(..) => Value::Nothing,
        }
    }

    /// The text of a primitive value.
    pub fn spelling(&self) -> Option<Rc<str>> {
        match self {
            Value::Int(n) => Some(n.to_string().into()),
            Value::Float(x) => Some(format!("{x:?}").into()),
            Value::Bool(truth) => Some(truth.to_string().into()),
            Value::String(text) => Some(text.clone()),
            _ => None,
        }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    /// The members of a collection. Any other value has none.
    pub fn members(&self) -> Members {
        match self {
            Value::Collection(_, members) => members.clone(),
            _ => Members::new(),
        }
    }

    pub fn each_member(&self) -> impl Iterator<Item = Value> {
        let members = if let Value::Collection(_, members) = self { Some(members.iter()) } else { None };
        members.into_iter().flatten().cloned()
    }

    pub fn length(&self) -> usize {
        match self {
            Value::Collection(_, members) => members.len(),
            _ => 0,
        }
    }

    /// A field or a member.
    pub fn part(&self, index: usize) -> Option<&Value> {
        match self {
            Value::Tuple(fields) => fields.get(index),
            Value::Collection(_, members) => members.get(index),
            _ => None,
        }
    }

    pub fn part_mut(&mut self, index: usize) -> Option<&mut Value> {
        match self {
            Value::Tuple(fields) => Rc::make_mut(fields).get_mut(index),
            Value::Collection(_, members) => members.get_mut(index),
            _ => None,
        }
    }
}

/// Orders values of one type. A list and a set with the same members in the same order are equal.
impl Ord for Value {
    fn cmp(&self, other: &Value) -> Ordering {
        use Value::*;
        match (self, other) {
            (Int(a), Int(b)) => a.cmp(b),
            (Float(a), Float(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
            (Bool(a), Bool(b)) => a.cmp(b),
            (String(a), String(b)) => a.cmp(b),
            (Pointer(a), Pointer(b)) => a.cmp(b),
            (Collection(_, a), Collection(_, b)) => limits::with_stack(|| a.iter().cmp(b.iter())),
            (Tuple(a), Tuple(b)) => limits::with_stack(|| a.cmp(b)),
            (Routine(f, a), Routine(g, b)) => limits::with_stack(|| (f, a).cmp(&(g, b))),
            _ => matches!(other, Null).cmp(&matches!(self, Null)),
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
