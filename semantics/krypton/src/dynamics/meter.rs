//! Keeps a run within its fuel and the limits. Work on a big value burns fuel in step with the time it takes.

use super::machine::{Configuration, Control, Frame, Outcome, Signal};
use super::numbers::{Complex, Rational};
use super::value::Value;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::{Int, limits};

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
            Limit::Output => limits::passed("the size of the output in bytes", limits::OUTPUT_BYTES),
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

/// What rules name after `metered`. Each hands on the result of its rule, if the fuel and the limits allow.
impl<'p> Configuration<'p> {
    /// For a newly made value, whose fractions are also put in lowest terms.
    #[inline]
    pub(super) fn making(&mut self, next: Control<'p>) -> Control<'p> {
        let Control::Resume(Signal::Value(value)) = next else { return next };
        self.fuel.burn(linear(value.bits()));
        let settled = match value {
            Value::Int(number) => within_limit(number).map(Value::Int),
            Value::Rational(number) => self.reduce(number).map(Value::Rational),
            Value::Complex(number) => self.reduce_parts(Rc::unwrap_or_clone(number)).map(|z| Value::Complex(z.into())),
            Value::String(text) if text.len() > limits::STRING_BYTES => Err(Outcome::PastLimit(Limit::String)),
            other => Ok(other),
        };
        settled.map_or_else(Control::Halt, |value| Control::Resume(Signal::Value(value)))
    }

    /// For an exact power.
    pub(super) fn raising(&mut self, next: Control<'p>) -> Control<'p> {
        if let Control::Resume(Signal::Value(power)) = &next {
            self.fuel.burn(linear(power.bits()).pow(2) / 2);
        }
        self.making(next)
    }

    /// For a product of complex numbers at each bit of an exponent, which adds up even if they stay small.
    pub(super) fn squaring(&mut self, exponent: &Int, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(8 * exponent.bits());
        self.raising(next)
    }

    /// For looking for an exact root, which costs the same whether or not there is one.
    pub(super) fn seeking_root(&mut self, number: &Rational, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(16 * (number.numerator.cost() + number.denominator.cost()));
        next
    }

    pub(super) fn raising_root(&mut self, number: &Rational, next: Control<'p>) -> Control<'p> {
        let next = self.seeking_root(number, next);
        self.raising(next)
    }

    pub(super) fn missing_root(&mut self, number: &Rational, next: Control<'p>) -> Control<'p> {
        let next = self.seeking_root(number, next);
        self.making(next)
    }

    pub(super) fn spelling(&mut self, number: &Int, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(number.cost());
        self.making(next)
    }

    pub(super) fn writing(&mut self, line: &str, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(line.len() as u64 / 8);
        self.output_bytes += line.len() + 1;
        match self.output.len() {
            _ if self.output_bytes > limits::OUTPUT_BYTES => Limit::Output.into(),
            lines if lines > limits::COLLECTION_LENGTH => Limit::Lines.into(),
            _ => next,
        }
    }

    pub(super) fn calling(&mut self, next: Control<'p>) -> Control<'p> {
        self.calls += 1;
        if self.calls > limits::CALL_DEPTH { Limit::Calls.into() } else { next }
    }

    pub(super) fn returning(&mut self, next: Control<'p>) -> Control<'p> {
        self.calls -= 1;
        next
    }
}

impl Configuration<'_> {
    /// Charges for reading an operator's operands. Work on two numbers is taken to be a long multiplication.
    #[inline]
    pub(super) fn charge_operands(&mut self, frame: &Frame, signal: &Signal) {
        let Signal::Value(last) = signal else { return };
        match frame {
            Frame::Right(Value::String(_), _) => {}
            Frame::Right(left, _) => {
                let (a, b) = (linear(left.bits()), linear(last.bits()));
                self.fuel.burn(a + b + a * b);
            }
            Frame::Unary(_) | Frame::Conversion(_) | Frame::Property(_) => self.fuel.burn(linear(last.bits())),
            _ => {}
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
