//! The proof tree that judgements leave behind.

use crate::{Rule, Span};

/// One use of a typing rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    pub rule: &'static Rule,
    pub span: Span,
    /// The number of judgements that this one is a premise of.
    pub depth: usize,
    /// False for the rule that rejected the program, and for each rule it is a premise of.
    pub holds: bool,
    /// What was concluded, such as a type. Only a detailed derivation has it.
    pub conclusion: Option<String>,
}

/// A proof tree in pre-order: each judgement is followed by its premises.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    judgements: Vec<Judgement>,
    depth: usize,
    detailed: bool,
}

impl Derivation {
    /// An empty derivation. A detailed one also prints each conclusion.
    pub fn new(detailed: bool) -> Derivation {
        Derivation { detailed, ..Derivation::default() }
    }

    pub fn judgements(&self) -> &[Judgement] {
        &self.judgements
    }

    #[doc(hidden)]
    pub fn next_node(&self) -> usize {
        self.judgements.len()
    }

    #[doc(hidden)]
    pub fn enter(&mut self, rule: &'static Rule, span: Span) {
        self.judgements.push(Judgement { rule, span, depth: self.depth, holds: false, conclusion: None });
        self.depth += 1;
    }

    #[doc(hidden)]
    pub fn conclude<T>(&mut self, node: usize, conclusion: &T, show: impl FnOnce(&T) -> String) {
        if self.detailed {
            self.judgements[node].conclusion = Some(show(conclusion));
        }
    }

    #[doc(hidden)]
    pub fn leave(&mut self, node: usize, holds: bool) {
        self.judgements[node].holds = holds;
        self.depth -= 1;
    }
}
