//! Values.

use super::members::Members;
use crate::statics::Kind;
use crate::statics::typed::{Home, Literal};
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
    pub home: Home,
    pub path: Vec<usize>,
}

impl Value {
    pub fn string(text: impl Into<Rc<str>>) -> Value {
        Value::String(text.into())
    }

    pub fn of(literal: &Literal) -> Value {
        match literal {
            Literal::Int(n) => Value::Int((*n).into()),
            Literal::Float(x) => Value::Float(*x),
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::String(text) => Value::String(text.clone()),
            Literal::Routine(routine) => Value::Routine(*routine, Rc::default()),
        }
    }

    pub fn pair(first: Value, second: Value) -> Value {
        Value::Tuple(Rc::new(vec![first, second]))
    }

    /// The members of a collection. Any other value has none.
    pub fn each_member(&self) -> impl Iterator<Item = &Value> {
        let members = if let Value::Collection(_, members) = self { Some(members.iter()) } else { None };
        members.into_iter().flatten()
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
