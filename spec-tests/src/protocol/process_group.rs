//! Child processes that cannot outlive this one, and nor can their own children.
//!
//! Each child joins a new process group, led by a small shell that waits on a pipe from this process and kills the
//! group when the pipe closes. The system closes it however this process ends, even by `SIGKILL`.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// A line on the pipe means "now". Without one this process is ending, and the group has a moment to tidy up.
const LEADER: &str = "trap '' HUP INT TERM; read _ || { kill -s TERM 0; sleep 0.2; }; kill -s KILL 0";

/// The leader of each live group, by process id.
static LEADERS: Mutex<BTreeMap<u32, Child>> = Mutex::new(BTreeMap::new());

/// A child and all that it starts. Dropping it kills them.
pub(super) struct ProcessGroup {
    pub child: Child,
    leader: u32,
}

impl ProcessGroup {
    pub(super) fn spawn(command: &mut Command) -> io::Result<ProcessGroup> {
        end_groups_on_interrupt();
        let mut leaders = leaders();
        let leader = Command::new("/bin/sh")
            .args(["-c", LEADER])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        let id = leader.id();
        match command.process_group(id as i32).spawn() {
            Ok(child) => {
                leaders.insert(id, leader);
                Ok(ProcessGroup { child, leader: id })
            }
            Err(error) => {
                end(leader);
                Err(error)
            }
        }
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        leaders().remove(&self.leader).into_iter().for_each(end);
        // In case the child has left the group.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn leaders() -> MutexGuard<'static, BTreeMap<u32, Child>> {
    LEADERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has a leader kill its group, itself included.
fn end(mut leader: Child) {
    let _ = leader.stdin.take().map(|mut pipe| pipe.write_all(b"\n"));
    let _ = leader.wait();
}

/// On Ctrl-C the groups are killed before this process ends, not just after.
fn end_groups_on_interrupt() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                // The lock is kept, so that no worker restarts a child or reports its death.
                let mut leaders = leaders();
                leaders.values_mut().for_each(|leader| leader.stdin = None);
                std::mem::take(&mut *leaders).into_values().for_each(end);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}
