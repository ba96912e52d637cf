//! `explain`.

use super::Exit;
use super::output::{print, print_json};
use super::rules::{all_rules, chosen};
use crate::notation::{Notation, role_name, search};
use crate::report::rule;
use crate::report::text::{did_you_mean, excerpt, printable};
use crate::suite::case::Case;
use crate::suite::{self, Suite, catalogue};
use crate::{ids, languages, threads};
use anyhow::{Result, bail};
use std::cmp::Reverse;
use stepwright_kernel::Language;

const CASES_SHOWN: usize = 8;
const SUGGESTIONS: usize = 12;

#[derive(clap::Args)]
pub(super) struct Explain {
    /// A rule's id, the name of a function or a judgement, or words to look for
    rule: String,
    /// The language, where several have a rule of that id
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::book_named)]
    lang: Option<&'static dyn Language>,
    /// List every case that fires it, or every suggestion
    #[arg(long)]
    all: bool,
    /// Print it as one line of JSON
    #[arg(long)]
    json: bool,
}

impl Explain {
    pub(super) fn execute(self) -> Result<Exit> {
        let notations = Vec::from_iter(chosen(self.lang).into_iter().map(Notation::of));
        let mut shown = Vec::new();
        for notation in &notations {
            shown.extend(self.rules(notation)?);
        }
        if shown.is_empty() {
            shown.extend(notations.iter().flat_map(|notation| self.declarations(notation)));
            if shown.is_empty() {
                let suggestions =
                    Vec::from_iter(self.rules_about().into_iter().chain(self.declarations_about(&notations)));
                bail!("there is no rule `{}`: {}", printable(&self.rule), self.hint(&suggestions));
            }
            shown.extend(self.rules_about().map(|about| Shown::Text(format!("{about}\n"))).filter(|_| !self.json));
        }
        for (index, shown) in shown.iter().enumerate() {
            match shown {
                Shown::Json(object) => print_json(object),
                Shown::Text(text) => print(format_args!("{}{text}", if index > 0 { "\n" } else { "" })),
            }
        }
        Ok(Exit::Success)
    }

    fn limit(&self, usual: usize) -> usize {
        if self.all { usize::MAX } else { usual }
    }

    /// The rule that has the id, or else those that had it.
    fn rules(&self, notation: &Notation) -> Result<Vec<Shown>> {
        let (language, id) = (notation.language, self.rule.as_str());
        let meant = ids::resolve(language, id);
        let Some(is_current) = meant.first().map(|rule| rule.id == id) else { return Ok(Vec::new()) };
        let mut shown = Vec::new();
        let heirs = Vec::from_iter(meant.iter().map(|rule| rule.id).filter(|own| *own != id));
        if !self.json && !heirs.is_empty() {
            let became = if is_current { "also stands for" } else { "became" };
            shown.push(Shown::Text(format!("In {}, `{id}` {became} {}.\n", language.name(), heirs.join(", "))));
        }
        let suite = Suite::built_in(&Vec::from_iter(languages::exercising(language).into_iter().map(str::to_owned)))?;
        let runs = suite::run_on_oracle(&suite.cases, threads::cores());
        let wanted = if is_current { &meant[..1] } else { &meant };
        for entry in catalogue::catalogue(language, &runs).iter().filter(|entry| wanted.contains(&entry.rule)) {
            shown.push(if self.json {
                let ids = |cases: &[&Case]| cases.iter().map(|case| case.id.clone()).collect::<serde_json::Value>();
                let mut object = rule::to_json(language, entry.rule);
                (object["fired_by"], object["rejects"]) = (ids(&entry.fired_by), ids(&entry.rejects));
                object["failed_by"] = entry.checks.iter().map(|(_, cases)| ids(cases)).collect();
                Shown::Json(object)
            } else {
                Shown::Text(rule::explain(notation, entry, self.limit(CASES_SHOWN)))
            });
        }
        Ok(shown)
    }

    fn declarations(&self, notation: &Notation) -> Vec<Shown> {
        let show = |it| match self.json {
            true => Shown::Json(rule::declaration_to_json(notation, it)),
            false => Shown::Text(rule::define(notation, it, self.limit(CASES_SHOWN))),
        };
        search::called(notation, &self.rule).into_iter().map(show).collect()
    }

    fn hint(&self, suggestions: &[String]) -> String {
        let (rules, id) = (all_rules(self.lang), self.rule.as_str());
        let is_prefix = rules.iter().any(|(_, rule)| ids::covers(id, rule));
        let under = is_prefix.then(|| format!("`stepwright rules {id}` lists those under it"));
        let hint = under.or_else(|| did_you_mean(id, rules.iter().map(|(_, rule)| rule.id)));
        let otherwise = if suggestions.is_empty() { "`stepwright rules` lists them" } else { "try one of these" };
        [&[hint.unwrap_or(otherwise.to_owned())], suggestions].concat().join("\n\n")
    }

    /// A table of the rules about the words, best first, if there are any.
    fn rules_about(&self) -> Option<String> {
        let scored =
            all_rules(self.lang).into_iter().map(|(language, it)| (search::relevance(it, &self.rule), language, it));
        let mut about = Vec::from_iter(scored.filter(|(score, ..)| *score > 0));
        about.sort_by_key(|(score, ..)| Reverse(*score));
        let rows = about.iter().map(|(_, language, it)| [language.name().to_owned(), it.id.to_owned(), it.sentence()]);
        self.table("Rules", rows.collect())
    }

    fn declarations_about(&self, notations: &[Notation]) -> Option<String> {
        let rows = notations.iter().flat_map(|notation| {
            search::mentioning(notation, &self.rule).into_iter().map(|it| {
                let template = it.templates.first().map(ToString::to_string).unwrap_or_default();
                [notation.language.name().to_owned(), template, format!("({}) {}", role_name(it.role), it.sentence)]
            })
        });
        self.table("Functions and judgements", rows.collect())
    }

    fn table(&self, heading: &str, rows: Vec<[String; 3]>) -> Option<String> {
        let (shown, others) = rows.split_at(rows.len().min(self.limit(SUGGESTIONS)));
        let width = shown.iter().map(|[_, name, _]| name.chars().count()).max()?;
        let mut lines = vec![format!("{heading} about `{}`", printable(&self.rule))];
        lines.extend(
            shown.iter().map(|[language, name, says]| format!("  {language:9}  {name:width$}  {}", excerpt(says, 80))),
        );
        lines.extend((!others.is_empty()).then(|| format!("  … and {} more (see --all)", others.len())));
        Some(lines.join("\n"))
    }
}

enum Shown {
    Text(String),
    Json(serde_json::Value),
}
