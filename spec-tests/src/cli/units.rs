//! Amounts, dates and times in options, and what a number without a unit means there.

use anyhow::{Context, Result};
use std::time::Duration;

/// From 2001 to 5138. A number in this range is plainly a timestamp, not a year, a date or milliseconds.
const PLAIN_TIMESTAMPS: std::ops::Range<i128> = 1_000_000_000..100_000_000_000;

/// The number that a text is, unless it is 0, which is the same in any unit.
pub(super) fn bare(text: &str) -> Option<i128> {
    text.trim().trim_matches('"').parse().ok().filter(|number| *number != 0)
}

/// What a value of a call's context means, if its writer may well have meant something else.
pub(super) fn surprise(key: &str, text: &str) -> Option<String> {
    let number = bare(text)?;
    match key {
        "transferred" | "balance" => {
            let tez = format!("{}.{:06}", number / 1_000_000, number % 1_000_000);
            let tez = tez.trim_end_matches('0').trim_end_matches('.');
            Some(format!("{number} mutez, which is {tez}tz: write {number}tz for tez, or {number}utz for mutez"))
        }
        "now" if !PLAIN_TIMESTAMPS.contains(&number) => Some(format!(
            "{number} seconds after the start of 1970: write a date as 2024-01-31 or 2024-01-31T12:00:00Z"
        )),
        _ => None,
    }
}

/// An amount with a unit, such as `1.5tz`, in mutez. Michelson's own notation has no units.
pub(super) fn mutez(text: &str) -> Option<u64> {
    let units = [("utz", 0), ("mtz", 3), ("tz", 6)];
    let (number, places) = units.into_iter().find_map(|(unit, places)| Some((text.strip_suffix(unit)?, places)))?;
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    (!whole.is_empty() && fraction.len() <= places).then(|| format!("{whole}{fraction:0<places$}").parse().ok())?
}

/// A time such as `90s`, `20m` or `1h`. A bare number is seconds.
pub(super) fn duration(text: &str) -> Result<Duration> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let read = |(unit, seconds): (&str, f64)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * seconds);
    let duration = units.into_iter().find_map(read).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).context("expected a time above 0, such as 90s, 20m or 1h")
}

/// Likewise, for an option whose name and help do not say that it counts seconds.
pub(super) fn time_limit(text: &str) -> Result<Duration> {
    let duration = duration(text)?;
    if text.parse::<f64>().is_ok() {
        super::warn(format_args!("--time {text} means {text} seconds: write {text}s, {text}m or {text}h"));
    }
    Ok(duration)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_is_read_exactly_or_not_at_all() {
        let read = ["5tz", "1.5tz", "2mtz", "7utz", "0.0000001tz", "1.5utz", "-1tz", "tz", "5"].map(mutez);
        assert_eq!(read, [Some(5_000_000), Some(1_500_000), Some(2000), Some(7), None, None, None, None, None]);
    }
}
