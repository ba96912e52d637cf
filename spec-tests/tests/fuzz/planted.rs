//! Planted bugs are caught, by a campaign and by the suite, and nothing is found where nothing is planted.

use crate::planted;
use crate::support::Scratch;

/// `chapter` only saves time: it is where the suite has a case that fails.
fn is_caught(language: &str, bug: &str, kind: &str, chapter: &str) {
    let (scratch, against) = (Scratch::new(), planted(bug));
    let campaign = "--seed 1 --count 2000 --stop-after 1 --effort 0 --variants 0 --jobs 1 --out out --json";
    // A change to the source can also mend an ill-typed program, which would be catching it by luck.
    let ill_typed = if kind == "accepts" { 20 } else { 0 };
    let command = format!("fuzz --lang {language} --ill-typed {ill_typed} {campaign}");
    let lines = scratch.against(&command, &against).expect(1, &[]).lines();
    assert_eq!(lines[0]["kind"], kind, "{}", lines[0]);
    println!("{language}: `{bug}` is caught by {}", lines[0]["request"]["id"]);
    scratch.words("test out").expect(0, &["1 passed"]);
    scratch.against("test out", &against).expect(1, &["1 failed"]);
    let suite = scratch.against(&format!("test --lang {language} --chapter {chapter} --jobs 1 --json"), &against);
    assert!(suite.expect(1, &[]).statuses().contains(&"failed".to_owned()));
}

macro_rules! caught {
    ($($test:ident: $language:literal, $bug:literal, $kind:literal, $chapter:literal;)*) => {
        $(#[test]
        fn $test() {
            is_caught($language, $bug, $kind, $chapter);
        })*
    };
}

caught! {
    archetype_reads_one_operator_as_another: "archetype", "operator", "output", "operators";
    archetype_drops_an_instruction: "archetype", "dropped", "output", "scenarios";
    archetype_has_a_bound_off_by_one: "archetype", "bound", "output", "operators";
    archetype_gives_a_wrong_error_value: "archetype", "error", "output", "entrypoints";
    archetype_emits_operations_out_of_order: "archetype", "order", "output", "operations";
    archetype_omits_a_check: "archetype", "check", "accepts", "assignment";
    fate_reads_one_operator_as_another: "fate", "operator", "output", "maths";
    fate_drops_an_instruction: "fate", "dropped", "output", "variables";
    fate_has_a_bound_off_by_one: "fate", "bound", "output", "loops";
    fate_gives_a_wrong_error_value: "fate", "error", "output", "instructions";
    fate_omits_a_check: "fate", "check", "accepts", "variables";
    krypton_reads_one_operator_as_another: "krypton", "operator", "output", "operators";
    krypton_drops_an_instruction: "krypton", "dropped", "output", "variables";
    krypton_has_a_bound_off_by_one: "krypton", "bound", "output", "operators";
    krypton_omits_a_check: "krypton", "check", "accepts", "variables";
}

#[test]
fn the_oracle_agrees_with_itself() {
    for language in ["archetype", "fate", "krypton"] {
        let scratch = Scratch::new();
        let command = format!("fuzz --lang {language} --seed 1 --count 100 --out out");
        scratch.against(&command, &planted("")).expect(0, &["100 programs", " 0 disagreed", "0 new groups"]);
        let tally = &scratch.ledger("out")["tally"];
        assert!(tally["agreed"].as_u64() > Some(100) && tally["variants"] != 0, "{tally}");
    }
}
