//! The programs that a folder holds, for the commands that take one in place of files.

use crate::{input, languages};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use stepwright_kernel::{Language, Program};
use walkdir::{DirEntry, WalkDir};

/// Folders that tools fill. So is any that has a `CACHEDIR.TAG`.
const NOT_SOURCES: [&str; 6] = ["target", "build", "_build", "dist", "node_modules", "__pycache__"];

/// The files at any depth of a folder that have the extension of one of these languages, in order.
pub(super) fn programs(folder: &Path, languages: &[&'static dyn Language]) -> Result<Vec<PathBuf>> {
    let is_wanted = |language: &dyn Language| languages.iter().any(|it| it.name() == language.name());
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_left_out(entry)) {
        let path = entry.with_context(|| format!("cannot read all of {}", folder.display()))?.into_path();
        if languages::of_file(&path).is_some_and(is_wanted) && path.is_file() {
            files.push(path.strip_prefix(".").unwrap_or(&path).to_owned());
        }
    }
    ensure!(!files.is_empty(), "there is no program ({}) under {}", languages::extensions(languages), folder.display());
    Ok(files)
}

fn is_left_out(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_built = || NOT_SOURCES.contains(&&*name) || entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() > 0 && (name.starts_with('.') || (entry.file_type().is_dir() && is_built()))
}

/// For each file, a program among these that it is a part of. Only Fate has parts: a file that is loaded sees what was
/// declared before it, so alone it may mean nothing. Files that only load each other are all programs.
pub(super) fn wholes(files: &[PathBuf]) -> Vec<Option<&PathBuf>> {
    let loaded_by = |file: &PathBuf| -> Option<BTreeSet<String>> {
        let language = languages::of_file(file).filter(|language| language.name() == "fate")?;
        Some(input::read_program_in(Path::new(""), file, language, None).ok()?.files.into_keys().collect())
    };
    let loaded = Vec::from_iter(files.iter().map(|file| loaded_by(file).unwrap_or_default()));
    let names = Vec::from_iter(files.iter().map(|file| Program::import_candidates("", &file.to_string_lossy())));
    let loads = |whole: usize, part: usize| loaded[whole].contains(&names[part][1]);
    let above = |part: usize| (0..files.len()).filter(move |whole| loads(*whole, part) && !loads(part, *whole));
    let outermost = |part| above(part).find(|whole| above(*whole).next().is_none());
    (0..files.len()).map(|part| outermost(part).map(|whole| &files[whole])).collect()
}
