//! Where the compiler's npm package comes from: the registry, or a folder or a tarball that the user names.

use super::install::{fingerprint, run};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const NAME: &str = "@completium/archetype";
const GZIP: [u8; 2] = [0x1f, 0x8b];

pub(super) enum Package {
    /// With the compiler's version, and that of its package.
    Release(String, String),
    /// It is linked to, so a new build in it is seen at once.
    Folder(PathBuf),
    /// With a digest of its content, so a new one at the same path is installed anew.
    Tarball(PathBuf, u64),
}

impl Package {
    /// `releases` is from the compiler's version to that of its package. A release goes before a path of its name.
    pub fn named(wanted: &str, releases: &BTreeMap<String, String>) -> Result<Package> {
        if let Some(packaged) = releases.get(wanted) {
            return Ok(Package::Release(wanted.to_owned(), packaged.clone()));
        }
        // A shell leaves a tilde alone in the middle of a word.
        let at_home = wanted.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = at_home.unwrap_or_else(|| wanted.into());
        if !path.exists() && !wanted.contains('/') && !wanted.ends_with("gz") {
            let mut known: Vec<&str> = releases.keys().map(String::as_str).collect();
            known.sort_by_key(|version| version.split('.').map(|part| part.parse::<u32>().ok()).collect::<Vec<_>>());
            bail!("no release {wanted} of the Archetype compiler is known: the releases are {}", known.join(", "));
        }
        Package::at(&path).with_context(|| format!("{wanted} is not a package of the Archetype compiler"))
    }

    fn at(path: &Path) -> Result<Package> {
        let path = path.canonicalize()?;
        if path.is_dir() {
            ensure!(path.join("package.json").is_file(), "the folder has no package.json");
            return Ok(Package::Folder(path));
        }
        ensure!(path.is_file(), "it is neither a folder nor a file");
        let content = fs::read(&path)?;
        ensure!(content.starts_with(&GZIP), "it is neither a folder nor a tarball, as `npm pack` makes");
        Ok(Package::Tarball(path, fingerprint(content)))
    }

    /// In the cache.
    pub fn folder_name(&self) -> String {
        match self {
            Package::Release(version, _) => format!("compiler-{version}"),
            Package::Folder(path) => format!("linked-{:x}", fingerprint(path)),
            Package::Tarball(_, digest) => format!("packed-{digest:x}"),
        }
    }

    /// Puts it under the `node_modules` of an empty folder, by the name that the adapter loads.
    pub fn install(&self, folder: &Path) -> Result<()> {
        let source = match self {
            Package::Folder(path) => {
                let link = folder.join("node_modules").join(NAME);
                link.parent().map(fs::create_dir_all).transpose()?;
                return Ok(std::os::unix::fs::symlink(path, link)?);
            }
            Package::Release(version, packaged) => {
                eprintln!("Installing Archetype compiler {version} into {} (first use only)", folder.display());
                packaged.as_str()
            }
            Package::Tarball(path, _) => {
                eprintln!("Installing {} into {} (first use only)", path.display(), folder.display());
                // npm reads much into a name, so it is given a copy with a plain one.
                fs::copy(path, folder.join("compiler.tgz"))?;
                "file:compiler.tgz"
            }
        };
        fs::write(folder.join("package.json"), "{\"private\": true}\n")?;
        let npm = ["install", "--no-audit", "--no-fund", "--ignore-scripts", "--save-exact"];
        run(Command::new("npm").args(npm).arg(format!("{NAME}@{source}")).current_dir(folder), folder)
    }
}
