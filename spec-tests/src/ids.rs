//! Rule ids as people and files give them. An id stands for its rule, and for each rule that was `formerly` called so.

use stepwright_kernel::{Language, Rule};

/// Whether `id` is the rule's, or once was.
pub(crate) fn names(id: &str, rule: &Rule) -> bool {
    rule.ids().any(|own| own == id)
}

/// The rules that an id stands for. The one that has it now comes first.
pub(crate) fn resolve(language: &dyn Language, id: &str) -> Vec<&'static Rule> {
    let mut rules: Vec<_> = language.rules().iter().filter(|rule| names(id, rule)).collect();
    rules.sort_by_key(|rule| (rule.id != id, rule.id));
    rules
}

/// The book that has a rule of this id, among those of a language's runs.
pub(crate) fn book_with(language: &dyn Language, id: &str) -> Option<&'static dyn Language> {
    crate::languages::books_of(language).into_iter().find(|book| book.rules().iter().any(|rule| names(id, rule)))
}

/// The first part of an id.
pub(crate) fn chapter(id: &str) -> &str {
    id.split('.').next().unwrap_or(id)
}

/// Whether an id is `prefix`, or goes on from it after a dot.
pub(crate) fn is_under(id: &str, prefix: &str) -> bool {
    id.strip_prefix(prefix.trim_end_matches('.')).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether the rule's id, or one that it had, is under `prefix`.
pub(crate) fn covers(prefix: &str, rule: &Rule) -> bool {
    rule.ids().any(|id| is_under(id, prefix))
}

/// Each former id, in order, with the rules that it stands for.
pub(crate) fn former(language: &dyn Language) -> Vec<(&'static str, Vec<&'static Rule>)> {
    let ids: std::collections::BTreeSet<_> = language.rules().iter().flat_map(|rule| rule.formerly).collect();
    ids.into_iter().map(|id| (*id, resolve(language, id))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages;

    #[test]
    fn every_id_of_the_first_release_still_resolves() {
        let released = include_str!("../tests/released-rules.txt").lines().filter_map(|line| line.split_once(' '));
        let lost: Vec<_> =
            released.filter(|(language, id)| resolve(languages::named(language).unwrap(), id).is_empty()).collect();
        assert!(lost.is_empty(), "no rule has these ids, or is marked `#[formerly]` with them: {lost:#?}");
    }

    #[test]
    fn every_finding_of_the_first_release_keeps_its_id() {
        let suite = crate::suite::Suite::built_in(&[]).unwrap();
        let released = include_str!("../tests/released-findings.txt").lines();
        let lost: Vec<_> = released.filter(|id| suite.finding(id).is_none()).collect();
        assert!(lost.is_empty(), "keep these as a `[[symptom]]`, or with `kind = \"withdrawn\"`: {lost:#?}");
    }
}
