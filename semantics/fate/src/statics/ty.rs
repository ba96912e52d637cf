//! Types, and how they relate.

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
    Extra(Rc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    List,
    Set,
}

#[derive(Debug)]
pub(crate) struct Structure {
    pub name: String,
    pub fields: Vec<String>,
    pub types: Vec<Type>,
}

impl PartialEq for Structure {
    fn eq(&self, other: &Structure) -> bool {
        self.name == other.name
    }
}

impl Type {
    pub fn primitive(name: &str) -> Option<Type> {
        let all = [
            ("int", Type::Int),
            ("float", Type::Float),
            ("bool", Type::Bool),
            ("string", Type::String),
            ("text", Type::Text),
        ];
        all.into_iter().find_map(|(spelling, ty)| (spelling == name).then_some(ty))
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

    /// This type, then each type that it can be used as.
    fn ancestors(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |ty| match ty {
            Type::Subtype(_, parent) => Some(parent),
            Type::String => Some(&Type::Text),
            _ => None,
        })
    }

    /// The type under any aliases.
    pub fn base(&self) -> &Type {
        self.ancestors().find(|ty| !matches!(ty, Type::Subtype(..))).unwrap_or(self)
    }

    /// Whether a value of this type can be used as one of type `wanted`.
    pub fn fits(&self, wanted: &Type) -> bool {
        self.ancestors().any(|ty| ty == wanted)
    }

    /// The nearest type that both can be used as.
    pub fn join(&self, other: &Type) -> Option<Type> {
        self.ancestors().find(|ty| other.fits(ty)).cloned()
    }

    /// Whether `=` takes the two together. It compares a list with a set, member by member.
    pub fn equatable(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Collection(_, ours), Type::Collection(_, theirs)) => ours.equatable(theirs),
            (Type::Cons(ours), Type::Cons(theirs)) => ours.iter().zip(theirs.iter()).all(|(a, b)| a.equatable(b)),
            _ => self.join(other).is_some(),
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.base(), Type::Int | Type::Float)
    }

    pub fn is_primitive(&self) -> bool {
        self.is_number() || matches!(self.base(), Type::Bool | Type::String | Type::Text)
    }

    pub fn is_comparable(&self) -> bool {
        self.is_number()
            || matches!(
                self.base(),
                Type::Bool | Type::String | Type::Sequence(_) | Type::Lambda(..) | Type::Pointer(_)
            )
    }

    pub fn casts_to(&self, target: &Type) -> bool {
        use Type::{Bool, Float, Int, String};
        matches!(
            (self.base(), target.base()),
            (Int | Float | String, Int | Float | String) | (Bool | String, Bool | String)
        )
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

/// Whether arguments of these types fit these parameters.
pub(crate) fn all_fit(arguments: &[Type], parameters: &[Type]) -> bool {
    arguments.len() == parameters.len() && arguments.iter().zip(parameters).all(|(given, wanted)| given.fits(wanted))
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
            Type::Sequence(parameters) => write!(f, "(sequence ({}))", spell(parameters)),
            Type::Structure(structure) => f.write_str(&structure.name),
            Type::Subtype(name, _) | Type::Extra(name) => f.write_str(name),
        })
    }
}
