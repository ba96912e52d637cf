//! The syntax tree. Equality ignores spans, and parentheses leave no trace.
//!
//! As in the compiler's grammar, instructions and expressions are one sort. The typing rules tell them apart.

mod declarations;
mod operators;
mod verification;
mod walk;

pub(crate) use declarations::*;
pub(crate) use operators::*;
pub(crate) use verification::*;
pub(crate) use walk::*;

use crate::tezos::Micheline;
use stepwright_kernel::{Int, Span};

/// An identifier, without the `%` that escapes a keyword.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// `name`, or `module::name`. In `::name` the module is the empty name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Path {
    pub module: Option<Box<Name>>,
    pub name: Name,
}

#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TypeKind {
    /// `nat`, `map<nat, string>`, `module::record`
    Named(Path, Vec<Type>),
    Tuple(Vec<Type>),
    /// `sapling_state(8)`
    Sized(Name, u16),
    /// `(nat %label)`
    Annotated(Box<Type>, Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The height of the tree when it was built.
    pub height: u32,
}

/// Its rare, large parts are boxed: a tree of small nodes is quicker to build and to judge.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExprKind {
    Literal(Literal),
    Name(Path),
    Tuple(Vec<Expr>),
    /// A list, set or map, as its context decides.
    Brackets(Vec<Expr>),
    /// A record, an asset, or the changes of an update.
    Braces {
        module: Option<Name>,
        items: Vec<Item>,
    },
    With(Box<Expr>, Vec<Item>),
    Unary(UnaryOperator, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// `a < b <= c`: two comparisons or more.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Field(Box<Expr>, Name),
    OptionalField(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>),
    /// A function, a constructor or a builtin, the keywords among them too: `some(1)`, `unpack<nat>(b)`, `fail(e)`,
    /// `emit<e>(v)`. `none` and `none<T>` are calls that are written without parentheses.
    Call {
        function: Box<Path>,
        types: Vec<Type>,
        arguments: Vec<Expr>,
    },
    Method {
        receiver: Box<Expr>,
        name: Name,
        arguments: Vec<Expr>,
    },
    /// `x -> body`, as an argument of `map`, `fold` or `lambda`.
    Arrow {
        parameter: Name,
        ty: Option<Box<Type>>,
        body: Box<Expr>,
    },
    /// `self.entry`
    SelfEntry(Name),
    /// `self.name(arguments)`: a view, or the destination of `transfer … to entry`.
    SelfCall(Name, Vec<Expr>),
    /// `self_contract<T>`, or `self_contract.entry<T>`.
    SelfContract(Option<Name>, Box<Type>),
    /// `michelson { code }`, or `michelson<T> { code } [a : b]`.
    Michelson {
        result: Option<Box<Type>>,
        code: Box<Quoted>,
        stack: Vec<Expr>,
    },
    /// `lambda_michelson<T, R>({ code })`
    MichelsonLambda {
        types: Vec<Type>,
        code: Box<Quoted>,
    },
    /// `a ? b : c`
    Ternary(Box<Expr>, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Match {
        detach: bool,
        subject: Box<Expr>,
        arms: Vec<Arm>,
    },
    /// With `otherwise`, it is written `let some`.
    Let {
        name: Name,
        ty: Option<Box<Type>>,
        value: Box<Expr>,
        body: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    /// Two instructions or more.
    Sequence(Vec<Expr>),
    /// `var` or `const`. With `unwrap` it is written `?=`, and may have an error.
    Declare {
        constant: bool,
        names: Vec<Name>,
        ty: Option<Box<Type>>,
        value: Box<Expr>,
        unwrap: bool,
        error: Option<Box<Expr>>,
    },
    /// `place := value`, or `place += value` and its like.
    Assign(Option<Operator>, Box<Expr>, Box<Expr>),
    /// `place ?:= value : error`
    AssignSome {
        place: Box<Expr>,
        value: Box<Expr>,
        error: Box<Expr>,
    },
    Detach {
        source: Box<Expr>,
        name: Name,
        error: Box<Expr>,
    },
    For {
        names: Vec<Name>,
        collection: Box<Expr>,
        body: Box<Expr>,
    },
    While(Box<Expr>, Box<Expr>),
    Iter {
        name: Name,
        from: Option<Box<Expr>>,
        to: Box<Expr>,
        body: Box<Expr>,
    },
    /// In edition 1.2, `assert l` or `label l`: the keyword and the label.
    Marker(Box<Name>, Name),
    /// In edition 1.2, a loop that has `: l` after its keyword.
    Labelled(Name, Box<Expr>),
    Return(Box<Expr>),
    /// `transfer operation`
    TransferOperation(Box<Expr>),
    /// `transfer amount to address`
    Transfer {
        amount: Box<Expr>,
        to: Box<Expr>,
    },
    /// `transfer amount to address call entry<T>(argument)`
    TransferCall {
        amount: Box<Expr>,
        to: Box<Expr>,
        entry: Name,
        ty: Box<Type>,
        argument: Box<Expr>,
    },
    /// `transfer amount to entry call`, where the call is `c(x)`, `self.e(x, y)` or `module(address).e(x)`.
    TransferEntry {
        amount: Box<Expr>,
        call: Box<Expr>,
    },
}

/// `value`, `name = value`, or `name += value` and its like.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub name: Option<Name>,
    pub operator: Option<Operator>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arm {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

/// A constructor with the names it binds. `_`, `[]` and `::` are constructors here.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern {
    pub constructor: Name,
    pub binders: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    /// `()`, which is also the instruction that does nothing.
    Nothing,
    /// `Unit`
    Unit,
    Bool(bool),
    Nat(Int),
    /// `3i`; never negative.
    Int(Int),
    /// `1.25` or `125%`: the digits, and how many of them follow the point.
    Decimal(Int, u32),
    /// In mutez.
    Tez(i64),
    /// In seconds.
    Duration(Int),
    /// In seconds since 1970.
    Date(i64),
    String(String),
    Bytes(Vec<u8>),
    Address(String),
    /// `-3fr`
    Scalar(Int),
    /// `0x01fr`, `0x…g1`, `0x…g2`
    Curve(crate::tezos::Curve, Vec<u8>),
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        let height = match &kind {
            // The commonest nodes, without the list that `children` allocates.
            ExprKind::Literal(_) | ExprKind::Name(_) => 0,
            ExprKind::Binary(_, left, right) | ExprKind::Assign(_, left, right) => left.height.max(right.height) + 1,
            _ => kind.children().iter().map(|child| child.height + 1).max().unwrap_or(0),
        };
        Expr { kind, span, height }
    }

    /// The identifier that this is, if it is one and has no module.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Name(Path { module: None, name }) => Some(name),
            _ => None,
        }
    }
}

/// The direct subterms of an `ExprKind`, in source order, borrowed as it is.
macro_rules! subterms {
    ($kind:expr, $iter:ident $(, $mutable:tt)?) => {{
        use ExprKind::*;
        fn with<E>(first: E, rest: impl IntoIterator<Item = E>) -> Vec<E> {
            std::iter::once(first).chain(rest).collect()
        }
        fn unbox(boxed: &$($mutable)? impl std::ops::DerefMut<Target = Expr>) -> &$($mutable)? Expr {
            boxed
        }
        match $kind {
            Literal(_) | Name(_) | SelfEntry(_) | SelfContract(..) | MichelsonLambda { .. } => vec![],
            Tuple(all) | Brackets(all) | Sequence(all) | SelfCall(_, all) => all.$iter().collect(),
            Call { arguments: all, .. } | Michelson { stack: all, .. } => all.$iter().collect(),
            Braces { items, .. } => items.$iter().map(|Item { value, .. }| value).collect(),
            With(record, items) => with(unbox(record), items.$iter().map(|Item { value, .. }| value)),
            Unary(_, a) | Field(a, _) | OptionalField(a, _) | Arrow { body: a, .. } => vec![a],
            Return(a) | TransferOperation(a) | Labelled(_, a) => vec![a],
            Marker(..) => vec![],
            Binary(_, a, b) | Index(a, b) | Assign(_, a, b) | While(a, b) => vec![a, b],
            Detach { source: a, error: b, .. } | For { collection: a, body: b, .. } => vec![a, b],
            Transfer { amount: a, to: b } | TransferEntry { amount: a, call: b } => vec![a, b],
            Ternary(a, b, c) | AssignSome { place: a, value: b, error: c } => vec![a, b, c],
            TransferCall { amount, to, argument, .. } => vec![amount, to, argument],
            Chain(first, rest) => with(unbox(first), rest.$iter().map(|(_, operand)| operand)),
            Method { receiver, arguments, .. } => with(unbox(receiver), arguments),
            Match { subject, arms, .. } => with(unbox(subject), arms.$iter().map(|Arm { body, .. }| body)),
            If(a, b, c) | Let { value: a, body: b, otherwise: c, .. } => {
                with(a, with(b, c)).into_iter().map(unbox).collect()
            }
            Declare { value, error, .. } => with(value, error).into_iter().map(unbox).collect(),
            Iter { from, to, body, .. } => from.$iter().chain([to, body]).map(unbox).collect(),
        }
    }};
}

impl ExprKind {
    /// The direct subterms, in source order.
    pub fn children(&self) -> Vec<&Expr> {
        subterms!(self, iter)
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        subterms!(self, iter_mut, mut)
    }
}

/// Michelson, with the place of its text.
#[derive(Clone, Debug)]
pub(crate) struct Quoted {
    pub tree: Micheline,
    pub span: Span,
}

impl PartialEq for Quoted {
    fn eq(&self, other: &Quoted) -> bool {
        self.tree == other.tree
    }
}

impl std::fmt::Display for Quoted {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.tree.fmt(f)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.kind == other.kind
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.kind == other.kind
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.text == other.text
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.module.iter().try_for_each(|module| write!(f, "{module}::"))?;
        self.name.fmt(f)
    }
}
