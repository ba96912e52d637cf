//! The typed tree that the machine runs: names are resolved, overloads chosen and conversions explicit.
//!
//! Every term is an operator over strict operands, which are evaluated from right to left. What an operator evaluates
//! later, or never, is part of the operator. Operators are grouped by the chapter that holds their rules.

use super::ty::{Asset, Named, Type};
use crate::boundary::michelson::Inline;
use crate::dynamics::Value;
use crate::syntax::tree::{Backing, Operator};
use std::cell::OnceCell;
use std::rc::Rc;
use stepwright_kernel::{Span, limits};

/// A contract that has been accepted. It is cloned in O(1).
#[derive(Clone)]
pub(crate) struct Checked {
    pub slots: Rc<[SlotInfo]>,
    pub interface: Rc<Interface>,
    pub operations: Slot,
    /// The code of each lambda, by its number.
    pub lambdas: Rc<[Binder]>,
    /// The edition is 1.2.
    pub older: bool,
    /// Why no chain would originate it, if some of the Michelson in it is ill typed.
    pub ill_typed: Option<Rc<str>>,
}

/// What a contract shows to the chain.
#[derive(Debug, Default)]
pub(crate) struct Interface {
    pub parameters: Vec<Parameter>,
    /// Each element of the storage in Michelson's order, with its initial value unless it is a parameter.
    pub storage: Vec<(Slot, Option<Term>)>,
    pub entries: Vec<Rc<Routine>>,
    pub views: Vec<Rc<Routine>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub slot: Slot,
    pub constant: bool,
    pub default: Option<Term>,
}

/// The number of a variable. No two declarations share one.
pub(crate) type Slot = usize;

#[derive(Debug)]
pub(crate) struct SlotInfo {
    /// Empty for a temporary that the checker made up.
    pub name: String,
    pub ty: Type,
    /// Where a local variable is in scope.
    pub scope: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Local(Slot),
    Stored(Slot),
}

/// A function, a view or an entrypoint.
#[derive(Debug)]
pub(crate) struct Routine {
    pub name: String,
    pub arguments: Vec<Type>,
    pub result: Type,
    pub code: Binder,
}

/// A term under names for one value: a single slot takes it whole, and several take the parts of a tuple.
#[derive(Clone, Debug)]
pub(crate) struct Binder {
    pub slots: Vec<Slot>,
    pub body: Term,
}

impl Binder {
    pub fn new(slots: impl Into<Vec<Slot>>, body: Term) -> Binder {
        Binder { slots: slots.into(), body }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Term(Rc<Node>);

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    pub operands: Box<[Term]>,
    pub span: Span,
    /// This `Simplify` stands for the compiler's own computation, and was not written.
    pub folded: bool,
    /// The type of the expression that it was made from, if any. Only traces use it.
    pub ty: OnceCell<Type>,
}

impl Term {
    pub fn new(op: Op, operands: Vec<Term>, span: Span) -> Term {
        Term(Rc::new(Node { op, operands: operands.into(), span, folded: false, ty: OnceCell::new() }))
    }

    pub fn folded_if(mut self, folded: bool) -> Term {
        if self.folded != folded {
            Rc::make_mut(&mut self.0).folded = folded;
        }
        self
    }
}

impl std::ops::Deref for Term {
    type Target = Node;

    #[inline(always)]
    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Drop for Node {
    /// Calls and constants chain terms far deeper than any one syntax tree.
    fn drop(&mut self) {
        if matches!(self.op, Op::Access(Access::Literal(_) | Access::Read(_))) {
            return;
        }
        let parts = (std::mem::replace(&mut self.op, Function::Return.into()), std::mem::take(&mut self.operands));
        limits::with_stack(|| drop(parts));
    }
}

macro_rules! chapters {
    ($($chapter:ident),*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Op {
            $($chapter($chapter),)*
            Asset(Named<Asset>, AssetOp),
        }

        $(impl From<$chapter> for Op {
            fn from(op: $chapter) -> Op {
                Op::$chapter(op)
            }
        })*
    };
}

chapters!(Access, Flow, Function, Arithmetic, Composite, Container, Builtin, Crypto, Chain);

/// Literals and variables.
#[derive(Clone, Debug)]
pub(crate) enum Access {
    Literal(Value),
    Read(Variable),
    Constant(Term),
    Bind(Vec<Slot>),
    Assign(Variable),
    /// The content of an option, or else this failure.
    Unwrap(Term),
    /// Empties an option, or removes a key from a map, and gives what was there as an option.
    Detach(Variable),
}

#[derive(Clone, Debug)]
pub(crate) enum Flow {
    /// Its value is the last term's.
    Sequence(Vec<Term>),
    If(Term, Term),
    And(Term),
    Or(Term),
    /// One arm for each constructor, in the order `none some`, `left right`, `[] ::`, or as declared.
    Match(Vec<Binder>),
    While(Term),
    For(Binder),
    Iter(Binder),
    Fold(Binder),
    Map(Binder),
    Fail(Type),
    FailSome(Type),
    /// Goes on if its operand is true, and otherwise runs the failure.
    Guard(Guard, Term),
    /// Sets the state, held in this slot.
    Transition(Slot),
    /// Typed, but beyond the oracle.
    Unsupported(&'static str),
}

#[derive(Clone, Debug)]
pub(crate) enum Function {
    Call(Rc<Routine>),
    Return,
    Lambda(usize),
    Execute,
    Apply,
    Michelson(Rc<Inline>),
    MichelsonLambda(Rc<Inline>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Guard {
    DoRequire,
    DoFailIf,
    NoTransfer,
    SourcedBy,
    CalledBy,
    StateIs,
    Require,
    FailIf,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Arithmetic {
    Binary(Operator),
    /// `-=` on a natural.
    Decrease,
    Negate,
    Not,
    ToRational,
    ScalarToInt,
}

#[derive(Clone, Debug)]
pub(crate) enum Composite {
    Tuple,
    Component(usize),
    Replace(usize),
    Variant(usize),
    Some,
    Left,
    Right,
    /// `?.`
    OptionalComponent(usize),
    /// From one type to another that has the same layout.
    Relabel(Rc<[Type; 2]>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Container {
    List,
    Set,
    Map(Backing),
    Get,
    Contains,
    Length,
    Add,
    Put,
    Remove,
    Update,
    /// `+=` and `-=` on a set or map field of an asset.
    AddAll,
    RemoveAll,
    Prepend,
    Reverse,
    Concat,
    Nth,
    Head,
    Tail,
    Slice,
}

#[derive(Clone, Debug)]
pub(crate) enum Builtin {
    Abs,
    Min,
    Max,
    Floor,
    Ceil,
    Numerator,
    Denominator,
    Simplify,
    ExpHorner,
    SubNat,
    SubMutez,
    IntToNat,
    IntToDate,
    MutezToNat,
    NatToString,
    NatToBytes,
    IntToBytes,
    BytesToNat,
    BytesToInt,
    IsSome,
    IsNone,
    GreedyAnd,
    GreedyOr,
    /// The concatenation of a list, which is this value if the list is empty.
    Join(Value),
    Pack(Type),
    Unpack(Type),
    CreateTicket,
    ReadTicket,
    SplitTicket,
    JoinTickets,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Crypto {
    Blake2b,
    Sha256,
    Sha512,
    Sha3,
    Keccak,
    CheckSignature,
    KeyToKeyHash,
    KeyToAddress,
    PairingCheck,
}

#[derive(Clone, Debug)]
pub(crate) enum Chain {
    Context(ContextKey),
    VotingPower,
    IsImplicit,
    ImplicitAccount,
    ContractAddress,
    /// The entrypoint of this name and type at an address, as an option.
    Entrypoint(Rc<str>, Box<Type>),
    SelfEntrypoint(Rc<str>),
    /// With the types of the argument and the result.
    CallView(Rc<str>, Rc<[Type; 2]>),
    Transaction(Type),
    Event(Rc<str>, Box<Type>),
    Delegation,
    /// With the type of the storage.
    Origination(Blueprint, Box<Type>),
    /// Appends to `operations`.
    Emit,
}

/// The contract that `create_contract` names.
#[derive(Clone, Debug)]
pub(crate) enum Blueprint {
    Archetype(Rc<Interface>),
    Michelson(Rc<dyn crate::tezos::chain::Code>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ContextKey {
    Caller,
    Source,
    SelfAddress,
    Transferred,
    Balance,
    Now,
    Level,
    ChainId,
    MinBlockTime,
    TotalVotingPower,
}

/// Fields are numbered as in an `asset_value`.
#[derive(Clone, Debug)]
pub(crate) enum AssetOp {
    /// A collection from its initial assets.
    Initial,
    /// `make_asset`
    Make,
    /// The asset value under a key, which must be there.
    Lookup,
    Keys,
    /// The whole assets under a list of keys. A missing one is reported in this name.
    Rows(Rc<str>),
    Select(Binder),
    /// By these fields of the whole asset, each descending or not.
    Sort(Vec<(usize, bool)>),
    KeyOf,
    /// Fails if the key is taken.
    Vacant,
    Add,
    Put,
    /// Fails unless the key is there to be updated.
    Find,
    Write(usize),
    Remove,
    /// Fails if `Link` would fail for this key.
    Admit(usize, Rc<str>),
    /// Adds to an aggregate or a partition. A key that is taken is reported in this name.
    Link(usize, Rc<str>),
    Unlink(usize),
}
