//! Puts the programs of one investigation to an implementation, remembering its answers and bounding the work.

use super::judged::Judged;
use super::symptom::{Outcome, Symptom, diagnose};
use crate::protocol::Implementation;
use crate::protocol::messages::Reply;
use crate::suite::finding::Disagreement as Kind;
use std::collections::HashMap;
use std::time::Instant;

/// A program on which the two sides disagree.
#[derive(Clone)]
pub(crate) struct Witness {
    pub program: Judged,
    /// The implementation's.
    pub reply: Reply,
    pub symptom: Symptom,
}

impl Witness {
    /// `None` unless the reply disagrees with the oracle's.
    pub(crate) fn of(program: Judged, reply: Reply) -> Option<Witness> {
        let Outcome::Disagrees(symptom) = diagnose(&program, &reply) else { return None };
        Some(Witness { program, reply, symptom })
    }
}

pub(super) struct Bench<'a> {
    implementation: &'a mut Implementation,
    answers: HashMap<String, Reply>,
    /// The requests left.
    budget: u64,
    deadline: Option<Instant>,
    /// The one kind of disagreement that is looked into, if not all are.
    pub(super) only: Option<Kind>,
}

impl<'a> Bench<'a> {
    pub(super) fn new(implementation: &'a mut Implementation, deadline: Option<Instant>) -> Bench<'a> {
        Bench { implementation, answers: HashMap::new(), budget: 0, deadline, only: None }
    }

    pub(super) fn allow(&mut self, requests: u64) {
        self.budget = requests;
    }

    pub(super) fn is_spent(&self) -> bool {
        self.budget == 0 || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    /// The disagreement on a program, or else what came of it.
    pub(super) fn test(&mut self, program: Judged) -> Result<Witness, Outcome> {
        let reply = if program.is_decided() { self.answer(&program) } else { program.reply.clone() };
        let is_sought = |kind| kind == Kind::Stepwright || self.only.is_none_or(|only| only == kind);
        match diagnose(&program, &reply) {
            Outcome::Disagrees(symptom) if is_sought(symptom.kind) => Ok(Witness { program, reply, symptom }),
            other => Err(other),
        }
    }

    /// Whether the implementation disagrees in the same way when it is asked afresh.
    pub(super) fn confirms(&mut self, witness: &Witness) -> bool {
        self.answers.clear();
        self.test(witness.program.clone()).is_ok_and(|again| again.symptom == witness.symptom)
    }

    fn answer(&mut self, program: &Judged) -> Reply {
        let question = program.question();
        let key = serde_json::json!([question.source, question.files, question.input]).to_string();
        let ask = || {
            let reply = self.implementation.ask(&question);
            // A restart, and still more a time-out, takes as long as many requests.
            let cost = match diagnose(program, &reply) {
                Outcome::Disagrees(Symptom { kind: Kind::Timeout, .. }) => 60,
                Outcome::Disagrees(Symptom { kind: Kind::Crash, .. }) => 5,
                _ => 1,
            };
            self.budget = self.budget.saturating_sub(cost);
            reply
        };
        self.answers.entry(key).or_insert_with(ask).clone()
    }
}
