//! Resuming, sharding and merging.

use crate::support::{Outcome, Scratch};
use crate::{arguments, planted};
use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use std::process::{Command, Stdio};
use std::time::Duration;

const CAMPAIGN: &str = "fuzz --lang krypton --seed 1 --ill-typed 50 --variants 0 --effort 0";

fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let held = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(held, "it never came about that {what}");
}

fn findings(scratch: &Scratch, folder: &str) -> [serde_json::Value; 2] {
    ["tally", "hits"].map(|key| scratch.ledger(folder)[key].clone())
}

#[test]
fn an_interrupted_campaign_leaves_no_child_and_resumes() {
    let scratch = Scratch::new();
    // While `hold` exists the implementation stalls at program 120, so the interruption comes midway.
    let stall = r#"case $line in *krypton-1-120*) while [ -e hold ]; do touch held; sleep 0.05; done ;; esac"#;
    let relay = format!(r#"while read -r line; do {stall}; printf '%s\n' "$line"; done"#);
    let against = format!("echo $$ > pid; {relay} | {}", planted("check"));
    let campaign = format!("{CAMPAIGN} --count 130 --jobs 1 --out out");
    let mut command = scratch.write("hold", "").command(&arguments(&campaign, &against));
    let mut running = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until("it stalled", || scratch.path("held").exists());
    let child = Pid::from_raw(scratch.read("pid").trim().parse().unwrap()).unwrap();
    scratch.against(&campaign, &against).expect(2, &["another campaign is running"]);
    kill_process(Pid::from_child(&running), Signal::INT).unwrap();
    assert!(!running.wait().unwrap().success());
    let is_zombie = || std::fs::read_to_string(format!("/proc/{child}/stat")).is_ok_and(|stat| stat.contains(") Z"));
    wait_until("the child ended", || test_kill_process(child).is_err() || is_zombie());
    assert!((1..=120).contains(&scratch.ledger("out")["tally"]["programs"].as_u64().unwrap()));
    scratch.words("test out").expect(0, &["1 passed"]);

    std::fs::remove_file(scratch.path("hold")).unwrap();
    scratch.against(&campaign, &against).expect(1, &["130 programs"]);
    scratch.against(&format!("{CAMPAIGN} --count 130 --jobs 2 --out whole"), &planted("check")).expect(1, &[]);
    assert_eq!(findings(&scratch, "out"), findings(&scratch, "whole"));
}

#[test]
fn a_folder_holds_one_campaign_which_can_be_extended() {
    let (scratch, against) = (Scratch::new(), planted(""));
    scratch.against("fuzz --lang krypton --count 3", &against).expect(0, &["3 programs"]);
    scratch.against("fuzz --lang krypton --count 5", &against).expect(0, &["5 programs"]);
    let kept = scratch.read("fuzz-out/campaign.json");
    scratch.against("fuzz --lang krypton --seed 2", &against).expect(2, &["different campaign", "`seed` is 0, not 2"]);
    scratch.against("fuzz --lang fate", &against).expect(2, &["different campaign", "`language`"]);
    assert_eq!(scratch.read("fuzz-out/campaign.json"), kept);
    scratch.against("fuzz --lang krypton --time 0.2s", &against).expect(0, &["0 new groups"]);
    scratch.write("fuzz-out/campaign.json", kept.replace("\"format\": 1", "\"format\": 2"));
    scratch.against("fuzz --lang krypton", &against).expect(2, &["its format is 2"]);
}

#[test]
fn a_campaign_that_compares_nothing_is_no_success() {
    let scratch = Scratch::new();
    let mock = scratch.mock("1", r#"*) reply '"verdict": "unsupported"' ;;"#);
    scratch.against("fuzz --lang krypton --count 5", mock).expect(2, &["6 unsupported", "no program had an answer"]);
    scratch.against("fuzz --lang fate --out other", mock).expect(2, &["mock does not implement fate"]);
}

/// The recipe of `docs/fuzzing.md`, with `xargs -P` where GNU Parallel is not installed.
#[test]
fn shards_merge_into_the_whole_campaign() {
    let (scratch, against) = (Scratch::new(), planted("check"));
    let shard = format!(r#""$STEPWRIGHT" {CAMPAIGN} --count 170 --against "$IMPL" --shard {{}}/3 --out shard-{{}}"#);
    let has_parallel = Command::new("parallel").arg("--version").output().is_ok_and(|it| it.stdout.starts_with(b"GNU"));
    let spread = if has_parallel { "parallel -q" } else { "xargs -P 3 -I {}" };
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("seq 3 | {spread} {shard}")]).current_dir(scratch.path(""));
    Outcome::of(shell.env("STEPWRIGHT", env!("CARGO_BIN_EXE_stepwright")).env("IMPL", &against));
    for _ in 0..2 {
        scratch.words("fuzz --merge shard-1 shard-2 shard-3 --out all").expect(1, &["170 programs", "1 new group"]);
    }
    scratch.against(&format!("{CAMPAIGN} --count 170 --out whole"), &against).expect(1, &[]);
    assert_eq!(findings(&scratch, "all"), findings(&scratch, "whole"));
    scratch.against("test all", &against).expect(1, &["1 failed"]);
    scratch.words("fuzz --merge shard-1 whole --out twice").expect(2, &["counted twice"]);
    scratch.words("fuzz --merge shard-1 --out shard-2").expect(2, &["different campaign"]);
    scratch.words("fuzz --merge nowhere --out other").expect(2, &["nowhere has no campaign.json"]);
}

#[test]
fn a_variant_that_is_treated_differently_is_reported_with_its_twin_and_the_laws() {
    let scratch = Scratch::new();
    // Its one fault is with the programs that are sent as variants.
    let against = format!(r#"{} | sed -u '/-variant"/s/"status": "ok"/"status": "failed"/'"#, planted(""));
    let campaign = "fuzz --lang krypton --variants 100 --stop-after 1 --effort 0 --jobs 1 --json";
    let group = &scratch.against(campaign, &against).expect(1, &[]).lines()[0];
    assert!(group["pair"]["right"] != group["pair"]["wrong"] && group["pair"]["laws"][0].is_string(), "{group}");
    assert!(scratch.read(group["report"].as_str().unwrap()).contains(group["pair"]["laws"][0].as_str().unwrap()));
}

/// `released-campaign.json` was left by release 77971fa, with one group found and one finding known.
#[test]
fn a_campaign_of_the_first_release_resumes_with_what_it_had_found() {
    let (scratch, against) = (Scratch::new(), planted("check"));
    let mut released: serde_json::Value = serde_json::from_str(include_str!("released-campaign.json")).unwrap();
    released["parts"][0]["plan"]["against"] = against.as_str().into();
    released["subject"]["stepwright"] = "0.0.1".into();
    for folder in ["out", "copy"] {
        scratch.write(&format!("{folder}/campaign.json"), released.to_string());
    }
    scratch.words("fuzz --merge out --out all").expect(1, &["4 programs"]);

    scratch.against(&format!("{CAMPAIGN} --count 7 --out out"), &against).expect(1, &["7 programs"]);
    let resumed = scratch.ledger("out");
    assert!(released["groups"].as_object().unwrap().keys().all(|name| resumed["groups"][name].is_object()));
    assert_eq!(resumed["parts"][0]["plan"]["findings"], serde_json::json!([]));
    scratch.words("fuzz --merge out --out all").expect(1, &["7 programs"]);
    let avoiding = format!("{CAMPAIGN} --avoid operators.int.add --out out");
    scratch.against(&avoiding, &against).expect(2, &["different campaign", "`avoid`"]);

    // The programs of the first sitting are still known to be in it.
    released["subject"] = resumed["subject"].clone();
    scratch.write("copy/campaign.json", released.to_string());
    scratch.words("fuzz --merge out copy --out both").expect(2, &["counted twice"]);
}
