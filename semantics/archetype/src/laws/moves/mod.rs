//! The laws that move code or names about: what `tables::moves` says, done to whole programs.
//!
//! `edits` only proposes a new text. `check` then compares the typed trees of the two programs, which are what the
//! machine runs, so a proof rests on it and on `add_update` alone. `search` and `vary` choose the edits.

mod add_update;
mod check;
mod edits;
mod names;
mod search;
#[cfg(test)]
mod tests;
mod vary;

pub(super) use check::Condition;
pub(super) use search::approaches;
pub(crate) use vary::variants;

use crate::statics::typed::Checked;
use crate::statics::{self, marks};
use crate::syntax::print_contract;
use crate::syntax::tree::{Contract, Declaration, FunctionKind, Name};
use check::{Claim, Meaning};
use stepwright_kernel::laws::{Notes, Term};
use stepwright_kernel::{Law, Program, Span};

/// The longest text that is edited, in bytes.
const LONGEST: usize = 200_000;

const OFFCHAIN: FunctionKind = FunctionKind::View { onchain: false, offchain: true };
const ONCHAIN_TOO: FunctionKind = FunctionKind::View { onchain: true, offchain: true };

/// An accepted program, with what the checker made of it.
struct Draft {
    program: Program,
    tree: Contract,
    notes: Notes,
    checked: Checked,
    meaning: Meaning,
}

/// What a law would make of a draft.
struct Proposal {
    law: &'static Law,
    tree: Contract,
    claim: Claim,
    /// The name and the text of a new file.
    file: Option<(String, String)>,
}

impl Proposal {
    fn new(law: &'static Law, tree: Contract, claim: Claim) -> Proposal {
        Proposal { law, tree, claim, file: None }
    }
}

impl Draft {
    /// `None` if the program is not accepted, is too large, or has a part whose meaning the typed tree does not show.
    fn read(program: Program) -> Option<Draft> {
        (program.source.len() <= LONGEST).then_some(())?;
        let ((mut checked, mut notes), mut tree) = (statics::survey(&program).ok()?, statics::parse(&program).ok()?);
        // The typed tree has no view that is only off-chain, so such a contract is judged with all its views on-chain.
        let kinds = Vec::from_iter(function_kinds(&mut tree).map(|kind| *kind));
        if kinds.contains(&OFFCHAIN) {
            function_kinds(&mut tree).filter(|kind| **kind == OFFCHAIN).for_each(|kind| *kind = ONCHAIN_TOO);
            let mut exposed = program.clone();
            exposed.source = print_contract(&tree);
            ((checked, notes), tree) = (statics::survey(&exposed).ok()?, statics::parse(&exposed).ok()?);
            function_kinds(&mut tree).zip(kinds).for_each(|(kind, written)| *kind = written);
        }
        Some(Draft { meaning: Meaning::of(&checked)?, program, tree, notes, checked })
    }

    /// The next draft, or the side conditions that do not hold.
    fn attempt(&self, Proposal { tree, claim, file, .. }: Proposal) -> Result<Draft, Vec<Condition>> {
        let mut program = self.program.clone();
        program.source = print_contract(&tree);
        program.files.extend(file);
        let next = Draft::read(program).ok_or(vec![Condition::SameMeaning])?;
        let unmet = check::unmet(self, &claim, &next);
        if unmet.is_empty() { Ok(next) } else { Err(unmet) }
    }

    /// A number for the local that a name declares or stands for, if it does.
    fn local(&self, name: &Name) -> Option<usize> {
        self.notes.on(name.span, Term::leaf("")).local
    }

    /// The type of the expression or the local at a place, as it is written. An instruction has none.
    fn type_at(&self, span: Span) -> Option<String> {
        Some(self.notes.on(span, Term::leaf("")).ty?.split(marks::SEPARATOR).next()?.to_owned())
    }
}

fn function_kinds(contract: &mut Contract) -> impl Iterator<Item = &mut FunctionKind> {
    contract.declarations.iter_mut().filter_map(|declaration| match declaration {
        Declaration::Function(function) => Some(&mut function.kind),
        _ => None,
    })
}
