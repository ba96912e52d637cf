//! What a page can claim of an example.

use crate::report::text::excerpt;
use std::fmt;
use std::ops::Range;
use stepwright_kernel::examples::Cause;

/// How sure it is that the author means the code to be rejected. The surest is first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Confidence {
    /// If it is accepted, the page is wrong.
    Firm,
    /// As `Firm`, unless the code fails when it runs, which may be the error that is meant.
    UnlessItFails,
    /// Either answer is right.
    Likely,
    /// A rejection may be meant, so it is not reported.
    Possible,
}

/// What is said of a rejection, besides that there is one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Said {
    pub rule: Option<String>,
    pub code: Option<String>,
    /// The rejection is of one of these kinds.
    pub causes: Vec<Cause>,
    /// The name at fault.
    pub name: Option<String>,
    /// It is "a type error", which authors say of any but an error of syntax.
    pub is_of_types: bool,
    /// The error is said to be one of scope, so a name that is not declared can be it.
    pub about_names: bool,
    /// Its words could be those for an error of syntax.
    pub about_syntax: bool,
}

pub(super) struct ErrorClaim {
    /// Where it is made.
    pub at: Range<usize>,
    /// The lines that it is about. `None` is the whole example.
    pub lines: Option<Range<usize>>,
    pub confidence: Confidence,
    pub said: Said,
}

/// How firmly a claim is made. The firmest is first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mood {
    /// If it is false, the page is wrong.
    #[default]
    Plain,
    /// It is plain if the example takes the values that are supposed as its input, and loose if it has them already.
    Supposed,
    /// Its subject or its verb is a guess. It is plain if nothing else on the page explains its value.
    Guessed,
    /// If it is false, it was misread.
    Loose,
    /// It is under a condition that was not understood.
    Conditional,
    /// If it is false, it was no claim.
    Aside,
    Imagined,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Claim {
    pub fact: Fact,
    pub mood: Mood,
    /// How many of its sentence's calls have been made.
    pub calls: usize,
}

/// `code` is given in a sentence, and stands after the example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fact {
    Value(Value),
    Type { subject: Option<String>, ty: String },
    Prints(Printed),
    Fails { with: Option<String>, code: Option<String> },
    Succeeds,
    Unreached,
    Rejected { code: String, said: Said },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Value {
    /// Without one it is about what the line, the call or the example results in.
    pub subject: Option<String>,
    pub value: String,
    pub moment: Moment,
    /// The value is the number of the subject's elements.
    pub is_size: bool,
    pub is_negated: bool,
    /// It is given to a few digits.
    pub is_rough: bool,
    /// It may be one of the subject's elements.
    pub may_be_part: bool,
    /// Its elements are written in their order.
    pub is_ordered: bool,
}

/// When a sentence says that a value is held. A comment is about its own place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    Unsaid,
    /// The sentence says nothing else, so it is about where it stands.
    Now,
    Start,
    /// After something has been done.
    Later,
    End,
    Sometime,
    /// At a step that was not understood.
    Passing,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Printed {
    pub lines: Vec<String>,
    pub extent: Extent,
    pub code: Option<String>,
    pub is_negated: bool,
}

/// How much of the output is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Extent {
    /// All of it, in a block of its own.
    Listed,
    Whole,
    #[default]
    Part,
    Nth(usize),
    Last,
}

impl Value {
    pub fn new(subject: Option<String>, value: String) -> Value {
        let (is_size, is_negated, is_rough, may_be_part) = (false, false, false, false);
        Value { subject, value, moment: Moment::Unsaid, is_size, is_negated, is_rough, may_be_part, is_ordered: true }
    }

    /// What it is about, for a message.
    pub fn topic(&self) -> String {
        let subject = named(self.subject.as_deref(), "the result");
        if self.is_size { format!("the size of {subject}") } else { subject }
    }
}

pub(super) fn named(code: Option<&str>, otherwise: &str) -> String {
    code.map_or(otherwise.to_owned(), |code| format!("`{}`", excerpt(code, 60)))
}

/// Lines of output, for a message.
pub(super) fn shown(lines: &[String]) -> String {
    if lines.is_empty() { "nothing".to_owned() } else { excerpt(&format!("`{}`", lines.join("`, `")), 200) }
}

impl Fact {
    /// The code that it is about, if it names any.
    pub fn code(&self) -> Option<&str> {
        match self {
            Fact::Value(Value { subject: code, .. })
            | Fact::Type { subject: code, .. }
            | Fact::Prints(Printed { code, .. })
            | Fact::Fails { code, .. } => code.as_deref(),
            Fact::Rejected { code, .. } => Some(code),
            Fact::Succeeds | Fact::Unreached => None,
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let it = named(self.code(), "it");
        match self {
            Fact::Value(value) => {
                let link = match value.moment {
                    _ if value.is_negated => "is not",
                    Moment::Start => "starts as",
                    Moment::Sometime | Moment::Passing => "is at some point",
                    _ => "is",
                };
                write!(f, "{} {link} {}", value.topic(), excerpt(&value.value, 200))
            }
            Fact::Type { ty, .. } => write!(f, "{it} has the type `{}`", excerpt(ty, 200)),
            Fact::Prints(printed) => {
                write!(
                    f,
                    "{it} {} {}",
                    if printed.is_negated { "does not print" } else { "prints" },
                    shown(&printed.lines)
                )
            }
            Fact::Fails { with: Some(value), .. } => write!(f, "{it} fails with {}", excerpt(value, 200)),
            Fact::Fails { with: None, .. } => write!(f, "{it} fails"),
            Fact::Succeeds => f.write_str("it does not fail"),
            Fact::Unreached => f.write_str("this line is not reached"),
            Fact::Rejected { .. } => write!(f, "{it} is rejected"),
        }
    }
}
