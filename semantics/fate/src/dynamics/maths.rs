//! Operators on numbers.

use super::machine::{
    Control::{self, Return},
    Machine, failed, undefined,
};
use super::value::Value;
use crate::syntax::Maths::{self, *};
use stepwright_kernel::{Int, reductions};

reductions! {
    pub(super) fn apply<'p>(operator: Maths, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `+` is the sum of its operands.
    #[manual("computations-maths#addition")]
    "maths.add": (Add, all) => from_the_left(m, all, |a, b| a + b, |a, b| a + b);

    /// `-` takes each later operand from the first.
    #[manual("computations-maths#substraction")]
    "maths.subtract": (Subtract, all) => from_the_left(m, all, |a, b| a - b, |a, b| a - b);

    /// `*` is the product of its operands.
    #[manual("computations-maths#multiplication")]
    "maths.multiply": (Multiply, all) => from_the_left(m, all, |a, b| a * b, |a, b| a * b);

    /// Division of integers drops the fraction, so it rounds towards zero.
    #[manual("computations-maths#division")]
    "maths.divide.int": (Divide, [Value::Int(a), Value::Int(b)]), if let Some((quotient, _)) = a.div_rem_truncated(b) =>
        Return(Value::Int(quotient));

    /// Division of floats keeps the fraction.
    #[manual("computations-maths#division")]
    "maths.divide.float": (Divide, [Value::Float(a), Value::Float(b)]), if *b != 0.0 => finite(m, a / b);

    /// `%` is the remainder of that division of integers, so it has the sign of the dividend.
    #[manual("computations-maths#modulo")]
    "maths.modulo": (Modulo, [Value::Int(a), Value::Int(b)]), if let Some((_, remainder)) = a.div_rem_truncated(b) =>
        Return(Value::Int(remainder));

    /// Division by zero fails.
    #[manual("computations-maths#division", "computations-maths#modulo")]
    "maths.divide.zero": (Divide | Modulo, _) => failed(m, "division by zero");

    /// `^` raises an integer to a power that is not negative.
    #[manual("computations-maths#exponent")]
    "maths.power.int": (Power, [Value::Int(base), Value::Int(exponent)]), if !exponent.is_negative() =>
        Return(Value::Int(power(base, exponent)));

    /// `^` raises a float to any power.
    #[manual("computations-maths#exponent")]
    "maths.power.float": (Power, [Value::Float(base), Value::Float(exponent)]) => finite(m, base.powf(*exponent));

    /// A negative power of an integer has no meaning as an integer.
    #[manual("computations-maths#exponent")]
    "maths.power.negative": (Power, _) => undefined(m, "an integer is raised to a negative power");

    /// `min` is the lowest of its operands.
    #[manual("computations-maths#minimum")]
    "maths.min": (Min, all), if let Some(lowest) = all.iter().min() => Return(lowest.clone());

    /// `max` is the highest of its operands.
    #[manual("computations-maths#maximum")]
    "maths.max": (Max, all), if let Some(highest) = all.iter().max() => Return(highest.clone());

    /// `clamp` is the higher of its first operand and the lower of the other two.
    #[manual("computations-maths#clamp")]
    "maths.clamp": (Clamp, [a, b, c]) => Return(a.max(b.min(c)).clone());

    /// `abs` drops the sign of an integer.
    #[manual("computations-maths#absolute")]
    "maths.abs.int": (Abs, [Value::Int(n)]) => Return(Value::Int(n.abs()));

    /// `abs` drops the sign of a float.
    #[manual("computations-maths#absolute")]
    "maths.abs.float": (Abs, [Value::Float(x)]) => Return(Value::Float(x.abs()));

    /// `rand` is an integer between its bounds, both included, that depends only on the seed.
    #[manual("computations#random-number", "computations-basics#random-number")]
    "maths.random": (Random, [Value::Int(low), Value::Int(high)]), if low <= high =>
        Return(Value::Int(low + &below(m, &(&(high - low) + &Int::ONE))));

    /// There is no integer to draw when the first bound is the higher.
    #[manual("computations#random-number")]
    "maths.random.empty": (Random, _) => undefined(m, "the first bound of `rand` is above the second");
}

/// The manual knows no infinity, and no float that is not a number.
pub(super) fn finite<'p>(m: &Machine, x: f64) -> Control<'p> {
    if x.is_finite() { Return(Value::Float(x)) } else { undefined(m, "the result is not a finite float") }
}

fn from_the_left<'p>(
    m: &Machine,
    all: &[Value],
    on_ints: fn(&Int, &Int) -> Int,
    on_floats: fn(f64, f64) -> f64,
) -> Control<'p> {
    let total = all[1..].iter().fold(all[0].clone(), |total, next| match (&total, next) {
        (Value::Int(a), Value::Int(b)) => Value::Int(on_ints(a, b)),
        (Value::Float(a), Value::Float(b)) => Value::Float(on_floats(*a, *b)),
        _ => Value::Nothing,
    });
    if let Value::Float(x) = total { finite(m, x) } else { Return(total) }
}

fn power(base: &Int, exponent: &Int) -> Int {
    // Only -1, 0 and 1 get past the limit on size with a vast exponent, of which only the parity then matters.
    let small = exponent.to_i64().and_then(|exponent| u32::try_from(exponent).ok());
    base.to_big().pow(small.unwrap_or_else(|| 2 + u32::from(exponent.to_big().bit(0)))).into()
}

fn below(m: &mut Machine, bound: &Int) -> Int {
    // 64 spare bits make the bias of the remainder negligible.
    let digits = (0..bound.bits() / 32 + 3).map(|_| m.draw(1 << 32) as u32).collect();
    (num_bigint::BigInt::new(num_bigint::Sign::Plus, digits) % &*bound.to_big()).into()
}
