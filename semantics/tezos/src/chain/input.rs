//! The protocol's `input.chain`, as it is written.

use super::{Context, Directory};
use crate::{Id, Identity, Micheline, parse_timestamp};
use serde::Deserialize;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::rc::Rc;
use stepwright_kernel::{Int, Refusal};

/// The `chain` of a request's `input`. Amounts are strings of mutez, and values are Micheline.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(default, expecting = "an object with `accounts` and `steps`")]
pub struct Input {
    /// In mutez, by address.
    pub accounts: BTreeMap<String, String>,
    /// If there is no list, every account is a baker.
    pub bakers: Option<Vec<String>>,
    /// What traces and reports call each address.
    pub names: BTreeMap<String, String>,
    /// For reports, the file of each contract that another originates.
    pub paths: BTreeMap<String, String>,
    #[cfg_attr(feature = "schemars", schemars(with = "Vec<WrittenStep>"))]
    steps: Vec<serde::de::IgnoredAny>,
}

pub struct Step {
    pub action: Action,
    pub context: BTreeMap<String, String>,
}

pub enum Action {
    Originate(Originate),
    Call(Call),
    View(View),
}

/// It has exactly one of `originate`, `call` and `view`.
#[derive(Deserialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema), schemars(rename = "Step"))]
#[serde(expecting = "an object with `originate`, `call` or `view`")]
struct WrittenStep {
    originate: Option<Originate>,
    call: Option<Call>,
    view: Option<View>,
    #[serde(default)]
    context: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(expecting = "an object with `path` and `address`")]
pub struct Originate {
    /// One of the request's `files`. It is Michelson if it ends in `.tz`, and otherwise Archetype.
    pub path: String,
    pub address: String,
    /// Of an Archetype contract.
    #[serde(default)]
    pub parameters: BTreeMap<String, Json>,
    /// Of a Michelson contract.
    pub storage: Option<Json>,
    pub amount: Option<String>,
    pub delegate: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(expecting = "an object with `to`")]
pub struct Call {
    pub to: String,
    pub entry: Option<String>,
    pub arg: Option<Json>,
    pub amount: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(expecting = "an object with `to` and `name`")]
pub struct View {
    pub to: String,
    pub name: String,
    pub arg: Option<Json>,
}

impl Input {
    /// Reads the `chain` of a request's `input`.
    pub fn read(input: &Json) -> Result<Input, Refusal> {
        Input::deserialize(&input["chain"]).map_err(|why| Refusal::Error(format!("bad `input.chain`: {why}")))
    }

    /// The steps of the `input` that this was read from. They may be large, so it keeps no copy.
    pub fn steps(&self, input: &Json) -> Result<Vec<Step>, Refusal> {
        let steps = (0..self.steps.len()).map(|index| &input["chain"]["steps"][index]).zip(1..);
        steps.map(|(step, number)| within(format_args!("step {number}"), Step::read(step))).collect()
    }
}

impl Step {
    fn read(json: &Json) -> Result<Step, Refusal> {
        let step = WrittenStep::deserialize(json).map_err(|why| Refusal::Error(why.to_string()))?;
        let action = match (step.originate, step.call, step.view) {
            (Some(originate), None, None) => Action::Originate(originate),
            (None, Some(call), None) => Action::Call(call),
            (None, None, Some(view)) => Action::View(view),
            _ => return Err(Refusal::Error("expected exactly one of `originate`, `call` and `view`".into())),
        };
        Ok(Step { action, context: step.context })
    }
}

impl Context {
    /// The protocol's defaults.
    pub fn usual(directory: Rc<dyn Directory>) -> Context {
        let known = |kind, text| Id::written(kind, text).expect("the protocol's defaults are well formed");
        let caller = known(Identity::Address, "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb");
        Context {
            sender: caller.clone(),
            source: caller,
            self_address: known(Identity::Address, "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"),
            amount: 0,
            balance: 1_000_000_000,
            now: 1_700_000_000.into(),
            level: 1000.into(),
            chain_id: known(Identity::ChainId, "NetXdQprcVkpaWU"),
            min_block_time: 8.into(),
            total_voting_power: 0.into(),
            directory,
        }
    }

    /// With what a step's `context` says. Its caller is also its source, unless it names another.
    pub(super) fn of_step(mut self, written: &BTreeMap<String, String>) -> Result<Context, Refusal> {
        for (key, text) in written {
            let read = match key.as_str() {
                "caller" => account(text).map(|it| self.sender = it),
                "source" => account(text).map(|it| self.source = it),
                "now" => date(text).map(|it| self.now = it),
                "level" => natural(text).map(|it| self.level = it),
                "chain_id" => identity(Identity::ChainId, "a chain id", text).map(|it| self.chain_id = it),
                "min_block_time" => natural(text).map(|it| self.min_block_time = it),
                "total_voting_power" => natural(text).map(|it| self.total_voting_power = it),
                _ => Ok(()),
            };
            within(format_args!("`{key}`"), read)?;
        }
        if !written.contains_key("source") {
            self.source = self.sender.clone();
        }
        Ok(self)
    }
}

pub(super) fn expected<T>(what: &str, text: &str, read: Option<T>) -> Result<T, Refusal> {
    read.ok_or_else(|| Refusal::Error(format!("`{}` is not {what}", String::from_iter(text.chars().take(100)))))
}

fn identity(kind: Identity, what: &str, text: &str) -> Result<Rc<Id>, Refusal> {
    expected(what, text, Id::written(kind, text))
}

pub(super) fn address(text: &str) -> Result<Rc<Id>, Refusal> {
    identity(Identity::Address, "an address", text)
}

pub(super) fn account(text: &str) -> Result<Rc<Id>, Refusal> {
    expected("an address without an entrypoint", text, Some(address(text)?).filter(|_| !text.contains('%')))
}

pub(super) fn key_hash(text: &str) -> Result<Rc<Id>, Refusal> {
    identity(Identity::KeyHash, "a key hash", text)
}

fn natural(text: &str) -> Result<Int, Refusal> {
    expected("a natural number", text, Int::parse(text).filter(|number| !number.is_negative()))
}

fn date(text: &str) -> Result<Int, Refusal> {
    expected("a date", text, Int::parse(text).or_else(|| parse_timestamp(text).map(Int::from)))
}

/// An amount that is left out is 0.
pub(super) fn mutez(text: Option<&str>) -> Result<i64, Refusal> {
    let text = text.unwrap_or("0");
    expected("an amount of mutez", text, text.parse().ok().filter(|amount| *amount >= 0))
}

/// An argument that is left out is `Unit`.
pub fn data(json: Option<&Json>) -> Result<Micheline, Refusal> {
    json.map_or(Ok(Micheline::prim("Unit", vec![])), crate::exchange::micheline)
}

/// Says which part of the input an error is about.
pub(super) fn within<T>(place: impl Display, result: Result<T, Refusal>) -> Result<T, Refusal> {
    result.map_err(|refusal| match refusal {
        Refusal::Error(message) => Refusal::Error(format!("{place}: {message}")),
        other => other,
    })
}
