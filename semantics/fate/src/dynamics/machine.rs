//! Configurations: control, continuation, context and store, and what the rules do to them.

use super::choices::Offer;
use super::cost;
use super::input::Input;
use super::members::Members;
use super::store::{Death, GLOBALS, Store};
use super::traversals::Progress;
use super::value::{Cell, Value};
use crate::statics::typed::{Arm, Home, Loop, Operator, Script, Term};
use crate::syntax::Connective;
use std::rc::Rc;
use stepwright_kernel::{Fuel, Program, Span, Stack, Vector, limits, line_and_column};

#[derive(Clone)]
pub(super) struct Machine<'p> {
    pub program: &'p Program,
    pub script: &'p Script,
    pub input: &'p Input<'p>,
    pub control: Control<'p>,
    /// The term that the control belongs to.
    pub focus: &'p Term,
    pub continuation: Stack<(&'p Term, Frame<'p>)>,
    pub context: Context,
    pub store: Store,
    /// The options of the choice that is being put together.
    pub offers: Vector<Offer<'p>>,
    pub answered: usize,
    pub random: u64,
    pub displayed: Vector<Rc<str>>,
    pub failed_assertions: Vector<Rc<str>>,
    pub steps: u64,
    pub fuel: Fuel,
}

/// One run of the top level, a sequence or a lambda. It owns its locals.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub owner: u64,
    pub depth: usize,
    /// `ptr` has been applied to one of its locals.
    pub exposed: bool,
}

#[derive(Clone)]
pub(super) enum Control<'p> {
    /// Gives these globals their first values.
    Start(&'p [usize]),
    /// Evaluates the focus.
    Eval,
    Return(Value),
    Apply(Operator, Vec<Value>),
    /// Applies an operator to what its last operand points to, in place.
    Update(Operator, Vec<Value>),
    Access(Value, Access),
    Traverse(Box<Progress>),
    Halt(Outcome),
}

#[derive(Clone)]
pub(super) enum Access {
    Load,
    Store(Value),
    Free,
}

#[derive(Clone)]
pub(super) enum Outcome {
    Ok,
    Failed(String),
    Undefined(String),
    Waiting(String),
    Unsupported(String),
    Limit(String),
}

/// What is left to do with the value that comes back.
#[derive(Clone)]
pub(super) enum Frame<'p> {
    Operands(&'p [Term], Vec<Value>),
    Block(&'p [Term]),
    Assert(&'p Term),
    Complain,
    Let(&'p [(usize, Term)], &'p Term),
    Connective(Connective, &'p [Term]),
    Branch(&'p Term, Option<&'p Term>),
    Guard(&'p [Arm]),
    Subject(&'p [Arm], &'p Term),
    Case(Value, &'p [Arm], &'p Term),
    Test(&'p Loop),
    Body(&'p Loop),
    Again(&'p Loop),
    Collection(usize, &'p Term),
    Each(usize, Value, usize, &'p Term),
    /// The context to go back to, if it is not the top level that ends.
    Caller(Option<Context>),
    Traverse(Box<Progress>),
    /// An operator in place waits for its last operand.
    Loaded(Operator, Vec<Value>),
    StoreAt(Value),
    /// The collection, and the reference that takes what leaves it.
    Popped(Value, Value),
    Parted(Value, Value),
    Then(Box<Control<'p>>),
    Label(&'p Term, &'p [usize]),
    Choose,
}

pub(super) const NOTHING: Control<'static> = Control::Return(Value::Nothing);

pub(super) fn failed<'p>(m: &Machine, why: impl std::fmt::Display) -> Control<'p> {
    Control::Halt(Outcome::Failed(format!("{why} ({})", m.place(m.focus.span))))
}

pub(super) fn undefined<'p>(m: &Machine, why: impl std::fmt::Display) -> Control<'p> {
    Control::Halt(Outcome::Undefined(format!("{why} ({})", m.place(m.focus.span))))
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, script: &'p Script, input: &'p Input, fuel: u64) -> Machine<'p> {
        let mut store = Store::default();
        Machine {
            program,
            script,
            input,
            control: Control::Start(&script.globals),
            focus: &script.main,
            continuation: Stack::default(),
            context: Context { owner: store.new_owner(), depth: 0, exposed: false },
            store,
            offers: Vector::new(),
            answered: 0,
            random: input.seed,
            displayed: Vector::new(),
            failed_assertions: Vector::new(),
            steps: 0,
            fuel: Fuel::new(fuel),
        }
    }

    pub fn goto(&mut self, term: &'p Term) -> Control<'p> {
        self.focus = term;
        Control::Eval
    }

    pub fn eval(&mut self, term: &'p Term, frame: Frame<'p>) -> Control<'p> {
        self.then(frame, Control::Eval);
        self.goto(term)
    }

    /// Goes on with `control`, whose value comes back to `frame`.
    pub fn then(&mut self, frame: Frame<'p>, control: Control<'p>) -> Control<'p> {
        self.continuation.push((self.focus, frame));
        control
    }

    /// Pays for an application before it is made, so that the machine stops short of work that it cannot afford.
    pub fn apply(&mut self, operator: Operator, operands: Vec<Value>) -> Control<'p> {
        match cost::of(operator, &operands, self.fuel.left()) {
            Ok(cost) => self.fuel.burn(cost),
            Err(limit) => return Control::Halt(Outcome::Limit(limit)),
        }
        Control::Apply(operator, operands)
    }

    pub fn cell(&self, variable: usize) -> Cell {
        let owner = if self.script.variables[variable].home == Home::Local { self.context.owner } else { GLOBALS };
        Cell { owner, variable }
    }

    pub fn value_of(&self, variable: usize) -> Option<Value> {
        self.store.cells.get(&self.cell(variable)).cloned()
    }

    pub fn bind(&mut self, variable: usize, value: Value) -> &mut Self {
        self.store.cells.insert(self.cell(variable), value);
        self
    }

    pub fn bind_default(&mut self, variable: usize) -> &mut Self {
        let value = self.default_of(&self.script.variables[variable].ty);
        self.bind(variable, value)
    }

    pub fn default_of(&mut self, ty: &crate::statics::Type) -> Value {
        self.fuel.burn(ty.size().map_or(0, |size| size as u64 - 1));
        Value::default_of(ty)
    }

    /// Runs a sequence or a lambda in a new context, and goes back to `caller` after it.
    pub fn enter(
        &mut self,
        caller: Option<Context>,
        routine: usize,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Control<'p> {
        let depth = caller.map_or(0, |caller| caller.depth + 1);
        if depth > limits::CALL_DEPTH {
            return Control::Halt(Outcome::Limit(limits::passed(
                "the number of calls in progress",
                limits::CALL_DEPTH,
            )));
        }
        self.context = Context { owner: self.store.new_owner(), depth, exposed: false };
        let routine = &self.script.routines[routine];
        self.fuel.burn(routine.parameters.len() as u64 / 4);
        for (parameter, argument) in routine.parameters.iter().zip(arguments) {
            self.bind(*parameter, argument);
        }
        self.eval(&routine.body, Frame::Caller(caller))
    }

    /// Ends the lives of this context's locals.
    pub fn end_context(&mut self) {
        self.store.release(self.context.owner, self.context.exposed.then(|| self.death()));
    }

    pub fn death(&self) -> Death {
        Death { step: self.steps, span: self.focus.span }
    }

    /// Drops frames up to the first that `stop` has an answer for, and that one too.
    pub fn unwind<T>(&mut self, stop: impl Fn(Frame<'p>) -> Option<T>) -> Option<T> {
        std::iter::from_fn(|| self.continuation.pop()).find_map(|(_, frame)| stop(frame))
    }

    /// A seeded number below `bound`, by SplitMix64.
    pub fn draw(&mut self, bound: u64) -> u64 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.random ^ (self.random >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound
    }

    pub fn shuffled(&mut self, members: &Members) -> Members {
        let mut members: Vec<Value> = members.iter().cloned().collect();
        (1..members.len()).rev().for_each(|last| members.swap(last, self.draw(last as u64 + 1) as usize));
        members.into_iter().collect()
    }

    /// Where a span is, for a message.
    pub fn place(&self, span: Span) -> String {
        let (name, text) = self.program.file(span.file);
        let (line, _) = line_and_column(text, span.start as usize);
        if span.file == 0 { format!("line {line}") } else { format!("line {line} of {name}") }
    }
}
