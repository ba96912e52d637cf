//! The commands on a case that describes a chain.

use crate::support::Scratch;
use serde_json::{Value as Json, json};

const JAR: &str = "archetype jar(owner : address)\nimport \"notes.arl\"\nvariable tips : nat = 0\n\
                   entry tip() { tips += notes::ONE; transfer transferred to owner }\n";
const ORIGINATION: &str = r#"{ originate = "src/jar.arl", parameters.owner = "bob" }"#;

/// The case is in a folder of its own, and its contracts are beside it.
fn with_steps(steps: &str) -> Scratch {
    let scratch = Scratch::new();
    let case = "format = 1\n[[case]]\nname = 'tip'\naccounts = { deployer = '5tz', bob = '0tz' }";
    scratch.write("work/tip.toml", format!("{case}\nsteps = [{ORIGINATION}, {steps}]"));
    scratch.write("work/src/jar.arl", JAR).write("work/src/notes.arl", "archetype notes constant ONE : nat = 1");
    scratch
}

#[test]
fn a_chain_is_run_traced_and_tested_by_its_names() {
    let scratch = with_steps("{ call = 'jar.tip()', amount = '2tz' }, { call = 'jar.tip()', status = 'refused' }");
    let shown = ["transfer: from jar, to bob", "jar.tips = 1", "deployer holds 3tz", "refused: nothing is sent to bob"];
    assert!(!scratch.run(&["run", "work/tip.toml"]).expect(1, &shown).stdout.contains("tz1"));
    let traced = ["start step 2: jar.tip(Unit)", "src/jar.arl:4:", "chain.transfer.account", "chain.step.undo"];
    scratch.run(&["trace", "work/tip.toml"]).expect(1, &traced);
    scratch.run(&["test", "work/tip.toml"]).expect(0, &["1 passed"]);
    scratch.run(&["run", "work/tip.toml", "--fuel", "20"]).expect(1, &["out_of_fuel"]);
    scratch.run(&["run", "work/tip.toml", "--call", "tip()"]).expect(2, &["a case says itself"]);
}

#[test]
fn what_is_wrong_with_a_case_is_named() {
    for (step, cause) in [
        ("{ call = 'jam.tip()' }", "`jam` is no account and no contract"),
        ("{ call = 'jar.top()' }", "has no entrypoint `top`"),
        ("{ call = 'jar.tip(1)' }", "`1` is not a value of type `unit`"),
        ("{ call = 'jar.tip()', transferred = '1tz' }", "unknown key `transferred`"),
        ("{ call = 'jar.tip()', view = 'jar.tip()' }", "exactly one of"),
        ("{ call = 'jar.tip()', storage.jar.tops = '1' }", "unknown key `tops`"),
        ("{ originate = 'absent.arl' }", "no file `absent.arl`"),
        ("{ originate = 'src/notes.arl', as = 'entry' }", "cannot be a name"),
        (ORIGINATION, "the name `jar` is taken"),
    ] {
        with_steps(step).run(&["run", "work/tip.toml"]).expect(2, &["tip.toml:2", cause]);
    }
    let scratch = with_steps("");
    scratch.write("work/src/jar.arl", JAR.replace("= 0", "= true"));
    scratch.run(&["run", "work/tip.toml"]).expect(2, &["src/jar.arl:3:"]);
}

#[test]
fn every_chain_of_the_suite_is_written_as_a_case_that_passes() {
    let scratch = Scratch::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases/archetype/chain")).unwrap() {
        let path = file.unwrap().path();
        let cases: toml::Table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
        for name in cases["case"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|case| case.get("unsupported").is_none())
            .map(|case| case["name"].as_str().unwrap())
        {
            let draft = scratch.run(&["run", path.to_str().unwrap(), "--case", name, "--as-case", name]);
            scratch
                .write(&format!("{}/{name}.toml", path.file_stem().unwrap().display()), &draft.expect(0, &[]).stdout);
        }
    }
    scratch.run(&["test", "."]).expect(0, &[" 0 failed"]);
}

#[test]
fn a_bad_request_is_an_error_that_names_its_step() {
    const AT: &str = "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm";
    let step = |step: Json| json!({"steps": [step]});
    let originate = |path, address| step(json!({"originate": {"path": path, "address": address}}));
    let trials = [
        (json!([1]), "bad `input.chain`"),
        (json!({"accounts": {"alice": "1"}}), "`accounts`: `alice` is not an address"),
        (json!({"accounts": {AT: "-1"}}), "`-1` is not an amount"),
        (json!({"bakers": [AT]}), "is not a key hash"),
        (step(json!({})), "step 1: expected exactly one of"),
        (step(json!({"call": {}})), "step 1: missing field `to`"),
        (step(json!({"call": {"to": AT, "arg": 1}})), "step 1: a Micheline node"),
        (step(json!({"call": {"to": AT}, "context": {"now": "soon"}})), "step 1: `now`: `soon` is not a date"),
        (originate("b.arl", AT), "step 1: there is no file `b.arl`"),
        (originate("a.arl", "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb"), "is not the address of a contract"),
        (originate("a.arl", AT), "step 1: parameter `n`"),
    ];
    for (chain, cause) in trials {
        let request = json!({
            "op": "run", "language": "archetype", "source": "", "files": {"a.arl": "archetype a(n : nat)"},
            "input": {"chain": chain}
        });
        let reply = stepwright::oracle(&serde_json::from_value(request).unwrap());
        assert!(reply.message.as_ref().is_some_and(|message| message.contains(cause)), "{cause}: {reply:?}");
    }
}

#[test]
fn a_request_in_michelson_may_hold_archetype_too() {
    let at = "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm";
    let request = json!({
        "op": "run", "language": "michelson", "source": "", "files": {"a.arl": "archetype a variable n : nat = 4"},
        "input": {"chain": {"steps": [{"originate": {"path": "a.arl", "address": at}}]}}
    });
    let output = stepwright::oracle(&serde_json::from_value(request).unwrap()).output.unwrap();
    assert_eq!(output["steps"][0]["storage"][at], json!({"n": {"int": "4"}}));
}

/// This is no case of the suite, since PyTezos lacks the instruction.
#[test]
fn all_contracts_share_the_registry_of_addresses_and_a_failed_step_leaves_it_alone() {
    let code = "code { CAR; UNPAIR; INDEX_ADDRESS; SWAP; IF { FAILWITH } { NIL operation; PAIR } }";
    let case = r#"format = 1
        [[case]]
        name = "registry"
        accounts = { alice = "0tz", bob = "0tz" }
        steps = [
          { originate = "clerk.tz", initial = "0" },
          { originate = "clerk.tz", as = "other", initial = "0" },
          { call = "clerk(alice, true)", fails = "1" },
          { call = "clerk(bob, false)", storage.clerk = "1" },
          { call = "other(alice, false)", storage.other = "2" },
          { call = "other(bob, false)", storage.other = "1" },
        ]"#;
    let scratch = Scratch::new();
    scratch.write("clerk.tz", format!("parameter (pair address bool); storage nat; {code}")).write("c.toml", case);
    scratch.run(&["test", "c.toml"]).expect(0, &["1 passed"]);
}
