//! A page of rules for each chapter, and the index of rules that the scripts read.

use super::inference::Setter;
use super::site::{Site, prose};
use super::{grouped, links};
use crate::ids;
use crate::notation::{self, Notation};
use crate::report::{manual, rule};
use crate::suite::case::Case;
use crate::suite::catalogue::{Entry, catalogue};
use crate::suite::{Run, Suite};
use anyhow::Result;
use serde_json::{Value as Json, json};
use stepwright_kernel::notation::Formula;
use stepwright_kernel::{Language, Rule};

/// A rule lists all the cases that name it or that it rejects. Others that fire it make the list up to this length.
const CASES_LISTED: usize = 4;

/// Writes the pages, and gives the list of them.
pub(super) fn write(site: &Site, notation: &Notation, suite: &Suite, runs: &[Run]) -> Result<Json> {
    let (language, name) = (notation.language, notation.language.name());
    let entries = catalogue(language, runs);
    // A page lists rules as they are tried, but search results read best by id.
    let index = entries.iter().map(|entry| card(Setter { notation, root: "" }, entry.rule));
    site.data(&format!("{name}/rules.js"), &index.collect());

    let mut chapters = grouped(entries, |entry| entry.rule.chapter());
    let listed = |(chapter, entries): &(&str, Vec<Entry>)| {
        let href = links::rule_chapter(language, chapter);
        json!({"name": chapter, "href": href, "count": entries.len()})
    };
    let contents: Json = chapters.iter().map(listed).collect();
    // An id that is gone keeps its address, even if its whole chapter is.
    let mut gone = ids::former(language);
    gone.retain(|(id, rules)| rules[0].id != *id);
    for chapter in gone.iter().map(|(id, _)| ids::chapter(id)) {
        if chapters.iter().all(|(known, _)| *known != chapter) {
            chapters.push((chapter, Vec::new()));
        }
    }
    let setter = Setter { notation, root: "../../" };
    for (chapter, mut entries) in chapters {
        entries.sort_by_key(|entry| (entry.rule.kind, entry.rule.source_order()));
        let describe = |entry: &Entry| {
            let mut shown = card(setter, entry.rule);
            (shown["cases"], shown["fired_by"]) = (cases(entry), entry.fired_by.len().into());
            (shown["checks"], shown["findings"]) = (checks(setter, entry), findings(language, suite, entry.rule));
            shown
        };
        let gone = gone.iter().filter(|(id, _)| ids::chapter(id) == chapter);
        let page = json!({
            "language": name,
            "chapter": chapter,
            "chapters": contents,
            "rules": entries.iter().map(describe).collect::<Json>(),
            "functions": super::notation::functions(setter, Some(chapter)),
            "gone": gone.map(|(id, rules)| became(language, id, rules)).collect::<Json>(),
        });
        site.page(&links::rule_chapter(language, chapter), "rules.html", page)?;
    }
    Ok(contents)
}

/// What is shown of a rule wherever it appears.
fn card(setter: Setter, rule: &Rule) -> Json {
    let unfolded = setter.notation.definitions(rule).into_iter().flat_map(|definition| definition.equations);
    let formulas = rule.cases.iter().chain(unfolded).flat_map(notation::formulas);
    json!({
        "id": rule.id,
        "href": links::rule(setter.notation.language, rule)["href"],
        "kind": rule::kind(rule),
        "observed": rule.observed,
        "manual": rule.manual,
        "formerly": rule.formerly,
        "sentence": prose(&rule.sentence()),
        "figure": setter.rule(rule),
        "formulas": Vec::from_iter(formulas.map(|formula| formula.to_string())).join("\n"),
    })
}

fn cases(Entry { rule, fired_by, rejects, .. }: &Entry) -> Json {
    let is_rejected = |case: &Case| rejects.iter().any(|rejected| rejected.id == case.id);
    let (mut listed, others): (Vec<&Case>, Vec<&Case>) =
        fired_by.iter().partition(|case| is_rejected(case) || case.is_about(rule));
    listed.extend(others.iter().take(CASES_LISTED.saturating_sub(listed.len())));
    listed.into_iter().map(|case| link(case, rule, is_rejected(case))).collect()
}

fn checks(setter: Setter, Entry { rule, checks, .. }: &Entry) -> Json {
    let check = |(formula, cases): &(Formula, Vec<&Case>)| {
        let case = cases.first().map(|case| link(case, rule, true));
        json!({"formula": setter.formula(*formula, notation::part(rule)), "case": case})
    };
    checks.iter().map(check).collect()
}

fn link(case: &Case, rule: &Rule, is_rejected: bool) -> Json {
    json!({
        "name": case.id.strip_prefix(&format!("{}/", case.language.name())).unwrap_or(&case.id),
        "href": links::case(case),
        "steps": format!("{}#rule={}", links::steps(case), rule.id),
        "rejected": is_rejected,
    })
}

fn findings(language: &dyn Language, suite: &Suite, rule: &Rule) -> Json {
    let own = suite.findings.iter().filter(|finding| finding.language.name() == language.name());
    let about = own.filter(|finding| finding.record.rule.as_deref().is_some_and(|id| ids::names(id, rule)));
    about.map(|finding| json!({"title": finding.record.title, "href": links::finding(&finding.id)})).collect()
}

/// The table from each former id to the rules that it stands for.
pub(super) fn former(language: &dyn Language) -> Json {
    ids::former(language).iter().map(|(id, rules)| became(language, id, rules)).collect()
}

fn became(language: &dyn Language, id: &str, rules: &[&Rule]) -> Json {
    json!({"id": id, "rules": rules.iter().map(|rule| links::rule(language, rule)).collect::<Json>()})
}

/// The manual's table of contents, page by page, with each section's rules.
pub(super) fn by_section(language: &dyn Language) -> Json {
    let split = |name: &'static str| name.split_once('#').unwrap_or((name, name));
    let section = |manual::Section { name, exemption, rules }: &manual::Section| {
        let rules: Json = rules.iter().map(|rule| links::rule(language, rule)).collect();
        json!({"heading": split(name).1, "exemption": exemption, "rules": rules})
    };
    let pages = grouped(manual::sections(language), |section| split(section.name).0);
    pages
        .iter()
        .map(|(page, all)| json!({"page": page, "sections": all.iter().map(section).collect::<Json>()}))
        .collect()
}
