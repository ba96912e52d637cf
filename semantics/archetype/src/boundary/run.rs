//! Deploys a contract and makes its calls: from the protocol's `input` to its `output`.

use super::input::{Call, Input};
use super::{Spelling, admit, alone, encode, show_briefly};
use crate::dynamics::{Configuration, Context, Outcome, Store, Value, World};
use crate::statics::ty::Type;
use crate::statics::typed::{Binder, Checked, Routine, Term};
use crate::tezos::Micheline;
use crate::tezos::chain::Registry;
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use stepwright_kernel::{Observer, Refusal, Silent, Stop, limits};
use stepwright_tezos::exchange::{micheline, object, within};

pub(crate) fn run(contract: &Checked, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
    let input = Input::read(input)?;
    let world = &input.world()?;
    let parameter =
        |(name, json): (&String, _)| Ok((name.clone(), within(format_args!("parameter `{name}`"), micheline(json))?));
    let parameters = input.parameters.iter().map(parameter).collect::<Result<_, Refusal>>()?;
    let mut chain = Chain { contract, world, store: Store::new(), registry: Registry::default(), observer };
    chain.announce(|| "deployment".into());
    chain.store =
        deploy(contract, &parameters, &Call::default().context()?, fuel.max(limits::DEFAULT_FUEL), chain.observer)?;
    let storage = chain.storage()?;
    let calls =
        input.calls.iter().zip(1..).map(|(call, n)| within(format_args!("call {n}"), chain.call(n, call, fuel)));
    Ok(object([("storage", storage), ("calls", calls.collect::<Result<_, _>>()?)]))
}

/// A contract's first store: its parameters, and then its initial values.
pub(crate) fn deploy(
    contract: &Checked,
    parameters: &BTreeMap<String, Micheline>,
    context: &Context,
    fuel: u64,
    observer: &mut dyn Observer,
) -> Result<Store, Refusal> {
    let Checked { interface, slots, .. } = contract;
    if let Some(fault) = &contract.ill_typed {
        return Err(Refusal::Error(format!("no chain would originate this contract: {fault}")));
    }
    let is_parameter = |name: &&String| interface.parameters.iter().any(|p| slots[p.slot].name == **name);
    if let Some(name) = parameters.keys().find(|name| !is_parameter(name)) {
        return Err(Refusal::Error(format!("the contract has no parameter `{name}`")));
    }
    let initial_value = |term: &Term, store: &Store, observer: &mut dyn Observer| {
        evaluate(contract, term, (store.clone(), context.clone()), fuel, observer)
    };
    let mut store = Store::unit(contract.operations, Value::list([]));
    for parameter in &interface.parameters {
        let slot = &slots[parameter.slot];
        let value = match (parameters.get(&slot.name), &parameter.default) {
            (Some(given), _) => admit(given, &slot.ty, observer),
            (None, Some(default)) => initial_value(default, &store, observer),
            (None, None) => Err(Refusal::Error("it has no default, so it needs a value".into())),
        };
        store.insert(parameter.slot, within(format_args!("parameter `{}`", slot.name), value)?);
    }
    for (slot, initial) in interface.storage.iter().filter_map(|(slot, initial)| Some((*slot, initial.as_ref()?))) {
        let value = within(
            format_args!("the initial value of `{}`", slots[slot].name),
            initial_value(initial, &store, observer),
        )?;
        store.insert(slot, value);
    }
    Ok(store)
}

/// The value of a term that reads no variable and nothing of the chain, if it has one.
pub(crate) fn closed_value(contract: &Checked, term: &Term, fuel: u64) -> Option<Value> {
    evaluate(contract, term, (Store::new(), Call::default().context().ok()?), fuel, &mut Silent).ok()
}

/// The value of a term that stands outside all code.
fn evaluate(
    contract: &Checked,
    term: &Term,
    state: (Store, Context),
    fuel: u64,
    observer: &mut dyn Observer,
) -> Result<Value, Refusal> {
    let (code, world) = (Binder::new([], term.clone()), World::new());
    let mut machine = Configuration::new((contract, &world), state, (&code, Value::Unit), fuel);
    match alone::finish(&mut machine, "deployment", &mut Registry::default(), observer)? {
        Stop::Finished(Outcome::Done(value)) => Ok(value),
        Stop::Finished(Outcome::Refused(refusal)) => Err(refusal),
        Stop::Finished(failure) => Err(Refusal::Error(failure.to_string())),
        Stop::OutOfFuel => Err(Refusal::Error("it takes too many steps".into())),
    }
}

struct Chain<'p> {
    contract: &'p Checked,
    world: &'p World,
    /// As the last call that succeeded left it.
    store: Store,
    registry: Registry,
    observer: &'p mut dyn Observer,
}

impl Chain<'_> {
    fn announce(&mut self, label: impl FnOnce() -> String) {
        if self.observer.watches_steps() {
            self.observer.announced(&label());
        }
    }

    fn drive(
        &mut self,
        routine: &Routine,
        argument: Value,
        call: &Call,
        fuel: u64,
    ) -> Result<(Stop<Outcome>, Store), Refusal> {
        let store = self.store.update(self.contract.operations, Value::list([]));
        let mut machine =
            Configuration::new((self.contract, self.world), (store, call.context()?), (&routine.code, argument), fuel);
        Ok((alone::finish(&mut machine, &routine.name, &mut self.registry, self.observer)?, machine.store))
    }

    fn call(&mut self, number: usize, call: &Call, fuel: u64) -> Result<Json, Refusal> {
        let routine = routine(self.contract, call)?;
        let argument = call.argument(&Type::product(routine.arguments.clone()), self.observer)?;
        self.announce(|| {
            let kind = if call.view.is_some() { "view" } else { "call" };
            let arguments =
                if routine.arguments.len() == 1 { std::slice::from_ref(&argument) } else { argument.parts() };
            let shown = Vec::from_iter(arguments.iter().zip(&routine.arguments).map(|(it, ty)| show_briefly(it, ty)));
            format!("{kind} {number}: {}({})", routine.name, shown.join(", "))
        });
        Ok(match self.drive(routine, argument, call, fuel)? {
            (Stop::Finished(Outcome::Done(result)), _) if call.view.is_some() => {
                json!({"status": "ok", "value": encode(&result, &routine.result, Spelling::Readable)?.to_json()})
            }
            (Stop::Finished(Outcome::Done(_)), store) => {
                self.store = store;
                let operations = self.store[&self.contract.operations].elements();
                let operations = operations.iter().filter_map(Value::as_operation).map(|it| it.to_json()).collect();
                object([("status", "ok".into()), ("storage", self.storage()?), ("operations", operations)])
            }
            (Stop::Finished(Outcome::Failed(error)), _) => json!({"status": "failed", "value": error.to_json()}),
            (Stop::Finished(Outcome::Overflow), _) => json!({"status": "overflow"}),
            (Stop::Finished(Outcome::Refused(refusal)), _) => return Err(refusal),
            (Stop::Finished(Outcome::Asks(_)), _) => unreachable!("`finish` answers every question"),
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
