//! Distinct compiler bugs, counted by class.

use super::KnownFinding;
use super::text::count;
use crate::suite::finding::{Class, Finding, Kind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// How many distinct compiler bugs there are of each class.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Bugs {
    pub wrong_result: usize,
    pub ill_typed_code: usize,
    pub crash: usize,
    pub valid_program_refused: usize,
    pub invalid_program_accepted: usize,
    /// Those whose finding gives no class.
    pub unclassified: usize,
}

impl Bugs {
    /// The bugs that a run has met.
    pub(crate) fn among(findings: &[KnownFinding]) -> Bugs {
        findings.iter().filter(|it| it.kind == Kind::CompilerBug).map(|it| it.class).collect()
    }

    /// The bugs on record for one release.
    pub(crate) fn of_release(findings: &[Finding], name: &str, version: &str) -> Bugs {
        let records = findings.iter().filter(|finding| finding.is_counted()).map(|finding| &finding.record);
        let bugs = records.filter(|it| it.kind == Kind::CompilerBug && it.implementation.as_deref() == Some(name));
        bugs.filter(|it| it.versions.iter().any(|listed| listed == version)).map(|it| it.class).collect()
    }

    /// Each class that has bugs, from the worst, with their number.
    pub(crate) fn rows(&self) -> Vec<(&'static str, usize)> {
        let rows = [
            ("wrong result", self.wrong_result),
            ("ill-typed code", self.ill_typed_code),
            ("crash", self.crash),
            ("valid program refused", self.valid_program_refused),
            ("invalid program accepted", self.invalid_program_accepted),
            ("unclassified", self.unclassified),
        ];
        rows.into_iter().filter(|(_, number)| *number > 0).collect()
    }

    pub(crate) fn total(&self) -> usize {
        self.rows().iter().map(|(_, number)| number).sum()
    }
}

impl FromIterator<Option<Class>> for Bugs {
    fn from_iter<I: IntoIterator<Item = Option<Class>>>(classes: I) -> Bugs {
        let mut bugs = Bugs::default();
        for class in classes {
            *match class {
                Some(Class::WrongResult) => &mut bugs.wrong_result,
                Some(Class::IllTypedCode) => &mut bugs.ill_typed_code,
                Some(Class::Crash) => &mut bugs.crash,
                Some(Class::ValidProgramRefused) => &mut bugs.valid_program_refused,
                Some(Class::InvalidProgramAccepted) => &mut bugs.invalid_program_accepted,
                None => &mut bugs.unclassified,
            } += 1;
        }
        bugs
    }
}

impl fmt::Display for Bugs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rows: Vec<_> = self.rows().iter().map(|(class, number)| format!("{class} {number}")).collect();
        write!(f, "{}: {}", count(self.total(), "distinct compiler bug"), rows.join(", "))
    }
}
