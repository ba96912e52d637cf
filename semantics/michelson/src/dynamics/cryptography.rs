//! Hashes, signatures, the curve BLS12-381, and the empty Sapling state.

use super::meter::{self, CURVE};
use crate::data::{Value, curve};
use crate::syntax::Prim;
use stepwright_kernel::notation::semantics;
use stepwright_tezos as tezos;

semantics! {
    in dynamics;

    /// The digest of the bytes by the hash that the instruction is named after: BLAKE2b-256, SHA-256, SHA-512,
    /// SHA3-256 or Keccak-256.
    partial primitive bytes "digest(op, y)" = hash(op).map(|hash| hash(y).into());

    /// The key's curve, and then the BLAKE2b digest of its point, in 20 bytes.
    primitive bytes "fingerprint(y)" = tezos::hash_key(y).into();

    /// Whether the signature y₂ of the message y₃ is right for the key y₁. Ed25519, secp256k1 and P-256 keys sign the
    /// message's BLAKE2b digest, and BLS keys the message itself, in the scheme that has proofs of possession.
    primitive truth "verify(y₁, y₂, y₃)" =
        tezos::check_signature(y1, y2, y3).unwrap_or_else(|| tezos::check_bls_signature(&y1[1..], y2, y3));

    /// The sum of two scalars, or of two points of a group, as κ says.
    partial primitive bytes "y₁ + y₂ in κ" = curve(kappa)?.add(y1, y2).map(Into::into);

    /// The opposite of a scalar or of a point, as κ says.
    partial primitive bytes "−y in κ" = curve(kappa)?.negate(y).map(Into::into);

    /// A scalar or a point, as κ says, times a scalar.
    partial primitive bytes "y₁ × y₂ in κ" = curve(kappa)?.multiply(y1, y2).map(Into::into);

    /// The least natural that a scalar stands for.
    primitive integer "natural(y)" = tezos::fr_to_int(y);

    /// Whether the product of the pairings of these pairs of points is one. It is for the empty list.
    partial primitive truth "pairings(L)" = {
        let pairs = L.iter().map(|member| match member {
            Value::Pair(points) => Some((points.0.binary(), points.1.binary())),
            _ => None,
        });
        tezos::pairing_check(&pairs.collect::<Option<Vec<_>>>()?)
    };

    rules cryptography for step {
        /// Each hash gives the digest of the bytes.
        #[manual("instructions#BLAKE2B", "instructions#SHA256", "instructions#SHA512", "instructions#SHA3",
                 "instructions#KECCAK")]
        "crypto.hash": "op / y : S ⟶ digest(op, y) : S" if "op ∈ {BLAKE2B, SHA256, SHA512, SHA3, KECCAK}"
            prepaid paying(32 + y.len() as u64 / 4);

        /// `HASH_KEY` gives the hash of a key.
        #[manual("instructions#HASH_KEY")]
        "crypto.hash_key": "HASH_KEY / key(y) : S ⟶ key_hash(fingerprint(y)) : S" metered burning(32);

        /// `CHECK_SIGNATURE` tells whether the bytes were signed with the key.
        #[manual("instructions#CHECK_SIGNATURE")]
        "crypto.signature": "CHECK_SIGNATURE / key(y₁) : signature(y₂) : y₃ : S ⟶ verify(y₁, y₂, y₃) : S"
            prepaid paying(if y2.len() > 64 { 20 * CURVE } else { CURVE } + y3.len() as u64 / 4);

        /// `ADD` adds two scalars or two points.
        #[manual("instructions#ADD", "types#bls12_381_g1", "types#bls12_381_g2")]
        "curve.add": "ADD / κ(y₁) : κ(y₂) : S ⟶ κ(y₁ + y₂ in κ) : S" prepaid paying(meter::curve(kappa) / 4);

        /// `NEG` gives the opposite of a scalar or a point.
        #[manual("instructions#NEG")]
        "curve.neg": "NEG / κ(y) : S ⟶ κ(−y in κ) : S" prepaid paying(meter::curve(kappa) / 4);

        /// `MUL` multiplies a scalar or a point by a scalar.
        #[manual("instructions#MUL")]
        "curve.mul": "MUL / κ(y₁) : bls12_381_fr(y₂) : S ⟶ κ(y₁ × y₂ in κ) : S" prepaid paying(meter::curve(kappa));

        /// `MUL` multiplies a scalar by an integer, in either order.
        #[manual("instructions#MUL", "types#bls12_381_fr")]
        "curve.mul.integer": "MUL / n : κ(y) : S ⟶ κ(y × scalar(n) in κ) : S" prepaid paying(20 + n.bits() / 8)
            or "MUL / κ(y) : n : S ⟶ κ(y × scalar(n) in κ) : S" prepaid paying(20 + n.bits() / 8);

        /// `INT` gives the least natural that a scalar stands for.
        #[manual("instructions#INT", "types#bls12_381_fr")]
        "curve.int": "INT / bls12_381_fr(y) : S ⟶ natural(y) : S";

        /// `PAIRING_CHECK` tells whether the product of the pairings is one.
        #[manual("instructions#PAIRING_CHECK")]
        "crypto.pairing": "PAIRING_CHECK / L : S ⟶ pairings(L) : S" prepaid paying(10 * CURVE * L.len() as u64);

        /// `SAPLING_EMPTY_STATE` gives the state with nothing in it, which is written `{}`.
        #[manual("instructions#SAPLING_EMPTY_STATE")]
        "sapling.empty": "SAPLING_EMPTY_STATE / S ⟶ {} : S";
    }
}

type Hash = fn(&[u8]) -> Vec<u8>;

fn hash(instruction: Prim) -> Option<Hash> {
    match instruction {
        Prim::BLAKE2B => Some(tezos::blake2b),
        Prim::SHA256 => Some(tezos::sha256),
        Prim::SHA512 => Some(tezos::sha512),
        Prim::SHA3 => Some(tezos::sha3),
        Prim::KECCAK => Some(tezos::keccak),
        _ => None,
    }
}
