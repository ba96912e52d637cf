//! Keeps the generated files in `docs/`, and the README's count of bugs, current.
//! `STEPWRIGHT_BLESS=1 cargo test -p stepwright --lib` rewrites them.

use super::{Bugs, Report, manual};
use crate::languages;
use crate::protocol::messages::{Greeting, Hello, Reply, Request};
use crate::suite::Suite;
use crate::suite::finding::Kind;
use schemars::schema_for;
use std::path::Path;
use std::{env, fs};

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

#[test]
fn the_readme_counts_the_bugs_that_the_findings_hold() {
    const HEADING: &str = "| Distinct bugs of compiler 1.5.3 |";
    let findings = Suite::built_in(&[]).unwrap().findings;
    let unclassified = findings.iter().filter(|it| it.record.kind == Kind::CompilerBug && it.record.class.is_none());
    let unclassified: Vec<_> = unclassified.map(|finding| &finding.id).collect();
    assert!(unclassified.is_empty(), "these compiler bugs need a `class`: {unclassified:#?}");

    let bugs = Bugs::of_release(&findings, "archetype", "1.5.3");
    let row =
        |(class, number): &(&str, usize)| format!("| {}{} | {number} |\n", class[..1].to_uppercase(), &class[1..]);
    let rows: String = bugs.rows().iter().map(row).collect();
    let readme = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../README.md")).unwrap();
    let (before, table) = readme.split_once(HEADING).unwrap();
    let (_, after) = table.split_once("\n\n").unwrap();
    let readme = format!("{before}{HEADING} {} |\n| --- | --- |\n{rows}\n{after}", bugs.total());
    let stale = stale([("../README.md".to_owned(), readme)]);
    assert!(stale.is_empty(), "{REMEDY} {stale:?}");
}
