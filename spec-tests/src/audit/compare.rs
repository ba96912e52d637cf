//! Holds the compiler's output to the oracle on a sequence of calls. Only what the compiler is to blame for counts.

use super::with_input;
use crate::protocol::Implementation;
use crate::protocol::messages::{Reply, Request, Verdict};
use crate::report::text::excerpt;
use crate::suite::compare::locate_difference;
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;

/// How often one sequence is run again without a call that stood in the way of the others.
const RETRIES: usize = 6;
/// An `error` that starts with one of these is the compiler's. Any other is the harness's or the request's.
const FAULTS: [&str; 2] = ["compiler crash", ILL_TYPED];
const ILL_TYPED: &str = "ill-typed Michelson";

/// The calls of an input or an output, or its steps on a chain.
pub(super) trait Actions {
    fn actions(&self) -> &[Json];
    fn actions_mut(&mut self) -> Option<&mut Vec<Json>>;
}

const LISTS: [&str; 3] = ["/chain/steps", "/steps", "/calls"];

impl Actions for Json {
    fn actions(&self) -> &[Json] {
        LISTS.iter().find_map(|list| self.pointer(list)?.as_array()).map_or(&[], Vec::as_slice)
    }

    fn actions_mut(&mut self) -> Option<&mut Vec<Json>> {
        let list = LISTS.iter().find(|list| self.pointer(list).is_some())?;
        self.pointer_mut(list)?.as_array_mut()
    }
}

/// What tells one difference from another, and what shrinking must keep.
#[derive(Clone, PartialEq)]
pub(super) enum Sign {
    /// The compiler gives no code that runs.
    Compiling(Verdict),
    /// The first storage differs in this variable.
    Deployment(String),
    /// The last call, which is of this entry or view, differs in this part of its reply.
    Call(String, Part),
}

#[derive(Clone, PartialEq)]
pub(super) enum Part {
    /// Whether it fails, what with, or what it returns.
    Outcome,
    Operations,
    Variable(String),
}

/// An input on which the two sides part, with nothing after the call at which they do.
pub(super) struct Parting {
    pub sign: Sign,
    pub input: Json,
    /// The oracle's output.
    pub expected: Json,
    /// The compiler's.
    pub reply: Reply,
}

impl Parting {
    pub fn is_of_compiling(&self) -> bool {
        matches!(self.sign, Sign::Compiling(_))
    }

    pub fn is_ill_typed(&self) -> bool {
        self.reply.messages().starts_with(ILL_TYPED)
    }

    /// Whether it shows that another input cannot be run. A first storage may be ill typed for some parameters only.
    pub fn bars(&self, input: &Json) -> bool {
        self.is_of_compiling() && (!self.is_ill_typed() || self.input["parameters"] == input["parameters"])
    }
}

pub(super) enum Compared {
    Agrees,
    Parts(Box<Parting>),
    /// One side runs out of fuel at the call of this index. They agree until then.
    Exhausted(usize),
    /// The compiler's side gives no answer, for this reason.
    Unanswered(String),
}

pub(super) struct Comparer<'a> {
    request: &'a Request,
    pub implementation: &'a mut Implementation,
    /// The calls on which both sides have answered.
    pub compared: usize,
    /// Whether the compiler's output has been deployed.
    pub has_run: bool,
    pub notes: BTreeSet<String>,
}

impl<'a> Comparer<'a> {
    pub fn new(request: &'a Request, implementation: &'a mut Implementation) -> Comparer<'a> {
        Comparer { request, implementation, compared: 0, has_run: false, notes: BTreeSet::new() }
    }

    /// The oracle's output, if it has one.
    pub fn expected(&self, input: &Json) -> Option<Json> {
        crate::oracle(&with_input(self.request, input)).output
    }

    /// Every difference in a sequence. One would spoil the calls after it, so those are made again without its call.
    pub fn examine(&mut self, mut input: Json, mut expected: Json) -> Vec<Parting> {
        let (mut partings, mut agreed) = (Vec::new(), 0);
        for _ in 0..RETRIES {
            let length = input.actions().len();
            let dropped = match self.compare(&input, &expected) {
                Compared::Agrees => {
                    agreed = length;
                    break;
                }
                Compared::Exhausted(index) => {
                    self.notes.insert("a call was not compared, since one side ran out of fuel".to_owned());
                    agreed = index;
                    index..index + 1
                }
                Compared::Unanswered(why) => {
                    self.notes.insert(format!("some calls were not compared: {}", excerpt(&why, 200)));
                    length / 2..length
                }
                Compared::Parts(parting) => {
                    let (made, sign) = (parting.input.actions().len(), parting.sign.clone());
                    let is_repeated = partings.iter().any(|known: &Parting| known.sign == sign);
                    partings.push(*parting);
                    if let Sign::Deployment(_) = sign {
                        self.notes.insert("no call is compared after a deployment that differs".to_owned());
                    }
                    let Sign::Call(name, _) = sign else { break };
                    // An entry that keeps differing would use up the retries, and leave the others untried.
                    if let Some(actions) = input.actions_mut().filter(|_| is_repeated) {
                        let later = actions.split_off(made);
                        actions.extend(later.into_iter().filter(|action| name_of(action) != name));
                    }
                    (agreed, self.compared) = (made - 1, self.compared + 1);
                    made - 1..made
                }
            };
            let Some(actions) = input.actions_mut().filter(|_| dropped.start < length && length > 1) else { break };
            actions.drain(dropped);
            let Some(output) = self.expected(&input) else { break };
            expected = output;
        }
        self.compared += agreed;
        partings
    }

    pub fn compare(&mut self, input: &Json, expected: &Json) -> Compared {
        let mut asked = input.clone();
        asked["reuse_code"] = true.into();
        let mut reply = self.implementation.ask(&with_input(self.request, &asked));
        let parting = |sign, made: usize, mut reply: Reply| {
            let (mut input, mut expected) = (input.clone(), expected.clone());
            for whole in [&mut input, &mut expected].into_iter().chain(&mut reply.output) {
                whole.actions_mut().into_iter().for_each(|actions| actions.truncate(made));
            }
            Compared::Parts(Box::new(Parting { sign, input, expected, reply }))
        };
        let is_at_fault = FAULTS.iter().any(|fault| reply.messages().starts_with(fault));
        let output = match (reply.verdict, &mut reply.output) {
            (Verdict::Accepted, Some(output @ Json::Object(_))) => output,
            (verdict, _) if verdict == Verdict::Rejected || verdict == Verdict::Error && is_at_fault => {
                return parting(Sign::Compiling(verdict), usize::MAX, Reply { output: None, ..reply });
            }
            (Verdict::Accepted, _) => return Compared::Unanswered("an accepted run has no output".to_owned()),
            _ => return Compared::Unanswered(reply.messages()),
        };
        self.has_run = true;
        if let Some(name) = differing_variable(&expected["storage"], &output["storage"]) {
            return parting(Sign::Deployment(name), 0, reply);
        }
        for (index, (action, wanted)) in input.actions().iter().zip(expected.actions()).enumerate() {
            let Some(got) = output.actions().get(index) else {
                return Compared::Unanswered("the reply leaves some calls out".to_owned());
            };
            if [wanted, got].iter().any(|side| side["status"] == "out_of_fuel") {
                return Compared::Exhausted(index);
            }
            if wanted != got && locate_difference(wanted, got).is_some() {
                let variable = differing_variable(&wanted["storage"], &got["storage"]);
                let sign = match variable {
                    _ if wanted["status"] != got["status"] || wanted["value"] != got["value"] => {
                        Sign::Call(name_of(action), Part::Outcome)
                    }
                    Some(name) if action.get("originate").is_some() => Sign::Deployment(name),
                    Some(name) => Sign::Call(name_of(action), Part::Variable(name)),
                    None => Sign::Call(name_of(action), Part::Operations),
                };
                return parting(sign, index + 1, reply);
            }
        }
        Compared::Agrees
    }
}

fn name_of(action: &Json) -> String {
    let names = ["/entry", "/view", "/call/entry", "/view/name", "/originate/path"];
    names.iter().find_map(|name| action.pointer(name)?.as_str()).unwrap_or("default").to_owned()
}

/// On a chain, the variables are under their contracts' addresses.
fn differing_variable(wanted: &Json, got: &Json) -> Option<String> {
    let differs = |(name, value): &(&String, &Json)| **value != got[name];
    let (name, value) = wanted.as_object()?.iter().find(differs)?;
    if is_address(name) { differing_variable(value, &got[name]) } else { Some(name.clone()) }
}

fn is_address(key: &str) -> bool {
    key.starts_with("KT1") && key.len() == 36
}

/// A reply to a call, or a deployment's, without what the other side has too.
pub(super) fn apart_from(own: &Json, other: &Json) -> Json {
    let keys = own.as_object().into_iter().flatten().filter_map(|(key, value)| match key.as_str() {
        "status" => Some((key.clone(), value.clone())),
        "calls" | "message" => None,
        _ if *value == other[key] || own["status"] != other["status"] && key != "value" => None,
        "storage" => Some((key.clone(), variables_apart(value, &other[key]))),
        _ => Some((key.clone(), value.clone())),
    });
    keys.collect()
}

fn variables_apart(own: &Json, other: &Json) -> Json {
    let differing = own.as_object().into_iter().flatten().filter(|(name, value)| **value != other[name]);
    let apart = |(name, value): (&String, &Json)| {
        (name.clone(), if is_address(name) { variables_apart(value, &other[name]) } else { json!(value) })
    };
    differing.map(apart).collect()
}
