//! Renames, drops and reorders declarations.

use crate::laws::moves::check::Claim;
use crate::laws::moves::{Draft, Proposal, names};
use crate::laws::tables::moves::*;
use crate::syntax::tree::{Contract, Declaration, FunctionKind, Name, SectionKind};
use stepwright_kernel::Law;

/// The law that renames a declaration, if the chain does not know it by its name. An event is known by its name only if
/// it is emitted.
pub(in crate::laws::moves) fn renaming(declaration: &Declaration) -> Option<&'static Law> {
    match declaration {
        Declaration::Constant(_) => Some(&RENAME_CONSTANT),
        Declaration::Record(_) | Declaration::Enum { .. } => Some(&RENAME_TYPE),
        Declaration::Function(function) if function.kind == FunctionKind::Function => Some(&RENAME_FUNCTION),
        _ => None,
    }
}

/// The fields, constructors or labels of a declaration, each with the law that renames it.
pub(in crate::laws::moves) fn members(declaration: &Declaration) -> Vec<(&'static Law, &Name)> {
    match declaration {
        Declaration::Record(record) => record.fields.iter().map(|field| (&RENAME_FIELD, &field.name)).collect(),
        Declaration::Asset(asset) => asset.fields.iter().map(|field| (&RENAME_FIELD, &field.name)).collect(),
        Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => {
            variants.iter().map(|variant| (&RENAME_CONSTRUCTOR, &variant.name)).collect()
        }
        Declaration::Entry(entry) => {
            let labelled =
                entry.sections.iter().filter(|it| matches!(it.kind, SectionKind::Require(_) | SectionKind::FailIf(_)));
            labelled.map(|section| (&RENAME_LABEL, &section.name)).collect()
        }
        _ => Vec::new(),
    }
}

/// Every name of the contract that a law can change, locals aside.
pub(in crate::laws::moves) fn globals(contract: &Contract) -> Vec<(&'static Law, &Name)> {
    let own = contract.declarations.iter().filter_map(|it| Some((renaming(it)?, it.name())));
    own.chain(contract.declarations.iter().flat_map(members)).collect()
}

pub(in crate::laws::moves) fn rename(draft: &Draft, law: &'static Law, old: &str, new: &str) -> Proposal {
    let mut tree = draft.tree.clone();
    names::in_contract(&mut tree, &mut |mention| respell(draft.global_in(mention), old, new));
    Proposal::new(law, tree, Claim::Same)
}

/// Renames each local of the declaration `host` that has this name.
pub(in crate::laws::moves) fn rename_local(draft: &Draft, host: usize, old: &str, new: &str) -> Proposal {
    let mut tree = draft.tree.clone();
    names::in_declaration(&mut tree.declarations[host], &mut |mention| respell(draft.local_in(mention), old, new));
    Proposal::new(&RENAME_LOCAL, tree, Claim::Same)
}

fn respell(name: Option<&mut Name>, old: &str, new: &str) {
    name.into_iter().filter(|name| name.text == old).for_each(|name| name.text = new.to_owned());
}

pub(in crate::laws::moves) fn leave_out(draft: &Draft, position: usize) -> Proposal {
    let mut tree = draft.tree.clone();
    tree.declarations.remove(position);
    Proposal::new(&UNUSED, tree, Claim::Same)
}

/// `order` has the position of each declaration once.
pub(in crate::laws::moves) fn reorder(draft: &Draft, order: &[usize]) -> Proposal {
    let declarations = order.iter().map(|position| draft.tree.declarations[*position].clone()).collect();
    Proposal::new(&ORDER, Contract { declarations, ..draft.tree.clone() }, Claim::Same)
}
