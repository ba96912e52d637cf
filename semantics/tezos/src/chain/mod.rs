//! The chain: accounts, contracts of any language, and the rules by which operations are applied to them.

mod contract;
mod operation;

pub use contract::{Code, Context, Contract, Directory, Lambda, Opaque, Pause, Run, Started, ViewCall};
pub use operation::Operation;
