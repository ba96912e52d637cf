//! Archetype's equivalences.

mod conditions;
mod declarations;
mod edition;
mod effects;
mod inputs;
mod moves;
mod tables;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use moves::variants;
pub(crate) use tables::all;

use crate::syntax::parse_expression;
use crate::{Archetype, statics};
use serde_json::Value as Json;
use stepwright_kernel::laws::{Approach, Term, Theory};
use stepwright_kernel::{Language, Law, Program, Refusal};
use terms::Reader;

pub(crate) struct Laws;

impl Theory for Laws {
    fn language(&self) -> &dyn Language {
        &Archetype
    }

    fn patterns(&self) -> Vec<&'static Law> {
        tables::patterns()
    }

    fn approaches(&self, a: &Program, b: &Program) -> Result<Vec<Approach>, &'static str> {
        moves::approaches(a, b)
    }

    /// Each place that can hold a sequence has its own `begin` and `end`.
    fn sequence_marks(&self) -> [&'static str; 3] {
        ["", "; ", ""]
    }

    fn read(&self, program: &Program) -> Result<Term, Refusal> {
        let (_, notes) = statics::survey(program)?;
        let contract = statics::parse(program)?;
        Ok(Reader::new(notes, &contract).contract(&contract))
    }

    fn fragment(&self, text: &str) -> Result<Term, Refusal> {
        let reader = Reader::default();
        let as_type = || Some(reader.term(&parse_expression(&format!("none<{text} >")).ok()?).children.get(1)?.clone());
        let code = parse_expression(text).map(|body| reader.body(&body));
        code.or_else(|why| reader.sections_fragment(text).or_else(as_type).ok_or(why))
    }

    fn likely_type(&self, term: &Term) -> Option<&'static str> {
        effects::is_comparison(term).then_some("bool")
    }

    fn inputs(&self, program: &Program, other: &Program) -> Vec<Json> {
        let terms: Vec<Term> = [program, other].into_iter().filter_map(|program| self.read(program).ok()).collect();
        inputs::inputs(program, &terms)
    }
}
