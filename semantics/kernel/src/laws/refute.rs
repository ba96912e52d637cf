//! The search for an input on which two programs part ways.

use super::Counterexample;
use crate::{Language, Program, Silent};
use serde_json::Value as Json;

/// Runs that run out of fuel tell nothing and take longest, so the search gives up after this many.
const ENDLESS_RUNS: usize = 3;
const FUEL: u64 = 1_000_000;

/// The first input that tells the programs apart, or else the number of inputs on which they agree.
pub(super) fn refute(
    language: &dyn Language,
    a: &Program,
    b: &Program,
    inputs: &[Json],
) -> Result<usize, Box<Counterexample>> {
    let (mut agreed, mut endless) = (0, 0);
    for input in inputs {
        let run = |program| language.run(program, input, FUEL, &mut Silent).ok();
        let Some((left, right)) = run(a).and_then(|left| Some((left, run(b)?))) else { continue };
        if out_of_fuel(&left) || out_of_fuel(&right) {
            endless += 1;
        } else if observable(&left) == observable(&right) {
            agreed += 1;
        } else {
            return Err(Counterexample { input: input.clone(), left, right }.into());
        }
        if endless == ENDLESS_RUNS {
            break;
        }
    }
    Ok(agreed)
}

/// Leaves out each call, and each part of a call's context, that the difference does not need.
pub(super) fn shrink(language: &dyn Language, a: &Program, b: &Program, mut found: Counterexample) -> Counterexample {
    while let Err(smaller) = refute(language, a, b, &smaller_inputs(&found.input)) {
        found = *smaller;
    }
    found
}

fn smaller_inputs(input: &Json) -> Vec<Json> {
    let mut smaller = Vec::new();
    let mut offer = |cut: &dyn Fn(&mut Json) -> Option<Json>| {
        let mut input = input.clone();
        smaller.extend(cut(&mut input["calls"]).map(|_| input));
    };
    for (index, call) in input["calls"].as_array().into_iter().flatten().enumerate() {
        offer(&|calls| Some(calls.as_array_mut()?.remove(index)));
        offer(&|calls| calls[index].as_object_mut()?.shift_remove("context"));
        for key in call["context"].as_object().into_iter().flat_map(|context| context.keys()) {
            offer(&|calls| calls[index]["context"].as_object_mut()?.shift_remove(key));
        }
    }
    smaller
}

fn out_of_fuel(output: &Json) -> bool {
    let calls = output["calls"].as_array().into_iter().flatten();
    calls.chain([output]).any(|run| run["status"] == "out_of_fuel")
}

/// A `message` is never compared.
fn observable(output: &Json) -> Json {
    let mut output = output.clone();
    output.as_object_mut().map(|keys| keys.remove("message"));
    output
}
