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
