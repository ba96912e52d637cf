//! Goes through the examples of a page, and gives each its verdict.

use super::claims::ErrorClaim;
use super::context::{Context, History, Needs, Position, Source};
use super::desk::Desk;
use super::mending::{Case, Mended};
use super::reading::Reading;
use super::rejections::error_claims;
use super::sentences::Around;
use super::{Example, Page, Verdict, equivalence, listing, values};
use crate::protocol::oracle::{self, guarded};
use crate::suite::compare::{Comparison, Expectation, Party, compare};
use std::collections::BTreeMap;
use std::path::Path;
use stepwright_kernel::Silent;
use stepwright_kernel::examples::{Fragment, Shape};

/// The verdicts of a page, in order.
pub(crate) struct Judge<'p> {
    page: &'p Page,
    edition: Option<&'p str>,
    next: usize,
    contexts: BTreeMap<&'static str, Context>,
    previous: Option<Study<'p>>,
}

/// An example, read.
pub(super) struct Study<'p> {
    pub page: &'p Page,
    pub example: &'p Example,
    position: Position,
    pub desk: Desk,
    around: Around,
    pub reading: Reading,
    pub errors: Vec<ErrorClaim>,
}

impl<'p> Judge<'p> {
    pub(crate) fn new(page: &'p Page, edition: Option<&'p str>) -> Judge<'p> {
        Judge { page, edition, next: 0, contexts: BTreeMap::new(), previous: None }
    }
}

impl Iterator for Judge<'_> {
    type Item = Verdict;

    fn next(&mut self) -> Option<Verdict> {
        let (page, example) = (self.page, self.page.examples.get(self.next)?);
        let position = Position { example: self.next, section: example.section };
        self.next += 1;
        let (desk, around) = (Desk::new(page, example, self.edition), Around::of(page, example));
        let (reading, errors) = (Reading::of(&desk, &example.code), error_claims(example, &desk, &around));
        let study = Study { page, example, position, desk, around, reading, errors };
        let mut verdict =
            Verdict { language: example.language.name(), fence: example.bytes.start, ..Verdict::default() };
        let context = self.contexts.entry(verdict.language).or_default();
        study.prepare(context, &mut verdict);
        let is_foreign =
            example.title.as_ref().is_some_and(|title| Path::new(title).extension().is_some_and(|it| it == "tz"));
        match (&example.directives.skip, &study.reading.fragment) {
            (Some(reason), _) => verdict.doubt(format!("skipped by the author: {reason}").trim_end_matches([':', ' '])),
            _ if is_foreign => verdict.doubt("it is Michelson"),
            (None, Err(_)) => study.unread(&mut verdict),
            (None, Ok(fragment)) => {
                study.judge(fragment, context, &mut verdict);
                context.add(&study.desk, fragment, &study.reading.elisions, (Source::Example, position));
                study.compare(self.previous.as_ref(), context, &mut verdict);
            }
        }
        self.previous = Some(study);
        Some(verdict)
    }
}

impl Study<'_> {
    fn case<'c>(&'c self, fragment: &'c Fragment, context: &'c Context) -> Case<'c> {
        let Study { desk, reading, errors, example, .. } = self;
        Case { desk, context, reading, fragment, bytes: &example.bytes, errors }
    }

    /// Takes in the context that the prose and hidden comments give.
    fn prepare(&self, context: &mut Context, verdict: &mut Verdict) {
        for (name, ty) in self.around.typed_names() {
            let assumed = Reading::of(&self.desk, &self.desk.manual.assume(&name, &ty).into());
            if let (Ok(fragment), false) = (&assumed.fragment, context.declares(&name)) {
                context.add(&self.desk, fragment, &[], (Source::Prose, self.position));
            }
        }
        for code in &self.example.directives.context {
            let hidden = Reading::of(&self.desk, code);
            match &hidden.fragment {
                Ok(fragment) => context.add(&self.desk, fragment, &hidden.elisions, (Source::Hidden, self.position)),
                Err((_, refusal)) => {
                    let at = hidden.stop().unwrap_or(code.origin(0..1).start);
                    verdict.refute(at..at, format!("its hidden context does not parse: {refusal}"));
                }
            }
        }
    }

    fn judge(&self, fragment: &Fragment, context: &Context, verdict: &mut Verdict) {
        let (case, claims) = (self.case(fragment, context), values::placed(self.page, self.example));
        let lend = |history, wary| match fragment.shape {
            Shape::Program => Vec::new(),
            _ => context.lend(&self.desk, Needs { fragment, position: self.position, also: &[], history, wary }),
        };
        let borrowed = lend(History::None, false);
        let has_far_names = borrowed.iter().any(|offer| offer.is_doubtful(self.position));
        let mut mended = case.judge(&borrowed, None);
        if mended.fault.is_some() && has_far_names {
            mended = case.judge(&lend(History::None, true), None);
        }
        let is_unsure = if mended.fault.is_some() { !self.example.marked } else { !mended.doubts.is_empty() };
        if let Some(kind) = listing::kind(&self.desk.masked(&self.example.code)).filter(|_| is_unsure) {
            return verdict.doubt(format!("it reads as {kind}, not as code"));
        }
        if let Some(rejection) = mended.fault.take() {
            return self.condemn(rejection, verdict);
        }
        mended.doubts.iter().for_each(|(_, reason)| verdict.doubt(reason));
        for (claim, confirmed) in self.errors.iter().zip(&mended.confirmed) {
            match confirmed {
                Some(rejection) => self.confirm(claim, rejection, verdict),
                None => self.unconfirmed(claim, case, &mended, verdict),
            }
        }
        if mended.is_accepted && verdict.doubts.is_empty() && verdict.held.is_empty() {
            verdict.held.push(format!("accepted as {}", described(fragment.shape)));
            let input = self.desk.input(&mended.draft).filter(|input| self.desk.run(&mended.draft, input).is_ok());
            verdict.trials.push(self.desk.request(&mended.draft, input));
        }
        self.runs(&mended, verdict);
        let caveat = match () {
            _ if has_far_names => Some("it depends on an example in another section"),
            _ if !borrowed.is_empty() && self.around.supposes() => Some("it depends on what the prose supposes"),
            _ => None,
        };
        let mut drafts = vec![mended];
        for history in
            [History::OfDeclarers, History::OfSection, History::All].into_iter().filter(|_| !claims.is_empty())
        {
            let more = lend(history, false);
            drafts.extend((more.len() > borrowed.len()).then(|| case.judge(&more, None)));
        }
        claims.iter().for_each(|claim| claim.check(&self.desk, &drafts, caveat, verdict));
    }

    /// The runs that hidden comments ask for, written as in a case.
    fn runs(&self, mended: &Mended, verdict: &mut Verdict) {
        for (at, keys) in self.example.directives.runs.iter().filter(|_| mended.is_accepted && mended.doubts.is_empty())
        {
            let scenario = match guarded(|| self.desk.language.read_scenario(&self.desk.program(&mended.draft), keys)) {
                Ok(scenario) => scenario,
                Err(refusal) => {
                    return verdict.refute(at.clone(), format!("this run does not fit the example: {refusal}"));
                }
            };
            let request = self.desk.request(&mended.draft, Some(scenario.input));
            let reply = oracle::answer(&request, &mut Silent);
            match compare(&request, &Expectation::Output(scenario.expected), &reply, Party::Oracle) {
                Comparison::Conforms => verdict.held.push("it runs as expected".to_owned()),
                Comparison::Differs(how) => {
                    verdict.refute(at.clone(), format!("it does not run as expected:\n{}", how.trim_end()))
                }
                Comparison::Skipped(why) | Comparison::Error(why) => verdict.doubt(why),
            }
            verdict.trials.push(request);
        }
    }

    fn compare(&self, previous: Option<&Study>, context: &Context, verdict: &mut Verdict) {
        let explicit = self.example.directives.equivalent.clone();
        let previous = previous.filter(|it| it.desk.language.name() == verdict.language);
        let is_said = |it: &&Study| {
            self.example.follows
                && it.position.section == self.position.section
                && self.around.claims_equivalence(&it.around)
        };
        let Some(previous) = previous.filter(|it| explicit.is_some() || is_said(it)) else {
            return explicit
                .into_iter()
                .for_each(|at| verdict.refute(at, "there is no example before it to compare".into()));
        };
        let line = self.page.line(previous.example.bytes.start);
        match (&previous.reading.fragment, &self.reading.fragment) {
            _ if verdict.fault.is_some() => {}
            (Ok(first), Ok(second)) => {
                let at = explicit.unwrap_or(self.example.first_line());
                let first = (previous.case(first, context), previous.position);
                equivalence::check(first, (self.case(second, context), self.position), at, line, verdict);
            }
            _ => verdict
                .doubt(format!("it is said to be equivalent to the example on line {line}, which does not parse")),
        }
    }
}

fn described(shape: Shape) -> &'static str {
    match shape {
        Shape::Program => "a program",
        Shape::Declarations => "declarations",
        Shape::Instructions => "instructions",
        Shape::Expression => "an expression",
        Shape::Type => "a type",
    }
}
