//! The chain's reductions, a file for each topic.

mod applying;
mod order;
mod questions;
mod steps;
