//! A page of cases for each chapter: each with its program and what is expected of it.

use super::site::Site;
use super::{grouped, links};
use crate::languages::CHAIN;
use crate::suite::Run;
use crate::suite::compare::Comparison;
use anyhow::Result;
use serde_json::{Value as Json, json};
use stepwright_kernel::Language;

/// Whether a case is in this language or, for the chain, runs on it.
pub(super) fn is_of(book: &dyn Language, run: &Run) -> bool {
    let is_on_it = || book.name() == CHAIN.name() && book.rules().iter().any(|rule| run.fired.contains(rule.id));
    run.case.language.name() == book.name() || is_on_it()
}

/// Writes the pages, and gives the list of them.
pub(super) fn write(site: &Site, language: &dyn Language, runs: &[Run]) -> Result<Json> {
    let own = runs.iter().filter(|run| is_of(language, run) && !links::is_finding(&run.case.id));
    let chapters = grouped(own, |run| &run.case.chapter);
    let listed = |(chapter, runs): &(&String, Vec<&Run>)| {
        let href = links::case_chapter(language, chapter);
        json!({"name": chapter, "href": href, "count": runs.len()})
    };
    let contents: Json = chapters.iter().map(listed).collect();
    for (chapter, runs) in chapters {
        let cases: Json = runs.into_iter().map(describe).collect();
        let page = json!({"language": language.name(), "chapter": chapter, "chapters": contents, "cases": cases});
        site.page(&links::case_chapter(language, chapter), "cases.html", page)?;
    }
    Ok(contents)
}

/// A case, as the macro `case` in `parts.html` shows it.
pub(super) fn describe(Run { case, comparison, reply, .. }: &Run) -> Json {
    let written = &case.written;
    let verdicts = [
        (written.rejected.is_some(), "rejected"),
        (written.accepted.is_some(), "accepted"),
        (written.unsupported.is_some(), "unsupported"),
    ];
    let mut keys = written.rejected.as_ref().and_then(|it| toml::Table::try_from(it).ok()).unwrap_or_default();
    keys.extend(written.edition.iter().map(|edition| ("edition".to_owned(), edition.as_str().into())));
    keys.extend(written.fuel.iter().map(|fuel| ("fuel".to_owned(), fuel.to_string().into())));
    keys.extend(written.run.clone());
    let why = reply.iter().flat_map(|reply| &reply.diagnostics).next();
    let file = |(name, text): (Option<&String>, &String)| {
        let fault = why.filter(|why| why.file.as_ref() == name).and_then(|why| why.line);
        json!({"name": name, "lines": text.lines().collect::<Vec<_>>(), "fault": fault})
    };
    let program = written.program.iter().map(|text| (None, text));
    let files = program.chain(written.files.iter().map(|(name, text)| (Some(name), text)));
    json!({
        "name": case.id.splitn(3, '/').last(),
        "anchor": links::slug(&case.id),
        "steps": links::steps(case),
        "about": written.about,
        "rules": case.rules().into_iter().map(|id| links::to_rule(case.language, id)).collect::<Json>(),
        "files": files.map(file).collect::<Json>(),
        "verdict": verdicts.iter().find(|(given, _)| *given).map_or("runs", |(_, verdict)| verdict),
        "keys": outline(&keys),
        "diagnostic": why.map(|why| &why.message),
        "trouble": match comparison {
            Comparison::Conforms => None,
            Comparison::Differs(how) | Comparison::Skipped(how) | Comparison::Error(how) => Some(how),
        },
    })
}

/// Keys in the order written, as the macro `outline` shows them. Strings lose TOML's quotes: they are already in the
/// language's own notation.
pub(super) fn outline(keys: &toml::Table) -> Json {
    fn part(value: &toml::Value) -> Json {
        match value {
            toml::Value::Table(keys) => outline(keys),
            toml::Value::Array(items) => json!({"list": items.iter().map(part).collect::<Json>()}),
            toml::Value::String(text) => json!({"text": text}),
            other => json!({"text": other.to_string()}),
        }
    }
    json!({"pairs": keys.iter().map(|(key, value)| json!([key, part(value)])).collect::<Json>()})
}
