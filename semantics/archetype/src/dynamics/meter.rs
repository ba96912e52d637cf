//! What a step costs beyond its one unit of fuel, and the limits on what it makes. Rules name these as `metered`.

use super::data::Encoding;
use super::machine::{Configuration, Control, refuse};
use super::{Rational, Value};
use crate::tezos::Curve;
use stepwright_kernel::{Refusal, Vector, limits};

/// An operation on a curve takes about as long as this many steps.
pub(super) const CURVE: u64 = 20_000;
/// Base58 takes about as long as this many steps.
pub(super) const BASE58: u64 = 200;
/// Cutting a list in two.
pub(super) const SPLIT: u64 = 8;

/// A scalar is only a number of 32 bytes.
pub(super) fn curve(curve: Curve) -> u64 {
    if curve == Curve::Fr { 20 } else { CURVE }
}

/// One of BLS12-381, which is longer than the others, takes two pairings.
pub(super) fn signature(bytes: &[u8]) -> u64 {
    if bytes.len() > 64 { 20 * CURVE } else { CURVE }
}

/// A pass over this many elements.
pub(super) fn pass(elements: usize) -> u64 {
    elements as u64 / 2
}

/// A pass over this many characters or bytes.
pub(super) fn text(length: usize) -> u64 {
    length as u64 / 64
}

pub(super) fn hash(bytes: &[u8]) -> u64 {
    32 + bytes.len() as u64 / 4
}

/// Euclid's algorithm takes quadratic time.
pub(super) fn euclid(rational: &Rational) -> u64 {
    rational.cost() + rational.numerator.bits() * rational.denominator.bits() / 512
}

impl<'p> Configuration<'p> {
    #[inline(always)]
    pub(super) fn burning(&mut self, fuel: u64, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(fuel);
        next
    }

    /// Pays before the work, which is not done if that takes all the fuel. The driver then stops.
    pub(super) fn paying(&mut self, fuel: u64) -> Option<Control<'p>> {
        self.fuel.burn(fuel);
        (self.fuel.left() == 0).then_some(Control::Value(Value::Unit))
    }

    /// Refuses before the work, since the parts may be one long string many times over.
    pub(super) fn joining(&mut self, parts: &Vector<Value>) -> Option<Control<'p>> {
        self.fuel.burn(pass(parts.len()));
        let length = parts.iter().map(|part| part.octets().len()).sum::<usize>();
        (length > limits::STRING_BYTES).then(|| passed("the length of a string", limits::STRING_BYTES as u64))
    }

    /// The second operand of an operator on containers may be a key, which is compared at the cost of its size.
    pub(super) fn comparing_key(&mut self, operands: &[Value]) -> &mut Self {
        self.fuel.burn(operands.get(1).map_or(0, Value::weight));
        self
    }

    pub(super) fn encoding(&mut self, encoding: &Encoding, next: Control<'p>) -> Control<'p> {
        match encoding {
            Ok((_, size)) => {
                self.fuel.burn(*size);
                self.growing(next)
            }
            Err(refusal) => refuse(refusal.clone()),
        }
    }

    pub(super) fn entering(&mut self, body: Control<'p>) -> Control<'p> {
        self.calls += 1;
        if self.calls > limits::CALL_DEPTH { passed("the depth of calls", limits::CALL_DEPTH as u64) } else { body }
    }

    pub(super) fn leaving(&mut self, result: Control<'p>) -> Control<'p> {
        self.calls -= 1;
        result
    }

    pub(super) fn comparing(&mut self, a: &Value, b: &Value, next: Control<'p>) -> Control<'p> {
        self.burning(a.weight() + b.weight(), next)
    }

    pub(super) fn going_through(&mut self, elements: usize, next: Control<'p>) -> Control<'p> {
        self.burning(pass(elements), next)
    }

    /// Goes through this many elements, to add them to a collection.
    pub(super) fn adding(&mut self, elements: usize, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(pass(elements));
        self.growing(next)
    }

    /// Gives a value that may have grown, unless it has passed a limit.
    #[inline(always)]
    pub(super) fn growing(&mut self, next: Control<'p>) -> Control<'p> {
        match next {
            Control::Value(value) if !value.is_immediate() => self.within_limits(value),
            _ => next,
        }
    }

    fn within_limits(&mut self, value: Value) -> Control<'p> {
        let number = |bits, cost| (bits, limits::NUMBER_BITS, "the size of a number in bits", cost);
        let string = |length| (length as u64, limits::STRING_BYTES as u64, "the length of a string", text(length));
        let collection = |length| (length as u64, limits::COLLECTION_LENGTH as u64, "the length of a collection", 0);
        let (size, limit, what, cost) = match &value {
            Value::Int(n) => number(n.bits(), n.cost()),
            Value::Rational(r) => number(r.bits(), r.cost()),
            Value::String(text) => string(text.len()),
            Value::Bytes(bytes) => string(bytes.len()),
            Value::List(list) => collection(list.len()),
            Value::Set(set) => collection(set.len()),
            Value::Map(table) => collection(table.len()),
            _ => return Control::Value(value),
        };
        if size > limit { passed(what, limit) } else { self.burning(cost, Control::Value(value)) }
    }
}

fn passed<'p>(what: &str, limit: u64) -> Control<'p> {
    refuse(Refusal::Error(limits::passed(what, limit)))
}
