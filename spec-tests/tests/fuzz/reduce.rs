use crate::planted;
use crate::support::Scratch;

const LONG: &str = "Var a = 1;\nWhile a < 9 {\n    Output(a * 3);\n    a = a + 4;\n}\nOutput(\"end\");\n";

#[test]
fn a_program_a_case_and_a_request_each_shrink_to_a_case_that_fails() {
    let (scratch, against) = (Scratch::new(), planted("operator"));
    scratch.write("p.krpt", LONG);
    scratch.write("p.toml", scratch.words("run p.krpt --as-case long").stdout);
    scratch.write("p.json", serde_json::json!({"op": "run", "language": "krypton", "source": LONG}).to_string());
    for file in ["p.krpt", "p.toml", "p.json"] {
        let outcome = scratch.against(&format!("reduce {file}"), &against);
        assert!(!outcome.expect(1, &["operators.int.multiply"]).stdout.contains("While"), "{}", outcome.stdout);
        scratch.write("small.toml", &outcome.stdout).words("test small.toml").expect(0, &["1 passed"]);
        scratch.against("test small.toml", &against).expect(1, &["1 failed"]);
    }
    scratch.against("reduce p.krpt", &planted("")).expect(0, &["nothing to shrink"]);
    scratch.words("reduce p.krpt").expect(2, &["--against"]);
}

#[test]
fn a_report_names_the_construct_the_result_and_the_manual() {
    let scratch = Scratch::new();
    scratch.write("p.krpt", "Output(1);\nOutput(4 * 5);\n");
    let outcome = scratch.against("reduce p.krpt --out out --json", &planted("operator"));
    let report = scratch.read(&format!("out/new/{}.md", outcome.lines()[0]["name"].as_str().unwrap()));
    let title = report.lines().next().unwrap();
    assert!(title.starts_with("# Wrong result in `") && title.contains(" * "), "{report}");
    assert!(report.contains("Running it should give `") && report.contains("section is `framework/"), "{report}");
}

#[test]
fn a_chain_loses_the_steps_files_and_code_that_it_does_not_need() {
    let (scratch, against) = (Scratch::new(), planted("bound"));
    scratch.write(
        "gate.arl",
        "archetype gate variable ok : bool = false entry knock(n : nat) { ok := n <= 3 } entry idle() { () }",
    );
    scratch.write("guest.arl", "archetype guest entry visit(a : address) { transfer 0tz to a call knock<nat>(3) }");
    scratch.write("other.arl", "archetype other");
    let steps = "{ originate = 'other.arl' }, { originate = 'gate.arl' }, { originate = 'guest.arl' }, \
                 { call = 'gate.knock(9)' }, { call = 'guest.visit(gate)' }, { call = 'gate.idle()' }";
    scratch.write("c.toml", format!("format = 1\n[[case]]\nname = 'c'\nsteps = [{steps}]"));
    let small = scratch.against("reduce c.toml", &against);
    small.expect(1, &["guest.visit(gate)"]);
    assert!(!["other", "idle", "knock(9)"].iter().any(|part| small.stdout.contains(part)), "{}", small.stdout);
    scratch.write("small/c.toml", &small.stdout).words("test small").expect(0, &["1 passed"]);
    scratch.against("test small", &against).expect(1, &["1 failed"]);
}

#[test]
fn an_ill_typed_program_keeps_the_rule_that_rejects_it() {
    let scratch = Scratch::new();
    scratch.write("p.krpt", format!("{LONG}Let b = 1;\nb = 2;\n"));
    let accepts_all = scratch.mock("1", r#"*) reply '"verdict": "accepted"' ;;"#);
    let outcome = scratch.against("reduce p.krpt", accepts_all);
    assert!(!outcome.expect(1, &[r#"rule = "variables.mutable""#]).stdout.contains("While"));
}

#[test]
fn an_error_a_crash_and_a_time_out_are_kinds_of_their_own() {
    let scratch = Scratch::new();
    scratch.write("p.krpt", "Output(1);\nWhile False { }\n");
    let error = r#"reply '"verdict": "error", "message": "compiler crash: node 17"'"#;
    for (action, kind) in [(error, "error"), ("exit 3", "crash"), ("sleep 9", "timeout")] {
        let mock = scratch.mock("1", &format!("*While*) {action} ;;"));
        let group = &scratch.against("reduce p.krpt --timeout 0.3 --json", mock).expect(1, &[]).lines()[0];
        assert_eq!(group["kind"], kind);
        assert!(!group["request"]["source"].as_str().unwrap().contains("Output"), "{group}");
    }
}

#[test]
fn a_failure_of_the_oracle_is_stepwrights_own() {
    let scratch = Scratch::new();
    scratch.write("p.json", r#"{"op": "run", "language": "krypton", "source": "Output(1);", "edition": "none"}"#);
    scratch.against("reduce p.json --out out", &planted("")).expect(1, &["A bug in Stepwright itself"]);
    assert_eq!(scratch.path("out/stepwright").read_dir().unwrap().count(), 2);
}
