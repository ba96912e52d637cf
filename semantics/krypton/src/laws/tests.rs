use super::Laws;
use crate::Krypton;
use serde_json::json;
use std::collections::BTreeSet;
use stepwright_kernel::laws::trial::{Bench, chain, run_variants, verdict};
use stepwright_kernel::{Dice, Language, Law, Order};

const VALUES: [(&str, &[&str]); 6] = [
    ("Int", &["n", "-7", "0", "n + 1", "Loud(1)", "Loud(2)", "1 Div 0", "Default", "'a'"]),
    ("Int", &["n", "3", "Loud(1)", "Loud(2)"]),
    ("Rational", &["0.5", "n / 3", "-2.25", "Loud(3) / 2", "2"]),
    ("Complex", &["1 + 2i", "0.5i", "Loud(4) * 1i"]),
    ("String", &["\"a\"", "\"bc\"", "\"\" + Loud(5)", "1", "2"]),
    ("Bool", TRUTHS),
];
const TRUTHS: &[&str] = &["True", "False", "n < 4", "n > 4", "Loud(6) > 0", "Loud(7) < 0", "1 Div 0 == 1"];
const BODIES: &[&str] = &["Output(n); n = n + 1;", "n = n + 2; If n > 3 { Continue; } Output(n);", "Output(8); Leave;"];

fn choose(law: &Law, names: &[&str], dice: &mut Dice) -> Vec<String> {
    let (datatype, values) = VALUES[dice.below(VALUES.len())];
    let is_for = law.id.starts_with("for.");
    let part = |name: &&str| match *name {
        "T" => datatype,
        "x" | "i" => ["x", "i"][usize::from(*name == "i")],
        "p" if is_for => ["i < 3", "n >= i"][dice.below(2)],
        "b" if is_for => ["i + 1", "i + Loud(2)"][dice.below(2)],
        "body" if is_for => {
            ["Output(i); If i > 5 { Leave; }", "If n < 4 { n = n + 1; Continue; } Output(i); Leave;"][dice.below(2)]
        }
        "p" if law.id.starts_with("while.") => ["n < 6", "False", "Loud(n) < 5"][dice.below(3)],
        "p" | "q" | "r" => TRUTHS[dice.below(TRUTHS.len())],
        "body" | "yes" | "no" => BODIES[dice.below(BODIES.len())],
        _ => values[dice.below(values.len())],
    };
    names.iter().map(part).map(str::to_owned).collect()
}

#[test]
fn every_law_holds_on_the_machine_and_needs_its_side_conditions() {
    let frame = |hole: &str| {
        let loud = "Func Loud(k As Int) As Int { Output(k); Return k; }";
        format!("{loud} Var n = 2; For Var round = 0 While round < 2 {{ {hole} Output(n); }}")
    };
    let frames = vec![
        (frame("Output(99);"), "99"),
        (frame("Var x = 99; Output(x);"), "Var x = 99;"),
        (frame("Output(99);"), "Output(99);"),
    ];
    let faults = Bench { theory: &Laws, frames, choose, inputs: vec![json!({})], instances: (25, 300) }.faults("");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn variants_of_generated_scripts_do_as_they_do() {
    let sample = |seed| Krypton.generate(&Order { seed, ..Order::default() }).unwrap();
    let laws: BTreeSet<_> = (0..25).flat_map(|seed| run_variants(&Laws, &sample(seed), seed)).collect();
    assert!(laws.len() >= 20, "{laws:?}");
    assert_eq!(Krypton.variants(&sample(1), 1), Krypton.variants(&sample(1), 1));
    assert_ne!(Krypton.variants(&sample(1), 1), Krypton.variants(&sample(1), 2));
}

#[test]
fn chains_name_their_laws() {
    let cases = [
        ("Var a = 1; Output(a + 2);", "Var a = 1; ... note\nOutput((a + 2));", ""),
        ("Var a = 1; Output(a + 2);", "Var b = 1; Output(2 + b);", "add.commute rename"),
        (
            "For Var i = 0 While i < 3 { Output(i); Output(0); }",
            "Var k = 0; While k < 3 { Output(k); Output(0); k = k + 1; }",
            "for.step for.while block rename",
        ),
        ("Output(\"a\" + \"b\");", "Output(\"b\" + \"a\");", "refuted"),
        ("Output(1 + 2);", "Output(3);", "unknown"),
    ];
    for (a, b, expected) in cases {
        assert_eq!(verdict(&Laws, a, b), expected, "{a}");
    }
}

#[test]
fn programs_that_differ_have_no_chain() {
    let pairs = [
        ("Output(\"a\" + \"b\");", "Output(\"b\" + \"a\");"),
        ("Output('a' * 1);", "Output('a');"),
        ("Output(Default * 1);", "Output(Default);"),
        ("Var x = 1; Output(x / 2);Output(x);", "Var x As Complex = 1; Output(x / 2);Output(x);"),
        ("Var a = 1; Var b = 2; Output(a);", "Var b = 1; Var a = 2; Output(a);"),
        ("Block { Var PI = 1.5; } Output(PI);", "Var PI = 1.5; Output(PI);"),
        ("Var a = 1.5; Output(PI);", "Var PI = 1.5; Output(PI);"),
    ];
    for (a, b) in pairs {
        assert_eq!(chain(&Laws, a, b), None, "{a}");
    }
}
