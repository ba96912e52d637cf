//! `gen`, `fuzz` and `reduce`, run as a user runs them.

mod campaigns;
mod former;
mod generation;
mod known;
mod planted;
mod reduce;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
#[path = "../cli/support.rs"]
mod support;

use serde_json::Value as Json;
use support::{Outcome, Scratch};

/// The command line of the oracle with these bugs planted in it.
fn planted(bugs: &str) -> String {
    let (package, stepwright) = (env!("CARGO_MANIFEST_DIR"), env!("CARGO_BIN_EXE_stepwright"));
    format!("python3 '{package}/tests/fuzz/planted.py' '{stepwright}' {bugs}")
}

/// The arguments in `words`, then `--against` an implementation.
fn arguments<'a>(words: &'a str, against: &'a str) -> Vec<&'a str> {
    words.split(' ').chain(["--against", against]).collect()
}

impl Scratch {
    fn words(&self, words: &str) -> Outcome {
        self.run(&words.split(' ').collect::<Vec<_>>())
    }

    fn against(&self, words: &str, against: &str) -> Outcome {
        self.run(&arguments(words, against))
    }

    fn ledger(&self, folder: &str) -> Json {
        serde_json::from_str(&self.read(&format!("{folder}/campaign.json"))).unwrap()
    }
}
