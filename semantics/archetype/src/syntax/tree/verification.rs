//! The verification syntax of edition 1.2. It has no effect on a run, so the tree keeps it as text.

use super::{Field, Name};

/// A piece of verification syntax that has been parsed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verification {
    /// The word that it starts with.
    pub keyword: Name,
    /// In `specification entry e(…)` and its like, the kind, the name and the arguments of what is specified.
    pub subject: Option<(Name, Name, Vec<Field>)>,
    /// All of it, as it is written.
    pub text: String,
}
