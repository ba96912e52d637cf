//! Michelson's operations on bytes, which it reads as numbers with the highest byte first.

use num_bigint::{BigInt, BigUint, Sign};
use std::iter;
use stepwright_kernel::Int;

/// `LSL` on bytes fails for a shift by more bits than this.
pub(crate) const LONGEST_LEFT_SHIFT: usize = 64_000;

/// The fewest bytes that hold the number: none for zero.
pub(crate) fn nat_to_bytes(number: &Int) -> Vec<u8> {
    if number.is_zero() { Vec::new() } else { number.to_big().magnitude().to_bytes_be() }
}

/// The fewest bytes that hold the number in two's complement: none for zero.
pub(crate) fn int_to_bytes(number: &Int) -> Vec<u8> {
    if number.is_zero() { Vec::new() } else { number.to_big().to_signed_bytes_be() }
}

pub(crate) fn bytes_to_nat(bytes: &[u8]) -> Int {
    BigInt::from_bytes_be(Sign::Plus, bytes).into()
}

pub(crate) fn bytes_to_int(bytes: &[u8]) -> Int {
    BigInt::from_signed_bytes_be(bytes).into()
}

/// As long as the shorter operand.
pub(crate) fn and(a: &[u8], b: &[u8]) -> Vec<u8> {
    combine(a, b, a.len().min(b.len()), |a, b| a & b)
}

/// As long as the longer operand.
pub(crate) fn or(a: &[u8], b: &[u8]) -> Vec<u8> {
    combine(a, b, a.len().max(b.len()), |a, b| a | b)
}

/// As long as the longer operand.
pub(crate) fn xor(a: &[u8], b: &[u8]) -> Vec<u8> {
    combine(a, b, a.len().max(b.len()), |a, b| a ^ b)
}

pub(crate) fn not(a: &[u8]) -> Vec<u8> {
    a.iter().map(|byte| !byte).collect()
}

/// Grows by a byte for every eight bits or part of eight. The caller fails first past [`LONGEST_LEFT_SHIFT`].
pub(crate) fn shift_left(a: &[u8], bits: usize) -> Vec<u8> {
    fitted(&(BigUint::from_bytes_be(a) << bits).to_bytes_be(), a.len() + bits.div_ceil(8)).collect()
}

/// Shrinks by a byte for every whole eight bits.
pub(crate) fn shift_right(a: &[u8], bits: usize) -> Vec<u8> {
    fitted(&(BigUint::from_bytes_be(a) >> bits).to_bytes_be(), a.len().saturating_sub(bits / 8)).collect()
}

fn combine(a: &[u8], b: &[u8], length: usize, operator: impl Fn(u8, u8) -> u8) -> Vec<u8> {
    fitted(a, length).zip(fitted(b, length)).map(|(a, b)| operator(a, b)).collect()
}

/// The bytes, cut or padded with zeros on the left to `length`.
fn fitted(bytes: &[u8], length: usize) -> impl Iterator<Item = u8> {
    let kept = &bytes[bytes.len().saturating_sub(length)..];
    iter::repeat_n(0, length - kept.len()).chain(kept.iter().copied())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tezos::unhex;

    #[test]
    fn numbers_take_the_fewest_bytes() {
        for (number, digits) in [(0, ""), (127, "7f"), (128, "0080"), (-1, "ff"), (-128, "80"), (-129, "ff7f")] {
            assert_eq!(int_to_bytes(&Int::from(number)), unhex(digits));
            assert_eq!(bytes_to_int(&unhex(digits)), Int::from(number));
        }
        for (number, digits) in [(0, ""), (255, "ff"), (256, "0100")] {
            assert_eq!(nat_to_bytes(&Int::from(number)), unhex(digits));
            assert_eq!(bytes_to_nat(&unhex(&format!("00{digits}"))), Int::from(number));
        }
    }

    #[test]
    fn operands_are_aligned_on_the_right() {
        let (long, short) = ([0xab, 0x0c], [0x06]);
        assert_eq!(and(&long, &short), [0x04]);
        assert_eq!(or(&short, &long), [0xab, 0x0e]);
        assert_eq!(xor(&long, &short), [0xab, 0x0a]);
        assert_eq!(not(&long), [0x54, 0xf3]);
    }

    #[test]
    fn the_length_after_a_shift_does_not_depend_on_the_contents() {
        for (bits, left, right) in
            [(0, "0081", "0081"), (1, "000102", "0040"), (8, "008100", "00"), (17, "0001020000", "")]
        {
            assert_eq!((shift_left(&[0, 0x81], bits), shift_right(&[0, 0x81], bits)), (unhex(left), unhex(right)));
        }
        assert_eq!(shift_left(&[], 0), [0u8; 0]);
        assert_eq!(shift_left(&[1], LONGEST_LEFT_SHIFT).len(), 8001);
        assert_eq!(shift_right(&[1], usize::MAX), [0u8; 0]);
    }
}
