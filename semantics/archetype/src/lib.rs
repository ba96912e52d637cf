//! An executable semantics of the Archetype smart-contract language.
