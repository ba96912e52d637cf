//! Equivalences.

mod answers;
mod law;
#[allow(dead_code)]
mod refute;
#[allow(dead_code)]
mod term;

pub use answers::{Counterexample, Equivalence, Step, Variant};
pub use law::Law;
pub use term::Term;
