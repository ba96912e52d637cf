//! A language's rules, each with the cases that were seen to fire it.

use super::case::Case;
use super::compare::Comparison;
use super::{Run, Suite};
use crate::ids;
use stepwright_kernel::notation::Formula;
use stepwright_kernel::{Language, Rule};

pub(crate) struct Entry<'a> {
    pub rule: &'static Rule,
    /// The passing cases that fire the rule, those that name it first.
    pub fired_by: Vec<&'a Case>,
    /// Those of them that the rule rejects.
    pub rejects: Vec<&'a Case>,
    /// Each of the rule's checks, with the cases that fail on it.
    pub checks: Vec<(Formula, Vec<&'a Case>)>,
}

/// A language's rules, in order of id.
pub(crate) fn rules(language: &dyn Language) -> Vec<&'static Rule> {
    let mut rules: Vec<_> = language.rules().iter().collect();
    rules.sort_by_key(|rule| rule.id);
    rules
}

/// Reads the catalogue from runs on the oracle.
pub(crate) fn catalogue<'a>(language: &dyn Language, runs: &[Run<'a>]) -> Vec<Entry<'a>> {
    let exercising = crate::languages::exercising(language);
    let counts = |run: &&Run| exercising.contains(&run.case.language.name()) && run.comparison == Comparison::Conforms;
    let runs: Vec<&Run> = runs.iter().filter(counts).collect();
    let entry = |rule: &'static Rule| {
        let mut firing: Vec<&Run> = runs.iter().copied().filter(|run| run.fired.contains(rule.id)).collect();
        firing.sort_by_cached_key(|run| !run.case.is_about(rule));
        let rejected =
            || firing.iter().filter_map(|run| Some((run.case, run.cause.filter(|it| it.rule == rule)?.check)));
        let failing = |index| rejected().filter(|(_, check)| *check == Some(index)).map(|(case, _)| case).collect();
        Entry {
            rule,
            fired_by: firing.iter().map(|run| run.case).collect(),
            rejects: rejected().map(|(case, _)| case).collect(),
            checks: rule.checks.iter().enumerate().map(|(index, check)| (*check, failing(index))).collect(),
        }
    };
    rules(language).into_iter().map(entry).collect()
}

/// What a whole suite for a language lacks, given its runs on the oracle.
pub(crate) fn gaps(language: &dyn Language, suite: &Suite, runs: &[Run]) -> Vec<String> {
    let mut gaps = Vec::new();
    for Entry { rule, fired_by, rejects, checks } in catalogue(language, runs) {
        if fired_by.is_empty() {
            gaps.push(format!("{}: no case fires {}", language.name(), rule.id));
        } else if rule.can_reject && rejects.is_empty() {
            gaps.push(format!("{}: no case is rejected by {}", language.name(), rule.id));
        }
        for (index, (check, _)) in checks.iter().enumerate().filter(|(_, (_, cases))| cases.is_empty()) {
            let (name, number, all) = (language.name(), index + 1, checks.len());
            gaps.push(format!("{name}: no case fails check {number} of {all} in {}: {check}", rule.id));
        }
    }
    for finding in suite.findings.iter().filter(|finding| finding.language.name() == language.name()) {
        let no_rule = finding.record.rule.iter().filter(|id| ids::resolve(language, id).is_empty());
        gaps.extend(no_rule.map(|id| format!("{}: there is no rule {id}", finding.id)));
        let no_case = finding.record.cases.iter().filter(|id| suite.cases.iter().all(|case| case.id != **id));
        gaps.extend(no_case.map(|id| format!("{}: there is no case {id}", finding.id)));
    }
    gaps
}
