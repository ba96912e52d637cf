//! The typed tree that the machine runs. Its names are resolved, and instructions and computations are both terms.
//!
//! Cloning a term is O(1).

use super::Type;
use crate::syntax::{Operator, Role};
use std::cell::OnceCell;
use std::rc::Rc;
use stepwright_kernel::Span;

/// A whole program, with its files included.
#[derive(Debug, Default)]
pub(crate) struct Script {
    /// Every declaration, local or not, by its index.
    pub variables: Vec<Variable>,
    /// The global and external variables.
    pub globals: Vec<Variable>,
    /// The sequences and the lambdas.
    pub routines: Vec<Routine>,
    pub main: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub index: usize,
    pub name: Rc<str>,
    pub ty: Type,
    pub span: Span,
    pub home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Home {
    Local,
    Global,
    External,
    /// What an `allocate!` makes.
    Heap,
}

#[derive(Debug, Default)]
pub(crate) struct Routine {
    pub name: String,
    pub parameters: Vec<Variable>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub span: Span,
    pub op: Op,
    /// Set once a judgement has concluded it, so that no rule states a type twice.
    ty: OnceCell<Type>,
}

/// A guard or a case, and its branch.
pub(crate) type Arm = (Term, Term);

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Literal(Literal),
    Apply(Operator, Rc<[Term]>),
    Read(Rc<Variable>),
    Address(Rc<Variable>),
    /// A local, with its first value if it is given one.
    Declare(Rc<Variable>, Option<Rc<Term>>),
    Let(Rc<[(Variable, Term)]>, Rc<Term>),
    Block(Rc<[Term]>),
    Assert(Rc<Arm>),
    If(Rc<Arm>, Option<Rc<Term>>),
    Cond(Rc<[Arm]>, Role),
    Switch(Rc<Term>, Rc<[Arm]>, Rc<Term>),
    While(Rc<Arm>),
    DoWhile(Rc<Arm>),
    For(Rc<[Term; 4]>),
    /// With the address of the collection.
    ForEach(Rc<Variable>, Rc<Arm>),
    Choice(Rc<Term>),
    /// A label or an event, and its instructions, with the names of the loops between it and its choice.
    Option(Rc<Arm>, Rc<[Variable]>),
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Int(i32),
    Float(f64),
    Bool(bool),
    String(Rc<str>),
    /// A sequence or a lambda, by its index.
    Routine(usize),
}

impl Default for Term {
    fn default() -> Term {
        Term::new(Span::default(), Op::Block(Rc::new([])))
    }
}

impl Term {
    pub fn new(span: Span, op: Op) -> Term {
        Term { span, op, ty: OnceCell::new() }
    }

    /// An instruction has none, and nor has a term that a definition put inside another.
    pub fn ty(&self) -> &Type {
        self.ty.get().unwrap_or(&Type::Nothing)
    }

    pub fn record_type(&self, ty: &Type) {
        self.ty.get_or_init(|| ty.clone());
    }

    pub fn is_empty_block(&self) -> bool {
        matches!(&self.op, Op::Block(instructions) if instructions.is_empty())
    }
}
