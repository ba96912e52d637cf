//! Runs a script without a chain: from the protocol's `input` to its `output`. Operations are listed, not applied.

use super::contract::{Checked, Deployed};
use super::input::{Call, Input, Others};
use crate::data::{Script, Spelling, Type, Value, Writer};
use crate::dynamics::{Viewed, World};
use crate::statics::Checker;
use crate::syntax::{Node, Prim};
use serde_json::{Value as Json, json};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Fuel, Observer, Refusal, Span, limits};
use stepwright_tezos::chain::{Context, Directory, Pause, Registry, Run};
use stepwright_tezos::exchange::{object, within};
use stepwright_tezos::{Id, Identity, Micheline, originated_address};

/// In the units of [`Writer`]. Each call writes the whole storage, however few steps it takes.
const LARGEST_OUTPUT: u64 = 1 << 21;

impl Checked {
    /// Gives the protocol's `output` for an `input` with `storage`, `calls` and `world`.
    pub fn run(&self, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        let (input, script) = (Input::read(input)?, self.0.clone());
        if input.storage.is_none() && script.storage.1.parts().0 != Prim::unit {
            return Err(Refusal::Error(format!("the script needs a `storage` of type {}", script.storage.1.brief())));
        }
        let storage = given(input.storage.as_ref(), &script.storage.1, &script, observer);
        let contract = Deployed { storage: within("the storage", storage)?, script: script.clone() };
        let others = within("the world", input.others())?;
        let (own, originations, registry) = Default::default();
        let surroundings = Rc::new(Surroundings { script, others, own, originations, registry });
        let usual = Context::usual(surroundings.clone());
        let mut session =
            Session { contract, registry: Registry::default(), surroundings, usual, written: 0, observer };
        let storage = session.storage()?;
        let calls =
            input.calls.iter().zip(1..).map(|(call, n)| within(format_args!("call {n}"), session.call(n, call, fuel)));
        Ok(object([("storage", storage), ("calls", calls.collect::<Result<_, _>>()?)]))
    }
}

/// Data of the input. The observer sees how it is typed.
fn given(data: Option<&Json>, ty: &Type, script: &Script, observer: &mut dyn Observer) -> Result<Value, Refusal> {
    let data = Node::of(&stepwright_tezos::chain::input::data(data)?, Span::default());
    Checker::new(script.dialect).observed(observer, |checker| checker.requested(&data, ty))
}

struct Surroundings {
    script: Rc<Script>,
    others: Others,
    /// The address of the script in this call.
    own: RefCell<String>,
    originations: Cell<u32>,
    registry: RefCell<Registry>,
}

impl Directory for Surroundings {
    fn takes(&self, account: &str, entrypoint: &str, ty: &Micheline) -> bool {
        if account == *self.own.borrow() {
            return self.script.entrypoint(entrypoint).is_some_and(|takes| takes.written() == *ty);
        }
        self.others.entrypoints.get(&(account.to_owned(), entrypoint.to_owned())) == Some(ty)
    }

    fn fresh_address(&self) -> Rc<Id> {
        fresh_address(&self.originations)
    }

    fn address_index(&self, account: &str, register: bool) -> Option<usize> {
        self.registry.borrow_mut().index(account, register)
    }
}

pub(super) fn fresh_address(originations: &Cell<u32>) -> Rc<Id> {
    let index = originations.replace(originations.get().wrapping_add(1));
    Id::binary(Identity::Address, &originated_address(index)).expect("it is an address")
}

struct Session<'a> {
    /// As the last call that succeeded left them.
    contract: Deployed,
    registry: Registry,
    surroundings: Rc<Surroundings>,
    usual: Context,
    /// The size of the output so far.
    written: u64,
    observer: &'a mut dyn Observer,
}

impl Session<'_> {
    fn count(&mut self, size: u64) -> Result<(), Refusal> {
        self.written += size;
        if self.written > LARGEST_OUTPUT {
            return Err(Refusal::Error(limits::passed("the size of all the values in one reply", LARGEST_OUTPUT)));
        }
        Ok(())
    }

    fn storage(&mut self) -> Result<Json, Refusal> {
        let mut writer = Writer::new(Spelling::Canonical);
        let storage = writer.value(&self.contract.storage)?;
        self.count(writer.size)?;
        Ok(object([("storage", storage.to_json())]))
    }

    fn call(&mut self, number: usize, call: &Call, fuel: u64) -> Result<Json, Refusal> {
        let script = self.contract.script.clone();
        let (name, takes) = signature(&script, call)?;
        let argument = within("the argument", given(call.arg.as_ref(), &takes, &script, self.observer))?;
        let context = call.context(self.usual.clone())?;
        if self.observer.watches_steps() {
            let kind = if call.view.is_some() { "view" } else { "call" };
            self.observer
                .announced(&Printer::show(|out| out.write(format_args!("{kind} {number}: {name} {argument:#}"))));
        }
        let world = self.world(&context);
        let mut execution = match script.view(name).filter(|_| call.view.is_some()) {
            Some(view) => self.contract.viewing(view, argument, &context, world),
            None => self.contract.calling(name, argument, &context, world),
        };
        let pause = self.finish(&mut execution, Fuel::new(fuel))?;
        self.count(execution.written)?;
        Ok(match pause {
            Pause::Committed(_, operations) => {
                if let Some(storage) = execution.storage() {
                    self.contract.storage = storage.clone();
                }
                self.registry = self.surroundings.registry.take();
                let operations = operations.iter().map(|operation| operation.to_json()).collect();
                object([("status", "ok".into()), ("storage", self.storage()?), ("operations", operations)])
            }
            Pause::Returned(value) => object([("status", "ok".into()), ("value", value.to_json())]),
            Pause::Failed(value) => object([("status", "failed".into()), ("value", value.to_json())]),
            Pause::Overflow => json!({"status": "overflow"}),
            Pause::OutOfFuel => json!({"status": "out_of_fuel"}),
            Pause::Views(_) | Pause::Executes(..) => {
                return Err(Refusal::Error("a foreign lambda needs a chain".into()));
            }
        })
    }

    /// The script can look at its own views, with the storage from before the call.
    fn world(&self, context: &Context) -> World {
        self.surroundings.own.replace(context.self_address.text.clone());
        self.surroundings.originations.set(0);
        self.surroundings.registry.replace(self.registry.clone());
        let (storage, views) = (self.contract.storage.clone(), self.contract.script.views.clone());
        let mut world = World::of(self.surroundings.clone());
        world.viewed.insert(
            context.self_address.bytes.clone(),
            Viewed { storage, balance: Value::Mutez(context.balance), views },
        );
        world
    }

    /// A view of the input's `world` gives its result whatever its argument.
    fn finish(&mut self, execution: &mut dyn Run, mut fuel: Fuel) -> Result<Pause, Refusal> {
        let mut pause = execution.resume(None, &mut fuel, self.observer)?;
        while let Pause::Views(asked) = &pause {
            let found = self.surroundings.others.views.get(&(asked.address.account().to_owned(), asked.name.clone()));
            let answer = match found.filter(|(gives, _)| *gives == asked.gives) {
                Some((_, result)) => Micheline::prim("Some", vec![result.clone()]),
                None => Micheline::prim("None", Vec::new()),
            };
            pause = execution.resume(Some(&answer), &mut fuel, self.observer)?;
        }
        Ok(pause)
    }
}

/// The name of the entrypoint or the view that is called, and the type that it takes.
pub(super) fn signature<'a>(script: &Script, call: &'a Call) -> Result<(&'a str, Type), Refusal> {
    let name = call.view.as_deref().or(call.entry.as_deref()).unwrap_or("default");
    let takes =
        if call.view.is_some() { script.view(name).map(|view| view.takes.clone()) } else { script.entrypoint(name) };
    takes.map(|takes| (name, takes)).ok_or_else(|| {
        let (kind, known) = match call.view {
            Some(_) => ("view", script.views.iter().map(|view| view.name.to_string()).collect()),
            None => ("entrypoint", script.entrypoints()),
        };
        let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        Refusal::Error(format!("the contract has no {kind} `{name}`; it has {known}"))
    })
}
