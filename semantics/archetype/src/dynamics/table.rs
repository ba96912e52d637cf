//! The persistent map behind `map`, `big_map`, `iterable_big_map` and asset collections.

use super::Value;
use crate::syntax::tree::Backing;
use stepwright_kernel::{Map, Vector};

#[derive(Clone, Debug)]
pub(crate) struct Table {
    entries: Map<Value, Value>,
    /// Only an iterable big map has an order of its own.
    order: Option<Box<Order>>,
}

/// A new key goes last. A key that is removed gives its position to the last one.
#[derive(Clone, Debug, Default)]
struct Order {
    keys: Vector<Value>,
    positions: Map<Value, usize>,
}

impl Table {
    pub fn sorted(entries: Map<Value, Value>) -> Table {
        Table { entries, order: None }
    }

    /// Of two entries with one key, the first is kept.
    pub fn new(backing: Backing, entries: impl IntoIterator<Item = (Value, Value)>) -> Table {
        let mut table = Table { entries: Map::new(), order: (backing == Backing::IterableBigMap).then(Box::default) };
        for (key, value) in entries {
            if table.get(&key).is_none() {
                table.insert(key, value);
            }
        }
        table
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.entries.get(key)
    }

    pub fn has_own_order(&self) -> bool {
        self.order.is_some()
    }

    /// The entries in the order of iteration.
    pub fn iter(&self) -> Box<dyn Iterator<Item = (&Value, &Value)> + '_> {
        match &self.order {
            Some(order) => Box::new(order.keys.iter().filter_map(|key| self.entries.get_key_value(key))),
            None => Box::new(self.entries.iter()),
        }
    }

    pub fn insert(&mut self, key: Value, value: Value) {
        if let (None, Some(order)) = (self.entries.insert(key.clone(), value), &mut self.order) {
            order.positions.insert(key.clone(), order.keys.len());
            order.keys.push_back(key);
        }
    }

    pub fn remove(&mut self, key: &Value) {
        self.entries.remove(key);
        if let Some(order) = &mut self.order
            && let Some(position) = order.positions.remove(key)
            && let Some(last) = order.keys.pop_back().filter(|last| last != key)
        {
            order.positions.insert(last.clone(), position);
            order.keys.set(position, last);
        }
    }

    pub fn with(&self, key: &Value, value: &Value) -> Table {
        let mut table = self.clone();
        table.insert(key.clone(), value.clone());
        table
    }

    pub fn without(&self, key: &Value) -> Table {
        let mut table = self.clone();
        table.remove(key);
        table
    }
}
