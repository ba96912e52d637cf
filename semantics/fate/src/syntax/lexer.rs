//! Tokens, and the words that are numbers.

use logos::Logos;

/// How a word spells what it could not otherwise hold.
pub(super) const ESCAPES: [(&str, &str); 4] = [("(lp)", "("), ("(rp)", ")"), ("(sp)", " "), ("(2;)", ";;")];

/// A word is a run of `Letters` and `Escape`s.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    #[regex(r"[ \t\r\n]+")]
    #[regex(r";;[^\r\n]*", allow_greedy = true)]
    Separator,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\((lp|rp|sp|2;)\)")]
    Escape,
    #[regex(r"[^\x00-\x20\x7f();]+|;")]
    Letters,
}

/// A word that Java reads as a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Int(i32),
    Float(f64),
    /// A float that is hexadecimal or not finite.
    Exotic,
}

pub(crate) fn number(word: &str) -> Option<Number> {
    if let Ok(int) = word.parse() {
        return Some(Number::Int(int));
    }
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let hexadecimal = unsigned.strip_prefix("0x").and_then(|digits| digits.split_once(['p', 'P']));
    let is_hexadecimal = hexadecimal.is_some_and(|(digits, exponent)| {
        digits.chars().all(|digit| digit.is_ascii_hexdigit() || digit == '.') && exponent.parse::<i32>().is_ok()
    });
    if is_hexadecimal || ["NaN", "Infinity"].contains(&unsigned) {
        return Some(Number::Exotic);
    }
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let float: f64 = word.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(word).parse().ok()?;
    Some(if float.is_finite() { Number::Float(float) } else { Number::Exotic })
}
