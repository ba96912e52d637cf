//! Tries the claim that an example does what the one before it does.

use super::Verdict;
use super::context::{History, Needs, Offer, Position};
use super::desk::Desk;
use super::mending::{BEFORE_ALL, Case};
use crate::protocol::oracle::guarded;
use crate::report::text::excerpt;
use std::collections::BTreeSet;
use std::ops::Range;
use stepwright_kernel::examples::{Piece, Place, SHOWN, Shape};
use stepwright_kernel::{Counterexample, Equivalence};

/// A draft of each example.
struct Pair {
    drafts: [String; 2],
    /// The instruction that was added to both, to show their variables.
    added: Option<String>,
}

/// One of the two examples, with what it borrows.
struct Side<'c> {
    case: Case<'c>,
    borrowed: Vec<&'c Offer>,
}

impl<'c> Side<'c> {
    fn new((case, position): (Case<'c>, Position), also: &[String]) -> Side<'c> {
        let needs = Needs { fragment: case.fragment, position, also, history: History::None, wary: false };
        Side { case, borrowed: case.context.lend(case.desk, needs) }
    }

    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.borrowed.iter().map(|offer| &offer.piece).chain(&self.case.fragment.pieces)
    }

    fn declared(&self, is_local: bool) -> BTreeSet<&str> {
        let pieces = self.pieces().filter(|piece| (piece.place == Place::Local) == is_local);
        pieces.flat_map(|piece| &piece.declares).map(String::as_str).collect()
    }

    /// A well-formed draft that ends by showing these values, if nothing had to be taken out of it.
    fn draft(&self, subjects: &[&str]) -> Option<String> {
        let text = self.case.desk.manual.reveal(subjects).into();
        let last = (!subjects.is_empty()).then_some(Piece { place: Place::Local, declares: Vec::new(), text });
        let mended = self.case.judge(&self.borrowed, last.as_ref());
        (mended.is_accepted && mended.doubts.iter().all(|(at, _)| *at == BEFORE_ALL)).then(|| mended.draft.to_string())
    }

    /// The value that it is, if it is an expression.
    fn value(&self) -> Option<&str> {
        let code = self.case.reading.code.trim().trim_end_matches(';');
        (self.case.fragment.shape == Shape::Expression && self.draft(&[code]).is_some()).then_some(code)
    }
}

/// `at` is the place of the claim, and `line` that of the first example.
pub(super) fn check(
    first: (Case, Position),
    second: (Case, Position),
    at: Range<usize>,
    line: usize,
    verdict: &mut Verdict,
) {
    let claim = format!("equivalent to the example on line {line}");
    let shared = |side: Side| -> Vec<String> {
        let earlier = side.borrowed.iter().filter(|offer| offer.position.example < first.1.example);
        earlier.flat_map(|offer| offer.piece.declares.clone()).collect()
    };
    let also = [shared(Side::new(first, &[])), shared(Side::new(second, &[]))].concat();
    let (a, b) = (Side::new(first, &also), Side::new(second, &also));
    let pairs = match pairs(&a, &b) {
        Ok(pairs) => pairs,
        Err(why) => return verdict.leave_unchecked(at.start, format!("it is {claim}"), why),
    };
    let desk = second.0.desk;
    let compare =
        |[left, right]: &[String; 2]| guarded(|| desk.language.equivalent(&desk.program(left), &desk.program(right)));
    // The first value of a variable that the two only borrow is no part of the claim.
    let borrowed = a.borrowed.iter().flat_map(|offer| &offer.piece.declares).map(String::as_str);
    let borrowed: Vec<&str> = borrowed.collect();
    let (mut laws, mut unknown, mut was_run) = (Vec::new(), None, false);
    for Pair { drafts, added } in &pairs {
        let mut answer = (compare(drafts), drafts.clone());
        if !matches!(answer.0, Ok(Equivalence::Refuted(_)))
            && let [Some(left), Some(right)] = drafts.each_ref().map(|draft| desk.manual.generalise(draft, &borrowed))
            && let general = [left, right]
            && let refuted @ Ok(Equivalence::Refuted(_)) = compare(&general)
        {
            answer = (refuted, general);
        }
        match answer {
            (Ok(Equivalence::Proved(steps)), _) => laws.extend(steps.iter().map(|step| step.law)),
            (Ok(Equivalence::Refuted(found)), drafts) if is_of_one_step(&a, &b, first.1) => {
                verdict.trials.extend(drafts.iter().map(|source| desk.request(source, Some(found.input.clone()))));
                let added = added.as_ref().map(|added| format!("with `{added}` added to both, ")).unwrap_or_default();
                let how = format!("{added}{}", difference(desk, &drafts, &found));
                verdict.note_false(at.start, format!("it is {claim}"), &how);
                return verdict.refute(at, format!("it is not {claim}: {how}"));
            }
            (Ok(Equivalence::Refuted(_)), _) => {
                unknown = Some("it may stand for only a part of that example".to_owned())
            }
            (Ok(Equivalence::Unknown(_)), _) if drafts.iter().all(|draft| is_closed_and_ends(desk, draft)) => {
                was_run = true
            }
            (Ok(Equivalence::Unknown(why)), _) => unknown = Some(why),
            (Err(refusal), _) => unknown = Some(refusal.to_string()),
        }
    }
    let laws = laws.into_iter().collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ");
    let told = match unknown {
        Some(why) => {
            return verdict.leave_unchecked(
                at.start,
                format!("it is {claim}"),
                &format!("it is neither proved nor refuted: {why}"),
            );
        }
        None if was_run => format!("{claim} when both are run"),
        None if laws.is_empty() => format!("{claim}, as the same program"),
        None => format!("{claim}, by {laws}"),
    };
    verdict.hold(at.start, format!("it is {claim}"), told);
}

/// The drafts to compare: for their effects, and for the values that they leave.
fn pairs(a: &Side, b: &Side) -> Result<Vec<Pair>, &'static str> {
    let both = |left: &[&str], right: &[&str]| {
        let added = (left == right && !left.is_empty()).then(|| a.case.desk.manual.reveal(left));
        Some(Pair { drafts: [a.draft(left)?, b.draft(right)?], added })
    };
    let plain = both(&[], &[]).ok_or("one of the two is not a complete, well-formed example")?;
    let shapes = [a, b].map(|side| side.case.fragment.shape);
    let stands_alone = |shape| matches!(shape, Shape::Program | Shape::Declarations | Shape::Type);
    if shapes.iter().copied().any(stands_alone) {
        let is_comparable = shapes[0] == shapes[1] && a.declared(false) == b.declared(false);
        return if is_comparable { Ok(vec![plain]) } else { Err("they declare different things") };
    }
    match (a.value(), b.value()) {
        (Some(left), Some(right)) => return Ok(Vec::from_iter(both(&[left], &[right]))),
        (None, None) if !plain.drafts.iter().any(|draft| draft.contains(SHOWN)) => {}
        _ => return Err("their results cannot be compared"),
    }
    let (left, right) = (a.declared(true), b.declared(true));
    let common: Vec<&str> = left.intersection(&right).copied().collect();
    if common.is_empty() && !left.is_empty() && !right.is_empty() {
        return Err("they declare different variables");
    }
    let shown: Vec<&str> = common.iter().copied().filter(|name| both(&[name], &[name]).is_some()).collect();
    if shown.is_empty() && !common.is_empty() {
        return Err("the values of their variables cannot be compared");
    }
    let revealed = both(&shown, &shown).filter(|_| !shown.is_empty());
    Ok([plain].into_iter().chain(revealed).collect())
}

/// An example that takes its variables from the first may restate just one of its instructions.
fn is_of_one_step(a: &Side, b: &Side, first: Position) -> bool {
    let steps = a.case.fragment.pieces.iter().filter(|piece| piece.declares.is_empty()).count();
    steps <= 1
        || b.borrowed.iter().all(|offer| offer.position.example != first.example || offer.piece.place != Place::Local)
}

/// Whether one run tells all that a draft does.
fn is_closed_and_ends(desk: &Desk, draft: &str) -> bool {
    let output = desk.input(draft).and_then(|input| desk.run(draft, &input).ok());
    !desk.manual.is_open(draft) && output.is_some_and(|output| !output.to_string().contains("out_of_fuel"))
}

/// The first lines at which the two runs part ways, after those that they share.
fn difference(desk: &Desk, drafts: &[String; 2], found: &Counterexample) -> String {
    let [left, right] = [(&drafts[0], &found.left), (&drafts[1], &found.right)]
        .map(|(source, output)| desk.language.show_output(&desk.program(source), &found.input, output));
    let shared = left.lines().zip(right.lines()).take_while(|(a, b)| a == b).count();
    let [left_line, right_line] = [&left, &right].map(|shown| {
        shown.lines().nth(shared).map_or("nothing".to_owned(), |line| format!("`{}`", excerpt(line, 200)))
    });
    let before = left.lines().take(shared).map(str::trim).collect::<Vec<_>>().join("; ");
    let before = if shared == 0 { before } else { format!("after `{}`, ", excerpt(&before, 300)) };
    format!("{before}that one gives {left_line}, and this one {right_line}")
}
