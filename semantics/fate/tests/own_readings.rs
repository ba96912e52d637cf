//! What the oracle does where no other implementation can be held to it, so that it has no case in the suite.

use serde_json::{Value as Json, json};
use stepwright_fate::Fate;
use stepwright_kernel::{Language, Program, Silent};

fn displayed(narrative: &str, input: Json) -> Json {
    let program = Program::new(format!("(fate_version 1) {narrative}"));
    Fate.run(&program, &input, 10_000, &mut Silent).unwrap()["text"].take()
}

#[test]
fn an_external_set_may_be_given_in_any_order() {
    let input = json!({"externals": {"keys": [5, 2, 5]}});
    assert_eq!(displayed("(external (set int) keys) (for_each keys key (var key))", input), json!(["2", "5"]));
}

#[test]
fn structures_match_whatever_the_order_of_their_fields() {
    let narrative = "(declare_structure #a (int x) (int y)) (declare_structure #b (int y) (int x)) \
        (local #a one) (set! one.y 3) (local #b other one) (var other.x) (var other.y)";
    assert_eq!(displayed(narrative, json!({})), json!(["0 3"]));
}

#[test]
fn a_half_of_a_variable_can_be_set() {
    let narrative = "(local (cons int int) p (cons 1 2)) (set! (cdr p) 5) (car p) (cdr p)";
    assert_eq!(displayed(narrative, json!({})), json!(["1 5"]));
}

#[test]
fn a_set_in_a_later_branch_becomes_a_list() {
    let narrative = "(local (set int) s) (set:add! 1 s) \
        (list:size (list:add 1 (if_else (false) (list:range 1 3 1) s)))";
    assert_eq!(displayed(narrative, json!({})), json!(["2"]));
}
