//! Watching the one evaluator: traces and coverage.

use crate::{Derivation, Inspect, Rule};
use std::collections::BTreeSet;

/// Told of each derivation and each step. It cannot change a result.
pub trait Observer {
    /// Whether to call [`started`](Observer::started) and [`stepped`](Observer::stepped). Asked once for each run.
    fn watches_steps(&self) -> bool {
        true
    }

    /// Whether to record derivations, which take more memory than their programs. If not, each is shown empty.
    fn watches_derivations(&self) -> bool {
        true
    }

    /// Whether derivations should print their conclusions.
    fn wants_conclusions(&self) -> bool {
        false
    }

    /// A program was judged, whether or not it was accepted.
    fn derived(&mut self, _derivation: &Derivation) {}

    /// Says what the next machine runs, such as `deployment` or `call 2: exec(4)`. Only one that watches steps is told.
    fn announced(&mut self, _label: &str) {}

    /// A machine is about to run: a script, a deployment or one call.
    fn started(&mut self, _configuration: &dyn Inspect) {}

    /// A rule fired, and left this configuration.
    fn stepped(&mut self, _rule: &'static Rule, _configuration: &dyn Inspect) {}

    /// A machine stopped, having burnt this much fuel.
    fn stopped(&mut self, _fuel_burnt: u64) {}
}

/// Observes nothing.
pub struct Silent;

impl Observer for Silent {
    fn watches_steps(&self) -> bool {
        false
    }

    fn watches_derivations(&self) -> bool {
        false
    }
}

/// Gathers the rules that fire.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// Keyed by address, which is quicker than comparing ids at every step.
    fired: std::collections::BTreeMap<usize, &'static Rule>,
}

impl Coverage {
    /// The ids of the rules that took a step or were tried in a derivation, with the ids that they had before.
    pub fn ids(&self) -> BTreeSet<&'static str> {
        self.rules().flat_map(Rule::ids).collect()
    }

    /// The rules themselves, in no particular order.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.fired.values().copied()
    }

    fn record(&mut self, rule: &'static Rule) {
        self.fired.insert(std::ptr::from_ref(rule).addr(), rule);
    }
}

impl Observer for Coverage {
    fn derived(&mut self, derivation: &Derivation) {
        derivation.judgements().iter().for_each(|judgement| self.record(judgement.rule));
    }

    fn stepped(&mut self, rule: &'static Rule, _: &dyn Inspect) {
        self.record(rule);
    }
}
