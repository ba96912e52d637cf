//! Fate's equivalences.

mod conditions;
mod inputs;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use table::LAWS;

use crate::{Fate, statics, syntax};
use serde_json::Value as Json;
use stepwright_kernel::laws::{Term, Theory};
use stepwright_kernel::{Language, Program, Refusal, limits};

pub(crate) struct Laws;

impl Theory for Laws {
    fn language(&self) -> &dyn Language {
        &Fate
    }

    fn sequence_marks(&self) -> [&'static str; 3] {
        ["", " ", ""]
    }

    fn read(&self, program: &Program) -> Result<Term, Refusal> {
        limits::with_stack(|| Ok(terms::file(&statics::survey(program)?, &syntax::parse(0, &program.source)?)))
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
