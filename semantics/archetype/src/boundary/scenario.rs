//! The keys of an Archetype case, in which values are written in the language's own notation.

use super::input::{CONTEXT, Call, Input, context_value, micheline, within};
use super::notation::{amount, escaped};
use super::run::routine;
use super::{Spelling, decode, encode, read, show, show_untyped};
use crate::dynamics::Value;
use crate::statics::ty::Type;
use crate::statics::typed::{Checked, Slot};
use crate::syntax::parse_expression;
use crate::tezos::Micheline;
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::{Refusal, Scenario, Silent, memory};

pub(super) type Keys = Map<String, Json>;
pub(super) type Read<T> = Result<T, Refusal>;
/// Variables, with their types.
pub(super) type Declared = Vec<(String, Type)>;

pub(super) fn error<T>(message: String) -> Read<T> {
    Err(Refusal::Error(message))
}

pub(super) fn text(json: &Json) -> Read<&str> {
    json.as_str().map_or_else(|| error(format!("expected a string in Archetype's notation, found `{json}`")), Ok)
}

pub(super) fn table(json: &Json) -> Read<&Keys> {
    json.as_object().map_or_else(|| error(format!("expected a table, found `{json}`")), Ok)
}

pub(super) fn each(json: &Json, mut read: impl FnMut(&Keys) -> Read<Json>) -> Read<Vec<Json>> {
    let Some(all) = json.as_array() else { return error(format!("expected a list, found `{json}`")) };
    all.iter()
        .zip(1..)
        .map(|(item, number)| within(format_args!("number {number}"), table(item).and_then(&mut read)))
        .collect()
}

pub(super) fn unknown<T>(key: &str, known: &str) -> Read<T> {
    error(format!("unknown key `{key}`: expected one of {known}"))
}

fn exactly(json: Json) -> Json {
    json!({"$exactly": json})
}

pub(super) fn typed(written: &Json, ty: &Type) -> Read<Value> {
    let text = text(written)?;
    read::typed(&parse_expression(text)?, ty, text)
}

pub(super) fn untyped(written: &Json) -> Read<Json> {
    let text = text(written)?;
    read::untyped(&parse_expression(text)?)
        .map_or_else(|| error(format!("`{text}` is not a value")), |data| Ok(exactly(data.to_json())))
}

pub(super) fn given(value: &Value, ty: &Type) -> Read<Json> {
    Ok(encode(value, ty, Spelling::Input)?.to_json())
}

pub(super) fn expected(written: &Json, ty: &Type) -> Read<Json> {
    Ok(exactly(encode(&typed(written, ty)?, ty, Spelling::Readable)?.to_json()))
}

/// Reads a table whose keys are the names of some of these variables.
pub(super) fn variables(
    declared: &[(String, Type)],
    written: &Json,
    read: fn(&Json, &Type) -> Read<Json>,
) -> Read<Json> {
    let values = table(written)?.iter().map(|(name, value)| match type_of(declared, name) {
        Some(ty) => Ok((name.clone(), within(format_args!("`{name}`"), read(value, ty))?)),
        None => unknown(name, &format!("[{}]", Vec::from_iter(declared.iter().map(|it| it.0.as_str())).join(", "))),
    });
    values.collect::<Read<Keys>>().map(Json::Object)
}

fn type_of<'d>(declared: &'d [(String, Type)], name: &str) -> Option<&'d Type> {
    declared.iter().find(|(known, _)| known == name).map(|(_, ty)| ty)
}

fn declared(contract: &Checked, slots: impl Iterator<Item = Slot>) -> Declared {
    slots.map(|slot| (contract.slots[slot].name.clone(), contract.slots[slot].ty.clone())).collect()
}

pub(super) fn stored(contract: &Checked) -> Declared {
    declared(contract, contract.interface.storage.iter().map(|(slot, _)| *slot))
}

pub(super) fn parameters(contract: &Checked) -> Declared {
    declared(contract, contract.interface.parameters.iter().map(|parameter| parameter.slot))
}

pub(crate) fn read(contract: &Checked, written: &Keys) -> Read<Scenario> {
    let (mut input, mut output) = (json!({}), json!({}));
    for (key, value) in written {
        let read = match key.as_str() {
            "parameters" => variables(&parameters(contract), value, |value, ty| given(&typed(value, ty)?, ty))
                .map(|parameters| input[key] = parameters),
            "world" => world(value).map(|world| input[key] = world),
            "storage" => variables(&stored(contract), value, expected).map(|storage| output[key] = storage),
            "calls" => each(value, |call| read_call(contract, call)).map(|calls| {
                input[key] = calls.iter().map(|call| call[0].clone()).collect();
                output[key] = calls.iter().map(|call| call[1].clone()).collect();
            }),
            _ => return unknown(key, "`parameters`, `world`, `storage` or `calls`"),
        };
        within(format_args!("`{key}`"), read)?;
    }
    Ok(Scenario { input, expected: output })
}

/// Gives the call's input and its expected output, as a pair.
fn read_call(contract: &Checked, written: &Keys) -> Read<Json> {
    let (kind, source) = match (written.get("call"), written.get("view")) {
        (Some(call), None) => ("entry", text(call)?),
        (None, Some(view)) => ("view", text(view)?),
        _ => return error("expected either `call` or `view`".into()),
    };
    // Any word may be an entrypoint's name here, a keyword too.
    let source = format!("%{}", source.trim().trim_start_matches('%'));
    let parsed = parse_expression(&source)?;
    let Some((name, arguments)) = read::application(&parsed) else {
        return error("expected a call such as `exec(1)`".into());
    };
    let is_view = kind == "view" || contract.interface.views.iter().any(|view| view.name == name);
    let named = Some(name.to_owned());
    let routine =
        routine(contract, &Call { view: named.clone().filter(|_| is_view), entry: named, ..Call::default() })?;
    let takes = Type::product(routine.arguments.clone());
    let Some(argument) = read::arguments(arguments, &routine.arguments, &source) else {
        return error(format!("`{name}` takes `{takes}`, but is given {} arguments", arguments.len()));
    };
    let mut input = json!({if is_view { "view" } else { "entry" }: name, "arg": given(&argument?, &takes)?});
    let mut output = json!({"status": if written.contains_key("fails") { "failed" } else { "ok" }});
    for (key, value) in written {
        let read = match (key.as_str(), CONTEXT.iter().find(|(name, ..)| name == key)) {
            ("call" | "view", _) => Ok(()),
            (_, Some((_, ty, _))) => context(value, ty).map(|text| input["context"][key] = text.into()),
            ("storage", _) => variables(&stored(contract), value, expected).map(|storage| output[key] = storage),
            ("operations", _) => each(value, read_operation).map(|operations| output[key] = operations.into()),
            ("fails", _) => untyped(value).map(|error| output["value"] = error),
            ("returns", _) => expected(value, &routine.result).map(|result| output["value"] = result),
            ("status", _) => text(value).map(|status| output[key] = status.into()),
            _ => return unknown(key, "`storage`, `operations`, `fails`, `returns`, `status`, or a key of the context"),
        };
        within(format_args!("`{key}`"), read)?;
    }
    Ok(json!([input, output]))
}

/// A value of the context, which may also be written as the protocol has it.
pub(super) fn context(written: &Json, ty: &Type) -> Read<String> {
    let value = context_value(text(written)?, ty).or_else(|_| typed(written, ty))?;
    Ok(match encode(&value, ty, Spelling::Readable)? {
        Micheline::String(text) => text,
        number => number.to_string(),
    })
}

pub(super) fn read_operation(written: &Keys) -> Read<Json> {
    let read = written.iter().map(|(key, value)| {
        let value = match key.as_str() {
            "to" | "delegate" if value == "none" => Json::Null,
            "kind" | "from" | "to" | "address" | "entry" | "tag" | "delegate" => text(value)?.into(),
            "amount" => context(value, &Type::Tez)?.into(),
            "arg" | "value" | "storage" => untyped(value)?,
            _ => {
                return unknown(key, "`kind`, `to`, `entry`, `amount`, `arg`, `tag`, `value`, `delegate` or `storage`");
            }
        };
        Ok((key.clone(), value))
    });
    read.collect::<Read<Keys>>().map(Json::Object)
}

/// `{ ADDRESS = { entrypoints = { NAME = TYPE }, views = { NAME = { type, result } } } }`, all in Michelson's notation.
fn world(written: &Json) -> Read<Json> {
    fn parsed(written: &Json, depth: usize) -> Read<Json> {
        if let Json::String(text) = written {
            let data =
                crate::tezos::parse_michelson(text).map_err(|(_, why)| Refusal::Error(format!("`{text}`: {why}")))?;
            return Ok(data.to_json());
        }
        let known: &[&str] =
            [&[][..], &["entrypoints", "views"], &[], &["type", "result"]].get(depth).unwrap_or(&&[][..]);
        let parts = table(written)?.iter().map(|(key, part)| match known.is_empty() || known.contains(&key.as_str()) {
            true => Ok((key.clone(), parsed(part, depth + 1)?)),
            false => unknown(key, &format!("`{}`", known.join("` or `"))),
        });
        parts.collect::<Read<Keys>>().map(Json::Object)
    }
    Ok(json!({"contracts": parsed(written, 0)?}))
}

/// A value of the protocol in Archetype's notation. One that is not of its type is shown as it is.
pub(super) fn shown(json: &Json, ty: Option<&Type>) -> String {
    let json = json.get("$exactly").unwrap_or(json);
    let Ok(data) = micheline(json) else { return json.to_string() };
    ty.and_then(|ty| Some(show(&decode(&data, ty).ok()?, ty))).unwrap_or_else(|| show_untyped(&data))
}

pub(super) fn shown_variables(declared: &[(String, Type)], values: &Json) -> Json {
    let values = values.as_object().into_iter().flatten();
    values.map(|(name, value)| (name.clone(), shown(value, type_of(declared, name)))).collect()
}

pub(super) fn shown_operation(operation: &Json) -> Json {
    let parts = operation.as_object().into_iter().flatten().map(|(key, value)| {
        let text = match value {
            Json::Null => "none".to_owned(),
            Json::String(text) => text.parse().ok().filter(|_| key == "amount").map_or(text.clone(), amount),
            data => shown(data, None),
        };
        (key.clone(), text)
    });
    parts.collect()
}

fn shown_world(written: &Json) -> Json {
    match micheline(written) {
        Ok(data) if written.get("type").is_none() => data.to_string().into(),
        _ => written.as_object().into_iter().flatten().map(|(key, part)| (key.clone(), shown_world(part))).collect(),
    }
}

/// The inverse of [`read`]. The output may be partial.
pub(crate) fn write(contract: &Checked, input: &Json, output: &Json) -> Read<Keys> {
    let mut keys = Keys::new();
    let mut put = |key: &str, value: Json| {
        keys.extend((value != json!({}) && value != json!([])).then(|| (key.to_owned(), value)))
    };
    put("parameters", shown_variables(&parameters(contract), &input["parameters"]));
    put("world", shown_world(&input["world"]["contracts"]));
    put("storage", shown_variables(&stored(contract), &output["storage"]));
    let calls = Input::read(input)?.calls;
    put(
        "calls",
        calls
            .iter()
            .enumerate()
            .map(|(i, call)| write_call(contract, call, &output["calls"][i]))
            .collect::<Read<_>>()?,
    );
    Ok(keys)
}

fn write_call(contract: &Checked, call: &Call, output: &Json) -> Read<Json> {
    let routine = routine(contract, call)?;
    let argument = call.argument(&Type::product(routine.arguments.clone()), &mut Silent)?;
    let arguments = if routine.arguments.len() == 1 { std::slice::from_ref(&argument) } else { argument.parts() };
    let arguments: Vec<_> = arguments.iter().zip(&routine.arguments).map(|(value, ty)| show(value, ty)).collect();
    let kind = if call.view.is_some() { "view" } else { "call" };
    let mut written = json!({kind: format!("{}({})", escaped(&routine.name), arguments.join(", "))});
    for (key, ty, _) in CONTEXT.iter().filter(|(key, ..)| call.context.contains_key(*key)) {
        written[key] = show(&context_value(&call.context[*key], ty)?, ty).trim_matches('"').into();
    }
    for (key, value) in output.as_object().into_iter().flatten() {
        let (key, value) = match (key.as_str(), output["status"].as_str()) {
            ("storage", _) => ("storage", shown_variables(&stored(contract), value)),
            ("operations", _) => ("operations", value.as_array().into_iter().flatten().map(shown_operation).collect()),
            ("value", Some("failed")) => ("fails", shown(value, None).into()),
            ("value", _) => ("returns", shown(value, Some(&routine.result)).into()),
            ("status", Some(status)) if status != "ok" && output.get("value").is_none() => ("status", status.into()),
            _ => continue,
        };
        written[key] = value;
    }
    Ok(written)
}

/// The keys of a case as lines for a person.
pub(crate) fn describe(keys: &Keys) -> String {
    let plain = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let storage = |values: &Json| {
        let values = values.as_object().into_iter().flatten();
        values.map(|(name, value)| format!("  {name} = {}\n", plain(value))).collect::<String>()
    };
    let mut text = keys.get("storage").map_or(String::new(), |values| format!("deployed\n{}", storage(values)));
    for call in keys.get("calls").and_then(Json::as_array).into_iter().flatten() {
        memory::poll();
        let (outcome, storage) = (outcome(call), storage(&call["storage"]));
        text += &format!("{}{}: {outcome}\n{storage}", plain(&call["call"]), plain(&call["view"]));
        text.extend(call["operations"].as_array().into_iter().flatten().map(|it| operation_line(it) + "\n"));
    }
    text
}

pub(super) fn outcome(call: &Json) -> String {
    match (&call["fails"], &call["returns"], &call["status"]) {
        (Json::String(error), ..) => format!("fails with {error}"),
        (_, Json::String(result), _) => format!("returns {result}"),
        (.., status) => status.as_str().unwrap_or("ok").to_owned(),
    }
}

pub(super) fn operation_line(operation: &Json) -> String {
    let parts = operation.as_object().into_iter().flatten().filter(|(key, _)| *key != "kind");
    let mut parts = Vec::from_iter(parts.map(|(key, value)| format!("{key} {}", value.as_str().unwrap_or_default())));
    parts.sort_by_key(|part| !part.starts_with("from "));
    format!("  {}: {}", operation["kind"].as_str().unwrap_or_default(), parts.join(", "))
}
