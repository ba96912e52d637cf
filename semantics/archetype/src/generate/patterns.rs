//! Types with variables in them. A variable is a capital letter, which also says what it may stand for.
//!
//! | Letters | Types |
//! | --- | --- |
//! | `T` `U` `V` | Data: what can be stored, passed and packed, and holds no code |
//! | `K` `L` | Comparable data without rationals, whose order as keys is not that of their values |
//! | `O` | Those that the compiler orders with `<` |
//! | `R`, `N`, `E` | Records, events, enumerations |
//! | `A` `B` | Assets |
//! | `P`, `Q` | Any that can be packed, and any that is comparable |
//! | `X` | Any |

use crate::statics::ty::{ADDRESS, BASIC, Facet, Type};
use crate::syntax::parse_type;
use crate::syntax::tree::{self, Backing, TypeKind};
use std::collections::BTreeMap;
use std::sync::LazyLock;

const TUPLE: &str = "*";
const MAPS: [(&str, Backing); 3] =
    [("map", Backing::Map), ("big_map", Backing::BigMap), ("iterable_big_map", Backing::IterableBigMap)];
const FACETS: [(&str, Facet); 4] = [
    ("aggregate", Facet::Aggregate),
    ("partition", Facet::Partition),
    ("asset_view", Facet::View),
    ("asset_value", Facet::Value),
];

/// `T`
pub(super) static DATA: LazyLock<Pattern> =
    LazyLock::new(|| Pattern { head: "T".to_owned(), parts: Vec::new(), basic: None });

/// What each variable stands for.
pub(super) type Assignment = BTreeMap<char, Type>;

/// A type, or a bare word that a premise or a hole takes as a name.
pub(super) struct Pattern {
    pub head: String,
    parts: Vec<Pattern>,
    basic: Option<usize>,
}

impl Pattern {
    pub fn read(text: &str) -> Option<Pattern> {
        Pattern::of(&parse_type(text).ok()?)
    }

    fn of(written: &tree::Type) -> Option<Pattern> {
        let (head, parts) = match &written.kind {
            TypeKind::Named(path, parts) => (path.to_string(), parts),
            TypeKind::Tuple(parts) => (TUPLE.to_owned(), parts),
            TypeKind::Sized(..) | TypeKind::Annotated(..) => return None,
        };
        let basic = BASIC.iter().position(|(name, _)| *name == head);
        Some(Pattern { head, parts: parts.iter().map(Pattern::of).collect::<Option<_>>()?, basic })
    }

    pub fn is_type(&self) -> bool {
        self.basic.is_some() || self.variable().is_some() || !self.parts.is_empty()
    }

    pub fn basic(&self) -> Option<Type> {
        self.basic.map(|index| BASIC[index].1.clone())
    }

    pub fn variable(&self) -> Option<char> {
        if let [letter @ b'A'..=b'Z'] = self.head.as_bytes() { Some(char::from(*letter)) } else { None }
    }

    /// The variables that stand for nothing yet.
    pub fn unassigned(&self, assignment: &Assignment) -> Vec<char> {
        let own = self.variable().filter(|letter| !assignment.contains_key(letter));
        own.into_iter().chain(self.parts.iter().flat_map(|part| part.unassigned(assignment))).collect()
    }

    /// A quick look at the outermost constructor alone. It is true wherever the pattern unifies with the type.
    pub fn may_match(&self, ty: &Type) -> bool {
        match (self.basic, self.variable()) {
            (Some(index), _) => BASIC[index].1 == *ty,
            (_, Some(letter)) => matches!(letter, 'T' | 'U' | 'V' | 'X') || admits(letter, ty),
            _ => self.head == "asset_key" || head_of(ty) == Some(&self.head),
        }
    }

    /// The assignment that also makes this pattern that type.
    pub fn matched(&self, ty: &Type, assignment: &Assignment) -> Option<Assignment> {
        let mut extended = assignment.clone();
        self.unify(ty, &mut extended).then_some(extended)
    }

    pub fn unify(&self, ty: &Type, assignment: &mut Assignment) -> bool {
        if let Some(index) = self.basic {
            return BASIC[index].1 == *ty;
        }
        if let Some(letter) = self.variable() {
            return admits(letter, ty) && assignment.entry(letter).or_insert_with(|| ty.clone()) == ty;
        }
        if self.head == "asset_key" {
            return self.instance(assignment).as_ref() == Some(ty);
        }
        head_of(ty) == Some(&self.head) && {
            let parts = parts_of(ty);
            parts.len() == self.parts.len()
                && self.parts.iter().zip(&parts).all(|(pattern, part)| pattern.unify(part, assignment))
        }
    }

    /// `None` if a variable stands for nothing.
    pub fn instance(&self, assignment: &Assignment) -> Option<Type> {
        if let Some(letter) = self.variable() {
            return assignment.get(&letter).cloned();
        }
        let parts: Vec<Type> = self.parts.iter().map(|part| part.instance(assignment)).collect::<Option<_>>()?;
        let part = |index: usize| parts[index].clone().into();
        Some(match (self.head.as_str(), &parts[..]) {
            (_, []) => BASIC[self.basic?].1.clone(),
            (TUPLE, _) => Type::product(parts),
            ("option", _) => Type::Option(part(0)),
            ("list", _) => Type::List(part(0)),
            ("set", _) => Type::Set(part(0)),
            ("contract", _) => Type::Contract(part(0)),
            ("ticket", _) => Type::Ticket(part(0)),
            ("or", [_, _]) => Type::Or(part(0), part(1)),
            ("lambda", [_, _]) => Type::Lambda(part(0), part(1)),
            ("asset_key", [Type::Asset(_, asset)]) => asset.key_type(),
            (head, [Type::Asset(_, asset)]) => Type::Asset(FACETS.iter().find(|f| f.0 == head)?.1, asset.clone()),
            (head, _) => Type::Map(MAPS.iter().find(|(name, _)| *name == head)?.1, part(0), part(1)),
        })
    }
}

/// The constructor of a type that has arguments.
fn head_of(ty: &Type) -> Option<&'static str> {
    Some(match ty {
        Type::Tuple(_) => TUPLE,
        Type::Option(_) => "option",
        Type::List(_) => "list",
        Type::Set(_) => "set",
        Type::Contract(_) => "contract",
        Type::Ticket(_) => "ticket",
        Type::Or(..) => "or",
        Type::Lambda(..) => "lambda",
        Type::Map(backing, ..) => MAPS.iter().find(|map| map.1 == *backing)?.0,
        Type::Asset(facet, _) => FACETS.iter().find(|f| f.1 == *facet)?.0,
        _ => return None,
    })
}

fn parts_of(ty: &Type) -> Vec<Type> {
    match ty {
        Type::Tuple(parts) => parts.to_vec(),
        Type::Option(a) | Type::List(a) | Type::Set(a) | Type::Contract(a) | Type::Ticket(a) => vec![(**a).clone()],
        Type::Or(a, b) | Type::Lambda(a, b) | Type::Map(_, a, b) => vec![(**a).clone(), (**b).clone()],
        Type::Asset(_, asset) => vec![Type::Asset(Facet::Whole, asset.clone())],
        _ => Vec::new(),
    }
}

/// Whether the variable of this letter may stand for this type.
pub(super) fn admits(letter: char, ty: &Type) -> bool {
    use Type::*;
    let is_event = |ty: &Type| matches!(ty, Record(record) if record.event);
    match letter {
        'T' | 'U' | 'V' | 'K' | 'L' if matches!(ty, Nat | Int | Bool | String | Bytes | Tez | Date | Duration) => true,
        'T' | 'U' | 'V' => {
            !ty.holds(&|ty| matches!(ty, Asset(..)) || is_event(ty)) && ty.is_packable() && !ty.holds_code()
        }
        'K' | 'L' => admits('T', ty) && ty.is_comparable() && !ty.holds(&|ty| *ty == Rational),
        'O' => matches!(*ty, Nat | Int | Rational | Tez | Date | Duration | String | Bytes | ADDRESS),
        'R' => matches!(ty, Record(_)) && !is_event(ty),
        'N' => is_event(ty),
        'E' => matches!(ty, Enum(_)),
        'A' | 'B' => matches!(ty, Asset(Facet::Whole, _)),
        'P' => ty.is_packable(),
        'Q' => ty.is_comparable(),
        _ => true,
    }
}
