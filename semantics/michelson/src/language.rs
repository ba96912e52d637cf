//! Michelson as the tools see it.

use crate::boundary::{Checked, UnitTest, scenario};
use crate::statics::Dialect;
use crate::syntax::{self, is_unit_test};
use serde_json::{Map, Value as Json};
use stepwright_kernel::{Language, Observer, Program, Refusal, Rule, Scenario, Silent};

/// The Michelson language. A program whose path ends in `.tzt` is a unit test, and any other is a script.
#[derive(Clone, Copy, Debug, Default)]
pub struct Michelson;

fn script(program: &Program, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
    Checked::judge(&syntax::parse(program)?, Dialect::Current, observer)
}

fn unit_test(program: &Program) -> Result<UnitTest, Refusal> {
    UnitTest::read(&syntax::parse(program)?)
}

impl Language for Michelson {
    fn name(&self) -> &'static str {
        "michelson"
    }

    fn extension(&self) -> &'static str {
        "tz"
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
        if is_unit_test(program) { unit_test(program)?.check(observer) } else { script(program, observer).map(drop) }
    }

    fn run(&self, program: &Program, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        if !input["chain"].is_null() {
            return Err(Refusal::Unsupported("a chain may hold Archetype too, so `Archetype::run` runs it".into()));
        }
        if is_unit_test(program) {
            return unit_test(program)?.run(fuel, observer);
        }
        script(program, observer)?.run(input, fuel, observer)
    }

    fn reprint(&self, program: &Program) -> Result<String, Refusal> {
        Ok(syntax::print(&syntax::parse(program)?))
    }

    fn input_keys(&self) -> &'static [&'static str] {
        &["storage", "calls", "world", "chain"]
    }

    fn output_keys(&self) -> &'static [&'static str] {
        &["storage", "calls", "steps", "status", "message"]
    }

    fn read_scenario(&self, program: &Program, written: &Map<String, Json>) -> Result<Scenario, Refusal> {
        if is_unit_test(program) {
            return scenario::read_unit_test(written);
        }
        scenario::read_script(&script(program, &mut Silent)?.0, written)
    }

    fn write_scenario(&self, program: &Program, input: &Json, output: &Json) -> Result<Map<String, Json>, Refusal> {
        if is_unit_test(program) {
            return Ok(Map::from_iter([("holds".to_owned(), (output["status"] == "ok").into())]));
        }
        scenario::write(input, output)
    }

    fn show_output(&self, _: &Program, input: &Json, output: &Json) -> String {
        match (output["status"].as_str(), output["message"].as_str()) {
            (Some(status), Some(message)) => format!("{status}: {message}\n"),
            (Some(status), None) => format!("{status}\n"),
            (None, _) => scenario::describe(input, output).unwrap_or_else(|_| format!("{output}\n")),
        }
    }
}
