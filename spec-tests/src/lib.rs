//! An executable semantics and test oracle for Archetype, Fate and Krypton.
//!
//! [`oracle`] answers one [`Request`] of the JSON protocol, in this process:
//!
//! ```
//! use stepwright::{Request, Verdict, oracle};
//!
//! let reply = oracle(&Request::check("cobol", "STOP RUN."));
//! assert_eq!(reply.verdict, Verdict::Error);
//! ```

mod book;
mod cli;
mod embedded;
mod fuzz;
mod input;
mod languages;
mod prose;
mod protocol;
mod report;
mod suite;
mod threads;

pub use cli::main;
pub use protocol::messages::{Diagnostic, Op, Phase, Reply, Request, Verdict};

/// Judges or runs a program. A bad request, a limit passed and a fault in the oracle all answer [`Verdict::Error`].
pub fn oracle(request: &Request) -> Reply {
    protocol::oracle::answer(request, &mut stepwright_kernel::Silent)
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
