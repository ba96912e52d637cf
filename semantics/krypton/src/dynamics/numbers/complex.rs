//! Complex numbers with exact parts, and their powers. The rest of their arithmetic is in the rules.

use super::rational::{self, Rational};
use stepwright_kernel::{Int, limits};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Complex {
    pub real: Rational,
    pub imaginary: Rational,
}

impl Complex {
    pub fn bits(&self) -> u64 {
        self.real.bits() + self.imaginary.bits()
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
            product = product.times(&product);
            if count.bit(bit) {
                product = product.times(&whole);
            }
            if product.bits() > 2 * limits::NUMBER_BITS {
                return None;
            }
        }
        if !exponent.is_negative() {
            return Some(product.over(&scale.into()));
        }
        let (c, d) = (&product.real, &product.imaginary);
        let conjugate = Complex { real: c.clone(), imaginary: -d };
        Some(conjugate.times(&Rational::from(scale).into()).over(&(&(c * c) + &(d * d))))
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

    fn times(&self, other: &Complex) -> Complex {
        let (a, b, c, d) = (&self.real, &self.imaginary, &other.real, &other.imaginary);
        Complex { real: &(a * c) - &(b * d), imaginary: &(a * d) + &(b * c) }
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
