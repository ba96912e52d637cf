//! What the comments in an example claim: that a line is an error, or that a variable has a value.

use super::sentences::{is_hedged, names_a_compile_error};
use std::ops::Range;

/// How sure it is that the author means the code to be rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Confidence {
    /// If it is accepted, the page is wrong.
    Firm,
    /// As `Firm`, unless the code fails when it runs, which may be the error that is meant.
    UnlessItFails,
    /// Either answer is right.
    Likely,
    /// A rejection may be meant, so it is not reported.
    Possible,
}

pub(super) struct ErrorClaim {
    /// Where it is made.
    pub at: Range<usize>,
    /// The lines that it is about. `None` is the whole example.
    pub lines: Option<Range<usize>>,
    pub confidence: Confidence,
    /// The error is said to be one of scope, so a name that is not declared can be it.
    pub about_names: bool,
    pub rule: Option<String>,
}

/// That something has a value. Without a subject it is about the line that it stands on.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ValueClaim {
    pub subject: Option<String>,
    pub value: String,
}

pub(super) fn is_about_names(text: &str) -> bool {
    pattern!(
        r"(?i)declar|defined|unknown|unbound|scope|exist|visible|\bsees?\b|access|again|twice|already|same name|shadow"
    )
    .is_match(text)
}

/// Whether a comment says that its line is rejected.
pub(super) fn error(comment: &str) -> Option<Confidence> {
    let comment = comment.trim_start_matches(|it: char| !it.is_alphanumeric()).trim_end();
    // The reason that follows the claim may have any words.
    let claim = comment.split([':', ',', '(']).next().unwrap_or(comment);
    if names_a_compile_error(comment) {
        let opens = names_a_compile_error(claim) && !is_hedged(claim) && !pattern!(r"(?i)^(ok|fine)\b").is_match(claim);
        return Some(if opens || !is_hedged(comment) { Confidence::Firm } else { Confidence::Possible });
    }
    let is_bare = pattern!(
        r"(?i)^(this is )?(an? )?(error|rejected|illegal|not allowed|forbidden)(\s*$|\s*[-:,!(.]| here| because)"
    );
    let is_of_a_run = pattern!(r"(?i)run|fail|zero|overflow|call").is_match(comment);
    match () {
        _ if is_bare.is_match(comment) && !is_of_a_run => Some(Confidence::UnlessItFails),
        _ if is_bare.is_match(comment) || pattern!(r"(?i)^(invalid|wrong|bad)\b").is_match(comment) => {
            Some(Confidence::Likely)
        }
        _ => None,
    }
}

/// The claims of a comment such as `a is now 'none' and b equals 2`.
pub(super) fn values(comment: &str) -> Vec<ValueClaim> {
    let named = pattern!(
        r"^(?i:(?:now|here|so|then|afterwards),? )?(?i:the value of )?[`']?(%?[A-Za-z_]\w*(?:\.\w+|\[[^\]]*\])*)[`']?",
        r"(?: (?:now|still|then))?(?: (?:is(?: now| still| then)?(?: equal to| worth| set to)?|equals(?: to)?|holds|",
        r"has(?: now)?(?: the)? value|evaluates to|becomes) | ?==? ?)",
    );
    let unnamed = pattern!(r"^(?:=>|->|→|==?|(?i:evaluates to|returns|gives|yields|prints|outputs|result):?)? ?");
    let text = comment.split_whitespace().collect::<Vec<_>>().join(" ");
    let (mut rest, mut claims) = (text.as_str(), Vec::new());
    loop {
        let (subject, opening) = match named.captures(rest) {
            Some(parts) => (Some(parts[1].to_owned()), parts[0].len()),
            None if claims.is_empty() => (None, unnamed.find(rest).map_or(0, |found| found.end())),
            None => return claims,
        };
        let Some((value, more)) = value(&rest[opening..], subject.is_some()) else { return claims };
        claims.push(ValueClaim { subject, value: value.to_owned() });
        rest = pattern!(r"^[,;]? ?(and )?").find(more).map_or(more, |joint| &more[joint.end()..]);
    }
}

/// The value that starts a text, and what follows it. Words after it must not qualify it, as `or 2` would.
fn value(text: &str, is_named: bool) -> Option<(&str, &str)> {
    let end = pattern!(
        r"^(\.?$|\. [A-Z]|, |; \w|: | \([a-z]+ [^)]*\)\.?$| (and|because|since|as|here|now|again|too|after|at this)\b)"
    );
    let quoted = pattern!(r"^(?:`([^`]+)`|'([^']{2,})')").captures(text);
    let (value, rest) = match quoted {
        Some(parts) => (parts.get(1).or(parts.get(2))?.as_str(), &text[parts[0].len()..]),
        None => text.split_at(outside_brackets(text).find(|at| *at > 0 && end.is_match(&text[*at..]))?),
    };
    let is_literal = pattern!(r#"^(-?\d|["'(\[{]|(?i:true|false|none)$|(some|left|right)\b|tz\d|KT1)"#).is_match(value);
    let is_constructor = is_named && pattern!(r"^[A-Z]\w*(\(.*\))?$").is_match(value);
    let has_prose = pattern!(r#"^[^"(\[{]* [a-z]{2}|;$"#).is_match(value);
    let is_qualified = !end.is_match(rest) || pattern!(r"^, (\d|or|if|then|unless|when|\.\.\.)").is_match(rest);
    ((is_literal || is_constructor) && !has_prose && !is_qualified).then_some((value, rest))
}

/// The offsets that are in no bracket and no string, the end among them.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut quoted, mut escaped) = (0, false, false);
    text.char_indices().chain([(text.len(), ' ')]).filter_map(move |(at, character)| {
        let is_outside = depth == 0 && !quoted;
        match character {
            '"' if !escaped => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if !quoted => depth -= 1,
            _ => {}
        }
        escaped = character == '\\' && !escaped;
        is_outside.then_some(at)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(comment: &str) -> Vec<String> {
        values(comment).iter().map(|it| format!("{}={}", it.subject.as_deref().unwrap_or(""), it.value)).collect()
    }

    #[test]
    fn values_are_read_as_authors_write_them() {
        assert_eq!(read("m[0] is now 'none' and w equals \"a and b\""), ["m[0]=none", "w=\"a and b\""]);
        assert_eq!(read(" `p` is equal to (4, \"a\"). "), ["p=(4, \"a\")"]);
        assert_eq!(read("l = [0; 1], n = 2"), ["l=[0; 1]", "n=2"]);
        assert_eq!(read("z is 3 + 4i because i is added"), ["z=3 + 4i"]);
        assert_eq!(read("=> 1.5"), ["=1.5"]);
    }

    #[test]
    fn other_remarks_claim_no_value() {
        for remark in
            ["k is the key", "v is typed nat", "n is 0 or 1", "n is 2 times m", "10 weeks", "x = 5;", "i is 1, 2, 3"]
        {
            assert_eq!(read(remark), [""; 0], "{remark}");
        }
    }

    #[test]
    fn a_remark_about_errors_is_not_always_a_claim() {
        assert_eq!(error(" compilation error: there is no cast "), Some(Confidence::Firm));
        assert_eq!(error("<- error"), Some(Confidence::UnlessItFails));
        assert_eq!(error("no compilation error"), Some(Confidence::Possible));
        assert_eq!(error("error message for the caller"), None);
    }
}
