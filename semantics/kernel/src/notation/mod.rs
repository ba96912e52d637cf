//! What `semantics!` leaves for the tools to print, and what its code needs to run. `docs/notation.md` is its manual.
//!
//! This module serves the languages of this workspace, and may change in any release.

mod declaration;
mod formula;
mod printer;

pub use declaration::{Case, Declaration, Part, Role};
pub use formula::{Formula, Piece};
pub use printer::Printer;
pub use stepwright_notation::semantics;

/// A checker whose `Γ` can be kept and gone back to, both in O(1).
pub trait Scoped {
    type Saved;

    fn save(&self) -> Self::Saved;

    fn restore(&mut self, saved: &Self::Saved);
}

/// Gives a typing rule a stack frame of its own, so that nesting pays only for the rules that it uses.
#[inline(never)]
pub fn apart<T>(rule: impl FnOnce() -> T) -> T {
    rule()
}

/// Keeps the code that words a rejection or a trace away from that of the rules, which then fill less of the cache.
#[cold]
#[inline(never)]
pub fn rarely<T>(wording: impl FnOnce() -> T) -> T {
    wording()
}

/// Declares `NOTATION` and `Semantics` at the root of a language's crate, beside its [`rule_book!`](crate::rule_book).
/// Every declaration joins the first, and every judgement and function is a method of the second.
#[doc(hidden)]
#[macro_export]
macro_rules! notation_book {
    ($name:ident) => {
        #[$crate::linkme::distributed_slice]
        #[linkme(crate = $crate::linkme)]
        static $name: [$crate::notation::Declaration];
        use $name as NOTATION;

        pub(crate) struct Semantics;

        /// Lets a rule in any file name the Rust type of a sort, without importing it.
        pub(crate) trait Named<'a, 'p, 't, const KEY: u64> {
            type Is: ?Sized;
        }
    };
}
