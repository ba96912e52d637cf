//! A trace shows each step in the notation of the rules.

use serde_json::json;
use stepwright_archetype::Archetype;
use stepwright_kernel::{Language, Program, Steps};

const CONTRACT: &str = "archetype traced
    record person { age : nat; born : date }
    enum shape = | Dot | Line<nat>
    variable p : person = { 1; 2020-01-01 }
    function later(d : date, span : duration) : date { return (d + span) }
    view years() : nat { return p.age }
    entry exec(n : nat, wait : duration) {
      p.born := later(p.born, wait);
      match Line(n) with | Dot -> p.age := 0 | Line(k) -> p.age := k end;
      const l = map([1; 2], z -> z + n);
      const w = michelson<nat> { PUSH nat 1; ADD } [n]
    }";

#[test]
fn a_step_shows_its_redex_and_what_it_becomes_with_values_at_their_types() {
    let argument = json!({"prim": "Pair", "args": [{"int": "4"}, {"int": "86400"}]});
    let input = json!({"calls": [{"entry": "exec", "arg": argument}, {"view": "years"}]});
    let mut steps = Steps::default();
    Archetype.run(&Program::new(CONTRACT), &input, 1000, &mut steps).unwrap();
    for line in [
        "deployment",
        "{ age = 1; born = 2020-01-01 } called by the chain ⟶ done",
        "call 1: exec(4, 1d)",
        "p.born ⟶ ⟦p⟧.born",
        "later(2020-01-01, 1d) ⟶ ⟦return d + span⟧ called from {n = 4; wait = 1d}",
        "2020-01-01 + 1d ⟶ 2020-01-02",
        "match Line(4) with Dot -> p := { p with age = 0 } | Line(k) -> p := { p with age = k } end \
         ⟶ p := { p with age = k }",
        "map([1; 2], z -> z + n) ⟶ [⟦z + n⟧; (z -> z + n) on each of 2] from [1; 2]",
        "michelson { PUSH nat 1 ; ADD } [4] ⟶ await Michelson(4)",
        "Michelson(4)",
        "exec goes on with 5",
        "view 2: years()",
    ] {
        assert!(steps.lines.iter().any(|step| step == line), "no `{line}` in {:#?}", steps.lines);
    }
}
