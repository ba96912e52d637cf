//! The built-in adapter for the Archetype compiler, and the two runners for the Michelson that it emits.
//!
//! Each runner is a process that speaks the protocol, so a time-out holds for it as for any other implementation. It
//! asks a Node child of its own, `adapters/archetype/compile.js`, for the code.

mod compiler;
mod install;
mod named;
mod package;
mod runner;

pub(crate) use install::{is_installed, release_for};
pub(crate) use runner::OwnRunner;

use anyhow::{Context, Result};
use std::ffi::OsString;

/// The hidden command that serves an [`OwnRunner`].
pub(crate) const OWN_RUNNER: &str = "archetype-runner";

/// What runs the compiler's output.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Runner {
    /// Stepwright's own Michelson and chain
    #[default]
    Stepwright,
    /// PyTezos, as an independent second opinion; it needs Python
    Pytezos,
}

/// Whether `against` names this adapter.
pub(crate) fn is_named(against: &str) -> bool {
    against == "archetype" || against.starts_with("archetype@")
}

/// Whether [`Runner::Pytezos`] can start without installing anything.
pub(crate) fn has_pytezos() -> bool {
    install::has_pytezos().unwrap_or(false)
}

/// The program and arguments of the adapter that `against` names, which is installed first if it must be.
pub(super) fn command(against: &str, runner: Runner) -> Result<(OsString, Vec<OsString>)> {
    let version = against.strip_prefix("archetype@");
    let install::Installed { adapter, compiler, python } = install::provide_for(version, runner)?;
    Ok(match runner {
        Runner::Stepwright => {
            let own = std::env::current_exe().context("cannot find Stepwright's own executable")?;
            (own.into(), vec![OWN_RUNNER.into(), adapter.join("compile.js").into(), compiler.into()])
        }
        Runner::Pytezos => {
            (python.into(), vec![adapter.join("adapter.py").into(), "--compiler".into(), compiler.into()])
        }
    })
}
