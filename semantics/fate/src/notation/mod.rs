//! The notation that typing rules and reductions share: operators, types and plain data.

mod operators;
mod types;

use crate::syntax::Kind;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A length, or a position counted from 0.
    sort count "j ℓ": copy usize, shown it;
    form count "#number" match j if j == number as usize, make number as usize;

    /// The next position.
    primitive count "j + 1" = j + 1;

    /// The difference, unless it is negative.
    partial primitive count "j₁ − j₂" = j1.checked_sub(j2);

    /// A word, with its escapes read.
    sort word "w": &'a str, shown it;
    form word "#string" match w if w == string, make string;

    /// A kind of collection.
    sort kind "K": copy Kind;
    form kind "list" = Kind::List;
    form kind "set" = Kind::Set;
}
