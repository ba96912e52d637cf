//! Configurations: control, continuation, context and store.

use super::ending::Outcome;
use super::input::Input;
use super::members::Members;
use super::store::{Death, GLOBALS, Store};
use super::value::{Cell, Pointer, Value};
use crate::statics::typed::{Arm, Home, Script, Term, Variable};
use crate::syntax::{Connective, Operator, Role};
use std::rc::Rc;
use stepwright_kernel::{Fuel, Int, Program, Stack, Vector};

#[derive(Clone)]
pub(crate) struct Machine<'p> {
    pub program: &'p Program,
    pub script: &'p Script,
    pub input: &'p Input<'p>,
    pub control: Control<'p>,
    /// The term that the last step was about, which gives a frame or a message its place.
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
    /// The size of both, with a byte for the end of each text.
    pub output_bytes: usize,
    pub steps: u64,
    pub fuel: Fuel,
}

/// What owns some cells: one run of the top level, a sequence or a lambda, or one allocation.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub owner: u64,
    pub depth: usize,
    /// A pointer may outlive it, so its end must be recorded.
    pub exposed: bool,
}

#[derive(Clone)]
pub(crate) enum Control<'p> {
    /// Gives these globals their first values.
    Start(&'p [Variable]),
    Eval(&'p Term),
    Return(Value),
    Apply(Operator, Vec<Value>),
    Access(Access),
    Traverse(Box<Progress>),
    Halt(Box<Outcome<'p>>),
}

#[derive(Clone)]
pub(crate) enum Access {
    Load(Value),
    /// A value, and where it goes.
    Store(Value, Value),
    Free(Value),
}

/// What is left to do with the value that comes back.
#[derive(Clone)]
pub(crate) enum Frame<'p> {
    Operands(Operator, Vec<Value>, &'p [Term]),
    Block(&'p [Term]),
    Assert(&'p Term),
    Complain,
    Let(&'p Variable, &'p [(Variable, Term)], &'p Term),
    Local(&'p Variable),
    Connective(Connective, &'p [Term]),
    /// The operands that are not needed, and the result.
    Skip(&'p [Term], Value),
    Branch(&'p Term, Option<&'p Term>),
    Guard(&'p Term, &'p [Arm], Role),
    Subject(&'p [Arm], &'p Term),
    Case(Value, &'p Term, &'p [Arm], &'p Term),
    Test(Loop<'p>),
    Body(Loop<'p>),
    Again(Loop<'p>),
    Collection(&'p Variable, &'p Term),
    /// With the position of the next member, and the size that the collection had at first.
    Each(Rc<Pointer>, &'p Variable, &'p Term, usize, usize),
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
    Label(&'p Term, &'p [Variable]),
    Choose,
}

/// A test, a body, and what a `for` does after its body.
pub(crate) type Loop<'p> = (&'p Term, &'p Term, Option<&'p Term>);

/// A traversal under way.
#[derive(Clone)]
pub(crate) struct Progress {
    pub call: Rc<(Operator, Vec<Value>)>,
    pub index: usize,
    pub found: Found,
}

#[derive(Clone)]
pub(crate) enum Found {
    /// The number of results that there will be, and those so far.
    Results(usize, Members),
    Folded(Value),
    /// The members that are sorted, and the bounds of the place of the next among them.
    Sorted(Members, usize, usize),
}

/// An option or an event, with the values that the loops around it had reached.
#[derive(Clone)]
pub(crate) struct Offer<'p> {
    /// An event has no text.
    pub label: Value,
    pub body: &'p Term,
    pub names: &'p [Variable],
    pub members: Rc<[Value]>,
}

/// What passes between a narrative and its interpreter.
#[derive(Clone)]
pub(crate) enum Event<'p> {
    Displayed(Rc<str>),
    Reported(Rc<str>),
    Offered(Offer<'p>),
    Answered,
}

impl<'p> Control<'p> {
    pub fn halt(outcome: Outcome<'p>) -> Control<'p> {
        Control::Halt(Box::new(outcome))
    }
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
            output_bytes: 0,
            steps: 0,
            fuel: Fuel::new(fuel),
        }
    }

    #[inline]
    pub fn address(&self, variable: &Variable) -> Pointer {
        Pointer::to(variable, if variable.home == Home::Local { self.context.owner } else { GLOBALS })
    }

    pub fn new_context(&mut self, caller: Option<Context>) -> Context {
        Context { owner: self.store.new_owner(), depth: caller.map_or(0, |caller| caller.depth + 1), exposed: false }
    }

    pub fn release(&mut self, context: Context) {
        let death = Death { step: self.steps, span: self.focus.span };
        self.store.release(context.owner, context.exposed.then_some(death));
    }

    /// Only a context whose local gets a pointer leaves a record of its end, so that calls take no lasting memory.
    pub fn expose(&mut self, address: &Value) {
        self.context.exposed |= matches!(address, Value::Pointer(pointer) if pointer.cell.owner == self.context.owner);
    }

    pub fn signal(&mut self, event: Event<'p>) {
        match event {
            Event::Displayed(text) => self.displayed.push_back(text),
            Event::Reported(text) => self.failed_assertions.push_back(text),
            Event::Offered(offer) => self.offers.push_back(offer),
            Event::Answered => {
                self.answered += 1;
                self.offers.clear();
            }
        }
    }

    /// A seeded number below `bound`, by SplitMix64.
    fn draw(&mut self, bound: u64) -> u64 {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.random ^ (self.random >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound
    }

    pub fn draw_between(&mut self, low: &Int, high: &Int) -> Int {
        let bound = &(high - low) + &Int::ONE;
        // 64 spare bits make the bias of the remainder negligible.
        let digits = (0..bound.bits() / 32 + 3).map(|_| self.draw(1 << 32) as u32).collect();
        low + &Int::from(num_bigint::BigInt::new(num_bigint::Sign::Plus, digits) % &*bound.to_big())
    }

    pub fn shuffled(&mut self, members: &Members) -> Members {
        let mut members: Vec<Value> = members.iter().cloned().collect();
        (1..members.len()).rev().for_each(|last| members.swap(last, self.draw(last as u64 + 1) as usize));
        members.into_iter().collect()
    }
}

impl Pointer {
    #[inline]
    pub fn to(variable: &Variable, owner: u64) -> Pointer {
        Pointer { cell: Cell { owner, variable: variable.index }, home: variable.home, path: Vec::new() }
    }
}
