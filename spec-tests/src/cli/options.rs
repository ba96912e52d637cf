//! The groups of options that several commands share.

use crate::fuzz::second_opinion::SecondOpinion;
use crate::protocol::archetype::{self, Runner};
use crate::protocol::messages::Request;
use crate::protocol::oracle::{self, admit, guarded};
use crate::protocol::{Implementation, lines};
use crate::report::diagnostic::describe_refusal;
use crate::{input, languages, suite};
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::{Map, Value as Json, json};
use std::path::Path;
use std::time::Duration;
use stepwright_kernel::{Language, Refusal, check_keys};

#[derive(clap::Args)]
pub(super) struct Against {
    /// Ask this implementation, not the oracle: `archetype`, `archetype@VERSION`, `archetype@PATH`, `tonkadur@JAR`, or a
    /// command line as one string
    #[arg(long, value_name = "IMPL")]
    pub against: Option<String>,
    /// What runs the Archetype compiler's output [default: stepwright]
    #[arg(long, requires = "against")]
    runner: Option<Runner>,
    /// How long it may take over one request
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
}

impl Against {
    pub(super) fn start(&self) -> Result<Implementation> {
        let Some(against) = &self.against else { return Ok(Implementation::oracle()) };
        self.start_named(against)
    }

    pub(super) fn start_named(&self, against: &str) -> Result<Implementation> {
        let applies = self.runner.is_none() || archetype::is_named(against);
        ensure!(applies, "--runner goes only with `--against archetype` or `--against archetype@…`");
        Implementation::start(against, self.runner.unwrap_or_default(), self.timeout)
    }

    /// PyTezos, if it is Stepwright's own Michelson that runs the Archetype compiler's output.
    pub(super) fn second_opinion(&self) -> Option<SecondOpinion> {
        let against = self.against.as_deref().filter(|against| archetype::is_named(against))?;
        (self.runner != Some(Runner::Pytezos)).then(|| SecondOpinion::new(against, self.timeout))
    }
}

fn seconds(text: &str) -> Result<Duration> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).context("expected a number of seconds above 0")
}

/// How a source file is read.
#[derive(clap::Args)]
pub(super) struct Dialect {
    /// The language, where the file's extension does not tell it
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: Option<&'static dyn Language>,
    /// The edition of the language, such as 1.2 for Archetype
    #[arg(long)]
    edition: Option<String>,
}

impl Dialect {
    /// A `check` request for a file and its imports.
    pub(super) fn read(&self, file: &Path) -> Result<Request> {
        let Some(language) = self.lang.or_else(|| languages::of_file(file)) else {
            let extensions: Vec<_> = languages::LANGUAGES.iter().map(|it| format!(".{}", it.extension())).collect();
            bail!("{}: give --lang, since the name does not end in one of {}", file.display(), extensions.join(", "));
        };
        let program = input::read_program(file, language, self.edition.clone())?;
        admit(language, &program).map_err(|refusal| anyhow!("{}: {refusal}", file.display()))?;
        Ok(Request { id: file.to_string_lossy().into(), ..Request::about(language.name(), program, None) })
    }
}

/// Which case of a case file is meant.
#[derive(clap::Args)]
pub(super) struct Chosen {
    /// The case of this name, or whose id contains this text, in a case file that has several
    #[arg(long, value_name = "TEXT")]
    case: Option<String>,
}

pub(super) fn is_case_file(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

impl Chosen {
    /// The case's request. Of the options of a run, it takes only the fuel.
    pub(super) fn read(&self, file: &Path, given: &Given) -> Result<Request> {
        let name = file.display();
        ensure!(given.input.is_none() && given.keys()?.is_empty(), "{name}: a case says itself what its run is given");
        let mut cases = suite::Suite::from_paths(&[file.to_owned()])?.cases;
        match &self.case {
            Some(text) if cases.iter().any(|it| it.written.name == *text) => {
                cases.retain(|it| it.written.name == *text)
            }
            Some(text) => cases.retain(|case| case.id.contains(text)),
            None => {}
        }
        let [case] = &cases[..] else { bail!("{name}: {} cases fit; choose one with --case", cases.len()) };
        let request = case
            .trial()
            .map_err(|refusal| {
                let check = Request::about(case.language.name(), case.program(), None);
                let why = describe_refusal(&check, &oracle::refused(&check.id, &case.program(), refusal), false);
                anyhow!("{}: {}", case.place, why.trim_start_matches("error: ").trim_end())
            })?
            .request;
        Ok(Request { fuel: given.fuel.or(request.fuel), ..request })
    }
}

/// What a run is given.
#[derive(clap::Args)]
#[command(next_help_heading = "What the run is given")]
pub(super) struct Given {
    /// Call an entry: 'exec(1, "a")', or with a context of its own, '{ call = "exec(1)", transferred = "5tz" }'. In
    /// Michelson: 'exec (Pair 1 "a")'
    #[arg(long = "call", value_name = "CALL")]
    calls: Vec<String>,
    /// Give a deployment parameter its value
    #[arg(long = "parameter", value_name = "NAME=VALUE", value_parser = binding)]
    parameters: Vec<(String, String)>,
    /// The storage that a Michelson script starts with, such as 'Pair 0 {}'
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    storage: Option<String>,
    /// Who makes each call
    #[arg(long, value_name = "ADDRESS", requires = "calls")]
    caller: Option<String>,
    /// What is sent with each call, such as 5tz
    #[arg(long, value_name = "AMOUNT", requires = "calls")]
    transferred: Option<String>,
    /// When each call is made
    #[arg(long, value_name = "DATE", requires = "calls")]
    now: Option<String>,
    /// Any other part of each call's context, such as balance=10tz
    #[arg(long, value_name = "KEY=VALUE", value_parser = binding, requires = "calls")]
    context: Vec<(String, String)>,
    /// The protocol's `input` as it is, such as '{"answers": [1], "seed": 7}'
    #[arg(long, value_name = "JSON", conflicts_with_all = ["calls", "parameters", "storage"], value_parser = object)]
    input: Option<Json>,
    /// The steps allowed for one call or script
    #[arg(long, value_name = "STEPS")]
    fuel: Option<u64>,
}

fn binding(text: &str) -> Result<(String, String)> {
    let (name, value) = text.split_once('=').context("expected a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn object(text: &str) -> Result<Json, String> {
    lines::parse(text.as_bytes()).map_err(|error| format!("{error:#}"))
}

impl Given {
    /// Makes a `run` of a `check`. Reading a call needs the program's types, so the oracle may refuse the program here.
    pub(super) fn supply(&self, check: &Request) -> Result<Request, Refusal> {
        let error = |error: anyhow::Error| Refusal::Error(format!("{error:#}"));
        let (language, keys) = (languages::named(&check.language).map_err(error)?, self.keys().map_err(error)?);
        let input = match &self.input {
            Some(input) => check_keys("--input", input, language.input_keys()).map(|()| input.clone())?,
            None if keys.is_empty() => json!({}),
            None => guarded(|| language.read_scenario(&check.program(), &keys)).map_err(blame_options)?.input,
        };
        let run = Request::about(&check.language, check.program(), Some(input));
        Ok(Request { id: check.id.clone(), fuel: self.fuel, ..run })
    }

    /// The options, as the keys of a case.
    fn keys(&self) -> Result<Map<String, Json>> {
        let strings = |pairs: &[(String, String)]| -> Map<_, _> {
            pairs.iter().map(|(key, value)| (key.clone(), json!(value))).collect()
        };
        let mut context = strings(&self.context);
        let named = [("caller", &self.caller), ("transferred", &self.transferred), ("now", &self.now)];
        context.extend(named.into_iter().filter_map(|(key, value)| Some((key.to_owned(), json!(value.as_ref()?)))));
        let call = |text: &String| {
            let mut call = context.clone();
            if text.trim_start().starts_with('{') {
                let table = text.trim().parse::<toml::Value>().and_then(toml::Value::try_into);
                call.extend(suite::to_json(&table.with_context(|| format!("--call {text}"))?));
            } else {
                call.insert("call".to_owned(), json!(text));
            }
            Ok(Json::Object(call))
        };
        let mut keys = Map::new();
        if !self.parameters.is_empty() {
            keys.insert("parameters".to_owned(), Json::Object(strings(&self.parameters)));
        }
        keys.extend(self.storage.as_ref().map(|storage| ("storage".to_owned(), json!(storage))));
        if !self.calls.is_empty() {
            keys.insert("calls".to_owned(), self.calls.iter().map(call).collect::<Result<_>>()?);
        }
        Ok(keys)
    }
}

fn blame_options(refusal: Refusal) -> Refusal {
    match refusal {
        Refusal::Error(message) => {
            Refusal::Error(format!("--call, --parameter or --storage does not fit the program: {message}"))
        }
        other => other,
    }
}
