//! Asks PyTezos about a disagreement that Stepwright's own Michelson has found in the Archetype compiler's output.

use super::bench::Witness;
use super::symptom::{Outcome, diagnose};
use crate::protocol::messages::{Reply, Verdict};
use crate::protocol::{Implementation, archetype};
use crate::suite::finding::Disagreement as Kind;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// What PyTezos makes of a group's program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "opinion", rename_all = "snake_case")]
pub(crate) enum Opinion {
    /// It gives the same output, or fails in the same way.
    Confirms,
    /// One of the two runners is at fault.
    Differs {
        reply: Reply,
    },
    /// It cannot run the program.
    Undecided {
        why: String,
    },
    NotInstalled,
}

pub(crate) struct SecondOpinion {
    against: String,
    timeout: Duration,
    /// It starts when it is first needed, and the threads take turns.
    runner: Mutex<Option<Implementation>>,
}

impl SecondOpinion {
    pub(crate) fn new(against: &str, timeout: Duration) -> SecondOpinion {
        SecondOpinion { against: against.to_owned(), timeout, runner: Mutex::new(None) }
    }

    pub(super) fn on(&self, witness: &Witness) -> Opinion {
        if !archetype::has_pytezos() {
            return Opinion::NotInstalled;
        }
        let mut slot = self.runner.lock().unwrap_or_else(PoisonError::into_inner);
        let start = || Implementation::start(&self.against, archetype::Runner::Pytezos, self.timeout);
        match slot.take().map_or_else(start, Ok) {
            Ok(runner) => weigh(witness, slot.insert(runner).ask(&witness.program.question())),
            Err(why) => Opinion::Undecided { why: format!("{why:#}") },
        }
    }
}

fn weigh(Witness { program, reply: first, symptom }: &Witness, reply: Reply) -> Opinion {
    let message = reply.message.as_deref().unwrap_or_default();
    let kind = match diagnose(program, &reply) {
        Outcome::Disagrees(symptom) => Some(symptom.kind),
        _ => None,
    };
    let is_own_fault = ["PyTezos fault", "adapter fault"].iter().any(|start| message.starts_with(start))
        || (matches!(kind, Some(Kind::Crash | Kind::Timeout)) && kind != Some(symptom.kind));
    if reply.verdict == Verdict::Unsupported || is_own_fault {
        Opinion::Undecided { why: message.to_owned() }
    } else if gist(first) == gist(&reply) {
        Opinion::Confirms
    } else {
        Opinion::Differs { reply }
    }
}

/// A reply without what each runner words in its own way: the rest of an error after its kind, and why a step is refused.
fn gist(reply: &Reply) -> (Verdict, Option<&str>, Option<Json>) {
    let mut output = reply.output.clone();
    let steps = output.as_mut().and_then(|output| output.get_mut("steps")?.as_array_mut());
    steps.into_iter().flatten().filter_map(Json::as_object_mut).for_each(|step| drop(step.shift_remove("message")));
    (reply.verdict, reply.message.as_deref().and_then(|message| message.split(':').next()), output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz::judged::Judged;
    use crate::protocol::messages::Request;
    use serde_json::json;

    fn opinion(first: Json, second: Json) -> String {
        let program = Judged::new(Request::run("archetype", "archetype a variable n : nat = 1", json!({})));
        let [first, second] = [first, second].map(|reply| serde_json::from_value::<Reply>(reply).unwrap());
        let Outcome::Disagrees(symptom) = diagnose(&program, &first) else { panic!("the first reply is right") };
        json!(weigh(&Witness { program, reply: first, symptom }, second))["opinion"].as_str().unwrap().to_owned()
    }

    #[test]
    fn only_the_same_wrong_answer_confirms() {
        let stores = |n: &str| json!({"verdict": "accepted", "output": {"storage": {"n": {"int": n}}, "calls": []}});
        let error = |message: &str| json!({"verdict": "error", "message": message});
        assert_eq!(opinion(stores("2"), stores("2")), "confirms");
        assert_eq!(opinion(stores("2"), stores("1")), "differs");
        assert_eq!(opinion(stores("2"), stores("3")), "differs");
        assert_eq!(
            opinion(error("ill-typed Michelson: ADD"), error("ill-typed Michelson: in other words")),
            "confirms"
        );
        assert_eq!(opinion(error("ill-typed Michelson: ADD"), error("bad request: no entry")), "differs");
        assert_eq!(opinion(stores("2"), error("PyTezos fault: ADD")), "undecided");
        assert_eq!(opinion(stores("2"), error("timed out: no reply")), "undecided");
        assert_eq!(opinion(stores("2"), json!({"verdict": "unsupported"})), "undecided");
    }
}
