//! Hashes, signatures and pairings.

use super::value::Id;
use super::{Value, meter};
use crate::statics::typed::{Crypto, Op};
use crate::tezos::{self, Identity};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "blake2b(v)" match (Op::Crypto(Crypto::Blake2b), [v]);
    form redex "sha256(v)" match (Op::Crypto(Crypto::Sha256), [v]);
    form redex "sha512(v)" match (Op::Crypto(Crypto::Sha512), [v]);
    form redex "sha3(v)" match (Op::Crypto(Crypto::Sha3), [v]);
    form redex "keccak(v)" match (Op::Crypto(Crypto::Keccak), [v]);
    form redex "check_signature(v₁, v₂, v₃)" match (Op::Crypto(Crypto::CheckSignature), [v1, v2, v3]);
    form redex "key_to_key_hash(v)" match (Op::Crypto(Crypto::KeyToKeyHash), [v]);
    form redex "key_to_address(v)" match (Op::Crypto(Crypto::KeyToAddress), [v]);
    form redex "pairing_check(v)" match (Op::Crypto(Crypto::PairingCheck), [v]);

    /// The BLAKE2b hash of 256 bits, as in RFC 7693.
    primitive bytes "BLAKE2b-256(b)" = tezos::blake2b(b);

    /// The SHA-2 hash of 256 bits, as in FIPS 180-4.
    primitive bytes "SHA-256(b)" = tezos::sha256(b);

    /// The SHA-2 hash of 512 bits, as in FIPS 180-4.
    primitive bytes "SHA-512(b)" = tezos::sha512(b);

    /// The SHA-3 hash of 256 bits, as in FIPS 202.
    primitive bytes "SHA3-256(b)" = tezos::sha3(b);

    /// The Keccak hash of 256 bits, with the padding that it had before it became SHA-3.
    primitive bytes "Keccak-256(b)" = tezos::keccak(b);

    /// Whether `z₂` is a signature of the bytes' BLAKE2b-256 hash by the key `z₁`, on Ed25519, secp256k1 or P-256.
    /// A BLS key signs the bytes themselves, as for Michelson's `CHECK_SIGNATURE`.
    primitive value "verify(z₁, z₂, b)" = tezos::check_signature(&z1.bytes, &z2.bytes, b)
        .unwrap_or_else(|| tezos::check_bls_signature(&z1.bytes[1..], &z2.bytes, b))
        .into();

    /// The hash of a public key: its curve, and the BLAKE2b hash of 160 bits of its point.
    partial primitive identity "hash(z)" = Id::binary(Identity::KeyHash, &tezos::hash_key(&z.bytes));

    /// The address that is spelt as a key hash is.
    partial primitive identity "the account of z" = Id::binary(Identity::Address, &[&[0], &z.bytes[..]].concat());

    /// Over a list of pairs of points in G1 and G2, the product of the pairings is 1.
    primitive condition "the pairings of L multiply to 1" =
        tezos::pairing_check(&Vec::from_iter(L.iter().filter_map(points))) == Some(true);

    rules cryptography for step {
        /// `blake2b` is BLAKE2b with 256 bits.
        #[manual("expressions/builtins#blake2b")]
        "crypto.blake2b": "blake2b(b) ⟶ BLAKE2b-256(b)" metered burning(meter::hash(b));

        /// `sha256` is SHA-256.
        #[manual("expressions/builtins#sha256")]
        "crypto.sha256": "sha256(b) ⟶ SHA-256(b)" metered burning(meter::hash(b));

        /// `sha512` is SHA-512.
        #[manual("expressions/builtins#sha512")]
        "crypto.sha512": "sha512(b) ⟶ SHA-512(b)" metered burning(meter::hash(b));

        /// `sha3` is SHA3-256.
        #[manual("expressions/builtins#sha3")]
        "crypto.sha3": "sha3(b) ⟶ SHA3-256(b)" metered burning(meter::hash(b));

        /// `keccak` is Keccak-256.
        #[manual("expressions/builtins#keccak")]
        "crypto.keccak": "keccak(b) ⟶ Keccak-256(b)" metered burning(meter::hash(b));

        /// `check_signature` verifies a signature of the message, on Ed25519, secp256k1, P-256 or BLS12-381.
        #[manual("expressions/builtins#check_signature", "basics/crypto#signature")]
        "crypto.signature": "check_signature(z₁, z₂, b) ⟶ verify(z₁, z₂, b)"
            metered burning(meter::signature(&z2.bytes) + meter::hash(b));

        /// `key_to_key_hash` is the hash of a public key.
        #[manual("expressions/builtins#key_to_key_hash")]
        "crypto.key-hash": "key_to_key_hash(z) ⟶ hash(z)" metered burning(meter::BASE58);

        /// `key_to_address` is the account of a public key's hash.
        #[manual("expressions/builtins#key_to_address")]
        "crypto.key-address": "key_to_address(z) ⟶ the account of hash(z)" metered burning(meter::BASE58);

        /// `pairing_check` is true if the product of the pairings is 1, as it is for no pairs.
        #[manual("expressions/builtins#pairing_check")]
        "crypto.pairing": "pairing_check(L) ⟶ whether the pairings of L multiply to 1"
            prepaid paying(10 * meter::CURVE * L.len() as u64);
    }
}

fn points(pair: &Value) -> Option<(&[u8], &[u8])> {
    if let [Value::Curve(g1), Value::Curve(g2)] = pair.parts() { Some((&g1.1, &g2.1)) } else { None }
}
