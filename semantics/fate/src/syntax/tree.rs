//! The syntax tree. What a list means depends on where it stands, so the judgements take it apart.

use super::{Kind, Operator, names};
use std::rc::Rc;
use stepwright_kernel::Span;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub span: Span,
    /// A separator stands before it. In a text that is a space, and `( a b )` is not a use of the operator `a`.
    pub spaced: bool,
    /// It is a list with a separator before its closing parenthesis. `( )` is an instruction, and `()` is not.
    pub padded: bool,
    pub shape: Shape,
    /// Its operator, if that is built in. It is looked up once, since many rules ask for it.
    pub built_in: Option<Operator>,
    /// The `list:` or `set:` of its operator.
    pub prefix: Option<Kind>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// With its escapes read.
    Word(Rc<str>),
    List(Rc<[Node]>),
}

impl Node {
    pub fn new(span: Span, spaced: bool, shape: Shape) -> Node {
        let node = Node { span, spaced, padded: false, shape, built_in: None, prefix: None };
        let Some((name, _)) = node.operator() else { return node };
        Node { built_in: Operator::named(name), prefix: names::prefix(name), ..node }
    }

    /// A list that a rule puts together. The word of its operator is empty, as no written word is.
    pub fn applying(operator: Operator, operands: impl IntoIterator<Item = Node>, span: Span) -> Node {
        let head = Node::new(span, false, Shape::Word(Rc::default()));
        let shape = Shape::List([head].into_iter().chain(operands).collect());
        Node { span, spaced: true, padded: false, shape, built_in: Some(operator), prefix: None }
    }

    pub fn is_written(&self) -> bool {
        !matches!(self.operator(), Some(("", _)))
    }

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

    pub fn opens_with_keyword(&self) -> bool {
        self.operator().and_then(|(name, _)| names::look_up(name)).is_some_and(|meaning| meaning.is_keyword)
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
        self.spaced == other.spaced && self.padded == other.padded && self.shape == other.shape
    }
}
