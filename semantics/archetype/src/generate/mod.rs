//! Random contracts that are well typed by construction and end, with their input, and their shrinking.
//!
//! A contract is about a few topics, so that a bug in one construct touches few contracts. Its declarations are made in
//! `declarations`, `types` and `assets`, and its code from the forms in `forms/`, whose notation `grammar` describes.
//! It is drafted as text with every operation in parentheses, which `specimen` parses, prints and gives an input.

mod aims;
mod assets;
mod chain;
mod declarations;
mod edition;
mod expand;
mod grammar;
mod holes;
mod input;
mod literals;
mod names;
mod pairs;
mod patterns;
mod positions;
mod premises;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod reach;
mod scope;
mod shrink;
mod small;
mod specimen;
mod types;
pub(crate) mod values;

pub(crate) use input::random_input;
pub(crate) use shrink::shrink;

use crate::Archetype;
use crate::statics::ty::{Asset, Named, Type};
use grammar::{Form, Risk, TOPICS, Topic, is_shunned};
use names::Names;
use scope::{Binding, Routine, Site};
use stepwright_kernel::specimens::{Explorer, Pair, Setting, SmallPrograms, Specimen};
use stepwright_kernel::{Dice, Order, Program, Refusal, Rule, Sample, Span};

pub(crate) fn generate(order: &Order) -> Result<Sample, Refusal> {
    let Specimen { program, input } = specimen::make(order, &Setting { one_file: true, ..Setting::default() })?;
    Ok(Sample { source: program.source, input })
}

impl Explorer for Archetype {
    fn generate(&self, order: &Order, setting: &Setting) -> Result<Specimen, Refusal> {
        specimen::make(order, setting)
    }

    fn pairs(&self) -> &'static [Pair] {
        &pairs::TABLE.pairs
    }

    fn covered(&self, program: &Program, steps: &[(&'static Rule, Span)]) -> Vec<usize> {
        pairs::covered(program, steps)
    }

    fn small_programs(&self) -> &'static SmallPrograms {
        &small::SPACE.programs
    }

    fn small_program(&self, number: u64) -> Option<Specimen> {
        small::SPACE.program(number)
    }
}

/// Where the fault goes in a draft. Without it the draft is well typed.
const FAULT_PLACE: &str = "/* fault */";

/// What a contract is for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Purpose {
    #[default]
    Alone,
    /// Each of its entries aims at one of the pairs of this turn.
    Aiming(u64),
    /// It calls the others on a chain.
    Leading,
    /// It is called on a chain, where it has this one of `values::CONTRACTS`.
    Serving(usize),
}

#[derive(Clone, Copy, Default)]
struct Brief {
    purpose: Purpose,
    older: bool,
    may_import: bool,
    ill_typed: bool,
}

struct Generator<'d, 'o> {
    dice: &'d mut Dice<'o>,
    brief: Brief,
    topics: Vec<&'static str>,
    /// The forms of those topics that may be used, with their weights, in the order of their sorts.
    forms: Vec<(usize, &'static Form)>,
    /// The greatest risk that this contract takes.
    risk: Risk,
    names: Names,
    /// The records, events and enumerations.
    types: Vec<Type>,
    assets: Vec<Named<Asset>>,
    states: Vec<String>,
    /// The parameters, constants and storage variables. More variables are declared as the code needs them.
    globals: Vec<Binding>,
    /// The functions, views and entries so far.
    routines: Vec<Routine>,
    /// Their text, with what forms have declared for themselves.
    code: Vec<String>,
    /// The declarations of the file that is imported, if there are any.
    library: Vec<String>,
    locals: Vec<Binding>,
    site: Site,
    /// The instruction that is being filled in, and the variable that it changes, for its operands to meddle with.
    instruction: Option<&'static Form>,
    target: Option<String>,
    /// The form that the next hole is to be filled with, and its type unless it is an instruction.
    planted: Option<(&'static Form, Option<Type>)>,
    /// The locals that an entry must declare before what it aims at.
    preamble: String,
    /// How many instructions are still to come before the fault, if there is to be one.
    fault_wait: Option<usize>,
    fault: Option<(&'static Form, String)>,
}

impl<'d, 'o> Generator<'d, 'o> {
    fn new(dice: &'d mut Dice<'o>, brief: Brief) -> Generator<'d, 'o> {
        let risk = match dice.below(100) {
            0 => Risk::Refused,
            1..12 => Risk::Miscompiled,
            _ => Risk::None,
        };
        let topics = choose_topics(dice, brief);
        // What is aimed at may need the forms of any topic.
        let is_aiming = matches!(brief.purpose, Purpose::Aiming(_));
        let open = TOPICS.iter().filter(|topic| topics.contains(&topic.name) || is_aiming && topic.weight > 0);
        let forms = open.flat_map(|topic| &topic.forms).filter(|form| !(brief.older && form.is_newer));
        let mut forms: Vec<_> = forms.filter_map(|form| Some((form.weight(dice, risk)?, form))).collect();
        forms.sort_by_key(|(_, form)| form.head.word);
        let fault_wait = brief.ill_typed.then(|| dice.below(16));
        Generator {
            names: Names::new(dice, topics.contains(&"states")),
            dice,
            brief,
            topics,
            forms,
            risk,
            types: Vec::new(),
            assets: Vec::new(),
            states: Vec::new(),
            globals: Vec::new(),
            routines: Vec::new(),
            code: Vec::new(),
            library: Vec::new(),
            locals: Vec::new(),
            site: Site::default(),
            instruction: None,
            target: None,
            planted: None,
            preamble: String::new(),
            fault_wait,
            fault: None,
        }
    }

    fn is_about(&self, topic: &str) -> bool {
        self.topics.contains(&topic)
    }

    fn is_aiming(&self) -> bool {
        matches!(self.brief.purpose, Purpose::Aiming(_))
    }

    /// Whether to write what the compiler is known to get wrong under this rule, which is one of `grammar::DARED`.
    fn dares(&mut self, risk: Risk, rule: &str) -> bool {
        self.risk >= risk && !self.dice.avoids(rule) && self.dice.chance(50)
    }

    /// Between so many and so many things, less those that could not be made.
    fn several<T>(&mut self, [low, high]: [usize; 2], mut make: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        (0..self.dice.between(low, high)).filter_map(|_| make(self)).collect()
    }
}

fn shuffle<T>(dice: &mut Dice, items: &mut [T]) {
    (1..items.len()).for_each(|last| items.swap(last, dice.below(last + 1)));
}

/// Two to four topics, with those that they need. One that has a wanted rule is likelier.
fn choose_topics(dice: &mut Dice, brief: Brief) -> Vec<&'static str> {
    let (mut names, [fewest, most]) = match brief.purpose {
        Purpose::Alone => (vec![], [2, 4]),
        Purpose::Aiming(_) => {
            let tracing = dice.chance(30).then_some("tracing");
            return ["core", "aims", "enums", "records", "assets"].into_iter().chain(tracing).collect();
        }
        Purpose::Leading => (vec!["operations", "peers"], [1, 2]),
        Purpose::Serving(0) => (vec!["serving", "operations", "context"], [0, 1]),
        Purpose::Serving(_) => (vec!["serving", "context"], [0, 1]),
    };
    names.push("core");
    names.extend(brief.ill_typed.then_some("faults"));
    names.extend(brief.older.then_some("older"));
    let is_open = |topic: &&Topic| {
        (brief.may_import || topic.name != "imports" && !topic.needs.contains(&"imports"))
            && !(brief.older && edition::lacks(topic.name))
    };
    let weighed = TOPICS.iter().filter(|topic| topic.weight > 0).filter(is_open).map(|topic| {
        let mut rules = topic.rules.iter().chain(topic.forms.iter().flat_map(|form| &form.rules));
        let avoided = topic.rules.iter().find(|rule| is_shunned(dice, rule));
        (
            topic.weight,
            avoided.or_else(|| rules.find(|rule| dice.wants(rule) && !dice.avoids(rule))).map_or("", |r| r),
            topic,
        )
    });
    let weighed: Vec<(usize, &str, &Topic)> = weighed.collect();
    for _ in 0..dice.between(fewest, most) {
        names.extend(dice.steer(&weighed).into_iter().flat_map(|topic| topic.needs.iter().chain([&topic.name])));
    }
    names
}
