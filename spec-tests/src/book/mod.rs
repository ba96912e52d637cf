//! The rule book: a static site that works from disk.
//!
//! Pages are templates, which escape all that they are given. What is shown on demand (traces, the search index,
//! the statuses in reports) is data in script files, since a page opened from disk cannot fetch.

mod cases;
mod conformance;
mod findings;
mod folder;
mod inference;
mod links;
mod notation;
mod recording;
mod rules;
mod saved;
mod site;

pub(crate) use saved::Saved;

use crate::notation::{Notation, is_judgement};
use crate::suite::{self, Run, Suite};
use crate::threads;
use anyhow::Result;
use inference::Setter;
use serde_json::{Value as Json, json};
use site::Site;
use stepwright_kernel::Language;
use stepwright_kernel::notation::Role;

/// The whole site, in memory. `progress` is called once for each case.
pub(crate) fn compose(
    languages: &[&'static dyn Language],
    suite: &Suite,
    reports: &[Saved],
    progress: impl Fn() + Sync,
) -> Result<Site> {
    let names: Vec<_> = languages.iter().map(|language| language.name()).collect();
    let site = Site::new(&names)?;
    let runs = suite::run_on_oracle(&suite.cases, threads::cores());
    threads::map(vec![(); threads::cores()], suite.cases.iter(), |(), case| {
        site.data(&links::trace(case), &recording::record(case));
        progress();
    });

    let volume = |(): &mut (), language: &&'static dyn Language| volume(&site, *language, suite, &runs);
    let volumes = threads::map(vec![(); threads::cores()], languages.iter(), volume);
    let volumes = volumes.into_iter().collect::<Result<Vec<_>>>()?;
    findings::write(&site, suite, &runs)?;
    conformance::write(&site, suite, reports)?;
    site.page(
        "index.html",
        "index.html",
        json!({"volumes": volumes, "reports": reports.len(), "legend": notation::legend()}),
    )?;
    site.page("search.html", "search.html", json!({}))?;
    site.page("step.html", "step.html", json!({}))?;
    Ok(site)
}

/// Writes a language's pages, and gives its table of contents.
fn volume(site: &Site, language: &'static dyn Language, suite: &Suite, runs: &[Run]) -> Result<Json> {
    let (name, notation) = (language.name(), &Notation::of(language));
    let contents = json!({
        "language": name,
        "rules": language.rules().len(),
        "observed": language.rules().iter().filter(|rule| rule.observed).count(),
        "cases": runs.iter().filter(|run| cases::is_of(language, run)).count(),
        "findings": suite.findings.iter().filter(|it| it.is_counted() && it.language.name() == name).count(),
        "rule_chapters": rules::write(site, notation, suite, runs)?,
        "case_chapters": cases::write(site, language, runs)?,
    });
    let (setter, chapters) = (Setter { notation, root: "../" }, &contents["rule_chapters"]);
    let page = json!({
        "language": name,
        "volume": contents,
        "grammar": notation::grammar(setter),
        "judgements": notation::with_role(setter, is_judgement),
        "contexts": notation::with_role(setter, |role| role == Role::Context),
        "vocabulary": notation::with_role(setter, |role| role == Role::Vocabulary),
        "sections": rules::by_section(language),
        "former": rules::former(language),
    });
    site.page(&format!("{name}/index.html"), "language.html", page)?;
    let functions = notation::functions(setter, None);
    let page = json!({"language": name, "chapter": "", "chapters": chapters, "functions": functions});
    site.page(&links::functions(language), "functions.html", page)?;
    site.data(&format!("{name}/notation.js"), &notation::index(notation));
    Ok(contents)
}

/// Gathers items under their keys. Keys and items keep the order in which they come.
fn grouped<K: PartialEq, T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<(K, Vec<T>)> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for item in items {
        let key = key(&item);
        match groups.iter_mut().rfind(|(known, _)| *known == key) {
            Some((_, group)) => group.push(item),
            None => groups.push((key, vec![item])),
        }
    }
    groups
}
