//! Gathers cases and findings, from the binary or from the disk.

use super::case::{self, Case};
use super::document::Document;
use super::finding::Finding;
use crate::{embedded, input, languages};
use anyhow::{Context, Result, bail, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

#[derive(Default)]
pub(crate) struct Suite {
    /// What is run. It includes the findings' own cases.
    pub cases: Vec<Case>,
    pub findings: Vec<Finding>,
}

impl Suite {
    /// The suite in the binary, for the languages named, or for all if none is.
    pub(crate) fn built_in(languages: &[String]) -> Result<Suite> {
        let wanted = |name: &str| languages.is_empty() || languages.iter().any(|it| name.split('/').nth(1) == Some(it));
        Suite::embedded(embedded::under("cases").chain(embedded::under("findings")).filter(|(name, _)| wanted(name)))
    }

    /// The `.toml` files at or under `paths`.
    pub(crate) fn from_paths(paths: &[PathBuf]) -> Result<Suite> {
        let mut files = Vec::new();
        for path in paths {
            let (before, name) = (files.len(), path.display());
            path.metadata().with_context(|| format!("cannot read {name}"))?;
            let is_program = path.is_file() && languages::of_file(path).is_some();
            ensure!(
                !is_program,
                "{name} is a program, not a case file: `stepwright run {name} --as-case NAME` drafts one"
            );
            let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
            let is_hidden = |name: &std::ffi::OsStr| name.to_string_lossy().starts_with('.');
            for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name())) {
                let entry = entry.context("cannot read the cases")?;
                if !entry.file_type().is_dir() && (entry.depth() == 0 || is_toml(entry.path())) {
                    files.push(entry.into_path());
                }
            }
            ensure!(files.len() > before, "there is no case file (*.toml) under {name}");
        }
        let mut seen = BTreeSet::new();
        let located = files.into_iter().map(|file| (file.canonicalize().unwrap_or_else(|_| file.clone()), file));
        Suite::gather(
            located
                .filter(|(whole, _)| seen.insert(whole.clone()))
                .map(|(whole, file)| Ok((Document::read(&file.to_string_lossy(), &input::read_bytes(&file)?)?, whole))),
        )
    }

    /// Lets the findings in the binary explain failures too, without running their cases.
    pub(crate) fn recall_findings(&mut self) -> Result<()> {
        let mut recalled = Suite::embedded(embedded::under("findings"))?.findings;
        recalled.retain(|finding| self.findings.iter().all(|own| own.id != finding.id));
        self.findings.extend(recalled);
        Ok(())
    }

    pub(crate) fn finding(&self, id: &str) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.id == id)
    }

    fn embedded(files: impl Iterator<Item = (&'static str, &'static [u8])>) -> Result<Suite> {
        let files = files.filter(|(name, _)| is_toml(Path::new(name)));
        Suite::gather(files.map(|(name, bytes)| Ok((Document::read(name, bytes)?, PathBuf::from(name)))))
    }

    /// Reports every bad file, not just the first.
    fn gather(documents: impl Iterator<Item = Result<(Document, PathBuf)>>) -> Result<Suite> {
        let mut suite = Suite::default();
        let errors = documents.filter_map(|read| read.and_then(|(document, path)| suite.add(&document, &path)).err());
        let mut errors: Vec<String> = errors.map(|error| format!("{error:#}")).collect();
        let mut places = BTreeMap::new();
        for case in &suite.cases {
            if let Some(first) = places.insert(&case.id, &case.place) {
                errors.push(format!("{}: the id {} is taken, at {first}", case.place, case.id));
            }
        }
        if !errors.is_empty() {
            bail!(errors.join("\n"));
        }
        Ok(suite)
    }

    fn add(&mut self, document: &Document, path: &Path) -> Result<()> {
        if document.has("kind") || document.has("title") {
            let findings = Finding::read(document, path)?;
            self.cases.extend(findings.iter().filter_map(|finding| finding.case.clone()));
            self.findings.extend(findings);
        } else {
            self.cases.extend(case::read_file(document, path)?);
        }
        Ok(())
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
