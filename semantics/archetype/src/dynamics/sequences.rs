//! The persistent sequences that frames hold. A step changes one in O(1), and leaves the one it had intact.

use super::Value;
use std::rc::Rc;
use stepwright_kernel::Vector;
use stepwright_kernel::notation::semantics;

/// The elements that a loop has yet to go through.
#[derive(Clone)]
pub(crate) struct Queue {
    all: Rc<Vector<Value>>,
    next: usize,
}

impl Queue {
    pub fn len(&self) -> usize {
        self.all.len() - self.next
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        self.all.iter().skip(self.next)
    }
}

/// The values that have been computed so far, the newest first.
#[derive(Clone, Default)]
pub(crate) struct Pile(Option<Rc<(Value, Pile, usize)>>);

impl Pile {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |top| top.2)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.0.as_deref(), |(_, below, _)| below.0.as_deref()).map(|(value, ..)| value)
    }
}

impl Drop for Pile {
    /// Unlinks in a loop, since the derived drop would recurse once for each value.
    fn drop(&mut self) {
        while let Some((_, mut below, _)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = below.0.take();
        }
    }
}

semantics! {
    in dynamics;

    /// The elements that are still to be gone through.
    sort queue "Q": Queue,
        printed out.each(it.next..it.all.len(), ", ", |out, index| Self::show_value(&it.all[index], out));
    form queue "ε" match queue if queue.len() == 0;
    form queue "v, Q" view it.all.get(it.next).map(|first| (first.clone(), Queue { next: it.next + 1, ..it.clone() }));

    /// The elements of a list from its head, of a set in ascending order, or the content of an option. Those of a map
    /// are its pairs of key and value, in its own order if it has one, and otherwise by ascending key.
    primitive queue "elements(v)" =
        Queue { all: if let Value::List(list) = v { list.clone() } else { v.elements().into() }, next: 0 };

    /// The values that are known so far.
    sort known "V": Pile, printed out.each(it.iter(), ", ", |out, value| Self::show_value(value, out));
    form known "ε" make Pile::default();
    form known "v, V" make { let length = V.len() + 1; Pile(Some(Rc::new((v, V, length)))) };
    /// Results are written in the order in which they came.
    form known "V; v" make { let length = V.len() + 1; Pile(Some(Rc::new((v, V, length)))) };

    /// The number of values.
    primitive count "|V|" = V.len();
}
