//! Cuts in the input.

use super::code::{shorter, smaller_numbers};
use super::{Knife, Subject};
use serde_json::{Value as Json, json};
use stepwright_kernel::Int;

pub(super) fn drop_calls(knife: &mut Knife, subject: &mut Subject) -> bool {
    subject.calls().is_some_and(|calls| knife.drop_run(calls))
}

/// Drops the world, a context or the parameters, or one of their keys.
pub(super) fn drop_keys(knife: &mut Knife, subject: &mut Subject) -> bool {
    drop_within(knife, &mut subject.input, "world", 4)
        || drop_within(knife, &mut subject.input, "parameters", 1)
        || subject.calls().into_iter().flatten().any(|call| drop_within(knife, call, "context", 1))
}

/// Drops a key of an object, or else one so many levels under it at most.
fn drop_within(knife: &mut Knife, object: &mut Json, key: &str, levels: usize) -> bool {
    let Some(keys) = object.as_object_mut().filter(|keys| keys.contains_key(key)) else { return false };
    if knife.is_next() {
        return keys.remove(key).is_some();
    }
    let inner: Vec<String> = keys[key].as_object().into_iter().flat_map(|inner| inner.keys().cloned()).collect();
    levels > 0 && inner.iter().any(|name| drop_within(knife, &mut keys[key], name, levels - 1))
}

pub(super) fn simplify_value(knife: &mut Knife, subject: &mut Subject) -> bool {
    let parameters = subject.input.get_mut("parameters").and_then(Json::as_object_mut);
    parameters.into_iter().flatten().any(|(_, value)| simplify(knife, value))
        || subject.calls().into_iter().flatten().any(|call| {
            call.get_mut("arg").is_some_and(|argument| simplify(knife, argument))
                || call.get_mut("context").and_then(Json::as_object_mut).into_iter().flatten().any(|(_, value)| {
                    let numbers = value.as_str().map_or(Vec::new(), numbers);
                    knife.replace(value, numbers.into_iter().map(Json::String).collect())
                })
        })
}

fn numbers(digits: &str) -> Vec<String> {
    Int::parse(digits).iter().flat_map(smaller_numbers).map(|number| number.to_string()).collect()
}

/// Makes one node of some Micheline plainer.
fn simplify(knife: &mut Knife, root: &mut Json) -> bool {
    let mut pending = vec![root];
    while let Some(data) = pending.pop() {
        let text = |key: &str| data[key].as_str().unwrap_or("");
        let mut plainer: Vec<Json> = numbers(text("int")).iter().map(|digits| json!({"int": digits})).collect();
        let characters = shorter(&Vec::from_iter(text("string").chars()));
        plainer.extend(characters.into_iter().map(|text| json!({"string": String::from_iter(text)})));
        let bytes = shorter(&hex::decode(text("bytes")).unwrap_or_default());
        plainer.extend(bytes.into_iter().map(|bytes| json!({"bytes": hex::encode(bytes)})));
        plainer.extend((text("prim") == "Some").then(|| json!({"prim": "None"})));
        if knife.replace(data, plainer) || data.as_array_mut().is_some_and(|all| knife.drop_run(all)) {
            return true;
        }
        let parts = if data.is_array() { Some(data) } else { data.get_mut("args") };
        pending.extend(parts.and_then(Json::as_array_mut).into_iter().flatten().rev());
    }
    false
}

/// The parts of a right comb of so many, in any of Micheline's spellings. `None` if it has fewer.
pub(super) fn uncomb(data: &Json, count: usize) -> Option<Vec<Json>> {
    let mut parts = vec![data.clone()];
    while parts.len() < count {
        let last = parts.pop()?;
        let (first, rest) = last.as_array().or(last["args"].as_array())?.split_first()?;
        parts.extend([first.clone(), comb(rest.to_vec())]);
    }
    Some(parts)
}

pub(super) fn comb(parts: Vec<Json>) -> Json {
    let paired = parts.into_iter().rev().reduce(|rest, part| json!({"prim": "Pair", "args": [part, rest]}));
    paired.unwrap_or_else(|| json!({"prim": "Unit"}))
}
