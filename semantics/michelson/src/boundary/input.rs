//! The protocol's `input`, for a script that runs alone.

use super::read;
use crate::data::{Type, Value};
use crate::statics::Dialect;
use crate::syntax::Prim;
use serde::Deserialize;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use stepwright_kernel::{Int, Refusal};
use stepwright_tezos::chain::Context;
use stepwright_tezos::exchange::{micheline, within};
use stepwright_tezos::{Micheline, plain_type};

/// Each key of a call's context, with its type.
pub(super) const CONTEXT: [(&str, Prim); 10] = [
    ("caller", Prim::address),
    ("source", Prim::address),
    ("self_address", Prim::address),
    ("transferred", Prim::mutez),
    ("balance", Prim::mutez),
    ("now", Prim::timestamp),
    ("level", Prim::nat),
    ("chain_id", Prim::chain_id),
    ("min_block_time", Prim::nat),
    ("total_voting_power", Prim::nat),
];

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object with `storage` and `calls`")]
pub(super) struct Input {
    pub storage: Option<Json>,
    pub calls: Vec<Call>,
    world: WrittenWorld,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object with `entry` or `view`")]
pub(super) struct Call {
    pub entry: Option<String>,
    pub view: Option<String>,
    pub arg: Option<Json>,
    pub context: BTreeMap<String, String>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object with `contracts`")]
struct WrittenWorld {
    contracts: BTreeMap<String, WrittenContract>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object with `entrypoints` and `views`")]
struct WrittenContract {
    entrypoints: BTreeMap<String, Json>,
    views: BTreeMap<String, WrittenView>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `type` and `result`")]
struct WrittenView {
    r#type: Json,
    result: Json,
}

/// The other contracts, by account and name.
#[derive(Default)]
pub(super) struct Others {
    pub entrypoints: BTreeMap<(String, String), Micheline>,
    /// The type of each view's result, and the result.
    pub views: BTreeMap<(String, String), (Micheline, Micheline)>,
}

impl Input {
    pub fn read(json: &Json) -> Result<Input, Refusal> {
        let input = Option::<Input>::deserialize(json).map_err(|why| Refusal::Error(format!("bad `input`: {why}")))?;
        Ok(input.unwrap_or_default())
    }

    pub fn others(&self) -> Result<Others, Refusal> {
        let mut others = Others::default();
        for (address, contract) in &self.world.contracts {
            context_value(address, Prim::address)?;
            let key = |name: &String| (address.clone(), name.clone());
            for (name, ty) in &contract.entrypoints {
                others.entrypoints.insert(key(name), plain_type(&micheline(ty)?));
            }
            for (name, view) in &contract.views {
                others.views.insert(key(name), (plain_type(&micheline(&view.r#type)?), micheline(&view.result)?));
            }
        }
        Ok(others)
    }
}

impl Call {
    /// The defaults, with what the call says instead.
    pub fn context(&self, mut context: Context) -> Result<Context, Refusal> {
        for (key, ty) in CONTEXT {
            let Some(text) = self.context.get(key) else { continue };
            let value = within(format_args!("`{key}`"), context_value(text, ty))?;
            match (key, value.id(), value) {
                (_, Some(id), _) if id.text.contains('%') => {
                    return Err(Refusal::Error(format!("`{key}`: `{text}` is not an address without an entrypoint")));
                }
                ("caller", Some(id), _) => context.sender = id,
                ("source", Some(id), _) => context.source = id,
                ("self_address", Some(id), _) => context.self_address = id,
                ("chain_id", Some(id), _) => context.chain_id = id,
                ("transferred", _, Value::Mutez(amount)) => context.amount = amount,
                ("balance", _, Value::Mutez(amount)) => context.balance = amount,
                ("now", _, Value::Int(number)) => context.now = number,
                ("level", _, Value::Int(number)) => context.level = number,
                ("min_block_time", _, Value::Int(number)) => context.min_block_time = number,
                ("total_voting_power", _, Value::Int(number)) => context.total_voting_power = number,
                _ => {}
            }
        }
        Ok(context)
    }
}

pub(super) fn context_value(text: &str, ty: Prim) -> Result<Value, Refusal> {
    let data = Int::parse(text).map_or_else(|| Micheline::String(text.to_owned()), Micheline::Int);
    read(&data, &Type::atom(ty), Dialect::Current)
}
