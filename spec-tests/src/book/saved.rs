//! Reads the reports that `test --report` saved.

use crate::input;
use crate::protocol::lines;
use crate::report::{FORMAT, Report};
use anyhow::{Context, Result, ensure};
use serde_json::Value as Json;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

pub(crate) struct Saved {
    /// The name of its file, without the folder: a site is published, and a path is private.
    pub file: String,
    pub report: Report,
}

impl Saved {
    /// The reports at `paths` or directly in them, by implementation and then version. Ties keep the order given.
    pub(crate) fn read_all(paths: &[PathBuf]) -> Result<Vec<Saved>> {
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        for path in paths {
            for file in if path.is_dir() { reports_in(path)? } else { vec![path.clone()] } {
                if seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())) {
                    all.push(Saved::read(&file)?);
                }
            }
        }
        all.sort_by_cached_key(|saved| {
            (saved.report.implementation.name.clone(), version_order(&saved.report.implementation.version))
        });
        Ok(all)
    }

    fn read(path: &Path) -> Result<Saved> {
        let name = path.display().to_string();
        let text = input::decode(&name, &input::read_bytes(path)?, |_| None::<()>)?;
        let parse = || {
            let json: Json = serde_json::from_str(&text)?;
            let format = json.get("format").context("it has no `format`")?;
            ensure!(*format == FORMAT, "its format is {format}, and this version reads {FORMAT}");
            lines::interpret(json)
        };
        let report = parse().with_context(|| format!("cannot read {name} as a report saved by `test --report`"))?;
        Ok(Saved { file: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), report })
    }
}

fn reports_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name() {
        let entry = entry.context("cannot read the reports")?;
        let is_json = entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        if is_json && !entry.file_name().to_string_lossy().starts_with('.') {
            files.push(entry.into_path());
        }
    }
    ensure!(!files.is_empty(), "there is no report (*.json) in {}", folder.display());
    Ok(files)
}

/// Puts 1.2.9 before 1.2.14, and 1.3.0-rc1 before 1.3.0.
pub(super) fn version_order(version: &str) -> (Vec<u64>, bool, Vec<u64>) {
    let numbers = |text: &str| text.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect();
    let (release, preview) = version.split_once('-').unwrap_or((version, ""));
    (numbers(release), preview.is_empty(), numbers(preview))
}

#[cfg(test)]
mod tests {
    #[test]
    fn versions_are_in_the_order_of_their_numbers() {
        let versions = ["dev", "1.2.9", "1.2.14", "1.3.0-rc2", "1.3.0-rc10", "1.3.0", "v1.10"];
        assert!(versions.map(super::version_order).is_sorted_by(|earlier, later| earlier < later));
    }
}
