//! Observes a value at one point of a run, by failing there with it.

use super::outline::{arguments, declarations, instructions};
use crate::boundary::{decode, show};
use crate::statics;
use crate::syntax::parse_any_contract;
use crate::syntax::tree::{Declaration, Entry, EntryKind, ExprKind};
use crate::tezos::Micheline;
use serde_json::{Value as Json, json};
use stepwright_kernel::examples::{MARK, Probe};
use stepwright_kernel::{Program, Silent};

const SEEN: &str = "probed_value";
/// The entrypoint of a probe that is among the declarations.
pub(super) const PROBE_ENTRY: &str = "run_probe";
pub(super) const OF_THE_CHAIN: [&str; 15] = [
    "caller",
    "source",
    "self_address",
    "transferred",
    "balance",
    "now",
    "level",
    "self_chain_id",
    "min_block_time",
    "total_voting_power",
    "voting_power",
    "call_view",
    "get_entrypoint",
    "require_entrypoint",
    "address_to_contract",
];

pub(super) fn probes(draft: &str, Probe { at, trailing, subject, value }: Probe) -> Vec<String> {
    let tests = match value {
        None => vec![format!("if true then fail((\"{MARK}\", {SEEN}))")],
        // The assignment gives the value its type. `=` knows that 2/4 is 1/2, and `pack` takes lists and maps.
        Some(value) => [format!("{SEEN} = ({subject})"), format!("pack({SEEN}) = pack({subject})")]
            .map(|same| format!("{SEEN} := {value}; if {same} then fail(\"{MARK}\")"))
            .into(),
    };
    let placed = |test| places(draft, at, trailing, &format!("begin var {SEEN} = {subject}; {test} end"));
    tests.iter().flat_map(placed).collect()
}

pub(super) fn type_of(draft: &Program, Probe { at, trailing, subject, .. }: Probe) -> Option<String> {
    places(&draft.source, at, trailing, &format!("begin var {SEEN} = {subject}; () end")).into_iter().find_map(
        |source| {
            let mut probed = draft.clone();
            probed.source = source;
            let contract = statics::check(&probed, &mut Silent).ok()?;
            Some(contract.slots.iter().find(|slot| slot.name == SEEN)?.ty.to_string())
        },
    )
}

fn places(draft: &str, at: usize, trailing: bool, code: &str) -> Vec<String> {
    let Ok(contract) = parse_any_contract(draft) else { return Vec::new() };
    let all = declarations(draft, &contract);
    let around = all.iter().find(|(_, bytes)| bytes.start < at && at < bytes.end);
    let Some((routine @ (Declaration::Function(_) | Declaration::Entry(_)), _)) = around else {
        return vec![format!("{draft}\nentry {PROBE_ENTRY}() {{ {code} }}\n")];
    };
    let end = draft[..at].trim_end_matches([';', ' ']).len();
    let mut ending = instructions(routine);
    ending.retain(|it| it.span.range().end == end && !matches!(it.kind, ExprKind::Sequence(_)));
    if trailing {
        ending.reverse();
    }
    let edited = |start, end, with: String| format!("{}{with}{}", &draft[..start], &draft[end..]);
    let after = |last: &&crate::syntax::tree::Expr| match (&last.kind, last.span.range()) {
        (ExprKind::Declare { .. } | ExprKind::Detach { .. }, _) => edited(end, end, format!("; {code}")),
        (ExprKind::Return(_), it) => edited(it.start, end, format!("begin {code}; {} end", &draft[it])),
        (_, it) => edited(it.start, end, format!("begin {}; {code} end", &draft[it])),
    };
    if ending.is_empty() {
        return [format!(" {code};"), format!("; {code}")].map(|code| edited(at, at, code)).into();
    }
    ending.iter().map(after).collect()
}

/// The entrypoint that has the offset, or else each that takes no argument; then all of those up to it, in turn.
pub(super) fn inputs(draft: &str, at: usize) -> Vec<Json> {
    let Ok(contract) = parse_any_contract(draft) else { return Vec::new() };
    let all = declarations(draft, &contract);
    let is_called = |it: &Declaration| {
        matches!(it, Declaration::Entry(Entry { kind: EntryKind::Entry | EntryKind::Transition { .. }, .. }))
            && arguments(it).is_empty()
    };
    let run = |entries: &[&str]| json!({"calls": Vec::from_iter(entries.iter().map(|name| json!({"entry": name})))});
    let called: Vec<&str> = all.iter().filter(|(it, _)| is_called(it)).map(|(it, _)| it.name().text.as_str()).collect();
    let around = all.iter().find(|(it, bytes)| matches!(it, Declaration::Entry(_)) && bytes.contains(&at));
    let own =
        if called.contains(&PROBE_ENTRY) { Some(PROBE_ENTRY) } else { around.map(|(it, _)| it.name().text.as_str()) };
    let mut inputs: Vec<Json> = match own.map(|own| called.iter().position(|name| *name == own)) {
        Some(Some(own)) => vec![run(&called[own..=own]), run(&called[..=own])],
        Some(None) => Vec::new(),
        None => called.chunks(1).map(run).collect(),
    };
    inputs.dedup();
    inputs
}

pub(super) fn observed(probed: &Program, output: &Json) -> Option<String> {
    let mark = json!({"string": MARK});
    let mut failures = output["calls"].as_array()?.iter().map(|call| &call["value"]);
    let failure = failures.find(|value| **value == mark || value["args"][0] == mark)?;
    let shown = || {
        let contract = statics::check(probed, &mut Silent).ok()?;
        let ty = &contract.slots.iter().find(|slot| slot.name == SEEN)?.ty;
        Some(show(&decode(&Micheline::from_json(&failure["args"][1]).ok()?, ty).ok()?, ty))
    };
    Some(shown().unwrap_or_default())
}

pub(super) fn is_open(draft: &str) -> bool {
    let Ok(contract) = parse_any_contract(draft) else { return true };
    let is_called_from_outside = |it: &&Declaration| match it {
        Declaration::Function(function) => function.kind != crate::syntax::tree::FunctionKind::Function,
        _ => true,
    };
    !contract.parameters.is_empty()
        || contract.declarations.iter().filter(is_called_from_outside).any(|it| !arguments(it).is_empty())
        || draft.split(|it: char| !it.is_alphanumeric() && it != '_').any(|word| OF_THE_CHAIN.contains(&word))
}
