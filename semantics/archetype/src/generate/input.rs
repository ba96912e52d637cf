//! A random `input` for any contract: its parameters, some calls with their contexts, and the contracts around it.

use super::values::{ACCOUNTS, CONTRACTS, Values};
use crate::boundary::{Spelling, comb, encode, input::CONTEXT, michelson_type};
use crate::statics::ty::Type;
use crate::statics::typed::{Checked, Routine};
use crate::tezos::Micheline;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::{Dice, Refusal};

/// Besides its own name, the word by which a source shows that it looks at a key of the context.
const SECTIONS: [(&str, &str); 3] = [("caller", "called"), ("source", "sourced"), ("transferred", "no transfer")];

/// The entrypoints and the views that the forms look for in other contracts.
const ENTRYPOINTS: [(&str, Type); 3] = [("default", Type::Unit), ("pay", Type::Nat), ("note", Type::String)];
const VIEWS: [(&str, Type); 2] = [("price", Type::Nat), ("title", Type::String)];

/// Only the parts of the context and the world that `source` may look at are varied. An entry or a view is left out if
/// no argument can be made for it; it is `unsupported` if none can for a parameter.
pub(crate) fn random_input(contract: &Checked, source: &str, dice: &mut Dice) -> Result<Json, Refusal> {
    let mut maker = Maker { values: Values { dice, unusual: 25, contracts: true }, source, world: json!({}) };
    if ["transfer", "entrypoint", "call_view", "callview", "_contract", ".price("]
        .iter()
        .any(|word| source.contains(word))
    {
        CONTRACTS.into_iter().for_each(|address| maker.neighbour(address));
    }
    let mut parameters = Map::new();
    for parameter in &contract.interface.parameters {
        let slot = &contract.slots[parameter.slot];
        match maker.data(&slot.ty).filter(|_| parameter.default.is_none() || maker.values.dice.chance(70)) {
            Some(data) => drop(parameters.insert(slot.name.clone(), data.to_json())),
            None if parameter.default.is_some() => {}
            None => return Err(Refusal::Unsupported(format!("no value of type `{}` can be made up", slot.ty))),
        }
    }
    let (entries, views) = (&contract.interface.entries, &contract.interface.views);
    let mut routines: Vec<_> = entries.iter().map(|entry| ("entry", entry)).collect();
    routines.extend(views.iter().map(|view| ("view", view)));
    // Each is called once, among a few more calls, in any order.
    for _ in 0..maker.values.dice.between(2, 4) {
        routines.extend(maker.values.dice.pick(entries).map(|entry| ("entry", entry)));
    }
    let mut calls = Vec::new();
    while !routines.is_empty() {
        let (kind, routine) = routines.swap_remove(maker.values.dice.below(routines.len()));
        calls.extend(maker.call(kind, routine));
    }
    let mut input = json!({"calls": calls});
    if !parameters.is_empty() {
        input["parameters"] = parameters.into();
    }
    if maker.world != json!({}) {
        input["world"] = json!({"contracts": maker.world});
    }
    Ok(input)
}

struct Maker<'m, 'o> {
    values: Values<'m, 'o>,
    source: &'m str,
    world: Json,
}

impl Maker<'_, '_> {
    /// Describes another contract. What the source looks for in it may be missing, or have another type.
    fn neighbour(&mut self, address: &str) {
        let views = VIEWS.iter().map(|view| ("views", view));
        for (kind, (name, ty)) in ENTRYPOINTS.iter().map(|entry| ("entrypoints", entry)).chain(views) {
            let ty = if self.values.dice.chance(8) { &Type::Int } else { ty };
            if (*name == "default" || self.source.contains(name)) && self.values.dice.chance(90) {
                let (written, result) = (michelson_type(ty).to_json(), self.data(ty).map(|data| data.to_json()));
                let described = if kind == "views" { json!({"type": written, "result": result}) } else { written };
                self.world[address][kind][name] = described;
            }
        }
    }

    fn call(&mut self, kind: &str, routine: &Routine) -> Option<Json> {
        let mut call = json!({kind: routine.name});
        if !routine.arguments.is_empty() {
            call["arg"] = self.data(&Type::product(routine.arguments.clone()))?.to_json();
        }
        for (key, ty, _) in &CONTEXT {
            let section = SECTIONS.iter().find(|(name, _)| name == key);
            let seen = self.source.contains(key) || section.is_some_and(|(_, word)| self.source.contains(word));
            let text = match *key {
                _ if !seen || self.values.dice.chance(40) || kind == "view" && *key == "transferred" => continue,
                "self_address" => continue,
                "source" => self.values.dice.pick(&ACCOUNTS).map(|account| (*account).to_owned()),
                _ => self.data(ty).map(|data| data.to_string().trim_matches('"').to_owned()),
            };
            call["context"][key] = text?.into();
        }
        Some(call)
    }

    fn data(&mut self, ty: &Type) -> Option<Micheline> {
        match ty {
            Type::Tuple(parts) => parts.iter().map(|part| self.data(part)).collect::<Option<_>>().map(comb),
            Type::Contract(argument) => {
                let entrypoints = &mut self.world[CONTRACTS[1]]["entrypoints"];
                let ty = michelson_type(argument).to_json();
                let taken = |name: &String| entrypoints.get(name).is_some_and(|other| *other != ty);
                let name = (1..).map(|number| format!("callback{number}")).find(|name| !taken(name))?;
                entrypoints[&name] = ty;
                Some(Micheline::String(format!("{}%{name}", CONTRACTS[1])))
            }
            Type::Lambda(from, to) if from == to && from.is_plain_data() => Some(Micheline::Seq(Vec::new())),
            _ => encode(&self.values.value(ty)?, ty, Spelling::Input).ok(),
        }
    }
}
