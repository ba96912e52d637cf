//! The built-in operators, whatever their spelling.

use super::{Node, names};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Version,
    Require,
    Include,
    RequireExtension,
    Ignore,
    DeclareAlias,
    DeclareStructure,
    DeclareEffect,
    DeclareEvent,
    DefineSequence,
    DefineInstruction,
    DefineComputation,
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
    AddEffect,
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
    /// The spelling that is never an instruction.
    IfElseValue,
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
    Event,
    Prompt(Prompt),
}

/// An operator as the rules know it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Plain(Form),
    /// The instruction that is spelt as this computation with a `!`.
    InPlace(Form),
    /// This and those that follow have no spelling: the checker puts them in.
    Display,
    Instructions,
    Field(usize),
    FieldAddress(usize),
    MemberAddress,
    /// With the variable that stands for what it makes.
    Allocate(usize),
    Extension,
}

impl Operator {
    pub fn named(name: &str) -> Option<Operator> {
        let names::Meaning { form, role, .. } = names::look_up(name)?;
        let has_computation =
            matches!(form, Form::Ignore | Form::SetFields | Form::Collection(_) | Form::Walk(_) | Form::IndexedWalk(_));
        Some(if has_computation && role == Role::Instruction { Operator::InPlace(form) } else { Operator::Plain(form) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    List,
    Set,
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

/// An operator that applies a lambda along collections. A map or a merge has the kind that its prefix names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Walk {
    Map(Kind),
    Filter,
    Partition,
    Merge(Kind),
    SafeMerge(Kind),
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
}

impl<'n> Call<'n> {
    pub fn of(node: &'n Node) -> Option<Call<'n>> {
        let (name, operands) = node.operator()?;
        let names::Meaning { form, role, .. } = names::look_up(name)?;
        Some(Call { node, name, form, role, operands })
    }
}
