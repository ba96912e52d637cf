//! `reduce`.

use super::Exit;
use super::fuzz::AGAINST;
use super::given::Given;
use super::options::{Against, Chosen, Dialect};
use super::output::{print, print_json};
use crate::fuzz::folder::Folder;
use crate::fuzz::judged::Judged;
use crate::fuzz::symptom::Outcome;
use crate::fuzz::triage::{Cause, EFFORT, Triage};
use crate::fuzz::{campaign, explanation, report};
use crate::protocol::lines;
use crate::protocol::messages::{Request, Verdict};
use crate::report::text::{abridge, printable};
use crate::{input, languages};
use anyhow::{Context, Result, anyhow, bail};
use serde_json::json;
use std::path::PathBuf;
use stepwright_kernel::Refusal;

#[derive(clap::Args)]
#[command(mut_arg("against", |arg| arg.required(true).help(AGAINST)))]
pub(super) struct Reduce {
    /// A program, a case file (.toml), or one request of the protocol (.json, .jsonl)
    file: PathBuf,
    #[command(flatten)]
    against: Against,
    #[command(flatten)]
    case: Chosen,
    /// Findings to know of, besides the built-in ones
    #[arg(long, value_name = "PATH")]
    findings: Vec<PathBuf>,
    /// The requests that shrinking may make
    #[arg(long, value_name = "REQUESTS", default_value_t = 5 * EFFORT)]
    effort: u64,
    /// Also save the case and a report in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the shrunk disagreement as a line of JSON, not as a case file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    given: Given,
}

impl Reduce {
    pub(super) fn execute(self) -> Result<Exit> {
        let program = Judged::new(Request { id: self.file.to_string_lossy().into(), ..self.read()? });
        let language = languages::answering(&program.request)?;
        let input = program.request.input.clone().unwrap_or_default();
        let has_calls = program.request.has_chain() || input["calls"].get(0).is_some();
        let is_idle =
            language.input_keys().contains(&"calls") && !has_calls && program.reply.verdict == Verdict::Accepted;
        let mut implementation = self.against.start()?;
        let subject = campaign::subject(language.name(), &implementation)?;
        let folder = self.out.as_deref().map(Folder::open).transpose().context("--out")?;
        let known = explanation::known(language, &mut implementation, &self.findings)?;
        let triage = Triage::new(language, known, self.effort, None, self.against.second_opinion());
        let causes = match triage.examine(&mut implementation, program, true) {
            Ok(causes) => causes,
            Err(Outcome::Undecided) => bail!("the oracle does not say what this program must do"),
            Err(Outcome::Unsupported) => bail!("{} answers `unsupported`", subject.implementation),
            Err(_) if is_idle => {
                eprintln!(
                    "no calls were made: {} accepts the contract, and what its entries do was not compared\n\
                     Give calls with --call, or let `stepwright audit` make them up",
                    printable(&subject.implementation)
                );
                if self.json {
                    print_json(&json!({"status": "agreed", "calls": 0}));
                }
                return Ok(Exit::Success);
            }
            Err(_) => {
                eprintln!("{} agrees with the oracle: there is nothing to shrink", printable(&subject.implementation));
                if self.json {
                    print_json(&json!({"status": "agreed"}));
                }
                return Ok(Exit::Success);
            }
        };
        let mut exit = Exit::Success;
        for (index, cause) in causes.iter().enumerate() {
            let group = match cause {
                Cause::Shrunk(group) => group,
                Cause::Dismissed(finding) => {
                    eprintln!("known: the program also shows {}", printable(finding));
                    continue;
                }
            };
            let standing = group.finding.as_ref().map_or("new".to_owned(), |finding| format!("known, as {finding}"));
            eprintln!("{standing}: {}\n{}", report::headline(group), printable(&abridge(&group.difference)));
            report::opinion(group).iter().for_each(|opinion| eprintln!("{opinion}"));
            folder.iter().try_for_each(|folder| folder.save_group(group, &subject))?;
            exit = exit.max(if group.finding.is_some() { Exit::Success } else { Exit::Failure });
            if self.json {
                let mut line = json!(group);
                line["status"] = json!(group.shelf());
                print_json(&line);
            } else if index == 0 {
                print(report::case_file(group).unwrap_or_else(|_| format!("{}\n", json!(group.request))));
            }
        }
        Ok(exit)
    }

    fn read(&self) -> Result<Request> {
        let name = self.file.display();
        let extension = self.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "toml" => self.case.read(&self.file, &self.dialect, &self.given),
            "json" | "jsonl" => {
                for (option, _) in self.given.options().chain(self.given.fuel.map(|_| ("--fuel", None))) {
                    super::warn(format_args!("{option} is ignored: a request says itself what its run is given"));
                }
                let text = input::decode(&name.to_string(), &input::read_bytes(&self.file)?, |_| None::<()>)?;
                let request = lines::parse(text.as_bytes()).and_then(lines::interpret);
                request.with_context(|| format!("{name}: expected one `check` or `run` request"))
            }
            _ => {
                let check = self.case.read(&self.file, &self.dialect, &self.given)?;
                match self.given.supply(&check) {
                    Err(Refusal::Rejected(_)) => Ok(check),
                    run => run.map_err(|refusal| anyhow!("{name}: {refusal}")),
                }
            }
        }
    }
}
