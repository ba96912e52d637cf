//! `check`, `run`, `trace`, `rules`, `explain` and `completions`.

use crate::support::{GREETING, REASSIGNED, Scratch};

/// The id of the rule that rejects [`REASSIGNED`].
pub fn rejecting_rule(scratch: &Scratch) -> String {
    let reply = scratch.write("bad.krpt", REASSIGNED).run(&["check", "bad.krpt", "--json"]).lines().remove(0);
    reply["diagnostics"][0]["rule"].as_str().unwrap().to_owned()
}

#[test]
fn check_shows_the_line_and_the_rule_and_goes_on_to_the_next_file() {
    let scratch = Scratch::new();
    let rule = rejecting_rule(&scratch);
    scratch.write("good.krpt", GREETING).run(&["check", "good.krpt"]).expect(0, &["good.krpt: accepted"]);
    scratch
        .run(&["check", "bad.krpt", "good.krpt"])
        .expect(1, &["bad.krpt:2:", "x = 2;", &rule, "good.krpt: accepted"]);
    scratch.run(&["check", "absent.krpt", "good.krpt"]).expect(2, &["cannot read absent.krpt", "accepted"]);
}

#[test]
fn bad_usage_names_its_cause() {
    let scratch = Scratch::new();
    scratch.write("a.txt", GREETING);
    let run = |more: &[&str]| scratch.run(&[&["run", "a.txt", "--lang", "krypton"], more].concat());
    run(&[]).expect(0, &["héllo"]);
    run(&["--edition", "9"]).expect(2, &["does not take --edition"]);
    run(&["--input", "[]"]).expect(2, &["not a JSON object"]);
    run(&["--input", r#"{"answer": []}"#]).expect(2, &["unknown key `answer` in `--input`"]);
    run(&["--call", "exec()"]).expect(2, &["--call"]);
    run(&["--fuel", "0"]).expect(1, &["out_of_fuel"]);
}

#[test]
fn trace_numbers_its_steps_and_ends_as_run_does() {
    let scratch = Scratch::new();
    let mut lines = scratch.write("a.krpt", GREETING).run(&["trace", "a.krpt", "--json"]).expect(0, &[]).lines();
    assert_eq!(lines.pop(), scratch.run(&["run", "a.krpt", "--json"]).lines().pop());
    let steps: Vec<_> = lines.iter().filter(|line| line["event"] == "step").collect();
    assert!(steps.iter().zip(1..).all(|(line, step)| line["step"] == step));
    assert_eq!(lines.last().unwrap()["steps"], steps.len());
    scratch.run(&["trace", "a.krpt"]).expect(0, &[steps[0]["rule"].as_str().unwrap(), "⟶", "héllo"]);
}

#[test]
fn the_columns_of_a_trace_line_up_whatever_the_length_of_a_rules_id() {
    let scratch = Scratch::new();
    let outcome = scratch.write("a.krpt", "Output(0.5 + 1);").run(&["trace", "a.krpt"]);
    let steps = outcome.expect(0, &["datatypes.convert.int_to_rational"]).stdout.lines();
    let arrows: Vec<_> = steps.filter_map(|line| line.chars().position(|c| c == '⟶')).collect();
    assert!(arrows.iter().all(|column| *column == arrows[0]), "{}", outcome.stdout);
}

#[test]
fn a_derivation_marks_the_rule_that_fails() {
    let scratch = Scratch::new();
    let rule = rejecting_rule(&scratch);
    let outcome = scratch.run(&["trace", "bad.krpt", "--typing"]);
    assert!(outcome.expect(1, &[]).stdout.lines().any(|line| line.contains(&rule) && line.ends_with('✗')));
}

#[test]
fn explain_shows_a_rule_with_the_cases_that_it_rejects() {
    let scratch = Scratch::new();
    let rule = rejecting_rule(&scratch);
    scratch.run(&["rules", "--lang", "krypton", &rule]).expect(0, &[&rule, "static"]);
    scratch.run(&["rules", "no.such"]).expect(2, &["no rule is under `no.such`"]);
    scratch.run(&["explain", &rule, "--lang", "krypton"]).expect(0, &[&format!("─ {rule}"), "Rejects", "krypton/"]);
    scratch.run(&["explain", &format!("{rule}x"), "--lang", "krypton"]).expect(2, &["did you mean"]);
}

#[test]
fn completions_know_the_commands() {
    Scratch::new().run(&["completions", "bash"]).expect(0, &["explain", "--against"]);
}
