//! Instances of the laws, in a contract whose storage shows what each did.

use crate::Archetype;
use crate::laws::Laws;
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use stepwright_kernel::laws::trial::{Bench, run_variants};
use stepwright_kernel::{Dice, Language, Law, Order, Program};

const OTHER: &str = "tz1aSkwEot3L2kmUvcoxzjMomb9mvBNuzFK6";
const SHOP: &str = "KT1RJ6PbjHpwc3M5rw5s2Nbmefwbuwbdxton";

/// `tick`, `toggle`, `word` and `maybe` change the storage, so the order and the number of their calls show.
const DECLARATIONS: &str = r#"archetype bench
states = | Open initial | Shut
variable n : nat = 2 variable z : int = -3 variable r : rational = 0.5 variable t : tez = 3tz
variable s : string = "s" variable ok : bool = true variable both : nat * nat = (1, 2)
variable ns : list<nat> = [1; 2] variable set1 : set<nat> = [1] variable m : map<nat, nat> = [(1, 5)]
variable opt : option<nat> = some(4) variable seen : bytes = 0x00
asset part { id : nat; cost : nat } initialized by { { 1; 5 }; { 2; 6 } }
asset bolt { number : nat; size : nat }
asset car { vin : nat; km : nat; age : nat; ratio : rational; sold : bool; log : list<nat>; parts : aggregate<part>;
  bolts : partition<bolt> }
asset stock { item : nat; counts : map<nat, nat> } initialized by { { 2; [] }; { 3; [] }; { 4; [(7, 7)] } }
asset admin { who : address }
function tick() : nat { n += 1; return n }
function toggle() : bool { ok := not ok; return ok }
function word() : string { s += "w"; return s }
function maybe() : option<nat> { n += 1; return (some(n)) }
entry setup() {
  car.add({ 2; 10; 1; 1.5; true; [3; 4]; [1; 2]; [{ 1; 1 }] }); car.add({ 3; 20; 2; 2; false; [5; 6]; [1]; [] });
  part.remove(2); admin.add({ caller })
}"#;

const NATS: &[&str] = &["n", "j", "0", "3", "tick()", "7 div j", "car[j].km", "j % 0"];
const NAT_PLACES: &[&str] = &["n", "both[1]", "car[j].km", "car[tick()].km"];
const RATIONALS: &[&str] = &["r", "0.50", "6 / 4", "j / 4", "tick() / 2"];
const TRUTHS: &[&str] = &["true", "false", "ok", "j < 2", "toggle()", "1 div j = 1"];
const BODIES: &[&str] = &["n += 1", "s += \"b\"; n := 2 * n", "z -= n", "fail(n)"];
const ADDRESSES: &[&str] = &["source", "self_address", OTHER];

/// One value of each type that an operator takes, for the overloads that mix them.
const ANY_TYPE: &[&str] =
    &["j", "z", "r", "1.5", "t", "now", "90s", "5fr", "s", "0x0f01", "0x03", "ok", "opt", "both", "caller"];

/// Each type with its values and its places.
const SORTS: [(&str, &[&str], &[&str]); 6] = [
    ("nat", NATS, NAT_PLACES),
    ("int", &["z", "-2", "j - 3", "tick() - 9", "1 div (j - 1)"], &["z"]),
    ("rational", RATIONALS, &["r", "car[j].ratio", "car[tick()].ratio"]),
    ("tez", &["t", "1tz", "transferred", "9223372036854775807utz", "tick() * 1tz"], &["t"]),
    ("string", &["s", "\"a\"", "\"b\"", "word()"], &["s"]),
    ("bool", TRUTHS, &["ok", "car[j].sold", "car[tick()].sold"]),
];

/// What a variable stands for in the laws whose id has this in it. The first row that fits counts.
const SPECIAL: &[(&str, &str, &[&str])] = &[
    ("local.detach", "x", &["opt"]),
    ("local.inline", "a", &["2", "3", "n"]),
    ("local.inline", "body", &["n += 1; r := x / 4", "n += 1; r := r * x"]),
    ("local.inline", "yes", &["n += 1; r := r * 2", "n += 1; r := r * 3", "n += 1; r := r * n", "n += 1; r := 2 / 4"]),
    ("local.", "x", &["x"]),
    ("local.unwrap", "d", &["0", "n", "tick()"]),
    ("assignment.unwrap", "x", &["n", "both[0]", "car[j].km"]),
    ("assignment.subtract.nat", "x", NAT_PLACES),
    ("assignment.subtract.nat", "a", NATS),
    ("assignment.if", "p", &["ok", "1 div j = 1"]),
    ("control.match.option", "yes", &["n += v", "fail(v)"]),
    ("control.match.or", "a", &["left<int>(j)", "right<nat>(z)"]),
    ("control.match.list", "L", &["ns", "tail(ns, j)"]),
    ("control.match", "yes", &["n += 1", "n += v", "n += u"]),
    ("control.iter", "a", &["0", "j", "z", "tick()"]),
    ("control.iter", "b", &["3", "j", "n", "tick() % 4"]),
    ("control.iter", "body", &["z += i", "z := 2 * z + i", "n := n div 2; z += 1"]),
    ("control.for", "body", &["z := 2 * z + v", "ns.prepend(v)"]),
    ("container.builtin.one", "x", &["set1", "m", "ns", "car[j].log", "car[tick()].log"]),
    ("container.builtin.one", "f", &["add", "remove", "prepend"]),
    ("container.builtin.two", "x", &["m", "stock[tick()].counts", "stock[j].counts"]),
    ("container.builtin.two", "f", &["put"]),
    ("container.builtin", "f", &["reverse"]),
    ("container.", "x", &["ns", "car[j].log", "car[tick()].log"]),
    ("container.", "T", &["list<nat>"]),
    ("container.", "a", NATS),
    ("container.", "b", NATS),
    ("operation.append", "a", &["make_event<nat>(\"%e\", tick())", "make_event<nat>(\"%f\", j)"]),
    ("operation.call", "a", &["1tz", "tick() * 1tz"]),
    ("operation.call", "b", &["n", "1 % 0", "tick()"]),
    ("operation.call", "c", &[SHOP, OTHER]),
    ("operation.call", "f", &["pay"]),
    ("operation.call", "l", &["\"%pay\"", "\"%other\""]),
    ("operation.call", "n", &["\"pay\"", "\"other\""]),
    ("operation.call", "T", &["nat"]),
    ("asset.update.two", "f", &["age"]),
    ("asset.update.two", "g", &["km"]),
    ("asset.update.two", "a", &["1", "car[2].km", "tick()"]),
    ("asset.update.two", "b", &["7", "n", "car[2].age"]),
    ("asset.update.divide", "f", &["ratio"]),
    ("asset.update.divide", "a", RATIONALS),
    ("asset.update-all", "c", &["{ size += 1 }", "{ km += tick() }", "{}"]),
    ("asset.sum", "x", &["x"]),
    ("asset.sum", "f", &["km", "age"]),
    ("asset.update-all", "A", &["car", "part", "bolt"]),
    ("asset.clear", "A", &["car", "part"]),
    ("asset.remove-if", "p", &["true", "the.cost > j + 3", "the.km > 10"]),
    ("asset.", "V", &["car", "part", "car.select(the.km > j * 5)", "car[j].parts", "car[j].bolts"]),
    ("asset.", "A", &["car"]),
    ("asset.", "f", &["km"]),
    ("asset.", "T", &["nat"]),
    ("asset.", "a", NATS),
    ("asset.", "n", &["\"car\"", "\"other\""]),
    ("entry.called-by", "A", &["admin"]),
    ("-by", "a", ADDRESSES),
    ("-by", "b", ADDRESSES),
    ("entry.", "S", &["Open", "Shut"]),
    ("entry.", "x", &["x"]),
    ("entry.", "l", &["second"]),
    ("entry.", "n", &["\"second\"", "\"other\""]),
    ("entry.constant", "s", &["first is tick()"]),
    ("entry.", "s", &["first : toggle()", "first : j > 0"]),
    ("ternary.option", "a", &["the + 1", "the + 2", "opt ? the : 0"]),
    ("ternary.option", "b", &["u + 1", "opt ? u : 0"]),
    ("ternary.option", "c", &["0", "tick()"]),
    ("builtin.map", "b", &["v + 1", "v * tick()"]),
    ("builtin.map", "T", &["nat"]),
    ("builtin.none", "T", &["nat"]),
    ("arithmetic.add.associate", "a", &["z", "tick()", "word()", "(1 % 0) * 1tz"]),
    ("arithmetic.add.associate", "b", &["n", "tick()", "s", "t"]),
    ("arithmetic.add.associate", "c", &["n", "tick()", "word()", "9223372036854775807utz"]),
    ("arithmetic.multiply.associate", "a", &["2", "z", "tick()"]),
    ("arithmetic.multiply.associate", "b", &["0.5", "j", "tick()"]),
    ("arithmetic.multiply.associate", "c", &["r", "z", "1utz"]),
    ("arithmetic.subtract", "a", &["j", "z", "r", "0.5", "tick()", "now", "5fr"]),
    ("arithmetic.subtract", "b", &["z", "r", "1.5", "tick()", "90s", "5fr"]),
    ("de-morgan", "p", &["ok", "toggle()", "0x0f0f"]),
    ("de-morgan", "q", &["j < 2", "toggle()", "0x01"]),
];

fn choose(law: &Law, names: &[&str], dice: &mut Dice) -> Vec<String> {
    let (ty, values, places) = SORTS[dice.below(SORTS.len())];
    let is_mixed = EXPRESSIONS.split(' ').any(|chapter| law.id.starts_with(chapter)) && dice.chance(25);
    let part = |name: &&str| {
        let special = SPECIAL.iter().find(|(part, variable, _)| law.id.contains(part) && variable == name);
        let choices: &[&str] = match *name {
            _ if let Some((_, _, choices)) = special => choices,
            "a" | "b" | "c" | "p" | "q" | "r" if is_mixed => ANY_TYPE,
            "a" | "b" | "c" => values,
            "x" => places,
            "T" | "U" => &[ty],
            "p" | "q" | "r" => TRUTHS,
            "o" => &["opt", "m[j]", "maybe()", "sub_nat(j, 2)"],
            "e" => &["\"NO\"", "(n, j)", "tick()"],
            "k" => &["j", "2", "tick()"],
            "L" => &["ns", "[tick(); 9]", "car[j].log"],
            "body" | "yes" | "no" => BODIES,
            "s" | "t" => &BODIES[..1],
            _ => &[name],
        };
        choices[dice.below(choices.len())].to_owned()
    };
    names.iter().map(part).collect()
}

fn frame(entry: &str) -> String {
    format!("{DECLARATIONS} entry run(j : nat) {{ {entry} }}")
}

fn inputs() -> Vec<Json> {
    let deployer = "tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb";
    let runs = [(2, deployer, "0tz"), (0, OTHER, "1tz"), (1, deployer, "0tz"), (3, OTHER, "0tz")];
    let runs = runs.map(|(j, caller, tez)| json!({"call": format!("run({j})"), "caller": caller, "transferred": tez}));
    let calls = Vec::from_iter([json!({"call": "setup()"})].into_iter().chain(runs));
    let keys = json!({"calls": calls, "world": {SHOP: {"entrypoints": {"pay": "nat"}}}});
    vec![Archetype.read_scenario(&Program::new(frame("()")), keys.as_object().unwrap()).unwrap().input]
}

/// The chapters that a frame is for, the frame, and the part of it that a law replaces.
const FRAMES: &[(&str, &str, &str)] = &[
    ("entry.", "effect { n := 99 }", "effect { n := 99 }"),
    ("entry.", "require { second : n = 99 } effect { n += 1 }", "second : n = 99"),
    ("entry.", "fail if { second : n < 99 } effect { n += 1 }", "second : n < 99"),
    ("local. asset.", "var x = 99; seen := pack(x)", "var x = 99"),
    ("asset. ternary. builtin. arithmetic. comparison. logic.", "seen := pack(99)", "99"),
    ("builtin.", "opt := some(99)", "some(99)"),
    ("sequence. divergent. control. container. operation. assignment. local. asset.", "n := 99", "n := 99"),
];

/// `STEPWRIGHT_INSTANCES=3000` tries that many instances of each law.
fn instances() -> (usize, usize) {
    std::env::var("STEPWRIGHT_INSTANCES").map_or((8, 1_000), |count| [count.parse().unwrap(); 2].into())
}

fn check(chapters: &str) {
    let mut faults = Vec::new();
    for chapter in chapters.split(' ') {
        let frames = FRAMES.iter().filter(|(chapters, ..)| chapters.contains(chapter));
        let frames = frames.map(|(_, entry, mark)| (frame(entry), *mark)).collect();
        faults
            .extend(Bench { theory: &Laws, frames, choose, inputs: inputs(), instances: instances() }.faults(chapter));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const INSTRUCTIONS: &str = "local. assignment. sequence. divergent. control. container. operation.";
const ASSETS_AND_ENTRIES: &str = "asset. entry.";
const EXPRESSIONS: &str = "ternary. builtin. arithmetic. comparison. logic.";

#[test]
fn the_laws_of_instructions_hold_and_need_their_side_conditions() {
    check(INSTRUCTIONS);
}

#[test]
fn the_laws_of_assets_and_entries_hold_and_need_their_side_conditions() {
    check(ASSETS_AND_ENTRIES);
}

#[test]
fn the_laws_of_expressions_hold_and_need_their_side_conditions() {
    check(EXPRESSIONS);
}

#[test]
fn variants_of_generated_contracts_do_as_they_do() {
    let sample = |seed| Archetype.generate(&Order { seed, ..Order::default() }).unwrap();
    let laws: Vec<_> = (0..instances().0 as u64 * 2).map(|seed| run_variants(&Laws, &sample(seed), seed)).collect();
    assert!(laws.iter().filter(|laws| laws.is_empty()).count() <= laws.len() / 8, "{laws:?}");
    assert!(laws.iter().flatten().collect::<BTreeSet<_>>().len() >= 15, "{laws:?}");
}

#[test]
fn no_law_is_left_out_of_those_tests() {
    let chapters = [INSTRUCTIONS, ASSETS_AND_ENTRIES, EXPRESSIONS].join(" ");
    for law in crate::laws::tables::patterns() {
        assert!(chapters.split(' ').any(|chapter| law.id.starts_with(chapter)), "{}", law.id);
    }
}
