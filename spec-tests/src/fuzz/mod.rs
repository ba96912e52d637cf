//! Differential fuzzing: random programs go to the oracle and to an implementation, and each disagreement is shrunk,
//! told from those already explained, and saved.

pub(crate) mod bench;
mod blame;
pub(crate) mod campaign;
mod excise;
pub(crate) mod exhaustive;
pub(crate) mod explanation;
mod filing;
pub(crate) mod folder;
pub(crate) mod group;
pub(crate) mod judged;
pub(crate) mod ledger;
pub(crate) mod pairs;
pub(crate) mod recall;
pub(crate) mod report;
pub(crate) mod second_opinion;
mod shrink;
pub(crate) mod stream;
pub(crate) mod symptom;
pub(crate) mod triage;
mod variants;

/// A digest that is the same on every machine and in every release (FNV-1a), for names on disk.
fn digest(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}
