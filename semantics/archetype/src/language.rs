//! Archetype as the tools see it.

use crate::boundary::{chain, run, scenario, system};
use crate::laws::Laws;
use crate::{explore, generate, statics, syntax};
use serde_json::{Map, Value as Json};
use stepwright_kernel::explore::{Exploration, Search};
use stepwright_kernel::{
    Equivalence, Language, Law, Observer, Order, Program, Refusal, Rule, Sample, Scenario, Silent, Variant, laws,
};

/// The Archetype language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Archetype;

impl Language for Archetype {
    fn name(&self) -> &'static str {
        "archetype"
    }

    fn extension(&self) -> &'static str {
        "arl"
    }

    fn editions(&self) -> &'static [&'static str] {
        &["1.5", "1.2"]
    }

    fn rules(&self) -> &'static [Rule] {
        &crate::RULES
    }

    fn notation(&self) -> &'static [stepwright_kernel::notation::Declaration] {
        &crate::NOTATION
    }

    fn manual(&self) -> &'static str {
        include_str!("../manual.txt")
    }

    fn imports(&self, source: &str) -> Vec<String> {
        syntax::imports(source)
    }

    fn examples(&self) -> Option<&'static dyn stepwright_kernel::examples::Examples> {
        Some(&crate::examples::Manual)
    }

    fn check(&self, program: &Program, observer: &mut dyn Observer) -> Result<(), Refusal> {
        statics::check(program, observer).map(drop)
    }

    fn run(&self, program: &Program, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        if is_chain(input) {
            return chain::run(program, input, fuel, observer);
        }
        run::run(&statics::check(program, observer)?, input, fuel, observer)
    }

    fn reprint(&self, program: &Program) -> Result<String, Refusal> {
        Ok(syntax::print_contract(&statics::parse(program)?))
    }

    fn generate(&self, order: &Order) -> Result<Sample, Refusal> {
        generate::generate(order)
    }

    fn explorer(&self) -> Option<&'static dyn stepwright_kernel::specimens::Explorer> {
        Some(&Archetype)
    }

    fn shrink(&self, sample: &Sample) -> Box<dyn Iterator<Item = Sample>> {
        generate::shrink(sample)
    }

    fn explore(&self, program: &Program, search: &Search) -> Result<Exploration, Refusal> {
        if is_chain(search.given) { explore::on_a_chain(program, search) } else { explore::alone(program, search) }
    }

    fn input_keys(&self) -> &'static [&'static str] {
        &["parameters", "world", "calls", "chain"]
    }

    fn output_keys(&self) -> &'static [&'static str] {
        &["storage", "calls", "steps"]
    }

    fn read_scenario(&self, program: &Program, written: &Map<String, Json>) -> Result<Scenario, Refusal> {
        if written.contains_key("steps") {
            return system::read(program, written);
        }
        scenario::read(&statics::check(program, &mut Silent)?, written)
    }

    fn write_scenario(&self, program: &Program, input: &Json, output: &Json) -> Result<Map<String, Json>, Refusal> {
        if is_chain(input) {
            return system::write(program, input, output);
        }
        scenario::write(&statics::check(program, &mut Silent)?, input, output)
    }

    fn show_output(&self, program: &Program, input: &Json, output: &Json) -> String {
        match self.write_scenario(program, input, output) {
            Ok(keys) if is_chain(input) => system::describe(&keys, output),
            Ok(keys) => scenario::describe(&keys),
            Err(_) => format!("{output}\n"),
        }
    }

    fn laws(&self) -> Vec<&'static Law> {
        crate::laws::all()
    }

    fn variants(&self, sample: &Sample, seed: u64) -> Vec<Variant> {
        crate::laws::variants(&Program::new(&sample.source), seed, false).into_iter().map(Variant::from).collect()
    }

    fn vary(&self, program: &Program, input: &Json, seed: u64) -> Vec<laws::Varied> {
        if is_chain(input) { Vec::new() } else { crate::laws::variants(program, seed, true) }
    }

    fn equivalent(&self, a: &Program, b: &Program) -> Result<Equivalence, Refusal> {
        laws::equivalent(&Laws, a, b)
    }
}

fn is_chain(input: &Json) -> bool {
    !input["chain"].is_null()
}
