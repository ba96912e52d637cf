//! What the tools tell people and other programs.

mod bugs;
pub(crate) mod diagnostic;
pub(crate) mod inference;
pub(crate) mod junit;
pub(crate) mod manual;
#[cfg(test)]
mod published;
mod results;
pub(crate) mod rule;
pub(crate) mod terminal;
pub(crate) mod text;
pub(crate) mod trace;

pub(crate) use bugs::Bugs;
pub(crate) use results::{CaseResult, FORMAT, KnownFinding, Report, Status};
