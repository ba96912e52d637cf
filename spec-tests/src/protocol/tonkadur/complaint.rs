//! Why the compiler wrote no output, read from its standard error.
//!
//! Warnings look like errors, and rejections come as Java traces, as crashes do. What tells them apart is the last thing
//! that is reported: in a trace, its last cause.

use super::folder::Folder;
use crate::protocol::messages::{Diagnostic, Phase};
use crate::report::text::excerpt;
use regex_lite::Regex;
use std::process::ExitStatus;
use std::sync::LazyLock;

const MESSAGE_WIDTH: usize = 400;

pub(super) enum Complaint {
    Rejection(Diagnostic),
    Crash(String),
    /// Java itself refused the jar.
    NotStarted(String),
}

/// `FILE:LINE,COLUMN CATEGORY`, with the message on the lines that follow.
static DIAGNOSTIC: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(.*):(-?\d+),(-?\d+) ([a-z_]+)\s*$"));
/// What the parser says of a mistake that it tries to read on from.
static SYNTAX_ERROR: LazyLock<Regex> = LazyLock::new(|| pattern(r"^line (\d+):(\d+) (.+)"));
static EXCEPTION: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:[a-z]\w*\.)*[A-Z][\w$]*(?:Exception|Error)(?::|$)"));
static CAUSE: LazyLock<Regex> = LazyLock::new(|| pattern(r#"^(?:Caused by: |Exception in thread "[^"]*" ?)"#));
static FRAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s+(?:at \S+\(|\.\.\. \d+ more)"));

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

pub(super) fn read(stderr: &str, status: ExitStatus, folder: &Folder) -> Complaint {
    let lines: Vec<&str> = stderr.lines().collect();
    let tidy = |text: &str| excerpt(&folder.unplaced(text), MESSAGE_WIDTH);
    let rejection = |message: &str, phase, line: Option<&str>, column: Option<&str>| Diagnostic {
        message: tidy(message),
        file: None,
        line: line.and_then(|line| line.parse().ok()).filter(|line| *line > 0),
        column: column.and_then(|from_zero| from_zero.parse::<usize>().ok()?.checked_add(1)),
        length: None,
        phase: Some(phase),
        code: None,
        rule: None,
        premise: None,
    };

    if status.code().is_none() {
        return Complaint::Crash(format!("Java was killed ({status})"));
    }
    if let Some(start) = lines.iter().position(|line| line.starts_with("Error") || line.starts_with("no main manifest"))
        && !lines.iter().any(|line| is_stage(line) || FRAME.is_match(line))
    {
        return Complaint::NotStarted(tidy(&lines[start..].join("\n")));
    }
    if let Some(found) = lines.iter().take_while(|line| !is_stage(line)).find_map(|line| SYNTAX_ERROR.captures(line)) {
        // It does not say in which file.
        let [line, column] = [&found[1], &found[2]].map(|number| Some(number).filter(|_| !folder.has_imports()));
        return Complaint::Rejection(rejection(&found[3], Phase::Syntax, line, column));
    }
    let Some(last) = lines.iter().rposition(|line| is_report(line)) else {
        let said = lines.iter().rfind(|line| !line.trim().is_empty()).map(|line| format!(": {}", tidy(line)));
        return Complaint::Crash(format!("no output and no diagnostic ({status}){}", said.unwrap_or_default()));
    };
    let head = CAUSE.replace(lines[last], "");
    let rest = lines[last + 1..].iter().take_while(|line| !FRAME.is_match(line) && !line.trim().is_empty());
    let rest = rest.copied().collect::<Vec<_>>().join("\n");

    if let Some(found) = DIAGNOSTIC.captures(&head) {
        let why = rejection(&format!("{}: {rest}", &found[4]), Phase::Static, Some(&found[2]), Some(&found[3]));
        return Complaint::Rejection(Diagnostic { file: folder.import_at_end_of(&found[1]), ..why });
    }
    let class = EXCEPTION.find(&head).map(|class| class.as_str().trim_end_matches(':'));
    let simple_name = class.and_then(|class| class.rsplit('.').next());
    let placeless = |message: &str, phase| Complaint::Rejection(rejection(message, phase, None, None));
    match simple_name {
        Some(name @ ("NoViableAltException" | "InputMismatchException")) => {
            placeless(&format!("syntax error ({name})"), Phase::Syntax)
        }
        Some("NoSuchFileException") => placeless(&format!("missing file: {head}"), Phase::Static),
        // Java starts each of its own causes with the name of a class, so this one is the compiler's diagnostic.
        None if CAUSE.is_match(lines[last]) => placeless(&format!("{head}\n{rest}"), Phase::Static),
        _ => Complaint::Crash(tidy(&head)),
    }
}

fn is_stage(line: &str) -> bool {
    ["Parsing failed.", "Compilation failed."].contains(&line.trim())
}

/// Whether a line starts to say what went wrong. `[P]` marks what the compiler holds to be its own fault.
fn is_report(line: &str) -> bool {
    let is_error = DIAGNOSTIC.captures(line).is_some_and(|found| &found[4] != "recommendation");
    is_error || is_stage(line) || line.starts_with("[P]") || CAUSE.is_match(line) || EXCEPTION.is_match(line)
}
