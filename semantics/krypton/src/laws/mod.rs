//! Krypton's equivalences.

mod conditions;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use table::LAWS;

use crate::{Krypton, statics, syntax};
use serde_json::{Value as Json, json};
use stepwright_kernel::laws::{Term, Theory};
use stepwright_kernel::{Language, Program, Refusal};
use terms::Findings;

pub(crate) struct Laws;

impl Theory for Laws {
    fn language(&self) -> &dyn Language {
        &Krypton
    }

    fn sequence_marks(&self) -> [&'static str; 3] {
        ["", " ", ""]
    }

    fn read(&self, program: &Program) -> Result<Term, Refusal> {
        let script = syntax::parse(program)?;
        Ok(Findings(statics::survey(&script)?).script(&script))
    }

    /// A variable that stands for statements is parsed as a call, and an expression as the value of a `Return`.
    fn fragment(&self, text: &str) -> Result<Term, Refusal> {
        const BLOCKS: [&str; 3] = ["body", "yes", "no"];
        let term = |text: String| Ok(Findings::default().script(&syntax::parse(&Program::new(text))?));
        let words = text.split(' ').map(|word| if BLOCKS.contains(&word) { format!("{word}();") } else { word.into() });
        let statements: Result<Term, Refusal> = term(words.collect::<Vec<_>>().join(" "));
        let block =
            |part: &Term| BLOCKS.into_iter().find(|name| part.is("_;") && part.children[0].is(&format!("{name}()")));
        match statements {
            Ok(statements) => Ok(statements.replacing(&|part| block(part).map(Term::leaf))),
            Err(_) => Ok(term(format!("Return {text};"))?.children[0].clone()),
        }
    }

    fn likely_type(&self, term: &Term) -> Option<&'static str> {
        conditions::is_comparison(term).then_some("Bool")
    }

    /// A script takes no input.
    fn inputs(&self, _: &Program, _: &Program) -> Vec<Json> {
        vec![json!({})]
    }
}
