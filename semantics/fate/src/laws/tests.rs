use super::Laws;
use crate::Fate;
use serde_json::json;
use std::collections::BTreeSet;
use stepwright_kernel::laws::trial::{Bench, chain, run_variants, verdict};
use stepwright_kernel::{Dice, Language, Law, Order};

const INTS: &[&str] =
    &["n", "-7", "0", "(+ n 1)", "(rand 0 1000)", "(rand 5 9)", "(rand 1 0)", "(rand -9 0)", "(/ 1 n)"];
const FLOATS: &[&str] = &["0.1", "0.2", "0.7", "-0.0", "1e308", "(/ 1.0 0.0)", "(var f)"];
const TRUTHS: &[&str] = &["(true)", "(false)", "(< n 2)", "(> (rand 0 9) 4)", "(= (/ 1 n) 1)"];
const BODIES: &[&str] = &[
    "(set! n (+ n 1))",
    "(set! n (+ n 2))",
    "(if (true) turn (var n)) (set! n (+ n 1))",
    "(break!)",
    "(local int z) (set! there (ptr z)) (set! n (+ n 1))",
];

fn choose(law: &Law, names: &[&str], dice: &mut Dice) -> Vec<String> {
    let is_float = dice.chance(35);
    let is_loop = law.id.contains("while");
    let part = |name: &&str| {
        let choices: &[&str] = match *name {
            "x" => &["n", "f", "(at (if_else (> (rand 0 9) 4) (ptr n) (ptr m)))"],
            "s" => &["(set! n 0)"],
            "t" => &["(set! n (+ n 1))", "(set! n (+ n 1 (at there)))"],
            "p" if is_loop => &["(< n 3)", "(false)"],
            "a" | "b" if is_float && law.id == "add.three" => &["1e308"],
            "p" | "q" | "r" => TRUTHS,
            "body" | "yes" | "no" => BODIES,
            _ if is_float => FLOATS,
            _ => INTS,
        };
        choices[dice.below(choices.len())].to_owned()
    };
    names.iter().map(part).collect()
}

#[test]
fn every_law_holds_on_the_machine_and_needs_its_side_conditions() {
    let frame = |hole: &str| {
        let start = "(fate_version 1) (external int n) (global int m) (global float f) \
            (global (ptr int) there) (set! there (ptr n))";
        format!("{start} (do_while (false) {hole} (if (true) (at there))) (var n) (var f) (rand 0 1000)")
    };
    let frames = vec![
        (frame("(if (true) (car (cons 99 0)))"), "99"),
        (frame("(if (true) (abs 99))"), "99"),
        (frame("(set! f 9.9)"), "(set! f 9.9)"),
    ];
    let inputs = [0, 1, 5].map(|n| json!({"externals": {"n": n}, "seed": n})).into();
    let faults = Bench { theory: &Laws::ALL, frames, choose, inputs, instances: (12, 1500) }.faults("");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn variants_of_generated_narratives_do_as_they_do() {
    let sample = |seed| Fate.generate(&Order { seed, ..Order::default() }).unwrap();
    let laws: Vec<_> =
        (0..20).map(|seed| run_variants(&Laws::varying(&sample(seed).source), &sample(seed), seed)).collect();
    assert!(laws.iter().filter(|laws| laws.is_empty()).count() <= 2, "{laws:?}");
    assert!(laws.iter().flatten().collect::<BTreeSet<_>>().len() >= 15, "{laws:?}");
}

fn narrative(text: &str) -> String {
    format!("(fate_version 1) (external int n) {text}")
}

#[test]
fn chains_name_their_laws() {
    let choice = |last| format!("(player_choice! (option (a) one) (option (b) {last}))");
    let cases = [
        ("I see (clamp 1 n 5).", "I see (max 1 (min n 5)).", "clamp"),
        ("(local int a) (increment! a) (var a)", "(local int b) (set! b (+ b 1)) (var b)", "increment rename"),
        ("( (if_else (< n 1 ) ( a ) ( b )) )", "( (cond ( (< n 1) ( a )) ( (true) ( b ) ) ))", "if_else.cond"),
        ("(if (> n 41) big)", "(if (> n 42) big)", "refuted"),
        (&choice("two"), &choice("three"), "refuted"),
        ("(- n n)", "(* n 0)", "unknown"),
    ];
    for (a, b, expected) in cases {
        assert_eq!(verdict(&Laws::ALL, &narrative(a), &narrative(b)), expected, "{a}");
    }
}

#[test]
fn narratives_that_differ_have_no_chain() {
    let pairs = [
        ("(var n)", "n"),
        ("(+ n 0)", "n"),
        ("one (if (true) two)", "one two"),
        ("a(var n)", "a (var n)"),
        ("a (car (cons (newline) 0)) b", "a (newline) b"),
        (
            "(global string s) (global string t) (set! t (var s)) (var t)",
            "(global string s) (global string t) (set! t s) (var t)",
        ),
        (
            "(local (list int) l (list:range 1 2 1)) (for_each (var l) m (set! l.1 9) (var m))",
            "(local (list int) l (list:range 1 2 1)) (for_each (car (cons (var l) 0)) m (set! l.1 9) (var m))",
        ),
        ("(player_choice! (option (+ 1 2) a))", "(player_choice! (option (+ 2 1) a))"),
        ("(local int a) (cast string a.)", "(local int b) (cast string b.)"),
        ("one (if (true) two)", "one (cond ((true) two))"),
        ("(for ( ) (< n 1) a b (++! n))", "(if (true) ( ) (while (< n 1) b (++! n) a))"),
        ("(local int a) a", "(local int b) b"),
        ("(+ 0.1 (+ 0.2 0.3))", "(+ (+ 0.1 0.2) 0.3)"),
    ];
    for (a, b) in pairs {
        assert_eq!(chain(&Laws::ALL, &narrative(a), &narrative(b)), None, "{a}");
    }
}
