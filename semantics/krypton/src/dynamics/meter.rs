//! Keeps a run within its fuel and the limits. Work on a big value burns fuel in step with the time it takes.

use super::complex::Complex;
use super::machine::{Configuration, Control, DONE, Outcome, give};
use super::rational::Rational;
use super::value::Value;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::{Int, limits};

/// The size of all that one script outputs, with a byte for the end of each line.
const OUTPUT_BYTES: usize = 4 * limits::STRING_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Number,
    Inexact,
    String,
    Output,
    Lines,
    Calls,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&match self {
            Limit::Number => limits::passed("the size of a number in bits", limits::NUMBER_BITS),
            Limit::Inexact => limits::passed("in an inexact power or root, a number's decimal exponent", "±308"),
            Limit::String => limits::passed("the size of a string in bytes", limits::STRING_BYTES),
            Limit::Output => limits::passed("the size of the output in bytes", OUTPUT_BYTES),
            Limit::Lines => limits::passed("the number of outputs", limits::COLLECTION_LENGTH),
            Limit::Calls => limits::passed("the depth of calls", limits::CALL_DEPTH),
        })
    }
}

impl From<Limit> for Control<'_> {
    fn from(limit: Limit) -> Self {
        Control::Halt(Outcome::PastLimit(limit))
    }
}

impl Value {
    #[inline]
    pub(super) fn bits(&self) -> u64 {
        match self {
            Value::Int(number) => number.bits(),
            Value::Rational(number) => number.bits(),
            Value::Complex(number) => number.bits(),
            Value::String(text) => 8 * text.len() as u64,
            Value::Char(_) | Value::Bool(_) => 0,
        }
    }
}

/// The fuel for one pass over so many bits.
#[inline]
fn linear(bits: u64) -> u64 {
    bits / 512
}

impl<'s> Configuration<'s> {
    /// Charges for reading one operand.
    #[inline]
    pub(super) fn charge(&mut self, operand: &Value) {
        self.fuel.burn(linear(operand.bits()));
    }

    /// Charges for an operation on two values. One on numbers is taken to be a long multiplication.
    #[inline]
    pub(super) fn charge_both(&mut self, left: &Value, right: &Value) {
        let (a, b) = (linear(left.bits()), linear(right.bits()));
        self.fuel.burn(if let Value::String(_) = left { 0 } else { a + b + a * b });
    }

    /// Looks for an exact root, which costs the same whether or not there is one.
    pub(super) fn exact_root(&mut self, number: &Rational, degree: &Int) -> Option<Rational> {
        self.fuel.burn(16 * (number.numerator.cost() + number.denominator.cost()));
        number.exact_root(degree)
    }

    /// Charges for a product of complex numbers at each bit of an exponent, which adds up even if they stay small.
    pub(super) fn repeated(&mut self, exponent: &Int) -> &mut Self {
        self.fuel.burn(8 * exponent.bits());
        self
    }

    /// Hands on a newly made value, in lowest terms, if the fuel and the limits allow.
    #[inline]
    pub(super) fn result(&mut self, value: impl Into<Value>) -> Control<'s> {
        let value = value.into();
        self.charge(&value);
        let settled = match value {
            Value::Int(number) => within_limit(number).map(Value::from),
            Value::Rational(number) => self.reduce(number).map(Value::from),
            Value::Complex(number) => self.reduce_parts(Rc::unwrap_or_clone(number)).map(Value::from),
            Value::String(text) if text.len() > limits::STRING_BYTES => Err(Outcome::PastLimit(Limit::String)),
            other => Ok(other),
        };
        settled.map_or_else(Control::Halt, give)
    }

    /// Hands on an exact power, which is `None` if it was too large to work out.
    pub(super) fn power(&mut self, power: Option<impl Into<Value>>) -> Control<'s> {
        let Some(power) = power.map(Into::into) else { return Limit::Number.into() };
        self.fuel.burn(linear(power.bits()).pow(2) / 2);
        self.result(power)
    }

    /// Hands on what was worked out in doubles, which is `None` if they could not hold it.
    pub(super) fn inexact(&mut self, number: Option<impl Into<Value>>) -> Control<'s> {
        number.map_or(Limit::Inexact.into(), |number| self.result(number))
    }

    pub(super) fn decimal_digits(&mut self, number: &Int) -> Control<'s> {
        self.fuel.burn(number.cost());
        self.result(number.to_string())
    }

    pub(super) fn write(&mut self, line: &Rc<str>) -> Control<'s> {
        self.fuel.burn(line.len() as u64 / 8);
        self.output_bytes += line.len() + 1;
        self.output.push(line.clone());
        match self.output.len() {
            _ if self.output_bytes > OUTPUT_BYTES => Limit::Output.into(),
            lines if lines > limits::COLLECTION_LENGTH => Limit::Lines.into(),
            _ => DONE,
        }
    }

    /// A greatest common divisor of big numbers can take minutes, so it is paid for before it is looked for.
    fn reduce(&mut self, number: Rational) -> Result<Rational, Outcome> {
        let bits = number.numerator.bits().min(number.denominator.bits()).saturating_sub(64);
        self.fuel.burn(bits / 2 + (bits / 16).pow(2));
        if self.fuel.left() == 0 {
            return Err(Outcome::OutOfFuel);
        }
        let Rational { numerator, denominator } = number.in_lowest_terms();
        Ok(Rational { numerator: within_limit(numerator)?, denominator: within_limit(denominator)? })
    }

    fn reduce_parts(&mut self, Complex { real, imaginary }: Complex) -> Result<Complex, Outcome> {
        Ok(Complex { real: self.reduce(real)?, imaginary: self.reduce(imaginary)? })
    }
}

#[inline]
fn within_limit(number: Int) -> Result<Int, Outcome> {
    if number.bits() > limits::NUMBER_BITS { Err(Outcome::PastLimit(Limit::Number)) } else { Ok(number) }
}
