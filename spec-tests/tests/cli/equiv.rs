use crate::support::{REASSIGNED, Scratch};
use serde_json::json;

#[test]
fn a_chain_shows_each_law_and_what_it_changes() {
    let scratch = Scratch::new();
    scratch.write("a.krpt", "Var a = 1; Output(a + 2);").write("b.krpt", "Var b = 1;\nOutput(2 + b);");
    let shown = ["in 2 steps", "1. add.commute: The sum", "- Output(a + 2);", "+ Output(2 + a);", "2. rename"];
    scratch.run(&["equiv", "a.krpt", "b.krpt"]).expect(0, &shown);
    let answer = &scratch.run(&["equiv", "a.krpt", "b.krpt", "--json"]).expect(0, &[]).lines()[0];
    assert_eq!(answer["steps"][1], json!({"law": "rename", "source": "Var b = 1;\nOutput(2 + b);\n"}));
}

#[test]
fn a_counterexample_can_be_run_again() {
    let scratch = Scratch::new();
    let story = |test| format!("(fate_version 1) (external int n) (if ({test} n 41) big)");
    scratch.write("a.fate", story(">")).write("b.fate", story(">="));
    scratch.run(&["equiv", "a.fate", "b.fate"]).expect(1, &["not equivalent", r#""n":41"#, "(no output)", "big"]);
    let answer = &scratch.run(&["equiv", "a.fate", "b.fate", "--json"]).expect(1, &[]).lines()[0];
    let again = scratch.run(&["run", "b.fate", "--json", "--input", &answer["input"].to_string()]);
    assert_eq!(again.lines()[0]["output"], answer["outputs"][1]);
}

#[test]
fn agreeing_on_the_inputs_tried_is_no_proof() {
    let scratch = Scratch::new();
    let story = |value| format!("(fate_version 1) (external int n) (= (* n n n) {value})");
    scratch.write("a.fate", story("1860867")).write("b.fate", story("1860868"));
    scratch.run(&["equiv", "a.fate", "b.fate"]).expect(2, &["unknown: no chain", "inputs that were tried"]);
    assert_eq!(scratch.run(&["equiv", "a.fate", "b.fate", "--json"]).lines()[0]["verdict"], "unknown");
}

#[test]
fn one_text_with_other_imports_is_another_program() {
    let scratch = Scratch::new();
    for (folder, cube) in [("a", 1860867), ("b", 1860868), ("c", 1860867)] {
        scratch.write(&format!("{folder}/main.fate"), "(fate_version 1) (external int n) (include part.fate)");
        scratch.write(&format!("{folder}/part.fate"), format!("(fate_version 1) (= (* n n n) {cube})"));
    }
    scratch.run(&["equiv", "a/main.fate", "b/main.fate"]).expect(2, &["what they import"]);
    scratch.run(&["equiv", "a/main.fate", "c/main.fate"]).expect(0, &["one program"]);
}

#[test]
fn programs_that_cannot_be_compared_are_trouble() {
    let scratch = Scratch::new();
    scratch.write("a.krpt", "").write("bad.krpt", REASSIGNED).write("b.fate", "(fate_version 1)");
    scratch.run(&["equiv", "a.krpt", "bad.krpt"]).expect(2, &["x = 2;", "bad.krpt is not accepted"]);
    scratch.run(&["equiv", "a.krpt", "b.fate"]).expect(2, &["one language"]);
    scratch.run(&["equiv", "a.krpt"]).expect(2, &["<B>"]);
    assert_eq!(scratch.run(&["equiv", "a.krpt", "absent.krpt", "--json"]).lines()[0]["verdict"], "error");
}

#[test]
fn the_laws_are_listed_with_their_side_conditions() {
    let scratch = Scratch::new();
    scratch.run(&["equiv", "--laws", "krypton"]).expect(0, &["add.commute", "= b + a", "if numbers(a, b) and"]);
    let laws = scratch.run(&["equiv", "--laws", "fate", "--json"]).lines();
    assert!(laws.iter().any(|law| law["id"] == "clamp" && law["right"] == "(max a (min b c))"));
}

#[test]
fn contracts_are_proved_or_refuted_by_the_one_call_that_matters() {
    let scratch = Scratch::new();
    let contract = |code| format!("archetype vault variable total : nat = 0 entry pay(n : nat) {{ {code} }}");
    scratch.write("guard.arl", contract(r#"do_require(n < 100, "NO"); total += n"#));
    scratch.write("branch.arl", contract(r#"if n >= 100 then fail("NO"); total := total + n"#));
    scratch.write("wrong.arl", contract(r#"if n > 100 then fail("NO"); total += n"#));
    scratch.run(&["equiv", "guard.arl", "branch.arl"]).expect(0, &["divergent.require", "assignment.add"]);
    let input = r#"input: {"calls":[{"entry":"pay","arg":{"int":"100"}}]}"#;
    scratch.run(&["equiv", "guard.arl", "wrong.arl"]).expect(1, &["calls: pay(100)", input, "total = 100"]);
}

#[test]
fn a_declaration_can_move_to_a_file_beside_the_contract() {
    let scratch = Scratch::new();
    let contract = |heading, fee| format!("archetype c {heading} variable n : nat = 0 entry pay() {{ n += {fee} }}");
    scratch.write("a.arl", contract("constant fee : nat = 2", "fee"));
    for (folder, fee) in [("same", 2), ("other", 3)] {
        scratch.write(&format!("{folder}/b.arl"), contract(r#"import "fees.arl""#, "fees::fee"));
        scratch.write(&format!("{folder}/fees.arl"), format!("archetype fees constant fee : nat = {fee}"));
    }
    scratch
        .run(&["equiv", "a.arl", "same/b.arl"])
        .expect(0, &["1. declaration.import", "+ entry pay() { n += fees::fee }"]);
    scratch.run(&["equiv", "a.arl", "other/b.arl"]).expect(1, &["calls: pay()"]);
}
