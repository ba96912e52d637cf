//! From a program that disagrees to its causes, so that a bug on record is cheap to dismiss and yet hides no other.

use super::bench::{Bench, Witness};
use super::blame::{self, Blame};
use super::excise::excise;
use super::explanation::Explanation;
use super::group::Group;
use super::judged::Judged;
use super::second_opinion::SecondOpinion;
use super::shrink::minimise;
use super::symptom::Outcome;
use crate::protocol::Implementation;
use crate::suite::finding::Disagreement as Kind;
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;
use stepwright_kernel::Language;

/// The requests that one shrinking may make, unless the user says otherwise.
pub(crate) const EFFORT: u64 = 600;
/// The most bugs that are peeled off one program.
const LAYERS: usize = 5;
/// Of the disagreements that could be dismissed, one in this many is shrunk all the same.
const AUDIT: u64 = 16;

/// One cause of a disagreement.
pub(crate) enum Cause {
    Shrunk(Box<Group>),
    /// The finding or group of this name explains it, so it was not shrunk.
    Dismissed(String),
}

pub(crate) struct Triage {
    language: &'static dyn Language,
    effort: u64,
    deadline: Option<Instant>,
    only: Option<Kind>,
    second_opinion: Option<SecondOpinion>,
    blame: Blame,
    memory: Mutex<Memory>,
}

struct Memory {
    /// The findings, then the groups.
    explanations: Vec<Explanation>,
    /// The rules that have been cut out with a bug on record, in a program that shrinking then put down to that bug.
    cleared: BTreeSet<&'static str>,
}

impl Triage {
    pub(crate) fn new(
        language: &'static dyn Language,
        explanations: Vec<Explanation>,
        effort: u64,
        deadline: Option<Instant>,
        second_opinion: Option<SecondOpinion>,
    ) -> Triage {
        let memory = Mutex::new(Memory { explanations, cleared: BTreeSet::new() });
        Triage { language, effort, deadline, only: None, second_opinion, blame: Blame::new(language), memory }
    }

    /// Any other kind of disagreement is then an outcome, and has no causes.
    pub(super) fn seeking(self, only: Option<Kind>) -> Triage {
        Triage { only, ..self }
    }

    /// The causes of the disagreement on a program, or else what came of it. A `thorough` triage always shrinks.
    pub(crate) fn examine(
        &self,
        implementation: &mut Implementation,
        program: Judged,
        thorough: bool,
    ) -> Result<Vec<Cause>, Outcome> {
        let mut bench = Bench::new(implementation, self.deadline);
        bench.only = self.only;
        let witness = bench.test(program)?;
        let audited = thorough || super::digest(&witness.program.request.source).is_multiple_of(AUDIT);
        let suspects = self.fitting(&witness);
        if suspects.is_empty() {
            return Ok(vec![self.shrink(&mut bench, witness)]);
        }
        let lost = match self.peel(&mut bench, &witness, suspects.clone()) {
            Ok(unexplained) => {
                let mut causes = vec![self.shrink(&mut bench, unexplained)];
                causes.extend(self.beside(&mut bench, &witness, &causes[0]));
                return Ok(causes);
            }
            Err(lost) => lost,
        };
        // The cause is in what was cut out. That may hold more than the bug on record, so anything new there is tried.
        // Only a wrong result needs that, since any other kind has a message or a rule that has already matched.
        // A time-out is never shrunk again, since that takes as long as hundreds of programs.
        let is_slow = witness.symptom.kind == Kind::Timeout && !thorough;
        let is_plain = witness.symptom.kind != Kind::Output || lost.is_subset(&self.memory().cleared);
        if is_slow || !audited && is_plain {
            return Ok(vec![self.dismiss(&suspects)]);
        }
        let cause = self.shrink(&mut bench, witness);
        if let Cause::Shrunk(group) = &cause
            && suspects.iter().any(|suspect| suspect.name == *group.finding.as_ref().unwrap_or(&group.name))
        {
            self.memory().cleared.extend(lost);
        }
        Ok(vec![cause])
    }

    /// Cuts out what sets off the bugs on record, until a disagreement is left that none of them fits. If none is left,
    /// the error has the rules that were cut out.
    fn peel(
        &self,
        bench: &mut Bench,
        witness: &Witness,
        mut suspects: Vec<Explanation>,
    ) -> Result<Witness, BTreeSet<&'static str>> {
        let mut program = witness.program.clone();
        for _ in 0..LAYERS {
            let Some(rest) = self.without(&program, &suspects) else { break };
            match bench.test(rest.clone()) {
                Ok(left) => match self.fitting(&left) {
                    fitting if fitting.is_empty() => return Ok(left),
                    fitting => (program, suspects) = (rest, fitting),
                },
                Err(_) => return Err(witness.program.lost_in(&rest)),
            }
        }
        Err(witness.program.fired().into_iter().collect())
    }

    /// The bug that is left in a program once a newly found one is cut out.
    fn beside(&self, bench: &mut Bench, witness: &Witness, found: &Cause) -> Option<Cause> {
        let Cause::Shrunk(group) = found else { return None };
        let left = bench.test(self.without(&witness.program, &[Explanation::of_group(group)])?).ok()?;
        Some(match self.fitting(&left) {
            suspects if suspects.is_empty() => self.shrink(bench, left),
            suspects => self.dismiss(&suspects),
        })
    }

    fn without(&self, program: &Judged, bugs: &[Explanation]) -> Option<Judged> {
        // A bug with no trigger cannot be cut out. Any other goes with the scarcest part of its trigger.
        bugs.iter().all(|bug| bug.uses(program).next().is_some()).then_some(())?;
        excise(self.language, program, |program| bugs.iter().filter_map(|bug| bug.uses(program).min()).sum())
    }

    /// Shrinks a disagreement into a group. While no finding fits it, no cut is made after which one does.
    fn shrink(&self, bench: &mut Bench, witness: Witness) -> Cause {
        let finding = |witness: &Witness| self.fitting(witness).into_iter().find(|bug| bug.is_finding);
        let is_new = std::cell::Cell::new(finding(&witness).is_none());
        bench.allow(self.effort);
        let shrunk = minimise(self.language, bench, witness, |smaller| {
            let unexplained = finding(smaller).is_none();
            is_new.set(is_new.get() || unexplained);
            unexplained || !is_new.get()
        });
        let (findings, groups): (Vec<_>, Vec<_>) =
            self.fitting(&shrunk.witness).into_iter().partition(|bug| bug.is_finding);
        let blamed: Vec<String> = groups.into_iter().filter_map(|group| group.rules.into_iter().next()).collect();
        let finding = self.likeliest(&findings).map(|bug| bug.name.clone());
        let cut_short = bench.is_spent();
        let steady = bench.confirms(&shrunk.witness);
        let rules = self.blame.suspects(&shrunk, &blamed);
        let asked = self.second_opinion.as_ref().filter(|_| shrunk.witness.symptom.kind != Kind::Stepwright);
        let pytezos = asked.map(|runner| runner.on(&shrunk.witness));
        let construct = blame::construct(&shrunk, &rules);
        let joint = finding.is_none() && self.blame.is_joint(&shrunk, &rules);
        let group =
            Group { cut_short, pytezos, construct, ..Group::new(&shrunk.witness, (&rules, joint), finding, steady) };
        let mut memory = self.memory();
        if group.is_lesson() && memory.explanations.iter().all(|bug| bug.name != group.name) {
            memory.explanations.push(Explanation::of_group(&group));
        }
        Cause::Shrunk(Box::new(group))
    }

    fn dismiss(&self, suspects: &[Explanation]) -> Cause {
        Cause::Dismissed(self.likeliest(suspects).map(|bug| bug.name.clone()).unwrap_or_default())
    }

    /// Of the bugs that fit, the one whose trigger is least likely to be there by chance. A shape seldom is.
    fn likeliest<'a>(&self, bugs: &'a [Explanation]) -> Option<&'a Explanation> {
        let popularity = |rule: &String| self.blame.popularity(rule);
        bugs.iter().min_by_key(|bug| {
            let alternatives = bug.any.iter().map(popularity).max();
            (bug.shapes.is_empty(), bug.rules.iter().map(popularity).chain(alternatives).min().unwrap_or(u64::MAX))
        })
    }

    fn fitting(&self, witness: &Witness) -> Vec<Explanation> {
        self.memory().explanations.iter().filter(|bug| bug.fits(witness)).cloned().collect()
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
