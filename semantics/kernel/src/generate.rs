//! What the generators of random programs share.

use crate::Rule;
use quickcheck::Gen;
use serde_json::Value as Json;
use std::collections::BTreeSet;

/// A program with its input.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub source: String,
    /// The `input` of a `run` request.
    pub input: Json,
}

/// What to generate. The same order gives the same sample.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub seed: u64,
    /// Break exactly one typing premise, in a program that is otherwise well typed.
    pub ill_typed: bool,
    /// Rules that no earlier sample fired. The generator leans towards the constructs that can.
    pub wanted: Vec<&'static Rule>,
    /// Ids of rules that an implementation is known to get wrong. The generator keeps away from them where it can, so
    /// that a known bug does not hide a new one.
    pub avoided: BTreeSet<String>,
}

/// Seeded choices, steered by an [`Order`].
pub struct Dice<'o> {
    random: Gen,
    order: &'o Order,
}

impl<'o> Dice<'o> {
    pub fn new(order: &'o Order) -> Dice<'o> {
        Dice { random: Gen::from_size_and_seed(256, order.seed), order }
    }

    /// A number from 0 to `bound - 1`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound.max(1) as u64) as usize
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high.saturating_sub(low) + 1)
    }

    /// 64 uniform bits.
    pub fn word(&mut self) -> u64 {
        // `Arbitrary` favours edge values, which would skew every choice; `choose` is uniform.
        (0..8).fold(0, |word, _| word << 8 | u64::from(*self.random.choose(&BYTES).unwrap_or(&0)))
    }

    /// True about `percent` times in a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        self.random.choose(choices)
    }

    /// Picks among `(weight, prefix of the rules it fires, choice)`. A choice that can fire a wanted rule weighs more,
    /// and one that is avoided weighs nothing.
    pub fn steer<'a, T>(&mut self, choices: &'a [(usize, &str, T)]) -> Option<&'a T> {
        let weigh = |(weight, prefix, _): &(usize, &str, T)| match prefix {
            _ if self.avoids(prefix) => 0,
            _ if self.wants(prefix) => weight * 8,
            _ => *weight,
        };
        let weights: Vec<usize> = choices.iter().map(weigh).collect();
        let mut left = self.below(weights.iter().sum());
        let chosen = weights.iter().position(|weight| left.checked_sub(*weight).map(|rest| left = rest).is_none())?;
        Some(&choices[chosen].2)
    }

    /// Whether an id, present or former, of a wanted rule starts with this.
    pub fn wants(&self, prefix: &str) -> bool {
        !prefix.is_empty() && self.order.wanted.iter().flat_map(|rule| rule.ids()).any(|id| id.starts_with(prefix))
    }

    /// Whether this very id is to be avoided.
    pub fn avoids(&self, id: &str) -> bool {
        self.order.avoided.contains(id)
    }
}

const BYTES: [u8; 256] = {
    let mut bytes = [0; 256];
    let mut index = 0;
    while index < 256 {
        bytes[index] = index as u8;
        index += 1;
    }
    bytes
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_the_choices_and_an_avoided_one_is_never_made() {
        let rolls = |seed| {
            let order = Order { seed, avoided: ["b".to_owned()].into(), ..Order::default() };
            let mut dice = Dice::new(&order);
            (0..40).filter_map(|_| dice.steer(&[(1, "a", 'a'), (9, "b", 'b'), (1, "c", 'c')])).collect::<String>()
        };
        assert_eq!(rolls(1), rolls(1));
        assert_ne!(rolls(1), rolls(2));
        assert_eq!(rolls(1).chars().collect::<BTreeSet<_>>(), ['a', 'c'].into());
    }
}
