//! The values of literal tokens.

use super::lexer::{Kind, Token};
use super::tree::Literal;
use crate::tezos::{Curve, parse_timestamp};
use stepwright_kernel::{Diagnostic, Int, Refusal, limits};

pub(crate) const DURATION_UNITS: [(char, i64); 5] = [('w', 604_800), ('d', 86_400), ('h', 3_600), ('m', 60), ('s', 1)];

/// A decimal is reduced to its lowest terms, which takes quadratic time.
const DECIMAL_PLACES: u32 = 10_000;

/// `None` if the token is no literal.
pub(super) fn literal(token: Token) -> Result<Option<Literal>, Refusal> {
    let text = token.text;
    let invalid = |message: &str| Refusal::from(Diagnostic::syntax(token.span, message));
    Ok(Some(match token.kind {
        Kind::Keyword if text == "true" || text == "false" => Literal::Bool(text == "true"),
        Kind::Keyword if text == "Unit" => Literal::Unit,
        Kind::Integer if text.ends_with('i') => Literal::Int(digits(text)?),
        Kind::Integer => Literal::Nat(digits(text)?),
        Kind::Decimal | Kind::Tez if decimals(text) > DECIMAL_PLACES => {
            return Err(Refusal::Error(limits::passed("the number of decimal places", DECIMAL_PLACES)));
        }
        Kind::Decimal => Literal::Decimal(digits(text)?, decimals(text) + if text.ends_with('%') { 2 } else { 0 }),
        Kind::Tez => Literal::Tez(mutez(text, digits(text)?).map_err(invalid)?),
        Kind::Duration => Literal::Duration(seconds(text)?.ok_or_else(|| invalid("units go in the order w d h m s"))?),
        Kind::Date => Literal::Date(date(text).ok_or_else(|| invalid("there is no such date"))?),
        Kind::Bytes => bytes(&text[2..]).ok_or_else(|| invalid("bytes need an even number of hexadecimal digits"))?,
        Kind::Scalar if text.starts_with('-') => Literal::Scalar(-&digits(text)?),
        Kind::Scalar => Literal::Scalar(digits(text)?),
        Kind::String => Literal::String(unescape(text)),
        Kind::Address => Literal::Address(text.trim_start_matches('@').to_owned()),
        _ => return Ok(None),
    }))
}

/// The number that the digits of a text spell, whatever stands between them.
fn digits(text: &str) -> Result<Int, Refusal> {
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    let number = Int::parse(&digits).filter(|number| number.bits() <= limits::NUMBER_BITS);
    number.ok_or_else(|| Refusal::Error(limits::passed("the size of a number in bits", limits::NUMBER_BITS)))
}

fn decimals(text: &str) -> u32 {
    text.split_once('.').map_or(0, |(_, fraction)| fraction.bytes().filter(u8::is_ascii_digit).count() as u32)
}

pub(crate) fn power_of_ten(exponent: u32) -> Int {
    num_bigint::BigInt::from(10).pow(exponent).into()
}

fn mutez(text: &str, digits: Int) -> Result<i64, &'static str> {
    let unit = [("utz", 0), ("mtz", 3)].iter().find(|(unit, _)| text.ends_with(unit)).map_or(6, |(_, zeros)| *zeros);
    match (&digits * &power_of_ten(unit)).div_rem_euclid(&power_of_ten(decimals(text))) {
        Some((mutez, rest)) if rest.is_zero() => mutez.to_i64().ok_or("an amount is at most 9223372036854775807utz"),
        _ => Err("an amount is a whole number of mutez"),
    }
}

/// `None` if the units are out of order.
fn seconds(text: &str) -> Result<Option<Int>, Refusal> {
    let (mut total, mut rest) = (Int::ZERO, text);
    for (unit, length) in DURATION_UNITS {
        if let Some((count, after)) = rest.split_once(unit).filter(|(count, _)| !count.contains(char::is_alphabetic)) {
            total = &total + &(&digits(count)? * &Int::from(length));
            rest = after;
        }
    }
    Ok(rest.is_empty().then_some(total))
}

fn date(text: &str) -> Option<i64> {
    const THROUGH_MINUTES: usize = "2020-01-01T00:00".len();
    match text.split_at_checked(THROUGH_MINUTES) {
        Some((head, zone)) if !zone.starts_with(':') => parse_timestamp(&format!("{head}:00{zone}")),
        // Michelson reads a leap second, but the language has none.
        Some((_, seconds)) if seconds.starts_with(":60") => None,
        _ => parse_timestamp(text),
    }
}

fn bytes(text: &str) -> Option<Literal> {
    for (suffix, curve) in [("fr", Curve::Fr), ("g1", Curve::G1), ("g2", Curve::G2)] {
        if let Some(digits) = text.strip_suffix(suffix) {
            return Some(Literal::Curve(curve, hex::decode(digits).ok()?));
        }
    }
    hex::decode(text).ok().map(Literal::Bytes)
}

/// A string token's text. `\n` is a new line; any other escaped character stands for itself.
pub(super) fn unescape(token: &str) -> String {
    let mut characters = token[1..token.len() - 1].chars();
    let next = || match characters.next()? {
        '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
        // A file saved with CRLF means the same as one saved with LF.
        '\r' if characters.as_str().starts_with('\n') => characters.next(),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}
