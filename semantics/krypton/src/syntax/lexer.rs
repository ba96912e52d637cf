//! Splits a text into tokens.

use super::numbered;
use super::tree::Operator;
use logos::{Lexer, Logos};
use stepwright_kernel::{Refusal, Span, noting_pasted, stray_character};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
#[logos(subpattern integer = r"[0-9][0-9_]*|0b_*[01][01_]*|0x_*[0-9a-fA-F][0-9a-fA-F_]*")]
#[logos(subpattern rational = r"[0-9]([0-9_]*[0-9])?\.[0-9][0-9_]*")]
pub(super) enum Token {
    #[token("...", line_comment)]
    #[token(">>", normal_comment)]
    #[token(">>>", nested_comment)]
    Comment,

    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("(?&integer)")]
    Integer,
    #[regex("(?&rational)")]
    Rational,
    #[regex("((?&integer)|(?&rational))i")]
    Imaginary,
    #[token("\"", |lexer| closing_quote(lexer, b'"'))]
    String,
    #[token("'", |lexer| closing_quote(lexer, b'\''))]
    Char,
    #[token("True", |_| true)]
    #[token("False", |_| false)]
    Bool(bool),

    #[token("As")]
    As,
    #[token("Block")]
    Block,
    #[token("Const")]
    Const,
    #[token("Continue")]
    Continue,
    #[token("Default")]
    Default,
    #[token("Else")]
    Else,
    #[token("For")]
    For,
    #[token("Func")]
    Func,
    #[token("If")]
    If,
    #[token("Leave")]
    Leave,
    #[token("Let")]
    Let,
    #[token("Return")]
    Return,
    #[token("Var")]
    Var,
    #[token("While")]
    While,
    #[token("With")]
    With,
    /// A reserved word that no construct uses.
    #[token("Left")]
    #[token("Right")]
    Reserved,

    #[token("~", |_| Operator::Complement)]
    #[token("Not", |_| Operator::Not)]
    Prefix(Operator),
    #[token("**", |_| Operator::Power)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("Div", |_| Operator::Div)]
    #[token("Mod", |_| Operator::Mod)]
    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Subtract)]
    #[token("&", |_| Operator::BitAnd)]
    #[token("^", |_| Operator::BitXor)]
    #[token("|", |_| Operator::BitOr)]
    #[token("->", |_| Operator::ShiftRight)]
    #[token("<-", |_| Operator::ShiftLeft)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::AtMost)]
    #[token(">=", |_| Operator::AtLeast)]
    #[token(">", |_| Operator::Greater)]
    #[token("==", |_| Operator::Equal)]
    #[token("!=", |_| Operator::Unequal)]
    #[token("And", |_| Operator::And)]
    #[token("Xor", |_| Operator::Xor)]
    #[token("Or", |_| Operator::Or)]
    Infix(Operator),
    /// `+=` and its like are lexemes, though no statement uses them.
    #[regex(r"([-+*/&|^]|\*\*)=")]
    CompoundEquals,

    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    End,
}

/// The tokens of a text without its comments. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Refusal> {
    let mut lexer = Token::lexer(text);
    if text.starts_with('\u{FEFF}') {
        lexer.bump('\u{FEFF}'.len_utf8());
    }
    let mut tokens = Vec::new();
    let mut end = 0;
    for (token, bytes) in lexer.spanned() {
        match token {
            Ok(Token::Comment) => {}
            Ok(token) => {
                end = bytes.end;
                tokens.push((token, Span::new(0, bytes)));
            }
            Err(()) => return Err(no_token(text, bytes)),
        }
    }
    tokens.push((Token::End, Span::new(0, end..end)));
    Ok(tokens)
}

/// The comments and the quoted literals of any text, each with whether it is a comment.
pub(crate) fn asides(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, bool)> {
    Token::lexer(text).spanned().filter_map(|(token, bytes)| match token {
        Ok(Token::Comment) => Some((bytes, true)),
        Ok(Token::String | Token::Char) => Some((bytes, false)),
        _ => None,
    })
}

fn no_token(text: &str, bytes: std::ops::Range<usize>) -> Refusal {
    let start = bytes.start;
    let unclosed = |what| noting_pasted(&format!("this {what} is not closed on its line"), &text[start..]);
    match text[start..].chars().next().unwrap_or_default() {
        '"' => numbered("002", Span::new(0, bytes), unclosed("string")),
        '\'' => numbered("003", Span::new(0, bytes), unclosed("character literal")),
        stray => numbered("001", Span::new(0, start..start + stray.len_utf8()), stray_character(stray)),
    }
}

/// Takes a literal up to its closing quote, or else up to the end of the line, and says whether it was closed.
fn closing_quote(lexer: &mut Lexer<Token>, quote: u8) -> bool {
    let (mut length, mut escaped, mut closed) = (0, false, false);
    for byte in lexer.remainder().bytes().take_while(|byte| !b"\r\n".contains(byte)) {
        length += 1;
        closed = byte == quote && !escaped;
        escaped = byte == b'\\' && !escaped;
        if closed {
            break;
        }
    }
    lexer.bump(length);
    closed
}

fn line_comment(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}

/// Ends at the first `<<` that is not the `<<<` of the other kind of comment.
fn normal_comment(lexer: &mut Lexer<Token>) {
    skip_comment(lexer, |rest| match rest {
        [b'<', b'<', b'<', ..] => (3, 0),
        [b'<', b'<', ..] => (2, -1),
        _ => (1, 0),
    });
}

fn nested_comment(lexer: &mut Lexer<Token>) {
    skip_comment(lexer, |rest| match rest {
        [b'>', b'>', b'>', ..] => (3, 1),
        [b'<', b'<', b'<', ..] => (3, -1),
        _ => (1, 0),
    });
}

/// Skips to the end of a comment, or of the text. `lexeme` gives the length of what comes next and its effect on the
/// number of open comments.
fn skip_comment(lexer: &mut Lexer<Token>, lexeme: impl Fn(&[u8]) -> (usize, isize)) {
    let rest = lexer.remainder().as_bytes();
    let (mut skipped, mut open) = (0, 1);
    while open > 0 && skipped < rest.len() {
        let (length, opened) = lexeme(&rest[skipped..]);
        skipped += length;
        open += opened;
    }
    lexer.bump(skipped);
}
