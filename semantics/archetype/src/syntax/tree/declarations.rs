//! A contract and its declarations.

use super::{Expr, Name, Type, Verification};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contract {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub metadata: Option<Metadata>,
    pub declarations: Vec<Declaration>,
    /// It was read in edition 1.2, and is printed so.
    pub older: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub constant: bool,
    pub field: Field,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Metadata {
    Uri(String),
    /// Written between back quotes.
    Json(String),
}

/// `name : type`, perhaps with `= value`: a field, an argument, a variable or a constant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    pub name: Name,
    pub ty: Type,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Declaration {
    Import {
        alias: Option<Name>,
        path: Name,
    },
    Constant(Field),
    Variable(Field),
    Enum {
        name: Name,
        variants: Vec<Variant>,
    },
    States {
        keyword: Name,
        variants: Vec<Variant>,
    },
    Record(Record),
    Asset(Asset),
    Function(Function),
    Entry(Entry),
    /// The invariants of a variable or a constant follow it as one of these.
    Verification(Verification),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variant {
    pub name: Name,
    /// The types between `<` and `>`, one for each factor of the product.
    pub arguments: Vec<Type>,
    pub initial: bool,
    pub invariants: Option<Verification>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub event: bool,
    pub name: Name,
    pub fields: Vec<Field>,
    /// What follows `as`: nested tuples of names.
    pub layout: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Asset {
    pub name: Name,
    pub identified_by: Vec<Name>,
    pub sorted_by: Vec<Name>,
    pub backing: Backing,
    pub fields: Vec<Field>,
    pub initial: Option<InitialAssets>,
    /// What follows `with states`, in edition 1.2.
    pub states: Option<Name>,
    /// Its shadow fields, and then its invariants.
    pub verification: Vec<Verification>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backing {
    Map,
    BigMap,
    IterableBigMap,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum InitialAssets {
    Literals(Vec<Expr>),
    Parameter(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Function {
    pub kind: FunctionKind,
    pub name: Name,
    pub arguments: Vec<Field>,
    pub result: Option<Type>,
    pub specification: Option<Verification>,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FunctionKind {
    Function,
    /// The two markers as written. A view with neither is on-chain.
    View {
        onchain: bool,
        offchain: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub kind: EntryKind,
    pub name: Name,
    pub arguments: Vec<Field>,
    /// In edition 1.2, the last argument of a transition may be written after `on`.
    pub on_asset: bool,
    pub specification: Option<Verification>,
    pub sections: Vec<Section>,
    pub effect: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EntryKind {
    Entry,
    Getter { result: Type },
    Transition { from: Expr, targets: Vec<Target> },
}

/// `to state when { guard } with effect { effect }`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Target {
    pub state: Name,
    pub guard: Option<Expr>,
    pub effect: Option<Expr>,
}

/// One check or constant before an entry's effect. Each item of `constant`, `require` and `fail if` is a section.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Section {
    pub kind: SectionKind,
    /// The keyword of the section, or the name of the item.
    pub name: Name,
    pub error: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SectionKind {
    AcceptTransfer,
    NoTransfer,
    SourcedBy(Expr),
    CalledBy(Expr),
    StateIs(Name),
    /// With an error, it is written `?is`.
    Constant(Expr),
    Require(Expr),
    FailIf(Expr),
    /// Always a [`Declaration::Function`].
    Function(Box<Declaration>),
}

impl Declaration {
    /// The name that it declares, or the path that it imports.
    pub fn name(&self) -> &Name {
        match self {
            Declaration::Import { path: name, .. }
            | Declaration::Constant(Field { name, .. })
            | Declaration::Variable(Field { name, .. })
            | Declaration::Enum { name, .. }
            | Declaration::States { keyword: name, .. }
            | Declaration::Verification(Verification { keyword: name, .. })
            | Declaration::Record(Record { name, .. })
            | Declaration::Asset(Asset { name, .. })
            | Declaration::Function(Function { name, .. })
            | Declaration::Entry(Entry { name, .. }) => name,
        }
    }
}
