//! The proof tree that judgements leave behind.

use crate::{Observer, Refusal, Rule, Span};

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
    /// What was concluded or, if it does not hold, what was sought. Only a detailed derivation has it.
    pub conclusion: Option<String>,
}

/// A proof tree in pre-order: each judgement is followed by its premises.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    judgements: Vec<Judgement>,
    /// The spans of the judgements that are being derived, outermost first.
    open: Vec<Span>,
    detailed: bool,
    /// Judgements are only counted.
    unrecorded: bool,
    count: usize,
}

impl Derivation {
    /// An empty derivation. A detailed one also prints each conclusion.
    pub fn new(detailed: bool) -> Derivation {
        Derivation { judgements: Vec::with_capacity(256), open: Vec::with_capacity(32), detailed, ..Self::default() }
    }

    /// An empty derivation, which records as much as the observer wants to see.
    pub fn for_observer(observer: &dyn Observer) -> Derivation {
        match observer.watches_derivations() {
            true => Derivation::new(observer.wants_conclusions()),
            false => Derivation { open: Vec::with_capacity(32), unrecorded: true, ..Self::default() },
        }
    }

    pub fn judgements(&self) -> &[Judgement] {
        &self.judgements
    }

    /// The span of the innermost judgement that is being derived.
    pub fn here(&self) -> Span {
        self.open.last().copied().unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn next_node(&self) -> usize {
        self.count
    }

    #[doc(hidden)]
    pub fn enter(&mut self, rule: &'static Rule, span: Span) {
        if !self.unrecorded {
            self.judgements.push(Judgement { rule, span, depth: self.open.len(), holds: false, conclusion: None });
        }
        self.count += 1;
        self.open.push(span);
    }

    #[doc(hidden)]
    pub fn conclude<T>(&mut self, node: usize, conclusion: &T, show: impl FnOnce(&T) -> String) {
        if self.detailed {
            self.state(node, show(conclusion));
        }
    }

    #[doc(hidden)]
    pub fn is_detailed(&self) -> bool {
        self.detailed
    }

    #[doc(hidden)]
    pub fn state(&mut self, node: usize, conclusion: String) {
        if let Some(judgement) = self.judgements.get_mut(node) {
            judgement.conclusion = Some(conclusion);
        }
    }

    #[doc(hidden)]
    #[cold]
    pub fn stuck(&self, relation: &str) -> Refusal {
        let at = self.here().start;
        Refusal::Error(format!("stuck: no rule of `{relation}` applies near byte {at}; this is a bug in Stepwright"))
    }

    #[doc(hidden)]
    pub fn leave(&mut self, node: usize, holds: bool) {
        if let Some(judgement) = self.judgements.get_mut(node) {
            judgement.holds = holds;
        }
        if node < self.count {
            self.open.pop();
        }
    }
}
