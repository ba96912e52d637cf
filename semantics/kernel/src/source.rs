//! Program text, and places in it.

use std::collections::BTreeMap;
use std::ops::Range;

/// A stretch of source text, in bytes. File 0 is the program itself; see [`Program::file`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Offsets fit in 32 bits because of [`limits::SOURCE_BYTES`](crate::limits::SOURCE_BYTES).
    pub fn new(file: u32, bytes: Range<usize>) -> Span {
        Span { file, start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A source text with all that it may import.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    pub source: String,
    pub path: Option<String>,
    pub files: BTreeMap<String, String>,
    /// `None` is the language's default edition.
    pub edition: Option<String>,
}

impl Program {
    pub fn new(source: impl Into<String>) -> Program {
        Program { source: source.into(), ..Program::default() }
    }

    /// The name and text of the file that a span's `file` stands for.
    pub fn file(&self, file: u32) -> (&str, &str) {
        match file.checked_sub(1).and_then(|index| self.files.iter().nth(index as usize)) {
            Some((name, text)) => (name, text),
            None => (self.path.as_deref().unwrap_or(""), &self.source),
        }
    }

    /// The text under a span.
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).1.get(span.range()).unwrap_or("")
    }

    /// The names to try when the file `importer` imports `written`: first beside the importer, then as written.
    pub fn import_candidates(importer: &str, written: &str) -> [String; 2] {
        let folder = importer.rfind('/').map_or("", |slash| &importer[..=slash]);
        [normalise(&format!("{folder}{written}")), normalise(written)]
    }

    /// The file that `written` names when `importer` imports it. That can be the program itself.
    pub fn resolve_import(&self, importer: u32, written: &str) -> Option<u32> {
        Program::import_candidates(self.file(importer).0, written).iter().find_map(|wanted| {
            let mut names = std::iter::once(self.file(0).0).chain(self.files.keys().map(String::as_str));
            // Most names differ in their last part, which is quick to see.
            let last = wanted.rsplit('/').next().unwrap_or_default();
            let may_be = |name: &str| !name.is_empty() && (name.ends_with(last) || name.ends_with(['/', '.']));
            names.position(|name| may_be(name) && normalise(name) == *wanted).map(|index| index as u32)
        })
    }
}

/// Resolves `.` and `..` without looking at a disk.
fn normalise(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/') {
        match part {
            "." => {}
            "" if !parts.is_empty() => {}
            ".." if parts.last().is_some_and(|last| !["..", ""].contains(last)) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The line and the column, in characters, of a byte offset. Both count from 1.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.rsplit('\n').next().unwrap_or("");
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

/// The message for a character that starts no token. It names those that come from pasting out of a web page.
pub fn stray_character(character: char) -> String {
    pasted(character).unwrap_or_else(|| match character {
        _ if character.is_control() || character.is_whitespace() => {
            format!("unexpected character U+{:04X}", character as u32)
        }
        _ => format!("unexpected character `{character}`"),
    })
}

/// `message`, with a note if the first line of `text` has a character that comes from pasting out of a web page.
pub fn noting_pasted(message: &str, text: &str) -> String {
    match text.chars().take_while(|character| *character != '\n').find_map(pasted) {
        Some(note) => format!("{message}; note the {note}"),
        None => message.to_owned(),
    }
}

fn pasted(character: char) -> Option<String> {
    let (what, remedy) = match character {
        '\u{201C}' | '\u{201D}' | '\u{201E}' => ("curly quote", "write a straight `\"`"),
        '\u{2018}' | '\u{2019}' | '\u{201A}' => ("curly quote", "write a straight `'`"),
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("no-break space", "write a plain space"),
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => ("invisible zero-width character", "delete it"),
        '\u{2013}' | '\u{2014}' | '\u{2212}' => ("typographic dash", "write a plain `-`"),
        _ => return None,
    };
    Some(format!("{what} (U+{:04X}), perhaps pasted from a web page: {remedy}", character as u32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_import_is_found_beside_its_importer_before_as_written() {
        let mut program = Program::new("main");
        program.path = Some("src/main.x".into());
        for name in ["lib.x", "other.x", "src/lib.x"] {
            program.files.insert(name.into(), name.into());
        }
        let found = |written| program.resolve_import(0, written).map(|file| program.file(file).1);
        assert_eq!(found("./lib.x"), Some("src/lib.x"));
        assert_eq!(found("../lib.x"), Some("lib.x"));
        assert_eq!(found("other.x"), Some("other.x"));
        assert_eq!(found("main.x"), Some("main"));
        assert_eq!(found("absent.x"), None);
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(line_and_column("a\néé!", 6), (2, 3));
        assert_eq!(line_and_column("a", 99), (1, 2));
    }
}
