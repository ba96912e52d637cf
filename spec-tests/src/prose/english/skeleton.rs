//! A text in lower-case ASCII, with one sign for each of its atoms.
//!
//! | Sign | Atom |
//! | --- | --- |
//! | `#` | A literal |
//! | `^` | A type |
//! | `!` | An entrypoint, or a call of one |
//! | `@` | Any other code |
//! | `$` | The listing that follows |
//!
//! Every arrow is `>`.

use super::literals::{enclosed, is_constant, is_literal, number_in_words};
use super::{Lexicon, Text};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// In back quotes or in quotes.
    Marked,
    Bare,
    /// A number in words.
    Spelt,
}

pub(super) struct Atom {
    pub text: String,
    pub form: Form,
}

#[derive(Default)]
pub(super) struct Skeleton {
    pub text: String,
    atoms: BTreeMap<usize, Atom>,
    written: String,
    /// For each byte of the text, where its word or its atom starts in what was written.
    origins: Vec<usize>,
}

impl Skeleton {
    pub fn of(text: Text, lexicon: &Lexicon) -> Skeleton {
        let written = text.words.replace(['“', '”'], "\"").replace(['‘', '’'], "'").replace('−', "-");
        let mut skeleton = Skeleton { written: written.clone(), ..Skeleton::default() };
        let mut at = 0;
        while at < written.len() {
            at += skeleton.next(&written[at..], at, lexicon);
        }
        if let Some(lines) = text.listing {
            skeleton.push(" ", at);
            skeleton.push_atom('$', &lines.join("\n"), Form::Marked, at);
        }
        skeleton
    }

    pub fn atom(&self, at: usize) -> Option<&Atom> {
        self.atoms.get(&at)
    }

    /// The text of the atom at an offset, or else the word there as it was written.
    pub fn written_at(&self, at: usize) -> &str {
        let word = || self.written_from(at).split(|it: char| !it.is_alphanumeric() && it != '_').next();
        self.atom(at).map(|atom| atom.text.as_str()).or_else(word).unwrap_or_default()
    }

    pub fn written_from(&self, at: usize) -> &str {
        self.origins.get(at).map_or("", |origin| &self.written[*origin..])
    }

    fn push(&mut self, text: &str, origin: usize) {
        if text != " " || !self.text.is_empty() && !self.text.ends_with(' ') {
            self.text.push_str(text);
            self.origins.resize(self.text.len(), origin);
        }
    }

    fn push_atom(&mut self, sign: char, text: &str, form: Form, origin: usize) {
        self.atoms.insert(self.text.len(), Atom { text: text.to_owned(), form });
        self.push(&sign.to_string(), origin);
    }

    fn push_code(&mut self, code: &str, form: Form, origin: usize, lexicon: &Lexicon) {
        let callee = pattern!(r"^%?(\w+)(\(.*\)| [^=:+<>-].*| -\d+)?;?$").captures(code);
        let sign = match () {
            _ if callee.is_some_and(|parts| lexicon.routine(&parts[1]).is_some()) => '!',
            _ if lexicon.names.contains(code) => '@',
            _ if is_type(code, lexicon) => '^',
            _ if is_literal(code) => '#',
            _ => '@',
        };
        self.push_atom(sign, code, form, origin);
    }

    /// Reads one word, sign or atom, and gives its length.
    fn next(&mut self, rest: &str, at: usize, lexicon: &Lexicon) -> usize {
        if let Some(parts) = pattern!(r"^(?:``(.+?)``|`([^`]+)`)").captures(rest) {
            let code = parts.get(1).or(parts.get(2)).map_or("", |it| it.as_str().trim());
            self.code_span(code, &rest[parts[0].len()..], at, lexicon);
            return parts[0].len();
        }
        let starts_word = !self.text.ends_with(|it: char| it.is_ascii_alphanumeric() || "#@^!".contains(it));
        if let Some(quoted) = pattern!(r"^'([^']+)'(\W|$)").captures(rest).filter(|_| starts_word) {
            let inside = &quoted[1];
            let is_code = inside.len() > 1 && is_literal(inside) || inside.len() > 1 && lexicon.names.contains(inside);
            let is_text =
                self.text.ends_with("s ") || self.text.ends_with(['=', '>', ' ']) && inside.len() == 1 && inside != ";";
            let code = if is_code || !is_text && !self.text.ends_with("with ") && !self.text.is_empty() {
                inside
            } else {
                &rest[..inside.len() + 2]
            };
            self.push_code(code, Form::Marked, at, lexicon);
            return inside.len() + 2;
        }
        if let Some(length) = bare_code(rest, lexicon).filter(|_| starts_word) {
            let (code, form) = (&rest[..length], if rest.starts_with('"') { Form::Marked } else { Form::Bare });
            let is_grouped = pattern!(r"^\d{1,3}(,\d{3})+$").is_match(code);
            self.push_code(&if is_grouped { code.replace(',', "") } else { code.to_owned() }, form, at, lexicon);
            return length;
        }
        if let Some((number, length)) = number_in_words(rest).filter(|_| starts_word) {
            let is_pronoun =
                pattern!(r"(the|this|that|each|no|first|second|last|next|other|which) $").is_match(&self.text);
            if !(is_pronoun && length == "one".len() && number == 1 || lexicon.own.contains(&rest[..length])) {
                self.push_atom('#', &number.to_string(), Form::Spelt, at);
                return length;
            }
        }
        if let Some(word) = pattern!(r"^[A-Za-z_]\w*('(s|t|ll|re|d)\b)?").find(rest) {
            self.word(word.as_str(), at, lexicon);
            return word.end();
        }
        let arrow = pattern!(r"^(==?>|--?>|~>|→|⇒|⟶|↦)").find(rest).map(|it| (" > ", it.end()));
        let equals = pattern!(r"^==?").find(rest).map(|it| (" = ", it.end()));
        let first = rest.chars().next().unwrap_or(' ');
        let (sign, length) = arrow.or(equals).unwrap_or(match first {
            '—' | '–' => (" - ", first.len_utf8()),
            '≈' => (" is about ", first.len_utf8()),
            '…' => ("...", first.len_utf8()),
            '!' if !rest.starts_with("!=") => (".", 1),
            ' ' | '\t' | '\n' | '\r' => (" ", 1),
            '#' | '@' | '^' | '$' | '>' | '!' => ("~", 1),
            _ if first.is_ascii() => (&rest[..1], 1),
            _ => (" ", first.len_utf8()),
        });
        sign.chars().for_each(|it| self.push(&it.to_string(), at));
        length
    }

    /// An equation that is not just quoted from the example is the author's own statement.
    fn code_span(&mut self, code: &str, after: &str, at: usize, lexicon: &Lexicon) {
        let stands_alone =
            pattern!(r"^($|[.,;:)]| (and|here|now|after|at|in|it|the|we|you|because|since)\b)").is_match(after);
        let is_told = pattern!(r"\b((left|up|ends|us) with|leaves|leaving|now|so|have|has|still|afterwards,?|gives) $")
            .is_match(&self.text);
        let sides = pattern!(r"^([^={]*[^={:<>!+*/?&|-]) ?(?:==?|=>|→|⇒) ?([^=;].*)$").captures(code);
        match sides.filter(|sides| {
            stands_alone && is_constant(&sides[2]) && !code.ends_with(';') && (is_told || !lexicon.quotes(code))
        }) {
            Some(sides) => {
                self.push_code(sides[1].trim(), Form::Marked, at, lexicon);
                self.push(" = ", at);
                self.push_code(&sides[2], Form::Marked, at, lexicon);
            }
            None => self.push_code(code, Form::Marked, at, lexicon),
        }
    }

    fn word(&mut self, word: &str, at: usize, lexicon: &Lexicon) {
        let lower = word.to_lowercase();
        let expects_value = pattern!(
            r"\b(is|now|still|becomes|holds|equals|with|error|message|to|state|in|remains|stays|letter|word) $|[=>] $"
        );
        let expects_type = pattern!(r"\b(an?|type|typed|is|as) $|: $|^$");
        let expects_call = pattern!(r"\b(call(s|ing)?( to| of)?|invok(es?|ing)|after) $");
        match lower.split_once('\'') {
            Some(("won", "t")) => self.push("will not", at),
            Some(("can", "t")) => self.push("can not", at),
            Some((verb, "t")) => self.push(&format!("{} not", verb.trim_end_matches('n')), at),
            Some((subject @ ("it" | "that"), "s")) => self.push(&format!("{subject} is"), at),
            Some((subject, "re")) => self.push(&format!("{subject} are"), at),
            Some((subject, "ll")) => self.push(&format!("{subject} will"), at),
            Some((subject, "d")) => self.push(&format!("{subject} would"), at),
            _ if lower == "cannot" => self.push("can not", at),
            _ if lexicon.routine(word).is_some() && expects_call.is_match(&self.text) => {
                self.push_atom('!', word, Form::Bare, at)
            }
            _ if lexicon.names.contains(word) && word.contains(|it: char| it == '_' || it.is_ascii_digit()) => {
                self.push_code(word, Form::Bare, at, lexicon)
            }
            _ if lexicon.types.contains(&word) && expects_type.is_match(&self.text) && !lexicon.own.contains(word) => {
                self.push_atom('^', word, Form::Bare, at)
            }
            _ if word != lower
                && expects_value.is_match(&self.text)
                && (lexicon.names.contains(word) || !self.text.ends_with("in ")) =>
            {
                self.push_atom('@', word, Form::Bare, at)
            }
            _ => self.push(&lower, at),
        }
    }
}

pub(super) fn is_type(code: &str, lexicon: &Lexicon) -> bool {
    let mut words = code.split(|it: char| " ()<>,*".contains(it)).filter(|word| !word.is_empty()).peekable();
    let is_known = |word: &str| lexicon.types.contains(&word);
    let is_applied = words.peek().is_some_and(|first| is_known(first)) && code.contains('<');
    words.peek().is_some() && words.all(|word| is_known(word) || is_applied && lexicon.names.contains(word))
}

/// The length of the literal, the path or the arithmetic that starts a text.
fn bare_code(text: &str, lexicon: &Lexicon) -> Option<usize> {
    let (mut end, is_code) = operand(text, lexicon)?;
    let first = end;
    while let Some(operator) = pattern!(r"^( ?(\*\*|[+*/%]) ?| (-|(?i:div|mod)) )").find(&text[end..])
        && let Some((length, _)) = operand(&text[end + operator.end()..], lexicon)
    {
        end += operator.end() + length;
    }
    (is_code || end > first).then_some(end)
}

/// The length of an operand, and whether it is code even if it stands alone.
fn operand(text: &str, lexicon: &Lexicon) -> Option<(usize, bool)> {
    let number = pattern!(
        r"^(\d{4}-\d\d-\d\d(T[\d:]+Z?)?|\d{1,3}(,\d{3})+\b|-?\d\w*(\.\d\w*)?|(tz\d|KT1)\w{30,}|(?i:true|false|none)\b)"
    );
    if let Some(found) = number.find(text) {
        return (!pattern!(r"^\d+(st|nd|rd|th)$").is_match(found.as_str())).then_some((found.end(), true));
    }
    if text.starts_with(['"', '[', '{', '(']) {
        let group = &text[..enclosed(text)?];
        let is_tuple = is_constant(group) && group.contains([',', ' ']);
        return (!text.starts_with('(') || is_tuple || is_type(group, lexicon)).then_some((group.len(), true));
    }
    let name = pattern!(r"^%?[A-Za-z_]\w*").find(text)?.as_str();
    let applied =
        pattern!(r#"^(Some|Left|Right|Pair)( (-?\d+|"[^"]*"|True|False|None|Unit|\([^()]*\)))+|^\w+<[\w<>, *]+>"#);
    let mut end = applied.find(text).map_or(name.len(), |found| found.end());
    while let Some(length) = match text.as_bytes().get(end) {
        Some(b'[' | b'(') => enclosed(&text[end..]),
        _ => pattern!(r"^\.[A-Za-z_]\w*")
            .find(&text[end..])
            .map(|field| field.end())
            .filter(|_| lexicon.names.contains(name)),
    } {
        end += length;
    }
    (end > name.len() || lexicon.names.contains(name)).then_some((end, end > name.len()))
}
