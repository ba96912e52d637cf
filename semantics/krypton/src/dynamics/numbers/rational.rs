//! Exact fractions. Their arithmetic leaves lowest terms to the machine, which charges fuel for finding them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::cmp::Ordering;
use std::ops;
use stepwright_kernel::{Int, limits};

/// A fraction with a positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Rational {
    pub numerator: Int,
    pub denominator: Int,
}

impl Rational {
    pub const ZERO: Rational = Rational { numerator: Int::ZERO, denominator: Int::ONE };

    /// `denominator` is not zero.
    pub fn new(numerator: Int, denominator: Int) -> Rational {
        if denominator.is_negative() {
            Rational { numerator: -&numerator, denominator: -&denominator }
        } else {
            Rational { numerator, denominator }
        }
    }

    pub fn in_lowest_terms(self) -> Rational {
        if self.is_whole() {
            return self;
        }
        let common = self.numerator.gcd(&self.denominator);
        Rational { numerator: quotient(&self.numerator, &common), denominator: quotient(&self.denominator, &common) }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn is_whole(&self) -> bool {
        self.denominator == Int::ONE
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    /// Exactly, with `unit` after the numerator.
    pub fn spelt(&self, unit: &str) -> String {
        let Rational { numerator, denominator } = self;
        if self.is_whole() { format!("{numerator}{unit}") } else { format!("{numerator}{unit}/{denominator}") }
    }

    /// `None` if the result is far too large. Zero has no negative power.
    pub fn power(&self, exponent: &Int) -> Option<Rational> {
        let (above, below) = (power(&self.numerator, &exponent.abs())?, power(&self.denominator, &exponent.abs())?);
        Some(if exponent.is_negative() { Rational::new(below, above) } else { Rational::new(above, below) })
    }

    /// The root of a fraction in lowest terms that is not negative, if the root is a fraction too.
    pub fn exact_root(&self, degree: &Int) -> Option<Rational> {
        let degree = u32::try_from(degree.to_i64()?).ok()?;
        let root = |n: &Int| Some(n.to_big().nth_root(degree)).filter(|root| root.pow(degree) == *n.to_big());
        Some(Rational::new(root(&self.numerator)?.into(), root(&self.denominator)?.into()))
    }

    /// A power of a number that is not negative, worked out in doubles.
    pub fn approximate_power(&self, exponent: &Rational) -> Option<Rational> {
        let power = libm::pow(self.approximately()?, exponent.approximately()?);
        Rational::from_double(power).filter(|_| power.is_normal() || self.is_zero())
    }

    pub fn nearest_double(&self) -> f64 {
        let ratio = BigRational::new_raw(self.numerator.to_big().into_owned(), self.denominator.to_big().into_owned());
        ratio.to_f64().unwrap_or(f64::NAN)
    }

    /// The nearest double, unless the number is too large or too near zero for one to stand for it.
    pub fn approximately(&self) -> Option<f64> {
        Some(self.nearest_double()).filter(|double| double.is_normal() || self.is_zero())
    }

    /// The exact value of a finite double.
    pub fn from_double(double: f64) -> Option<Rational> {
        let (numerator, denominator) = BigRational::from_float(double)?.into_raw();
        Some(Rational::new(numerator.into(), denominator.into()))
    }
}

/// The quotient rounded towards zero. `divisor` is not zero.
pub(super) fn quotient(dividend: &Int, divisor: &Int) -> Int {
    dividend.div_rem_truncated(divisor).expect("a denominator is not zero").0
}

/// `base` to a power that is not negative, or `None` if that is sure to pass the limit on size.
pub(super) fn power(base: &Int, exponent: &Int) -> Option<Int> {
    if base.bits() <= 1 {
        let odd = !(exponent & &Int::ONE).is_zero();
        return Some(if exponent.is_zero() {
            Int::ONE
        } else if odd {
            base.clone()
        } else {
            base.abs()
        });
    }
    let exponent = u32::try_from(exponent.to_i64()?).ok()?;
    ((base.bits() - 1) * u64::from(exponent) <= limits::NUMBER_BITS)
        .then(|| BigInt::pow(&base.to_big(), exponent).into())
}

impl From<Int> for Rational {
    fn from(numerator: Int) -> Rational {
        Rational { numerator, denominator: Int::ONE }
    }
}

impl ops::Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational::new(-&self.numerator, self.denominator.clone())
    }
}

impl ops::Add for &Rational {
    type Output = Rational;

    fn add(self, other: &Rational) -> Rational {
        let numerator = &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator);
        Rational::new(numerator, &self.denominator * &other.denominator)
    }
}

impl ops::Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: &Rational) -> Rational {
        self + &-other
    }
}

impl ops::Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        Rational::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }
}

impl ops::Div for &Rational {
    type Output = Rational;

    fn div(self, other: &Rational) -> Rational {
        Rational::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Rational) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        (&self.numerator * &other.denominator).partial_cmp(&(&other.numerator * &self.denominator))
    }
}
