//! The page of findings.

use super::saved::version_order;
use super::site::Site;
use super::{cases, grouped, links};
use crate::protocol::messages::word;
use crate::report::Bugs;
use crate::suite::finding::{Finding, Instead, Kind};
use crate::suite::{Run, Suite};
use anyhow::Result;
use serde_json::{Value as Json, json};

pub(super) fn write(site: &Site, suite: &Suite, runs: &[Run]) -> Result<()> {
    let mut findings: Vec<&Finding> = suite.findings.iter().filter(|it| it.symptom_of.is_none()).collect();
    findings.sort_by_key(|Finding { language, record, .. }| {
        let kinds = [Kind::CompilerBug, Kind::RunnerBug, Kind::Erratum, Kind::Withdrawn];
        (language.name(), kinds.iter().position(|kind| *kind == record.kind), record.class.is_none(), record.class)
    });
    let describe = |Finding { id, language, record, .. }: &Finding| {
        let link = |id: &String| json!({"id": id, "href": links::case_among(&suite.cases, id)});
        json!({
            "anchor": links::slug(id),
            "kind": record.kind,
            "class": record.class,
            "title": record.title,
            "rule": record.rule.as_ref().map(|id| links::to_rule(*language, id)),
            "manual": record.manual,
            "line": record.line,
            "says": record.says.trim(),
            "does": record.does.trim(),
            "workaround": record.workaround.as_deref().map(str::trim),
            "implementation": record.implementation,
            "versions": record.versions,
            "case": runs.iter().find(|run| run.case.id == *id).map(cases::describe),
            "instead": record.instead.as_ref().map(instead),
            "cases": record.cases.iter().map(link).collect::<Json>(),
        })
    };
    let with_symptoms = |finding: &Finding| {
        let symptoms = suite.findings.iter().filter(|it| it.symptom_of.as_ref() == Some(&finding.id));
        let mut described = describe(finding);
        described["symptoms"] = symptoms.map(describe).collect();
        described
    };
    let group = |(language, findings): (&str, Vec<&Finding>)| {
        let counted = findings.iter().filter(|finding| finding.is_counted()).count();
        let findings: Json = findings.into_iter().map(with_symptoms).collect();
        json!({"language": language, "counted": counted, "findings": findings})
    };
    let groups: Json = grouped(findings, |finding| finding.language.name()).into_iter().map(group).collect();
    site.page("findings.html", "findings.html", json!({"groups": groups, "releases": latest_releases(suite)}))
}

/// For each implementation that has bugs, those of the latest release that a finding lists.
fn latest_releases(suite: &Suite) -> Json {
    let records = suite.findings.iter().map(|finding| &finding.record).filter(|it| it.kind == Kind::CompilerBug);
    let releases =
        grouped(records, |record| record.implementation.as_deref()).into_iter().filter_map(|(name, records)| {
            let version = records.iter().flat_map(|it| &it.versions).max_by_key(|version| version_order(version))?;
            let bugs = Bugs::of_release(&suite.findings, name?, version);
            Some(json!({"name": name, "version": version, "total": bugs.total(), "rows": bugs.rows()}))
        });
    releases.collect()
}

fn instead(Instead { verdict, message, run }: &Instead) -> Json {
    let said = [("verdict", verdict.map(word)), ("message", message.clone())];
    let said = said.into_iter().filter_map(|(key, text)| Some((key.to_owned(), text?.into())));
    cases::outline(&said.chain(run.clone()).collect())
}
