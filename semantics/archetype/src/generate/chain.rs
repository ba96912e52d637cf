//! Three contracts on a chain. The first calls the other two, and the second calls the third.

use super::specimen::{FUEL, keep_those_that_end};
use super::values::{ACCOUNTS, CONTRACTS};
use super::{Brief, Generator, Purpose, shuffle};
use crate::boundary::chain::run;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::specimens::Specimen;
use stepwright_kernel::{Dice, Program, Refusal, Silent};

/// Each contract's name, purpose and address, in the order of their origination.
const MEMBERS: [(&str, Purpose, &str); 3] = [
    ("third", Purpose::Serving(1), CONTRACTS[1]),
    ("second", Purpose::Serving(0), CONTRACTS[0]),
    ("sample", Purpose::Leading, "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi"),
];

/// What each account, and each contract, starts with. The usual amounts can be paid, and the unusual ones cannot.
const FORTUNE: &str = "1000000000000";
const ENDOWMENT: &str = "1000000000";

pub(super) fn make(dice: &mut Dice, brief: Brief) -> Result<Specimen, Refusal> {
    let (mut program, mut steps, mut calls) = (Program::default(), Vec::new(), Vec::new());
    for (name, purpose, address) in MEMBERS {
        let leads = purpose == Purpose::Leading;
        let (Specimen { program: own, input }, _) = {
            let mut generator = Generator::new(dice, Brief { purpose, may_import: brief.may_import && leads, ..brief });
            generator.specimen()?
        };
        let path = format!("{name}.arl");
        let mut origination = json!({"path": path, "address": address, "amount": ENDOWMENT});
        if let Some(parameters) = input.get("parameters") {
            origination["parameters"] = parameters.clone();
        }
        steps.push(json!({"originate": origination}));
        let own_calls = input["calls"].as_array().into_iter().flatten().take(if leads { usize::MAX } else { 1 });
        calls.extend(own_calls.map(|call| step(call, address)));
        program.files.extend(own.files);
        program.files.insert(path, own.source.replacen("archetype sample", &format!("archetype {name}"), 1));
        program.edition = own.edition;
    }
    let accounts = Map::from_iter(ACCOUNTS.map(|account| (account.to_owned(), FORTUNE.into())));
    let originations = json!({"chain": {"accounts": accounts, "steps": steps}});
    shuffle(dice, &mut calls);
    steps.extend(calls);
    let mut input = json!({"chain": {"accounts": accounts, "steps": steps}});
    match run(&program, &input, FUEL, &mut Silent) {
        Ok(output) => keep_those_that_end(&mut input["chain"]["steps"], &output["steps"]),
        // Unless an origination fails, the refusal is left for the caller to meet.
        Err(_) => drop(run(&program, &originations, FUEL, &mut Silent)?),
    }
    Ok(Specimen { program, input })
}

/// The step that makes a call which was meant for a contract alone.
fn step(call: &Json, address: &str) -> Json {
    let mut context = call["context"].as_object().cloned().unwrap_or_default();
    let mut action = json!({"to": address});
    let is_view = call.get("view").is_some();
    let parts = [("entry", call.get("entry")), ("name", call.get("view")), ("arg", call.get("arg"))];
    for (key, value) in parts.into_iter().chain([("amount", context.get("transferred"))]) {
        value.into_iter().for_each(|value| action[key] = value.clone());
    }
    // The chain knows the amounts, and only an account can sign.
    context.retain(|key, value| match key.as_str() {
        "transferred" | "balance" | "source" => false,
        "caller" => ACCOUNTS.iter().any(|account| value == account),
        _ => true,
    });
    let mut step = json!({if is_view { "view" } else { "call" }: action});
    if !context.is_empty() {
        step["context"] = context.into();
    }
    step
}
