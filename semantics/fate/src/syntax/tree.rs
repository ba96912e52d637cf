//! The syntax tree. What a list means depends on where it stands, so the judgements take it apart.

use std::rc::Rc;
use stepwright_kernel::Span;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub span: Span,
    /// A separator stands before it. In a text that is a space, and `( a b )` is not a use of the operator `a`.
    pub spaced: bool,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// With its escapes read.
    Word(Rc<str>),
    List(Rc<[Node]>),
}

impl Node {
    pub fn word(&self) -> Option<&str> {
        match &self.shape {
            Shape::Word(word) => Some(word),
            Shape::List(_) => None,
        }
    }

    pub fn items(&self) -> Option<&[Node]> {
        match &self.shape {
            Shape::Word(_) => None,
            Shape::List(items) => Some(items),
        }
    }

    /// The word that touches the opening parenthesis, and what follows it.
    pub fn operator(&self) -> Option<(&str, &[Node])> {
        let (first, operands) = self.items()?.split_first()?;
        Some((first.word().filter(|_| !first.spaced)?, operands))
    }

    /// The items of a list that has no operator.
    pub fn group(&self) -> Option<&[Node]> {
        self.items().filter(|_| self.operator().is_none())
    }

    /// The word, if it can name something.
    pub fn identifier(&self) -> Option<&str> {
        self.word().filter(|word| !word.contains(|letter: char| letter.is_whitespace() || ";.()".contains(letter)))
    }
}

/// Trees are equal wherever they stand in a file.
impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.spaced == other.spaced && self.shape == other.shape
    }
}
