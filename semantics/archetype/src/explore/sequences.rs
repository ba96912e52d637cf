//! Joins the calls that the search has kept into few sequences, since each is one run of the compiler's output.

use super::stage::{Call, Setting, State};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub(super) struct Sequence {
    pub setting: Rc<Setting>,
    pub calls: Vec<Call>,
}

/// Sequences that lead to each of `walks`, and have all the features of `kept`.
pub(super) fn covering(walks: &[Rc<State>], kept: &[Rc<State>]) -> Vec<Sequence> {
    let mut kept = Vec::from_iter(kept.iter().rev());
    kept.sort_by_key(|state| (!state.succeeded, Reverse(state.depth)));
    let (mut covered, mut on_the_way) = (HashSet::new(), HashSet::new());
    let mut ends = Vec::new();
    // A call that leaves the storage as it was needs no sequence of its own.
    let mut asides: HashMap<*const State, Vec<Call>> = HashMap::new();
    for (position, state) in walks.iter().chain(kept).enumerate() {
        let is_covered =
            |feature: &usize| covered.contains(&(*feature, true)) || covered.contains(&(*feature, state.succeeded));
        if position >= walks.len() && state.features.iter().all(is_covered) {
            continue;
        }
        let end = match &state.last {
            Some((before, call)) if !state.moved => {
                asides.entry(Rc::as_ptr(before)).or_default().push(call.clone());
                before
            }
            _ => state,
        };
        ends.push(end);
        for passed in state.ancestry().take_while(|it| on_the_way.insert(Rc::as_ptr(it))) {
            covered.extend(passed.features.iter().map(|feature| (*feature, passed.succeeded)));
        }
    }
    ends.sort_by_key(|end| Reverse(end.depth));
    let (mut written, mut sequences) = (HashSet::new(), Vec::new());
    for end in ends {
        if written.contains(&Rc::as_ptr(end)) {
            continue;
        }
        let mut calls = Vec::new();
        for state in Vec::from_iter(end.ancestry()).into_iter().rev() {
            written.insert(Rc::as_ptr(state));
            calls.extend(state.last.as_ref().map(|(_, call)| call.clone()));
            calls.extend(asides.remove(&Rc::as_ptr(state)).into_iter().flatten());
        }
        sequences.push(Sequence { setting: end.setting.clone(), calls });
    }
    sequences
}
