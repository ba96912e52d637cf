//! The typing rules, a file for each family of types and instructions.

mod annotations;
mod blockchain;
mod collections;
mod context;
mod control;
mod cryptography;
mod literals;
mod macros;
mod messages;
mod notation;
mod numbers;
mod scripts;
mod stack;
mod structures;
mod texts;
mod tickets;
mod types;

pub(crate) use context::Checker;
pub use context::Dialect;
