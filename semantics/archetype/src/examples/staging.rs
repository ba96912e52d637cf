//! Turns the calls that the prose makes into runs, with each caller that it may mean.

use super::ENTRY;
use super::outline::{arguments, declarations};
use super::probes::{OF_THE_CHAIN, PROBE_ENTRY};
use crate::syntax::parse_any_contract;
use crate::syntax::tree::{Contract, Declaration, FunctionKind};
use serde_json::{Map, Value as Json, json};
use std::collections::BTreeSet;
use stepwright_kernel::examples::{Call, Routine, Scene, Staging};

/// The protocol's usual caller, who also deploys.
const DEPLOYER: &str = "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb";
const STRANGER: &str = "tz1KqTpEZ7Yob7QbPE4Hy4Wo8fHG8LhKxZSx";
const CALLERS_TRIED: usize = 6;

fn is_routine(declaration: &Declaration) -> bool {
    match declaration {
        Declaration::Function(function) => function.kind != FunctionKind::Function,
        Declaration::Entry(entry) => ![ENTRY, PROBE_ENTRY].contains(&entry.name.text.as_str()),
        _ => false,
    }
}

pub(super) fn routines(draft: &str) -> Vec<Routine> {
    let Ok(contract) = parse_any_contract(draft) else { return Vec::new() };
    let routine = |it: &Declaration| Routine {
        name: it.name().text.clone(),
        arguments: arguments(it).iter().map(|argument| argument.name.to_string()).collect(),
    };
    contract.declarations.iter().filter(|it| is_routine(it)).map(routine).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it: char| !it.is_alphanumeric() && it != '_')
}

pub(super) fn stage(draft: &str, scene: &Scene) -> Option<Staging> {
    let contract = parse_any_contract(draft).ok()?;
    let all = declarations(draft, &contract);
    let is_played = |it: &Declaration| !is_routine(it) || scene.calls.iter().any(|call| call.name == it.name().text);
    let played = all.iter().filter(|(it, _)| is_played(it)).flat_map(|(_, bytes)| words(&draft[bytes.clone()]));
    let played: BTreeSet<&str> = played.collect();
    let (parameters, is_given) = parameters(draft, &contract, scene)?;
    let is_known = |word: &&str| match *word {
        "caller" | "source" => !scene.calls.is_empty() && (scene.calls.len() == 1 || !scene.has_people),
        "transferred" => scene.calls.iter().any(|call| call.amount.is_some()),
        _ => false,
    };
    let is_guarded = ["called", "sourced", "caller", "source"].iter().any(|word| played.contains(word));
    let named = words(draft).filter(|word| word.len() == DEPLOYER.len() && word.starts_with("tz"));
    let mut callers = vec![DEPLOYER];
    for caller in named.chain([STRANGER]).filter(|_| is_guarded && !scene.calls.is_empty()) {
        callers.extend((!callers.contains(&caller) && callers.len() < CALLERS_TRIED).then_some(caller));
    }
    let last = [ENTRY, PROBE_ENTRY].into_iter().rfind(|name| all.iter().any(|(it, _)| it.name().text == *name));
    let last = last.filter(|name| *name == PROBE_ENTRY || scene.calls.is_empty());
    let run = |caller: &str| {
        let calls = scene.calls.iter().map(|call| keys_of(call, caller));
        let calls: Vec<Json> = calls.chain(last.map(|name| json!({"call": format!("{name}()")}))).collect();
        Map::from_iter([("parameters".to_owned(), parameters.clone().into()), ("calls".to_owned(), calls.into())])
    };
    let is_settled = (is_given || !scene.calls.is_empty())
        && OF_THE_CHAIN.iter().filter(|word| played.contains(*word)).all(is_known)
        && !(is_guarded && scene.has_people && scene.calls.len() > 1);
    Some(Staging { runs: callers.into_iter().map(run).collect(), is_settled })
}

/// The deployment parameters, and whether none is made up. An address that is not given is the deployer's.
fn parameters(draft: &str, contract: &Contract, scene: &Scene) -> Option<(Map<String, Json>, bool)> {
    let (mut values, mut is_given) = (Map::new(), true);
    for field in contract.parameters.iter().map(|parameter| &parameter.field) {
        let value = match scene.given(&field.name.text) {
            Some(value) => value,
            None if field.value.is_some() => continue,
            None if &draft[field.ty.span.range()] == "address" => {
                is_given = false;
                DEPLOYER
            }
            None => return None,
        };
        values.insert(field.name.text.clone(), value.into());
    }
    scene.given.iter().all(|(name, _)| values.contains_key(name)).then_some((values, is_given))
}

fn keys_of(call: &Call, caller: &str) -> Json {
    let caller = call.caller.as_deref().unwrap_or(caller);
    let written = format!("{}({})", call.name, call.arguments.join(", "));
    let mut keys = json!({"call": written, "caller": caller, "source": caller});
    call.amount.iter().for_each(|amount| keys["transferred"] = amount.as_str().into());
    keys
}
