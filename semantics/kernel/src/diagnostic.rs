//! The ways in which a program is not accepted.

use crate::{Rule, Span};
use std::fmt;

/// The stage that rejected a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Syntax,
    Static,
}

/// Why the language forbids a program, and where.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
    pub phase: Phase,
    /// The manual's number for the error, where it gives one.
    pub code: Option<&'static str>,
    /// The rule that rejected the program. A syntax error has none.
    pub rule: Option<&'static Rule>,
    /// The premise of that rule that does not hold.
    pub premise: Option<&'static str>,
    /// What does not hold, with the program's own terms in it.
    pub instance: Option<String>,
    /// Which of the rule's `checks` failed.
    #[doc(hidden)]
    pub check: Option<usize>,
}

impl Diagnostic {
    pub fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
        let (code, rule, premise, instance, check) = (None, None, None, None, None);
        Diagnostic { message: message.into(), span, phase: Phase::Syntax, code, rule, premise, instance, check }
    }

    #[doc(hidden)]
    pub fn from_rule(rule: &'static Rule, premise: Option<&'static str>, span: Span, message: String) -> Diagnostic {
        Diagnostic { phase: Phase::Static, rule: Some(rule), premise, ..Diagnostic::syntax(span, message) }
    }

    #[doc(hidden)]
    pub fn failing(self, check: usize, instance: Option<String>) -> Diagnostic {
        Diagnostic { check: Some(check), instance, ..self }
    }

    pub fn with_code(self, code: &'static str) -> Diagnostic {
        Diagnostic { code: Some(code), ..self }
    }
}

/// Any answer but `accepted`. Only the first says something about the program.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// The language forbids the program.
    Rejected(Box<Diagnostic>),
    /// Valid or not, the oracle cannot tell, or cannot run it.
    Unsupported(String),
    /// The input does not fit the program, a limit was passed, or the oracle is at fault.
    Error(String),
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal::Rejected(Box::new(diagnostic))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Refusal::Rejected(diagnostic) => f.write_str(&diagnostic.message),
            Refusal::Unsupported(message) | Refusal::Error(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Refusal {}
