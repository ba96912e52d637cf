//! The configurations of one step of the chain.

use super::{Code, Contract, Lambda, Operation, Registry, ViewCall};
use crate::{Id, Micheline, Semantics};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Fired, Fuel, Inspect, Machine, Map, Rule, Set, Snapshot, Stack};

pub(crate) type Address = Rc<Id>;
/// By the text of their addresses, as are the other maps.
pub(crate) type Contracts = Map<String, Rc<dyn Contract>>;

/// The balances that a trace shows of those that a step has changed.
const BALANCES_SHOWN: usize = 16;

#[derive(Clone)]
pub(crate) struct Configuration<'p> {
    pub control: Control,
    pub frames: Stack<Frame>,
    pub ledger: Ledger,
    /// The ledger as the step found it.
    pub before: Ledger,
    pub receipt: Receipt,
    pub fuel: Fuel,
    pub bakers: Option<&'p BTreeSet<String>>,
    pub names: &'p BTreeMap<String, String>,
}

/// All that outlives a step.
#[derive(Clone, Default)]
pub(crate) struct Ledger {
    pub balances: Map<String, i64>,
    pub contracts: Contracts,
    pub delegates: Map<String, Rc<Id>>,
    pub counters: Counters,
}

/// What running code changes by itself.
#[derive(Clone, Default)]
pub(crate) struct Counters {
    /// How many addresses have been drawn for originations.
    pub drawn: u32,
    pub indices: Registry,
}

/// What a step has done so far.
#[derive(Clone, Default)]
pub(crate) struct Receipt {
    /// With their senders.
    pub applied: Stack<(Address, Rc<Operation>)>,
    /// Where those are in memory, which is their identity for as long as `applied` holds them.
    pub identities: Set<*const Operation>,
    pub stored: Set<String>,
    pub paid: Set<String>,
}

/// Who runs, for whom, and with what amount.
#[derive(Clone)]
pub(crate) struct Call {
    pub sender: Address,
    pub receiver: Address,
    pub amount: i64,
}

#[derive(Clone)]
pub(crate) enum Task {
    Entry(Rc<dyn Contract>, String, Rc<Micheline>),
    View(Rc<dyn Contract>, String, Rc<Micheline>),
    Lambda(Rc<dyn Lambda>, Rc<Micheline>),
}

#[derive(Clone)]
pub(crate) enum Control {
    Sign(Address, Rc<Operation>),
    Look(Address, Address, String, Rc<Micheline>),
    Send(Address, Queue),
    Apply(Address, Rc<Operation>),
    /// A contract's machine has paused, in one of these three ways, or cannot start.
    Commit(Address, Rc<dyn Contract>, Queue),
    Ask(Call, Rc<ViewCall>),
    Execute(Call, Rc<dyn Lambda>, Rc<Micheline>),
    Misfit(Call, Rc<Micheline>),
    Done,
    Value(Rc<Micheline>),
    Abort(Failure),
    Halt(Outcome),
}

/// Why the chain's machine has stopped: for a contract's to run, or for good.
#[derive(Clone)]
pub(crate) enum Outcome {
    Start(Task, Call),
    Answer(Rc<Micheline>),
    Install(Rc<dyn Code>, Rc<Micheline>, Address),
    Applied,
    Shown(Rc<Micheline>),
    Undone(Failure),
}

#[derive(Clone)]
pub(crate) enum Failure {
    Failed(Rc<Micheline>),
    Overflow,
    OutOfFuel,
    Refused(Reason),
}

#[derive(Clone)]
pub(crate) enum Reason {
    Poor(Address, i64),
    Empty(Address),
    NoContract(Address),
    NoEntrypoint(Address, String),
    NoView(Address, String),
    Misfit(Address, Rc<Micheline>),
    Dangling(Address, Micheline),
    Replay(Rc<Operation>),
    Taken(Address),
    NoBaker(Rc<Id>),
    SameDelegate(Address, Rc<Id>),
}

#[derive(Clone)]
pub(crate) enum Frame {
    Signed,
    Looked,
    Pending(Address, Queue),
    Viewed,
    Executed,
}

/// The operations of a list from some position on.
#[derive(Clone)]
pub(crate) struct Queue(Rc<[Rc<Operation>]>, usize);

impl Queue {
    pub fn new(operations: Vec<Rc<Operation>>) -> Queue {
        Queue(operations.into(), 0)
    }

    pub fn rest(&self) -> &[Rc<Operation>] {
        &self.0[self.1..]
    }

    pub fn split(&self) -> Option<(Rc<Operation>, Queue)> {
        Some((self.rest().first()?.clone(), Queue(self.0.clone(), self.1 + 1)))
    }
}

impl Ledger {
    pub fn balance(&self, account: &str) -> i64 {
        self.balances.get(account).copied().unwrap_or(0)
    }
}

impl Configuration<'_> {
    pub fn burning(&mut self, fuel: u64, next: Control) -> Control {
        self.fuel.burn(fuel);
        next
    }

    /// What the input calls an account, or else its address.
    pub fn name<'n>(&'n self, account: &'n str) -> &'n str {
        self.names.get(account).map_or(account, String::as_str)
    }

    /// The start of some data, with names for the addresses that have one.
    pub fn brief(&self, data: &Micheline) -> String {
        let shown = Printer::show(|out| out.write(data));
        let named = |text: &str, string: &str| {
            let (account, entrypoint) = string.split_at(string.find('%').unwrap_or(string.len()));
            Some(text.replace(&format!("\"{string}\""), &format!("{}{entrypoint}", self.names.get(account)?)))
        };
        shown.split('"').fold(shown.clone(), |text, string| named(&text, string).unwrap_or(text))
    }

    fn has_reached_a_frame(&self) -> bool {
        matches!(self.control, Control::Done | Control::Value(_))
    }
}

impl Machine for Configuration<'_> {
    type Outcome = Outcome;

    fn step(&mut self) -> Option<&'static Rule> {
        let control = self.control.clone();
        let Fired { rule, next } = if self.has_reached_a_frame() {
            let frame = self.frames.pop()?;
            Semantics::resume(self, (&frame, &control))?
        } else {
            Semantics::step(self, &control)?
        };
        self.control = next;
        Some(rule)
    }

    fn outcome(&self) -> Option<Outcome> {
        if let Control::Halt(outcome) = &self.control { Some(outcome.clone()) } else { None }
    }

    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl Inspect for Configuration<'_> {
    fn snapshot(&self) -> Snapshot {
        let balance = |it: &String| (format!("balance({})", self.name(it)), format!("{} utz", self.ledger.balance(it)));
        let store = self.receipt.paid.iter().take(BALANCES_SHOWN).map(balance).collect();
        Snapshot { control: self.focus(0), depth: self.frames.len(), store, ..Snapshot::default() }
    }

    fn frames_in_redex(&self) -> usize {
        usize::from(self.has_reached_a_frame())
    }

    fn focus(&self, frames: usize) -> String {
        let shown = Printer::show(|out| Semantics::show_control(self, &self.control, out));
        let shown = if frames > 0 && !self.has_reached_a_frame() { format!("⟦{shown}⟧") } else { shown };
        let plug = |inner, frame| Printer::plug(inner, |out| Semantics::show_frame(self, frame, out));
        self.frames.iter().take(frames).fold(shown, plug)
    }
}
