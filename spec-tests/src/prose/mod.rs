//! Checks the examples in a manual, and what its author claims of them.
//!
//! A page is scanned for [`blocks`] of code, and those of a known language are its [`Example`]s. Each is read, given
//! the [`context`] that it needs from earlier ones, and judged by the language's rules. Then its claims are tried.

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($($part:literal),+ $(,)?) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new(concat!($($part),+)).expect("a valid pattern"));
        &*PATTERN
    }};
}

mod against;
mod blocks;
mod claims;
mod context;
mod desk;
mod directives;
mod equivalence;
mod example;
mod judge;
mod listing;
mod mending;
mod reading;
mod rejections;
pub(crate) mod report;
mod sentences;
mod values;
mod verdict;

pub(crate) use against::second_opinion;
pub(crate) use example::Page;
pub(crate) use judge::Judge;
pub(crate) use verdict::{Status, Verdict};

use example::Example;
