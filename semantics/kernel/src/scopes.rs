//! Nested scopes, for resolving names before a run.

use crate::Map;
use std::cell::RefCell;
use std::rc::Rc;

/// What each name in scope stands for. Cloning is O(1), so a scope is closed by going back to a clone.
#[derive(Clone, Debug)]
pub struct Scopes<T: Clone> {
    names: Map<Rc<str>, (usize, T)>,
    level: usize,
    /// What `meaning` found last. Each rule that is tried on a name asks about it again.
    recent: RefCell<Option<(Rc<str>, T)>>,
}

impl<T: Clone> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { names: Map::new(), level: 0, recent: RefCell::new(None) }
    }
}

impl<T: Clone> Scopes<T> {
    /// Opens an inner scope, and returns the outer one to go back to.
    #[must_use = "assign it back to close the scope"]
    pub fn open(&mut self) -> Scopes<T> {
        let outer = self.clone();
        self.level += 1;
        outer
    }

    /// Binds a name in the innermost scope, hiding any other binding of it.
    pub fn declare(&mut self, name: &str, meaning: T) {
        *self.recent.get_mut() = None;
        self.names.insert(name.into(), (self.level, meaning));
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.names.get(name).map(|(_, meaning)| meaning)
    }

    /// A copy of what [`get`](Scopes::get) finds, which is quick to ask for again.
    #[doc(hidden)]
    pub fn meaning(&self, name: &str) -> Option<T> {
        let mut recent = self.recent.borrow_mut();
        if recent.as_ref().is_none_or(|(known, _)| **known != *name) {
            let (known, (_, meaning)) = self.names.get_key_value(name)?;
            *recent = Some((known.clone(), meaning.clone()));
        }
        recent.as_ref().map(|(_, meaning)| meaning.clone())
    }

    /// Whether the innermost scope itself binds the name.
    pub fn declared_here(&self, name: &str) -> bool {
        self.names.get(name).is_some_and(|(level, _)| *level == self.level)
    }

    /// The names in scope, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.names.iter().map(|(name, (_, meaning))| (&**name, meaning))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_was_just_asked_for_can_be_hidden() {
        let mut scopes = Scopes::default();
        scopes.declare("x", 1);
        assert_eq!((scopes.meaning("x"), scopes.meaning("y")), (Some(1), None));
        let outer = scopes.open();
        scopes.declare("x", 2);
        assert_eq!((scopes.meaning("x"), outer.meaning("x")), (Some(2), Some(1)));
    }
}
