//! Where Michelson meets the protocol, the chain, cases and the other crates.

mod alone;
mod contract;
mod embedding;
mod expectation;
mod input;
pub(crate) mod scenario;
mod unit_test;

pub use contract::Checked;
pub use embedding::{Outline, Sequence, Source, applied, check_data, lambda, packed_code, script};
pub(crate) use unit_test::UnitTest;

use crate::data::{Type, Value};
use crate::statics::{Checker, Dialect};
use crate::syntax::Node;
use stepwright_kernel::{Refusal, Span};
use stepwright_tezos::Micheline;
use stepwright_tezos::exchange::within;

/// Data that a request or another contract gives.
fn read(data: &Micheline, ty: &Type, dialect: Dialect) -> Result<Value, Refusal> {
    Checker::new(dialect).requested(&Node::of(data, Span::default()), ty)
}
