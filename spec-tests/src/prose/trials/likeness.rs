//! Compares a value as it is shown with one as an author writes it, where the language itself cannot.

use crate::prose::claims::Value;
use crate::prose::english::unquoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    Same,
    Other,
    Unclear,
}

#[derive(Clone, Debug, PartialEq)]
enum Part {
    /// With its digits, if it is written in no other way, and its unit.
    Number(f64, String, String),
    Text(String),
    Word(String),
}

/// The literals and words of a value, whatever brackets and separators the author prefers.
fn parts(value: &str) -> Vec<Part> {
    let part = pattern!(
        r#""((?:[^"\\]|\\.)*)"|'([^']*)'|(0x\w+|\d{4}-\d\d-\d\d[\w:]*)|"#,
        r"\(?(-?\d[\d_]*(?:\.\d+)?)\)?(?: ?/ ?(\d+))?([a-z%]\w*)?|",
        r"\w+ ?=|(\w+)(?:<[^(]*>)?"
    );
    let read = |found: regex_lite::Captures| {
        let group = |index| found.get(index).map(|it| it.as_str());
        Some(match (group(1).or(group(2)), group(4), group(3).or(group(7))) {
            (Some(text), ..) => Part::Text(text.to_owned()),
            (_, Some(digits), _) => {
                let (digits, divisor) = (digits.replace('_', ""), group(5).map_or(Some(1.0), |it| it.parse().ok())?);
                let number = digits.parse::<f64>().ok()? / divisor;
                Part::Number(
                    number,
                    if group(5).is_some() { String::new() } else { digits },
                    group(6).unwrap_or("").into(),
                )
            }
            (.., word) => Part::Word(word.map(str::to_lowercase).filter(|it| !["pair", "elt"].contains(&&**it))?),
        })
    };
    part.captures_iter(value).filter_map(read).collect()
}

fn of_parts(found: &Part, claimed: &Part, is_rough: bool) -> Likeness {
    use Part::*;
    let verdict = |is_same| if is_same { Likeness::Same } else { Likeness::Other };
    let mutez =
        |unit: &str| [("tz", 1e6), ("mtz", 1e3), ("utz", 1.0)].into_iter().find(|it| it.0 == unit).map(|it| it.1);
    match (found, claimed) {
        (Number(a, own, unit), Number(b, digits, said)) if unit == said => {
            let places = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len()) as i32;
            let is_whole = |digits: &str| !digits.is_empty() && !digits.contains('.');
            let has_more_digits = ((a * 10f64.powi(places)).round() - a * 10f64.powi(places)).abs() > 1e-9;
            match () {
                _ if is_whole(own) && is_whole(digits) => verdict(own == digits),
                _ if (a - b).abs() <= a.abs() * 1e-14 => Likeness::Same,
                _ if !has_more_digits || digits.is_empty() || (a - b).abs() >= 10f64.powi(-places) => Likeness::Other,
                _ if is_rough => Likeness::Same,
                _ if places >= 2 => Likeness::Unclear,
                _ => Likeness::Other,
            }
        }
        (Number(a, _, unit), Number(b, _, said)) => match (mutez(unit), mutez(said)) {
            (Some(scale), Some(other)) => verdict((a * scale).round() == (b * other).round()),
            (Some(scale), None) if said.is_empty() => verdict(a == b || (a * scale).round() == *b),
            (None, Some(scale)) if unit.is_empty() => verdict((b * scale).round() == *a),
            _ => Likeness::Unclear,
        },
        (Text(a) | Word(a), Text(b) | Word(b))
            if a == b || a.eq_ignore_ascii_case(b) && !matches!((found, claimed), (Text(_), Text(_))) =>
        {
            Likeness::Same
        }
        (Number(..), Word(other) | Text(other)) | (Word(other) | Text(other), Number(..))
            if pattern!(r"^(0x|\d{4}-)").is_match(other) =>
        {
            Likeness::Unclear
        }
        (_, Word(word))
            if !pattern!(r"^(true|false|none|some|left|right|unit|0x\w+|\d.*)$").is_match(word)
                && !matches!(found, Word(_)) =>
        {
            Likeness::Unclear
        }
        _ => Likeness::Other,
    }
}

fn of_rows(found: &[Part], claimed: &[Part], is_rough: bool) -> Likeness {
    let each: Vec<_> = found.iter().zip(claimed).map(|(a, b)| of_parts(a, b, is_rough)).collect();
    match () {
        _ if each.contains(&Likeness::Unclear)
            && (found.len() != claimed.len() || !each.contains(&Likeness::Other)) =>
        {
            Likeness::Unclear
        }
        _ if found.len() != claimed.len() || each.contains(&Likeness::Other) => Likeness::Other,
        _ => Likeness::Same,
    }
}

/// Whether two values are the same, with no allowance for how a sentence puts it.
pub(super) fn plainly(found: &str, claimed: &str) -> Likeness {
    of_rows(&parts(found), &parts(claimed), claimed.ends_with("..."))
}

/// Whether one of the parts of a value is the other.
pub(super) fn has_part(found: &str, claimed: &str) -> bool {
    let (found, claimed) = (parts(found), parts(claimed));
    !claimed.is_empty() && found.windows(claimed.len()).any(|part| of_rows(part, &claimed, false) == Likeness::Same)
}

/// `ty` is the type of what was found, if that is known.
pub(super) fn compare(found: &str, ty: &str, claim: &Value) -> Likeness {
    if ["string", "text", "char"].contains(&&*ty.to_lowercase()) {
        let (found, claimed) = (unquoted(found), unquoted(&claim.value));
        let is_same = found == claimed || claim.may_be_part && found.contains(claimed);
        return if is_same { Likeness::Same } else { Likeness::Other };
    }
    let (mut ours, theirs) = (parts(found), parts(&claim.value));
    if claim.value.ends_with('…') {
        ours.truncate(theirs.len());
    }
    let words = |value: &str| parts(&value.replace('"', " "));
    let is_among = |all: &[Part], one: &Part| all.iter().any(|it| of_parts(it, one, false) == Likeness::Same);
    let is_reordered = ours.len() == theirs.len()
        && theirs.iter().all(|it| is_among(&ours, it))
        && ours.iter().all(|it| is_among(&theirs, it));
    let is_wrapped = matches!(ours.first(), Some(Part::Word(word)) if ["some", "left", "right"].contains(&&**word));
    match of_rows(&ours, &theirs, claim.is_rough) {
        _ if found.is_empty() => Likeness::Unclear,
        Likeness::Same => Likeness::Same,
        _ if !found.contains('"') && found.starts_with('[') && words(found) == words(&claim.value) => Likeness::Same,
        _ if claim.may_be_part && !claim.value.starts_with(['[', '{']) && has_part(found, &claim.value) => {
            Likeness::Same
        }
        _ if is_reordered && (!claim.is_ordered || ty.contains("set") || ty.contains("map")) => Likeness::Same,
        _ if is_wrapped && of_rows(&ours[1..], &theirs, false) == Likeness::Same => Likeness::Unclear,
        _ if claim.may_be_part && !claim.is_ordered && theirs.iter().all(|it| is_among(&ours, it)) => Likeness::Unclear,
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::Likeness::*;
    use super::*;

    #[test]
    fn notation_does_not_matter_and_values_do() {
        for (found, claimed, likeness) in [
            ("[1; 2]", "[1, 2]", Same),
            ("[1; 2]", "[2, 1]", Other),
            ("Pair 1 (Pair 2 True)", "(1, 2, true)", Same),
            ("7 / 2", "3.5", Same),
            ("7 / 2", "3", Other),
            ("1 / 3", "0.33", Unclear),
            ("1.5tz", "1500000utz", Same),
            ("some(3)", "3", Unclear),
            ("none", "3", Other),
            ("(\"K\", 1)", "(\"K\", k)", Unclear),
            ("9007199254740993", "9007199254740992", Other),
        ] {
            assert_eq!(compare(found, "", &Value::new(None, claimed.to_owned())), likeness, "{found} and {claimed}");
        }
    }
}
