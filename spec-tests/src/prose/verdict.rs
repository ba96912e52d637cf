//! What is concluded of one example.

use crate::protocol::messages::Request;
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
    /// The questions that it rests on, for another implementation to answer.
    pub(super) trials: Vec<Request>,
    /// What that implementation makes of them.
    pub(super) opinion: Option<String>,
}

impl Verdict {
    pub(crate) fn status(&self) -> Status {
        match (&self.fault, self.doubts.is_empty()) {
            (Some(_), _) => Status::Wrong,
            (None, false) => Status::Sketch,
            (None, true) => Status::Ok,
        }
    }

    pub(crate) fn message(&self) -> String {
        const DOUBTS_TOLD: usize = 3;
        let own = match self.status() {
            Status::Wrong => self.fault.iter().map(|fault| fault.message.clone()).collect(),
            Status::Sketch => self.doubts.iter().take(DOUBTS_TOLD).cloned().collect(),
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

    /// Records a claim as false, unless something else is wrong already.
    pub(super) fn refute(&mut self, at: Range<usize>, message: String) {
        self.fault.get_or_insert(Diagnostic::syntax(Span::new(0, at), message));
    }
}
