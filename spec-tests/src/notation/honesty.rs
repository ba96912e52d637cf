//! What must be so of every language for its printed rules to be its whole semantics.

use super::{Notation, formulas, is_function, keys};
use crate::languages;
use regex_lite::Regex;
use std::collections::BTreeSet;
use stepwright_kernel::notation::{Case, Declaration, Role};

/// The functions that no formula names, as a language and a first template. Rust calls them, or else the template is a
/// lone metavariable, which has no word to be named by, or every rule writes its frame with the control in the hole.
const UNNAMED: &[(&str, &str)] = &[("archetype", "Z"), ("chain", "F[C]")];

/// Fails if `find` finds anything in any language.
#[track_caller]
fn assert_none(fault: &str, find: impl Fn(&Notation) -> Vec<String>) {
    let found =
        |language| find(&Notation::of(language)).into_iter().map(move |it| format!("{}: {it}", language.name()));
    let found = Vec::from_iter(languages::books().flat_map(found));
    assert!(found.is_empty(), "{fault}:\n{}", found.join("\n"));
}

/// The cases of the rules, and the equations.
fn cases(notation: &Notation) -> impl Iterator<Item = &'static Case> {
    let equations = notation.declarations.iter().flat_map(|it| it.equations);
    notation.language.rules().iter().flat_map(|rule| rule.cases).chain(equations)
}

#[test]
fn every_rule_is_stated_in_the_notation() {
    assert_none("these rules have no cases", |notation| {
        notation.language.rules().iter().filter(|rule| rule.cases.is_empty()).map(|rule| rule.id.to_owned()).collect()
    });
}

#[test]
fn every_name_has_one_declaration() {
    assert_none("these name what is not declared", |notation| {
        let dangling = cases(notation).filter(|case| keys(case).any(|key| notation.get(key).is_none()));
        dangling.map(|case| case.conclusion.to_string()).collect()
    });
    assert_none("these share a key", |notation| {
        let mut seen = BTreeSet::new();
        let repeated = notation.with_role(|role| role != Role::Form).filter(|it| !seen.insert(it.key));
        repeated.map(|it| format!("{:?}", it.place)).collect()
    });
}

#[test]
fn every_function_is_used() {
    assert_none("no rule leads to these", |notation| {
        let is_listed = |it: &&Declaration| UNNAMED.contains(&(notation.language.name(), &it.templates[0].to_string()));
        let (listed, others): (Vec<_>, Vec<_>) = notation.with_role(is_function).partition(is_listed);
        let rules = notation.language.rules().iter().flat_map(|rule| rule.cases);
        let reached = notation.reached_by(rules.chain(listed.iter().flat_map(|it| it.equations)));
        let unused = others.iter().filter(|it| !reached.contains(it.key));
        unused.map(|it| format!("{} at {:?}", it.templates[0], it.place)).collect()
    });
}

#[test]
fn no_formula_has_rust_in_it() {
    let signs = [
        r"\b(cx|usize|isize|[iu](8|16|32|64|128))\b",
        r"\.(clone|cloned|iter|into_iter|into|unwrap|len|as_ref|as_str|collect|to_owned|to_string|is_some|is_none)\(",
        r"\b([A-Z][a-z]\w*|crate|super|std)::\w",
        r"\b(Vec|Box|Rc|Option|Result)<|\b(Ok|Err)\(",
        r"&mut\b|\b(matches|vec|format)!|\w_(tree|trees|seq|opt)\b",
    ];
    let rust = Regex::new(&signs.join("|")).unwrap();
    assert!(["m.count(&kernel::Int::ONE)", "xs.iter()", "f(cx, e)"].iter().all(|text| rust.is_match(text)));
    assert_none("these formulas have Rust in them", |notation| {
        let templates = notation.declarations.iter().flat_map(|it| it.templates).copied();
        let texts = cases(notation).flat_map(formulas).chain(templates).map(|formula| formula.to_string());
        texts.filter(|text| rust.is_match(text)).collect()
    });
}
