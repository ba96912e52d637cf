//! A language's rules, each with the cases that were seen to fire it.

use super::case::Case;
use super::compare::Comparison;
use super::{Run, Suite};
use stepwright_kernel::{Language, Rule};

pub(crate) struct Entry<'a> {
    pub rule: &'static Rule,
    /// The passing cases that fire the rule, those that name it first.
    pub fired_by: Vec<&'a Case>,
    /// Those of them that the rule rejects.
    pub rejects: Vec<&'a Case>,
}

/// A language's rules, in order of id.
pub(crate) fn rules(language: &dyn Language) -> Vec<&'static Rule> {
    let mut rules: Vec<_> = language.rules().iter().collect();
    rules.sort_by_key(|rule| rule.id);
    rules
}

/// Whether a rule's id is `prefix`, or goes on from it after a dot.
pub(crate) fn is_under(id: &str, prefix: &str) -> bool {
    id.strip_prefix(prefix.trim_end_matches('.')).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Reads the catalogue from runs on the oracle.
pub(crate) fn catalogue<'a>(language: &dyn Language, runs: &[Run<'a>]) -> Vec<Entry<'a>> {
    let counts = |run: &&Run| run.case.language.name() == language.name() && run.comparison == Comparison::Conforms;
    let runs: Vec<&Run> = runs.iter().filter(counts).collect();
    let entry = |rule: &'static Rule| {
        let mut firing: Vec<&Run> = runs.iter().copied().filter(|run| run.fired.contains(rule.id)).collect();
        firing.sort_by_cached_key(|run| !run.case.rules().contains(&rule.id));
        let is_rejected = |run: &&&Run| {
            run.reply.iter().flat_map(|reply| &reply.diagnostics).any(|why| why.rule.as_deref() == Some(rule.id))
        };
        let rejects = firing.iter().filter(is_rejected).map(|run| run.case).collect();
        Entry { rule, fired_by: firing.iter().map(|run| run.case).collect(), rejects }
    };
    rules(language).into_iter().map(entry).collect()
}

/// What a whole suite for a language lacks, given its runs on the oracle.
pub(crate) fn gaps(language: &dyn Language, suite: &Suite, runs: &[Run]) -> Vec<String> {
    let mut gaps = Vec::new();
    for Entry { rule, fired_by, rejects } in catalogue(language, runs) {
        if fired_by.is_empty() {
            gaps.push(format!("{}: no case fires {}", language.name(), rule.id));
        } else if rule.can_reject && rejects.is_empty() {
            gaps.push(format!("{}: no case is rejected by {}", language.name(), rule.id));
        }
    }
    for finding in suite.findings.iter().filter(|finding| finding.language.name() == language.name()) {
        let no_rule = finding.record.rule.iter().filter(|id| language.rules().iter().all(|rule| rule.id != *id));
        gaps.extend(no_rule.map(|id| format!("{}: there is no rule {id}", finding.id)));
        let no_case = finding.record.cases.iter().filter(|id| suite.cases.iter().all(|case| case.id != **id));
        gaps.extend(no_case.map(|id| format!("{}: there is no case {id}", finding.id)));
    }
    gaps
}
