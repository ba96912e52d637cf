//! Entrypoints: entries, getters, transitions, and their sections.

use super::bridge::local;
use super::context::{Binding, Body, Checker, Judged, Role, each, optional};
use super::contract::declare;
use super::expressions::{check, context, infer};
use super::functions::{formal_arguments, returning};
use super::instructions::{block, failure, instruction};
use super::operations::transaction;
use super::tickets;
use super::ty::{ADDRESS, Facet, Type};
use super::typed::{
    Access, Arithmetic, Binder, Chain, Composite, Container, ContextKey, Flow, Function, Guard, Routine, Slot, Term,
    Variable,
};
use super::types::{Purpose, coerce, type_for};
use crate::dynamics::Value;
use crate::syntax::tree::{Entry, EntryKind, Expr, ExprKind, Name, Operator, Section, SectionKind, Target};
use std::rc::Rc;
use stepwright_kernel::judgements;

/// Judges an entrypoint, and declares its name and the labels of its conditions.
pub(super) fn entry(cx: &mut Checker, written: &Entry) -> Judged<Rc<Routine>> {
    let labelled = |section: &&Section| matches!(section.kind, SectionKind::Require(_) | SectionKind::FailIf(_));
    let whole = stepwright_kernel::Span { end: u32::MAX, ..written.name.span };
    let routine = cx.scoped(whole, |cx| entrypoint(cx, written))?;
    each(cx, written.sections.iter().filter(labelled), |cx, label| declare(cx, &label.name, Binding::Reserved))?;
    declare(cx, &written.name, Binding::Reserved)?;
    cx.module.entries.insert(routine.name.clone(), routine.arguments.clone());
    Ok(Rc::new(routine))
}

judgements! {
    fn entrypoint(cx: &mut Checker, written: &Entry) -> Routine, match &written.kind, at written.name.span;

    /// An entry has passable arguments. It checks its source, its caller, its state and `no transfer`, runs its other
    /// sections as they are written, and then its effect.
    #[manual(
        "declarations/entrypoint#entry", "declarations/entrypoint#sections", "declarations/entrypoint#effect";
        observed
    )]
    "entry.declaration": EntryKind::Entry => { --- with_sections(cx, written, None, |_| Ok(None))? }

    /// A transition checks the state after its other sections, and takes the first target whose guard holds. If none
    /// does, the state stays.
    #[manual(
        "declarations/entrypoint#transition", "declarations/entrypoint#from", "statemachine#transitions";
        observed
    )]
    "entry.transition.type": EntryKind::Transition { from, targets } => {
        --- with_sections(cx, written, None, |cx| transition(cx, from, targets).map(Some))?
    }

    /// A getter takes a callback after its arguments, and sends it what it returns with the amount transferred.
    #[manual("declarations/entrypoint#getter")]
    "entry.getter": EntryKind::Getter { result } => {
        let result = type_for(cx, result, Purpose::Argument)?;
        let getter = with_sections(cx, written, Some(result), |_| Ok(None))?;
        returning(cx, &written.name, written.effect.as_ref())?;
        ---
        with_callback(cx, getter)
    }
}

fn with_sections(
    cx: &mut Checker,
    written: &Entry,
    returns: Option<Type>,
    before_effect: impl FnOnce(&mut Checker) -> Judged<Option<Term>>,
) -> Judged<Routine> {
    let (slots, arguments) = formal_arguments(cx, &written.arguments)?;
    let result = returns.clone().unwrap_or(Type::Unit);
    let (terms, _) = cx.inside(Body { returns, ..Body::default() }, |cx| {
        let mut terms = each(cx, in_order_of_checks(&written.sections), section)?;
        terms.extend(before_effect(cx)?);
        terms.extend(optional(cx, written.effect.as_ref(), instruction)?);
        Ok(terms)
    })?;
    let body = cx.sequence(terms);
    tickets::linear(cx, &body)?;
    tickets::storage_whole(cx)?;
    Ok(Routine { name: written.name.text.clone(), arguments, result, code: Binder { slots, body } })
}

/// `no transfer` is written first, but is checked after the source, the caller and the state.
fn in_order_of_checks(sections: &[Section]) -> Vec<&Section> {
    use SectionKind::{CalledBy, SourcedBy, StateIs};
    let mut sections = Vec::from_iter(sections);
    sections.sort_by_key(|section| !matches!(section.kind, SourcedBy(_) | CalledBy(_) | StateIs(_)));
    sections
}

fn with_callback(cx: &mut Checker, getter: Routine) -> Routine {
    let (name, count, result) = (getter.name.clone(), getter.arguments.len(), getter.result.clone());
    let arguments = vec![Type::product(getter.arguments.clone()), result.clone().contract()];
    let slots: Vec<Slot> = arguments.iter().map(|ty| cx.slot("", ty.clone())).collect();
    let [given, callback] = [slots[0], slots[1]].map(|slot| cx.read(Variable::Local(slot)).term);
    let part = |index| if count == 1 { given.clone() } else { cx.term(Composite::Component(index), [given.clone()]) };
    let answer = cx.term(Function::Call(Rc::new(getter)), (0..count).map(part));
    let transaction = transaction(cx, context(cx, ContextKey::Transferred), callback, answer.of(result));
    Routine { name, arguments, result: Type::Unit, code: Binder { slots, body: cx.term(Chain::Emit, [transaction]) } }
}

judgements! {
    fn section(cx: &mut Checker, written: &Section) -> Term, match &written.kind, at written.name.span;

    /// `accept transfer` lets a call carry tez, as an entry does that says nothing.
    #[manual("declarations/entrypoint#no-transfer"; observed)]
    "entry.accept-transfer": SectionKind::AcceptTransfer => { --- cx.nothing() }

    /// `no transfer` requires that nothing is transferred.
    #[manual("declarations/entrypoint#no-transfer")]
    "entry.no-transfer.type": SectionKind::NoTransfer => {
        let nothing_sent = equal(cx, context(cx, ContextKey::Transferred), cx.literal(Value::Tez(0)));
        ---
        guard(cx, Guard::NoTransfer, nothing_sent, written, &["NO_TRANSFER"])?
    }

    /// `sourced by` requires the source to be among those named.
    #[manual("declarations/entrypoint#sourced-by")]
    "entry.sourced-by.type": SectionKind::SourcedBy(allowed) => {
        let among = among(cx, ContextKey::Source, allowed)?;
        ---
        guard(cx, Guard::SourcedBy, among, written, &["INVALID_SOURCE"])?
    }

    /// `called by` requires the caller to be among those named.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by.type": SectionKind::CalledBy(allowed) => {
        let among = among(cx, ContextKey::Caller, allowed)?;
        ---
        guard(cx, Guard::CalledBy, among, written, &["INVALID_CALLER"])?
    }

    /// `state is` requires the contract to be in the state named.
    #[manual("declarations/entrypoint#state-is", "statemachine#check-state", "statemachine#section")]
    "entry.state-is.type": SectionKind::StateIs(name) => {
        let in_state = in_state(cx, name)?;
        ---
        guard(cx, Guard::StateIs, in_state, written, &["INVALID_STATE"])?
    }

    /// `name ?is option otherwise error` declares a constant as the content of the option.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant.unwrap": SectionKind::Constant(value), if let Some(error) = &written.error => {
        let value = super::bridge::unwrapped(cx, value, None, Some(error))?;
        let slot = local(cx, &written.name, value.ty, Role::Constant)?;
        ---
        cx.term(Access::Bind(vec![slot]), [value.term])
    }

    /// `name is value` declares a constant for the sections that follow.
    #[manual("declarations/entrypoint#constant")]
    "entry.constant": SectionKind::Constant(value) => {
        let value = infer(cx, value)?;
        let slot = local(cx, &written.name, value.ty, Role::Constant)?;
        ---
        cx.term(Access::Bind(vec![slot]), [value.term])
    }

    /// A requirement is a condition, with a label that nothing else in the contract has.
    #[manual("declarations/entrypoint#require")]
    "entry.require.type": SectionKind::Require(condition) => {
        let condition = check(cx, condition, &Type::Bool)?;
        declare(cx, &written.name, Binding::Reserved)?;
        ---
        guard(cx, Guard::Require, condition, written, &["INVALID_CONDITION", &written.name.text])?
    }

    /// An item of `fail if` is a condition, with a label that nothing else in the contract has.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if.type": SectionKind::FailIf(condition) => {
        let condition = check(cx, condition, &Type::Bool)?;
        declare(cx, &written.name, Binding::Reserved)?;
        ---
        guard(cx, Guard::FailIf, condition, written, &["INVALID_CONDITION", &written.name.text])?
    }
}

fn guard(cx: &mut Checker, kind: Guard, condition: Term, section: &Section, default: &[&str]) -> Judged<Term> {
    let error = optional(cx, section.error.as_ref(), failure)?.unwrap_or_else(|| cx.failure(default));
    Ok(cx.term(Flow::Guard(kind, error), [condition]))
}

fn equal(cx: &Checker, a: Term, b: Term) -> Term {
    cx.term(Arithmetic::Binary(Operator::Equal), [a, b])
}

fn is_any(written: &Expr) -> bool {
    written.as_name().is_some_and(|name| name.text == "any")
}

judgements! {
    fn among(cx: &mut Checker, who: ContextKey, allowed: &Expr) -> Term, match &allowed.kind, at allowed.span;

    /// In `called by` and `sourced by`, `any` allows everyone.
    #[manual("declarations/entrypoint#called-by"; observed)]
    "entry.allowed.any": _, if is_any(allowed) => { --- cx.literal(true) }

    /// In `called by` and `sourced by`, `a or b` allows those that either does.
    #[manual("declarations/entrypoint#called-by")]
    "entry.allowed.either": ExprKind::Binary(Operator::Or, a, b) => {
        let (a, b) = (among(cx, who, a)?, among(cx, who, b)?);
        ---
        cx.term(Flow::Or(b), [a])
    }

    /// In `called by` and `sourced by`, an asset that is identified by an address allows its keys.
    #[manual("declarations/entrypoint#called-by")]
    "entry.allowed.asset": _, if let Some(asset) = super::asset_queries::named_asset(cx, allowed) => {
        require asset.key_type() == ADDRESS, else "`{}` is not identified by an address", asset.name;
        let collection = check(cx, allowed, &Type::Asset(Facet::Collection, asset))?;
        ---
        cx.term(Container::Contains, [collection, context(cx, who)])
    }

    /// In `called by` and `sourced by`, an address allows itself.
    #[manual("declarations/entrypoint#called-by")]
    "entry.allowed.address": _ => {
        let address = infer(cx, allowed)?;
        let address = coerce(cx, address, &ADDRESS)?;
        ---
        equal(cx, context(cx, who), address)
    }
}

judgements! {
    /// Gives the slot of the contract's state, and the named state's value.
    fn state(cx: &mut Checker, name: &Name) -> (Slot, Term), match cx.scope.get("state").cloned(), at name.span;

    /// A section names one of the declared states.
    #[manual("declarations/compositetypes#states")]
    "entry.state": current => {
        require let Some(Binding::Variable(Variable::Stored(slot), Role::ReadOnly)) = current,
            else "the contract declares no states";
        require let Some(&Binding::Variant(index, tag)) = cx.scope.get(&name.text), else "`{name}` is not a state";
        require cx.declared_type(index) == cx.slots[slot].ty, else "`{name}` is not a state";
        ---
        (slot, cx.literal(Value::variant(tag, Value::Unit)))
    }
}

fn in_state(cx: &mut Checker, name: &Name) -> Judged<Term> {
    let (slot, named) = state(cx, name)?;
    cx.notes.note_type(name.span, &cx.slots[slot].ty);
    Ok(equal(cx, cx.read(Variable::Stored(slot)).term, named))
}

judgements! {
    fn origin(cx: &mut Checker, from: &Expr, alone: bool) -> Term, match &from.kind, at from.span;

    /// A transition `from any` may start in every state.
    #[manual("declarations/entrypoint#from"; observed)]
    "entry.from.any": _, if alone && is_any(from) => { --- cx.literal(true) }

    /// A transition `from (a or b)` may start in either state.
    #[manual("declarations/entrypoint#from"; observed)]
    "entry.from.either": ExprKind::Binary(Operator::Or, a, b) => {
        let (a, b) = (origin(cx, a, false)?, origin(cx, b, false)?);
        ---
        cx.term(Flow::Or(b), [a])
    }

    /// `from` names the state in which a transition may start.
    #[manual("declarations/entrypoint#from")]
    "entry.from.state": _ => {
        require let Some(name) = from.as_name(), else "`from` takes a state";
        ---
        in_state(cx, name)?
    }
}

fn transition(cx: &mut Checker, from: &Expr, targets: &[Target]) -> Judged<Term> {
    let leaves = origin(cx, from, true)?;
    let leaves = cx.term(Flow::Guard(Guard::StateIs, cx.failure(&["INVALID_STATE"])), [leaves]);
    let targets = each(cx, targets, target)?.into_iter();
    let choice = targets.rfold(cx.nothing(), |otherwise, (guard, taken)| cx.term(Flow::If(taken, otherwise), [guard]));
    Ok(cx.sequence([leaves, choice]))
}

judgements! {
    /// Gives the guard, and what happens if it holds.
    fn target(cx: &mut Checker, written: &Target) -> (Term, Term), match written, at written.state.span;

    /// A target's guard is a condition. Its effect runs in the old state, and then the state changes.
    #[manual("declarations/entrypoint#to"; observed)]
    "entry.to": Target { state: name, guard, effect } => {
        let (slot, next) = state(cx, name)?;
        let guard = optional(cx, guard.as_ref(), |cx, guard| check(cx, guard, &Type::Bool))?;
        let effect = optional(cx, effect.as_ref(), block)?;
        let taken = cx.sequence(effect.into_iter().chain([cx.term(Flow::Transition(slot), [next])]));
        ---
        (guard.unwrap_or(cx.literal(true)), taken)
    }
}
