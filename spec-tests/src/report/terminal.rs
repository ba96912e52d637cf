//! A test report, for people.

use super::text::{count, indent, printable};
use super::{CaseResult, KnownFinding, Report, Status};
use crate::protocol::messages::word;
use console::style;

/// Failures, then known findings, then the totals. If `verbose`, every case is listed and every finding explained.
pub(crate) fn describe(report: &Report, verbose: bool) -> String {
    let is_bad = |case: &&CaseResult| matches!(case.status, Status::Failed | Status::Error | Status::Invalid);
    let fine: String = report.cases.iter().filter(|case| verbose && !is_bad(case)).map(fine_case).collect();
    let mut sections = vec![fine];
    sections.extend(report.cases.iter().filter(is_bad).map(bad_case));
    if !report.findings.is_empty() {
        let findings: String = report.findings.iter().map(|finding| known_finding(report, finding, verbose)).collect();
        sections.push(format!("{}\n{}", style("Known findings").bold(), printable(&findings)));
    }
    sections.extend(report.bugs.iter().filter(|bugs| bugs.total() > 0).map(|bugs| format!("{bugs}\n")));
    if !report.gaps.is_empty() {
        let gaps = indent(&printable(&report.gaps.join("\n")), 2);
        sections.push(format!("{}\n{gaps}", style("Gaps in the suite").red().bold()));
    }
    sections.push(totals(report));
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn fine_case(case: &CaseResult) -> String {
    let why = case.finding.as_deref().or(case.detail.as_deref()).and_then(|why| why.lines().next());
    printable(&format!("{:7} {}{}\n", word(case.status), case.id, why.map_or(String::new(), |why| format!(" ({why})"))))
}

fn bad_case(case: &CaseResult) -> String {
    let rules = if case.rules.is_empty() { String::new() } else { format!(", about {}", case.rules.join(", ")) };
    let body = format!("at {}{rules}\n{}", case.place, case.detail.as_deref().unwrap_or_default());
    let label = style(word(case.status).to_uppercase()).red().bold();
    format!("{label} {}\n{}", printable(&case.id), indent(&printable(&body), 2))
}

fn known_finding(report: &Report, finding: &KnownFinding, verbose: bool) -> String {
    let KnownFinding { id, kind, class, title, manual, says, does, listed, .. } = finding;
    let cases = report.cases.iter().filter(|case| case.finding.as_ref() == Some(id)).count();
    let unlisted = if *listed { "" } else { "; it does not list this version" };
    let class = class.map_or(String::new(), |class| format!(": {}", word(class)));
    let cases = count(cases, "case");
    let mut text = format!("  {:12}  {title}\n  {:12}  {id} ({cases}{unlisted}){class}\n", word(kind), "");
    if verbose {
        text += &indent(&format!("{manual}: {says}\n{does}"), 16);
    }
    text
}

fn totals(report: &Report) -> String {
    let summary = &report.summary;
    let mut parts = vec![format!("{} passed", summary.passed), format!("{} failed", summary.failed)];
    let optional = [
        (summary.error, count(summary.error, "error")),
        (summary.invalid, format!("{} invalid", summary.invalid)),
        (summary.known, format!("{} known", summary.known)),
        (summary.skipped, format!("{} skipped", summary.skipped)),
        (report.gaps.len(), count(report.gaps.len(), "gap")),
    ];
    parts.extend(optional.into_iter().filter(|(number, _)| *number > 0).map(|(_, part)| part));
    let line =
        printable(&format!("{} {}: {}", report.implementation.name, report.implementation.version, parts.join(", ")));
    format!("{}\n", if report.is_success() { style(line).green() } else { style(line).red() })
}
