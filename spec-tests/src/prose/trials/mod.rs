//! Tries a claim on the drafts of an example.

mod endings;
mod likeness;
mod outputs;
mod snippets;
mod values;

use super::claims::{Claim, Fact, Mood};
use super::context::Context;
use super::desk::Desk;
use super::judge::Study;
use super::mending::Mended;
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use serde_json::Value as Json;
use std::ops::Range;
use stepwright_kernel::Span;
use stepwright_kernel::examples::{Blame, END, Excerpt, Routine, Scene};

/// The answers, from the best for the page to the one that says least.
pub(super) enum Answer {
    Holds(Option<Box<Request>>),
    /// With why it cannot be told.
    Unknown(String),
    /// With what is so instead.
    False(String, Option<Box<Request>>),
    /// The example has no such thing as the claim is about.
    Moot,
}

/// The code that a comment is about.
#[derive(Clone)]
pub(super) struct Spot {
    /// Its place in the page. The claim is about the point after it.
    pub code: Range<usize>,
    /// The comment is on its line.
    pub trailing: bool,
    /// What it sets or shows.
    pub subject: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Question<'q> {
    pub fact: &'q Fact,
    pub mood: Mood,
    /// Without one, the claim is about the example as a whole.
    pub spot: Option<&'q Spot>,
    pub scene: &'q Scene,
    /// The sentence stands before the example, and so may describe how it starts.
    pub is_ahead: bool,
    /// The sentence speaks of a caller who may be turned away.
    pub has_outsider: bool,
    /// The lines that are said to fail, which the run must pass over to get further.
    pub failing: &'q [Range<usize>],
}

/// An example, with each reading of what ran before it.
pub(super) struct Bench<'b> {
    pub study: &'b Study<'b>,
    pub context: &'b Context,
    pub drafts: &'b [Mended],
}

/// One draft, and one question about it.
struct Trial<'t> {
    study: &'t Study<'t>,
    context: &'t Context,
    desk: &'t Desk,
    draft: Excerpt,
    question: Question<'t>,
}

/// How one run went.
struct Run {
    output: Json,
    request: Box<Request>,
    text: Vec<String>,
    /// If it or its last call failed: the values that it gave for that, in the language's notation.
    failure: Option<Vec<String>>,
    returned: Option<String>,
    /// It stopped for want of an answer or of fuel, or at what has no meaning.
    is_cut: bool,
}

impl<'q> Question<'q> {
    /// About the example as a whole.
    pub fn new(claim: &'q Claim, scene: &'q Scene) -> Question<'q> {
        let (fact, mood) = (&claim.fact, claim.mood);
        Question { fact, mood, spot: None, scene, is_ahead: false, has_outsider: false, failing: &[] }
    }
}

impl Answer {
    /// The best of several readings of one claim. An unknown one is better than a false one.
    pub fn best(answers: impl IntoIterator<Item = Answer>) -> Answer {
        let rank = |answer: &Answer| match answer {
            Answer::Holds(_) => 0,
            Answer::Unknown(_) => 1,
            Answer::False(..) => 2,
            Answer::Moot => 3,
        };
        let mut best = Answer::Moot;
        for answer in answers {
            best = if rank(&answer) < rank(&best) { answer } else { best };
            if rank(&best) == 0 {
                break;
            }
        }
        best
    }

    fn unknown(why: &str) -> Answer {
        Answer::Unknown(why.to_owned())
    }

    /// A false answer that rests on something uncertain is no answer.
    fn unless(self, caveat: Option<&str>) -> Answer {
        match (self, caveat) {
            (Answer::False(..), Some(why)) => Answer::unknown(why),
            (answer, _) => answer,
        }
    }
}

impl Bench<'_> {
    pub fn answer(&self, question: Question) -> Answer {
        let upto = question.spot.map_or(self.study.example.bytes.end, |spot| spot.code.end);
        let is_clear = |it: &Mended| it.is_accepted && it.doubts.iter().all(|(at, _)| at.start >= upto);
        let mut answers = self.drafts.iter().filter(|it| is_clear(it)).map(|it| self.trial(it, question).answer());
        // Code that has no name of the page means the same without the example.
        let is_closed = question.spot.is_none()
            && question
                .fact
                .code()
                .is_some_and(|code| !self.study.has_a_name_of(code) && code.contains(char::is_numeric));
        let answer = match answers.next() {
            None if is_closed => {
                return self.trial(&Mended::of(self.study.desk.manual.assemble(&[])), question).answer();
            }
            None if self.drafts.is_empty() => return Answer::unknown("the example could not be read"),
            None => return self.of_a_sketch(question),
            Some(holds @ Answer::Holds(_)) => holds,
            Some(first) => answers.find(|answer| matches!(answer, Answer::Holds(_))).unwrap_or(first),
        };
        let is_static = matches!(question.fact, Fact::Type { .. } | Fact::Rejected { .. });
        let earlier = (!self.drafts.iter().all(is_clear)).then_some("it depends on earlier examples");
        answer.unless(self.study.caveat.or(earlier).filter(|_| !is_static))
    }

    /// A sketch cannot be run, but a line of it may still name another failure than its comment does.
    fn of_a_sketch(&self, question: Question) -> Answer {
        match (question.fact, question.spot) {
            (Fact::Fails { with: Some(value), .. }, Some(_)) => {
                self.trial(&self.drafts[0], question).may_fail_with(value)
            }
            _ => Answer::unknown("the example is not complete"),
        }
    }

    fn trial<'t>(&'t self, mended: &Mended, question: Question<'t>) -> Trial<'t> {
        let (desk, mut draft) = (&self.study.desk, mended.draft.clone());
        for line in question.failing.iter().filter(|line| question.spot.is_some_and(|spot| line.end <= spot.code.start))
        {
            let Some(at) = draft.end_of(line.start..line.start + 1) else { continue };
            let mend = guarded(|| Ok(desk.manual.mend(&draft, Span::new(0, at - 1..at), &Blame::Certain)));
            if let Ok(Some(mend)) = mend {
                draft.replace(mend.bytes, &mend.with);
            }
        }
        let given: Vec<&str> = question.scene.given.iter().map(|(name, _)| name.as_str()).collect();
        if let Some(general) = desk.manual.generalise(&draft, &given).filter(|_| !question.scene.calls.is_empty()) {
            draft = general.into();
        }
        Trial { study: self.study, context: self.context, desk, draft, question }
    }
}

impl Trial<'_> {
    fn answer(&self) -> Answer {
        match self.question.fact {
            Fact::Rejected { code, said } => self.rejects(code, said),
            Fact::Prints(_) | Fact::Fails { .. } if let Some(code) = self.question.fact.code() => self.after(code),
            _ => self.answer_as_it_is(),
        }
    }

    fn answer_as_it_is(&self) -> Answer {
        match self.question.fact {
            Fact::Value(value) => self.value(value),
            Fact::Type { subject, ty } => self.typed(subject.as_deref(), ty),
            Fact::Prints(printed) => self.prints(printed),
            Fact::Fails { with, .. } => self.fails(with.as_deref()),
            Fact::Succeeds => self.succeeds(),
            Fact::Unreached => self.unreached(),
            Fact::Rejected { .. } => Answer::Moot,
        }
    }

    /// The offset in the draft that follows the example's code up to a place in the page.
    fn offset(&self, place: usize) -> Option<usize> {
        self.draft.end_of(self.study.example.bytes.start..place)
    }

    /// What can be called, if the claim is about no call in particular.
    fn idle_routines(&self) -> Vec<Routine> {
        let is_idle = self.question.scene.calls.is_empty() && self.question.spot.is_none();
        if is_idle { self.desk.manual.routines(&self.draft) } else { Vec::new() }
    }

    /// The runs of a source, which is the draft or a probe of it. `at` is a place that they should reach.
    fn runs(&self, source: &str, scene: &Scene, at: Option<usize>) -> Vec<Run> {
        let (desk, program) = (self.desk, self.desk.program(source));
        let is_plain = scene.calls.is_empty() && scene.given.is_empty() && scene.answers.is_empty();
        let own = at.filter(|_| is_plain).map(|at| desk.manual.inputs(source, at)).unwrap_or_default();
        let runs: Vec<Run> = own.into_iter().filter_map(|input| self.run(source, input)).collect();
        if !runs.is_empty() {
            return runs;
        }
        let staged = desk.manual.stage(source, scene).into_iter().flat_map(|staging| staging.runs);
        let inputs = staged.filter_map(|keys| guarded(|| desk.language.read_scenario(&program, &keys)).ok());
        let mut runs: Vec<Run> = inputs.filter_map(|scenario| self.run(source, scenario.input)).collect();
        // A caller that the page does not name is one who is let in.
        if !self.question.has_outsider && !matches!(self.question.fact, Fact::Fails { .. }) {
            let passed = |run: &Run| {
                run.output["calls"].as_array().into_iter().flatten().filter(|it| it["status"] == "ok").count()
            };
            let most = runs.iter().map(passed).max();
            runs.retain(|run| Some(passed(run)) == most);
        }
        runs
    }

    fn run(&self, source: &str, input: Json) -> Option<Run> {
        let output = self.desk.run(source, &input).ok()?;
        let strings = |all: &Json| -> Vec<String> {
            all.as_array().into_iter().flatten().filter_map(Json::as_str).map(str::to_owned).collect()
        };
        let keys = guarded(|| self.desk.language.write_scenario(&self.desk.program(source), &input, &output)).ok()?;
        let last = |all: Option<&Json>| all.and_then(Json::as_array).and_then(|all| all.last()).cloned();
        let (call, ending) = (last(keys.get("calls")).unwrap_or_default(), last(output.get("calls")));
        let status = ending.as_ref().unwrap_or(&output)["status"].as_str().unwrap_or("ok");
        let mut values = strings(&output["failed_assertions"]);
        values.extend(call["fails"].as_str().map(str::to_owned));
        let has_failed = ["failed", "overflow"].contains(&status) || !values.is_empty();
        Some(Run {
            text: strings(&output["text"]),
            failure: (has_failed && !values.iter().any(|value| value.contains(END))).then_some(values),
            returned: call["returns"].as_str().map(str::to_owned),
            is_cut: !["ok", "failed", "overflow"].contains(&status),
            request: Box::new(self.desk.request(source, Some(input))),
            output,
        })
    }

    /// Why the runs of a scene may not be the ones that the page means.
    fn caveat(&self, scene: &Scene) -> Option<&'static str> {
        let is_inside = self.question.spot.is_some() && !self.desk.manual.routines(&self.draft).is_empty();
        let is_settled = self.desk.manual.stage(&self.draft, scene).is_some_and(|staging| staging.is_settled);
        (!is_settled || is_inside && self.desk.manual.is_open(&self.draft))
            .then_some("it depends on what the run is given")
    }
}
