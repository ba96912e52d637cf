//! `test`.

use super::Exit;
use super::options::Against;
use super::output::{print, print_json, progress};
use crate::languages;
use crate::report::{Report, junit, terminal};
use crate::suite::{self, Filter, Run, Suite, catalogue};
use crate::threads;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Test {
    /// Case files, findings or folders of them, to run instead of the built-in suite
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    against: Against,
    /// Check that the cases cover their languages' rules, as is always done for the whole built-in suite
    #[arg(long, conflicts_with = "against")]
    coverage: bool,
    /// How many cases to run at a time [default: one for each core]
    #[arg(long, short)]
    jobs: Option<NonZeroUsize>,
    /// List every case, and explain each known finding
    #[arg(long, short)]
    verbose: bool,
    /// Print one line of JSON for each case, then one with the totals
    #[arg(long)]
    json: bool,
    /// Save the report as JSON
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Save the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Test {
    pub(super) fn execute(self) -> Result<Exit> {
        let mut suite = self.load()?;
        let mut cases = suite.cases.clone();
        self.filter.apply(&mut cases)?;
        // Better to learn now than after a long run that a report has nowhere to go.
        self.report.iter().try_for_each(|path| save(path, None)).context("--report")?;
        self.junit.iter().try_for_each(|path| save(path, None)).context("--junit")?;

        let implementation = self.against.start()?;
        let hello = implementation.hello().clone();
        ensure!(
            cases.is_empty() || cases.iter().any(|case| hello.languages.iter().any(|it| it == case.language.name())),
            "{} implements [{}], and no case chosen is in those languages",
            hello.name,
            hello.languages.join(", ")
        );
        let bar = progress(cases.len());
        let runs =
            suite::run(&cases, implementation, self.jobs.map_or_else(threads::cores, usize::from), || bar.inc(1));
        bar.finish_and_clear();

        let gaps = self.gaps(&suite, &runs);
        if !self.paths.is_empty() && self.against.against.is_some() {
            suite.recall_findings()?;
        }
        let report = suite::settle(&suite, hello, &runs, gaps);
        self.publish(&report)?;
        Ok(match report.is_success() {
            true => Exit::Success,
            false if report.summary.invalid > 0 => Exit::Trouble,
            false => Exit::Failure,
        })
    }

    fn load(&self) -> Result<Suite> {
        if self.paths.is_empty() { Suite::built_in(&self.filter.languages) } else { Suite::from_paths(&self.paths) }
    }

    fn gaps(&self, suite: &Suite, runs: &[Run]) -> Vec<String> {
        let whole = self.paths.is_empty() && self.filter.keeps_whole_languages() && self.against.against.is_none();
        let is_checked = |name: &str| match runs.iter().any(|run| run.case.language.name() == name) {
            true => whole || self.coverage,
            false => whole && self.filter.languages.is_empty(),
        };
        // The chain's cases are written in Archetype's notation.
        let has_chain = whole || runs.iter().any(|run| run.fired.contains("chain.step.end"));
        let checked = languages::books().filter(|book| match book.name() {
            "chain" => has_chain && is_checked("archetype"),
            name => is_checked(name),
        });
        checked.flat_map(|book| catalogue::gaps(book, suite, runs)).collect()
    }

    fn publish(&self, report: &Report) -> Result<()> {
        if let Some(path) = &self.report {
            save(path, Some(&(serde_json::to_string_pretty(report)? + "\n")))?;
        }
        if let Some(path) = &self.junit {
            save(path, Some(&junit::xml(report)?))?;
        }
        if self.json {
            report.cases.iter().for_each(print_json);
            let Report { format, implementation, summary, findings, bugs, gaps, .. } = report;
            print_json(&json!({
                "format": format, "implementation": implementation, "summary": summary,
                "findings": findings, "bugs": bugs, "gaps": gaps
            }));
        } else {
            print(terminal::describe(report, self.verbose));
        }
        Ok(())
    }
}

/// Writes a file, making its folder. Without a text it only makes sure that it could, and leaves what is there.
fn save(path: &Path, text: Option<&str>) -> Result<()> {
    let write = || {
        path.parent().map(fs::create_dir_all).transpose()?;
        match text {
            Some(text) => fs::write(path, text),
            None => fs::File::options().append(true).create(true).open(path).map(drop),
        }
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
