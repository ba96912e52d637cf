//! Michelson's hashes and signature checks. A binary key is a byte that names its curve, then a compressed point.

use blake2::Blake2b;
use blake2::digest::consts::{U20, U32};
use ed25519_dalek::Verifier;
use k256::ecdsa::signature::hazmat::PrehashVerifier;
use k256::elliptic_curve::PrimeField;
use sha2::Digest;

const ED25519: u8 = 0;
const SECP256K1: u8 = 1;
pub(super) const P256: u8 = 2;
const BLS: u8 = 3;

/// BLAKE2b with a digest of 256 bits.
pub fn blake2b(bytes: &[u8]) -> Vec<u8> {
    Blake2b::<U32>::digest(bytes).to_vec()
}

pub(super) fn blake2b_160(bytes: &[u8]) -> Vec<u8> {
    Blake2b::<U20>::digest(bytes).to_vec()
}

pub fn sha256(bytes: &[u8]) -> Vec<u8> {
    sha2::Sha256::digest(bytes).to_vec()
}

pub fn sha512(bytes: &[u8]) -> Vec<u8> {
    sha2::Sha512::digest(bytes).to_vec()
}

pub fn sha3(bytes: &[u8]) -> Vec<u8> {
    sha3::Sha3_256::digest(bytes).to_vec()
}

pub fn keccak(bytes: &[u8]) -> Vec<u8> {
    sha3::Keccak256::digest(bytes).to_vec()
}

/// The binary key hash of a binary key.
pub fn hash_key(key: &[u8]) -> Vec<u8> {
    let (curve, point) = key.split_at(key.len().min(1));
    [curve, &blake2b_160(point)].concat()
}

/// Whether the chain takes these bytes as a key. It checks that the point is on its curve, except for Ed25519.
pub(super) fn is_key(key: &[u8]) -> bool {
    match key {
        [ED25519, point @ ..] => point.len() == 32,
        [SECP256K1, 2 | 3, ..] => k256::PublicKey::from_sec1_bytes(&key[1..]).is_ok(),
        [P256, 2 | 3, ..] => p256_coordinates(&key[1..]).is_some(),
        [BLS, point @ ..] => {
            point.try_into().is_ok_and(|point| bls12_381::G1Affine::from_compressed(point).is_some().into())
        }
        _ => false,
    }
}

/// Whether the chain takes these bytes as a signature: any 64, or a compressed point of BLS12-381's second group.
pub(super) fn is_signature(signature: &[u8]) -> bool {
    signature.len() == 64
        || signature.try_into().is_ok_and(|point| bls12_381::G2Affine::from_compressed(point).is_some().into())
}

/// Whether both halves of a signature are below the order of secp256k1, as one that names that curve must be.
pub(super) fn has_secp256k1_scalars(signature: &[u8]) -> bool {
    signature.as_chunks::<32>().0.iter().all(|half| k256::Scalar::from_repr((*half).into()).is_some().into())
}

/// A compressed P-256 point with both of its coordinates written out.
pub(super) fn p256_coordinates(point: &[u8]) -> Option<Box<[u8]>> {
    Some(p256::ecdsa::VerifyingKey::from_sec1_bytes(point).ok()?.to_encoded_point(false).to_bytes())
}

/// Whether `signature` signs the BLAKE2b hash of `message`. `None` for a BLS key, which is not supported.
pub fn check_signature(key: &[u8], signature: &[u8], message: &[u8]) -> Option<bool> {
    let hash = blake2b(message);
    let verdict = match key {
        [ED25519, point @ ..] => ed25519_dalek::VerifyingKey::try_from(point)
            .and_then(|key| key.verify(&hash, &ed25519_dalek::Signature::from_slice(signature)?)),
        // Of the twin signatures (r, s) and (r, -s), secp256k1 takes only the lower and P-256 both, as on the chain.
        [SECP256K1, point @ ..] => k256::ecdsa::VerifyingKey::from_sec1_bytes(point)
            .and_then(|key| key.verify_prehash(&hash, &k256::ecdsa::Signature::from_slice(signature)?)),
        [P256, point @ ..] => p256::ecdsa::VerifyingKey::from_sec1_bytes(point)
            .and_then(|key| key.verify_prehash(&hash, &p256::ecdsa::Signature::from_slice(signature)?)),
        [BLS, ..] => return None,
        _ => return Some(false),
    };
    Some(verdict.is_ok())
}

/// The binary public key of a secret one.
pub fn ed25519_key(secret: &[u8; 32]) -> Vec<u8> {
    [&[ED25519][..], ed25519_dalek::SigningKey::from_bytes(secret).verifying_key().as_bytes()].concat()
}

/// The binary signature that [`check_signature`] takes for a message, under the key of this secret.
pub fn ed25519_signature(secret: &[u8; 32], message: &[u8]) -> Vec<u8> {
    ed25519_dalek::Signer::sign(&ed25519_dalek::SigningKey::from_bytes(secret), &blake2b(message)).to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Identity, unhex};

    /// The key, its hash and its signature of `stepwright`, made with PyTezos and the libraries under it. The secret
    /// keys are those of RFC 8032 (test 1), the bytes 1 to 32, and RFC 6979 (A.2.5).
    const SIGNERS: [[&str; 3]; 3] = [
        [
            "edpkvH4rzbmfvAEgiJQU1TKYfrTvBbpVJGHmQByh9Nph4BzvRh8aXP",
            "tz1N7tYGMGs3GGjeJAJKtbycAWcvoPNSUYgu",
            "edsigu3SJSgyRzHFhbsK2Y2HyNb1WdjLQp2sbSngxSFuwjYk1rFK6FjHM6c8CeReEZ4JRS7Qz7RpSG4zid72AETPYwBMkJj8Xd1",
        ],
        [
            "sppk7aK6iq8vaTFNMrJd2LfjqYuEWzZCxB7n7UC4GRN1zN98vVwJDrV",
            "tz2JMcJCm8XXZGqZDYEKqEQ81r29xfY8FgfX",
            "spsig1WrHVk37P9WmzRFD568Sz2AQonPQRjgsV3jGconHfhMvWNx5cB1Fj8wEdJt1FdYvdkdU5mBXbCEG33Q377myTpJMhXtGDk",
        ],
        [
            "p2pk67FdBTd2tRMwkL24Nncky3jeCkjmTavgvEBj28PxRcAsotmaoDv",
            "tz3eXwkF6GKTcLNsrzpngmsEka3EyPo2VP1X",
            "p2sigPXm4pYkWESQ6Nfue5dcqn3PNuAmCAB2vcS7VpWGteAW4BiZ4K9JVBCEo7x9afCqZZ1CgCon85cAeGsWxKn5Ctj75KXNzU",
        ],
    ];

    fn key_and_signature([key, _, signature]: [&str; 3]) -> (Vec<u8>, Vec<u8>) {
        (Identity::Key.decode(key).unwrap(), Identity::Signature.decode(signature).unwrap())
    }

    /// SHA-2 and SHA-3 are NIST's examples.
    #[test]
    fn hashes_of_abc_are_the_published_ones() {
        assert_eq!(sha256(b"abc"), unhex("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"));
        assert_eq!(sha3(b"abc"), unhex("3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532"));
        assert_eq!(keccak(b"abc"), unhex("4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45"));
        assert_eq!(blake2b(b"abc"), unhex("bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319"));
        let expected = "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a\
                        2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f";
        assert_eq!(sha512(b"abc"), unhex(expected));
    }

    #[test]
    fn keys_hash_and_verify_on_three_curves() {
        for signer in SIGNERS {
            let (key, signature) = key_and_signature(signer);
            assert_eq!(Identity::KeyHash.encode(&hash_key(&key)).unwrap(), signer[1]);
            assert_eq!(check_signature(&key, &signature, b"stepwright"), Some(true), "{signer:?}");
            assert_eq!(check_signature(&key, &signature, b"stepwrong"), Some(false));
            for malformed in [&[][..], &[0; 64], &[0xff; 64], &[1; 96]] {
                assert_eq!(check_signature(&key, malformed, b"stepwright"), Some(false));
            }
        }
        assert_eq!(check_signature(&[BLS; 49], &[0; 96], b""), None);
    }

    #[test]
    fn only_p256_takes_the_twin_of_a_signature() {
        let (key, signature) = key_and_signature(SIGNERS[1]);
        let (r, s) = k256::ecdsa::Signature::from_slice(&signature).unwrap().split_scalars();
        assert_eq!(check_signature(&key, &[r.to_bytes(), (-s).to_bytes()].concat(), b"stepwright"), Some(false));
        let (key, signature) = key_and_signature(SIGNERS[2]);
        let (r, s) = p256::ecdsa::Signature::from_slice(&signature).unwrap().split_scalars();
        assert_eq!(check_signature(&key, &[r.to_bytes(), (-s).to_bytes()].concat(), b"stepwright"), Some(true));
    }
}
