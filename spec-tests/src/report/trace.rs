//! A run step by step, or a derivation judgement by judgement.

use super::text::{count, excerpt, printable};
use serde::Serialize;
use serde_json::{Map, Value as Json};
use std::collections::{HashMap, HashSet};
use std::fmt;
use stepwright_kernel::{Derivation, Inspect, Language, Observer, Program, Redex, Rule, RuleKind, Snapshot, Span};

/// The depth past which a derivation is indented no further.
const DEEPEST_INDENT: usize = 40;
/// The characters that a line shows of a redex, and of its result.
const REDEX_WIDTH: usize = 56;
const RESULT_WIDTH: usize = 100;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(crate) enum Event {
    /// A machine is about to run: a script, a deployment or one call.
    Start {
        /// What it runs, if the language says.
        #[serde(skip_serializing_if = "Option::is_none")]
        label: Option<String>,
        #[serde(flatten)]
        state: State,
    },
    Step {
        /// From 1 for each machine.
        step: u64,
        rule: &'static str,
        /// What the machine was at when the rule fired.
        #[serde(flatten)]
        place: Option<Place>,
        /// The part of the configuration that the rule rewrote, and what that became.
        redex: String,
        result: String,
        /// What the rule left.
        #[serde(flatten)]
        state: State,
    },
    Stop {
        steps: u64,
        fuel: u64,
    },
    Judgement {
        rule: &'static str,
        depth: usize,
        holds: bool,
        #[serde(flatten)]
        place: Place,
        #[serde(skip_serializing_if = "Option::is_none")]
        conclusion: Option<String>,
    },
}

#[derive(Serialize)]
pub(crate) struct Place {
    /// `None` in the program itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub line: usize,
    pub column: usize,
    /// The start of the source there.
    pub source: String,
}

#[derive(Serialize)]
pub(crate) struct State {
    pub control: String,
    pub depth: usize,
    pub environment: Map<String, Json>,
    pub store: Map<String, Json>,
    /// The bindings that the configuration before did not have, as `name = value`.
    #[serde(skip)]
    pub changes: Vec<String>,
}

/// Tells `sink` of each step or, if `typing`, of each judgement.
pub(crate) struct Tracer<'a, F> {
    program: &'a Program,
    typing: bool,
    sink: F,
    steps: u64,
    last: Snapshot,
    redex: Redex,
    label: Option<String>,
    /// Where each line of a file starts, so that a step's cost does not grow with the length of the program.
    lines: HashMap<u32, Vec<usize>>,
}

impl<'a, F: FnMut(Event)> Tracer<'a, F> {
    pub(crate) fn new(program: &'a Program, typing: bool, sink: F) -> Self {
        let (last, redex) = Default::default();
        Tracer { program, typing, sink, steps: 0, last, redex, label: None, lines: HashMap::new() }
    }

    fn place(&mut self, span: Span) -> Place {
        let (file, text) = self.program.file(span.file);
        let find_starts = || std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect();
        let starts = self.lines.entry(span.file).or_insert_with(find_starts);
        let offset = text.floor_char_boundary(span.start as usize);
        let line = starts.partition_point(|start| *start <= offset);
        let column = text[starts[line - 1]..offset].chars().count() + 1;
        Place {
            file: (span.file != 0).then(|| file.to_owned()),
            line,
            column,
            source: excerpt(self.program.text(span), 40),
        }
    }

    fn advance(&mut self, configuration: &dyn Inspect) -> State {
        let before = std::mem::replace(&mut self.last, configuration.snapshot());
        let now = &self.last;
        let changed = added(&before.environment, &now.environment).chain(added(&before.store, &now.store));
        let object = |bindings: &[(String, String)]| {
            bindings.iter().cloned().map(|(name, value)| (name, value.into())).collect()
        };
        State {
            control: now.control.clone(),
            depth: now.depth,
            environment: object(&now.environment),
            store: object(&now.store),
            changes: changed.map(|(name, value)| format!("{name} = {}", excerpt(value, 200))).collect(),
        }
    }
}

/// The bindings that were not there before.
fn added<'b>(
    before: &'b [(String, String)],
    now: &'b [(String, String)],
) -> impl Iterator<Item = &'b (String, String)> {
    let same = before.iter().zip(now).take_while(|(old, new)| old == new).count();
    let before = if same < now.len() { HashSet::from_iter(before) } else { HashSet::<_>::new() };
    now[same..].iter().filter(move |binding| !before.contains(binding))
}

impl<F: FnMut(Event)> Observer for Tracer<'_, F> {
    fn watches_steps(&self) -> bool {
        !self.typing
    }

    fn watches_derivations(&self) -> bool {
        self.typing
    }

    fn wants_conclusions(&self) -> bool {
        self.typing
    }

    fn derived(&mut self, derivation: &Derivation) {
        for judgement in if self.typing { derivation.judgements() } else { &[] } {
            let (place, conclusion) = (self.place(judgement.span), judgement.conclusion.clone());
            let (rule, depth, holds) = (judgement.rule.id, judgement.depth, judgement.holds);
            (self.sink)(Event::Judgement { rule, depth, holds, place, conclusion });
        }
    }

    fn announced(&mut self, label: &str) {
        self.label = Some(label.to_owned());
    }

    fn started(&mut self, configuration: &dyn Inspect) {
        (self.steps, self.last) = (0, Snapshot::default());
        let state = self.advance(configuration);
        self.redex = Redex::of(configuration, state.depth);
        (self.sink)(Event::Start { label: self.label.clone(), state });
    }

    fn stepped(&mut self, rule: &'static Rule, configuration: &dyn Inspect) {
        self.steps += 1;
        let place = self.last.span.map(|span| self.place(span));
        let state = self.advance(configuration);
        let result = self.redex.result(configuration, state.depth);
        let redex = std::mem::replace(&mut self.redex, Redex::of(configuration, state.depth)).shown;
        (self.sink)(Event::Step { step: self.steps, rule: rule.id, place, redex, result, state });
    }

    fn stopped(&mut self, fuel: u64) {
        if !self.typing {
            (self.sink)(Event::Stop { steps: self.steps, fuel });
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}:"));
        f.pad(&format!("{file}{}:{}", self.line, self.column))
    }
}

/// The width of a column that holds the id of any step of a language.
pub(crate) fn rule_width(language: &dyn Language) -> usize {
    let rules = crate::languages::books_of(language).into_iter().flat_map(|book| book.rules());
    let steps = rules.filter(|rule| rule.kind == RuleKind::Dynamic);
    steps.map(|rule| rule.id.len()).max().unwrap_or(0)
}

impl Event {
    /// The event as a line for people, with a step's rule in a column this wide.
    pub(crate) fn line(&self, width: usize) -> String {
        let changes = |state: &State| match state.changes.as_slice() {
            [] => String::new(),
            changes => format!("  [{}]", changes.join(", ")),
        };
        printable(&match self {
            // A script is its program's only run, and needs no name.
            Event::Start { label: Some(label), state } if label != "script" => {
                format!("start {}{}", excerpt(label, 200), changes(state))
            }
            Event::Start { state, .. } => format!("start{}", changes(state)),
            Event::Step { step, rule, place, redex, result, state } => {
                let at = place.as_ref().map(Place::to_string).unwrap_or_default();
                let (redex, result) = (excerpt(redex, REDEX_WIDTH), excerpt(result, RESULT_WIDTH));
                format!("{step:>5}  {at:7} {rule:width$} {redex:REDEX_WIDTH$} ⟶ {result}{}", changes(state))
            }
            Event::Stop { steps, .. } => format!("stop after {}\n", count(*steps as usize, "step")),
            Event::Judgement { rule, depth, holds, place, conclusion } => {
                let margin = "│ ".repeat(DEEPEST_INDENT.min(*depth));
                let instance = conclusion.as_deref().unwrap_or(&place.source);
                format!("{place:7} {margin}{rule}  {instance}  {}", if *holds { "" } else { "✗" }).trim_end().to_owned()
            }
        })
    }
}
