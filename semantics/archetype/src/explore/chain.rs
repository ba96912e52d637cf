//! The search on a chain. Each contract is searched alone, from where the user's steps leave it, and the calls found
//! become further steps. What those then set off in other contracts is for the chain to say.

use super::outline::Outline;
use super::search::Searcher;
use super::stage::{Stage, Standing};
use crate::boundary::chain::{file_at, is_michelson, run};
use crate::boundary::input::CONTEXT;
use crate::boundary::michelson_type;
use crate::dynamics::Value;
use crate::statics::ty::Type;
use crate::statics::{self, typed::Checked};
use crate::tezos::Identity;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::explore::{Exploration, Search};
use stepwright_kernel::{Order, Program, Refusal, Silent, limits};

/// What a caller holds, in mutez, if the chain does not say.
const FUNDS: &str = "1000000000000";

struct Originated<'a> {
    address: &'a str,
    parameters: &'a Json,
    contract: Checked,
}

pub(crate) fn on_a_chain(program: &Program, search: &Search) -> Result<Exploration, Refusal> {
    let given = search.given;
    let output = run(program, given, limits::DEFAULT_FUEL, &mut Silent)?;
    let (steps, replies) = (elements(&given["chain"]["steps"]), elements(&output["steps"]));
    let mut contracts = Vec::new();
    for (step, _) in steps.iter().zip(replies).filter(|(_, reply)| reply["status"] == "ok") {
        let step = &step["originate"];
        if let (Some(path), Some(address)) = (step["path"].as_str(), step["address"].as_str())
            && !is_michelson(path)
        {
            let contract = statics::check_file(program, file_at(program, path)?, &mut Silent)?;
            contracts.push(Originated { address, parameters: &step["parameters"], contract });
        }
    }
    let world: Map<_, _> = contracts.iter().map(|it| (it.address.to_owned(), interface(&it.contract))).collect();
    let named = ["accounts", "names"].iter().filter_map(|key| given["chain"][key].as_object()).flat_map(Map::keys);
    let accounts = Vec::from_iter(named.filter_map(|text| Value::identity(Identity::Address, text)));

    let mut exploration = Exploration { inputs: vec![given.clone()], ..Exploration::default() };
    let order = Order { seed: search.seed, ..Order::default() };
    for Originated { address, parameters, contract } in &contracts {
        let Some(storage) = replies.iter().rev().find_map(|reply| reply["storage"].get(address)) else { continue };
        let outline = Outline::of(contract);
        let mut alone = json!({"world": {"contracts": world}});
        if parameters.is_object() {
            alone["parameters"] = (*parameters).clone();
        }
        let stage = Stage::new(contract, &outline, &alone, Some(Standing { address, storage, accounts: &accounts }))?;
        let (sequences, obstacles) = Searcher::new(&stage, &order).run(search)?;
        for sequence in sequences.iter().filter(|sequence| !sequence.calls.is_empty()) {
            let mut input = given.clone();
            for call in &sequence.calls {
                append(&mut input["chain"], address, stage.written(call)?);
            }
            exploration.inputs.push(input);
        }
        exploration.obstacles.extend(obstacles);
        outline.describe(&mut exploration);
    }
    Ok(exploration)
}

fn elements(list: &Json) -> &[Json] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// As the protocol's `world` describes a contract.
fn interface(contract: &Checked) -> Json {
    let entries = contract.interface.entries.iter();
    let typed = entries.map(|it| (it.name.clone(), michelson_type(&Type::product(it.arguments.clone())).to_json()));
    json!({"entrypoints": typed.collect::<Json>()})
}

/// Makes a step of a call to a contract that runs alone.
fn append(chain: &mut Json, to: &str, mut call: Json) {
    let mut context = call["context"].as_object().cloned().unwrap_or_default();
    let amount = context.shift_remove("transferred");
    context.shift_remove("balance");
    let mut step = match call.get("view") {
        Some(name) => json!({"view": {"to": to, "name": name, "arg": call["arg"]}}),
        None => json!({"call": {"to": to, "entry": call["entry"].take(), "arg": call["arg"].take()}}),
    };
    if let Some(amount) = amount {
        step["call"]["amount"] = amount;
        let caller = context.get("caller").and_then(Json::as_str).unwrap_or(CONTEXT[0].2);
        if chain["accounts"][caller].is_null() {
            chain["accounts"][caller] = FUNDS.into();
        }
    }
    step["context"] = context.into();
    if let Some(steps) = chain["steps"].as_array_mut() {
        steps.push(step);
    }
}
