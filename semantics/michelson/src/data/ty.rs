//! Types without their annotations, and stacks of them.

use crate::syntax::Prim;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::limits::with_stack;
use stepwright_kernel::notation::Printer;
use stepwright_tezos::Micheline;

/// The most nodes that the protocol lets a type have.
pub(crate) const LARGEST_TYPE: usize = 2001;

/// A type. Every pair has two components.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Type {
    name: Prim,
    /// The size of a Sapling type's memos.
    memo: Option<u16>,
    compound: Option<Rc<Compound>>,
}

#[derive(PartialEq, Eq)]
struct Compound {
    size: usize,
    /// A bit for each constructor that a value of the type can hold.
    holds: u64,
    arguments: Vec<Type>,
}

impl Type {
    pub const fn atom(name: Prim) -> Type {
        Type { name, memo: None, compound: None }
    }

    pub fn sapling(name: Prim, memo: usize) -> Type {
        Type { memo: memo.try_into().ok(), ..Type::atom(name) }
    }

    pub fn of<const N: usize>(name: Prim, arguments: [Type; N]) -> Type {
        let size = 1 + arguments.iter().map(Type::size).sum::<usize>();
        let held = arguments.iter().filter(|_| !matches!(name, Prim::lambda | Prim::contract));
        let holds = held.fold(bit(name), |all, argument| all | argument.holds());
        Type { compound: Some(Rc::new(Compound { size, holds, arguments: arguments.into() })), ..Type::atom(name) }
    }

    /// Its constructor, and the types that this is applied to.
    pub fn parts(&self) -> (Prim, &[Type]) {
        (self.name, self.compound.as_ref().map_or(&[], |compound| &compound.arguments))
    }

    pub fn memo(&self, name: Prim) -> Option<usize> {
        self.memo.filter(|_| self.name == name).map(usize::from)
    }

    pub fn size(&self) -> usize {
        self.compound.as_ref().map_or(1, |compound| compound.size)
    }

    fn holds(&self) -> u64 {
        self.compound.as_ref().map_or(bit(self.name), |compound| compound.holds)
    }

    /// Whether the constructor occurs in it, outside the arguments of `lambda` and `contract`.
    pub fn has(&self, name: Prim) -> bool {
        self.holds() & bit(name) != 0
    }

    /// With two components in every pair.
    pub fn written(&self) -> Micheline {
        self.spelt(false)
    }

    /// With each right comb as one pair if `flat`, as the protocol writes the types that it adds to code.
    pub fn spelt(&self, flat: bool) -> Micheline {
        let mut args: Vec<_> = with_stack(|| self.parts().1.iter().map(|argument| argument.spelt(flat)).collect());
        args.extend(self.memo.map(|memo| Micheline::Int(usize::from(memo).into())));
        let continues = |last: &mut Micheline| matches!(last.as_prim(), Some(("pair", _)));
        if flat
            && self.name == Prim::pair
            && let Some(Micheline::Prim { args: rest, .. }) = args.pop_if(continues)
        {
            args.extend(rest);
        }
        Micheline::prim(self.name.name(), args)
    }

    /// For a message: as an argument, and cut short if it is long.
    pub fn brief(&self) -> String {
        Printer::show(|out| out.write(format_args!("{self:#}")))
    }
}

fn bit(name: Prim) -> u64 {
    1u64.checked_shl(name as u32).unwrap_or(0)
}

/// The alternate form has parentheses where an argument would need them.
#[allow(clippy::recursive_format_impl, reason = "the inner form is not the alternate one")]
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if f.alternate() && (self.compound.is_some() || self.memo.is_some()) {
            return write!(f, "({self})");
        }
        f.write_str(self.name.name())?;
        self.memo.iter().try_for_each(|memo| write!(f, " {memo}"))?;
        with_stack(|| self.parts().1.iter().try_for_each(|argument| write!(f, " {argument:#}")))
    }
}

/// The type of a stack.
#[derive(Clone, Default)]
pub(crate) enum Stack {
    #[default]
    Empty,
    /// What code leaves that always fails.
    Failed,
    On(Rc<Cell>),
}

pub(crate) struct Cell {
    pub top: Type,
    pub rest: Stack,
}

impl Stack {
    pub fn under(self, top: Type) -> Stack {
        Stack::On(Rc::new(Cell { top, rest: self }))
    }

    /// With these on it, the first on top.
    pub fn under_all(self, types: &[Type]) -> Stack {
        types.iter().rev().cloned().fold(self, Stack::under)
    }

    /// Itself, and what is under each of its types.
    pub fn tails(&self) -> impl Iterator<Item = &Stack> {
        std::iter::successors(Some(self), |stack| if let Stack::On(cell) = stack { Some(&cell.rest) } else { None })
    }

    /// From the top down.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.tails().filter_map(|stack| if let Stack::On(cell) = stack { Some(&cell.top) } else { None })
    }

    /// For a message: in brackets, with no more than its first few types.
    pub fn brief(&self, shown: usize) -> String {
        format!("[{}]", Vec::from_iter(self.types().take(shown).map(Type::brief)).join(" : "))
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Stack) -> bool {
        let decided = self.tails().zip(other.tails()).find_map(|both| match both {
            (Stack::On(one), Stack::On(other)) if Rc::ptr_eq(one, other) => Some(true),
            (Stack::On(one), Stack::On(other)) => (one.top != other.top).then_some(false),
            ends => Some(matches!(ends, (Stack::Empty, Stack::Empty) | (Stack::Failed, Stack::Failed))),
        });
        decided == Some(true)
    }
}

impl Drop for Cell {
    /// Unlinks the cells in a loop, since the derived drop would recurse once for each.
    fn drop(&mut self) {
        let mut rest = std::mem::take(&mut self.rest);
        while let Stack::On(cell) = rest
            && let Some(mut cell) = Rc::into_inner(cell)
        {
            rest = std::mem::take(&mut cell.rest);
        }
    }
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.types().try_for_each(|ty| write!(f, "{ty} : "))?;
        f.write_str(if matches!(self, Stack::Failed) { "⊥" } else { "[]" })
    }
}
