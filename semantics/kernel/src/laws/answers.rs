//! What the laws are used to find.

use crate::Program;
use serde_json::Value as Json;

/// Whether two programs do the same on every input, fuel and limits aside.
#[derive(Clone, Debug, PartialEq)]
pub enum Equivalence {
    /// Each step rewrites the program before it, from the first program to the second. There is no step if the two
    /// differ only in layout, comments and parentheses.
    Proved(Vec<Step>),
    Refuted(Counterexample),
    /// Neither a chain nor a counterexample was found. This says what was tried.
    Unknown(String),
}

/// One link of a chain.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// The id of a law, or [`Step::RENAMING`].
    pub law: &'static str,
    /// The whole program after the step.
    pub source: String,
}

impl Step {
    /// The step that only gives locals other names.
    pub const RENAMING: &'static str = "rename";
}

/// An `input` on which two programs part ways, with the `output` of each, all as the protocol spells them.
#[derive(Clone, Debug, PartialEq)]
pub struct Counterexample {
    pub input: Json,
    pub left: Json,
    pub right: Json,
}

/// A program that an implementation must treat as it does the one that it was made from.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    pub source: String,
    /// The ids of the laws that lead to it, in order.
    pub laws: Vec<&'static str>,
}

/// A [`Variant`] that may have other files than the program that it was made from.
#[derive(Clone, Debug, PartialEq)]
pub struct Varied {
    pub program: Program,
    pub laws: Vec<&'static str>,
}

impl From<Varied> for Variant {
    fn from(Varied { program, laws }: Varied) -> Variant {
        Variant { source: program.source, laws }
    }
}

/// The two ends of a chain, each of whose links has been checked.
#[derive(Clone, Debug)]
pub struct Approach {
    pub first: Vec<Step>,
    /// The programs between the ends, unless those meet.
    pub gap: Option<(Program, Program)>,
    pub last: Vec<Step>,
}
