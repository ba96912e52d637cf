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
) -> Result<usize, Counterexample> {
    let (mut agreed, mut endless) = (0, 0);
    for input in inputs {
        let run = |program| language.run(program, input, FUEL, &mut Silent).ok();
        let Some((left, right)) = run(a).and_then(|left| Some((left, run(b)?))) else { continue };
        if out_of_fuel(&left) || out_of_fuel(&right) {
            endless += 1;
        } else if observable(&left) == observable(&right) {
            agreed += 1;
        } else {
            return Err(Counterexample { input: input.clone(), left, right });
        }
        if endless == ENDLESS_RUNS {
            break;
        }
    }
    Ok(agreed)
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
