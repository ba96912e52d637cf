//! The members of a collection: a persistent sequence with logarithmic edits at any index.
//!
//! Sets, `add_at` and `sort` insert in the middle all the time, and `imbl::Vector` grows ever slower under that.

use super::value::Value;
use std::rc::Rc;

/// The most children that a node has.
const WIDTH: usize = 16;

/// A B-tree by position. Only a split makes it taller, so removal needs no rebalancing.
#[derive(Clone, Debug)]
pub(crate) enum Members {
    Leaf(Rc<Vec<Value>>),
    /// The number of members below it, and its children, of which none is empty.
    Branch(usize, Rc<Vec<Members>>),
}

impl Members {
    pub fn new() -> Members {
        Members::Leaf(Rc::default())
    }

    pub fn len(&self) -> usize {
        match self {
            Members::Leaf(values) => values.len(),
            Members::Branch(length, _) => *length,
        }
    }

    pub fn get(&self, index: usize) -> Option<&Value> {
        match self {
            Members::Leaf(values) => values.get(index),
            Members::Branch(_, children) => {
                let (child, index) = locate(children, index);
                children[child].get(index)
            }
        }
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut Value> {
        match self {
            Members::Leaf(values) => Rc::make_mut(values).get_mut(index),
            Members::Branch(_, children) => {
                let (child, index) = locate(children, index);
                Rc::make_mut(children)[child].get_mut(index)
            }
        }
    }

    pub fn iter(&self) -> Box<dyn DoubleEndedIterator<Item = &Value> + '_> {
        match self {
            Members::Leaf(values) => Box::new(values.iter()),
            Members::Branch(_, children) => Box::new(children.iter().flat_map(Members::iter)),
        }
    }

    /// Among ascending members, the index of this one, or else the index that it would have.
    pub fn search(&self, value: &Value) -> Result<usize, usize> {
        match self {
            Members::Leaf(values) => values.binary_search(value),
            Members::Branch(_, children) => {
                let child = children[1..].partition_point(|child| child.get(0) <= Some(value));
                let before: usize = children[..child].iter().map(Members::len).sum();
                children[child].search(value).map(|index| before + index).map_err(|index| before + index)
            }
        }
    }

    /// These ascending members, with each of the others that they lack in its place.
    pub fn union(mut self, others: impl IntoIterator<Item = Value>) -> Members {
        for other in others {
            if let Err(place) = self.search(&other) {
                self.insert(place, other);
            }
        }
        self
    }

    /// A copy, changed.
    pub fn edited(&self, edit: impl FnOnce(&mut Members)) -> Members {
        let mut copy = self.clone();
        edit(&mut copy);
        copy
    }

    pub fn push(&mut self, value: Value) {
        self.insert(self.len(), value);
    }

    /// `index` is at most the length.
    pub fn insert(&mut self, index: usize, value: Value) {
        if let Some(sibling) = self.insert_or_split(index, value) {
            *self = Members::branch(vec![self.clone(), sibling]);
        }
    }

    /// `index` is below the length.
    pub fn remove(&mut self, index: usize) -> Value {
        match self {
            Members::Leaf(values) => Rc::make_mut(values).remove(index),
            Members::Branch(length, children) => {
                let ((child, index), children) = (locate(children, index), Rc::make_mut(children));
                let removed = children[child].remove(index);
                children.retain(|child| child.len() > 0);
                *length -= 1;
                if *length == 0 {
                    *self = Members::new();
                }
                removed
            }
        }
    }

    fn insert_or_split(&mut self, index: usize, value: Value) -> Option<Members> {
        match self {
            Members::Leaf(values) => {
                let values = Rc::make_mut(values);
                values.insert(index, value);
                (values.len() > WIDTH).then(|| Members::Leaf(Rc::new(values.split_off(WIDTH / 2))))
            }
            Members::Branch(length, children) => {
                let ((child, index), children) = (locate(children, index), Rc::make_mut(children));
                if let Some(sibling) = children[child].insert_or_split(index, value) {
                    children.insert(child + 1, sibling);
                }
                let sibling = (children.len() > WIDTH).then(|| Members::branch(children.split_off(WIDTH / 2)));
                *length = *length + 1 - sibling.as_ref().map_or(0, Members::len);
                sibling
            }
        }
    }

    fn branch(children: Vec<Members>) -> Members {
        Members::Branch(children.iter().map(Members::len).sum(), Rc::new(children))
    }
}

/// The child that holds an index, or the last, and the index within it.
fn locate(children: &[Members], mut index: usize) -> (usize, usize) {
    let mut child = 0;
    while child + 1 < children.len() && index >= children[child].len() {
        index -= children[child].len();
        child += 1;
    }
    (child, index)
}

impl FromIterator<Value> for Members {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Members {
        fn in_rows<T>(mut items: impl Iterator<Item = T>, node: fn(Vec<T>) -> Members) -> Vec<Members> {
            let rows = std::iter::repeat_with(|| items.by_ref().take(WIDTH).collect::<Vec<T>>());
            rows.take_while(|row| !row.is_empty()).map(node).collect()
        }
        let mut level = in_rows(values.into_iter().fuse(), |row| Members::Leaf(Rc::new(row)));
        while level.len() > 1 {
            level = in_rows(level.into_iter(), Members::branch);
        }
        level.pop().unwrap_or_else(Members::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use stepwright_kernel::{Dice, Order};

    #[test]
    fn edits_agree_with_a_vector_and_leave_a_kept_copy_alone() {
        let order = Order::default();
        let mut dice = Dice::new(&order);
        let first: Vec<Value> = (0..300_usize).map(|n| Value::Int((n * 9).into())).collect();
        let kept: Members = first.iter().cloned().collect();
        let (mut members, mut model) = (kept.clone(), first.clone());
        for _ in 0..2000 {
            let value = Value::Int(dice.below(3000).into());
            assert_eq!(members.search(&value), model.binary_search(&value));
            if let Err(index) = model.binary_search(&value) {
                members.insert(index, value.clone());
                model.insert(index, value);
            }
        }
        assert!(members.iter().eq(&model) && members.get(model.len()).is_none());
        while !model.is_empty() {
            let index = dice.below(model.len());
            assert_eq!(members.get(index), model.get(index));
            assert_eq!((members.remove(index), members.len()), (model.remove(index), model.len()));
        }
        members.push(Value::Null);
        assert!(members.iter().eq(&[Value::Null]) && kept.iter().eq(&first));
    }
}
