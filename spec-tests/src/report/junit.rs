//! A test report as JUnit XML, with one test suite for each chapter.

use super::text::printable;
use super::{CaseResult, Report, Status};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use std::collections::BTreeMap;
use std::time::Duration;

pub(crate) fn xml(report: &Report) -> anyhow::Result<String> {
    let mut chapters: BTreeMap<String, Vec<TestCase>> = BTreeMap::new();
    for case in &report.cases {
        let chapter = printable(&format!("{}.{}", case.language, case.chapter));
        let mut test = TestCase::new(printable(&case.id), status(case));
        test.set_classname(chapter.as_str()).set_time(Duration::from_secs_f64(case.seconds));
        chapters.entry(chapter).or_default().push(test);
    }
    for gap in &report.gaps {
        let test = TestCase::new(printable(gap), TestCaseStatus::non_success(NonSuccessKind::Failure));
        chapters.entry("coverage".to_owned()).or_default().push(test);
    }
    let name = format!("{} {}", report.implementation.name, report.implementation.version);
    let mut junit = quick_junit::Report::new(printable(&name));
    for (chapter, tests) in chapters {
        let mut suite = TestSuite::new(chapter);
        suite.add_test_cases(tests);
        junit.add_test_suite(suite);
    }
    Ok(junit.to_string()?)
}

fn status(case: &CaseResult) -> TestCaseStatus {
    let mut status = match case.status {
        Status::Passed => return TestCaseStatus::success(),
        Status::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Error | Status::Invalid => TestCaseStatus::non_success(NonSuccessKind::Error),
        Status::Skipped | Status::Known => TestCaseStatus::skipped(),
    };
    let detail = printable(case.detail.as_deref().unwrap_or_default());
    let known = case.finding.as_ref().map(|finding| printable(&format!("known: {finding}")));
    status.set_message(known.unwrap_or_else(|| detail.lines().next().unwrap_or_default().to_owned()));
    status.set_description(format!("{}\n{detail}", printable(&case.place)));
    status
}
