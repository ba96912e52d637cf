//! The printed form of sorts, forms, judgements and functions.

use super::Formula;

/// Which rules can see a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Common,
    Statics,
    Dynamics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The checker or the machine, which the sentence describes.
    Context,
    /// A kind of thing. Its templates are its metavariables.
    Sort,
    /// One way to write a thing of some sort.
    Form,
    Judgement,
    /// A reduction relation.
    Relation,
    /// A function that is defined by equations.
    Function,
    /// A function on plain data, which its sentence defines.
    Primitive,
    /// One of the few functions that touch the checker or the machine.
    Vocabulary,
}

#[derive(Debug)]
pub struct Declaration {
    /// What a [`Piece::Name`](super::Piece::Name) refers to. It is unique in a language, and fit for a URL.
    pub key: &'static str,
    pub role: Role,
    pub part: Part,
    /// The name of a sort, a judgement or a relation. Otherwise the sort of the result, perhaps with `*` or `?`.
    pub name: &'static str,
    /// In English, with Markdown's backticks. A form may have none.
    pub sentence: &'static str,
    pub templates: &'static [Formula],
    /// The equations of a function, in the order in which they are tried.
    pub equations: &'static [Case],
    /// The file and line.
    pub place: (&'static str, u32),
}

/// One inference of a rule, or one equation.
#[derive(Debug)]
pub struct Case {
    /// In the order in which they are established.
    pub premises: &'static [Formula],
    pub conclusion: Formula,
    /// What it changes in the machine or the checker, in order.
    pub effects: &'static [Formula],
    /// A program that the conclusion is about is rejected.
    pub rejects: bool,
    /// The key of the function that defines the construct, by smaller ones, once it is typed.
    pub definition: Option<&'static str>,
}
