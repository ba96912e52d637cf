//! The machine and its reduction rules, a file for each chapter of the manual.

mod addresses;
mod bools;
mod choices;
mod collections;
mod conditionals;
mod cost;
mod data;
mod ending;
mod input;
mod instructions;
mod loops;
mod machine;
mod maths;
mod members;
mod notation;
mod notations;
#[cfg(test)]
pub(crate) mod preservation;
mod sequences;
mod snapshot;
mod step;
mod store;
mod text;
mod traversals;
mod updates;
mod value;
mod values;
mod variables;

use crate::statics::typed::Script;
use ending::Outcome;
use input::Input;
use machine::Machine;
use serde_json::Value as Json;
use stepwright_kernel::{Observer, Program, Refusal, Stop, Vector, drive};

pub(crate) fn run(
    program: &Program,
    script: &Script,
    input: &Json,
    fuel: u64,
    observer: &mut dyn Observer,
) -> Result<Json, Refusal> {
    let input = Input::read(input)?;
    let mut machine = Machine::new(program, script, &input, fuel);
    if observer.watches_steps() {
        observer.announced("narrative");
    }
    let (status, message) = match drive(&mut machine, observer)? {
        Stop::OutOfFuel => ("out_of_fuel", None),
        Stop::Finished(Outcome::Ok) => ("ok", None),
        Stop::Finished(Outcome::Failed(why)) => ("failed", Some(machine.explain(&why))),
        Stop::Finished(Outcome::Undefined(why)) => ("undefined", Some(machine.explain(&why))),
        Stop::Finished(Outcome::Waiting(why)) => ("waiting", Some(machine.explain(&why))),
        Stop::Finished(Outcome::Unsupported(why)) => return Err(Refusal::Unsupported(machine.explain(&why))),
        Stop::Finished(Outcome::Limit(why)) => return Err(Refusal::Error(why)),
    };
    let trimmed = |texts: &Vector<std::rc::Rc<str>>| texts.iter().map(|text| text.trim()).collect::<Json>();
    let (text, failed) = (trimmed(&machine.displayed), trimmed(&machine.failed_assertions));
    let mut output = Json::from_iter([("status", status.into()), ("text", text), ("failed_assertions", failed)]);
    if let Some(message) = message {
        output["message"] = message.into();
    }
    Ok(output)
}
