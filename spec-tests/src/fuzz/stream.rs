//! The numbered programs of a seed.
//!
//! Coverage steers within a block of programs and never across blocks, so a program depends only on its seed and its
//! number, and not on which thread, shard or sitting makes it.

use super::judged::Judged;
use crate::ids;
use crate::protocol::messages::Request;
use crate::protocol::oracle::guarded;
use crate::suite::catalogue;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use stepwright_kernel::specimens::{Explorer, Setting, Specimen};
use stepwright_kernel::{Dice, Language, Order, Refusal, Rule, RuleKind};

/// The programs in a block, which is the unit of steering, of sharding and of one thread's work.
pub(crate) const BLOCK: u64 = 50;
/// The steps that a generated request allows for one call or script.
pub(crate) const FUEL: u64 = 20_000;
/// A program aims at no more rules than this, since wanting all is wanting none.
const AIMS: usize = 12;
/// For programs in turn, the chance in a hundred of keeping away from each known bug. Their neighbours need tests too.
const CAUTION: [usize; 4] = [100, 100, 50, 0];

/// One program in so many aims at pairs. It shares no factor with the length of `CAUTION`.
const AIMING: u64 = 3;

/// The separate uses of a seed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    WellTyped = 1,
    IllTyped = 2,
    Steering = 3,
    Variants = 4,
}

/// Which programs a stream has, where the language has more than one sort of them.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Variety {
    /// `None` is the default edition.
    pub edition: Option<String>,
    pub one_file: bool,
    /// The small programs in their order, and no random ones.
    pub exhaustive: bool,
}

pub(crate) struct Stream {
    pub language: &'static dyn Language,
    pub seed: u64,
    pub fuel: u64,
    /// For each known bug, the rules that it needs. A program keeps away from one of each.
    pub avoided: Vec<Vec<String>>,
    pub variety: Variety,
    /// What finds the pairs that each program covers, if they are wanted.
    pub measure: Option<&'static dyn Explorer>,
}

impl Stream {
    pub(crate) fn new(language: &'static dyn Language, seed: u64) -> Stream {
        Stream { language, seed, fuel: FUEL, avoided: Vec::new(), variety: Variety::default(), measure: None }
    }

    /// The well-typed programs of a block in order, with their numbers.
    pub(crate) fn block(&self, block: u64) -> impl Iterator<Item = (u64, Result<Judged, Refusal>)> {
        let mut unfired = catalogue::rules(self.language);
        unfired.retain(|rule| rule.kind == RuleKind::Dynamic);
        (block * BLOCK..(block + 1) * BLOCK).map(move |number| {
            let program =
                if self.variety.exhaustive { self.small(number) } else { self.generate(number, false, &unfired) };
            if let Ok(program) = &program {
                unfired.retain(|rule| !program.fires(rule));
            }
            (number, program)
        })
    }

    /// The program of this number that breaks one typing premise.
    pub(crate) fn ill_typed(&self, number: u64) -> Result<Judged, Refusal> {
        let mut rejecting = catalogue::rules(self.language);
        rejecting.retain(|rule| rule.can_reject);
        self.generate(number, true, &rejecting)
    }

    /// A seed for one use in one program. Neighbouring seeds share no programs.
    pub(super) fn seed_for(&self, purpose: Purpose, number: u64) -> u64 {
        [self.seed, purpose as u64, number].into_iter().fold(0, |state, word| scramble(state ^ word))
    }

    fn generate(&self, number: u64, ill_typed: bool, worth_wanting: &[&'static Rule]) -> Result<Judged, Refusal> {
        let steering = Order { seed: self.seed_for(Purpose::Steering, number), ..Order::default() };
        let mut dice = Dice::new(&steering);
        let caution = CAUTION[(number % CAUTION.len() as u64) as usize];
        let shunned = self.avoided.iter().filter_map(|rules| dice.pick(rules).filter(|_| dice.chance(caution)));
        let mut avoided: BTreeSet<String> = shunned.cloned().collect();
        // A generator may know a rule by any of its ids.
        let meant: Vec<_> = avoided.iter().flat_map(|id| ids::resolve(self.language, id)).collect();
        avoided.extend(meant.into_iter().flat_map(Rule::ids).map(str::to_owned));
        let aims = (0..AIMS).filter_map(|_| dice.pick(worth_wanting).copied());
        let wanted = aims.filter(|rule| !avoided.contains(rule.id)).collect();
        let (purpose, mark) = if ill_typed { (Purpose::IllTyped, "-ill-typed") } else { (Purpose::WellTyped, "") };
        let order = Order { seed: self.seed_for(purpose, number), ill_typed, wanted, avoided };
        let Variety { edition, one_file, .. } = self.variety.clone();
        // Each seed starts its round of the pairs at another turn.
        let turn = (number % AIMING == AIMING - 1).then(|| (scramble(self.seed) >> 32) + number / AIMING);
        let specimen = guarded(|| match self.language.explorer() {
            Some(explorer) => explorer.generate(&order, &Setting { edition, one_file, turn }),
            None => self.language.generate(&order).map(Specimen::from),
        })?;
        Ok(self.judged(format_args!("{}-{number}{mark}", self.seed), specimen))
    }

    fn small(&self, number: u64) -> Result<Judged, Refusal> {
        let specimen = self.language.explorer().and_then(|explorer| explorer.small_program(number));
        let specimen = specimen.ok_or_else(|| Refusal::Unsupported(format!("there is no small program {number}")))?;
        Ok(self.judged(format_args!("small-{number}"), specimen))
    }

    fn judged(&self, id: std::fmt::Arguments, Specimen { program, input }: Specimen) -> Judged {
        let name = self.language.name();
        let request = Request::about(name, program, Some(input));
        Judged::measured_by(
            self.measure,
            Request { id: format!("{name}-{id}").into(), fuel: Some(self.fuel), ..request },
        )
    }
}

/// One step of SplitMix64.
fn scramble(word: u64) -> u64 {
    let word = word.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ (word >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::Suite;
    use crate::suite::finding::{Finding, Trigger};

    /// A trigger with no `rules` is wider than its bug, and the generator's own tests see to those.
    fn sets_off(program: &Judged, finding: &Finding) -> bool {
        let Trigger { rules, any, text, .. } = &finding.record.trigger;
        let rules = rules.clone().unwrap_or_else(|| Vec::from_iter(finding.record.rule.clone()));
        let fires = |rule: &String| program.firings_under(rule) > 0;
        !rules.is_empty()
            && rules.iter().all(fires)
            && (any.is_empty() || any.iter().any(fires))
            && text.iter().all(|text| program.request.source.contains(text))
    }

    #[test]
    fn fate_programs_end_and_keep_off_what_sets_off_tonkadurs_bugs() {
        let mut findings = Suite::built_in(&["fate".to_owned()]).unwrap().findings;
        // The others take a program that the oracle rejects.
        findings.retain(|finding| {
            let case = finding.case.as_ref().map(|case| Judged::new(case.trial().unwrap().request));
            finding.record.instead.is_some() && case.is_some_and(|it| it.rejecter.is_none() && sets_off(&it, finding))
        });
        assert!(findings.len() >= 20, "{}", findings.len());

        let stream = Stream::new(&stepwright_fate::Fate, 1);
        let programs: Vec<Judged> = (0..4).flat_map(|block| stream.block(block)).map(|(_, it)| it.unwrap()).collect();
        for program in &programs {
            let met = findings.iter().find(|finding| sets_off(program, finding));
            assert_eq!(met.map(|finding| &finding.id), None, "{}", program.request.source);
        }
        assert!(programs.iter().filter(|program| program.is_decided()).count() * 100 >= programs.len() * 97);
    }
}
