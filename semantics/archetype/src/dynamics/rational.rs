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

    pub fn negated(&self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    /// For a literal. `None` for a zero divisor.
    pub fn over(&self, other: &Rational) -> Option<Rational> {
        let (numerator, denominator) = (&self.numerator * &other.denominator, &self.denominator * &other.numerator);
        (!denominator.is_zero()).then(|| Rational::new(numerator, denominator))
    }

    /// For a literal.
    pub fn simplified(&self) -> Rational {
        crate::Semantics::lowest_terms(self).unwrap_or_else(|| self.clone())
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    pub fn cost(&self) -> u64 {
        self.numerator.cost() + self.denominator.cost()
    }
}
