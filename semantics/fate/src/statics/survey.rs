//! What the judgements find at each place in the source. It is kept only for the laws.

use super::typed::{Home, Op, Term};
use super::{Checker, Type};
use crate::syntax::{Node, Operator, number};
use std::collections::{BTreeMap, HashMap, HashSet};
use stepwright_kernel::Span;
use stepwright_kernel::laws::Notes;

#[derive(Default)]
pub(crate) struct Survey {
    pub notes: Notes,
    /// For each word that names a variable, by file and offset: whether that is a local, and its type.
    pub names: BTreeMap<(u32, u32), (bool, String)>,
    /// The type of each word as a whole, where `notes` has that of the variable before its first `.`.
    pub paths: HashMap<Span, String>,
    /// The words that are literals, though one may have been checked as a path.
    pub literals: HashSet<Span>,
    /// The number of nodes in each text that is displayed, by its first node.
    pub texts: HashMap<Span, usize>,
    /// The computations whose address is taken, and which are put in a temporary for that.
    pub temporaries: HashSet<Span>,
    /// The lists of instructions.
    pub lists: HashSet<Span>,
}

impl Checker<'_> {
    pub fn note_variable(&mut self, span: Span, variable: usize) {
        let Some(survey) = &mut self.survey else { return };
        let (ty, is_local) = (&self.script.variables[variable].ty, self.script.variables[variable].home == Home::Local);
        survey.names.insert((span.file, span.start), (is_local, ty.to_string()));
        match is_local {
            true => survey.notes.note_local(span, variable, ty),
            // The same word could be a string or a number instead, and the two must not pass for each other.
            false
                if matches!(ty.base(), Type::String | Type::Text)
                    || number(&self.script.variables[variable].name).is_some() =>
            {
                survey.notes.note_type(span, &format_args!("{ty} variable"))
            }
            false => survey.notes.note_type(span, ty),
        }
    }

    pub fn note_computation(&mut self, node: &Node, term: &Term) {
        let Some(survey) = &mut self.survey else { return };
        survey.notes.note_type(node.span, term.ty());
        match (node.word(), &term.op) {
            (Some(_), Op::Literal(_)) => survey.literals.extend([node.span]),
            (Some(_), _) => survey.paths.extend([(node.span, term.ty().to_string())]),
            (None, _) => {}
        }
    }

    /// Notes the texts and the lists among some instructions.
    pub fn note_instructions(&mut self, instructions: &[Node]) {
        let Some(survey) = &mut self.survey else { return };
        for instruction in instructions {
            match (instruction.built_in, instruction.operator()) {
                (_, None) => survey.lists.extend([instruction.span]),
                (Some(Operator::Display), Some((_, text))) => survey.texts.extend([(text[0].span, text.len())]),
                _ => survey.texts.extend([(instruction.span, 1)]),
            }
        }
    }
}
