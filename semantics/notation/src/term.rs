//! A formula that has been read.

use std::rc::Rc;

/// The sorts that every language has. They come first in a grammar.
pub const CONDITION: Kind = Kind::one(0);
pub const EFFECT: Kind = Kind::one(1);
pub const CONTEXT: Kind = Kind::one(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    pub sort: usize,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    One,
    /// `x*`
    Many,
    /// `x?`
    Maybe,
}

impl Kind {
    pub const fn one(sort: usize) -> Kind {
        Kind { sort, shape: Shape::One }
    }

    pub fn with(self, shape: Shape) -> Kind {
        Kind { shape, ..self }
    }

    /// Of a metavariable or a sort's name, by its last character.
    pub fn written(sort: usize, text: &str) -> Kind {
        let shape = match text.chars().last() {
            Some('*') => Shape::Many,
            Some('?') => Shape::Maybe,
            _ => Shape::One,
        };
        Kind { sort, shape }
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: Kind,
    pub head: Head,
    pub parts: Vec<Rc<Term>>,
    /// The tokens that it takes for itself, each with the symbol that has it in its template.
    pub tokens: Vec<(usize, usize)>,
    /// Of several readings, the cheapest is meant.
    pub cost: u32,
    /// Why some part of it has two readings.
    pub doubt: Option<Rc<str>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Variable(String),
    Wildcard,
    /// An optional hole that the template leaves out: anything to a pattern, and otherwise nothing.
    Omitted,
    /// A number, a string or a word, read by this form.
    Literal(usize, String),
    /// A symbol, with a part for each of its holes.
    Apply(usize),
    /// Each part is one member, or a sequence of them.
    Sequence,
    Absent,
    Present,
    /// `⟨t for each x⟩`, perhaps with a condition.
    Comprehension(Binders),
    ForEach(Binders),
    ForSome(Binders),
    Length,
    Nth,
    Equal,
    Member,
    /// `t ∈ {p, q}`
    Among,
    Compare(&'static str),
    Not,
    And,
    Or,
}

/// `x, y at i`: one member each of `x*` and `y*`, and their position.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Binders {
    pub members: Vec<(String, usize)>,
    pub position: Option<(String, usize)>,
}

impl Term {
    pub fn new(kind: Kind, head: Head, parts: Vec<Rc<Term>>, cost: u32) -> Term {
        let doubt = parts.iter().find_map(|part| part.doubt.clone());
        Term {
            kind,
            head,
            cost: cost + parts.iter().map(|part| part.cost).sum::<u32>(),
            parts,
            tokens: Vec::new(),
            doubt,
        }
    }

    pub fn variable(&self) -> Option<&str> {
        if let Head::Variable(name) = &self.head { Some(name) } else { None }
    }

    /// Itself and all that is in it.
    pub fn walk(&self) -> Vec<&Term> {
        std::iter::once(self).chain(self.parts.iter().flat_map(|part| part.walk())).collect()
    }

    pub fn binders(&self) -> Option<&Binders> {
        match &self.head {
            Head::Comprehension(binders) | Head::ForEach(binders) | Head::ForSome(binders) => Some(binders),
            _ => None,
        }
    }

    pub fn means_the_same_as(&self, other: &Term) -> bool {
        (self.kind, &self.head, self.parts.len()) == (other.kind, &other.head, other.parts.len())
            && self.parts.iter().zip(&other.parts).all(|(ours, theirs)| ours.means_the_same_as(theirs))
    }
}
