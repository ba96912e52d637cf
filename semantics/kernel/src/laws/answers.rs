//! What the laws are used to find.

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
