//! The Tonkadur adapter, on a stand-in for Java that ends in each way that the compiler is known to.

use crate::support::{Outcome, Scratch};
use serde_json::{Value as Json, json};
use std::fs;
use std::os::unix::fs::PermissionsExt;

/// It checks its command line, and then runs the jar, which is a shell script.
const JAVA: &str = r#"#!/bin/sh
[ "$1 $2 $4" = "-Dfile.encoding=UTF-8 -jar -o" ] || exit 99
jar=$3 out=$5
[ "$6" = -i ] && include=$7
for file; do :; done
trace() { printf '%s\n' "$@" '	at tonkadur.Main.main(Main.java:1)' >&2; }
says() { printf '{"code": [{"category": "display", "value": {"category": "constant", "type": "string", "value": "%s"}}]}' "$1" >"$out"; }
. "$jar"
"#;
const WARNING: &str = r#"printf '%s\n' "$file:2,0 duplicate_declaration" 'Declared again.' >&2;"#;
const PARSING: &str = r#"echo 'Parsing failed.' >&2; echo "Types: #a at $file:9,9" >&2;
    trace org.antlr.v4.runtime.misc.ParseCancellationException;"#;

fn installed(jar: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("bin/java", JAVA).write("my compiler.jar", jar).write("tmp/.keep", "");
    fs::set_permissions(scratch.path("bin/java"), PermissionsExt::from_mode(0o755)).unwrap();
    scratch
}

fn run(scratch: &Scratch, arguments: &[&str]) -> Outcome {
    let mut command = scratch.command(arguments);
    command.args(["--against", "tonkadur@my compiler.jar"]).env("PATH", "bin:/usr/bin:/bin");
    let input = fs::File::open(scratch.path("requests"));
    command.env("TMPDIR", scratch.path("tmp")).stdin(input.map_or(std::process::Stdio::null(), Into::into));
    Outcome::of(&mut command)
}

/// The reply to a `run` request with these further keys. Nothing may be left behind.
fn ask(jar: &str, keys: Json) -> Json {
    let mut request = json!({"op": "run", "id": 1, "language": "fate", "source": "(fate_version 1)"});
    request.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    let scratch = installed(jar);
    let reply = run(scratch.write("requests", format!("{request}\n")), &["serve"]).expect(0, &[]).lines().remove(0);
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 1);
    reply
}

#[test]
fn the_output_file_tells_success_whatever_is_said() {
    let reply = ask(&format!("{WARNING} says ' Héllo '"), json!({}));
    assert_eq!(reply["output"], json!({"status": "ok", "text": ["Héllo"], "failed_assertions": []}));
    assert_eq!(ask("says a", json!({"op": "check"})), json!({"id": 1, "verdict": "accepted"}));
    assert_eq!(ask("", json!({"op": "hello"}))["name"], "tonkadur");
    assert_eq!(ask("says a", json!({"language": "krypton"}))["verdict"], "unsupported");
}

#[test]
fn each_kind_of_rejection_is_one() {
    let why = |jar: &str| {
        let reply = ask(&format!("{WARNING} {jar}"), json!({}));
        assert_eq!(reply["verdict"], "rejected", "{reply}");
        let why = &reply["diagnostics"][0];
        json!([why["message"], why["phase"], why["line"], why["column"]])
    };
    let in_trace = why(&format!(r#"{PARSING} trace "Caused by: $file:3,22 conflicting" 'Two types.'"#));
    assert_eq!(in_trace, json!(["conflicting: Two types.", "static", 3, 23]));
    let alone = why(r#"printf '%s\n' "$file:4,0 invalid_use" 'No list.' >&2; exit 255"#);
    assert_eq!(alone, json!(["invalid_use: No list.", "static", 4, 1]));
    let unknown = why(r#"printf '%s\n' '[P] Somehow, no.' "$file:5,1 missing_declaration" 'No n.' >&2; exit 255"#);
    assert_eq!(unknown, json!(["missing_declaration: No n.", "static", 5, 2]));
    let uncaught = why(r#"trace "Exception in thread \"main\" $file:6,0 unknown" 'No s.'; exit 1"#);
    assert_eq!(uncaught, json!(["unknown: No s.", "static", 6, 1]));
    for class in ["NoViableAltException", "InputMismatchException"] {
        let syntax = why(&format!("{PARSING} trace 'Caused by: org.antlr.v4.runtime.{class}'"));
        assert_eq!(syntax, json!([format!("syntax error ({class})"), "syntax", null, null]));
    }
    let placed = why(&format!("echo 'line 7:2 missing x' >&2; {PARSING}"));
    assert_eq!(placed, json!(["missing x", "syntax", 7, 3]));
    let missing = why(&format!(r#"{PARSING} trace "Caused by: java.nio.file.NoSuchFileException: $PWD/a.fate""#));
    assert_eq!(missing[0], "missing file: java.nio.file.NoSuchFileException: a.fate");
}

#[test]
fn each_kind_of_crash_is_one_even_after_a_warning() {
    let null = "java.lang.NullPointerException";
    for (jar, cause) in [
        (format!("{PARSING} trace 'Caused by: java.lang.ClassCastException: a'"), "java.lang.ClassCastException: a"),
        (format!("echo 'Compilation failed.' >&2; trace {null}"), null),
        (format!(r#"echo {{ >"$out"; trace 'Exception in thread "main" {null}'; exit 1"#), null),
        ("echo '[P] No such case.' >&2; exit 255".to_owned(), "[P] No such case."),
        ("kill -9 $$".to_owned(), "Java was killed"),
    ] {
        let reply = ask(&format!("{WARNING} {jar}"), json!({}));
        assert!(reply["message"].as_str().unwrap().starts_with(&format!("compiler crash: {cause}")), "{reply}");
        assert_eq!(reply["verdict"], "error");
    }
    let message = |jar| ask(jar, json!({}))["message"].to_string();
    assert!(message(r#"echo "$file:2,0 recommendation" >&2"#).contains("compiler crash: no output and no diagnostic"));
    assert!(message("echo 'Error: Invalid or corrupt jarfile' >&2; exit 1").contains("Java cannot run"));
    assert!(message(r#"echo '{"code": 1}' >"$out""#).contains("bad Wyrd: `code`"));
}

#[test]
fn imports_lie_where_their_names_say_and_keep_them_in_a_diagnostic() {
    let keys = || json!({"path": "in/m.fate", "files": {"../../up.fate": "far", "in/é.fate": "near", "b.fate": "top"}});
    let jar = r#"beside=${file%/*}; says "$(cat "$beside/../../../up.fate" "$beside/é.fate" "$include/b.fate")""#;
    assert_eq!(ask(jar, keys())["output"]["text"], json!(["farneartop"]));
    let jar = r#"printf '%s\n' "Require at $file:2,0" "${file%/*}/../b.fate:3,4 unknown" "See $file." >&2; exit 255"#;
    let why =
        json!({"message": "unknown: See in/m.fate.", "file": "b.fate", "line": 3, "column": 5, "phase": "static"});
    assert_eq!(ask(jar, keys())["diagnostics"], json!([why]));
}

#[test]
fn no_name_leads_out_of_the_temporary_folder() {
    let outside = Scratch::new();
    let absolute = outside.path("a.fate").display().to_string();
    let climbing = format!("{}{absolute}", "../".repeat(40));
    let files = json!({&absolute: "", &climbing: "", "../../story.json": "{\"code\": []}"});
    let reply = ask("", json!({"path": outside.path("m.fate"), "files": files}));
    assert!(reply["message"].as_str().unwrap().contains("no output"), "{reply}");
    assert_eq!(fs::read_dir(outside.path("")).unwrap().count(), 0);

    let requiring = |path: &str| json!({"source": format!("(fate_version 1) (require {path})")});
    assert_eq!(ask("says a", requiring(&absolute))["verdict"], "unsupported");
    let top = ask(r#"cd ../../..; says "${PWD##*/}""#, requiring("../../../a.fate"));
    assert_eq!(top["output"]["text"], json!(["sources"]));
    assert!(ask("says a", json!({"files": {"..": ""}}))["message"].to_string().contains("a file named `..`"));
}

#[test]
fn a_compiler_that_hangs_is_stopped() {
    let scratch = installed("sleep 600");
    let check = run(scratch.write("a.fate", "(fate_version 1)"), &["check", "a.fate", "--timeout", "0.1"]);
    check.expect(2, &["timed out: the compiler did not end within 0.1 s"]);
}

#[test]
fn what_is_missing_is_named() {
    let scratch = installed("");
    let serve = |against, path| Outcome::of(scratch.command(&["serve", "--against", against]).env("PATH", path));
    serve("tonkadur@my compiler.jar", "").expect(2, &["needs Java", "no `java` on the PATH"]);
    serve("tonkadur@absent.jar", "bin").expect(2, &["needs the compiler's jar", "absent.jar"]);
    serve("tonkadur@bin", "").expect(2, &["needs Java", "it is a folder"]);
    serve("tonkadur", "bin").expect(2, &["tonkadur@PATH"]);
}

#[test]
fn a_run_that_fails_says_where() {
    let jump = json!({"category": "set_pc", "value": {"category": "newline"}});
    let scratch = installed(&format!(r#"printf %s '{}' >"$out""#, json!({"code": [jump]})));
    run(scratch.write("a.fate", "(fate_version 1)"), &["run", "a.fate"]).expect(1, &["failed", "(Wyrd instruction 0)"]);
}
