//! A rule, as `rules` and `explain` show it.

use super::text::{count, indent};
use crate::suite::case::Case;
use crate::suite::catalogue::Entry;
use serde_json::{Value as Json, json};
use stepwright_kernel::{Language, Rule, RuleKind};

const WIDTH: usize = 100;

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
    })
}

/// The premises over the conclusion, with the id beside the line.
pub(crate) fn inference(rule: &Rule) -> String {
    let (subject, arrow) = match rule.kind {
        RuleKind::Static => (format!("{} ⊢ {}", rule.relation, rule.subject()), "⇒"),
        RuleKind::Dynamic => (format!("{} {}", rule.relation, rule.subject()), "⟶"),
    };
    let conclusion = format!("{arrow}  {}", rule.conclusion());
    let below = match format!("{subject}  {conclusion}") {
        line if line.chars().count() <= WIDTH => vec![line],
        _ => [wrap(&subject), wrap(&format!("  {conclusion}"))].concat(),
    };
    let above: Vec<String> = rule.premises().iter().flat_map(|premise| wrap(premise)).collect();
    let width = above.iter().chain(&below).map(|line| line.chars().count()).max().unwrap_or(0);
    [above, vec![format!("{} {}", "─".repeat(width), rule.id)], below].concat().join("\n")
}

/// Breaks a long line between words, and indents what follows.
fn wrap(text: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() <= WIDTH => *line += word,
            _ => lines.push(format!("     {word}")),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// All that is known of a rule, with at most `limit` cases in each list.
pub(crate) fn explain(
    language: &dyn Language,
    Entry { rule, fired_by, rejects, checks }: &Entry,
    limit: usize,
) -> String {
    let observed = if rule.observed { " (the manual is silent: the rule follows the compiler)" } else { "" };
    let mut text = format!(
        "{} ({}, {})\n{}\n\n{}\nManual: {}{observed}\n",
        rule.id,
        language.name(),
        kind(rule),
        rule.sentence(),
        indent(&inference(rule), 2),
        rule.manual.join(", ")
    );
    let list = |heading: &str, cases: &[&Case]| {
        let mut lines: Vec<String> = cases.iter().take(limit).map(|case| case.id.clone()).collect();
        lines.extend((cases.len() > limit).then(|| format!("… and {} more (see --all)", cases.len() - limit)));
        format!("\n{heading} {}\n{}", count(cases.len(), "case"), indent(&lines.join("\n"), 2))
    };
    text += &list("Fired by", fired_by);
    if rule.can_reject {
        text += &list("Rejects", rejects);
    }
    if !checks.is_empty() {
        text += "\nChecks, each with a case that fails on it\n";
    }
    for (check, cases) in checks {
        text += &format!("  {check}\n      {}\n", cases.first().map_or("no case", |case| &case.id));
    }
    if let Some(case) = fired_by.first() {
        text += &format!("\nThe program of {}\n{}", case.id, indent(&case.program().source, 2));
    }
    text
}
