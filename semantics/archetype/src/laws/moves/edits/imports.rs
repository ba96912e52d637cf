//! Moves declarations between a contract and a file that it imports.

use super::declarations::renaming;
use super::word;
use crate::laws::moves::check::Claim;
use crate::laws::moves::names::{self, Mention, Words};
use crate::laws::moves::{Draft, Proposal};
use crate::laws::tables::moves::IMPORT;
use crate::syntax::tree::{Contract, Declaration, Path};
use crate::syntax::{parse_contract_in, print_contract};
use std::collections::{BTreeMap, BTreeSet};
use stepwright_kernel::Program;

fn is_import(declaration: &Declaration) -> bool {
    matches!(declaration, Declaration::Import { .. })
}

/// How many imports a contract starts with.
pub(super) fn count(contract: &Contract) -> usize {
    contract.declarations.iter().take_while(|declaration| is_import(declaration)).count()
}

/// The Archetype contract that a declaration imports, with the number of its file.
pub(in crate::laws::moves) fn imported(draft: &Draft, import: &Declaration) -> Option<(u32, Contract)> {
    let Declaration::Import { alias: None, path } = import else { return None };
    let file = draft.program.resolve_import(0, &path.text)?;
    Some((file, parse_contract_in(draft.tree.older, draft.program.file(file).1, file).ok()?))
}

/// The positions of the constants, types and functions that declare one of some names, or that those need.
fn needed(contract: &Contract, mut wanted: BTreeSet<String>) -> BTreeSet<usize> {
    let movable = contract.declarations.iter().enumerate().filter(|(_, declaration)| renaming(declaration).is_some());
    let (mut left, mut found) =
        (Vec::from_iter(movable.map(|(position, it)| (position, Words::of(it)))), BTreeSet::new());
    while let Some(next) = left.iter().position(|(_, words)| !words.declared.is_disjoint(&wanted)) {
        let (position, words) = left.swap_remove(next);
        wanted.extend(words.used.difference(&words.bound).cloned());
        found.insert(position);
    }
    found
}

/// Copies into the contract all that it takes from the import at this position: in the place of that import, or else
/// beside it.
pub(in crate::laws::moves) fn pull(draft: &Draft, position: usize) -> Vec<Proposal> {
    let Some((file, mut library)) = imported(draft, &draft.tree.declarations[position]) else { return Vec::new() };
    let (ours, module) = (Words::of_contract(&draft.tree), library.name.text.clone());
    let wanted = ours.imported.iter().filter(|(from, _)| *from == module).map(|(_, name)| name.clone());
    let copies = Vec::from_iter(needed(&library, wanted.collect()).iter().map(|at| library.declarations[*at].clone()));
    if copies.is_empty() {
        return Vec::new();
    }
    let imports = std::mem::replace(&mut library.declarations, copies).into_iter().filter(is_import);
    library.parameters.clear();
    let theirs = Words::of_contract(&library);
    let new_names = new_names(ours, &theirs);
    let respell = |text: &mut String| *text = new_names.get(text).unwrap_or(text).clone();
    names::in_contract(&mut library, &mut |mention| mention.own().into_iter().for_each(|name| respell(&mut name.text)));
    let mut tree = draft.tree.clone();
    names::in_contract(&mut tree, &mut |mention| match mention {
        Mention::Used(path) if theirs.declared.contains(&path.name.text) => {
            path.module.take_if(|from| from.text == module).into_iter().for_each(|_| respell(&mut path.name.text));
        }
        Mention::Braces(from, _) => drop(from.take_if(|from| from.text == module)),
        _ => {}
    });
    let imports = imports.filter(|_| !theirs.imported.is_empty()).filter_map(|import| inherited(draft, file, import));
    let after = count(&tree).max(position + 1);
    tree.declarations.splice(after..after, imports.chain(library.declarations));
    let mut alone = tree.clone();
    alone.declarations.remove(position);
    [alone, tree].map(|tree| Proposal::new(&IMPORT, tree, Claim::Same)).into()
}

/// Another name for each of a library's that the contract has taken.
fn new_names(mut ours: Words, theirs: &Words) -> BTreeMap<String, String> {
    let globals = theirs.declared.iter().filter(|name| ours.declared.contains(*name) || ours.bound.contains(*name));
    let taken = Vec::from_iter(globals.chain(theirs.bound.intersection(&ours.declared)).cloned());
    ours.used.extend(theirs.declared.union(&theirs.bound).cloned());
    taken.into_iter().map(|name| (name.clone(), ours.fresh(&name))).collect()
}

/// An import of another file as the contract would write it, unless it has it.
fn inherited(draft: &Draft, importer: u32, import: Declaration) -> Option<Declaration> {
    let (Declaration::Import { alias, path }, program) = (import, &draft.program) else { return None };
    let file = program.resolve_import(importer, &path.text)?;
    let is_it = |written: &str| program.resolve_import(0, written) == Some(file);
    let written = if is_it(&path.text) { &path.text } else { program.file(file).0 };
    let has_it = draft.tree.declarations.iter().any(|it| is_import(it) && is_it(&it.name().text));
    (!has_it).then(|| Declaration::Import { alias, path: word(written) })
}

/// Moves a declaration, with all that it needs, to a new file for a contract of this name.
pub(in crate::laws::moves) fn push(draft: &Draft, declaration: &Declaration, module: &str) -> Option<Proposal> {
    let (moved, written) = (needed(&draft.tree, [declaration.name().text.clone()].into()), format!("{module}.arl"));
    let [file, _] = Program::import_candidates(draft.program.file(0).0, &written);
    draft.program.resolve_import(0, &written).is_none().then_some(())?;
    let those = |wanted: &dyn Fn(usize, &Declaration) -> bool| {
        Vec::from_iter(
            draft.tree.declarations.iter().enumerate().filter(|(at, it)| wanted(*at, it)).map(|(_, it)| it.clone()),
        )
    };
    let declarations = those(&|at, _| moved.contains(&at));
    let mut library =
        Contract { name: word(module), parameters: Vec::new(), metadata: None, declarations, older: draft.tree.older };
    let theirs = Words::of_contract(&library);
    library.declarations.splice(..0, those(&|_, it| is_import(it) && !theirs.imported.is_empty()));
    let mut tree = Contract { declarations: those(&|at, _| !moved.contains(&at)), ..draft.tree.clone() };
    names::in_contract(&mut tree, &mut |mention| match mention {
        Mention::Used(Path { module: from, name })
            if theirs.declared.contains(&name.text) && draft.local(name).is_none() =>
        {
            *from = from.take().filter(|other| !other.text.is_empty()).or(Some(word(module).into()));
        }
        Mention::Braces(from @ None, Some(label)) if theirs.declared.contains(label) => *from = Some(word(module)),
        _ => {}
    });
    tree.declarations.insert(0, Declaration::Import { alias: None, path: word(&written) });
    Some(Proposal { file: Some((file, print_contract(&library))), ..Proposal::new(&IMPORT, tree, Claim::Same) })
}
