//! Tests of a language's laws against its machine. They are here so that every language has the same ones.

use super::law::Instance;
use super::link::{self, Draft};
use super::refute::refute;
use super::rewrite::{fill, variable};
use super::{Equivalence, Law, Step, Term, Theory, equivalent, variants};
use crate::{Dice, Order, Program, Sample};
use serde_json::Value as Json;
use std::collections::BTreeSet;

/// Where instances of the laws are run.
pub struct Bench<'b> {
    pub theory: &'b dyn Theory,
    /// Programs, each with the fragment of it that a side of a law replaces. The first that accepts both sides is used.
    pub frames: Vec<(String, &'static str)>,
    /// Chooses what the variables of a law stand for in one instance, given their names.
    pub choose: fn(&Law, &[&str], &mut Dice) -> Vec<String>,
    pub inputs: Vec<Json>,
    /// For each law, the sound instances that are enough, and the most that are tried.
    pub instances: (usize, usize),
}

/// What came of one instance.
struct Outcome {
    unmet: Vec<usize>,
    /// The two programs and their outputs, if those differ.
    difference: Option<String>,
}

impl Bench<'_> {
    /// Runs both sides of each law whose id has this prefix, and lists what is wrong: a law that is unsound, is never
    /// exercised or cites no section of the manual, and a side condition whose absence the machine would not show.
    pub fn faults(&self, prefix: &str) -> Vec<String> {
        let language = self.theory.language();
        let programs: Vec<Program> = self.frames.iter().map(|(source, _)| Program::new(source)).collect();
        let frames = programs.iter().zip(&self.frames).map(|(program, (_, mark))| {
            let (term, mark) = (self.theory.read(program).expect("a frame"), self.fragment(mark));
            let path = term.find(&|part| part.same_text(&mark)).pop().expect("the mark of a frame");
            (Draft::new(self.theory, program, term).expect("a frame that prints as it reads"), path)
        });
        let frames: Vec<_> = frames.collect();
        let (mut faults, mut ids) = (Vec::new(), BTreeSet::new());
        for law in self.theory.patterns().into_iter().filter(|law| law.id.starts_with(prefix)) {
            let mut sections = language.manual().lines().filter_map(|line| line.split(" -- ").next());
            if !sections.any(|section| section == law.manual) || !ids.insert(law.id) {
                faults.push(format!("{}: its id is taken, or there is no section {}", law.id, law.manual));
            }
            faults.extend(self.try_law(law, &frames).into_iter().map(|fault| format!("{}: {fault}", law.id)));
        }
        faults
    }

    fn fragment(&self, text: &str) -> Term {
        self.theory.fragment(text).unwrap_or_else(|why| panic!("`{text}`: {why}"))
    }

    fn try_law(&self, law: &'static Law, frames: &[(Draft, Vec<usize>)]) -> Vec<String> {
        let sides = [self.fragment(law.left), self.fragment(law.right)];
        let names: BTreeSet<&str> = sides.iter().flat_map(Term::parts).filter_map(variable).collect();
        let names = Vec::from_iter(names);
        let order = Order::default();
        let mut dice = Dice::new(&order);
        let (mut sound, mut needless) = (0, BTreeSet::from_iter(0..law.conditions.len()));
        let mut tried = BTreeSet::new();
        let wanted = if names.is_empty() { 1 } else { self.instances.0 };
        for _ in 0..self.instances.1 {
            let texts = (self.choose)(law, &names, &mut dice);
            let parts = names.iter().zip(&texts).map(|(name, text)| ((*name).to_owned(), self.fragment(text)));
            let instance: Instance = parts.collect();
            if !tried.insert(texts) {
                continue;
            }
            match frames.iter().find_map(|frame| self.run(law, &sides, &instance, frame)) {
                Some(Outcome { unmet, difference: Some(difference) }) => match unmet[..] {
                    [] => return vec![format!("unsound:\n{difference}")],
                    [only] => drop(needless.remove(&only)),
                    _ => {}
                },
                Some(Outcome { unmet, .. }) => sound += usize::from(unmet.is_empty()),
                None => {}
            }
            if sound >= wanted && needless.is_empty() {
                break;
            }
        }
        let idle = (sound == 0).then(|| "never exercised".to_owned());
        let needless =
            needless.into_iter().map(|index| format!("nothing shows a need for {}", law.conditions()[index]));
        idle.into_iter().chain(needless).collect()
    }

    fn run(
        &self,
        law: &Law,
        sides: &[Term; 2],
        parts: &Instance,
        (frame, path): &(Draft, Vec<usize>),
    ) -> Option<Outcome> {
        let judged = |side| frame.judge(&frame.term.with_part(path, fill(side, parts)?));
        let (left, right) = (judged(&sides[0])?, judged(&sides[1])?);
        let unmet = law.unmet(&link::instance(self.theory, law, &left, &right, path)?).collect();
        let difference =
            match refute(self.theory.language(), &frame.program(&left), &frame.program(&right), &self.inputs) {
                Ok(0) => return None,
                Ok(_) => None,
                Err(found) => {
                    let [left, right] = [left, right].map(|term| frame.program(term.at(path).unwrap_or(&term)).source);
                    Some(format!("{left}\n{right}\non {}\n{}\n{}", found.input, found.left, found.right))
                }
            };
        Some(Outcome { unmet, difference })
    }
}

/// Runs the variants of a sample, and gives the laws that made them. It panics if one does not do as the sample does.
pub fn run_variants(theory: &dyn Theory, sample: &Sample, seed: u64) -> Vec<&'static str> {
    let (program, mut laws) = (Program::new(&sample.source), Vec::new());
    for variant in variants(theory, &sample.source, seed) {
        let other = Program::new(&variant.source);
        let accepted = theory.read(&other).is_ok();
        let runs = refute(theory.language(), &program, &other, std::slice::from_ref(&sample.input));
        assert!(accepted && runs.is_ok(), "{:?}\n{}\n{}\n{runs:?}", variant.laws, sample.source, variant.source);
        laws.extend(variant.laws);
    }
    laws
}

/// The laws of the chain between two programs, or else `refuted` or `unknown`.
pub fn verdict(theory: &dyn Theory, a: &str, b: &str) -> String {
    match equivalent(theory, &Program::new(a), &Program::new(b)).unwrap_or_else(|why| panic!("{why}\n{a}\n{b}")) {
        Equivalence::Proved(steps) => laws_of(&steps),
        Equivalence::Refuted(_) => "refuted".to_owned(),
        Equivalence::Unknown(_) => "unknown".to_owned(),
    }
}

/// The laws of the chain that is found between two programs when no counterexample is looked for.
pub fn chain(theory: &dyn Theory, a: &str, b: &str) -> Option<String> {
    steps(theory, &Program::new(a), &Program::new(b)).as_deref().map(laws_of)
}

/// Likewise the chain itself, between programs that may import.
pub fn steps(theory: &dyn Theory, a: &Program, b: &Program) -> Option<Vec<Step>> {
    for program in [a, b] {
        theory.read(program).unwrap_or_else(|why| panic!("{why}\n{}", program.source));
    }
    super::prove::prove(theory, a, b).expect("laws that parse").ok()
}

fn laws_of(steps: &[Step]) -> String {
    steps.iter().map(|step| step.law).collect::<Vec<_>>().join(" ")
}
