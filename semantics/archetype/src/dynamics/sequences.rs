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
        (self.next..self.all.len()).map(|position| &self.all[position])
    }
}

/// A stack with its length, such as the values that have been computed so far.
pub(crate) struct Pile<T = Value>(Option<Rc<(T, Pile<T>, usize)>>);

impl<T> Pile<T> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |top| top.2)
    }

    pub fn pushed(self, top: T) -> Pile<T> {
        let length = self.len() + 1;
        Pile(Some(Rc::new((top, self, length))))
    }

    /// The top, and what is below it.
    pub fn split(&self) -> Option<(&T, &Pile<T>)> {
        self.0.as_deref().map(|(top, below, _)| (top, below))
    }

    /// From the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, below)| below.split()).map(|(top, _)| top)
    }
}

impl<T> Clone for Pile<T> {
    fn clone(&self) -> Pile<T> {
        Pile(self.0.clone())
    }
}

impl<T> Default for Pile<T> {
    fn default() -> Pile<T> {
        Pile(None)
    }
}

impl<T> Drop for Pile<T> {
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
    sort queue "Q": Queue, printed super::show::queue(it, None, out);
    form queue "ε" match queue if queue.len() == 0;
    form queue "v, Q" view it.all.get(it.next).map(|first| (first.clone(), Queue { next: it.next + 1, ..it.clone() }));

    /// The elements of a list from its head, of a set in ascending order, or the content of an option. Those of a map
    /// are its pairs of key and value, in its own order if it has one, and otherwise by ascending key.
    primitive queue "elements(v)" =
        Queue { all: if let Value::List(list) = v { list.clone() } else { v.elements().into() }, next: 0 };

    /// The values that are known so far.
    sort known "V": Pile, printed out.each(it.iter(), ", ", |out, value| Self::show_value(value, out));
    form known "ε" make Pile::default();
    form known "v, V" make V.pushed(v);
    /// Results are written in the order in which they came.
    form known "V; v" make V.pushed(v);
}
