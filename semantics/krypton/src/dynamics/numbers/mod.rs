//! The arithmetic that the rules use. Its signs `+`, `−`, `×` and `/` are those of mathematics, and not Krypton's.

mod complex;
mod rational;

pub(crate) use complex::Complex;
pub(crate) use rational::Rational;

use super::machine::Outcome;
use super::meter::Limit;
use super::value::Value;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The sum of two integers.
    #[loose]
    primitive integer "n + m" = n + m;

    /// The difference of two integers.
    #[loose]
    primitive integer "n − m" = n - m;

    /// An integer with the other sign.
    primitive integer "−n" = -n;

    /// The product of two integers.
    primitive integer "n × m" = n * m;

    /// The bits that both have, in two's complement.
    primitive integer "and(n, m)" = n & m;

    /// The bits that just one has, in two's complement.
    primitive integer "xor(n, m)" = n ^ m;

    /// The bits that either has, in two's complement.
    primitive integer "or(n, m)" = n | m;

    /// The quotient by a power of two that is not negative, rounded down.
    primitive integer "⌊n / power(2, m)⌋" = halved(n, m);

    /// The `Int` that is the product with a power of two that is not negative, unless it is too large to work out.
    primitive value? "n × power(2, m)" = doubled(n, m).map(Value::Int);

    /// A rational number.
    sort rational "p q": Rational, shown it.spelt("");
    /// A whole number.
    form rational "n" match Rational { numerator: n, .. } if it.is_whole(), make Rational::from(n);
    /// As a pattern, it is in lowest terms, and `m` is positive.
    form rational "n/m" match Rational { numerator: n, denominator: m }, make Rational::new(n, m);

    /// The sum of two rational numbers.
    #[loose]
    primitive rational "p + q" = p + q;

    /// The difference of two rational numbers.
    #[loose]
    primitive rational "p − q" = p - q;

    /// A rational number with the other sign.
    primitive rational "−q" = -q;

    /// The product of two rational numbers.
    primitive rational "p × q" = p * q;

    /// The quotient of two rational numbers, unless the second is zero.
    partial primitive rational "p / q" = (!q.is_zero()).then(|| p / q);

    /// The number without its fraction.
    primitive integer "trunc(q)" = rational::quotient(&q.numerator, &q.denominator);

    /// The `m`th root of a number that is not negative, if that is rational.
    partial primitive rational "root(m, q)" = q.exact_root(m);

    /// The `Rational` that is a whole power, unless it is too large to work out. The power 0 of any number is 1.
    primitive value? "power(q, n)" = q.power(n).map(Value::Rational);

    /// The `Rational` that `pow` gives for the nearest doubles, unless one of the three is out of their range.
    primitive value? "pow(p, q)" = p.approximate_power(q).map(Value::Rational);

    /// The `Rational` that `sqrt` gives for the nearest double, unless the number is out of their range.
    primitive value? "sqrt(q)" = q.approximately().map(f64::sqrt).and_then(Rational::from_double).map(Value::Rational);

    /// A complex number whose parts are rational.
    sort complex "z": Complex;
    form complex "p + q i" match Complex { real: p, imaginary: q }, make Complex { real: p, imaginary: q };
    /// One with no imaginary part.
    form complex "q" match Complex { real: q, imaginary } if imaginary.is_zero(), make Complex::from(q);

    /// The `Complex` that is a whole power, unless it is too large to work out. The power 0 of any number is 1.
    primitive value? "power(z, n)" = z.power(n).map(|power| Value::Complex(power.into()));

    /// The `Complex` that is the principal value of a power, worked out in doubles from the polar form of the base,
    /// unless a part is out of their range.
    primitive value? "pow(z₁, z₂)" = z1.approximate_power(z2).map(|power| Value::Complex(power.into()));

    /// The oracle's limit on the size of a number is passed, so the script has no verdict.
    form outcome "too large" make Outcome::PastLimit(Limit::Number);
    /// A double cannot stand for some number, so the script has no verdict.
    form outcome "out of range" make Outcome::PastLimit(Limit::Inexact);

    /// An exact result, if there is one within the limit.
    function control "exactly v?" {
        "exactly v = v";
        "exactly ε = too large";
    }

    /// A result that was worked out in doubles, if they could hold it.
    function control "roughly v?" {
        "roughly v = v";
        "roughly ε = out of range";
    }
}

fn halved(number: &Int, times: &Int) -> Int {
    (&*number.to_big() >> times.to_usize().unwrap_or(usize::MAX).min(number.bits() as usize)).into()
}

fn doubled(number: &Int, times: &Int) -> Option<Int> {
    if number.is_zero() { Some(Int::ZERO) } else { Some(number * &rational::power(&2.into(), times)?) }
}
