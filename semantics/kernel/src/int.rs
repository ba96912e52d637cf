//! Unbounded integers that allocate nothing while they are small.

use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;
use std::{fmt, ops};

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// A number that fits in `Small` is never `Big`, so the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Rc<BigInt>),
}

impl Int {
    pub const ZERO: Int = Int(Repr::Small(0));
    pub const ONE: Int = Int(Repr::Small(1));

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            Repr::Big(_) => None,
        }
    }

    pub fn to_usize(&self) -> Option<usize> {
        self.to_i64()?.try_into().ok()
    }

    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Repr::Small(n) => Cow::Owned(BigInt::from(*n)),
            Repr::Big(n) => Cow::Borrowed(n),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n) => *n < 0,
            Repr::Big(n) => n.is_negative(),
        }
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of bits in the magnitude.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Repr::Big(n) => n.bits(),
        }
    }

    /// The extra fuel for multiplying, dividing or printing a number of this size: none while it is small.
    #[inline]
    pub fn cost(&self) -> u64 {
        match &self.0 {
            Repr::Small(_) => 0,
            Repr::Big(n) => n.bits() / 64 + (n.bits() / 512).pow(2),
        }
    }

    /// The quotient and the remainder that is never negative, or `None` for a zero divisor.
    #[inline]
    pub fn div_rem_euclid(&self, divisor: &Int) -> Option<(Int, Int)> {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &divisor.0)
            && let Some(quotient) = a.checked_div_euclid(*b)
        {
            return Some((quotient.into(), i64::rem_euclid(*a, *b).into()));
        }
        let (quotient, remainder) = (!divisor.is_zero()).then(|| self.to_big().div_rem_euclid(&divisor.to_big()))?;
        Some((quotient.into(), remainder.into()))
    }

    /// The quotient rounded towards zero and its remainder, or `None` for a zero divisor.
    pub fn div_rem_truncated(&self, divisor: &Int) -> Option<(Int, Int)> {
        let (quotient, remainder) = self.abs().div_rem_euclid(divisor)?;
        Some(if self.is_negative() { (-&quotient, -&remainder) } else { (quotient, remainder) })
    }

    pub fn gcd(&self, other: &Int) -> Int {
        let (mut a, mut b) = (self.abs(), other.abs());
        while let Some((_, remainder)) = a.div_rem_euclid(&b) {
            (a, b) = (b, remainder);
        }
        a
    }

    /// Reads decimal digits with an optional sign. `None` also for a number far past the limit on size, which would
    /// take quadratic time to read.
    pub fn parse(digits: &str) -> Option<Int> {
        let plain = digits.strip_prefix(['-', '+']).unwrap_or(digits).bytes().all(|byte| byte.is_ascii_digit());
        if !plain || digits.len() as u64 > crate::limits::NUMBER_BITS / 3 {
            return None;
        }
        digits.parse::<i64>().map(Int::from).ok().or_else(|| digits.parse::<BigInt>().map(Int::from).ok())
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Int {
        Int(Repr::Small(n))
    }
}

impl From<i32> for Int {
    fn from(n: i32) -> Int {
        i64::from(n).into()
    }
}

impl From<usize> for Int {
    fn from(n: usize) -> Int {
        i64::try_from(n).map_or_else(|_| BigInt::from(n).into(), Int::from)
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Int {
        n.to_i64().map_or_else(|| Int(Repr::Big(Rc::new(n))), Int::from)
    }
}

macro_rules! binary_operators {
    ($($name:ident $method:ident $small:expr;)*) => {$(
        impl ops::$name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                #[cold]
                fn big(a: &Int, b: &Int) -> Int {
                    ops::$name::$method(&*a.to_big(), &*b.to_big()).into()
                }
                let small: fn(i64, i64) -> Option<i64> = $small;
                match (&self.0, &other.0) {
                    (Repr::Small(a), Repr::Small(b)) if let Some(n) = small(*a, *b) => n.into(),
                    _ => big(self, other),
                }
            }
        }
    )*};
}

binary_operators! {
    Add add i64::checked_add;
    Sub sub i64::checked_sub;
    Mul mul i64::checked_mul;
    BitAnd bitand |a, b| Some(a & b);
    BitOr bitor |a, b| Some(a | b);
    BitXor bitxor |a, b| Some(a ^ b);
}

impl ops::Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_i128_around_the_edges_of_a_word() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -1, 0, 1, 2, 7, i64::MAX - 1, i64::MAX].map(i128::from);
        let int = |n: i128| Int::from(BigInt::from(n));
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let (x, y) = (int(a), int(b));
            assert_eq!([&x + &y, &x - &y, &x * &y, -&x], [a + b, a - b, a * b, -a].map(int));
            assert_eq!((&x * &y).cmp(&x), (a * b).cmp(&a));
            assert_eq!(x.div_rem_euclid(&y), (b != 0).then(|| (int(a.div_euclid(b)), int(a.rem_euclid(b)))));
            assert_eq!(x.div_rem_truncated(&y), (b != 0).then(|| (int(a / b), int(a % b))));
        }
    }
}
