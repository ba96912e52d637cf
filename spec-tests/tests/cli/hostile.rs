//! `test` against implementations that misbehave.

use crate::support::Scratch;
use rustix::process::{Pid, Signal, kill_process};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[test]
fn each_fault_is_one_error_and_the_next_case_gets_a_new_process() {
    let faults = [
        ("crashes", "echo 'last words' >&2; exit 3", "last words"),
        ("hangs", "sleep 600", "timed out"),
        ("chatters", "yes >&2", "timed out"),
        ("floods-lines", "yes", "bad reply `y`"),
        ("floods-bytes", "cat /dev/zero", ""),
        ("babbles", r"printf '\377\033[2J\n'", "not UTF-8"),
        ("mistakes-id", r#"id=other; reply '"verdict": "rejected"'"#, "its `id` is not"),
        ("mistakes-verdict", r#"reply '"verdict": "maybe"'"#, "`verdict`"),
    ];
    let scratch = Scratch::new();
    for (name, action, cause) in faults {
        let mock = scratch.rejections(&[name, "after"]).mock("1", &format!("*{name}*) {action} ;;"));
        let timeout = if cause == "timed out" { "1" } else { "60" };
        let outcome =
            scratch.run(&["test", "krypton", "--against", mock, "--jobs", "1", "--timeout", timeout, "--json"]);
        assert_eq!(outcome.expect(1, &[cause]).statuses(), ["error", "passed"], "{name}");
    }
}

#[test]
fn what_is_unsupported_is_skipped_and_a_wrong_verdict_fails() {
    let scratch = Scratch::new();
    let arms = r#"*shrugs*) reply '"verdict": "unsupported"' ;; *lenient*) reply '"verdict": "accepted"' ;;"#;
    let mock = scratch.rejections(&["shrugs", "lenient", "strict"]).mock("1", arms);
    let outcome = scratch.run(&["test", "krypton", "--against", mock, "--json"]);
    assert_eq!(outcome.expect(1, &["expected rejected, got accepted"]).statuses(), ["skipped", "failed", "passed"]);
}

#[test]
fn one_that_does_not_say_hello_cannot_be_tested() {
    let scratch = Scratch::new();
    let test = |against| scratch.rejections(&["any"]).run(&["test", "krypton", "--against", against]);
    test("./no-such-program").expect(2, &["did not answer `hello`", "no-such-program"]);
    test("cat").expect(2, &["missing field `name`"]);
    let hello = r#"echo '{"id": "hello", "protocol": 1, "name": "x", "version": "1", "languages": ["cobol"]}'"#;
    test(hello).expect(2, &["x implements [cobol]"]);
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    let began = Instant::now();
    while !condition() && began.elapsed() < Duration::from_secs(30) {
        std::thread::sleep(Duration::from_millis(20));
    }
    condition()
}

fn is_running(pid: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
    !matches!(state.trim_ascii().first(), None | Some(b'Z'))
}

#[test]
fn no_child_or_grandchild_outlives_the_run_however_it_ends() {
    for signal in [None, Some(Signal::INT), Some(Signal::TERM), Some(Signal::KILL)] {
        let scratch = Scratch::new();
        let then = if signal.is_some() { "wait" } else { r#"reply '"verdict": "rejected"'"# };
        let arm = format!("*spawns*) trap '' INT TERM; sleep 600 & echo $$ $! >new; mv new pids; {then} ;;");
        let mock = scratch.rejections(&["spawns"]).mock("1", &arm);
        let mut test = scratch.command(&["test", "krypton", "--against", mock]).stdout(Stdio::null()).spawn().unwrap();
        assert!(eventually(|| scratch.path("pids").exists()));
        let pids = scratch.read("pids");
        if let Some(signal) = signal {
            assert!(pids.split_whitespace().all(is_running));
            kill_process(Pid::from_child(&test), signal).unwrap();
        }
        assert_eq!(test.wait().unwrap().success(), signal.is_none());
        assert!(eventually(|| !pids.split_whitespace().any(is_running)), "after {signal:?}");
    }
}
