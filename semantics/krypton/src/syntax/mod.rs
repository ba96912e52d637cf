//! From text to a tree, and back.

mod lexer;
mod literals;
mod parser;
mod printer;
pub(crate) mod tree;

pub(crate) use literals::quoted;
pub(crate) use parser::parse;
pub(crate) use printer::print;

use stepwright_kernel::{Diagnostic, Refusal, Span};

/// A syntax error that the specification gives a number.
fn numbered(code: &'static str, span: Span, message: impl Into<String>) -> Refusal {
    Diagnostic::syntax(span, message).with_code(code).into()
}
