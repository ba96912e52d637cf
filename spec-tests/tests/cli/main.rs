//! The `stepwright` command, run as a user runs it.

mod adapters;
mod audit;
mod book;
mod chain;
mod equiv;
mod findings;
mod hostile;
mod limits;
mod memory;
mod michelson;
mod notation;
mod programs;
mod prose;
mod runner;
mod saved;
mod serve;
mod stumbles;
mod suite;
mod support;
mod tonkadur;
