//! Small Wyrd programs, with what the Wyrd manual says that they do.

use super::*;

fn constant(ty: &str, value: impl ToString) -> Json {
    json!({"category": "constant", "type": ty, "value": value.to_string()})
}

fn int(value: i64) -> Json {
    constant("int", value)
}

fn string(value: &str) -> Json {
    constant("string", value)
}

/// The address of `a/b/c`.
fn at(path: &str) -> Json {
    match path.rsplit_once('/') {
        Some((parent, key)) => json!({"category": "relative_address", "target": at(parent), "extra": string(key)}),
        None => json!({"category": "address", "value_or_target": string(path)}),
    }
}

fn get(path: &str) -> Json {
    json!({"category": "value_of", "target": at(path)})
}

fn operation(operator: &str, x: Json, y: Json) -> Json {
    json!({"category": "operation", "operator": operator, "x": x, "y": y})
}

fn cast(from: &str, to: &str, value: Json) -> Json {
    json!({"category": "cast", "from": from, "to": to, "value": value})
}

fn text(values: &[Json]) -> Json {
    json!({"category": "text", "values": values})
}

fn initialize(ty: &str, path: &str) -> Json {
    json!({"category": "initialize", "type": ty, "target": at(path)})
}

fn set(path: &str, value: Json) -> Json {
    json!({"category": "set_value", "target": at(path), "value": value})
}

fn show(value: Json) -> Json {
    json!({"category": "display", "value": cast("any", "text", value)})
}

fn jump(line: i64) -> Json {
    json!({"category": "set_pc", "value": int(line)})
}

/// The status and what was displayed, or else the refusal.
fn outcome_of(story: Json, input: Json) -> String {
    let play = || {
        let story = Story::read(story.to_string().as_bytes()).unwrap();
        run(&story, &Input::read(Some(&input))?, Some(2000), Duration::MAX)
    };
    match crate::threads::on_big_stack(play) {
        Ok(Run { output, .. }) => {
            let texts = output["text"].as_array().unwrap().iter().map(|text| text.as_str().unwrap());
            output["status"].as_str().into_iter().chain(texts).collect::<Vec<_>>().join("|")
        }
        Err(Refusal::Unsupported(message)) => format!("unsupported: {message}"),
        Err(refusal) => refusal.to_string(),
    }
}

fn outcome(code: &[Json]) -> String {
    outcome_of(json!({"code": code}), json!({}))
}

fn value(computation: Json) -> String {
    outcome(&[show(computation)])
}

#[test]
fn arithmetic_is_the_oracles_where_wyrd_leaves_it_open() {
    let ints = |operator, x, y| value(operation(operator, int(x), int(y)));
    assert_eq!(ints("divide", -7, 2), "ok|-3");
    assert_eq!(ints("modulo", -7, 2), "ok|-1");
    assert_eq!(ints("power", 2, 70), "ok|1180591620717411303424");
    assert_eq!(ints("power", -1, i64::MAX), "ok|-1");
    assert_eq!([ints("divide", 1, 0), ints("modulo", 1, 0), ints("power", 2, -1)], ["failed"; 3]);
    let floats = |operator, x, y| value(operation(operator, constant("float", x), constant("float", y)));
    assert_eq!(floats("divide", "7.0", "2.0"), "ok|3.5");
    assert_eq!(floats("minus", "7.5", "0.5"), "ok|7.0");
    assert_eq!([floats("divide", "1.0", "-0.0"), floats("modulo", "3.0", "2.0")], ["failed"; 2]);
    assert_eq!(value(operation("plus", int(1), string("a"))), "failed");
}

#[test]
fn constants_are_read_as_java_spells_them() {
    let floats = ["3.", "5d", "2F", "1e3", "-.5", "1.0E10", "0x1.8p1", "NaN", "-Infinity"];
    let shown = outcome(&floats.map(|spelling| show(constant("float", spelling))));
    assert_eq!(shown, "ok|3.0|5.0|2.0|1000.0|-0.5|10000000000.0|3.0|NaN|-inf");
    assert_eq!(value(text(&[string("Room "), cast("float", "string", constant("float", "3."))])), "ok|Room 3.");
    assert_eq!(value(constant("int", "+007")), "ok|7");
    assert!(value(constant("float", "inf")).contains("bad Wyrd: `inf` is no constant of type float"));
}

#[test]
fn every_cast_of_the_manual_is_made() {
    let two_lines = || text(&[string("1"), json!({"category": "newline"}), string("2")]);
    assert_eq!(value(cast("text", "text", two_lines())), "ok|1\n2");
    assert_eq!(value(cast("text", "string", two_lines())), "ok|12");
    assert_eq!(value(cast("text", "int", two_lines())), "ok|12");
    assert_eq!(value(cast("text", "float", two_lines())), "ok|12.0");
    assert_eq!(value(cast("text", "bool", text(&[string("Tr"), string("UE")]))), "ok|true");
    assert_eq!(outcome(&[0, -3].map(|n| show(cast("int", "bool", int(n))))), "ok|false|true");
    assert_eq!(value(cast("int", "float", int(4))), "ok|4.0");
    assert_eq!(value(cast("float", "int", constant("float", "-0.25"))), "ok|-1");
    assert_eq!(["int", "float", "bool"].map(|to| value(cast("string", to, string("lamp")))), ["failed"; 3]);
    assert_eq!(value(json!({"category": "cast", "from": "int", "to": "string", "content": int(1)})), "ok|1");
}

#[test]
fn comparisons_go_by_value() {
    assert_eq!(value(operation("less_than", constant("bool", false), constant("bool", true))), "ok|true");
    assert_eq!(value(operation("less_than", string("b"), string("ab"))), "ok|false");
    assert_eq!(value(operation("less_than", at("a/z"), at("ab"))), "ok|false");
    assert_eq!(value(operation("equals", text(&[string("a"), string("b")]), text(&[string("ab")]))), "ok|true");
    let same = || show(operation("equals", get("a"), get("b")));
    let code = [initialize("list", "a"), initialize("list", "b"), same(), set("a/0", int(1)), same()];
    assert_eq!(outcome(&code), "ok|true|false");
}

#[test]
fn what_is_not_needed_is_not_computed() {
    let (no, yes) = (constant("bool", false), constant("bool", true));
    assert_eq!(value(operation("and", no.clone(), get("absent"))), "ok|false");
    assert_eq!(value(operation("and", yes.clone(), get("absent"))), "failed");
    let choice = json!({"category": "if_else", "condition": no, "if_true": get("absent"), "if_false": int(2)});
    assert_eq!(value(choice), "ok|2");
    assert_eq!(outcome(&[json!({"category": "assert", "condition": yes, "message": get("absent")})]), "ok");
}

#[test]
fn a_stored_value_is_a_copy_and_only_its_last_key_is_created() {
    let remove = |path| json!({"category": "remove", "target": at(path)});
    let copied = [initialize("list", "a"), initialize("list", "a/0"), set("a/0/x", int(1)), set("b", get("a"))];
    assert_eq!(outcome(&[&copied[..], &[set("a/0/x", int(2)), show(get("b/0/x"))]].concat()), "ok|1");
    assert_eq!(outcome(&[initialize("list", "a"), set("a/0/x", int(1))]), "failed");
    assert_eq!(outcome(&[remove("a/b"), set("a", int(1)), show(get("a")), remove("a"), show(get("a"))]), "failed|1");
    let through_default = json!({"category": "set_value", "target": get("p"), "value": int(1)});
    assert_eq!(outcome(&[initialize("ptr", "p"), through_default]), "failed");
}

#[test]
fn an_allocable_address_stays_until_it_is_used() {
    let fresh = || json!({"category": "get_allocable_address"});
    let same = || show(operation("equals", get("p"), fresh()));
    let through = |category| json!({"category": category, "type": "int", "target": get("p")});
    assert_eq!(outcome(&[set("p", fresh()), same(), through("initialize"), same()]), "ok|true|false");
    assert_eq!(outcome(&[set("p", fresh()), through("initialize"), through("remove"), same()]), "ok|false");
}

#[test]
fn a_story_ends_at_end_or_past_its_last_instruction() {
    assert_eq!(outcome(&[show(int(1)), json!({"category": "end"}), show(int(2))]), "ok|1");
    assert_eq!(outcome(&[jump(9), show(int(1))]), "ok");
    assert_eq!(outcome(&[jump(-1)]), "failed");
    assert_eq!(outcome(&[jump(0)]), "out_of_fuel");
}

#[test]
fn externals_are_what_the_code_does_not_initialize() {
    let half = operation("divide", json!({"category": "value_of", "type": "float", "target": at("e/l/0")}), get("e/f"));
    let story = json!({
        "structure_types": [{"name": "#s", "fields": [{"name": "f", "type": "float"}, {"name": "l", "type": "list"}]}],
        "variables": [{"name": "g", "type": "#s"}, {"name": "e", "type": "#s"}],
        "code": [initialize("#s", "g"), show(get("g/f")), show(half)],
    });
    let given = |externals| outcome_of(story.clone(), json!({"externals": externals}));
    assert_eq!(given(json!({"e": {"f": 2, "l": [1]}, "g": 7})), "ok|0.0|0.5");
    assert_eq!([given(json!({})), given(json!({"e": {"f": "2", "l": []}}))], ["failed"; 2]);
    assert!(given(json!([])).contains("bad request: in `input`, `externals`"));
}

#[test]
fn an_answer_picks_an_option_by_index_or_label_and_clears_them() {
    let option = |label| json!({"category": "add_text_option", "value": string(label)});
    let event = json!({"category": "add_event_option", "name": "knock", "parameters": [int(1)]});
    let (resolve, chosen) = (json!({"category": "resolve_choice"}), show(json!({"category": "last_choice_index"})));
    let code = [event, option(" Left "), resolve.clone(), chosen.clone(), option("Up"), resolve, chosen];
    let answered = |answers| outcome_of(json!({"code": code}), json!({"answers": answers}));
    assert_eq!(answered(json!(["Left", 0])), "ok|1|0");
    assert_eq!(answered(json!([0])), "waiting|0");
    assert_eq!(answered(json!([1, 1])), "failed|1");
    assert_eq!(answered(json!(["knock"])), "failed");
}

#[test]
fn a_prompt_takes_only_what_fits() {
    let asked = |kind: &str, read, answers| {
        let (category, message) = (format!("prompt_{kind}"), string("?"));
        let prompt = json!({"category": category, "min": int(2), "max": int(3), "target": at("a"), "message": message});
        outcome_of(json!({"code": [prompt, show(get(read))]}), json!({"answers": answers}))
    };
    assert_eq!(asked("integer", "a", json!([3])), "ok|?|3");
    assert_eq!(asked("float", "a", json!([2])), "ok|?|2.0");
    assert_eq!(asked("string", "a", json!(["ééé"])), "ok|?|ééé");
    assert_eq!(asked("command", "a/1", json!(["a b"])), "ok|?|b");
    assert_eq!(asked("string", "a", json!([])), "waiting|?");
    for (kind, answer) in
        [("integer", json!(2.5)), ("integer", json!(4)), ("string", json!("a")), ("float", json!("2"))]
    {
        assert_eq!(asked(kind, "a", json!([answer])), "failed|?");
    }
}

#[test]
fn random_numbers_reach_both_bounds_and_follow_the_seed() {
    let draw = |min, max| json!({"category": "set_random", "min": int(min), "max": int(max), "target": at("r")});
    let code: Vec<Json> = (0..40).flat_map(|_| [draw(-1, 1), show(get("r"))]).collect();
    let drawn = |seed| outcome_of(json!({"code": code}), json!({"seed": seed}));
    assert_eq!(drawn(1).split('|').collect::<std::collections::BTreeSet<_>>(), ["ok", "-1", "0", "1"].into());
    assert_eq!(drawn(1), drawn(1));
    assert_ne!(drawn(1), drawn(2));
    assert_eq!(outcome(&[draw(1, 0)]), "failed");
}

#[test]
fn extras_and_unknown_code_matter_only_when_they_are_reached() {
    let extra = json!({"category": "extra_instruction", "name": "#ring", "parameters": []});
    let unknown = json!({"category": "teleport"});
    assert_eq!(outcome(&[jump(3), extra.clone(), unknown.clone()]), "ok");
    assert!(outcome(&[extra]).starts_with("unsupported"));
    assert!(value(json!({"category": "extra_computation", "name": "#hour"})).starts_with("unsupported"));
    assert!(outcome(&[jump(1), unknown]).contains("bad Wyrd: instruction 1: unknown variant `teleport`"));
}

#[test]
fn what_grows_without_end_meets_a_limit() {
    let looping = |first: Json, step: Json| outcome(&[first, step, jump(1)]);
    assert!(looping(set("a", string("ab")), set("a", text(&[get("a"), get("a")]))).contains("length of a text"));
    assert!(looping(initialize("list", "a"), set("a/0", get("a"))).contains("depth of a Wyrd value"));
    assert!(value(operation("power", int(3), int(i64::MAX))).contains("size of a number"));
}
