//! Random contracts that are well typed by construction and end, with their input, and their shrinking.
//!
//! A contract is about a few topics, so that a bug in one construct touches few contracts. Its declarations are made in
//! `declarations` and `assets`, and its code from the forms in `forms/`, whose notation `grammar` describes. It is
//! drafted as text with every operation in parentheses, then parsed and printed.

mod assets;
mod declarations;
mod expand;
mod grammar;
mod holes;
mod input;
mod literals;
mod patterns;
mod premises;
#[cfg(test)]
mod properties;
mod scope;
mod shrink;
pub(crate) mod values;

pub(crate) use input::random_input;
pub(crate) use shrink::shrink;

use crate::boundary::run::run;
use crate::statics::ty::{Asset, Named, Type};
use crate::{statics, syntax};
use grammar::{Form, Risk, TOPICS, Topic, is_shunned};
use scope::{Binding, Routine, Site};
use serde_json::Value as Json;
use stepwright_kernel::{Dice, Order, Program, Refusal, Sample, Silent};

/// Every loop is bounded, but one that doubles a list can still take long. No call may need more steps than this.
const FUEL: u64 = 100_000;

pub(crate) fn generate(order: &Order) -> Result<Sample, Refusal> {
    let mut generator = Generator::new(order);
    let draft = generator.contract();
    let tidy = |draft: &str| syntax::parse_contract(draft, 0).map(|tree| syntax::print_contract(&tree));
    let source = tidy(&draft.replace(FAULT_PLACE, ""))?;
    let contract = statics::check(&Program::new(&*source), &mut Silent)?;
    let mut input = random_input(&contract, &source, &mut generator.dice)?;
    if let Some((_, fault)) = &generator.fault {
        return Ok(Sample { source: tidy(&draft.replace(FAULT_PLACE, fault))?, input });
    }
    // A run that is refused is a fault of the oracle, and is left for the caller to meet.
    if let (Ok(output), Json::Array(calls)) = (run(&contract, &input, FUEL, &mut Silent), &mut input["calls"]) {
        let ended = |index: &usize| output["calls"][index]["status"] != "out_of_fuel";
        calls.truncate((0..calls.len()).take_while(ended).count());
    }
    Ok(Sample { source, input })
}

/// Where the fault goes in a draft. Without it the draft is well typed.
const FAULT_PLACE: &str = "/* fault */";

struct Generator<'o> {
    dice: Dice<'o>,
    topics: Vec<&'static str>,
    /// The forms of those topics that may be used, with their weights.
    forms: Vec<(usize, &'static Form)>,
    /// The greatest risk that this contract takes.
    risk: Risk,
    /// The records, events and enumerations.
    types: Vec<Type>,
    assets: Vec<Named<Asset>>,
    states: Vec<String>,
    /// The parameters, constants and storage variables. More variables are declared as the code needs them.
    globals: Vec<Binding>,
    /// The functions, views and entries so far.
    routines: Vec<Routine>,
    locals: Vec<Binding>,
    site: Site,
    names_made: usize,
    /// How many instructions are still to come before the fault, if there is to be one.
    fault_wait: Option<usize>,
    fault: Option<(&'static Form, String)>,
}

impl<'o> Generator<'o> {
    fn new(order: &'o Order) -> Generator<'o> {
        let mut dice = Dice::new(order);
        let risk = match dice.below(100) {
            0 => Risk::Refused,
            1..8 => Risk::Miscompiled,
            _ => Risk::None,
        };
        let topics = choose_topics(&mut dice);
        let forms = TOPICS.iter().filter(|topic| topics.contains(&topic.name)).flat_map(|topic| &topic.forms);
        let forms = forms.filter_map(|form| Some((form.weight(&dice, risk)?, form))).collect();
        let fault_wait = order.ill_typed.then(|| dice.below(16));
        Generator {
            dice,
            topics,
            forms,
            risk,
            types: Vec::new(),
            assets: Vec::new(),
            states: Vec::new(),
            globals: Vec::new(),
            routines: Vec::new(),
            locals: Vec::new(),
            site: Site::default(),
            names_made: 0,
            fault_wait,
            fault: None,
        }
    }

    fn is_about(&self, topic: &str) -> bool {
        self.topics.contains(&topic)
    }

    /// Whether to write what the compiler is known to get wrong under this rule, which is one of `grammar::DARED`.
    fn dares(&mut self, risk: Risk, rule: &str) -> bool {
        self.risk >= risk && !self.dice.avoids(rule) && self.dice.chance(50)
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    /// Between so many and so many things, less those that could not be made.
    fn several<T>(&mut self, [low, high]: [usize; 2], mut make: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        (0..self.dice.between(low, high)).filter_map(|_| make(self)).collect()
    }
}

/// Two to four topics, with those that they need. One that has a wanted rule is likelier.
fn choose_topics(dice: &mut Dice) -> Vec<&'static str> {
    let weighed = TOPICS.iter().map(|topic| {
        let mut rules = topic.rules.iter().chain(topic.forms.iter().flat_map(|form| &form.rules));
        let avoided = topic.rules.iter().find(|rule| is_shunned(dice, rule));
        (
            topic.weight,
            avoided.or_else(|| rules.find(|rule| dice.wants(rule) && !dice.avoids(rule))).map_or("", |r| r),
            topic,
        )
    });
    let weighed: Vec<(usize, &str, &Topic)> = weighed.collect();
    let mut names = vec!["core", "faults"];
    for _ in 0..dice.between(2, 4) {
        names.extend(dice.steer(&weighed).into_iter().flat_map(|topic| topic.needs.iter().chain([&topic.name])));
    }
    names
}
