//! `audit`.

use super::given::Given;
use super::options::{Against, Chosen, Dialect, is_case_file};
use super::output::{print, print_json, progress};
use super::{Exit, complain, folders};
use crate::audit::report::{FORMAT, Report};
use crate::audit::{self, render};
use crate::protocol::messages::{Reply, Request, Verdict};
use crate::protocol::{Implementation, archetype, oracle};
use crate::report::diagnostic::describe_refusal;
use crate::suite::{Suite, write};
use crate::{fuzz, languages};
use anyhow::{Context, Result, bail};
use serde_json::json;
use std::collections::btree_map::{BTreeMap, Entry};
use std::fs;
use std::path::{Path, PathBuf};

const AGAINST: &str = "The compiler: `archetype`, `archetype@VERSION`, `archetype@PATH`, or a command line as one \
    string [default: the last release for the edition, if it is installed]";

#[derive(clap::Args)]
#[command(mut_arg("against", |arg| arg.help(AGAINST)), mut_arg("input", |arg| arg.help("The protocol's `input` as it is")))]
pub(super) struct Audit {
    /// Contracts, folders of them, or case files (.toml) with a contract and its calls, or with a chain
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    against: Against,
    /// Ask no compiler: only list the triggers of known bugs, and the lines that are not reached
    #[arg(long, conflicts_with = "against")]
    no_compiler: bool,
    #[command(flatten)]
    case: Chosen,
    /// Findings to know of, besides the built-in ones
    #[arg(long, value_name = "PATH")]
    findings: Vec<PathBuf>,
    /// Another seed makes up other calls
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The calls that the search may try on the oracle, for each contract [default: by the contract's size]
    #[arg(long, value_name = "CALLS")]
    effort: Option<u64>,
    /// Also save each difference as a case file in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print a line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Also print annotations for a GitHub workflow [default: if GITHUB_ACTIONS is `true`]
    #[arg(long, conflicts_with = "json")]
    github: bool,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    given: Given,
}

/// By the release that is the default for an edition. `None` where it is not installed.
type Compilers = BTreeMap<String, Option<Implementation>>;

impl Audit {
    pub(super) fn execute(mut self) -> Result<Exit> {
        self.github |= !self.json && std::env::var_os("GITHUB_ACTIONS").is_some_and(|it| it == "true");
        let mut suite = Suite::from_paths(&self.findings).context("--findings")?;
        suite.recall_findings()?;
        suite.findings.retain(|finding| finding.language.name() == "archetype");
        let (mut exit, mut named, mut defaults) = (Exit::Success, None, Compilers::new());
        if self.against.against.is_some() {
            let started = self.against.start().and_then(|it| fuzz::campaign::subject("archetype", &it).map(|_| it));
            named = started.map_err(|error| exit = complain(error)).ok();
        }
        if let Some(file) = self.out.as_ref().filter(|out| out.is_file()) {
            bail!("--out: {} is a file, not a folder", file.display());
        }
        let contracts = [languages::named("archetype")?];
        let listed = |path: &PathBuf| match path.is_dir() {
            true => folders::programs(path, &contracts).map_err(|error| exit = complain(error)).unwrap_or_default(),
            false => vec![path.clone()],
        };
        let files = Vec::from_iter(self.files.iter().flat_map(listed));
        for (index, file) in files.iter().enumerate() {
            if index > 0 && !self.json {
                print("\n");
            }
            exit = exit.max(self.audit(file, &suite, named.as_mut(), &mut defaults).unwrap_or_else(complain));
        }
        Ok(exit)
    }

    fn audit(
        &self,
        file: &Path,
        suite: &Suite,
        named: Option<&mut Implementation>,
        defaults: &mut Compilers,
    ) -> Result<Exit> {
        let check = self.case.read(file, &self.dialect, &self.given)?;
        let check = Request { id: file.to_string_lossy().into(), ..check };
        let refused = |refusal| self.refused(&check, &oracle::refused(&check.id, &check.program(), refusal));
        let request = match if is_case_file(file) { Ok(check.clone()) } else { self.given.supply(&check) } {
            Ok(request) => request,
            Err(refusal) => return refused(refusal),
        };
        let language = languages::answering(&request)?;
        if language.name() != "archetype" {
            bail!("{}: only Archetype contracts can be audited, and this is {}", file.display(), language.name());
        }
        let release = archetype::release_for(request.edition.as_deref())?;
        let implementation = match self.against.against.is_some() || self.no_compiler {
            true => named,
            false => self.default_compiler(&release, defaults)?,
        };
        let bar = progress(0);
        let (findings, seed, effort) = (&suite.findings, self.seed, self.effort);
        let audit = audit::Audit { language, request: &request, findings, release: &release, seed, effort, bar: &bar };
        let report = audit.run(implementation);
        bar.finish_and_clear();
        let report = match report {
            Ok(report) => report,
            Err(refusal) => return refused(refusal),
        };
        match self.json {
            true => print_json(&report),
            false => print(render::for_people(&report)),
        }
        if self.github {
            print(render::for_github(&report));
        }
        self.out.iter().try_for_each(|folder| save(&report, file, folder))?;
        Ok(match report.differences.is_empty() {
            false => Exit::Failure,
            true if report.finished => Exit::Success,
            true => Exit::Trouble,
        })
    }

    /// Nothing is installed unless the user names it.
    fn default_compiler<'c>(&self, release: &str, known: &'c mut Compilers) -> Result<Option<&'c mut Implementation>> {
        let against = format!("archetype@{release}");
        let compiler = match known.entry(release.to_owned()) {
            Entry::Occupied(started) => started.into_mut(),
            Entry::Vacant(place) if archetype::is_installed(release) => {
                place.insert(Some(self.against.start_named(&against)?))
            }
            Entry::Vacant(place) => {
                eprintln!(
                    "Compiler {release} is not installed, so nothing is compared: `--against {against}` installs it"
                );
                place.insert(None)
            }
        };
        Ok(compiler.as_mut())
    }

    fn refused(&self, request: &Request, reply: &Reply) -> Result<Exit> {
        let file = request.id.as_str().unwrap_or_default();
        if self.json {
            print_json(&json!({"format": FORMAT, "file": file, "finished": false, "refused": reply}));
        } else if reply.verdict == Verdict::Rejected {
            print(describe_refusal(request, reply, console::colors_enabled()));
        }
        let Some(why) = reply.diagnostics.first() else { bail!("{file}: {}", reply.messages()) };
        if self.github {
            let (file, line) = (why.file.as_deref().unwrap_or(file), why.line.unwrap_or(1));
            print(render::annotation("error", file, [line; 2], "rejected", &why.message));
        }
        Ok(Exit::Failure)
    }
}

fn save(report: &Report, file: &Path, folder: &Path) -> Result<()> {
    for (difference, number) in report.differences.iter().zip(1..) {
        let name = format!("{}-{number}", file.file_stem().unwrap_or_default().to_string_lossy());
        let text = write::case_file(&[write::record(&format!("difference-{number}"), &difference.request)?])?;
        let path = folder.join(name).with_added_extension("toml");
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
