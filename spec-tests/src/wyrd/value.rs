//! Values. Memory is untyped, so each says what it is.

use super::{Stop, fail};
use crate::report::text::excerpt;
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::Int;

/// The keys that lead from the top of memory to a value. The default pointer has none.
pub(super) type Address = Vec<Rc<str>>;
pub(super) type Dictionary = BTreeMap<Rc<str>, Value>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Bool(bool),
    Int(Int),
    Float(f64),
    /// A string, or a text without its effects.
    Text(Rc<str>),
    Pointer(Address),
    /// A list, a set, a pair, a structure or a lambda.
    Dictionary(Dictionary),
}

impl Value {
    pub(super) fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    pub(super) fn list(members: impl IntoIterator<Item = Value>) -> Value {
        let keyed = members.into_iter().enumerate().map(|(index, member)| (index.to_string().into(), member));
        Value::Dictionary(keyed.collect())
    }

    /// How much there is to copy: one for each value in it, and more for a long text, number or address.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Value::Bool(_) | Value::Float(_) => 0,
            Value::Int(int) => int.bits() as usize / 256,
            Value::Text(text) => text_weight(text),
            Value::Pointer(address) => address.iter().map(|key| 1 + text_weight(key)).sum(),
            Value::Dictionary(parts) => parts.iter().map(|(key, part)| text_weight(key) + part.weight()).sum(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Value::Dictionary(parts) => 1 + parts.values().map(Value::depth).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// The value as a message names it.
    pub(super) fn describe(&self) -> String {
        match self {
            Value::Bool(truth) => format!("the Boolean {truth}"),
            Value::Int(int) => format!("the integer {}", excerpt(&int.to_string(), 40)),
            Value::Float(float) => format!("the float {float:?}"),
            Value::Text(text) => format!("the string `{}`", excerpt(text, 40)),
            Value::Pointer(address) => format!("the pointer {}", describe_address(address)),
            Value::Dictionary(parts) => format!("a dictionary of {}", parts.len()),
        }
    }

    pub(super) fn is_no<T>(&self, wanted: &str) -> Result<T, Stop> {
        fail(format!("{} stands where {wanted} is needed", self.describe()))
    }

    pub(super) fn into_bool(self) -> Result<bool, Stop> {
        if let Value::Bool(truth) = self { Ok(truth) } else { self.is_no("a Boolean") }
    }

    pub(super) fn into_int(self) -> Result<Int, Stop> {
        if let Value::Int(int) = self { Ok(int) } else { self.is_no("an integer") }
    }

    pub(super) fn into_text(self) -> Result<Rc<str>, Stop> {
        if let Value::Text(text) = self { Ok(text) } else { self.is_no("a string or a text") }
    }

    pub(super) fn into_address(self) -> Result<Address, Stop> {
        if let Value::Pointer(address) = self { Ok(address) } else { self.is_no("a pointer") }
    }
}

pub(super) fn text_weight(text: &str) -> usize {
    text.len() / 32
}

pub(super) fn describe_address(address: &[Rc<str>]) -> String {
    if address.is_empty() { "to nowhere".to_owned() } else { format!("`{}`", excerpt(&address.join("/"), 80)) }
}
