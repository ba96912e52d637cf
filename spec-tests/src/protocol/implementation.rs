//! Anything that answers requests: the oracle, a built-in adapter, or a command line.

use super::archetype::{self, Runner};
use super::child::Child;
use super::messages::{Greeting, Hello, PROTOCOL, Reply, Request, Verdict};
use super::oracle;
use super::tonkadur::Tonkadur;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::ffi::OsString;
use std::process::Command;
use std::time::Duration;

/// After this many restarts in a row have failed, the remaining requests are errors at once.
const RESTARTS: u32 = 3;

pub(crate) struct Implementation {
    hello: Hello,
    engine: Engine,
    /// `None` before the first request, and after a fault.
    child: Option<Child>,
    failed_restarts: u32,
}

/// What does the answering.
#[derive(Clone)]
enum Engine {
    Oracle,
    Tonkadur(Tonkadur),
    Process(Launch),
}

#[derive(Clone)]
struct Launch {
    program: OsString,
    arguments: Vec<OsString>,
    /// For one reply.
    timeout: Duration,
    /// For the reply to `hello`, which includes starting up.
    patience: Duration,
}

impl Implementation {
    pub(crate) fn oracle() -> Implementation {
        Implementation { hello: oracle::hello(), engine: Engine::Oracle, child: None, failed_restarts: 0 }
    }

    /// Starts what `--against` names, installing it first if it is a built-in adapter.
    pub(crate) fn start(against: &str, runner: Runner, timeout: Duration) -> Result<Implementation> {
        ensure!(!against.trim().is_empty(), "--against needs a built-in adapter or a command line");
        if let Some(engine) = Tonkadur::named(against, timeout)?.map(Engine::Tonkadur) {
            return Ok(Implementation { hello: Tonkadur::hello(), engine, child: None, failed_restarts: 0 });
        }
        let ((program, arguments), seconds_to_start) = match archetype::is_named(against) {
            true => (archetype::command(against, runner)?, 120),
            false => (("/bin/sh".into(), vec!["-c".into(), against.into()]), 10),
        };
        Implementation::spawn(program, arguments, timeout, seconds_to_start)
            .with_context(|| format!("`{against}` did not answer `hello`"))
    }

    /// Starts a program that speaks the protocol.
    pub(super) fn spawn(
        program: OsString,
        arguments: Vec<OsString>,
        timeout: Duration,
        seconds_to_start: u64,
    ) -> Result<Implementation> {
        let launch =
            Launch { program, arguments, timeout, patience: timeout.max(Duration::from_secs(seconds_to_start)) };
        let (child, hello) = launch.start()?;
        Ok(Implementation { hello, engine: Engine::Process(launch), child: Some(child), failed_restarts: 0 })
    }

    /// This implementation and copies of it, one for each of `count` threads. A copy starts when it is first asked.
    pub(crate) fn replicate(self, count: usize) -> Vec<Implementation> {
        let copy = |_| Implementation {
            hello: self.hello.clone(),
            engine: self.engine.clone(),
            child: None,
            failed_restarts: 0,
        };
        let copies: Vec<_> = (1..count).map(copy).collect();
        std::iter::once(self).chain(copies).collect()
    }

    pub(crate) fn hello(&self) -> &Hello {
        &self.hello
    }

    pub(crate) fn is_oracle(&self) -> bool {
        matches!(self.engine, Engine::Oracle)
    }

    /// Whether the last try to restart it failed.
    pub(crate) fn is_lost(&self) -> bool {
        self.failed_restarts > 0
    }

    /// Always answers. A crash, a time-out or a bad reply is an `error`, after which the process is started afresh.
    pub(crate) fn ask(&mut self, request: &Request) -> Reply {
        let launch = match &self.engine {
            Engine::Oracle => return crate::oracle(request),
            _ if !self.hello.languages.contains(&request.language) => {
                let message = format!("{} does not implement {}", self.hello.name, request.language);
                return Reply { message: Some(message), ..Reply::new(&request.id, Verdict::Unsupported) };
            }
            Engine::Tonkadur(adapter) => return adapter.answer(request),
            Engine::Process(launch) => launch,
        };
        let mut exchange = || -> Result<Reply> {
            let mut child = match self.child.take() {
                Some(child) => child,
                None => {
                    ensure!(
                        self.failed_restarts < RESTARTS,
                        "not asked: it failed to restart {RESTARTS} times in a row"
                    );
                    self.failed_restarts += 1;
                    launch.start().context("it could not be restarted")?.0
                }
            };
            self.failed_restarts = 0;
            let reply = child.exchange(&request.id, request, launch.timeout)?;
            self.child = Some(child);
            Ok(Reply { id: request.id.clone(), ..reply })
        };
        exchange().unwrap_or_else(|fault| Reply::error(&request.id, format!("{fault:#}")))
    }
}

impl Drop for Implementation {
    fn drop(&mut self) {
        if let Some(child) = self.child.take() {
            child.finish();
        }
    }
}

impl Launch {
    fn start(&self) -> Result<(Child, Hello)> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        let mut child = Child::spawn(command)?;
        let id = json!("hello");
        let hello: Hello =
            child.exchange(&id, &Greeting::Hello { id: id.clone(), protocol: PROTOCOL }, self.patience)?;
        ensure!(hello.protocol == PROTOCOL, "it speaks protocol {}, not {PROTOCOL}", hello.protocol);
        Ok((child, hello))
    }
}
