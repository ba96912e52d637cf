//! Turns the parameter and the storage that the prose gives a script into a run.

use crate::syntax::{Node, Prim, parse_sections};
use serde_json::{Map, Value as Json, json};
use stepwright_kernel::examples::{Call, Routine, STORAGE, Scene, Staging};

#[rustfmt::skip]
const OF_THE_CHAIN: [Prim; 14] = [
    Prim::SENDER, Prim::SOURCE, Prim::SELF_ADDRESS, Prim::SELF, Prim::AMOUNT, Prim::BALANCE, Prim::NOW, Prim::LEVEL,
    Prim::CHAIN_ID, Prim::MIN_BLOCK_TIME, Prim::TOTAL_VOTING_POWER, Prim::VOTING_POWER, Prim::CONTRACT, Prim::VIEW,
];

fn section(script: &Node, name: Prim) -> Option<&Node> {
    script.arguments().iter().find(|it| it.primitive() == Some(name))?.arguments().first()
}

fn routine(name: &str, takes: &Node) -> Routine {
    let arguments = Vec::from_iter((takes.primitive() != Some(Prim::unit)).then(|| "parameter".to_owned()));
    Routine { name: name.to_owned(), arguments }
}

/// `default` is first.
pub(super) fn routines(draft: &str) -> Vec<Routine> {
    let Ok(script) = parse_sections(draft, 0) else { return Vec::new() };
    let mut pending = Vec::from_iter(section(&script, Prim::parameter));
    let mut all = Vec::from_iter(pending.first().map(|whole| routine("default", whole)));
    while let Some(ty) = pending.pop() {
        all.extend(ty.annotations().iter().filter_map(|it| it.strip_prefix('%')).map(|name| routine(name, ty)));
        pending.extend(ty.arguments().iter().filter(|_| ty.primitive() == Some(Prim::or)));
    }
    for view in script.arguments().iter().filter(|it| it.primitive() == Some(Prim::view)) {
        if let [name, takes, ..] = view.arguments() {
            all.push(routine(draft[name.span().range()].trim_matches('"'), takes));
        }
    }
    all
}

pub(super) fn reads_the_chain(draft: &str, scene: &Scene) -> bool {
    let is_given = |it: Prim| it == Prim::AMOUNT && scene.calls.iter().any(|call| call.amount.is_some());
    let reads = |node: &Node| node.primitive().is_some_and(|it| OF_THE_CHAIN.contains(&it) && !is_given(it));
    parse_sections(draft, 0).is_ok_and(|script| script.find(&reads).is_some())
}

pub(super) fn stage(draft: &str, scene: &Scene) -> Option<Staging> {
    let script = parse_sections(draft, 0).ok()?;
    let stores_nothing = section(&script, Prim::storage)?.primitive() == Some(Prim::unit);
    let storage = scene.given(STORAGE).or(stores_nothing.then_some("Unit"))?;
    let keys = |call: &Call| {
        let pair = if call.arguments.len() > 1 { "Pair " } else { "" };
        let enclosed = |it: &String| if it.starts_with(char::is_alphabetic) { format!("({it})") } else { it.clone() };
        let arguments = Vec::from_iter(call.arguments.iter().map(enclosed)).join(" ");
        let mut keys = json!({"call": format!("{} {pair}{arguments}", call.name)});
        call.amount.iter().for_each(|amount| keys["transferred"] = amount.as_str().into());
        keys
    };
    let calls: Vec<Json> = match &scene.calls[..] {
        [] => vec![json!({"call": "default"})],
        calls => calls.iter().map(keys).collect(),
    };
    let run = Map::from_iter([(STORAGE.to_owned(), storage.into()), ("calls".to_owned(), calls.into())]);
    Some(Staging { runs: vec![run], is_settled: !reads_the_chain(draft, scene) })
}
