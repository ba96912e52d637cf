//! The chain's rules, as the tools that list and print rules see them.

use serde_json::Value as Json;
use stepwright_kernel::notation::Declaration;
use stepwright_kernel::{Language, Observer, Program, Refusal, Rule};

/// The chain has rules and a notation as a language does, but no programs: contracts bring their own languages.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chain;

fn no_programs<T>() -> Result<T, Refusal> {
    Err(Refusal::Error("the chain has no programs: give `input.chain` to the language of a contract".into()))
}

impl Language for Chain {
    fn name(&self) -> &'static str {
        "chain"
    }

    fn extension(&self) -> &'static str {
        ""
    }

    fn rules(&self) -> &'static [Rule] {
        &crate::RULES
    }

    fn notation(&self) -> &'static [Declaration] {
        &crate::NOTATION
    }

    fn manual(&self) -> &'static str {
        include_str!("../../manual.txt")
    }

    fn check(&self, _: &Program, _: &mut dyn Observer) -> Result<(), Refusal> {
        no_programs()
    }

    fn run(&self, _: &Program, _: &Json, _: u64, _: &mut dyn Observer) -> Result<Json, Refusal> {
        no_programs()
    }

    fn reprint(&self, _: &Program) -> Result<String, Refusal> {
        no_programs()
    }
}
