//! Finds the line that a difference comes from, and the finding that explains it.

use super::compare::{Actions, Part, Parting, Sign};
use super::lines::Lines;
use super::report::Place;
use super::with_input;
use crate::fuzz::bench::Witness;
use crate::fuzz::explanation::explains;
use crate::protocol::messages::Request;
use crate::protocol::{Implementation, oracle};
use crate::suite::finding::Finding;
use std::collections::{BTreeMap, BTreeSet};
use stepwright_kernel::{Inspect, Language, Observer, Rule, Span};

/// The name under which a snapshot has the operations of a call.
const OPERATIONS: &str = "operations";

/// Where the oracle goes in the call that differs.
pub(super) struct Trail {
    language: &'static dyn Language,
    /// The steps that come before that call, and those seen so far.
    earlier: u64,
    steps: u64,
    /// Where the next step is taken.
    here: Option<Span>,
    /// In the order of the steps.
    places: Vec<Span>,
    store: Vec<(String, String)>,
    /// Where each variable was last changed.
    writes: BTreeMap<String, Span>,
    /// The variable that differs, or the operations.
    watched: Option<String>,
}

impl Observer for Trail {
    fn started(&mut self, configuration: &dyn Inspect) {
        if self.steps >= self.earlier {
            (self.here, self.store) = (configuration.place(), configuration.snapshot().store);
        }
    }

    fn stepped(&mut self, rule: &'static Rule, configuration: &dyn Inspect) {
        self.steps += 1;
        if self.steps <= self.earlier || !self.language.rules().as_ptr_range().contains(&std::ptr::from_ref(rule)) {
            return;
        }
        let Some(here) = std::mem::replace(&mut self.here, configuration.place()) else { return };
        self.places.push(here);
        if self.watched.is_some() {
            let store = configuration.snapshot().store;
            let changed = store.iter().filter(|variable| !self.store.contains(variable));
            self.writes.extend(changed.map(|(name, _)| (name.clone(), here)));
            self.store = store;
        }
    }
}

impl Trail {
    pub fn of(language: &'static dyn Language, request: &Request, parting: &Parting) -> Trail {
        let follow = |earlier, watched, request: &Request| {
            let (here, places, store, writes) = Default::default();
            let mut trail = Trail { language, earlier, steps: 0, here, places, store, writes, watched };
            oracle::answer(request, &mut trail);
            trail
        };
        let Sign::Call(_, part) = &parting.sign else { return follow(0, None, request) };
        let mut before = parting.input.clone();
        before.actions_mut().map(Vec::pop);
        let watched = match part {
            Part::Outcome => None,
            Part::Operations => Some(OPERATIONS.to_owned()),
            Part::Variable(name) => Some(name.clone()),
        };
        follow(follow(u64::MAX, None, &with_input(request, &before)).steps, watched, request)
    }

    /// Where the oracle writes what differs, or fails. Otherwise, where the call starts.
    fn telling(&self, has_failed: bool) -> Option<Span> {
        let written = self.watched.as_ref().and_then(|name| self.writes.get(name));
        written.or(if has_failed { self.places.last() } else { self.places.first() }).copied()
    }

    /// For a difference that no finding places.
    pub fn place(&self, parting: &Parting, lines: &Lines) -> Option<Place> {
        match &parting.sign {
            Sign::Compiling(_) => {
                let diagnostic = parting.reply.diagnostics.first()?;
                let file = diagnostic.file.as_ref().map_or(Some(0), |name| lines.program.resolve_import(0, name))?;
                Some(lines.place((file, diagnostic.line?)))
            }
            Sign::Deployment(name) => lines.naming(name),
            Sign::Call(..) => {
                let has_failed = parting.expected.actions().last().is_some_and(|reply| reply["status"] != "ok");
                self.telling(has_failed).map(|span| lines.at(span))
            }
        }
    }

    /// The finding that explains a difference, with the place of its trigger if that has one. Only those whose trigger
    /// the contract has are replayed, the nearest to the difference first.
    pub fn finding<'f>(
        &self,
        findings: &'f [Finding],
        witness: &Witness,
        routines: &[Span],
        lines: &Lines,
        implementation: &mut Implementation,
    ) -> Option<(&'f Finding, Option<Span>)> {
        let run: BTreeSet<_> = self.places.iter().map(|span| lines.line(*span)).collect();
        let covers = |span: &Span| lines.line(*span)..=lines.line(Span { start: span.end.max(span.start), ..*span });
        let telling = self.telling(false).map(|span| lines.line(span));
        let is_code =
            |span: &Span| routines.iter().any(|it| it.file == span.file && it.range().contains(&span.range().start));
        // A wrong result cannot come from code that the call does not run, though it can from a declaration.
        let distance = |span: &Span| match covers(span) {
            _ if witness.reply.output.is_none() => Some(0),
            covered if telling.is_some_and(|line| covered.contains(&line)) => Some(0),
            covered if run.range(covered.clone()).next().is_some() => Some(1),
            _ => (!is_code(span)).then_some(2),
        };
        let nearest = |finding: &'f Finding| {
            let trigger = &finding.record.trigger;
            if trigger.shapes.is_empty() {
                return Some((3, finding, None));
            }
            let places = trigger.places(&witness.program).into_iter();
            let (distance, span) = places.filter_map(|span| Some((distance(&span)?, span))).min_by_key(|it| it.0)?;
            Some((distance, finding, Some(span)))
        };
        let hello = implementation.hello().clone();
        let mut candidates = Vec::from_iter(findings.iter().filter(|it| it.concerns(&hello)).filter_map(nearest));
        // Of two on one line, that goes first whose own case differs in its operations just if this call does.
        let is_unlike = |finding: &Finding| {
            let instead = finding.record.instead.as_ref().map_or(String::new(), |it| it.run.to_string());
            instead.contains(OPERATIONS) != (witness.symptom.detail == OPERATIONS)
        };
        candidates.sort_by_key(|(distance, finding, _)| (*distance, !finding.lists(&hello), is_unlike(finding)));
        let found = candidates.into_iter().find(|(_, finding, _)| explains(finding, witness, implementation));
        found.map(|(_, finding, span)| (finding, span))
    }
}
