//! From spans to the lines that a report shows.

use super::report::Place;
use crate::report::text::excerpt;
use stepwright_kernel::{Program, Span};

const WIDTH: usize = 100;

/// The number of a file, and of a line in it.
pub(super) type Line = (u32, usize);

pub(super) struct Lines<'p> {
    pub program: &'p Program,
    /// For each file, the offset at which each of its lines starts.
    starts: Vec<Vec<usize>>,
}

impl<'p> Lines<'p> {
    pub fn of(program: &'p Program) -> Lines<'p> {
        let starts = |text: &str| [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Lines { program, starts: (0..=program.files.len() as u32).map(|file| starts(program.file(file).1)).collect() }
    }

    /// The line on which a span starts.
    pub fn line(&self, span: Span) -> Line {
        let starts = self.starts.get(span.file as usize).unwrap_or(&self.starts[0]);
        (span.file, starts.partition_point(|start| *start <= span.start as usize))
    }

    pub fn at(&self, span: Span) -> Place {
        self.place(self.line(span))
    }

    pub fn place(&self, (file, line): Line) -> Place {
        let (name, text) = self.program.file(file);
        let start = self.starts.get(file as usize).and_then(|starts| starts.get(line.checked_sub(1)?));
        let source = start.and_then(|start| text[*start..].lines().next()).unwrap_or_default();
        Place { file: if name.is_empty() { "program" } else { name }.to_owned(), line, source: excerpt(source, WIDTH) }
    }

    /// The first line that has this name in it, outside a line comment.
    pub fn naming(&self, name: &str) -> Option<Place> {
        let has_name = |line: &str| {
            let code = line.split("//").next().unwrap_or(line);
            code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
        };
        let in_file = |file| Some((file, self.program.file(file).1.lines().position(has_name)? + 1));
        (0..self.starts.len() as u32).find_map(in_file).map(|line| self.place(line))
    }
}
