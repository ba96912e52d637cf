//! A program as files in a temporary folder, which neither their names nor their imports lead out of.

use crate::protocol::oracle::guarded;
use crate::report::text::excerpt;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};
use stepwright_fate::Fate;
use stepwright_kernel::{Language, Program, Refusal, limits};
use tempfile::TempDir;

/// How far above the folder that they start from names may climb.
const CLIMB: usize = 100;
/// The folder that absolute names start from.
const ROOT: &str = ".root";

pub(super) struct Folder {
    /// Dropping it deletes everything.
    _temporary: TempDir,
    /// With no symbolic link in it, so that the compiler names it in no other way.
    top: PathBuf,
    /// Where relative names start from.
    base: PathBuf,
    main: PathBuf,
    /// The request's name for each other file.
    imports: BTreeMap<PathBuf, String>,
}

impl Folder {
    pub(super) fn holding(program: &Program) -> Result<Folder, Refusal> {
        let is_free = |name: &String| program.resolve_import(0, name).is_none();
        let unnamed = || (0..).map(|tries| format!("{}main.fate", "_".repeat(tries))).find(is_free);
        let main = program.path.clone().filter(|path| !path.is_empty()).or_else(unnamed).unwrap_or_default();
        let sources: Vec<_> = [(&main, &program.source)].into_iter().chain(&program.files).collect();
        let depth = depth_needed(&sources)?;

        let cannot = |what: String| move |error: io::Error| Refusal::Error(format!("cannot {what}: {error}"));
        let make = || {
            let temporary = tempfile::Builder::new().prefix("stepwright-tonkadur-").tempdir()?;
            let top = temporary.path().canonicalize()?;
            let base = (0..depth).fold(top.join("sources"), |folder, _| folder.join(".within"));
            fs::create_dir_all(&base)?;
            Ok(Folder { _temporary: temporary, top, base, main: PathBuf::new(), imports: BTreeMap::new() })
        };
        let mut folder = make().map_err(cannot("make a temporary folder for the compiler".to_owned()))?;
        folder.main = folder.place(&main);
        for (index, (name, text)) in sources.into_iter().enumerate() {
            let file = folder.place(name);
            // Of two names for one file the first counts, as it does for the oracle.
            if index > 0 && (file == folder.main || folder.imports.contains_key(&file)) {
                continue;
            }
            let write = file.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&file, text));
            write.map_err(cannot(format!("give the compiler a file named `{}`", excerpt(name, 80))))?;
            folder.imports.extend((index > 0).then(|| (file, name.clone())));
        }
        Ok(folder)
    }

    fn place(&self, name: &str) -> PathBuf {
        let mut file = if name.starts_with('/') { self.base.join(ROOT) } else { self.base.clone() };
        for part in name.split('/').filter(|part| !["", "."].contains(part)) {
            if part == ".." { _ = file.pop() } else { file.push(part) }
        }
        file
    }

    pub(super) fn base(&self) -> &Path {
        &self.base
    }

    pub(super) fn main(&self) -> &Path {
        &self.main
    }

    pub(super) fn has_imports(&self) -> bool {
        !self.imports.is_empty()
    }

    /// A place that no name of the request can stand for.
    pub(super) fn beside_sources(&self, name: &str) -> PathBuf {
        self.top.join(name)
    }

    /// The request's name for the import whose path ends `text`.
    pub(super) fn import_at_end_of(&self, text: &str) -> Option<String> {
        let path = &text[text.rfind(&*self.top.to_string_lossy())?..];
        let [_, normal] = Program::import_candidates("", path);
        self.imports.get(Path::new(&normal)).cloned()
    }

    /// A message without the name of this folder, which differs from run to run.
    pub(super) fn unplaced(&self, message: &str) -> String {
        let folders = self.base.ancestors().take_while(|folder| folder.starts_with(&self.top)).enumerate();
        let message = message.replace(&*self.base.join(ROOT).to_string_lossy(), "");
        folders.fold(message, |text, (up, it)| text.replace(&format!("{}/", it.display()), &"../".repeat(up)))
    }
}

/// How many folders must lie above the base for every name, and every import, to stay among the sources.
fn depth_needed(sources: &[(&String, &String)]) -> Result<usize, Refusal> {
    let mut depth = 0;
    for (name, text) in sources {
        depth = depth.max(climb(name));
        for written in guarded(|| Ok(Fate.imports(text)))? {
            if written.starts_with('/') {
                let written = excerpt(&written, 80);
                return Err(Refusal::Unsupported(format!("the compiler would read `{written}` from the disk")));
            }
            let beside = name.rfind('/').map_or("", |slash| &name[..=slash]);
            depth = depth.max(climb(&format!("{beside}{written}"))).max(climb(&written));
        }
    }
    if depth > CLIMB {
        return Err(Refusal::Error(limits::passed("the number of `..` that start a name", CLIMB)));
    }
    Ok(depth)
}

/// How far a path ever gets above the folder that it starts from.
fn climb(path: &str) -> usize {
    let step = |height: &mut isize, part| {
        *height += match part {
            "" | "." => 0,
            ".." => 1,
            _ => -1,
        };
        Some(*height)
    };
    path.split('/').scan(0, step).max().unwrap_or(0).try_into().unwrap_or(0)
}
