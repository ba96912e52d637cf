//! A page of rules for each chapter, and the index of rules that the scripts read.

use super::site::{Site, prose};
use super::{grouped, inference, links};
use crate::report::{manual, rule};
use crate::suite::case::Case;
use crate::suite::catalogue::{Entry, catalogue};
use crate::suite::{Run, Suite};
use anyhow::Result;
use serde_json::{Value as Json, json};
use stepwright_kernel::Language;

/// A rule lists all the cases that name it or that it rejects. Others that fire it make the list up to this length.
const CASES_LISTED: usize = 4;

/// Writes the pages, and gives the list of them.
pub(super) fn write(site: &Site, language: &dyn Language, suite: &Suite, runs: &[Run]) -> Result<Json> {
    let name = language.name();
    let mut chapters = grouped(catalogue(language, runs), |entry| entry.rule.chapter());
    for (_, entries) in &mut chapters {
        entries.sort_by_key(|entry| (entry.rule.kind, entry.rule.source_order()));
    }
    let listed = |(chapter, entries): &(&str, Vec<Entry>)| {
        let href = links::rule_chapter(language, chapter);
        json!({"name": chapter, "href": href, "count": entries.len()})
    };
    let contents: Json = chapters.iter().map(listed).collect();
    let mut index = Vec::new();
    for (chapter, entries) in &chapters {
        let (path, mut rules) = (links::rule_chapter(language, chapter), Vec::new());
        for entry @ Entry { rule, .. } in entries {
            let mut shown = json!({
                "id": rule.id,
                "href": format!("{path}#{}", rule.id),
                "kind": rule::kind(rule),
                "observed": rule.observed,
                "manual": rule.manual,
                "sentence": prose(&rule.sentence()),
                "figure": inference::figure(rule),
            });
            index.push(shown.clone());
            (shown["cases"], shown["fired_by"]) = (cases(entry), entry.fired_by.len().into());
            shown["findings"] = findings(language, suite, rule);
            rules.push(shown);
        }
        let page = json!({"language": name, "chapter": chapter, "chapters": contents, "rules": rules});
        site.page(&path, "rules.html", page)?;
    }
    // A page lists rules as they are tried, but search results read best by id.
    index.sort_by(|a, b| a["id"].as_str().cmp(&b["id"].as_str()));
    site.data(&format!("{name}/rules.js"), &index.into());
    Ok(contents)
}

fn cases(Entry { rule, fired_by, rejects, .. }: &Entry) -> Json {
    let is_rejected = |case: &Case| rejects.iter().any(|rejected| rejected.id == case.id);
    let (mut listed, others): (Vec<&Case>, Vec<&Case>) =
        fired_by.iter().partition(|case| is_rejected(case) || case.is_about(rule));
    listed.extend(others.iter().take(CASES_LISTED.saturating_sub(listed.len())));
    let link = |case: &Case| {
        json!({
            "name": case.id.strip_prefix(&format!("{}/", case.language.name())).unwrap_or(&case.id),
            "href": links::case(case),
            "steps": format!("{}#rule={}", links::steps(case), rule.id),
            "rejected": is_rejected(case),
        })
    };
    listed.into_iter().map(link).collect()
}

fn findings(language: &dyn Language, suite: &Suite, rule: &stepwright_kernel::Rule) -> Json {
    let own = suite.findings.iter().filter(|finding| finding.language.name() == language.name());
    let about = own.filter(|finding| finding.record.rule.as_deref().is_some_and(|id| crate::ids::names(id, rule)));
    about.map(|finding| json!({"title": finding.record.title, "href": links::finding(&finding.id)})).collect()
}

/// The manual's table of contents, page by page, with each section's rules.
pub(super) fn by_section(language: &dyn Language) -> Json {
    let split = |name: &'static str| name.split_once('#').unwrap_or((name, name));
    let section = |manual::Section { name, exemption, rules }: &manual::Section| {
        let rules: Json = rules.iter().map(|rule| links::to_rule(language, rule.id)).collect();
        json!({"heading": split(name).1, "exemption": exemption, "rules": rules})
    };
    let pages = grouped(manual::sections(language), |section| split(section.name).0);
    pages
        .iter()
        .map(|(page, all)| json!({"page": page, "sections": all.iter().map(section).collect::<Json>()}))
        .collect()
}
