//! Awkward programs get a clear answer in bounded memory. `docs/limits.md` states the limits.

use crate::support::{Outcome, Scratch};
use serde_json::{Value as Json, json};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

const MANY: usize = 200_000;
const LONG: usize = 50_000;

fn archetype_with(declarations: &str, body: &str) -> Json {
    let source = format!("archetype t variable res : nat = 0 {declarations} entry e() {{ {body} }}");
    json!({"language": "archetype", "source": source, "input": {"calls": [{"entry": "e"}]}})
}

fn archetype(body: &str) -> Json {
    archetype_with("", body)
}

fn fate(body: &str) -> Json {
    json!({"language": "fate", "source": format!("(fate_version 1) {body}")})
}

fn krypton(source: &str) -> Json {
    json!({"language": "krypton", "source": source})
}

/// A script that runs this code on an empty stack, and then fails with the top of the stack.
fn michelson(code: &str) -> Json {
    let source = format!("parameter unit ; storage unit ; code {{ DROP ; {code} ; FAILWITH }}");
    json!({"language": "michelson", "source": source, "input": {"calls": [{}]}})
}

fn with(mut request: Json, key: &str, value: Json) -> Json {
    request[key] = value;
    request
}

fn nested(open: &str, inside: &str, close: &str) -> String {
    format!("{}{inside}{}", open.repeat(MANY), close.repeat(MANY))
}

fn numbered(count: usize, item: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| item(index, index + 1)).collect()
}

/// Puts all the requests to one `serve` that has 2 GB of address space. Each reply must have its verdict and its text.
fn expect_answers(trials: &[(Json, &str, &str)]) {
    let scratch = Scratch::new();
    let lines = trials.iter().map(|(request, ..)| format!("{}\n", with(request.clone(), "op", json!("run"))));
    let requests = File::open(scratch.write("requests", lines.collect::<String>()).path("requests")).unwrap();
    let capped = ["-c", "ulimit -v 2000000 && exec \"$0\" serve", env!("CARGO_BIN_EXE_stepwright")];
    let outcome = Outcome::of(Command::new("sh").args(capped).stdin(requests));
    let replies = outcome.expect(0, &[]).lines();
    assert_eq!(replies.len(), trials.len());
    let wrong = trials.iter().zip(replies).filter_map(|((request, verdict, text), reply)| {
        let is_right = reply["verdict"] == *verdict && reply.to_string().contains(text);
        (!is_right)
            .then(|| format!("{:.150}\n  wanted {verdict}, {text}: {:.300}\n", request.to_string(), reply.to_string()))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn one_server_answers_every_awkward_program_of_every_language() {
    let view = r#"view v() : nat { return (call_view<nat>(self_address, "v", Unit) ? the : 0) }"#;
    let imports = json!({"b.arl": "archetype b import \"t.arl\""});
    let imports = with(with(archetype_with("import \"b.arl\"", "()"), "files", imports), "path", json!("t.arl"));
    let includes = with(fate("(include a.fate)"), "files", json!({"a.fate": "(fate_version 1) (include a.fate)"}));
    expect_answers(&[
        (archetype(&format!("res := {}", nested("(", "1", ")"))), "error", "depth of nesting"),
        (fate(&nested("(", "1", ")")), "error", "depth of nesting"),
        (krypton(&format!("Output({});", nested("(", "1", ")"))), "error", "depth of nesting"),
        (archetype(&format!("res := 0{}", "+1".repeat(MANY))), "error", "depth of nesting"),
        (fate(&format!("(+{})", " 1".repeat(MANY))), "accepted", r#"["200000"]"#),
        (krypton(&format!("Output(0{});", "+1".repeat(MANY))), "error", "depth of nesting"),
        (archetype("res := 3; while true do res *= res done"), "error", "size of a number"),
        (fate("(local int n) (set! n 3) (while (true) (set! n (* n n)))"), "error", "size of a number"),
        (krypton("Var n = 3; While True { n = n * n; }"), "error", "size of a number"),
        (archetype(r#"var s = "a"; while true do s += s done"#), "error", "length of a string"),
        (fate("(local text s) (while (true) (set! s (text a(var s)(var s))))"), "error", "length of a text"),
        (krypton(r#"Var s = "a"; While True { s = s + s; }"#), "error", "size of a string"),
        (archetype_with(view, r#"var x = call_view<nat>(self_address, "v", Unit)"#), "error", "depth of calls"),
        (fate("(define_sequence s () (visit! s)) (visit! s)"), "error", "calls in progress"),
        (krypton("Func F() As Int { Return F() + 1; } F();"), "error", "depth of calls"),
        // Archetype has no power, and a shift is the nearest thing.
        (archetype("res := 9 <<| (9 <<| (9 <<| 9))"), "accepted", "overflow"),
        (fate("(^ 9 (^ 9 (^ 9 9)))"), "error", "size of a number"),
        (krypton("Output(9 ** 9 ** 9 ** 9);"), "error", "size of a number"),
        (imports, "rejected", "import"),
        (includes, "rejected", "files.cycle"),
        (archetype(&format!("{}()", "res += 1;".repeat(LONG))), "accepted", r#"{"int":"50000"}"#),
        (fate(&format!("(local int n) {} (var n)", "(++! n)".repeat(LONG))), "accepted", r#"["50000"]"#),
        (krypton(&format!("Var n = 0; {} Output(n);", "n = n + 1;".repeat(LONG))), "accepted", r#"["50000"]"#),
    ]);
}

#[test]
fn a_chain_without_end_runs_out_of_fuel() {
    let chain = |declarations: &str| {
        let at = "KT1Mjjcb6tmSsLm7Cb3DSQszePjfchPM4Uxm";
        let steps = json!([{"originate": {"path": "t.arl", "address": at}}, {"call": {"to": at, "entry": "e"}}]);
        let (files, input) =
            (json!({"t.arl": format!("archetype t {declarations}")}), json!({"chain": {"steps": steps}}));
        let request = json!({"language": "archetype", "source": "", "files": files, "input": input, "fuel": 2_000_000});
        (request, "accepted", "out_of_fuel")
    };
    let again = "transfer 0tz to self_address call e<unit>(Unit)";
    let view = r#"call_view<nat>(self_address, "v", Unit)"#;
    expect_answers(&[
        chain(&format!("entry e() {{ {again} }}")),
        chain(&format!("entry e() {{ {again}; {again} }}")),
        chain(&format!("view v() : nat {{ return ({view} ? the : 0) }} entry e() {{ var x = {view} }}")),
    ]);
}

#[test]
fn awkward_michelson_is_bounded() {
    let for_ever = |body: &str| format!("PUSH bool True ; LOOP {{ {body} ; PUSH bool True }}");
    let times = |count: usize, code: &str| vec![code; count].join(" ; ");
    let short_of_fuel = |request| with(request, "fuel", json!(500_000));
    let doubled = |ty: &str| format!("NIL {ty} ; DUP 2 ; CONS ; SWAP ; CONS");
    let shared = (0..40).map(|depth| doubled(&format!("{}unit{}", "(list ".repeat(depth), ")".repeat(depth))));
    let shared = format!("UNIT ; {}", Vec::from_iter(shared).join(" ; "));
    let capture = "LAMBDA (pair (lambda unit unit) unit) unit { CDR } ; SWAP ; APPLY";
    let deep_macro = format!("MAP_C{}R {{ ", "A".repeat(200));
    expect_answers(&[
        (michelson(&nested("{", "", "}")), "error", "depth of a Micheline"),
        (michelson(&format!("PUSH nat 0 ; {}", times(LONG, "PUSH nat 1 ; ADD"))), "accepted", r#"{"int":"50000"}"#),
        (michelson(&times(LONG, "UNIT")), "accepted", "failed"),
        (michelson(&format!("PUSH nat 3 ; {}", for_ever("DUP ; MUL"))), "error", "size of a number"),
        (michelson(&format!(r#"PUSH string "a" ; {}"#, for_ever("DUP ; CONCAT"))), "error", "length of a string"),
        (michelson(&format!("UNIT ; {}", times(100, "DUP ; PAIR"))), "rejected", "2001 nodes"),
        (michelson(&format!("NONE (pair{})", " nat".repeat(LONG))), "rejected", "is not a type"),
        (michelson(&format!("UNIT ; {}{}", deep_macro.repeat(400), "}".repeat(400))), "rejected", "cannot take"),
        (michelson(&shared), "error", "written out"),
        (
            short_of_fuel(michelson("LAMBDA_REC unit unit { EXEC ; DROP ; UNIT } ; UNIT ; EXEC")),
            "accepted",
            "out_of_fuel",
        ),
        (
            short_of_fuel(michelson(&format!("LAMBDA unit unit {{}} ; {}", for_ever(capture)))),
            "accepted",
            "out_of_fuel",
        ),
        (michelson(&format!("LAMBDA unit unit {{}} ; {} ; PACK", times(2000, capture))), "error", "depth of a value"),
    ]);
}

#[test]
fn what_is_small_to_write_but_huge_to_hold_is_bounded() {
    let doubling_types = numbered(100, |this, next| format!("var v{next} = (v{this}, v{this});"));
    let doubling_records =
        numbered(60, |this, next| format!("record r{this} {{ f{this} : r{next}; g{this} : r{next} }} "));
    let doubling_constants = numbered(80, |this, next| format!("constant c{this} : nat = c{next} + c{next} "));
    let doubled = |list: &str| format!("iter i to 20 do {list}.concat({list}) done");
    let short_of_fuel = |request| with(request, "fuel", json!(200_000));
    expect_answers(&[
        (archetype(&format!("var x : {} = none", nested("option<", "nat", ">"))), "error", "depth of nesting"),
        (archetype(&format!("res := michelson<nat> {} []", nested("{", "", "}"))), "error", "depth of a Micheline"),
        (archetype(&"/*".repeat(MANY)), "rejected", "never closed"),
        (archetype(&format!("res := {}", "9".repeat(10 * MANY))), "error", "size of a number"),
        (archetype(&format!("var r = 0.{}", "3".repeat(MANY))), "error", "decimal places"),
        (archetype(&format!("var v0 = 1; {doubling_types} ()")), "error", "nodes in a type"),
        (archetype_with(&(doubling_records + "record r60 { z : nat }"), "()"), "error", "nodes in a type"),
        (
            short_of_fuel(archetype_with(&(doubling_constants + "constant c80 : nat = 1"), "res := c0")),
            "accepted",
            "out_of_fuel",
        ),
        (archetype("var l = [1]; while true do l.concat(l) done"), "error", "length of a collection"),
        (
            archetype(&format!("var l = [1]; {}; var m = [l]; {}; fail(m)", doubled("l"), doubled("m"))),
            "error",
            "written out",
        ),
        (short_of_fuel(archetype("var r = exp_horner(1.5, 100000000)")), "accepted", "out_of_fuel"),
        (
            short_of_fuel(archetype(
                "var b = 0x00; iter i to 18 do b := concat(b, b) done; while true do var h = sha3(b) done",
            )),
            "accepted",
            "out_of_fuel",
        ),
        (fate("(list:size (list:range 0 2000000000 1))"), "error", "size of a collection"),
    ]);
}

#[test]
fn a_diagnostic_on_a_huge_line_shows_only_its_place() {
    let scratch = Scratch::new();
    let line = format!("Let s = \"{}\"; Output({});", "é".repeat(500_000), "x".repeat(MANY));
    let outcome = scratch.write("a.krpt", line).run(&["check", "a.krpt"]);
    assert!(outcome.expect(1, &["a.krpt:1:500020", "no variable"]).stderr.len() < 2_000);
}

#[test]
fn the_commands_name_a_limit_and_a_trace_abridges_big_values() {
    let scratch = Scratch::new();
    scratch.write("deep.krpt", format!("Output({});", nested("(", "1", ")")));
    for command in ["check", "run", "trace"] {
        scratch.run(&[command, "deep.krpt"]).expect(2, &["deep.krpt: limit passed", "line 1, column"]);
    }
    let growing = [
        ("Var n = 3; While True { n = n * n; }", "(a number of "),
        ("Var s = \"a\"; While True { s = s + s; }", "… (1024 bytes)"),
    ];
    for (source, abridged) in growing {
        let outcome = scratch.write("a.krpt", source).run(&["trace", "a.krpt", "--json"]);
        assert!(outcome.expect(2, &["limit passed", abridged]).stdout.len() < 200_000);
    }
}

#[test]
fn an_endless_trace_ends_quietly_when_its_reader_does() {
    let scratch = Scratch::new();
    let mut command = scratch.write("a.krpt", "While True { }").command(&["trace", "a.krpt"]);
    let mut trace = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(trace.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "start");
    let ended = trace.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(141), vec![]));
}
