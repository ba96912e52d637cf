//! What is concluded of one example.

use super::claims::{Claim, Fact, Mood};
use super::trials::Answer;
use crate::protocol::messages::Request;
use crate::report::text::excerpt;
use serde::Serialize;
use std::ops::Range;
use stepwright_kernel::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Ok,
    Sketch,
    Wrong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Outcome {
    Holds,
    False,
    Unchecked,
}

/// A claim that was understood.
pub(crate) struct Checked {
    /// Its place in the page.
    pub(super) at: usize,
    pub(super) claim: String,
    pub outcome: Outcome,
    /// What is so instead, or why it is not checked.
    pub(super) why: Option<String>,
}

/// All that was found, from which the status follows.
#[derive(Default)]
pub(crate) struct Verdict {
    pub language: &'static str,
    /// The place of the opening fence in the page.
    pub fence: usize,
    /// What is wrong. Its span is in the page.
    pub(super) fault: Option<Diagnostic>,
    /// Why something could not be checked.
    pub(super) doubts: Vec<String>,
    /// What was checked, and holds.
    pub(super) held: Vec<String>,
    pub claims: Vec<Checked>,
    /// The sentences and comments that look like claims and were not understood, each with its place in the page.
    pub unread: Vec<(usize, String)>,
    /// The name that an unknown one is nearly.
    pub(super) suggestion: Option<String>,
    /// The questions that it rests on, for another implementation to answer.
    pub(super) trials: Vec<Request>,
    /// What that implementation makes of them.
    pub(super) opinion: Option<String>,
}

impl Verdict {
    pub(crate) fn status(&self) -> Status {
        match (&self.fault, self.doubts.is_empty() && self.unread.is_empty()) {
            (Some(_), _) => Status::Wrong,
            (None, false) => Status::Sketch,
            (None, true) => Status::Ok,
        }
    }

    pub(crate) fn message(&self) -> String {
        const DOUBTS_TOLD: usize = 3;
        let unread = self.unread.iter().map(|(_, text)| format!("this was not understood: “{}”", excerpt(text, 80)));
        let own = match self.status() {
            Status::Wrong => self.fault.iter().map(|fault| fault.message.clone()).collect(),
            Status::Sketch => self.doubts.iter().cloned().chain(unread).take(DOUBTS_TOLD).collect(),
            Status::Ok => self.held.clone(),
        };
        own.into_iter().chain(self.opinion.clone()).collect::<Vec<_>>().join("; ")
    }

    pub(super) fn doubt(&mut self, reason: impl Into<String>) {
        let reason = reason.into();
        if !self.doubts.contains(&reason) {
            self.doubts.push(reason);
        }
    }

    /// Records a fault, unless something else is wrong already.
    pub(super) fn refute(&mut self, at: Range<usize>, message: String) {
        self.fault.get_or_insert(Diagnostic::syntax(Span::new(0, at), message));
    }

    /// `told` is how the message puts it.
    pub(super) fn hold(&mut self, at: usize, claim: String, told: String) {
        if !self.held.contains(&told) {
            self.held.push(told);
        }
        self.claims.push(Checked { at, claim, outcome: Outcome::Holds, why: None });
    }

    pub(super) fn has_held_an_error(&self) -> bool {
        self.claims.iter().any(|it| it.outcome == Outcome::Holds)
    }

    pub(super) fn note_false(&mut self, at: usize, claim: String, how: &str) {
        self.claims.push(Checked { at, claim, outcome: Outcome::False, why: Some(how.to_owned()) });
    }

    pub(super) fn leave_unchecked(&mut self, at: usize, claim: String, why: &str) {
        self.doubt(format!("that {claim} is not checked: {why}"));
        self.claims.push(Checked { at, claim, outcome: Outcome::Unchecked, why: Some(why.to_owned()) });
    }

    pub(super) fn leave_unread(&mut self, at: usize, text: &str) {
        let is_told = self.claims.iter().any(|it| it.at == at && it.outcome != Outcome::Holds);
        if !is_told && self.unread.iter().all(|(known, _)| *known != at) {
            self.unread.push((at, excerpt(text, 300)));
        }
    }

    /// Records the answer to a claim, as firmly as that was made. Tells whether the claim must have been misread.
    pub(super) fn weigh(&mut self, at: Range<usize>, claim: &Claim, answer: Answer) -> bool {
        // A message that the code does not have is wrong under any condition.
        let is_failure = matches!(claim.fact, Fact::Fails { .. });
        let is_firm = claim.mood < Mood::Guessed;
        match answer {
            Answer::Holds(_) if claim.mood == Mood::Conditional && !is_failure => return true,
            Answer::Holds(trial) => {
                self.hold(at.start, claim.fact.to_string(), claim.fact.to_string());
                self.trials.extend(trial.map(|trial| *trial));
            }
            Answer::False(how, trial) if is_firm || is_failure && claim.mood <= Mood::Conditional => {
                self.note_false(at.start, claim.fact.to_string(), &how);
                self.trials.extend(trial.map(|trial| *trial));
                self.refute(at, how);
            }
            Answer::Unknown(why) if is_firm => self.leave_unchecked(at.start, claim.fact.to_string(), &why),
            Answer::Moot if claim.mood == Mood::Conditional => {}
            _ if claim.mood == Mood::Conditional
                && matches!(claim.fact, Fact::Succeeds | Fact::Fails { with: None, .. }) => {}
            _ => return claim.mood != Mood::Aside,
        }
        false
    }
}
