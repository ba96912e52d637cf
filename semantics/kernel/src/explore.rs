//! The search for inputs that take a given program down each of its branches.

use crate::Span;
use serde_json::Value as Json;

/// One way that a construct of a program can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub span: Span,
    pub way: Way,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Way {
    /// A conditional, on this value.
    When(bool),
    /// A check lets the run go on.
    Passes,
    Fails,
    /// A loop runs its body.
    Body,
    /// The arm of this number, which is written here.
    Arm(usize, Span),
}

/// What to search from, and for how long. The same search finds the same inputs.
pub struct Search<'a> {
    pub seed: u64,
    /// How many calls may be tried. By default the program's size decides.
    pub effort: Option<u64>,
    /// The user's own `input`. What it fixes is kept, and its calls are built on.
    pub given: &'a Json,
    /// Told how many calls have been tried, and how many may be.
    pub progress: &'a dyn Fn(u64, u64),
}

#[derive(Default)]
pub struct Exploration {
    /// Each is the `input` of a run.
    pub inputs: Vec<Json>,
    /// Every branch that a call can lead to, whether or not an input takes it.
    pub branches: Vec<Branch>,
    /// Likewise, every expression and instruction.
    pub code: Vec<Span>,
    /// The extent of each entry, view, function and lambda.
    pub routines: Vec<Span>,
    /// What kept the search from some of the code, for people.
    pub obstacles: Vec<String>,
}
