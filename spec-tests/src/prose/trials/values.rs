//! Tries the claims that something has a value or a type, by running or checking the draft with a probe in it.

use super::likeness::{Likeness, compare, has_part};
use super::{Answer, Run, Trial};
use crate::prose::claims::{Extent, Moment, Printed, Value, named};
use crate::prose::english::{is_constant, items, unquoted};
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use crate::report::text::excerpt;
use stepwright_kernel::examples::{ANY_SUBJECT, Call, Place, Probe, STACK, STORAGE, Scene, Shape, lines};

/// The places at which a sentence's claim is tried, at most.
const POINTS: usize = 60;

/// What a probe at one place finds.
enum Sight {
    /// The subject means nothing there.
    Unseen,
    Unreached,
    Seen(Answer),
}

impl Trial<'_> {
    /// For each probe that type-checks: what it emitted and on which run, if it was reached.
    fn ask(&self, probe: Probe, scene: &Scene) -> Vec<Option<(String, Box<Request>)>> {
        let (desk, probed) =
            (self.desk, guarded(|| Ok(self.desk.manual.probes(&self.draft, probe))).unwrap_or_default());
        let observe = |source: &String| {
            let mut runs = self.runs(source, scene, Some(probe.at)).into_iter();
            runs.find_map(|run| Some((desk.manual.observed(&desk.program(source), &run.output)?, run.request)))
        };
        probed.iter().filter(|source| desk.check(source).is_ok()).map(observe).collect()
    }

    /// `None` if no probe can stand there.
    pub(super) fn reaches(&self, at: usize) -> Option<bool> {
        let seen = self.ask(Probe { at, trailing: true, subject: ANY_SUBJECT, value: None }, self.question.scene);
        seen.first().map(Option::is_some)
    }

    fn type_at(&self, probe: Probe) -> Option<String> {
        guarded(|| Ok(self.desk.manual.type_of(&self.desk.program(&self.draft), probe))).ok().flatten()
    }

    fn look(&self, at: usize, subject: &str, claim: &Value, scene: &Scene) -> Sight {
        let trailing = self.question.spot.is_some_and(|spot| spot.trailing);
        let probe = Probe { at, trailing, subject, value: None };
        let shown = self.ask(probe, scene);
        if shown.is_empty() {
            return Sight::Unseen;
        }
        let Some((found, trial)) = shown.into_iter().flatten().next() else { return Sight::Unreached };
        let compared = self.ask(Probe { value: Some(&claim.value), ..probe }, scene);
        let is_comparable = !compared.is_empty();
        if let Some((_, trial)) = compared.into_iter().flatten().next() {
            return Sight::Seen(Answer::Holds(Some(trial)));
        }
        let ty = self.type_at(probe).unwrap_or_default();
        let is_text = ["string", "text"].contains(&&*ty.to_lowercase());
        let is_code = self.desk.masked(&self.study.example.code).contains(&claim.value) && !is_constant(&claim.value);
        let is_word = !is_constant(&claim.value) && !claim.value.contains(['(', '[', '{', '…']);
        Sight::Seen(match compare(&found, &ty, claim) {
            Likeness::Same => Answer::Holds(Some(trial)),
            _ if is_word && !is_comparable && (!is_text || is_code && self.desk.masked("\"a\"") != "\"a\"") => {
                return Sight::Unseen;
            }
            Likeness::Unclear if !is_comparable || claim.value.contains('.') || !claim.is_ordered => {
                Answer::Unknown(format!("that cannot be compared with what it is, {}", excerpt(&found, 200)))
            }
            _ => {
                let (topic, claimed) = (
                    Value { subject: Some(subject.to_owned()), is_size: false, ..claim.clone() }.topic(),
                    excerpt(&claim.value, 200),
                );
                let found =
                    if is_text && !found.starts_with('"') { format!("\"{found}\"") } else { excerpt(&found, 200) };
                let message = match found.is_empty() {
                    true => format!("{topic} is not {claimed} here"),
                    false => format!("{topic} is {found} here, not {claimed}"),
                };
                Answer::False(message, Some(trial))
            }
        })
    }

    /// The places in the draft where an instruction of the example may end, the last first.
    fn points(&self, scene: &Scene) -> Vec<usize> {
        if let Some(spot) = self.question.spot {
            return Vec::from_iter(self.offset(spot.code.end));
        }
        if !scene.calls.is_empty() {
            return vec![self.draft.trim_end().len()];
        }
        let (code, masked) = (&self.study.example.code, self.desk.masked(&self.study.example.code));
        let ends = masked.rmatch_indices(['\n', '}', ';']).map(|(at, sign)| at + usize::from(sign == ";"));
        let ends =
            std::iter::once(masked.len()).chain(ends).map(|at| masked[..at].trim_end().len()).filter(|at| *at > 0);
        let mut points: Vec<usize> =
            ends.take(4 * POINTS).filter_map(|end| self.offset(code.origin(end - 1..end).end)).collect();
        points.dedup();
        points.truncate(POINTS);
        points.extend(points.is_empty().then(|| self.draft.len()));
        points
    }

    pub(super) fn value(&self, claim: &Value) -> Answer {
        let spot = self.question.spot;
        let Some(subject) = claim.subject.as_ref().or(spot.and_then(|spot| spot.subject.as_ref())) else {
            return match spot.map(|spot| &self.study.page.text[spot.code.clone()]) {
                None => self.result(claim),
                Some(line) if self.desk.manual.displays(line) => self.prints(&printed(claim, Extent::Part)),
                Some(_) => Answer::Moot,
            };
        };
        let is_shown = claim.subject.is_none()
            && spot.is_some_and(|it| self.desk.manual.displays(&self.study.page.text[it.code.clone()]));
        let claim = &Value {
            may_be_part: claim.may_be_part || is_shown && claim.value.parse::<f64>().is_ok(),
            ..claim.clone()
        };
        let subjects = if claim.is_size { self.desk.manual.sizes(subject) } else { vec![subject.clone()] };
        let of = |scene: &Scene| {
            Answer::best(subjects.iter().map(|it| self.in_scene(it, claim, scene).unless(self.caveat(scene))))
        };
        let routines = self.idle_routines();
        if routines.is_empty() || claim.moment == Moment::Start || subject.contains('(') {
            return of(self.question.scene);
        }
        // The sentence names no call, so it is about the deployment or about an entrypoint that takes no argument.
        let called = routines.iter().filter(|it| it.arguments.is_empty()).take(8).map(|it| {
            of(&Scene { calls: vec![Call { name: it.name.clone(), ..Call::default() }], ..self.question.scene.clone() })
        });
        let answer = match Answer::best(called) {
            answer @ (Answer::Holds(_) | Answer::False(..)) if [Moment::Later, Moment::End].contains(&claim.moment) => {
                answer
            }
            answer => Answer::best([answer, of(self.question.scene)]),
        };
        let is_stored =
            !matches!(self.look(self.draft.trim_end().len(), subject, claim, self.question.scene), Sight::Unseen);
        answer.unless(
            (is_stored && routines.iter().any(|it| !it.arguments.is_empty()))
                .then_some("it does not say which calls are made"),
        )
    }

    fn in_scene(&self, subject: &str, claim: &Value, scene: &Scene) -> Answer {
        // "After the loop" is at no point inside one.
        let pieces = self.study.reading.fragment.iter().flat_map(|fragment| &fragment.pieces);
        let ends: Vec<usize> =
            pieces.filter_map(|it| self.offset(it.text.origin(0..it.text.trim_end().len()).end)).collect();
        let mut points = self.points(scene);
        if claim.moment == Moment::Later
            && points.first().is_some_and(|at| matches!(self.look(*at, subject, claim, scene), Sight::Seen(_)))
        {
            let last = points[0];
            points.retain(|at| *at == last || ends.contains(at));
        }
        let mut sights = points.into_iter().map(|at| self.look(at, subject, claim, scene));
        let (mut is_in_scope, mut last) = (false, None);
        while last.is_none()
            && let Some(sight) = sights.next()
        {
            is_in_scope |= !matches!(sight, Sight::Unseen);
            last = if let Sight::Seen(answer) = sight { Some(answer) } else { None };
        }
        let Some(last) = last else { return if is_in_scope { self.never_there(subject, scene) } else { Answer::Moot } };
        let topic = named(Some(subject), "");
        let last = match (last, claim.is_negated) {
            (Answer::Holds(trial), true) => {
                return Answer::False(format!("{topic} is {} here", excerpt(&claim.value, 200)), trial);
            }
            (Answer::False(_, trial), true) => return Answer::Holds(trial),
            (holds @ Answer::Holds(_), _) if claim.moment != Moment::Start && claim.moment != Moment::Passing => {
                return holds;
            }
            (last, _) => last,
        };
        let earlier = sights.filter_map(|sight| if let Sight::Seen(answer) = sight { Some(answer) } else { None });
        let mut all: Vec<Answer> = std::iter::once(last).chain(earlier).collect();
        let holds = |answer: &Answer| matches!(answer, Answer::Holds(_));
        let is_only_at_first = all.iter().rev().skip_while(|it| holds(it)).all(|it| !holds(it));
        let moment = if self.question.is_ahead && [Moment::Unsaid, Moment::Now].contains(&claim.moment) {
            Moment::Sometime
        } else {
            claim.moment
        };
        match moment {
            _ if self.question.spot.is_some() => all.swap_remove(0),
            Moment::Start if all.last().is_some_and(holds) || !all.iter().any(holds) => {
                all.pop().unwrap_or(Answer::Moot)
            }
            Moment::Passing => Answer::unknown("it does not say when in a way that was understood"),
            _ if !all.iter().any(holds) => all.swap_remove(0),
            Moment::Sometime => Answer::best(all),
            Moment::End | Moment::Now => all.swap_remove(0),
            Moment::Later if is_only_at_first => all.swap_remove(0),
            _ => Answer::unknown("that is so at one point of the run, but not at the one that seems meant"),
        }
    }

    /// No run gets to where the subject has a value.
    fn never_there(&self, subject: &str, scene: &Scene) -> Answer {
        let is_plain =
            self.study.shape() != Some(Shape::Declarations) && self.desk.manual.routines(&self.draft).is_empty();
        let runs = if is_plain || !scene.calls.is_empty() { self.runs(&self.draft, scene, None) } else { Vec::new() };
        match runs.into_iter().next() {
            Some(Run { failure: Some(values), request, .. }) if self.question.failing.is_empty() => {
                let message =
                    format!("it {} before {} has a value", super::endings::failure(&values), named(Some(subject), ""));
                Answer::False(message, Some(request))
            }
            _ if scene.calls.is_empty() => Answer::unknown("no run without arguments gets there"),
            _ => Answer::unknown("its calls do not fit the example"),
        }
    }

    /// What the example's last line sets or shows.
    fn last_subject(&self) -> Option<String> {
        let (code, manual) = (&self.study.reading.code, self.desk.manual);
        let piece = self.study.reading.fragment.as_ref().ok()?.pieces.last().map(|piece| piece.text.to_string());
        let last = lines(code).last().map(|line| line.to_string());
        let is_column = self.study.shape() == Some(Shape::Expression) && manual.subject(code.trim()).is_none();
        let candidates = [
            Some(code.trim().to_owned()),
            piece.filter(|_| self.study.shape() != Some(Shape::Expression)),
            last.filter(|_| is_column),
        ];
        // A loop or a branch results in the variable that it mentions last.
        let declared = |name: &&str| {
            self.study
                .reading
                .fragment
                .iter()
                .flat_map(|it| &it.pieces)
                .any(|it| it.place == Place::Local && it.declares.iter().any(|it| it == name))
        };
        let masked = self.desk.masked(code);
        let variable = masked
            .rsplit(|it| !manual.is_letter(it))
            .find(declared)
            .filter(|_| !lines(code).any(|line| manual.displays(&line)));
        candidates.into_iter().flatten().find_map(|code| manual.subject(&code)).or(variable.map(str::to_owned))
    }

    /// A claim about "the result": of the last call, or else of the last line or of what is printed.
    fn result(&self, claim: &Value) -> Answer {
        let (scene, manual) = (self.question.scene, self.desk.manual);
        let of = |subject: &str| self.value(&Value { subject: Some(subject.to_owned()), ..claim.clone() });
        if !manual.routines(&self.draft).is_empty() && self.study.shape() != Some(Shape::Instructions) {
            let Some(run) = self.runs(&self.draft, scene, None).into_iter().next() else {
                return Answer::unknown("its calls do not fit the example");
            };
            let claimed = excerpt(&claim.value, 200);
            return match run.returned.as_ref().map(|found| (found, compare(found, "", claim))) {
                Some((_, Likeness::Same)) => Answer::Holds(Some(run.request)),
                Some((found, Likeness::Other)) => Answer::False(
                    format!("the result is {} here, not {claimed}", excerpt(found, 200)),
                    Some(run.request),
                )
                .unless(self.caveat(scene)),
                _ if self.study.lexicon.has_stack => of(STORAGE),
                _ => Answer::unknown("it does not say which value is meant"),
            };
        }
        let last = self.last_subject().map_or(Answer::Moot, |subject| of(&subject));
        let runs = self.runs(&self.draft, scene, None);
        let is_printed = runs.iter().any(|run| has_part(&run.text.join(" "), unquoted(&claim.value)));
        let elsewhere = || {
            let others: Vec<String> =
                lines(&self.study.reading.code).take(POINTS).filter_map(|line| manual.subject(&line)).collect();
            others.iter().any(|subject| matches!(of(subject), Answer::Holds(_)))
        };
        match last {
            Answer::Holds(_) => last,
            _ if is_printed && !claim.is_negated => Answer::Holds(None),
            _ if self.study.shape() == Some(Shape::Expression) && elsewhere() => Answer::Holds(None),
            _ if elsewhere() => Answer::unknown("it does not say which value is meant"),
            Answer::Moot if runs.iter().any(|run| !run.text.is_empty()) => self.prints(&printed(claim, Extent::Part)),
            Answer::Moot => Answer::unknown("it does not say which value is meant"),
            _ => last,
        }
    }

    pub(super) fn typed(&self, subject: Option<&str>, claimed: &str) -> Answer {
        let spot = self.question.spot;
        let own = || if let Some(spot) = spot { spot.subject.clone() } else { self.last_subject() };
        let Some(subject) = subject.map(str::to_owned).or_else(own) else { return Answer::Moot };
        let probe = |at| Probe { at, trailing: spot.is_some_and(|it| it.trailing), subject: &subject, value: None };
        let found: Vec<String> =
            self.points(&Scene::default()).into_iter().filter_map(|at| self.type_at(probe(at))).take(8).collect();
        let is_it = |found: &String| match subject.as_str() {
            STACK if self.study.lexicon.has_stack => is_stack(found, claimed),
            _ => is_type(found, claimed),
        };
        match found.first() {
            None => Answer::Moot,
            Some(first) if is_it(first) || !self.study.lexicon.has_stack && found.iter().any(is_it) => {
                Answer::Holds(None)
            }
            Some(first) => Answer::False(
                format!(
                    "{} has the type `{}`, not `{}`",
                    named(Some(&subject), ""),
                    excerpt(first, 200),
                    excerpt(claimed, 200)
                ),
                None,
            ),
        }
    }
}

fn printed(claim: &Value, extent: Extent) -> Printed {
    Printed { lines: vec![unquoted(&claim.value).to_owned()], extent, code: None, is_negated: claim.is_negated }
}

/// A type may be given by its first word alone, as "a `list`".
fn is_type(found: &str, claimed: &str) -> bool {
    let words = |ty: &str| -> Vec<String> {
        let all = pattern!(r"[%:@]?\w+").find_iter(ty).map(|word| word.as_str().replace("Real", "Rational"));
        let mut all: Vec<String> = all.filter(|word| word.starts_with(char::is_alphabetic)).collect();
        // A pair on the right of a pair may be written flat.
        let mut seen = false;
        all.retain(|word| word != "pair" || !std::mem::replace(&mut seen, true));
        all
    };
    let (found, claimed) = (words(found), words(claimed));
    found == claimed
        || claimed.len() == 1 && found.first() == claimed.first()
        || found == ["text"] && claimed == ["string"]
}

fn is_stack(found: &str, claimed: &str) -> bool {
    let (found, mut claimed) = (items(found, &[':']), items(claimed, &[':']));
    let is_open = claimed.pop_if(|last| *last == "…").is_some();
    (found.len() == claimed.len() || is_open && found.len() > claimed.len())
        && found.iter().zip(&claimed).all(|(a, b)| is_type(a, b))
}
