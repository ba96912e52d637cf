//! Nested scopes, for resolving names before a run.

use crate::Map;
use std::rc::Rc;

/// So many declarations are kept in a list, before they join the map. Most programs have no more in scope.
const RECENT: usize = 24;

/// What each name in scope stands for. Cloning is O(1), so a scope is closed by going back to a clone.
#[derive(Clone, Debug)]
pub struct Scopes<T: Clone> {
    /// The latest first. To add to a shared list copies nothing, where a shared map would copy a node.
    recent: Option<Rc<Entry<T>>>,
    older: Map<Rc<str>, Rc<Entry<T>>>,
    level: usize,
}

#[derive(Debug)]
struct Entry<T> {
    name: Rc<str>,
    /// Tells most names apart without reading them.
    digest: u64,
    level: usize,
    meaning: T,
    /// The length of the list from here, and the rest of it.
    count: usize,
    rest: Option<Rc<Entry<T>>>,
}

fn digest(name: &str) -> u64 {
    name.bytes().fold(0, |digest, byte| digest.rotate_left(7) ^ u64::from(byte))
}

impl<T: Clone> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { recent: None, older: Map::new(), level: 0 }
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
        if self.recent.as_ref().is_some_and(|latest| latest.count == RECENT) {
            self.settle();
        }
        let rest = self.recent.take();
        let count = rest.as_ref().map_or(0, |latest| latest.count) + 1;
        let entry = Entry { name: name.into(), digest: digest(name), level: self.level, meaning, count, rest };
        self.recent = Some(Rc::new(entry));
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.entry(name).map(|entry| &entry.meaning)
    }

    /// Whether the innermost scope itself binds the name.
    pub fn declared_here(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.level == self.level)
    }

    /// The names in scope, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        let mut entries = Vec::from_iter(self.listed().chain(self.older.values()));
        entries.sort_by_key(|entry| &entry.name);
        entries.dedup_by_key(|entry| &entry.name);
        entries.into_iter().map(|entry| (&*entry.name, &entry.meaning))
    }

    fn listed(&self) -> impl Iterator<Item = &Rc<Entry<T>>> {
        std::iter::successors(self.recent.as_ref(), |entry| entry.rest.as_ref())
    }

    fn entry(&self, name: &str) -> Option<&Rc<Entry<T>>> {
        let digest = digest(name);
        self.listed().find(|entry| entry.digest == digest && *entry.name == *name).or_else(|| self.older.get(name))
    }

    /// Moves the list into the map.
    #[cold]
    fn settle(&mut self) {
        let listed = Vec::from_iter(self.listed().cloned());
        self.older.extend(listed.into_iter().rev().map(|entry| (entry.name.clone(), entry)));
        self.recent = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn the_latest_declaration_counts_however_long_ago_it_was() {
        let (mut scopes, mut expected, mut kept) = (Scopes::default(), BTreeMap::new(), Vec::new());
        for number in 0..5 * RECENT {
            let name = format!("x{}", number * number % 61);
            scopes.declare(&name, number);
            expected.insert(name, number);
            kept.push((scopes.clone(), expected.clone()));
        }
        for (scopes, expected) in kept {
            assert!(expected.iter().all(|(name, number)| scopes.get(name) == Some(number)));
            assert!(scopes.iter().eq(expected.iter().map(|(name, number)| (name.as_str(), number))));
            assert_eq!(scopes.get("y"), None);
        }
    }
}
