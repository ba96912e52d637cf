//! `gen`.

use super::Exit;
use super::options::Against;
use super::output::{print, print_json, progress};
use crate::fuzz::campaign::generated;
use crate::fuzz::explanation;
use crate::fuzz::judged::Judged;
use crate::fuzz::stream::{BLOCK, FUEL, Stream};
use crate::protocol::messages::Verdict;
use crate::report::text::{count, did_you_mean};
use crate::suite::catalogue;
use crate::{languages, threads};
use anyhow::{Result, bail};
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use stepwright_kernel::{Language, RuleKind};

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
        Ok(Stream { language, seed: self.seed, fuel: self.fuel, avoided })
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
    /// How many programs
    #[arg(long, default_value_t = 10, value_name = "K")]
    count: u64,
    /// Break one typing premise in each program
    #[arg(long)]
    ill_typed: bool,
    /// Print only the share of the dynamic rules fired, or with --ill-typed, of the rejecting rules broken
    #[arg(long)]
    coverage: bool,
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

        let bar = progress(self.count as usize);
        if !self.coverage && console::Term::stdout().is_term() {
            bar.set_draw_target(indicatif::ProgressDrawTarget::hidden());
        }
        let intended = if self.ill_typed { Verdict::Rejected } else { Verdict::Accepted };
        let mut rules = catalogue::rules(self.lang);
        rules.retain(|rule| if self.ill_typed { rule.can_reject } else { rule.kind == RuleKind::Dynamic });
        let (all, mut missed, mut slips) = (rules.len(), rules, Vec::new());
        let (jobs, blocks) = (self.recipe.jobs(), self.count.div_ceil(BLOCK));
        // A few blocks at a time, so that memory stays flat and a reader has not long to wait.
        for first in (0..blocks).step_by(4 * jobs) {
            let batch = (first..blocks).take(4 * jobs);
            for program in
                threads::map(vec![(); jobs], batch, |(), block| self.block(&stream, block)).into_iter().flatten()
            {
                let program = program?;
                match program.rejecting_rule() {
                    Some(rejecting) => missed.retain(|rule| rule.id != rejecting),
                    None if self.ill_typed => {}
                    None => missed.retain(|rule| !program.fires(rule)),
                }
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
            self.report(all, &Vec::from_iter(missed.iter().map(|rule| rule.id)));
        }
        Ok(Exit::Success)
    }

    fn block(&self, stream: &Stream, block: u64) -> Vec<Result<Judged>> {
        let numbers = block * BLOCK..self.count.min((block + 1) * BLOCK);
        match self.ill_typed {
            true => numbers.map(|number| generated(number, stream.ill_typed(number))).collect(),
            false => {
                numbers.zip(stream.block(block)).map(|(number, (_, program))| generated(number, program)).collect()
            }
        }
    }

    fn report(&self, all: usize, missed: &[&str]) {
        let fired = all - missed.len();
        if self.json {
            return print_json(&json!({"programs": self.count, "rules": all, "fired": fired, "missed": missed}));
        }
        missed.iter().for_each(|id| print(format_args!("missed {id}\n")));
        let (verb, noun) = if self.ill_typed { ("break", "rules that can reject") } else { ("fire", "dynamic rules") };
        let (programs, share) = (count(self.count as usize, "program"), 100.0 * fired as f64 / all.max(1) as f64);
        print(format_args!("{programs} {verb} {fired} of {all} {noun} ({share:.1}%)\n"));
    }
}
