//! Pair coverage: which rules have fired in which operand positions, and in which kinds of place.

use serde_json::{Value as Json, json};
use stepwright_kernel::specimens::{Explorer, Pair};
use stepwright_kernel::{Inspect, Rule, Span};

/// The version of what `gen --coverage --json` has under `pairs`.
const FORMAT: u32 = 1;

/// Each step of a run, with the phrase that it worked on.
#[derive(Default)]
pub(super) struct Trail {
    next: Option<Span>,
    pub steps: Vec<(&'static Rule, Span)>,
}

impl Trail {
    /// A machine has come to this configuration, by a rule unless it has only started.
    pub(super) fn follow(&mut self, rule: Option<&'static Rule>, configuration: &dyn Inspect) {
        self.steps.extend(rule.zip(std::mem::replace(&mut self.next, configuration.redex_span())));
    }
}

pub(crate) struct PairCoverage {
    pairs: &'static [Pair],
    covered: Vec<bool>,
}

impl PairCoverage {
    pub(crate) fn new(explorer: &dyn Explorer) -> PairCoverage {
        PairCoverage { pairs: explorer.pairs(), covered: vec![false; explorer.pairs().len()] }
    }

    pub(crate) fn add(&mut self, numbers: &[usize]) {
        numbers.iter().for_each(|number| self.covered[*number] = true);
    }

    /// How many of some pairs are covered, and how many they are.
    fn share(&self, counts: impl Fn(&Pair) -> bool) -> (usize, usize) {
        let counted = self.pairs.iter().zip(&self.covered).filter(|(pair, _)| counts(pair));
        counted.fold((0, 0), |(covered, all), (_, is_covered)| (covered + usize::from(*is_covered), all + 1))
    }

    /// The share of all the pairs, of those with an operand position, and of those with each kind of place.
    fn shares(&self) -> Vec<(&'static str, (usize, usize))> {
        let mut shares = vec![("all", self.share(|_| true)), ("operand positions", self.share(|pair| !pair.is_place))];
        for place in self.pairs.iter().filter(|pair| pair.is_place).map(|pair| pair.context) {
            if shares.iter().all(|(name, _)| *name != place) {
                shares.push((place, self.share(|pair| pair.context == place)));
            }
        }
        shares
    }

    fn missed(&self) -> impl Iterator<Item = &Pair> {
        self.pairs.iter().zip(&self.covered).filter(|(_, covered)| !**covered).map(|(pair, _)| pair)
    }

    /// A line for each pair that is missed.
    pub(crate) fn list(&self) -> String {
        self.missed().map(|pair| format!("unpaired {} in {}\n", pair.rule.id, pair.context)).collect()
    }

    pub(crate) fn summary(&self) -> String {
        let line = |(name, (covered, all)): (&str, (usize, usize))| {
            let share = format!("{covered} of {all} ({:.1}%)", 100.0 * covered as f64 / all.max(1) as f64);
            if name == "all" {
                format!("pairs that can be typed: {share}\n")
            } else {
                format!("  in {name}: {share}\n")
            }
        };
        self.shares().into_iter().map(line).collect()
    }

    pub(crate) fn to_json(&self, with_missed: bool) -> Json {
        let ((covered, typed), shares) = (self.share(|_| true), self.shares());
        let part = |(name, (covered, typed)): &(&str, _)| json!({"in": name, "typed": typed, "covered": covered});
        let parts = Vec::from_iter(shares[1..].iter().map(part));
        let mut report = json!({"format": FORMAT, "typed": typed, "covered": covered, "parts": parts});
        if with_missed {
            report["missed"] = self.missed().map(|pair| json!({"rule": pair.rule.id, "in": pair.context})).collect();
        }
        report
    }
}
