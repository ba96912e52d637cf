//! Whether a reply is the one expected, and if not, how it differs.

use crate::protocol::messages::{Diagnostic, Phase, Reply, Request, Verdict, word};
use crate::protocol::oracle::guarded;
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{diff, excerpt};
use crate::{ids, languages};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};

/// The key of an object that stands for a value compared whole.
const EXACTLY: &str = "$exactly";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expectation {
    Accepted,
    Rejected(Rejection),
    Unsupported,
    /// Part of the output of a run: see [`Scenario`](stepwright_kernel::Scenario).
    Output(Json),
}

/// What is expected of a diagnostic.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as `{ rule = \"…\", line = 3 }`, or `{}`")]
pub(crate) struct Rejection {
    pub rule: Option<String>,
    pub line: Option<usize>,
    pub code: Option<String>,
    pub phase: Option<Phase>,
    /// A part of the message.
    pub message: Option<String>,
}

/// Who is answering. The oracle is held to all that is expected; others only to what the language requires.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Party {
    Oracle,
    Other,
}

/// How a reply stands to an expectation. The text is for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Conforms,
    Differs(String),
    /// Another implementation cannot be held to this.
    Skipped(String),
    /// It gave no answer about the program.
    Error(String),
}

pub(crate) fn compare(request: &Request, expectation: &Expectation, reply: &Reply, party: Party) -> Comparison {
    let undefined = matches!(expectation, Expectation::Output(output) if output["status"] == "undefined");
    let difference = match (expectation, reply.verdict) {
        (_, Verdict::Error) => return Comparison::Error(reply.messages()),
        (_, Verdict::Unsupported) if party == Party::Other => return Comparison::Skipped(reply.messages()),
        _ if undefined && party == Party::Other => None,
        (Expectation::Accepted, Verdict::Accepted) | (Expectation::Unsupported, Verdict::Unsupported) => None,
        (Expectation::Rejected(rejection), Verdict::Rejected) => {
            let shown = |why| format!("{why}\n{}", describe_refusal(request, reply, false));
            rejection_difference(request, rejection, &reply.diagnostics, party).map(shown)
        }
        (Expectation::Output(expected), Verdict::Accepted) => match &reply.output {
            Some(output @ Json::Object(_)) => describe_difference(request, expected, output),
            _ => return Comparison::Error("bad reply: an accepted `run` has no `output` object".to_owned()),
        },
        _ => Some(wrong_verdict(request, expectation, reply)),
    };
    difference.map_or(Comparison::Conforms, Comparison::Differs)
}

pub(super) fn wrong_verdict(request: &Request, expectation: &Expectation, reply: &Reply) -> String {
    let expected = match expectation {
        Expectation::Accepted | Expectation::Output(_) => Verdict::Accepted,
        Expectation::Rejected(_) => Verdict::Rejected,
        Expectation::Unsupported => Verdict::Unsupported,
    };
    let why = describe_refusal(request, reply, false);
    format!("expected {}, got {}\n{why}", word(expected), word(reply.verdict)).trim_end().to_owned()
}

fn rejection_difference(
    request: &Request,
    expected: &Rejection,
    diagnostics: &[Diagnostic],
    party: Party,
) -> Option<String> {
    if party == Party::Other {
        let codes: Vec<&str> = diagnostics.iter().filter_map(|diagnostic| diagnostic.code.as_deref()).collect();
        let code = expected.code.as_deref().filter(|code| !codes.is_empty() && !codes.contains(code))?;
        return Some(format!("expected the code {code}, got {}", codes.join(", ")));
    }
    let (expected, got) = (json!(expected), json!(diagnostics.first()));
    let holds = |key: &str, wanted: &Json| match (key, wanted.as_str(), got[key].as_str()) {
        ("message", Some(part), Some(message)) => message.contains(part),
        ("rule", Some(id), Some(rule)) if let Ok(language) = languages::named(&request.language) => {
            ids::resolve(language, id).iter().any(|it| it.id == rule)
        }
        _ => wanted.is_null() || *wanted == got[key],
    };
    let (key, wanted) = expected.as_object()?.iter().find(|(key, wanted)| !holds(key, wanted))?;
    Some(format!("expected a rejection with {key} {wanted}, got {}", got[key]))
}

/// Whether every output would meet this expectation.
pub(super) fn says_nothing(expected: &Json) -> bool {
    expected.as_object().is_some_and(|keys| keys.iter().all(|(key, part)| key == "message" || is_vacuous(part)))
}

fn is_vacuous(expected: &Json) -> bool {
    exact(expected).is_none() && expected.as_object().is_some_and(|keys| keys.values().all(is_vacuous))
}

fn exact(expected: &Json) -> Option<&Json> {
    expected.get(EXACTLY)
}

/// An output as it is compared: with no `message`, even in a step, and with a missing `status` as `ok` where `other`
/// has one.
fn comparable(output: &Json, other: &Json) -> Json {
    let mut keys = exact(output).unwrap_or(output).as_object().cloned().unwrap_or_default();
    keys.shift_remove("message");
    for step in keys.get_mut("steps").and_then(Json::as_array_mut).into_iter().flatten() {
        step.as_object_mut().and_then(|step| step.shift_remove("message"));
    }
    if exact(other).unwrap_or(other).get("status").is_some() {
        keys.entry("status").or_insert(json!("ok"));
    }
    if exact(output).is_some() { json!({ EXACTLY: keys }) } else { Json::Object(keys) }
}

/// The output nearest to `actual` that meets `expected`. It is `actual` itself if that does.
fn mend(expected: &Json, actual: &Json) -> Json {
    match expected {
        _ if let Some(whole) = exact(expected) => whole.clone(),
        Json::Object(parts) => {
            let mut mended = actual.as_object().filter(|got| is_akin(parts, got)).cloned().unwrap_or_else(Map::new);
            mended.extend(parts.iter().map(|(key, part)| (key.clone(), mend(part, &actual[key]))));
            Json::Object(mended)
        }
        Json::Array(parts) => parts.iter().enumerate().map(|(index, part)| mend(part, &actual[index])).collect(),
        scalar => scalar.clone(),
    }
}

/// Whether two objects are the same kind of value. A blend of two kinds would show as neither.
fn is_akin(expected: &Map<String, Json>, got: &Map<String, Json>) -> bool {
    let differs = |tag: &str| expected.get(tag).is_some_and(|wanted| got.get(tag) != Some(wanted));
    let shares_a_key = expected.is_empty() || expected.keys().any(|key| got.contains_key(key));
    shares_a_key && !differs("prim") && !(differs("status") && got.contains_key("value"))
}

/// The path to the first place where two values part ways, and what each has there.
fn first_difference<'a>(
    path: String,
    wanted: Option<&'a Json>,
    got: Option<&'a Json>,
) -> Option<(String, [Option<&'a Json>; 2])> {
    match (wanted, got) {
        (Some(Json::Object(wanted)), Some(Json::Object(got))) => {
            // A wrong status is the cause of whatever else differs beside it.
            let only_got = got.keys().filter(|key| !wanted.contains_key(*key));
            let others = wanted.keys().chain(only_got).map(String::as_str).filter(|key| *key != "status");
            let mut keys = std::iter::once("status").chain(others);
            keys.find_map(|key| first_difference(format!("{path}.{key}"), wanted.get(key), got.get(key)))
        }
        (Some(Json::Array(wanted)), Some(Json::Array(got))) => (0..wanted.len().max(got.len()))
            .find_map(|index| first_difference(format!("{path}[{index}]"), wanted.get(index), got.get(index))),
        _ => (wanted != got).then_some((path, [wanted, got])),
    }
}

/// The path at which an output first departs from what is expected, and what each has there.
pub(crate) fn locate_difference(expected: &Json, output: &Json) -> Option<(String, [Option<Json>; 2])> {
    let actual = comparable(output, expected);
    let wanted = mend(&comparable(expected, output), &actual);
    let (path, sides) = first_difference("output".to_owned(), Some(&wanted), Some(&actual))?;
    Some((path, sides.map(Option::<&Json>::cloned)))
}

/// Where an output first departs from what is expected, then both in the language's notation. `None` if it does not.
pub(crate) fn describe_difference(request: &Request, expected: &Json, output: &Json) -> Option<String> {
    let (path, sides) = locate_difference(expected, output)?;
    let wanted = mend(&comparable(expected, output), &comparable(output, expected));
    let [want, got] = sides.map(|side| side.map_or("nothing".to_owned(), |value| excerpt(&value.to_string(), 200)));
    let shown = show_output(request, &wanted).zip(show_output(request, output)).filter(|(wanted, got)| wanted != got);
    let lines = shown.map_or(String::new(), |(wanted, got)| format!("\n{}", diff(&wanted, &got)));
    Some(format!("{path}: expected {want}, got {got}{lines}"))
}

/// An output in the language's own notation.
pub(crate) fn show_output(request: &Request, output: &Json) -> Option<String> {
    let language = languages::answering(request).ok()?;
    guarded(|| Ok(language.show_output(&request.program(), request.input.as_ref().unwrap_or(&json!({})), output))).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(expectation: Expectation, reply: Json, party: Party) -> Comparison {
        compare(&Request::run("none", "", json!({})), &expectation, &serde_json::from_value(reply).unwrap(), party)
    }

    fn difference(expected: Json, output: Json) -> Option<String> {
        describe_difference(&Request::check("none", ""), &expected, &output)
    }

    #[test]
    fn keys_left_out_are_not_compared_but_lengths_and_exact_values_are() {
        let output = json!({"calls": [{"storage": {"a": {"prim": "None", "args": [1]}, "b": 2}}]});
        assert_eq!(difference(json!({"calls": [{"storage": {"b": 2}}]}), output.clone()), None);
        let differs = |expected| difference(expected, output.clone()).unwrap();
        assert_eq!(differs(json!({"calls": [{"storage": {"b": 3}}]})), "output.calls[0].storage.b: expected 3, got 2");
        assert_eq!(differs(json!({"calls": [{}, {}]})), "output.calls[1]: expected {}, got nothing");
        assert_eq!(differs(json!({"absent": null})), "output.absent: expected null, got nothing");
        assert!(differs(json!({"calls": []})).starts_with("output.calls[0]: expected nothing"));
        let whole = json!({"calls": [{"storage": {"a": {"$exactly": {"prim": "None"}}}}]});
        assert_eq!(differs(whole), "output.calls[0].storage.a.args: expected nothing, got [1]");
    }

    #[test]
    fn what_is_expected_is_not_blended_with_another_kind_of_value() {
        for (expected, got) in [
            (json!({"string": "a"}), json!({"int": "1"})),
            (json!({"prim": "None"}), json!({"prim": "Some", "args": [1]})),
            (json!({"status": "ok"}), json!({"status": "failed", "value": 1})),
        ] {
            assert_eq!(mend(&expected, &got), expected);
        }
    }

    #[test]
    fn a_missing_status_is_ok_and_a_message_is_never_compared() {
        assert!(difference(json!({"text": []}), json!({"status": "failed", "text": []})).is_some());
        assert_eq!(difference(json!({"status": "ok"}), json!({"text": []})), None);
        let failed = |message| json!({"status": "failed", "message": message});
        assert_eq!(difference(failed("a"), failed("b")), None);
        assert_eq!(difference(json!({"$exactly": failed("a")}), failed("b")), None);
        assert!(says_nothing(&json!({"message": "a", "storage": {}})) && !says_nothing(&json!({"text": []})));
    }

    #[test]
    fn undefined_binds_only_the_oracle() {
        let undefined = || Expectation::Output(json!({"status": "undefined"}));
        let reply = || json!({"verdict": "accepted", "output": {"status": "ok"}});
        assert_eq!(judged(undefined(), reply(), Party::Other), Comparison::Conforms);
        assert!(matches!(judged(undefined(), reply(), Party::Oracle), Comparison::Differs(_)));
    }

    #[test]
    fn others_are_held_to_the_verdict_and_to_a_code_if_they_give_one() {
        let rejection = Rejection { line: Some(5), code: Some("501".into()), ..Rejection::default() };
        let judge = |reply, party| judged(Expectation::Rejected(rejection.clone()), reply, party);
        let rejected = |code: Json| json!({"verdict": "rejected", "diagnostics": [{"message": "", "code": code}]});
        assert_eq!(judge(rejected(Json::Null), Party::Other), Comparison::Conforms);
        assert!(matches!(judge(rejected(json!("606")), Party::Other), Comparison::Differs(_)));
        assert!(
            matches!(judge(rejected(json!("501")), Party::Oracle), Comparison::Differs(why) if why.contains("line 5"))
        );
        assert!(matches!(judge(json!({"verdict": "error"}), Party::Other), Comparison::Error(_)));
        assert!(matches!(judge(json!({"verdict": "unsupported"}), Party::Other), Comparison::Skipped(_)));
    }
}
