//! The notation of the rules, in `explain`, `trace`, diagnostics and `rules --latex`, and rules' former ids.

use crate::support::Scratch;
use serde_json::Value as Json;

const ROUNDS: &str =
    "archetype rounds\nvariable total : nat = 0\nentry add(n : nat) { iter i to n do total += 1 done }";

fn texts(list: &Json) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

#[test]
fn explain_lays_out_each_case_with_its_definition_its_glossary_and_its_checks() {
    let explain = |id| Scratch::new().run(&["explain", id, "--lang", "archetype"]);
    assert_eq!(explain("local.declare").expect(0, &[]).stdout.matches("─ local.declare\n").count(), 2);
    assert!(!explain("control.if.true").expect(0, &["  if true then s₁ else s₂ ⟶ s₁\n"]).stdout.contains('─'));
    explain("local.detach.option").expect(0, &["with ρ(x) := none", "ρ(x)   (vocabulary)"]);
    let case = "\n      archetype/variables/declarations/more-names-than-parts\n";
    explain("local.several").expect(0, &["Unfolds: ", " ≜ ", "\nWhere\n", "τ: type", "\nChecks", case]);
}

#[test]
fn explain_suggests_rules_for_a_word_and_defines_a_function_or_a_judgement() {
    let explain = |word| Scratch::new().run(&["explain", word]);
    let outcome = explain("iter");
    let best = outcome.expect(2, &["there is no rule `iter`", "control.iter.next"]).stderr.lines().nth(3).unwrap();
    assert!(best.contains("control.iter."), "{best}");
    explain("control.iter").expect(2, &["`stepwright rules control.iter`", "control.iter.next"]);
    for nothing in ["", " ", "(", "no such words\u{1b}"] {
        assert!(!explain(nothing).expect(2, &["there is no rule"]).stderr.contains('\u{1b}'));
    }
    explain("⊔").expect(0, &["τ₁ ⊔ τ₂ (archetype, function)", "nat ⊔ int = int", "control.if.expression"]);
    explain("Γ ⊢ x is fresh").expect(0, &["(archetype, judgement)", "Defined by", "name.fresh"]);
    let function = Scratch::new().run(&["explain", "⊔", "--lang", "archetype", "--json"]).lines().remove(0);
    assert_eq!(function["role"], "function");
    explain(function["key"].as_str().unwrap()).expect(0, &["τ₁ ⊔ τ₂"]);
}

#[test]
fn a_former_id_stands_for_the_rule_that_had_it() {
    let scratch = Scratch::new();
    let rules = scratch.run(&["rules", "--lang", "archetype", "--json"]).lines();
    let heir = rules.iter().find(|rule| rule["id"] == "local.detach.type").unwrap();
    let old = "local.unwrap.option";
    assert!(texts(&heir["formerly"]).any(|id| id == old));
    scratch.run(&["explain", old]).expect(0, &[&format!("`{old}` also stands for"), "local.detach.type"]);
    scratch
        .run(&["explain", "order.container-first"])
        .expect(0, &["`order.container-first` became ", "map.get.type ("]);
    scratch.run(&["gen", "--lang", "archetype", "--count", "1", "--avoid", "order.container-first"]).expect(0, &[]);
    scratch.run(&["rules", old]).expect(0, &["local.detach.type"]);

    let program = "archetype t variable o : option<nat> = none entry e() { detach o as x : \"NONE\" }";
    let case = format!("[[case]]\nname = 'a'\nrules = ['{old}']\nprogram = '{program}'\naccepted = true");
    scratch.write("archetype/misc/a.toml", format!("format = 1\n{case}"));
    for filter in [old, "local.detach.type"] {
        scratch.run(&["test", "archetype", "--rule", filter]).expect(0, &["1 passed"]);
    }
    // The rule that still has the id is not covered by its heir.
    scratch.run(&["test", "archetype", "--coverage"]).expect(1, &[&format!("no case fires {old}\n")]);
}

#[test]
fn coverage_names_each_check_that_no_case_fails() {
    let scratch = Scratch::new();
    let case = "[[case]]\nname = 'a'\nprogram = 'archetype t entry e(x : nat) { var x = 1 }'\nrejected = { rule = 'name.fresh' }";
    let outcome =
        scratch.write("archetype/misc/a.toml", format!("format = 1\n{case}")).run(&["test", "archetype", "--coverage"]);
    outcome.expect(1, &["1 passed", "no case fails check 2 of 2 in name.fresh: |x| ≤ 254"]);
    assert!(!outcome.stdout.contains("check 1 of 2 in name.fresh"));
}

#[test]
fn a_diagnostic_shows_what_fails_in_the_programs_own_terms() {
    let scratch = Scratch::new();
    scratch.write("a.arl", "archetype t entry e() { var n : nat = \"five\" }");
    scratch.run(&["check", "a.arl"]).expect(1, &["premise: Γ ⊢ \"five\" : nat"]);
    let reply = scratch.run(&["check", "a.arl", "--json"]).lines().remove(0);
    assert_eq!(reply["diagnostics"][0]["premise"], "Γ ⊢ \"five\" : nat");
    scratch.run(&["trace", "a.arl", "--typing"]).expect(1, &["  Γ ⊢ \"five\" : nat  ✗"]);
}

#[test]
fn a_step_shows_its_redex_and_what_that_becomes() {
    let scratch = Scratch::new();
    let events = scratch.write("a.arl", ROUNDS).run(&["trace", "a.arl", "--call", "add(2)", "--json"]).lines();
    let step = events.iter().find(|event| event["rule"] == "control.iter.next").unwrap();
    let [redex, result] = ["redex", "result"].map(|key| step[key].as_str().unwrap());
    assert!(redex.contains("; iter i after 1 to 2 do") && result.contains("; iter i after 2 to 2 do"), "{step}");
    assert!(["control", "depth", "environment", "store", "line", "source"].iter().all(|key| !step[key].is_null()));
    scratch
        .run(&["trace", "a.arl", "--call", "add(2)"])
        .expect(0, &["; iter i after 1 to 2 do", &format!("⟶ {result}")]);
}

#[test]
fn latex_has_the_rules_chosen_and_all_that_they_link_to() {
    let scratch = Scratch::new();
    let whole = scratch.run(&["rules", "--latex"]).expect(0, &["\\documentclass", "\\end{document}"]).stdout.clone();
    for rule in scratch.run(&["rules", "--json"]).lines() {
        assert!(whole.contains(&format!("\n% {}\n", rule["id"].as_str().unwrap())), "{rule}");
    }
    let some = scratch.run(&["rules", "--latex", "--lang", "archetype", "control.iter"]);
    some.expect(0, &["% control.iter.next", "{Grammar}", "The rules of Archetype}"]);
    assert!(!some.stdout.contains("% control.if") && some.stdout.len() < whole.len() / 4);
    for document in [&whole, &some.stdout] {
        let keys = |command| document.split(command).skip(1).map(|rest: &str| rest.split('}').next().unwrap());
        let targets = std::collections::BTreeSet::from_iter(keys("\\anchor{"));
        assert_eq!(keys("\\hyperlink{").find(|key| !targets.contains(key)), None);
    }
    scratch.run(&["rules", "--latex", "no.such"]).expect(2, &["no rule is under"]);
    scratch.run(&["rules", "--latex", "--json"]).expect(2, &["cannot be used with"]);
}
