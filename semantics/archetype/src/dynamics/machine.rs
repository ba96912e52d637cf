//! Configurations, and what rules do to them.

use super::questions::Question;
use super::sequences::{Pile, Queue};
use super::{Context, Rational, Value, World};
use crate::statics::ty::Type;
use crate::statics::typed::{Binder, Checked, Slot, Term};
use crate::tezos::Micheline;
use crate::tezos::chain::Directory;
use crate::{Semantics, boundary};
use std::rc::Rc;
use stepwright_kernel::{Fuel, Int, Map, Refusal, Span, Stack};

/// The values of variables, by slot.
pub(crate) type Store = Map<Slot, Value>;

#[derive(Clone)]
pub(crate) struct Configuration<'p> {
    pub(super) control: Control<'p>,
    pub(super) frames: Stack<Frame<'p>>,
    /// The locals of the function that is running.
    pub(crate) locals: Store,
    pub(crate) store: Store,
    /// The storage at the start of the call, which is what the contract's own views see.
    pub(crate) committed: Store,
    /// The constants of the context, by their positions.
    pub(crate) context: Store,
    /// The source of the operator in hand, which a frame that has no term keeps for traces.
    pub(super) here: Span,
    pub(super) calls: usize,
    pub(crate) originations: u32,
    pub(super) fuel: Fuel,
    pub(crate) contract: &'p Checked,
    pub(crate) world: &'p World,
    pub(super) chain: Option<Rc<dyn Directory>>,
}

/// A part of a configuration that gives names their values.
#[derive(Clone, Copy)]
pub(crate) enum Register {
    Locals,
    Store,
    Committed,
    Context,
}

#[derive(Clone)]
pub(crate) enum Control<'p> {
    Eval(&'p Term),
    /// A value on its way to the top frame.
    Value(Value),
    /// A function's result on its way out of it.
    Return(Box<Value>),
    Halt(Rc<Outcome>),
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Done(Value),
    Failed(Micheline),
    Overflow,
    Refused(Refusal),
    /// It has only paused, and keeps its frames.
    Asks(Rc<Question>),
}

/// What waits for a value.
#[derive(Clone)]
pub(crate) enum Frame<'p> {
    /// An operator, for its only operand.
    Only(&'p Term),
    /// An operator, for the right one of its two operands; then for the left one.
    Right(&'p Term),
    Left(&'p Term, Value),
    /// An operator with more operands, of which these last ones are known.
    Operands(&'p Term, Pile),
    /// The rest of a sequence.
    Rest(&'p [Term]),
    /// A `for`, with the elements that are left.
    Each(&'p Term, Box<(&'p [Slot], Queue)>),
    /// An `iter`, with its last index and its bound.
    Count(&'p Slot, &'p Term, Box<[Int; 2]>),
    /// An operator that runs its code on each element of a value, with the results so far and the elements left.
    Gather(&'p Term, Box<(Value, Pile, Queue)>),
    /// `exp_horner`, with its argument and the divisor that it has come down to.
    Horner(Span, Box<(Rational, Int)>),
    /// The caller of a function, with its locals.
    Caller(Span, Box<Store>),
    /// The caller of one of the contract's own views, with the types of the result, and its store and context.
    Viewer(Span, Box<(Type, Type, Store, Store)>),
    /// The chain, which has started this code.
    Top(&'p Term),
}

impl<'p> Configuration<'p> {
    /// A machine that is about to run `code` on `argument`.
    pub fn new(
        around: (&'p Checked, &'p World),
        state: (Store, Context),
        (code, argument): (&'p Binder, Value),
        fuel: u64,
    ) -> Self {
        let mut machine = Configuration::at_start(around, state, &code.body, fuel);
        Semantics::bind_names(&mut machine, &code.slots, &argument);
        machine
    }

    /// A machine with no storage and no fuel yet, which is about to apply an operator to two values.
    pub fn applying(around: (&'p Checked, &'p World), context: Context, term: &'p Term, operands: [Value; 2]) -> Self {
        let (mut machine, [left, right]) =
            (Configuration::at_start(around, (Store::new(), context), term, 0), operands);
        machine.frames.push(Frame::Left(term, right));
        machine.control = Control::Value(left);
        machine
    }

    fn at_start(
        (contract, world): (&'p Checked, &'p World),
        (store, context): (Store, Context),
        term: &'p Term,
        fuel: u64,
    ) -> Self {
        let mut machine = Configuration {
            control: Control::Eval(term),
            frames: Stack::default(),
            locals: Store::new(),
            committed: store.clone(),
            store,
            context: context.0,
            here: term.span,
            calls: 0,
            originations: 0,
            fuel: Fuel::new(fuel),
            contract,
            world,
            chain: None,
        };
        machine.frames.push(Frame::Top(term));
        machine
    }

    pub(super) fn register(&mut self, register: Register) -> &mut Store {
        match register {
            Register::Locals => &mut self.locals,
            Register::Store => &mut self.store,
            Register::Committed => &mut self.committed,
            Register::Context => &mut self.context,
        }
    }
}

#[inline(always)]
pub(super) fn assign(values: &mut Store, slot: Slot, value: Value) {
    match values.get_mut(&slot) {
        Some(held) => std::mem::replace(held, value).discard(),
        None => drop(values.insert(slot, value)),
    }
}

#[cold]
pub(super) fn halt<'p>(outcome: Outcome) -> Control<'p> {
    Control::Halt(Rc::new(outcome))
}

/// Fails with a string, or with a pair of them.
pub(super) fn fail<'p>(words: &[&str]) -> Control<'p> {
    halt(Outcome::Failed(boundary::comb(words.iter().map(|word| Micheline::String((*word).to_owned())).collect())))
}

pub(super) fn refuse<'p>(refusal: Refusal) -> Control<'p> {
    halt(Outcome::Refused(refusal))
}

pub(super) fn unsupported<'p>(what: &str) -> Control<'p> {
    refuse(Refusal::Unsupported(format!("{what} is not supported at run time")))
}
