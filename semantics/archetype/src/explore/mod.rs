//! Makes up deployments and calls that take a contract down its branches.
//!
//! The search keeps every call that does something new, and goes on from the storage that it leaves. It gets past a
//! check by watching what the check compared or looked up, and putting that into the call: see `hints`.

mod cast;
mod chain;
mod hints;
mod outline;
mod parts;
mod search;
mod sequences;
mod stage;
#[cfg(test)]
mod tests;
mod watch;
mod world;

pub(crate) use chain::on_a_chain;

use crate::statics;
use outline::Outline;
use search::Searcher;
use stage::Stage;
use stepwright_kernel::explore::{Exploration, Search};
use stepwright_kernel::{Order, Program, Refusal, Silent};

/// For a contract that runs alone, among mock contracts that have what it asks of others.
pub(crate) fn alone(program: &Program, search: &Search) -> Result<Exploration, Refusal> {
    let contract = statics::check(program, &mut Silent)?;
    let outline = Outline::of(&contract);
    let stage = Stage::new(&contract, &outline, search.given, None)?;
    let order = Order { seed: search.seed, ..Order::default() };
    let (sequences, obstacles) = Searcher::new(&stage, &order).run(search)?;
    let inputs = sequences.iter().map(|sequence| stage.input(sequence)).collect::<Result<_, _>>()?;
    let mut exploration = Exploration { inputs, obstacles, ..Exploration::default() };
    outline.describe(&mut exploration);
    Ok(exploration)
}
