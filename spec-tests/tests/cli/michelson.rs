//! Michelson's scripts and unit tests on the command line.

use crate::support::Scratch;

const CLERK: &str = "parameter (pair %file address bool) ;
storage nat ;
code { CAR ; UNPAIR ; INDEX_ADDRESS ; SWAP ; IF { FAILWITH } {} ; NIL operation ; PAIR }";

#[test]
fn a_script_is_given_its_storage_and_its_calls_in_its_own_notation() {
    let scratch = Scratch::new();
    scratch.write("sum.tz", "parameter (int %add) ;\nstorage int ;\ncode { UNPAIR ; ADD ; NIL operation ; PAIR }");
    let given = ["sum.tz", "--storage", "-1", "--call", "add 3"];
    scratch.run(&[&["run"], &given[..]].concat()).expect(0, &["add 3: ok\n  storage = 2"]);
    scratch.run(&[&["trace"], &given[..]].concat()).expect(0, &["arithmetic.add", "ADD / 3 : -1 : []"]);
    scratch.run(&["run", "sum.tz"]).expect(2, &["needs a `storage` of type int"]);
    scratch.run(&["run", "sum.tz", "--storage", "0", "--call", "sub 3"]).expect(2, &["it has add, default"]);
    scratch.run(&["gen", "--lang", "michelson"]).expect(2, &["no generator"]);
    scratch.run(&["equiv", "sum.tz", "sum.tz"]).expect(2, &["no laws"]);
}

#[test]
fn a_unit_test_that_does_not_hold_says_what_the_code_did() {
    let scratch = Scratch::new();
    scratch.write("neg.tzt", "input { Stack_elt int 1 } ; code NEG ; output { Stack_elt int 1 }");
    scratch.run(&["check", "neg.tzt"]).expect(0, &["accepted"]);
    scratch.run(&["run", "neg.tzt"]).expect(1, &["but the code leaves { Stack_elt int -1 }"]);
}

/// It is not in the suite, whose chains are also run on PyTezos, which has no registry.
#[test]
fn a_chain_has_one_registry_of_addresses_and_a_failed_step_gives_its_index_back() {
    let case = r#"format = 1
        [[case]]
        name = "registry"
        accounts = { alice = "0tz", bob = "0tz" }
        steps = [
          { originate = "clerk.tz", as = "first", initial = "0" },
          { originate = "clerk.tz", as = "second", initial = "0" },
          { call = "first.file(alice, true)", fails = "1" },
          { call = "first.file(bob, false)", storage.first = "1" },
          { call = "second.file(alice, false)", storage.second = "2" },
          { call = "second.file(bob, false)", storage.second = "1" },
        ]"#;
    Scratch::new()
        .write("clerk.tz", CLERK)
        .write("chain.toml", case)
        .run(&["test", "chain.toml"])
        .expect(0, &["1 passed"]);
}
