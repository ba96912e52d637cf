//! The messages of the protocol. The schemas in `docs/schemas/` are generated from these types.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value as Json;
use std::collections::BTreeMap;
use stepwright_kernel::Program;

pub(crate) const PROTOCOL: u32 = 1;

/// The first request to an implementation.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "op", rename_all = "lowercase")]
pub(crate) enum Greeting {
    /// Asks what the implementation is.
    Hello {
        /// Any value. The reply repeats it.
        id: Json,
        /// The version of the protocol that the client speaks.
        protocol: u32,
    },
}

/// The reply to `hello`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Hello {
    /// The `id` of the request.
    #[serde(default)]
    pub id: Json,
    /// The version of the protocol: 1.
    pub protocol: u32,
    /// The name of the implementation, by which findings refer to it.
    pub name: String,
    /// Its version, by which findings refer to it.
    pub version: String,
    /// The languages that it implements.
    pub languages: Vec<String>,
}

/// What a request asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Op {
    /// Judge the program.
    Check,
    /// Judge the program, then run it on `input`.
    Run,
}

/// A program to judge or to run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Request {
    pub op: Op,
    /// Any value. The reply repeats it.
    #[serde(default)]
    pub id: Json,
    /// `archetype`, `fate`, `krypton` or `michelson`.
    pub language: String,
    /// The text of the program.
    pub source: String,
    /// The edition of the language, if not the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edition: Option<String>,
    /// The name of the source, beside which its imports are looked up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The text of each file that the source imports, by name.
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    /// The steps allowed for one call or script.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fuel: Option<u64>,
    /// What a run is given. Its keys depend on the language, and each is optional.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<BTreeMap<String, Json>>")]
    pub input: Option<Json>,
}

impl Request {
    /// Asks whether a program is well formed.
    pub fn check(language: &str, source: &str) -> Request {
        Request::about(language, Program::new(source), None)
    }

    /// Asks what a program does with `input`.
    pub fn run(language: &str, source: &str, input: Json) -> Request {
        Request::about(language, Program::new(source), Some(input))
    }

    /// Whether it runs a chain of contracts, which are its `files`.
    pub(crate) fn has_chain(&self) -> bool {
        self.op == Op::Run && self.input.as_ref().is_some_and(|input| !input["chain"].is_null())
    }

    /// A `run` if there is an input, and otherwise a `check`.
    pub(crate) fn about(language: &str, program: Program, input: Option<Json>) -> Request {
        let Program { source, path, files, edition, .. } = program;
        let op = if input.is_some() { Op::Run } else { Op::Check };
        Request { op, id: Json::Null, language: language.to_owned(), source, edition, path, files, fuel: None, input }
    }

    pub(crate) fn program(&self) -> Program {
        let mut program = Program::new(&self.source);
        (program.path, program.files, program.edition) = (self.path.clone(), self.files.clone(), self.edition.clone());
        program
    }
}

/// What an implementation makes of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The program is well formed.
    Accepted,
    /// The language forbids the program.
    Rejected,
    /// Valid or not, the implementation cannot tell, or cannot run it.
    Unsupported,
    /// A bad request, a limit passed, or a fault in the implementation.
    Error,
}

/// The answer to `check` or `run`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Reply {
    /// The `id` of the request.
    #[serde(default)]
    pub id: Json,
    pub verdict: Verdict,
    /// What an accepted program did when it was run. Its keys depend on the language.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<BTreeMap<String, Json>>")]
    pub output: Option<Json>,
    /// Why the program is rejected.
    #[serde(default, deserialize_with = "null_as_default", skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
    /// Why the verdict is `unsupported` or `error`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

impl Reply {
    pub(crate) fn new(id: &Json, verdict: Verdict) -> Reply {
        Reply { id: id.clone(), verdict, output: None, diagnostics: Vec::new(), message: None }
    }

    /// A limit comes first in the message, before any place where it was passed, so that a client can tell it.
    pub(crate) fn error(id: &Json, message: impl Into<String>) -> Reply {
        let message = message.into();
        let limit = message.split_once(": limit passed: ").map(|(place, it)| format!("limit passed: {it} ({place})"));
        Reply { message: Some(limit.unwrap_or(message)), ..Reply::new(id, Verdict::Error) }
    }

    /// The reply's message and those of its diagnostics, one on each line.
    pub(crate) fn messages(&self) -> String {
        let messages = self.message.iter().chain(self.diagnostics.iter().map(|diagnostic| &diagnostic.message));
        messages.map(String::as_str).collect::<Vec<_>>().join("\n")
    }
}

/// The stage that rejected a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// The text is no program.
    Syntax,
    /// A typing or scoping rule does not hold.
    Static,
}

/// One reason why the language forbids a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Diagnostic {
    pub message: String,
    /// The imported file that the place is in. Left out for the source itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The column, in characters from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// The number of characters at fault.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phase: Option<Phase>,
    /// The manual's number for the error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// The id of the rule that rejected the program.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// What does not hold, with the program's own terms in it: a premise of that rule, or the judgement that was sought.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub premise: Option<String>,
}

/// The word that stands for a verdict, a status or the like in JSON.
pub(crate) fn word(value: impl Serialize) -> String {
    serde_json::json!(value).as_str().unwrap_or_default().to_owned()
}

/// Many serialisers write an empty collection as `null`.
fn null_as_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(reader: D) -> Result<T, D::Error> {
    Option::deserialize(reader).map(Option::unwrap_or_default)
}
