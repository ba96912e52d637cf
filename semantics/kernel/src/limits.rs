//! The limits that every language keeps to. Passing one is an error, never a rejection.

use crate::{Diagnostic, Program, Refusal, Span, line_and_column, memory};

/// Steps allowed for one call or script when a request names no fuel.
pub const DEFAULT_FUEL: u64 = 10_000_000;
/// The size of a program with its imports.
pub const SOURCE_BYTES: usize = 16 << 20;
/// The files that come with a program.
pub const FILES: usize = 20_000;
/// The depth of a syntax tree, a type or a value. Each operator of a chain such as `a + b + c` is one level.
pub const NESTING: usize = 1_000;
/// Calls in progress at one time.
pub const CALL_DEPTH: usize = 100_000;
/// The size of an integer, or of either part of a fraction.
pub const NUMBER_BITS: u64 = 1 << 20;
/// The length of a string.
pub const STRING_BYTES: usize = 16 << 20;
/// The elements of one collection.
pub const COLLECTION_LENGTH: usize = 1 << 22;
/// The size of all that one script outputs, with a byte for the end of each string.
pub const OUTPUT_BYTES: usize = 4 * STRING_BYTES;

/// The message for `what` growing past `limit`.
pub fn passed(what: &str, limit: impl std::fmt::Display) -> String {
    format!("{PASSED}{what} is at most {limit}")
}

const PASSED: &str = "limit passed: ";

/// An error if the message is one of [`passed`], and otherwise a syntax error.
pub fn unreadable(span: Span, message: String) -> Refusal {
    if message.starts_with(PASSED) { Refusal::Error(message) } else { Diagnostic::syntax(span, message).into() }
}

/// Refuses a program that is larger than [`SOURCE_BYTES`], or has more than [`FILES`].
pub fn check_size(program: &Program) -> Result<(), Refusal> {
    let size = program.source.len() + program.files.values().map(String::len).sum::<usize>();
    if size > SOURCE_BYTES {
        Err(Refusal::Error(passed("the size of a program in bytes", SOURCE_BYTES)))
    } else if program.files.len() > FILES {
        Err(Refusal::Error(passed("the number of files that come with a program", FILES)))
    } else {
        Ok(())
    }
}

/// Refuses a tree that is deeper than [`NESTING`] at `span` of `text`.
pub fn check_nesting(depth: usize, text: &str, span: Span) -> Result<(), Refusal> {
    if depth <= NESTING {
        return Ok(());
    }
    let (line, column) = line_and_column(text, span.start as usize);
    let limit = passed("the depth of nesting, with one level for each operator of a chain,", NESTING);
    Err(Refusal::Error(format!("{limit} (line {line}, column {column})")))
}

/// Runs one level of a recursion over a tree, on a new piece of stack if this one is nearly used up.
#[inline]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    if has_stack() { level() } else { on_new_stack(level) }
}

#[inline(never)]
fn has_stack() -> bool {
    memory::poll();
    // The margin also covers derived `Clone`, `PartialEq` and `Drop`, which recurse without calling `with_stack`.
    stacker::remaining_stack().is_some_and(|bytes| bytes >= 1 << 20)
}

#[cold]
#[inline(never)]
fn on_new_stack<T>(level: impl FnOnce() -> T) -> T {
    const PIECE: usize = 16 << 20;
    let _counted = memory::Taken::bytes(PIECE);
    stacker::grow(PIECE, level)
}
