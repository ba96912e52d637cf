//! Krypton as the tools see it.

use crate::dynamics::{Configuration, Outcome};
use crate::laws::{LAWS, Laws};
use crate::{generate, statics, syntax};
use serde_json::{Value as Json, json};
use stepwright_kernel::{
    Equivalence, Language, Law, Observer, Order, Program, Refusal, Rule, Sample, Stop, Variant, drive, laws,
};

/// The Krypton language.
#[derive(Clone, Copy, Debug, Default)]
pub struct Krypton;

impl Language for Krypton {
    fn name(&self) -> &'static str {
        "krypton"
    }

    fn extension(&self) -> &'static str {
        "krpt"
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

    fn examples(&self) -> Option<&'static dyn stepwright_kernel::examples::Examples> {
        Some(&crate::examples::Manual)
    }

    fn check(&self, program: &Program, observer: &mut dyn Observer) -> Result<(), Refusal> {
        statics::judge(&syntax::parse(program)?, observer).map(drop)
    }

    fn run(&self, program: &Program, _input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        let script = statics::judge(&syntax::parse(program)?, observer)?;
        let mut machine = Configuration::new(&script, fuel);
        if observer.watches_steps() {
            observer.announced("script");
        }
        let stop = drive(&mut machine, observer)?;
        let text = machine.text();
        let placed = |message: &str| syntax::at_place(message, &program.source, machine.place());
        match stop {
            Stop::Finished(Outcome::Ended) => Ok(json!({"status": "ok", "text": text})),
            Stop::Finished(Outcome::Failed(why)) => {
                Ok(json!({"status": "failed", "text": text, "message": placed(why)}))
            }
            Stop::Finished(Outcome::OutOfFuel) | Stop::OutOfFuel => Ok(json!({"status": "out_of_fuel", "text": text})),
            Stop::Finished(Outcome::PastLimit(limit)) => Err(Refusal::Error(placed(&limit.to_string()))),
        }
    }

    fn reprint(&self, program: &Program) -> Result<String, Refusal> {
        Ok(syntax::print(&syntax::parse(program)?))
    }

    fn generate(&self, order: &Order) -> Result<Sample, Refusal> {
        generate::generate(order)
    }

    fn shrink(&self, sample: &Sample) -> Box<dyn Iterator<Item = Sample>> {
        Box::new(generate::shrink(sample))
    }

    fn laws(&self) -> Vec<&'static Law> {
        LAWS.iter().collect()
    }

    fn variants(&self, sample: &Sample, seed: u64) -> Vec<Variant> {
        laws::variants(&Laws, &sample.source, seed)
    }

    fn equivalent(&self, a: &Program, b: &Program) -> Result<Equivalence, Refusal> {
        laws::equivalent(&Laws, a, b)
    }
}
