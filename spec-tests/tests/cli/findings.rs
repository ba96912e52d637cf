//! How findings bear on a run.

use crate::support::{Outcome, Scratch};

const FINDING: &str = r#"format = 1
kind = "compiler-bug"
title = "The greeting is lost"
manual = "page#heading"
says = "It greets."
does = "It takes its leave."
implementation = "mock"
versions = ["1"]
cases = ["krypton/misc/some/related"]

[case]
program = 'Output("hi");'
output = { text = ["hi"] }

[instead]
output = { text = ["bye"] }
"#;

/// Runs the finding and two cases on a mock that outputs `text`, and accepts the programs that match `accepted`.
fn replay(finding: &str, version: &str, text: &str, accepted: &str, format: &str) -> Outcome {
    let scratch = Scratch::new();
    let arms = format!(
        r#"*Output*) reply '"verdict": "accepted", "output": {{"text": ["{text}"]}}' ;;
        {accepted}) reply '"verdict": "accepted"' ;;"#
    );
    let mock =
        scratch.write("findings/krypton/lost.toml", finding).rejections(&["related", "other"]).mock(version, &arms);
    scratch.run(&["test", "findings", "krypton", "--against", mock, format])
}

#[test]
fn a_finding_that_reproduces_is_listed_apart_and_does_not_fail_the_run() {
    let parts =
        ["Known findings", "The greeting is lost", "(2 cases)", "It takes its leave.", "1 passed, 0 failed, 2 known"];
    replay(FINDING, "1", "bye", "*related*", "--verbose").expect(0, &parts);
    replay(FINDING, "2", "bye", "*related*", "--verbose").expect(0, &["it does not list this version"]);
}

#[test]
fn bugs_are_counted_by_class_and_a_symptom_with_its_cause() {
    replay(FINDING, "1", "bye", "*related*", "--verbose").expect(0, &["1 distinct compiler bug: unclassified 1"]);
    let symptom = r#"
        [[symptom]]
        name = "lost-too"
        title = "So is another"
        manual = "page#heading"
        says = "It greets."
        does = "It takes its leave."
        versions = ["1"]
        case = { program = 'Output("ho");', output = { text = ["ho"] } }
        instead = { output = { text = ["bye"] } }"#;
    let merged = FINDING.replace("title", "class = 'wrong-result'\ntitle") + symptom;
    let parts = ["krypton/lost-too (findings/krypton/lost)", "(3 cases)", "1 distinct compiler bug: wrong result 1"];
    replay(&merged, "1", "bye", "*related*", "--verbose").expect(0, &parts);
    replay(&merged.replace("lost-too", "lost"), "1", "bye", "*related*", "--verbose").expect(2, &["is taken"]);
    replay(&merged.replace("compiler-bug", "erratum"), "1", "bye", "*related*", "--verbose").expect(2, &["`class`"]);
}

#[test]
fn a_finding_hides_nothing_else() {
    let statuses = |version, text, accepted| replay(FINDING, version, text, accepted, "--json").statuses();
    assert_eq!(statuses("1", "bye", "*related*|*other*"), ["known", "known", "failed"]);
    assert_eq!(statuses("1", "something new", "*related*"), ["failed", "known", "passed"]);
    assert_eq!(statuses("2", "hi", "*related*"), ["passed", "failed", "passed"]);
    let elsewhere = FINDING.replace("\"mock\"", "\"another\"");
    assert_eq!(replay(&elsewhere, "1", "bye", "*related*", "--json").statuses(), ["failed", "failed", "passed"]);
}

#[test]
fn a_finding_that_stops_reproducing_fails_the_run() {
    replay(FINDING, "1", "hi", "*related*", "--verbose").expect(1, &["no longer reproduces on mock 1"]);
    replay(FINDING, "1", "bye", "none", "--verbose").expect(1, &["lists this case, but it passes"]);
}

#[test]
fn a_slip_in_a_finding_is_an_error() {
    let slip = |from, to| replay(&FINDING.replace(from, to), "1", "bye", "*related*", "--verbose");
    slip("versions", "verisons").expect(2, &["lost.toml:8", "unknown field `verisons`"]);
    slip("[instead]", "[instead]\nverdcit = 'accepted'").expect(2, &["unknown key `verdcit`"]);
    slip("[instead]", "[trigger]\ntxet = []\n[instead]").expect(2, &["unknown field `txet`"]);
    slip("[case]", "[case]\nfule = 9").expect(2, &["unknown key `fule`"]);
    slip("text = [\"bye", "txet = [\"bye").expect(2, &["unknown key `txet`"]);
    slip("[instead]\noutput", "[instead]\noutptu").expect(2, &["unknown key `outptu`"]);
}
