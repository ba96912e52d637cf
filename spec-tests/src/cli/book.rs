//! `book`.

use super::Exit;
use super::output::{print, print_json, progress};
use crate::book::{self, Saved};
use crate::languages;
use crate::report::text::{count, printable};
use crate::suite::Suite;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::PathBuf;
use stepwright_kernel::Language;

#[derive(clap::Args)]
pub(super) struct Book {
    /// Case files, findings or folders of them, to show instead of the built-in suite
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder to write the site in. Files that `book` did not write there are left alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A report saved by `test --report`, or a folder of them, for the conformance matrix. Can be repeated
    #[arg(long = "report", value_name = "FILE")]
    reports: Vec<PathBuf>,
    /// Only this language. Can be repeated
    #[arg(long = "lang", alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    languages: Vec<&'static dyn Language>,
    /// Print what was written as one line of JSON
    #[arg(long)]
    json: bool,
}

impl Book {
    pub(super) fn execute(self) -> Result<Exit> {
        let mut reports = Saved::read_all(&self.reports).context("--report")?;
        let names: Vec<String> = self.languages.iter().map(|language| language.name().to_owned()).collect();
        let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
        let mut suite = if self.paths.is_empty() { Suite::built_in(&names)? } else { Suite::from_paths(&self.paths)? };
        suite.cases.retain(|case| is_chosen(case.language.name()));
        suite.findings.retain(|finding| is_chosen(finding.language.name()));
        reports.iter_mut().for_each(|saved| saved.report.cases.retain(|case| is_chosen(&case.language)));

        let written_in = suite.cases.iter().map(|it| it.language).chain(suite.findings.iter().map(|it| it.language));
        let has_part = |name: &str| match self.paths.is_empty() {
            true => is_chosen(name),
            false => written_in.clone().any(|it| it.name() == name),
        };
        let languages =
            Vec::from_iter(languages::books().filter(|it| languages::exercising(*it).into_iter().any(has_part)));
        ensure!(!languages.is_empty(), "no case or finding is in {}", names.join(" or "));

        let bar = progress(suite.cases.len());
        let site = book::compose(&languages, &suite, &reports, || bar.inc(1));
        bar.finish_and_clear();
        let site = site?;
        site.write(&self.out).context("--out")?;

        let index = self.out.join("index.html").display().to_string();
        let rules = languages.iter().map(|language| language.rules().len()).sum();
        let findings = suite.findings.iter().filter(|finding| finding.is_counted()).count();
        let (cases, reports) = (suite.cases.len(), reports.len());
        if self.json {
            print_json(&json!({
                "index": index, "rules": rules, "cases": cases, "findings": findings, "reports": reports
            }));
        } else {
            let counts = [(rules, "rule"), (cases, "case"), (findings, "finding"), (reports, "report")];
            let counts = counts.map(|(number, noun)| count(number, noun)).join(", ");
            print(printable(&format!("Wrote {counts}. Open {index}\n")));
        }
        Ok(Exit::Success)
    }
}
