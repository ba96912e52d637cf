//! A trace shows each step in the notation of the rules.

use serde_json::json;
use stepwright_kernel::{Language, Program, Steps};
use stepwright_krypton::Krypton;

#[test]
fn a_step_shows_its_redex_and_what_it_becomes() {
    let source = "Func F(a As Rational, b As Int) As Rational { Return a.Numerator; }
                  For Var i = 1 While i < 3 { If Not (i == 1) { Leave; } Else { F(-i, 2); } }";
    let mut steps = Steps::default();
    Krypton.run(&Program::new(source), &json!({}), 1000, &mut steps).unwrap();
    for line in [
        "script",
        "Var i = 1; ⟶ Var i = ⟦1⟧;",
        "1 < 3 ⟶ 1 < ⟦3⟧",
        "Not (i == 1) ⟶ Not ⟦i == 1⟧",
        "F((-i) As Rational, 2); ⟶ F(⟦(-i) As Rational⟧, 2);",
        "F(-1.0, 2) ⟶ F { ⟦Return a.Numerator;⟧ } back to its caller",
        "Return -1.0; ⟶ returning -1.0",
        "Leave 1; ⟶ leaving 1",
        "scope i { done } ⟶ done",
    ] {
        assert!(steps.lines.iter().any(|step| step == line), "no `{line}` in {:#?}", steps.lines);
    }
}
