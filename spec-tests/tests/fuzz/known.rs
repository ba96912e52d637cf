//! Known findings are told from new bugs, and hide none.

use crate::planted;
use crate::support::Scratch;

const PRODUCT: &str = r#"format = 1
kind = "compiler-bug"
title = "`*` adds"
rule = "operators.int.multiply"
manual = "framework/Operators#int"
says = "It multiplies."
does = "It adds."
implementation = "planted"
versions = ["1"]
case = { program = "Output(2 * 3);", output = { text = ["6"] } }
instead = { output = { text = ["5"] } }
"#;

fn knowing(trigger: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("krypton/product.toml", format!("{PRODUCT}{trigger}"));
    scratch
}

const REDUCE: &str = "reduce p.krpt --findings krypton --json";

#[test]
fn a_known_bug_and_a_new_one_in_one_program_are_both_reported() {
    for program in ["Output(4 * 5);\nOutput(7 >= 7);\n", "Output(7 >= 7);\nOutput(4 * 5);\n"] {
        let outcome = knowing("").write("p.krpt", program).against(REDUCE, &planted("operator bound"));
        let lines = outcome.expect(1, &["also shows findings/krypton/product"]).lines();
        assert_eq!((&lines[0]["status"], &lines[0]["request"]["source"]), (&"new".into(), &"Output(7 >= 7);\n".into()));
    }
}

#[test]
fn a_finding_explains_only_what_has_its_trigger_and_its_kind() {
    let status = |trigger, program, bugs| {
        knowing(trigger).write("p.krpt", program).against(REDUCE, &planted(bugs)).lines()[0]["status"].clone()
    };
    assert_eq!(status("", "Output(1);\nOutput(4 * 5);", "operator"), "known");
    assert_eq!(status("", "Output(0.5 * 0.5);", "operator"), "new");
    assert_eq!(status("trigger = { rules = [], text = ['*'] }", "Output(0.5 * 0.5);", "operator"), "known");
    assert_eq!(status("trigger = { text = ['2'] }", "Output(4 * 5);", "operator"), "new");
    let either = "trigger = { rules = [], any = ['operators.int.multiply', 'operators.int.add'] }";
    assert_eq!(status(either, "Output(4 * 5);", "operator"), "known");
    assert_eq!(status(either, "Output(0.5 * 0.5);", "operator"), "new");
    let twice = "trigger = { rules = [], any = ['operators.int.multiply'], times = 2 }";
    assert_eq!(status(twice, "Output(4 * 5);", "operator"), "new");
    assert_eq!(status("", "Let x = 4 * 5; x = 1;", "operator check"), "new");
}

#[test]
fn messages_tell_apart_the_errors_that_a_finding_explains() {
    let finding = PRODUCT.replace(r#"{ output = { text = ["5"] } }"#, "{ verdict = 'error', message = 'choked' }");
    for (messages, program, status) in [
        ("", "Output(7 >= 7);", "known"),
        (", messages = []", "Output(7 >= 7);", "new"),
        (", messages = []", "Output(4 * 5);", "known"),
        (", messages = ['>=']", "Output(7 >= 7);", "known"),
    ] {
        let scratch = Scratch::new();
        scratch.write("krypton/product.toml", format!("{finding}trigger = {{ rules = []{messages} }}"));
        let outcome = scratch.write("p.krpt", program).against(REDUCE, &planted("choke"));
        assert_eq!(outcome.lines()[0]["status"], status, "{messages} {program}");
    }
}

#[test]
fn a_finding_that_names_a_common_rule_does_not_explain_every_wrong_result() {
    let scratch = Scratch::new();
    scratch.write("krypton/product.toml", PRODUCT.replace("operators.int.multiply", "toplevel.script"));
    for (program, status) in [("Output(4 * 5);", "known"), ("Output(7 >= 7);", "new")] {
        let outcome = scratch.write("p.krpt", program).against(REDUCE, &planted("operator bound"));
        assert_eq!(outcome.lines()[0]["status"], status);
    }
}

#[test]
fn a_campaign_passes_with_only_known_bugs_and_fails_with_one_more() {
    let scratch = knowing("trigger = { rules = [], text = [' * '], also = ['rejects'] }");
    let campaign = "fuzz --lang krypton --seed 1 --findings krypton --effort 20 --variants 0";
    let known = scratch.against(&format!("{campaign} --count 4 --out a"), &planted("operator"));
    known.expect(0, &["known  findings/krypton/product", "0 new groups"]);
    let both = scratch.against(&format!("{campaign} --count 50 --stop-after 1 --out b"), &planted("operator dropped"));
    both.expect(1, &["1 new group"]);
    scratch.against("test b/new", &planted("operator")).expect(0, &["1 passed"]);
}

#[test]
fn a_campaign_that_seeks_one_kind_only_counts_the_others() {
    let scratch = Scratch::new();
    let campaign =
        |kind| format!("fuzz --lang krypton --seed 1 --count 4 --effort 20 --variants 0 --only {kind} --out {kind}");
    scratch
        .against(&campaign("crash"), &planted("operator"))
        .expect(0, &["of other kinds not looked into", "0 new groups"]);
    scratch.against(&campaign("output"), &planted("operator")).expect(1, &["new    Wrong result"]);
}

#[test]
fn programs_keep_away_from_a_finding_only_while_it_reproduces() {
    let scratch = knowing("");
    let programs = |bugs| scratch.against("gen --lang krypton --count 20 --findings krypton", &planted(bugs)).stdout;
    assert_eq!(programs("bound"), scratch.words("gen --lang krypton --count 20").stdout);
    assert_eq!(
        programs("operator"),
        scratch.words("gen --lang krypton --count 20 --avoid operators.int.multiply").stdout
    );
    assert_ne!(programs("operator"), programs("bound"));
}

#[test]
fn a_shape_keeps_a_finding_to_the_construct_that_it_describes() {
    let shape = "[[trigger.shape]]\nrule = 'operators.'\nsource = '2 * $_'";
    for (program, status) in [("Output(2 * 7);", "known"), ("Output(7 * 3);\nOutput(2);", "new")] {
        let outcome = knowing(shape).write("p.krpt", program).against(REDUCE, &planted("operator"));
        assert_eq!(outcome.lines()[0]["status"], status);
    }
    let absent = knowing(&shape.replace('2', "9"));
    absent.write("p.krpt", "").against(REDUCE, &planted("operator")).expect(2, &["product", "has no shape"]);
}

#[test]
fn a_campaign_that_is_told_of_no_finding_says_which_it_found_again() {
    let scratch = knowing("class = 'wrong-result'\ntrigger = { rules = [], text = [' * '] }");
    let campaign = "fuzz --lang krypton --seed 1 --findings krypton --effort 60 --variants 0 --count 1 --out a";
    let found = scratch.against(&format!("{campaign} --recall"), &planted("operator"));
    found.expect(0, &["0 known findings", "found  findings/krypton/product", "found again 1 of 1"]);
    scratch.against(campaign, &planted("operator")).expect(2, &["its `recall` is true"]);

    let scratch = knowing("class = 'wrong-result'\ntrigger = { rules = [], text = ['Output(2 * 3);'] }");
    let missed = scratch.against(&format!("{campaign} --recall"), &planted("operator"));
    missed.expect(1, &["missed findings/krypton/product", "no finding fits output-", "found again 0 of 1"]);
}

#[test]
fn a_slip_in_a_trigger_is_an_error() {
    for trigger in [
        "trigger = { rules = ['operators.int.multipy'] }",
        "trigger = { text = ['While'] }",
        "trigger = { shape = [{ rule = 'operators.', has = { rule = 'literally' } }] }",
        "trigger = { shape = [{ rule = 'operators.', has = { rule = 'operators.', in = 'left' } }] }",
    ] {
        knowing(trigger).words("test krypton").expect(2, &["product.toml", "`[trigger]`"]);
    }
}
