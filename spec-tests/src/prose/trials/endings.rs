//! Tries the claims that a run fails, does not fail, or does not get to a line.

use super::likeness::{Likeness, has_part, plainly};
use super::{Answer, Run, Trial};
use crate::prose::claims::Mood;
use crate::prose::english::{is_constant, unquoted};
use crate::report::text::excerpt;
use stepwright_kernel::examples::{Call, Scene, Shape};

/// "Fails with …", for a message.
pub(super) fn failure(values: &[String]) -> String {
    values.first().map_or("fails".to_owned(), |value| format!("fails with {}", excerpt(value, 200)))
}

/// A failure may be named by its message alone, without the rest of its pair.
fn likeness(found: &str, claimed: &str) -> Likeness {
    let is_message = !claimed.starts_with(['(', '{', '[']) && !claimed.starts_with("Pair");
    let is_among = is_message && found.starts_with(['(', 'P']) && has_part(found, claimed);
    match () {
        _ if unquoted(found).trim_end_matches('.') == unquoted(claimed).trim_end_matches('.') || is_among => {
            Likeness::Same
        }
        _ if is_message && (claimed.contains('"') || !claimed.contains(char::is_lowercase)) => {
            match plainly(found, claimed) {
                Likeness::Same if !claimed.contains('"') => Likeness::Same,
                _ => Likeness::Other,
            }
        }
        _ => plainly(found, claimed),
    }
}

impl Trial<'_> {
    /// The runs that a claim about the ending may be of, and why they may not be the ones meant.
    fn endings(&self) -> (Vec<Run>, Option<&'static str>) {
        let (scene, routines) = (self.question.scene, self.idle_routines());
        if routines.is_empty() || self.study.shape() == Some(Shape::Instructions) {
            let at = self.question.spot.and_then(|spot| self.offset(spot.code.end));
            return (self.runs(&self.draft, scene, at.map(|at| at - 1)), self.caveat(scene));
        }
        let call =
            |name: &String| Scene { calls: vec![Call { name: name.clone(), ..Call::default() }], ..scene.clone() };
        let scenes: Vec<Scene> =
            routines.iter().filter(|it| it.arguments.is_empty()).take(8).map(|it| call(&it.name)).collect();
        let caveat = if routines.len() > 1 {
            Some("it does not say which call is made")
        } else {
            scenes.iter().find_map(|it| self.caveat(it))
        };
        (scenes.iter().flat_map(|scene| self.runs(&self.draft, scene, None)).collect(), caveat)
    }

    pub(super) fn fails(&self, with: Option<&str>) -> Answer {
        // "Fails with `e`" names no value.
        let with = with.filter(|it| is_constant(it) || it.contains(['"', ' ']) || !it.contains(char::is_lowercase));
        let (runs, caveat) = self.endings();
        let is_inside = self.question.spot.is_some()
            && (!self.desk.manual.routines(&self.draft).is_empty() || self.study.shape() == Some(Shape::Declarations));
        let is_certain = self.question.mood <= Mood::Guessed && caveat.is_none() && !runs.is_empty();
        let is_elsewhere = self.is_passed();
        let answer = Answer::best(runs.into_iter().map(|run| {
            let Some(values) = run.failure.as_ref().filter(|_| !is_elsewhere) else {
                let what = if is_elsewhere { "this line" } else { "it" };
                let is_unsure = run.is_cut || is_inside || !is_certain;
                return if is_unsure {
                    Answer::Moot
                } else {
                    Answer::False(format!("{what} is said to fail, but it does not"), Some(run.request))
                };
            };
            let Some(claimed) = with.filter(|_| !values.is_empty()) else { return Answer::Holds(Some(run.request)) };
            let each: Vec<_> = values.iter().map(|found| likeness(found, claimed)).collect();
            let first = pattern!(r#""[^"]*""#).find(claimed).map(|it| it.as_str());
            match () {
                _ if each.contains(&Likeness::Same) => Answer::Holds(Some(run.request)),
                _ if each.contains(&Likeness::Unclear) && first.is_some_and(|it| values[0].contains(it)) => {
                    Answer::Holds(Some(run.request))
                }
                _ if each.contains(&Likeness::Unclear) || !is_certain => Answer::Moot,
                _ => Answer::False(
                    format!("it {}, not with {}", failure(values), excerpt(claimed, 200)),
                    Some(run.request),
                ),
            }
        }));
        match (answer, with) {
            (Answer::Moot, Some(value)) => self.may_fail_with(value),
            (Answer::Moot, None) if self.question.mood == Mood::Conditional || is_inside => Answer::Moot,
            (Answer::Moot, None) => Answer::unknown(caveat.unwrap_or("it cannot be run on what the page gives it")),
            (answer, _) => answer,
        }
    }

    /// Whether the run gets past the line of a comment, which is in no loop, and would not if that failed.
    fn is_passed(&self) -> bool {
        let Some(spot) = self.question.spot else { return false };
        let pieces = self.study.reading.fragment.iter().flat_map(|fragment| &fragment.pieces);
        let is_whole = pieces.into_iter().any(|piece| piece.text.origin(0..piece.text.len()).start == spot.code.start);
        let goes_on = self.study.page.text[spot.code.clone()].contains("assert");
        is_whole && !goes_on && self.offset(spot.code.end).and_then(|at| self.reaches(at)) == Some(true)
    }

    /// Without a run to go by, a failure's message must still come from the code or from a rule of the language.
    pub(super) fn may_fail_with(&self, claimed: &str) -> Answer {
        let quoted = pattern!(r#""([^"]+)"|^([A-Z][A-Z_]+)$"#).captures(claimed).and_then(|it| it.get(1).or(it.get(2)));
        let Some(message) = quoted.map(|it| format!("\"{}\"", it.as_str())) else {
            return Answer::unknown("no run that the page describes fails so");
        };
        let messages = |code: &str| -> Vec<String> {
            let strings = self.desk.manual.asides(code).into_iter().filter(|aside| aside.comment.is_none());
            strings.map(|aside| code[aside.bytes].to_owned()).filter(|it| !it.contains("stepwright")).collect()
        };
        let on_its_line = self
            .question
            .spot
            .filter(|spot| spot.trailing)
            .map(|spot| messages(&self.study.page.text[spot.code.clone()]));
        let own = on_its_line.filter(|all| !all.is_empty()).unwrap_or_else(|| messages(&self.draft));
        let says = |rule: &stepwright_kernel::Rule| {
            let formulas = rule.cases.iter().flat_map(|case| case.premises.iter().chain([&case.conclusion]));
            rule.sentence().contains(&message)
                || formulas.into_iter().any(|formula| formula.to_string().contains(&message))
        };
        let is_elsewhere = || {
            self.study
                .page
                .examples
                .iter()
                .any(|example| self.desk.without_comments(&example.code).contains(unquoted(&message)))
        };
        match () {
            _ if own.contains(&message) && own.iter().all(|it| *it == message) => Answer::Holds(None),
            _ if own.contains(&message) || self.desk.language.rules().iter().any(says) => {
                Answer::unknown("it can fail so, but when it does was not understood")
            }
            _ if own.is_empty() && self.desk.language.output_keys().contains(&"text")
                || own.len() != 1 && is_elsewhere() =>
            {
                Answer::unknown("no run that the page describes fails so")
            }
            _ if own.is_empty() => Answer::False(format!("nothing in it fails with {}", excerpt(&message, 200)), None),
            _ => Answer::False(
                format!(
                    "nothing in it fails with {}: it has {}",
                    excerpt(&message, 200),
                    excerpt(&own.join(", "), 200)
                ),
                None,
            ),
        }
    }

    pub(super) fn succeeds(&self) -> Answer {
        let (runs, caveat) = self.endings();
        if self
            .question
            .spot
            .is_some_and(|spot| self.offset(spot.code.end).and_then(|at| self.reaches(at)) == Some(true))
        {
            return Answer::Holds(None);
        }
        let answer = Answer::best(runs.into_iter().map(|run| match &run.failure {
            Some(values) => {
                Answer::False(format!("it is said not to fail, but it {}", failure(values)), Some(run.request))
            }
            None => Answer::Holds(Some(run.request)),
        }));
        if matches!(answer, Answer::Moot) {
            Answer::unknown("it cannot be run on what the page gives it")
        } else {
            answer.unless(caveat)
        }
    }

    pub(super) fn unreached(&self) -> Answer {
        let Some(spot) =
            self.question.spot.filter(|it| it.trailing && !self.study.page.text[it.code.clone()].contains("if"))
        else {
            return Answer::Moot;
        };
        match self.offset(spot.code.end).and_then(|at| self.reaches(at)) {
            None => Answer::Moot,
            Some(false) => Answer::Holds(None),
            Some(true) => Answer::False("this line is said not to be reached, but it is".to_owned(), None)
                .unless(self.caveat(self.question.scene)),
        }
    }
}
