//! The search for the largest part of a program that does without some rules. Only the oracle is asked.
//!
//! Making a cut costs a printing of the whole program. So the cuts are listed once, each as an edit of the text, and
//! several edits are then made together.

use super::judged::Judged;
use super::shrink::cuts;
use std::ops::Range;
use stepwright_kernel::{Language, Sample};

/// How many of a language's boldest cuts are listed in one round.
const CUTS: usize = 200;
const ROUNDS: usize = 4;

#[derive(Clone)]
struct Edit {
    range: Range<usize>,
    text: String,
    /// The input, if the cut changes it.
    input: Option<serde_json::Value>,
}

/// Cuts as little as it can from a program until its `weight` is 0.
pub(super) fn excise(language: &dyn Language, program: &Judged, weight: impl Fn(&Judged) -> u64) -> Option<Judged> {
    let mut program = program.clone();
    for _ in 0..ROUNDS {
        if weight(&program) == 0 {
            break;
        }
        program = lighten(language, &program, &weight)?;
    }
    (weight(&program) == 0).then_some(program)
}

/// Makes the edits that lessen the weight, the smallest first. A larger one takes the place of those that it touches.
fn lighten(language: &dyn Language, program: &Judged, weight: impl Fn(&Judged) -> u64) -> Option<Judged> {
    let mut useful = useful_edits(language, program, &weight);
    // A cut of the input alone silences the whole of a call, so it comes last.
    useful.sort_by_key(|edit| (edit.range.is_empty(), edit.range.len().saturating_sub(edit.text.len())));
    let (mut made, mut best, mut left) = (Vec::new(), None, weight(program));
    for edit in &useful {
        let mut edits: Vec<&Edit> = made.iter().copied().filter(|made: &&Edit| !made.touches(edit)).collect();
        edits.push(edit);
        if let Some(lighter) = edited(program, &mut edits).filter(|candidate| weight(candidate) < left) {
            (left, made, best) = (weight(&lighter), edits, Some(lighter));
        }
        if left == 0 {
            break;
        }
    }
    best
}

fn useful_edits(language: &dyn Language, program: &Judged, weight: impl Fn(&Judged) -> u64) -> Vec<Edit> {
    let whole = program.sample();
    let (mut useful, mut weightless) = (Vec::new(), Vec::<Range<usize>>::new());
    for edit in cuts(language, program).take(CUTS).map(|cut| Edit::between(&whole, cut)) {
        if weightless.iter().any(|range| range.start <= edit.range.start && edit.range.end <= range.end) {
            continue;
        }
        match edited(program, &mut [&edit]) {
            Some(candidate) if weight(&candidate) < weight(program) => useful.push(edit),
            Some(_) if edit.text.is_empty() && !edit.range.is_empty() => weightless.push(edit.range),
            _ => {}
        }
    }
    useful
}

/// The program after edits that do not touch, if the oracle still judges it alike.
fn edited(program: &Judged, edits: &mut [&Edit]) -> Option<Judged> {
    let mut sample = program.sample();
    edits.sort_by_key(|edit| std::cmp::Reverse(edit.range.start));
    for edit in edits {
        sample.source.replace_range(edit.range.clone(), &edit.text);
        sample.input = edit.input.clone().unwrap_or(sample.input);
    }
    Some(program.replaced_by(sample)).filter(|candidate| candidate.is_judged_like(program) && candidate.is_decided())
}

impl Edit {
    fn between(before: &Sample, after: Sample) -> Edit {
        let shared = |(one, other): (char, char)| (one == other).then_some(one.len_utf8());
        let start: usize = before.source.chars().zip(after.source.chars()).map_while(shared).sum();
        let (old, new) = (&before.source[start..], &after.source[start..]);
        let end: usize = old.chars().rev().zip(new.chars().rev()).map_while(shared).sum();
        let text = new[..new.len() - end].to_owned();
        Edit {
            range: start..before.source.len() - end,
            text,
            input: Some(after.input).filter(|it| *it != before.input),
        }
    }

    fn touches(&self, other: &Edit) -> bool {
        let apart = self.range.end < other.range.start || other.range.end < self.range.start;
        !apart || (self.input.is_some() && other.input.is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::messages::Request;
    use serde_json::json;

    #[test]
    fn excision_takes_out_every_use_and_keeps_the_rest() {
        let language = &stepwright_krypton::Krypton;
        let source = "Output(11 + 12);\nOutput(13 * 14);\nOutput(15 - 16);\nOutput(17 * 18 - 19);\n";
        let program = Judged::new(Request::run("krypton", source, json!({})));
        let products = |program: &Judged| program.request.source.matches('*').count() as u64;
        let rest = excise(language, &program, products).unwrap().request.source;
        assert!(!rest.contains('*') && ["11 + 12", "15 - 16", "- 19"].iter().all(|part| rest.contains(part)), "{rest}");
        assert!(excise(language, &program, |_| 1).is_none());
    }
}
