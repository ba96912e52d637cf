//! A finding: a place where a manual and an implementation part ways.

use super::case::{Case, Written};
use super::compare::{Comparison, describe_difference};
use super::document::Document;
use super::shape::Shape;
use crate::protocol::messages::{Hello, Reply, Verdict};
use crate::{ids, languages};
use anyhow::{Context, Result, anyhow, bail, ensure};
use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::num::NonZeroU64;
use std::path::Path;
use stepwright_kernel::Language;
use toml::Spanned;

/// Who is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// The compiler. The oracle follows the manual.
    CompilerBug,
    /// The manual.
    Erratum,
    /// What runs the compiler's output.
    RunnerBug,
    /// Nobody. It was taken for a bug, and its id is kept.
    Withdrawn,
}

/// The harm that a compiler bug does, from the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Class {
    /// A valid program compiles to code that does something else.
    WrongResult,
    /// A valid program compiles to code that the target refuses.
    IllTypedCode,
    /// The compiler gives neither code nor a diagnostic.
    Crash,
    ValidProgramRefused,
    InvalidProgramAccepted,
}

/// A finding as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    language: Option<String>,
    pub kind: Kind,
    pub class: Option<Class>,
    pub title: String,
    pub rule: Option<String>,
    /// A section, as `page#heading`.
    pub manual: String,
    /// A line of that page.
    pub line: Option<usize>,
    /// What the manual says.
    pub says: String,
    /// What the implementation does, or for an erratum, what is right.
    pub does: String,
    /// How to write a program that does the same, and is clear of the bug.
    pub workaround: Option<String>,
    pub implementation: Option<String>,
    #[serde(default)]
    pub versions: Vec<String>,
    /// The ids of the suite's cases that fail for the same cause.
    #[serde(default)]
    pub cases: Vec<String>,
    case: Option<Spanned<Written>>,
    pub instead: Option<Instead>,
    #[serde(default)]
    pub trigger: Trigger,
    #[serde(default, rename = "symptom")]
    symptoms: Vec<Symptom>,
}

impl Record {
    /// The language of a finding that names none, given that of its folder.
    fn plain_language(&self, folder: Option<&'static dyn Language>) -> Option<&'static dyn Language> {
        let has_rule = |language: &dyn Language| self.rule.iter().any(|id| !ids::resolve(language, id).is_empty());
        let has_section = |language: &dyn Language| {
            language.manual().lines().any(|line| line.split(" -- ").next().map(str::trim) == Some(&self.manual))
        };
        let by_case = self.case.as_ref().and_then(|case| case.get_ref().plain_language(folder));
        by_case.or(folder).or_else(|| languages::only(has_rule)).or_else(|| languages::only(has_section))
    }
}

/// Another way in which a finding's cause shows. It is replayed as a finding is, but not counted as one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Symptom {
    /// The last part of its id.
    name: String,
    title: String,
    rule: Option<String>,
    manual: String,
    says: String,
    does: String,
    workaround: Option<String>,
    versions: Vec<String>,
    #[serde(default)]
    cases: Vec<String>,
    case: Spanned<Written>,
    instead: Instead,
    #[serde(default)]
    trigger: Trigger,
}

impl Symptom {
    /// Its name, and its record, which takes from that of its cause what the two share.
    fn spelt_out(self, cause: &Record) -> (String, Record) {
        let Symptom { name, title, rule, manual, says, does, workaround, versions, cases, case, instead, trigger } =
            self;
        let record = Record {
            _format: IgnoredAny,
            language: None,
            kind: cause.kind,
            class: cause.class,
            title,
            rule,
            manual,
            line: None,
            says,
            does,
            workaround: workaround.or(cause.workaround.clone()),
            implementation: cause.implementation.clone(),
            versions,
            cases,
            case: Some(case),
            instead: Some(instead),
            trigger,
            symptoms: Vec::new(),
        };
        (name, record)
    }
}

/// What a program needs to show the bug, by which `fuzz` knows it again.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Trigger {
    /// Rules, or dotted prefixes, that must all fire. By default, the finding's `rule`.
    pub rules: Option<Vec<String>>,
    /// Rules, or dotted prefixes, of which one must fire too. Generated programs do not avoid them.
    pub any: Vec<String>,
    /// How many times those of `any` must fire in all. By default, once.
    pub times: Option<NonZeroU64>,
    /// Texts that must all be in the source.
    pub text: Vec<String>,
    /// If there are any, the program must have one of these.
    #[serde(rename = "shape")]
    pub shapes: Vec<Shape>,
    /// If given, a message must be the one that the case gets, or contain one of these.
    pub messages: Option<Vec<String>>,
    /// The kinds of disagreement that the bug causes, besides the one that its case shows.
    pub also: Vec<Disagreement>,
}

/// The ways in which an implementation parts from the oracle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Disagreement {
    /// A run has another result.
    Output,
    /// It rejects a valid program.
    Rejects,
    /// It accepts an invalid one.
    Accepts,
    /// It rejects with another error code.
    Code,
    /// It answers `error`, or breaks the protocol.
    Error,
    /// It dies.
    Crash,
    /// It does not answer in time.
    Timeout,
    /// The oracle answers `error`.
    #[value(skip)]
    Stepwright,
}

/// How the implementation answers the finding's case.
#[derive(Deserialize)]
pub(crate) struct Instead {
    pub verdict: Option<Verdict>,
    /// A part of its message, or of a diagnostic's.
    pub message: Option<String>,
    /// Keys of a run, which replace those of the case.
    #[serde(flatten)]
    pub run: toml::Table,
}

pub(crate) struct Finding {
    /// `findings/<language>/<name>`.
    pub id: String,
    pub language: &'static dyn Language,
    pub record: Record,
    /// The smallest program, with the oracle's behaviour as its expectation. It has the finding's id.
    pub case: Option<Case>,
    /// If it is a symptom, the id of the finding that it is written in.
    pub symptom_of: Option<String>,
}

impl Finding {
    /// The finding in a file, and then its symptoms.
    pub(super) fn read(document: &Document, path: &Path) -> Result<Vec<Finding>> {
        let mut record: Record = document.parse()?;
        let folder = path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let case = record.case.as_ref().map(Spanned::get_ref);
        let language = match record.language.as_ref().or(case.and_then(|case| case.language.as_ref())) {
            Some(name) => languages::named(name),
            None => record
                .plain_language(languages::named(&folder).ok())
                .with_context(|| format!("the finding needs a `language`, {}", super::case::not_plain())),
        };
        let language = language.with_context(|| document.name.clone())?;
        let symptoms = std::mem::take(&mut record.symptoms);
        let cause = Finding::new(document, language, &path.file_stem().unwrap_or_default().to_string_lossy(), record)?;
        let symptoms = symptoms.into_iter().map(|symptom| {
            let (name, record) = symptom.spelt_out(&cause.record);
            let symptom = Finding::new(document, language, &name, record);
            let symptom = symptom.with_context(|| format!("in the symptom `{name}`"))?;
            Ok(Finding { symptom_of: Some(cause.id.clone()), ..symptom })
        });
        let symptoms = symptoms.collect::<Result<Vec<_>>>()?;
        Ok([cause].into_iter().chain(symptoms).collect())
    }

    fn new(document: &Document, language: &'static dyn Language, name: &str, mut record: Record) -> Result<Finding> {
        let id = format!("findings/{}/{name}", language.name());
        let case = record.case.take().map(|case| {
            let (place, mut written) = (document.place(case.span().start), case.into_inner());
            if written.rules.is_empty() && written.rejected.is_none() {
                written.rules.extend(record.rule.clone());
            }
            let chapter = record.rule.as_deref().and_then(|rule| rule.split('.').next()).unwrap_or("findings");
            Case { id: id.clone(), language, chapter: chapter.to_owned(), place, written }
        });
        let finding = Finding { id, language, record, case, symptom_of: None };
        finding.validate().with_context(|| document.name.clone())?;
        Ok(finding)
    }

    fn validate(&self) -> Result<()> {
        let Record { kind, class, implementation, versions, instead, cases, .. } = &self.record;
        ensure!(implementation.is_some() != versions.is_empty(), "`implementation` and `versions` go together");
        let is_bug = matches!(kind, Kind::CompilerBug | Kind::RunnerBug);
        ensure!(!is_bug || instead.is_some(), "a bug needs `[instead]`: how the implementation answers");
        ensure!(*kind != Kind::Withdrawn || implementation.is_none(), "a withdrawn finding has no `implementation`");
        ensure!(*kind == Kind::CompilerBug || class.is_none(), "only a compiler bug has a `class`");
        ensure!(instead.is_some() || cases.is_empty(), "`cases` needs `[instead]`");
        ensure!(implementation.is_some() || instead.is_none(), "`[instead]` needs an `implementation`");
        ensure!(implementation.is_none() || self.case.is_some(), "a finding with an `implementation` needs a `[case]`");
        if let Some(Instead { verdict, message, run }) = instead {
            ensure!(verdict.is_some() || message.is_some() || !run.is_empty(), "`[instead]` is empty");
        }
        self.case.as_ref().map_or(Ok(()), Case::validate)?;
        self.validate_trigger()
    }

    /// A trigger that the finding's own case lacks is a slip, and would explain nothing.
    fn validate_trigger(&self) -> Result<()> {
        let Trigger { rules, any, text, shapes, .. } = &self.record.trigger;
        let source = self.case.as_ref().and_then(|case| case.written.program.as_deref()).unwrap_or_default();
        if let Some(absent) = text.iter().find(|text| !source.contains(*text)) {
            bail!("`[trigger]` has the text `{absent}`, which is not in the case's program");
        }
        let is_known = |prefix: &String| self.language.rules().iter().any(|rule| ids::covers(prefix, rule));
        if let Some(unknown) = rules.iter().flatten().chain(any).find(|prefix| !is_known(prefix)) {
            bail!("`[trigger]` names `{unknown}`, and no rule is under that");
        }
        shapes.iter().try_for_each(|shape| shape.validate(self.language, None)).context("in `[trigger]`")
    }

    /// The id that it is reported under.
    pub(crate) fn cause(&self) -> &String {
        self.symptom_of.as_ref().unwrap_or(&self.id)
    }

    /// Whether it is neither a symptom of another finding nor withdrawn.
    pub(crate) fn is_counted(&self) -> bool {
        self.symptom_of.is_none() && self.record.kind != Kind::Withdrawn
    }

    /// Whether the finding is about this implementation, in whatever version.
    pub(crate) fn concerns(&self, hello: &Hello) -> bool {
        self.record.implementation.as_ref() == Some(&hello.name)
    }

    pub(crate) fn lists(&self, hello: &Hello) -> bool {
        self.concerns(hello) && self.record.versions.contains(&hello.version)
    }

    /// The part of the output that `[instead]` describes, if it describes one.
    pub(super) fn output_instead(&self) -> Result<Option<serde_json::Value>> {
        let (Some(case), Some(Instead { run, .. })) = (&self.case, &self.record.instead) else { return Ok(None) };
        let mut keys = case.written.run.clone();
        keys.extend(run.clone());
        let scenario = (!run.is_empty()).then(|| case.scenario(&keys)).transpose();
        Ok(scenario.map_err(|refusal| anyhow!("`[instead]`: {refusal}"))?.map(|scenario| scenario.expected))
    }

    /// Succeeds if a reply to the finding's case, which compared as given, is the one on record.
    pub(crate) fn check_reproduced(&self, reply: &Reply, comparison: &Comparison) -> Result<()> {
        let what_happened = match comparison {
            Comparison::Conforms => "it answers as the oracle does",
            Comparison::Differs(text) | Comparison::Skipped(text) | Comparison::Error(text) => text,
        };
        let conforms = *comparison == Comparison::Conforms;
        let (Some(case), Some(Instead { verdict, message, .. })) = (&self.case, &self.record.instead) else {
            ensure!(conforms, "{what_happened}");
            return Ok(());
        };
        let same_verdict = verdict.is_none_or(|verdict| verdict == reply.verdict);
        let same_message = message.as_ref().is_none_or(|part| reply.messages().contains(part));
        ensure!(!conforms, "{what_happened}");
        ensure!(same_verdict && same_message, "its answer is not the one in `[instead]`: {what_happened}");
        let Some(expected) = self.output_instead()? else { return Ok(()) };
        let output = reply.output.as_ref().with_context(|| what_happened.to_owned())?;
        let request = case.trial().map_err(|refusal| anyhow!("{refusal}"))?.request;
        describe_difference(&request, &expected, output).map_or(Ok(()), |how| Err(anyhow!("`[instead]` has {how}")))
    }
}
