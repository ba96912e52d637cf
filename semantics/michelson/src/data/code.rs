//! Code that has been typed. It has the shape of its source, with macros expanded and literals read.

use super::{List, Text, Type, Value};
use crate::dynamics::Context;
use crate::statics::Dialect;
use crate::syntax::{Node, Prim};
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::limits::with_stack;

/// A sequence of instructions. It is cloned in O(1).
#[derive(Clone)]
pub(crate) struct Block(Rc<Instructions>);

struct Instructions(Vec<Instruction>);

pub(crate) struct Instruction {
    pub command: Command,
    pub source: Node,
}

/// What the machine does in one step: an instruction, or what is left of one that has begun.
#[derive(Clone)]
pub(crate) struct Command {
    pub name: Prim,
    pub operands: Operands,
}

/// What an instruction needs when it runs, besides the stack.
#[derive(Clone)]
pub(crate) enum Operands {
    Bare,
    Count(usize),
    Typed(Type),
    Constant(Value),
    Name(Text),
    Named(Text, Type),
    Asking(Rc<(Text, Type, Type)>),
    /// A sequence in braces, among other instructions.
    Nested(Block),
    Code(Block),
    Branches(Block, Block),
    Under(usize, Block),
    Lambda(Rc<Definition>),
    Script(Rc<Script>),
    // The rest are made by reductions, and are in no program.
    Splice(Block),
    Restore(Rc<[Value]>),
    Collect(Block, List, List),
    Rekey(Value),
    Leave(Context),
    Call(Text, Rc<Script>),
}

/// The argument type, result type and body of a lambda.
pub(crate) type Definition = (Type, Type, Block);

/// A well-typed script.
pub(crate) struct Script {
    /// Each section as it is written, with the code that it ends in, if any.
    pub sections: Vec<(Node, Option<Block>)>,
    /// The type of its parameter, as it is written and without its annotations.
    pub parameter: (Node, Type),
    /// Likewise, that of its storage.
    pub storage: (Node, Type),
    pub code: Block,
    pub views: Vec<View>,
    /// That of its code, and of the lambdas that it is given as data.
    pub dialect: Dialect,
}

#[derive(Clone)]
pub(crate) struct View {
    pub name: Text,
    pub takes: Type,
    pub gives: Type,
    pub code: Block,
}

impl Operands {
    /// The tree of a sequence, from those of its members.
    pub fn sequence(sources: &[Node], trees: Vec<Operands>) -> Operands {
        let instruction = |(source, operands): (&Node, Operands)| {
            let name = source.primitive().unwrap_or(Prim::code);
            Instruction { command: Command { name, operands }, source: source.clone() }
        };
        Operands::Nested(Block(Rc::new(Instructions(sources.iter().zip(trees).map(instruction).collect()))))
    }

    /// The code of what a form has found to be a sequence.
    pub fn block(self) -> Block {
        let Operands::Nested(block) = self else { unreachable!("only a sequence is a block") };
        block
    }
}

impl Block {
    /// What runs its instructions, one after another.
    #[inline]
    pub fn spliced(self) -> Command {
        Command { name: Prim::code, operands: Operands::Splice(self) }
    }

    #[inline]
    pub fn instructions(&self) -> &[Instruction] {
        &self.0.0
    }
}

impl Drop for Instructions {
    /// Macros can nest code far deeper than its text is.
    fn drop(&mut self) {
        with_stack(|| self.0.clear());
    }
}

/// Its instructions as they are written, without braces.
impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut each = self.instructions().iter().enumerate();
        each.try_for_each(|(index, it)| write!(f, "{}{}", if index == 0 { "" } else { " ; " }, it.source))
    }
}
