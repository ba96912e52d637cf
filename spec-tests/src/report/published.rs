//! Keeps the generated files in `docs/` current. `STEPWRIGHT_BLESS=1 cargo test -p stepwright --lib` rewrites them.

use super::{Report, manual};
use crate::languages::LANGUAGES;
use crate::protocol::messages::{Greeting, Hello, Reply, Request};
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
        stale(LANGUAGES.iter().map(|language| (format!("manual-{}.md", language.name()), manual::page(*language))));
    assert!(stale.is_empty(), "{REMEDY} {stale:?}");
}
