//! Deploys a contract and makes its calls: from the protocol's `input` to its `output`.

use super::input::{Call, Input, micheline, within};
use super::{Spelling, decode, encode, show_briefly};
use crate::dynamics::{Configuration, Operation, Outcome, Store, Value, World};
use crate::statics::ty::Type;
use crate::statics::typed::{Binder, Checked, Routine, Term};
use serde_json::{Value as Json, json};
use stepwright_kernel::{Observer, Refusal, Stop, drive, limits};

pub(crate) fn run(contract: &Checked, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
    let input = Input::read(input)?;
    let mut chain = Chain { contract, world: &input.world()?, store: Store::new(), observer };
    chain.announce(|| "deployment".into());
    chain.deploy(&input, fuel.max(limits::DEFAULT_FUEL))?;
    let storage = chain.storage()?;
    let calls =
        input.calls.iter().zip(1..).map(|(call, n)| within(format_args!("call {n}"), chain.call(n, call, fuel)));
    Ok(object([("storage", storage), ("calls", calls.collect::<Result<_, _>>()?)]))
}

/// Unlike `json!`, this does not copy its values.
fn object<const N: usize>(keys: [(&str, Json); N]) -> Json {
    keys.into_iter().collect()
}

struct Chain<'p> {
    contract: &'p Checked,
    world: &'p World,
    /// As the last call that succeeded left it.
    store: Store,
    observer: &'p mut dyn Observer,
}

impl Chain<'_> {
    fn announce(&mut self, label: impl FnOnce() -> String) {
        if self.observer.watches_steps() {
            self.observer.announced(&label());
        }
    }

    fn deploy(&mut self, input: &Input, fuel: u64) -> Result<(), Refusal> {
        let Checked { interface, slots, .. } = self.contract;
        let is_parameter = |name: &&String| interface.parameters.iter().any(|p| slots[p.slot].name == **name);
        if let Some(name) = input.parameters.keys().find(|name| !is_parameter(name)) {
            return Err(Refusal::Error(format!("the contract has no parameter `{name}`")));
        }
        for parameter in &interface.parameters {
            let slot = &slots[parameter.slot];
            let value = match (input.parameters.get(&slot.name), &parameter.default) {
                (Some(given), _) => micheline(given).and_then(|given| decode(&given, &slot.ty)),
                (None, Some(default)) => self.initial_value(default, fuel),
                (None, None) => Err(Refusal::Error("it has no default, so it needs a value".into())),
            };
            self.store.insert(parameter.slot, within(format_args!("parameter `{}`", slot.name), value)?);
        }
        for (slot, initial) in interface.storage.iter().filter_map(|(slot, initial)| Some((*slot, initial.as_ref()?))) {
            let value =
                within(format_args!("the initial value of `{}`", slots[slot].name), self.initial_value(initial, fuel))?;
            self.store.insert(slot, value);
        }
        Ok(())
    }

    fn initial_value(&mut self, term: &Term, fuel: u64) -> Result<Value, Refusal> {
        match self.drive(&Binder { slots: Vec::new(), body: term.clone() }, Value::Unit, &Call::default(), fuel)?.0 {
            Stop::Finished(Outcome::Done(value)) => Ok(value),
            Stop::Finished(Outcome::Refused(refusal)) => Err(refusal),
            Stop::Finished(failure) => Err(Refusal::Error(failure.to_string())),
            Stop::OutOfFuel => Err(Refusal::Error("it takes too many steps".into())),
        }
    }

    fn drive(
        &mut self,
        code: &Binder,
        argument: Value,
        call: &Call,
        fuel: u64,
    ) -> Result<(Stop<Outcome>, Store), Refusal> {
        let store = self.store.update(self.contract.operations, Value::list([]));
        let mut machine =
            Configuration::new((self.contract, self.world), (store, call.context()?), (code, argument), fuel);
        Ok((drive(&mut machine, self.observer)?, machine.store))
    }

    fn call(&mut self, number: usize, call: &Call, fuel: u64) -> Result<Json, Refusal> {
        let routine = routine(self.contract, call)?;
        let argument = call.argument(&Type::product(routine.arguments.clone()))?;
        self.announce(|| {
            let kind = if call.view.is_some() { "view" } else { "call" };
            let arguments =
                if routine.arguments.len() == 1 { std::slice::from_ref(&argument) } else { argument.parts() };
            let shown = Vec::from_iter(arguments.iter().zip(&routine.arguments).map(|(it, ty)| show_briefly(it, ty)));
            format!("{kind} {number}: {}({})", routine.name, shown.join(", "))
        });
        Ok(match self.drive(&routine.code, argument, call, fuel)? {
            (Stop::Finished(Outcome::Done(result)), _) if call.view.is_some() => {
                json!({"status": "ok", "value": encode(&result, &routine.result, Spelling::Readable)?.to_json()})
            }
            (Stop::Finished(Outcome::Done(_)), store) => {
                self.store = store;
                let operations = self.store[&self.contract.operations].elements();
                let operations = operations.iter().map(operation).collect();
                object([("status", "ok".into()), ("storage", self.storage()?), ("operations", operations)])
            }
            (Stop::Finished(Outcome::Failed(error)), _) => json!({"status": "failed", "value": error.to_json()}),
            (Stop::Finished(Outcome::Overflow), _) => json!({"status": "overflow"}),
            (Stop::Finished(Outcome::Refused(refusal)), _) => return Err(refusal),
            (Stop::OutOfFuel, _) => json!({"status": "out_of_fuel"}),
        })
    }

    fn storage(&self) -> Result<Json, Refusal> {
        let elements = self.contract.interface.storage.iter().map(|(slot, _)| {
            let declared = &self.contract.slots[*slot];
            Ok((declared.name.clone(), encode(&self.store[slot], &declared.ty, Spelling::Readable)?.to_json()))
        });
        elements.collect()
    }
}

/// The entrypoint or view that a call names. A contract's only entrypoint is also its default one.
pub(crate) fn routine<'p>(contract: &'p Checked, call: &Call) -> Result<&'p Routine, Refusal> {
    let (kind, all, name) = match &call.view {
        Some(name) => ("view", &contract.interface.views, name.as_str()),
        None => ("entrypoint", &contract.interface.entries, call.entry.as_deref().unwrap_or("default")),
    };
    let only = all.first().filter(|_| all.len() == 1 && name == "default");
    all.iter().find(|routine| routine.name == name).or(only).map(|routine| &**routine).ok_or_else(|| {
        let names = all.iter().map(|routine| routine.name.as_str()).collect::<Vec<_>>().join(", ");
        Refusal::Error(format!(
            "the contract has no {kind} `{name}`; it has {}",
            if all.is_empty() { "none" } else { &names }
        ))
    })
}

fn operation(value: &Value) -> Json {
    let Value::Operation(operation) = value else { return Json::Null };
    match &**operation {
        Operation::Transfer { destination, amount, argument } => {
            let (to, entry) = destination.split_once('%').unwrap_or((destination, "default"));
            let (amount, argument) = (amount.to_string(), argument.to_json());
            json!({"kind": "transfer", "to": to, "entry": entry, "amount": amount, "arg": argument})
        }
        Operation::Event { tag, value } => json!({"kind": "event", "tag": tag, "value": value.to_json()}),
        Operation::Delegate(to) => json!({"kind": "delegate", "to": to}),
        Operation::Originate { delegate, amount, storage } => {
            let (amount, storage) = (amount.to_string(), storage.to_json());
            json!({"kind": "originate", "delegate": delegate, "amount": amount, "storage": storage})
        }
    }
}
