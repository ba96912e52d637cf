//! The library's operators, a rule for each row of its tables. `And` and `Or` are among the expressions.

use super::complex::Complex;
use super::machine::{Configuration, Control, fail, give};
use super::rational::{Rational, floor_div, power};
use super::value::Value;
use crate::syntax::tree::Operator::{self, *};
use stepwright_kernel::{Fired, Int, reductions};

#[inline]
pub(super) fn binary<'s>(
    operator: Operator,
    left: Value,
    right: Value,
    m: &mut Configuration<'s>,
) -> Option<Fired<Control<'s>>> {
    match (&left, &right) {
        (Value::Int(a), Value::Int(b)) => on_ints(operator, a, b, m),
        (Value::Rational(a), Value::Rational(b)) => on_rationals(operator, a, b, m),
        (Value::Complex(a), Value::Complex(b)) => on_complexes(operator, a, b, m),
        (Value::Bool(a), Value::Bool(b)) => on_bools(operator, *a, *b),
        (Value::String(a), Value::String(b)) => on_strings(operator, a, b, m),
        _ => None,
    }
}

reductions! {
    pub(super) fn unary<'s>(operator: Operator, operand: Value) -> Control<'s>;

    /// `-` changes the sign of an integer.
    #[manual("framework/Operators#int")]
    "operators.int.negate": (Negate, Value::Int(n)) => give(-&n);

    /// `~` flips every bit of an integer in two's complement, which gives `-n - 1`.
    #[manual("framework/Operators#int")]
    "operators.int.complement": (Complement, Value::Int(n)) => give(&-&n - &Int::ONE);

    /// `-` changes the sign of a fraction.
    #[manual("framework/Operators#rational")]
    "operators.rational.negate": (Negate, Value::Rational(r)) => give(-&r);

    /// `-` changes the sign of both parts of a complex number.
    #[manual("framework/Operators#complex")]
    "operators.complex.negate": (Negate, Value::Complex(z)) => give(-&*z);

    /// `Not` swaps `True` and `False`.
    #[manual("framework/Operators#bool")]
    "operators.bool.not": (Not, Value::Bool(truth)) => give(!truth);
}

reductions! {
    fn on_ints<'s>(operator: Operator, a: &Int, b: &Int; m: &mut Configuration<'s>) -> Control<'s>;

    /// `+` is the exact sum of two integers.
    #[manual("framework/Operators#int")]
    "operators.int.add": (Add, a, b) => m.result(a + b);

    /// `-` is the exact difference of two integers.
    #[manual("framework/Operators#int")]
    "operators.int.subtract": (Subtract, a, b) => m.result(a - b);

    /// `*` is the exact product of two integers.
    #[manual("framework/Operators#int")]
    "operators.int.multiply": (Multiply, a, b) => m.result(a * b);

    /// `Div` and `Mod` by zero fail.
    #[manual("framework/Operators#int")]
    "operators.int.by_zero": (Div | Mod, _, b), if b.is_zero() => fail("division by zero");

    /// `Div` rounds the quotient down.
    #[manual("framework/Operators#int")]
    "operators.int.div": (Div, a, b) => m.result(floor_div(a, b));

    /// `Mod` is what `Div` leaves over, so it has the sign of the divisor.
    #[manual("framework/Operators#int")]
    "operators.int.mod": (Mod, a, b) => m.result(a - &(b * &floor_div(a, b)));

    /// `&` keeps the bits that both have, in two's complement.
    #[manual("framework/Operators#int")]
    "operators.int.bit_and": (BitAnd, a, b) => m.result(a & b);

    /// `^` keeps the bits that just one has, in two's complement.
    #[manual("framework/Operators#int")]
    "operators.int.bit_xor": (BitXor, a, b) => m.result(a ^ b);

    /// `|` keeps the bits that either has, in two's complement.
    #[manual("framework/Operators#int")]
    "operators.int.bit_or": (BitOr, a, b) => m.result(a | b);

    /// A shift by a negative count fails.
    #[manual("framework/Operators#int")]
    "operators.int.shift_negative": (ShiftRight | ShiftLeft, _, b), if b.is_negative() =>
        fail("shift by a negative count");

    /// `a -> b` halves `a`, `b` times, rounding down.
    #[manual("framework/Operators#int")]
    "operators.int.shift_right": (ShiftRight, a, b) => m.result(halved(a, b));

    /// `a <- b` doubles `a`, `b` times. No bit is lost.
    #[manual("framework/Operators#int")]
    "operators.int.shift_left": (ShiftLeft, a, b) => m.power(doubled(a, b));

    /// `<` holds when the left is the smaller.
    #[manual("framework/Operators#int")]
    "operators.int.less": (Less, a, b) => give(a < b);

    /// `<=` holds unless the left is the greater.
    #[manual("framework/Operators#int")]
    "operators.int.at_most": (AtMost, a, b) => give(a <= b);

    /// `>=` holds unless the left is the smaller.
    #[manual("framework/Operators#int")]
    "operators.int.at_least": (AtLeast, a, b) => give(a >= b);

    /// `>` holds when the left is the greater.
    #[manual("framework/Operators#int")]
    "operators.int.greater": (Greater, a, b) => give(a > b);

    /// `==` holds of the same number, exactly.
    #[manual("framework/Operators#int")]
    "operators.int.equal": (Equal, a, b) => give(a == b);

    /// `!=` holds of different numbers.
    #[manual("framework/Operators#int")]
    "operators.int.unequal": (Unequal, a, b) => give(a != b);
}

reductions! {
    fn on_rationals<'s>(operator: Operator, a: &Rational, b: &Rational; m: &mut Configuration<'s>) -> Control<'s>;

    /// `+` is the exact sum of two fractions.
    #[manual("framework/Operators#rational")]
    "operators.rational.add": (Add, a, b) => m.result(a + b);

    /// `-` is the exact difference of two fractions.
    #[manual("framework/Operators#rational")]
    "operators.rational.subtract": (Subtract, a, b) => m.result(a - b);

    /// `*` is the exact product of two fractions.
    #[manual("framework/Operators#rational")]
    "operators.rational.multiply": (Multiply, a, b) => m.result(a * b);

    /// `/` and `Mod` by zero fail.
    #[manual("framework/Operators#rational")]
    "operators.rational.by_zero": (Divide | Mod, _, b), if b.is_zero() => fail("division by zero");

    /// `/` is the exact quotient, even of two integers.
    #[manual("framework/Operators#rational")]
    "operators.rational.divide": (Divide, a, b) => m.result(a / b);

    /// `Mod` is what is left by the quotient rounded down, so it has the sign of the divisor.
    #[manual("framework/Operators#rational")]
    "operators.rational.mod": (Mod, a, b) => m.result(a.modulo(b));

    /// A negative power of zero fails.
    #[manual("framework/Operators#rational")]
    "operators.rational.power.of_zero": (Power, a, b), if a.is_zero() && b.is_negative() => fail("division by zero");

    /// A whole power is exact, and `0 ** 0` is 1.
    #[manual("framework/Operators#rational")]
    "operators.rational.power.whole": (Power, a, b), if b.is_whole() => m.power(a.power(&b.numerator));

    /// A fractional power of a negative number fails.
    #[manual("framework/Operators#rational")]
    "operators.rational.power.of_negative": (Power, a, _), if a.is_negative() =>
        fail("fractional power of a negative number");

    /// A fractional power is exact when the root that it takes, up to the 64th, is a fraction.
    #[manual("framework/Operators#rational")]
    "operators.rational.power.root": (Power, a, b), if let Some(root) = m.exact_root(a, &b.denominator) =>
        m.power(root.power(&b.numerator));

    /// Any other power is worked out in doubles.
    #[manual("framework/Operators#rational")]
    "operators.rational.power.inexact": (Power, a, b) => m.inexact(a.approximate_power(b));

    /// `<` holds when the left is the smaller.
    #[manual("framework/Operators#rational")]
    "operators.rational.less": (Less, a, b) => give(a < b);

    /// `<=` holds unless the left is the greater.
    #[manual("framework/Operators#rational")]
    "operators.rational.at_most": (AtMost, a, b) => give(a <= b);

    /// `>=` holds unless the left is the smaller.
    #[manual("framework/Operators#rational")]
    "operators.rational.at_least": (AtLeast, a, b) => give(a >= b);

    /// `>` holds when the left is the greater.
    #[manual("framework/Operators#rational")]
    "operators.rational.greater": (Greater, a, b) => give(a > b);

    /// `==` holds of the same number, exactly.
    #[manual("framework/Operators#rational")]
    "operators.rational.equal": (Equal, a, b) => give(a == b);

    /// `!=` holds of different numbers.
    #[manual("framework/Operators#rational")]
    "operators.rational.unequal": (Unequal, a, b) => give(a != b);
}

reductions! {
    fn on_complexes<'s>(operator: Operator, a: &Complex, b: &Complex; m: &mut Configuration<'s>) -> Control<'s>;

    /// `+` is the exact sum of two complex numbers.
    #[manual("framework/Operators#complex")]
    "operators.complex.add": (Add, a, b) => m.result(a + b);

    /// `-` is the exact difference of two complex numbers.
    #[manual("framework/Operators#complex")]
    "operators.complex.subtract": (Subtract, a, b) => m.result(a - b);

    /// `*` is the exact product of two complex numbers.
    #[manual("framework/Operators#complex")]
    "operators.complex.multiply": (Multiply, a, b) => m.result(a * b);

    /// `/` by zero fails.
    #[manual("framework/Operators#complex")]
    "operators.complex.by_zero": (Divide, _, b), if b.is_zero() => fail("division by zero");

    /// `/` is the exact quotient of two complex numbers.
    #[manual("framework/Operators#complex")]
    "operators.complex.divide": (Divide, a, b) => m.result(a / b);

    /// A power of zero whose exponent has a positive real part is zero.
    #[manual("framework/Operators#complex")]
    "operators.complex.power.zero": (Power, a, b), if a.is_zero() && b.real > Rational::ZERO => give(Complex::ZERO);

    /// Any other power of zero fails, except for `0 ** 0`.
    #[manual("framework/Operators#complex")]
    "operators.complex.power.of_zero": (Power, a, b), if a.is_zero() && !b.is_zero() => fail("division by zero");

    /// A whole power is exact.
    #[manual("framework/Operators#complex")]
    "operators.complex.power.whole": (Power, a, b), if let Some(n) = b.to_whole() => m.repeated(n).power(a.power(n));

    /// Any other power is the principal value, worked out in doubles.
    #[manual("framework/Operators#complex")]
    "operators.complex.power.inexact": (Power, a, b) => m.inexact(a.approximate_power(b));

    /// `==` holds of the same number, exactly.
    #[manual("framework/Operators#complex")]
    "operators.complex.equal": (Equal, a, b) => give(a == b);

    /// `!=` holds of different numbers.
    #[manual("framework/Operators#complex")]
    "operators.complex.unequal": (Unequal, a, b) => give(a != b);
}

reductions! {
    fn on_bools<'s>(operator: Operator, a: bool, b: bool) -> Control<'s>;

    /// `Xor` holds when just one side does. Both are always evaluated.
    #[manual("framework/Operators#bool")]
    "operators.bool.xor": (Xor, a, b) => give(a ^ b);

    /// `==` holds when both sides agree.
    #[manual("framework/Operators#bool")]
    "operators.bool.equal": (Equal, a, b) => give(a == b);

    /// `!=` holds when the sides differ.
    #[manual("framework/Operators#bool")]
    "operators.bool.unequal": (Unequal, a, b) => give(a != b);
}

reductions! {
    fn on_strings<'s>(operator: Operator, a: &str, b: &str; m: &mut Configuration<'s>) -> Control<'s>;

    /// `+` joins two strings.
    #[manual("framework/Operators#string")]
    "operators.string.concatenate": (Add, a, b) => m.result([a, b].concat());
}

fn halved(number: &Int, times: &Int) -> Int {
    (&*number.to_big() >> times.to_usize().unwrap_or(usize::MAX).min(number.bits() as usize)).into()
}

/// `None` if the result is far too large.
fn doubled(number: &Int, times: &Int) -> Option<Int> {
    if number.is_zero() { Some(Int::ZERO) } else { Some(number * &power(&2.into(), times)?) }
}
