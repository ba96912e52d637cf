//! A persistent stack, for continuations and operands.

use std::rc::Rc;

const CHUNK: usize = 32;

/// A stack that is cloned in O(1), and that allocates once in 32 pushes at most.
///
/// A linked list would allocate at every step of a machine, and `imbl::Vector` pays for indexing that a continuation
/// never needs. Here the newest elements sit in a small buffer, over a shared list of full chunks.
#[derive(Clone, Debug)]
pub struct Stack<T> {
    /// At most two chunks long, and empty only if the whole stack is.
    top: Vec<T>,
    below: Option<Rc<Chunk<T>>>,
}

#[derive(Clone, Debug)]
struct Chunk<T> {
    elements: Vec<T>,
    /// Of this chunk and all those below it.
    length: usize,
    below: Option<Rc<Chunk<T>>>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack { top: Vec::new(), below: None }
    }
}

impl<T: Clone> Stack<T> {
    pub fn len(&self) -> usize {
        self.top.len() + self.below.as_ref().map_or(0, |chunk| chunk.length)
    }

    pub fn is_empty(&self) -> bool {
        self.top.is_empty()
    }

    #[inline(always)]
    pub fn push(&mut self, element: T) {
        if self.top.len() == 2 * CHUNK {
            self.sink();
        }
        self.top.push(element);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.below.is_some() && self.top.len() == 1 {
            self.raise();
        }
        self.top.pop()
    }

    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.top.last()
    }

    #[inline]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.top.last_mut()
    }

    /// From the newest element to the oldest.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let chunks = std::iter::successors(self.below.as_deref(), |chunk| chunk.below.as_deref());
        self.top.iter().rev().chain(chunks.flat_map(|chunk| chunk.elements.iter().rev()))
    }

    #[cold]
    fn sink(&mut self) {
        let length = self.len() - CHUNK;
        let elements = self.top.drain(..CHUNK).collect();
        self.below = Some(Rc::new(Chunk { elements, length, below: self.below.take() }));
    }

    #[cold]
    fn raise(&mut self) {
        if let Some(chunk) = self.below.take().map(Rc::unwrap_or_clone) {
            self.top.splice(..0, chunk.elements);
            self.below = chunk.below;
        }
    }
}

impl<T> Drop for Stack<T> {
    /// Unlinks the chunks in a loop, since the derived drop would recurse once for each.
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(chunk) = next.and_then(Rc::into_inner) {
            next = chunk.below;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kept_stack_is_not_changed_by_later_steps() {
        let mut stack = Stack::default();
        (0..1000).for_each(|n| stack.push(n));
        let kept = stack.clone();
        assert!((500..1000).rev().all(|n| stack.last() == Some(&n) && stack.pop() == Some(n)));
        (0..100).for_each(|_| stack.push(-1));
        assert_eq!((stack.len(), kept.len()), (600, 1000));
        assert!(kept.iter().copied().eq((0..1000).rev()));
        assert_eq!(std::iter::from_fn(|| stack.pop()).count(), 600);
    }
}
