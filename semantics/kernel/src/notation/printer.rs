//! Shows a program's terms, values and frames through their declared forms.

use std::fmt::{self, Write};

/// The characters that are shown of one term, so that showing it takes a bounded time.
const LONGEST: usize = 160;
const DEEPEST: usize = 24;

#[derive(Default)]
pub struct Printer {
    text: String,
    length: usize,
    depth: usize,
    /// What stands in a frame's hole.
    filler: Option<String>,
    /// The next form is at an edge of an operator.
    is_operand: bool,
    is_indenting: bool,
}

impl Printer {
    /// What `print` writes, on one line and cut short if it is long.
    pub fn show(print: impl FnOnce(&mut Printer)) -> String {
        Printer::default().finish(print)
    }

    /// Likewise for a frame, with `filler` in its hole.
    pub fn plug(filler: String, print: impl FnOnce(&mut Printer)) -> String {
        Printer { filler: Some(filler), ..Printer::default() }.finish(print)
    }

    fn finish(mut self, print: impl FnOnce(&mut Printer)) -> String {
        print(&mut self);
        let ellipsis = if self.is_full() { "…" } else { "" };
        format!("{}{ellipsis}", self.text.trim_end())
    }

    pub fn is_full(&self) -> bool {
        self.length > LONGEST
    }

    pub fn write(&mut self, text: impl fmt::Display) {
        self.is_operand = false;
        // The only error is that the line is full.
        let _ = write!(self, "{text}");
    }

    /// What stands in the frame's hole.
    pub fn filler(&mut self) -> String {
        self.filler.take().unwrap_or_else(|| "□".to_owned())
    }

    pub fn hole(&mut self) {
        let filler = self.filler();
        self.write(filler);
    }

    /// Writes one form. An operator that is the operand of another goes in parentheses.
    pub fn form(&mut self, is_operator: bool, print: impl FnOnce(&mut Printer)) {
        if self.is_full() || self.depth == DEEPEST {
            return self.write("…");
        }
        let parenthesised = is_operator && self.is_operand;
        parenthesised.then(|| self.write("("));
        self.depth += 1;
        print(self);
        self.depth -= 1;
        parenthesised.then(|| self.write(")"));
    }

    /// Says that what comes next is at an edge of an operator.
    pub fn operand(&mut self) {
        self.is_operand = true;
    }

    pub fn each<T>(&mut self, items: impl IntoIterator<Item = T>, between: &str, mut print: impl FnMut(&mut Self, T)) {
        for (index, item) in items.into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            (index > 0).then(|| self.write(between));
            print(self, item);
        }
    }
}

impl Write for Printer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.is_full() {
                return Err(fmt::Error);
            }
            // A line break and the indentation after it are one space.
            let is_break = matches!(character, '\n' | '\r' | '\t');
            self.is_indenting = is_break || (self.is_indenting && character == ' ');
            if !(self.is_indenting && self.text.ends_with(' ')) {
                self.text.push(if is_break { ' ' } else { character });
                self.length += 1;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_term_is_cut_short() {
        fn endless(out: &mut Printer) {
            out.form(false, |out| out.each(0.., ", ", |out, _| endless(out)));
        }
        let shown = Printer::show(endless);
        assert!(shown.ends_with('…') && shown.chars().count() <= LONGEST + 2, "{shown}");
    }

    #[test]
    fn lines_are_joined_and_other_spaces_kept() {
        assert_eq!(Printer::show(|out| out.write("a;\r\n    \"b  c\"")), "a; \"b  c\"");
    }
}
