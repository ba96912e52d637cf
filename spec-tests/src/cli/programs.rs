//! `check`, `run` and `trace`: the commands that take a program.

use super::given::Given;
use super::options::{Against, Chosen, Dialect, is_case_file};
use super::output::{print, print_json};
use super::{Exit, complain, folders};
use crate::languages;
use crate::protocol::messages::{Reply, Request, Verdict};
use crate::protocol::{Implementation, oracle};
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{count, printable};
use crate::report::trace::{Event, Tracer, rule_width};
use crate::suite::compare::show_output;
use crate::suite::write;
use anyhow::Result;
use serde_json::Value as Json;
use std::path::{Path, PathBuf};
use stepwright_kernel::Refusal;

#[derive(clap::Args)]
pub(super) struct Check {
    /// Programs, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    files: Vec<PathBuf>,
    /// Print the protocol's reply for each
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    against: Against,
}

#[derive(clap::Args)]
pub(super) struct Run {
    /// The program, or a case file (.toml) such as one of a chain; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    case: Chosen,
    /// Print the protocol's reply
    #[arg(long)]
    json: bool,
    /// Print a case file that expects what the oracle answers
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    #[arg(conflicts_with_all = ["json", "against"])]
    as_case: Option<String>,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    against: Against,
    #[command(flatten)]
    given: Given,
}

#[derive(clap::Args)]
pub(super) struct Trace {
    /// The program, or a case file (.toml) such as one of a chain; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    case: Chosen,
    /// Show the typing derivation, and do not run
    #[arg(long, conflicts_with = "Given")]
    typing: bool,
    /// Print one line of JSON for each step, then the protocol's reply
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    given: Given,
}

impl Check {
    pub(super) fn execute(self) -> Result<Exit> {
        let mut implementation = self.against.start()?;
        let check = |path: &PathBuf| match path != "-" && path.is_dir() {
            true => self.folder(path, &mut implementation).unwrap_or_else(|error| self.unread(path, error)),
            false => self.file(path, self.dialect.read(path), &mut implementation),
        };
        Ok(self.files.iter().map(check).max().unwrap_or(Exit::Success))
    }

    fn file(&self, file: &Path, read: Result<Request>, implementation: &mut Implementation) -> Exit {
        match read {
            Ok(request) => conclude(&request, &implementation.ask(&request), self.json),
            Err(error) => self.unread(file, error),
        }
    }

    fn folder(&self, folder: &Path, implementation: &mut Implementation) -> Result<Exit> {
        let mut languages = self.dialect.languages();
        let is_implemented = |name: &str| implementation.hello().languages.iter().any(|it| it == name);
        if languages.iter().any(|language| is_implemented(language.name())) {
            languages.retain(|language| is_implemented(language.name()));
        }
        let files = folders::programs(folder, &languages)?;
        let mut exits = Vec::new();
        for (file, whole) in files.iter().zip(folders::wholes(&files)) {
            match whole {
                Some(whole) => note(format!("{}: judged as a part of {}", file.display(), whole.display())),
                None => exits.push(self.file(file, self.dialect.read_found(file), implementation)),
            }
        }
        let kinds = [(Exit::Success, "accepted"), (Exit::Failure, "rejected"), (Exit::Trouble, "not judged")];
        let counted = kinds.map(|(kind, word)| (exits.iter().filter(|exit| **exit == kind).count(), word));
        let counted = Vec::from_iter(counted.iter().filter(|(n, _)| *n > 0).map(|(n, word)| format!("{n} {word}")));
        note(format!("{} under {}: {}", count(exits.len(), "program"), folder.display(), counted.join(", ")));
        Ok(exits.into_iter().max().unwrap_or(Exit::Success))
    }

    fn unread(&self, path: &Path, error: anyhow::Error) -> Exit {
        if !self.json {
            return complain(error);
        }
        print_json(&Reply::error(&path.to_string_lossy().into(), format!("{error:#}")));
        Exit::Trouble
    }
}

fn note(text: String) {
    eprintln!("{}", printable(&text));
}

impl Run {
    pub(super) fn execute(self) -> Result<Exit> {
        let check = self.case.read(&self.file, &self.dialect, &self.given)?;
        let request = if is_case_file(&self.file) {
            check
        } else {
            match self.given.supply(&check) {
                Ok(request) => request,
                Err(refusal) => return Ok(conclude_refused(&check, refusal, self.json)),
            }
        };
        if let Some(name) = &self.as_case {
            print(write::case_file(&[write::record(name, &request)?])?);
            return Ok(Exit::Success);
        }
        Ok(conclude_run(&request, self.against.start()?.ask(&request), &self.given, self.json))
    }
}

impl Trace {
    pub(super) fn execute(self) -> Result<Exit> {
        let check = self.case.read(&self.file, &self.dialect, &self.given)?;
        let request = if is_case_file(&self.file) {
            check
        } else {
            match if self.typing { Ok(check.clone()) } else { self.given.supply(&check) } {
                Ok(request) => request,
                Err(refusal) => return Ok(conclude_refused(&check, refusal, self.json)),
            }
        };
        let program = request.program();
        let width = rule_width(languages::answering(&request)?);
        let show = |event: Event| if self.json { print_json(&event) } else { print(event.line(width) + "\n") };
        let reply = oracle::answer(&request, &mut Tracer::new(&program, self.typing, show));
        Ok(conclude_run(&request, reply, &self.given, self.json))
    }
}

/// A person is told which option an error is about. The protocol's reply stays as it is.
fn conclude_run(request: &Request, mut reply: Reply, given: &Given, json: bool) -> Exit {
    if reply.verdict == Verdict::Error && !json && request.id == request.path.as_deref().unwrap_or("-") {
        reply.message = reply.message.map(|message| given.explain(&message));
    }
    conclude(request, &reply, json)
}

fn conclude_refused(request: &Request, refusal: Refusal, json: bool) -> Exit {
    conclude(request, &oracle::refused(&request.id, &request.program(), refusal), json)
}

/// Shows a reply: a result on standard output, a refusal on standard error.
fn conclude(request: &Request, reply: &Reply, json: bool) -> Exit {
    match (reply.verdict, &reply.output) {
        _ if json => print_json(reply),
        (Verdict::Accepted, Some(output)) => {
            show_output(request, output).map_or_else(|| print_json(output), print);
            reply.message.iter().for_each(|why| eprintln!("note: {}", printable(why)));
        }
        (Verdict::Accepted, None) => {
            print(printable(&format!("{}: accepted\n", request.path.as_deref().unwrap_or("-"))))
        }
        _ => eprint!("{}", describe_refusal(request, reply, console::colors_enabled_stderr())),
    }
    match reply.verdict {
        Verdict::Accepted if reply.output.as_ref().is_none_or(went_well) => Exit::Success,
        Verdict::Accepted | Verdict::Rejected => Exit::Failure,
        Verdict::Unsupported | Verdict::Error => Exit::Trouble,
    }
}

/// Whether a script, a contract's every call or a chain's every step ended `ok` with no failed assertion.
fn went_well(output: &Json) -> bool {
    let list = |key: &str| output[key].as_array().into_iter().flatten();
    output.get("status").is_none_or(|status| status == "ok")
        && list("failed_assertions").next().is_none()
        && list("calls").chain(list("steps")).all(went_well)
}
