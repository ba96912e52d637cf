//! Where each thing is in the site. Addresses are relative to its root, and depend on ids alone.

use crate::ids;
use crate::notation::Notation;
use crate::suite::case::Case;
use serde_json::{Value as Json, json};
use stepwright_kernel::notation::{Declaration, Role};
use stepwright_kernel::{Language, Rule};

/// Leaves room under the 255 bytes that a file's name can have.
const LONGEST_SLUG: usize = 160;

/// A name that is safe as a file's name, in a URL and as an anchor. A plain id only has its slashes turned to dots.
pub(super) fn slug(id: &str) -> String {
    let is_plain = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '-' | '_' | '/');
    if id.len() <= LONGEST_SLUG && id.chars().all(is_plain) && !id.split('/').any(str::is_empty) {
        return id.replace('/', ".");
    }
    let kept = id.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '-' });
    // FNV-1a, since the standard hasher may change between releases and addresses may not.
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{}~{:016x}", kept.take(LONGEST_SLUG).collect::<String>(), id.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

pub(super) fn rule_chapter(language: &dyn Language, chapter: &str) -> String {
    format!("{}/rules/{}.html", language.name(), slug(chapter))
}

/// A rule's `id` and `href`.
pub(super) fn rule(language: &dyn Language, rule: &Rule) -> Json {
    json!({"id": rule.id, "href": format!("{}#{}", rule_chapter(language, rule.chapter()), rule.id)})
}

/// Likewise for an id as someone wrote it. A former one leads to what it became, and an unknown one gets no `href`.
pub(super) fn to_rule(language: &dyn Language, id: &str) -> Json {
    let language = ids::book_with(language, id).unwrap_or(language);
    let href = match ids::resolve(language, id)[..] {
        [] => Json::Null,
        [only] => rule(language, only)["href"].take(),
        _ => format!("{}#{id}", rule_chapter(language, ids::chapter(id))).into(),
    };
    json!({"id": id, "href": href})
}

pub(super) fn functions(language: &dyn Language) -> String {
    format!("{}/functions.html", language.name())
}

/// Where a judgement or a function is defined.
pub(super) fn declaration(notation: &Notation, it: &Declaration) -> String {
    let page = match (notation.home(it), it.role) {
        (Some(chapter), _) => rule_chapter(notation.language, chapter),
        (None, Role::Function | Role::Primitive) => functions(notation.language),
        (None, _) => format!("{}/index.html", notation.language.name()),
    };
    format!("{page}#{}", it.key)
}

pub(super) fn case_chapter(language: &dyn Language, chapter: &str) -> String {
    format!("{}/cases/{}.html", language.name(), slug(chapter))
}

pub(super) fn is_finding(id: &str) -> bool {
    id.starts_with("findings/")
}

pub(super) fn finding(id: &str) -> String {
    format!("findings.html#{}", slug(id))
}

/// A finding's own case is shown with the finding.
pub(super) fn case(case: &Case) -> String {
    match is_finding(&case.id) {
        true => finding(&case.id),
        false => format!("{}#{}", case_chapter(case.language, &case.chapter), slug(&case.id)),
    }
}

/// The case with this id, if the book has it.
pub(super) fn case_among(cases: &[Case], id: &str) -> Option<String> {
    cases.iter().find(|it| it.id == id).map(case)
}

pub(super) fn steps(case: &Case) -> String {
    format!("step.html?case={}", slug(&case.id))
}

pub(super) fn trace(case: &Case) -> String {
    format!("traces/{}.js", slug(&case.id))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn slugs_are_short_safe_and_distinct_even_where_case_is_ignored() {
        assert_eq!(slug("fate/loops/repetition/for_each-1"), "fate.loops.repetition.for_each-1");
        let (long, longer) = ("x".repeat(400), "x".repeat(401));
        let ids = ["a/b", "a.b", "a b", "A/b", "a//b", "../..", "/", "", "é", "è", "</script>", &long, &longer];
        let slugs: BTreeSet<String> = ids.iter().map(|id| slug(id).to_lowercase()).collect();
        assert_eq!(slugs.len(), ids.len());
        for slug in slugs {
            assert!((1..200).contains(&slug.len()) && !slug.starts_with('.'), "{slug}");
            assert!(slug.chars().all(|c| c.is_ascii_alphanumeric() || "-_.~".contains(c)), "{slug}");
        }
    }
}
