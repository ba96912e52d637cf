//! Reads a file into words and lists, without recursion.

use super::lexer::{ESCAPES, Token};
use super::{Node, Shape};
use logos::Logos;
use stepwright_kernel::{Diagnostic, Refusal, Span, limits, memory, stray_character};

pub(crate) fn parse(file: u32, text: &str) -> Result<Vec<Node>, Refusal> {
    let mut lexer = Token::lexer(text);
    if text.starts_with('\u{FEFF}') {
        lexer.bump('\u{FEFF}'.len_utf8());
    }
    let mut tokens = lexer.spanned().peekable();
    // For each list that is still open: its parenthesis, its spacing and its elder siblings.
    let mut open: Vec<(Span, bool, Vec<Node>)> = Vec::new();
    let mut items = Vec::new();
    let mut separated = true;
    while let Some((token, bytes)) = tokens.next() {
        memory::poll();
        let mut span = Span::new(file, bytes.clone());
        let spaced = std::mem::replace(&mut separated, token == Ok(Token::Separator));
        match token {
            Ok(Token::Separator) => {}
            Ok(Token::Open) => {
                open.push((span, spaced, std::mem::take(&mut items)));
                limits::check_nesting(open.len(), text, span)?;
            }
            Ok(Token::Close) => {
                let unmatched = || Diagnostic::syntax(span, "this `)` closes nothing; in a text, write `(rp)`");
                let (start, was_spaced, siblings) = open.pop().ok_or_else(unmatched)?;
                let shape = Shape::List(std::mem::replace(&mut items, siblings).into());
                items.push(Node { padded: spaced, ..Node::new(start.to(span), was_spaced, shape) });
            }
            Ok(Token::Letters | Token::Escape) => {
                let mut word = unescape(&text[bytes]).to_owned();
                while let Some((_, more)) =
                    tokens.next_if(|(next, _)| matches!(next, Ok(Token::Letters | Token::Escape)))
                {
                    span = span.to(Span::new(file, more.clone()));
                    word.push_str(unescape(&text[more]));
                }
                items.push(Node::new(span, spaced, Shape::Word(word.into())));
            }
            Err(()) => {
                let character = text[bytes.start..].chars().next().unwrap_or_default();
                return Err(Diagnostic::syntax(span, stray_character(character)).into());
            }
        }
    }
    match open.last() {
        Some((span, ..)) => Err(Diagnostic::syntax(*span, "this `(` is never closed; in a text, write `(lp)`").into()),
        None => {
            items.shrink_to_fit();
            Ok(items)
        }
    }
}

fn unescape(piece: &str) -> &str {
    ESCAPES.iter().find(|(escape, _)| *escape == piece).map_or(piece, |(_, meaning)| meaning)
}
