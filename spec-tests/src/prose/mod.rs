//! Checks the examples in a manual, and what its author claims of them.
//!
//! A page is scanned for [`blocks`] of code, and those of a known language are its [`Example`]s. Each is read, given
//! the [`context`] that it needs from earlier ones, and judged by the language's rules. Then its
//! [`remarks`] and the page's sentences are read as [`english`], and their [`claims`] are put to [`trials`].

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($($part:literal),+ $(,)?) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new(concat!($($part),+)).expect("a valid pattern"));
        &*PATTERN
    }};
}

mod against;
mod bearing;
mod blocks;
mod claims;
mod context;
mod desk;
mod directives;
mod english;
mod equivalence;
mod example;
mod hearing;
mod judge;
mod listing;
mod memory;
mod mending;
mod passages;
mod reading;
mod rejections;
mod remarks;
pub(crate) mod report;
mod sentences;
mod spelling;
mod tables;
mod trials;
mod verdict;

pub(crate) use against::second_opinion;
pub(crate) use example::Page;
pub(crate) use judge::verdicts;
pub(crate) use verdict::{Outcome, Status, Verdict};

use example::Example;
