//! The JSON protocol: its messages, the oracle behind it, and other implementations in child processes.

pub(crate) mod archetype;
mod child;
mod implementation;
pub(crate) mod lines;
pub(crate) mod messages;
pub(crate) mod oracle;
mod process_group;
pub(crate) mod server;
mod tonkadur;

pub(crate) use implementation::Implementation;
