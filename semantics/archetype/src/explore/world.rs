//! The contracts around the one that is searched. Mock ones have every entrypoint and view that it looks for.

use super::outline::Outline;
use crate::boundary::{Spelling, encode, michelson_type};
use crate::dynamics::Value;
use crate::statics::ty::Type;
use crate::statics::typed::Checked;
use crate::tezos::{Identity, originated_address};
use serde_json::{Map, Value as Json, json};
use std::cell::RefCell;
use stepwright_kernel::Refusal;

/// Of the contracts that the source names, this many are mocked.
const NAMED: usize = 4;
/// The made-up contracts have addresses from this one on, far from those that a run originates.
const FIRST_MOCK: u32 = 1 << 30;

pub(super) struct Neighbours {
    /// The protocol's `world.contracts`, without the results that are left to the search.
    described: Map<String, Json>,
    /// The address, the name and the type of each of those.
    pub views: Vec<(String, String, Type)>,
    pub addresses: Vec<Value>,
    /// For each type of argument that a `contract` in an input has, the entrypoints that take it.
    callbacks: Vec<(Type, Vec<Value>)>,
}

impl Neighbours {
    /// What is `given` stays as it is. On a chain nothing is added to it but the results of views.
    pub fn new(contract: &Checked, outline: &Outline, given: &Json, on_a_chain: bool) -> Neighbours {
        let described = given.as_object().cloned().unwrap_or_default();
        let mut world = Neighbours { described, views: Vec::new(), addresses: Vec::new(), callbacks: Vec::new() };
        let callbacks = callback_types(contract);
        let mut mocks = Vec::from_iter(world.described.keys().filter(|_| on_a_chain).cloned());
        if !on_a_chain {
            mocks = mock_addresses(outline);
            mocks.retain(|address| !world.described.contains_key(address));
            for (number, address) in mocks.iter().enumerate() {
                world
                    .described
                    .insert(address.clone(), json!({"entrypoints": entrypoints(outline, number, &callbacks)}));
            }
        }
        for (number, address) in mocks.iter().enumerate() {
            let views = outline.views.iter().map(|(name, types)| (name, &types[number % types.len()]));
            world.views.extend(views.map(|(name, ty)| (address.clone(), name.clone(), ty.clone())));
        }
        world.addresses.extend(world.described.keys().filter_map(|text| Value::identity(Identity::Address, text)));
        if world.addresses.is_empty() {
            world.addresses.extend(Value::binary_identity(Identity::Address, &originated_address(FIRST_MOCK)));
        }
        world.callbacks = callbacks.into_iter().map(|ty| (ty.clone(), world.entrypoints_of(&ty))).collect();
        world
    }

    fn entrypoints_of(&self, ty: &Type) -> Vec<Value> {
        let ty = michelson_type(ty).to_json();
        let all = self.described.iter().flat_map(|(address, contract)| {
            contract["entrypoints"].as_object().into_iter().flatten().map(move |(name, ty)| (address, name, ty))
        });
        let fitting = all.filter(|(_, _, taken)| **taken == ty);
        fitting
            .filter_map(|(address, name, _)| Value::identity(Identity::Address, &format!("{address}%{name}")))
            .collect()
    }

    /// The values of type `contract<argument>`.
    pub fn taking<'w>(&'w self, argument: &'w Type) -> impl Iterator<Item = &'w Value> {
        self.callbacks.iter().filter(move |(ty, _)| ty == argument).flat_map(|(_, entrypoints)| entrypoints)
    }

    /// The protocol's `world`, in which each of [`views`](Self::views) that has a result gives it.
    pub fn with_results(&self, results: &[Value]) -> Result<Json, Refusal> {
        let mut contracts = Json::Object(self.described.clone());
        for ((address, name, ty), result) in self.views.iter().zip(results) {
            if let Value::Some(result) = result {
                let result = encode(result, ty, Spelling::Input)?.to_json();
                contracts[address]["views"][name] = json!({"type": michelson_type(ty).to_json(), "result": result});
            }
        }
        Ok(json!({"contracts": contracts}))
    }
}

/// Enough for each name to be found at each of its types, and the contracts that the source names.
fn mock_addresses(outline: &Outline) -> Vec<String> {
    let most = outline.entrypoints.values().chain(outline.views.values()).map(Vec::len).max().unwrap_or(0);
    let made_up = (FIRST_MOCK..).take(most.clamp(2, 6));
    let mut addresses =
        Vec::from_iter(made_up.filter_map(|index| Identity::Address.encode(&originated_address(index))));
    let room = addresses.len() + NAMED;
    for literal in &outline.literals {
        if let Value::Identity(id) = literal
            && id.text.starts_with("KT1")
            && addresses.len() < room
            && addresses.iter().all(|known| known != id.account())
        {
            addresses.push(id.account().to_owned());
        }
    }
    addresses
}

/// Those of the mock of this number.
fn entrypoints(outline: &Outline, number: usize, callbacks: &[Type]) -> Map<String, Json> {
    let sought = outline.entrypoints.iter().map(|(name, types)| (name.clone(), &types[number % types.len()]));
    let callbacks = callbacks.iter().zip(1..).filter(|_| number == 0).map(|(ty, n)| (format!("callback{n}"), ty));
    callbacks.chain(sought).map(|(name, ty)| (name, michelson_type(ty).to_json())).collect()
}

fn callback_types(contract: &Checked) -> Vec<Type> {
    let found = RefCell::new(Vec::new());
    let note = |ty: &Type| {
        if let Type::Contract(argument) = ty
            && !found.borrow().contains(&**argument)
        {
            found.borrow_mut().push((**argument).clone());
        }
        false
    };
    let routines = contract.interface.entries.iter().chain(&contract.interface.views);
    for ty in routines.flat_map(|routine| &routine.arguments) {
        ty.holds(&note);
    }
    found.into_inner()
}
