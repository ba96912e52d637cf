//! A case: a program, and what every implementation must make of it.

use super::compare::{self, Expectation, Rejection};
use super::document::{Document, to_json};
use crate::protocol::messages::Request;
use crate::protocol::oracle::{admit, guarded};
use crate::report::text::did_you_mean;
use crate::{ids, input, languages, recognise};
use anyhow::{Context, Result, ensure};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;
use stepwright_kernel::{Language, Program, Refusal, Scenario};
use toml::Spanned;

/// The keys of a case that are not the language's.
const KEYS: [&str; 12] = [
    "name",
    "about",
    "language",
    "edition",
    "rules",
    "fuel",
    "path",
    "program",
    "files",
    "rejected",
    "accepted",
    "unsupported",
];

/// A case as it is written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Written {
    pub name: String,
    pub about: Option<String>,
    pub language: Option<String>,
    pub edition: Option<String>,
    pub rules: Vec<String>,
    pub fuel: Option<u64>,
    pub path: Option<String>,
    pub program: Option<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    pub rejected: Option<Rejection>,
    pub accepted: Option<bool>,
    pub unsupported: Option<bool>,
    /// All other keys. They describe a run, and the language reads them.
    #[serde(flatten)]
    pub run: toml::Table,
}

impl Written {
    /// A case with `steps` describes a chain, whose contracts are its `files`.
    fn is_chain(&self) -> bool {
        self.run.contains_key("steps")
    }

    /// The language of a case that names none, given that of its folder. A program that is to be rejected may look like
    /// anything, so for it the folder counts first.
    pub(super) fn plain_language(&self, folder: Option<&'static dyn Language>) -> Option<&'static dyn Language> {
        let source = self.program.as_deref().unwrap_or_default();
        let rules = Vec::from_iter(self.rules.iter().chain(self.rejected.iter().flat_map(|it| &it.rule)));
        folder
            .filter(|_| self.rejected.is_some())
            .or_else(|| recognise::by_opening(source))
            .or(folder)
            .or_else(|| languages::of_file(Path::new(self.path.as_ref()?)))
            .or_else(|| self.is_chain().then(|| languages::named("archetype").ok())?)
            .or_else(|| recognise::by_text(source))
            .or_else(|| languages::only(|language| rules.iter().all(|id| !ids::resolve(language, id).is_empty())))
    }

    /// Adds the contracts that a chain names and `files` lacks, with their imports, if they are beside the case.
    fn read_contracts(&mut self, folder: &Path, language: &dyn Language) -> Result<()> {
        for (list, key) in [("steps", "originate"), ("created", "from")] {
            let items = self.run.get(list).and_then(toml::Value::as_array).into_iter().flatten();
            for name in items.filter_map(|item| item.get(key)?.as_str()) {
                if !self.files.contains_key(name) && folder.join(name).is_file() {
                    let contract = input::read_program_in(folder, Path::new(name), language, self.edition.clone())?;
                    for (name, text) in contract.files.into_iter().chain([(name.to_owned(), contract.source)]) {
                        self.files.entry(name).or_insert(text);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The end of the message for a case or a finding whose language is not plain.
pub(super) fn not_plain() -> String {
    format!(
        "since neither its program, its rules nor its folder tells which of {} it is",
        languages::names().join(", ")
    )
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(default, rename = "case")]
    cases: Vec<Spanned<Written>>,
}

#[derive(Clone)]
pub(crate) struct Case {
    /// `<language>/<chapter>/<topic>/<name>`, or a finding's id.
    pub id: String,
    pub language: &'static dyn Language,
    pub chapter: String,
    /// `file:line`.
    pub place: String,
    pub written: Written,
}

/// What is asked of an implementation, and what it must answer.
pub(crate) struct Trial {
    pub request: Request,
    pub expectation: Expectation,
}

/// The cases of a file. Its path gives their ids and, in a tree of cases, their language.
pub(super) fn read_file(document: &Document, path: &Path) -> Result<Vec<Case>> {
    let file: File = document.parse()?;
    ensure!(!file.cases.is_empty(), "{}: it has no `[[case]]`", document.name);
    let topic = path.with_extension("");
    let parts: Vec<_> = topic.iter().map(|part| part.to_string_lossy()).filter(|part| part != "/").collect();
    let (above, within) = parts.split_at(parts.len().saturating_sub(2));
    let tree = above.last().map(AsRef::as_ref);
    let read = |case: Spanned<Written>| {
        let (place, mut written) = (document.place(case.span().start), case.into_inner());
        let mut folders = tree.into_iter().chain(within.iter().rev().skip(1).map(AsRef::as_ref));
        let language = match &written.language {
            Some(name) => languages::named(name),
            None if written.is_chain() => languages::named("archetype"),
            None => written
                .plain_language(folders.find_map(|folder| languages::named(folder).ok()))
                .with_context(|| format!("the case needs a `language`, {}", not_plain())),
        };
        let language = language.with_context(|| place.clone())?;
        // The built-in suite has no place on the disk.
        if let Some(folder) = path.parent().filter(|_| path.is_absolute()) {
            written.read_contracts(folder, language).with_context(|| place.clone())?;
        }
        let id = format!("{}/{}/{}", language.name(), within.join("/"), written.name);
        let case = Case { id, language, chapter: within[0].to_string(), place, written };
        case.validate().and_then(|()| case.validate_labels()).with_context(|| case.place.clone())?;
        Ok(case)
    };
    file.cases.into_iter().map(read).collect()
}

impl Case {
    /// The checks on its keys that need no run.
    pub(super) fn validate(&self) -> Result<()> {
        let Written { rejected, accepted, unsupported, run, program, .. } = &self.written;
        ensure!(program.is_some() || self.written.is_chain(), "the case has no `program`{}", self.misspelling());
        ensure!(![*accepted, *unsupported].contains(&Some(false)), "`accepted` and `unsupported` can only be `true`");
        let verdicts = [rejected.is_some(), accepted.is_some(), unsupported.is_some()];
        let given = verdicts.into_iter().filter(|given| *given).count();
        ensure!(given <= 1, "a case has only one of `rejected`, `accepted` and `unsupported`");
        ensure!(given == 1 || !run.is_empty(), "the case expects nothing: give `rejected`, `accepted` or a run");
        match run.keys().next() {
            Some(key) if rejected.is_some() || accepted.is_some() => {
                anyhow::bail!("unknown key `{key}` in a case that is only checked, not run{}", self.misspelling())
            }
            _ => Ok(()),
        }
    }

    fn validate_labels(&self) -> Result<()> {
        let Written { name, rejected, unsupported, .. } = &self.written;
        ensure!(!name.is_empty(), "the case has no `name`{}", self.misspelling());
        let may_fire_none = rejected.is_some() || unsupported.is_some() || self.written.is_chain();
        ensure!(may_fire_none || !self.rules().is_empty(), "the case names no `rules`{}", self.misspelling());
        Ok(())
    }

    /// A hint, if a key that was taken for the language's is nearly one of ours.
    fn misspelling(&self) -> String {
        let hint = |key: &String| Some(format!(" (it has `{key}`: {})", did_you_mean(key, KEYS)?));
        self.written.run.keys().find_map(hint).unwrap_or_default()
    }

    /// The rules that the case is about.
    pub(crate) fn rules(&self) -> Vec<&str> {
        let Written { rules, rejected, .. } = &self.written;
        let rejecting = rejected.iter().flat_map(|rejection| &rejection.rule).filter(|rule| !rules.contains(rule));
        rules.iter().chain(rejecting).map(String::as_str).collect()
    }

    pub(crate) fn program(&self) -> Program {
        let Written { program: source, path, files, edition, .. } = self.written.clone();
        let mut program = Program::new(source.unwrap_or_default());
        (program.path, program.files, program.edition) = (path, files, edition);
        program
    }

    /// Whether it names this rule, by any of the rule's ids.
    pub(crate) fn is_about(&self, rule: &stepwright_kernel::Rule) -> bool {
        self.rules().iter().any(|id| ids::names(id, rule))
    }

    /// Reads the case's run. That can need the program's types, so the oracle may refuse the program here.
    pub(crate) fn trial(&self) -> Result<Trial, Refusal> {
        let Written { rejected, accepted, unsupported, run, fuel, .. } = &self.written;
        let program = self.program();
        admit(self.language, &program)?;
        let known = || languages::books_of(self.language).into_iter().flat_map(|it| it.rules()).map(|rule| rule.id);
        if let Some(id) = self.rules().into_iter().find(|id| ids::book_with(self.language, id).is_none()) {
            let hint = did_you_mean(id, known()).map_or(String::new(), |hint| format!(": {hint}"));
            return Err(Refusal::Error(format!("{} has no rule `{id}`{hint}", self.language.name())));
        }
        let (input, expectation) = match (rejected, accepted, unsupported) {
            (Some(rejection), ..) => (None, Expectation::Rejected(rejection.clone())),
            (_, Some(_), _) => (None, Expectation::Accepted),
            (_, _, Some(_)) if run.is_empty() => (Some(serde_json::json!({})), Expectation::Unsupported),
            (_, _, Some(_)) => (Some(self.scenario(run)?.input), Expectation::Unsupported),
            (None, None, None) => {
                let Scenario { input, expected } = self.scenario(run)?;
                if compare::says_nothing(&expected) {
                    return Err(Refusal::Error("the case expects nothing of its run".to_owned()));
                }
                (Some(input), Expectation::Output(expected))
            }
        };
        let request = Request::about(self.language.name(), program, input);
        Ok(Trial { request: Request { id: self.id.clone().into(), fuel: *fuel, ..request }, expectation })
    }

    /// Reads keys that describe a run of this case's program.
    pub(super) fn scenario(&self, keys: &toml::Table) -> Result<Scenario, Refusal> {
        guarded(|| self.language.read_scenario(&self.program(), &to_json(keys))).map_err(|refusal| match refusal {
            Refusal::Error(message) => Refusal::Error(message + &self.misspelling()),
            other => other,
        })
    }
}
