//! Programs that the laws make from one on which both sides agree. An implementation must treat them alike.

use super::bench::{Bench, Witness};
use super::group::{Group, Pair};
use super::judged::Judged;
use super::symptom::{Outcome, Symptom, diagnose};
use super::triage::{Cause, Triage};
use crate::protocol::Implementation;
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use crate::suite::finding::Disagreement as Kind;
use stepwright_kernel::Language;
use stepwright_kernel::laws::Varied;

/// The most variants of one program that are tested.
const VARIANTS: usize = 2;
/// The seeds with which a twin of a shrunk variant is sought.
const TWIN_SEEDS: u64 = 4;

/// What came of each variant of `original`.
pub(super) fn examine(
    language: &dyn Language,
    triage: &Triage,
    implementation: &mut Implementation,
    (original, seed): (&Judged, u64),
) -> Vec<Result<Vec<Cause>, Outcome>> {
    let examine_one = |(variant, pair): (Judged, Pair)| {
        let mut causes = match diagnose(original, &variant.reply) {
            Outcome::Disagrees(_) if variant.is_decided() => vec![unsound(original, variant)],
            _ => triage.examine(implementation, variant, false)?,
        };
        for cause in &mut causes {
            if let Cause::Shrunk(group) = cause {
                group.pair = Some(twin(language, implementation, group).unwrap_or_else(|| pair.clone()));
            }
        }
        Ok(causes)
    };
    variants(language, original, seed).take(VARIANTS).map(examine_one).collect()
}

fn variants(language: &dyn Language, of: &Judged, seed: u64) -> impl Iterator<Item = (Judged, Pair)> {
    let input = of.request.input.clone().unwrap_or_default();
    let variants = guarded(|| Ok(language.vary(&of.request.program(), &input, seed))).unwrap_or_default();
    variants.into_iter().map(|Varied { program, laws }| {
        let id = format!("{}-variant", of.request.id.as_str().unwrap_or_default()).into();
        let (wrong, files) = (program.source, program.files);
        let judged = Judged::new(Request { id, source: wrong.clone(), files: files.clone(), ..of.request.clone() });
        let laws = laws.into_iter().map(str::to_owned).collect();
        (judged, Pair { right: of.request.source.clone(), wrong, files, input: of.request.input.clone(), laws })
    })
}

/// A variant of the shrunk program that the implementation gets right, which makes a short pair.
fn twin(language: &dyn Language, implementation: &mut Implementation, group: &Group) -> Option<Pair> {
    (group.symptom.kind != Kind::Stepwright).then_some(())?;
    let (shrunk, mut bench) = (Judged::new(group.request.clone()), Bench::new(implementation, None));
    let mut twins = (0..TWIN_SEEDS).flat_map(|seed| variants(language, &shrunk, seed));
    let (_, pair) = twins.find(|(twin, _)| bench.test(twin.clone()).err() == Some(Outcome::Agrees))?;
    Some(Pair { right: pair.wrong, wrong: pair.right, laws: pair.laws.into_iter().rev().collect(), ..pair })
}

/// The oracle itself tells the two apart.
fn unsound(original: &Judged, variant: Judged) -> Cause {
    let symptom = Symptom { kind: Kind::Stepwright, detail: "a law changes what a program does".to_owned() };
    let witness = Witness { program: original.clone(), reply: variant.reply.clone(), symptom };
    let group = Group::new(&witness, (&[], false), None, true);
    Cause::Shrunk(Box::new(Group { request: variant.request, ..group }))
}
