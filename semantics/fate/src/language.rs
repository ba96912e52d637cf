//! Fate, as the tools see it.

use crate::laws::{LAWS, Laws};
use crate::{dynamics, generate, statics, syntax};
use serde_json::Value as Json;
use stepwright_kernel::{
    Equivalence, Language, Law, Observer, Order, Program, Refusal, Rule, Sample, Variant, laws, limits, noting_pasted,
};

/// Version 1 of the Fate language.
#[derive(Clone, Copy, Debug)]
pub struct Fate;

impl Language for Fate {
    fn name(&self) -> &'static str {
        "fate"
    }

    fn extension(&self) -> &'static str {
        "fate"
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
        statics::imports(source)
    }

    fn examples(&self) -> Option<&'static dyn stepwright_kernel::examples::Examples> {
        Some(&crate::examples::Manual)
    }

    fn check(&self, program: &Program, observer: &mut dyn Observer) -> Result<(), Refusal> {
        limits::with_stack(|| judge(program, observer).map(drop))
    }

    fn run(&self, program: &Program, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        limits::with_stack(|| dynamics::run(program, &judge(program, observer)?, input, fuel, observer))
    }

    fn input_keys(&self) -> &'static [&'static str] {
        &["externals", "answers", "seed"]
    }

    fn output_keys(&self) -> &'static [&'static str] {
        &["status", "text", "failed_assertions", "message"]
    }

    fn reprint(&self, program: &Program) -> Result<String, Refusal> {
        limits::check_size(program)?;
        limits::with_stack(|| Ok(syntax::print(&syntax::parse(0, &program.source)?)))
    }

    fn generate(&self, order: &Order) -> Result<Sample, Refusal> {
        generate::generate(order)
    }

    fn shrink(&self, sample: &Sample) -> Box<dyn Iterator<Item = Sample>> {
        generate::shrink(sample)
    }

    fn laws(&self) -> Vec<&'static Law> {
        LAWS.iter().collect()
    }

    fn variants(&self, sample: &Sample, seed: u64) -> Vec<Variant> {
        laws::variants(&Laws::varying(&sample.source), &sample.source, seed)
    }

    fn equivalent(&self, a: &Program, b: &Program) -> Result<Equivalence, Refusal> {
        laws::equivalent(&Laws::ALL, a, b)
    }
}

/// A text may hold any character, so one pasted from a web page is named only when it is part of what is rejected.
fn judge(program: &Program, observer: &mut dyn Observer) -> Result<statics::typed::Script, Refusal> {
    statics::judge(program, observer).map_err(|mut refusal| {
        if let Refusal::Rejected(diagnostic) = &mut refusal {
            diagnostic.message = noting_pasted(&diagnostic.message, program.text(diagnostic.span));
        }
        refusal
    })
}
