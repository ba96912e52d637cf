//! `test` on the oracle: case files, filters, coverage and reports.

use crate::programs::rejecting_rule;
use crate::support::{GREETING, Scratch};
use serde_json::Value as Json;

const FILE: &str = "krypton/output/greeting.toml";

/// Writes a passing case at [`FILE`], and gives its text.
pub fn greeting_case(scratch: &Scratch) -> String {
    let text = scratch.write("a.krpt", GREETING).run(&["run", "a.krpt", "--as-case", "greets"]).stdout;
    scratch.write(FILE, &text);
    text
}

#[test]
fn the_built_in_suite_passes_and_covers_every_rule() {
    Scratch::new().run(&["test"]).expect(0, &[" passed, 0 failed"]);
}

#[test]
fn the_oracle_passes_behind_the_protocol_too() {
    let serve = format!("'{}' serve", env!("CARGO_BIN_EXE_stepwright"));
    Scratch::new().run(&["test", "--lang", "krypton", "--against", &serve]).expect(0, &[" passed, 0 failed"]);
}

#[test]
fn a_failure_shows_a_diff_and_goes_in_both_reports() {
    let scratch = Scratch::new();
    let case = greeting_case(&scratch);
    scratch.run(&["test", FILE]).expect(0, &["1 passed"]);
    scratch.write(FILE, case.replace("[\"héllo\"]", "[\"<bye>\\u001B\"]"));
    let outcome = scratch.run(&["test", "krypton", "--report", "out/r.json", "--junit", "out/r.xml"]);
    let parts = ["FAILED krypton/output/greeting/greets", "greeting.toml:3", "expected | <bye>\\u{1b}", "got | héllo"];
    outcome.expect(1, &parts);
    let report: Json = serde_json::from_str(&scratch.read("out/r.json")).unwrap();
    assert_eq!((&report["format"], &report["summary"]["failed"]), (&1.into(), &1.into()));
    assert_eq!((&report["cases"][0]["chapter"], &report["cases"][0]["status"]), (&"output".into(), &"failed".into()));
    let junit = scratch.read("out/r.xml");
    assert!(junit.contains("failures=\"1\"") && junit.contains("&lt;bye&gt;") && !junit.contains('\u{1B}'), "{junit}");
}

#[test]
fn a_slip_in_a_case_file_is_an_error_that_names_it() {
    let scratch = Scratch::new();
    let case = greeting_case(&scratch);
    let (without_output, _) = case.split_once("output = ").unwrap();
    let slips = [
        (case.replace("output = ", "outptu = "), "unknown key `outptu`"),
        (case.replace("program = ", "progam = "), "did you mean `program`?"),
        (case.replace("[[case]]", "[[cases]]"), "greeting.toml:3: unknown field `cases`"),
        (case.replace("format = 1", "format = 2"), "its format is 2"),
        (case.replace("\"greets\"", "“greets”"), "curly quote"),
        (case.replace("rules = [", "rules = [\"no.such\","), "no rule `no.such`"),
        (case.clone() + &case.replace("format = 1", ""), "is taken"),
        (case.clone() + "accepted = true", "unknown key `output`"),
        (without_output.to_owned(), "expects nothing"),
        (without_output.to_owned() + "input = {}", "expects nothing"),
        (without_output.to_owned() + "rejected = { lien = 2 }", "unknown field `lien`"),
    ];
    for (text, cause) in slips {
        scratch.write(FILE, text).run(&["test", FILE]).expect(2, &["greeting.toml", cause]);
    }
}

#[test]
fn a_misspelt_key_is_an_error_at_any_depth_of_a_run() {
    let (fate, krypton) = (("fate", "(fate_version 1) Hi"), ("krypton", "Output(1);"));
    let archetype = ("archetype", "archetype t variable n : nat = 0 entry e() { n := 1 }");
    let slips = [
        (fate, "input = { anwsers = [1] }\noutput = { text = ['Hi'] }", "`anwsers` in `input`"),
        (fate, "output = { text = ['Hi'], failed_assertion = [] }", "`failed_assertion` in `output`"),
        (fate, "output = ['Hi']", "`output` must be a table"),
        (fate, "unsupported = true\ninput = { sead = 1 }", "`sead` in `input`"),
        (krypton, "input = { answers = [1] }\noutput = { text = ['1'] }", "`answers` in `input`"),
        (krypton, "output = { txet = ['1'] }", "`txet` in `output`"),
        (archetype, "call = [{ call = 'e()' }]", "unknown key `call`"),
        (archetype, "calls = [{ call = 'e()', storgae = { n = '1' } }]", "`storgae`"),
        (archetype, "calls = [{ call = 'e()', storage = { m = '1' } }]", "unknown key `m`"),
        (archetype, "calls = [{ call = 'e()', operations = [{ amuont = '1tz' }] }]", "`amuont`"),
        (archetype, "world = { KT1 = { entrypoint = {} } }", "`entrypoint`"),
    ];
    let scratch = Scratch::new();
    for ((language, program), run, cause) in slips {
        let rule = scratch.run(&["rules", "--lang", language, "--json"]).lines()[0]["id"].clone();
        let keys = format!("name = 'a'\nlanguage = '{language}'\nrules = [{rule}]\nprogram = '{program}'\n{run}");
        scratch.write("a.toml", format!("format = 1\n[[case]]\n{keys}")).run(&["test", "a.toml"]).expect(2, &[cause]);
    }
}

#[test]
fn a_case_file_reads_the_same_however_it_was_saved() {
    let scratch = Scratch::new();
    let windows = format!("\u{FEFF}{}", greeting_case(&scratch).replace('\n', "\r\n"));
    scratch.write("mes cas/Été.TOML", windows.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    scratch.run(&["test", "mes cas", "--verbose"]).expect(0, &["krypton/mes cas/Été/greets", "1 passed"]);
}

#[test]
fn labels_are_checked_against_runs() {
    let scratch = Scratch::new();
    let (rule, case) = (rejecting_rule(&scratch), greeting_case(&scratch));
    scratch.run(&["test", FILE, "--coverage"]).expect(1, &[&format!("no case fires {rule}"), "1 passed"]);
    scratch.write(FILE, case.replace("rules = [", &format!("rules = [\"{rule}\",")));
    scratch.run(&["test", FILE]).expect(1, &[&format!("does not fire: {rule}")]);

    let assigns =
        scratch.write("a.krpt", "Var x = 1;\nx = 2;\n").run(&["run", "a.krpt", "--as-case", "assigns"]).stdout;
    let gap = format!("no case is rejected by {rule}\n");
    scratch.write(FILE, assigns).run(&["test", FILE, "--coverage"]).expect(1, &[&gap]);
    scratch.write("krypton/misc/bad.toml", scratch.run(&["run", "bad.krpt", "--as-case", "bad"]).stdout);
    assert!(!scratch.run(&["test", "krypton", "--coverage"]).expect(1, &["2 passed"]).stdout.contains(&gap));
}

#[test]
fn filters_choose_cases_and_one_that_matches_none_is_an_error() {
    let scratch = Scratch::new();
    let rule = rejecting_rule(&scratch);
    greeting_case(&scratch);
    scratch.write("krypton/misc/bad.toml", scratch.run(&["run", "bad.krpt", "--as-case", "bad"]).stdout);
    let test = |filter: &[&str]| scratch.run(&[&["test", "krypton", "--verbose"], filter].concat());
    test(&["--chapter", "output"]).expect(0, &["greets", "1 passed"]);
    test(&["--rule", &rule]).expect(0, &["misc/bad/bad", "1 passed"]);
    test(&["--chapter", "output,mics"]).expect(2, &["no case matches --chapter mics"]);
    test(&["--chapter", "misc", "--case", "greets"]).expect(2, &["no case matches"]);
    test(&["--lang", "cobol"]).expect(2, &["unknown language"]);
    scratch.write("empty/notes.txt", "").run(&["test", "empty"]).expect(2, &["no case file"]);
}
