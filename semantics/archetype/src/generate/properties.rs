//! The oracle's own properties, on generated contracts.

use super::grammar::{Form, TOPICS};
use super::values::Values;
use super::{Brief, FAULT_PLACE, Generator};
use crate::boundary::input::{Call, Input};
use crate::boundary::{self, Spelling};
use crate::dynamics::{Configuration, Outcome, Store, Value};
use crate::statics::ty::{Facet, Type};
use crate::statics::typed::{Binder, Checked};
use crate::syntax::{parse_contract, print_contract};
use crate::tezos::{self, Micheline};
use crate::{Archetype, statics};
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use std::sync::LazyLock;
use stepwright_kernel::{
    Coverage, Dice, Inspect, Language, Machine, Observer, Order, Program, Refusal, Rule, RuleKind, Sample, Silent,
    limits,
};

/// The dynamic rules that no generated contract fires.
const OUT_OF_REACH: [&str; 4] = [
    "builtin.unsupported",
    // It needs a second file, and a sample is one.
    "operation.origination",
    // A sample runs alone, on no chain.
    "view.call.chain",
    "lambda.execute.foreign",
];

/// Made once for all the tests.
static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| (0..100).map(|seed| generated(&order(seed))).collect());

fn order(seed: u64) -> Order {
    Order { seed, ..Order::default() }
}

/// The first draft, and the fault that goes in it.
fn drafted(order: &Order) -> (String, Option<(&'static Form, String)>) {
    let dice = &mut Dice::new(order);
    let mut generator = Generator::new(dice, Brief { ill_typed: order.ill_typed, ..Brief::default() });
    (generator.contract(), generator.fault)
}

fn generated(order: &Order) -> Sample {
    Archetype.generate(order).unwrap_or_else(|why| panic!("seed {}: {why}\n{}", order.seed, drafted(order).0))
}

fn program(sample: &Sample) -> Program {
    Program::new(&*sample.source)
}

/// It is neither refused nor stuck.
fn run(sample: &Sample, observer: &mut dyn Observer) -> Json {
    let output = Archetype.run(&program(sample), &sample.input, limits::DEFAULT_FUEL, observer);
    output.unwrap_or_else(|why| panic!("{why}\n{}{}", sample.source, sample.input))
}

fn calls(json: &Json) -> &[Json] {
    json["calls"].as_array().unwrap()
}

/// Steers so many contracts, each of which must end without getting stuck, and gives the dynamic rules that none fired.
fn unfired_by(count: u64) -> Vec<&'static str> {
    let mut unfired: Vec<&Rule> = Archetype.rules().iter().filter(|rule| rule.kind == RuleKind::Dynamic).collect();
    let mut coverage = Coverage::default();
    for seed in 0..count {
        let sample = generated(&Order { wanted: unfired.clone(), ..order(seed) });
        let output = run(&sample, &mut coverage);
        assert!(calls(&output).iter().all(|call| call["status"] != "out_of_fuel"), "{}", sample.source);
        let fired = coverage.ids();
        unfired.retain(|rule| !fired.contains(rule.id));
    }
    unfired.iter().map(|rule| rule.id).filter(|id| !OUT_OF_REACH.contains(id)).collect()
}

#[test]
fn contracts_are_well_typed_end_and_fire_most_dynamic_rules() {
    let unfired = unfired_by(300);
    assert!(unfired.len() < 25, "{unfired:?}");
}

#[test]
#[ignore = "too slow for every run"]
fn ten_thousand_contracts_fire_every_dynamic_rule_in_reach() {
    assert_eq!(unfired_by(10_000), [""; 0]);
}

#[test]
fn a_seed_fixes_the_sample() {
    assert_eq!(generated(&order(7)), SAMPLES[7]);
    assert_ne!(SAMPLES[7], SAMPLES[8]);
}

#[test]
fn forms_name_rules_that_exist() {
    let named = TOPICS.iter().flat_map(|topic| topic.rules.iter().chain(topic.forms.iter().flat_map(|f| &f.rules)));
    let unknown = named.filter(|prefix| !Archetype.rules().iter().any(|rule| rule.id.starts_with(**prefix)));
    assert_eq!(Vec::from_iter(unknown), [&""; 0]);
}

#[test]
fn an_avoided_rule_does_not_fire() {
    let avoided = ["view.leave", "builtin.pack", "list.reverse", "control.for.map", "entry.transition"];
    let fired = |samples: &[Sample]| {
        let mut coverage = Coverage::default();
        samples.iter().for_each(|sample| drop(run(sample, &mut coverage)));
        avoided.map(|id| coverage.ids().contains(id))
    };
    let avoiding = |seed| generated(&Order { avoided: avoided.map(String::from).into(), ..order(seed) });
    assert_eq!(fired(&SAMPLES), [true; 5]);
    assert_eq!(fired(&Vec::from_iter((0..100).map(avoiding))), [false; 5]);
}

fn has_type(value: &Value, ty: &Type) -> bool {
    let each = |element: &Type| value.elements().iter().all(|value| has_type(value, element));
    match (value, ty) {
        (Value::Unit, Type::Unit) | (Value::Bool(_), Type::Bool) | (Value::String(_), Type::String) => true,
        (Value::Bytes(_), Type::Bytes) | (Value::Int(_), Type::Int | Type::Date | Type::Duration) => true,
        (Value::Lambda(_), Type::Lambda(..)) | (Value::Operation(_), Type::Operation) => true,
        (Value::None, Type::Option(_)) => true,
        (Value::Int(n), Type::Nat) => !n.is_negative(),
        (Value::Tez(mutez), Type::Tez) => *mutez >= 0,
        (Value::Rational(r), Type::Rational) => (-&r.denominator).is_negative(),
        (Value::Identity(id), Type::Identity(kind)) => id.kind == *kind,
        (Value::Identity(id), Type::Contract(_)) => id.kind == tezos::Identity::Address,
        (Value::Curve(point), Type::Curve(curve)) => point.0 == *curve,
        (Value::Some(v), Type::Option(ty)) | (Value::Left(v), Type::Or(ty, _)) | (Value::Right(v), Type::Or(_, ty)) => {
            has_type(v, ty)
        }
        (Value::Variant(v), Type::Enum(e)) => {
            e.variants.get(v.0).is_some_and(|(_, arguments)| has_type(&v.1, &Type::product(arguments.clone())))
        }
        (Value::Tuple(parts), Type::Tuple(_) | Type::Record(_) | Type::Ticket(_) | Type::Asset(..)) => {
            // A literal lists what its aggregates and partitions are to hold.
            let listed = |part: &Value, field: &Type| match field {
                Type::Asset(Facet::Aggregate, asset) => has_type(part, &asset.key_type().list()),
                Type::Asset(Facet::Partition, asset) => {
                    has_type(part, &Type::Asset(Facet::Whole, asset.clone()).list())
                }
                _ => false,
            };
            let (types, whole) = (ty.components(), matches!(ty, Type::Asset(Facet::Whole, _)));
            parts.len() == types.len()
                && parts.iter().zip(&types).all(|(v, ty)| has_type(v, ty) || whole && listed(v, ty))
        }
        (Value::List(_), Type::List(_) | Type::Asset(Facet::View, _))
        | (Value::Set(_), Type::Set(_) | Type::Asset(Facet::Aggregate | Facet::Partition, _))
        | (Value::Map(_), Type::Map(..)) => each(&ty.element().unwrap()),
        (Value::Map(_), Type::Asset(Facet::Collection | Facet::Container, asset)) => {
            each(&Type::product([asset.key_type(), Type::Asset(Facet::Value, asset.clone())]))
        }
        _ => false,
    }
}

/// Deploys a contract and makes its calls one step at a time. Names the first slot that holds a value of another type
/// than its own.
fn first_ill_typed_slot(contract: &Checked, input: &Json) -> Result<(), String> {
    let input = Input::read(input).unwrap();
    let world = input.world().unwrap();
    let step_through = |store: &Store, code: &Binder, argument, call: &Call| {
        let store = store.update(contract.operations, Value::list([]));
        let mut machine =
            Configuration::new((contract, &world), (store, call.context().unwrap()), (code, argument), u64::MAX);
        loop {
            let mut slots = machine.locals.iter().chain(&machine.store).map(|(slot, v)| (&contract.slots[*slot], v));
            if let Some((slot, value)) = slots.find(|(slot, value)| !has_type(value, &slot.ty)) {
                return Err(format!("`{} : {}` holds {}", slot.name, slot.ty, boundary::sketch(value)));
            }
            let redex = machine.focus(machine.frames_in_redex());
            assert_ne!(redex, "…", "no form shows this redex");
            match machine.outcome() {
                Some(Outcome::Done(value)) => return Ok(Some((value, machine.store))),
                Some(Outcome::Asks(question)) => {
                    if boundary::alone::Host::of(&machine, Default::default())
                        .answer(&mut machine, &question, "", &mut Silent)
                        .unwrap()
                        .is_some()
                    {
                        return Ok(None);
                    }
                }
                Some(_) => return Ok(None),
                None => assert!(machine.step().is_some(), "stuck"),
            }
        }
    };
    let mut store = Store::new();
    let parameters = contract.interface.parameters.iter().map(|parameter| (parameter.slot, &parameter.default));
    for (slot, initial) in parameters.chain(contract.interface.storage.iter().map(|(slot, initial)| (*slot, initial))) {
        let declared = &contract.slots[slot];
        let value = match (input.parameters.get(&declared.name), initial.clone()) {
            (Some(given), _) => boundary::decode(&Micheline::from_json(given).unwrap(), &declared.ty).unwrap(),
            (None, None) => continue,
            (None, Some(body)) => {
                step_through(&store, &Binder { slots: Vec::new(), body }, Value::Unit, &Call::default())?.unwrap().0
            }
        };
        store.insert(slot, value);
    }
    for call in &input.calls {
        let routine = boundary::run::routine(contract, call).unwrap();
        let argument = call.argument(&Type::product(routine.arguments.clone()), &mut Silent).unwrap();
        store = step_through(&store, &routine.code, argument, call)?.map_or(store, |(_, store)| store);
    }
    Ok(())
}

#[test]
fn steps_preserve_types() {
    for sample in &*SAMPLES {
        let contract = statics::check(&program(sample), &mut Silent).unwrap();
        assert_eq!(first_ill_typed_slot(&contract, &sample.input), Ok(()), "{}", sample.source);
    }
}

/// As if the checker took the difference of two naturals for a natural.
#[test]
fn an_unsound_typing_does_not_preserve_types() {
    let source = "archetype t entry e(n : nat) { var d = some((n - 2)); d := none }";
    let mut contract = statics::check(&Program::new(source), &mut Silent).unwrap();
    let input = json!({"calls": [{"entry": "e", "arg": {"int": "1"}}]});
    assert_eq!(first_ill_typed_slot(&contract, &input), Ok(()));
    let slots = std::rc::Rc::get_mut(&mut contract.slots).unwrap();
    slots.iter_mut().find(|slot| slot.name == "d").unwrap().ty = Type::Option(Type::Nat.into());
    assert_eq!(first_ill_typed_slot(&contract, &input), Err("`d : option<nat>` holds some((-1))".to_owned()));
}

#[test]
fn a_failed_call_changes_nothing() {
    let mut followed_failures = 0;
    for sample in &*SAMPLES {
        let output = run(sample, &mut Silent);
        let both = calls(&sample.input).iter().zip(calls(&output));
        let (kept, results): (Vec<_>, Vec<_>) = both.filter(|(_, result)| result["status"] == "ok").unzip();
        let mut without = sample.clone();
        without.input["calls"] = json!(kept);
        assert_eq!(run(&without, &mut Silent)["calls"], json!(results), "{}", sample.source);
        followed_failures +=
            calls(&output).windows(2).filter(|r| r[0]["status"] != "ok" && r[1]["status"] == "ok").count();
    }
    assert!(followed_failures > 20);
}

#[test]
fn printing_then_parsing_is_the_identity() {
    for seed in 0..100 {
        let order = Order { ill_typed: seed % 2 == 1, ..order(seed) };
        let (draft, fault) = drafted(&order);
        let draft = draft.replace(FAULT_PLACE, &fault.map_or(String::new(), |fault| fault.1));
        let tree = parse_contract(&draft, 0).unwrap();
        let printed = print_contract(&tree);
        assert!(parse_contract(&printed, 0).unwrap() == tree, "seed {seed}\n{printed}");
    }
}

#[test]
fn unpack_inverts_pack() {
    let (order, mut tried) = (order(0), 0);
    let mut values = Values { dice: &mut Dice::new(&order), unusual: 50, contracts: true };
    for sample in &*SAMPLES {
        let slots = statics::check(&program(sample), &mut Silent).unwrap().slots;
        for ty in slots.iter().map(|slot| &slot.ty).filter(|ty| super::patterns::admits('T', ty)) {
            let (value, written) =
                (values.value(ty).unwrap(), |value: &Value| boundary::encode(value, ty, Spelling::Binary));
            let packed = tezos::pack(&written(&value).unwrap()).unwrap();
            let Ok(Value::Some(unpacked)) = boundary::unpack(&packed, ty).option else { panic!("{ty}: {value:?}") };
            assert_eq!(written(&unpacked).unwrap(), written(&value).unwrap());
            assert!(*unpacked == value && has_type(&unpacked, ty), "{ty}: {value:?}");
            tried += 1;
        }
    }
    assert!(tried > 500);
}

#[test]
fn tracing_does_not_change_the_result() {
    for sample in &SAMPLES[..30] {
        stepwright_kernel::assert_tracing_changes_nothing(&Archetype, sample);
    }
}

/// Whether an output has all that a scenario expects of it.
fn meets(output: &Json, expected: &Json) -> bool {
    match expected {
        Json::Object(keys) if keys.contains_key("$exactly") => keys["$exactly"] == *output,
        Json::Object(keys) => keys.iter().all(|(key, part)| meets(&output[key], part)),
        Json::Array(all) => {
            output.as_array().is_some_and(|o| o.len() == all.len() && o.iter().zip(all).all(|(o, e)| meets(o, e)))
        }
        _ => output == expected,
    }
}

#[test]
fn reading_a_scenario_inverts_writing_it() {
    for sample in &*SAMPLES {
        let (program, output) = (program(sample), run(sample, &mut Silent));
        let written = Archetype.write_scenario(&program, &sample.input, &output).unwrap();
        let shown = format!("{}{}", sample.source, json!(written));
        let read = Archetype.read_scenario(&program, &written).unwrap_or_else(|why| panic!("{why}\n{shown}"));
        assert!(meets(&output, &read.expected), "{shown}");
        assert_eq!(run(&Sample { input: read.input, ..sample.clone() }, &mut Silent), output, "{shown}");
    }
}

/// That the contract is well typed without its fault is checked as it is generated.
#[test]
fn an_ill_typed_contract_is_rejected_by_the_rule_that_its_fault_breaks() {
    let mut broken = BTreeSet::new();
    for seed in 0..250 {
        let wanted = Archetype.rules().iter().filter(|rule| rule.can_reject && !broken.contains(rule.id)).collect();
        let order = Order { seed, ill_typed: true, wanted, ..Order::default() };
        let (sample, rule) = (generated(&order), drafted(&order).1.unwrap().0.rules[0]);
        let Err(Refusal::Rejected(why)) = Archetype.check(&program(&sample), &mut Silent) else {
            panic!("seed {seed} is not rejected by {rule}\n{}", sample.source)
        };
        assert_eq!(why.rule.map(|rule| rule.id), Some(rule), "seed {seed}: {}\n{}", why.message, sample.source);
        broken.insert(rule);
    }
    assert!(broken.len() > 60, "{}", broken.len());
}

#[test]
fn shrinking_leaves_a_few_lines_and_one_call_that_still_fire_a_rule() {
    for rule in ["asset.select", "control.while.true", "function.leave", "operation.append"] {
        let fires = |sample: &Sample| {
            let mut coverage = Coverage::default();
            let ran = Archetype.run(&program(sample), &sample.input, 2000, &mut coverage);
            ran.is_ok() && coverage.ids().contains(rule)
        };
        let found = SAMPLES.iter().find(|sample| sample.source.lines().count() > 25 && fires(sample)).cloned();
        let smallest = std::iter::successors(found, |sample| Archetype.shrink(sample).find(fires)).last().unwrap();
        let lines = smallest.source.lines().filter(|line| !line.is_empty()).count();
        assert!(lines <= 6 && calls(&smallest.input).len() == 1, "{rule}\n{}{}", smallest.source, smallest.input);
    }
}

#[test]
fn an_argument_is_dropped_with_its_part_of_each_call() {
    let source = "archetype t\n\nentry e(a : nat, b : int, c : bool) { do_require(c, b) }\n";
    let arg = json!({"prim": "Pair", "args": [{"int": "1"}, {"int": "-2"}, {"prim": "False"}]});
    let sample = Sample { source: source.into(), input: json!({"calls": [{"entry": "e", "arg": arg}]}) };
    let arg = json!({"prim": "Pair", "args": [{"int": "1"}, {"prim": "False"}]});
    let source = "archetype t\n\nentry e(a : nat, c : bool) { do_require(c, -2i) }\n";
    let expected = Sample { source: source.into(), input: json!({"calls": [{"entry": "e", "arg": arg}]}) };
    assert!(Archetype.shrink(&sample).any(|smaller| smaller == expected));
}

#[test]
fn a_damaged_contract_gets_an_answer() {
    const JUNK: [&str; 13] = ["", "\"", "`", "%", "(", ")", "{", "}", "<", "é", ".", " michelson ", " none "];
    for (seed, sample) in SAMPLES[..20].iter().enumerate() {
        for (at, junk) in (seed..sample.source.len()).step_by(61).zip(JUNK.iter().cycle()) {
            let (before, after) = sample.source.split_at(at);
            let rest = after.trim_start_matches(|c: char| c.is_alphanumeric());
            for damaged in [format!("{before}{junk}"), format!("{before}{junk}{after}"), format!("{before}{rest}")] {
                match Archetype.check(&Program::new(&*damaged), &mut Silent) {
                    Ok(()) => {}
                    Err(Refusal::Rejected(why)) => assert!(damaged.get(why.span.range()).is_some(), "{damaged}"),
                    Err(other) => panic!("{other}\n{damaged}"),
                }
            }
        }
    }
}
