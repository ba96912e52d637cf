//! Values as authors write them, in any of the languages or in words.

const SMALL: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

/// The number that a text starts with in words, such as "minus twenty-one", and the length of those words.
pub(super) fn number_in_words(text: &str) -> Option<(i64, usize)> {
    let (mut total, mut group, mut sign, mut end, mut at) = (0, 0, 1, None, 0);
    for word in text.split([' ', '-']).take(12) {
        let letters = word.trim_end_matches(|it: char| !it.is_alphanumeric()).to_lowercase();
        let small = SMALL.iter().position(|it| *it == letters).map(|it| it as i64);
        let tens = TENS.iter().position(|it| *it == letters).map(|it| it as i64 * 10 + 20);
        let is_round = |unit| end.is_none() || group % unit == 0 && total + group > 0 && group % 100 != 10;
        let mut counts = true;
        match (&*letters, small, tens) {
            ("minus" | "negative", ..) if at == 0 => (sign, counts) = (-1, false),
            ("a", ..) if at == 0 => counts = false,
            ("and", ..) if end.is_some() && is_round(100) => counts = false,
            ("hundred", ..) if group < 100 => group = group.max(1) * 100,
            ("thousand", ..) if total == 0 => (total, group) = (group.max(1) * 1000, 0),
            (_, Some(small), _)
                if is_round(if small < 10 { 10 } else { 100 }) && !text.starts_with(['a', 'A'])
                    || end.is_some() && is_round(100) =>
            {
                group += small
            }
            (.., Some(tens)) if is_round(100) => group += tens,
            _ => break,
        }
        end = if counts { Some(at + letters.len()) } else { end };
        at += word.len() + 1;
        if letters.len() < word.len() {
            break;
        }
    }
    end.filter(|end| text.is_char_boundary(*end)).map(|end| (sign * (total + group), end))
}

/// The length of the string or the group in brackets that starts a text.
pub(super) fn enclosed(text: &str) -> Option<usize> {
    let (mut depth, mut quoted, mut escaped) = (0, false, false);
    for (at, character) in text.char_indices() {
        match character {
            '"' if !escaped => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if !quoted => depth -= 1,
            _ => {}
        }
        escaped = character == '\\' && !escaped;
        if depth <= 0 && !quoted {
            return (at > 0).then_some(at + 1);
        }
    }
    None
}

/// The parts of a text between those of the separators that are in no bracket and no string.
pub(in crate::prose) fn items<'t>(text: &'t str, separators: &[char]) -> Vec<&'t str> {
    let (mut all, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(character) = text[at..].chars().next() {
        if separators.contains(&character) {
            all.push(text[start..at].trim());
            start = at + character.len_utf8();
        }
        let group = "\"([{".contains(character).then(|| enclosed(&text[at..])).flatten();
        at += group.unwrap_or(character.len_utf8());
    }
    all.push(text[start..].trim());
    all.retain(|item| !item.is_empty());
    all
}

/// What is left of a text without its literals, constructors, labels and brackets.
fn beyond_literals(text: &str) -> String {
    let literal = pattern!(
        r#""(?:[^"\\]|\\.)*"|'[^']*'|\d{4}-\d\d-\d\d[\w:+-]*|(?:^|[\s(\[{;,])-\d[\w.]*|\b\d[\w.]*%?|\b(?:tz\d|"#,
        r"KT1)\w+|",
        r"\b(?i:true|false|none|some|left|right|pair|elt|unit)\b(?:<[^>]*>)?|[{;] ?\w+ ?= |[\s()\[\]{};,]",
    );
    literal.replace_all(text, "").into_owned()
}

pub(super) fn is_literal(text: &str) -> bool {
    beyond_literals(text).is_empty() && !pattern!(r"^(?i:some|left|right|pair|elt|[()\[\]{};, ]?)$").is_match(text)
}

/// Whether it is a literal, or arithmetic on literals such as `3 + 4i`.
pub(in crate::prose) fn is_constant(text: &str) -> bool {
    is_literal(text) || text.contains(char::is_numeric) && beyond_literals(text).chars().all(|it| "+-*/:".contains(it))
}

pub(in crate::prose) fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_in_words() {
        let read = |text: &'static str| number_in_words(text).map(|(number, length)| (number, &text[length..]));
        assert_eq!(read("Minus twenty-one, so"), Some((-21, ", so")));
        assert_eq!(read("a hundred and five coins"), Some((105, " coins")));
        assert_eq!(read("one two"), Some((1, " two")));
        assert_eq!(read("ten and three"), Some((10, " and three")));
        assert_eq!(read("a list"), None);
    }

    #[test]
    fn a_literal_has_no_names_and_no_operators() {
        for literal in ["-2", "some(\"a b\")", "{ red = 0xc8; n = 1 }", "Pair 1 True", "[]", "(true)", "1.5tz"] {
            assert!(is_literal(literal), "{literal}");
        }
        for other in ["x", "7 / 2", "some", "(+ 1 2)", "f(2)", "7 - 2"] {
            assert!(!is_literal(other), "{other}");
        }
    }
}
