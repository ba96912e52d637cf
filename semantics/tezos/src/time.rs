//! Timestamps, as seconds since 1970 and as text.

use chrono::{DateTime, Datelike, SecondsFormat};
use num_bigint::{BigInt, Sign};
use stepwright_kernel::Int;
use stepwright_kernel::limits::NUMBER_BITS;

/// Reads RFC 3339, a time with no zone (UTC), or a date alone (its midnight). A fraction of a second is dropped.
pub fn parse_timestamp(text: &str) -> Option<i64> {
    let completed = |ending: &&str| DateTime::parse_from_rfc3339(&format!("{text}{ending}")).ok();
    let time = ["", "Z", "T00:00:00Z"].iter().find_map(completed).filter(|_| text.is_ascii())?;
    // A leap second is the first second of the next minute; chrono keeps it in the fraction.
    Some(time.timestamp() + i64::from(time.timestamp_subsec_millis() / 1000))
}

/// Reads a string as the chain does: RFC 3339 within the years 0000 to 9999, or else a number of seconds.
pub fn read_timestamp(text: &str) -> Option<Int> {
    let time = DateTime::parse_from_rfc3339(text).ok().and_then(|_| parse_timestamp(text));
    time.filter(|seconds| format_timestamp(*seconds).is_some()).map(Int::from).or_else(|| seconds(text))
}

/// An integer as OCaml's Zarith reads one: a sign, a base, and digits that `_` may follow. No digit at all is zero.
fn seconds(text: &str) -> Option<Int> {
    let (negative, text) = text.strip_prefix('-').map_or((false, text), |rest| (true, rest));
    let (radix, digits) = match text.strip_prefix('+').unwrap_or(text).as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        digits => (10, digits),
    };
    if digits.starts_with(b"_") || digits.len() as u64 > NUMBER_BITS / 3 {
        return None;
    }
    let digits = digits.iter().filter(|byte| **byte != b'_').map(|byte| Some(char::from(*byte).to_digit(radix)? as u8));
    let sign = if negative { Sign::Minus } else { Sign::Plus };
    let number = Int::from(BigInt::from_radix_be(sign, &digits.collect::<Option<Vec<u8>>>()?, radix)?);
    (number.bits() <= NUMBER_BITS).then_some(number)
}

/// RFC 3339 in UTC, or `None` outside the years 0000 to 9999.
pub fn format_timestamp(seconds: i64) -> Option<String> {
    let time = DateTime::from_timestamp(seconds, 0).filter(|time| (0..=9999).contains(&time.year()))?;
    Some(time.to_rfc3339_opts(SecondsFormat::Secs, true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_is_read() {
        for (text, seconds) in [
            ("2019-01-01", 1_546_300_800),
            ("2019-01-01T01:02:03", 1_546_304_523),
            ("2019-01-01T01:02:03.9Z", 1_546_304_523),
            ("2019-01-01T01:02:03-05:30", 1_546_324_323),
            ("2018-12-31T23:59:60Z", 1_546_300_800),
            ("1969-12-31T23:59:59.5Z", -1),
            ("2000-02-29", 951_782_400),
        ] {
            assert_eq!(parse_timestamp(text), Some(seconds), "{text}");
        }
        for text in ["", "12", "2019-02-29", "1900-02-29", "2019-13-01", "2019-1-1", "2019-01-01T24:00:00Z"] {
            assert_eq!(parse_timestamp(text), None, "{text}");
        }
    }

    #[test]
    fn only_years_of_four_digits_are_written() {
        let (first, last) = (-62_167_219_200, 253_402_300_799);
        assert_eq!(format_timestamp(first).unwrap(), "0000-01-01T00:00:00Z");
        assert_eq!(format_timestamp(last).unwrap(), "9999-12-31T23:59:59Z");
        assert_eq!([i64::MIN, first - 1, last + 1, i64::MAX].map(format_timestamp), [None, None, None, None]);
    }
}
