//! What the typing rules and the reductions share: plain data, names, types, values, their order and entrypoints.

mod entrypoints;
mod names;
mod order;
mod plain;
mod types;
mod values;
