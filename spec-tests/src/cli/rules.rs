//! `rules`.

use super::Exit;
use super::output::{print, print_json};
use crate::languages;
use crate::report::{manual, rule};
use crate::suite::catalogue;
use crate::{ids, latex};
use anyhow::{Result, ensure};
use serde_json::json;
use stepwright_kernel::{Language, Rule};

#[derive(clap::Args)]
pub(super) struct Rules {
    /// Only the rules under this dotted prefix, such as `control.iter`
    prefix: Option<String>,
    /// Only this language's rules, or with `chain` those of the chain
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::book_named)]
    lang: Option<&'static dyn Language>,
    /// Only the rules of this chapter
    #[arg(long, conflicts_with = "prefix")]
    chapter: Option<String>,
    /// Print the table of the manual's sections and their rules, in Markdown
    #[arg(long, conflicts_with_all = ["prefix", "chapter"])]
    manual: bool,
    /// Print the rules, with their grammar, judgements and functions, as a document for `pdflatex`
    #[arg(long, conflicts_with_all = ["manual", "json"])]
    latex: bool,
    /// Print one line of JSON for each rule, or for each section
    #[arg(long)]
    json: bool,
}

pub(super) fn chosen(language: Option<&'static dyn Language>) -> Vec<&'static dyn Language> {
    language.map_or(languages::books().collect(), |language| vec![language])
}

pub(super) fn all_rules(language: Option<&'static dyn Language>) -> Vec<(&'static dyn Language, &'static Rule)> {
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
        let option = if self.chapter.is_some() { "--chapter: " } else { "" };
        if let Some(prefix) = self.prefix.or(self.chapter) {
            rules.retain(|(_, rule)| ids::covers(&prefix, rule));
            let hint = languages::book_named(&prefix).map(|_| format!(": for that language, write --lang {prefix}"));
            ensure!(!rules.is_empty(), "{option}no rule is under `{prefix}`{}", hint.unwrap_or_default());
        }
        if self.latex {
            print(latex::document(&rules));
            return Ok(Exit::Success);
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
