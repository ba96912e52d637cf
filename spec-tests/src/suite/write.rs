//! Writes cases as a person would.

use super::case::Written;
use super::compare::Rejection;
use super::document::FORMAT;
use crate::languages;
use crate::protocol::messages::{Request, Verdict};
use crate::protocol::oracle::{self, guarded};
use anyhow::{Context, Result, anyhow, bail};
use serde_json::json;
use std::collections::BTreeSet;
use stepwright_kernel::Coverage;
use toml::Value;
use toml_writer::{ToTomlKey, ToTomlValue, TomlStringBuilder};

const WIDTH: usize = 120;

/// A case that expects what the oracle answers to `request`. It names every rule that fired, or the one that rejected.
pub(crate) fn record(name: &str, request: &Request) -> Result<Written> {
    let mut coverage = Coverage::default();
    let reply = oracle::answer(request, &mut coverage);
    let language = languages::answering(request)?;
    let own = coverage.rules().filter(|rule| languages::guest(language.name(), rule).is_none());
    let mut case = Written {
        name: name.to_owned(),
        language: Some(language.name().to_owned()),
        edition: request.edition.clone(),
        rules: own.map(|rule| rule.id.to_owned()).collect::<BTreeSet<_>>().into_iter().collect(),
        fuel: request.fuel,
        path: request.path.clone().filter(|_| !request.files.is_empty()),
        program: Some(request.source.clone()).filter(|source| !(source.is_empty() && request.has_chain())),
        files: request.files.clone(),
        ..Written::default()
    };
    match (reply.verdict, &reply.output, reply.diagnostics.first().cloned()) {
        (Verdict::Accepted, None, _) => case.accepted = Some(true),
        (Verdict::Accepted, Some(output), _) => {
            let input = request.input.clone().unwrap_or(json!({}));
            let keys = guarded(|| language.write_scenario(&request.program(), &input, output));
            case.run = toml::Table::try_from(keys.map_err(|refusal| anyhow!("{refusal}"))?)
                .context("the run holds a value that TOML cannot, such as null")?;
        }
        (Verdict::Rejected, _, Some(why)) if !request.has_chain() => {
            case.rules = why.rule.iter().cloned().collect();
            case.rejected =
                Some(Rejection { rule: why.rule, line: why.line, code: why.code, phase: why.phase, message: None });
        }
        _ => bail!("the oracle has no answer to record: {}", reply.messages()),
    }
    Ok(case)
}

/// The text of a case file.
pub(crate) fn case_file(cases: &[Written]) -> Result<String> {
    let mut text = format!("format = {FORMAT}\n");
    for case in cases {
        text += &format!("\n[[case]]\n{}", keys(&toml::Table::try_from(case)?));
    }
    Ok(text)
}

/// One line for each key, but for a long array, which has one for each element.
fn keys(table: &toml::Table) -> String {
    let line = |(key, value): (&String, &Value)| {
        let key = key.to_toml_key();
        match (format!("{key} = {}\n", inline(value)), value) {
            (line, Value::Array(elements)) if line.len() > WIDTH => {
                let elements: String = elements.iter().map(|element| format!("  {},\n", inline(element))).collect();
                format!("{key} = [\n{elements}]\n")
            }
            (_, Value::Table(files)) if key == "files" => {
                files.iter().map(|(name, text)| format!("files.{} = {}\n", name.to_toml_key(), inline(text))).collect()
            }
            (line, _) => line,
        }
    };
    table.iter().map(line).collect()
}

fn inline(value: &Value) -> String {
    match value {
        Value::String(text) if text.contains('\n') => {
            let builder = TomlStringBuilder::new(text);
            builder.as_ml_literal().unwrap_or_else(|| builder.as_ml_basic()).to_toml_value()
        }
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_case_reads_back_whatever_its_text() {
        for text in ["plain", "two\nlines\n", "\n''' \"\"\" \\ \u{1B}\r\n'", ""] {
            let mut case = Written { name: text.into(), program: Some(text.into()), ..Written::default() };
            case.files.insert("a b.arl".into(), text.into());
            case.rejected = Some(Rejection { line: Some(2), ..Rejection::default() });
            case.run = toml::Table::try_from(json!({"calls": vec![json!({"call": text}); 20]})).unwrap();
            let file: toml::Table = case_file(&[case.clone()]).unwrap().parse().unwrap();
            assert_eq!(file["case"][0].clone().try_into::<Written>().unwrap(), case);
        }
    }
}
