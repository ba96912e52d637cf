//! What a language knows about the examples in its manual, which are mostly fragments.
//!
//! A fragment is cut into [`Piece`]s. With pieces of earlier examples they make a *draft*: a whole program that the
//! language's own rules judge. Where a draft is rejected for want of something that the page leaves out, the language
//! [`Mend`]s that place, so that the rest is still judged. Values are observed by running drafts too, so any
//! implementation can be asked the same questions.

mod excerpt;
mod scene;

pub use excerpt::Excerpt;
pub use scene::{Call, Routine, Scene, Staging};

use crate::{Diagnostic, Program, Refusal, Span};
use serde_json::Value as Json;
use std::ops::Range;

/// The name that stands for code that an example leaves out.
pub const HOLE: &str = "left_out";
/// Starts the name that a draft gives to an example that is an expression or a type.
pub const SHOWN: &str = "shown_";
/// What a probe emits when it is reached.
pub const MARK: &str = "stepwright-probe";
/// What a draft fails with at its end, in a language where it cannot simply stop. That is no failure of the example.
pub const END: &str = "stepwright-end";
/// The subject of a probe that only asks whether a place is reached.
pub const ANY_SUBJECT: &str = "0";
/// The subjects of a language that has a stack in place of variables.
pub const STACK: &str = "stack";
pub const TOP: &str = "top";
pub const STORAGE: &str = "storage";

/// A comment or a string: text that is not read as code.
pub struct Aside {
    pub bytes: Range<usize>,
    /// What a comment says. A string has `None`.
    pub comment: Option<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Program,
    Declarations,
    Instructions,
    Expression,
    Type,
}

/// Where a piece goes in a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Parameter,
    Global,
    /// Among the instructions that a run starts with.
    Local,
}

/// One declaration or instruction.
#[derive(Clone, Debug)]
pub struct Piece {
    pub place: Place,
    /// The names that later pieces can use.
    pub declares: Vec<String>,
    pub text: Excerpt,
}

#[derive(Clone, Debug)]
pub struct Fragment {
    pub shape: Shape,
    pub pieces: Vec<Piece>,
    /// Every name that it declares, in any scope.
    pub binds: Vec<String>,
}

/// The likeliest reading of code that does not parse, and why that is refused.
pub type Unread = (Excerpt, Refusal);

/// What a rejection depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Blame {
    /// Nothing has this name.
    Undeclared(String),
    /// No variable or function of this name is in scope, though the example may declare one elsewhere.
    Unseen(String),
    /// Two things have this name.
    Redeclared(String),
    /// The code would be right in some surroundings, such as a loop or a function.
    Surroundings,
    /// The code as a whole, so a part that is left out may put it right.
    Whole,
    /// The types of the names at that place.
    Typing,
    /// Nothing that a page could leave out.
    Certain,
    /// How the draft was made, and not the example.
    Draft,
}

/// A kind of rejection that authors tell from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Syntax,
    Mismatch,
    Undeclared,
    Redeclared,
    Immutable,
}

/// An edit that takes a rejected place out of a draft, and as little else as it can.
pub struct Mend {
    pub bytes: Range<usize>,
    pub with: Excerpt,
    /// The part of `bytes` whose names bear on the rejection.
    pub head: Range<usize>,
    /// The names that lose their declaration or their type.
    pub obscures: Vec<String>,
    /// A run still computes the values that it would have.
    pub keeps_values: bool,
}

impl Mend {
    pub fn new(span: Span, with: impl Into<Excerpt>) -> Mend {
        Mend { bytes: span.range(), with: with.into(), head: span.range(), obscures: Vec::new(), keeps_values: false }
    }

    /// Makes a declaration of an assignment to a name that nothing declares. `target` runs up to its value.
    pub fn declaring(target: Span, name: &str, opening: String) -> Mend {
        Mend { keeps_values: true, ..Mend::new(target, opening).obscuring([name]) }
    }

    pub fn obscuring(self, names: impl IntoIterator<Item = impl ToString>) -> Mend {
        Mend { obscures: names.into_iter().map(|name| name.to_string()).collect(), ..self }
    }
}

/// A question about a value at one point of a run.
#[derive(Clone, Copy)]
pub struct Probe<'p> {
    /// The offset in the draft that follows the last code before that point.
    pub at: usize,
    /// The point is on the line of that code, and so may be meant to be in its branch.
    pub trailing: bool,
    pub subject: &'p str,
    /// With a value, the probe emits [`MARK`] if the subject has it. Without, it emits the mark and the subject.
    pub value: Option<&'p str>,
}

/// Code is given to these methods with its comments blanked, unless they say otherwise.
pub trait Examples {
    /// The comments and strings of any text, in order.
    fn asides(&self, text: &str) -> Vec<Aside>;

    /// Whether a character can be part of a name.
    fn is_letter(&self, character: char) -> bool {
        character.is_ascii_alphanumeric() || character == '_'
    }

    /// Whether a text that is not marked with a language is meant as code of this one.
    fn resembles(&self, code: &str) -> bool;

    /// The placeholders that are particular to this language's manuals, each with the code to read instead.
    fn placeholders(&self, _code: &str) -> Vec<(Range<usize>, String)> {
        Vec::new()
    }

    /// What an ellipsis may stand for, with `_` for [`HOLE`]. The first fills an empty block.
    fn fillers(&self) -> &'static [&'static str];

    fn read(&self, code: &Excerpt) -> Result<Fragment, Unread>;

    /// Code that declares a name of some type, whose value is not known.
    fn assume(&self, name: &str, ty: &str) -> String;

    fn assemble(&self, pieces: &[&Piece]) -> Excerpt;

    /// Told from the rule, the check of it that failed and the code at its place, and never from the message.
    fn blame(&self, draft: &str, rejection: &Diagnostic) -> Blame;

    /// The kind of a rule's rejection, if it is plainly of one.
    fn cause(&self, rejection: &Diagnostic) -> Option<Cause>;

    /// The names that need no declaration, and could stand where this rejection found an unknown one.
    fn built_in(&self, rejection: &Diagnostic) -> Vec<String>;

    /// The words of which types are made.
    fn types(&self) -> &'static [&'static str];

    fn mend(&self, draft: &Excerpt, at: Span, blame: &Blame) -> Option<Mend>;

    /// The variable that a line of code sets, or the expression that it is or shows.
    fn subject(&self, line: &str) -> Option<String>;

    /// The draft with a probe in it, in each way that may type-check, the likeliest first.
    fn probes(&self, draft: &str, probe: Probe) -> Vec<String>;

    /// The type of a probe's subject at its place.
    fn type_of(&self, draft: &Program, probe: Probe) -> Option<String>;

    /// The expressions that may give the number of a subject's elements.
    fn sizes(&self, subject: &str) -> Vec<String>;

    /// Whether a line of code adds to the `text` of a run by itself.
    fn displays(&self, _line: &str) -> bool {
        false
    }

    /// What can be called from outside a draft.
    fn routines(&self, _draft: &str) -> Vec<Routine> {
        Vec::new()
    }

    /// The runs that play a scene, and then reach a probe at the end of the draft. `None` if it does not fit.
    fn stage(&self, _draft: &str, scene: &Scene) -> Option<Staging> {
        let is_plain = scene.given.is_empty() && scene.calls.is_empty() && scene.answers.is_empty();
        is_plain.then(|| Staging { runs: vec![serde_json::Map::new()], is_settled: true })
    }

    /// Inputs on which a run may reach an offset, without a guess at any argument. The likeliest is first.
    fn inputs(&self, _draft: &str, _at: usize) -> Vec<Json> {
        vec![serde_json::json!({})]
    }

    /// What a probe emitted after [`MARK`], if it was reached.
    fn observed(&self, probed: &Program, output: &Json) -> Option<String>;

    /// Whether a run can depend on something that the draft does not fix.
    fn is_open(&self, _draft: &str) -> bool {
        false
    }

    /// The draft with these of its global variables given by the input, where they had one first value.
    fn generalise(&self, _draft: &str, _names: &[&str]) -> Option<String> {
        None
    }

    /// A last instruction that makes these values part of a run's output.
    fn reveal(&self, subjects: &[&str]) -> String;
}

/// Whether an offset is in a span.
pub fn covers(span: Span, at: Span) -> bool {
    span.start <= at.start && at.start < span.end
}

/// The lines of some code that are not blank, without the white space around them.
pub fn lines(code: &Excerpt) -> impl Iterator<Item = Excerpt> {
    let starts = code.split('\n').scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)));
    starts
        .filter(|(_, line)| !line.trim().is_empty())
        .map(|(start, line)| code.part(start + line.len() - line.trim_start().len()..start + line.trim_end().len()))
}

/// The pieces in one place, each followed by `separator`.
pub fn joined(pieces: &[&Piece], place: impl Fn(Place) -> bool, separator: &str) -> Excerpt {
    pieces.iter().filter(|piece| place(piece.place)).map(|piece| piece.text.between("", separator)).collect()
}

/// A draft with `code` put in at `at`, and with it put at the end of that line.
pub fn inserted(draft: &str, at: usize, code: &str) -> Vec<String> {
    let line_end = draft[at..].find('\n').map_or(draft.len(), |length| at + length);
    let mut places = vec![at, line_end];
    places.dedup();
    places.into_iter().map(|at| format!("{} {code} {}", &draft[..at], &draft[at..])).collect()
}
