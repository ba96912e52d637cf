//! From the keys of a case to the protocol's `input.chain`, and what is expected of it.

use super::cast::{Cast, DEPLOYER, Role, is_name};
use super::{CONTEXT_KEYS, Face, WHOLE, stem};
use crate::boundary::input::{CONTEXT, within};
use crate::boundary::scenario::{self, Keys, Read, each, error, given, table, text, typed, unknown};
use crate::boundary::{comb, read};
use crate::statics::ty::Type;
use crate::syntax::parse_expression;
use crate::tezos::Identity;
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use stepwright_kernel::{Program, Refusal, Scenario};

const KEYS: [&str; 5] = ["accounts", "addresses", "bakers", "created", "steps"];

pub(crate) fn read(program: &Program, written: &Keys) -> Read<Scenario> {
    if let Some(key) = written.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return unknown(key, "`accounts`, `addresses`, `bakers`, `created` or `steps`, in a case with `steps`");
    }
    let mut reader = Reader { program, cast: Cast::default(), declared: BTreeSet::new(), chain: json!({}) };
    let steps = reader.everything(written).map_err(|refusal| match refusal {
        Refusal::Error(message) => Refusal::Error(reader.cast.named(&message)),
        other => other,
    })?;
    let Reader { mut chain, cast, .. } = reader;
    chain["names"] = json!(cast.names);
    chain["steps"] = steps.iter().map(|step| step[0].clone()).collect();
    let expected = Json::from_iter(steps.iter().map(|step| step[1].clone()));
    Ok(Scenario { input: json!({"chain": chain}), expected: json!({"steps": expected}) })
}

struct Reader<'p> {
    program: &'p Program,
    cast: Cast,
    /// The names of accounts and contracts. One in `addresses` alone is neither.
    declared: BTreeSet<String>,
    chain: Json,
}

impl Reader<'_> {
    /// Gives each step's input and expected output, as a pair. Every step can use every name.
    fn everything(&mut self, written: &Keys) -> Read<Vec<Json>> {
        self.address_for(DEPLOYER, Role::Account)?;
        // A contract's rejection keeps its place, which an error about a key has not.
        for (list, key) in [("steps", "originate"), ("created", "from")] {
            let items = written.get(list).and_then(Json::as_array).into_iter().flatten();
            for path in items.filter_map(|item| item[key].as_str()) {
                self.cast.face_of_file(self.program, path)?;
            }
        }
        type Part<'p> = fn(&mut Reader<'p>, &Json) -> Read<()>;
        let parts: [(_, Part); 5] = [
            ("addresses", Self::addresses),
            ("accounts", Self::accounts),
            ("steps", Self::originations),
            ("created", Self::created),
            ("bakers", Self::bakers),
        ];
        for (key, read) in parts {
            written.get(key).map_or(Ok(()), |part| within(format_args!("`{key}`"), read(self, part)))?;
        }
        within("`steps`", each(&written["steps"], |step| self.step(step)))
    }

    fn pin(&mut self, name: &str, address: String) -> Read<()> {
        if self.cast.addresses.get(name).is_some_and(|known| *known != address) {
            return error(format!("`{name}` already has an address"));
        }
        if !is_name(name) {
            return error(format!("`{name}` cannot be a name: it must be an identifier, and no keyword"));
        }
        self.cast.add(name, address);
        Ok(())
    }

    fn address_for(&mut self, name: &str, role: Role) -> Read<String> {
        if !self.cast.addresses.contains_key(name) {
            self.pin(name, role.address_of(name))?;
        }
        self.cast.address(name)
    }

    fn declare(&mut self, name: &str, role: Role) -> Read<String> {
        if !self.declared.insert(name.to_owned()) || (name == DEPLOYER && !matches!(role, Role::Account)) {
            return error(format!("the name `{name}` is taken: give another with `as`"));
        }
        self.address_for(name, role)
    }

    fn addresses(&mut self, written: &Json) -> Read<()> {
        table(written)?.iter().try_for_each(|(name, address)| match text(address)? {
            address if !address.contains('%') && Identity::Address.decode(address).is_some() => {
                self.pin(name, address.to_owned())
            }
            other => error(format!("`{other}` is not an address")),
        })
    }

    fn accounts(&mut self, written: &Json) -> Read<()> {
        for (name, balance) in table(written)? {
            let address = self.declare(name, Role::Account)?;
            self.chain["accounts"][address] = within(format_args!("`{name}`"), mutez(balance))?;
        }
        Ok(())
    }

    fn originations(&mut self, steps: &Json) -> Read<()> {
        let declare = |step: &Keys| {
            let Some(path) = step.get("originate").map(text).transpose()? else { return Ok(Json::Null) };
            let name = step.get("as").map_or(Ok(stem(path)), text)?;
            let face = self.cast.face_of_file(self.program, path)?;
            if step.get("status").is_some_and(|status| status != "ok") {
                self.address_for(name, Role::Contract)?;
            } else {
                let address = self.declare(name, Role::Contract)?;
                self.cast.assign(&address, face);
            }
            Ok(Json::Null)
        };
        each(steps, declare).map(drop)
    }

    fn created(&mut self, written: &Json) -> Read<()> {
        let mut before = 0..;
        let declare = |contract: &Keys| {
            if let Some(key) = contract.keys().find(|key| !["as", "from"].contains(&key.as_str())) {
                return unknown(key, "`as` or `from`");
            }
            let path = contract.get("from").map(text).transpose()?;
            let Some(name) = contract.get("as").map(text).transpose()?.or(path.map(stem)) else {
                return error("expected `as` or `from`".into());
            };
            let address = self.declare(name, Role::Created(before.next().unwrap_or_default()))?;
            if let Some(path) = path {
                let face = self.cast.face_of_file(self.program, path)?;
                self.cast.assign(&address, face);
                self.chain["paths"][address] = path.into();
            }
            Ok(Json::Null)
        };
        each(written, declare).map(drop)
    }

    fn bakers(&mut self, written: &Json) -> Read<()> {
        let Some(all) = written.as_array() else { return error(format!("expected a list, found `{written}`")) };
        self.chain["bakers"] = all.iter().map(|baker| self.address(baker)).collect::<Read<_>>()?;
        Ok(())
    }

    fn address(&self, name: &Json) -> Read<Json> {
        self.cast.address(text(name)?).map(Json::from)
    }

    /// A value, or a table of them, with addresses for names.
    fn resolved(&self, written: &Json) -> Read<Json> {
        match written.as_object() {
            Some(values) => self.by_key(values, |key, value| Ok((key.to_owned(), self.resolved(value)?))),
            None => self.cast.resolved(text(written)?).map(Json::from),
        }
    }

    fn by_key(&self, written: &Keys, read: impl Fn(&str, &Json) -> Read<(String, Json)>) -> Read<Json> {
        written.iter().map(|(key, value)| within(format_args!("`{key}`"), read(key, value))).collect()
    }

    fn step(&mut self, written: &Keys) -> Read<Json> {
        let mut kinds = ["originate", "call", "view"].into_iter().filter(|kind| written.contains_key(*kind));
        let (Some(kind), None) = (kinds.next(), kinds.next()) else {
            return error("expected exactly one of `originate`, `call` and `view`".into());
        };
        let subject = text(&written[kind])?;
        let (mut input, mut result, mut face) = (json!({}), None, None);
        if kind == "originate" {
            let address = self.cast.address(written.get("as").map_or(Ok(stem(subject)), text)?)?;
            input[kind] = json!({"path": subject, "address": address});
            face = self.cast.face_of_file(self.program, subject)?;
        } else {
            let is_refused = written.get("status").is_some_and(|status| status == "refused");
            (input[kind], result) = within(format_args!("`{kind}`"), self.call(kind == "view", subject, is_refused))?;
        }
        let mut output = json!({"status": if written.contains_key("fails") { "failed" } else { "ok" }});
        for (key, value) in written.iter().filter(|(key, _)| *key != kind) {
            let read = match (key.as_str(), kind) {
                ("as", "originate") => Ok(()),
                ("parameters", "originate") => self.parameters(face.as_deref(), value).map(|it| input[kind][key] = it),
                ("initial", "originate") => self.initial(face.as_deref(), value).map(|it| input[kind][WHOLE] = it),
                ("delegate", "originate") => self.address(value).map(|it| input[kind][key] = it),
                ("amount", "originate" | "call") => mutez(value).map(|it| input[kind][key] = it),
                ("caller" | "source", _) => self.address(value).map(|it| input["context"][key] = it),
                (key, _)
                    if let Some((_, ty, _)) = CONTEXT.iter().find(|it| it.0 == key && CONTEXT_KEYS.contains(&key)) =>
                {
                    scenario::context(value, ty).map(|it| input["context"][key] = it.into())
                }
                ("storage", "originate" | "call") => self.storage(value).map(|it| output[key] = it),
                ("balances", "originate" | "call") => self.balances(value).map(|it| output[key] = it),
                ("operations", "originate" | "call") => {
                    each(value, |it| self.operation(it)).map(|it| output[key] = it.into())
                }
                ("fails", _) => self.expected(value, None).map(|it| output["value"] = it),
                ("returns", "view") => self.expected(value, result.as_ref()).map(|it| output["value"] = it),
                ("status", _) => status(value).map(|it| output[key] = it),
                _ => return unknown(key, &keys_of(kind)),
            };
            within(format_args!("`{key}`"), read)?;
        }
        Ok(json!([input, output]))
    }

    /// Reads `name.entry(arguments)`. Without `.entry` it is the default one. Also gives the type of a view's result.
    fn call(&self, is_view: bool, written: &str, is_refused: bool) -> Read<(Json, Option<Type>)> {
        let (head, arguments) = written.split_at(written.find('(').unwrap_or(written.len()));
        let (callee, name) = head.trim().split_once('.').unwrap_or((head.trim(), "default"));
        let (to, name) = (self.cast.address(callee)?, name.trim_start_matches('%'));
        let source =
            if arguments.is_empty() { "f".to_owned() } else { self.cast.resolved(&format!("f{arguments}"))? };
        let parsed = parse_expression(&source)?;
        let Some((_, arguments)) = read::application(&parsed) else {
            return error("expected a call such as `token.mint(1)`".into());
        };
        let laid_out = || match arguments.iter().map(read::untyped).collect() {
            Some(parts) => Ok(comb(parts).to_json()),
            None => error(format!("an argument of `{head}` is not a value")),
        };
        let by_type = |face: &Face| {
            let Some(types) = face.takes(is_view, name) else {
                let (kind, all) = match is_view {
                    true => ("view", Vec::from_iter(face.views.keys().cloned())),
                    false => ("entrypoint", Vec::from_iter(face.entries.keys().cloned())),
                };
                return error(format!("`{callee}` has no {kind} `{name}`; it has [{}]", all.join(", ")));
            };
            let takes = Type::product(types.to_vec());
            match read::arguments(arguments, types, &source) {
                Some(argument) => given(&argument?, &takes),
                None => error(format!("`{head}` takes `{takes}`, but is given {} arguments", arguments.len())),
            }
        };
        let face = self.cast.face(&to);
        // Only a step that is to be refused may have what does not fit.
        let argument = face.map(by_type).filter(|fitted| fitted.is_ok() || !is_refused).unwrap_or_else(laid_out)?;
        let result = face.and_then(|face| face.views.get(name)).map(|(_, gives)| gives.clone());
        Ok((json!({"to": to, if is_view { "name" } else { "entry" }: name, "arg": argument}), result))
    }

    fn parameters(&self, face: Option<&Face>, written: &Json) -> Read<Json> {
        let declared = face.map_or(&[][..], |face| &face.parameters);
        scenario::variables(declared, &self.resolved(written)?, |value, ty| given(&typed(value, ty)?, ty))
    }

    fn initial(&self, face: Option<&Face>, written: &Json) -> Read<Json> {
        match face {
            Some(Face { is_michelson: true, storage, .. }) => {
                given(&typed(&self.resolved(written)?, &storage[0].1)?, &storage[0].1)
            }
            Some(_) => {
                error("an Archetype contract takes `parameters`, and gives its storage its first value itself".into())
            }
            None => self.expected(written, None).map(|mut exactly| exactly["$exactly"].take()),
        }
    }

    /// Without a type, a value is written as it is laid out.
    fn expected(&self, written: &Json, ty: Option<&Type>) -> Read<Json> {
        let written = self.resolved(written)?;
        ty.map_or_else(|| scenario::untyped(&written), |ty| scenario::expected(&written, ty))
    }

    fn storage(&self, written: &Json) -> Read<Json> {
        self.by_key(table(written)?, |name, values| {
            let address = self.cast.address(name)?;
            let face = self.cast.face(&address);
            let is_whole = values.is_string() && face.is_none_or(|face| face.is_michelson);
            let values = if is_whole { json!({WHOLE: values}) } else { values.clone() };
            let storage = match face {
                Some(face) => scenario::variables(&face.storage, &self.resolved(&values)?, scenario::expected)?,
                None => self.by_key(table(&values)?, |key, value| Ok((key.to_owned(), self.expected(value, None)?)))?,
            };
            Ok((address, storage))
        })
    }

    fn balances(&self, written: &Json) -> Read<Json> {
        self.by_key(table(written)?, |name, balance| Ok((self.cast.address(name)?, mutez(balance)?)))
    }

    fn operation(&self, written: &Keys) -> Read<Json> {
        let resolved = self.by_key(written, |key, value| {
            let value = match key {
                "to" | "delegate" if value == "none" => value.clone(),
                "from" | "to" | "address" | "delegate" => self.address(value)?,
                "arg" | "value" | "storage" => self.resolved(value)?,
                _ => value.clone(),
            };
            Ok((key.to_owned(), value))
        })?;
        scenario::read_operation(table(&resolved)?)
    }
}

fn mutez(written: &Json) -> Read<Json> {
    scenario::context(written, &Type::Tez).map(Json::from)
}

fn status(written: &Json) -> Read<Json> {
    match text(written)? {
        status @ ("ok" | "failed" | "refused" | "overflow" | "out_of_fuel") => Ok(status.into()),
        other => error(format!("`{other}` is none of `ok`, `failed`, `refused`, `overflow` and `out_of_fuel`")),
    }
}

fn keys_of(kind: &str) -> String {
    let own: &[&str] = match kind {
        "originate" => &["as", "parameters", "initial", "delegate", "amount", "storage", "balances", "operations"],
        "call" => &["amount", "storage", "balances", "operations", "fails"],
        _ => &["returns", "fails"],
    };
    format!("`{}`", [own, &["status"], &CONTEXT_KEYS].concat().join("`, `"))
}
