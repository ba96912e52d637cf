//! What the Tezos chain defines: its data format, identifiers, cryptography and operations on bytes.
//! Nothing here knows about Archetype.

mod base58;
mod binary;
mod bls;
pub(crate) mod bytes;
mod crypto;
mod identity;
mod micheline;
mod primitives;
mod text;
mod time;

pub(crate) use binary::{pack, unpack};
pub(crate) use bls::{Curve, fr_from_int, fr_to_int, pairing_check};
pub(crate) use crypto::{blake2b, check_signature, hash_key, keccak, sha3, sha256, sha512};
pub(crate) use identity::{Identity, is_global_constant_hash, originated_address};
pub(crate) use micheline::Micheline;
pub(crate) use text::{michelson_block_length, parse_michelson};
pub(crate) use time::{format_timestamp, parse_timestamp, read_timestamp};

#[cfg(test)]
fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits).unwrap()
}
