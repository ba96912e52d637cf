//! JSON Lines from a peer that is not trusted to be sensible.

use anyhow::{Context, Result, anyhow, ensure};
use serde::de::{DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer as _};
use serde_json::{Deserializer, Value as Json};
use std::fmt;
use std::io::{self, BufRead, Read};
use stepwright_kernel::limits;

const LINE_BYTES: usize = 4 * limits::SOURCE_BYTES;
/// A level of Micheline takes two of JSON, and the language must be the one to say that a value is too deep.
const DEPTH: usize = 4 * limits::NESTING;
/// A parsed value takes up to a hundred times the room of its text.
const VALUES: usize = 2_000_000;
/// So a line of this length takes little room, whatever it holds.
pub(super) const SHORT_BYTES: usize = 1 << 20;

/// The next line with its line end, or `None` at the end of input. A line that [`is_too_long`] is read only in part.
pub(crate) fn read(reader: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    reader.take(LINE_BYTES as u64 + 2).read_until(b'\n', &mut line)?;
    Ok((!line.is_empty()).then_some(line))
}

pub(crate) fn is_too_long(line: &[u8]) -> bool {
    let line = line.strip_suffix(b"\n").map_or(line, |line| line.strip_suffix(b"\r").unwrap_or(line));
    line.len() > LINE_BYTES
}

/// Parses one JSON object.
pub(crate) fn parse(line: &[u8]) -> Result<Json> {
    ensure!(!is_too_long(line), limits::passed("the length of a line in bytes", LINE_BYTES));
    let text = str::from_utf8(line).context("the line is not UTF-8")?.trim_start_matches('\u{FEFF}').trim_end();
    check_shape(text)?;
    let mut reader = Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let mut value =
        Json::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value)).context("not JSON")?;
    ensure!(value.is_object(), "not a JSON object");
    if line.len() > SHORT_BYTES {
        compact(&mut value);
    }
    Ok(value)
}

/// A parser leaves room to grow in each array and object, which nearly doubles the size of Micheline.
fn compact(value: &mut Json) {
    match value {
        Json::Array(items) => {
            items.shrink_to_fit();
            items.iter_mut().for_each(compact);
        }
        Json::Object(keys) => {
            *keys = std::mem::take(keys).into_iter().collect();
            keys.values_mut().for_each(compact);
        }
        _ => {}
    }
}

/// Reads a message out of an object. An error names the key at fault.
pub(crate) fn interpret<T: DeserializeOwned>(object: Json) -> Result<T> {
    serde_path_to_error::deserialize(object).map_err(|error| match error.path().iter().next() {
        Some(_) => anyhow!("`{}`: {}", error.path(), error.inner()),
        None => anyhow!("{}", error.inner()),
    })
}

/// Bounds the depth and the number of values, before a recursive parser sees them.
fn check_shape(text: &str) -> Result<()> {
    let (mut depth, mut values, mut in_string) = (0_usize, 1, false);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => drop(bytes.next()),
            (b'[' | b'{', false) => {
                let is_empty = matches!(bytes.clone().find(|next| !next.is_ascii_whitespace()), Some(b']' | b'}'));
                (depth, values) = (depth + 1, values + usize::from(!is_empty));
                ensure!(depth <= DEPTH, limits::passed("the depth of JSON", DEPTH));
            }
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            (b',', false) => values += 1,
            _ => {}
        }
    }
    ensure!(values <= VALUES, limits::passed("the number of JSON values on a line", VALUES));
    Ok(())
}

/// The `id` of a line that [`parse`] refuses, if it can be reached before the damage. Otherwise `null`.
pub(crate) fn salvage_id(line: &[u8]) -> Json {
    // An array or an object could be what made the line too large.
    id_of::<Json>(&line[..line.len().min(SHORT_BYTES)])
        .filter(|id| !id.is_number())
        .or_else(|| id_of::<String>(line).map(Json::String))
        .or_else(|| id_of(line).map(Json::Number))
        .unwrap_or_default()
}

fn id_of<T: DeserializeOwned>(line: &[u8]) -> Option<T> {
    struct Search<'a, T>(&'a mut Option<T>);

    impl<'de, T: DeserializeOwned> Visitor<'de> for Search<'_, T> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
            while let Some(key) = object.next_key::<String>()? {
                if key == "id" {
                    return object.next_value().map(|id| *self.0 = Some(id));
                }
                object.next_value::<IgnoredAny>()?;
            }
            Ok(())
        }
    }

    let mut id = None;
    // The line is known to be bad, so an error here is no news.
    let _ = Deserializer::from_slice(line).deserialize_map(Search(&mut id));
    id
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nested(depth: usize) -> String {
        format!(r#"{{"deep": {}{}, "id": 7}}"#, "[".repeat(depth), "]".repeat(depth))
    }

    #[test]
    fn deep_json_is_read_up_to_the_limit_and_keeps_its_id_beyond() {
        crate::threads::on_big_stack(|| assert_eq!(parse(nested(DEPTH - 1).as_bytes()).unwrap()["id"], 7));
        assert!(parse(nested(200_000).as_bytes()).unwrap_err().to_string().contains("depth of JSON"));
        assert_eq!(salvage_id(nested(200_000).as_bytes()), 7);
    }

    #[test]
    fn brackets_in_strings_are_not_nesting() {
        let line = format!(r#"{{"source": "\"{}"}}"#, "[".repeat(2 * DEPTH));
        assert!(parse(line.as_bytes()).is_ok());
    }
}
