//! The typed tree that the machine runs. Its names are resolved, and instructions and computations are both terms.

use super::{Kind, Type};
use crate::dynamics::Value;
use crate::syntax::{Collection, Connective, Logic, Maths, Prompt, Side, Walk};
use stepwright_kernel::Span;

/// A whole program, with its files included.
#[derive(Debug, Default)]
pub(crate) struct Script {
    /// Every declaration, local or not. A variable is an index into this.
    pub variables: Vec<Variable>,
    /// The global and external variables.
    pub globals: Vec<usize>,
    /// The sequences and the lambdas.
    pub routines: Vec<Routine>,
    pub main: Term,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub ty: Type,
    pub span: Span,
    pub home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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
    pub parameters: Vec<usize>,
    pub body: Term,
}

#[derive(Debug)]
pub(crate) struct Term {
    pub span: Span,
    pub ty: Type,
    pub op: Op,
}

/// A guard or a case, and its branch.
pub(crate) type Arm = (Term, Term);

#[derive(Debug)]
pub(crate) enum Op {
    Literal(Value),
    /// Evaluates every operand, then applies the operator.
    Apply(Operator, Vec<Term>),
    /// The same, in place: the last operand is the address of what the operator reads and replaces.
    Update(Operator, Vec<Term>),
    Read(usize),
    Address(usize),
    Declare(usize),
    Let(Vec<(usize, Term)>, Box<Term>),
    Connective(Connective, Vec<Term>),
    Block(Vec<Term>),
    Assert(Box<Arm>),
    If(Box<Arm>, Option<Box<Term>>),
    Cond(Vec<Arm>),
    Switch(Box<Term>, Vec<Arm>, Box<Term>),
    While(Box<Loop>),
    DoWhile(Box<Loop>),
    For(Box<Term>, Box<Loop>),
    ForEach(usize, Box<Arm>),
    Break,
    Choice(Box<Term>),
    /// A label and its instructions, which see the values that these variables had when it was offered.
    Option(Box<Arm>, Vec<usize>),
}

#[derive(Debug)]
pub(crate) struct Loop {
    pub test: Term,
    pub body: Term,
    pub post: Option<Term>,
}

/// A strict operator, by chapter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Memory(Memory),
    Data(Data),
    Text(Text),
    Logic(Logic),
    Maths(Maths),
    Collection(Collection),
    Traversal(Traversal),
    Flow(Flow),
    Prompt(Prompt),
    /// What only the interpreter can run.
    Extension,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Memory {
    Set,
    At,
    Ptr,
    FieldAddress(usize),
    MemberAddress,
    Allocate(usize),
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Data {
    Cast,
    Default,
    Cons,
    Half(Side),
    Field(usize),
    /// Takes a position and a value for each field, then the structure.
    SetFields,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Text {
    Paragraph,
    Join,
    Effect,
    Display,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Traversal {
    pub walk: Walk,
    pub indexed: bool,
    /// The kind of collection that a map or a merge makes.
    pub into: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flow {
    Eval,
    Partial,
    Visit,
    Jump,
    Done,
    End,
}

impl Default for Term {
    fn default() -> Term {
        Term::instruction(Span::default(), Op::Block(Vec::new()))
    }
}

impl Term {
    pub fn instruction(span: Span, op: Op) -> Term {
        Term { span, ty: Type::Nothing, op }
    }

    pub fn literal(span: Span, ty: Type, value: Value) -> Term {
        Term { span, ty, op: Op::Literal(value) }
    }

    pub fn apply(span: Span, ty: Type, operator: Operator, operands: impl IntoIterator<Item = Term>) -> Term {
        Term { span, ty, op: Op::Apply(operator, operands.into_iter().collect()) }
    }

    /// The term for the address of what this one reads, if it is a reference.
    pub fn address(self) -> Option<Term> {
        let op = match self.op {
            Op::Read(variable) => Op::Address(variable),
            Op::Apply(Operator::Memory(Memory::At), mut pointer) => return pointer.pop(),
            Op::Apply(operator, mut operands) => {
                let part = match operator {
                    Operator::Data(Data::Field(index)) => Memory::FieldAddress(index),
                    Operator::Collection(Collection::Access) => Memory::MemberAddress,
                    _ => return None,
                };
                let whole = operands.pop()?;
                operands.push(stepwright_kernel::limits::with_stack(|| whole.address())?);
                Op::Apply(Operator::Memory(part), operands)
            }
            _ => return None,
        };
        Some(Term { span: self.span, ty: Type::pointer(self.ty), op })
    }

    /// The instruction that applies this computation to its last operand in place, if that is a reference.
    pub fn in_place(self, second_target: Option<Term>) -> Option<Term> {
        let Op::Apply(operator, mut operands) = self.op else { return None };
        let target = operands.pop()?.address()?;
        operands.extend(second_target.into_iter().chain([target]));
        Some(Term::instruction(self.span, Op::Update(operator, operands)))
    }

    /// The type of the last operand.
    pub fn subject(&self) -> &Type {
        match &self.op {
            Op::Apply(_, operands) if let Some(last) = operands.last() => &last.ty,
            _ => &Type::Nothing,
        }
    }

    /// What this term points to, through any number of pointers.
    pub fn followed(mut self) -> Term {
        while let Type::Pointer(target) = &self.ty {
            self = Term::apply(self.span, Type::clone(target), Operator::Memory(Memory::At), [self]);
        }
        self
    }
}
