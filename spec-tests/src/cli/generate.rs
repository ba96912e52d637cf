//! `gen`.

use super::Exit;
use super::options::Against;
use super::output::{print, print_json, progress};
use crate::fuzz::campaign::generated;
use crate::fuzz::exhaustive::Extent;
use crate::fuzz::explanation;
use crate::fuzz::judged::Judged;
use crate::fuzz::pairs::PairCoverage;
use crate::fuzz::stream::{BLOCK, FUEL, Stream, Variety};
use crate::protocol::messages::Verdict;
use crate::report::text::{count, did_you_mean};
use crate::suite::catalogue;
use crate::{languages, threads};
use anyhow::{Context, Result, bail, ensure};
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use stepwright_kernel::specimens::SmallPrograms;
use stepwright_kernel::{Language, RuleKind};

/// The programs that `gen` makes when no count is given.
const COUNT: u64 = 10;

/// The options that decide which programs a seed gives, besides the language.
#[derive(clap::Args)]
pub(super) struct Recipe {
    /// The same seed gives the same programs
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
    /// The steps that each request allows for one call or script
    #[arg(long, default_value_t = FUEL, value_name = "STEPS")]
    fuel: u64,
    /// Keep most programs away from this rule, as is done for the rules of known findings
    #[arg(long, value_name = "RULE")]
    avoid: Vec<String>,
    /// The edition of the programs, such as 1.2 for Archetype
    #[arg(long)]
    edition: Option<String>,
    /// Make no program that has imports, or that is a chain of several
    #[arg(long)]
    one_file: bool,
    /// Go through every small program up to this size, in order, and make no random ones
    #[arg(long, value_name = "SIZE", conflicts_with_all = ["seed", "avoid", "edition", "one_file"])]
    exhaustive: Option<usize>,
    /// Findings to know of, besides the built-in ones
    #[arg(long, value_name = "PATH", requires = "against")]
    pub findings: Vec<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short)]
    jobs: Option<NonZeroUsize>,
}

impl Recipe {
    pub(super) fn stream(&self, language: &'static dyn Language) -> Result<Stream> {
        let ids = || language.rules().iter().map(|rule| rule.id);
        if let Some(unknown) = self.avoid.iter().find(|avoided| crate::ids::resolve(language, avoided).is_empty()) {
            let hint = did_you_mean(unknown, ids()).map_or(String::new(), |hint| format!(": {hint}"));
            bail!("--avoid: {} has no rule `{unknown}`{hint}", language.name());
        }
        let avoided = self.avoid.iter().map(|rule| vec![rule.clone()]).collect();
        let (name, editions) = (language.name(), language.editions());
        if let Some(edition) = self.edition.as_deref().filter(|edition| !editions.contains(edition)) {
            ensure!(!editions.is_empty(), "{name} has no editions");
            bail!("{name} has no edition `{edition}`: expected `{}`", editions.join("` or `"));
        }
        if let Some(size) = self.exhaustive {
            let explorer = language.explorer().with_context(|| format!("there is no exhaustive mode for {name}"))?;
            let sizes = &explorer.small_programs().by_size;
            let (least, most) = (sizes.iter().take_while(|count| **count == 0).count() + 1, sizes.len());
            ensure!((least..=most).contains(&size), "the small programs of {name} have sizes from {least} to {most}");
        }
        let edition = self.edition.clone().filter(|edition| editions.first() != Some(&&**edition));
        let variety = Variety { edition, one_file: self.one_file, exhaustive: self.exhaustive.is_some() };
        Ok(Stream { fuel: self.fuel, avoided, variety, ..Stream::new(language, self.seed) })
    }

    /// How many programs there are to be, if that is asked for or follows from `--exhaustive`.
    pub(super) fn count(&self, language: &dyn Language, asked: Option<u64>) -> Option<u64> {
        let small = self.exhaustive.zip(language.explorer());
        let all = small.map(|(size, explorer)| explorer.small_programs().by_size.iter().take(size).sum());
        asked.into_iter().chain(all).min()
    }

    pub(super) fn jobs(&self) -> usize {
        self.jobs.map_or_else(threads::cores, usize::from)
    }
}

#[derive(clap::Args)]
#[command(mut_arg("against", |arg| arg.help("Keep away from this implementation's findings, as `fuzz` does")))]
pub(super) struct Gen {
    /// The language of the programs
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: &'static dyn Language,
    /// How many programs [default: 10, or all with --exhaustive]
    #[arg(long, value_name = "K")]
    count: Option<u64>,
    /// Break one typing premise in each program
    #[arg(long, conflicts_with = "exhaustive")]
    ill_typed: bool,
    /// Print only the share of the dynamic rules fired and of their pairs covered, or with --ill-typed, of the rejecting rules broken
    #[arg(long)]
    coverage: bool,
    /// Also list each pair that no program covers
    #[arg(long, requires = "coverage", conflicts_with = "ill_typed")]
    missed_pairs: bool,
    /// Print the coverage as JSON. Programs always are
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    against: Against,
}

impl Gen {
    pub(super) fn execute(self) -> Result<Exit> {
        let mut stream = self.recipe.stream(self.lang)?;
        let known = explanation::known(self.lang, &mut self.against.start()?, &self.recipe.findings)?;
        stream.avoided.extend(explanation::avoided(&known));
        let total = self.recipe.count(self.lang, self.count).unwrap_or(COUNT);
        let has_pairs = self.coverage && !self.ill_typed && stream.variety.edition.is_none();
        stream.measure = self.lang.explorer().filter(|_| has_pairs);
        let mut pairs = stream.measure.map(PairCoverage::new);
        ensure!(pairs.is_some() || !self.missed_pairs, "pairs are counted only for Archetype's default edition");

        let bar = progress(total as usize);
        if !self.coverage && console::Term::stdout().is_term() {
            bar.set_draw_target(indicatif::ProgressDrawTarget::hidden());
        }
        let intended = if self.ill_typed { Verdict::Rejected } else { Verdict::Accepted };
        let mut rules = catalogue::rules(self.lang);
        rules.retain(|rule| if self.ill_typed { rule.can_reject } else { rule.kind == RuleKind::Dynamic });
        let (all, mut missed, mut slips) = (rules.len(), rules, Vec::new());
        let (jobs, blocks) = (self.recipe.jobs(), total.div_ceil(BLOCK));
        // A few blocks at a time, so that memory stays flat and a reader has not long to wait.
        for first in (0..blocks).step_by(4 * jobs) {
            let batch = (first..blocks).take(4 * jobs);
            for program in
                threads::map(vec![(); jobs], batch, |(), block| self.block(&stream, block, total)).into_iter().flatten()
            {
                let program = program?;
                match program.rejecting_rule() {
                    Some(rejecting) => missed.retain(|rule| rule.id != rejecting),
                    None if self.ill_typed => {}
                    None => missed.retain(|rule| !program.fires(rule)),
                }
                pairs.iter_mut().for_each(|pairs| pairs.add(&program.pairs));
                if ![intended, Verdict::Unsupported].contains(&program.reply.verdict) {
                    slips.push(program.request.id.clone());
                }
                if !self.coverage {
                    print_json(&program.request);
                }
                bar.inc(1);
            }
        }
        bar.finish_and_clear();
        if let Some(first) = slips.first() {
            let programs = count(slips.len(), "program");
            eprintln!("warning: the oracle's verdict on {programs} is not the one intended; the first is {first}");
        }
        if self.coverage {
            let small = self.lang.explorer().filter(|_| stream.variety.exhaustive).map(|it| it.small_programs());
            self.report(total, all, &Vec::from_iter(missed.iter().map(|rule| rule.id)), pairs, small);
        }
        Ok(Exit::Success)
    }

    fn block(&self, stream: &Stream, block: u64, total: u64) -> Vec<Result<Judged>> {
        let numbers = block * BLOCK..total.min((block + 1) * BLOCK);
        match self.ill_typed {
            true => numbers.map(|number| generated(number, stream.ill_typed(number))).collect(),
            false => {
                numbers.zip(stream.block(block)).map(|(number, (_, program))| generated(number, program)).collect()
            }
        }
    }

    fn report(
        &self,
        total: u64,
        all: usize,
        missed: &[&str],
        pairs: Option<PairCoverage>,
        small: Option<&SmallPrograms>,
    ) {
        let fired = all - missed.len();
        if self.json {
            let mut report = json!({"programs": total, "rules": all, "fired": fired, "missed": missed});
            pairs.iter().for_each(|pairs| report["pairs"] = pairs.to_json(self.missed_pairs));
            if let Some(small) = small {
                (report["exhaustive"], report["grammar"]) = (json!(Extent::below(total, small)), json!(small.grammar));
            }
            return print_json(&report);
        }
        missed.iter().for_each(|id| print(format_args!("missed {id}\n")));
        pairs.iter().filter(|_| self.missed_pairs).for_each(|pairs| print(pairs.list()));
        let (verb, noun) = if self.ill_typed { ("break", "rules that can reject") } else { ("fire", "dynamic rules") };
        let (programs, share) = (count(total as usize, "program"), 100.0 * fired as f64 / all.max(1) as f64);
        print(format_args!("{programs} {verb} {fired} of {all} {noun} ({share:.1}%)\n"));
        pairs.iter().for_each(|pairs| print(pairs.summary()));
        if let Some(small) = small {
            print(format_args!("\nThese are {}.\n{}", Extent::below(total, small), small.grammar));
        }
    }
}
