//! What stands in for the chain when a contract that runs alone hands over to Michelson.

use super::contract::{Deployed, received};
use super::{language_of, michelson_type};
use crate::Semantics;
use crate::dynamics::{Configuration, Outcome, Question, Value, World};
use crate::statics::typed::{Checked, ContextKey};
use crate::tezos::chain::{Context, Contract, Directory, Lambda, Pause, Registry, Run, ViewCall, cost};
use crate::tezos::{Id, Identity, Micheline, originated_address};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Fuel, Machine, Observer, Refusal, Stop, drive};
use typed_arena::Arena;

/// Drives the machine of the code with this name to its end, and with it each machine that it waits for. The
/// registry of addresses changes only if that end is a success.
pub(super) fn finish(
    machine: &mut Configuration,
    name: &str,
    registry: &mut Registry,
    observer: &mut dyn Observer,
) -> Result<Stop<Outcome>, Refusal> {
    let mut host = None::<Host>;
    loop {
        let question = match drive(machine, observer)? {
            Stop::Finished(Outcome::Asks(question)) => question,
            stop => {
                if let (Stop::Finished(Outcome::Done(_)), Some(host)) = (&stop, host) {
                    *registry = host.surroundings.registry.take();
                }
                return Ok(stop);
            }
        };
        if let Some(stop) = host
            .get_or_insert_with(|| Host::of(machine, registry.clone()))
            .answer(machine, &question, name, observer)?
        {
            return Ok(stop);
        }
    }
}

pub(crate) struct Host {
    /// As the call found it, which is how its views see it.
    own: Deployed,
    surroundings: Rc<Surroundings>,
}

/// A machine that has started and not ended.
struct Running<'t> {
    run: Box<dyn Run + 't>,
    name: String,
    context: Context,
    is_view: bool,
}

impl Host {
    pub fn of(machine: &Configuration, registry: Registry) -> Host {
        let surroundings = Surroundings {
            code: machine.contract.clone(),
            address: identity(machine, ContextKey::SelfAddress),
            world: machine.world.clone(),
            originations: Cell::new(0),
            registry: RefCell::new(registry),
        };
        let own = Deployed { code: machine.contract.clone(), store: machine.committed.clone() };
        Host { own, surroundings: Rc::new(surroundings) }
    }

    /// Lets the machine go on with the result that it waits for, unless the call ends before there is one.
    pub fn answer(
        &self,
        machine: &mut Configuration,
        question: &Question,
        name: &str,
        observer: &mut dyn Observer,
    ) -> Result<Option<Stop<Outcome>>, Refusal> {
        self.surroundings.originations.set(machine.originations);
        let context = self.context_of(machine);
        let end = self.settle(question.pause.clone(), context, machine.fuel(), observer)?;
        machine.originations = self.surroundings.originations.get();
        Ok(match end {
            Pause::Returned(result) => {
                let unfit = || Refusal::Error(format!("the result of a lambda is not of type `{}`", question.answer));
                machine.go_on_with(received(&result, &question.answer)?.ok_or_else(unfit)?);
                announce(observer, format_args!("{name} goes on with {result}"));
                None
            }
            Pause::Failed(error) => Some(Stop::Finished(Outcome::Failed(error))),
            Pause::Overflow => Some(Stop::Finished(Outcome::Overflow)),
            _ => Some(Stop::OutOfFuel),
        })
    }

    /// Runs what is asked for, and all that this asks for in turn, at the chain's prices. Nothing recurses.
    fn settle(
        &self,
        mut pause: Pause,
        context: Context,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal> {
        let lambdas = Arena::<Rc<dyn Lambda>>::new();
        let mut waiting = Vec::<Running>::new();
        loop {
            let context = waiting.last().map_or(&context, |asker| &asker.context).clone();
            let answer = match pause {
                Pause::Executes(lambda, argument) => {
                    fuel.burn(cost(&argument));
                    let name = language_of(&*lambda).to_owned();
                    announce(observer, format_args!("{name}({argument})"));
                    let run = lambdas.alloc(lambda).execute(&argument, &context)?.ok_or_else(|| misfit(&argument))?;
                    waiting.push(Running { run, name, context, is_view: false });
                    None
                }
                Pause::Views(view) if self.has(&view) => {
                    fuel.burn(cost(&view.argument));
                    let name = format!("view {}", view.name);
                    announce(observer, format_args!("{name}({})", view.argument));
                    let context = Context { sender: context.self_address.clone(), amount: 0, ..context };
                    let run = self.own.view(&view.name, &view.argument, &context)?;
                    waiting.push(Running {
                        run: run.ok_or_else(|| misfit(&view.argument))?,
                        name,
                        context,
                        is_view: true,
                    });
                    None
                }
                Pause::Views(view) => Some(self.described(&view)),
                Pause::Returned(result) => match waiting.pop() {
                    Some(ended) if ended.is_view => Some(Micheline::prim("Some", vec![result])),
                    _ => Some(result),
                },
                end => return Ok(end),
            };
            fuel.burn(answer.as_ref().map_or(0, cost));
            let Some(running) = waiting.last_mut() else {
                return Ok(answer.map_or(Pause::OutOfFuel, Pause::Returned));
            };
            if let Some(answer) = &answer {
                announce(observer, format_args!("{} goes on with {answer}", running.name));
            }
            pause = running.run.resume(answer.as_ref(), fuel, observer)?;
        }
    }

    fn has(&self, view: &ViewCall) -> bool {
        view.address.account() == self.surroundings.address.text
            && self.own.view_types(&view.name).is_some_and(|(takes, gives)| takes == view.takes && gives == view.gives)
    }

    /// `Some` result that the input's `world` gives a view, whatever its argument, or else `None`.
    fn described(&self, view: &ViewCall) -> Micheline {
        let found = self.surroundings.world.get(view.address.account()).and_then(|other| other.views.get(&view.name));
        match found.filter(|(gives, _)| *gives == view.gives) {
            Some((_, result)) => Micheline::prim("Some", vec![result.clone()]),
            None => Micheline::prim("None", Vec::new()),
        }
    }

    fn context_of(&self, machine: &Configuration) -> Context {
        use ContextKey::*;
        let number = |key| match &machine.context[&(key as usize)] {
            Value::Tez(mutez) => (*mutez).into(),
            Value::Int(number) => number.clone(),
            _ => unreachable!("a context is read at the types of its keys"),
        };
        let mutez = |key| number(key).to_i64().unwrap_or(i64::MAX);
        Context {
            sender: identity(machine, Caller),
            source: identity(machine, Source),
            self_address: identity(machine, SelfAddress),
            amount: mutez(Transferred),
            balance: mutez(Balance),
            now: number(Now),
            level: number(Level),
            chain_id: identity(machine, ChainId),
            min_block_time: number(MinBlockTime),
            total_voting_power: number(TotalVotingPower),
            directory: self.surroundings.clone(),
        }
    }
}

fn identity(machine: &Configuration, key: ContextKey) -> Rc<Id> {
    let Value::Identity(id) = &machine.context[&(key as usize)] else {
        unreachable!("a context is read at the types of its keys")
    };
    id.clone()
}

fn announce(observer: &mut dyn Observer, label: std::fmt::Arguments) {
    if observer.watches_steps() {
        observer.announced(&Printer::show(|out| out.write(label)));
    }
}

fn misfit(argument: &Micheline) -> Refusal {
    Refusal::Error(Printer::show(|out| out.write(format_args!("a lambda or a view does not take {argument}"))))
}

/// The contract itself, those of the input's `world`, and implicit accounts.
struct Surroundings {
    code: Checked,
    address: Rc<Id>,
    world: World,
    originations: Cell<u32>,
    registry: RefCell<Registry>,
}

impl Directory for Surroundings {
    fn takes(&self, account: &str, entrypoint: &str, ty: &Micheline) -> bool {
        if account == self.address.text {
            return Semantics::entry_type(&self.code, entrypoint).is_some_and(|takes| michelson_type(&takes) == *ty);
        }
        match self.world.get(account) {
            Some(other) => other.entrypoints.get(entrypoint) == Some(ty),
            None => {
                account.starts_with("tz")
                    && entrypoint == "default"
                    && matches!(ty.as_prim(), Some(("unit" | "ticket", _)))
            }
        }
    }

    fn fresh_address(&self) -> Rc<Id> {
        let number = self.originations.replace(self.originations.get().wrapping_add(1));
        Id::binary(Identity::Address, &originated_address(number)).expect("it is an address")
    }

    fn address_index(&self, account: &str, register: bool) -> Option<usize> {
        self.registry.borrow_mut().index(account, register)
    }
}
