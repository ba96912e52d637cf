//! What a run sees besides its stack.

use crate::data::{Value, View};
use crate::syntax::Prim;
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::Map;
use stepwright_tezos::chain::{self, Directory};

const KEYS: [Prim; 10] = [
    Prim::SENDER,
    Prim::SOURCE,
    Prim::SELF_ADDRESS,
    Prim::AMOUNT,
    Prim::BALANCE,
    Prim::NOW,
    Prim::LEVEL,
    Prim::CHAIN_ID,
    Prim::MIN_BLOCK_TIME,
    Prim::TOTAL_VOTING_POWER,
];

/// What each instruction that reads the context of a call gives.
#[derive(Clone)]
pub(crate) struct Context(Rc<[Value; KEYS.len()]>);

impl Context {
    pub fn get(&self, instruction: Prim) -> Option<&Value> {
        KEYS.iter().position(|known| *known == instruction).map(|position| &self.0[position])
    }

    pub fn set(&mut self, instruction: Prim, value: Value) {
        if let Some(position) = KEYS.iter().position(|known| *known == instruction) {
            Rc::make_mut(&mut self.0)[position] = value;
        }
    }
}

impl From<&chain::Context> for Context {
    fn from(given: &chain::Context) -> Context {
        let address = |id: &stepwright_tezos::Id| Value::encoded(Prim::address, id.bytes.clone());
        Context(Rc::new([
            address(&given.sender),
            address(&given.source),
            address(&given.self_address),
            Value::Mutez(given.amount),
            Value::Mutez(given.balance),
            Value::Int(given.now.clone()),
            Value::Int(given.level.clone()),
            Value::encoded(Prim::chain_id, given.chain_id.bytes.clone()),
            Value::Int(given.min_block_time.clone()),
            Value::Int(given.total_voting_power.clone()),
        ]))
    }
}

pub(crate) struct World {
    pub directory: Rc<dyn Directory>,
    /// The contracts whose views the machine runs itself, by account. For any other it pauses and asks.
    pub viewed: BTreeMap<Vec<u8>, Viewed>,
    /// By key hash. Any other has none.
    pub voting_powers: Map<Value, Value>,
}

pub(crate) struct Viewed {
    pub storage: Value,
    pub balance: Value,
    pub views: Vec<View>,
}

impl World {
    pub fn of(directory: Rc<dyn Directory>) -> World {
        World { directory, viewed: BTreeMap::new(), voting_powers: Map::new() }
    }
}
