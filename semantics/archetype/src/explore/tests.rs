use crate::Archetype;
use serde_json::{Value as Json, json};
use stepwright_kernel::explore::{Exploration, Search};
use stepwright_kernel::{Language, Program, Silent};

fn explored(declarations: &str, given: Json) -> (Program, Exploration) {
    let program = Program::new(format!("archetype c{declarations}"));
    let search = Search { seed: 0, effort: None, given: &given, progress: &|_, _| {} };
    let exploration = Archetype.explore(&program, &search).unwrap();
    (program, exploration)
}

/// Whether one of the inputs found, when it is run afresh, sets `won`.
fn wins(declarations: &str, given: Json) -> bool {
    let (program, exploration) = explored(&format!("{declarations} variable won : bool = false"), given);
    exploration.inputs.iter().any(|input| {
        let output = Archetype.run(&program, input, 100_000, &mut Silent).unwrap();
        output["calls"].as_array().unwrap().iter().any(|call| call["storage"]["won"]["prim"] == "True")
    })
}

#[test]
fn it_gets_past_a_caller_an_amount_and_a_date() {
    let contract = "(owner : address, price : tez, opens : date)
        entry buy(count : nat) {
          called by owner
          require { a : count = 7351; b : transferred = 3 * price + 17utz; c : now > opens + 900w }
          effect { won := true }
        }";
    assert!(wins(contract, json!({})));
}

#[test]
fn it_uses_the_keys_that_earlier_calls_have_stored() {
    let contract = " asset lot { id : nat; holder : address } variable next : nat = 90210
        entry mint() { lot.add({ next; caller }); next += 13 }
        entry claim(k : nat) { require { r : lot[k].holder = caller; s : lot.count() > 2 } effect { won := true } }";
    assert!(wins(contract, json!({})));
}

#[test]
fn it_signs_packs_and_mocks_other_contracts() {
    let contract = r#"(signer : key, oracle : address)
        entry go(data : bytes, proof : signature) {
          const order ?= unpack<nat * string>(data);
          do_require(order[0] = 4242, "N");
          do_require(check_signature(signer, proof, data), "S");
          const price ?= call_view<nat>(oracle, "price", Unit);
          transfer 0tz to oracle call paid<nat>(price);
          won := true
        }"#;
    assert!(wins(contract, json!({})));
}

#[test]
fn it_builds_on_the_users_calls_and_keeps_their_parameters() {
    // The digest is SHA-256 of the bytes of `abc`, which no search can undo.
    let contract = "(limit : nat) variable open : bool = false
        entry unlock(word : bytes) {
          open := sha256(word) = 0xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
        }
        entry take(n : nat) { if open and n = limit + 5 then won := true }";
    let given =
        json!({"parameters": {"limit": {"int": "77"}}, "calls": [{"entry": "unlock", "arg": {"bytes": "616263"}}]});
    assert!(!wins(contract, json!({})) && wins(contract, given.clone()));
    let (_, exploration) = explored(&format!("{contract} variable won : bool = false"), given.clone());
    assert!(exploration.inputs.iter().all(|input| input["parameters"] == given["parameters"]));
    assert_eq!(exploration.inputs[0]["calls"], given["calls"]);
}

#[test]
fn a_value_that_doubles_stays_small() {
    let (program, exploration) = explored(r#" variable s : string = "a" entry double() { s := s + s }"#, json!({}));
    let output = |input| Archetype.run(&program, input, 100_000, &mut Silent).unwrap().to_string().len();
    assert!(exploration.inputs.iter().map(output).all(|length| length < 1 << 20));
    assert!(exploration.obstacles[0].contains("too large"));
}

#[test]
fn a_seed_fixes_the_inputs_and_an_endless_call_is_dropped() {
    let contract = " variable n : int = 0 entry spin() { while true do n += 1 done } entry put(m : int) { n := m }";
    let [one, other] = [(); 2].map(|()| explored(contract, json!({})).1);
    assert_eq!(one.inputs, other.inputs);
    assert!(one.obstacles[0].contains("`spin`") && !json!(one.inputs).to_string().contains("spin"));
}
