//! What no case can state about the Michelson in a contract: the errors of ill-typed code, and whose rules fire.

use serde_json::{Value as Json, json};
use stepwright_archetype::Archetype;
use stepwright_kernel::{Coverage, Language, Program, Refusal, Silent};

fn error_of(program: &Program, input: &Json) -> String {
    Archetype.check(program, &mut Silent).unwrap();
    match Archetype.run(program, input, 10_000, &mut Silent) {
        Err(Refusal::Error(message)) => message,
        other => panic!("{other:?}"),
    }
}

#[test]
fn ill_typed_code_is_accepted_but_not_deployed_and_the_error_has_its_place() {
    for (code, column, cause) in [
        ("const n = michelson<nat> { DUP; CONCAT } [1]", 33, "CONCAT"),
        ("const n = michelson<nat> { INT } [1]", 26, "leaves [int] where [nat] is needed"),
        ("const b = pack(lambda_michelson<nat, nat>({ FOO }))", 45, "FOO"),
        ("if false then michelson { UNIT; ADD }", 33, "ADD"),
        ("const f = lambda<address>((n : nat) -> michelson<address> { DROP; SELF; ADDRESS } [n])", 67, "SELF"),
        ("const c = self_contract.absent<nat>", 11, "absent"),
        ("const c = create_contract(michelson { parameter nat; storage nat; code { ADD } }, none, 0tz, 1)", 74, "ADD"),
    ] {
        let error = error_of(&Program::new(format!("archetype t entry e() {{\n{code}\n}}")), &json!({}));
        assert!(error.contains(&format!("line 2, column {column}:")) && error.contains(cause), "{code}: {error}");
    }
}

#[test]
fn a_fault_in_a_script_is_placed_in_its_file() {
    let mut program = Program::new(r#"archetype t entry e() { const c = create_contract("lib.tz", none, 0tz, 1) }"#);
    program.files.insert("lib.tz".into(), "{ parameter nat; storage nat;\ncode { CDR;\nNEG; CAR } }".into());
    let error = error_of(&program, &json!({}));
    assert!(error.contains("lib.tz:3:6"), "{error}");
}

#[test]
fn an_ill_typed_lambda_is_a_bad_argument_even_if_it_is_never_executed() {
    let program = Program::new("archetype t entry e(f : lambda<nat, nat>) { () }");
    let error = error_of(&program, &json!({"calls": [{"entry": "e", "arg": [{"prim": "CAR"}]}]}));
    assert!(error.starts_with("call 1") && error.contains("CAR"), "{error}");
}

#[test]
fn michelsons_own_rules_type_and_run_inline_code() {
    let program = Program::new("archetype t entry e() { const n = michelson<nat> { SIZE } [\"abc\"] }");
    let fired_in_michelson = |coverage: &Coverage| {
        let theirs = coverage.rules().filter(|rule| stepwright_michelson::Michelson.rules().contains(rule));
        Vec::from_iter(theirs.map(|rule| rule.kind))
    };
    let mut coverage = Coverage::default();
    Archetype.check(&program, &mut coverage).unwrap();
    assert!(fired_in_michelson(&coverage).contains(&stepwright_kernel::RuleKind::Static));
    Archetype.run(&program, &json!({"calls": [{"entry": "e"}]}), 1000, &mut coverage).unwrap();
    assert!(fired_in_michelson(&coverage).contains(&stepwright_kernel::RuleKind::Dynamic));
}

#[test]
fn archetype_and_michelson_that_call_each_other_for_ever_stop_on_fuel() {
    let source = r#"archetype t
        view again() : nat { return michelson<nat> { UNIT; VIEW "again" nat; ASSERT_SOME } [self_address] }"#;
    let output = Archetype.run(&Program::new(source), &json!({"calls": [{"view": "again"}]}), 1_000_000, &mut Silent);
    assert_eq!(output.unwrap()["calls"][0]["status"], "out_of_fuel");
}

/// This is no case, since the two runners of compiled code differ on whether `UNPACK` takes such a type.
#[test]
fn an_unpacked_contract_must_be_there() {
    let source = "archetype t variable found : list<bool> = []
        entry e() {
          const b = pack(caller);
          found := [is_some(unpack<contract<unit>>(b)); is_some(unpack<contract<nat>>(b))]
        }";
    let output = Archetype.run(&Program::new(source), &json!({"calls": [{"entry": "e"}]}), 10_000, &mut Silent);
    assert_eq!(output.unwrap()["calls"][0]["storage"]["found"], json!([{"prim": "True"}, {"prim": "False"}]));
}

/// py_ecc signed 0x0102 with the secret key 7. This is no case, since PyTezos takes too long over it.
#[test]
fn a_bls_signature_is_checked_as_michelson_checks_it() {
    let key = "BLpk1zN6gfET9J3X9MJgvthy6qMb1kMT5CpJMkofcbobta6SRwhmTwEtjvjxtcTB9WjqWe2q1mgK";
    let seal = "BLsig9ta35qShYtr4Frqw5ggc4h1BsJ8QcB3YmBigik7LP26EaJdqCAHY2GsxHhdgjWeqPf3qFVJSETAdiB9vzNxfQh46f8pvxMRgm\
                TsbwQznN4s6FPpzqbq3MKRwB6HgscMe1QQeEQsge";
    let source = "archetype t view v(k : key, s : signature, b : bytes) : bool { return check_signature(k, s, b) }";
    let call = |bytes| json!({"view": "v", "arg": [{"string": key}, {"string": seal}, {"bytes": bytes}]});
    let input = json!({"calls": [call("0102"), call("0103")]});
    let output = Archetype.run(&Program::new(source), &input, 1_000_000, &mut Silent).unwrap();
    assert_eq!([0, 1].map(|call| &output["calls"][call]["value"]["prim"]), ["True", "False"]);
}
