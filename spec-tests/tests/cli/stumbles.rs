//! What a new user types first, and gets wrong.

use crate::support::{GREETING, Outcome, REASSIGNED, Scratch};
use std::fs::File;

const COUNTER: &str = "// A counter.\narchetype counter(wait : duration = 1s)\nvariable got : tez = 0tz\n\
    entry add(n : nat) { got := transferred }\n";
const SCRIPT: &str = "# Keeps what it gets.\nparameter unit; storage mutez; code { DROP; AMOUNT; NIL operation; PAIR }";
const STORY: &str = ";; A story.\n(fate_version 1)\nhello\n";

fn programs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.arl", COUNTER).write("a.tz", SCRIPT).write("a.fate", STORY).write("a.krpt", GREETING);
    scratch
}

/// Runs a command line whose arguments have no spaces.
fn typed(scratch: &Scratch, line: &str) -> Outcome {
    scratch.run(&Vec::from_iter(line.split(' ')))
}

#[test]
fn the_text_tells_the_language_where_the_name_does_not() {
    let scratch = Scratch::new();
    for text in [COUNTER, SCRIPT, STORY, GREETING, "While False { }"] {
        let utf16 = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes));
        scratch.write("saved.txt", utf16).run(&["check", "saved.txt"]).expect(0, &["accepted"]);
        let piped = File::open(scratch.path("saved.txt")).unwrap();
        Outcome::of(scratch.command(&["check", "-"]).stdin(piped)).expect(0, &["accepted"]);
    }
    scratch.write("slip", "Let x = ;").run(&["check", "slip"]).expect(1, &["slip:1:"]);
    scratch.write("notes", "Let me see.").run(&["check", "notes"]).expect(2, &["give --lang", ".krpt"]);
    scratch.write("unit", "code {}; input {}; output {}").run(&["run", "unit"]).expect(2, &[".tzt"]);
    scratch.run(&["check", "absent"]).expect(2, &["cannot read absent"]);
}

#[test]
fn a_case_or_a_finding_needs_no_language_where_it_is_plain() {
    let scratch = Scratch::new();
    let case = |keys: &str| format!("format = 1\n[[case]]\nname = 'one'\n{keys}");
    let valid = case(&format!("program = '''{COUNTER}'''\naccepted = true\nrules = ['contract.scope']"));
    for name in ["mine.toml", "fate/mine.toml"] {
        scratch.write(name, &valid).run(&["test", name]).expect(0, &["1 passed"]);
    }
    let by_rule = case("program = ''\nrejected = { rule = 'variables.mutable' }");
    scratch.write("rule.toml", by_rule).run(&["test", "rule.toml"]).expect(1, &["krypton/"]);
    let unclear = case("program = '?'\nrejected = {}");
    scratch.write("what.toml", unclear).run(&["test", "what.toml"]).expect(2, &["what.toml:2", "needs a `language`"]);
    let finding = "format = 1\nkind = 'erratum'\ntitle = 't'\nmanual = 'm'\nsays = 's'\ndoes = 'd'\n";
    let with_case = format!("{finding}[case]\nprogram = '''{REASSIGNED}'''\nrejected = {{}}");
    scratch.write("found.toml", with_case).run(&["test", "found.toml"]).expect(0, &["1 passed"]);
    scratch.write("found.toml", finding).run(&["test", "found.toml"]).expect(2, &["needs a `language`"]);
}

#[test]
fn a_bare_number_keeps_its_meaning_and_draws_a_warning() {
    let scratch = programs();
    let run = |options: &str| typed(&scratch, &format!("run a.arl --call add(1) {options}"));
    run("--transferred 5").expect(0, &["got = 0.000005tz", "warning: --transferred 5 means", "0.000005tz", "5tz"]);
    run("--context balance=2000000").expect(0, &["warning: --context balance=2000000 means", "is 2tz"]);
    run("--now 2024").expect(0, &["warning: --now 2024 means", "1970"]);
    run("--parameter wait=90").expect(0, &["warning: --parameter wait=90", "1m30s"]);
    run("--call {call='add(1)',transferred='5'}").expect(0, &["in --call means 5 mutez"]);
    for plain in ["--transferred 5tz", "--transferred 0", "--now 1700000000", "--context level=5"] {
        assert_eq!(run(plain).expect(0, &[]).stderr, "");
    }
    let script = |amount: &str| typed(&scratch, &format!("run a.tz --storage 0 --call default --transferred {amount}"));
    script("5").expect(0, &["storage = 5\n", "warning"]);
    script("1.5tz").expect(0, &["storage = 1500000"]);
}

#[test]
fn an_error_names_the_option_at_fault() {
    let scratch = programs();
    let mistakes = [
        ("run a.arl --call add(1) --caller bob", "a.arl: --caller bob: `bob` is not"),
        ("trace a.arl --call add(1) --transferred -5tz", "a.arl: --transferred -5tz: "),
        ("audit a.arl --no-compiler --call add(1) --now soon", "a.arl: --now soon: "),
        ("run a.arl --call add(1) --context level=x", "a.arl: --context level=x: "),
        ("run a.arl --call add(1) --context levl=1", "did you mean `level`"),
        ("run a.arl --call add(1) --call add(x)", "a.arl: --call add(x): "),
        ("run a.arl --call {call='add(1)',now='x'} --now 0", "a.arl: --call {"),
        ("run a.arl --parameter wait=x", "a.arl: --parameter wait=x: "),
        ("run a.arl --caller bob", "--caller is about a call"),
        ("run a.arl --input {\"calls\":[{\"entry\":\"x\"}]}", "a.arl: --input: call 1"),
        ("run a.tz --storage Unit", "a.tz: --storage Unit: "),
        ("run a.tz", "give it with --storage"),
        ("run a.krpt --call f()", "Krypton does not take --call"),
        ("run a.krpt --caller bob", "Krypton does not take --caller"),
        ("run a.fate --parameter a=1", "Fate does not take --parameter"),
        ("check a.fate --edition 1.2", "Fate does not take --edition"),
        ("run a.arl --storage 1", "Archetype does not take --storage"),
        ("run a.tz --parameter a=1", "Michelson does not take --parameter"),
        ("run .", "it is a folder"),
        ("test a.arl", "a program, not a case file"),
        ("audit a.arl --findings absent", "--findings: cannot read absent"),
        ("rules fate", "--lang fate"),
    ];
    for (line, message) in mistakes {
        typed(&scratch, line).expect(2, &[message]);
    }
    typed(&scratch, "run a.krpt --case x --timeout 5s").expect(0, &["--case is ignored", "--timeout is ignored"]);
}

#[test]
fn check_takes_the_programs_of_a_folder() {
    let scratch = programs();
    for unseen in [".git/b.krpt", ".#b.krpt", "target/b.krpt", "deep/node_modules/b.krpt", "notes.txt"] {
        scratch.write(unseen, REASSIGNED);
    }
    scratch.write("deep/main.fate", "(fate_version 1)\n(global int n)\n(include part.fate)\n");
    scratch.write("deep/part.fate", "(fate_version 1)\n(set! n 1)\n");
    let summary = "5 programs under .: 5 accepted";
    typed(&scratch, "check . --edition 1.5").expect(0, &[summary, "part.fate: judged as a part of deep/main.fate"]);
    typed(&scratch, "check . --lang fate").expect(0, &["2 programs"]);
    typed(&scratch, "check target").expect(1, &["1 rejected"]);

    scratch.write("deep/main.fate", "(fate_version 1)\n(include part.fate)\n");
    scratch.write("deep/part.fate", "(fate_version 1)\n(include main.fate)\n");
    let replies = typed(&scratch, "check deep --json").expect(1, &[]).lines();
    assert_eq!(Vec::from_iter(replies.iter().map(|reply| &reply["id"])), ["deep/main.fate", "deep/part.fate"]);
    scratch.write("none/notes.txt", "").run(&["check", "none"]).expect(2, &["there is no program", "under none"]);
}
