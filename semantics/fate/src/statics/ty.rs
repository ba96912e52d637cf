//! Types as data. How they relate is in `notation/types.rs`.

use crate::Semantics;
use crate::syntax::Kind;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::{Refusal, limits};

/// The parts of one type. Types share their parts, so a short program could otherwise name a vast one.
const TYPE_SIZE: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    /// What an instruction yields.
    Nothing,
    Int,
    Float,
    Bool,
    String,
    Text,
    Pointer(Rc<Type>),
    Collection(Kind, Rc<Type>),
    Cons(Rc<[Type; 2]>),
    Lambda(Rc<Type>, Rc<[Type]>),
    Sequence(Rc<[Type]>),
    Structure(Rc<Structure>),
    /// An alias of a primitive type.
    Subtype(Rc<str>, Rc<Type>),
    /// A type that only the interpreter knows.
    Extra(Rc<Extra>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Extra {
    pub name: String,
    pub is_comparable: bool,
    /// The number of types that it has still to be given.
    pub arity: usize,
    pub arguments: Vec<Type>,
}

/// A declared one has its fields in the order of their names, so that equal types lay their values out alike.
#[derive(Debug)]
pub(crate) struct Structure {
    pub name: String,
    pub fields: Vec<String>,
    pub types: Vec<Type>,
}

impl PartialEq for Structure {
    fn eq(&self, other: &Structure) -> bool {
        self.fields == other.fields && self.types == other.types
    }
}

impl Type {
    pub fn primitive(name: &str) -> Option<Type> {
        Semantics::primitive_named(name)
    }

    pub fn pointer(target: Type) -> Type {
        Type::Pointer(Rc::new(target))
    }

    pub fn list(element: Type) -> Type {
        Type::Collection(Kind::List, Rc::new(element))
    }

    pub fn cons(first: Type, second: Type) -> Type {
        Type::Cons(Rc::new([first, second]))
    }

    /// The type under any aliases.
    pub fn base(&self) -> Type {
        Semantics::base(self).unwrap_or(Type::Nothing)
    }

    pub fn is_comparable(&self) -> bool {
        Semantics::is_comparable(self)
    }

    pub fn element(&self) -> Option<&Type> {
        match self {
            Type::Collection(_, element) => Some(element),
            _ => None,
        }
    }

    /// The position and the type of a structure's field.
    pub fn field(&self, name: &str) -> Option<(usize, Type)> {
        let Type::Structure(structure) = self else { return None };
        let index = structure.fields.iter().position(|field| field == name)?;
        Some((index, structure.types[index].clone()))
    }

    /// The number of parts, if the type is within the limits.
    pub fn size(&self) -> Result<usize, Refusal> {
        let (mut size, mut pending, mut next) = (1, Vec::new(), Some((self, 1)));
        while let Some((ty, depth)) = next {
            let (first, others): (Option<&Type>, &[Type]) = match ty {
                Type::Pointer(part) | Type::Collection(_, part) | Type::Subtype(_, part) => (Some(part), &[]),
                Type::Cons(parts) => (None, &parts[..]),
                Type::Lambda(result, parameters) => (Some(result), parameters),
                Type::Sequence(parameters) => (None, parameters),
                Type::Structure(structure) => (None, &structure.types),
                Type::Extra(extra) => (None, &extra.arguments),
                _ => (None, &[]),
            };
            size += first.iter().len() + others.len();
            if size > TYPE_SIZE {
                return Err(Refusal::Error(limits::passed("the number of parts of a type", TYPE_SIZE)));
            }
            if depth > limits::NESTING {
                return Err(Refusal::Error(limits::passed("the depth of a type", limits::NESTING)));
            }
            pending.extend(first.into_iter().chain(others).map(|part| (part, depth + 1)));
            next = pending.pop();
        }
        Ok(size)
    }
}

/// Some types for a message, without repeats and cut short.
pub(crate) fn listed(types: &[Type]) -> String {
    let mut types = types.to_vec();
    types.dedup();
    format!("({})", spell(&types[..types.len().min(8)]))
}

/// Types side by side, as in a signature.
pub(crate) fn spell(types: &[Type]) -> String {
    types.iter().map(Type::to_string).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        limits::with_stack(|| match self {
            Type::Nothing => f.write_str("instruction"),
            Type::Int => f.write_str("int"),
            Type::Float => f.write_str("float"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Text => f.write_str("text"),
            Type::Pointer(target) => write!(f, "(ptr {target})"),
            Type::Collection(Kind::List, element) => write!(f, "(list {element})"),
            Type::Collection(Kind::Set, element) => write!(f, "(set {element})"),
            Type::Cons(parts) => write!(f, "(cons {})", spell(&parts[..])),
            Type::Lambda(result, parameters) => write!(f, "(lambda {result} ({}))", spell(parameters)),
            Type::Sequence(parameters) => write!(f, "(sequence {})", spell(parameters)),
            Type::Structure(structure) => f.write_str(&structure.name),
            Type::Subtype(name, _) => f.write_str(name),
            Type::Extra(extra) if extra.arguments.is_empty() => f.write_str(&extra.name),
            Type::Extra(extra) => write!(f, "({} {})", extra.name, spell(&extra.arguments)),
        })
    }
}
