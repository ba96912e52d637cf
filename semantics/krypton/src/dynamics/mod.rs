//! The abstract machine and its reduction rules, a file for each chapter of the specification.

mod datatypes;
mod expressions;
mod functions;
mod lexical;
mod library;
mod loops;
mod machine;
mod meter;
mod notation;
mod numbers;
mod operators;
#[cfg(test)]
mod preservation;
mod snapshot;
mod statements;
mod toplevel;
mod value;
mod variables;

pub(crate) use machine::{Configuration, Outcome};
