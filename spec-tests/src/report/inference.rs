//! Rules and equations, laid out for a terminal.

use crate::notation::formula::{around_arrow, around_sign, text};
use stepwright_kernel::notation::{Case, Formula};
use stepwright_kernel::{Rule, RuleKind};

const WIDTH: usize = 96;
/// Between premises on one line.
const GAP: &str = "     ";
/// Before the rest of what does not fit on a line.
const HANG: &str = "    ";

/// Each case of a rule, with the id beside each bar.
pub(crate) fn rule(rule: &Rule) -> String {
    if rule.cases.is_empty() {
        return unstated(rule);
    }
    let cases = Vec::from_iter(rule.cases.iter().map(|it| case(it, rule.id)));
    cases.join(if cases.iter().any(|case| case.contains('\n')) { "\n\n" } else { "\n" })
}

fn case(case: &Case, id: &str) -> String {
    let mut parts = Vec::from(around_arrow(case.conclusion).map(|half| text(&half)));
    parts.extend(clause("with", case.effects));
    parts.extend(case.rejects.then(|| "  ✗ rejected".to_owned()));
    over(case.premises.iter().map(Formula::to_string), flow(parts), id)
}

/// A rule that `judgements!` or `reductions!` wrote, as its own text.
fn unstated(rule: &Rule) -> String {
    let arrow = if rule.kind == RuleKind::Static { '⇒' } else { '⟶' };
    let parts = [format!("{} {}", rule.relation, rule.subject()), format!("{arrow} {}", rule.conclusion())];
    over(rule.premises(), flow(parts), rule.id)
}

pub(crate) fn equation(case: &Case) -> String {
    let halves = around_sign(case.conclusion).map(|half| text(&half));
    flow(halves.into_iter().chain(clause("if", case.premises)).chain(clause("with", case.effects))).join("\n")
}

/// `with a, b`, in parts that may each start a line.
fn clause(word: &str, formulas: &[Formula]) -> Vec<String> {
    let part = |(index, formula)| {
        let (opening, comma) =
            (if index == 0 { format!("  {word} ") } else { String::new() }, index + 1 < formulas.len());
        format!("{opening}{formula}{}", if comma { "," } else { "" })
    };
    formulas.iter().enumerate().map(part).collect()
}

/// Premises share a line while they fit. One that is too long for any has lines of its own.
fn over(premises: impl IntoIterator<Item = String>, below: Vec<String>, id: &str) -> String {
    let (mut lines, mut is_open) = (Vec::<String>::new(), false);
    for premise in premises {
        match lines.last_mut() {
            Some(line) if is_open && width(line) + GAP.len() + width(&premise) <= WIDTH => {
                *line += &format!("{GAP}{premise}");
            }
            _ => {
                is_open = width(&premise) <= WIDTH;
                lines.extend(wrap(&premise));
            }
        }
    }
    if !lines.is_empty() {
        let widest = lines.iter().chain(&below).map(|line| width(line)).max().unwrap_or(0);
        lines.push(format!("{} {id}", "─".repeat(widest)));
    }
    [lines, below].concat().join("\n")
}

/// Parts go on one line while they fit.
fn flow(parts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(&part) <= WIDTH => *line += &format!(" {part}"),
            Some(_) => lines.extend(wrap(&format!("  {}", part.trim_start()))),
            None => lines.extend(wrap(&part)),
        }
    }
    lines
}

/// Breaks a long formula where it is least nested, and at a comma or a connective if it can.
pub(crate) fn wrap(formula: &str) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), formula.to_owned());
    while width(&rest) > WIDTH {
        let mut depth = 0;
        let cost = |(column, (at, c)): (usize, (usize, char))| {
            depth += i32::from("([{⟨".contains(c)) - i32::from(")]}⟩".contains(c));
            let is_joint = || rest[..at].ends_with([',', ';', ':']) || rest[at + 1..].starts_with(['∧', '∨', '⊣', '|']);
            (c == ' ' && column > WIDTH / 3).then(|| (depth + 2 * i32::from(!is_joint()), std::cmp::Reverse(at)))
        };
        let Some((_, at)) = rest.char_indices().enumerate().take(WIDTH + 1).filter_map(cost).min() else { break };
        lines.push(rest[..at.0].trim_end().to_owned());
        rest = format!("{HANG}{}", rest[at.0..].trim_start());
    }
    lines.push(rest);
    lines
}

/// Breaks a sentence between words.
pub(crate) fn fill(sentence: &str) -> String {
    let mut lines = Vec::<String>::new();
    for word in sentence.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

fn width(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn premises_share_lines_and_a_long_one_breaks_outside_its_brackets() {
        let call = format!("f({})", ["argument"; 5].join(", "));
        let premises = ["a".to_owned(), "b".to_owned(), format!("{call} ∧ {call}"), "c".to_owned()];
        let bar = "─".repeat(width(&call) + 6);
        assert_eq!(over(premises, vec!["d".into()], "id"), format!("a     b\n{call}\n    ∧ {call}\nc\n{bar} id\nd"));
    }

    #[test]
    fn a_case_without_premises_is_one_line() {
        let (conclusion, effects) = (Formula("a \u{3}k\u{4}⟶\u{5} b"), &[Formula("c"), Formula("d")]);
        let axiom = Case { premises: &[], conclusion, effects, rejects: false, definition: None };
        assert_eq!(case(&axiom, "id"), "a ⟶ b   with c, d");
    }

    #[test]
    fn a_word_that_is_too_long_is_left_whole() {
        assert_eq!(wrap(&"x".repeat(300)).len(), 1);
    }
}
