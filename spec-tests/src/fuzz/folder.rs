//! A campaign's folder. Each file is replaced in one step, so that whenever the process dies the folder is whole.

use super::group::Group;
use super::ledger::{FORMAT, Ledger, Subject};
use super::report;
use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const LEDGER: &str = "campaign.json";

pub(crate) struct Folder {
    path: PathBuf,
    /// Held while the folder is in use. The system frees it however the process ends.
    _lock: File,
}

impl Folder {
    pub(crate) fn open(path: &Path) -> Result<Folder> {
        let lock = fs::create_dir_all(path).and_then(|()| File::create(path.join(".lock")));
        let lock = lock.with_context(|| format!("cannot write in {}", path.display()))?;
        // A file system that has no locks is used without one.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            bail!("another campaign is running in {}", path.display());
        }
        Ok(Folder { path: path.to_owned(), _lock: lock })
    }

    /// What is on record of a campaign, which is `fresh` if it has not begun.
    pub(super) fn resume(&self, fresh: Ledger) -> Result<Ledger> {
        let Some(mut kept) = read(&self.path)? else { return Ok(fresh) };
        kept.resume_as(fresh).with_context(|| self.taken())?;
        Ok(kept)
    }

    /// Makes this folder the sum of the campaigns in others.
    pub(crate) fn merge(&self, sources: &[PathBuf]) -> Result<Ledger> {
        let mut merged: Option<Ledger> = None;
        for source in sources {
            let ledger = read(source)?.with_context(|| format!("{} has no {LEDGER}", source.display()))?;
            match &mut merged {
                Some(merged) => merged.absorb(ledger).with_context(|| format!("cannot merge {}", source.display()))?,
                None => merged = Some(ledger),
            }
        }
        let merged = merged.context("there is nothing to merge")?;
        if let Some(kept) = read(&self.path)? {
            let is_covered =
                kept.parts.iter().all(|kept| merged.parts.iter().any(|part| part.plan.continues(&kept.plan)));
            let subject = Subject { stepwright: merged.subject.stepwright.clone(), ..kept.subject };
            ensure!(is_covered && subject == merged.subject, self.taken());
        }
        merged.groups.values().try_for_each(|group| self.save_group(group, &merged.subject))?;
        self.save(&merged)?;
        Ok(merged)
    }

    pub(super) fn save(&self, ledger: &Ledger) -> Result<()> {
        self.write(Path::new(LEDGER), &(serde_json::to_string_pretty(ledger)? + "\n"))
    }

    /// Writes a group's case and report.
    pub(crate) fn save_group(&self, group: &Group, subject: &Subject) -> Result<()> {
        let file = |extension| Path::new(group.shelf()).join(&group.name).with_extension(extension);
        // The oracle has no expectation for a program that it fails on. The request reproduces that.
        let case = report::case_file(group);
        match &case {
            Ok(case) => self.write(&file("toml"), case)?,
            Err(_) => self.write(&file("json"), &(serde_json::to_string(&group.request)? + "\n"))?,
        }
        self.write(&file("md"), &report::markdown(group, subject, case.err()))
    }

    fn write(&self, name: &Path, text: &str) -> Result<()> {
        let (path, draft) = (self.path.join(name), self.path.join(".draft"));
        let write = || {
            path.parent().map(fs::create_dir_all).transpose()?;
            let mut file = File::create(&draft)?;
            file.write_all(text.as_bytes())?;
            file.sync_data()?;
            fs::rename(&draft, &path)
        };
        write().with_context(|| format!("cannot write {}", path.display()))
    }

    fn taken(&self) -> String {
        format!("{} holds a different campaign, so give another --out", self.path.display())
    }
}

fn read(folder: &Path) -> Result<Option<Ledger>> {
    let path = folder.join(LEDGER);
    let read = || {
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => bytes?,
        };
        let json: serde_json::Value = serde_json::from_slice(&bytes)?;
        ensure!(json["format"] == FORMAT, "its format is {}, and this version reads {FORMAT}", json["format"]);
        let ledger: Ledger = serde_json::from_value(json)?;
        // A name becomes a path, and the file may come from another machine.
        let is_plain = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        ensure!(ledger.groups.values().all(|group| is_plain(&group.name)), "a group's name is not a plain word");
        Ok(Some(ledger))
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}
