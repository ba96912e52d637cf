//! The Node child that holds the compiler.

use crate::protocol::Implementation;
use crate::protocol::messages::{Hello, Reply, Request};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::path::Path;
use std::time::Duration;

/// For one program.
const TIMEOUT: Duration = Duration::from_secs(20);
/// In kilobytes, and under the usual 8 MB limit of a process.
const STACK: &str = "--stack-size=7000";
/// In megabytes. With Node's own room for new objects, a sixth of the compiler's time goes to collecting garbage.
const NURSERY: [&str; 2] = ["--min-semi-space-size=64", "--max-semi-space-size=64"];

/// What `compile.js` gives as the output of a `run`. Its Michelson is text, and has not been type-checked.
#[derive(Deserialize)]
pub(super) struct Deployment {
    pub code: String,
    pub storage: String,
    /// The storage is a right comb with one component for each. `None` if they cannot be told.
    pub names: Option<Vec<String>>,
    /// The parameters that were put into the compiler's output, which is not to blame if one is ill-typed.
    pub parameters: Vec<Placed>,
    /// The Archetype contracts that the code can originate.
    pub created: Vec<Created>,
}

#[derive(Deserialize)]
pub(super) struct Placed {
    pub name: String,
    pub r#type: String,
    pub value: String,
}

#[derive(Deserialize)]
pub(super) struct Created {
    pub code: String,
    pub names: Vec<String>,
}

pub(super) struct Compiler(Implementation);

impl Compiler {
    pub fn start(script: &Path, folder: &Path) -> Result<Compiler> {
        let options = [STACK].into_iter().chain(NURSERY).map(Into::into);
        let started =
            Implementation::spawn("node".into(), options.chain([script.into(), folder.into()]).collect(), TIMEOUT, 60);
        started.map(Compiler).with_context(|| format!("Node.js cannot load the compiler in {}", folder.display()))
    }

    pub fn hello(&self) -> &Hello {
        self.0.hello()
    }

    /// Node's death or silence is the compiler's fault, and is reported as the other runner reports it.
    pub fn ask(&mut self, request: &Request) -> Reply {
        let reply = self.0.ask(request);
        match reply.message.as_deref().unwrap_or_default() {
            fault if fault.starts_with("crashed before") => Reply::error(&reply.id, "compiler crash: Node exited"),
            fault if fault.starts_with("timed out") => {
                Reply::error(&reply.id, format!("timed out: the compiler gave no answer in {} s", TIMEOUT.as_secs()))
            }
            _ => reply,
        }
    }
}
