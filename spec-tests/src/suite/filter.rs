//! Chooses which cases to run.

use super::case::Case;
use crate::{ids, languages};
use anyhow::{Context, Result, ensure};

/// A case is chosen if it meets one value of each kind that is given.
#[derive(clap::Args, Default)]
pub(crate) struct Filter {
    /// Only this language's cases
    #[arg(long = "lang", alias = "language", value_name = "LANGUAGE", value_delimiter = ',')]
    pub languages: Vec<String>,
    /// Only the cases of this chapter
    #[arg(long = "chapter", value_name = "CHAPTER", value_delimiter = ',')]
    chapters: Vec<String>,
    /// Only the cases that name this rule, or a rule under this dotted prefix
    #[arg(long = "rule", value_name = "RULE", value_delimiter = ',')]
    rules: Vec<String>,
    /// Only the cases whose id contains this text
    #[arg(long = "case", value_name = "TEXT")]
    ids: Vec<String>,
}

type Test = fn(&Case, &str) -> bool;

impl Filter {
    /// Whether it keeps all the cases of each language that it keeps.
    pub(crate) fn keeps_whole_languages(&self) -> bool {
        self.chapters.is_empty() && self.rules.is_empty() && self.ids.is_empty()
    }

    /// A value that matches no case is an error, even beside one that does.
    pub(crate) fn apply(&self, cases: &mut Vec<Case>) -> Result<()> {
        self.languages.iter().try_for_each(|name| languages::named(name).map(drop)).context("--lang")?;
        let kinds: [(&str, &[String], Test); 4] = [
            ("--lang", &self.languages, |case, name| case.language.name() == name),
            ("--chapter", &self.chapters, |case, chapter| case.chapter == chapter),
            ("--rule", &self.rules, |case, prefix| {
                let mut under = case.language.rules().iter().filter(|rule| ids::covers(prefix, rule));
                case.rules().iter().any(|id| ids::is_under(id, prefix)) || under.any(|rule| case.is_about(rule))
            }),
            ("--case", &self.ids, |case, text| case.id.contains(text)),
        ];
        let mut earlier = String::new();
        for (flag, values, test) in kinds.into_iter().filter(|(_, values, _)| !values.is_empty()) {
            for value in values {
                ensure!(cases.iter().any(|case| test(case, value)), "no case matches{earlier} {flag} {value}");
            }
            cases.retain(|case| values.iter().any(|value| test(case, value)));
            earlier += &format!(" {flag} {}", values.join(","));
        }
        Ok(())
    }
}
