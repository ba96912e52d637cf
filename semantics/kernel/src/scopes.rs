//! Nested scopes, for resolving names before a run.

use crate::Map;
use std::rc::Rc;

/// What each name in scope stands for. Cloning is O(1), so a scope is closed by going back to a clone.
#[derive(Clone, Debug)]
pub struct Scopes<T: Clone> {
    names: Map<Rc<str>, (usize, T)>,
    level: usize,
}

impl<T: Clone> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { names: Map::new(), level: 0 }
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
        self.names.insert(name.into(), (self.level, meaning));
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.names.get(name).map(|(_, meaning)| meaning)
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
