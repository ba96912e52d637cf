//! Where a contract meets the outside: Michelson's layout of values, the protocol, and Archetype's own notation.

mod decode;
mod encode;
pub(crate) mod input;
mod layout;
mod notation;
mod read;
pub(crate) mod run;
pub(crate) mod scenario;

pub(crate) use crate::tezos::plain_type;
pub(crate) use decode::{decode, relabel, unpack};
pub(crate) use encode::{Spelling, comb, encode, encode_counted};
pub(crate) use layout::{michelson_signature, michelson_type, same_layout};
pub(crate) use notation::{escaped, show, show_briefly, show_untyped, sketch};
