//! The oracle's own properties, on seeded programs.

use super::generate_with_fault;
use crate::Fate;
use crate::syntax::{parse, print};
use std::collections::{BTreeMap, BTreeSet};
use stepwright_kernel::{
    Coverage, Inspect, Language, Observer, Order, Program, Refusal, Rule, RuleKind, Sample, Silent,
};

const FUEL: u64 = 1_000_000;

fn sample(seed: u64) -> Sample {
    Fate.generate(&Order { seed, ..Order::default() }).unwrap()
}

fn run(sample: &Sample, observer: &mut dyn Observer) -> serde_json::Value {
    let output = Fate.run(&Program::new(&sample.source), &sample.input, FUEL, observer);
    output.unwrap_or_else(|refusal| panic!("{refusal:?}\n{}", sample.source))
}

/// `FATE_PROGRAMS=10000` runs more, and `--nocapture` shows the figures.
#[test]
fn programs_are_accepted_never_stuck_and_end_and_fire_the_dynamic_rules() {
    let count = std::env::var("FATE_PROGRAMS").map_or(600, |count| count.parse().unwrap());
    let mut wanted: Vec<_> = Fate.rules().iter().filter(|rule| rule.kind == RuleKind::Dynamic).collect();
    let (total, mut statuses) = (wanted.len(), BTreeMap::<String, usize>::new());
    for seed in 0..count {
        let sample = Fate.generate(&Order { seed, wanted: wanted.clone(), ..Order::default() }).unwrap();
        let mut coverage = Coverage::default();
        let status = run(&sample, &mut coverage)["status"].to_string();
        assert_ne!(status, "\"out_of_fuel\"", "{}", sample.source);
        *statuses.entry(status).or_default() += 1;
        let fired = coverage.ids();
        wanted.retain(|rule| !fired.contains(rule.id));
    }
    let missed: Vec<_> = wanted.iter().map(|rule| rule.id).collect();
    println!(
        "{count} programs fire {} of {total} dynamic rules; missed {missed:?}; {statuses:?}",
        total - missed.len()
    );
    assert!(missed.len() * 20 <= total, "{missed:?}");
}

#[test]
fn steps_preserve_types() {
    for sample in (1000..1100).map(sample) {
        crate::dynamics::preservation::check(&Program::new(&sample.source), &sample.input);
    }
}

#[test]
fn tracing_does_not_change_the_result() {
    for seed in 2000..2030 {
        stepwright_kernel::assert_tracing_changes_nothing(&Fate, &sample(seed));
    }
}

#[test]
fn each_step_is_shown_through_the_declared_forms() {
    struct Shown(Vec<String>);
    impl Observer for Shown {
        fn stepped(&mut self, _: &'static Rule, configuration: &dyn Inspect) {
            self.0.push(configuration.focus(configuration.frames_in_redex()));
        }
    }
    let mut shown = Shown(Vec::new());
    for seed in 2000..2030 {
        run(&sample(seed), &mut shown);
    }
    // What has no form is shown as an ellipsis alone.
    assert_eq!(shown.0.iter().find(|step| step.starts_with('…')), None);

    shown.0.clear();
    let program = Program::new("(fate_version 1) (local (list int) l) (if (< 1 2) (list:add! 3 l))");
    Fate.run(&program, &serde_json::json!({}), FUEL, &mut shown).unwrap();
    for step in ["(< 1 2)", "(if (true) (list:add! 3 &l))", "(list:add 3 loaded [])", "store [3] at (ptr l)"] {
        assert!(shown.0.iter().any(|it| it == step), "{step} is not among {:#?}", shown.0);
    }
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let awkward = ["a(lp)b (2;); (sp) x;", "(lp ) ( lp) () ( ) (( a )b)(c)d", "\u{FEFF}(a\r\n\tb) ;; c\r\n“d”"];
    for source in awkward.map(str::to_owned).into_iter().chain((3000..3050).map(|seed| sample(seed).source)) {
        let tree = parse(0, &source).unwrap();
        assert!(parse(0, &print(&tree)).unwrap() == tree, "{source}");
    }
}

#[test]
fn a_seed_fixes_its_program() {
    assert_eq!(sample(7), sample(7));
    assert_ne!(sample(7), sample(8));
}

#[test]
fn an_ill_typed_program_is_rejected_by_the_rule_that_it_breaks() {
    let mut broken = BTreeSet::new();
    for seed in 0..400 {
        let (sample, rule) = generate_with_fault(&Order { seed, ill_typed: true, ..Order::default() }).unwrap();
        let Err(Refusal::Rejected(why)) = Fate.check(&Program::new(&sample.source), &mut Silent) else {
            panic!("{rule:?} does not reject\n{}", sample.source)
        };
        assert_eq!(why.rule.map(|rule| rule.id), rule, "{}\n{}", why.message, sample.source);
        broken.insert(rule);
    }
    assert!(broken.len() > 35, "{broken:?}");
}

#[test]
fn shrinking_ends_at_a_few_words_that_still_fire_the_rule() {
    let fires = |sample: &Sample| {
        let mut coverage = Coverage::default();
        let ran = Fate.run(&Program::new(&sample.source), &sample.input, 20_000, &mut coverage).is_ok();
        ran && coverage.ids().contains("maths.subtract")
    };
    let mut smallest = (0..).map(sample).find(fires).unwrap();
    while let Some(smaller) = Fate.shrink(&smallest).find(fires) {
        smallest = smaller;
    }
    assert!(smallest.source.len() < 150, "{}", smallest.source);
}
