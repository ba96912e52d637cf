//! Observes the stack at one point of a run, by failing there with it.

use super::rejection;
use serde_json::{Value as Json, json};
use stepwright_kernel::Diagnostic;
use stepwright_kernel::examples::{ANY_SUBJECT, MARK, Probe, STACK, STORAGE, TOP};
use stepwright_tezos::Micheline;

/// The types on the stack that an instruction could not take, from the judgement that was sought.
pub(super) fn stack_in(rejection: &Diagnostic) -> Option<Vec<String>> {
    let (_, sought) = rejection.instance.as_deref()?.rsplit_once(" :: ")?;
    let (types, _) = sought.split_once("[] ⇒").filter(|(types, _)| !types.contains('…'))?;
    Some(types.split(" : ").filter(|ty| !ty.is_empty()).map(str::to_owned).collect())
}

/// The draft on one line with an instruction put in, and the offset of that instruction.
fn with_instruction(draft: &str, at: usize, instruction: &str) -> (String, usize) {
    let (before, after) = draft.split_at(at);
    let (opening, closing) = if before.trim_end().ends_with([';', '{']) { (" ", " ; ") } else { (" ; ", " ") };
    (format!("{before}{opening}{instruction}{closing}{after}").replace(['\n', '\r', '\t'], " "), at + opening.len())
}

fn stack_at(draft: &str, at: usize) -> Option<Vec<String>> {
    let (source, place) = with_instruction(draft, at, "NO_INSTRUCTION");
    stack_in(&rejection(&source).filter(|why| why.span.range().start == place)?)
}

pub(super) fn type_of(draft: &str, Probe { at, subject, .. }: Probe) -> Option<String> {
    match subject {
        TOP => stack_at(draft, at)?.into_iter().next(),
        STACK => Some(stack_at(draft, at)?.join(" : ")),
        _ => None,
    }
}

/// Values are compared as they are shown, since a page does not give their types.
pub(super) fn probe(draft: &str, Probe { at, subject, value, .. }: Probe) -> Option<String> {
    let count = match subject {
        _ if value.is_some() => return None,
        STORAGE => return Some(draft.to_owned()),
        ANY_SUBJECT => 0,
        TOP => 1,
        STACK => stack_at(draft, at)?.len(),
        _ => return None,
    };
    let gathered = if count == 0 { "UNIT".to_owned() } else { format!("UNIT ; DUG {count} ; PAIR {}", count + 1) };
    let failing = format!("PUSH bool True ; IF {{ {gathered} ; PUSH string \"{MARK}\" ; PAIR ; FAILWITH }} {{}}");
    Some(with_instruction(draft, at, &failing).0)
}

pub(super) fn observed(probed: &str, output: &Json) -> Option<String> {
    let shown = |value: &Json| Some(Micheline::from_json(value).ok()?.to_string());
    let calls = output["calls"].as_array()?;
    if !probed.contains(MARK) {
        return shown(calls.last()?.get("storage")?.get(STORAGE)?);
    }
    let failure = calls.iter().map(|call| &call["value"]).find(|value| value["args"][0] == json!({"string": MARK}))?;
    let rests = std::iter::successors(Some(&failure["args"][1]), |rest| rest["args"].get(1));
    let values: Vec<String> = rests.filter_map(|rest| shown(rest["args"].get(0)?)).collect();
    Some(if values.is_empty() { "[]".to_owned() } else { values.join(" : ") })
}
