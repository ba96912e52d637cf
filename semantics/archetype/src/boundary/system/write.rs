//! From a chain's input and output to the keys of a case, and to lines for a person.

use super::cast::{Cast, DEPLOYER, Role, is_name};
use super::{CONTEXT_KEYS, Face, WHOLE, stem};
use crate::boundary::input::{CONTEXT, context_value};
use crate::boundary::notation::amount;
use crate::boundary::scenario::{self, Keys, Read, shown, shown_variables};
use crate::boundary::{decode, show, show_untyped};
use crate::statics::ty::Type;
use crate::tezos::chain::input::{Action, Input, Step, data};
use serde_json::{Value as Json, json};
use stepwright_kernel::Program;

/// The inverse of [`read`](super::read()). The output may be partial.
pub(crate) fn write(program: &Program, input: &Json, output: &Json) -> Read<Keys> {
    let (written, input) = (input, Input::read(input)?);
    let steps = input.steps(written)?;
    let mut writer = Writer { program, input: &input, cast: Cast::default(), pinned: Keys::new() };
    let usual = Role::Account.address_of(DEPLOYER);
    if input.names.get(&usual).is_none_or(|name| name == DEPLOYER) {
        writer.name(&usual, DEPLOYER, Some(Role::Account));
    }
    let accounts = input.accounts.iter().map(|(it, held)| (writer.name(it, "account", Some(Role::Account)), tez(held)));
    let accounts = Json::from_iter(accounts);
    writer.originations(&steps, output)?;
    let created = writer.created()?;
    for (address, name) in &input.names {
        writer.name(address, name, None);
    }
    let written = steps.iter().enumerate().map(|(index, step)| writer.step(step, &output["steps"][index]));
    let steps = written.collect::<Read<Json>>()?;
    let bakers = input.bakers.as_ref().map(|all| Json::from_iter(all.iter().map(|baker| writer.cast.name(baker))));
    let parts = [("accounts", accounts), ("addresses", writer.pinned.into()), ("created", created)];
    let parts = parts.into_iter().filter(|(_, part)| *part != json!({}) && *part != json!([]));
    let parts = parts.chain(bakers.map(|all| ("bakers", all))).chain([("steps", steps)]);
    Ok(parts.map(|(key, part)| (key.to_owned(), part)).collect())
}

struct Writer<'p> {
    program: &'p Program,
    input: &'p Input,
    cast: Cast,
    /// The names whose addresses a reader could not work out.
    pinned: Keys,
}

impl Writer<'_> {
    /// What the input calls an address, or else a new name like the hint.
    fn name(&mut self, address: &str, hint: &str, role: Option<Role>) -> String {
        if let Some(name) = self.cast.names.get(address) {
            return name.clone();
        }
        let wanted = self.input.names.get(address).map_or(hint, String::as_str);
        let is_fit = is_name(wanted) && (wanted != DEPLOYER || address == Role::Account.address_of(DEPLOYER));
        let wanted = if is_fit { wanted } else { "party" };
        let mut name = wanted.to_owned();
        let mut numbers = self.cast.names.len() + 1..;
        while self.cast.addresses.contains_key(&name) {
            name = format!("{wanted}{}", numbers.next().unwrap_or_default());
        }
        if role.is_none_or(|role| role.address_of(&name) != address) {
            self.pinned.insert(name.clone(), address.into());
        }
        self.cast.add(&name, address.to_owned());
        name
    }

    fn originations(&mut self, steps: &[Step], output: &Json) -> Read<()> {
        for (index, step) in steps.iter().enumerate() {
            let Action::Originate(contract) = &step.action else { continue };
            self.name(&contract.address, stem(&contract.path), Some(Role::Contract));
            if output["steps"][index].get("status").is_none_or(|status| status == "ok") {
                let face = self.cast.face_of_file(self.program, &contract.path)?;
                self.cast.assign(&contract.address, face);
            }
        }
        Ok(())
    }

    fn created(&mut self) -> Read<Json> {
        let usual = Vec::from_iter((0..self.input.paths.len() as u32).map(|index| Role::Created(index).address_of("")));
        let mut contracts = Vec::from_iter(&self.input.paths);
        contracts.sort_by_cached_key(|(address, _)| usual.iter().position(|it| it == *address).unwrap_or(usual.len()));
        let write = |((address, path), index): ((&String, &String), u32)| {
            let face = self.cast.face_of_file(self.program, path)?;
            self.cast.assign(address, face);
            Ok(json!({"as": self.name(address, stem(path), Some(Role::Created(index))), "from": path}))
        };
        contracts.into_iter().zip(0..).map(write).collect()
    }

    fn step(&mut self, step: &Step, output: &Json) -> Read<Json> {
        let (mut written, paid, result) = match &step.action {
            Action::Originate(contract) => {
                let face = self.cast.face_of_file(self.program, &contract.path)?;
                let mut written = json!({"originate": contract.path, "as": self.cast.name(&contract.address)});
                if !contract.parameters.is_empty() {
                    let declared = face.as_ref().map_or(&[][..], |face| &face.parameters);
                    written["parameters"] = self.named(shown_variables(declared, &json!(contract.parameters)));
                }
                if let Some(storage) = &contract.storage {
                    let ty = face.as_ref().filter(|face| face.is_michelson).map(|face| &face.storage[0].1);
                    written["initial"] = self.named(shown(storage, ty).into());
                }
                if let Some(delegate) = &contract.delegate {
                    written["delegate"] = self.cast.name(delegate).into();
                }
                (written, contract.amount.as_ref(), None)
            }
            Action::Call(call) => {
                let (to, entry) = call.to.split_once('%').unwrap_or((&call.to, "default"));
                let entry = call.entry.as_deref().filter(|it| !["", "default"].contains(it)).unwrap_or(entry);
                (json!({"call": self.call(false, to, entry, call.arg.as_ref())?}), call.amount.as_ref(), None)
            }
            Action::View(view) => {
                let to = view.to.split('%').next().unwrap_or_default();
                let result = self.cast.face(to).and_then(|face| face.views.get(&view.name)).map(|(_, gives)| gives);
                (json!({"view": self.call(true, to, &view.name, view.arg.as_ref())?}), None, result)
            }
        };
        if let Some(mutez) = paid.filter(|mutez| *mutez != "0") {
            written["amount"] = tez(mutez);
        }
        for (key, ty, _) in CONTEXT.iter().filter(|it| CONTEXT_KEYS.contains(&it.0) && step.context.contains_key(it.0))
        {
            written[key] = self.cast.name(show(&context_value(&step.context[*key], ty)?, ty).trim_matches('"')).into();
        }
        for (key, value) in output.as_object().into_iter().flatten() {
            let (key, value) = match (key.as_str(), output["status"].as_str()) {
                ("storage", _) => {
                    ("storage", self.by_name(value, |at, storage| self.storage(self.cast.face(at), storage)))
                }
                ("balances", _) if *value != json!({}) => {
                    ("balances", self.by_name(value, |_, held| tez(held.as_str().unwrap_or_default())))
                }
                ("operations", _) if !matches!(step.action, Action::Originate(_)) => {
                    let operations = value.as_array().into_iter().flatten().map(scenario::shown_operation);
                    ("operations", operations.map(|operation| self.named(operation)).collect())
                }
                ("value", Some("failed")) => ("fails", self.named(shown(value, None).into())),
                ("value", _) => ("returns", self.named(shown(value, result).into())),
                ("status", Some(status)) if status != "ok" && output.get("value").is_none() => {
                    ("status", status.into())
                }
                _ => continue,
            };
            written[key] = value;
        }
        Ok(written)
    }

    fn call(&self, is_view: bool, to: &str, name: &str, argument: Option<&Json>) -> Read<String> {
        let argument = data(argument)?;
        let by_type = |types: &[Type]| {
            let whole = decode(&argument, &Type::product(types.to_vec())).ok()?;
            let values = if types.len() == 1 { std::slice::from_ref(&whole) } else { whole.parts() };
            Some(Vec::from_iter(values.iter().zip(types).map(|(value, ty)| show(value, ty))).join(", "))
        };
        let laid_out = || Some(show_untyped(&argument)).filter(|shown| shown != "Unit").unwrap_or_default();
        let arguments =
            self.cast.face(to).and_then(|face| by_type(face.takes(is_view, name)?)).unwrap_or_else(laid_out);
        let entry = if name == "default" { String::new() } else { format!(".{name}") };
        Ok(format!("{}{entry}({})", self.cast.name(to), self.cast.named(&arguments)))
    }

    fn by_name(&self, by_address: &Json, write: impl Fn(&str, &Json) -> Json) -> Json {
        let parts = by_address.as_object().into_iter().flatten();
        let mut parts = Vec::from_iter(parts.map(|(address, part)| (self.cast.name(address), write(address, part))));
        parts.sort_by_key(|(name, _)| *name);
        Json::from_iter(parts)
    }

    fn storage(&self, face: Option<&Face>, storage: &Json) -> Json {
        let mut values = self.named(shown_variables(face.map_or(&[], |face| &face.storage), storage));
        let is_whole = face.is_some_and(|face| face.is_michelson) && values.get(WHOLE).is_some();
        if is_whole { values[WHOLE].take() } else { values }
    }

    /// A value as it is shown, or a table of them, with names for addresses.
    fn named(&self, shown: Json) -> Json {
        match shown {
            Json::String(text) => self.cast.named(&text).into(),
            Json::Object(values) => values.into_iter().map(|(key, value)| (key, self.named(value))).collect(),
            other => other,
        }
    }
}

fn tez(mutez: &str) -> Json {
    mutez.parse().map_or(mutez.to_owned(), amount).into()
}

/// The keys of a case as lines for a person. Only the output says why a step is refused.
pub(crate) fn describe(keys: &Keys, output: &Json) -> String {
    fn parts(table: &Json) -> impl Iterator<Item = (&String, &Json)> {
        table.as_object().into_iter().flatten()
    }
    let plain = |json: &Json| json.as_str().unwrap_or_default().to_owned();
    let mut lines = Vec::from_iter(
        keys.get("addresses")
            .into_iter()
            .flat_map(parts)
            .map(|(name, address)| format!("{name} is {}", plain(address))),
    );
    for (index, step) in keys["steps"].as_array().into_iter().flatten().enumerate() {
        let action = match step.get("originate") {
            Some(path) => format!("{} from {}", plain(&step["as"]), plain(path)),
            None => plain(&step["call"]) + &plain(&step["view"]),
        };
        let clause = |word, key| step.get(key).map_or(String::new(), |value| format!(" {word} {}", plain(value)));
        let why = output["steps"][index]["message"].as_str().map_or(String::new(), |why| format!(": {why}"));
        lines.push(format!(
            "{action}{}{}: {}{why}",
            clause("by", "caller"),
            clause("with", "amount"),
            scenario::outcome(step)
        ));
        lines.extend(step["operations"].as_array().into_iter().flatten().map(scenario::operation_line));
        for (name, storage) in parts(&step["storage"]) {
            lines.extend(storage.as_str().map(|whole| format!("  {name} = {whole}")));
            lines.extend(parts(storage).map(|(variable, value)| format!("  {name}.{variable} = {}", plain(value))));
        }
        lines.extend(parts(&step["balances"]).map(|(name, held)| format!("  {name} holds {}", plain(held))));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
