//! A formula as its author wrote it, with what each word turned out to be.

use std::fmt;

const VARIABLE: char = '\u{1}';
const SYNTAX: char = '\u{2}';
/// Followed by a key, `KEY_END` and the text.
const NAME: char = '\u{3}';
const KEY_END: char = '\u{4}';
const END: char = '\u{5}';

/// The marks are control characters in one string, which compiles far faster than a tree of constants.
#[derive(Clone, Copy, Debug)]
pub struct Formula(pub &'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Spaces, and the notation's own words and signs: `for each`, `=`, `∧`.
    Plain(&'static str),
    /// A metavariable, with its subscript, its primes and its `*` or `?`.
    Variable(&'static str),
    /// A word or a sign of a form.
    Syntax(&'static str),
    /// A word or a sign of the judgement or the function that has this key.
    Name { text: &'static str, key: &'static str },
}

impl Piece {
    pub fn text(self) -> &'static str {
        let (Piece::Plain(text) | Piece::Variable(text) | Piece::Syntax(text) | Piece::Name { text, .. }) = self;
        text
    }
}

impl Formula {
    pub fn pieces(self) -> impl Iterator<Item = Piece> {
        self.0.split(END).flat_map(|run| {
            let (plain, marked) = run.split_at(run.find([VARIABLE, SYNTAX, NAME]).unwrap_or(run.len()));
            let marked = marked.chars().next().map(|mark| match (mark, &marked[1..]) {
                (VARIABLE, text) => Piece::Variable(text),
                (_, named) if let Some((key, text)) = named.split_once(KEY_END) => Piece::Name { text, key },
                (_, text) => Piece::Syntax(text),
            });
            (!plain.is_empty()).then_some(Piece::Plain(plain)).into_iter().chain(marked)
        })
    }

    /// The formula with a program's own terms in place of these metavariables.
    pub fn instance(self, terms: &[(&str, String)]) -> String {
        let mut text = String::new();
        for piece in self.pieces() {
            let term = terms.iter().find(|(name, _)| matches!(piece, Piece::Variable(variable) if variable == *name));
            text += match term {
                // Within brackets, an empty sequence shows by itself.
                Some((_, term)) if term.is_empty() && !text.ends_with(['(', '[', '{', '<']) => "ε",
                Some((_, term)) => term,
                None => piece.text(),
            };
        }
        text
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.instance(&[]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMULA: Formula = Formula("\u{1}e\u{5} \u{3}k\u{4}:\u{5} \u{2}nat\u{5} ∧ \u{1}e\u{5}");

    #[test]
    fn marks_are_read_back() {
        let pieces: Vec<_> = FORMULA.pieces().filter(|piece| piece.text() != " ").collect();
        let (e, colon) = (Piece::Variable("e"), Piece::Name { text: ":", key: "k" });
        assert_eq!(pieces, [e, colon, Piece::Syntax("nat"), Piece::Plain(" ∧ "), e]);
    }

    #[test]
    fn an_empty_sequence_is_seen() {
        assert_eq!(Formula("\u{1}e*\u{5} = f(\u{1}e*\u{5})").instance(&[("e*", String::new())]), "ε = f()");
    }

    #[test]
    fn a_term_is_not_read_as_a_formula() {
        assert_eq!(FORMULA.instance(&[("e", "\u{1}e\u{5}".into())]), "\u{1}e\u{5} : nat ∧ \u{1}e\u{5}");
    }
}
