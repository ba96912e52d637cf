//! A contract with its surroundings: deploys it and calls it, and writes that down as the protocol's `input`.

use super::cast::Cast;
use super::outline::Outline;
use super::parts::{Typed, gather, same_scalar};
use super::sequences::Sequence;
use super::watch::{Trace, Watched};
use super::world::Neighbours;
use crate::boundary::input::{self, CONTEXT, Input, micheline};
use crate::boundary::run::{deploy, routine};
use crate::boundary::{Spelling, decode, encode};
use crate::dynamics::{Configuration, Context, Outcome, Store, Value, World};
use crate::statics::ty::Type;
use crate::statics::typed::{Checked, ContextKey, Parameter};
use crate::tezos::Micheline;
use serde_json::{Value as Json, json};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::{Machine, Refusal, Silent, Stop, limits};

/// A made-up call that needs more is dropped.
const FUEL: u64 = 500_000;
const POOL: usize = 120;

/// What is chosen once for a sequence of calls.
pub(super) struct Setting {
    /// A tuple of options: one for each parameter that was not given, then one for the result of each mock view.
    pub choices: Value,
    parameters: BTreeMap<String, Micheline>,
    described: Json,
    world: World,
}

#[derive(Clone)]
pub(super) struct Call {
    /// Its position among the outline's.
    pub target: usize,
    pub argument: Value,
    pub context: Vec<Value>,
}

/// Where a deployment and some calls lead.
pub(super) struct State {
    pub setting: Rc<Setting>,
    pub last: Option<(Rc<State>, Call)>,
    /// The last call was of an entry, and succeeded. Otherwise the storage is as it was before.
    pub moved: bool,
    pub succeeded: bool,
    pub depth: usize,
    pub store: Store,
    /// Those of the last call.
    pub features: Vec<usize>,
    pool: OnceCell<Vec<Typed>>,
}

/// Where a contract stands on a chain.
pub(super) struct Standing<'a> {
    pub address: &'a str,
    /// As the protocol's output has it.
    pub storage: &'a Json,
    /// Those that the chain names.
    pub accounts: &'a [Value],
}

pub(super) struct Stage<'p> {
    pub contract: &'p Checked,
    pub outline: &'p Outline,
    pub world: Neighbours,
    pub cast: Cast,
    /// The identities that values are made from.
    pub accounts: Vec<Value>,
    /// The type of a setting's choices.
    pub choices: Vec<Type>,
    /// The parameters that were not given.
    pub open: Vec<&'p Parameter>,
    /// The user's own calls.
    pub seeds: Vec<Call>,
    pub usual: Vec<Value>,
    given: BTreeMap<String, Micheline>,
    standing: Option<Standing<'p>>,
}

impl<'p> Stage<'p> {
    pub fn new(
        contract: &'p Checked,
        outline: &'p Outline,
        given: &Json,
        standing: Option<Standing<'p>>,
    ) -> Result<Stage<'p>, Refusal> {
        let input = Input::read(given)?;
        input.world()?;
        let world = Neighbours::new(contract, outline, &given["world"]["contracts"], standing.is_some());
        let parameters = input.parameters.iter().map(|(name, json)| Ok((name.clone(), micheline(json)?)));
        let given: BTreeMap<_, _> = parameters.collect::<Result<_, Refusal>>()?;
        let is_open = |it: &&Parameter| standing.is_none() && !given.contains_key(&contract.slots[it.slot].name);
        let open = Vec::from_iter(contract.interface.parameters.iter().filter(is_open));
        let types = open.iter().map(|it| &contract.slots[it.slot].ty).chain(world.views.iter().map(|(_, _, ty)| ty));
        let choices = types.map(|ty| Type::Option(ty.clone().into())).collect();

        let context = |call: &input::Call| call.context().map(|context| Vec::from_iter(context.0.values().cloned()));
        let own_address = standing.iter().map(|it| ("self_address".to_owned(), it.address.to_owned()));
        let usual = context(&input::Call { context: own_address.collect(), ..Default::default() })?;
        let seed = |call: &input::Call| {
            let routine = routine(contract, call)?;
            let target = outline.targets.iter().position(|it| std::ptr::eq(&*it.routine, routine)).unwrap_or(0);
            let argument = call.argument(&Type::product(routine.arguments.clone()), &mut Silent)?;
            Ok(Call { target, argument, context: context(call)? })
        };
        let seeds = input.calls.iter().map(seed).collect::<Result<_, Refusal>>()?;

        let cast = Cast::new();
        let mut accounts = cast.identities.clone();
        accounts.push(usual[ContextKey::Caller as usize].clone());
        accounts.extend(standing.iter().flat_map(|it| it.accounts).cloned());
        for literal in &outline.literals {
            if matches!(literal, Value::Identity(_)) && !accounts.iter().any(|known| same_scalar(known, literal)) {
                accounts.push(literal.clone());
            }
        }
        Ok(Stage { contract, outline, world, cast, accounts, choices, open, seeds, usual, given, standing })
    }

    pub fn takes(&self, call: &Call) -> Type {
        Type::product(self.outline.targets[call.target].routine.arguments.clone())
    }

    /// The positions of the keys of the context that are worth varying.
    pub fn varied(&self) -> impl Iterator<Item = usize> {
        use ContextKey::{Balance, Caller, Level, Now, Source, Transferred};
        let keys = [Caller, Source, Transferred, Balance, Now, Level].into_iter();
        let keys = keys.filter(|key| *key != Balance || self.standing.is_none()).map(|key| key as usize);
        keys.filter(|key| self.outline.context.contains(key))
    }

    /// Mends what no chain would do: a contract that signs, tez sent to a view, a balance without the amount sent.
    pub fn plausible(&self, mut call: Call) -> Call {
        use ContextKey::{Balance, Caller, Source, Transferred};
        let [caller, source, transferred, balance] = [Caller, Source, Transferred, Balance].map(|key| key as usize);
        for key in [source].into_iter().chain(self.standing.is_some().then_some(caller)) {
            if !matches!(&call.context[key], Value::Identity(id) if id.text.starts_with("tz")) {
                call.context[key] = self.usual[key].clone();
            }
        }
        if self.outline.targets[call.target].is_view {
            call.context[transferred] = Value::Tez(0);
        }
        if self.outline.context.contains(&balance) && call.context[balance] < call.context[transferred] {
            call.context[balance] = call.context[transferred].clone();
        }
        call
    }

    pub fn deploy(&self, choices: Value) -> Result<Rc<State>, Refusal> {
        let mut parameters = self.given.clone();
        let (chosen, results) = choices.parts().split_at(self.open.len());
        for (parameter, value) in self.open.iter().zip(chosen) {
            if let (slot, Value::Some(value)) = (&self.contract.slots[parameter.slot], value) {
                parameters.insert(slot.name.clone(), encode(value, &slot.ty, Spelling::Input)?);
            }
        }
        let described = self.world.with_results(results)?;
        let world = Input::read(&json!({"world": described}))?.world()?;
        let mut store = deploy(self.contract, &parameters, &context(&self.usual), limits::DEFAULT_FUEL, &mut Silent)?;
        if let Some(standing) = &self.standing {
            for (slot, _) in &self.contract.interface.storage {
                let declared = &self.contract.slots[*slot];
                // An output does not spell a lambda out, so one that is stored keeps its first value.
                let stored = micheline(&standing.storage[&declared.name]).and_then(|it| decode(&it, &declared.ty));
                store.extend(stored.ok().filter(|_| !declared.ty.holds_code()).map(|value| (*slot, value)));
            }
        }
        let setting = Rc::new(Setting { choices, parameters, described, world });
        let (features, pool) = Default::default();
        Ok(Rc::new(State { setting, last: None, moved: true, succeeded: true, depth: 0, store, features, pool }))
    }

    /// It is refused if the oracle does not say what the call does.
    pub fn call(&self, from: &Rc<State>, call: &Call) -> (Result<Rc<State>, Refusal>, Trace) {
        let target = &self.outline.targets[call.target];
        let state = (from.store.update(self.contract.operations, Value::list([])), context(&call.context));
        let code = (&target.routine.code, call.argument.clone());
        let trace = RefCell::default();
        let machine = Configuration::new((self.contract, &from.setting.world), state, code, FUEL);
        let mut watched = Watched { machine, trace: &trace };
        let succeeded = watched.finish().and_then(|stop| match stop {
            Stop::Finished(Outcome::Done(_)) => Ok(true),
            Stop::Finished(Outcome::Failed(_) | Outcome::Overflow) => Ok(false),
            Stop::Finished(Outcome::Refused(refusal)) => Err(refusal),
            Stop::Finished(Outcome::Asks(_)) => unreachable!("`finish` answers every question"),
            Stop::OutOfFuel => Err(Refusal::Unsupported("it takes too many steps, or makes too large a value".into())),
        });
        let (fuel_burnt, store) = (FUEL - watched.fuel().left(), watched.machine.store);
        let mut trace = trace.take();
        trace.fuel_burnt = fuel_burnt;
        let reached = succeeded.map(|succeeded| {
            let moved = succeeded && !target.is_view;
            let mut features = std::mem::take(&mut trace.features);
            features.push(call.target);
            Rc::new(State {
                setting: from.setting.clone(),
                last: Some((from.clone(), call.clone())),
                moved,
                succeeded,
                depth: from.depth + 1,
                store: if moved { store } else { from.store.clone() },
                features,
                pool: OnceCell::new(),
            })
        });
        (reached, trace)
    }

    /// The values that the last calls were given, and those in the parameters and the storage.
    pub fn pool<'s>(&self, state: &'s Rc<State>) -> &'s [Typed] {
        state.pool.get_or_init(|| {
            let mut pool = Vec::new();
            for call in state.ancestry().take(3).filter_map(|it| it.last.as_ref().map(|(_, call)| call)) {
                gather(&call.argument, &self.takes(call), &mut pool, POOL / 3);
            }
            for (slot, value) in state.store.iter().filter(|(slot, _)| **slot != self.contract.operations) {
                let most = (pool.len() + POOL / 4).min(2 * POOL);
                gather(value, &self.contract.slots[*slot].ty, &mut pool, most);
            }
            pool
        })
    }

    /// A call as the protocol has it. Its context has only what is not usual.
    pub fn written(&self, call: &Call) -> Result<Json, Refusal> {
        let target = &self.outline.targets[call.target];
        let mut written = json!({if target.is_view { "view" } else { "entry" }: target.routine.name});
        written["arg"] = encode(&call.argument, &self.takes(call), Spelling::Input)?.to_json();
        for (((key, ty, _), value), usual) in CONTEXT.iter().zip(&call.context).zip(&self.usual) {
            if value != usual {
                written["context"][key] = encode(value, ty, Spelling::Input)?.to_string().trim_matches('"').into();
            }
        }
        Ok(written)
    }

    pub fn input(&self, Sequence { setting, calls }: &Sequence) -> Result<Json, Refusal> {
        let calls = calls.iter().map(|call| self.written(call)).collect::<Result<Json, _>>()?;
        let parameters: Json = setting.parameters.iter().map(|(name, data)| (name.clone(), data.to_json())).collect();
        Ok(json!({"parameters": parameters, "world": setting.described, "calls": calls}))
    }
}

fn context(values: &[Value]) -> Context {
    Context(values.iter().cloned().enumerate().collect())
}

impl State {
    /// Itself, and the states before it, back to the deployment.
    pub fn ancestry(self: &Rc<State>) -> impl Iterator<Item = &Rc<State>> {
        std::iter::successors(Some(self), |state| state.last.as_ref().map(|(before, _)| before))
    }

    /// The state that a next call starts from.
    pub fn settled(self: &Rc<State>) -> &Rc<State> {
        self.ancestry().find(|state| state.moved).unwrap_or(self)
    }

    pub fn calls(self: &Rc<State>) -> Vec<Call> {
        let mut calls = Vec::from_iter(self.ancestry().filter_map(|it| Some(it.last.as_ref()?.1.clone())));
        calls.reverse();
        calls
    }
}

impl Drop for State {
    /// The user's own calls can chain states to any depth.
    fn drop(&mut self) {
        let last = self.last.take();
        limits::with_stack(|| drop(last));
    }
}
