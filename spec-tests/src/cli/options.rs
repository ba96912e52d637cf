//! The groups of options that several commands share.

use super::given::Given;
use super::{units, warn};
use crate::fuzz::second_opinion::SecondOpinion;
use crate::protocol::Implementation;
use crate::protocol::archetype::{self, Runner};
use crate::protocol::messages::Request;
use crate::protocol::oracle::{self, admit};
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{abridge, did_you_mean};
use crate::{input, languages, recognise, suite};
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::path::Path;
use std::time::Duration;
use stepwright_kernel::Language;

const TIMEOUT: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub(super) struct Against {
    /// Ask this implementation, not the oracle: `archetype`, `archetype@VERSION`, `archetype@PATH`, `tonkadur@JAR`, or a
    /// command line as one string
    #[arg(long, value_name = "IMPL")]
    pub against: Option<String>,
    /// What runs the Archetype compiler's output [default: stepwright]
    #[arg(long, requires = "against")]
    runner: Option<Runner>,
    /// How long it may take over one request [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = units::duration)]
    timeout: Option<Duration>,
}

impl Against {
    pub(super) fn start(&self) -> Result<Implementation> {
        let Some(against) = &self.against else {
            self.timeout.iter().for_each(|_| warn("--timeout is ignored without --against: fuel bounds the oracle"));
            return Ok(Implementation::oracle());
        };
        let hint = did_you_mean(against, ["archetype"]).filter(|_| !archetype::is_named(against));
        self.start_named(against).with_context(|| hint.map_or("--against".into(), |hint| format!("--against ({hint})")))
    }

    pub(super) fn start_named(&self, against: &str) -> Result<Implementation> {
        let applies = self.runner.is_none() || archetype::is_named(against);
        ensure!(applies, "--runner goes only with `--against archetype` or `--against archetype@…`");
        Implementation::start(against, self.runner.unwrap_or_default(), self.timeout.unwrap_or(TIMEOUT))
    }

    /// PyTezos, if it is Stepwright's own Michelson that runs the Archetype compiler's output.
    pub(super) fn second_opinion(&self) -> Option<SecondOpinion> {
        let against = self.against.as_deref().filter(|against| archetype::is_named(against))?;
        (self.runner != Some(Runner::Pytezos)).then(|| SecondOpinion::new(against, self.timeout.unwrap_or(TIMEOUT)))
    }
}

/// How a source file is read.
#[derive(Clone, clap::Args)]
pub(super) struct Dialect {
    /// The language, where neither the file's extension nor its text tells it
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: Option<&'static dyn Language>,
    /// The edition of the language, such as 1.2 for Archetype
    #[arg(long)]
    edition: Option<String>,
}

impl Dialect {
    /// A `check` request for a file and its imports.
    pub(super) fn read(&self, file: &Path) -> Result<Request> {
        let (name, bytes) = (file.display(), input::read_bytes(file)?);
        let language = self.lang.or_else(|| languages::of_file(file)).map_or_else(|| told(file, &bytes), Ok)?;
        if let Some(edition) = self.edition.as_deref().filter(|edition| !language.editions().contains(edition)) {
            let (title, known) = (languages::title(language), language.editions().join(", "));
            ensure!(!known.is_empty(), "{name}: {title} does not take --edition: it has no editions");
            bail!("{name}: --edition: unknown edition `{edition}`: {title} has the editions {known}");
        }
        let program = input::program_from(&bytes, Path::new(""), file, language, self.edition.clone())?;
        admit(language, &program).map_err(|refusal| anyhow!("{name}: {refusal}"))?;
        Ok(Request { id: file.to_string_lossy().into(), ..Request::about(language.name(), program, None) })
    }

    /// Likewise for a file that was found in a folder, where `--edition` is only for the languages that have editions.
    pub(super) fn read_found(&self, file: &Path) -> Result<Request> {
        let has_editions = languages::of_file(file).is_some_and(|language| !language.editions().is_empty());
        Dialect { lang: None, edition: self.edition.clone().filter(|_| has_editions) }.read(file)
    }

    /// The languages to look for in a folder.
    pub(super) fn languages(&self) -> Vec<&'static dyn Language> {
        self.lang.map_or(languages::LANGUAGES.to_vec(), |language| vec![language])
    }
}

/// The language of a file whose name does not tell it.
fn told(file: &Path, bytes: &[u8]) -> Result<&'static dyn Language> {
    let name = if file == "-" { "standard input".into() } else { file.to_string_lossy() };
    ensure!(!is_case_file(file), "{name} is a case file, not a program: `stepwright test {name}` runs its cases");
    let text = input::decode(&name, bytes, |_| Some(()))?;
    let Some(language) = recognise::by_text(&text) else {
        let why = if text.trim().is_empty() { "it is empty" } else { "its text does not tell the language" };
        let extensions = languages::extensions(languages::LANGUAGES);
        bail!("{name}: give --lang, since {why}, and it has none of the extensions {extensions}");
    };
    let is_unit_test = language.name() == "michelson" && recognise::is_unit_test(&text);
    ensure!(!is_unit_test, "{name}: a Michelson unit test must be in a file whose name ends in .tzt");
    Ok(language)
}

/// Which case of a case file is meant.
#[derive(clap::Args)]
pub(super) struct Chosen {
    /// The case of this name, or whose id contains this text, in a case file that has several
    #[arg(long, value_name = "TEXT")]
    case: Option<String>,
}

pub(super) fn is_case_file(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

impl Chosen {
    /// The `run` of a case file's case, or the `check` of a program. An option that does not apply draws a warning.
    pub(super) fn read(&self, file: &Path, dialect: &Dialect, given: &Given) -> Result<Request> {
        let name = file.display();
        if !is_case_file(file) {
            self.case.iter().for_each(|_| warn(format_args!("--case is ignored: {name} is not a case file (.toml)")));
            return dialect.read(file);
        }
        let request = self.read_case(file, given)?;
        if dialect.lang.is_some_and(|language| language.name() != request.language) {
            warn(format_args!("--lang is ignored: the case in {name} is in {}", request.language));
        }
        if dialect.edition.is_some() && dialect.edition != request.edition {
            warn(format_args!("--edition is ignored: a case has its own `edition`"));
        }
        Ok(request)
    }

    /// The case's request. Of the options of a run, it takes only the fuel.
    fn read_case(&self, file: &Path, given: &Given) -> Result<Request> {
        let name = file.display();
        if let Some((option, _)) = given.options().next() {
            bail!("{name}: a case file does not take {option}: a case says itself what its run is given");
        }
        let all = suite::Suite::from_paths(&[file.to_owned()])?.cases;
        let mut cases = Vec::from_iter(&all);
        match &self.case {
            Some(text) if cases.iter().any(|it| it.written.name == *text) => {
                cases.retain(|it| it.written.name == *text)
            }
            Some(text) => cases.retain(|case| case.id.contains(text)),
            None => {}
        }
        let [case] = cases[..] else {
            ensure!(!all.is_empty(), "{name}: it has no case to run");
            let fitting = if cases.is_empty() { Vec::from_iter(&all) } else { cases.clone() };
            let names = fitting.iter().map(|case| format!("\n  {}", case.id.rsplit('/').next().unwrap_or_default()));
            let option = self.case.as_ref().map_or(String::new(), |text| format!(" --case {text}"));
            bail!(
                "{name}: {} cases fit{option}; choose one with --case:{}",
                cases.len(),
                abridge(&String::from_iter(names))
            );
        };
        let request = case
            .trial()
            .map_err(|refusal| {
                let check = Request::about(case.language.name(), case.program(), None);
                let why = describe_refusal(&check, &oracle::refused(&check.id, &case.program(), refusal), false);
                anyhow!("{}: {}", case.place, why.trim_start_matches("error: ").trim_end())
            })?
            .request;
        Ok(Request { fuel: given.fuel.or(request.fuel), ..request })
    }
}
