//! What the Tezos chain defines: its data format, identifiers, cryptography, and how it applies operations.
//! Nothing here knows about Archetype or runs Michelson.
//!
//! This crate is internal to Stepwright: any release may change its items.

mod base58;
mod binary;
mod bls;
pub mod bytes;
pub mod chain;
mod crypto;
pub mod exchange;
mod identity;
mod micheline;
mod primitives;
mod text;
mod time;

pub use binary::{pack, unpack};
pub use bls::{Curve, check_bls_signature, fr_from_int, fr_to_int, pairing_check};
pub use crypto::{blake2b, check_signature, ed25519_key, ed25519_signature, hash_key, keccak, sha3, sha256, sha512};
pub use identity::{Id, Identity, is_global_constant_hash, originated_address};
pub use micheline::{Micheline, plain_type};
pub use text::{michelson_block_length, parse_michelson, parse_placed};
pub use time::{format_timestamp, parse_timestamp, read_timestamp};

stepwright_kernel::rule_book!(CHAIN_RULES);
stepwright_kernel::notation_book!(CHAIN_NOTATION);

#[cfg(test)]
fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits).unwrap()
}
