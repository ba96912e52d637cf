//! Puts cases to an implementation.

use super::case::{Case, Trial};
use super::compare::{Comparison, Expectation, Party, compare, wrong_verdict};
use crate::protocol::messages::{Reply, Request};
use crate::protocol::{Implementation, oracle};
use crate::{languages, threads};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use stepwright_kernel::{Coverage, Refusal};

/// What came of one case.
pub(crate) struct Run<'a> {
    pub case: &'a Case,
    pub comparison: Comparison,
    /// `None` if the case was not put to the implementation.
    pub reply: Option<Reply>,
    /// The case itself is at fault.
    pub malformed: bool,
    /// The present ids of the rules that fired. Only the oracle tells.
    pub fired: BTreeSet<&'static str>,
    /// What rejected the program, likewise.
    pub cause: Option<oracle::Cause>,
    pub time: Duration,
}

/// Runs `cases` on `jobs` copies of an implementation, calling `progress` after each.
pub(crate) fn run(
    cases: &[Case],
    implementation: Implementation,
    jobs: usize,
    progress: impl Fn() + Sync,
) -> Vec<Run<'_>> {
    threads::map(implementation.replicate(jobs.min(cases.len())), cases.iter(), |implementation, case| {
        let run = run_one(case, implementation);
        progress();
        run
    })
}

pub(crate) fn run_on_oracle(cases: &[Case], jobs: usize) -> Vec<Run<'_>> {
    run(cases, Implementation::oracle(), jobs, || ())
}

fn run_one<'a>(case: &'a Case, implementation: &mut Implementation) -> Run<'a> {
    let began = Instant::now();
    let unasked = |comparison| Run {
        case,
        comparison,
        reply: None,
        malformed: false,
        fired: BTreeSet::new(),
        cause: None,
        time: began.elapsed(),
    };
    let Trial { request, expectation } = match case.trial() {
        Ok(trial) => trial,
        Err(Refusal::Error(message)) => return Run { malformed: true, ..unasked(Comparison::Error(message)) },
        Err(refusal) => {
            let request = Request::about(case.language.name(), case.program(), None);
            let reply = oracle::refused(&request.id, &case.program(), refusal);
            let why = wrong_verdict(&request, &Expectation::Accepted, &reply);
            return unasked(Comparison::Differs(format!("the oracle cannot read the case's run: {why}")));
        }
    };
    if !implementation.is_oracle() {
        if expectation == Expectation::Unsupported {
            return unasked(Comparison::Skipped("the oracle does not say what this program does".to_owned()));
        }
        let reply = implementation.ask(&request);
        let comparison = compare(&request, &expectation, &reply, Party::Other);
        return Run { reply: Some(reply), ..unasked(comparison) };
    }
    let mut coverage = Coverage::default();
    let (reply, cause) = oracle::answer_with_cause(&request, &mut coverage);
    let own = || coverage.rules().filter(|rule| languages::guest(case.language.name(), rule).is_none());
    let (fired, ids) = (own().map(|rule| rule.id).collect(), BTreeSet::from_iter(own().flat_map(|rule| rule.ids())));
    let idle: Vec<&str> = case.rules().into_iter().filter(|rule| !ids.contains(rule)).collect();
    let comparison = match compare(&request, &expectation, &reply, Party::Oracle) {
        Comparison::Conforms if !idle.is_empty() => {
            Comparison::Differs(format!("the case names a rule that it does not fire: {}", idle.join(", ")))
        }
        comparison => comparison,
    };
    Run { reply: Some(reply), fired, cause, ..unasked(comparison) }
}
