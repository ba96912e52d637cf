//! The ways in which an implementation can disagree with the oracle.

use super::judged::{Judged, has_status};
use crate::protocol::messages::{Reply, Verdict};
use crate::report::text::excerpt;
use crate::suite::compare::{Comparison, Expectation, Party, Rejection, compare, locate_difference};
use crate::suite::finding::Disagreement as Kind;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// A message is told apart by this many of its first words.
const WORDS: usize = 12;
/// Implementations meter differently. Running out counts only where the oracle had this many times the fuel it burnt.
const FUEL_MARGIN: u64 = 10;

/// What shrinking must keep of a disagreement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Symptom {
    pub kind: Kind,
    /// The part of the output that differs, the rule that should reject, or a message without its names and numbers.
    pub detail: String,
}

impl Symptom {
    /// Whether what differs is an error value or an operation, which nothing later in a run depends on.
    pub(super) fn is_dead_end(&self) -> bool {
        self.kind == Kind::Output && ["value", "operations"].contains(&self.detail.as_str())
    }
}

/// How an implementation's reply stands to the oracle's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Agrees,
    Disagrees(Symptom),
    /// The oracle does not say what must happen.
    Undecided,
    /// The implementation does not say.
    Unsupported,
}

pub(super) fn diagnose(program: &Judged, reply: &Reply) -> Outcome {
    let disagrees = |kind, detail| Outcome::Disagrees(Symptom { kind, detail });
    let rule = || program.rejecting_rule().unwrap_or("syntax").to_owned();
    match (program.reply.verdict, reply.verdict) {
        (Verdict::Error, _) => disagrees(Kind::Stepwright, mask(&program.reply.messages())),
        _ if !program.is_decided() => Outcome::Undecided,
        (_, Verdict::Unsupported) => Outcome::Unsupported,
        (_, Verdict::Error) => Outcome::Disagrees(fault(&reply.messages())),
        (Verdict::Rejected, Verdict::Accepted) => disagrees(Kind::Accepts, rule()),
        (Verdict::Rejected, _) => match comparison(program, reply) {
            Comparison::Conforms => Outcome::Agrees,
            _ => disagrees(Kind::Code, rule()),
        },
        (_, Verdict::Rejected) => disagrees(Kind::Rejects, mask(&reply.messages())),
        _ => match (&program.reply.output, &reply.output) {
            (None, _) => Outcome::Agrees,
            (_, Some(output)) if has_status(output, "out_of_fuel") && is_short_of_fuel(program) => Outcome::Undecided,
            (Some(expected), Some(output @ Json::Object(_))) => {
                place(expected, output).map_or(Outcome::Agrees, |place| disagrees(Kind::Output, place))
            }
            _ => disagrees(Kind::Error, "an accepted run has no output".to_owned()),
        },
    }
}

/// The reply, held to the oracle's as a case would hold it.
pub(super) fn comparison(program: &Judged, reply: &Reply) -> Comparison {
    let expectation = match (&program.reply.output, program.reply.diagnostics.first()) {
        (_, Some(why)) => Expectation::Rejected(Rejection { code: why.code.clone(), ..Rejection::default() }),
        (Some(output), None) => Expectation::Output(output.clone()),
        (None, None) => Expectation::Accepted,
    };
    compare(&program.question(), &expectation, reply, Party::Other)
}

fn is_short_of_fuel(program: &Judged) -> bool {
    program.request.fuel.is_some_and(|fuel| program.fuel_burnt > fuel / FUEL_MARGIN)
}

/// Where two outputs first differ, without the indices and names that shrinking changes.
fn place(expected: &Json, output: &Json) -> Option<String> {
    let (path, [wanted, got]) = locate_difference(expected, output)?;
    let mut keys = path.split('.').skip(1).map(|key| key.split('[').next().unwrap_or(key));
    let key = keys.find(|key| !["calls", "steps"].contains(key)).unwrap_or("calls");
    let word = |side: Option<Json>| excerpt(side.as_ref().and_then(Json::as_str).unwrap_or("nothing"), 20);
    Some(if key == "status" { format!("status {}, not {}", word(got), word(wanted)) } else { key.to_owned() })
}

/// Tells apart the errors that the harness makes of a dead or silent process from those that it was sent.
fn fault(message: &str) -> Symptom {
    let (kind, detail) = match message {
        _ if message.starts_with("timed out") => (Kind::Timeout, String::new()),
        _ if message.starts_with("crashed before") => (Kind::Crash, mask(message.lines().last().unwrap_or_default())),
        _ if message.starts_with("bad reply") => (Kind::Error, "bad reply".to_owned()),
        _ => (Kind::Error, mask(message)),
    };
    Symptom { kind, detail }
}

/// The start of a message, with `_` for whatever varies from program to program: anything quoted or bracketed, and
/// any word with a digit or an underscore in it.
pub(super) fn mask(message: &str) -> String {
    let line = message.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let (mut plain, mut closers) = (String::new(), Vec::new());
    for character in line.chars().take(1000) {
        let starts_word = !plain.ends_with(char::is_alphanumeric);
        let closer = match character {
            '(' => Some(')'),
            '[' => Some(']'),
            '{' => Some('}'),
            '"' | '`' => Some(character),
            '\'' if starts_word => Some(character),
            _ => None,
        };
        match (closers.last(), closer) {
            (Some(&awaited), _) if awaited == character || (awaited, character) == ('`', '\'') => drop(closers.pop()),
            (Some('"' | '`' | '\''), _) | (Some(_), None) => {}
            (Some(_), Some(closer)) => closers.push(closer),
            (None, Some(closer)) => {
                closers.push(closer);
                plain.push('_');
            }
            (None, None) => plain.push(character),
        }
    }
    let varies = |word: &str| word.contains(|c: char| c.is_ascii_digit() || c == '_');
    let mut words: Vec<&str> = plain.split_whitespace().map(|word| if varies(word) { "_" } else { word }).collect();
    words.dedup();
    words.truncate(WORDS);
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::messages::Request;
    use serde_json::json;

    fn outcome(source: &str, reply: Json) -> Outcome {
        let request = Request { fuel: Some(1000), ..Request::run("krypton", source, json!({})) };
        diagnose(&Judged::new(request), &serde_json::from_value(reply).unwrap())
    }

    #[test]
    fn names_and_numbers_are_masked() {
        assert_eq!(mask("compiler crash: no `v1` at 3:14\nmore"), "compiler crash: no _ at _");
        assert_eq!(mask("ADD cannot take [pair (nat) int]"), mask("ADD cannot take [string]"));
        assert_eq!(mask("can't find 'a' in \"b (\" or x_y"), "can't find _ in _ or _");
    }

    #[test]
    fn each_way_to_disagree_has_its_kind() {
        let kind = |source, reply| match outcome(source, reply) {
            Outcome::Disagrees(symptom) => symptom.kind,
            other => panic!("{other:?}"),
        };
        let error = |message| json!({"verdict": "error", "message": message});
        assert_eq!(kind("Output(1);", json!({"verdict": "accepted", "output": {"text": ["2"]}})), Kind::Output);
        assert_eq!(kind("Output(1);", json!({"verdict": "rejected"})), Kind::Rejects);
        assert_eq!(kind("Output(x);", json!({"verdict": "accepted"})), Kind::Accepts);
        let wrong_code = json!({"verdict": "rejected", "diagnostics": [{"message": "", "code": "0"}]});
        assert_eq!(kind("Var x;", wrong_code), Kind::Code);
        assert_eq!(kind("Output(1);", error("compiler crash: oops")), Kind::Error);
        assert_eq!(kind("Output(1);", error("crashed before it replied")), Kind::Crash);
        assert_eq!(kind("Output(1);", error("timed out: no reply")), Kind::Timeout);
    }

    #[test]
    fn what_either_side_leaves_open_is_no_disagreement() {
        let ran = |status| json!({"verdict": "accepted", "output": {"status": status, "text": []}});
        assert_eq!(outcome("While True { }", ran("ok")), Outcome::Undecided);
        assert_eq!(outcome("Output(1);", json!({"verdict": "unsupported"})), Outcome::Unsupported);
        let long = "Var i = 0; While i < 30 { i = i + 1; }";
        assert_eq!(outcome(long, ran("ok")), Outcome::Agrees);
        assert_eq!(outcome(long, ran("out_of_fuel")), Outcome::Undecided);
        assert!(matches!(outcome("Var i = 0;", ran("out_of_fuel")), Outcome::Disagrees(_)));
    }
}
