//! A program, with all that the oracle says of it.

use super::pairs::Trail;
use crate::protocol::messages::{Op, Reply, Request, Verdict};
use crate::protocol::oracle;
use crate::suite::shape::Typing;
use crate::{ids, languages};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};
use stepwright_kernel::specimens::Explorer;
use stepwright_kernel::{Derivation, Inspect, Observer, Rule, Sample, limits};

const SPARE_FUEL: u64 = 200;

#[derive(Clone)]
pub(crate) struct Judged {
    pub request: Request,
    pub reply: Reply,
    /// How many times each rule took a step or was tried in the derivation, in the order of the rules' addresses.
    firings: Vec<(&'static Rule, u64)>,
    /// The rule that rejected it.
    pub rejecter: Option<&'static Rule>,
    /// The most fuel that one call or script burnt. The machines of a chain share theirs, so there it is the sum.
    pub fuel_burnt: u64,
    /// Made when a trigger first asks, since it prints every conclusion.
    typing: Arc<OnceLock<Typing>>,
    /// The numbers of the pairs that it covers, if they were asked for.
    pub pairs: Vec<usize>,
}

impl Judged {
    pub(crate) fn new(request: Request) -> Judged {
        Judged::measured_by(None, request)
    }

    pub(super) fn measured_by(explorer: Option<&dyn Explorer>, mut request: Request) -> Judged {
        // From here on a request is a `run` exactly if it has an input.
        request.input = (request.op == Op::Run).then(|| request.input.take().unwrap_or_else(|| serde_json::json!({})));
        let mut counter = Counter { trail: explorer.map(|_| Trail::default()), ..Counter::default() };
        let (reply, cause) = oracle::answer_with_cause(&request, &mut counter);
        let covered = explorer.zip(counter.trail).map(|(it, trail)| it.covered(&request.program(), &trail.steps));
        let pairs = covered.unwrap_or_default();
        let is_own = |(rule, _): &(&Rule, u64)| languages::guest(&request.language, rule).is_none();
        let firings = counter.fired.into_values().filter(is_own).collect();
        let fuel_burnt = if request.has_chain() { counter.all_fuel } else { counter.fuel_burnt };
        Judged { request, reply, firings, rejecter: cause.map(|it| it.rule), fuel_burnt, pairs, typing: Arc::default() }
    }

    pub(super) fn typing(&self) -> &Typing {
        self.typing.get_or_init(|| Typing::of(&self.request))
    }

    pub(crate) fn fires(&self, rule: &Rule) -> bool {
        self.firings.binary_search_by_key(&address(rule), |(fired, _)| address(fired)).is_ok()
    }

    /// The present ids of the rules that fired.
    pub(super) fn fired(&self) -> BTreeSet<&'static str> {
        self.firings.iter().map(|(rule, _)| rule.id).collect()
    }

    /// How many times the rules under a prefix fired, by their present ids or their former ones.
    pub(super) fn firings_under(&self, prefix: &str) -> u64 {
        self.firings.iter().filter(|(rule, _)| ids::covers(prefix, rule)).map(|(_, times)| times).sum()
    }

    /// Every id, present or former, of a rule that fired.
    pub(super) fn ids(&self) -> BTreeSet<&'static str> {
        self.firings.iter().flat_map(|(rule, _)| rule.ids()).collect()
    }

    /// The files of a chain go in its input, where cuts can reach them.
    pub(super) fn sample(&self) -> Sample {
        let mut input = self.request.input.clone().unwrap_or_default();
        if input["chain"].is_object() {
            input["chain"]["files"] = serde_json::json!(self.request.files);
        } else if self.request.language == "archetype" && !self.request.files.is_empty() {
            input["files"] = serde_json::json!(self.request.files);
        }
        Sample { source: self.request.source.clone(), input }
    }

    /// Judges another sample in this one's place: the same edition, imports and fuel.
    pub(super) fn replaced_by(&self, Sample { source, mut input }: Sample) -> Judged {
        let holder = if input["chain"].is_object() { &mut input["chain"] } else { &mut input };
        let files = holder.as_object_mut().and_then(|keys| keys.shift_remove("files"));
        let files = files.and_then(|it| serde_json::from_value(it).ok()).unwrap_or_else(|| self.request.files.clone());
        let input = self.request.input.is_some().then_some(input);
        // Many cuts make a loop endless. One that needs much more fuel than the whole did is left undecided.
        let enough = self.fuel_burnt.saturating_mul(2).saturating_add(SPARE_FUEL);
        let fuel = Some(self.request.fuel.unwrap_or(limits::DEFAULT_FUEL).min(enough));
        let mut judged = Judged::new(Request { source, input, fuel, files, ..self.request.clone() });
        judged.request.fuel = self.request.fuel;
        judged
    }

    /// The rules that this program fires and another does not.
    pub(super) fn lost_in(&self, other: &Judged) -> BTreeSet<&'static str> {
        self.firings.iter().filter(|(rule, _)| !other.fires(rule)).map(|(rule, _)| rule.id).collect()
    }

    pub(crate) fn rejecting_rule(&self) -> Option<&str> {
        self.reply.diagnostics.first()?.rule.as_deref()
    }

    /// Whether the oracle gives both the same verdict, and rejects them by the same rule if it does.
    pub(super) fn is_judged_like(&self, other: &Judged) -> bool {
        self.reply.verdict == other.reply.verdict && self.rejecting_rule() == other.rejecting_rule()
    }

    /// Whether the oracle says what every implementation must do with the program.
    pub(crate) fn is_decided(&self) -> bool {
        let is_open = |output| has_status(output, "out_of_fuel") || has_status(output, "undefined");
        matches!(self.reply.verdict, Verdict::Accepted | Verdict::Rejected) && !self.reply.output.iter().any(is_open)
    }

    /// What an implementation is asked. It need not run a program that it must reject.
    pub(super) fn question(&self) -> Request {
        let Request { id, language, input, fuel, .. } = &self.request;
        let input = input.clone().filter(|_| self.reply.verdict != Verdict::Rejected || self.request.has_chain());
        let fuel = fuel.filter(|_| input.is_some());
        Request { id: id.clone(), fuel, ..Request::about(language, self.request.program(), input) }
    }
}

/// Whether a script, or one of the calls or steps in an output, ended with this status.
pub(super) fn has_status(output: &serde_json::Value, status: &str) -> bool {
    let calls = ["calls", "steps"].into_iter().filter_map(|key| output[key].as_array()).flatten();
    calls.chain([output]).any(|part| part["status"] == status)
}

/// Rules are told apart by address, which is quicker than comparing ids.
fn address(rule: &Rule) -> usize {
    std::ptr::from_ref(rule).addr()
}

#[derive(Default)]
struct Counter {
    fired: BTreeMap<usize, (&'static Rule, u64)>,
    fuel_burnt: u64,
    all_fuel: u64,
    trail: Option<Trail>,
}

impl Counter {
    fn count(&mut self, rule: &'static Rule) {
        self.fired.entry(address(rule)).or_insert((rule, 0)).1 += 1;
    }
}

impl Observer for Counter {
    fn derived(&mut self, derivation: &Derivation) {
        derivation.judgements().iter().for_each(|judgement| self.count(judgement.rule));
    }

    fn started(&mut self, configuration: &dyn Inspect) {
        self.trail.iter_mut().for_each(|trail| trail.follow(None, configuration));
    }

    fn stepped(&mut self, rule: &'static Rule, configuration: &dyn Inspect) {
        self.count(rule);
        self.trail.iter_mut().for_each(|trail| trail.follow(Some(rule), configuration));
    }

    fn stopped(&mut self, fuel_burnt: u64) {
        self.fuel_burnt = self.fuel_burnt.max(fuel_burnt);
        self.all_fuel = self.all_fuel.saturating_add(fuel_burnt);
    }
}
