//! Two searches over a language's cuts: for the smallest program that still disagrees, and for the largest that does
//! without some rules.

use super::bench::{Bench, Witness};
use super::judged::Judged;
use super::symptom::Outcome;
use crate::protocol::oracle::guarded;
use std::collections::BTreeSet;
use std::ops::Range;
use stepwright_kernel::{Language, Sample};

/// The most candidates that the oracle judges in one search.
const CANDIDATES: usize = 20_000;
/// Excision makes this many careful cuts, and then as many bold ones.
const CUTS: usize = 6;

pub(super) struct Shrunk {
    pub witness: Witness,
    /// The rules fired by the programs, one cut smaller, on which both sides agree.
    pub innocent: BTreeSet<&'static str>,
}

/// Shrinks while the oracle's verdict and the symptom stay the same, and the result is `acceptable`.
pub(super) fn minimise(
    language: &dyn Language,
    bench: &mut Bench,
    mut witness: Witness,
    acceptable: impl Fn(&Witness) -> bool,
) -> Shrunk {
    let mut innocent = BTreeSet::new();
    let mut candidates = 0;
    // The cuts before one that worked have just failed, so the search goes on from there, and later comes round.
    let mut start = 0;
    loop {
        let mut smaller = None;
        for (position, cut) in cuts(language, &witness.program).enumerate().skip(start) {
            candidates += 1;
            if bench.is_spent() || candidates > CANDIDATES {
                return Shrunk { witness, innocent };
            }
            let program = witness.program.replaced_by(cut);
            if !program.is_judged_like(&witness.program) {
                continue;
            }
            let fired: Vec<_> = program.fired.keys().copied().collect();
            match bench.test(program) {
                Ok(found) if found.symptom == witness.symptom && acceptable(&found) => {
                    smaller = Some((position, found));
                    break;
                }
                Err(Outcome::Agrees) => innocent.extend(fired),
                _ => {}
            }
        }
        match smaller {
            Some(found) => {
                (start, witness) = found;
                innocent.clear();
            }
            None if start == 0 => return Shrunk { witness, innocent },
            None => start = 0,
        }
    }
}

/// Cuts as little as it can from a program until its `weight` is 0. Only the oracle is asked.
pub(super) fn excise(language: &dyn Language, program: &Judged, weight: impl Fn(&Judged) -> u64) -> Option<Judged> {
    let mut program = program.clone();
    for round in 0..2 * CUTS {
        if weight(&program) == 0 {
            break;
        }
        program = lighten(language, &program, &weight, round < CUTS)?;
    }
    (weight(&program) == 0).then_some(program)
}

/// One cut that lessens the weight. The boldest shows where the weight is, and only the cuts inside it are then tried.
fn lighten(
    language: &dyn Language,
    program: &Judged,
    weight: impl Fn(&Judged) -> u64,
    careful: bool,
) -> Option<Judged> {
    let source = &program.request.source;
    let (mut best, mut region, mut limit) = (None, 0..source.len(), weight(program) - 1);
    let mut kept = 0;
    for cut in cuts(language, program).take(CANDIDATES) {
        let changed = changed(source, &cut.source);
        // A cut of the input alone silences the whole of a call, so it is no careful one.
        if changed.is_empty() || changed.start < region.start || changed.end > region.end || cut.source.len() < kept {
            continue;
        }
        let candidate = program.replaced_by(cut);
        if candidate.is_judged_like(program) && candidate.is_decided() && weight(&candidate) <= limit {
            limit = if careful { limit } else { weight(&candidate) };
            // Text repeats, so the edge of a change is known only to the line.
            region = whole_lines(source, changed);
            kept = candidate.request.source.len() + 1;
            best = Some(candidate);
        }
    }
    best
}

/// The bytes of `before` that lie between the start and the end that it shares with `after`.
fn changed(before: &str, after: &str) -> Range<usize> {
    let start = before.bytes().zip(after.bytes()).take_while(|(one, other)| one == other).count();
    let rest = [before, after].map(|text| text.as_bytes()[start..].iter().rev());
    let [one, other] = rest;
    start..before.len() - one.zip(other).take_while(|(one, other)| one == other).count()
}

fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let (bytes, is_end) = (text.as_bytes(), |byte: &u8| *byte == b'\n');
    let start = bytes[..range.start].iter().rposition(is_end).unwrap_or(0);
    start..bytes[range.end..].iter().position(is_end).map_or(bytes.len(), |offset| range.end + offset + 1)
}

/// The language's cuts. A panic among them ends the search, and not the campaign.
fn cuts(language: &dyn Language, program: &Judged) -> impl Iterator<Item = Sample> + use<> {
    let mut cuts = guarded(|| Ok(language.shrink(&program.sample()))).ok();
    std::iter::from_fn(move || guarded(|| Ok(cuts.as_mut().and_then(Iterator::next))).ok()?).fuse()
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
