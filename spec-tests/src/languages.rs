//! The languages that the tools know. A new one is one line here.

use crate::protocol::messages::Request;
use anyhow::{Result, anyhow};
use std::path::Path;
use stepwright_kernel::{Language, Rule};

#[rustfmt::skip]
pub(crate) static LANGUAGES: &[&dyn Language] = &[
    &stepwright_archetype::Archetype,
    &stepwright_fate::Fate,
    &stepwright_krypton::Krypton,
    &stepwright_michelson::Michelson,
];

/// The chain has rules of its own but no programs. The contracts of these languages run on it.
pub(crate) static CHAIN: &dyn Language = &stepwright_tezos::chain::Chain;
const ON_THE_CHAIN: [&str; 2] = ["archetype", "michelson"];

/// All that has rules: the languages, and then the chain.
pub(crate) fn books() -> impl Iterator<Item = &'static dyn Language> {
    LANGUAGES.iter().copied().chain([CHAIN])
}

pub(crate) fn book_named(name: &str) -> Result<&'static dyn Language> {
    if name == CHAIN.name() { Ok(CHAIN) } else { named(name) }
}

/// The names of the languages whose cases count for the rules of a book.
pub(crate) fn exercising(book: &dyn Language) -> Vec<&'static str> {
    if book.name() == CHAIN.name() { ON_THE_CHAIN.to_vec() } else { vec![book.name()] }
}

/// The books that have the rules of a language's runs, its own first.
pub(crate) fn books_of(language: &dyn Language) -> Vec<&'static dyn Language> {
    books().filter(|book| exercising(*book).contains(&language.name())).collect()
}

/// The other language whose rule this is, if it is neither this one's nor the chain's. Michelson's fire in Archetype's
/// runs, where some have the same id as one of Archetype's.
pub(crate) fn guest(language: &str, rule: &Rule) -> Option<&'static str> {
    let has_it = |other: &&&dyn Language| other.rules().as_ptr_range().contains(&std::ptr::from_ref(rule));
    LANGUAGES.iter().find(has_it).map(|owner| owner.name()).filter(|owner| *owner != language)
}

/// The language that answers a request. A chain may hold contracts of both its languages, and Archetype knows both.
pub(crate) fn answering(request: &Request) -> Result<&'static dyn Language> {
    let is_chain = ON_THE_CHAIN.contains(&request.language.as_str()) && request.has_chain();
    named(if is_chain { "archetype" } else { &request.language })
}

pub(crate) fn names() -> Vec<&'static str> {
    LANGUAGES.iter().map(|language| language.name()).collect()
}

pub(crate) fn named(name: &str) -> Result<&'static dyn Language> {
    let found = LANGUAGES.iter().copied().find(|language| language.name() == name);
    found.ok_or_else(|| anyhow!("unknown language `{name}`: the languages are {}", names().join(", ")))
}

/// The language that a file's extension names, in either case. A `.tzt` file is a unit test of Michelson.
pub(crate) fn of_file(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension().map(|it| if it.eq_ignore_ascii_case("tzt") { "tz".as_ref() } else { it })?;
    LANGUAGES.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.extension()))
}

/// The language that passes a test, if just one does.
pub(crate) fn only(test: impl Fn(&dyn Language) -> bool) -> Option<&'static dyn Language> {
    let mut passing = LANGUAGES.iter().copied().filter(|language| test(*language));
    passing.next().filter(|_| passing.next().is_none())
}

/// Such as `.arl, .fate`.
pub(crate) fn extensions(languages: &[&dyn Language]) -> String {
    Vec::from_iter(languages.iter().map(|language| format!(".{}", language.extension()))).join(", ")
}

/// A language's name in a sentence.
pub(crate) fn title(language: &dyn Language) -> String {
    let (first, rest) = language.name().split_at(1);
    first.to_uppercase() + rest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::manual;
    use crate::suite::catalogue;

    #[test]
    fn no_two_rules_of_a_language_share_an_id() {
        for language in books() {
            let rules = catalogue::rules(language);
            let shared: Vec<_> =
                rules.windows(2).filter(|pair| pair[0].id == pair[1].id).map(|pair| pair[0].id).collect();
            assert!(shared.is_empty(), "{} has more than one of {shared:?}", language.name());
        }
    }

    #[test]
    fn every_section_that_a_rule_cites_is_in_the_manual() {
        for language in books() {
            let sections = manual::sections(language);
            let cited = language.rules().iter().flat_map(|rule| rule.manual.iter().map(|section| (rule.id, *section)));
            let unknown: Vec<_> = cited.filter(|(_, cited)| sections.iter().all(|it| it.name != *cited)).collect();
            assert!(unknown.is_empty(), "the manual of {} has no such sections: {unknown:#?}", language.name());
        }
    }
}
