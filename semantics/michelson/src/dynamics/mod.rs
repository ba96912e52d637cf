//! The abstract machine and its reduction rules, a file for each family of instructions.

mod blockchain;
mod collections;
mod control;
mod cryptography;
mod logic;
mod machine;
mod meter;
mod notation;
mod numbers;
mod pile;
mod snapshot;
mod stack;
mod structures;
mod texts;
mod tickets;
mod world;

pub(crate) use machine::{Configuration, Halt, Question};
pub(crate) use world::{Context, Viewed, World};
