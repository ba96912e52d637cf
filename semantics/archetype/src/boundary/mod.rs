//! Where a contract meets the outside: Michelson's layout of values, the protocol, and Archetype's own notation.

pub(crate) mod alone;
pub(crate) mod chain;
mod contract;
mod decode;
mod encode;
pub(crate) mod input;
mod layout;
pub(crate) mod michelson;
mod notation;
mod read;
pub(crate) mod run;
pub(crate) mod scenario;
pub(crate) mod system;

pub(crate) use crate::tezos::plain_type;
pub(crate) use contract::{code_of, language_of};
pub(crate) use decode::{Unpacked, admit, decode, relabel, unpack};
pub(crate) use encode::{Spelling, comb, encode, encode_counted};
pub(crate) use layout::{left_entries, michelson_signature, michelson_type, same_layout};
pub(crate) use notation::{escaped, show, show_briefly, show_untyped, sketch};
