//! What a run is given: externals, answers and a seed.

use super::members::Members;
use super::value::Value;
use crate::statics::{Kind, Type};
use serde_json::{Map, Value as Json};
use std::rc::Rc;
use stepwright_kernel::{Int, Refusal};

pub(crate) struct Input<'j> {
    externals: Option<&'j Map<String, Json>>,
    pub answers: &'j [Json],
    pub seed: u64,
}

impl<'j> Input<'j> {
    pub fn read(input: &'j Json) -> Result<Input<'j>, Refusal> {
        if !input.is_object() && !input.is_null() {
            return Err(Refusal::Error("`input` must be an object".to_owned()));
        }
        let seed = |seed: &Json| seed.as_u64().or(seed.as_i64().map(i64::cast_unsigned));
        Ok(Input {
            externals: optional(input, "externals", "an object", Json::as_object)?,
            answers: optional(input, "answers", "an array", Json::as_array)?.map_or(&[], Vec::as_slice),
            seed: optional(input, "seed", "an integer", seed)?.unwrap_or(0),
        })
    }

    pub fn external(&self, name: &str) -> Option<&'j Json> {
        self.externals?.get(name)
    }
}

fn optional<'j, T>(
    input: &'j Json,
    key: &str,
    shape: &str,
    read: impl Fn(&'j Json) -> Option<T>,
) -> Result<Option<T>, Refusal> {
    let given = input.get(key).filter(|value| !value.is_null());
    given.map(|value| read(value).ok_or_else(|| Refusal::Error(format!("`input.{key}` must be {shape}")))).transpose()
}

/// The value of type `ty` that some JSON stands for. Pointers, lambdas and sequences have no JSON.
pub(super) fn decode(json: &Json, ty: &Type) -> Option<Value> {
    Some(match (&ty.base(), json) {
        (Type::Int, Json::Number(n)) => Value::Int(Int::parse(&n.to_string())?),
        (Type::Float, Json::Number(x)) => Value::Float(x.as_f64().filter(|x| x.is_finite())?),
        (Type::Bool, Json::Bool(truth)) => Value::Bool(*truth),
        (Type::String | Type::Text, Json::String(text)) => Value::string(text.as_str()),
        (Type::Collection(kind, element), Json::Array(members)) => {
            let members: Option<Vec<Value>> = members.iter().map(|member| decode(member, element)).collect();
            match kind {
                Kind::List => Value::Collection(Kind::List, members?.into_iter().collect()),
                Kind::Set => Value::Collection(Kind::Set, Members::new().union(members?)),
            }
        }
        (Type::Cons(types), Json::Array(halves)) if let [first, second] = &halves[..] => {
            Value::pair(decode(first, &types[0])?, decode(second, &types[1])?)
        }
        (Type::Structure(structure), Json::Object(fields)) if fields.len() == structure.fields.len() => {
            let typed = structure.fields.iter().zip(&structure.types);
            Value::Tuple(Rc::new(typed.map(|(name, ty)| decode(fields.get(name)?, ty)).collect::<Option<_>>()?))
        }
        (Type::Extra(_), opaque) => Value::string(opaque.to_string()),
        _ => return None,
    })
}
