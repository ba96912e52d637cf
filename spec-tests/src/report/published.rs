//! Keeps the generated files in `docs/`, and the README's counts, current.
//! `STEPWRIGHT_BLESS=1 cargo test -p stepwright --lib` rewrites them.

use super::{Bugs, Report, manual};
use crate::languages;
use crate::protocol::messages::{Greeting, Hello, Reply, Request};
use crate::suite::Suite;
use crate::suite::finding::{Finding, Kind};
use schemars::schema_for;
use std::path::Path;
use std::{env, fs};
use stepwright_kernel::{Language, RuleKind};

/// The names of the files that are not as given.
fn stale(files: impl IntoIterator<Item = (String, String)>) -> Vec<String> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let is_stale = |(name, text): &(String, String)| {
        if env::var_os("STEPWRIGHT_BLESS").is_some() {
            fs::write(docs.join(name), text).unwrap();
        }
        fs::read_to_string(docs.join(name)).ok().as_ref() != Some(text)
    };
    files.into_iter().filter(is_stale).map(|(name, _)| name).collect()
}

const REMEDY: &str = "run `STEPWRIGHT_BLESS=1 cargo test -p stepwright --lib` to bring up to date";

#[test]
fn the_schemas_are_those_of_the_types() {
    let schemas = [
        ("hello-request", schema_for!(Greeting)),
        ("hello-reply", schema_for!(Hello)),
        ("request", schema_for!(Request)),
        ("chain", schema_for!(stepwright_tezos::chain::input::Input)),
        ("reply", schema_for!(Reply)),
        ("report", schema_for!(Report)),
    ];
    let stale =
        stale(schemas.map(|(name, schema)| (format!("schemas/{name}.json"), format!("{:#}\n", schema.as_value()))));
    assert!(stale.is_empty(), "{REMEDY} {stale:?}");
}

#[test]
fn the_tables_of_the_manuals_are_those_of_the_rules() {
    let stale =
        stale(languages::books().map(|language| (format!("manual-{}.md", language.name()), manual::page(language))));
    assert!(stale.is_empty(), "{REMEDY} {stale:?}");
}

/// A row of a table of counts. A count of 0 leaves its cell empty.
fn row(title: &str, counts: impl IntoIterator<Item = usize>) -> String {
    let cell = |count: usize| match count {
        0 => " |".to_owned(),
        1..1000 => format!(" {count} |"),
        _ => format!(" {},{:03} |", count / 1000, count % 1000),
    };
    format!("| {} |{}\n", capitalised(title), String::from_iter(counts.into_iter().map(cell)))
}

fn heading(corner: &str, columns: &[String]) -> String {
    format!("| {corner} | {} |\n| --- |{}\n", columns.join(" | "), " --: |".repeat(columns.len()))
}

fn capitalised(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

fn table_of_languages(suite: &Suite) -> String {
    let each = |title, count: &dyn Fn(&dyn Language) -> usize| row(title, languages::books().map(count));
    let rules = |book: &dyn Language, kind| book.rules().iter().filter(|rule| rule.kind == kind).count();
    let cases = || suite.cases.iter().filter(|case| suite.finding(&case.id).is_none());
    [
        heading("", &Vec::from_iter(languages::books().map(|book| capitalised(book.name())))),
        each("typing rules", &|book| rules(book, RuleKind::Static)),
        each("reduction rules", &|book| rules(book, RuleKind::Dynamic)),
        each("laws", &|book| book.laws().len()),
        each("cases", &|book| cases().filter(|case| case.language.name() == book.name()).count()),
    ]
    .concat()
}

fn table_of_bugs(findings: &[Finding]) -> String {
    let releases = [("archetype", "1.5.3"), ("archetype", "1.2.14"), ("tonkadur", "0.9.2")];
    let bugs = releases.map(|(name, version)| Bugs::of_release(findings, name, version));
    let of_class = |bugs: &Bugs, class| bugs.rows().iter().find(|row| row.0 == class).map_or(0, |row| row.1);
    // The first release has bugs of every class.
    let classes = bugs[0].rows().into_iter().map(|(class, _)| row(class, bugs.iter().map(|it| of_class(it, class))));
    let columns = releases.map(|(name, version)| format!("{} {version}", capitalised(name)));
    let total = row("all", bugs.iter().map(Bugs::total));
    heading("Distinct bugs on record", &columns) + &String::from_iter(classes) + &total
}

/// The page, with this table in place of the one that follows `<!-- generated: NAME -->`.
fn with_table(page: &str, name: &str, table: &str) -> String {
    let mark = format!("<!-- generated: {name} -->\n");
    let (before, rest) = page.split_once(&mark).unwrap_or_else(|| panic!("the page has no {mark}"));
    let (_, after) = rest[1..].split_once("\n\n").unwrap();
    format!("{before}{mark}\n{table}\n{after}")
}

#[test]
fn the_readme_counts_the_rules_the_laws_the_cases_and_the_bugs() {
    let suite = Suite::built_in(&[]).unwrap();
    let bugs = suite.findings.iter().filter(|finding| finding.record.kind == Kind::CompilerBug);
    let unclassified: Vec<_> = bugs.filter(|bug| bug.record.class.is_none()).map(|bug| &bug.id).collect();
    assert!(unclassified.is_empty(), "these compiler bugs need a `class`: {unclassified:#?}");

    let readme = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../README.md")).unwrap();
    let readme = with_table(&readme, "languages", &table_of_languages(&suite));
    let readme = with_table(&readme, "bugs", &table_of_bugs(&suite.findings));
    let stale = stale([("../README.md".to_owned(), readme)]);
    assert!(stale.is_empty(), "{REMEDY} {stale:?}");
}
