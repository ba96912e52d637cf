//! The search for the smallest program that still disagrees.

use super::bench::{Bench, Witness};
use super::judged::Judged;
use super::symptom::Outcome;
use crate::protocol::oracle::guarded;
use std::collections::{BTreeMap, BTreeSet};
use stepwright_kernel::{Language, Sample};

/// The most candidates that the oracle judges in one search.
const CANDIDATES: usize = 20_000;

pub(super) struct Shrunk {
    pub witness: Witness,
    /// The rules that some cut removes, after which both sides agree; with each, the fewest rules that go with it.
    pub pivotal: BTreeMap<&'static str, usize>,
    /// The rules that the program fired before it was shrunk. Any other came with a cut, such as `()` for some code.
    pub original: BTreeSet<&'static str>,
}

/// Shrinks while the oracle's verdict and the symptom stay the same, and the result is `acceptable`.
pub(super) fn minimise(
    language: &dyn Language,
    bench: &mut Bench,
    mut witness: Witness,
    acceptable: impl Fn(&Witness) -> bool,
) -> Shrunk {
    let mut pivotal = BTreeMap::new();
    let original = witness.program.fired();
    let mut candidates = 0;
    // The cuts before one that worked have just failed, so the search goes on from there, and later comes round.
    let mut start = 0;
    loop {
        let mut smaller = None;
        for (position, cut) in cuts(language, &witness.program).enumerate().skip(start) {
            candidates += 1;
            if bench.is_spent() || candidates > CANDIDATES {
                return Shrunk { witness, pivotal, original };
            }
            let program = witness.program.replaced_by(cut);
            if !program.is_judged_like(&witness.program) {
                continue;
            }
            let lost = witness.program.lost_in(&program);
            match bench.test(program) {
                Ok(found) if found.symptom == witness.symptom && acceptable(&found) => {
                    smaller = Some((position, found));
                    break;
                }
                Err(Outcome::Agrees) => {
                    for rule in &lost {
                        let fewest = pivotal.entry(*rule).or_insert(usize::MAX);
                        *fewest = lost.len().min(*fewest);
                    }
                }
                _ => {}
            }
        }
        match smaller {
            Some(found) => {
                (start, witness) = found;
                pivotal.clear();
            }
            None if start == 0 => return Shrunk { witness, pivotal, original },
            None => start = 0,
        }
    }
}

/// The language's cuts. A panic among them ends the search, and not the campaign.
pub(super) fn cuts(language: &dyn Language, program: &Judged) -> impl Iterator<Item = Sample> + use<> {
    let mut cuts = guarded(|| Ok(language.shrink(&program.sample()))).ok();
    std::iter::from_fn(move || guarded(|| Ok(cuts.as_mut().and_then(Iterator::next))).ok()?).fuse()
}
