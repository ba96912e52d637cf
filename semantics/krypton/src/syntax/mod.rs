//! From text to a tree, and back.

mod lexer;
mod literals;
mod parser;
mod printer;
pub(crate) mod tree;

pub(crate) use lexer::asides;
pub(crate) use literals::quoted;
pub(crate) use parser::parse;
pub(crate) use printer::print;

use stepwright_kernel::{Diagnostic, Refusal, Span, line_and_column};

/// A message that has no span of its own, with the place that it is about.
pub(crate) fn at_place(message: &str, text: &str, span: Span) -> String {
    let (line, column) = line_and_column(text, span.start as usize);
    format!("{message} (line {line}, column {column})")
}

/// A syntax error that the specification gives a number.
fn numbered(code: &'static str, span: Span, message: impl Into<String>) -> Refusal {
    Diagnostic::syntax(span, message).with_code(code).into()
}
