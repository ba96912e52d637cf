//! What an audit finds. `--json` prints it as it is.

use super::compare::{Actions, Parting, Sign, apart_from};
use crate::protocol::messages::{Hello, Request, Verdict};
use crate::protocol::oracle::guarded;
use crate::report::text::excerpt;
use crate::suite::finding::{Class, Finding};
use serde::Serialize;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::Language;

pub(crate) const FORMAT: u32 = 1;
/// Where a value in a report is cut. The difference's `request` has it whole.
const WIDTH: usize = 600;

#[derive(Default, Serialize)]
pub(crate) struct Report {
    format: u32,
    pub file: String,
    pub compiler: Option<Compiler>,
    /// False if no call could be made, or the compiler's side could answer none.
    pub finished: bool,
    pub calls: Calls,
    pub branches: Branches,
    pub differences: Vec<Difference>,
    pub suspects: Vec<Suspect>,
    pub unreached: Vec<Place>,
    /// Those on lines that were reached.
    pub untaken: Vec<Untaken>,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Compiler {
    pub name: String,
    pub version: String,
}

#[derive(Default, Serialize)]
pub(crate) struct Calls {
    pub sequences: usize,
    pub made: usize,
    pub compared: usize,
}

#[derive(Default, Serialize)]
pub(crate) struct Branches {
    pub reached: usize,
    pub total: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub source: String,
}

#[derive(PartialEq, Serialize)]
pub(crate) struct Untaken {
    pub place: Place,
    pub never: &'static str,
}

#[derive(Serialize)]
pub(crate) struct Suspect {
    pub place: Place,
    pub finding: Known,
}

#[derive(Serialize)]
pub(crate) struct Known {
    pub id: String,
    pub title: String,
    pub workaround: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Difference {
    pub class: Class,
    pub place: Option<Place>,
    /// `None` if the bug is new.
    pub finding: Option<Known>,
    /// These four are lines in the language's own notation. The results have only what differs, in the last call.
    pub deployment: Vec<String>,
    pub calls: Vec<String>,
    pub expected: Vec<String>,
    pub got: Vec<String>,
    pub request: Request,
}

impl Report {
    pub(super) fn new(request: &Request) -> Report {
        let file = request.id.as_str().unwrap_or_default().to_owned();
        Report { format: FORMAT, file, finished: true, ..Report::default() }
    }

    pub(super) fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

impl From<&Hello> for Compiler {
    fn from(hello: &Hello) -> Compiler {
        Compiler { name: hello.name.clone(), version: hello.version.clone() }
    }
}

impl From<&Finding> for Known {
    fn from(Finding { id, record, .. }: &Finding) -> Known {
        let workaround = record.workaround.as_ref().map(|text| excerpt(text, WIDTH));
        Known { id: id.clone(), title: record.title.clone(), workaround }
    }
}

impl Difference {
    pub(super) fn new(
        language: &dyn Language,
        request: Request,
        parting: &Parting,
        place: Option<Place>,
        finding: Option<&Finding>,
    ) -> Difference {
        let Parting { sign, input, expected, reply } = parting;
        let written = |output: &Json| {
            let keys = guarded(|| language.write_scenario(&request.program(), input, output));
            Json::Object(keys.unwrap_or_default())
        };
        let asked = written(&json!({}));
        let result = |own: &Json, other: &Json| {
            let (Some(last), Some(others)) = (own.actions().last(), other.actions().last()) else {
                return described("", &written(&apart_from(own, other))["storage"]);
            };
            let mut replies = vec![json!({}); own.actions().len() - 1];
            replies.push(apart_from(last, others));
            let answered = written(&json!({if request.has_chain() { "steps" } else { "calls" }: replies}));
            result_lines(asked.actions().last().unwrap_or(&Json::Null), answered.actions().last().unwrap_or(last))
        };
        let (expected, got) = match &reply.output {
            Some(output) => (result(expected, output), result(output, expected)),
            None => (vec!["it compiles and deploys".to_owned()], vec![excerpt(&reply.messages(), WIDTH)]),
        };
        let class = match sign {
            Sign::Compiling(Verdict::Rejected) => Class::ValidProgramRefused,
            Sign::Compiling(_) if parting.is_ill_typed() => Class::IllTypedCode,
            Sign::Compiling(_) => Class::Crash,
            Sign::Deployment(_) | Sign::Call(..) => Class::WrongResult,
        };
        let deployment = [described("", &asked["parameters"]), described("world", &asked["world"])].concat();
        let calls = asked.actions().iter().map(call_line).collect();
        Difference { class, place, finding: finding.map(Known::from), deployment, calls, expected, got, request }
    }

    /// Whether it is the same bug on the same line.
    pub(super) fn repeats(&self, other: &Difference) -> bool {
        self.place == other.place && self.finding.as_ref().map(|it| &it.id) == other.finding.as_ref().map(|it| &it.id)
    }

    pub(super) fn shows(&self, suspect: &Suspect) -> bool {
        self.place.as_ref() == Some(&suspect.place)
            && self.finding.as_ref().is_some_and(|it| it.id == suspect.finding.id)
    }
}

fn plain(value: &Json) -> String {
    let listed = |keys: &Map<String, Json>| Vec::from_iter(keys.iter().map(|(key, it)| format!("{key} {}", plain(it))));
    match value {
        Json::String(text) => excerpt(text, WIDTH),
        Json::Object(keys) => format!("({})", listed(keys).join(", ")),
        Json::Array(elements) => format!("[{}]", Vec::from_iter(elements.iter().map(plain)).join("; ")),
        other => other.to_string(),
    }
}

/// One `name = value` for each value in some nested tables.
fn described(name: &str, value: &Json) -> Vec<String> {
    let under = |key: &str| if name.is_empty() { key.to_owned() } else { format!("{name}.{key}") };
    match value {
        Json::Null => Vec::new(),
        Json::Object(keys) => keys.iter().flat_map(|(key, value)| described(&under(key), value)).collect(),
        _ => vec![format!("{name} = {}", plain(value))],
    }
}

/// A call of a case, and then its context.
fn call_line(call: &Json) -> String {
    let is_head = |key: &str| ["call", "view", "originate"].contains(&key);
    let (head, context): (Vec<_>, Vec<_>) = call.as_object().into_iter().flatten().partition(|(key, _)| is_head(key));
    let head = head.iter().map(|(key, it)| if *key == "call" { plain(it) } else { format!("{key} {}", plain(it)) });
    let context = context.iter().map(|(key, value)| format!("{key} {}", plain(value)));
    Vec::from_iter(head.chain(context)).join(", ")
}

/// What the keys of a case say of a call once it has been answered.
fn result_lines(asked: &Json, answered: &Json) -> Vec<String> {
    let answers = answered.as_object().into_iter().flatten().filter(|(key, _)| asked.get(key).is_none());
    let lines = Vec::from_iter(answers.flat_map(|(key, value)| match key.as_str() {
        "storage" => described("", value),
        "fails" => vec![format!("fails with {}", plain(value))],
        "returns" => vec![format!("returns {}", plain(value))],
        _ => described(key, value),
    }));
    if lines.is_empty() { vec!["succeeds".to_owned()] } else { lines }
}
