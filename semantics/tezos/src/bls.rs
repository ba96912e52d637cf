//! BLS12-381 on Michelson's bytes: a scalar is 32 bytes, lowest first, and a point is uncompressed.

use bls12_381::hash_to_curve::{ExpandMsgXmd, HashToCurve};
use bls12_381::{G1Affine, G1Projective, G2Affine, G2Prepared, G2Projective, Gt, Scalar, multi_miller_loop};
use num_bigint::{BigInt, Sign};
use stepwright_kernel::Int;

/// The scalar field or one of the two groups. Each operation gives `None` if an operand is malformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Curve {
    Fr,
    G1,
    G2,
}

impl Curve {
    /// The canonical bytes of a scalar below the order of the field, or of a point in the subgroup of that order.
    /// The other functions take values that have been through this.
    pub fn normalise(self, value: &[u8]) -> Option<Vec<u8>> {
        Some(match self {
            Curve::Fr => fr(value)?.to_bytes().to_vec(),
            Curve::G1 if let Some(x) = compressed(value) => {
                G1Affine::from_compressed(x).into_option()?.to_uncompressed().to_vec()
            }
            Curve::G2 if let Some(x) = compressed(value) => {
                G2Affine::from_compressed(x).into_option()?.to_uncompressed().to_vec()
            }
            Curve::G1 => {
                g1(value).filter(|p| (p.is_on_curve() & p.is_torsion_free()).into())?.to_uncompressed().to_vec()
            }
            Curve::G2 => {
                g2(value).filter(|p| (p.is_on_curve() & p.is_torsion_free()).into())?.to_uncompressed().to_vec()
            }
        })
    }

    pub fn add(self, a: &[u8], b: &[u8]) -> Option<Vec<u8>> {
        Some(match self {
            Curve::Fr => (fr(a)? + fr(b)?).to_bytes().to_vec(),
            Curve::G1 => G1Affine::from(G1Projective::from(g1(a)?) + g1(b)?).to_uncompressed().to_vec(),
            Curve::G2 => G2Affine::from(G2Projective::from(g2(a)?) + g2(b)?).to_uncompressed().to_vec(),
        })
    }

    pub fn negate(self, value: &[u8]) -> Option<Vec<u8>> {
        Some(match self {
            Curve::Fr => (-fr(value)?).to_bytes().to_vec(),
            Curve::G1 => (-g1(value)?).to_uncompressed().to_vec(),
            Curve::G2 => (-g2(value)?).to_uncompressed().to_vec(),
        })
    }

    pub fn multiply(self, value: &[u8], scalar: &[u8]) -> Option<Vec<u8>> {
        let scalar = fr(scalar)?;
        Some(match self {
            Curve::Fr => (fr(value)? * scalar).to_bytes().to_vec(),
            Curve::G1 => {
                G1Affine::from(times(g1(value)?.into(), &scalar, G1Projective::double)).to_uncompressed().to_vec()
            }
            Curve::G2 => {
                G2Affine::from(times(g2(value)?.into(), &scalar, G2Projective::double)).to_uncompressed().to_vec()
            }
        })
    }
}

/// The crate's own product hides the scalar by always taking the longest time. Nothing here is secret.
fn times<P: Default + Copy + std::ops::Add<Output = P>>(point: P, scalar: &Scalar, double: fn(&P) -> P) -> P {
    let bits = scalar.to_bytes().into_iter().rev().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    bits.skip_while(|set| !set).fold(P::default(), |sum, set| if set { double(&sum) + point } else { double(&sum) })
}

/// The scalar that is `number` modulo the order of the field.
pub fn fr_from_int(number: &Int) -> Vec<u8> {
    let word = Scalar::from_raw([0, 1, 0, 0]);
    let magnitude =
        number.to_big().iter_u64_digits().rfold(Scalar::zero(), |high, low| high * word + Scalar::from(low));
    if number.is_negative() { -magnitude } else { magnitude }.to_bytes().to_vec()
}

pub fn fr_to_int(scalar: &[u8]) -> Int {
    BigInt::from_bytes_le(Sign::Plus, scalar).into()
}

/// Whether the product of the pairings of these points of G1 and G2 is one. It is for an empty list.
pub fn pairing_check(pairs: &[(&[u8], &[u8])]) -> Option<bool> {
    let mut product = multi_miller_loop(&[]);
    for (a, b) in pairs {
        // The crate writes the target group additively.
        product += multi_miller_loop(&[(&g1(a)?, &G2Prepared::from(g2(b)?))]);
    }
    Some(pairs.is_empty() || product.final_exponentiation() == Gt::identity())
}

/// Whether a compressed point of G2 signs a message for a compressed point of G1, in the scheme that has proofs of
/// possession. Protocols before Seoul put the key in front of the message instead.
pub fn check_bls_signature(key: &[u8], signature: &[u8], message: &[u8]) -> bool {
    const DOMAIN: &[u8] = b"BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_";
    let key = key.try_into().ok().and_then(|key| G1Affine::from_compressed(key).into_option());
    let signature = signature.try_into().ok().and_then(|point| G2Affine::from_compressed(point).into_option());
    key.filter(|key| !bool::from(key.is_identity())).zip(signature).is_some_and(|(key, signature)| {
        let hashed = <G2Projective as HashToCurve<ExpandMsgXmd<sha2::Sha256>>>::hash_to_curve([message], DOMAIN);
        bls12_381::pairing(&key, &hashed.into()) == bls12_381::pairing(&G1Affine::generator(), &signature)
    })
}

/// The first half of a point whose first bit says that it is compressed. The other half must be there, unread.
fn compressed<const HALF: usize>(point: &[u8]) -> Option<&[u8; HALF]> {
    point.first_chunk().filter(|_| point.len() == 2 * HALF && point[0] & 0x80 != 0)
}

fn fr(bytes: &[u8]) -> Option<Scalar> {
    let mut padded = [0; 32];
    padded.get_mut(..bytes.len())?.copy_from_slice(bytes);
    Scalar::from_bytes(&padded).into()
}

fn g1(bytes: &[u8]) -> Option<G1Affine> {
    G1Affine::from_uncompressed_unchecked(bytes.try_into().ok()?).into()
}

fn g2(bytes: &[u8]) -> Option<G2Affine> {
    G2Affine::from_uncompressed_unchecked(bytes.try_into().ok()?).into()
}

#[cfg(test)]
mod tests {
    use super::Curve::*;
    use super::*;
    use crate::{sha256, unhex};

    const ORDER: &str = "52435875175126190479447740508185965837690552500527637822603658699938581184513";

    fn times_generator(curve: Curve, factor: i64) -> Vec<u8> {
        let generator = match curve {
            Fr => vec![1],
            G1 => G1Affine::generator().to_uncompressed().to_vec(),
            G2 => G2Affine::generator().to_uncompressed().to_vec(),
        };
        curve.multiply(&generator, &fr_from_int(&factor.into())).unwrap()
    }

    #[test]
    fn integers_wrap_at_the_order_and_bytes_do_not() {
        let order = Int::parse(ORDER).unwrap();
        assert_eq!(fr_to_int(&fr_from_int(&Int::from(-1))), &order - &Int::ONE);
        assert_eq!(fr_to_int(&fr_from_int(&(&(&order * &order) + &Int::from(5)))), Int::from(5));
        assert_eq!(Fr.normalise(&[0, 1]), Some(fr_from_int(&Int::from(256))));
        assert_eq!(Fr.normalise(&order.to_big().to_bytes_le().1), None);
        assert_eq!(Fr.normalise(&[0; 33]), None);
    }

    /// The digests are of PyTezos's bytes for five times each generator.
    #[test]
    fn arithmetic_agrees_with_pytezos() {
        for (curve, digest) in [
            (Fr, "aae761377f3b4f1f07d982783b902314b61a9cbe6ccfdfa96559039f07e332ed"),
            (G1, "f0a14744eb8fdbf47e4aa4bcb35d30bb683a42308b9f2e00ca06a30707f56e5b"),
            (G2, "6b2f563fc2e53475e83a90600c7a35aedafe5fcd4685bda1bc6ffe949ac02a29"),
        ] {
            let [two, five, seven] = [2, 5, 7].map(|factor| times_generator(curve, factor));
            assert_eq!(sha256(&five), unhex(digest), "{curve:?}");
            assert_eq!(curve.add(&seven, &curve.negate(&two).unwrap()), curve.normalise(&five));
        }
    }

    #[test]
    fn a_point_must_be_in_the_subgroup() {
        let point = |first: u8, last: u8| [&[first][..], &[0; 94], &[last]].concat();
        assert_eq!(times_generator(G1, 0), point(0x40, 0));
        // (0, 2) is on the curve, but has order three.
        for malformed in [point(0, 2), point(0, 0), point(0x40, 1), vec![]] {
            assert_eq!(G1.normalise(&malformed), None);
        }
    }

    #[test]
    fn pairing_is_bilinear() {
        let [a, b, c, d] = [(G1, 2), (G2, 3), (G1, -6), (G2, 1)].map(|(curve, factor)| times_generator(curve, factor));
        assert_eq!(pairing_check(&[(&a, &b), (&c, &d)]), Some(true));
        assert_eq!(pairing_check(&[(&a, &b)]), Some(false));
        assert_eq!(pairing_check(&[(&times_generator(G1, 0), &b)]), Some(true));
        assert_eq!(pairing_check(&[]), Some(true));
        assert_eq!(pairing_check(&[(&b, &a)]), None);
    }
}
