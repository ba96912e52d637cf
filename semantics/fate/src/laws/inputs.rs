//! Inputs that may tell two narratives apart.

use crate::statics::typed::Home;
use crate::statics::{self, Type};
use crate::{Fate, syntax};
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::{Dice, Language, Order, Program, Silent};

const INPUTS: u64 = 200;
const MOST_ANSWERS: usize = 12;
/// The answers that are tried at one choice or prompt, until one is taken.
const GUESSES: usize = 8;
const FUEL: u64 = 100_000;

pub(super) fn inputs(program: &Program, other: &Program) -> Vec<Json> {
    let scripts = [program, other].map(|program| statics::judge(program, &mut Silent));
    let variables = scripts.iter().flatten().flat_map(|script| &script.variables);
    let externals: Vec<_> = variables.filter(|variable| variable.home == Home::External).collect();
    let words =
        [program, other].map(|it| it.source.split(|letter: char| letter.is_whitespace() || "()".contains(letter)));
    let words: Vec<&str> = words.into_iter().flatten().filter(|word| !word.is_empty()).collect();
    let mut texts = [program, other].into_iter().flat_map(|it| it.files.values().chain([&it.source]));
    let is_random = texts.any(|text| ["rand", "rnd", "shuffle"].iter().any(|name| text.contains(name)));
    let mut found = Vec::new();
    for seed in 0..INPUTS {
        let order = Order { seed, ..Order::default() };
        let mut values = Values { dice: Dice::new(&order), words: &words, plain: seed == 0 };
        let given: Map<_, _> = externals.iter().map(|it| (it.name.to_string(), values.of(&it.ty))).collect();
        let mut input = json!({});
        for (key, value, wanted) in [("externals", json!(given), !given.is_empty()), ("seed", json!(seed), is_random)] {
            if wanted {
                input[key] = value;
            }
        }
        let Some(input) = answered(program, input.clone(), &mut values) else {
            found.push(input);
            break;
        };
        if !found.contains(&input) {
            found.push(input);
        } else if input == json!({}) {
            break;
        }
    }
    found
}

/// Gives answers for as long as the narrative waits for one. `None` if it does not end.
fn answered(program: &Program, mut input: Json, values: &mut Values) -> Option<Json> {
    let status =
        |input: &Json| Fate.run(program, input, FUEL, &mut Silent).map_or(Json::Null, |it| it["status"].clone());
    let (mut answers, mut now) = (Vec::new(), status(&input));
    while now == "waiting" && answers.len() < MOST_ANSWERS {
        answers.push(Json::Null);
        for guess in 0..GUESSES {
            answers.pop();
            answers.push(match guess % 4 {
                0 => json!(values.dice.below(4 - guess / 2)),
                kind => values.of(&[Type::Int, Type::String, Type::Float][kind - 1]),
            });
            input["answers"] = json!(answers);
            now = status(&input);
            if now != "failed" {
                break;
            }
        }
    }
    (now != "out_of_fuel").then_some(input)
}

struct Values<'v> {
    dice: Dice<'v>,
    /// The words of the two sources, which hold the boundaries that matter to them.
    words: &'v [&'v str],
    /// Whether to give only the simplest value of each type.
    plain: bool,
}

impl Values<'_> {
    fn below(&mut self, bound: usize) -> usize {
        if self.plain { 0 } else { self.dice.below(bound) }
    }

    fn integer(&mut self) -> i64 {
        let written = self.words.iter().filter_map(|word| match syntax::number(word)? {
            syntax::Number::Int(number) => Some(i64::from(number)),
            _ => None,
        });
        let near = written.flat_map(|number| [number, number - 1, number + 1]);
        let all: Vec<i64> = [0, 1, -1, 2, 3, -7, 10, 100].into_iter().chain(near).collect();
        all[self.below(all.len())]
    }

    fn of(&mut self, ty: &Type) -> Json {
        match &ty.base() {
            Type::Int => json!(self.integer()),
            Type::Float => json!(self.integer() as f64 * [1.0, 0.5, 0.1, -1.0][self.below(4)]),
            Type::Bool => json!(self.below(2) == 1),
            Type::Collection(_, element) => (0..self.below(4)).map(|_| self.of(element)).collect(),
            Type::Cons(halves) => halves.iter().map(|half| self.of(half)).collect(),
            Type::Structure(it) => {
                it.fields.iter().zip(&it.types).map(|(name, ty)| (name.clone(), self.of(ty))).collect()
            }
            _ if self.below(2) == 0 => json!(["", "a", "b c"][self.below(3)]),
            _ => json!(self.dice.pick(self.words)),
        }
    }
}
