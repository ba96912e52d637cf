//! Types, values and typed code, as Rust holds them. `notation` says how rules write them.

mod address;
mod code;
mod list;
mod operation;
mod ty;
mod value;
mod write;

pub(crate) use address::{account, entrypoint, is_declared, is_implicit, with_entrypoint};
pub(crate) use code::{Block, Command, Definition, Instruction, Operands, Script, View};
pub(crate) use list::List;
pub(crate) use operation::{Action, Operation};
pub(crate) use ty::{Cell, LARGEST_TYPE, Stack, Type};
pub(crate) use value::{Bytes, Function, Text, Value, curve, identity};
pub(crate) use write::{Spelling, Writer};
