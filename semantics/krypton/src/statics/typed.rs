//! The typed tree. It has the shape of the source, with names resolved and every conversion written out.

use crate::notation::Type;
use crate::syntax::tree::{Jump, Literal, Located, Name, Operator};
use std::rc::Rc;
use stepwright_kernel::{Int, Span};

/// Names one declaration of a variable. Slots rise in the order of the source, so a scope's variables are the last.
pub(crate) type Slot = usize;

#[derive(Debug)]
pub(crate) struct Script {
    pub statements: Vec<Statement>,
    pub functions: Vec<Function>,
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
    pub parameters: Vec<Slot>,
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
            StatementKind::Declare(slot, _) => Some(slot),
            _ => None,
        });
        Block { first, statements }
    }
}

pub(crate) type Statement = Located<StatementKind>;

#[derive(Debug)]
pub(crate) enum StatementKind {
    Declare(Slot, Expr),
    Assign(Slot, Expr),
    Call(Call),
    Return(Option<Expr>),
    Block(Block),
    If(Expr, Block, Vec<Else>),
    /// A condition, the `With` part if this is the rest of a `For`, and a body.
    Loop(Expr, Option<Box<Statement>>, Block),
    /// The iteration variable, what gives it its first value if anything does, and the loop.
    For(Slot, Option<Box<Statement>>, Box<Statement>),
    Jump(Jump, Int),
}

impl StatementKind {
    pub fn at(self, span: Span) -> Statement {
        Statement { node: self, span }
    }
}

#[derive(Debug)]
pub(crate) enum Else {
    If(Expr, Block),
    Otherwise(Block),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub term: Term,
    pub datatype: Type,
    pub span: Span,
}

impl Expr {
    pub fn converted(self, target: Type) -> Expr {
        Expr { datatype: target, span: self.span, term: Term::Conversion(self.into()) }
    }
}

#[derive(Debug)]
pub(crate) enum Term {
    Literal(Literal),
    Default,
    Variable(Slot),
    Constant(Constant),
    Unary(Operator, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// To the type of this expression.
    Conversion(Box<Expr>),
    Property(Box<Expr>, Name),
    Call(Call),
}

impl Term {
    pub fn typed(self, datatype: Type, span: Span) -> Expr {
        Expr { term: self, datatype, span }
    }
}

#[derive(Debug)]
pub(crate) struct Constant {
    pub name: Rc<str>,
    pub value: Rc<Expr>,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub name: Rc<str>,
    pub callee: Callee,
    pub arguments: Vec<Expr>,
    pub returns: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    /// By its place among the script's functions.
    Declared(usize),
    Library,
}

impl Callee {
    pub fn index(self) -> Option<usize> {
        if let Callee::Declared(index) = self { Some(index) } else { None }
    }
}
