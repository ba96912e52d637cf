//! The oracle's own properties, on generated scripts.

use super::Generator;
use crate::dynamics::Configuration;
use crate::{Krypton, statics, syntax};
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use stepwright_kernel::{
    Coverage, Language, Machine, Observer, Order, Program, Refusal, Rule, RuleKind, Sample, Silent, limits,
};

fn sample(seed: u64) -> Sample {
    Krypton.generate(&Order { seed, ..Order::default() }).unwrap()
}

fn run(source: &str, observer: &mut dyn Observer) -> Result<Json, Refusal> {
    Krypton.run(&Program::new(source), &json!({}), limits::DEFAULT_FUEL, observer)
}

/// Runs so many scripts, each of which must end without getting stuck, and gives the dynamic rules that none fired.
fn unfired_by(count: u64, steered: bool) -> Vec<&'static str> {
    let mut unfired: Vec<&Rule> = Krypton.rules().iter().filter(|rule| rule.kind == RuleKind::Dynamic).collect();
    let mut coverage = Coverage::default();
    for seed in 0..count {
        let wanted = if steered { unfired.clone() } else { Vec::new() };
        let source = Krypton.generate(&Order { seed, wanted, ..Order::default() }).unwrap().source;
        let output = run(&source, &mut coverage).unwrap_or_else(|why| panic!("seed {seed}: {why}\n{source}"));
        assert_ne!(output["status"], "out_of_fuel", "seed {seed}\n{source}");
        let fired = coverage.ids();
        unfired.retain(|rule| !fired.contains(rule.id));
    }
    unfired.iter().map(|rule| rule.id).collect()
}

#[test]
fn scripts_are_well_typed_end_and_fire_every_dynamic_rule() {
    assert_eq!(unfired_by(400, true), [""; 0]);
}

#[test]
#[ignore = "too slow for every run"]
fn ten_thousand_scripts_fire_every_dynamic_rule_without_steering() {
    assert_eq!(unfired_by(10_000, false), [""; 0]);
}

#[test]
fn a_seed_fixes_the_script() {
    assert_eq!(sample(7), sample(7));
    assert_ne!(sample(7), sample(8));
}

#[test]
fn an_avoided_rule_does_not_fire() {
    let avoided = ["operators.int.bit_xor", "statements.continue", "functions.call", "functions.end.valueless"];
    let mut coverage = Coverage::default();
    for seed in 0..60 {
        let order = Order { seed, avoided: avoided.map(String::from).into(), ..Order::default() };
        run(&Krypton.generate(&order).unwrap().source, &mut coverage).unwrap();
    }
    assert!(coverage.ids().is_disjoint(&avoided.into()));
}

#[test]
fn steps_preserve_types() {
    for seed in 0..100 {
        let script = statics::judge(&syntax::parse(&Program::new(sample(seed).source)).unwrap(), &mut Silent).unwrap();
        let mut machine = Configuration::new(&script, limits::DEFAULT_FUEL);
        while machine.outcome().is_none() {
            machine.assert_well_typed();
            assert!(machine.step().is_some(), "seed {seed} is stuck");
        }
    }
}

#[test]
fn printing_then_parsing_is_the_identity() {
    for seed in 0..200 {
        let order = Order { seed, ill_typed: seed % 2 == 1, ..Order::default() };
        let tree = syntax::parse(&Program::new(Generator::new(&order).script())).unwrap();
        let printed = syntax::print(&tree);
        assert!(syntax::parse(&Program::new(&*printed)).unwrap() == tree, "seed {seed}\n{printed}");
    }
}

#[test]
fn tracing_does_not_change_the_result() {
    for seed in 0..50 {
        stepwright_kernel::assert_tracing_changes_nothing(&Krypton, &sample(seed));
    }
}

#[test]
fn an_ill_typed_script_breaks_one_premise_and_every_rule_that_can_reject_is_broken() {
    let mut broken = BTreeSet::new();
    for seed in 0..400 {
        let order = Order { seed, ill_typed: true, ..Order::default() };
        let mut generator = Generator::new(&order);
        let (source, fault) = (generator.script(), generator.fault.unwrap());
        let Err(Refusal::Rejected(why)) = Krypton.check(&Program::new(&*source), &mut Silent) else {
            panic!("seed {seed} is not rejected\n{source}")
        };
        assert_eq!(why.rule.map(|rule| rule.id), fault.rule(), "seed {seed}: {}\n{source}", why.message);
        broken.extend(fault.rule());
        // The same text can be well typed elsewhere, as a `Leave 1;` is, so each copy is tried.
        let text = fault.placed.unwrap();
        let mended = source.match_indices(&text).map(|(at, _)| [&source[..at], &source[at + text.len()..]].concat());
        assert!(mended.map(Program::new).any(|rest| Krypton.check(&rest, &mut Silent).is_ok()), "seed {seed}");
    }
    assert_eq!(broken, Krypton.rules().iter().filter(|rule| rule.can_reject).map(|rule| rule.id).collect());
}

#[test]
fn shrinking_leaves_a_few_lines_that_still_fire_a_rule() {
    for rule in ["operators.int.bit_xor", "statements.continue.reached", "functions.return.value"] {
        let fires = |sample: &Sample| {
            let (program, mut coverage) = (Program::new(&*sample.source), Coverage::default());
            assert!(syntax::parse(&program).is_ok(), "{}", sample.source);
            Krypton.run(&program, &sample.input, 20_000, &mut coverage).is_ok() && coverage.ids().contains(rule)
        };
        let found = (0..).map(sample).find(|sample| sample.source.lines().count() > 20 && fires(sample));
        let smallest = std::iter::successors(found, |sample| Krypton.shrink(sample).find(fires)).last().unwrap();
        assert!(smallest.source.lines().count() <= 5, "{rule}\n{}", smallest.source);
    }
}

#[test]
fn a_damaged_script_gets_an_answer() {
    const JUNK: [&str; 14] = ["", "\"", "'", "\\", "\\u", "(", ")", "{", "}", ">>", "é", ".", " Default ", " Else "];
    for seed in 0..40 {
        let source = sample(seed).source;
        for (at, junk) in (seed as usize..source.len()).step_by(61).zip(JUNK.iter().cycle()) {
            let (before, after) = source.split_at(source.floor_char_boundary(at));
            for damaged in [format!("{before}{junk}"), format!("{before}{junk}{after}")] {
                match Krypton.check(&Program::new(&*damaged), &mut Silent) {
                    Ok(()) => {}
                    Err(Refusal::Rejected(why)) => assert!(damaged.get(why.span.range()).is_some(), "{damaged}"),
                    Err(other) => panic!("{other}\n{damaged}"),
                }
            }
        }
    }
}
