//! A former id of a rule works in a rejection, in a trigger and in a stored campaign.

use crate::planted;
use crate::support::Scratch;
use serde_json::json;

/// `container.place.stored` rejects this. It was split from `assignment.place.stored`.
const CONSTANT: &str = "archetype t constant l : list<nat> = [1] entry e() { l.prepend(2) }";

#[test]
fn a_rejection_may_name_the_rule_that_its_own_was_split_from() {
    for (rule, status) in [("container.place.stored", 0), ("assignment.place.stored", 0), ("assignment.place.local", 1)]
    {
        let case =
            format!("format = 1\n[[case]]\nname = 'a'\nprogram = '{CONSTANT}'\nrejected = {{ rule = '{rule}' }}");
        Scratch::new().write("archetype/misc/a.toml", case).words("test archetype").expect(status, &[]);
    }
}

#[test]
fn a_trigger_may_name_an_id_that_no_rule_has_now() {
    let finding = r#"format = 1
kind = "compiler-bug"
title = "`<=` is strict"
manual = "operators/arithmetic#a<=b"
says = "It holds of equals."
does = "It does not."
implementation = "planted"
versions = ["1"]
trigger = { rules = ["order.container-first"] }
instead = { calls = [{ call = "e()", storage = { b = "false" } }] }
[case]
program = "archetype t variable b : bool = false variable l : list<nat> = [] entry e() { b := 1 <= length(prepend(l, 1)) }"
calls = [{ call = "e()", storage = { b = "true" } }]
"#;
    for (size, status) in [("length(prepend(l, 5))", "known"), ("length(l) + 1", "new")] {
        let program = format!("archetype t variable l : list<nat> = [] entry e() {{ do_require(1 <= {size}, 0) }}");
        let scratch = Scratch::new();
        scratch.write("archetype/strict.toml", finding).write("p.arl", program);
        let outcome =
            scratch.against("reduce p.arl --call e() --findings archetype --effort 0 --json", &planted("bound"));
        assert_eq!(outcome.lines()[0]["status"], status, "{size}");
    }
}

#[test]
fn a_stored_group_explains_a_disagreement_by_a_former_id() {
    const CAMPAIGN: &str = "fuzz --lang archetype --seed 1 --ill-typed 0 --variants 0 --effort 0 --jobs 1";
    let hits = |rule: &str| {
        let scratch = Scratch::new();
        let mock = scratch.mock("1", r#"*) reply '"verdict": "error", "message": "broken"' ;;"#);
        scratch.write("mock.sh", scratch.read("mock.sh").replace("krypton", "archetype"));
        scratch.against(&format!("{CAMPAIGN} --count 1"), mock).expect(1, &["1 new group"]);
        let mut ledger = scratch.ledger("fuzz-out");
        let mut group = ledger["groups"].as_object().unwrap().values().next().unwrap().clone();
        (group["name"], group["rules"]) = (json!("stored"), json!([rule]));
        (ledger["groups"], ledger["hits"]) = (json!({"stored": group}), json!({"stored": 0}));
        scratch.write("fuzz-out/campaign.json", ledger.to_string());
        scratch.against(&format!("{CAMPAIGN} --count 40"), mock).expect(1, &["40 programs"]);
        scratch.ledger("fuzz-out")["hits"]["stored"].as_u64().unwrap()
    };
    assert!(hits("order.container-first") > 0);
    assert_eq!(hits("order.no-such-rule"), 0);
}
