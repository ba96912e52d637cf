//! Lists that share their tails.

use super::Value;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(crate) struct List(Option<Rc<Cell>>);

struct Cell {
    head: Value,
    tail: List,
    length: usize,
}

impl List {
    pub fn cons(head: Value, tail: List) -> List {
        List(Some(Rc::new(Cell { head, length: tail.len() + 1, tail })))
    }

    #[inline]
    pub fn split(&self) -> Option<(&Value, &List)> {
        self.0.as_ref().map(|cell| (&cell.head, &cell.tail))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| cell.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    /// The list of these values, the last of them first.
    pub fn backwards(values: impl Iterator<Item = Value>) -> List {
        values.fold(List::default(), |tail, head| List::cons(head, tail))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> List {
        List::backwards(Vec::from_iter(values).into_iter().rev())
    }
}

impl Drop for Cell {
    /// Unlinks the cells in a loop, since the derived drop would recurse once for each.
    fn drop(&mut self) {
        let mut rest = self.tail.0.take();
        while let Some(mut cell) = rest.and_then(Rc::into_inner) {
            rest = cell.tail.0.take();
        }
    }
}
