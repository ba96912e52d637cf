//! The notation that typing rules and reductions share.

mod data;
mod operators;
mod types;

pub(crate) use types::Type;
