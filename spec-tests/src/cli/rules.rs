//! `rules` and `explain`.

use super::Exit;
use super::output::{print, print_json};
use crate::ids::{self, is_under};
use crate::languages::{self, LANGUAGES};
use crate::report::text::did_you_mean;
use crate::report::{manual, rule};
use crate::suite::case::Case;
use crate::suite::catalogue;
use crate::suite::{self, Suite};
use crate::threads;
use anyhow::{Result, bail, ensure};
use serde_json::json;
use stepwright_kernel::{Language, Rule};

const CASES_SHOWN: usize = 8;

#[derive(clap::Args)]
pub(super) struct Rules {
    /// Only the rules under this dotted prefix, such as `control.iter`
    prefix: Option<String>,
    /// Only this language's rules
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: Option<&'static dyn Language>,
    /// Only the rules of this chapter
    #[arg(long, conflicts_with = "prefix")]
    chapter: Option<String>,
    /// Print the table of the manual's sections and their rules, in Markdown
    #[arg(long, conflicts_with_all = ["prefix", "chapter"])]
    manual: bool,
    /// Print one line of JSON for each rule, or for each section
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub(super) struct Explain {
    /// The rule's id
    rule: String,
    /// The language, where several have a rule of that id
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: Option<&'static dyn Language>,
    /// List every case that fires it
    #[arg(long)]
    all: bool,
    /// Print it as one line of JSON
    #[arg(long)]
    json: bool,
}

fn chosen(language: Option<&'static dyn Language>) -> Vec<&'static dyn Language> {
    language.map_or(LANGUAGES.to_vec(), |language| vec![language])
}

fn all_rules(language: Option<&'static dyn Language>) -> Vec<(&'static dyn Language, &'static Rule)> {
    let of = |language| catalogue::rules(language).into_iter().map(move |rule| (language, rule));
    chosen(language).into_iter().flat_map(of).collect()
}

impl Rules {
    pub(super) fn execute(self) -> Result<Exit> {
        if self.manual {
            chosen(self.lang).into_iter().for_each(|language| self.print_manual(language));
            return Ok(Exit::Success);
        }
        let mut rules = all_rules(self.lang);
        if let Some(prefix) = self.prefix.or(self.chapter) {
            rules.retain(|(_, rule)| ids::covers(&prefix, rule));
            ensure!(!rules.is_empty(), "no rule is under `{prefix}`");
        }
        let width = rules.iter().map(|(_, rule)| rule.id.len()).max().unwrap_or(0);
        for (language, it) in rules {
            if self.json {
                print_json(&rule::to_json(language, it));
            } else {
                print(format_args!(
                    "{:9}  {:7}  {:width$}  {}\n",
                    language.name(),
                    rule::kind(it),
                    it.id,
                    it.sentence()
                ));
            }
        }
        Ok(Exit::Success)
    }

    fn print_manual(&self, language: &dyn Language) {
        if !self.json {
            return print(manual::page(language));
        }
        for manual::Section { name, exemption, rules } in manual::sections(language) {
            let rules: Vec<_> = rules.iter().map(|rule| rule.id).collect();
            print_json(&json!({"language": language.name(), "section": name, "rules": rules, "exemption": exemption}));
        }
    }
}

impl Explain {
    pub(super) fn execute(self) -> Result<Exit> {
        let (rules, id) = (all_rules(self.lang), self.rule.as_str());
        let mut having = chosen(self.lang);
        having.retain(|language| !ids::resolve(*language, id).is_empty());
        if having.is_empty() {
            let ids = || rules.iter().map(|(_, rule)| rule.id);
            let under =
                ids().any(|known| is_under(known, id)).then(|| format!("`stepwright rules {id}` lists those under it"));
            let hint = under.or_else(|| did_you_mean(id, ids())).unwrap_or("`stepwright rules` lists them".to_owned());
            bail!("there is no rule `{id}`: {hint}");
        }
        for (index, language) in having.into_iter().enumerate() {
            let suite = Suite::built_in(&[language.name().to_owned()])?;
            let runs = suite::run_on_oracle(&suite.cases, threads::cores());
            let mut entries = catalogue::catalogue(language, &runs);
            entries.retain(|entry| {
                entry.rule.id == id || (ids::names(id, entry.rule) && ids::current(language, id).is_none())
            });
            let heirs: Vec<_> =
                ids::resolve(language, id).iter().map(|rule| rule.id).filter(|own| *own != id).collect();
            if !self.json && !heirs.is_empty() {
                let became = if ids::current(language, id).is_some() { "also stands for" } else { "became" };
                print(format_args!("In {}, `{id}` {became} {}.\n\n", language.name(), heirs.join(", ")));
            }
            for entry in &entries {
                if self.json {
                    let ids = |cases: &[&Case]| cases.iter().map(|case| case.id.clone()).collect();
                    let mut object = rule::to_json(language, entry.rule);
                    (object["fired_by"], object["rejects"]) = (ids(&entry.fired_by), ids(&entry.rejects));
                    print_json(&object);
                } else {
                    let limit = if self.all { usize::MAX } else { CASES_SHOWN };
                    print(format_args!(
                        "{}{}",
                        if index > 0 { "\n" } else { "" },
                        rule::explain(language, entry, limit)
                    ));
                }
            }
        }
        Ok(Exit::Success)
    }
}
