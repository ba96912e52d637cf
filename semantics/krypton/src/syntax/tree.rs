//! The syntax tree. It keeps neither parentheses nor comments.

use std::fmt;
use std::rc::Rc;
use stepwright_kernel::{Int, Span};

/// A node with its place in the source. Equality ignores the place.
#[derive(Clone, Debug)]
pub(crate) struct Located<T> {
    pub node: T,
    pub span: Span,
}

impl<T: PartialEq> PartialEq for Located<T> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<T> From<T> for Located<T> {
    fn from(node: T) -> Self {
        Located { node, span: Span::default() }
    }
}

impl<T: fmt::Display> fmt::Display for Located<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.node.fmt(f)
    }
}

pub(crate) type Name = Located<Rc<str>>;
pub(crate) type Expr = Located<ExprKind>;
pub(crate) type Statement = Located<StatementKind>;
pub(crate) type Block = Located<Vec<Statement>>;
pub(crate) type Script = Located<Vec<Item>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    Statement(Statement),
    Function(Function),
    Constant(Constant),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Function {
    pub name: Name,
    /// Each name with its type.
    pub parameters: Vec<(Name, Name)>,
    pub returns: Option<Name>,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constant {
    pub name: Name,
    pub annotation: Option<Name>,
    /// A literal, or one of the few operations that spell a number.
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StatementKind {
    Declare(Declaration),
    Assign(Assignment),
    Call(Call),
    Return(Option<Expr>),
    Block(Block),
    /// The `If` part and each `Else If` part, then the `Else` part.
    If(Vec<(Expr, Block)>, Option<Block>),
    While(Expr, Block),
    For(Box<For>),
    Jump(Jump, Option<Int>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Declaration {
    pub binder: Binder,
    pub name: Name,
    pub annotation: Option<Name>,
    pub value: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    Var,
    Let,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assignment {
    pub name: Name,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct For {
    pub counter: Counter,
    pub condition: Option<Expr>,
    pub step: Option<Assignment>,
    pub body: Block,
}

/// How a `For` comes by its iteration variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Counter {
    Declared(Declaration),
    Assigned(Assignment),
    Kept(Name),
}

impl Counter {
    pub fn name(&self) -> &Name {
        let (Counter::Declared(Declaration { name, .. })
        | Counter::Assigned(Assignment { name, .. })
        | Counter::Kept(name)) = self;
        name
    }

    /// From the name to the end of the first value.
    pub fn span(&self) -> Span {
        match self {
            Counter::Declared(Declaration { name, value: Some(value), .. })
            | Counter::Assigned(Assignment { name, value }) => name.span.to(value.span),
            _ => self.name().span,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Jump {
    Leave,
    Continue,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExprKind {
    Literal(Literal),
    Name(Name),
    Default(Option<Name>),
    Unary(Operator, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Call),
    Property(Box<Expr>, Name),
}

impl Expr {
    /// Its place, which for a name leaves out any parentheses.
    pub fn bare_span(&self) -> Span {
        if let ExprKind::Name(name) = &self.node { name.span } else { self.span }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    pub callee: Name,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Int(Int),
    Rational(Decimal),
    Imaginary(Decimal),
    Char(char),
    String(Rc<str>),
    Bool(bool),
}

/// The number `digits / scale`, where `scale` is a power of ten.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub digits: Int,
    pub scale: Int,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Negate,
    Complement,
    Power,
    Multiply,
    Divide,
    Div,
    Mod,
    Add,
    Subtract,
    BitAnd,
    BitXor,
    BitOr,
    ShiftRight,
    ShiftLeft,
    Less,
    AtMost,
    AtLeast,
    Greater,
    Equal,
    Unequal,
    Not,
    And,
    Xor,
    Or,
}

impl Operator {
    /// Tighter than any operator: that of a property, a call or an atom.
    pub const TIGHTEST: u8 = 12;

    /// The higher, the tighter it binds.
    pub fn precedence(self) -> u8 {
        use Operator::*;
        match self {
            Negate | Complement => 11,
            Power => 10,
            Multiply | Divide | Div | Mod => 9,
            Add | Subtract => 8,
            BitAnd | BitXor | BitOr => 7,
            ShiftRight | ShiftLeft => 6,
            Less | AtMost | AtLeast | Greater => 5,
            Equal | Unequal => 4,
            Not => 3,
            And => 2,
            Xor => 1,
            Or => 0,
        }
    }

    /// The least precedence that the left and the right operand may have without parentheses.
    pub fn operand_precedences(self) -> (u8, u8) {
        let own = self.precedence();
        if self == Operator::Power { (own + 1, own) } else { (own, own + 1) }
    }

    /// A unary operator as it stands before its operand.
    pub fn before_operand(self) -> String {
        format!("{self}{}", if self == Operator::Not { " " } else { "" })
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Operator::*;
        f.write_str(match self {
            Negate | Subtract => "-",
            Complement => "~",
            Power => "**",
            Multiply => "*",
            Divide => "/",
            Add => "+",
            BitAnd => "&",
            BitXor => "^",
            BitOr => "|",
            ShiftRight => "->",
            ShiftLeft => "<-",
            Less => "<",
            AtMost => "<=",
            AtLeast => ">=",
            Greater => ">",
            Equal => "==",
            Unequal => "!=",
            Div | Mod | Not | And | Xor | Or => return write!(f, "{self:?}"),
        })
    }
}
