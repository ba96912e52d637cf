//! Makes two contracts declare the same names, in the same order.

use super::Pair;
use super::likeness::{anonymous, counterpart};
use crate::Archetype;
use crate::laws::moves::Draft;
use crate::laws::moves::edits::declarations::{leave_out, members, rename, renaming, reorder};
use crate::laws::moves::edits::{imports, made};
use crate::laws::moves::names::Words;
use crate::syntax::print_contract;
use crate::syntax::tree::{Contract, Declaration, ExprKind, Literal, roots};
use std::collections::BTreeSet;
use stepwright_kernel::Law;
use stepwright_kernel::laws::same_imports;

impl Pair {
    pub(super) fn match_declarations(&mut self) {
        while (0..2).any(|side| self.pull_an_import(side)) {}
        for is_exact in [true, false] {
            for (law, ours, theirs) in renamed_declarations(self.seen_from(0), is_exact) {
                self.give_one_name(law, &ours, &theirs);
            }
        }
        let (ours, theirs) = self.seen_from(0);
        for declaration in &ours.tree.declarations {
            let Some(other) = counterpart(&theirs, declaration) else { continue };
            let (ours, theirs) = (members(declaration), members(&theirs.tree.declarations[other]));
            let only = |all: &[(_, _)], name| all.iter().all(|(_, other)| *other != name);
            for ((law, our), (_, their)) in ours.iter().zip(&theirs).filter(|_| ours.len() == theirs.len()) {
                if only(&theirs, *our) && only(&ours, *their) {
                    self.give_one_name(law, &our.text, &their.text);
                }
            }
        }
    }

    /// Takes in an import, unless the other side takes the same names from the same text.
    fn pull_an_import(&mut self, side: usize) -> bool {
        let (ours, theirs) = self.seen_from(side);
        ours.tree.declarations.iter().enumerate().any(|(position, import)| {
            imports::imported(&ours, import).is_some_and(|(_, library)| {
                let taken = |draft: &Draft| {
                    let names = Words::of_contract(&draft.tree).imported.into_iter();
                    Vec::from_iter(names.filter(|(module, _)| *module == library.name.text))
                };
                let alone = |draft: &Draft| {
                    let mut program = draft.program.clone();
                    program.source =
                        print_contract(&Contract { declarations: vec![import.clone()], ..draft.tree.clone() });
                    program
                };
                let is_shared = taken(&ours) == taken(&theirs)
                    && counterpart(&theirs, import).is_some()
                    && same_imports(&Archetype, &alone(&ours), &alone(&theirs));
                !is_shared && self.apply(side, imports::pull(&ours, position))
            })
        })
    }

    /// One side takes the other's name. If each has given that to something else, both take a new one.
    fn give_one_name(&mut self, law: &'static Law, ours: &str, theirs: &str) {
        let (left, right) = self.seen_from(0);
        if self.apply(0, [rename(&left, law, ours, theirs)]) || self.apply(1, [rename(&right, law, theirs, ours)]) {
            return;
        }
        let (mut words, others) = (Words::of_contract(&left.tree), Words::of_contract(&right.tree));
        words.used.extend(others.declared.into_iter().chain(others.bound));
        let (new, before) = (words.fresh(theirs), self.sides.clone());
        if !(self.apply(0, [rename(&left, law, ours, &new)]) && self.apply(1, [rename(&right, law, theirs, &new)])) {
            self.sides = before;
        }
    }

    /// Leaves out each declaration that is unwanted, if nothing uses it.
    pub(super) fn leave_out(&mut self, side: usize, is_unwanted: impl Fn(&Declaration) -> bool) {
        loop {
            let draft = self.sides[side].draft.clone();
            let all = draft.tree.declarations.iter().enumerate().rev();
            let can_go = |it: &Declaration| renaming(it).is_some() || matches!(it, Declaration::Import { .. });
            let proposals = all.filter(|(_, it)| can_go(it) && is_unwanted(it)).map(|(at, _)| leave_out(&draft, at));
            if !self.apply(side, proposals) {
                return;
            }
        }
    }

    /// Leaves out what only one side declares, and puts the rest in one order. `None` if that cannot be done.
    pub(super) fn tidy(&mut self) -> Option<()> {
        for side in 0..2 {
            let (_, theirs) = self.seen_from(side);
            self.leave_out(side, |declaration| counterpart(&theirs, declaration).is_none());
        }
        let (ours, theirs) = self.seen_from(0);
        let order: Vec<usize> =
            theirs.tree.declarations.iter().map(|it| counterpart(&ours, it)).collect::<Option<_>>()?;
        (BTreeSet::from_iter(&order).len() == ours.tree.declarations.len()).then_some(())?;
        (order.is_sorted() || self.apply(0, [reorder(&ours, &order)])).then_some(())
    }
}

/// The declarations that one side has under one name and the other under another: those that are otherwise alike, or
/// if that need not be exact, those that have one heading.
fn renamed_declarations(
    (ours, theirs): (impl AsRef<Draft>, impl AsRef<Draft>),
    is_exact: bool,
) -> Vec<(&'static Law, String, String)> {
    let lonely = |draft: &Draft, other: &Draft| {
        let own = &Words::of_contract(&draft.tree).declared - &Words::of_contract(&other.tree).declared;
        let all = draft.tree.declarations.iter().filter(|it| counterpart(other, it).is_none());
        Vec::from_iter(all.filter_map(|declaration| {
            let (law, mut shape) = (renaming(declaration)?, anonymous(draft, declaration, &own));
            for code in roots(&mut shape).into_iter().filter(|_| !is_exact) {
                *code = made(ExprKind::Literal(Literal::Nothing));
            }
            Some((law, declaration.name().text.clone(), shape))
        }))
    };
    let (ours, mut theirs) = (lonely(ours.as_ref(), theirs.as_ref()), lonely(theirs.as_ref(), ours.as_ref()));
    let pairs = ours.into_iter().filter_map(|(law, name, shape)| {
        let other = theirs.iter().position(|(_, _, other)| *other == shape)?;
        Some((law, name, theirs.remove(other).1))
    });
    pairs.collect()
}
