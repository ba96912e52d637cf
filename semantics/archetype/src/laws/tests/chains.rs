use crate::laws::Laws;
use stepwright_kernel::laws::trial::{chain, verdict};

fn contract(code: &str) -> String {
    let declarations = r#"archetype c
        variable n : nat = 1 variable z : int = 0 variable r : rational = 0.5 variable t : tez = 1tz
        variable s : string = "s" variable l : list<nat> = [1; 2] variable m : map<nat, nat> = [(1, 2)]
        constant share : nat = 1 div level
        asset car { k : nat; km : nat; owner : address }
            initialized by { { 1; 5; tz1aSkwEot3L2kmUvcoxzjMomb9mvBNuzFK6 } }
        function tick() : nat { n += 1; return n }"#;
    format!("{declarations} entry e(a : nat, b : int, p : bool, o : option<nat>) {{ {code} }}")
}

/// Each pair with one law that its chain must use.
#[test]
fn what_the_manual_claims_is_proved() {
    let claims = [
        (
            "const v ?= m[a]; n := v",
            r#"var w = 0; match m[a] with | none -> fail("OPTION_IS_NONE") | some x -> w := x end; n := w"#,
            "local.unwrap.match",
        ),
        (r#"n ?:= o : "E""#, r#"match o with | some(v) -> n := v | none -> fail("E") end"#, "assignment.unwrap"),
        ("z += b", "z := b + z", "assignment.add"),
        (r#"do_require(a < 3, "E")"#, r#"if a >= 3 then fail("E")"#, "divergent.require"),
        (
            "iter i to a do z += i; z *= 2 done",
            "var j = 1i; while j <= a do z := z + j; z *= 2; j := j + 1 done",
            "control.iter.while",
        ),
        ("n := o ? (2 * the) : 5", "n := match o with | some(v) -> 2 * v | none -> 5 end", "ternary.option"),
        ("z := is_some(o) ? 1 : 2", "z := match o with | some(v) -> true | none -> false end ? 1 : 2", "is-some"),
        ("l.reverse()", "var rev : list<nat> = []; for x in l do rev.prepend(x) done; l := rev", "container.reverse"),
        (
            "car.update(1, { km += 1; owner := caller })",
            "var id = 1; car[id].km += 1; car[id].owner := caller",
            "asset.update.two",
        ),
        (
            "car.select(the.owner = caller).update_all({ km += 1 })",
            "const v = car.select(the.owner = caller); for id in v do car.update(id, { km += 1 }) done",
            "asset.update-all",
        ),
        (
            r#"no transfer called by source require { r1 : a > 1; r2 : p otherwise "P" } effect { n := a }"#,
            r#"if transferred <> 0tz then fail("NO_TRANSFER"); do_require(caller = source, "INVALID_CALLER");
               do_require(a > 1, ("INVALID_CONDITION", "r1")); do_fail_if(not p, "P"); n := a"#,
            "entry.no-transfer",
        ),
        ("n := 1; begin n += a; z := n end; s := \"\"", "n := 1; n += a; z := n; s := \"\"", "sequence.group"),
        ("if p then if a = 1 then n := 2 else n := 3", "if p then begin if a = 1 then n := 2 else n := 3 end", ""),
    ];
    for (a, b, law) in claims {
        for (a, b) in [(a, b), (b, a)] {
            let found = chain(&Laws, &contract(a), &contract(b));
            assert!(found.as_ref().is_some_and(|laws| laws.contains(law)), "{a}\n{b}\n{found:?}");
        }
    }
}

#[test]
fn programs_that_differ_are_refuted_and_have_no_chain() {
    let pairs = [
        ("s := s + \"a\"", "s := \"a\" + s"),
        ("r := (2 * 1) * 0.5", "r := 2 * (1 * 0.5)"),
        ("r := r * (r + 1)", "r := r * r + r"),
        ("r := (if true then 0.5 else 0.5) * 2", "r := 0.5 * 2"),
        ("var x = 2; r := x / 4", "r := 2 / 4"),
        ("z := n - tick()", "z := (-tick()) + n"),
        ("z := n + tick()", "z := tick() + n"),
        ("t := (t + transferred) - 2tz", "t := t + (transferred - 2tz)"),
        ("if a > 0 and 6 div a = 2 then n := 0", "if 6 div a = 2 and a > 0 then n := 0"),
        ("if p and share > 0 then n := 5", "if share > 0 and p then n := 5"),
        ("n := 4; iter i to n do n -= 1 done", "n := 4; var i = 1i; while i <= n do n -= 1; i += 1 done"),
        ("match o with | some(v) -> n := v | none -> () end", "match o with | some(v) -> n := a | none -> () end"),
        ("match o with | some(a) -> z := a | none -> () end", "if is_some(o) then z := a"),
        ("n := o ? (m[1] ? the : 0) : 0", "n := match o with | some(v) -> (m[1] ? v : 0) | none -> 0 end"),
        ("if p then (if a = 1 then n := 2) else n := 3", "if p then if a = 1 then n := 2 else n := 3"),
        ("if a > 41 then n := 0", "if a >= 41 then n := 0"),
    ];
    for (a, b) in pairs {
        assert_eq!(verdict(&Laws, &contract(a), &contract(b)), "refuted", "{a}");
        assert_eq!(chain(&Laws, &contract(a), &contract(b)), None, "{a}");
    }
}

#[test]
fn a_declared_function_is_not_the_builtin_of_its_name() {
    let function = "function concat(x : string, y : string) : string { return x } entry e";
    let with = |code| contract(code).replace("entry e", function);
    assert!(chain(&Laws, &contract("s := concat(s, s)"), &contract("s := s + s")).is_some());
    assert_eq!(chain(&Laws, &with("s := concat(s, s)"), &with("s := s + s")), None);
}

#[test]
fn no_law_applies_beside_a_michelson_instruction() {
    let (a, b) = ("var x = 1; z := x; michelson { DUP; DROP }", "z := 1; michelson { DUP; DROP }");
    assert_eq!(chain(&Laws, &contract(a), &contract(b)), None);
    assert!(chain(&Laws, &contract("var x = 1; z := x"), &contract("z := 1")).is_some());
}

#[test]
fn a_long_contract_is_proved_one_difference_at_a_time() {
    let code = |line: &dyn Fn(usize) -> String| contract(&(0..24).map(line).collect::<Vec<_>>().join("; "));
    let (a, b) = (code(&|i| format!("z += {i}; n := {i}")), code(&|i| format!("z := z + {i}; n := {i}")));
    assert_eq!(chain(&Laws, &a, &b), Some(["assignment.add"; 24].join(" ")));
}

/// Each of these contracts parses only in edition 1.2.
#[test]
fn laws_apply_to_edition_1_2_but_not_to_what_it_reads_otherwise() {
    use stepwright_kernel::Program;
    use stepwright_kernel::laws::{Equivalence, equivalent};
    let older = |code: &str| {
        let mut program = Program::new(contract(code) + " specification { s1 : forall c in car, c.km >= n -> true }");
        program.edition = Some("1.2".into());
        program
    };
    let verdict = |a, b| match equivalent(&Laws, &older(a), &older(b)).unwrap() {
        Equivalence::Proved(_) => "proved",
        Equivalence::Refuted(_) => "refuted",
        Equivalence::Unknown(_) => "unknown",
    };
    assert_eq!(verdict("z += b", "z := z + b"), "proved");
    assert_eq!(verdict("refuse transfer effect { z += b }", "refuse transfer effect { z := z + b }"), "proved");
    assert_eq!(verdict("for : each x in l do z += x done", "for : each x in l do z := z + x done"), "unknown");
    assert_eq!(verdict("label start; z += m[a]", "label start; z := z + m[a]"), "unknown");
    // The laws of edition 1.5 would prove these equal.
    let spelt_out = r#"if transferred <> 0tz then fail("NO_TRANSFER"); n := a"#;
    assert_eq!(verdict("refuse transfer effect { n := a }", spelt_out), "refuted");
}

#[test]
fn a_constructor_is_not_the_builtin_or_the_keyword_of_its_name() {
    let with = |code: &str| {
        let declarations =
            "enum side = | %some<nat * nat> | %left<nat> | %fail<nat> variable v : side = %left(0) entry e";
        contract(&format!("v := %some(a, 1); v := %left(a); v := %fail(a); {code}")).replace("entry e", declarations)
    };
    assert_eq!(chain(&Laws, &with("z += b"), &with("z := z + b")).as_deref(), Some("assignment.add"));
}
