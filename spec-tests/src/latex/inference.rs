//! Typesets formulas, rules and equations with the macros of `preamble.tex`.

use super::characters::{Face, letters, spell};
use crate::notation::formula::{self, Variable, around_arrow, around_sign};
use crate::notation::{self, Notation};
use crate::report::inference;
use stepwright_kernel::Rule;
use stepwright_kernel::notation::{Case, Declaration, Formula, Piece};

/// A sentence. Its only markup is `code` between backticks.
pub(super) fn prose(sentence: &str) -> String {
    let (mut text, mut rest) = (String::new(), sentence);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((inside, after)) = after.split_once('`')
    {
        text += &(spell(before, Face::Sentence) + &code(inside));
        rest = after;
    }
    text + &spell(rest, Face::Sentence)
}

pub(super) fn code(text: &str) -> String {
    format!(r"\code{{{}}}", spell(text, Face::Monospace))
}

pub(super) fn unlinked(piece: Piece) -> String {
    match piece {
        Piece::Variable(text) => {
            let Variable { letters: name, subscript, primes, mark } = Variable::read(text);
            let script = |sign, text: String| if text.is_empty() { text } else { format!("{sign}{{{text}}}") };
            format!("${}{}{}$", letters(name), script('_', subscript), script('^', r"\prime".repeat(primes) + mark))
        }
        Piece::Syntax(text) => code(text),
        piece => spell(piece.text(), Face::Formula),
    }
}

/// A template, which does not link to what it declares.
pub(super) fn template(template: Formula) -> String {
    formula::pieces(template).into_iter().map(unlinked).collect()
}

pub(super) fn anchor(notation: &Notation, key: &str) -> String {
    format!("{}.{key}", notation.language.name())
}

/// A rule's cases, and the definitions that they unfold to.
pub(super) fn rule(notation: &Notation, rule: &Rule) -> String {
    if rule.cases.is_empty() {
        let is_bar = |line: &&str| line.starts_with('─');
        let line =
            |line: &str| format!("\\clause{{{}}}\n", if is_bar(&line) { r"\hrulefill".to_owned() } else { code(line) });
        return inference::rule(rule).lines().map(line).collect();
    }
    let cases = Vec::from_iter(rule.cases.iter().map(|it| case(notation, rule, it)));
    let mut text = match rule.cases.iter().all(|case| case.premises.is_empty()) {
        true => format!("\\begin{{axioms}}\n{}\n\\end{{axioms}}\n", cases.join("\\par\n")),
        false => format!("\\begin{{inferences}}\n{}\n\\end{{inferences}}\n", cases.join("\\also\\quad\n")),
    };
    for definition in notation.definitions(rule) {
        text += &format!("\\emph{{Unfolds:}} {}\\nopagebreak\n", prose(definition.sentence));
        text += &equations(notation, definition);
    }
    text
}

fn case(notation: &Notation, rule: &Rule, case: &Case) -> String {
    let mut below = halves(notation, around_arrow(case.conclusion)) + &clause(notation, "with", case.effects);
    if case.rejects {
        below += r"\joint\quad\rejected";
    }
    let premise = |premise: &Formula| {
        let check = if notation::is_check(rule, *premise) { r"\orelse" } else { "" };
        format!(r"\fitted{{{}{check}}}", linked(notation, premise.pieces()))
    };
    match Vec::from_iter(case.premises.iter().map(premise)).join("\\also\n  ") {
        none if none.is_empty() => format!(r"\fitted{{{below}}}"),
        above => format!("\\inference{{{above}}}\n  {{{below}}}"),
    }
}

pub(super) fn equations(notation: &Notation, function: &Declaration) -> String {
    let equation = |case: &Case| {
        let (conditions, effects) = (clause(notation, "if", case.premises), clause(notation, "with", case.effects));
        format!("\\clause{{{}{conditions}{effects}}}\n", halves(notation, around_sign(case.conclusion)))
    };
    function.equations.iter().map(equation).collect()
}

fn halves(notation: &Notation, halves: [Vec<Piece>; 2]) -> String {
    let halves = halves.into_iter().filter(|half| !half.is_empty());
    Vec::from_iter(halves.map(|half| linked(notation, half))).join(r"\joint{}")
}

fn clause(notation: &Notation, word: &str, formulas: &[Formula]) -> String {
    match Vec::from_iter(formulas.iter().map(|formula| linked(notation, formula.pieces()))).join(r",\joint{}") {
        none if none.is_empty() => none,
        formulas => format!(r"\joint\quad {word}~{formulas}"),
    }
}

fn linked(notation: &Notation, pieces: impl IntoIterator<Item = Piece>) -> String {
    let set = |piece| match piece {
        // Word by word, since a link cannot go on from one page to the next.
        Piece::Name { text, key } => {
            let is_construct = notation.get(key).is_some_and(formula::is_construct);
            let set = |word| if is_construct { code(word) } else { spell(word, Face::Formula) };
            let link = |word| format!(r"\hyperlink{{{}}}{{{}}}", anchor(notation, key), set(word));
            Vec::from_iter(text.split(' ').map(link)).join(" ")
        }
        Piece::Syntax(_) => unlinked(piece) + r"\lastresort{}",
        piece => unlinked(piece),
    };
    pieces.into_iter().map(set).collect()
}
