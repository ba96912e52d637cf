//! The chain: accounts, contracts of any language, and the rules by which operations are applied to them.

mod book;
mod contract;
mod data;
mod driver;
pub mod input;
mod machine;
mod notation;
mod operation;
mod rules;

pub use book::Chain;
pub use contract::{Code, Context, Contract, Directory, Lambda, Opaque, Pause, Registry, Run, Started, ViewCall};
pub use data::cost;
pub use driver::{Load, Origination, run};
pub use operation::Operation;
