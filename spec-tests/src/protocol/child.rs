//! One running process that speaks the protocol, or fails to.

use super::lines;
use super::process_group::ProcessGroup;
use crate::report::text::excerpt;
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;
use std::io::{BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How much of the end of its standard error explains a crash.
const STDERR_BYTES: usize = 1500;
/// How long a process has to end by itself.
const GRACE: Duration = Duration::from_secs(1);

/// Each stream has a thread of its own, so that a process that stops reading or never stops writing blocks nobody.
pub(super) struct Child {
    group: ProcessGroup,
    requests: Option<Sender<Vec<u8>>>,
    replies: Receiver<Vec<u8>>,
    stderr: Arc<Mutex<Vec<u8>>>,
    stderr_reader: JoinHandle<()>,
}

impl Child {
    pub(super) fn spawn(mut command: Command) -> Result<Child> {
        let mut group =
            ProcessGroup::spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()))?;
        let child = &mut group.child;
        let (Some(mut input), Some(output), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            bail!("its streams are not open");
        };

        let (requests, to_write) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || to_write.iter().try_for_each(|line| input.write_all(&line)));

        let (read, replies) = mpsc::sync_channel(0);
        thread::spawn(move || {
            let mut output = BufReader::new(output);
            std::iter::from_fn(|| lines::read(&mut output).ok()?).try_for_each(|line| read.send(line))
        });

        let stderr = Arc::new(Mutex::new(Vec::new()));
        let tail = Arc::clone(&stderr);
        let stderr_reader = thread::spawn(move || keep_tail(errors, &tail));
        Ok(Child { group, requests: Some(requests), replies, stderr, stderr_reader })
    }

    /// Sends one message and reads its answer. After an error the process is out of step, and must be dropped.
    pub(super) fn exchange<T: DeserializeOwned>(
        &mut self,
        id: &Json,
        message: &impl Serialize,
        limit: Duration,
    ) -> Result<T> {
        let mut line = serde_json::to_vec(message)?;
        line.push(b'\n');
        if let Some(requests) = &self.requests {
            // A process that has stopped reading is found out below.
            let _ = requests.send(line);
        }
        let line = self.await_line(limit)?;
        let read = || {
            let object = lines::parse(&line)?;
            let unread = object["id"].is_null() && object["verdict"] == "error";
            ensure!(object["id"] == *id || unread, "its `id` is not {id}");
            lines::interpret(object)
        };
        read().with_context(|| {
            format!("bad reply `{}`", excerpt(&String::from_utf8_lossy(&line[..line.len().min(800)]), 200))
        })
    }

    fn await_line(&mut self, limit: Duration) -> Result<Vec<u8>> {
        let began = Instant::now();
        let mut exited = false;
        loop {
            let left = limit.saturating_sub(began.elapsed());
            match self.replies.recv_timeout(left.min(GRACE)) {
                Ok(line) => return Ok(line),
                Err(RecvTimeoutError::Timeout) if left.is_zero() => {
                    return Err(self.fault(format!("timed out: no reply within {} s", limit.as_secs_f64())));
                }
                // A dead process's output stays open if one of its children holds it.
                Err(RecvTimeoutError::Timeout) if !exited => exited = self.status().is_some_and(|end| !end.success()),
                Err(_) => break,
            }
        }
        wait_until(|| self.status().is_some() && self.stderr_reader.is_finished());
        let end = self.status().map_or("it closed its output".to_owned(), |status| status.to_string());
        Err(self.fault(format!("crashed before it replied ({end})")))
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.group.child.try_wait().ok()?
    }

    fn fault(&self, what: String) -> anyhow::Error {
        let tail = self.stderr.lock().map(|tail| String::from_utf8_lossy(&tail).trim().to_owned()).unwrap_or_default();
        if tail.is_empty() { anyhow!(what) } else { anyhow!("{what}; its standard error ends:\n{tail}") }
    }

    /// Ends the process's input, and gives it a moment to tidy up before it is killed.
    pub(super) fn finish(mut self) {
        self.requests = None;
        wait_until(|| self.status().is_some());
    }
}

fn wait_until(mut done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !done() && began.elapsed() < GRACE {
        thread::sleep(Duration::from_millis(2));
    }
}

fn keep_tail(mut stream: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut buffer = [0; 8192];
    while let (Ok(count @ 1..), Ok(mut tail)) = (stream.read(&mut buffer), tail.lock()) {
        tail.extend_from_slice(&buffer[..count]);
        let surplus = tail.len().saturating_sub(STDERR_BYTES);
        tail.drain(..surplus);
    }
}
