//! `fuzz`.

use super::Exit;
use super::generate::Recipe;
use super::options::Against;
use super::output::{print, print_json, progress};
use crate::fuzz::campaign::{Campaign, Limits};
use crate::fuzz::exhaustive::Extent;
use crate::fuzz::folder::Folder;
use crate::fuzz::group::Group;
use crate::fuzz::ledger::{Ledger, Shard};
use crate::fuzz::recall::Recall;
use crate::fuzz::triage::EFFORT;
use crate::fuzz::{explanation, report};
use crate::languages;
use crate::report::text::count;
use crate::suite::finding::Disagreement as Kind;
use anyhow::{Context, Result, ensure};
use indicatif::ProgressStyle;
use serde_json::json;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;
use stepwright_kernel::Language;

/// The programs tested when neither a count nor a time is given.
const COUNT: u64 = 1000;

#[derive(clap::Args)]
#[command(mut_arg("against", |arg| arg.required_unless_present("merge").help(AGAINST)))]
pub(super) struct Fuzz {
    /// The language of the programs
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    #[arg(required_unless_present = "merge")]
    lang: Option<&'static dyn Language>,
    #[command(flatten)]
    against: Against,
    /// The campaign's folder. The same command resumes the campaign in it
    #[arg(long, value_name = "DIR", default_value = "fuzz-out")]
    out: PathBuf,
    /// How many programs, over all shards [default: 1000, no limit with --time, or all with --exhaustive]
    #[arg(long, value_name = "K")]
    count: Option<NonZeroU64>,
    /// Stop after this long, such as 90s, 20m or 1h
    #[arg(long, value_name = "TIME", value_parser = super::units::time_limit)]
    time: Option<Duration>,
    /// Stop once there are this many new groups
    #[arg(long, value_name = "GROUPS")]
    stop_after: Option<NonZeroUsize>,
    /// Test only the Ith of N parts of the campaign, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    recipe: Recipe,
    /// For how many programs in a hundred to test an ill-typed one too
    #[arg(long, value_name = "PERCENT", default_value_t = 20, value_parser = clap::value_parser!(u64).range(..=100))]
    #[arg(conflicts_with = "exhaustive")]
    ill_typed: u64,
    /// For how many programs in a hundred to test equivalent variants too
    #[arg(long, value_name = "PERCENT", default_value_t = 10, value_parser = clap::value_parser!(u64).range(..=100))]
    variants: u64,
    /// The requests that shrinking one disagreement may make
    #[arg(long, value_name = "REQUESTS", default_value_t = EFFORT)]
    effort: u64,
    /// Look into this kind of disagreement alone, and only count the others
    #[arg(long, value_name = "KIND")]
    only: Option<Kind>,
    /// Keep the findings from the campaign, and then say which known wrong results it found again
    #[arg(long)]
    recall: bool,
    /// Test nothing, but merge these campaigns' folders into --out
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with_all = NOT_IN_A_MERGE)]
    merge: Vec<PathBuf>,
    /// Print one line of JSON for each group, then one with the totals
    #[arg(long)]
    json: bool,
}

pub(super) const AGAINST: &str =
    "The implementation to test: `archetype`, `archetype@VERSION`, `tonkadur@JAR`, or a command line as one string";
const NOT_IN_A_MERGE: [&str; 13] = [
    "edition",
    "one_file",
    "exhaustive",
    "lang",
    "against",
    "count",
    "time",
    "stop_after",
    "shard",
    "seed",
    "avoid",
    "recall",
    "only",
];

impl Fuzz {
    pub(super) fn execute(self) -> Result<Exit> {
        let (ledger, recall) = match self.lang {
            Some(language) => self.run(language)?,
            None => (Folder::open(&self.out).context("--out")?.merge(&self.merge).context("--merge")?, None),
        };
        self.publish(&ledger, recall.as_ref());
        if recall.map_or(ledger.unexplained().next().is_some(), |recall| !recall.new.is_empty()) {
            return Ok(Exit::Failure);
        }
        let compared = ledger.tally.agreed + ledger.tally.disagreed;
        ensure!(compared > 0 || ledger.tally.programs == 0, "no program had an answer from both sides");
        Ok(Exit::Success)
    }

    fn run(&self, language: &'static dyn Language) -> Result<(Ledger, Option<Recall>)> {
        let stream = self.recipe.stream(language)?;
        let mut implementation = self.against.start()?;
        let known = explanation::known(language, &mut implementation, &self.recipe.findings)?;
        let (known, withheld) = if self.recall { (Vec::new(), Some(known)) } else { (known, None) };
        let folder = Folder::open(&self.out).context("--out")?;
        let last = self.recipe.count(language, self.count.map(u64::from)).or(self.time.is_none().then_some(COUNT));
        let limits = Limits {
            count: last.unwrap_or(u64::MAX),
            time: self.time,
            new_groups: self.stop_after.map(usize::from),
            effort: self.effort,
            jobs: self.recipe.jobs(),
        };
        let bar = progress(self.shard.share(last.unwrap_or(0)) as usize);
        if last.is_none() {
            bar.set_style(ProgressStyle::with_template("{spinner} {pos} programs {elapsed} {msg}")?);
        }
        bar.enable_steady_tick(Duration::from_millis(500));
        let watch = |ledger: &Ledger, found: &[&Group]| {
            for group in found.iter().filter(|group| group.finding.is_none()) {
                let origin = group.request.id.as_str().unwrap_or_default();
                bar.suspend(|| eprintln!("found in {origin}: {}", report::headline(group)));
            }
            bar.set_position(ledger.tally.programs);
            let groups = count(ledger.unexplained().count(), "new group");
            bar.set_message(format!("{} disagreed, {groups}", ledger.tally.disagreed));
        };
        let against = self.against.against.clone().unwrap_or_default();
        let Fuzz { shard, ill_typed, variants, recall, only, .. } = *self;
        let ill_typed = if stream.variety.exhaustive || only == Some(Kind::Output) { 0 } else { ill_typed };
        let second_opinion = self.against.second_opinion();
        let campaign =
            Campaign { stream, against, second_opinion, known, recall, only, shard, ill_typed, variants, limits };
        let ledger = campaign.run(implementation, &folder, &watch);
        bar.finish_and_clear();
        let ledger = ledger?;
        let recall = withheld.map(|known| Recall::of(&ledger, &known));
        Ok((ledger, recall))
    }

    fn publish(&self, ledger: &Ledger, recall: Option<&Recall>) {
        if self.json {
            for group in ledger.groups.values() {
                let report = self.out.join(group.shelf()).join(&group.name).with_extension("md");
                let mut line = json!(group);
                (line["status"], line["report"]) = (json!(group.shelf()), json!(report.to_string_lossy()));
                print_json(&line);
            }
            let Ledger { format, subject, tally, hits, .. } = ledger;
            let new = ledger.unexplained().count();
            let mut totals = json!({"format": format, "subject": subject, "summary": tally, "hits": hits, "new": new});
            if let Some(recall) = recall {
                totals["recall"] = json!(recall);
            }
            Extent::of(ledger).into_iter().for_each(|extent| totals["exhaustive"] = json!(extent));
            print_json(&totals);
        } else {
            print(report::summary(ledger, &self.out) + &recall.map(Recall::summary).unwrap_or_default());
        }
        if ledger.unexplained().any(|group| group.symptom.kind == Kind::Stepwright) {
            let shelf = self.out.join("stepwright");
            eprintln!("error: the oracle itself failed, which is a bug in Stepwright: see {}", shelf.display());
        }
    }
}
