//! What case files and findings share: TOML with a version.

use crate::input;
use anyhow::{Context, Result, anyhow, ensure};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};
use std::fmt::Display;
use stepwright_kernel::{limits, line_and_column, noting_pasted};

/// The version of both formats.
pub(super) const FORMAT: i64 = 1;

/// The parser reserves 24 times the length of a text, and a token can take 300 bytes more.
const BYTES: usize = 2 * limits::SOURCE_BYTES;
const TOKENS: usize = 2_000_000;

pub(super) struct Document {
    pub name: String,
    text: String,
    keys: toml::Table,
}

impl Document {
    pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Document> {
        let text =
            input::decode(name, bytes, |text| check_size(text).ok().and_then(|()| text.parse::<toml::Table>().ok()))?;
        check_size(&text).with_context(|| name.to_owned())?;
        let mut document = Document { name: name.to_owned(), text, keys: toml::Table::new() };
        document.keys = document.parse()?;
        let format =
            document.keys.get("format").ok_or_else(|| anyhow!("{name}: it must start with `format = {FORMAT}`"))?;
        ensure!(format.as_integer() == Some(FORMAT), "{name}: its format is {format}, and this version reads {FORMAT}");
        Ok(document)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.keys.contains_key(key)
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = self.text.lines().nth(line_and_column(&self.text, offset).0 - 1).unwrap_or_default();
            self.error(offset, noting_pasted(error.message(), line))
        })
    }

    /// `file:line` of a byte offset.
    pub(super) fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.name, line_and_column(&self.text, offset).0)
    }

    pub(super) fn error(&self, offset: usize, message: impl Display) -> anyhow::Error {
        anyhow!("{}: {message}", self.place(offset))
    }
}

fn check_size(text: &str) -> Result<()> {
    ensure!(text.len() <= BYTES, limits::passed("the size of a case file or a finding in bytes", BYTES));
    let tokens = || toml_parser::Source::new(text).lex().filter(|token| !token.span().is_empty()).count();
    let limit = || limits::passed("the number of tokens in a case file or a finding", TOKENS);
    ensure!(text.len() <= TOKENS || tokens() <= TOKENS, limit());
    Ok(())
}

/// TOML keys as JSON, which has no dates: one becomes its text.
pub(crate) fn to_json(table: &toml::Table) -> Map<String, Json> {
    fn convert(value: &toml::Value) -> Json {
        match value {
            toml::Value::Table(table) => Json::Object(to_json(table)),
            toml::Value::Array(values) => values.iter().map(convert).collect(),
            toml::Value::Datetime(date) => Json::String(date.to_string()),
            scalar => serde_json::json!(scalar),
        }
    }
    table.iter().map(|(key, value)| (key.clone(), convert(value))).collect()
}
