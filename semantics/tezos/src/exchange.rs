//! What Archetype and Michelson share in reading the protocol's `input` and writing its `output`.

use crate::Micheline;
use serde_json::Value as Json;
use std::fmt::Display;
use stepwright_kernel::Refusal;

pub fn micheline(json: &Json) -> Result<Micheline, Refusal> {
    Micheline::from_json(json).map_err(Refusal::Error)
}

/// Says which part of the input an error is about. Ill-typed input is no fault of the program.
pub fn within<T>(place: impl Display, result: Result<T, Refusal>) -> Result<T, Refusal> {
    result.map_err(|refusal| match refusal {
        Refusal::Unsupported(_) => refusal,
        other => Refusal::Error(format!("{place}: {other}")),
    })
}

/// Unlike `json!`, this does not copy its values.
pub fn object<const N: usize>(keys: [(&str, Json); N]) -> Json {
    keys.into_iter().collect()
}
