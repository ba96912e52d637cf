//! Equivalences: proofs by equality saturation, equivalent variants, and counterexamples.
//!
//! An e-graph only proposes chains of laws. Each link is then checked by itself, on the two whole programs and with the
//! types and bindings that the language's checker finds in them, so a proof rests on `link` and the laws alone.
//! A law that no pattern can state is applied and checked by its language: see [`Theory::approaches`].

mod answers;
mod graph;
mod law;
mod link;
mod notes;
mod prove;
mod refute;
mod rename;
mod rewrite;
mod term;
pub mod trial;
mod vary;

pub use answers::{Approach, Counterexample, Equivalence, Step, Variant, Varied};
pub use law::Law;
pub use notes::Notes;
pub use prove::same_imports;
pub use term::Term;
pub use vary::{variants, variants_of};

use crate::{Language, Program, Refusal};
use serde_json::Value as Json;

/// What the laws need to know of a language.
pub trait Theory {
    fn language(&self) -> &dyn Language;

    /// The laws that are matched by their two sides.
    fn patterns(&self) -> Vec<&'static Law> {
        self.language().laws()
    }

    /// The ways in which its other laws bring two programs closer, the shortest first, or why no law can relate them.
    /// With none, the patterns start from the programs themselves.
    fn approaches(&self, _a: &Program, _b: &Program) -> Result<Vec<Approach>, &'static str> {
        Ok(Vec::new())
    }

    /// What opens, separates and closes a sequence of instructions.
    fn sequence_marks(&self) -> [&'static str; 3];

    /// Judges a program, and gives its term with the types and the locals that the checker found.
    fn read(&self, program: &Program) -> Result<Term, Refusal>;

    /// Parses one side of a law.
    fn fragment(&self, text: &str) -> Result<Term, Refusal>;

    /// The type that a node made by a law is likely to have, if that is not the type of its children. It only guides
    /// the search.
    fn likely_type(&self, term: &Term) -> Option<&'static str>;

    /// Inputs to try on a program, the simplest first. `other` is the program that it is compared with.
    fn inputs(&self, program: &Program, other: &Program) -> Vec<Json>;
}

/// Looks for a counterexample, and then for a chain of laws.
pub fn equivalent(theory: &dyn Theory, a: &Program, b: &Program) -> Result<Equivalence, Refusal> {
    theory.read(a).and(theory.read(b))?;
    let agreed = match refute::refute(theory.language(), a, b, &theory.inputs(a, b)) {
        Ok(agreed) => agreed,
        Err(found) => return Ok(Equivalence::Refuted(refute::shrink(theory.language(), a, b, *found))),
    };
    let runs = match agreed {
        0 => "no input was found on which both run to an end".to_owned(),
        1 => "they agree on the one input that was tried".to_owned(),
        _ => format!("they agree on the {agreed} inputs that were tried"),
    };
    Ok(match prove::prove(theory, a, b)? {
        Ok(steps) => Equivalence::Proved(steps),
        Err(why) => Equivalence::Unknown(format!("{why}, and {runs}")),
    })
}
