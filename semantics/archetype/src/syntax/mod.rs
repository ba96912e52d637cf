//! From text to tree and back.

mod edition;
mod lexer;
mod literal;
mod parser;
mod printer;
pub(crate) mod tree;

pub(crate) use lexer::{imports, is_reserved};
pub(crate) use literal::{DURATION_UNITS, power_of_ten};
pub(crate) use parser::{parse_any_contract, parse_contract, parse_contract_in, parse_expression, parse_type};
pub(crate) use printer::{print_contract, print_expression, print_type};
