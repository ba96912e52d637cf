//! Reads Michelson's concrete syntax. Macros stay as they are written, and indentation is not checked.

use super::Micheline;
use super::micheline::{ESCAPES, bytes_from_digits, int_from_digits, too_deep};
use std::ops::Range;
use stepwright_kernel::limits::{COLLECTION_LENGTH, NESTING, passed, with_stack};

/// A failure has its byte offset and its cause.
type Parsed<T> = Result<T, (usize, String)>;

/// Reads one expression, or several with `;` between or after them, which make a sequence as in a `.tz` file.
pub fn parse_michelson(text: &str) -> Parsed<Micheline> {
    parse_placed(text).map(|(node, _)| node)
}

/// Likewise, with the bytes of each node in pre-order. They include its parentheses.
pub fn parse_placed(text: &str) -> Parsed<(Micheline, Vec<Range<usize>>)> {
    let mut parser = Parser { text, at: 0, deepest: 0, places: Vec::new() };
    let first = parser.expression(1)?;
    match parser.peek()? {
        None => return Ok((first, parser.places)),
        Some(';') if parser.deepest == NESTING => return Err((parser.at, too_deep())),
        Some(';') => parser.at += 1,
        Some(_) => return parser.expected("`;` or the end of the text"),
    }
    let mut items = parser.items(None, 2)?;
    items.insert(0, first);
    parser.places.insert(0, parser.places[0].start..text.trim_end().len());
    parser.check_nodes()?;
    Ok((Micheline::Seq(items), parser.places))
}

/// The length in bytes of the balanced `{ ... }` that `text` starts with, whether or not its contents parse.
pub fn michelson_block_length(text: &str) -> Option<usize> {
    let mut parser = Parser { text, at: text.starts_with('{').then_some(1)?, deepest: 0, places: Vec::new() };
    let mut open = 1usize;
    while open > 0 {
        match parser.peek().ok()?? {
            '"' => _ = parser.quoted().ok()?,
            character => {
                open = open + usize::from(character == '{') - usize::from(character == '}');
                parser.at += character.len_utf8();
            }
        }
    }
    Some(parser.at)
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn starts_name(character: char) -> bool {
    is_word(character) && !character.is_ascii_digit()
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// The greatest depth reached so far.
    deepest: usize,
    places: Vec<Range<usize>>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn check_nodes(&self) -> Parsed<()> {
        match self.places.len() {
            ..=COLLECTION_LENGTH => Ok(()),
            _ => Err((self.at, passed("the number of nodes in Michelson text", COLLECTION_LENGTH))),
        }
    }

    /// Takes the next character, which is ASCII, and those after it that `continues` allows.
    fn word(&mut self, continues: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest[1..].find(|character| !continues(character)).map_or(rest.len(), |length| length + 1);
        self.at += length;
        &rest[..length]
    }

    /// Passes blanks and comments, and gives the character after them.
    fn peek(&mut self) -> Parsed<Option<char>> {
        loop {
            match self.rest().chars().next() {
                Some(blank) if blank.is_ascii_whitespace() => self.at += 1,
                Some('#') => _ = self.word(|character| character != '\n'),
                Some('/') if self.rest().starts_with("/*") => self.block_comment()?,
                next => return Ok(next),
            }
        }
    }

    /// Block comments nest.
    fn block_comment(&mut self) -> Parsed<()> {
        let (mut end, mut open) = (self.at + 2, 1usize);
        while open > 0 {
            (end, open) = match &self.text.as_bytes()[end..] {
                [b'/', b'*', ..] => (end + 2, open + 1),
                [b'*', b'/', ..] => (end + 2, open - 1),
                [_, ..] => (end + 1, open),
                [] => return Err((self.at, "this comment is never closed".to_owned())),
            };
        }
        self.at = end;
        Ok(())
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let next = self.rest().chars().next();
        let found = next.map_or("the end of the text".to_owned(), |next| format!("`{}`", next.escape_debug()));
        Err((self.at, format!("expected {what}, found {found}")))
    }

    /// Takes a string, and gives what is between its quotes with the escapes still in it.
    fn quoted(&mut self) -> Parsed<&'a str> {
        let start = self.at + 1;
        let mut end = start;
        loop {
            match self.text.as_bytes().get(end) {
                Some(b'"') => break,
                Some(b'\\') => end += 2,
                None | Some(b'\n') => return Err((self.at, "this string is not closed on its line".to_owned())),
                Some(_) => end += 1,
            }
        }
        self.at = end + 1;
        Ok(&self.text[start..end])
    }

    fn string(&mut self) -> Parsed<String> {
        let start = self.at + 1;
        let mut characters = self.quoted()?.char_indices();
        let mut text = String::new();
        while let Some((offset, mut character)) = characters.next() {
            if character == '\\' {
                let written = characters.next().map(|(_, letter)| letter);
                let escape = ESCAPES.iter().find(|(_, letter)| Some(*letter) == written);
                character = escape.ok_or_else(|| (start + offset, "Michelson has no such escape".to_owned()))?.0;
            }
            text.push(character);
        }
        Ok(text)
    }

    /// Expressions separated by `;`, up to `closer` (`None` is the end of the text), which is not taken.
    fn items(&mut self, closer: Option<char>, depth: usize) -> Parsed<Vec<Micheline>> {
        let mut items = Vec::new();
        while self.peek()? != closer {
            let is_block = self.rest().starts_with('{');
            items.push(self.expression(depth)?);
            match self.peek()? {
                Some(';') => self.at += 1,
                next if next == closer => {}
                // The chain's parser needs no `;` after a sequence that is itself a member of one.
                Some(_) if is_block => {}
                _ => return self.expected(if closer.is_some() { "`;` or `}`" } else { "`;` or the end of the text" }),
            }
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// A primitive with its annotations and arguments, or an atom.
    fn expression(&mut self, depth: usize) -> Parsed<Micheline> {
        let applies = self.peek()?.is_some_and(starts_name);
        let number = self.places.len();
        let mut node = self.atom(depth)?;
        if applies && let Micheline::Prim { args, annots, .. } = &mut node {
            while self.peek()?.is_some_and(|next| "@:%$&!?".contains(next)) {
                annots.push(self.word(|character| is_word(character) || ".%@".contains(character)).to_owned());
                self.places[number].end = self.at;
            }
            while !matches!(self.peek()?, None | Some(';' | '}' | ')')) {
                args.push(self.atom(depth + 1)?);
                self.places[number].end = self.at;
            }
        }
        Ok(node)
    }

    fn atom(&mut self, depth: usize) -> Parsed<Micheline> {
        let next = self.peek()?;
        let start = self.at;
        if depth > NESTING {
            return Err((start, too_deep()));
        }
        self.deepest = self.deepest.max(depth);
        let number = self.places.len();
        // What stands between parentheses takes this number itself.
        self.places.extend((next != Some('(')).then_some(start..start));
        self.check_nodes()?;
        let node = with_stack(|| match next {
            Some('"') => self.string().map(Micheline::String),
            Some('-' | '0'..='9') => {
                let word = self.word(is_word);
                let literal = word.strip_prefix("0x").map_or_else(|| int_from_digits(word), bytes_from_digits);
                literal.map_err(|cause| (start, cause))
            }
            Some('{') => {
                self.at += 1;
                let items = self.items(Some('}'), depth + 1)?;
                self.at += 1;
                Ok(Micheline::Seq(items))
            }
            Some('(') => self.parenthesised(depth),
            Some(first) if starts_name(first) => Ok(Micheline::prim(self.word(is_word), Vec::new())),
            _ => self.expected("a Michelson expression"),
        })?;
        self.places[number] = start..self.at;
        Ok(node)
    }

    /// Parentheses add no depth to the tree, so a run of them is counted and not recursed into.
    fn parenthesised(&mut self, depth: usize) -> Parsed<Micheline> {
        let mut open = 0usize;
        while self.peek()? == Some('(') {
            self.at += 1;
            open += 1;
        }
        let node = self.expression(depth)?;
        for _ in 0..open {
            if self.peek()? != Some(')') {
                return self.expected("`)`");
            }
            self.at += 1;
        }
        Ok(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_blocks_and_expressions_are_read() {
        let script = "{ parameter (nat %n) ; storage unit ; code { CDR @%% ; {} } }";
        for (text, shown) in [
            ("# é }\nparameter (nat %n);storage /* a /* b */ } */ unit; code {CDR @%%; {};};", script),
            (script, script),
            (r#"Pair -1 "é\"\\\n#" 0x 0xAb ((Some Unit))"#, r#"Pair -1 "é\"\\\n#" 0x 0xab (Some Unit)"#),
            ("(Left 007)", "Left 7"),
            ("{ { DUP } SWAP }", "{ { DUP } ; SWAP }"),
        ] {
            assert_eq!(parse_michelson(text).unwrap().to_string(), shown);
        }
    }

    #[test]
    fn each_node_has_its_place() {
        let text = "code { DUP @a ; PUSH (option nat) None } ; storage unit # end";
        let places = Vec::from_iter(parse_placed(text).unwrap().1.into_iter().skip(3).map(|place| &text[place]));
        assert_eq!(places, ["DUP @a", "PUSH (option nat) None", "(option nat)", "nat", "None", "storage unit", "unit"]);
    }

    #[test]
    fn an_error_has_its_place_and_cause() {
        for (text, offset, cause) in [
            ("", 0, "found the end"),
            ("{ DUP", 5, "`;` or `}`"),
            ("{ ; }", 2, "found `;`"),
            ("1 2", 2, "`;` or the end"),
            ("Some (Left 1", 12, "`)`"),
            ("Some é", 5, "found `é`"),
            ("Some 12a", 5, "decimal"),
            ("Some 0x1", 5, "hexadecimal"),
            ("Some \"a\\", 5, "not closed"),
            ("\"a\\é\"", 2, "escape"),
            ("Unit /*/", 5, "never closed"),
        ] {
            let (at, message) = parse_michelson(text).unwrap_err();
            assert!(at == offset && message.contains(cause), "{text}: {at}: {message}");
        }
    }

    #[test]
    fn depth_is_limited() {
        let deepest = "{".repeat(NESTING) + &"}".repeat(NESTING);
        assert_eq!(parse_michelson(&parse_michelson(&deepest).unwrap().to_string()), parse_michelson(&deepest));
        for text in [deepest + ";", "{".repeat(100_000), "(Some ".repeat(100_000)] {
            assert_eq!(parse_michelson(&text).unwrap_err().1, too_deep());
        }
        assert!(parse_michelson(&"(".repeat(100_000)).is_err());
    }

    #[test]
    fn a_block_ends_at_its_own_brace() {
        let block = "{ PUSH string \"}\\\"é\"; # }\n /* } */ { é } }";
        assert_eq!(michelson_block_length(&format!("{block} \" }}")), Some(block.len()));
        for text in ["", " {}", "{ {}", "{ \"}", "{ # }", "{ /* }"] {
            assert_eq!(michelson_block_length(text), None, "{text}");
        }
    }
}
