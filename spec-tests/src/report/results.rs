//! The outcome of `test`, as it is saved. `docs/schemas/report.json` is generated from these types.

use super::Bugs;
use crate::protocol::messages::Hello;
use crate::suite::Run;
use crate::suite::finding::{Class, Finding, Kind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: u32 = 1;

/// One run of the suite on one implementation.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Report {
    /// The version of this format: 1.
    pub format: u32,
    /// The version of Stepwright that ran the suite.
    pub stepwright: String,
    pub implementation: Identity,
    pub summary: Summary,
    /// The findings that explain the `known` cases. Compiler bugs come first, by class.
    pub findings: Vec<KnownFinding>,
    /// The compiler bugs among them. An older report lacks this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bugs: Option<Bugs>,
    /// What the coverage checks found lacking.
    pub gaps: Vec<String>,
    pub cases: Vec<CaseResult>,
}

/// The implementation, as it answered `hello`.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Identity {
    pub name: String,
    pub version: String,
}

/// The number of cases with each status.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Summary {
    pub passed: usize,
    pub failed: usize,
    pub error: usize,
    pub invalid: usize,
    pub skipped: usize,
    pub known: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    /// The implementation answered as expected.
    Passed,
    /// It answered something else, or a finding no longer reproduces.
    Failed,
    /// It crashed, timed out, broke the protocol or answered `error`.
    Error,
    /// The case itself is malformed.
    Invalid,
    /// The implementation does not support the case or its language.
    Skipped,
    /// A finding explains the answer.
    Known,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct CaseResult {
    /// `<language>/<chapter>/<topic>/<name>`, or `findings/<language>/<name>` for a finding's own case.
    pub id: String,
    pub language: String,
    pub chapter: String,
    /// Where the case is written, as `file:line`.
    pub place: String,
    /// The rules that the case names.
    pub rules: Vec<String>,
    pub status: Status,
    /// Why it did not pass, for people.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// The id of the finding that makes it `known`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub finding: Option<String>,
    pub seconds: f64,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct KnownFinding {
    pub id: String,
    pub kind: Kind,
    /// The harm that a compiler bug does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub class: Option<Class>,
    pub title: String,
    /// The section of the manual, as `page#heading`.
    pub manual: String,
    /// A line of that page.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// What the manual says.
    pub says: String,
    /// What the implementation does.
    pub does: String,
    /// False if it reproduces on a version that it does not list.
    pub listed: bool,
}

impl Report {
    pub(crate) fn new(hello: Hello, cases: Vec<CaseResult>, findings: Vec<KnownFinding>, gaps: Vec<String>) -> Report {
        let count = |status| cases.iter().filter(|case| case.status == status).count();
        let summary = Summary {
            passed: count(Status::Passed),
            failed: count(Status::Failed),
            error: count(Status::Error),
            invalid: count(Status::Invalid),
            skipped: count(Status::Skipped),
            known: count(Status::Known),
        };
        let implementation = Identity { name: hello.name, version: hello.version };
        let stepwright = env!("CARGO_PKG_VERSION").to_owned();
        let bugs = Some(Bugs::among(&findings));
        Report { format: FORMAT, stepwright, implementation, summary, findings, bugs, gaps, cases }
    }

    pub(crate) fn is_success(&self) -> bool {
        self.summary.failed + self.summary.error + self.summary.invalid == 0 && self.gaps.is_empty()
    }
}

impl CaseResult {
    pub(crate) fn new(run: &Run, status: Status, detail: Option<String>) -> CaseResult {
        CaseResult {
            id: run.case.id.clone(),
            language: run.case.language.name().to_owned(),
            chapter: run.case.chapter.clone(),
            place: run.case.place.clone(),
            rules: run.case.rules().into_iter().map(str::to_owned).collect(),
            status,
            detail: detail.map(|detail| super::text::abridge(&detail)),
            finding: None,
            seconds: run.time.as_micros() as f64 / 1e6,
        }
    }
}

impl KnownFinding {
    pub(crate) fn new(Finding { id, record, .. }: &Finding, listed: bool) -> KnownFinding {
        KnownFinding {
            id: id.clone(),
            kind: record.kind,
            class: record.class,
            title: record.title.clone(),
            manual: record.manual.clone(),
            line: record.line,
            says: record.says.trim().to_owned(),
            does: record.does.trim().to_owned(),
            listed,
        }
    }
}
