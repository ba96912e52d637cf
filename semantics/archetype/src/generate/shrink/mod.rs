//! Smaller samples. Each is the original with one cut, and cuts are made only as they are asked for.
//!
//! A cut keeps the contract and its input in step, but knows no types: the caller judges what it leaves.

mod chain;
mod code;
mod data;
mod declarations;
#[cfg(test)]
mod edition;
mod imports;

use crate::syntax::tree::{Contract, Expr, ExprKind, roots, walk};
use crate::syntax::{parse_any_contract, print_contract};
use serde_json::Value as Json;
use std::collections::BTreeSet;
use stepwright_kernel::{Knife, Sample};

type Cut = fn(&mut Knife, &mut Subject) -> bool;

/// The boldest first.
const CUTS: [Cut; 15] = [
    data::drop_calls,
    declarations::drop_unused,
    declarations::drop_declaration,
    code::drop_instructions,
    declarations::drop_part,
    data::drop_keys,
    code::hoist,
    code::drop_part,
    declarations::drop_argument,
    declarations::drop_field,
    code::inline,
    code::replace_by_literal,
    declarations::store_operand,
    code::simplify_literal,
    data::simplify_value,
];

pub(crate) fn shrink(sample: &Sample) -> Box<dyn Iterator<Item = Sample>> {
    if sample.input["chain"].is_object() {
        Box::new(chain::smaller(sample))
    } else if sample.input["files"].is_object() {
        Box::new(imports::smaller(sample))
    } else {
        Box::new(smaller_contracts(sample))
    }
}

fn smaller_contracts(sample: &Sample) -> impl Iterator<Item = Sample> + use<> {
    let contract = parse_any_contract(&sample.source).ok();
    contract.map(|contract| smaller(Subject { contract, input: sample.input.clone() })).into_iter().flatten()
}

fn smaller(subject: Subject) -> impl Iterator<Item = Sample> {
    let before = size(&subject.sample());
    let candidates = CUTS.into_iter().flat_map(move |cut| {
        let subject = subject.clone();
        (0..).map_while(move |skip| {
            let mut subject = subject.clone();
            cut(&mut Knife::new(skip), &mut subject).then(|| subject.sample())
        })
    });
    let mut seen = BTreeSet::new();
    candidates.filter(move |sample| {
        size(sample) < before
            && seen.insert(format!("{}{}", sample.source, sample.input))
            && parse_any_contract(&sample.source).is_ok()
    })
}

/// Every candidate is smaller by this measure, so shrinking comes to an end. The source counts before the input.
fn size(sample: &Sample) -> [(usize, u64); 2] {
    [&sample.source, &sample.input.to_string()].map(|text| {
        // Words and digits count for their number first, so that a literal may take the place of a short name.
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let words = text.split(|c| !is_word(c)).filter(|word| !word.is_empty());
        let weight: usize = words.map(|word| if word.starts_with(char::is_alphabetic) { 3 } else { 1 }).sum();
        let signs = text.chars().filter(|c| !is_word(*c) && !c.is_whitespace() && *c != '"').count();
        (weight + signs, text.chars().filter(|c| !c.is_whitespace()).map(u64::from).sum())
    })
}

#[derive(Clone)]
struct Subject {
    contract: Contract,
    input: Json,
}

impl Subject {
    fn sample(&self) -> Sample {
        Sample { source: print_contract(&self.contract), input: self.input.clone() }
    }

    /// Visits each expression before its subterms, until the visitor answers that it has made its cut.
    fn any_expression(&mut self, mut visit: impl FnMut(&mut Expr) -> bool) -> bool {
        let defaults = self.contract.parameters.iter_mut().flat_map(|parameter| &mut parameter.field.value);
        let mut all = defaults.chain(self.contract.declarations.iter_mut().flat_map(roots));
        all.any(|root| walk(root, &mut visit))
    }

    fn each_expression(&mut self, mut visit: impl FnMut(&mut Expr)) {
        self.any_expression(|expression| {
            visit(expression);
            false
        });
    }

    fn calls(&mut self) -> Option<&mut Vec<Json>> {
        self.input.get_mut("calls")?.as_array_mut()
    }
}

fn names(expression: &Expr, name: &str) -> bool {
    expression.as_name().is_some_and(|written| written.text == name)
}

/// Restores what the parser guarantees of a sequence: two instructions or more, none of them a sequence.
fn settle(expression: &mut Expr) {
    let ExprKind::Sequence(all) = &mut expression.kind else { return };
    let parts = |one: Expr| if let ExprKind::Sequence(inner) = one.kind { inner } else { vec![one] };
    *all = std::mem::take(all).into_iter().flat_map(parts).collect();
    if all.len() < 2 {
        expression.kind = all.pop().map_or(code::NOTHING, |only| only.kind);
    }
}
