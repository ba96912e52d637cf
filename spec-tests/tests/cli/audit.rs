//! `audit`. The compiler is the oracle behind `sed`, which plants a bug by changing the source on its way.

use crate::support::{Outcome, Scratch};
use serde_json::json;

const CLUB: &str = r#"archetype club(admin : address)
variable open : bool = false
variable points : nat = 0
entry start() { called by admin effect { open := true } }
entry earn(weeks : nat) {
  require { r : open and weeks = 3 }
  effect {
    iter week to weeks do points += 10 done
  }
}
entry spend(cost : nat) {
  if points > cost then
    points -= cost + 1;
  if points > points then
    points := 0
}
"#;
const FROM_ZERO: &str = r"s/iter \([a-z]*\) to/iter \1 from 0 to/g";

/// Gives the command line of a compiler that calls itself Archetype 1.5.3, and edits its requests and its replies.
fn compiler(scratch: &Scratch, requests: &str, replies: &str) -> &'static str {
    let hello = r#"s/"name":"stepwright","version":"[^"]*"/"name":"archetype","version":"1.5.3"/"#;
    let serve = env!("CARGO_BIN_EXE_stepwright");
    scratch.write("club.arl", CLUB);
    scratch.write("cc.sh", format!("sed -u '{requests}' | '{serve}' serve | sed -u -e '{hello}' -e '{replies}'"));
    "sh cc.sh"
}

fn audit(scratch: &Scratch, arguments: &[&str]) -> Outcome {
    Outcome::of(scratch.command(&["audit", "--effort", "600"]).args(arguments).env_remove("GITHUB_ACTIONS"))
}

#[test]
fn a_known_bug_is_shown_with_its_line_its_calls_and_a_way_around() {
    let scratch = Scratch::new();
    let against = compiler(&scratch, FROM_ZERO, "");
    let shown = ["club.arl:8: iter week", "start()", "earn(3)", "points = 30", "points = 40", "way around"];
    let outcome = audit(&scratch, &["club.arl", "--against", against, "--github", "--out", "saved"]);
    outcome.expect(1, &shown).expect(1, &["iter-starts-at-zero", "::error file=club.arl,line=8,", "1 difference"]);
    assert!(!outcome.stdout.contains("spend(") && !outcome.stdout.contains("only matches"), "{}", outcome.stdout);
    scratch.run(&["test", "saved"]).expect(0, &["1 passed"]);
    scratch.run(&["test", "saved", "--against", against]).expect(1, &["1 failed"]);
}

#[test]
fn a_known_bug_hides_no_new_one_and_json_has_both() {
    let scratch = Scratch::new();
    let against = compiler(&scratch, &format!("{FROM_ZERO}; s/points -= cost/points := cost/"), "");
    let seeds = ["--call", "start()", "--parameter", "admin=tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb"];
    // Only what gives points some other way can show the second bug without the first.
    scratch.write("club.arl", CLUB.replace("points : nat = 0", "points : nat = 9"));
    let report = &audit(&scratch, &[&["club.arl", "--against", against, "--json"], &seeds[..]].concat())
        .expect(1, &[])
        .lines()[0];
    let found = |it: &serde_json::Value| (it["place"]["line"].as_u64(), it["finding"].is_null());
    let mut found = Vec::from_iter(report["differences"].as_array().unwrap().iter().map(found));
    found.sort();
    assert_eq!((&report["format"], found), (&json!(1), vec![(Some(8), false), (Some(13), true)]), "{report:#}");
}

#[test]
fn a_sound_compiler_passes_and_dead_code_is_listed() {
    let scratch = Scratch::new();
    let outcome = audit(&scratch, &["club.arl", "--against", compiler(&scratch, "", "")]);
    outcome.expect(0, &["no difference", "8 of 9 branches", "never reached\n  club.arl:15: points := 0\n\n"]);
}

#[test]
fn fuel_and_unsupported_raise_no_alarm_and_a_crash_does() {
    let scratch = Scratch::new();
    let with = |replies| audit(&scratch, &["club.arl", "--against", compiler(&scratch, "", replies)]);
    with(r#"s/"status":"failed"/"status":"out_of_fuel"/g"#).expect(0, &["ran out of fuel"]);
    with(r#"s/"verdict":"accepted"/"verdict":"unsupported"/"#).expect(2, &["not compared", "0 calls compared"]);
    with(r#"s/"verdict":"accepted"/"verdict":"error","message":"bad request: no"/"#).expect(2, &["bad request: no"]);
    with(r#"s/"verdict":"accepted"/"verdict":"error","message":"compiler crash: Oops"/"#).expect(1, &["crash: Oops"]);
}

#[test]
fn without_a_compiler_the_triggers_are_still_listed_and_nothing_is_installed() {
    let scratch = Scratch::new();
    let listed = ["only matches a trigger", "club.arl:8", "iter-starts-at-zero", "nothing compared"];
    audit(scratch.write("club.arl", CLUB), &["club.arl"]).expect(0, &listed).expect(0, &["is not installed"]);
    audit(&scratch, &["club.arl", "--against", "false"]).expect(2, &listed);
    assert!(!scratch.path("cache").exists());
}

#[test]
fn a_chain_is_built_on() {
    let scratch = Scratch::new();
    let against = compiler(&scratch, "s/total += n/total += 2 * n/", "");
    let chain = r#"format = 1
        [[case]]
        name = "pair"
        files."till.arl" = "archetype till variable total : nat = 0\nentry ring(n : nat) { total += n }"
        files."shop.arl" = "archetype shop(till : address) entry buy(n : nat) { transfer 0tz to till call ring<nat>(n) }"
        steps = [{ originate = "till.arl" }, { originate = "shop.arl", parameters.till = "till" }]"#;
    let outcome = audit(scratch.write("archetype/pair.toml", chain), &["archetype/pair.toml", "--against", against]);
    outcome.expect(1, &["till.arl:2", "the bug is new", "till.total = 1", "till.total = 2"]);
}

#[test]
fn what_cannot_be_audited_is_named_and_the_other_files_still_are() {
    let scratch = Scratch::new();
    scratch.write("club.arl", CLUB).write("bad.arl", "archetype bad entry e() { x := 1 }").write("a.krpt", "");
    audit(&scratch, &["bad.arl", "club.arl", "--no-compiler"]).expect(1, &["bad.arl:1", "club.arl: nothing compared"]);
    audit(&scratch, &["a.krpt", "absent.arl"]).expect(2, &["only Archetype", "cannot read absent.arl"]);
    audit(&scratch, &["club.arl", "--no-compiler", "--call", "stop()"]).expect(2, &["no entrypoint `stop`"]);
}

#[test]
fn reduce_says_that_it_made_no_calls() {
    let scratch = Scratch::new();
    scratch.write("plain.arl", "archetype plain variable n : nat = 0 entry e() { iter i to 2 do n += 1 done }");
    let outcome = scratch.run(&["reduce", "plain.arl", "--against", compiler(&scratch, "", "")]);
    assert!(!outcome.expect(0, &["no calls were made", "stepwright audit"]).stderr.contains("agrees"));
}
