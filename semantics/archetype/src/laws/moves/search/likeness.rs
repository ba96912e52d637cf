//! Guesses at which parts of two contracts correspond. A wrong guess only costs a proof.

use crate::laws::moves::Draft;
use crate::laws::moves::names::{self, Mention, Words};
use crate::syntax::print_expression;
use crate::syntax::tree::{Declaration, Expr, ExprKind, Name, outermost};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;
use stepwright_kernel::limits::with_stack;

/// With more pairs of instructions than this that differ, none is taken for another.
const MOST_PAIRS: usize = 4_096;

/// The position of the declaration of the same kind and name. Verification has no name, so it must be the same.
pub(super) fn counterpart(draft: &Draft, of: &Declaration) -> Option<usize> {
    draft.tree.declarations.iter().position(|it| match of {
        Declaration::Verification(_) => it == of,
        _ => discriminant(it) == discriminant(of) && it.name() == of.name(),
    })
}

/// The declaration with a number for the name of each local.
pub(super) fn numbered(draft: &Draft, declaration: &Declaration) -> Declaration {
    let (mut declaration, mut numbers, mut latest) = (declaration.clone(), BTreeMap::new(), BTreeMap::new());
    names::in_declaration(&mut declaration, &mut |mention| {
        let Some(name) = draft.local_in(mention) else { return };
        let next = numbers.len();
        if let Some(local) = draft.local(name) {
            latest.insert(name.text.clone(), *numbers.entry(local).or_insert(next));
        }
        name.text = latest.get(&name.text).map_or(name.text.clone(), usize::to_string);
    });
    declaration
}

pub(super) fn differ_only_in_locals(ours: &Draft, theirs: &Draft) -> bool {
    let all = |draft: &Draft| Vec::from_iter(draft.tree.declarations.iter().map(|it| numbered(draft, it)));
    (&ours.tree.parameters, &ours.tree.metadata) == (&theirs.tree.parameters, &theirs.tree.metadata)
        && all(ours) == all(theirs)
}

/// The declaration with each argument named by its position, and no name for a local that the other does not have.
pub(super) fn blurred(draft: &Draft, declaration: &Declaration, other: &Declaration) -> Declaration {
    let arguments = match declaration {
        Declaration::Function(function) => &function.arguments[..],
        Declaration::Entry(entry) => &entry.arguments,
        _ => &[],
    };
    let (mut blurred, shared) = (declaration.clone(), Words::of(other).bound);
    names::in_declaration(&mut blurred, &mut |mention| {
        let Some(name) = draft.local_in(mention) else { return };
        match arguments.iter().position(|argument| argument.name == *name) {
            Some(position) => name.text = format!("_{position}"),
            None if !shared.contains(&name.text) => name.text = "_".to_owned(),
            None => {}
        }
    });
    blurred
}

/// The declaration without the names of its locals, nor those that only its own contract declares.
pub(super) fn anonymous(draft: &Draft, declaration: &Declaration, own: &BTreeSet<String>) -> Declaration {
    let mut declaration = numbered(draft, declaration);
    names::in_declaration(&mut declaration, &mut |mention: Mention| {
        mention.own().into_iter().filter(|name| own.contains(&name.text)).for_each(|Name { text, .. }| text.clear());
    });
    declaration
}

/// Each run of our instructions that is out of order, with where to cut it so that its halves can change places.
pub(super) fn disorders<'d>(ours: &'d Declaration, theirs: &Declaration) -> Vec<(&'d [Expr], usize)> {
    let mut found = Vec::new();
    for (ours, theirs) in outermost(ours).into_iter().rev().zip(outermost(theirs).into_iter().rev()) {
        find_disorders(ours, theirs, &mut found);
    }
    found
}

fn find_disorders<'d>(ours: &'d Expr, theirs: &Expr, found: &mut Vec<(&'d [Expr], usize)>) {
    let (our_parts, their_parts) = (ours.kind.children(), theirs.kind.children());
    let partners = match (&ours.kind, &theirs.kind) {
        _ if ours == theirs => return,
        (ExprKind::Sequence(items), ExprKind::Sequence(others)) => {
            let ranks = partners(items, others);
            for (late, rank) in ranks.iter().enumerate().filter(|(_, rank)| rank.is_some()) {
                let passed = (0..late).rev().take_while(|at| ranks[*at].is_none() || ranks[*at] > *rank);
                let passed = Vec::from_iter(passed.filter(|at| ranks[*at].is_some()));
                // It moves up past all that belong after it, or else the nearest of those moves down.
                found.extend(passed.last().map(|early| (&items[*early..=late], late - early)));
                found.extend(passed.first().filter(|early| late - **early > 1).map(|early| (&items[*early..=late], 1)));
            }
            ranks
        }
        (a, b) if discriminant(a) == discriminant(b) => (0..their_parts.len()).map(Some).collect(),
        _ => return,
    };
    for (ours, partner) in our_parts.into_iter().zip(partners) {
        partner.into_iter().for_each(|partner| with_stack(|| find_disorders(ours, their_parts[partner], found)));
    }
}

/// For each of our instructions, the position of the one that is the same or shares most of its words.
fn partners(ours: &[Expr], theirs: &[Expr]) -> Vec<Option<usize>> {
    let mut free = BTreeSet::from_iter(0..theirs.len());
    let same = |our: &Expr| free.take(&free.iter().copied().find(|at| theirs[*at] == *our)?);
    let mut found = Vec::from_iter(ours.iter().map(same));
    let lonely = Vec::from_iter((0..ours.len()).filter(|at| found[*at].is_none()));
    if lonely.len() * free.len() > MOST_PAIRS {
        return found;
    }
    let their_words = Vec::from_iter(free.iter().map(|at| (*at, words(&theirs[*at]))));
    let mut scored = Vec::new();
    for (our, ours) in lonely.into_iter().map(|at| (at, words(&ours[at]))) {
        let percent = |theirs| 100 * ours.intersection(theirs).count() / ours.union(theirs).count().max(1);
        scored.extend(their_words.iter().map(|(their, words)| (100 - percent(words), our, *their)));
    }
    scored.sort_unstable();
    for (_, our, their) in scored.into_iter().filter(|(unshared, ..)| *unshared < 75) {
        found[our] = found[our].or_else(|| free.take(&their));
    }
    found
}

fn words(instruction: &Expr) -> BTreeSet<String> {
    let text = print_expression(instruction);
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
