//! The protocol's `input`.

use super::{admit, decode, plain_type};
use crate::dynamics::{Context, Foreign, Store, Value, World};
use crate::statics::ty::{ADDRESS, CHAIN_ID, Type};
use crate::tezos::Micheline;
use serde::Deserialize;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use stepwright_kernel::{Int, Observer, Refusal};
pub(crate) use stepwright_tezos::exchange::{micheline, within};

pub(super) const DEPLOYER: &str = "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb";

/// Each key of a context with its type and default, in the order of `ContextKey`.
pub(crate) const CONTEXT: [(&str, Type, &str); 10] = [
    ("caller", ADDRESS, DEPLOYER),
    ("source", ADDRESS, DEPLOYER),
    ("self_address", ADDRESS, "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"),
    ("transferred", Type::Tez, "0"),
    ("balance", Type::Tez, "1000000000"),
    ("now", Type::Date, "1700000000"),
    ("level", Type::Nat, "1000"),
    ("chain_id", CHAIN_ID, "NetXdQprcVkpaWU"),
    ("min_block_time", Type::Nat, "8"),
    ("total_voting_power", Type::Nat, "0"),
];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Input {
    pub parameters: BTreeMap<String, Json>,
    pub calls: Vec<Call>,
    world: WrittenWorld,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Call {
    pub entry: Option<String>,
    pub view: Option<String>,
    pub arg: Option<Json>,
    pub context: BTreeMap<String, String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct WrittenWorld {
    contracts: BTreeMap<String, WrittenContract>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct WrittenContract {
    entrypoints: BTreeMap<String, Json>,
    views: BTreeMap<String, WrittenView>,
}

#[derive(Deserialize)]
struct WrittenView {
    r#type: Json,
    result: Json,
}

impl Input {
    pub fn read(json: &Json) -> Result<Input, Refusal> {
        let input = Option::<Input>::deserialize(json).map_err(|why| Refusal::Error(format!("bad `input`: {why}")))?;
        Ok(input.unwrap_or_default())
    }

    pub fn world(&self) -> Result<World, Refusal> {
        let mut world = World::new();
        for (address, written) in &self.world.contracts {
            let mut contract = Foreign::default();
            for (name, ty) in &written.entrypoints {
                contract.entrypoints.insert(name.clone(), plain_type(&micheline(ty)?));
            }
            for (name, view) in &written.views {
                contract.views.insert(name.clone(), (plain_type(&micheline(&view.r#type)?), micheline(&view.result)?));
            }
            decode(&Micheline::String(address.clone()), &ADDRESS)?;
            world.insert(address.clone(), contract);
        }
        Ok(world)
    }
}

impl Call {
    pub fn context(&self) -> Result<Context, Refusal> {
        thread_local! {
            /// Base58 is slow enough to show when every call decodes these again.
            static DEFAULTS: Store =
                CONTEXT.iter().flat_map(|(_, ty, text)| context_value(text, ty)).enumerate().collect();
        }
        let mut values = DEFAULTS.with(Store::clone);
        for (position, (key, ty, _)) in CONTEXT.iter().enumerate() {
            if let Some(text) = self.context.get(*key) {
                values.insert(position, within(key, context_value(text, ty))?);
            }
        }
        Ok(Context(values))
    }

    pub fn argument(&self, ty: &Type, observer: &mut dyn Observer) -> Result<Value, Refusal> {
        admit(&stepwright_tezos::chain::input::data(self.arg.as_ref())?, ty, observer)
    }
}

pub(super) fn context_value(text: &str, ty: &Type) -> Result<Value, Refusal> {
    decode(&Int::parse(text).map_or_else(|| Micheline::String(text.to_owned()), Micheline::Int), ty)
}
