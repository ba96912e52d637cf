//! Picks out, among the rules that a shrunk program fires, the one most likely to be at fault.

use super::judged::Judged;
use super::shrink::Shrunk;
use super::stream::{BLOCK, Stream};
use crate::report::text::excerpt;
use crate::suite::finding::Disagreement as Kind;
use std::collections::BTreeMap;
use std::sync::OnceLock;
use stepwright_kernel::{Language, Rule, RuleKind};

/// The blocks of programs from which it is learnt how common each rule is.
const BLOCKS: u64 = 2;
/// A rule that no cut can remove counts as if this many went with it.
const INCIDENTAL: usize = 30;
/// One removal is by far the cleaner if this many times fewer rules go with it.
const CLEANER: u64 = 3;
/// A construct is named by no more characters than this.
const CONSTRUCT: usize = 60;

pub(super) struct Blame {
    language: &'static dyn Language,
    /// The number of reference programs that fire each rule. They are the same in every campaign.
    popularity: OnceLock<BTreeMap<&'static str, u64>>,
}

impl Blame {
    pub(super) fn new(language: &'static dyn Language) -> Blame {
        Blame { language, popularity: OnceLock::new() }
    }

    /// The rules that a shrunk program fires, the most distinctive first: rare ones, whose removal ends the
    /// disagreement while little else goes with them.
    /// A rule that another group is `blamed` on leads instead, if its removal is by far the cleaner.
    pub(super) fn suspects(&self, shrunk: &Shrunk, blamed: &[String]) -> Vec<&'static str> {
        let Shrunk { witness, pivotal, original } = shrunk;
        let company = |rule: &Rule| pivotal.get(rule.id).map_or(INCIDENTAL, |lost| INCIDENTAL.min(*lost)) as u64;
        let program = &witness.program;
        let fired = self.language.rules().iter().filter(|rule| program.fires(rule));
        let mut fired: Vec<&Rule> = match program.rejecting_rule() {
            Some(rejecting) => fired.filter(|rule| rule.id == rejecting).collect(),
            None => fired.collect(),
        };
        // A wrong result is a step's fault. A compiler's refusal or crash needs no step to be taken.
        let stage = if witness.symptom.kind == Kind::Output { RuleKind::Dynamic } else { RuleKind::Static };
        fired.sort_by_key(|rule| ((self.popularity(rule.id) + 1) * company(rule), rule.kind != stage, rule.id));
        if stage == RuleKind::Dynamic {
            fired.sort_by_key(|rule| rule.kind != stage);
        }
        fired.sort_by_key(|rule| !original.contains(rule.id));
        let is_cleaner = |rule: &&Rule| CLEANER * company(rule) <= company(fired[0]);
        if let Some(at) =
            fired.iter().position(|rule| blamed.iter().any(|id| crate::ids::names(id, rule)) && is_cleaner(rule))
        {
            fired[..=at].rotate_right(1);
        }
        fired.into_iter().map(|rule| rule.id).collect()
    }

    /// Whether a wrong result takes the second suspect as well as the first. Two bugs that share a rule, such as the
    /// one by which an effect shows, then fall in different groups.
    pub(super) fn is_joint(&self, Shrunk { witness, pivotal, .. }: &Shrunk, suspects: &[&str]) -> bool {
        let is_telling = |rule: &&str| pivotal.contains_key(rule) && 2 * self.popularity(rule) < BLOCKS * BLOCK;
        witness.symptom.kind == Kind::Output && suspects.get(1).is_some_and(is_telling)
    }

    /// If a rule is common, the rarest one that a program fires with it.
    pub(super) fn narrowing(&self, rule: &str, program: &Judged) -> Option<&'static str> {
        let rarest = program.fired().into_iter().min_by_key(|id| self.popularity(id))?;
        let is_common = 3 * self.popularity(rule) >= BLOCKS * BLOCK;
        (is_common && self.popularity(rarest) < self.popularity(rule)).then_some(rarest)
    }

    pub(super) fn popularity(&self, rule: &str) -> u64 {
        let survey = || {
            let stream = Stream::new(self.language, 0);
            let programs = (0..BLOCKS).flat_map(|block| stream.block(block)).filter_map(|(_, program)| program.ok());
            let mut popularity = BTreeMap::new();
            programs.flat_map(|program| program.ids()).for_each(|id| *popularity.entry(id).or_default() += 1);
            popularity
        };
        self.popularity.get_or_init(survey).get(rule).copied().unwrap_or(0)
    }
}

/// The source of the construct that a report should name: that of the first suspect without which both sides agree.
pub(super) fn construct(Shrunk { witness, pivotal, .. }: &Shrunk, suspects: &[&str]) -> Option<String> {
    let mut suspects = suspects.to_vec();
    suspects.sort_by_key(|rule| !pivotal.contains_key(rule));
    let source = suspects.into_iter().find_map(|rule| witness.program.typing().construct_of(rule))?;
    Some(excerpt(source, CONSTRUCT))
}
