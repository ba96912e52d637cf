//! Runs a campaign on several threads, keeping its folder up to date.

use super::explanation::{self, Explanation};
use super::folder::Folder;
use super::group::Group;
use super::judged::Judged;
use super::ledger::{Done, Ledger, Part, Plan, Shard, Subject, Tally};
use super::second_opinion::SecondOpinion;
use super::stream::{BLOCK, Purpose, Stream};
use super::symptom::Outcome;
use super::triage::{Cause, Triage};
use super::variants;
use crate::protocol::{Implementation, oracle};
use crate::suite::finding::Disagreement as Kind;
use crate::threads;
use anyhow::{Result, anyhow, ensure};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use stepwright_kernel::Refusal;

/// Progress is saved this often, and at once when a group is found.
const SAVE_EVERY: Duration = Duration::from_secs(1);
/// This many of a seed's programs identify the generator.
const FINGERPRINT: usize = 8;

pub(crate) struct Campaign {
    pub stream: Stream,
    pub against: String,
    pub second_opinion: Option<SecondOpinion>,
    pub known: Vec<Explanation>,
    /// Whether `known` is empty because the findings are kept from it.
    pub recall: bool,
    /// The one kind of disagreement that is shrunk, if not all are.
    pub only: Option<Kind>,
    pub shard: Shard,
    /// For how many programs in a hundred an ill-typed one is tested too.
    pub ill_typed: u64,
    /// For how many in a hundred its variants are.
    pub variants: u64,
    pub limits: Limits,
}

/// Where one sitting stops. These can change when a campaign is resumed.
pub(crate) struct Limits {
    /// The programs numbered below this are tested.
    pub count: u64,
    pub time: Option<Duration>,
    pub new_groups: Option<usize>,
    pub effort: u64,
    pub jobs: usize,
}

/// Told of the ledger after each program, and of any groups that the program was the first of.
pub(crate) type Watcher<'a> = &'a (dyn Fn(&Ledger, &[&Group]) + Sync);

struct Sitting<'a> {
    campaign: &'a Campaign,
    folder: &'a Folder,
    triage: Triage,
    deadline: Option<Instant>,
    watcher: Watcher<'a>,
    state: Mutex<State>,
}

struct State {
    ledger: Ledger,
    saved: Instant,
    /// The position in the shard of the next block that no thread has.
    next: u64,
    failed: bool,
}

pub(crate) fn subject(language: &str, implementation: &Implementation) -> Result<Subject> {
    let hello = implementation.hello();
    ensure!(hello.languages.iter().any(|it| it == language), "{} does not implement {language}", hello.name);
    Ok(Subject {
        language: language.to_owned(),
        implementation: hello.name.clone(),
        version: hello.version.clone(),
        stepwright: oracle::hello().version,
    })
}

impl Campaign {
    pub(crate) fn run(mut self, implementation: Implementation, folder: &Folder, watcher: Watcher) -> Result<Ledger> {
        let avoid = self.stream.avoided.clone();
        self.stream.avoided.extend(explanation::avoided(&self.known));
        let subject = subject(self.stream.language.name(), &implementation)?;
        let ledger =
            folder.resume(Ledger::new(subject, vec![Part { plan: self.plan(avoid)?, done: Done::default() }]))?;
        folder.save(&ledger)?;
        watcher(&ledger, &[]);

        let deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        let lessons = ledger.groups.values().filter(|group| group.is_lesson());
        let explanations = self.known.iter().cloned().chain(lessons.map(Explanation::of_group)).collect();
        let triage =
            Triage::new(self.stream.language, explanations, self.limits.effort, deadline, self.second_opinion.take())
                .seeking(self.only);
        let next = ledger.parts[0].done.first_unfinished();
        let state = Mutex::new(State { ledger, saved: Instant::now(), next, failed: false });
        let sitting = Sitting { campaign: &self, folder, triage, deadline, watcher, state };
        let jobs = self.limits.jobs;
        let ends = threads::map(implementation.replicate(jobs), 0..jobs, |implementation, _| {
            sitting.work(implementation).inspect_err(|_| sitting.state().failed = true)
        });
        let ledger = sitting.state().ledger.clone();
        folder.save(&ledger)?;
        ends.into_iter().collect::<Result<()>>().map(|()| ledger)
    }

    fn plan(&self, avoid: Vec<Vec<String>>) -> Result<Plan> {
        let first = self.stream.block(0).take(FINGERPRINT).map(|(number, program)| generated(number, program));
        let mut sources = first.map(|program| Ok(program?.request.source)).collect::<Result<String>>()?;
        let small = self.stream.language.explorer().filter(|_| self.stream.variety.exhaustive);
        sources.extend(small.map(|explorer| explorer.small_programs().grammar));
        Ok(Plan {
            against: self.against.clone(),
            seed: self.stream.seed,
            shard: self.shard,
            fuel: self.stream.fuel,
            ill_typed: self.ill_typed,
            variants: self.variants,
            variety: self.stream.variety.clone(),
            avoid: Some(avoid),
            recall: self.recall,
            only: self.only,
            findings: self.known.iter().map(|finding| finding.name.clone()).collect(),
            programs: format!("{:016x}", super::digest(&sources)),
            earlier_programs: Vec::new(),
        })
    }
}

pub(crate) fn generated(number: u64, program: Result<Judged, Refusal>) -> Result<Judged> {
    program.map_err(|refusal| match refusal {
        Refusal::Unsupported(why) => anyhow!(why),
        other => anyhow!("program {number} could not be generated, which is a bug in Stepwright: {other}"),
    })
}

/// Whether a number is among the `percent` in each hundred, which are evenly spread.
fn is_chosen(number: u64, percent: u64) -> bool {
    number % 100 * percent % 100 < percent
}

impl Sitting<'_> {
    fn work(&self, implementation: &mut Implementation) -> Result<()> {
        let Campaign { stream, shard, limits, .. } = self.campaign;
        loop {
            let (position, done) = {
                let mut state = self.state();
                state.next += 1;
                (state.next - 1, state.ledger.parts[0].done.within(state.next - 1))
            };
            let block = shard.block(position);
            if block * BLOCK >= limits.count {
                return Ok(());
            }
            // The programs already tested are made again, since they steer the rest.
            for (number, program) in stream.block(block).skip(done as usize) {
                if number >= limits.count || self.is_over() {
                    return Ok(());
                }
                let (tally, causes) = self.test(implementation, number, generated(number, program)?)?;
                self.record(position, tally, causes)?;
            }
        }
    }

    /// Tests a numbered program, and those that go with it.
    fn test(&self, implementation: &mut Implementation, number: u64, program: Judged) -> Result<(Tally, Vec<Cause>)> {
        let Campaign { stream, ill_typed, variants, .. } = self.campaign;
        let mut tally = Tally { programs: 1, ..Tally::default() };
        let mut results = vec![self.triage.examine(implementation, program.clone(), false)];
        if is_chosen(number, *variants) && matches!(results[0], Err(Outcome::Agrees)) {
            let seed = stream.seed_for(Purpose::Variants, number);
            results.extend(variants::examine(stream.language, &self.triage, implementation, (&program, seed)));
            tally.variants = results.len() as u64 - 1;
        }
        if is_chosen(number, *ill_typed) {
            results.push(self.triage.examine(implementation, generated(number, stream.ill_typed(number))?, false));
            tally.ill_typed = 1;
        }
        let mut causes = Vec::new();
        for result in results {
            match result {
                Ok(found) => {
                    tally.disagreed += 1;
                    causes.extend(found);
                }
                Err(Outcome::Disagrees(_)) => {
                    tally.disagreed += 1;
                    tally.passed_over += 1;
                }
                Err(Outcome::Undecided) => tally.undecided += 1,
                Err(Outcome::Unsupported) => tally.unsupported += 1,
                Err(Outcome::Agrees) => tally.agreed += 1,
            }
        }
        ensure!(
            !implementation.is_lost(),
            "the implementation no longer starts; the same command resumes the campaign"
        );
        Ok((tally, causes))
    }

    /// Enters all that came of one numbered program at once, so that a resumed campaign counts nothing twice.
    fn record(&self, position: u64, tally: Tally, causes: Vec<Cause>) -> Result<()> {
        let mut state = self.state();
        let State { ledger, saved, .. } = &mut *state;
        let (mut first, mut changed) = (Vec::new(), false);
        for cause in &causes {
            let name = match cause {
                Cause::Dismissed(name) => name,
                Cause::Shrunk(group) => {
                    first.extend((!ledger.groups.contains_key(&group.name)).then_some(&**group));
                    if ledger.offer(group) {
                        self.folder.save_group(group, &ledger.subject)?;
                        changed = true;
                    }
                    group.finding.as_ref().unwrap_or(&group.name)
                }
            };
            *ledger.hits.entry(name.clone()).or_default() += 1;
        }
        ledger.tally += tally;
        ledger.parts[0].done.advance(position);
        if changed || saved.elapsed() > SAVE_EVERY {
            self.folder.save(ledger)?;
            *saved = Instant::now();
        }
        (self.watcher)(ledger, &first);
        Ok(())
    }

    fn is_over(&self) -> bool {
        let state = self.state();
        let has_enough = self.campaign.limits.new_groups.is_some_and(|most| state.ledger.unexplained().count() >= most);
        state.failed || has_enough || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
