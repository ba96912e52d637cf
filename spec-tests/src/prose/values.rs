//! Tries the claims that something has a value, by running the draft with a probe at the place of the comment.

use super::claims::{self, ValueClaim};
use super::desk::Desk;
use super::mending::Mended;
use super::{Example, Page, Verdict};
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use crate::report::text::excerpt;
use std::ops::Range;
use stepwright_kernel::examples::Probe;

/// A claim, at its place in the page.
pub(super) struct Placed {
    pub subject: String,
    value: String,
    at: Range<usize>,
    /// The code of the example that runs before it.
    pub after: Range<usize>,
    trailing: bool,
    /// It is a bare number that may only count the steps of the example.
    may_be_a_label: bool,
    /// The author addressed it to the checker, so it is never a mere remark.
    is_explicit: bool,
}

enum Answer {
    Holds(Box<Request>),
    /// With what the value is instead.
    Differs(String, Box<Request>),
    Unknown(String),
    NoSubject,
}

/// The claims in an example's comments, and those of its `expect` directives.
pub(super) fn placed(page: &Page, example: &Example) -> Vec<Placed> {
    let (code, mut all, mut labels) = (&example.code, Vec::new(), 0);
    for aside in example.manual.asides(code) {
        let Some(says) = aside.comment.map(|says| &code[says]) else { continue };
        let line = code[..aside.bytes.start].rsplit('\n').next().unwrap_or_default().trim();
        let at = code.origin(aside.bytes);
        let may_be_a_label = says.trim().trim_matches(['(', ')', '.']) == (labels + 1).to_string();
        labels += usize::from(may_be_a_label);
        for ValueClaim { subject, value } in claims::values(says) {
            let Some(subject) = subject.or_else(|| example.manual.subject(line)) else { continue };
            let (after, trailing) = (example.bytes.start..at.start, !line.is_empty());
            all.push(Placed { subject, value, at: at.clone(), after, trailing, may_be_a_label, is_explicit: false });
        }
    }
    for at in &example.directives.expect {
        for ValueClaim { subject, value } in claims::values(&page.text[at.clone()]) {
            let subject = subject.or_else(|| example.manual.subject(code.trim())).unwrap_or_default();
            let (at, after) = (at.clone(), example.bytes.clone());
            all.push(Placed { subject, value, at, after, trailing: false, may_be_a_label: false, is_explicit: true });
        }
    }
    all
}

impl Placed {
    /// `drafts` are the readings of what ran before the example. With a `caveat`, a false claim is only a doubt.
    pub fn check(&self, desk: &Desk, drafts: &[Mended], caveat: Option<&str>, verdict: &mut Verdict) {
        let (subject, value) = (excerpt(&self.subject, 60), excerpt(&self.value, 200));
        let unchecked = |why: &str| format!("that `{subject}` is {value} is not checked: {why}");
        let is_clear = |it: &&Mended| it.is_accepted && it.doubts.iter().all(|(at, _)| at.start >= self.after.end);
        let mut answers = drafts.iter().filter(is_clear).map(|mended| self.answer(desk, mended));
        let Some(first) = answers.next() else { return };
        let answer = match first {
            Answer::Holds(_) => first,
            _ => answers.find(|answer| matches!(answer, Answer::Holds(_))).unwrap_or(first),
        };
        let caveat = caveat
            .or(desk.manual.is_open(&drafts[0].draft).then_some("it depends on what the run is given"))
            .or((!drafts.iter().all(|it| is_clear(&it))).then_some("it depends on earlier examples"))
            .filter(|_| !self.is_explicit);
        match (answer, caveat) {
            (Answer::Holds(trial), _) => {
                verdict.held.push(format!("`{subject}` is {value}"));
                verdict.trials.push(*trial);
            }
            (Answer::NoSubject, _) if self.is_explicit => {
                verdict.refute(self.at.clone(), format!("`{subject}` has no value at the end of the example"));
            }
            (Answer::NoSubject, _) => {}
            _ if self.may_be_a_label => {}
            (Answer::Differs(..), Some(why)) => verdict.doubt(unchecked(why)),
            (Answer::Unknown(why), _) => verdict.doubt(unchecked(&why)),
            (Answer::Differs(found, trial), None) => {
                verdict.trials.push(*trial);
                verdict.refute(
                    self.at.clone(),
                    match excerpt(&found, 200) {
                        found if found.is_empty() => format!("`{subject}` is not {value} here"),
                        found => format!("`{subject}` is {found} here, not {value}"),
                    },
                );
            }
        }
    }

    fn answer(&self, desk: &Desk, mended: &Mended) -> Answer {
        let draft = &mended.draft;
        let at = match self.is_explicit {
            true => draft.end_of(self.after.clone()).map(|at| at + draft[at..].find('\n').unwrap_or(0)),
            false => draft.end_of(self.after.clone()),
        };
        let Some(at) = at else { return Answer::NoSubject };
        // For each probe that type-checks: what it emitted and on which run, if it was reached.
        let ask = |value| -> Vec<Option<(String, Request)>> {
            let probe = Probe { at, trailing: self.trailing, subject: &self.subject, value };
            let probed = guarded(|| Ok(desk.manual.probes(draft, probe))).unwrap_or_default();
            let observe = |source: &String| {
                desk.manual.inputs(source, at).into_iter().find_map(|input| {
                    let seen = desk.manual.observed(&desk.program(source), &desk.run(source, &input).ok()?)?;
                    Some((seen, desk.request(source, Some(input))))
                })
            };
            probed.iter().filter(|source| desk.check(source).is_ok()).map(observe).collect()
        };
        let compared = ask(Some(&self.value));
        let is_comparable = !compared.is_empty();
        if let Some((_, trial)) = compared.into_iter().flatten().next() {
            return Answer::Holds(Box::new(trial));
        }
        let shown = ask(None);
        if shown.is_empty() || !is_comparable && self.value.starts_with(char::is_uppercase) {
            return Answer::NoSubject;
        }
        match shown.into_iter().flatten().next() {
            None => Answer::Unknown("no run without arguments gets there".to_owned()),
            Some((found, trial)) if found == self.value.trim_matches('"') => Answer::Holds(Box::new(trial)),
            Some((found, trial)) if is_comparable || are_other_scalars(&found, &self.value) => {
                Answer::Differs(found, Box::new(trial))
            }
            Some((found, _)) => {
                Answer::Unknown(format!("that cannot be compared with what it is, {}", excerpt(&found, 200)))
            }
        }
    }
}

/// Whether two plain numbers, strings or truths differ, though the language does not compare their types.
fn are_other_scalars(a: &str, b: &str) -> bool {
    let is_scalar = |text| pattern!(r#"^(-?\d+(\.\d+)?|"[^"]*"|(?i:true|false))$"#).is_match(text);
    let [left, right] = [a, b].map(|text| text.trim_matches('"').to_lowercase());
    let numbers = left.parse::<f64>().ok().zip(right.parse::<f64>().ok());
    is_scalar(a) && is_scalar(b) && numbers.map_or(left != right, |(left, right)| left != right)
}
