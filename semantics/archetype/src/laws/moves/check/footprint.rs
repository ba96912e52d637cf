//! What some code may read, write and fail with.

use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub(super) struct Footprint {
    pub reads: BTreeSet<Place>,
    pub writes: BTreeSet<Place>,
    pub failures: BTreeSet<Failure>,
    /// It may leave the function that it is in.
    pub returns: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Local(usize),
    /// `operations`, or a parameter or an element of the storage by its position.
    Stored(usize, Part),
    /// The count of the operations that have been made, which tells them apart and gives new contracts their address.
    Counter,
    /// All but the locals.
    Anywhere,
    /// What no code can change, but only a call can tell.
    Context,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Whole,
    /// Which keys a collection has.
    Keys,
    /// One field of every asset.
    Field(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Failure {
    /// Failures of one name have one value.
    Named(String),
    /// Any value, or a run that never ends.
    Unknown,
}

impl Place {
    fn overlaps(self, other: Place) -> bool {
        match (self, other) {
            (Place::Local(_), _) | (_, Place::Local(_)) => self == other,
            (Place::Context, _) | (_, Place::Context) => false,
            (Place::Stored(a, Part::Whole), Place::Stored(b, _))
            | (Place::Stored(a, _), Place::Stored(b, Part::Whole)) => a == b,
            _ => self == other || self == Place::Anywhere || other == Place::Anywhere,
        }
    }
}

fn overlap(ours: &BTreeSet<Place>, theirs: &BTreeSet<Place>) -> bool {
    ours.iter().any(|our| theirs.iter().any(|their| our.overlaps(*their)))
}

impl Footprint {
    pub fn reading(mut self, places: impl IntoIterator<Item = Place>) -> Footprint {
        self.reads.extend(places);
        self
    }

    pub fn writing(mut self, places: impl IntoIterator<Item = Place>) -> Footprint {
        self.writes.extend(places);
        self
    }

    pub fn failing(mut self, failures: impl IntoIterator<Item = Failure>) -> Footprint {
        self.failures.extend(failures);
        self
    }

    pub fn add(&mut self, other: Footprint) {
        self.reads.extend(other.reads);
        self.writes.extend(other.writes);
        self.failures.extend(other.failures);
        self.returns |= other.returns;
    }

    /// Nothing shows whether it was run.
    pub fn is_pure(&self) -> bool {
        self.writes.is_empty() && self.failures.is_empty() && !self.returns
    }

    /// It does the same wherever it is run, and changes nothing.
    pub fn is_closed(&self) -> bool {
        self.reads.is_empty() && self.writes.is_empty() && !self.returns
    }

    /// It may write what the other reads.
    pub fn disturbs(&self, other: &Footprint) -> bool {
        overlap(&self.writes, &other.reads)
    }

    /// Neither writes what the other reads or writes.
    pub fn is_disjoint(&self, other: &Footprint) -> bool {
        !self.disturbs(other) && !other.disturbs(self) && !overlap(&self.writes, &other.writes)
    }

    /// It does not matter which of the two fails first. A failure undoes all that was written before it.
    pub fn fails_like(&self, other: &Footprint) -> bool {
        let is_one = self.failures.len() == 1 && !self.failures.contains(&Failure::Unknown);
        self.failures.is_empty() || other.failures.is_empty() || (is_one && self.failures == other.failures)
    }

    /// It may return, where the other would have done something that outlasts the function.
    pub fn cuts_off(&self, other: &Footprint) -> bool {
        let writes_locals = other.writes.iter().all(|place| matches!(place, Place::Local(_)));
        self.returns && (other.returns || !other.failures.is_empty() || !writes_locals)
    }
}
