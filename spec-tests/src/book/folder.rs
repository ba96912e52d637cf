//! Puts the site in a folder, without harm to what else is there.

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};
use std::{fs, io};

const MANIFEST: &str = ".stepwright-book.json";
const FORMAT: u32 = 1;

/// The files in a folder that `book` wrote, and so may replace or remove.
#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    files: BTreeSet<String>,
}

/// Writes `files` under `out`, and removes those of an earlier book that are no longer among them.
pub(super) fn replace(out: &Path, files: &BTreeMap<String, String>) -> Result<()> {
    ensure!(out.is_dir() || !out.exists(), "cannot write the book in {}: it is not a folder", out.display());
    let earlier = read_manifest(out)?;
    let in_the_way = |name: &String| obstacle(out, name, earlier.contains(name)).map(|path| out.join(path));
    let foreign: BTreeSet<_> = files.keys().filter_map(in_the_way).collect();
    if let Some(first) = foreign.first() {
        let others = if foreign.len() > 1 { format!(" (and {} more)", foreign.len() - 1) } else { String::new() };
        bail!(
            "{}{others} is in the way, and `book` did not write it: move it, or choose another --out. \
             Nothing was written",
            first.display()
        );
    }

    // Claimed first, so that a run that is interrupted leaves nothing that the next would take for foreign.
    write_manifest(out, earlier.iter().chain(files.keys()))?;
    files.iter().try_for_each(|(name, text)| write(&out.join(name), text))?;
    for stale in earlier.iter().filter(|name| !files.contains_key(*name) && obstacle(out, name, true).is_none()) {
        match fs::remove_file(out.join(stale)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(error).with_context(|| format!("cannot remove {}", out.join(stale).display()));
            }
            // Only an empty folder can be removed.
            _ => drop(folders_of(stale).try_for_each(|folder| fs::remove_dir(out.join(folder)))),
        }
    }
    write_manifest(out, files.keys())
}

/// From the innermost outwards.
fn folders_of(name: &str) -> impl Iterator<Item = &Path> {
    Path::new(name).ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty())
}

/// What is at `name`, or on the way to it, that is not ours to write over. A link never is: it leads elsewhere.
fn obstacle<'a>(out: &Path, name: &'a str, is_ours: bool) -> Option<&'a Path> {
    let found = |path: &Path| out.join(path).symlink_metadata().ok();
    let blocked = folders_of(name).find(|folder| found(folder).is_some_and(|it| !it.is_dir()));
    blocked.or_else(|| found(Path::new(name)).filter(|it| !(is_ours && it.is_file())).map(|_| Path::new(name)))
}

fn read_manifest(out: &Path) -> Result<BTreeSet<String>> {
    let path = out.join(MANIFEST);
    let read = || {
        ensure!(obstacle(out, MANIFEST, true).is_none(), "it is not a plain file");
        let manifest: Manifest = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(BTreeSet::new()),
            bytes => serde_json::from_slice(&bytes?)?,
        };
        ensure!(manifest.format == FORMAT, "its format is {}, and this version reads {FORMAT}", manifest.format);
        let is_inside = |name: &&String| Path::new(name).components().all(|it| matches!(it, Component::Normal(_)));
        if let Some(name) = manifest.files.iter().find(|name| !is_inside(name)) {
            bail!("it lists `{name}`, which is not inside the folder");
        }
        Ok(manifest.files)
    };
    read().with_context(|| format!("cannot read {}, the list of an earlier book's files", path.display()))
}

fn write_manifest<'a>(out: &Path, files: impl Iterator<Item = &'a String>) -> Result<()> {
    let manifest = Manifest { format: FORMAT, files: files.cloned().collect() };
    write(&out.join(MANIFEST), &(serde_json::to_string_pretty(&manifest)? + "\n"))
}

fn write(path: &Path, text: &str) -> Result<()> {
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.with_context(|| format!("cannot write {}", path.display()))
}
