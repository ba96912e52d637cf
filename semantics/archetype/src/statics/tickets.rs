//! A ticket is used at most once. This is judged on terms, where the order of evaluation is plain.

use super::context::{Checker, Judged, each};
use super::typed::{Access, AssetOp, Binder, Builtin, Composite, Container, Flow, Function, Op, Slot, Term, Variable};
use std::collections::BTreeMap;
use stepwright_kernel::{Set, Span, judgements};

/// A variable, or a part of one: its slot, and the position of each component on the way down.
type Part = (Slot, Vec<usize>);

#[derive(Default)]
pub(crate) struct Moves {
    /// The parts whose tickets have gone elsewhere.
    gone: Set<Part>,
    /// For a name that a `match` or a `for` binds, the part that it was taken from.
    origins: BTreeMap<Slot, Part>,
    /// How many slots have been looked at, and whether one of them holds a ticket.
    seen: (usize, bool),
    /// Where each storage variable last gave a ticket away.
    stored: BTreeMap<Slot, Span>,
    second_round: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Move,
    Look,
}

/// Judges the body of a function or an entrypoint.
pub(super) fn linear(cx: &mut Checker, body: &Term) -> Judged<()> {
    let (seen, any) = cx.moves.seen;
    let any = any || cx.slots[seen..].iter().any(|slot| slot.ty.holds_ticket());
    cx.moves = Moves { seen: (cx.slots.len(), any), ..Moves::default() };
    if any { walk(cx, body, Use::Move) } else { Ok(()) }
}

/// After [`linear`], for an entrypoint.
pub(super) fn storage_whole(cx: &mut Checker) -> Judged<()> {
    let read = std::mem::take(&mut cx.moves.stored);
    each(cx, read, |cx, (slot, span)| refilled(cx, slot, span)).map(drop)
}

judgements! {
    fn refilled(cx: &mut Checker, slot: Slot, span: Span) -> (), match (), at span;

    /// A storage variable whose ticket was taken is given another value before the end. `detach` does both.
    #[manual("instructions/localvariable#detach-as")]
    "ticket.stored": () => {
        require cx.moves.gone.iter().all(|(gone, _)| *gone != slot),
            else "this takes a ticket that `{}` still holds: use `detach`", cx.slots[slot].name;
        ---
        ()
    }
}

judgements! {
    fn used(cx: &mut Checker, part: Part, how: Use, span: Span) -> (), match (), at span;

    /// A ticket is not used after it has been passed on. Reading it does not pass it on.
    #[manual("types#ticket"; observed)]
    "ticket.linear": () => {
        require !cx.moves.gone.iter().any(|gone| overlap(gone, &part)),
            else "the ticket in `{}` has been passed on already", cx.slots[part.0].name;
        ---
        if how == Use::Move { give_away(cx, part, span) }
    }
}

fn overlap(a: &Part, b: &Part) -> bool {
    a.0 == b.0 && a.1.iter().zip(&b.1).all(|(a, b)| a == b)
}

fn give_away(cx: &mut Checker, part: Part, span: Span) {
    let mut next = Some(part);
    while let Some(part) = next {
        // Only a local has a scope.
        if cx.slots[part.0].scope == Span::default() {
            cx.moves.stored.insert(part.0, span);
        }
        next = cx.moves.origins.get(&part.0).cloned();
        cx.moves.gone.insert(part);
    }
}

fn refill(cx: &mut Checker, slots: &[Slot]) {
    cx.moves.gone = cx.moves.gone.iter().filter(|(slot, _)| !slots.contains(slot)).cloned().collect();
}

/// The part that a term reads, and whether it holds a ticket.
fn part(cx: &Checker, term: &Term) -> Option<(Part, bool)> {
    let (mut term, mut path) = (term, Vec::new());
    while let Op::Composite(Composite::Component(index)) = term.op {
        path.insert(0, index);
        term = &term.operands[0];
    }
    let Op::Access(Access::Read(Variable::Local(slot) | Variable::Stored(slot))) = term.op else { return None };
    let ty = path.iter().try_fold(cx.slots[slot].ty.clone(), |ty, index| ty.components().into_iter().nth(*index))?;
    // The checker's own temporaries are read twice where the program reads once.
    Some(((slot, path), ty.holds_ticket() && !cx.slots[slot].name.is_empty()))
}

fn walk(cx: &mut Checker, term: &Term, how: Use) -> Judged<()> {
    if let Some((part, holds_ticket)) = part(cx, term) {
        return if holds_ticket { used(cx, part, how, term.span) } else { Ok(()) };
    }
    let first = match &term.op {
        Op::Builtin(Builtin::ReadTicket | Builtin::IsSome | Builtin::IsNone) => Use::Look,
        Op::Container(Container::Contains | Container::Length | Container::Get) => Use::Look,
        Op::Flow(Flow::Match(_) | Flow::For(_)) | Op::Asset(_, AssetOp::Keys) => Use::Look,
        _ => Use::Move,
    };
    // The whole that a part is written into is about to be written back.
    let skipped = usize::from(matches!(term.op, Op::Composite(Composite::Replace(_))));
    stepwright_kernel::limits::with_stack(|| {
        for (position, operand) in term.operands.iter().enumerate().skip(skipped).rev() {
            walk(cx, operand, if position == 0 { first } else { Use::Move })?;
        }
        afterwards(cx, term)
    })
}

/// What an operator does once its operands are there.
fn afterwards(cx: &mut Checker, term: &Term) -> Judged<()> {
    let plain = |body: &Term| Binder { slots: Vec::new(), body: body.clone() };
    match &term.op {
        Op::Access(Access::Bind(slots)) => refill(cx, slots),
        Op::Access(Access::Assign(Variable::Local(slot) | Variable::Stored(slot))) => refill(cx, &[*slot]),
        Op::Flow(Flow::Sequence(all)) => drop(each(cx, all, |cx, next| walk(cx, next, Use::Move))?),
        Op::Flow(Flow::And(rest) | Flow::Or(rest)) => walk(cx, rest, Use::Move)?,
        Op::Flow(Flow::Fail(_)) | Op::Function(Function::Return) => cx.moves.gone = Set::new(),
        Op::Flow(Flow::If(then, otherwise)) => branches(cx, term, &[plain(then), plain(otherwise)])?,
        Op::Flow(Flow::Match(arms)) => branches(cx, term, arms)?,
        Op::Flow(Flow::While(body)) => repeated(cx, term, &plain(body))?,
        Op::Flow(Flow::For(body) | Flow::Iter(body) | Flow::Fold(body) | Flow::Map(body)) => repeated(cx, term, body)?,
        _ => {}
    }
    Ok(())
}

fn branch(cx: &mut Checker, term: &Term, arm: &Binder) -> Judged<()> {
    refill(cx, &arm.slots);
    if let Some((origin, true)) = term.operands.first().and_then(|subject| part(cx, subject)) {
        cx.moves.origins.extend(arm.slots.iter().map(|slot| (*slot, origin.clone())));
    }
    walk(cx, &arm.body, Use::Move)
}

/// A ticket is gone after a choice if it is gone after any branch.
fn branches(cx: &mut Checker, term: &Term, arms: &[Binder]) -> Judged<()> {
    let before = cx.moves.gone.clone();
    let after = each(cx, arms, |cx, arm| {
        cx.moves.gone = before.clone();
        branch(cx, term, arm).map(|()| cx.moves.gone.clone())
    })?;
    cx.moves.gone = Set::unions(after);
    Ok(())
}

/// If one round of a loop passes on a ticket from outside it, a second round shows whether it is used again.
fn repeated(cx: &mut Checker, term: &Term, body: &Binder) -> Judged<()> {
    let before = cx.moves.gone.clone();
    branch(cx, term, body)?;
    if cx.moves.gone != before && !cx.moves.second_round {
        cx.moves.second_round = true;
        branch(cx, term, body)?;
        cx.moves.second_round = false;
    }
    cx.moves.gone = before.union(cx.moves.gone.clone());
    Ok(())
}
