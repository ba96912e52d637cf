//! Hashes, signatures and pairings.

use super::Value::{self, Bytes, Identity as Id};
use super::fuel::CURVE as CURVE_FUEL;
use super::machine::{Configuration, Control, unsupported};
use crate::statics::typed::Crypto::{self, *};
use crate::tezos::{self, Identity};
use stepwright_kernel::{Vector, reductions};

reductions! {
    pub(super) fn cryptography<'p>(op: Crypto, operands: &[Value]; m: &mut Configuration<'p>) -> Control<'p>;

    /// `blake2b` is BLAKE2b with 256 bits.
    #[manual("expressions/builtins#blake2b")]
    "crypto.blake2b": (Blake2b, [Bytes(b)]) => m.costing(hashing(b), tezos::blake2b(b));

    /// `sha256` is SHA-256.
    #[manual("expressions/builtins#sha256")]
    "crypto.sha256": (Sha256, [Bytes(b)]) => m.costing(hashing(b), tezos::sha256(b));

    /// `sha512` is SHA-512.
    #[manual("expressions/builtins#sha512")]
    "crypto.sha512": (Sha512, [Bytes(b)]) => m.costing(hashing(b), tezos::sha512(b));

    /// `sha3` is SHA3-256.
    #[manual("expressions/builtins#sha3")]
    "crypto.sha3": (Sha3, [Bytes(b)]) => m.costing(hashing(b), tezos::sha3(b));

    /// `keccak` is Keccak-256.
    #[manual("expressions/builtins#keccak")]
    "crypto.keccak": (Keccak, [Bytes(b)]) => m.costing(hashing(b), tezos::keccak(b));

    /// `check_signature` verifies a signature of the message's BLAKE2b hash, on Ed25519, secp256k1 or P-256.
    #[manual("expressions/builtins#check_signature", "basics/crypto#signature")]
    "crypto.signature": (CheckSignature, [Id(key), Id(signature), Bytes(message)]) =>
        tezos::check_signature(&key.bytes, &signature.bytes, message)
            .map_or_else(|| unsupported("a BLS signature"), |valid| m.costing(CURVE_FUEL + hashing(message), valid));

    /// `key_to_key_hash` is the hash of a public key.
    #[manual("expressions/builtins#key_to_key_hash")]
    "crypto.key-hash": (KeyToKeyHash, [Id(key)]),
        if let Some(hash) = Value::binary_identity(Identity::KeyHash, &tezos::hash_key(&key.bytes)) =>
        m.costing(ENCODING_FUEL, hash);

    /// `key_to_address` is the account of a public key's hash.
    #[manual("expressions/builtins#key_to_address")]
    "crypto.key-address": (KeyToAddress, [Id(key)]), if let Some(address) = account(&tezos::hash_key(&key.bytes)) =>
        m.costing(ENCODING_FUEL, address);

    /// `pairing_check` is true if the product of the pairings is 1, as it is for no pairs.
    #[manual("expressions/builtins#pairing_check")]
    "crypto.pairing": (PairingCheck, [Value::List(pairs)]) => m.paired(pairs);
}

/// Base58 takes about as long as this many steps.
pub(super) const ENCODING_FUEL: u64 = super::fuel::BASE58;

fn hashing(bytes: &[u8]) -> u64 {
    32 + bytes.len() as u64 / 4
}

/// The implicit account of a key hash.
pub(super) fn account(key_hash: &[u8]) -> Option<Value> {
    Value::binary_identity(Identity::Address, &[&[0], key_hash].concat())
}

impl<'p> Configuration<'p> {
    fn paired(&mut self, pairs: &Vector<Value>) -> Control<'p> {
        fn points(pair: &Value) -> Option<(&[u8], &[u8])> {
            if let [Value::Curve(g1), Value::Curve(g2)] = pair.parts() { Some((&g1.1, &g2.1)) } else { None }
        }
        // The fuel goes first, so that a list that it cannot pay for is not computed.
        self.fuel.burn(10 * CURVE_FUEL * pairs.len() as u64);
        let pairs: Vec<_> = pairs.iter().filter_map(points).take_while(|_| self.fuel.left() > 0).collect();
        super::machine::give(tezos::pairing_check(&pairs) == Some(true))
    }
}
