//! Rationals as the compiler keeps them: a pair that arithmetic does not reduce, and that the storage shows.

use stepwright_kernel::Int;

#[derive(Clone, Debug)]
pub(crate) struct Rational {
    pub numerator: Int,
    /// Positive.
    pub denominator: Int,
}

impl From<Int> for Rational {
    fn from(n: Int) -> Rational {
        Rational { numerator: n, denominator: Int::ONE }
    }
}

impl Rational {
    /// The denominator is not zero; its sign moves to the numerator.
    pub fn new(numerator: Int, denominator: Int) -> Rational {
        let numerator = if denominator.is_negative() { -&numerator } else { numerator };
        Rational { numerator, denominator: denominator.abs() }
    }

    pub fn plus(&self, other: &Rational) -> Rational {
        let numerator = &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator);
        Rational { numerator, denominator: &self.denominator * &other.denominator }
    }

    pub fn negated(&self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    pub fn times(&self, other: &Rational) -> Rational {
        Rational { numerator: &self.numerator * &other.numerator, denominator: &self.denominator * &other.denominator }
    }

    /// `None` for a zero divisor.
    pub fn over(&self, other: &Rational) -> Option<Rational> {
        let inverse = || Rational::new(other.denominator.clone(), other.numerator.clone());
        (!other.numerator.is_zero()).then(|| self.times(&inverse()))
    }

    pub fn abs(&self) -> Rational {
        Rational { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub fn floor(&self) -> Int {
        self.numerator.div_rem_euclid(&self.denominator).map_or(Int::ZERO, |(quotient, _)| quotient)
    }

    pub fn simplified(&self) -> Rational {
        let divisor = self.numerator.gcd(&self.denominator);
        let divided = |n: &Int| Rational::new(n.clone(), divisor.clone()).floor();
        Rational { numerator: divided(&self.numerator), denominator: divided(&self.denominator) }
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    pub fn cost(&self) -> u64 {
        self.numerator.cost() + self.denominator.cost()
    }
}
