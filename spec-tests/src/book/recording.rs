//! Records a case's derivation and steps, in the compact form that `assets/step.js` describes and reads.

use super::links;
use crate::protocol::messages::{Reply, Request, Verdict};
use crate::protocol::oracle;
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{abridge, excerpt};
use crate::suite::case::Case;
use crate::suite::compare::show_output;
use serde::Serialize;
use serde_json::{Value as Json, json};
use std::collections::{BTreeSet, HashMap};
use stepwright_kernel::{Derivation, Inspect, Observer, Redex, Rule, Snapshot, Span};

/// The steps kept of one script or call, and of a whole case. Those after them are only counted.
const STEPS_OF_A_RUN: usize = 1000;
const STEPS_OF_A_CASE: usize = 4000;
/// The judgements kept. Those that fail are kept besides: they say why a program is rejected.
const JUDGEMENTS: usize = 1000;
/// The characters kept of a value.
const VALUE_WIDTH: usize = 500;

/// An index into the recording's strings.
type Text = usize;
/// A file, and a range of its bytes.
type Place = [u32; 3];
/// Where a list of bindings changes, how many go, and the names and values that come in their place.
type Splice = (usize, usize, Vec<[Text; 2]>);
/// The rule, where it fired, its redex and its result, then what it left: the depth, the environment and the store.
type Step = (Text, Option<Place>, Text, Text, usize, Option<Splice>, Option<Splice>);
/// The rule, its place, its depth, whether it holds, and its conclusion.
type Judged = (Text, Place, usize, bool, Text);

#[derive(Default, Serialize)]
struct Machine {
    /// The first is the initial configuration, which no rule made.
    steps: Vec<Step>,
    /// How many steps it took, kept or not.
    taken: usize,
    #[serde(skip)]
    label: Option<String>,
}

#[derive(Default, Serialize)]
struct Recording {
    strings: Vec<String>,
    runs: Vec<Machine>,
    judgements: Vec<Judged>,
    /// How many judgements were made, kept or not.
    judged: usize,
    #[serde(skip)]
    indices: HashMap<String, Text>,
    #[serde(skip)]
    last: Snapshot,
    #[serde(skip)]
    redex: Redex,
    #[serde(skip)]
    label: Option<String>,
    #[serde(skip)]
    steps_kept: usize,
    #[serde(skip)]
    language: &'static str,
    /// The other languages whose rules it has. Each of those is written `language:id`.
    #[serde(skip)]
    guests: BTreeSet<&'static str>,
}

pub(super) fn record(case: &Case) -> Json {
    // A case whose run cannot be read is still judged, which shows why if the fault is in its program.
    let unread = || Request::about(case.language.name(), case.program(), None);
    let request = case.trial().map_or_else(|_| unread(), |trial| trial.request);
    let mut recording = Recording { language: case.language.name(), ..Recording::default() };
    let reply = oracle::answer(&request, &mut recording);
    let program = request.program();
    json!({
        "id": case.id,
        "language": case.language.name(),
        "books": Vec::from_iter(crate::languages::books_of(case.language).iter().map(|book| book.name())),
        "guests": recording.guests,
        "href": links::case(case),
        "about": case.written.about,
        "files": (0..=program.files.len() as u32).map(|file| program.file(file)).collect::<Vec<_>>(),
        "labels": labels(&recording.runs),
        "verdict": reply.verdict,
        "outcome": abridge(&outcome(&request, &reply)),
        "recording": recording,
    })
}

fn outcome(request: &Request, reply: &Reply) -> String {
    match &reply.output {
        Some(output) => show_output(request, output).unwrap_or_else(|| output.to_string()),
        None if reply.verdict == Verdict::Accepted => "accepted".to_owned(),
        None => describe_refusal(request, reply, false),
    }
}

/// A name for each run. Runs that the language gives one name, or none, are numbered.
fn labels(runs: &[Machine]) -> Vec<String> {
    let label = |(index, run): (usize, &Machine)| {
        let alike = |runs: &[Machine]| runs.iter().filter(|other| other.label == run.label).count();
        match &run.label {
            Some(label) if alike(runs) == 1 => label.clone(),
            label => format!("{} {}", label.as_deref().unwrap_or("run"), alike(&runs[..=index])),
        }
    };
    runs.iter().enumerate().map(label).collect()
}

fn place(span: Span) -> Place {
    [span.file, span.start, span.end]
}

impl Recording {
    fn text(&mut self, text: &str) -> Text {
        if let Some(index) = self.indices.get(text) {
            return *index;
        }
        self.indices.insert(text.to_owned(), self.strings.len());
        self.strings.push(if text.len() > VALUE_WIDTH { excerpt(text, VALUE_WIDTH) } else { text.to_owned() });
        self.strings.len() - 1
    }

    fn rule(&mut self, rule: &Rule) -> Text {
        let Some(guest) = crate::languages::guest(self.language, rule) else { return self.text(rule.id) };
        self.guests.insert(guest);
        self.text(&format!("{guest}:{}", rule.id))
    }

    fn splice(&mut self, before: &[(String, String)], after: &[(String, String)]) -> Option<Splice> {
        let start = before.iter().zip(after).take_while(|(old, new)| old == new).count();
        let (before, after) = (&before[start..], &after[start..]);
        let end = before.iter().rev().zip(after.iter().rev()).take_while(|(old, new)| old == new).count();
        let (gone, come) = (before.len() - end, &after[..after.len() - end]);
        let changes = gone > 0 || !come.is_empty();
        changes.then(|| (start, gone, come.iter().map(|(name, value)| [self.text(name), self.text(value)]).collect()))
    }

    fn keep(&mut self, rule: Text, configuration: &dyn Inspect) {
        let (before, now) = (std::mem::take(&mut self.last), configuration.snapshot());
        let (environment, store) =
            (self.splice(&before.environment, &now.environment), self.splice(&before.store, &now.store));
        let redex = std::mem::replace(&mut self.redex, Redex::of(configuration, now.depth));
        let result = redex.result(configuration, now.depth);
        let (redex, result) = (self.text(&redex.shown), self.text(&result));
        let step = (rule, before.span.map(place), redex, result, now.depth, environment, store);
        if let Some(run) = self.runs.last_mut() {
            run.steps.push(step);
        }
        self.last = now;
    }
}

impl Observer for Recording {
    fn wants_conclusions(&self) -> bool {
        true
    }

    fn derived(&mut self, derivation: &Derivation) {
        for it in derivation.judgements() {
            self.judged += 1;
            if self.judged <= JUDGEMENTS || !it.holds {
                let (rule, conclusion) = (self.rule(it.rule), self.text(it.conclusion.as_deref().unwrap_or("")));
                self.judgements.push((rule, place(it.span), it.depth, it.holds, conclusion));
            }
        }
    }

    fn announced(&mut self, label: &str) {
        self.label = Some(excerpt(label, 70));
    }

    fn started(&mut self, configuration: &dyn Inspect) {
        self.runs.push(Machine { label: self.label.clone(), ..Machine::default() });
        (self.last, self.redex) = Default::default();
        let none = self.text("");
        self.keep(none, configuration);
    }

    fn stepped(&mut self, rule: &'static Rule, configuration: &dyn Inspect) {
        let Some(run) = self.runs.last_mut() else { return };
        run.taken += 1;
        if run.taken <= STEPS_OF_A_RUN && self.steps_kept < STEPS_OF_A_CASE {
            self.steps_kept += 1;
            let rule = self.rule(rule);
            self.keep(rule, configuration);
        }
    }
}
