//! Michelson's operations on bytes, which it reads as numbers with the highest byte first.

use num_bigint::{BigInt, Sign};
use std::iter;
use stepwright_kernel::Int;

/// The fewest bytes that hold the number: none for zero.
pub fn nat_to_bytes(number: &Int) -> Vec<u8> {
    if number.is_zero() { Vec::new() } else { number.to_big().magnitude().to_bytes_be() }
}

/// The fewest bytes that hold the number in two's complement: none for zero.
pub fn int_to_bytes(number: &Int) -> Vec<u8> {
    if number.is_zero() { Vec::new() } else { number.to_big().to_signed_bytes_be() }
}

pub fn bytes_to_nat(bytes: &[u8]) -> Int {
    BigInt::from_bytes_be(Sign::Plus, bytes).into()
}

pub fn bytes_to_int(bytes: &[u8]) -> Int {
    BigInt::from_signed_bytes_be(bytes).into()
}

/// The bytes of a natural, cut or padded with zeros on the left to `length`.
pub fn fitted(number: &Int, length: usize) -> Vec<u8> {
    let bytes = nat_to_bytes(number);
    let kept = &bytes[bytes.len().saturating_sub(length)..];
    iter::repeat_n(0, length - kept.len()).chain(kept.iter().copied()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unhex;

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
    fn a_number_is_cut_or_padded_on_the_left() {
        for (length, digits) in [(0, ""), (1, "02"), (2, "0102"), (3, "000102")] {
            assert_eq!(fitted(&Int::from(258), length), unhex(digits));
        }
    }
}
