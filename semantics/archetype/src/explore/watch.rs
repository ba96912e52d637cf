//! Runs the machine, and notes what a call does and what it compares.

use super::hints::Clue;
use crate::boundary::alone::Host;
use crate::dynamics::{Configuration, Outcome, Value};
use crate::statics::typed::Op;
use crate::tezos::chain::Registry;
use std::cell::RefCell;
use std::collections::VecDeque;
use stepwright_kernel::explore::Branch;
use stepwright_kernel::{Fuel, Inspect, Machine, Refusal, Rule, Silent, Snapshot, Stop, drive};

/// Features are hashed to below this.
pub(super) const FEATURES: usize = 1 << 20;
/// The last so many clues of a call are kept.
const CLUES: usize = 40;
/// The steps that a made-up call may take, however little fuel they burn.
const STEPS: u64 = 20_000;

#[derive(Default)]
pub(super) struct Trace {
    /// Each stands for a place, the rule that fired there, and the shape of what it took and gave.
    pub features: Vec<usize>,
    pub branches: Vec<Branch>,
    pub clues: VecDeque<Clue>,
    steps: u64,
    pub fuel_burnt: u64,
}

impl Trace {
    /// What the call costs the search, in plain calls. Most fuel that is not burnt on steps goes on signatures.
    pub fn cost(&self) -> u64 {
        1 + self.steps / 500 + self.fuel_burnt / 4000
    }
}

#[derive(Clone)]
pub(super) struct Watched<'p, 't> {
    pub machine: Configuration<'p>,
    pub trace: &'t RefCell<Trace>,
}

impl Watched<'_, '_> {
    /// Drives it to its end, and with it any Michelson that it waits for.
    pub fn finish(&mut self) -> Result<Stop<Outcome>, Refusal> {
        let mut host = None;
        loop {
            let question = match drive(self, &mut Silent)? {
                Stop::Finished(Outcome::Asks(question)) => question,
                stop => return Ok(stop),
            };
            let host = host.get_or_insert_with(|| Host::of(&self.machine, Registry::default()));
            if let Some(stop) = host.answer(&mut self.machine, &question, "the call", &mut Silent)? {
                return Ok(stop);
            }
        }
    }
}

impl Inspect for Watched<'_, '_> {
    fn snapshot(&self) -> Snapshot {
        self.machine.snapshot()
    }
}

impl Machine for Watched<'_, '_> {
    type Outcome = Outcome;

    fn step(&mut self) -> Option<&'static Rule> {
        let mut trace = self.trace.borrow_mut();
        trace.steps += 1;
        if trace.steps == STEPS {
            self.machine.fuel().burn(u64::MAX);
        }
        let Some((term, operands)) = self.machine.redex() else { return self.machine.step() };
        trace.branches.extend(self.machine.branch());
        let taken = if let Op::Flow(_) = term.op { shape(&operands[0]) } else { 0 };
        if let Some(clue) = Clue::of(term, operands, &self.machine.store) {
            if trace.clues.len() == CLUES {
                trace.clues.pop_front();
            }
            trace.clues.push_back(clue);
        }
        let rule = self.machine.step()?;
        if self.machine.in_hand().is_some_and(is_large) && !matches!(term.op, Op::Access(_)) {
            self.machine.fuel().burn(u64::MAX);
        }
        let given = match (&term.op, self.machine.in_hand()) {
            (Op::Access(_) | Op::Composite(_), _) | (_, None) => 0,
            (_, Some(value)) => shape(value),
        };
        // Unlike its address, a rule's place in the book is the same in every process.
        let number = std::ptr::from_ref(rule).addr().wrapping_sub(crate::RULES.as_ptr().addr());
        let span = term.span;
        trace.features.push(mix([span.file as usize, span.start as usize, span.end as usize, number, taken, given]));
        Some(rule)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.machine.outcome()
    }

    fn fuel(&mut self) -> &mut Fuel {
        self.machine.fuel()
    }
}

/// A call that makes such a value is cut short. One that doubles a stored value would soon fill the memory.
fn is_large(value: &Value) -> bool {
    !matches!(value, Value::Tuple(_)) && (value.weight() > 1000 || value.size() > Some(2000))
}

/// A small number that is the same for values that code mostly treats alike.
pub(super) fn shape(value: &Value) -> usize {
    match value {
        Value::Bool(holds) => usize::from(*holds),
        Value::Int(n) => usize::from(!n.is_zero()) + usize::from(n.is_negative()),
        Value::Tez(mutez) => usize::from(*mutez > 0),
        _ => value.size().map(|size| size.min(2)).or_else(|| value.constructor()).unwrap_or(0),
    }
}

pub(super) fn mix(words: impl IntoIterator<Item = usize>) -> usize {
    let stir = |hash: u64, word| (hash.rotate_left(23) ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (words.into_iter().fold(1, stir) >> 32) as usize % FEATURES
}
