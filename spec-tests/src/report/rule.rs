//! A rule, a judgement or a function, as `rules` and `explain` show it.

use super::inference::{self, fill, wrap};
use super::text::{count, indent};
use crate::notation::formula::Variable;
use crate::notation::{self, Notation, role_name};
use crate::suite::case::Case;
use crate::suite::catalogue::Entry;
use serde_json::{Value as Json, json};
use stepwright_kernel::notation::{self as printed, Declaration, Formula, Part, Piece, Role};
use stepwright_kernel::{Language, Rule, RuleKind};

pub(crate) fn kind(rule: &Rule) -> &'static str {
    match rule.kind {
        RuleKind::Static => "static",
        RuleKind::Dynamic => "dynamic",
    }
}

pub(crate) fn to_json(language: &dyn Language, rule: &Rule) -> Json {
    json!({
        "language": language.name(),
        "id": rule.id,
        "kind": kind(rule),
        "sentence": rule.sentence(),
        "manual": rule.manual,
        "observed": rule.observed,
        "can_reject": rule.can_reject,
        "relation": rule.relation,
        "subject": rule.subject(),
        "premises": rule.premises(),
        "conclusion": rule.conclusion(),
        "formerly": rule.formerly,
        "cases": rule.cases.iter().map(case_to_json).collect::<Json>(),
        "checks": texts(rule.checks),
    })
}

pub(crate) fn declaration_to_json(notation: &Notation, it: &Declaration) -> Json {
    json!({
        "language": notation.language.name(),
        "key": it.key,
        "role": role_name(it.role),
        "templates": texts(it.templates),
        "sentence": it.sentence,
        "equations": it.equations.iter().map(case_to_json).collect::<Json>(),
        "rules": notation.rules_of(it).iter().map(|rule| rule.id).collect::<Json>(),
    })
}

fn case_to_json(case: &printed::Case) -> Json {
    json!({
        "premises": texts(case.premises),
        "conclusion": case.conclusion.to_string(),
        "effects": texts(case.effects),
        "rejects": case.rejects,
        "definition": case.definition,
    })
}

fn texts(formulas: &[Formula]) -> Vec<String> {
    formulas.iter().map(Formula::to_string).collect()
}

/// All that is known of a rule, with at most `limit` cases in each list.
pub(crate) fn explain(notation: &Notation, Entry { rule, fired_by, rejects, checks }: &Entry, limit: usize) -> String {
    let (name, figure) = (notation.language.name(), indent(&inference::rule(rule), 2));
    let mut text = format!("{} ({name}, {})\n{}\n\n{figure}", rule.id, kind(rule), rule.sentence());
    let definitions = notation.definitions(rule);
    for definition in &definitions {
        text += &format!("\nUnfolds: {}\n\n{}", definition.sentence, equations(definition));
    }
    let cases = Vec::from_iter(rule.cases.iter().chain(definitions.iter().flat_map(|it| it.equations)));
    text += &glossary(notation, &cases, notation::part(rule), &definitions);

    let observed = if rule.observed { " (the manual is silent: the rule follows the compiler)" } else { "" };
    text += &format!("\nManual: {}{observed}\n", rule.manual.join(", "));
    if !rule.formerly.is_empty() {
        text += &format!("Formerly: {}\n", rule.formerly.join(", "));
    }
    let ids = |cases: &[&Case]| cases.iter().map(|case| case.id.clone()).collect();
    text += &list("Fired by", "case", ids(fired_by), limit);
    if rule.can_reject {
        text += &list("Rejects", "case", ids(rejects), limit);
    }
    if !checks.is_empty() {
        text += "\nChecks, each with a case that fails on it\n";
    }
    for (check, cases) in checks {
        text += &indent(&wrap(&check.to_string()).join("\n"), 2);
        text += &indent(cases.first().map_or("no case", |case| &case.id), 6);
    }
    if let Some(case) = fired_by.first() {
        text += &format!("\nThe program of {}\n{}", case.id, indent(&case.program().source, 2));
    }
    text
}

/// A judgement with its rules, or a function with its equations and the rules that name it.
pub(crate) fn define(notation: &Notation, it: &'static Declaration, limit: usize) -> String {
    let mut text =
        format!("{} ({}, {})\n{}\n", templates(it), notation.language.name(), role_name(it.role), it.sentence);
    if !it.equations.is_empty() {
        text += &format!("\n{}", equations(it));
        text += &glossary(notation, &Vec::from_iter(it.equations), it.part, &[it]);
    }
    let rules = Vec::from_iter(notation.rules_of(it).iter().map(|rule| rule.id.to_owned()));
    if !rules.is_empty() {
        text += &list(if notation::is_judgement(it.role) { "Defined by" } else { "Named by" }, "rule", rules, limit);
    }
    text
}

pub(crate) fn templates(declaration: &Declaration) -> String {
    texts(declaration.templates).join("   or   ")
}

fn equations(function: &Declaration) -> String {
    function.equations.iter().map(|case| indent(&inference::equation(case), 2)).collect()
}

/// What some cases name, besides what is `shown` already, and the sorts of their metavariables.
fn glossary(notation: &Notation, cases: &[&printed::Case], part: Part, shown: &[&Declaration]) -> String {
    let mut text = String::new();
    for it in notation.named_by(cases.iter().copied()) {
        let mark = match it.role {
            _ if shown.iter().any(|known| known.key == it.key) => continue,
            Role::Relation => continue,
            Role::Judgement => String::new(),
            role => format!("   ({})", role_name(role)),
        };
        text += &format!("  {}{mark}\n{}", templates(it), indent(&fill(it.sentence), 6));
    }
    let mut sorts: Vec<(&str, Vec<&str>)> = Vec::new();
    for piece in cases.iter().flat_map(|case| notation::formulas(case)).flat_map(Formula::pieces) {
        let Piece::Variable(variable) = piece else { continue };
        let Some(sort) = notation.sort_of(variable, part) else { continue };
        let letters = Variable::read(variable).letters;
        match sorts.iter_mut().find(|(name, _)| *name == sort.name) {
            Some((_, known)) if known.contains(&letters) => {}
            Some((_, known)) => known.push(letters),
            None => sorts.push((sort.name, vec![letters])),
        }
    }
    let sorts = sorts.iter().map(|(name, letters)| format!("{}: {}", letters.join(", "), name.replace('_', " ")));
    text += &indent(&fill(&Vec::from_iter(sorts).join("; ")), 2);
    if text.is_empty() { text } else { format!("\nWhere\n{text}") }
}

fn list(heading: &str, noun: &str, mut lines: Vec<String>, limit: usize) -> String {
    let all = lines.len();
    lines.truncate(limit);
    lines.extend((all > limit).then(|| format!("… and {} more (see --all)", all - limit)));
    format!("\n{heading} {}\n{}", count(all, noun), indent(&lines.join("\n"), 2))
}
