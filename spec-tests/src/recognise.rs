//! Tells a program's language from its text, where that is plain.

use crate::languages;
use crate::protocol::oracle::guarded;
use regex_lite::Regex;
use std::sync::LazyLock;
use stepwright_kernel::{Language, Program};

/// How each language's programs begin, after their comments. A mistake further on is for that language to report.
const OPENINGS: [(&str, &str); 4] = [
    ("archetype", r"archetype\s+[%\w/(]"),
    ("fate", r"\(\s*fate_version\b"),
    ("krypton", r"(Var|Let|Const)\s+\w+\s*(=|As\b)|Func\s+\w+\s*\(|Output\s*\("),
    ("michelson", r#"(\{\s*)?((parameter|storage)(\s*[(%]|\s+\w+\s*[;%])|(code|input|output)\s*\{|view\s*")"#),
];

/// The comments of all the languages, by how they open and close.
const COMMENTS: [(&str, &str); 7] =
    [("//", "\n"), ("#", "\n"), (";;", "\n"), ("...", "\n"), ("/*", "*/"), ("(*", "*)"), (">>>", "<<<")];

/// The language whose programs begin as this text does.
pub(crate) fn by_opening(text: &str) -> Option<&'static dyn Language> {
    static PATTERNS: LazyLock<[Regex; 4]> =
        LazyLock::new(|| OPENINGS.map(|(_, opening)| Regex::new(&format!("^(?:{opening})")).expect("a sound pattern")));
    let code = after_comments(text);
    let start = &code[..code.floor_char_boundary(1000)];
    let ((name, _), _) = OPENINGS.iter().zip(&*PATTERNS).find(|(_, pattern)| pattern.is_match(start))?;
    languages::named(name).ok()
}

/// Likewise, or else Krypton if it parses: only that language has no header.
pub(crate) fn by_text(text: &str) -> Option<&'static dyn Language> {
    by_opening(text).or_else(|| {
        let krypton = languages::named("krypton").ok()?;
        let printed = guarded(|| krypton.reprint(&Program::new(text))).ok()?;
        (!printed.trim().is_empty()).then_some(krypton)
    })
}

/// Whether a text in Michelson has the sections of a unit test.
pub(crate) fn is_unit_test(text: &str) -> bool {
    let has = |section| text.split([';', '\n']).any(|part| part.trim_start().split([' ', '{']).next() == Some(section));
    has("input") && has("output")
}

fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    while let Some((inside, close)) = COMMENTS.iter().find_map(|(open, close)| Some((rest.strip_prefix(open)?, close)))
    {
        rest = inside.split_once(close).map_or("", |(_, after)| after).trim_start();
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::Suite;

    #[test]
    fn no_program_of_the_suite_is_taken_for_another_language_and_few_are_not_told() {
        let cases = Suite::built_in(&[]).unwrap().cases;
        // A unit test is told by its name.
        let valid = cases.iter().filter(|it| it.written.rejected.is_none() && !it.written.run.contains_key("holds"));
        let told = valid.filter_map(|case| Some((case, by_text(case.written.program.as_deref()?))));
        let (told, untold): (Vec<_>, Vec<_>) = told.partition(|(_, language)| language.is_some());
        for (case, language) in &told {
            assert_eq!(language.unwrap().name(), case.language.name(), "{}", case.id);
        }
        assert!(untold.len() * 100 < told.len(), "{:?}", Vec::from_iter(untold.iter().map(|(case, _)| &case.id)));
    }

    #[test]
    fn prose_and_other_languages_are_not_told() {
        for text in ["", "# Notes\n", "Let me see.", "storage is cheap", "print(1)", "(+ 1 2)", "{\"code\": 1}"] {
            assert!(by_text(text).is_none(), "{text}");
        }
    }
}
