//! Shows a verdict: as a compiler's error, as a line of JSON, or as a GitHub annotation.

use super::{Outcome, Page, Status, Verdict};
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

/// The verdict, and under it each claim that its message does not tell.
pub(crate) fn for_people(page: &Page, verdict: &Verdict, coloured: bool) -> String {
    let message = verdict.message();
    let untold = verdict.claims.iter().filter(|it| match it.outcome {
        Outcome::Holds => verdict.status() != Status::Ok,
        _ => !message.contains(it.why.as_deref().unwrap_or_default()),
    });
    let told = |it: &super::verdict::Checked| {
        let why = it.why.as_ref().map(|why| format!(" ({why})")).unwrap_or_default();
        printable(&format!("  line {}: {}: {}{why}\n", page.line(it.at), word(it.outcome), it.claim))
    };
    let claims: String = untold.map(told).collect();
    match as_rejection(page, verdict) {
        Some((request, reply)) => describe_refusal(&request, &reply, coloured) + &claims + "\n",
        None => {
            let (line, status) = (page.line(verdict.fence), word(verdict.status()));
            printable(&format!("{}:{line}: {status}: {message}\n", page.name)) + &claims
        }
    }
}

/// A line for each sentence or comment that was not understood.
pub(crate) fn unread(page: &Page, verdict: &Verdict) -> Vec<String> {
    verdict
        .unread
        .iter()
        .map(|(at, text)| printable(&format!("  {}:{}: {text}\n", page.name, page.line(*at))))
        .collect()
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
    let claim = |it: &super::verdict::Checked| {
        let mut keys = json!({"line": page.line(it.at), "claim": it.claim, "result": it.outcome});
        it.why.iter().for_each(|why| keys["why"] = json!(why));
        keys
    };
    line["claims"] = verdict.claims.iter().map(claim).collect();
    line["unread"] = verdict.unread.iter().map(|(at, text)| json!({"line": page.line(*at), "text": text})).collect();
    verdict.suggestion.iter().for_each(|name| line["suggestion"] = json!(name));
    if let Some(fault) = fault(page, verdict) {
        fault.code.into_iter().for_each(|code| line["code"] = json!(code));
        line["at"] = json!({"line": fault.line, "column": fault.column});
        fault.rule.into_iter().for_each(|rule| line["rule"] = json!(rule));
    }
    line
}

/// A workflow command: an error for an example that `fails` the check, and a notice for any other.
pub(crate) fn as_annotation(page: &Page, verdict: &Verdict, fails: bool) -> String {
    let data = |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let fault = fault(page, verdict);
    let line = fault.as_ref().and_then(|it| it.line).unwrap_or(page.line(verdict.fence));
    let column = fault.as_ref().and_then(|it| it.column).unwrap_or(1);
    let title = fault.and_then(|it| it.rule).unwrap_or(format!("{} example", word(verdict.status())));
    let level = if fails { "error" } else { "notice" };
    let file = property(page.name.trim_start_matches("./"));
    format!("::{level} file={file},line={line},col={column},title={}::{}\n", property(&title), data(&verdict.message()))
}
