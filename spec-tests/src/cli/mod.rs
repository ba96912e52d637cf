//! The command line.

mod audit;
mod book;
mod equiv;
mod explain;
mod folders;
mod fuzz;
mod generate;
mod given;
mod options;
mod output;
mod programs;
mod prose;
mod reduce;
mod rules;
mod test;
mod units;

use crate::protocol::archetype::{OWN_RUNNER, OwnRunner};
use crate::protocol::server::{self, Served};
use crate::report::text::printable;
use crate::{memory, threads};
use anyhow::Result;
use clap::{CommandFactory, Parser};
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

/// An executable semantics and test oracle for Archetype, Fate, Krypton and Michelson
#[derive(Parser)]
#[command(name = "stepwright", version, after_help = EXIT_STATUS)]
enum Command {
    /// Judge programs: accept them, or show the rule that rejects them
    Check(programs::Check),
    /// Run a program, and show the result in its language's notation
    Run(programs::Run),
    /// Show each step of a run with its rule, or the typing derivation
    Trace(programs::Trace),
    /// List the rules, or typeset them
    Rules(rules::Rules),
    /// Show a rule with its source in the manual and its cases, or a function or a judgement
    Explain(explain::Explain),
    /// Answer requests of the JSON protocol on standard input
    Serve(options::Against),
    /// Run the conformance suite, on the oracle or on another implementation
    Test(test::Test),
    /// Prove that two programs do the same, or find an input on which they do not
    Equiv(equiv::Equiv),
    /// Write the rule book, the findings and a conformance matrix as a static site
    Book(book::Book),
    /// Print random programs as `run` requests, one on each line
    Gen(generate::Gen),
    /// Compare an implementation with the oracle on random programs; shrink and group the disagreements
    Fuzz(fuzz::Fuzz),
    /// Shrink one program on which an implementation disagrees with the oracle
    Reduce(reduce::Reduce),
    /// Say whether the compiler gets your contracts wrong, on calls that are made up to reach their branches
    Audit(audit::Audit),
    /// Check the examples in a manual, and what it claims of them
    Prose(prose::Prose),
    /// Print a script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Internal: the process that `--against archetype` starts
    #[command(name = OWN_RUNNER, hide = true)]
    OwnRunner { script: PathBuf, compiler: PathBuf },
}

const EXIT_STATUS: &str =
    "Exit status: 0 all well; 1 a rejection, failure or new disagreement; 2 bad usage, or the work could not be done.";

/// How a command ends. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    /// A rejection, a failure or a new disagreement.
    Failure = 1,
    /// Bad usage, or the work could not be done.
    Trouble = 2,
}

/// Runs the `stepwright` command on this process's arguments.
pub fn main() -> ExitCode {
    let command = Command::parse();
    ExitCode::from(threads::on_big_stack(|| dispatch(command)).unwrap_or_else(complain) as u8)
}

fn complain(error: anyhow::Error) -> Exit {
    eprintln!("error: {}", printable(&format!("{error:#}")));
    Exit::Trouble
}

fn warn(message: impl std::fmt::Display) {
    eprintln!("warning: {}", printable(&message.to_string()));
}

fn serve(mut served: impl Served) -> Result<Exit> {
    match server::serve(&mut served, io::stdin().lock(), io::stdout().lock()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Exit::Success),
    }
}

fn dispatch(command: Command) -> Result<Exit> {
    memory::chosen()?;
    match command {
        Command::Check(check) => check.execute(),
        Command::Run(run) => memory::bounded(|| run.execute())?,
        Command::Trace(trace) => memory::bounded(|| trace.execute())?,
        Command::Rules(rules) => rules.execute(),
        Command::Explain(explain) => explain.execute(),
        Command::Serve(against) => serve(against.start()?),
        Command::OwnRunner { script, compiler } => serve(OwnRunner::start(&script, &compiler)?),
        Command::Test(test) => test.execute(),
        Command::Equiv(equiv) => equiv.execute(),
        Command::Book(book) => book.execute(),
        Command::Gen(generate) => generate.execute(),
        Command::Fuzz(fuzz) => fuzz.execute(),
        Command::Reduce(reduce) => reduce.execute(),
        Command::Audit(audit) => audit.execute(),
        Command::Prose(prose) => prose.execute(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "stepwright", &mut script);
            output::print(String::from_utf8_lossy(&script));
            Ok(Exit::Success)
        }
    }
}
