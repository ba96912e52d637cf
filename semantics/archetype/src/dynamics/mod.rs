//! The machine and its reduction rules, a file for each chapter of the manual.

mod arithmetic;
mod assets;
mod builtins;
mod collections;
mod comparison;
mod composite;
mod containers;
mod control;
mod crypto;
mod failures;
mod fuel;
mod functions;
mod inlined;
mod logic;
mod machine;
mod michelson;
mod notation;
mod numbers;
mod operands;
mod operations;
mod rational;
mod sequences;
mod show;
mod snapshot;
mod step;
mod table;
mod value;
mod variables;
mod world;

pub(crate) use assets::keys_as_set;
pub(crate) use machine::{Configuration, Outcome, Store};
pub(crate) use rational::Rational;
pub(crate) use table::Table;
pub(crate) use value::{Closure, Code, Value};
pub(crate) use world::{Context, Foreign, Operation, World};
