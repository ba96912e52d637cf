//! Shows a verdict: as a compiler's error, as a line of JSON, or as a GitHub annotation.

use super::{Page, Status, Verdict};
use crate::protocol::messages::{Diagnostic, Reply, Request, word};
use crate::protocol::oracle::refused;
use crate::report::diagnostic::describe_refusal;
use crate::report::text::printable;
use serde_json::{Value as Json, json};
use stepwright_kernel::Program;

/// The version of what `--json` prints.
const FORMAT: u32 = 1;

/// The page as if it were a program that is rejected for what is wrong.
fn as_rejection(page: &Page, verdict: &Verdict) -> Option<(Request, Reply)> {
    let mut fault = verdict.fault.clone()?;
    fault.message = verdict.message();
    let mut program = Program::new(&page.text);
    program.path = Some(page.name.clone());
    let reply = refused(&Json::Null, &program, fault.into());
    Some((Request::about(verdict.language, program, None), reply))
}

fn fault(page: &Page, verdict: &Verdict) -> Option<Diagnostic> {
    as_rejection(page, verdict)?.1.diagnostics.pop()
}

pub(crate) fn for_people(page: &Page, verdict: &Verdict, coloured: bool) -> String {
    match as_rejection(page, verdict) {
        Some((request, reply)) => describe_refusal(&request, &reply, coloured) + "\n",
        None => {
            let (line, status) = (page.line(verdict.fence), word(verdict.status()));
            printable(&format!("{}:{line}: {status}: {}\n", page.name, verdict.message()))
        }
    }
}

pub(crate) fn as_json(page: &Page, verdict: &Verdict) -> Json {
    let mut line = json!({
        "file": page.name,
        "line": page.line(verdict.fence),
        "status": verdict.status(),
        "message": verdict.message(),
        "language": verdict.language,
        "format": FORMAT,
    });
    if let Some(fault) = fault(page, verdict) {
        line["at"] = json!({"line": fault.line, "column": fault.column});
        fault.rule.into_iter().for_each(|rule| line["rule"] = json!(rule));
    }
    line
}

/// A workflow command: an error for a wrong example, and a notice for any other.
pub(crate) fn as_annotation(page: &Page, verdict: &Verdict) -> String {
    let data = |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let fault = fault(page, verdict);
    let line = fault.as_ref().and_then(|it| it.line).unwrap_or(page.line(verdict.fence));
    let column = fault.as_ref().and_then(|it| it.column).unwrap_or(1);
    let title = fault.and_then(|it| it.rule).unwrap_or(format!("{} example", word(verdict.status())));
    let level = if verdict.status() == Status::Wrong { "error" } else { "notice" };
    let file = property(page.name.trim_start_matches("./"));
    format!("::{level} file={file},line={line},col={column},title={}::{}\n", property(&title), data(&verdict.message()))
}
