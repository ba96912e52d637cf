//! Scripts at and past the limits get a clear answer. The suite's cases cannot expect an error, so these are here.

use serde_json::{Value as Json, json};
use stepwright_kernel::{Language, Program, Refusal, Silent, limits};
use stepwright_krypton::Krypton;

fn run(source: &str) -> Result<Json, Refusal> {
    Krypton.run(&Program::new(source), &json!({}), limits::DEFAULT_FUEL, &mut Silent)
}

#[test]
fn passing_a_limit_is_an_error_that_names_it_and_the_place() {
    let scripts = [
        (format!("Output({}1{});", "(".repeat(200_000), ")".repeat(200_000)), "nesting"),
        (format!("Output(1{});", "+1".repeat(200_000)), "nesting"),
        (format!("Output(1{});", "**1".repeat(200_000)), "nesting"),
        (format!("Output(1i{});", ".Real".repeat(200_000)), "nesting"),
        (format!("Output({}1{});", "(".repeat(50), format!("{})", "+1".repeat(50)).repeat(50)), "nesting"),
        ("Block {".repeat(200_000), "nesting"),
        (format!("Output({});", "1_".repeat(400_000)), "number literal"),
        ("Var n = 3; While True { n = n * n; }".into(), "size of a number"),
        ("Output(9 ** 9 ** 9 ** 9);".into(), "size of a number"),
        ("Output((1 + 1i) ** 9 ** 9);".into(), "size of a number"),
        ("Output(1 <- (1 <- 40));".into(), "size of a number"),
        ("Output(1000.5 ** 1000.5);".into(), "inexact power"),
        (r#"Var s = "a"; While True { s = s + s; }"#.into(), "size of a string"),
        (r#"Var s = "a"; While s.Length < 999999 { s = s + s; } While True { Output(s); }"#.into(), "output"),
        ("Func F() As Int { Return F() + 1; } F();".into(), "depth of calls"),
    ];
    for (source, limit) in scripts {
        let Err(Refusal::Error(message)) = run(&source) else { panic!("no error for {source:.60}") };
        assert!(message.contains(limit) && message.contains("(line 1, column "), "{source:.60}: {message}");
    }
}

#[test]
fn work_on_big_values_burns_fuel() {
    for source in ["Var r = 1.5; While True { r = r * r; }", r#"Let n = 1 <- 99999; While True { Let s = "" + n; }"#] {
        let output = Krypton.run(&Program::new(source), &json!({}), 100_000, &mut Silent).unwrap();
        assert_eq!(output["status"], "out_of_fuel");
    }
}

#[test]
fn long_and_deep_scripts_within_the_limits_run_and_print() {
    let scripts = [
        (format!("Var n = 0; {} Output(n);", "n = n + 1;".repeat(50_000)), "50000"),
        (format!("{} {{ Output(1); }}", "If False { } Else ".repeat(5_000)), "1"),
        (format!("Output(1{});", "+1".repeat(989)), "990"),
        (format!("{}Output(1);{}", "Block {".repeat(990), "}".repeat(990)), "1"),
        ("Func F(n As Int) As Int { If n == 0 { Return 0; } Return F(n - 1) + 1; } Output(F(50000));".into(), "50000"),
    ];
    for (source, text) in scripts {
        let printed = Krypton.reprint(&Program::new(source)).unwrap();
        assert_eq!(run(&printed).unwrap(), json!({"status": "ok", "text": [text]}), "{printed:.60}");
    }
}

#[test]
fn a_byte_order_mark_and_any_line_ending_are_accepted() {
    let output = run("\u{FEFF}Output(1); ... one\r\nOutput(2); ... two\rOutput(3);").unwrap();
    assert_eq!(output["text"], json!(["1", "2", "3"]));
}
