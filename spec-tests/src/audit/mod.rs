//! Audits a user's own contract: the language makes up calls, and the compiler's output is held to the oracle on them.

mod blame;
mod compare;
mod lines;
mod reach;
pub(crate) mod render;
pub(crate) mod report;
mod shrink;

use crate::fuzz::bench::Witness;
use crate::fuzz::judged::Judged;
use crate::protocol::Implementation;
use crate::protocol::messages::{Request, Verdict};
use crate::protocol::oracle::{self, guarded};
use crate::report::text::count;
use crate::suite::finding::{Class, Finding};
use compare::{Actions, Comparer, Parting};
use indicatif::ProgressBar;
use lines::Lines;
use reach::Reach;
use report::{Compiler, Difference, Report, Suspect};
use serde_json::{Value as Json, json};
use stepwright_kernel::explore::{Exploration, Search};
use stepwright_kernel::{Language, Refusal};

/// The most differences that are shrunk and shown for one contract.
const DIFFERENCES: usize = 12;

pub(crate) struct Audit<'a> {
    pub language: &'static dyn Language,
    /// The contract, and the user's own input if there is one.
    pub request: &'a Request,
    /// Those of the language.
    pub findings: &'a [Finding],
    /// The release whose findings count if there is no compiler to ask.
    pub release: &'a str,
    pub seed: u64,
    pub effort: Option<u64>,
    pub bar: &'a ProgressBar,
}

impl Audit<'_> {
    /// It is refused only if the oracle refuses the contract, or the user's own input.
    pub(crate) fn run(&self, implementation: Option<&mut Implementation>) -> Result<Report, Refusal> {
        let program = self.request.program();
        let lines = Lines::of(&program);
        let mut report = Report::new(self.request);
        report.compiler = implementation.as_ref().map(|it| Compiler::from(it.hello()));
        let exploration = match self.explore() {
            Ok(exploration) => exploration,
            Err(Refusal::Unsupported(why)) if self.language.input_keys().contains(&"calls") => {
                report.notes.push(format!("no calls were made: {why}"));
                report.finished = false;
                Exploration::default()
            }
            Err(refusal) => return Err(refusal),
        };
        report.notes.extend(exploration.obstacles.iter().cloned());

        let mut reach = Reach::default();
        let mut comparer = implementation.map(|it| Comparer::new(self.request, it));
        let mut partings: Vec<Parting> = Vec::new();
        self.stage("running", exploration.inputs.len());
        for input in &exploration.inputs {
            let reply = oracle::answer(&with_input(self.request, input), &mut reach);
            report.calls.sequences += 1;
            report.calls.made += input.actions().len();
            let is_uncompiled = partings.iter().any(|parting| parting.bars(input));
            match (reply.output, &mut comparer) {
                (Some(_), _) if is_uncompiled => {}
                (Some(output), Some(comparer)) => {
                    for parting in comparer.examine(input.clone(), output) {
                        if partings.iter().all(|known| known.sign != parting.sign) {
                            partings.push(parting);
                        }
                    }
                }
                (Some(_), None) => {}
                (None, _) => {
                    report.note(format!("the oracle cannot run a sequence: {}", reply.message.unwrap_or_default()))
                }
            }
            self.bar.inc(1);
        }
        reach.describe(&exploration, &lines, &mut report);

        let is_compiled = comparer.as_ref().is_some_and(|it| it.has_run);
        if let Some(mut comparer) = comparer {
            report.calls.compared = comparer.compared;
            report.finished &= comparer.has_run || !partings.is_empty();
            std::mem::take(&mut comparer.notes).into_iter().for_each(|note| report.note(note));
            if partings.len() > DIFFERENCES {
                report.note(format!("{} not shown", count(partings.len() - DIFFERENCES, "more difference")));
            }
            self.stage("shrinking", partings.len().min(DIFFERENCES));
            for parting in partings.into_iter().take(DIFFERENCES) {
                let parting = shrink::shrink(&mut comparer, parting);
                let difference = self.explain(&parting, &exploration, &lines, comparer.implementation);
                if !report.differences.iter().any(|known| known.repeats(&difference)) {
                    report.differences.push(difference);
                }
                self.bar.inc(1);
            }
        }
        report.suspects = self.suspects(&report, &lines, is_compiled);
        Ok(report)
    }

    fn stage(&self, name: &str, length: usize) {
        self.bar.set_message(format!("{}: {name}", self.request.id.as_str().map_or("".into(), render::one_line)));
        self.bar.set_length(length as u64);
        self.bar.set_position(0);
    }

    fn explore(&self) -> Result<Exploration, Refusal> {
        self.stage("making up calls", 0);
        let progress = |tried, most| {
            self.bar.set_length(most);
            self.bar.set_position(tried);
        };
        let given = self.request.input.clone().unwrap_or(json!({}));
        let search = Search { seed: self.seed, effort: self.effort, given: &given, progress: &progress };
        guarded(|| self.language.explore(&self.request.program(), &search))
    }

    fn explain(
        &self,
        parting: &Parting,
        exploration: &Exploration,
        lines: &Lines,
        implementation: &mut Implementation,
    ) -> Difference {
        let request = with_input(self.request, &parting.input);
        let trail = blame::Trail::of(self.language, &request, parting);
        let witness = Witness::of(Judged::new(request.clone()), parting.reply.clone());
        let known =
            witness.and_then(|it| trail.finding(self.findings, &it, &exploration.routines, lines, implementation));
        let place = known.and_then(|(_, span)| span).map(|span| lines.at(span)).or_else(|| trail.place(parting, lines));
        Difference::new(self.language, request, parting, place, known.map(|(finding, _)| finding))
    }

    /// The places that have a finding's trigger, where no call has shown its bug. Once the contract is compiled to
    /// code that runs, only a wrong result can still hide in it.
    fn suspects(&self, report: &Report, lines: &Lines, is_compiled: bool) -> Vec<Suspect> {
        let version = report.compiler.as_ref().map_or(self.release, |it| &it.version);
        let lists = |finding: &Finding| finding.record.versions.iter().any(|listed| listed == version);
        let is_released = self.findings.iter().any(lists);
        let input = self.request.input.clone().filter(|_| self.request.has_chain());
        let program = Judged::new(Request::about(&self.request.language, self.request.program(), input));
        let mut suspects = Vec::new();
        for finding in self.findings.iter().filter(|finding| lists(finding) || !is_released) {
            let can_hide = match finding.record.class {
                Some(Class::WrongResult) => true,
                Some(Class::InvalidProgramAccepted) | None => false,
                Some(_) => !is_compiled,
            };
            if can_hide && program.reply.verdict == Verdict::Accepted {
                let places = finding.record.trigger.places(&program).into_iter().map(|span| lines.at(span));
                suspects.extend(places.map(|place| Suspect { place, finding: finding.into() }));
            }
        }
        suspects.retain(|suspect| !report.differences.iter().any(|difference| difference.shows(suspect)));
        suspects.sort_by(|one, other| (&one.finding.id, &one.place).cmp(&(&other.finding.id, &other.place)));
        suspects.dedup_by(|one, other| (&one.finding.id, &one.place) == (&other.finding.id, &other.place));
        suspects
    }
}

fn with_input(request: &Request, input: &Json) -> Request {
    let run = Request::about(&request.language, request.program(), Some(input.clone()));
    Request { id: request.id.clone(), fuel: request.fuel, ..run }
}
