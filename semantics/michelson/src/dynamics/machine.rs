//! The configuration, and the choice of the rules that take the next step.

use super::pile::{Kept, Pile};
use super::{Context, World};
use crate::Semantics;
use crate::data::{Block, Command, Operands, Text, Type, Value};
use crate::syntax::Prim;
use std::cell::RefCell;
use std::rc::Rc;
use stepwright_kernel::{Fired, Fuel, Machine, Observer, Refusal, Rule, Span, Stop, drive};
use stepwright_tezos::chain;

/// A rule reads the stack while it changes the rest, so the two are kept apart. Nothing keeps an old configuration,
/// so for speed both stacks are vectors, and a clone costs their length.
#[derive(Clone)]
pub(crate) struct Configuration {
    /// Its top is last.
    pub stack: Vec<Value>,
    /// What this step puts on the part of the stack that it keeps.
    pushed: RefCell<Vec<Value>>,
    pub(super) state: State,
}

#[derive(Clone)]
pub(crate) struct State {
    /// What is still to run. The next is last.
    pub(super) pending: Vec<Pending>,
    /// This step leaves a value on top that may have grown.
    pub(super) is_making: bool,
    pub(super) context: Context,
    pub(super) world: Rc<World>,
    pub(super) nonces: usize,
    pub(super) fuel: Fuel,
    /// The instruction that the last step reduced.
    pub(super) place: Span,
    pub(super) halt: Option<Box<Halt>>,
}

#[derive(Clone)]
pub(super) struct Pending {
    pub work: Work,
    /// The number of instructions that come after it.
    pub later: usize,
}

#[derive(Clone)]
pub(super) enum Work {
    /// The instructions of a sequence from this position on, of which there is at least one.
    Code(Block, usize),
    Command(Command, Span),
}

#[derive(Clone)]
pub(crate) enum Halt {
    Failed(Value, Type),
    Overflow,
    Underflow,
    OutOfFuel,
    Refused(Refusal),
    /// It goes on once the answer is on the stack.
    Asking(Question),
}

#[derive(Clone)]
pub(crate) enum Question {
    View { address: Value, signature: Rc<(Text, Type, Type)>, argument: Value },
    Execute { lambda: Rc<dyn chain::Lambda>, argument: Value, gives: Type },
}

impl Configuration {
    /// The stack has its top last.
    pub fn new(command: &Command, stack: Vec<Value>, context: Context, world: Rc<World>) -> Configuration {
        let (pending, pushed, place) = Default::default();
        let mut state =
            State { pending, is_making: false, context, world, nonces: 0, fuel: Fuel::new(0), place, halt: None };
        state.schedule(command);
        Configuration { stack, pushed, state }
    }

    /// Runs until there is nothing left to run, or it halts.
    pub fn run(&mut self, fuel: &mut Fuel, observer: &mut dyn Observer) -> Result<Option<Halt>, Refusal> {
        self.state.fuel = *fuel;
        let stop = drive(self, observer);
        *fuel = self.state.fuel;
        match (stop?, self.state.halt.take().map(|halt| *halt)) {
            (Stop::OutOfFuel, _) => Ok(Some(Halt::OutOfFuel)),
            (_, Some(Halt::Refused(refusal))) => Err(refusal),
            (_, halt) => Ok(halt),
        }
    }

    /// The relation's own method tries its groups one after another. Going straight to the right one is only quicker,
    /// and the commonest groups are inlined here.
    fn reduce(&mut self, command: &Command) -> Option<&'static Rule> {
        use Prim::*;
        let (state, stack) = (&mut self.state, Pile::new(&self.stack, &self.pushed));
        let fired = match command.name {
            DROP | DUP | SWAP | PUSH => Semantics::shuffles(state, command, stack),
            DIG | DUG | DIP | CAST | RENAME => Semantics::depths_of_stack(state, command, stack),
            code | IF | LOOP | LOOP_LEFT => Semantics::branching(state, command, stack),
            LAMBDA | LAMBDA_REC | EXEC | APPLY => Semantics::lambdas(state, command, stack),
            UNIT | PAIR | UNPAIR | CAR | CDR => Semantics::pairs(state, command, stack),
            SOME | NONE | IF_NONE | LEFT | RIGHT | IF_LEFT => Semantics::unions(state, command, stack),
            NIL | CONS | IF_CONS | ITER | MAP => Semantics::lists(state, command, stack),
            ADD | SUB | SUB_MUTEZ | NEG | ABS | ISNAT | INT => Semantics::sums(state, command, stack),
            MUL | EDIV => Semantics::products(state, command, stack),
            COMPARE | EQ | NEQ | LT | GT | LE | GE => Semantics::comparisons(state, command, stack),
            AND | OR | XOR | NOT | LSL | LSR => Semantics::bits(state, command, stack),
            GET | UPDATE if matches!(command.operands, Operands::Count(_)) => Semantics::nodes(state, command, stack),
            MEM | GET | UPDATE | GET_AND_UPDATE | SIZE => Semantics::tables(state, command, stack),
            _ => Option::None,
        };
        let Fired { rule, next: Kept(kept) } = fired.or_else(|| Semantics::step(state, command, stack))?;
        self.stack.truncate(kept);
        let pushed = self.pushed.get_mut();
        match pushed.len() {
            1 => self.stack.extend(pushed.pop()),
            _ => self.stack.append(pushed),
        }
        if std::mem::take(&mut self.state.is_making)
            && let Option::Some(made) = self.stack.last()
        {
            self.state.made(made);
        }
        Option::Some(rule)
    }
}

impl State {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn schedule(&mut self, command: &Command) {
        let work = match &command.operands {
            Operands::Splice(code) if code.instructions().is_empty() => return,
            Operands::Splice(code) => Work::Code(code.clone(), 0),
            _ => Work::Command(command.clone(), self.place),
        };
        self.pending.push(Pending { work, later: self.instructions_left() });
    }

    #[inline]
    pub(super) fn instructions_left(&self) -> usize {
        match self.pending.last() {
            Some(Pending { work: Work::Code(code, next), later }) => later + code.instructions().len() - next,
            Some(Pending { later, .. }) => later + 1,
            None => 0,
        }
    }

    /// The first reason to halt stands.
    #[cold]
    pub(super) fn halt(&mut self, halt: Halt) -> Kept {
        self.halt.get_or_insert_with(|| halt.into());
        Kept(0)
    }
}

impl Machine for Configuration {
    type Outcome = ();

    #[inline]
    fn step(&mut self) -> Option<&'static Rule> {
        if let Work::Code(code, next) = &mut self.state.pending.last_mut()?.work {
            let (code, position) = (code.clone(), *next);
            *next += 1;
            if *next == code.instructions().len() {
                self.state.pending.pop();
            }
            let instruction = &code.instructions()[position];
            self.state.place = instruction.source.span();
            return self.reduce(&instruction.command);
        }
        let Work::Command(command, place) = self.state.pending.pop()?.work else { return None };
        self.state.place = place;
        self.reduce(&command)
    }

    #[inline]
    fn outcome(&self) -> Option<()> {
        (self.state.halt.is_some() || self.state.pending.is_empty()).then_some(())
    }

    #[inline]
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.state.fuel
    }
}
