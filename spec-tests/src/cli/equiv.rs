//! `equiv`: proves or refutes that two programs do the same.

use super::Exit;
use super::options::Dialect;
use super::output::{print, print_json};
use crate::languages;
use crate::protocol::messages::{Request, Verdict};
use crate::protocol::oracle::{self, guarded};
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{count, indent, printable};
use anyhow::{Context, Result, bail};
use serde_json::{Value as Json, json};
use similar::{ChangeTag, TextDiff};
use std::path::PathBuf;
use stepwright_kernel::{Counterexample, Equivalence, Language, Law, Silent, Step};

/// The version of what `--json` prints.
const FORMAT: u32 = 1;

#[derive(clap::Args)]
pub(super) struct Equiv {
    /// The first program; `-` is standard input
    #[arg(required_unless_present = "laws")]
    a: Option<PathBuf>,
    /// The second program
    #[arg(required_unless_present = "laws")]
    b: Option<PathBuf>,
    /// List the laws of this language instead
    #[arg(long, value_name = "LANGUAGE", value_parser = languages::named, conflicts_with_all = ["a", "Dialect"])]
    laws: Option<&'static dyn Language>,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: Dialect,
}

impl Equiv {
    pub(super) fn execute(self) -> Result<Exit> {
        if let Some(language) = self.laws {
            let show = |law| if self.json { print_json(&law_as_json(law)) } else { print(describe_law(law)) };
            language.laws().into_iter().for_each(show);
            return Ok(Exit::Success);
        }
        match self.compare() {
            Err(error) if self.json => {
                print_json(&json!({"format": FORMAT, "verdict": "error", "message": format!("{error:#}")}));
                Ok(Exit::Trouble)
            }
            other => other,
        }
    }

    fn compare(&self) -> Result<Exit> {
        if self.a == self.b && self.a.as_ref().is_some_and(|file| file.as_os_str() == "-") {
            bail!("only one of the two programs can be standard input");
        }
        let (a, b) = (self.accepted(&self.a)?, self.accepted(&self.b)?);
        if a.language != b.language {
            bail!(
                "{} is in {} and {} is in {}: both must be in one language",
                name(&a),
                a.language,
                name(&b),
                b.language
            );
        }
        let language = languages::named(&a.language)?;
        let answer = guarded(|| language.equivalent(&a.program(), &b.program()))?;
        match &answer {
            _ if self.json => print_json(&answer_as_json(&answer)),
            Equivalence::Proved(steps) => print(printable(&describe_chain(language, &a, steps)?)),
            Equivalence::Refuted(found) => print(printable(&describe_counterexample(language, [&a, &b], found))),
            Equivalence::Unknown(why) => print(format_args!("unknown: {why}\n")),
        }
        Ok(match answer {
            Equivalence::Proved(_) => Exit::Success,
            Equivalence::Refuted(_) => Exit::Failure,
            Equivalence::Unknown(_) => Exit::Trouble,
        })
    }

    /// A rejection is trouble here, so that status 1 always comes with a counterexample.
    fn accepted(&self, file: &Option<PathBuf>) -> Result<Request> {
        let request = self.dialect.read(file.as_ref().context("expected two programs")?)?;
        let reply = oracle::answer(&request, &mut Silent);
        if reply.verdict != Verdict::Accepted {
            eprint!("{}", describe_refusal(&request, &reply, console::colors_enabled_stderr()));
            bail!("{} is not accepted, so it cannot be compared", name(&request));
        }
        Ok(request)
    }
}

fn name(request: &Request) -> &str {
    request.path.as_deref().unwrap_or("-")
}

fn answer_as_json(answer: &Equivalence) -> Json {
    match answer {
        Equivalence::Proved(steps) => {
            let steps: Vec<_> = steps.iter().map(|step| json!({"law": step.law, "source": step.source})).collect();
            json!({"format": FORMAT, "verdict": "proved", "steps": steps})
        }
        Equivalence::Refuted(Counterexample { input, left, right }) => {
            json!({"format": FORMAT, "verdict": "refuted", "input": input, "outputs": [left, right]})
        }
        Equivalence::Unknown(why) => json!({"format": FORMAT, "verdict": "unknown", "message": why}),
    }
}

fn law_as_json(law: &Law) -> Json {
    json!({
        "format": FORMAT, "id": law.id, "sentence": law.sentence(), "manual": law.manual,
        "left": law.left, "right": law.right, "conditions": law.conditions(),
    })
}

fn describe_law(law: &Law) -> String {
    let conditions = law.conditions().join(" and ");
    let conditions = if conditions.is_empty() { conditions } else { format!("  if {conditions}\n") };
    format!("{} ({})\n  {}\n     {}\n   = {}\n{conditions}\n", law.id, law.manual, law.sentence(), law.left, law.right)
}

/// Each step with its law and the lines that it changes.
fn describe_chain(language: &dyn Language, first: &Request, steps: &[Step]) -> Result<String> {
    if steps.is_empty() {
        return Ok("equivalent: the two are one program, laid out in two ways at most\n".to_owned());
    }
    let (laws, start) = (language.laws(), language.reprint(&first.program())?);
    let mut text = format!("equivalent, in {}\n", count(steps.len(), "step"));
    let sources = std::iter::once(&start).chain(steps.iter().map(|step| &step.source));
    for (index, (before, step)) in sources.zip(steps).enumerate() {
        let law = laws.iter().find(|law| law.id == step.law);
        let sentence = law.map_or("Locals can have any names.".to_owned(), |law| law.sentence());
        text += &format!("\n{}. {}: {sentence}\n", index + 1, step.law);
        for change in TextDiff::from_lines(before, &step.source).iter_all_changes() {
            if change.tag() != ChangeTag::Equal {
                text += &format!("   {} {}\n", change.tag(), change.value().trim_end());
            }
        }
    }
    Ok(text)
}

fn describe_counterexample(language: &dyn Language, requests: [&Request; 2], found: &Counterexample) -> String {
    let mut text = "not equivalent\n".to_owned();
    if found.input != json!({}) {
        let keys = guarded(|| language.write_scenario(&requests[0].program(), &found.input, &found.left));
        let calls = keys.ok().and_then(|keys| Some(keys.get("calls")?.as_array()?.clone())).unwrap_or_default();
        let calls: Vec<&str> = calls.iter().filter_map(|call| call["call"].as_str()).collect();
        if !calls.is_empty() {
            text += &format!("\ncalls: {}", calls.join("; "));
        }
        text += &format!("\ninput: {}\n", found.input);
    }
    for (request, output) in requests.into_iter().zip([&found.left, &found.right]) {
        let shown = language.show_output(&request.program(), &found.input, output);
        let shown = if shown.is_empty() { "(no output)" } else { &shown };
        text += &format!("\n{}:\n{}\n", name(request), indent(shown, 3).trim_end());
    }
    text
}
