//! Makes the calls of a difference fewer and plainer. The contract stays as it is written.

use super::compare::{Actions, Compared, Comparer, Parting};
use serde_json::{Value as Json, json};
use std::ops::Range;

/// The cuts that one difference may try.
const EFFORT: usize = 150;

enum Cut {
    Calls(Range<usize>),
    /// Of the object or the list at this pointer.
    Key(String, String),
    Element(String, usize),
    Put(String, Json),
}

pub(super) fn shrink(comparer: &mut Comparer, mut parting: Parting) -> Parting {
    let mut effort = EFFORT;
    for cuts in [fewer_calls, fewer_keys, plainer_values, fewer_calls] {
        // After a cut that works, the list is made anew, and gone on with from the same position.
        let (mut listed, mut position) = (cuts(&parting), 0);
        while let Some(cut) = listed.get(position).filter(|_| effort > 0) {
            effort -= 1;
            let smaller = cut.made_in(parting.input.clone());
            match smaller.and_then(|input| Some(comparer.compare(&input, &comparer.expected(&input)?))) {
                Some(Compared::Parts(smaller)) if smaller.sign == parting.sign => {
                    position = if matches!(cut, Cut::Calls(_)) { 0 } else { position };
                    parting = *smaller;
                    listed = cuts(&parting);
                }
                _ => position += 1,
            }
        }
    }
    parting
}

impl Cut {
    fn made_in(&self, mut input: Json) -> Option<Json> {
        match self {
            Cut::Calls(run) => drop(input.actions_mut()?.drain(run.clone())),
            Cut::Key(object, key) => drop(input.pointer_mut(object)?.as_object_mut()?.shift_remove(key)),
            Cut::Element(list, index) => drop(input.pointer_mut(list)?.as_array_mut()?.remove(*index)),
            Cut::Put(place, value) => *input.pointer_mut(place)? = value.clone(),
        }
        Some(input)
    }
}

/// Runs of calls, the longest first. The call that differs stays.
fn fewer_calls(parting: &Parting) -> Vec<Cut> {
    let count = parting.input.actions().len().saturating_sub(usize::from(!parting.is_of_compiling()));
    let lengths = std::iter::successors(Some(count), |length| (*length > 1).then(|| length.div_ceil(2)));
    let runs = lengths
        .filter(|length| *length > 0)
        .flat_map(|length| (0..count).step_by(length).map(move |start| Cut::Calls(start..count.min(start + length))));
    runs.collect()
}

fn action_pointers(input: &Json) -> impl Iterator<Item = String> {
    let list = if input["chain"].is_object() { "/chain/steps" } else { "/calls" };
    (0..input.actions().len()).map(move |index| format!("{list}/{index}"))
}

fn keys<'j>(input: &'j Json, object: &str) -> impl Iterator<Item = &'j String> + use<'j> {
    input.pointer(object).and_then(Json::as_object).into_iter().flat_map(|object| object.keys())
}

/// The other contracts and the contexts. A parameter stays, since the user may have given it.
fn fewer_keys(Parting { input, .. }: &Parting) -> Vec<Cut> {
    let mut objects = vec!["/world/contracts".to_owned()];
    objects.extend(action_pointers(input).map(|action| action + "/context"));
    for address in keys(input, "/world/contracts") {
        objects.extend(["entrypoints", "views"].map(|part| format!("/world/contracts/{address}/{part}")));
    }
    objects.iter().flat_map(|object| keys(input, object).map(|key| Cut::Key(object.clone(), key.clone()))).collect()
}

fn plainer_values(Parting { input, .. }: &Parting) -> Vec<Cut> {
    let arguments =
        action_pointers(input).flat_map(|it| ["/arg", "/call/arg", "/view/arg"].map(|arg| it.clone() + arg));
    let (mut pending, mut cuts) = (Vec::from_iter(arguments), Vec::new());
    while let Some(place) = pending.pop().filter(|_| cuts.len() < EFFORT) {
        match input.pointer(&place) {
            Some(Json::Array(elements)) => {
                cuts.extend((0..elements.len()).map(|index| Cut::Element(place.clone(), index)));
                pending.extend((0..elements.len()).map(|index| format!("{place}/{index}")));
            }
            Some(node) if let Some(digits) = node["int"].as_str() => {
                let smaller = ["0", "1", "2"].into_iter().take_while(|small| *small != digits);
                cuts.extend(smaller.map(|small| Cut::Put(place.clone(), json!({"int": small}))));
            }
            Some(node) => {
                let count = node["args"].as_array().map_or(0, Vec::len);
                pending.extend((0..count).map(|index| format!("{place}/args/{index}")));
            }
            None => {}
        }
    }
    cuts
}
