//! The value that a literal's text stands for, and the text for a value.

use super::lexer::Token;
use super::numbered;
use super::tree::{Decimal, Literal};
use num_bigint::BigInt;
use std::fmt;
use stepwright_kernel::{Diagnostic, Int, Refusal, Span, limits};

/// Each letter that may follow a backslash, with the character that the two stand for.
const ESCAPES: [(char, char); 10] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('0', '\0'),
    ('\\', '\\'),
    ('"', '"'),
    ('\'', '\''),
];

/// Reads a token's text, if the token is a literal.
pub(super) fn literal(token: Token, text: &str, span: Span) -> Result<Option<Literal>, Refusal> {
    Ok(Some(match token {
        Token::Bool(truth) => Literal::Bool(truth),
        Token::Integer => Literal::Int(integer(text, span)?),
        Token::Rational => Literal::Rational(decimal(text, span)?),
        Token::Imaginary => Literal::Imaginary(decimal(&text[..text.len() - 1], span)?),
        Token::String => Literal::String(unquoted(text, span)?.into()),
        Token::Char => match unquoted(text, span)?.parse() {
            Ok(character) => Literal::Char(character),
            Err(_) => return Err(Diagnostic::syntax(span, "a character literal holds exactly one character").into()),
        },
        _ => return Ok(None),
    }))
}

fn integer(text: &str, span: Span) -> Result<Int, Refusal> {
    let digits = text.replace('_', "");
    let in_base = |digits: &str, base| BigInt::parse_bytes(digits.as_bytes(), base).map(Int::from);
    let number = match digits.split_at_checked(2) {
        Some(("0x", hex)) if hex.contains(char::is_lowercase) && hex.contains(char::is_uppercase) => {
            return Err(numbered("005", span, "a hexadecimal literal is all in lower case or all in upper case"));
        }
        Some(("0x", hex)) => in_base(hex, 16),
        Some(("0b", bits)) => in_base(bits, 2),
        _ => Int::parse(&digits),
    };
    number
        .filter(|number| number.bits() <= limits::NUMBER_BITS)
        .ok_or_else(|| Refusal::Error(limits::passed("the size of a number literal in bits", limits::NUMBER_BITS)))
}

fn decimal(text: &str, span: Span) -> Result<Decimal, Refusal> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let places = fraction.bytes().filter(u8::is_ascii_digit).count();
    let scale = integer(&format!("1{}", "0".repeat(places)), span)?;
    Ok(Decimal { digits: integer(&format!("{whole}{fraction}"), span)?, scale })
}

/// What stands between the quotes, with its escape sequences read.
fn unquoted(text: &str, span: Span) -> Result<String, Refusal> {
    // Two `\u` escapes can be the halves of one character, so the text is gathered as UTF-16.
    let mut units = Vec::new();
    let mut rest = &text[1..text.len() - 1];
    while let Some((plain, after)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = escape(after).ok_or_else(|| {
            let backslash = span.end as usize - after.len() - 2;
            let letter = after.chars().next().unwrap_or_default();
            let message = match letter {
                'u' => "`\\u` takes exactly four hexadecimal digits".to_owned(),
                _ => format!("`\\{}` is not an escape sequence", letter.escape_debug()),
            };
            numbered("004", Span::new(0, backslash..backslash + 1 + letter.len_utf8()), message)
        })?;
        units.push(unit);
        rest = &after[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).map_err(|_| {
        Refusal::Unsupported("a `\\u` escape gives half of a surrogate pair, which is no Unicode character".into())
    })
}

/// The code unit for what follows a backslash, and the length of its spelling.
fn escape(after: &str) -> Option<(u16, usize)> {
    match after.strip_prefix('u') {
        Some(code) => {
            let digits = code.get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
            Some((u16::from_str_radix(digits, 16).ok()?, 5))
        }
        None => ESCAPES.iter().find(|(letter, _)| after.starts_with(*letter)).map(|(_, meant)| (*meant as u16, 1)),
    }
}

/// A text as a literal between these quotes.
pub(crate) fn quoted(text: &str, quote: char) -> String {
    let spelling = |character: char| match ESCAPES.iter().find(|(_, meant)| *meant == character) {
        _ if character != quote && character != '\\' && !character.is_control() => character.to_string(),
        Some((letter, _)) => format!("\\{letter}"),
        None => format!("\\u{:04X}", character as u32),
    };
    format!("{quote}{}{quote}", text.chars().map(spelling).collect::<String>())
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Int(number) => number.fmt(f),
            Literal::Rational(number) => number.fmt(f),
            Literal::Imaginary(number) => write!(f, "{number}i"),
            Literal::Char(character) => f.write_str(&quoted(&character.to_string(), '\'')),
            Literal::String(text) => f.write_str(&quoted(text, '"')),
            Literal::Bool(truth) => f.write_str(if *truth { "True" } else { "False" }),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (digits, places) = (self.digits.to_string(), self.scale.to_string().len() - 1);
        let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        match padded.split_at(padded.len() - places) {
            (whole, "") => f.write_str(whole),
            (whole, fraction) => write!(f, "{whole}.{fraction}"),
        }
    }
}
