//! A runner for Wyrd, the language that Tonkadur compiles Fate to.
//!
//! It is a tool of that adapter and no semantics: nothing is held to it. Where Wyrd leaves a matter to the interpreter,
//! it does as the oracle does for Fate, so that a disagreement is the compiler's doing.

mod code;
mod machine;
mod memory;
mod operators;
mod player;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use code::Story;
pub(crate) use player::Input;

use machine::Machine;
use serde_json::{Value as Json, json};
use std::time::Duration;
use stepwright_kernel::{Refusal, limits};

/// The fuel of a request that names none.
const DEFAULT_FUEL: u64 = 100_000;
/// One step of the oracle compiles to many instructions.
const INSTRUCTIONS_PER_FUEL: u64 = 100;

/// Why a story goes no further.
#[derive(Debug)]
enum Stop {
    End,
    Waiting,
    Failed(String),
    OutOfFuel,
    Refused(Refusal),
}

fn fail<T>(why: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::Failed(why.into()))
}

/// Refuses to go on if `amount`, the measure of `what`, is above `limit`.
fn keep_within(what: &str, amount: usize, limit: usize) -> Result<(), Stop> {
    if amount <= limit { Ok(()) } else { Err(Stop::Refused(Refusal::Error(limits::passed(what, limit)))) }
}

pub(crate) struct Run {
    /// As the protocol has it.
    pub output: Json,
    /// Why the status is `failed`, if it is.
    pub failure: Option<String>,
}

/// Plays a story from its first instruction.
pub(crate) fn run(story: &Story, input: &Input, fuel: Option<u64>, time: Duration) -> Result<Run, Refusal> {
    let budget = fuel.unwrap_or(DEFAULT_FUEL).saturating_mul(INSTRUCTIONS_PER_FUEL);
    let mut machine = Machine::new(story, input, budget);
    let Err(stop) = machine.play(time);
    let (status, failure) = match stop {
        Stop::End => ("ok", None),
        Stop::Waiting => ("waiting", None),
        Stop::Failed(why) => ("failed", Some(why)),
        Stop::OutOfFuel => ("out_of_fuel", None),
        Stop::Refused(refusal) => return Err(refusal),
    };
    let player = machine.player;
    let output = json!({"status": status, "text": player.text, "failed_assertions": player.failed_assertions});
    Ok(Run { output, failure })
}
