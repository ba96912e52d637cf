//! The options that say what a run is given. A fault in one is told under that option's name.

use super::{units, warn};
use crate::protocol::lines;
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use crate::report::text::{did_you_mean, excerpt};
use crate::{languages, suite};
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::{Language, Refusal, check_keys};

/// The keys of a call's context, as the protocol has them.
const CONTEXT: [&str; 10] = [
    "caller",
    "source",
    "self_address",
    "transferred",
    "balance",
    "now",
    "level",
    "chain_id",
    "min_block_time",
    "total_voting_power",
];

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
    #[arg(long, value_name = "ADDRESS")]
    caller: Option<String>,
    /// What is sent with each call, such as 5tz. A bare number is mutez
    #[arg(long, value_name = "AMOUNT", allow_hyphen_values = true)]
    transferred: Option<String>,
    /// When each call is made, such as 2024-01-31. A bare number is seconds since 1970
    #[arg(long, value_name = "DATE", allow_negative_numbers = true)]
    now: Option<String>,
    /// Any other part of each call's context, such as balance=10tz
    #[arg(long, value_name = "KEY=VALUE", value_parser = context_binding)]
    context: Vec<(String, String)>,
    /// The protocol's `input` as it is, such as '{"answers": [1], "seed": 7}'
    #[arg(long, value_name = "JSON", conflicts_with_all = NOT_WITH_INPUT, value_parser = object)]
    input: Option<Json>,
    /// The steps allowed for one call or script
    #[arg(long, value_name = "STEPS")]
    pub fuel: Option<u64>,
}

const NOT_WITH_INPUT: [&str; 7] = ["calls", "parameters", "storage", "caller", "transferred", "now", "context"];

fn binding(text: &str) -> Result<(String, String)> {
    let (name, value) = text.split_once('=').context("expected a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn context_binding(text: &str) -> Result<(String, String)> {
    let (key, value) = binding(text)?;
    let hint = || did_you_mean(&key, CONTEXT).unwrap_or_else(|| format!("it has {}", CONTEXT.join(", ")));
    ensure!(CONTEXT.contains(&key.as_str()), "a context has no `{key}`: {}", hint());
    Ok((key, value))
}

fn object(text: &str) -> Result<Json, String> {
    lines::parse(text.as_bytes()).map_err(|error| match std::path::Path::new(text).is_file() {
        true => format!("expected the JSON itself, not a file: write --input \"$(cat {text})\""),
        false => format!("{error:#}"),
    })
}

impl Given {
    /// Makes a `run` of a `check`. Reading a call needs the program's types, so the oracle may refuse the program here.
    pub(super) fn supply(&self, check: &Request) -> Result<Request, Refusal> {
        let error = |error: anyhow::Error| Refusal::Error(format!("{error:#}"));
        let (language, program) = (languages::named(&check.language).map_err(error)?, check.program());
        self.check_taken(language, check).map_err(error)?;
        let keys = self.keys(language).map_err(error)?;
        let input = match &self.input {
            Some(input) => check_keys("--input", input, language.input_keys()).map(|()| input.clone())?,
            None if keys.is_empty() => json!({}),
            None => guarded(|| language.read_scenario(&program, &keys)).map_err(|why| self.blame(why))?.input,
        };
        self.warn_of_bare_numbers(language, check, &input);
        let run = Request::about(&check.language, program, Some(input));
        Ok(Request { id: check.id.clone(), fuel: self.fuel, ..run })
    }

    /// The options that are given, but for `--fuel`, each with the key of `input` that it goes into.
    pub(super) fn options(&self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
        let all = [
            (!self.calls.is_empty(), "--call", Some("calls")),
            (!self.parameters.is_empty(), "--parameter", Some("parameters")),
            (self.storage.is_some(), "--storage", Some("storage")),
            (self.caller.is_some(), "--caller", Some("calls")),
            (self.transferred.is_some(), "--transferred", Some("calls")),
            (self.now.is_some(), "--now", Some("calls")),
            (!self.context.is_empty(), "--context", Some("calls")),
            (self.input.is_some(), "--input", None),
        ];
        all.into_iter().filter(|(is_given, ..)| *is_given).map(|(_, option, key)| (option, key))
    }

    fn check_taken(&self, language: &dyn Language, check: &Request) -> Result<()> {
        let is_unit_test = check.path.as_ref().is_some_and(|path| path.to_lowercase().ends_with(".tzt"));
        for (option, key) in self.options().filter_map(|(option, key)| Some((option, key?))) {
            ensure!(!is_unit_test, "a Michelson unit test does not take {option}: it says itself what it is given");
            if !language.input_keys().contains(&key) {
                let instead = match language.input_keys() {
                    [] => "a script runs from its first line, and has no input".to_owned(),
                    keys if keys.contains(&"parameters") => "a contract is deployed with --parameter".to_owned(),
                    keys if keys.contains(&"storage") => "a script takes --storage, and an argument in --call".into(),
                    keys => format!("a script has no entries, and takes its `{}` from --input", keys.join("`, `")),
                };
                bail!("{} does not take {option}: {instead}", languages::title(language));
            }
            ensure!(key != "calls" || !self.calls.is_empty(), "{option} is about a call, so it needs a --call");
        }
        Ok(())
    }

    /// The context that all calls share: each key, its value, and the option as it was typed. The last of a key counts.
    fn shared_context(&self) -> Vec<(&str, &str, String)> {
        let named = [("caller", &self.caller), ("transferred", &self.transferred), ("now", &self.now)];
        let named = named.into_iter().filter_map(|(key, value)| Some((key, value.as_deref()?)));
        let others = self.context.iter().map(|(key, value)| (&**key, &**value, format!("--context {key}={value}")));
        others.chain(named.map(|(key, value)| (key, value, format!("--{key} {value}")))).collect()
    }

    /// The options, as the keys of a case.
    fn keys(&self, language: &dyn Language) -> Result<Map<String, Json>> {
        let call = |text: &String| {
            let shared = self.shared_context().into_iter().map(|(key, value, _)| (key.to_owned(), json!(value)));
            let mut call = Map::from_iter(shared.chain(own_keys(text)?));
            for key in ["transferred", "balance"].into_iter().filter(|_| language.name() == "michelson") {
                if let Some(mutez) = call.get(key).and_then(Json::as_str).and_then(units::mutez) {
                    call[key] = mutez.to_string().into();
                }
            }
            Ok(Json::Object(call))
        };
        let mut keys = Map::new();
        if !self.parameters.is_empty() {
            keys.insert("parameters".to_owned(), self.parameters.iter().cloned().collect());
        }
        keys.extend(self.storage.as_ref().map(|storage| ("storage".to_owned(), json!(storage))));
        if !self.calls.is_empty() {
            keys.insert("calls".to_owned(), self.calls.iter().map(call).collect::<Result<_>>()?);
        }
        Ok(keys)
    }

    /// A language places an error by the keys of a case. This places it by the option that the key came from.
    fn blame(&self, refusal: Refusal) -> Refusal {
        let Refusal::Error(message) = &refusal else { return refusal };
        let place = |(option, why): (String, &str)| Refusal::Error(format!("{}: {why}", excerpt(&option, 100)));
        self.option_at_fault(message).map(place).unwrap_or(refusal)
    }

    fn option_at_fault<'m>(&self, message: &'m str) -> Option<(String, &'m str)> {
        let under = |message: &'m str, key: &str| message.strip_prefix(&format!("`{key}`: "));
        if let Some(why) = under(message, "storage") {
            return Some((format!("--storage {}", self.storage.as_ref()?), why));
        }
        if let Some(why) = under(message, "parameters") {
            let mut given = self.parameters.iter().rev();
            let bad = given.find_map(|(name, value)| Some((format!("--parameter {name}={value}"), under(why, name)?)));
            let why = if why.ends_with("one of []") { "the contract has no parameters" } else { why };
            return bad.or(Some(("--parameter".to_owned(), why)));
        }
        let (number, why) = under(message, "calls")?.strip_prefix("number ")?.split_once(": ")?;
        let call = self.calls.get(number.parse::<usize>().ok()?.checked_sub(1)?)?;
        let own = own_keys(call).ok()?;
        let mut shared = self.shared_context().into_iter().rev().filter(|(key, ..)| !own.contains_key(*key));
        let bad = shared.find_map(|(key, _, option)| Some((option, under(why, key)?)));
        bad.or(Some((format!("--call {call}"), why)))
    }

    /// An error of the run itself, under the option that gives, or should have given, what it is about.
    pub(super) fn explain(&self, message: &str) -> String {
        let is_about_input = ["call ", "step ", "parameter `", "bad `input", "`input", "`storage`", "the storage"];
        match self.input {
            _ if message.contains("limit passed:") => message.to_owned(),
            Some(_) if is_about_input.iter().any(|start| message.starts_with(start)) => format!("--input: {message}"),
            None if message.ends_with("so it needs a value") => format!("{message}: give it with --parameter"),
            None if message.starts_with("the script needs a `storage`") => format!("{message}: give it with --storage"),
            _ => message.to_owned(),
        }
    }

    fn warn_of_bare_numbers(&self, language: &dyn Language, check: &Request, input: &Json) {
        for (key, value, option) in self.shared_context() {
            units::surprise(key, value).into_iter().for_each(|meaning| warn(format_args!("{option} means {meaning}")));
        }
        for (key, value) in self.calls.iter().flat_map(|call| own_keys(call).unwrap_or_default()) {
            if let Some(meaning) = value.as_str().and_then(|value| units::surprise(&key, value)) {
                warn(format_args!("`{key} = {value}` in --call means {meaning}"));
            }
        }
        // Only the types tell a date or a duration from a number, and a case is written by the types.
        let bare = Vec::from_iter(self.parameters.iter().filter(|(_, value)| units::bare(value).is_some()));
        let case = (!bare.is_empty()).then(|| guarded(|| language.write_scenario(&check.program(), input, &json!({}))));
        let case = Json::Object(case.and_then(Result::ok).unwrap_or_default());
        for (name, value) in bare {
            let shown = case["parameters"][name].as_str().unwrap_or_default();
            let is_date = shown.matches('-').count() >= 2;
            if (is_date && units::surprise("now", value).is_some()) || shown.ends_with(['s', 'm', 'h', 'd', 'w']) {
                warn(format_args!("--parameter {name}={value} counts seconds, so it means {shown}"));
            }
        }
    }
}

/// What one `--call` says, as the keys of a call in a case.
fn own_keys(text: &str) -> Result<Map<String, Json>> {
    if !text.trim_start().starts_with('{') {
        return Ok(Map::from_iter([("call".to_owned(), json!(text))]));
    }
    let table = text.trim().parse::<toml::Value>().and_then(toml::Value::try_into);
    Ok(suite::to_json(&table.with_context(|| format!("--call {text}"))?))
}
