//! The conformance suite: cases and findings as data, and how an implementation is held to them.

pub(crate) mod case;
pub(crate) mod catalogue;
pub(crate) mod compare;
mod document;
mod filter;
pub(crate) mod finding;
mod known;
mod load;
mod runner;
pub(crate) mod shape;
pub(crate) mod write;

pub(crate) use document::to_json;
pub(crate) use filter::Filter;
pub(crate) use known::settle;
pub(crate) use load::Suite;
pub(crate) use runner::{Run, run, run_on_oracle};
