//! Small helpers for showing text that others wrote.

use similar::{ChangeTag, TextDiff};
use std::time::Duration;

/// Escapes the control characters that would steer a terminal or break XML.
pub(crate) fn printable(text: &str) -> String {
    let is_unsafe = |c: char| (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let mut shown = String::with_capacity(text.len());
    text.chars().for_each(|c| if is_unsafe(c) { shown.extend(c.escape_default()) } else { shown.push(c) });
    shown
}

/// A text on one line, of at most `width` characters.
pub(crate) fn excerpt(text: &str, width: usize) -> String {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let characters = lines.flat_map(|line| std::iter::once(' ').chain(line.chars())).skip(1);
    clip(&characters.take(width + 1).collect::<String>(), width)
}

fn clip(line: &str, width: usize) -> String {
    match line.chars().nth(width) {
        Some(_) => line.chars().take(width - 1).chain(['…']).collect(),
        None => line.to_owned(),
    }
}

/// A text cut to what a person would read of it.
pub(crate) fn abridge(text: &str) -> String {
    const LINES: usize = 60;
    let mut lines: Vec<String> = text.lines().take(LINES).map(|line| clip(line, 1000)).collect();
    if let more @ 1.. = text.lines().skip(LINES).count() {
        lines.push(format!("… and {}", count(more, "more line")));
    }
    lines.join("\n")
}

pub(crate) fn indent(text: &str, by: usize) -> String {
    text.lines().map(|line| format!("{:by$}{line}", "").trim_end().to_owned() + "\n").collect()
}

/// `1 case`, `2 cases`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The lines that differ, with a few around them.
pub(crate) fn diff(expected: &str, got: &str) -> String {
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(expected, got);
    let show = |change: similar::Change<&str>| {
        let mark = match change.tag() {
            ChangeTag::Delete => "expected |",
            ChangeTag::Insert => "     got |",
            ChangeTag::Equal => "         |",
        };
        format!("{mark} {}\n", change.value().trim_end_matches('\n'))
    };
    let groups = diff.grouped_ops(3);
    let groups = groups.iter().map(|group| group.iter().flat_map(|op| diff.iter_changes(op)).map(show).collect());
    groups.collect::<Vec<String>>().join("         …\n")
}

/// A suggestion, if one of `known` is nearly `written`.
pub(crate) fn did_you_mean<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known: Vec<&str> = known.into_iter().collect();
    similar::get_close_matches(written, &known, 1, 0.75).first().map(|nearest| format!("did you mean `{nearest}`?"))
}
