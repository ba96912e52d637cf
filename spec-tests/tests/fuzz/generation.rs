use crate::planted;
use crate::support::Scratch;
use std::collections::BTreeSet;

#[test]
fn a_program_depends_only_on_its_seed_and_number() {
    let scratch = Scratch::new();
    let programs = |options: &str| scratch.words(&format!("gen --lang krypton {options}")).expect(0, &[]).lines();
    let long = programs("--seed 3 --count 120 --jobs 2");
    assert_eq!(programs("--seed 3 --count 70 --jobs 1"), long[..70]);
    let all = [long, programs("--seed 4 --count 20"), programs("--seed 3 --count 20 --ill-typed")].concat();
    for key in ["id", "source"] {
        assert_eq!(all.iter().map(|request| request[key].to_string()).collect::<BTreeSet<_>>().len(), 160);
    }
    for (index, request) in all.into_iter().enumerate() {
        let reply = stepwright::oracle(&serde_json::from_value(request).unwrap());
        assert_eq!(reply.output.is_some(), index < 140, "{reply:?}");
    }
}

#[test]
fn a_campaign_tests_the_programs_that_gen_prints() {
    let scratch = Scratch::new();
    let recorder = format!("tee -a asked | {}", planted(""));
    let campaign = "fuzz --lang krypton --seed 3 --count 60 --shard 2/2 --ill-typed 0 --variants 0 --jobs 1";
    scratch.against(campaign, &recorder).expect(0, &["10 programs"]);
    let printed = scratch.words("gen --lang krypton --seed 3 --count 60").stdout;
    assert!(scratch.read("asked").lines().skip(1).eq(printed.lines().skip(50)));
}

#[test]
fn coverage_lists_the_rules_missed() {
    let scratch = Scratch::new();
    scratch.words("gen --lang krypton --count 1 --coverage").expect(0, &["missed operators.", "dynamic rules"]);
    let report = &scratch.words("gen --lang krypton --count 200 --coverage --json").lines()[0];
    assert!(report["fired"].as_f64().unwrap() >= 0.95 * report["rules"].as_f64().unwrap(), "{report}");
    scratch.words("gen --lang krypton --avoid variables.mutabel").expect(2, &["did you mean `variables.mutable`"]);
}

#[test]
fn coverage_counts_archetypes_pairs() {
    let scratch = Scratch::new();
    let report = &scratch.words("gen --lang archetype --count 6 --coverage --missed-pairs --json").lines()[0];
    let [typed, covered] = ["typed", "covered"].map(|key| report["pairs"][key].as_u64().unwrap());
    assert!(report["fired"].as_u64() > Some(20) && covered > 100, "{covered}");
    assert_eq!(report["pairs"]["missed"].as_array().unwrap().len() as u64, typed - covered);
    let lines = ["dynamic rules", &format!("pairs that can be typed: 0 of {typed}"), "  in a predicate: 0 of"];
    scratch.words("gen --lang archetype --count 0 --coverage").expect(0, &lines);
    scratch.words("gen --lang fate --coverage --missed-pairs").expect(2, &["only for Archetype"]);
}

#[test]
fn programs_have_the_edition_and_the_files_that_are_asked_for() {
    let scratch = Scratch::new();
    let programs = |options: &str| scratch.words(&format!("gen --lang archetype {options}")).expect(0, &[]).lines();
    assert!(programs("--count 50").iter().any(|request| request["files"].is_object()));
    assert!(programs("--count 30 --one-file").iter().all(|request| request["files"].is_null()));
    assert!(programs("--edition 1.2").iter().all(|request| request["edition"] == "1.2"));
    scratch.words("gen --lang archetype --edition 1.3").expect(2, &["expected `1.5` or `1.2`"]);
    scratch.words("gen --lang krypton --exhaustive 2").expect(2, &["no exhaustive mode for krypton"]);
    scratch.words("gen --lang archetype --exhaustive 99").expect(2, &["sizes from 2 to 9"]);
}

#[test]
fn an_exhaustive_campaign_says_what_it_has_covered_over_sittings_and_shards() {
    let scratch = Scratch::new();
    let all = scratch.words("gen --lang archetype --exhaustive 2").expect(0, &[]).lines().len();
    let fuzz = |options: &str, said: &str| {
        let command = format!("fuzz --lang archetype --exhaustive 2 --variants 0 {options}");
        scratch.against(&command, &planted("")).expect(0, &[said]);
    };
    fuzz("--shard 1/2 --out odd --count 20", &format!("tested the first 20 of the {all} small programs of size 2"));
    fuzz("--shard 1/2 --out odd", "tested the first 50 of");
    fuzz("--shard 2/2 --out even", "tested no unbroken run");
    let whole = format!("tested every small program up to size 2 ({all} programs)\n{all} programs");
    scratch.words("fuzz --merge odd even --out all").expect(0, &[&whole]);
    scratch.against("fuzz --lang archetype --shard 1/2 --variants 0 --out odd", &planted("")).expect(2, &["its `"]);
}
