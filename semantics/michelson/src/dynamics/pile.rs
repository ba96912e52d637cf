//! The stack as one rule sees it. The rule borrows the machine's stack, and the machine edits that afterwards.

use crate::data::Value;
use std::cell::RefCell;

/// Taking a value off only shortens `kept`, and putting one on only adds to `pushed`. So a rule takes a stack apart on
/// its left side, and builds one stack on its right.
#[derive(Clone, Copy)]
pub(crate) struct Pile<'a> {
    /// Its top is last.
    pub kept: &'a [Value],
    pushed: &'a RefCell<Vec<Value>>,
}

/// How many values a step keeps, from the bottom of the stack.
#[derive(Clone, Copy)]
pub(crate) struct Kept(pub usize);

impl<'a> Pile<'a> {
    #[inline(always)]
    pub fn new(kept: &'a [Value], pushed: &'a RefCell<Vec<Value>>) -> Pile<'a> {
        Pile { kept, pushed }
    }

    #[inline(always)]
    pub fn pop(self) -> Option<(&'a Value, Pile<'a>)> {
        let [kept @ .., top] = self.kept else { return None };
        Some((top, Pile { kept, ..self }))
    }

    /// So many values from the top, and the rest.
    #[inline]
    pub fn split(self, count: usize) -> Option<(&'a [Value], Pile<'a>)> {
        let (kept, top) = self.kept.split_at(self.kept.len().checked_sub(count)?);
        Some((top, Pile { kept, ..self }))
    }

    #[inline(always)]
    pub fn push(self, value: Value) -> Pile<'a> {
        self.pushed.borrow_mut().push(value);
        self
    }

    #[inline]
    pub fn extend(self, values: &[Value]) -> Pile<'a> {
        self.pushed.borrow_mut().extend_from_slice(values);
        self
    }
}

impl From<Pile<'_>> for Kept {
    #[inline(always)]
    fn from(stack: Pile) -> Kept {
        Kept(stack.kept.len())
    }
}
