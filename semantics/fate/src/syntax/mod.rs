//! From text to a tree of words and lists, and back.

mod forms;
mod lexer;
mod names;
mod parser;
mod printer;
mod tree;

pub(crate) use forms::{
    Call, Collection, Connective, Form, Kind, Logic, Maths, Operator, Order, Prompt, Role, Side, Walk,
};
pub(crate) use lexer::{Number, number};
pub(crate) use names::{spellings, spelt_like, usage};
pub(crate) use parser::parse;
pub(crate) use printer::{escape, print};
pub(crate) use tree::{Node, Shape};
