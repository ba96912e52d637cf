//! `--against archetype`, with a stand-in for the compiler, on a machine that has Node.js and nothing else.

use crate::support::{Outcome, Scratch};
use serde_json::{Value as Json, json};
use std::fs::File;

/// A program for it has three parts: what names the storage, the code, and the storage.
const STAND_IN: &str = r#"
exports.version = () => "1.3.1";
exports.compile = (path, { target }) => {
  const [head, code, storage] = require("fs").readFileSync(path, "utf8").split("\n");
  process.stdout.write("chatter");
  if (head === "exit") process.exit(3);
  if (head === "throw") throw [0, [248, "Not_found", -7]];
  if (head === "refuse") throw new Error(`File "${path}", line 1, characters 0-6: No`);
  return target === "michelson" ? `{${code}}` : storage;
};
"#;
const ADDRESS: &str = "KT1BEqzn5Wx8uJrZNvuS9DVHmLvG9td3fDLi";
const SUM: &str = "archetype t variable a variable b
parameter (nat %add); storage (pair (nat %a) (nat %b)); code {UNPAIR; DIP {UNPAIR}; ADD; PAIR; NIL operation; PAIR}
Pair 1 2";

fn stand_in(scratch: &Scratch, arguments: &[&str]) -> std::process::Command {
    let compiler = "cache/archetype/compiler-1.5.3";
    scratch.write(&format!("{compiler}/node_modules/@completium/archetype/index.js"), STAND_IN);
    scratch.write(&format!("{compiler}/.ready"), "").write("bin/.keep", "");
    let path = std::env::var_os("PATH").unwrap();
    let node = std::env::split_paths(&path).map(|folder| folder.join("node")).find(|node| node.exists());
    std::os::unix::fs::symlink(node.expect("Node.js is on the PATH"), scratch.path("bin/node")).unwrap();
    let mut command = scratch.command(arguments);
    command.args(["--against", "archetype"]).env("PATH", scratch.path("bin"));
    command
}

fn replies(requests: &[Json]) -> Vec<Json> {
    let line = |request: &Json| {
        let mut whole = json!({"op": "run", "language": "archetype", "source": ""});
        whole.as_object_mut().unwrap().extend(request.as_object().unwrap().clone());
        format!("{whole}\n")
    };
    let scratch = Scratch::new();
    let input = File::open(scratch.write("in", String::from_iter(requests.iter().map(line))).path("in")).unwrap();
    Outcome::of(stand_in(&scratch, &["serve"]).stdin(input)).expect(0, &[]).lines()
}

fn int(number: u32) -> Json {
    json!({"int": number.to_string()})
}

#[test]
fn each_fault_has_its_culprit_and_the_next_request_is_answered() {
    let with_parameter = "archetype t(p : set<nat>)\nparameter unit; storage (set nat); code {FAILWITH}\np";
    let exchanges = [
        (json!({"source": "exit"}), "compiler crash: Node exited"),
        (json!({"source": "throw"}), "compiler crash: Not_found"),
        (json!({"source": SUM.replace("ADD", "CONS")}), "ill-typed Michelson: CONS cannot take"),
        (json!({"source": SUM.replace("1 2", "1 -2")}), "ill-typed Michelson: "),
        (json!({"source": SUM.replace("ADD", "ADD)")}), "ill-typed Michelson: syntax error"),
        (json!({"source": SUM, "input": {"calls": [{"entry": "add"}]}}), "bad request: "),
        (json!({"source": SUM, "input": {"parameters": []}}), "bad request: `parameters`"),
        (json!({"source": with_parameter, "input": {"parameters": {"p": int(1)}}}), "bad request: parameters: p: "),
        (json!({"source": SUM, "edition": "1.2"}), "compiler 1.3.1 does not read edition 1.2"),
    ];
    let replies = replies(&exchanges.clone().map(|(request, _)| request));
    assert_eq!(replies.len(), exchanges.len());
    for (reply, (_, start)) in replies.iter().zip(exchanges) {
        assert!(reply["message"].as_str().is_some_and(|message| message.starts_with(start)), "{start}: {reply}");
    }
}

#[test]
fn storage_is_shown_by_name_and_old_code_keeps_its_meaning() {
    let ticket = "archetype t\nparameter unit; storage unit; code {PUSH nat 1; UNIT; TICKET; READ_TICKET; GET 4; FAILWITH}\nUnit";
    let endless =
        "archetype t\nparameter unit; storage unit; code {PUSH bool True; LOOP {PUSH bool True}; FAILWITH}\nUnit";
    let replies = replies(&[
        json!({"source": SUM, "input": {"calls": [{"entry": "add", "arg": int(4)}]}}),
        json!({"source": ticket, "input": {"calls": [{}]}}),
        json!({"source": endless, "fuel": 100, "input": {"calls": [{}]}}),
    ]);
    assert_eq!(replies[0]["output"]["storage"], json!({"a": int(1), "b": int(2)}));
    assert_eq!(replies[0]["output"]["calls"][0]["storage"], json!({"a": int(5), "b": int(2)}));
    assert_eq!(replies[1]["output"], json!({"storage": {}, "calls": [{"status": "failed", "value": int(1)}]}));
    assert_eq!(replies[2]["output"]["calls"][0]["status"], "out_of_fuel");
}

#[test]
fn a_chain_names_what_is_originated_and_refuses_to_originate_it_twice() {
    let create = format!(
        "PUSH (pair nat nat) (Pair 7 8); AMOUNT; NONE key_hash; CREATE_CONTRACT {{{}}}",
        SUM.lines().nth(1).unwrap()
    );
    let chain = |listing: &str, path: &str| {
        let code = format!("code {{CDR; NIL operation; {create}; DIP {{DROP}}; {listing}; PAIR}}");
        let maker = format!("archetype maker\nparameter unit; storage unit; {code}\nUnit");
        let steps = json!([{"originate": {"path": path, "address": ADDRESS}}, {"call": {"to": ADDRESS}}]);
        let files = json!({"maker.arl": maker, "sum.arl": SUM, "no.arl": "refuse", "no.tz": "code {}"});
        json!({"files": files, "input": {"chain": {"steps": steps}}})
    };
    let twice = "DUP; DIP {CONS}; CONS";
    let replies =
        replies(&[chain("CONS", "maker.arl"), chain(twice, "maker.arl"), chain("", "no.arl"), chain("", "no.tz")]);
    let made = &replies[0]["output"]["steps"][1];
    let address = made["operations"][0]["address"].as_str().unwrap();
    assert_eq!(made["storage"], json!({ADDRESS: {}, address: {"a": int(7), "b": int(8)}}));
    let refused = &replies[1]["output"]["steps"][1];
    assert!(refused["message"].as_str().unwrap().contains("replayed"), "{refused}");
    for (reply, file) in replies[2..].iter().zip(["no.arl", "no.tz"]) {
        assert_eq!((&reply["verdict"], &reply["diagnostics"][0]["file"]), (&json!("rejected"), &json!(file)));
    }
}

#[test]
fn a_report_says_that_pytezos_is_not_there_to_ask() {
    let scratch = Scratch::new();
    scratch.write("a.arl", "archetype a");
    Outcome::of(&mut stand_in(&scratch, &["reduce", "a.arl", "--out", "out"])).expect(1, &["PyTezos was not asked"]);
    let files = std::fs::read_dir(scratch.path("out/new")).unwrap().map(|entry| entry.unwrap().path());
    let report = files.into_iter().find(|path| path.extension().is_some_and(|it| it == "md")).unwrap();
    assert!(std::fs::read_to_string(report).unwrap().contains("PyTezos was not asked"));
}

#[test]
fn the_blank_that_a_release_leaves_for_the_deployer_is_filled() {
    let source = "archetype t variable a\nparameter unit; storage address; code {CDR; NIL operation; PAIR}\n\"$CALLER\\u005fADDRESS\"";
    let scratch = Scratch::new();
    let fork = STAND_IN.replace(": storage;", ": JSON.stringify(JSON.parse(storage));");
    scratch.write("fork/package.json", "{}").write("fork/index.js", fork).write("t.arl", source);
    scratch.run(&["run", "t.arl", "--json", "--against", "archetype@./fork"]).expect(0, &["tz1VSUr8wwNh"]);
}

#[test]
fn an_unreleased_compiler_is_read_from_a_folder_or_a_tarball() {
    let scratch = Scratch::new();
    scratch.write("a b/package/package.json", r#"{"name": "fork", "version": "0.0.1"}"#).write("t.arl", SUM);
    scratch.write("a b/package/index.js", STAND_IN);
    let check = |against| scratch.run(&["check", "t.arl", "--against", against]);
    let pack = || {
        let mut tar = std::process::Command::new("tar");
        assert!(tar.args(["czf", "fork.tgz", "package"]).current_dir(scratch.path("a b")).status().unwrap().success());
    };
    pack();
    check("archetype@a b/package").expect(0, &[]);
    check("archetype@a b/fork.tgz").expect(0, &[]);
    scratch.write("a b/package/index.js", STAND_IN.replace(r#"head === "refuse""#, "true"));
    pack();
    check("archetype@a b/package").expect(1, &["No"]);
    check("archetype@a b/fork.tgz").expect(1, &["No"]);
    check("archetype@a b").expect(2, &["no package.json"]);
    check("archetype@t.arl").expect(2, &["neither a folder nor a tarball"]);
    check("archetype@./absent").expect(2, &["./absent is not a package"]);
}
