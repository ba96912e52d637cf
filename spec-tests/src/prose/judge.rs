//! Reads the examples of a page, judges each in its context, and then has the page's claims tried.

use super::claims::ErrorClaim;
use super::context::{Context, History, Needs, Position, Source};
use super::desk::Desk;
use super::english::Lexicon;
use super::hearing::Hearing;
use super::mending::{Case, Mended};
use super::reading::Reading;
use super::remarks::{Remark, remarks};
use super::sentences::Around;
use super::{Example, Page, Verdict, equivalence, listing, rejections};
use crate::protocol::oracle::{self, guarded};
use crate::suite::compare::{Comparison, Expectation, Party, compare};
use std::collections::BTreeMap;
use std::path::Path;
use stepwright_kernel::Silent;
use stepwright_kernel::examples::{Fragment, Routine, STACK, Shape, lines};

/// The entrypoints of earlier examples that a sentence may call, at most.
const ROUTINES: usize = 50;

/// An example, read.
pub(super) struct Study<'p> {
    pub page: &'p Page,
    pub example: &'p Example,
    pub position: Position,
    pub desk: Desk,
    pub around: Around<'p>,
    pub reading: Reading,
    pub remarks: Vec<Remark>,
    pub lexicon: Lexicon,
    pub errors: Vec<ErrorClaim>,
    /// One for each reading of what ran before it. There is none if it cannot be read or is at fault.
    pub drafts: Vec<Mended>,
    /// Why a value in it may not be the one that the page means.
    pub caveat: Option<&'static str>,
}

/// The verdicts of a page, in order.
pub(crate) fn verdicts(page: &Page, edition: Option<&str>) -> Vec<Verdict> {
    let (mut contexts, mut studies, mut verdicts) = (BTreeMap::<_, Context>::new(), Vec::<Study>::new(), Vec::new());
    for (number, example) in page.examples.iter().enumerate() {
        let language = example.language.name();
        let mut verdict = Verdict { language, fence: example.bytes.start, ..Verdict::default() };
        let mut study = Study::new(page, number, edition);
        let earlier = studies.iter().rfind(|it| it.desk.language.name() == language);
        study.enter(contexts.entry(language).or_default(), earlier, &mut verdict);
        studies.push(study);
        verdicts.push(verdict);
    }
    let context = |study: &Study| &contexts[study.desk.language.name()];
    let prose = rejections::in_prose(page, &studies, |number| studies[number].is_rejected(context(&studies[number])));
    for ((study, verdict), prose) in studies.iter_mut().zip(&mut verdicts).zip(prose) {
        study.errors = study.error_claims(prose);
        study.judge(context(study), verdict);
    }
    for (number, (study, verdict)) in studies.iter().zip(&mut verdicts).enumerate() {
        if !study.drafts.is_empty() {
            study.runs(verdict);
            study.hear_remarks(context(study), verdict);
            study.hear_expectations(context(study), verdict);
            study.compare(number.checked_sub(1).map(|it| &studies[it]), context(study), verdict);
        }
    }
    Hearing { page, studies: &studies, contexts: &context }.hear(&mut verdicts);
    verdicts
}

impl<'p> Study<'p> {
    fn new(page: &'p Page, number: usize, edition: Option<&str>) -> Study<'p> {
        let example = &page.examples[number];
        let desk = Desk::new(page, example, edition);
        Study {
            page,
            example,
            position: Position { example: number, section: example.section },
            around: Around::of(page, example),
            reading: Reading::of(&desk, &example.code),
            remarks: remarks(example, &desk),
            lexicon: Lexicon::default(),
            errors: Vec::new(),
            drafts: Vec::new(),
            caveat: None,
            desk,
        }
    }

    /// Why it is not judged at all.
    fn exemption(&self) -> Option<String> {
        let is_michelson = |title: &String| Path::new(title).extension().is_some_and(|it| it == "tz");
        let is_foreign =
            self.example.title.as_ref().is_some_and(is_michelson) && self.desk.language.extension() != "tz";
        let skipped = self.example.directives.skip.as_ref().map(|reason| format!("skipped by the author: {reason}"));
        skipped
            .map(|it| it.trim_end_matches([':', ' ']).to_owned())
            .or(is_foreign.then(|| "it is Michelson".to_owned()))
    }

    fn fragment(&self) -> Option<&Fragment> {
        self.reading.fragment.as_ref().ok().filter(|_| self.exemption().is_none())
    }

    pub fn shape(&self) -> Option<Shape> {
        self.fragment().map(|fragment| fragment.shape)
    }

    pub fn is_rejected_as_claimed(&self) -> bool {
        self.drafts.first().is_some_and(|it| it.confirmed.iter().any(|all| !all.is_empty()))
    }

    /// Whether some code has a name that the example declares or could borrow.
    pub fn has_a_name_of(&self, code: &str) -> bool {
        self.desk.names(code).iter().any(|name| self.lexicon.names.contains(name))
    }

    fn case<'c>(&'c self, fragment: &'c Fragment, context: &'c Context) -> Case<'c> {
        let Study { desk, reading, errors, example, page, position, .. } = self;
        Case { desk, context, reading, fragment, bytes: &example.bytes, errors, page, position: *position }
    }

    /// Adds to the context what the prose and hidden comments give, and then the example itself.
    fn enter(&mut self, context: &mut Context, earlier: Option<&Study>, verdict: &mut Verdict) {
        for (name, ty) in self.around.typed_names() {
            let assumed = Reading::of(&self.desk, &self.desk.manual.assume(&name, &ty).into());
            let is_own = self.fragment().is_some_and(|fragment| fragment.binds.contains(&name));
            if let (Ok(fragment), false) = (&assumed.fragment, is_own || context.declares(&name, self.position)) {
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
        if let Some(fragment) = self.fragment() {
            context.add(&self.desk, fragment, &self.reading.elisions, (Source::Example, self.position));
        }
        self.lexicon = self.words(context, earlier);
    }

    fn words(&self, context: &Context, earlier: Option<&Study>) -> Lexicon {
        let (desk, binds) = (&self.desk, self.fragment().map_or(&[][..], |fragment| &fragment.binds));
        let (is_whole, has_stack) = (self.shape() == Some(Shape::Program), binds.iter().any(|name| name == STACK));
        let used = desk.names(&self.reading.code).into_iter().filter(|name| context.binds(name));
        let set = lines(&self.reading.code)
            .filter_map(|line| desk.manual.subject(&line))
            .filter(|it| !has_stack && desk.names(it) == [it.as_str()] && it.starts_with(char::is_alphabetic));
        let own = used.chain(set).chain(binds.iter().filter(|_| !has_stack).cloned()).collect();
        let draft = self.fragment().map(|fragment| self.case(fragment, context).assemble(&[], None));
        let mut routines: Vec<Routine> = draft.map(|draft| desk.manual.routines(&draft)).unwrap_or_default();
        let borrows = !is_whole && !has_stack && self.shape() == Some(Shape::Declarations);
        let more = earlier
            .iter()
            .flat_map(|it| &it.lexicon.routines)
            .filter(|it| borrows && routines.iter().all(|own| own.name != it.name));
        routines.extend(more.take(ROUTINES).cloned().collect::<Vec<_>>());
        let near = [&self.example.before, &self.example.bytes, &self.example.after]
            .map(|bytes| &self.page.text[bytes.clone()]);
        let spoken = near.into_iter().flat_map(|text| pattern!(r"\w+").find_iter(text)).map(|word| word.as_str());
        let mut names: std::collections::BTreeSet<String> =
            spoken.filter(|word| !is_whole && !has_stack && context.binds(word)).map(str::to_owned).collect();
        names.extend(Clone::clone(&own));
        Lexicon {
            code: desk.without_comments(&self.example.code).split_whitespace().collect(),
            names,
            own,
            routines,
            types: desk.manual.types(),
            prints: desk.language.output_keys().contains(&"text"),
            has_stack,
        }
    }

    /// The example's draft, with these names borrowed too, and the names from afar left out if they bring a fault.
    fn mended(
        &self,
        fragment: &Fragment,
        context: &Context,
        also: &[String],
        history: History,
    ) -> (Mended, usize, bool) {
        let lend = |wary| match fragment.shape {
            Shape::Program => Vec::new(),
            _ => context.lend(&self.desk, Needs { fragment, position: self.position, also, history, wary }),
        };
        let (case, borrowed) = (self.case(fragment, context), lend(false));
        let has_far_names = borrowed.iter().any(|offer| offer.is_doubtful(self.position));
        let mut mended = case.judge(&borrowed, None);
        if mended.fault.is_some() && has_far_names {
            mended = case.judge(&lend(true), None);
        }
        (mended, borrowed.len(), has_far_names)
    }

    /// A draft for each reading of which earlier instructions have run.
    pub fn drafts_with(&self, context: &Context, also: &[String]) -> Vec<Mended> {
        let Some(fragment) = self.fragment() else { return Vec::new() };
        let (mut drafts, mut last) = (Vec::new(), None);
        for history in [History::None, History::OfDeclarers, History::OfSection, History::All] {
            let count =
                context.lend(&self.desk, Needs { fragment, position: self.position, also, history, wary: false }).len();
            if last.replace(count).is_none_or(|last| last < count && fragment.shape != Shape::Program) {
                drafts.push(self.mended(fragment, context, also, history).0);
            }
        }
        drafts
    }

    /// Whether a rule or the parser rejects it, whatever the page says.
    fn is_rejected(&self, context: &Context) -> bool {
        let Some(fragment) = self.fragment() else { return self.reading.stop().is_some() };
        let mended = self.mended(fragment, context, &[], History::None).0;
        mended.fault.is_some() || !mended.doubts.is_empty()
    }

    fn judge(&mut self, context: &Context, verdict: &mut Verdict) {
        if let Some(reason) = self.exemption() {
            return verdict.doubt(reason);
        }
        let Some(fragment) = self.fragment() else { return self.unread(verdict) };
        let (mut mended, borrowed, has_far_names) = self.mended(fragment, context, &[], History::None);
        let is_unsure = if mended.fault.is_some() { !self.example.marked } else { !mended.doubts.is_empty() };
        let kind = listing::kind(&self.desk.masked(&self.example.code));
        if let Some(kind) = kind.filter(|kind| is_unsure && !kind.eq_ignore_ascii_case(verdict.language)) {
            return verdict.doubt(format!("it reads as {kind}, not as code"));
        }
        verdict.suggestion = mended.suggestion.take();
        if let Some(rejection) = mended.fault.take() {
            return self.condemn(rejection, verdict);
        }
        mended.doubts.iter().for_each(|(_, reason)| verdict.doubt(reason));
        let (confirmed, others): (Vec<_>, Vec<_>) =
            self.errors.iter().zip(&mended.confirmed).partition(|(_, all)| !all.is_empty());
        confirmed.iter().for_each(|(claim, rejections)| self.confirm(claim, rejections, verdict));
        others.iter().for_each(|(claim, _)| self.unconfirmed(claim, self.case(fragment, context), &mended, verdict));
        if mended.is_accepted && verdict.doubts.is_empty() && verdict.held.is_empty() {
            verdict.held.push(format!("accepted as {}", described(fragment.shape)));
            let input = self.desk.input(&mended.draft).filter(|input| self.desk.run(&mended.draft, input).is_ok());
            verdict.trials.push(self.desk.request(&mended.draft, input));
        }
        self.drafts = if borrowed == 0 { vec![mended] } else { self.drafts_with(context, &[]) };
        self.caveat = match () {
            _ if has_far_names => Some("it depends on an example in another section"),
            _ if borrowed > 0 && self.around.supposes() => Some("it depends on what the prose supposes"),
            _ => None,
        };
    }

    /// The runs that hidden comments ask for, written as in a case.
    fn runs(&self, verdict: &mut Verdict) {
        let Some(mended) = self.drafts.first().filter(|it| it.is_accepted && it.doubts.is_empty()) else { return };
        for (at, keys) in &self.example.directives.runs {
            let scenario = match guarded(|| self.desk.language.read_scenario(&self.desk.program(&mended.draft), keys)) {
                Ok(scenario) => scenario,
                Err(refusal) => {
                    return verdict.refute(at.clone(), format!("this run does not fit the example: {refusal}"));
                }
            };
            let request = self.desk.request(&mended.draft, Some(scenario.input));
            let (reply, claim) = (oracle::answer(&request, &mut Silent), "it runs as expected".to_owned());
            match compare(&request, &Expectation::Output(scenario.expected), &reply, Party::Oracle) {
                Comparison::Conforms => verdict.hold(at.start, claim.clone(), claim),
                Comparison::Differs(how) => {
                    verdict.note_false(at.start, claim, how.trim_end());
                    verdict.refute(at.clone(), format!("it does not run as expected:\n{}", how.trim_end()))
                }
                Comparison::Skipped(why) | Comparison::Error(why) => verdict.leave_unchecked(at.start, claim, &why),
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
