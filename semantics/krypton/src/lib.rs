//! An executable semantics of the Krypton language.
