//! Complex numbers with exact parts.

use super::rational::{self, Rational};
use std::{fmt, ops};
use stepwright_kernel::{Int, limits};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Complex {
    pub real: Rational,
    pub imaginary: Rational,
}

impl Complex {
    pub const ZERO: Complex = Complex { real: Rational::ZERO, imaginary: Rational::ZERO };

    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    pub fn bits(&self) -> u64 {
        self.real.bits() + self.imaginary.bits()
    }

    pub fn to_whole(&self) -> Option<&Int> {
        (self.imaginary.is_zero() && self.real.is_whole()).then_some(&self.real.numerator)
    }

    /// `None` if the result is far too large. Zero has no negative power.
    pub fn power(&self, exponent: &Int) -> Option<Complex> {
        // Over a common denominator, so that the products stay whole and need no reducing on the way.
        let (Complex { real, imaginary }, count) = (self, exponent.abs());
        let scale = rational::power(&(&real.denominator * &imaginary.denominator), &count)?;
        let whole = Complex {
            real: (&real.numerator * &imaginary.denominator).into(),
            imaginary: (&imaginary.numerator * &real.denominator).into(),
        };
        let (count, mut product) = (count.to_big(), Complex::from(Rational::from(Int::ONE)));
        for bit in (0..count.bits()).rev() {
            product = &product * &product;
            if count.bit(bit) {
                product = &product * &whole;
            }
            if product.bits() > 2 * limits::NUMBER_BITS {
                return None;
            }
        }
        let scale = Complex::from(Rational::from(scale));
        Some(if exponent.is_negative() { &scale / &product } else { product.over(&scale.real) })
    }

    /// The principal value of a power of anything but zero, worked out in doubles.
    pub fn approximate_power(&self, exponent: &Complex) -> Option<Complex> {
        let (a, b) = (self.real.approximately()?, self.imaginary.approximately()?);
        let (c, d) = (exponent.real.approximately()?, exponent.imaginary.approximately()?);
        let (radius, angle) = (libm::hypot(a, b), libm::atan2(b, a));
        let (radius, angle) = (libm::pow(radius, c) * libm::exp(-d * angle), d * libm::log(radius) + c * angle);
        let part = |share: f64| Rational::from_double(radius * share).filter(|_| radius.is_normal());
        Some(Complex { real: part(libm::cos(angle))?, imaginary: part(libm::sin(angle))? })
    }

    fn over(&self, divisor: &Rational) -> Complex {
        Complex { real: &self.real / divisor, imaginary: &self.imaginary / divisor }
    }
}

impl From<Rational> for Complex {
    fn from(real: Rational) -> Complex {
        Complex { real, imaginary: Rational::ZERO }
    }
}

impl ops::Neg for &Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        Complex { real: -&self.real, imaginary: -&self.imaginary }
    }
}

impl ops::Add for &Complex {
    type Output = Complex;

    fn add(self, other: &Complex) -> Complex {
        Complex { real: &self.real + &other.real, imaginary: &self.imaginary + &other.imaginary }
    }
}

impl ops::Sub for &Complex {
    type Output = Complex;

    fn sub(self, other: &Complex) -> Complex {
        self + &-other
    }
}

impl ops::Mul for &Complex {
    type Output = Complex;

    fn mul(self, other: &Complex) -> Complex {
        let (a, b, c, d) = (&self.real, &self.imaginary, &other.real, &other.imaginary);
        Complex { real: &(a * c) - &(b * d), imaginary: &(a * d) + &(b * c) }
    }
}

impl ops::Div for &Complex {
    type Output = Complex;

    fn div(self, other: &Complex) -> Complex {
        let (c, d) = (&other.real, &other.imaginary);
        (self * &Complex { real: c.clone(), imaginary: -d }).over(&(&(c * c) + &(d * d)))
    }
}

impl fmt::Display for Complex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.imaginary.is_negative() {
            write!(f, "{} - {}i", self.real, -&self.imaginary)
        } else {
            write!(f, "{} + {}i", self.real, self.imaginary)
        }
    }
}
