//! Shows a refusal as a compiler would: the source line, the cause and the rule.

use super::text::{abridge, printable};
use crate::protocol::messages::{Diagnostic, Reply, Request, Verdict, word};
use crate::{ids, languages};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::ops::Range;

/// Why a reply is not `accepted`. Empty if it is.
pub(crate) fn describe_refusal(request: &Request, reply: &Reply, coloured: bool) -> String {
    match reply.verdict {
        Verdict::Accepted => String::new(),
        Verdict::Rejected if !reply.diagnostics.is_empty() => {
            reply.diagnostics.iter().map(|diagnostic| render(request, diagnostic, coloured) + "\n").collect()
        }
        verdict => {
            let parts = [Some(word(verdict)), request.path.clone(), reply.message.clone()];
            printable(&parts.into_iter().flatten().collect::<Vec<_>>().join(": ")) + "\n"
        }
    }
}

fn render(request: &Request, diagnostic: &Diagnostic, coloured: bool) -> String {
    let (name, text) = match &diagnostic.file {
        Some(file) => (file.as_str(), request.files.get(file)),
        None => (request.path.as_deref().unwrap_or("program"), Some(&request.source)),
    };
    let mut title = Level::ERROR.primary_title(abridge(&diagnostic.message));
    if let Some(code) = &diagnostic.code {
        title = title.id(printable(code));
    }
    let snippet = text.and_then(|text| {
        let span = AnnotationKind::Primary.span(bytes_at_fault(text, diagnostic)?);
        Some(Snippet::source(text).path(printable(name)).annotation(span))
    });
    let notes = notes(request, diagnostic)
        .into_iter()
        .map(|(label, note)| Level::NOTE.with_name(label).message(printable(&note)));
    let group = Group::with_title(title).elements(snippet).elements(notes);
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

fn notes(request: &Request, diagnostic: &Diagnostic) -> Vec<(&'static str, String)> {
    let named = languages::named(&request.language).ok().zip(diagnostic.rule.as_deref());
    let rule = named.and_then(|(language, id)| ids::resolve(language, id).first().copied());
    let named = rule.map(|rule| format!("{}: {}", rule.id, rule.sentence())).or(diagnostic.rule.clone());
    let notes =
        [("rule", named), ("premise", diagnostic.premise.clone()), ("manual", rule.map(|rule| rule.manual.join(", ")))];
    notes.into_iter().filter_map(|(label, note)| Some((label, note?))).collect()
}

/// The place of a diagnostic, as far as its first line goes. `None` if it is not in the text.
fn bytes_at_fault(text: &str, diagnostic: &Diagnostic) -> Option<Range<usize>> {
    let index = diagnostic.line?.checked_sub(1)?;
    let line = text.split('\n').nth(index)?;
    let start: usize = text.split('\n').take(index).map(|line| line.len() + 1).sum();
    let offset = |characters| start + line.char_indices().nth(characters).map_or(line.len(), |(offset, _)| offset);
    let Some(column) = diagnostic.column.map(|column| column.saturating_sub(1)) else {
        return Some(start..start + line.len());
    };
    Some(offset(column)..offset(column.saturating_add(diagnostic.length.unwrap_or(1))))
}
