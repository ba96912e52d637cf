//! An executable semantics of the Fate narrative language.
