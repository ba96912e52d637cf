//! Tries the claims that an example, or one line of it, prints something.

use super::likeness::{Likeness, has_part, plainly};
use super::{Answer, Run, Spot, Trial};
use crate::prose::claims::{Extent, Mood, Printed, Value, shown};
use crate::prose::english::unquoted;
use stepwright_kernel::examples::{MARK, Place, Shape, lines};

fn squeezed(lines: &[String]) -> String {
    lines.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")
}

/// A sentence may add its own full stop or an afterthought, and part numbers by commas. A block is as it is printed.
fn are_same(found: &[String], claimed: &[String], is_exact: bool) -> bool {
    let (ours, theirs) = (squeezed(found), squeezed(claimed));
    if ours == theirs || is_exact || ours.is_empty() {
        return ours == theirs;
    }
    let bare = |text: &str| unquoted(text.trim_end_matches(['.', ','])).trim_end_matches(['.', ',']).to_owned();
    let is_plain = |text: &str| pattern!(r"^(?i:true|false|[-\d., ]|then|and)+$").is_match(text);
    bare(&ours) == bare(&theirs)
        || theirs.strip_prefix(&ours).is_some_and(|rest| {
            pattern!(r"^([,;] [a-z]| \(| - | —| (because|since|as|and|again|twice|on|to|here)\b)").is_match(rest)
        })
        || is_plain(&ours)
            && is_plain(&theirs)
            && plainly(&ours, &pattern!("then|and").replace_all(&theirs, "")) == Likeness::Same
        || found.len() > 1
            && [", ", " then ", ", then ", " / ", " and "].iter().any(|joint| found.join(joint) == bare(&theirs))
}

fn has_phrase(line: &str, phrase: &str) -> bool {
    let is_apart = |(at, _): (usize, &str)| {
        !line[..at].ends_with(char::is_alphanumeric) && !line[at + phrase.len()..].starts_with(char::is_alphanumeric)
    };
    line.match_indices(phrase).any(is_apart)
}

/// Whether the claimed lines are among those found, in order. A number or a phrase may be part of a line.
fn are_among(found: &[String], claimed: &[String]) -> bool {
    let (whole, mut rest) = (squeezed(found), found.iter());
    let is_in = |line: &String, part: &String| {
        are_same(std::slice::from_ref(line), std::slice::from_ref(part), false)
            || if part.parse::<f64>().is_ok() {
                has_part(&line.replace(['"', '\''], " "), part)
            } else {
                has_phrase(line, part)
            }
    };
    !claimed.is_empty()
        && (claimed.iter().all(|part| rest.any(|line| is_in(line, part)))
            || format!(" {whole} ").contains(&format!(" {} ", squeezed(claimed))))
}

/// Whether a remark has most of the words of what is printed, and so is meant to be that.
fn resembles(found: &[String], claimed: &[String]) -> bool {
    let (ours, theirs) = (squeezed(found), squeezed(claimed));
    let (ours, theirs): (Vec<_>, Vec<_>) = (ours.split(' ').collect(), theirs.split(' ').collect());
    ours.len() == theirs.len() && 2 * ours.iter().zip(&theirs).filter(|(a, b)| a == b).count() >= ours.len()
}

fn differs(what: &str, found: &[String], claim: &Printed, run: Run) -> Answer {
    Answer::False(format!("{what} prints {}, not {}", shown(found), shown(&claim.lines)), Some(run.request))
}

impl Trial<'_> {
    pub(super) fn prints(&self, claim: &Printed) -> Answer {
        let scene = self.question.scene;
        let answer = match self.question.spot {
            Some(spot) => self.line_prints(spot, claim),
            None => self.example_prints(claim),
        };
        answer.unless(self.caveat(scene))
    }

    /// A run, without what the borrowed code prints before the example starts.
    fn own_run(&self) -> Option<Run> {
        let scene = self.question.scene;
        let mut run = self.runs(&self.draft, scene, None).into_iter().next()?;
        let pieces = self.study.reading.fragment.as_ref().ok()?.pieces.iter().filter(|it| it.place == Place::Local);
        let first = pieces.map(|piece| piece.text.origin(0..piece.text.len()).start).next();
        if let Some(at) = first
            .and_then(|start| self.draft.end_of(start..start + 1))
            .filter(|_| self.study.shape() != Some(Shape::Program))
        {
            let marked = format!("{} {} {}", &self.draft[..at - 1], self.marker("start"), &self.draft[at - 1..]);
            let texts = self.runs(&marked, scene, None).into_iter().next().map(|run| run.text).unwrap_or_default();
            run.text.drain(..texts.iter().position(|line| line.contains(MARK)).unwrap_or(0).min(run.text.len()));
        }
        run.text.retain(|line| !line.trim().is_empty());
        Some(run)
    }

    fn marker(&self, word: &str) -> String {
        self.desk.manual.reveal(&[&format!("\"{MARK}-{word}\"")])
    }

    /// Authors say that an expression "prints" its value.
    fn as_a_value(&self, claim: &Printed) -> Option<Answer> {
        let [only] = &claim.lines[..] else { return None };
        Some(self.value(&Value { is_negated: claim.is_negated, ..Value::new(None, only.clone()) }))
    }

    fn example_prints(&self, claim: &Printed) -> Answer {
        let Some(run) = self.own_run() else { return Answer::unknown("it cannot be run on what the page gives it") };
        let (found, is_listed) = (run.text.clone(), claim.extent == Extent::Listed);
        if found.is_empty() && !claim.lines.is_empty() && !claim.is_negated {
            match self.study.shape() {
                Some(Shape::Declarations) if claim.code.is_none() => {
                    return Answer::unknown("the example runs nothing");
                }
                Some(Shape::Expression)
                    if claim.code.is_none()
                        && let Some(answer) = self.as_a_value(claim) =>
                {
                    return answer;
                }
                _ => {}
            }
        }
        let is_elided = |line: &String| ["...", "…", "[...]"].contains(&line.trim());
        let given: Vec<String> = claim.lines.iter().filter(|line| !is_elided(line)).cloned().collect();
        let is_error = |line: &String| pattern!(r"(?i)error|fail|abort|exception|panic|assert|by zero").is_match(line);
        let told: Vec<String> = given.iter().filter(|line| !is_error(line) || found.contains(line)).cloned().collect();
        let is_whole =
            are_same(&found, &given, is_listed) || run.failure.is_some() && are_same(&found, &told, is_listed);
        let sites = lines(&self.study.reading.code).filter(|line| self.desk.manual.displays(line)).count();
        let is_nth = |line: Option<&String>| line.is_some_and(|line| are_among(std::slice::from_ref(line), &given));
        let is_in_one_line = found.len() == 1 && given.len() == 1 && given[0].parse::<f64>().is_ok();
        let is_roughly = found.len() == given.len()
            && plainly(&squeezed(&found), &squeezed(&given)) == Likeness::Unclear
            && !squeezed(&given).contains(char::is_alphabetic);
        match (claim.extent, are_among(&found, &given)) {
            (_, is_among) if claim.is_negated => match is_among && found.iter().any(|line| given.contains(line)) {
                true => Answer::False(format!("it does print {}", shown(&given)), Some(run.request)),
                false => Answer::Holds(Some(run.request)),
            },
            _ if is_whole => Answer::Holds(Some(run.request)),
            (Extent::Part, _) if given.is_empty() => Answer::unknown("it does not say what prints nothing"),
            (Extent::Nth(index), true) if !is_nth(found.get(index)) => {
                Answer::unknown("that is printed, but not in that place")
            }
            (Extent::Last, true) if !is_nth(found.last()) => Answer::unknown("that is printed, but not last"),
            (Extent::Nth(_) | Extent::Last, true) => Answer::Holds(Some(run.request)),
            (Extent::Part, true) if sites > 1 || given.len() == 1 => Answer::Holds(Some(run.request)),
            (_, true) if given.len() < claim.lines.len() || is_in_one_line && !is_listed => {
                Answer::Holds(Some(run.request))
            }
            (Extent::Whole, true) if given.len() == 1 && (sites > 1 || found.len() == 1) => {
                Answer::unknown("that is only a part of what it prints")
            }
            _ if self.question.mood == Mood::Aside
                && 2 * found.iter().filter(|line| given.contains(line)).count() < found.len().max(given.len()) =>
            {
                Answer::Moot
            }
            _ if run.is_cut => Answer::unknown("the run waits for an answer, or does not end"),
            _ if self.desk.manual.is_open(&self.draft) && is_listed && are_among(&given, &found) => {
                Answer::unknown("it shows more than the text of the run")
            }
            _ if is_roughly && !is_listed => Answer::unknown("it gives fewer digits than are printed"),
            _ => differs("it", &found, claim, run),
        }
    }

    /// What some code of the example prints, each time that it is run.
    fn rounds(&self, spot: &Spot) -> Option<(Vec<Vec<String>>, Run)> {
        let (start, end) = (self.draft.end_of(spot.code.start..spot.code.start + 1)? - 1, self.offset(spot.code.end)?);
        let draft = &self.draft;
        let marked = format!(
            "{} {} {} {} {}",
            &draft[..start],
            self.marker("start"),
            draft.get(start..end)?,
            self.marker("end"),
            &draft[end..]
        );
        let run = self.runs(&marked, self.question.scene, None).into_iter().next()?;
        let rounds = run.text.split(|line| line.contains(&format!("{MARK}-start"))).skip(1);
        let rounds: Vec<Vec<String>> =
            rounds.map(|round| round.iter().take_while(|it| !it.contains(MARK)).cloned().collect()).collect();
        Some((rounds, run))
    }

    fn line_prints(&self, spot: &Spot, claim: &Printed) -> Answer {
        let rounds = self.rounds(spot);
        let is_unreached = rounds.as_ref().is_some_and(|(rounds, _)| rounds.is_empty());
        let Some((rounds, run)) = rounds.filter(|(rounds, _)| rounds.iter().any(|it| !it.is_empty())) else {
            let is_expression = self.study.shape() == Some(Shape::Expression) && spot.subject.is_some();
            return match self.example_prints(&Printed { extent: Extent::Part, ..claim.clone() }) {
                _ if claim.lines.is_empty() => Answer::Holds(None),
                _ if is_expression && let Some(answer) = self.as_a_value(claim) => answer,
                _ if self.question.mood == Mood::Aside => Answer::Moot,
                Answer::False(..)
                    if is_unreached && self.study.page.text[spot.code.clone()].contains(&squeezed(&claim.lines)) =>
                {
                    Answer::Holds(None)
                }
                Answer::False(..) if is_unreached && spot.trailing => Answer::unknown("the run does not get there"),
                answer => answer,
            };
        };
        let all = rounds.concat();
        let is_so =
            rounds.iter().chain([&all]).any(|found| are_same(found, &claim.lines, claim.extent == Extent::Listed))
                || (claim.lines.len() == 1 && claim.lines[0].parse::<f64>().is_ok()
                    || claim.extent == Extent::Part && rounds.len() > 1)
                    && are_among(&all, &claim.lines);
        match () {
            _ if is_so != claim.is_negated => Answer::Holds(Some(run.request)),
            _ if claim.is_negated || claim.lines.is_empty() && rounds.len() > 1 => {
                Answer::unknown("that may be so in some round")
            }
            _ if self.question.mood == Mood::Aside && !rounds.iter().any(|found| resembles(found, &claim.lines)) => {
                Answer::Moot
            }
            _ if all.len() == 1
                && plainly(&all[0], &squeezed(&claim.lines)) == Likeness::Unclear
                && !squeezed(&claim.lines).contains(char::is_alphabetic) =>
            {
                Answer::unknown("it gives fewer digits than are printed")
            }
            _ => differs("this line", &all, claim, run),
        }
    }
}
