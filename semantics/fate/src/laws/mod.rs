//! Fate's equivalences.

mod conditions;
mod inputs;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use table::LAWS;

use crate::generate::Hazards;
use crate::{Fate, statics, syntax};
use serde_json::Value as Json;
use stepwright_kernel::laws::{Term, Theory};
use stepwright_kernel::{Language, Program, Refusal, limits};

pub(crate) struct Laws {
    /// If it is given, no law may lead to a program with another kind of hazard.
    hazards: Option<Hazards>,
}

impl Laws {
    /// For proofs, which are about the language and no compiler.
    pub const ALL: Laws = Laws { hazards: None };

    /// For the variants of a program, which are put to a compiler.
    pub fn varying(source: &str) -> Laws {
        Laws { hazards: syntax::parse(0, source).ok().map(|file| Hazards::of(&file)) }
    }
}

impl Theory for Laws {
    fn language(&self) -> &dyn Language {
        &Fate
    }

    fn sequence_marks(&self) -> [&'static str; 3] {
        ["", " ", ""]
    }

    fn read(&self, program: &Program) -> Result<Term, Refusal> {
        limits::check_size(program)?;
        let file = syntax::parse(0, &program.source)?;
        if self.hazards.as_ref().is_some_and(|hazards| !hazards.cover(&file)) {
            return Err(Refusal::Unsupported("Tonkadur is known to get a form of this program wrong".to_owned()));
        }
        limits::with_stack(|| Ok(terms::file(&statics::survey(program)?, &file)))
    }

    fn fragment(&self, text: &str) -> Result<Term, Refusal> {
        Ok(terms::instructions(&statics::Survey::default(), &syntax::parse(0, text)?))
    }

    fn likely_type(&self, term: &Term) -> Option<&'static str> {
        conditions::COMPARISONS.iter().any(|form| term.is(form)).then_some("bool")
    }

    fn inputs(&self, program: &Program, other: &Program) -> Vec<Json> {
        inputs::inputs(program, other)
    }
}
