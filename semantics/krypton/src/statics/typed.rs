//! The typed tree: names are resolved, and every conversion is written out.

use crate::syntax::tree::{Jump, Literal, Located, Operator};
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Rational,
    Complex,
    Char,
    String,
    Bool,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

/// Names one declaration of a variable. Slots rise in the order of the source, so a scope's variables are the last.
pub(crate) type Slot = usize;

#[derive(Debug)]
pub(crate) struct Script {
    pub body: Block,
    pub functions: Vec<Function>,
    pub constants: Vec<Expr>,
    /// By slot.
    pub variables: Vec<Variable>,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: Rc<str>,
    #[cfg_attr(not(test), expect(dead_code, reason = "the machine needs no types; the test of preservation does"))]
    pub datatype: Type,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub name: Rc<str>,
    pub parameters: Vec<Slot>,
    pub returns: Option<Type>,
    pub body: Block,
}

#[derive(Debug)]
pub(crate) struct Block {
    /// The first variable that the block itself declares.
    pub first: Option<Slot>,
    pub statements: Vec<Statement>,
}

impl From<Vec<Statement>> for Block {
    fn from(statements: Vec<Statement>) -> Block {
        let first = statements.iter().find_map(|statement| match statement.node {
            StatementKind::Variable(Write::Declare(slot, _)) => Some(slot),
            _ => None,
        });
        Block { first, statements }
    }
}

pub(crate) type Statement = Located<StatementKind>;

/// Statements, by the chapter that runs them.
#[derive(Debug)]
pub(crate) enum StatementKind {
    Variable(Write),
    Flow(Flow),
    Function(Transfer),
}

#[derive(Debug)]
pub(crate) enum Write {
    Declare(Slot, Expr),
    Assign(Slot, Expr),
}

#[derive(Debug)]
pub(crate) enum Flow {
    Block(Block),
    If(Vec<(Expr, Block)>, Option<Block>),
    /// A `While`, or a `For` once its variable has its first value.
    Loop(Box<Loop>),
    /// What gives the iteration variable its first value, if anything does, and then the loop.
    For(Block),
    Jump(Jump, usize),
}

#[derive(Debug)]
pub(crate) struct Loop {
    pub condition: Expr,
    pub body: Block,
    /// The assignment after each round of a `For`.
    pub step: Option<Statement>,
}

#[derive(Debug)]
pub(crate) enum Transfer {
    Call(Call),
    Return(Option<Expr>),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub term: Term,
    /// `None` only for a bare `Default`, until its context converts it.
    pub datatype: Option<Type>,
    pub span: Span,
}

impl Expr {
    pub fn new(term: Term, datatype: Type, span: Span) -> Expr {
        Expr { term, datatype: Some(datatype), span }
    }

    /// The type as a message names it.
    pub fn type_name(&self) -> String {
        self.datatype.map_or("Default".to_owned(), |datatype| datatype.to_string())
    }
}

#[derive(Debug)]
pub(crate) enum Term {
    Literal(Literal),
    Default,
    Variable(Slot),
    Constant(usize),
    Unary(Unary, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Call),
}

/// All that makes one value from another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unary {
    Operator(Operator),
    Conversion(Type),
    Property(Property),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Property {
    Length,
    Numerator,
    Denominator,
    Real,
    Imaginary,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub callee: Callee,
    pub arguments: Vec<Expr>,
    pub returns: Option<Type>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Declared(usize),
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Builtin {
    Output,
    Sqrt,
}
