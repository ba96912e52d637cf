//! The keys of a Michelson case, in which values are written in the language's own notation.

use super::alone::signature;
use super::input::{CONTEXT, Call, Input, context_value};
use super::{read, within};
use crate::data::{Script, Spelling, Type, Value};
use crate::syntax::Prim;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::{Refusal, Scenario};
use stepwright_tezos::exchange::micheline;
use stepwright_tezos::{Micheline, parse_michelson};

type Keys = Map<String, Json>;
type Read<T> = Result<T, Refusal>;

fn error<T>(message: String) -> Read<T> {
    Err(Refusal::Error(message))
}

fn unknown<T>(key: &str, known: &str) -> Read<T> {
    error(format!("unknown key `{key}`: expected {known}"))
}

fn text(json: &Json) -> Read<&str> {
    json.as_str().map_or_else(|| error(format!("expected a string in Michelson's notation, found `{json}`")), Ok)
}

fn table(json: &Json) -> Read<&Keys> {
    json.as_object().map_or_else(|| error(format!("expected a table, found `{json}`")), Ok)
}

fn each<T>(json: &Json, mut read: impl FnMut(&Keys) -> Read<T>) -> Read<Vec<T>> {
    let Some(all) = json.as_array() else { return error(format!("expected a list, found `{json}`")) };
    all.iter().zip(1..).map(|(item, n)| within(format_args!("number {n}"), table(item).and_then(&mut read))).collect()
}

fn parsed(text: &str) -> Read<Micheline> {
    parse_michelson(text).map_err(|(_, why)| Refusal::Error(format!("`{text}`: {why}")))
}

fn exactly(data: &Micheline) -> Json {
    json!({"$exactly": data.to_json()})
}

/// A value that is given, as it is written, once it is found to be of its type.
fn given(script: &Script, text: &str, ty: &Type) -> Read<Json> {
    let data = parsed(text)?;
    read(&data, ty, script.dialect).map(|_| data.to_json())
}

/// A reply has `Lambda` for every lambda, and a case may too.
fn expected(script: &Script, written: &Json, ty: &Type) -> Read<Json> {
    match read(&parsed(text(written)?)?, ty, script.dialect) {
        Err(Refusal::Rejected(_)) if ty.has(Prim::lambda) && text(written)?.contains("Lambda") => untyped(written),
        value => Ok(exactly(&value?.written(Spelling::Canonical)?)),
    }
}

/// A value without a declared type is written as a reply has it, except that a right comb may be flat.
fn untyped(written: &Json) -> Read<Json> {
    fn nested(data: Micheline) -> Micheline {
        let each = |parts: Vec<Micheline>| parts.into_iter().map(nested);
        stepwright_kernel::limits::with_stack(|| match data {
            Micheline::Prim { name, args, .. } if name == "Pair" && (2..=1000).contains(&args.len()) => {
                let comb = each(args).rev().reduce(|rest, first| Micheline::prim("Pair", vec![first, rest]));
                comb.unwrap_or(Micheline::Seq(Vec::new()))
            }
            Micheline::Prim { name, args, annots } => Micheline::Prim { name, args: each(args).collect(), annots },
            Micheline::Seq(items) => Micheline::Seq(each(items).collect()),
            leaf => leaf,
        })
    }
    Ok(exactly(&nested(parsed(text(written)?)?)))
}

/// A unit test has the one key `holds`.
pub(crate) fn read_unit_test(written: &Keys) -> Read<Scenario> {
    if let Some(key) = written.keys().find(|key| *key != "holds") {
        return unknown(key, "only `holds`, in a unit test");
    }
    let expected = match written.get("holds") {
        Some(Json::Bool(holds)) => json!({"status": if *holds { "ok" } else { "failed" }}),
        Some(other) => return error(format!("`holds` is `true` or `false`, not `{other}`")),
        None => json!({}),
    };
    Ok(Scenario { input: json!({}), expected })
}

pub(crate) fn read_script(script: &Script, written: &Keys) -> Read<Scenario> {
    let (mut input, mut output) = (json!({}), json!({}));
    for (key, value) in written {
        let read = match key.as_str() {
            "storage" => text(value).and_then(|text| given(script, text, &script.storage.1)).map(|it| input[key] = it),
            "world" => world(value, 0).map(|contracts| input[key] = json!({"contracts": contracts})),
            "calls" => each(value, |call| read_call(script, call)).map(|calls| {
                let (given, expected): (Vec<_>, Vec<_>) = calls.into_iter().unzip();
                (input[key], output[key]) = (given.into(), expected.into());
            }),
            _ => return unknown(key, "`storage`, `world` or `calls`"),
        };
        within(format_args!("`{key}`"), read)?;
    }
    Ok(Scenario { input, expected: output })
}

/// Gives the call's input and its expected output.
fn read_call(script: &Script, written: &Keys) -> Read<(Json, Json)> {
    let (is_view, source) = match (written.get("call"), written.get("view")) {
        (Some(call), None) => (false, text(call)?),
        (None, Some(view)) => (true, text(view)?),
        _ => return error("expected either `call` or `view`".into()),
    };
    let source = source.trim().trim_start_matches('%');
    let end = source.find(|it: char| !it.is_ascii_alphanumeric() && !"_.%@".contains(it)).unwrap_or(source.len());
    let (name, argument) = (&source[..end], source[end..].trim());
    if name.is_empty() {
        return error("expected the name of an entrypoint and its argument, such as `default 3`".into());
    }
    let is_view = is_view || (script.entrypoint(name).is_none() && script.view(name).is_some());
    let call = Call { view: is_view.then(|| name.to_owned()), entry: Some(name.to_owned()), ..Call::default() };
    let (_, takes) = signature(script, &call)?;
    let argument = given(script, if ["", "()"].contains(&argument) { "Unit" } else { argument }, &takes)?;
    let mut input = json!({if is_view { "view" } else { "entry" }: name, "arg": argument});
    let mut output = json!({"status": if written.contains_key("fails") { "failed" } else { "ok" }});
    for (key, value) in written {
        let read = match (key.as_str(), CONTEXT.iter().find(|(name, _)| name == key)) {
            ("call" | "view", _) => Ok(()),
            (_, Some((_, ty))) => context(value, *ty).map(|text| input["context"][key] = text.into()),
            ("storage", _) => expected(script, value, &script.storage.1).map(|it| output[key] = json!({"storage": it})),
            ("operations", _) => each(value, read_operation).map(|operations| output[key] = operations.into()),
            ("fails", _) => untyped(value).map(|reason| output["value"] = reason),
            ("returns", _) if let Some(view) = script.view(name).filter(|_| is_view) => {
                expected(script, value, &view.gives).map(|result| output["value"] = result)
            }
            ("status", _) => text(value).map(|status| output[key] = status.into()),
            _ => {
                return unknown(
                    key,
                    "`storage`, `operations`, `fails`, `status`, a view's `returns`, or a key of the context",
                );
            }
        };
        within(format_args!("`{key}`"), read)?;
    }
    Ok((input, output))
}

/// A value of the context, with or without its quotes, as the protocol has it.
fn context(written: &Json, ty: Prim) -> Read<String> {
    let value: Value = context_value(text(written)?.trim_matches('"'), ty)?;
    Ok(match value.written(Spelling::Canonical)? {
        Micheline::String(text) => text,
        number => number.to_string(),
    })
}

fn read_operation(written: &Keys) -> Read<Json> {
    let read = written.iter().map(|(key, value)| {
        let value = match key.as_str() {
            "to" | "delegate" if value == "None" => Json::Null,
            "kind" | "to" | "entry" | "tag" | "delegate" => text(value)?.into(),
            "amount" => context(value, Prim::mutez)?.into(),
            "arg" | "value" | "storage" => untyped(value)?,
            _ => {
                return unknown(key, "`kind`, `to`, `entry`, `amount`, `arg`, `tag`, `value`, `delegate` or `storage`");
            }
        };
        Ok((key.clone(), value))
    });
    read.collect::<Read<Keys>>().map(Json::Object)
}

/// `{ ADDRESS = { entrypoints = { NAME = TYPE }, views = { NAME = { type, result } } } }`
fn world(written: &Json, depth: usize) -> Read<Json> {
    if let Json::String(text) = written {
        return Ok(parsed(text)?.to_json());
    }
    let known: &[&str] = [&[][..], &["entrypoints", "views"], &[], &["type", "result"]].get(depth).unwrap_or(&&[][..]);
    let parts = table(written)?.iter().map(|(key, part)| match known.is_empty() || known.contains(&key.as_str()) {
        true => Ok((key.clone(), world(part, depth + 1)?)),
        false => unknown(key, &format!("`{}`", known.join("` or `"))),
    });
    parts.collect::<Read<Keys>>().map(Json::Object)
}

/// A value of the protocol in Michelson's notation.
fn shown(json: &Json) -> String {
    let json = json.get("$exactly").unwrap_or(json);
    micheline(json).map_or_else(|_| json.to_string(), |data| data.to_string())
}

fn entries(json: &Json) -> impl Iterator<Item = (&String, &Json)> {
    json.as_object().into_iter().flatten()
}

fn shown_world(written: &Json) -> Json {
    match micheline(written) {
        Ok(data) => data.to_string().into(),
        Err(_) => entries(written).map(|(key, part)| (key.clone(), shown_world(part))).collect(),
    }
}

fn shown_operation(operation: &Json) -> Json {
    let part = |value: &Json| match value {
        Json::Null => "None".to_owned(),
        Json::String(text) => text.clone(),
        data => shown(data),
    };
    entries(operation).map(|(key, value)| (key.clone(), part(value))).collect()
}

/// The inverse of [`read_script`]. The output may be partial.
pub(crate) fn write(input: &Json, output: &Json) -> Read<Keys> {
    let (mut keys, given) = (Keys::new(), Input::read(input)?);
    keys.extend(given.storage.as_ref().map(|storage| ("storage".to_owned(), shown(storage).into())));
    keys.extend(input["world"].get("contracts").map(|contracts| ("world".to_owned(), shown_world(contracts))));
    let calls = given.calls.iter().enumerate().map(|(index, call)| write_call(call, &output["calls"][index]));
    keys.insert("calls".to_owned(), calls.collect());
    Ok(keys)
}

fn write_call(call: &Call, output: &Json) -> Json {
    let name = call.view.as_deref().or(call.entry.as_deref()).unwrap_or("default");
    let argument = match call.arg.as_ref().map_or("Unit".to_owned(), shown) {
        applied if applied.starts_with(char::is_alphabetic) && applied.contains(' ') => format!("({applied})"),
        atom => atom,
    };
    let mut written = json!({if call.view.is_some() { "view" } else { "call" }: format!("{name} {argument}")});
    for (key, _) in CONTEXT.iter().filter(|(key, _)| call.context.contains_key(*key)) {
        written[key] = call.context[*key].clone().into();
    }
    for (key, value) in entries(output) {
        let (key, value) = match (key.as_str(), output["status"].as_str()) {
            ("storage", _) if let Some(storage) = value.get("storage") => ("storage", shown(storage).into()),
            ("operations", _) => ("operations", value.as_array().into_iter().flatten().map(shown_operation).collect()),
            ("value", Some("failed")) => ("fails", shown(value).into()),
            ("value", _) => ("returns", shown(value).into()),
            ("status", Some(status)) if status != "ok" && output.get("value").is_none() => ("status", status.into()),
            _ => continue,
        };
        written[key] = value;
    }
    written
}

/// The output of a script as lines for a person.
pub(crate) fn describe(input: &Json, output: &Json) -> Read<String> {
    let plain = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let deployed =
        output["storage"].get("storage").map(|storage| format!("deployed\n  storage = {}\n", shown(storage)));
    let mut text = deployed.unwrap_or_default();
    for call in write(input, output)?["calls"].as_array().into_iter().flatten() {
        let outcome = match (&call["fails"], &call["returns"], &call["status"]) {
            (Json::String(reason), ..) => format!("fails with {reason}"),
            (_, Json::String(result), _) => format!("returns {result}"),
            (.., status) => status.as_str().unwrap_or("ok").to_owned(),
        };
        text += &format!("{}{}: {outcome}\n", plain(&call["call"]), plain(&call["view"]));
        text.extend(call["storage"].as_str().map(|storage| format!("  storage = {storage}\n")));
        for operation in call["operations"].as_array().into_iter().flatten() {
            let parts =
                entries(operation).filter(|(key, _)| *key != "kind").map(|(key, it)| format!("{key} {}", plain(it)));
            text += &format!("  {}: {}\n", plain(&operation["kind"]), Vec::from_iter(parts).join(", "));
        }
    }
    Ok(text)
}
