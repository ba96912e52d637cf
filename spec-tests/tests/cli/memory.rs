//! The limit on memory, made small. `scripts/test-limits` tries it at its real size.

use crate::support::{GREETING, Outcome, Scratch};
use serde_json::json;
use std::fs::File;
use std::process::Command;

const PASSED: &str = "limit passed: the memory that one request takes, in MiB, is at most 32";

/// The command, with 2 GB of address space and 32 MiB for a request.
fn capped(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 2000000 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_stepwright")]).args(arguments);
    command.current_dir(scratch.path("")).env("STEPWRIGHT_MEMORY", "32");
    command
}

fn statements(count: usize) -> String {
    format!("Var x = 0;\n{}", "x = x + 1;\n".repeat(count))
}

#[test]
fn a_server_abandons_each_request_that_takes_too_much_and_forgets_it() {
    let hoard = r#"var s = "a"; iter i to 20 do s += s done; var l = [s]; while true do l.prepend(s + "b") done"#;
    let stored =
        r#"archetype t variable s : string = "a" entry e() { if length(s) = 1 then iter i to 20 do s += s done }"#;
    let (at, calls) = ("KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm", vec![json!({"entry": "e"}); 40]);
    let mut steps = vec![json!({"originate": {"path": "t.arl", "address": at}})];
    steps.extend(vec![json!({"call": {"to": at, "entry": "e"}}); 40]);
    let heavy = [
        ("krypton", statements(100_000), json!({})),
        ("fate", format!("(fate_version 1) (+{})", " 1".repeat(600_000)), json!({})),
        ("michelson", format!("parameter unit; storage unit; code {{ {} }}", "{};".repeat(300_000)), json!({})),
        ("archetype", format!("archetype t entry e() {{ {hoard} }}"), json!({"calls": calls})),
        ("archetype", stored.to_owned(), json!({"calls": calls})),
        ("archetype", String::new(), json!({"chain": {"steps": steps}})),
    ];
    let light = json!({"op": "run", "language": "krypton", "source": GREETING});
    let lines = heavy.iter().map(|(language, source, input)| {
        let files = json!({"t.arl": stored});
        format!(
            "{}\n{light}\n",
            json!({"op": "run", "language": language, "source": source, "input": input, "files": files})
        )
    });
    let scratch = Scratch::new();
    let requests = File::open(scratch.write("requests", String::from_iter(lines)).path("requests")).unwrap();
    let replies = Outcome::of(capped(&scratch, &["serve"]).stdin(requests)).expect(0, &[]).lines();
    assert_eq!(replies.len(), 2 * heavy.len());
    for pair in replies.chunks(2) {
        assert_eq!((pair[0]["message"].as_str(), pair[1]["verdict"].as_str()), (Some(PASSED), Some("accepted")));
    }
}

#[test]
fn the_commands_name_the_limit_and_go_on_to_the_next_file() {
    let scratch = Scratch::new();
    scratch.write("big.krpt", statements(100_000)).write("small.krpt", GREETING);
    let run = |arguments: &[&str]| Outcome::of(&mut capped(&scratch, arguments));
    run(&["check", "."]).expect(2, &[PASSED, "small.krpt: accepted"]);
    run(&["run", "big.krpt", "--json"]).expect(2, &[PASSED, "\"verdict\":\"error\""]);
    run(&["trace", "big.krpt", "--typing"]).expect(2, &[PASSED]);
    let mut misspelt = scratch.command(&["check", "small.krpt"]);
    Outcome::of(misspelt.env("STEPWRIGHT_MEMORY", "2GB")).expect(2, &["STEPWRIGHT_MEMORY must be a number of MiB"]);
}

#[test]
fn many_jobs_fit_under_the_cap() {
    let scratch = Scratch::new();
    let names = Vec::from_iter((0..64).map(|number| format!("case{number}")));
    scratch.rejections(&Vec::from_iter(names.iter().map(String::as_str)));
    Outcome::of(&mut capped(&scratch, &["test", "krypton", "--jobs", "64"])).expect(0, &["64 passed"]);
}
