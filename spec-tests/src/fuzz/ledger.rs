//! All that a campaign has done and found: the content of `campaign.json`.

use super::group::Group;
use super::stream::{BLOCK, Variety};
use crate::suite::finding::Disagreement as Kind;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use std::str::FromStr;

pub(crate) const FORMAT: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Ledger {
    pub format: u32,
    pub subject: Subject,
    /// One, unless campaigns were merged.
    pub parts: Vec<Part>,
    pub tally: Tally,
    /// The number of disagreements put down to each finding, and to each group that no finding explains.
    pub hits: BTreeMap<String, u64>,
    pub groups: BTreeMap<String, Group>,
}

/// What is tested. Campaigns merge only if they share it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub language: String,
    pub implementation: String,
    pub version: String,
    /// The version of Stepwright.
    pub stepwright: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Part {
    pub plan: Plan,
    pub done: Done,
}

/// All that decides which programs are tested, and how they are judged.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub against: String,
    pub seed: u64,
    pub shard: Shard,
    pub fuel: u64,
    pub ill_typed: u64,
    pub variants: u64,
    #[serde(flatten)]
    pub variety: Variety,
    /// What `--avoid` named. The first release did not record it.
    #[serde(default)]
    pub avoid: Option<Vec<Vec<String>>>,
    /// It is told of no finding, so as to measure how many it finds again.
    #[serde(default)]
    pub recall: bool,
    /// The one kind of disagreement that it looks into, if not all.
    #[serde(default)]
    pub only: Option<Kind>,
    /// The findings that reproduce.
    pub findings: Vec<String>,
    /// A digest of the seed's first programs, which tells if the generator has changed.
    pub programs: String,
    /// The digests of earlier sittings, which had another generator or knew other findings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier_programs: Vec<String>,
}

impl Plan {
    fn digests(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.programs).chain(&self.earlier_programs)
    }

    /// Succeeds if the user asked for the same in both. What Stepwright knows and generates may have changed.
    fn check_asks_as(&self, other: &Plan) -> Result<()> {
        let Plan { findings, programs, earlier_programs, .. } = other.clone();
        let avoid = self.avoid.clone().or(other.avoid.clone());
        check_same(&Plan { avoid, findings, programs, earlier_programs, ..self.clone() }, other)
    }

    /// Whether this is that plan, as it was then or after later sittings.
    pub(super) fn continues(&self, earlier: &Plan) -> bool {
        earlier.check_asks_as(self).is_ok() && self.digests().any(|digest| *digest == earlier.programs)
    }
}

/// Every `of`th block of programs, from block `index - 1`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: u32,
    pub of: u32,
}

/// The programs of a shard that have been tested. Its size depends on the number of threads, not of programs.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Done {
    /// The shard's first so many blocks are whole.
    whole: u64,
    /// How many programs of each later block are done, by its position in the shard.
    begun: BTreeMap<u64, u64>,
}

/// The programs tested, by what came of them.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// The numbered, well-typed programs.
    pub programs: u64,
    /// The ill-typed programs tested beside them.
    pub ill_typed: u64,
    /// The variants tested beside them.
    pub variants: u64,
    pub agreed: u64,
    pub disagreed: u64,
    /// Those of them that were not looked into, being of another kind than the one sought.
    #[serde(default)]
    pub passed_over: u64,
    /// The oracle answers `unsupported`, `undefined` or `out_of_fuel`.
    pub undecided: u64,
    /// The implementation answers `unsupported`.
    pub unsupported: u64,
}

impl Ledger {
    pub(crate) fn new(subject: Subject, parts: Vec<Part>) -> Ledger {
        let (hits, groups) = Default::default();
        Ledger { format: FORMAT, subject, parts, tally: Tally::default(), hits, groups }
    }

    /// Keeps an example if it is its group's first or smallest, and says whether it did.
    pub(super) fn offer(&mut self, group: &Group) -> bool {
        let is_best = self.groups.get(&group.name).is_none_or(|kept| group.rank() < kept.rank());
        if is_best {
            self.groups.insert(group.name.clone(), group.clone());
        }
        is_best
    }

    /// The groups that no finding explains.
    pub(crate) fn unexplained(&self) -> impl Iterator<Item = &Group> {
        self.groups.values().filter(|group| group.finding.is_none())
    }

    /// Goes on as `fresh`, a campaign that is about to start, if that is the one on record here. What has been tested
    /// and found stays, and the remaining programs are those that the seed gives today.
    pub(super) fn resume_as(&mut self, fresh: Ledger) -> Result<()> {
        let ([Part { plan: kept, .. }], [Part { plan: wanted, .. }]) = (&mut self.parts[..], &fresh.parts[..]) else {
            bail!("it is a merge of several")
        };
        check_same(&Subject { stepwright: fresh.subject.stepwright.clone(), ..self.subject.clone() }, &fresh.subject)?;
        kept.check_asks_as(wanted)?;
        ensure!(!kept.variety.exhaustive || kept.programs == wanted.programs, "its small programs had another grammar");
        let earlier_programs = kept.digests().filter(|digest| **digest != wanted.programs).cloned().collect();
        *kept = Plan { earlier_programs, ..wanted.clone() };
        self.subject = fresh.subject;
        Ok(())
    }

    pub(super) fn absorb(&mut self, other: Ledger) -> Result<()> {
        check_same(&other.subject, &self.subject)?;
        for Part { plan, .. } in &other.parts {
            let repeats = |own: &Part| {
                own.plan.digests().any(|own| plan.digests().any(|other| own == other))
                    && own.plan.shard.overlaps(plan.shard)
            };
            ensure!(!self.parts.iter().any(repeats), "its programs of seed {} would be counted twice", plan.seed);
        }
        self.parts.extend(other.parts);
        self.parts.sort_by_key(|part| (part.plan.seed, part.plan.shard.index));
        self.tally += other.tally;
        other.hits.into_iter().for_each(|(name, hits)| *self.hits.entry(name).or_default() += hits);
        for group in other.groups.values() {
            self.offer(group);
        }
        Ok(())
    }
}

/// Names the first key in which two records differ.
fn check_same<T: Serialize>(kept: &T, wanted: &T) -> Result<()> {
    let (kept, wanted) = (json!(kept), json!(wanted));
    match kept.as_object().into_iter().flatten().find(|(key, value)| wanted[key] != **value) {
        Some((key, value)) => bail!("its `{key}` is {value}, not {}", wanted[key]),
        None => Ok(()),
    }
}

impl Shard {
    /// The block at a position in the shard.
    pub(super) fn block(self, position: u64) -> u64 {
        position * u64::from(self.of) + u64::from(self.index - 1)
    }

    /// The position of a block in the shard, if it is the shard's.
    pub(super) fn position(self, block: u64) -> Option<u64> {
        Some(block / u64::from(self.of)).filter(|position| self.block(*position) == block)
    }

    /// How many of the first `count` programs are the shard's.
    pub(crate) fn share(self, count: u64) -> u64 {
        let round = BLOCK * u64::from(self.of);
        count / round * BLOCK + (count % round).saturating_sub(self.block(0) * BLOCK).min(BLOCK)
    }

    fn overlaps(self, other: Shard) -> bool {
        let (mut divisor, mut rest) = (self.of, other.of);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        self.index.abs_diff(other.index).is_multiple_of(divisor)
    }
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Shard> {
        let read = |(index, of): (&str, &str)| Some(Shard { index: index.parse().ok()?, of: of.parse().ok()? });
        let shard = text.split_once('/').and_then(read).filter(|shard| (1..=shard.of).contains(&shard.index));
        shard.context("expected I/N, with I from 1 to N")
    }
}

impl Done {
    pub(super) fn first_unfinished(&self) -> u64 {
        self.whole
    }

    /// How many programs of the block at this position are done.
    pub(super) fn within(&self, position: u64) -> u64 {
        if position < self.whole { BLOCK } else { self.begun.get(&position).copied().unwrap_or(0) }
    }

    pub(super) fn advance(&mut self, position: u64) {
        *self.begun.entry(position).or_default() += 1;
        while self.begun.get(&self.whole) == Some(&BLOCK) {
            self.begun.remove(&self.whole);
            self.whole += 1;
        }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.programs += other.programs;
        self.ill_typed += other.ill_typed;
        self.variants += other.variants;
        self.agreed += other.agreed;
        self.disagreed += other.disagreed;
        self.passed_over += other.passed_over;
        self.undecided += other.undecided;
        self.unsupported += other.unsupported;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_divide_any_count_and_overlap_only_where_they_share_a_block() {
        let shard = |text: &str| text.parse::<Shard>().unwrap();
        assert_eq!(["1/3", "2/3", "3/3"].map(|text| shard(text).share(220)), [100, 70, 50]);
        assert!(shard("1/2").overlaps(shard("3/4")) && shard("1/1").overlaps(shard("2/2")));
        assert!(!shard("1/2").overlaps(shard("2/4")) && !shard("1/3").overlaps(shard("2/3")));
        assert!(["0/2", "3/2", "1/0", "1"].iter().all(|text| text.parse::<Shard>().is_err()));
    }

    #[test]
    fn blocks_that_finish_out_of_order_are_folded_away() {
        let mut done = Done::default();
        [1, 0].into_iter().for_each(|position| (0..BLOCK).for_each(|_| done.advance(position)));
        done.advance(3);
        assert_eq!([0, 1, 2, 3].map(|position| done.within(position)), [BLOCK, BLOCK, 0, 1]);
        assert_eq!((done.whole, done.begun.len()), (2, 1));
    }
}
