//! The oracle's own properties, on seeded programs.

use super::interactions::UNDEFINED;
use super::{Generator, Hazards, PRELUDE, faults, generate_with_fault};
use crate::Fate;
use crate::statics::Type;
use crate::syntax::{parse, print};
use std::collections::{BTreeMap, BTreeSet};
use stepwright_kernel::{
    Coverage, Inspect, Language, Observer, Order, Program, Refusal, Rule, RuleKind, Sample, Silent,
};

const FUEL: u64 = 1_000_000;

/// The dynamic rules, by prefix, of the forms that Tonkadur gets wrong or that nothing is recorded of.
const KEPT_OFF: &str = "addresses.allocate addresses.free addresses.release bools.at_least collections.index_of \
    collections.pop.empty collections.remove_ collections.sublist loops.for_each.shrunk loops.for_each.unreachable \
    sequences.done.no_caller sequences.jump.no_caller sequences.unset traversals.partition traversals.sort \
    types.cast.to_list updates.partition";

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
    let all = wanted.len();
    wanted.retain(|rule| !KEPT_OFF.split(' ').any(|prefix| rule.id.starts_with(prefix)));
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
        "{count} programs fire {} of {total} dynamic rules, of {all} in all; missed {missed:?}; {statuses:?}",
        total - missed.len()
    );
    assert!(missed.iter().all(|id| UNDEFINED.iter().any(|(_, rare, _)| rare == id)), "{missed:?}");
}

#[test]
fn each_undefined_ending_fires_its_rule() {
    for (_, rule, template) in UNDEFINED {
        let source = format!("{PRELUDE} {}", Generator::new(&Order::default()).expand(template, &Type::Nothing));
        let mut coverage = Coverage::default();
        assert_eq!(run(&Sample { source, input: serde_json::json!({}) }, &mut coverage)["status"], "undefined");
        assert!(coverage.ids().contains(rule), "{rule}");
    }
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
fn printing_keeps_only_the_separators_that_can_matter() {
    let printed = |source| print(&parse(0, source).unwrap());
    assert_eq!(printed("(if (true ) ( (end!)) )"), "(if (true) ( (end!) ))\n");
    assert_eq!(printed("(lambda ( (int a ) ) (let ( ( (b) 1) ) 2))"), "(lambda ((int a)) (let (((b) 1)) 2))\n");
    assert_eq!(printed("(switch n ( (true) ( )) ( (end!)))"), "(switch n ((true) ( )) ( (end!) ))\n");
    for kept in ["(define_sequence s () )\n", "(lambda int (int ))\n", "(sequence )\n", "((end!))\n"] {
        assert_eq!(printed(kept), kept);
    }
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let awkward = ["a(lp)b (2;); (sp) x;", "(lp ) ( lp ) () ( ) (( a )b)(c)d", "\u{FEFF}(a\r\n\tb) ;; c\r\n“d”"];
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
fn an_ill_typed_program_is_rejected_by_the_rule_that_it_breaks_and_nine_rules_in_ten_are_broken() {
    let rejecting: BTreeSet<&str> = Fate.rules().iter().filter(|rule| rule.can_reject).map(|rule| rule.id).collect();
    let (mut broken, mut wrong) = (BTreeSet::new(), BTreeMap::new());
    for seed in 0..800 {
        let (sample, rule) = generate_with_fault(&Order { seed, ill_typed: true, ..Order::default() }).unwrap();
        match Fate.check(&Program::new(&sample.source), &mut Silent) {
            Err(Refusal::Rejected(why)) if why.rule.map(|rule| rule.id) == rule => broken.extend(rule),
            Err(Refusal::Rejected(why)) => drop(wrong.insert(rule, (seed, why.rule.map(|it| it.id), why.message))),
            other => drop(wrong.insert(rule, (seed, None, format!("{other:?}")))),
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    let aimed_at: BTreeSet<&str> = faults::all().map(|(rule, _)| *rule).collect();
    let spared: Vec<_> = rejecting.difference(&aimed_at).collect();
    println!("{} of {} rules are broken; no fault aims at {spared:?}", broken.len(), rejecting.len());
    assert!(aimed_at.is_subset(&rejecting) && broken.len() * 10 >= rejecting.len() * 9, "{spared:?}");
}

fn hazards(source: &str) -> Vec<&'static str> {
    Hazards::of(&parse(0, source).unwrap()).0.into_iter().collect()
}

#[test]
fn programs_their_cuts_and_their_variants_have_no_hazard() {
    let check = |source: &str| assert_eq!(hazards(source), [""; 0], "{source}");
    (4000..4300).for_each(|seed| check(&sample(seed).source));
    for seed in 4000..4004 {
        Fate.variants(&sample(seed), seed).iter().for_each(|variant| check(&variant.source));
    }
    let source = "(fate_version 1) (define_sequence s () (done!)) (local int n) (prompt_integer! (ptr n) 0 1 Well?) \
        ( (car (cons (if_else (true) (let ((m (var n))) (var m)) 2) 0)) ) (if (true) ( Yes. ))";
    let cuts: Vec<Sample> = Fate.shrink(&Sample { source: source.to_owned(), input: serde_json::json!({}) }).collect();
    assert!(cuts.len() > 50);
    cuts.iter().for_each(|cut| check(&cut.source));
}

#[test]
fn each_hazard_is_told_from_its_safe_neighbour() {
    for (unsafe_form, safe) in [
        ("(>= 1 2)", "(=< 2 1)"),
        ("(list:remove 1 l)", "(set:remove 1 s)"),
        ("(list:size (list:sublist 0 1 l))", "(list:size (list:reverse l))"),
        ("(list:pop_left l)", "(list:pop_left! l n)"),
        ("(set:push_left 1 s)", "(list:push_left 1 l)"),
        ("(list:is_empty l)", "(list:is_empty (var l))"),
        ("(list:add! (list:size s.l) s.l)", "(list:add! (list:size k) s.l)"),
        ("(list:partition f l)", "(list:filter f l)"),
        ("(list:safe_merge (lambda ((int a) (bool b)) 0))", "(list:safe_merge (lambda ((int a) (int b)) 0))"),
        ("(cast (list int) (var l))", "(cast int (var x))"),
        ("(declare_alias_type (list int) #r)", "(declare_alias_type int #r)"),
        ("(local (cons int int) p)", "(local (cons int int) p (cons 1 2))"),
        ("(default (cons int int))", "(default (list int))"),
        ("(allocate! p)", "(set! p (ptr n))"),
        ("(prompt_float! (ptr x) 0 1 a)", "(prompt_integer! (ptr n) 0 1 a)"),
        ("(prompt_integer! n 0 1 a)", "(prompt_integer! (ptr n) 0 1 a)"),
        ("(visit! (sequence s))", "(visit! s)"),
        ("(jump_to! s)", "(define_sequence t () (jump_to! s))"),
        ("(define_instruction #i () a)", "(define_sequence i () a)"),
        ("(set n 1)", "(set! n 1)"),
        ("(field x s)", "(struct:field x s)"),
        ("(text (let ((a 1)) (if_else b 1 2)))", "(text (+ 0 (if_else b 1 2)))"),
        ("(for_each (cond (b (var l))) m)", "(for_each (car (cons (cond (b (var l))) 0)) m)"),
        ("a ( b ) (if c d)", "( a b ) (if c d)"),
        ("(set! s (cond (b w)))", "(set! s (cond (b (string w))))"),
        ("(switch n (m a) b)", "(switch n ((var m) a) b)"),
        ("(let ((a n)) 1)", "(let ((a (var n))) 1)"),
        ("(eval (lambda ((int n)) n) 1)", "(eval (lambda ((int n)) (var n)) 1)"),
        ("(local int n) (if b (local int n))", "(local int n) (if b (local int m))"),
        ("(set! f (lambda () 1))", "(local (lambda int ()) f (lambda () 1))"),
        ("(player_choice! (option (text a) b))", "(player_choice! (option ((text a)) b))"),
        ("(< .5 1e3)", "(< 0.5 -1000.0) .5"),
    ] {
        assert_eq!(hazards(unsafe_form).len(), 1, "{unsafe_form}");
        assert_eq!(hazards(safe), [""; 0], "{safe}");
    }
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
