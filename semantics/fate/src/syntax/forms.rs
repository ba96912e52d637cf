//! The built-in operators, whatever their spelling.

use super::{Node, names};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Version,
    Require,
    Include,
    DeclareAlias,
    DeclareStructure,
    DeclareEffect,
    DefineSequence,
    ExtraType,
    ExtraInstruction,
    ExtraComputation,
    Local,
    Global,
    External,
    Var,
    Let,
    Set,
    /// Adds this to a number.
    Step(i32),
    At,
    Ptr,
    Allocate,
    Free,
    Cast,
    Default,
    Cons,
    Half(Side),
    Field,
    SetFields,
    String,
    Text,
    Newline,
    Join,
    Effect,
    Truth(bool),
    Connective(Connective),
    Logic(Logic),
    Maths(Maths),
    Lambda,
    Eval,
    Partial,
    Collection(Collection),
    Walk(Walk),
    IndexedWalk(Walk),
    If,
    IfElse,
    Cond,
    Switch,
    While,
    DoWhile,
    For,
    ForEach,
    Break,
    Sequence,
    Visit,
    Jump,
    Done,
    End,
    Assert,
    Choice,
    Option,
    Prompt(Prompt),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// An operator on Booleans that may leave an operand unevaluated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Connective {
    And,
    Or,
    Implies,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Logic {
    Not,
    OneIn,
    Equal,
    Order(Order),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Maths {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Modulo,
    Min,
    Max,
    Clamp,
    Abs,
    Random,
}

/// An operator on collections that takes no lambda.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Collection {
    Range,
    Access,
    Add,
    AddAt,
    AddAll,
    Slice,
    Shuffle,
    Reverse,
    Count,
    IndexOf,
    IsMember,
    Size,
    IsEmpty,
    Remove,
    RemoveEach,
    RemoveAll,
    RemoveAt,
    Push(Side),
    Pop(Side),
    Clear,
}

/// An operator that applies a lambda along collections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Walk {
    Map,
    Filter,
    Partition,
    Merge,
    SafeMerge,
    Fold(Side),
    Sort,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Prompt {
    Integer,
    Float,
    String,
    Command,
}

/// Where a form may stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Computation,
    Instruction,
    /// A computation or an instruction, as its branches are.
    Conditional,
    /// Only at the top level of a file.
    Declaration,
}

/// A list whose operator is built in.
#[derive(Clone, Copy)]
pub(crate) struct Call<'n> {
    pub node: &'n Node,
    /// As the program spells it.
    pub name: &'n str,
    pub form: Form,
    pub role: Role,
    pub operands: &'n [Node],
    /// What its operands should be, for a message.
    pub expected: &'static str,
}

impl<'n> Call<'n> {
    pub fn of(node: &'n Node) -> Option<Call<'n>> {
        let (name, operands) = node.operator()?;
        let (form, role, expected) = names::look_up(name)?;
        Some(Call { node, name, form, role, operands, expected })
    }

    /// The message for operands of the wrong number or shape.
    pub fn usage(&self) -> String {
        let form = format!("{} {}", self.name, self.expected);
        format!("`{}` is written `({})`", self.name, form.trim_end())
    }
}
