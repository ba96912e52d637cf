//! What someone may mean by a word that is no rule's id.

use super::{Notation, formulas, is_function, is_judgement};
use stepwright_kernel::Rule;
use stepwright_kernel::notation::{Declaration, Formula, Piece};

/// The judgements and functions that go by this: a key, a judgement's name, a whole template, or a template's own words.
pub(crate) fn called(notation: &Notation, query: &str) -> Vec<&'static Declaration> {
    let squeezed = |text: &str| text.replace(|c: char| c.is_whitespace(), "");
    let bare = |text: &str| squeezed(text).replace(['(', ')', ','], "");
    let is_called = |template: &Formula| {
        let own: String = template.pieces().filter(|it| matches!(it, Piece::Name { .. })).map(Piece::text).collect();
        squeezed(&template.to_string()) == squeezed(query) || (!bare(query).is_empty() && bare(&own) == bare(query))
    };
    let fits = |it: &&Declaration| {
        it.key == query || (is_judgement(it.role) && it.name == query) || it.templates.iter().any(is_called)
    };
    notation.with_role(|role| is_function(role) || is_judgement(role)).filter(fits).collect()
}

/// The judgements and functions that have each word of the query in a template.
pub(crate) fn mentioning(notation: &Notation, query: &str) -> Vec<&'static Declaration> {
    let has_all = |template: &Formula| terms(query).all(|term| is_written(*template, &term));
    let all = notation.with_role(|role| is_function(role) || is_judgement(role));
    all.filter(|it| terms(query).next().is_some() && it.templates.iter().any(has_all)).collect()
}

/// How much a rule is about a query: 0 unless it has every word. Its id counts most, then its formulas and its sentence.
pub(crate) fn relevance(rule: &Rule, query: &str) -> usize {
    let (id, sentence) = (rule.id.to_lowercase(), rule.sentence().to_lowercase());
    let score = |term: String| {
        let is_quoted = sentence.split('`').skip(1).step_by(2).any(|code| has(code, &term));
        let signs = [
            (16, id.split('.').any(|part| part.replace('-', "_") == term.replace('-', "_"))),
            (8, id.split(['.', '-', '_']).any(|part| part == term)),
            (6, rule.cases.iter().any(|case| is_written(case.conclusion, &term))),
            (2, rule.cases.iter().flat_map(formulas).any(|formula| is_written(formula, &term))),
            (3, is_quoted),
            (2, has(&sentence, &term)),
            (1, term.len() > 2 && id.split(['.', '-', '_']).any(|part| part.starts_with(&term))),
        ];
        signs.iter().filter(|(_, holds)| *holds).map(|(weight, _)| weight).sum::<usize>()
    };
    let scores = Vec::from_iter(terms(query).map(score));
    if scores.contains(&0) { 0 } else { scores.iter().sum() }
}

fn terms(query: &str) -> impl Iterator<Item = String> {
    query.split(|c: char| c.is_whitespace() || c == '.').filter(|term| !term.is_empty()).map(str::to_lowercase)
}

/// Whether a formula has the term in the language's syntax, or in the name of a judgement or a function.
fn is_written(formula: Formula, term: &str) -> bool {
    let mut written = formula.pieces().filter(|piece| matches!(piece, Piece::Syntax(_) | Piece::Name { .. }));
    written.any(|piece| has(&piece.text().to_lowercase(), term))
}

/// Whether a text has the term, and not as a part of a longer word.
fn has(text: &str, term: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(term).any(|(at, _)| {
        let runs_back = term.starts_with(is_letter) && text[..at].ends_with(is_letter);
        let runs_on = term.ends_with(is_letter) && text[at + term.len()..].starts_with(is_letter);
        !runs_back && !runs_on
    })
}
