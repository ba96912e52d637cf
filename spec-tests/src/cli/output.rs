//! Standard output, and progress on standard error.

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

/// The status of a process that a shell saw die of a closed pipe.
const PIPE_CLOSED: i32 = 141;

/// Prints to standard output. If nobody reads it any more, as after `| head`, the process ends quietly.
pub(super) fn print(text: impl Display) {
    stream(|stdout| write!(stdout, "{text}"));
}

/// What is printed may be large, so no copy of it is made.
fn stream(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) {
    let mut stdout = BufWriter::new(io::stdout().lock());
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(PIPE_CLOSED),
        Err(error) => std::process::exit(super::complain(anyhow::anyhow!("cannot write the output: {error}")) as i32),
    }
}

/// Prints one line of JSON.
pub(super) fn print_json(value: &impl Serialize) {
    stream(|stdout| {
        serde_json::to_writer(&mut *stdout, value).map_err(io::Error::from).and_then(|()| writeln!(stdout))
    });
}

/// A bar that shows only on a terminal.
pub(super) fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {elapsed} {msg}");
    ProgressBar::new(length as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
