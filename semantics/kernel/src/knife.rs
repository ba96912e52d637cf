//! How a shrinker numbers its cuts, so that it makes each only when it is asked for.

/// Passes over `skip` possible cuts, and makes the next. Each method says whether it made the cut.
pub struct Knife {
    skip: usize,
}

impl Knife {
    pub fn new(skip: usize) -> Knife {
        Knife { skip }
    }

    /// Which of the next `count` possible cuts to make, if any.
    pub fn among(&mut self, count: usize) -> Option<usize> {
        let chosen = Some(self.skip).filter(|skip| *skip < count);
        self.skip = self.skip.saturating_sub(count);
        chosen
    }

    pub fn is_next(&mut self) -> bool {
        self.among(1).is_some()
    }

    pub fn drop_one<T>(&mut self, list: &mut Vec<T>) -> bool {
        self.among(list.len()).map(|index| list.remove(index)).is_some()
    }

    /// Drops a half of the items, or else a quarter, and so on down to one. The last go first, since they use the
    /// others.
    pub fn drop_run<T>(&mut self, list: &mut Vec<T>) -> bool {
        let length = list.len();
        std::iter::successors(Some(length.div_ceil(2).max(1)), |run| (*run > 1).then_some(run / 2)).any(|run| {
            let chosen = self.among(length / run);
            chosen.map(|index| list.drain(length - (index + 1) * run..length - index * run)).is_some()
        })
    }

    pub fn take<T>(&mut self, option: &mut Option<T>) -> bool {
        option.take_if(|_| self.is_next()).is_some()
    }

    pub fn replace<T>(&mut self, place: &mut T, mut choices: Vec<T>) -> bool {
        self.among(choices.len()).map(|index| *place = choices.swap_remove(index)).is_some()
    }
}
