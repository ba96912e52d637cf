//! What one file must know of a declaration in another. It holds no tokens, so it can be kept between expansions.

use proc_macro2::{Ident, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Common,
    Statics,
    Dynamics,
}

impl Part {
    pub fn sees(self, other: Part) -> bool {
        self == other || other == Part::Common
    }
}

#[derive(Clone, Debug)]
pub enum Heading {
    Context(Part),
    Sort(Sort),
    Symbol(Symbol),
    Group(Group),
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: String,
    pub part: Part,
    /// The letters of its metavariables.
    pub roots: Vec<String>,
    pub holding: Holding,
    /// What stands between the members of a sequence.
    pub separator: String,
    /// The Rust expression that the patterns of its forms are matched against, if not `it`.
    pub matched: Option<String>,
}

/// How a metavariable holds its Rust value.
#[derive(Clone, Debug, PartialEq)]
pub enum Holding {
    /// By reference, and cloned to be stored.
    Borrowed,
    /// Likewise, for `str` and slices.
    Unsized,
    /// By a reference with this lifetime, which is stored as it is.
    Shared(String),
    Copied,
}

/// Anything that has a template: a form, a function or a judgement.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub role: Role,
    pub part: Part,
    /// The sort of the result, perhaps with `*` or `?`. A judgement has none.
    pub result: String,
    /// What Rust calls it.
    pub name: Option<String>,
    pub templates: Vec<String>,
    /// The holes that a judgement fills.
    pub gives: Vec<String>,
    /// The hole whose typed tree it hands back.
    pub yields: Option<String>,
    /// Its unprinted parameters.
    pub takes: Vec<String>,
    pub flags: Vec<Flag>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Form { matching: Option<Matching>, makes: bool },
    Primitive { partial: bool },
    Vocabulary { partial: bool },
    Function,
    Judgement,
    Relation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matching {
    /// A Rust pattern lends the parts.
    Pattern,
    /// An expression computes them.
    View,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    /// A form that terms are not shown by.
    Alias,
    /// A judgement that a diagnostic does not show.
    Auxiliary,
    /// A function that may use the vocabulary.
    Context,
    /// A form that binds less tightly than others, and groups to the right, as `;` does.
    Loose,
    /// A form that is parenthesised at the edge of another such.
    Operator,
    /// A judgement that does not hold where it has no rule.
    Partial,
    /// A form that is built with the `span` of the construct that is being judged.
    Placed,
    /// `F[t]`, which may also be written as the frame with `t` in its hole.
    Plug,
}

/// Some of the rules of one judgement or relation.
#[derive(Clone, Debug)]
pub struct Group {
    pub judgement: String,
    pub name: String,
    pub turn: Turn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    First,
    InOrder,
    Last,
}

impl Symbol {
    pub fn key(&self) -> u64 {
        key(&format!("{:?} {} {:?} {}", self.part, self.result, self.gives, self.templates[0]))
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    pub fn touches_context(&self) -> bool {
        matches!(self.role, Role::Vocabulary { .. } | Role::Judgement | Role::Relation) || self.has(Flag::Context)
    }

    /// The method of `Semantics` that computes or builds it.
    pub fn method(&self) -> Ident {
        Ident::new(&self.name.clone().unwrap_or_else(|| format!("apply_{:x}", self.key())), Span::call_site())
    }

    /// The method that takes a form apart.
    pub fn matcher(&self) -> Ident {
        Ident::new(&format!("match_{:x}", self.key()), Span::call_site())
    }
}

/// FNV-1a, which gives the same links in the book with any release of Rust.
pub fn key(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)) >> 16
}
