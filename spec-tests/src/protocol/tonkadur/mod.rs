//! The built-in adapter for Tonkadur, the Fate compiler: a user's own jar, and our runner for what it emits.

mod complaint;
mod folder;

use super::messages::{Diagnostic, Hello, Op, PROTOCOL, Reply, Request, Verdict};
use super::oracle::{admit, refused};
use super::process_group::ProcessGroup;
use crate::input::read_bytes;
use crate::threads;
use crate::wyrd::{self, Story};
use anyhow::{Context, Result, bail, ensure};
use complaint::Complaint;
use folder::Folder;
use serde_json::Value as Json;
use std::fs::File;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};
use stepwright_fate::Fate;
use stepwright_kernel::{Language, Program, Refusal};

const NAME: &str = "tonkadur";
/// The release whose command line the adapter follows. No way to ask a jar for its own is known.
const VERSION: &str = "0.9.2";

#[derive(Clone)]
pub(super) struct Tonkadur {
    java: PathBuf,
    jar: PathBuf,
    /// For the compiler, and again for the run.
    timeout: Duration,
}

enum Compiled {
    Wyrd(Vec<u8>),
    Rejected(Diagnostic),
}

impl Tonkadur {
    /// The adapter, if `against` is `tonkadur@PATH`. The error names all that is missing.
    pub(super) fn named(against: &str, timeout: Duration) -> Result<Option<Tonkadur>> {
        let written = match against.split_once('@') {
            Some((NAME, path)) => path,
            None if against == NAME && on_path(NAME).is_none() => "",
            _ => return Ok(None),
        };
        ensure!(!written.is_empty(), "the Tonkadur adapter needs the path of your jar: `--against tonkadur@PATH`");
        // No shell expands a tilde in the middle of a word.
        let in_home = written.strip_prefix("~/").and_then(|rest| Some(env::home_dir()?.join(rest)));
        let jar = std::path::absolute(in_home.unwrap_or(written.into()))?;
        let no_jar = match File::open(&jar) {
            Ok(_) if jar.is_dir() => Some("it is a folder".to_owned()),
            opened => opened.err().map(|error| error.to_string()),
        };
        let no_jar = no_jar.map(|why| format!("the compiler's jar, but cannot read {}: {why}", jar.display()));
        let no_java = "Java, but there is no `java` on the PATH";
        match (on_path("java"), no_jar) {
            (Some(java), None) => Ok(Some(Tonkadur { java, jar, timeout })),
            (Some(_), Some(no_jar)) => bail!("the Tonkadur adapter needs {no_jar}"),
            (None, None) => bail!("the Tonkadur adapter needs {no_java}"),
            (None, Some(no_jar)) => bail!("the Tonkadur adapter needs {no_java}; and {no_jar}"),
        }
    }

    pub(super) fn hello() -> Hello {
        let languages = vec![Fate.name().to_owned()];
        Hello { id: Json::Null, protocol: PROTOCOL, name: NAME.to_owned(), version: VERSION.to_owned(), languages }
    }

    pub(super) fn answer(&self, request: &Request) -> Reply {
        let program = request.program();
        threads::on_big_stack(|| self.judge(request, &program))
            .unwrap_or_else(|why| refused(&request.id, &program, why))
    }

    fn judge(&self, request: &Request, program: &Program) -> Result<Reply, Refusal> {
        admit(&Fate, program)?;
        let input = (request.op == Op::Run).then(|| wyrd::Input::read(request.input.as_ref())).transpose()?;
        let folder = Folder::holding(program)?;
        let file = match self.compile(&folder).map_err(|error| Refusal::Error(format!("{error:#}")))? {
            Compiled::Wyrd(file) => file,
            Compiled::Rejected(why) => {
                return Ok(Reply { diagnostics: vec![why], ..Reply::new(&request.id, Verdict::Rejected) });
            }
        };
        let accepted = Reply::new(&request.id, Verdict::Accepted);
        let Some(input) = input else { return Ok(accepted) };
        let story = Story::read(&file).map_err(|error| Refusal::Error(format!("bad Wyrd: {error:#}")))?;
        let run = wyrd::run(&story, &input, request.fuel, self.timeout)?;
        Ok(Reply { output: Some(run.output), message: run.failure, ..accepted })
    }

    /// The exit status does not tell success: the output file does.
    fn compile(&self, folder: &Folder) -> Result<Compiled> {
        let (output, log) = (folder.beside_sources("story.json"), folder.beside_sources("stderr.txt"));
        let mut java = Command::new(&self.java);
        java.args(["-Dfile.encoding=UTF-8", "-jar"]).arg(&self.jar).arg("-o").arg(&output);
        if folder.has_imports() {
            java.arg("-i").arg(folder.base());
        }
        // The locale, not that flag, is how Java reads the names of files.
        java.arg(folder.main()).current_dir(folder.base()).env("LC_ALL", "C.UTF-8");
        let status = self.finish(java.stdin(Stdio::null()).stdout(Stdio::null()).stderr(File::create(&log)?))?;

        // A crash while the file is being written leaves a part of it.
        let file = output.exists().then(|| read_bytes(&output)).transpose()?;
        if let Some(file) = file.filter(|file| is_whole(file)) {
            return Ok(Compiled::Wyrd(file));
        }
        match complaint::read(&String::from_utf8_lossy(&read_bytes(&log)?), status, folder) {
            Complaint::Rejection(why) if !output.exists() => Ok(Compiled::Rejected(why)),
            Complaint::Rejection(_) => bail!("compiler crash: its output is not whole JSON ({status})"),
            Complaint::Crash(cause) => bail!("compiler crash: {cause}"),
            Complaint::NotStarted(why) => bail!("Java cannot run {}: {why}", self.jar.display()),
        }
    }

    fn finish(&self, command: &mut Command) -> Result<ExitStatus> {
        let mut group =
            ProcessGroup::spawn(command).with_context(|| format!("cannot start {}", self.java.display()))?;
        let began = Instant::now();
        while began.elapsed() < self.timeout {
            if let Some(status) = group.child.try_wait()? {
                return Ok(status);
            }
            thread::sleep(Duration::from_millis(2));
        }
        bail!("timed out: the compiler did not end within {} s", self.timeout.as_secs_f64())
    }
}

fn is_whole(file: &[u8]) -> bool {
    serde_json::from_slice::<serde::de::IgnoredAny>(file).is_ok()
}

/// Absolute, since the compiler runs in another folder.
fn on_path(command: &str) -> Option<PathBuf> {
    let runs = |file: &Path| file.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0);
    let found = env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(command)).find(|file| runs(file));
    std::path::absolute(found?).ok()
}
