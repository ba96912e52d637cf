//! What the fuzzer can ask of a language beyond [`Language::generate`](crate::Language::generate). It is internal.

use crate::{Order, Program, Refusal, Rule, Sample, Span};
use serde_json::Value as Json;

/// A program of any edition and any number of files, with its input.
#[derive(Clone, Debug, PartialEq)]
pub struct Specimen {
    pub program: Program,
    pub input: Json,
}

impl From<Sample> for Specimen {
    fn from(Sample { source, input }: Sample) -> Specimen {
        Specimen { program: Program::new(source), input }
    }
}

/// What to generate, besides what an [`Order`] says.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// `None` is the language's default edition.
    pub edition: Option<String>,
    /// No imports, and no second program.
    pub one_file: bool,
    /// Aim at a few pairs, the next few for each next turn. The turns go round all the pairs.
    pub turn: Option<u64>,
}

/// A rule that fires on a phrase, with where that phrase stands.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub rule: &'static Rule,
    /// An operand position, such as `min(□, _)`, or a kind of place, such as `a view`.
    pub context: &'static str,
    pub is_place: bool,
}

/// All the programs of a small grammar, from the smallest up.
pub struct SmallPrograms {
    pub grammar: &'static str,
    /// How many there are of size 1, of size 2, and so on.
    pub by_size: Vec<u64>,
}

pub trait Explorer: Sync {
    /// A random program that ends. The same order and setting give the same one.
    fn generate(&self, order: &Order, setting: &Setting) -> Result<Specimen, Refusal>;

    /// Every pair that can be typed in the default edition.
    fn pairs(&self) -> &'static [Pair];

    /// The positions in [`pairs`](Explorer::pairs) of those that a run covered, given each of its steps with the
    /// [`redex_span`](crate::Inspect::redex_span) before it.
    fn covered(&self, program: &Program, steps: &[(&'static Rule, Span)]) -> Vec<usize>;

    fn small_programs(&self) -> &'static SmallPrograms;

    /// The small program of this number, counted from 0, if there are so many.
    fn small_program(&self, number: u64) -> Option<Specimen>;
}
