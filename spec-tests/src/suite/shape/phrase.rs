//! Text with holes, which is matched token by token.

use serde::Deserialize;
use std::cell::Cell;
use std::ops::Range;

/// Matching recurses once for each piece.
const PIECES: usize = 100;

#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Phrase(Vec<Piece>);

#[derive(Clone)]
enum Piece {
    Token(String),
    /// `$x`: a name or a literal.
    Word(String),
    /// `$x...`: tokens whose brackets are balanced, with no `,` or `;` outside them.
    Operand(String),
    /// `...`
    Anything,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    text: &'a str,
    start: usize,
}

/// What a hole stands for.
#[derive(Clone, PartialEq)]
pub(super) struct Filled<'a> {
    pub name: &'a str,
    words: Vec<&'a str>,
    /// Where it was first filled.
    pub bytes: Range<usize>,
}

/// One way to fill the holes met so far.
pub(super) type Filling<'a> = Vec<Filled<'a>>;

/// The work that a search has left.
pub(super) struct Effort(pub Cell<usize>);

impl Effort {
    /// Whether any is left afterwards.
    pub(super) fn spend(&self, work: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(work));
        self.0.get() > 0
    }
}

impl TryFrom<String> for Phrase {
    type Error = String;

    fn try_from(written: String) -> Result<Phrase, String> {
        let (mut pieces, mut rest) = (Vec::new(), written.trim());
        while !rest.is_empty() {
            rest = &rest[usize::from(is_escaped(rest))..];
            let (piece, length) = match rest.strip_prefix('$').map(|after| after.split_at(word_length(after))) {
                Some(("", _)) => return Err("a `$` needs a name after it".to_owned()),
                Some((name, after)) if after.starts_with("...") => (Piece::Operand(name.to_owned()), name.len() + 4),
                Some((name, _)) => (Piece::Word(name.to_owned()), name.len() + 1),
                None if rest.starts_with("...") => (Piece::Anything, 3),
                None => (Piece::Token(rest[..token_length(rest)].to_owned()), token_length(rest)),
            };
            pieces.push(piece);
            rest = rest[length..].trim_start();
        }
        match pieces.len() {
            1..=PIECES => Ok(Phrase(pieces)),
            _ => Err(format!("a phrase has from 1 to {PIECES} tokens")),
        }
    }
}

impl Phrase {
    pub(super) fn has_operand(&self, name: &str) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Operand(own) if own == name))
    }

    /// Each way to go on from `filling` in which the phrase is the whole of `tokens`.
    pub(super) fn fill<'a>(&'a self, tokens: &[Token<'a>], filling: &Filling<'a>, effort: &Effort) -> Vec<Filling<'a>> {
        let mut ways = Vec::new();
        fill(&self.0, tokens, filling, effort, &mut ways);
        ways
    }
}

fn fill<'a>(
    pieces: &'a [Piece],
    tokens: &[Token<'a>],
    filling: &Filling<'a>,
    effort: &Effort,
    ways: &mut Vec<Filling<'a>>,
) {
    let Some((piece, later)) = pieces.split_first() else {
        if tokens.is_empty() && effort.spend(ways.len()) && !ways.contains(filling) {
            ways.push(filling.clone());
        }
        return;
    };
    let starts = |test: &dyn Fn(&str) -> bool| Vec::from_iter(tokens.first().filter(|it| test(it.text)).map(|_| 1));
    let (name, lengths) = match piece {
        Piece::Token(token) => ("_", starts(&|text| text == token)),
        Piece::Word(name) => (name.as_str(), starts(&|text| word_length(text) > 0 || text.starts_with('"'))),
        Piece::Operand(name) => (name.as_str(), operand_lengths(tokens)),
        Piece::Anything if later.is_empty() => ("_", vec![tokens.len()]),
        Piece::Anything => ("_", (0..=tokens.len()).collect()),
    };
    for (taken, rest) in lengths.into_iter().map(|length| tokens.split_at(length)) {
        let words = taken.iter().map(|token| token.text);
        match filling.iter().find(|filled| filled.name == name) {
            _ if !effort.spend(if name == "_" { 1 } else { taken.len() }) => return,
            _ if name == "_" => fill(later, rest, filling, effort, ways),
            Some(filled) if words.clone().eq(filled.words.iter().copied()) => fill(later, rest, filling, effort, ways),
            Some(_) => {}
            None => {
                let last = taken[taken.len() - 1];
                let filled =
                    Filled { name, words: words.collect(), bytes: taken[0].start..last.start + last.text.len() };
                fill(later, rest, &[filling.as_slice(), &[filled]].concat(), effort, ways);
            }
        }
    }
}

/// The lengths of the operands that `tokens` starts with.
fn operand_lengths(tokens: &[Token]) -> Vec<usize> {
    let depths = tokens.iter().scan(0_usize, |depth, token| {
        *depth = match token.text {
            "(" | "[" | "{" => *depth + 1,
            ")" | "]" | "}" => depth.checked_sub(1)?,
            "," | ";" if *depth == 0 => return None,
            _ => *depth,
        };
        Some(*depth)
    });
    (1..).zip(depths).filter(|(_, depth)| *depth == 0).map(|(length, _)| length).collect()
}

/// The words, quoted strings and other characters of a text that starts at byte `offset`, less `//` and `/*` comments.
/// The `%` that lets a keyword be a name is left out, as it is in a conclusion.
pub(super) fn tokens(text: &str, offset: usize) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let length = match [("//", "\n"), ("/*", "*/")].into_iter().find(|(opener, _)| rest.starts_with(opener)) {
            Some((_, closer)) => rest.find(closer).map_or(rest.len(), |at| at + closer.len()),
            None if is_escaped(rest) => 1,
            None => {
                let length = token_length(rest);
                tokens.push(Token { text: &rest[..length], start: offset + text.len() - rest.len() });
                length
            }
        };
        rest = rest[length..].trim_start();
    }
    tokens
}

fn is_escaped(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

fn token_length(text: &str) -> usize {
    let mut characters = text.char_indices();
    match characters.next() {
        Some((_, '"')) => loop {
            match characters.next() {
                Some((_, '\\')) => drop(characters.next()),
                Some((at, '"' | '\n')) => return at + 1,
                Some(_) => {}
                None => return text.len(),
            }
        },
        Some((_, first)) => word_length(text).max(first.len_utf8()),
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What the first hole stands for, in each way to match.
    fn ways(phrase: &str, text: &str) -> Vec<String> {
        let phrase = Phrase::try_from(phrase.to_owned()).unwrap();
        let ways = phrase.fill(&tokens(text, 0), &Vec::new(), &Effort(Cell::new(10_000)));
        ways.iter().map(|way| way.first().map_or("", |filled| &text[filled.bytes.clone()]).to_owned()).collect()
    }

    #[test]
    fn an_operand_is_balanced_and_stops_at_a_separator() {
        assert_eq!(ways("f($x..., ...)", "f( g(1, \"(\") /* , */ + 2, 3, 4)"), ["g(1, \"(\") /* , */ + 2"]);
        assert!(ways("f($x...)", "f(1, 2)").is_empty());
    }

    #[test]
    fn a_hole_stands_for_the_same_tokens_each_time() {
        assert_eq!(ways("... $x ... $x ...", "ab + a * é - (é)"), ["é"]);
        assert_eq!(ways("$x... = $x...", "a [1] = a[ 1 ]"), ["a [1]"]);
        assert_eq!((ways("$x + $x", "a + b").len(), ways("$_ + $_", "a + b").len()), (0, 1));
    }

    #[test]
    fn an_escaped_name_is_one_word() {
        assert_eq!(ways("$f(...) % $f", "%map(1) % map"), ["map"]);
    }

    #[test]
    fn a_hopeless_search_ends_with_its_effort() {
        assert!(ways(&format!("{} b", "... a ".repeat(40)), &"a ".repeat(200)).is_empty());
    }
}
