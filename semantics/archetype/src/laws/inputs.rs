//! Calls that may tell two contracts apart: boundary values, the contracts' own literals, and their neighbours.

use super::effects::{base, is_literal};
use crate::boundary::{escaped, scenario};
use crate::generate::random_input;
use crate::statics;
use crate::statics::ty::{ADDRESS, Type};
use crate::statics::typed::Checked;
use serde_json::{Map, Value as Json, json};
use std::collections::BTreeMap;
use stepwright_kernel::laws::Term;
use stepwright_kernel::{Dice, Order, Program, Silent};

const INPUTS: usize = 300;
/// The generator's inputs, which also have other contracts and values of the rarer types.
const GENERATED_INPUTS: usize = 40;
const MOST_CALLS: usize = 5;
/// Past this depth of a type, a collection is empty and an option is `none`.
const DEPTH: usize = 3;

/// For each type, the simplest value first.
const BOUNDARIES: [(&str, &[&str]); 12] = [
    ("unit", &["Unit"]),
    ("bool", &["false", "true"]),
    ("nat", &["0", "1", "2", "3", "7", "257"]),
    ("int", &["0", "1", "-1", "2", "3", "-7"]),
    ("rational", &["0", "1", "0.5", "-1.5", "2 / 3", "3"]),
    ("tez", &["0tz", "1utz", "1tz", "5tz", "9223372036854775807utz"]),
    ("duration", &["0s", "1s", "-1s", "1d"]),
    ("date", &["2023-11-14", "1970-01-01", "2100-01-01"]),
    ("string", &["\"\"", "\"a\"", "\"b\"", "\"ab\""]),
    ("bytes", &["0x00", "0x01", "0xff00", "0x050001"]),
    (
        "address",
        &[
            "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb",
            "tz1aSkwEot3L2kmUvcoxzjMomb9mvBNuzFK6",
            "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi",
        ],
    ),
    ("key_hash", &["\"tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb\"", "\"tz1aSkwEot3L2kmUvcoxzjMomb9mvBNuzFK6\""]),
];

/// A deployment alone, then each entry and view with the simplest arguments, then ever longer runs of random calls.
pub(super) fn inputs(program: &Program, terms: &[Term]) -> Vec<Json> {
    let Ok(contract) = statics::check(program, &mut Silent) else { return Vec::new() };
    let order = Order::default();
    let mut values = Values { dice: Dice::new(&order), known: known_values(terms), plain: true };
    let routines = contract.interface.entries.len() + contract.interface.views.len();
    let mut found = Vec::new();
    for number in 0..=routines + INPUTS {
        values.plain = number <= routines;
        let called: Vec<usize> = match number.checked_sub(routines + 1) {
            None => Vec::from_iter(number.checked_sub(1)),
            Some(random) => (0..=random * MOST_CALLS / INPUTS).map(|_| values.dice.below(routines)).collect(),
        };
        found.extend(values.input(&contract, &called).filter(|input| !found.contains(input)));
    }
    found.extend((0..GENERATED_INPUTS).filter_map(|_| random_input(&contract, &program.source, &mut values.dice).ok()));
    found
}

fn known_values(terms: &[Term]) -> BTreeMap<String, Vec<String>> {
    let mut known: BTreeMap<String, Vec<String>> = BOUNDARIES
        .iter()
        .map(|(ty, all)| ((*ty).to_owned(), all.iter().map(|it| (*it).to_owned()).collect()))
        .collect();
    let mut add = |ty: &str, text: String| {
        known.get_mut(ty).filter(|all| !all.contains(&text)).into_iter().for_each(|all| all.push(text.clone()));
    };
    for literal in terms.iter().flat_map(Term::parts).filter(|part| is_literal(part)) {
        match literal.template.trim_end_matches('i').parse::<i128>() {
            Ok(number) => {
                for near in [number, number.saturating_add(1), number - 1, -number] {
                    let types = ["int", "rational"].into_iter().chain((near >= 0).then_some("nat"));
                    types.for_each(|ty| add(ty, near.to_string()));
                }
            }
            Err(_) => add(base(literal), literal.template.to_string()),
        }
    }
    known
}

struct Values<'v> {
    dice: Dice<'v>,
    known: BTreeMap<String, Vec<String>>,
    /// Whether to give only the simplest value of each type.
    plain: bool,
}

impl Values<'_> {
    fn below(&mut self, bound: usize) -> usize {
        if self.plain { 0 } else { self.dice.below(bound) }
    }

    /// A call whose arguments cannot be written is left out.
    fn input(&mut self, contract: &Checked, called: &[usize]) -> Option<Json> {
        let mut keys = Map::new();
        for slot in contract.interface.parameters.iter().map(|parameter| &contract.slots[parameter.slot]) {
            if let Some(value) = self.of(&slot.ty, 0) {
                keys.entry("parameters").or_insert(json!({}))[&slot.name] = json!(value);
            }
        }
        let calls: Vec<Json> = called.iter().filter_map(|index| self.call(contract, *index)).collect();
        keys.extend((!calls.is_empty()).then(|| ("calls".to_owned(), json!(calls))));
        scenario::read(contract, &keys).ok().map(|scenario| scenario.input)
    }

    fn call(&mut self, contract: &Checked, index: usize) -> Option<Json> {
        let routine = contract.interface.entries.iter().chain(&contract.interface.views).nth(index)?;
        let mut call = json!({"call": format!("{}({})", routine.name, self.all(&routine.arguments, ", ", 0)?)});
        let context = [
            ("caller", ADDRESS),
            ("source", ADDRESS),
            ("transferred", Type::Tez),
            ("now", Type::Date),
            ("level", Type::Nat),
        ];
        for (key, ty) in context {
            if self.below(4) == 1 {
                call[key] = json!(self.of(&ty, 0)?);
            }
        }
        Some(call)
    }

    fn all(&mut self, types: &[Type], between: &str, depth: usize) -> Option<String> {
        Some(types.iter().map(|ty| self.of(ty, depth + 1)).collect::<Option<Vec<_>>>()?.join(between))
    }

    fn of(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let count = if depth > DEPTH { 0 } else { self.below(4) };
        let mut many = |element: Type| Some(format!("[{}]", self.all(&vec![element; count], "; ", depth)?));
        match ty {
            Type::List(element) | Type::Set(element) => many((**element).clone()),
            Type::Map(_, key, value) => many(Type::product([(**key).clone(), (**value).clone()])),
            Type::Option(_) if count == 0 => Some("none".to_owned()),
            Type::Option(content) => Some(format!("some(({}))", self.of(content, depth + 1)?)),
            Type::Or(left, right) if count % 2 == 0 => Some(format!("left<{right}>({})", self.of(left, depth + 1)?)),
            Type::Or(left, right) => Some(format!("right<{left}>({})", self.of(right, depth + 1)?)),
            Type::Tuple(parts) => Some(format!("({})", self.all(parts, ", ", depth)?)),
            Type::Contract(_) => self.of(&ADDRESS, depth),
            Type::Enum(declared) => {
                let (name, arguments) = declared.variants.get(self.below(declared.variants.len()))?;
                let arguments = self.all(arguments, ", ", depth)?;
                Some(if arguments.is_empty() { escaped(name) } else { format!("{}({arguments})", escaped(name)) })
            }
            _ if ty.fields().is_some() => Some(format!("{{ ({}) }}", self.all(&ty.components(), "); (", depth)?)),
            _ => {
                let choice = self.below(self.known.get(&ty.to_string())?.len());
                Some(self.known[&ty.to_string()][choice].clone())
            }
        }
    }
}
