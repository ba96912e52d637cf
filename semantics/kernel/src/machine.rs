//! The step driver: the one loop that runs every language.

use crate::{Observer, Refusal, Rule, Span, memory};

/// A rule that applied, and what it concluded.
#[derive(Debug)]
pub struct Fired<T> {
    pub rule: &'static Rule,
    pub next: T,
}

/// The steps that a run has left. A step burns one; work on a big value burns more.
#[derive(Clone, Copy, Debug)]
pub struct Fuel(u64);

impl Fuel {
    pub fn new(steps: u64) -> Fuel {
        Fuel(steps)
    }

    #[inline]
    pub fn burn(&mut self, steps: u64) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub fn left(self) -> u64 {
        self.0
    }
}

/// A configuration as a person reads it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snapshot {
    /// The source that is being evaluated, or that the value in hand returns to.
    pub span: Option<Span>,
    /// What the machine is doing, such as `eval`, or `return 3`.
    pub control: String,
    /// The number of frames in the continuation.
    pub depth: usize,
    /// The local names in scope, with their values.
    pub environment: Vec<(String, String)>,
    /// What outlives them, with its values.
    pub store: Vec<(String, String)>,
}

/// Lets an observer look at a configuration of any language.
pub trait Inspect {
    fn snapshot(&self) -> Snapshot;

    /// The snapshot's span, where that is quicker to find alone.
    #[doc(hidden)]
    fn place(&self) -> Option<Span> {
        self.snapshot().span
    }

    /// The branch that the next step takes, if it takes one.
    #[doc(hidden)]
    fn branch(&self) -> Option<crate::explore::Branch> {
        None
    }

    /// The phrase that the next step works on, if the language says. Unlike a snapshot, it costs nothing.
    #[doc(hidden)]
    fn redex_span(&self) -> Option<Span> {
        None
    }

    /// How many of the newest frames the next step takes off the continuation.
    fn frames_in_redex(&self) -> usize {
        0
    }

    /// The control inside this many of the newest frames, in the notation of the rules.
    fn focus(&self, _frames: usize) -> String {
        self.snapshot().control
    }
}

/// A configuration of an abstract machine. Cloning one costs O(1).
pub trait Machine: Inspect + Clone {
    /// How a run can end.
    type Outcome;

    /// Applies one rule, or answers `None` if none applies.
    fn step(&mut self) -> Option<&'static Rule>;

    /// The outcome, if the configuration is final.
    fn outcome(&self) -> Option<Self::Outcome>;

    fn fuel(&mut self) -> &mut Fuel;
}

/// Why the driver stopped.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop<Outcome> {
    Finished(Outcome),
    OutOfFuel,
}

/// Steps a machine until it is final or out of fuel. A stuck machine is a fault in the semantics, and an error.
pub fn drive<M: Machine>(machine: &mut M, observer: &mut dyn Observer) -> Result<Stop<M::Outcome>, Refusal> {
    let watched = observer.watches_steps();
    let fuel = machine.fuel().left();
    if watched {
        observer.started(machine);
    }
    let stop = loop {
        if let Some(outcome) = machine.outcome() {
            break Stop::Finished(outcome);
        }
        if machine.fuel().left() == 0 {
            break Stop::OutOfFuel;
        }
        machine.fuel().burn(1);
        memory::poll();
        match machine.step() {
            Some(rule) if watched => observer.stepped(rule, machine),
            Some(_) => {}
            None => return Err(stuck(&machine.snapshot())),
        }
    };
    observer.stopped(fuel - machine.fuel().left());
    Ok(stop)
}

#[cold]
fn stuck(snapshot: &Snapshot) -> Refusal {
    let place = snapshot.span.map_or(String::new(), |span| format!(" at byte {}", span.start));
    Refusal::Error(format!("stuck: no rule applies to `{}`{place}; this is a bug in Stepwright", snapshot.control))
}
