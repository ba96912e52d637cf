//! Installs the built-in Archetype adapter into the user's cache, on first use.

use super::Runner;
use super::package::Package;
use crate::embedded;
use crate::protocol::process_group::ProcessGroup;
use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

const FOLDER: &str = "adapters/archetype";
const PYTHON: &str = "Python 3.11 to 3.13";
/// Written last, so a folder without it is an install that was cut short.
const READY: &str = ".ready";

#[derive(Deserialize)]
struct Releases {
    default: String,
    /// For each older edition, the release that it is modelled on.
    editions: BTreeMap<String, String>,
    /// From the compiler's version to that of its npm package.
    releases: BTreeMap<String, String>,
}

/// Places in the cache.
pub(super) struct Installed {
    /// The folder of the adapter's own files.
    pub adapter: PathBuf,
    /// The folder of the compiler's package.
    pub compiler: PathBuf,
    /// It is there only if it has been asked for.
    pub python: PathBuf,
}

pub(super) fn has_pytezos() -> Result<bool> {
    Ok(is_ready(&python_packages()?, "bin/python"))
}

fn python_packages() -> Result<PathBuf> {
    Ok(cache()?.join(format!("python-{:x}", fingerprint(file("requirements.txt")?))))
}

/// The release that a contract of an edition is compiled with, unless the user names another.
pub(crate) fn release_for(edition: Option<&str>) -> Result<String> {
    let Releases { default, mut editions, .. } = serde_json::from_slice(file("releases.json")?)?;
    Ok(edition.and_then(|edition| editions.remove(edition)).unwrap_or(default))
}

/// Whether a release can start without installing anything.
pub(crate) fn is_installed(version: &str) -> bool {
    let is_cached = cache().is_ok_and(|cache| is_ready(&cache.join(format!("compiler-{version}")), "node_modules"));
    is_cached && require(&[(OsStr::new("node"), "Node.js")]).is_ok()
}

/// Installs what is missing of a runner, and of the compiler that `archetype@` is followed by, or of the default one.
pub(super) fn provide_for(wanted: Option<&str>, runner: Runner) -> Result<Installed> {
    let Releases { default, releases, .. } = serde_json::from_slice(file("releases.json")?)?;
    let package = Package::named(wanted.unwrap_or(&default), &releases)?;

    let cache = cache()?;
    let adapter = cache.join(format!("adapter-{:x}", fingerprint(embedded::under(FOLDER).collect::<Vec<_>>())));
    let packages = python_packages()?;
    let compiler = cache.join(package.folder_name());
    let python = packages.join("bin/python");
    let system_python = LazyCell::new(find_python);

    let lacks_pytezos = runner == Runner::Pytezos && !has_pytezos()?;
    let mut tools = vec![(OsStr::new("node"), "Node.js")];
    let needs_npm = !matches!(package, Package::Folder(_)) && !is_ready(&compiler, "node_modules");
    tools.extend(needs_npm.then_some((OsStr::new("npm"), "npm")));
    tools.extend(lacks_pytezos.then(|| (system_python.as_os_str(), PYTHON)));
    require(&tools)?;
    if lacks_pytezos {
        check_python(&system_python)?;
    }

    provide(&adapter, "adapter.py", || {
        let name = |path: &'static str| &path[FOLDER.len() + 1..];
        Ok(embedded::under(FOLDER).try_for_each(|(path, content)| fs::write(adapter.join(name(path)), content))?)
    })?;
    let install_pytezos = || {
        eprintln!("Installing PyTezos into {} (first use only)", packages.display());
        run(Command::new(&*system_python).args(["-m", "venv"]).arg(&packages), &packages)
            .context("Python cannot make a virtual environment (on Debian, install python3-venv)")?;
        let pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-input", "-r"];
        run(Command::new(&python).args(pip).arg(adapter.join("requirements.txt")), &packages)
            .context("pip cannot install PyTezos; it needs to reach its registry")
    };
    if lacks_pytezos {
        provide(&packages, "bin/python", install_pytezos)?;
    }
    provide(&compiler, "node_modules", || package.install(&compiler))?;
    Ok(Installed { adapter, compiler, python })
}

fn file(name: &str) -> Result<&'static [u8]> {
    let found = embedded::under(FOLDER).find(|(path, _)| *path == format!("{FOLDER}/{name}"));
    found.map(|(_, content)| content).with_context(|| format!("this binary was built without {FOLDER}/{name}"))
}

/// Names a folder after what it is made from, so that two versions of Stepwright can share a cache.
pub(super) fn fingerprint(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}

fn cache() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let root = variable("STEPWRIGHT_CACHE").or_else(|| Some(shared()?.join("stepwright")));
    Ok(std::path::absolute(root.context("there is no home folder for a cache: set STEPWRIGHT_CACHE")?)?
        .join("archetype"))
}

/// A Python that the pinned packages are built for, if there is one.
fn find_python() -> OsString {
    let fits = |name: &&str| check_python(name.as_ref()).is_ok();
    let found = || ["python3", "python3.13", "python3.12", "python3.11"].into_iter().find(fits).unwrap_or("python3");
    env::var_os("STEPWRIGHT_PYTHON").unwrap_or_else(|| found().into())
}

/// With any other version, pip would fail late and obscurely.
fn check_python(python: &OsStr) -> Result<()> {
    let output = Command::new(python).arg("--version").output()?;
    let version = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).trim().to_owned();
    ensure!(
        ["Python 3.11.", "Python 3.12.", "Python 3.13."].iter().any(|fitting| version.starts_with(fitting)),
        "`--runner pytezos` needs {PYTHON}, but `{}` is {version}: install one of those, or name it in \
         STEPWRIGHT_PYTHON",
        python.display()
    );
    Ok(())
}

/// Names every tool that is missing, before anything is installed.
fn require(tools: &[(&OsStr, &str)]) -> Result<()> {
    let works = |tool| Command::new(tool).arg("--version").output().is_ok_and(|output| output.status.success());
    let missing = tools.iter().filter(|(tool, _)| !works(tool));
    let missing: Vec<_> = missing.map(|(tool, name)| format!("{name} (`{}`)", tool.display())).collect();
    ensure!(missing.is_empty(), "the Archetype adapter needs what is not on the PATH: {}", missing.join(", "));
    Ok(())
}

/// `needed` can vanish from a finished install: a virtual environment's Python is a link to the system's.
fn is_ready(folder: &Path, needed: &str) -> bool {
    folder.join(READY).exists() && folder.join(needed).exists()
}

/// Fills a folder of the cache, unless that is done. Other processes wait their turn.
fn provide(folder: &Path, needed: &str, fill: impl FnOnce() -> Result<()>) -> Result<()> {
    if is_ready(folder, needed) {
        return Ok(());
    }
    let install = || -> Result<()> {
        folder.parent().map(fs::create_dir_all).transpose()?;
        let lock = File::create(folder.with_added_extension("lock"))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            eprintln!("Waiting for another install into {}", folder.display());
            lock.lock()?;
        }
        if is_ready(folder, needed) {
            return Ok(());
        }
        match fs::remove_dir_all(folder) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
            _ => fs::create_dir(folder)?,
        }
        fill()?;
        Ok(fs::write(folder.join(READY), "")?)
    };
    install().with_context(|| format!("cannot install into {} (STEPWRIGHT_CACHE chooses the place)", folder.display()))
}

/// Runs an installer quietly. If it fails, the error ends as its log does.
pub(super) fn run(command: &mut Command, folder: &Path) -> Result<()> {
    let log_path = folder.join("install.log");
    let log = File::create(&log_path)?;
    let status =
        ProcessGroup::spawn(command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log))?.child.wait()?;
    if status.success() {
        return Ok(());
    }
    let log = String::from_utf8_lossy(&fs::read(&log_path)?).into_owned();
    let lines: Vec<&str> = log.lines().collect();
    let tail = lines[lines.len().saturating_sub(15)..].join("\n");
    Err(anyhow!("`{}` failed ({status}); {} ends:\n{tail}", command.get_program().display(), log_path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use anyhow::bail;
    use std::sync::atomic::{AtomicU32, Ordering};

    #[test]
    fn an_install_that_was_cut_short_is_redone_once_however_many_ask() {
        let cache = tempfile::tempdir().unwrap();
        let folder = cache.path().join("compiler-1.2.3");
        let cut_short = || {
            fs::write(folder.join("half"), "")?;
            bail!("interrupted")
        };
        assert!(provide(&folder, "whole", cut_short).is_err());

        let installs = AtomicU32::new(0);
        let install = || {
            installs.fetch_add(1, Ordering::SeqCst);
            std::thread::sleep(std::time::Duration::from_millis(50));
            Ok(fs::write(folder.join("whole"), "")?)
        };
        crate::threads::map(vec![(); 4], 0..4, |(), _| provide(&folder, "whole", install).unwrap());
        assert_eq!(installs.into_inner(), 1);
        assert!(!folder.join("half").exists());
    }
}
