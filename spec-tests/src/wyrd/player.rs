//! The outside of a story: what a request's `input` gives it, and what it shows.

use super::code::{Operator, Story, Typed};
use super::operators::{as_float, operate};
use super::value::Value;
use super::{Stop, fail, keep_within};
use crate::protocol::lines;
use crate::report::text::excerpt;
use serde::Deserialize;
use serde_json::{Map, Number, Value as Json, json};
use std::rc::Rc;
use stepwright_kernel::{Int, Refusal, limits};

#[derive(Deserialize)]
pub(crate) struct Input {
    externals: Option<Map<String, Json>>,
    answers: Option<Vec<Json>>,
    seed: Option<Number>,
}

impl Input {
    pub(crate) fn read(input: Option<&Json>) -> Result<Input, Refusal> {
        match input.unwrap_or(&json!({})) {
            object @ Json::Object(_) => lines::interpret(object.clone())
                .map_err(|error| Refusal::Error(format!("bad request: in `input`, {error:#}"))),
            _ => Err(Refusal::Error("bad request: `input` must be an object".to_owned())),
        }
    }

    pub(super) fn seed(&self) -> u64 {
        let bits = |seed: &Number| seed.as_u64().or(seed.as_i64().map(i64::cast_unsigned));
        self.seed.as_ref().and_then(bits).unwrap_or(0)
    }

    /// The value that a variable has before the first instruction. A global needs none.
    pub(super) fn first_value(&self, variable: &Typed, story: &Story) -> Result<Option<Value>, Stop> {
        let Typed { name, ty } = variable;
        let given = self.externals.as_ref().and_then(|externals| externals.get(name));
        match given.map(|json| decode(json, ty, story)) {
            // The code may initialize an external too, to clear it.
            Some(Some(value)) => Ok(Some(value)),
            _ if !story.is_external(variable) => Ok(None),
            Some(None) => {
                fail(format!("the external `{name}`, of type {ty}, has a value of another type in the input"))
            }
            None => fail(format!("the external `{name}`, of type {ty}, has no value in the input")),
        }
    }
}

fn decode(json: &Json, ty: &str, story: &Story) -> Option<Value> {
    if let Some(structure) = story.structure_types.iter().find(|structure| structure.name == ty) {
        let given = json.as_object().filter(|given| given.len() == structure.fields.len())?;
        let field = |Typed { name, ty }: &Typed| Some((name.as_str().into(), decode(given.get(name)?, ty, story)?));
        return structure.fields.iter().map(field).collect::<Option<_>>().map(Value::Dictionary);
    }
    match (ty, untyped(json)) {
        ("bool", value @ Value::Bool(_)) | ("int", value @ Value::Int(_)) => Some(value),
        ("string" | "text", value @ Value::Text(_)) => Some(value),
        ("float", value) => as_float(&value).map(Value::Float),
        ("list" | "wild dict", value) if json.is_array() => Some(value),
        ("bool" | "int" | "string" | "text" | "ptr" | "list" | "wild dict", _) => None,
        (_extra_type, value) => Some(value),
    }
}

/// The story does not give the type of a member, so it is read off the JSON.
fn untyped(json: &Json) -> Value {
    match json {
        Json::Null => Value::Pointer(Vec::new()),
        Json::Bool(truth) => Value::Bool(*truth),
        Json::Number(number) => {
            Int::parse(&number.to_string()).map_or(Value::Float(number.as_f64().unwrap_or(f64::NAN)), Value::Int)
        }
        Json::String(text) => Value::text(text),
        Json::Array(members) => Value::list(members.iter().map(untyped)),
        Json::Object(fields) => {
            Value::Dictionary(fields.iter().map(|(name, field)| (name.as_str().into(), untyped(field))).collect())
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Question {
    Command,
    Float,
    Integer,
    String,
}

pub(super) struct Player<'i> {
    answers: std::slice::Iter<'i, Json>,
    /// The label of each option on offer. An event has none.
    options: Vec<Option<Rc<str>>>,
    pub text: Vec<String>,
    pub failed_assertions: Vec<String>,
    /// The size of all that was shown or offered.
    bytes: usize,
}

impl<'i> Player<'i> {
    pub(super) fn new(input: &'i Input) -> Player<'i> {
        let answers = input.answers.as_deref().unwrap_or_default().iter();
        Player { answers, options: Vec::new(), text: Vec::new(), failed_assertions: Vec::new(), bytes: 0 }
    }

    pub(super) fn display(&mut self, text: &str) -> Result<(), Stop> {
        self.text.push(text.trim().to_owned());
        self.count(text)
    }

    pub(super) fn report(&mut self, message: &str) -> Result<(), Stop> {
        self.failed_assertions.push(message.trim().to_owned());
        self.count(message)
    }

    pub(super) fn offer(&mut self, label: Option<Rc<str>>) -> Result<(), Stop> {
        self.count(label.as_deref().unwrap_or_default())?;
        self.options.push(label);
        Ok(())
    }

    fn count(&mut self, text: &str) -> Result<(), Stop> {
        // In the reply, each text has quotes and a comma too.
        self.bytes += text.len() + 3;
        keep_within("the size in bytes of what a story shows", self.bytes, limits::STRING_BYTES)
    }

    /// The index of the option that the next answer picks, by that index or by its label.
    pub(super) fn choose(&mut self) -> Result<usize, Stop> {
        let options = std::mem::take(&mut self.options);
        if options.is_empty() {
            return fail("a choice offers no option");
        }
        let answer = self.answers.next().ok_or(Stop::Waiting)?;
        let picked = match answer.as_str() {
            Some(wanted) => options.iter().position(|label| label.as_deref().map(str::trim) == Some(wanted)),
            None => (0..options.len()).find(|index| answer.as_u64() == Some(*index as u64)),
        };
        picked.map_or_else(|| fail(format!("the answer {} picks none of {} options", quote(answer), options.len())), Ok)
    }

    /// The next answer, if it is of the kind that is asked for and it, or its length, is within the bounds.
    pub(super) fn answer(&mut self, question: Question, min: &Value, max: &Value) -> Result<Value, Stop> {
        let answer = self.answers.next().ok_or(Stop::Waiting)?;
        let length = |text: &str| Value::Int(text.chars().count().into());
        let measured = match (question, untyped(answer)) {
            (Question::Integer, int @ Value::Int(_)) => Some((int.clone(), int)),
            (Question::Float, number) => as_float(&number).map(|float| (Value::Float(float), Value::Float(float))),
            (Question::String, Value::Text(text)) => Some((length(&text), Value::Text(text))),
            (Question::Command, Value::Text(text)) => {
                Some((length(&text), Value::list(text.split_whitespace().map(Value::text))))
            }
            _ => None,
        };
        let is_below = |x, y| operate(Operator::LessThan, x, y)?.into_bool();
        match &measured {
            Some((measure, value)) if !is_below(measure, min)? && !is_below(max, measure)? => Ok(value.clone()),
            _ => fail(format!("the answer {} is not of this prompt's type, or not within its bounds", quote(answer))),
        }
    }
}

fn quote(answer: &Json) -> String {
    excerpt(&answer.to_string(), 40)
}
