//! The conformance matrix, a page for each report, and the statuses from which `changes.js` compares two reports.

use super::site::Site;
use super::{Saved, grouped, links};
use crate::report::{Bugs, CaseResult, Status};
use crate::suite::Suite;
use anyhow::Result;
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};

/// In the order in which a cell shows them.
const STATUSES: [Status; 6] =
    [Status::Passed, Status::Known, Status::Failed, Status::Error, Status::Invalid, Status::Skipped];

/// A report, with what tells it from the others.
struct Column<'a> {
    saved: &'a Saved,
    /// Its version, and its file where another report has that version too.
    release: String,
    href: String,
}

/// The address of each case that the book has.
type Addresses<'a> = BTreeMap<&'a str, String>;

pub(super) fn write(site: &Site, suite: &Suite, reports: &[Saved]) -> Result<()> {
    let columns = columns(reports);
    let addresses: Addresses = suite.cases.iter().map(|case| (case.id.as_str(), links::case(case))).collect();
    for column in &columns {
        site.page(&column.href, "report.html", report_page(column, suite, &addresses))?;
    }
    let languages: BTreeSet<&str> = results(&columns).map(|case| case.language.as_str()).collect();
    let matrices: Json = languages.into_iter().filter_map(|language| matrix(language, &columns)).collect();
    let headings: Json = columns.iter().map(Column::heading).collect();
    site.data("reports/statuses.js", &statuses(&columns, &addresses));
    site.page("conformance.html", "conformance.html", json!({"matrices": matrices, "reports": headings}))
}

fn columns(reports: &[Saved]) -> Vec<Column<'_>> {
    let mut columns = Vec::new();
    let releases = grouped(reports, |saved| (&saved.report.implementation.name, &saved.report.implementation.version));
    for ((name, version), alike) in releases {
        for (index, saved) in alike.iter().enumerate() {
            let release = if alike.len() > 1 { format!("{version} ({})", saved.file) } else { version.clone() };
            let href = format!("reports/{}.html", links::slug(&format!("{name}/{version}/{index}")));
            columns.push(Column { saved, release, href });
        }
    }
    columns
}

impl Column<'_> {
    fn heading(&self) -> Json {
        json!({"name": self.saved.report.implementation.name, "release": self.release, "href": self.href})
    }

    fn results(&self, language: &str) -> impl Iterator<Item = &CaseResult> {
        self.saved.report.cases.iter().filter(move |case| case.language == language)
    }
}

fn results<'a>(columns: &[Column<'a>]) -> impl Iterator<Item = &'a CaseResult> {
    columns.iter().flat_map(|column| &column.saved.report.cases)
}

/// Findings' own cases are chosen for failing, so they have a row apart.
fn row(case: &CaseResult) -> &str {
    if links::is_finding(&case.id) { "findings" } else { &case.chapter }
}

fn anchor(language: &str, row: &str) -> String {
    links::slug(&format!("{language}/{row}"))
}

/// `None` if every report skipped all of the language.
fn matrix(language: &str, columns: &[Column]) -> Option<Json> {
    let tried = |column: &&Column| column.results(language).any(|case| case.status != Status::Skipped);
    let columns: Vec<&Column> = columns.iter().filter(tried).collect();
    let names: BTreeSet<&str> = columns.iter().flat_map(|column| column.results(language)).map(row).collect();
    let mut names = Vec::from_iter(names);
    names.sort_by_key(|name| *name == "findings");
    let line = |name: &&str| {
        let cell = |column: &&Column| tally(column.results(language).filter(|case| row(case) == *name));
        json!({"name": name, "anchor": anchor(language, name), "cells": columns.iter().map(cell).collect::<Json>()})
    };
    (!columns.is_empty()).then(|| {
        json!({
            "language": language,
            "columns": columns.iter().map(|column| column.heading()).collect::<Json>(),
            "rows": names.iter().map(line).collect::<Json>(),
            "totals": columns.iter().map(|column| tally(column.results(language))).collect::<Json>(),
        })
    })
}

fn tally<'a>(cases: impl Iterator<Item = &'a CaseResult>) -> Json {
    let statuses: Vec<Status> = cases.map(|case| case.status).collect();
    let count = |status: Status| statuses.iter().filter(|it| **it == status).count();
    let parts: Vec<_> = STATUSES.iter().map(|status| (status, count(*status))).filter(|(_, n)| *n > 0).collect();
    json!({"total": statuses.len(), "passed": count(Status::Passed), "parts": parts})
}

fn report_page(column: &Column, suite: &Suite, addresses: &Addresses) -> Json {
    let Saved { file, report } = column.saved;
    let finding = |id: &String| {
        let title = report.findings.iter().find(|known| known.id == *id).map_or(id, |known| &known.title);
        json!({"id": title, "href": suite.finding(id).map(|_| links::finding(id))})
    };
    let result = |case: &&CaseResult| {
        json!({
            "id": case.id, "href": addresses.get(case.id.as_str()), "status": case.status, "detail": case.detail,
            "finding": case.finding.as_ref().map(finding),
        })
    };
    let chapter = |((language, name), cases): ((&String, &str), Vec<&CaseResult>)| {
        json!({
            "language": language, "name": name, "anchor": anchor(language, name),
            "tally": tally(cases.iter().copied()),
            "cases": cases.iter().filter(|case| case.status != Status::Passed).map(result).collect::<Json>(),
        })
    };
    let is_tried = |language: &str| column.results(language).any(|case| case.status != Status::Skipped);
    let (tried, skipped): (Vec<_>, Vec<_>) =
        grouped(&report.cases, |case| &case.language).into_iter().partition(|(language, _)| is_tried(language));
    let chapters = grouped(tried.into_iter().flat_map(|(_, cases)| cases), |case| (&case.language, row(case)));
    let bugs = Some(Bugs::among(&report.findings)).filter(|bugs| bugs.total() > 0).map(|bugs| bugs.to_string());
    json!({
        "bugs": bugs,
        "report": column.heading(), "file": file, "stepwright": report.stepwright, "gaps": report.gaps,
        "skipped": skipped.iter().map(|(language, _)| language).collect::<Vec<_>>(),
        "chapters": chapters.into_iter().map(chapter).collect::<Json>(),
    })
}

/// Each case whose status is not the same in all reports, with its status in each: null where one lacks it.
fn statuses(columns: &[Column], addresses: &Addresses) -> Json {
    let mut cases: BTreeMap<&str, Vec<Option<Status>>> = BTreeMap::new();
    for (index, column) in columns.iter().enumerate() {
        for case in &column.saved.report.cases {
            cases.entry(&case.id).or_insert_with(|| vec![None; columns.len()])[index] = Some(case.status);
        }
    }
    cases.retain(|_, statuses| statuses.iter().any(|status| *status != statuses[0]));
    cases.iter().map(|(id, statuses)| json!({"id": id, "href": addresses.get(id), "statuses": statuses})).collect()
}
