//! An executable semantics of the Archetype smart-contract language.

#[allow(dead_code, unused_imports)]
mod tezos;
