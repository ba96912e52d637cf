//! Settles each run's status, in the light of the findings.

use super::compare::Comparison;
use super::finding::{Finding, Kind};
use super::{Run, Suite};
use crate::protocol::messages::Hello;
use crate::report::{CaseResult, KnownFinding, Report, Status};

/// The report of a suite's `runs` on the implementation that said `hello`. `gaps` are those of the coverage checks.
pub(crate) fn settle(suite: &Suite, hello: Hello, runs: &[Run], gaps: Vec<String>) -> Report {
    let reproduces =
        |finding: &Finding| runs.iter().any(|run| run.case.id == finding.id && replay(finding, run).is_ok());
    let concerned = suite.findings.iter().filter(|finding| finding.concerns(&hello));
    let in_force: Vec<&Finding> = concerned.filter(|finding| finding.lists(&hello) || reproduces(finding)).collect();
    let results: Vec<CaseResult> = runs.iter().map(|run| settle_one(suite, &in_force, &hello, run)).collect();
    let is_seen = |finding: &&Finding| results.iter().any(|result| result.finding.as_ref() == Some(&finding.id));
    let seen = suite.findings.iter().filter(is_seen);
    let mut findings: Vec<_> = seen.map(|finding| KnownFinding::new(finding, finding.lists(&hello))).collect();
    findings.sort_by_key(|finding| (finding.kind != Kind::CompilerBug, finding.class.is_none(), finding.class));
    Report::new(hello, results, findings, gaps)
}

fn replay(finding: &Finding, run: &Run) -> anyhow::Result<()> {
    let reply = run.reply.as_ref().ok_or_else(|| anyhow::anyhow!("its case was not run"))?;
    finding.check_reproduced(reply, &run.comparison)
}

fn settle_one(suite: &Suite, in_force: &[&Finding], hello: &Hello, run: &Run) -> CaseResult {
    let id = &run.case.id;
    let (status, detail) = match run.comparison.clone() {
        Comparison::Conforms => (Status::Passed, None),
        Comparison::Differs(how) => (Status::Failed, Some(how)),
        Comparison::Skipped(why) => (Status::Skipped, Some(why)),
        Comparison::Error(why) => (if run.malformed { Status::Invalid } else { Status::Error }, Some(why)),
    };
    let plain = CaseResult::new(run, status, detail);
    if run.reply.is_none() {
        return plain;
    }
    if let Some(Err(error)) = suite.finding(id).map(Finding::output_instead) {
        return CaseResult::new(run, Status::Invalid, Some(format!("{error:#}")));
    }
    let known = |finding: &Finding| CaseResult {
        status: Status::Known,
        finding: Some(finding.cause().clone()),
        ..plain.clone()
    };
    let stale = |why: String| CaseResult::new(run, Status::Failed, Some(why));
    let implementation = format!("{} {}", hello.name, hello.version);
    if let Some(own) = in_force.iter().find(|finding| finding.id == *id) {
        return match replay(own, run) {
            Ok(()) => known(own),
            Err(why) => stale(format!("the finding no longer reproduces on {implementation}: {why:#}")),
        };
    }
    let mut listing = in_force.iter().filter(|finding| finding.record.cases.contains(id));
    match status {
        Status::Failed | Status::Error if let Some(finding) = listing.next() => known(finding),
        Status::Passed if let Some(finding) = listing.find(|finding| finding.lists(hello)) => {
            stale(format!("{} lists this case, but it passes on {implementation}", finding.id))
        }
        _ => plain,
    }
}
