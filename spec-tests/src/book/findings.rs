//! The page of findings.

use super::site::Site;
use super::{cases, grouped, links};
use crate::protocol::messages::word;
use crate::suite::finding::{Finding, Instead, Kind};
use crate::suite::{Run, Suite};
use anyhow::Result;
use serde_json::{Value as Json, json};

pub(super) fn write(site: &Site, suite: &Suite, runs: &[Run]) -> Result<()> {
    let mut findings: Vec<&Finding> = suite.findings.iter().collect();
    findings.sort_by_key(|it| (it.language.name(), it.record.kind == Kind::Erratum, word(it.record.kind)));
    let describe = |Finding { id, language, record, .. }: &Finding| {
        let link = |id: &String| json!({"id": id, "href": links::case_among(&suite.cases, id)});
        json!({
            "anchor": links::slug(id),
            "kind": record.kind,
            "title": record.title,
            "rule": record.rule.as_ref().map(|id| links::to_rule(*language, id)),
            "manual": record.manual,
            "line": record.line,
            "says": record.says.trim(),
            "does": record.does.trim(),
            "implementation": record.implementation,
            "versions": record.versions,
            "case": runs.iter().find(|run| run.case.id == *id).map(cases::describe),
            "instead": record.instead.as_ref().map(instead),
            "cases": record.cases.iter().map(link).collect::<Json>(),
        })
    };
    let group = |(language, findings): (&str, Vec<&Finding>)| {
        let findings: Json = findings.into_iter().map(describe).collect();
        json!({"language": language, "findings": findings})
    };
    let groups: Json = grouped(findings, |finding| finding.language.name()).into_iter().map(group).collect();
    site.page("findings.html", "findings.html", json!({"groups": groups}))
}

fn instead(Instead { verdict, message, run }: &Instead) -> Json {
    let said = [("verdict", verdict.map(word)), ("message", message.clone())];
    let said = said.into_iter().filter_map(|(key, text)| Some((key.to_owned(), text?.into())));
    cases::outline(&said.chain(run.clone()).collect())
}
