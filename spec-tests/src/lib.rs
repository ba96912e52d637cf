//! An executable semantics and test oracle for Archetype, Fate, Krypton and Michelson.
//!
//! [`oracle`] answers one [`Request`] of the JSON protocol, in this process. A run's input and output are the
//! protocol's JSON, in which Archetype's values are Micheline:
//!
//! ```
//! use serde_json::json;
//! use stepwright::{Request, Verdict, oracle};
//!
//! let source = "archetype rounds
//!     variable total : nat = 0
//!     entry add(n : nat) { iter i to n do total += 1 done }";
//! let input = json!({"calls": [{"entry": "add", "arg": {"int": "4"}}]});
//!
//! let reply = oracle(&Request::run("archetype", source, input));
//! assert_eq!(reply.verdict, Verdict::Accepted);
//! assert_eq!(reply.output.unwrap()["calls"][0]["storage"]["total"], json!({"int": "4"}));
//! ```
//!
//! A rejection has a [`Diagnostic`], with the place and the rule that decided:
//!
//! ```
//! use stepwright::{Request, Verdict, oracle};
//!
//! let reply = oracle(&Request::check("krypton", "Let x = 1;\nx = 2;"));
//! assert_eq!(reply.verdict, Verdict::Rejected);
//! assert_eq!(reply.diagnostics[0].line, Some(2));
//! assert_eq!(reply.diagnostics[0].rule.as_deref(), Some("variables.mutable"));
//! ```
//!
//! The oracle reads no file, and any number of threads may call it. Set a request's `files` to give it imports, and its
//! `fuel` to bound a run. [`serve`] speaks the protocol over a pair of streams.

mod audit;
mod book;
mod cli;
mod embedded;
mod fuzz;
mod ids;
mod input;
mod languages;
mod latex;
mod memory;
mod notation;
mod prose;
mod protocol;
mod recognise;
mod report;
mod suite;
mod threads;
mod wyrd;

pub use cli::main;
pub use protocol::messages::{Diagnostic, Op, Phase, Reply, Request, Verdict};

/// Judges or runs a program. A bad request, a limit passed and a fault in the oracle all answer [`Verdict::Error`].
pub fn oracle(request: &Request) -> Reply {
    protocol::oracle::answer(request, &mut stepwright_kernel::Silent)
}

/// Answers each line of `input` with one line of `output`, as `stepwright serve` does. Only the streams can fail.
pub fn serve(input: impl std::io::BufRead, output: impl std::io::Write) -> std::io::Result<()> {
    threads::on_big_stack(|| protocol::server::serve(&mut protocol::Implementation::oracle(), input, output))
}

/// Runs one case file or finding against the oracle, for `cargo test`.
#[doc(hidden)]
pub fn test_file(path: &std::path::Path) -> Result<(), String> {
    let run = || -> anyhow::Result<report::Report> {
        let suite = suite::Suite::from_paths(&[path.to_owned()])?;
        let runs = suite::run_on_oracle(&suite.cases, 1);
        Ok(suite::settle(&suite, protocol::oracle::hello(), &runs, Vec::new()))
    };
    let report = threads::on_big_stack(run).map_err(|error| format!("{error:#}"))?;
    if report.is_success() { Ok(()) } else { Err(report::terminal::describe(&report, false)) }
}
