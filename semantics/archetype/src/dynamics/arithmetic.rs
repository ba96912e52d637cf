//! The operators.

use super::Rational;
use super::Value::{self, Bool, Bytes, Curve, Int, Rational as Ratio, Tez};
use super::machine::{Configuration, Control, fail, give, overflow};
use crate::statics::typed::Arithmetic::{self, *};
use crate::syntax::tree::Operator::{self, *};
use crate::tezos::{self, bytes, fr_from_int, fr_to_int};
use std::cmp::Ordering;
use stepwright_kernel::{self as kernel, Fired, reductions};

const LONGEST_SHIFT: usize = 256;
/// An operation on a curve takes about as long as this many steps.
pub(super) const CURVE_FUEL: u64 = 20_000;

/// A scalar is only a number of 32 bytes.
fn curve_fuel(curve: tezos::Curve) -> u64 {
    if curve == tezos::Curve::Fr { 20 } else { CURVE_FUEL }
}

pub(super) fn arithmetic<'p>(
    op: Arithmetic,
    operands: &[Value],
    m: &mut Configuration<'p>,
) -> Option<Fired<Control<'p>>> {
    match (op, operands) {
        (Binary(op), [Int(a), Int(b)]) => integers(op, a, b, m),
        (Binary(op), [a, b]) => binary(op, a, b, m),
        _ => other(op, operands, m),
    }
}

reductions! {
    /// Naturals, integers, durations and dates are all integers at run time.
    #[inline(always)]
    pub(super) fn integers<'p>(
        op: Operator; a: &kernel::Int, b: &kernel::Int, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// Integers add without overflow.
    #[manual("operators/arithmetic#a+b")]
    "arithmetic.add": Add => m.grown(a + b);

    /// Integers subtract without overflow.
    #[manual("operators/arithmetic#a-b")]
    "arithmetic.subtract": Subtract => m.grown(a - b);

    /// Integers multiply without overflow.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.multiply": Multiply => m.grown(a * b);

    /// `div` is the Euclidean quotient.
    #[manual("operators/arithmetic#a-div-b")]
    "arithmetic.quotient": Quotient, if let Some((quotient, _)) = a.div_rem_euclid(b) => m.costing(a.cost(), quotient);

    /// `%` is the Euclidean remainder, which is never negative.
    #[manual("operators/arithmetic#a%b")]
    "arithmetic.remainder": Remainder, if let Some((_, remainder)) = a.div_rem_euclid(b) =>
        m.costing(a.cost(), remainder);

    /// The ratio of two durations is that of their seconds.
    #[manual("operators/arithmetic#a/b")]
    "arithmetic.ratio": Divide, if !b.is_zero() => give(Rational::new(a.clone(), b.clone()));

    /// `div` and `%` on integers or durations, and `/` on durations, fail with `"DIV_BY_ZERO"` on a zero divisor.
    #[manual("operators/arithmetic#a-div-b", "operators/arithmetic#a%b")]
    "arithmetic.by-zero": Quotient | Remainder | Divide => fail(&["DIV_BY_ZERO"]);

    /// `/%` gives the quotient and the remainder, or `none` for a zero divisor.
    #[manual("operators/arithmetic#a/%b")]
    "arithmetic.divmod": DivMod =>
        m.costing(a.cost(), a.div_rem_euclid(b).map(|(q, r)| Value::tuple([Int(q), Int(r)])));

    /// `and`, `or` and `xor` work on the bits of integers, in two's complement.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b", "operators/arithmetic#a-xor-b")]
    "logic.bitwise": And | Or | Xor => m.grown(match op { And => a & b, Or => a | b, _ => a ^ b });

    /// `<<|` multiplies by a power of two.
    #[manual("operators/arithmetic#a<<|b")]
    "logic.shift.left": ShiftLeft, if let Some(bits) = shift(b, LONGEST_SHIFT) =>
        m.grown(kernel::Int::from(&*a.to_big() << bits));

    /// `|>>` divides by a power of two, and rounds down.
    #[manual("operators/arithmetic#a|>>b")]
    "logic.shift.right": ShiftRight, if let Some(bits) = shift(b, LONGEST_SHIFT) =>
        m.grown(kernel::Int::from(&*a.to_big() >> bits));

    /// A shift of a natural by more than 256 overflows.
    #[manual("operators/arithmetic#a<<|b", "operators/arithmetic#a|>>b")]
    "logic.shift.overflow": ShiftLeft | ShiftRight => overflow();

    /// Integers, durations and dates are compared by size.
    #[manual(
        "operators/arithmetic#a<b", "operators/arithmetic#a<=b", "operators/arithmetic#a>b", "operators/arithmetic#a>=b"
    )]
    "comparison.integers": _ => m.costing(a.cost(), verdict(op, a.cmp(b)));
}

reductions! {
    fn binary<'p>(op: Operator, a: &Value, b: &Value; m: &mut Configuration<'p>) -> Control<'p>;

    /// `=` and `<>` compare values part by part, and rationals by their value.
    #[manual("operators/arithmetic#a=b", "operators/arithmetic#a<>b")]
    "comparison.equality": (Equal | NotEqual, a, b) => m.costing(a.weight() + b.weight(), verdict(op, a.compare(b)));

    /// Values are ordered part by part, with `false`, `none`, `left` and earlier constructors first. `<=>` gives the
    /// sign of the comparison.
    #[manual("operators/arithmetic#a<b", "operators/arithmetic#a<=>b", "basics/types#properties/comparable")]
    "comparison.order": (Less | LessOrEqual | Greater | GreaterOrEqual | Compare, a, b) =>
        m.costing(a.weight() + b.weight(), verdict(op, a.compare(b)));

    /// Rationals add over the product of their denominators, and the sum is not reduced.
    #[manual("operators/arithmetic#a+b", "types#rational"; observed)]
    "rational.add": (Add, Ratio(a), Ratio(b)) => m.grown(a.plus(b));

    /// Rationals subtract over the product of their denominators, and the difference is not reduced.
    #[manual("operators/arithmetic#a-b"; observed)]
    "rational.subtract": (Subtract, Ratio(a), Ratio(b)) => m.grown(a.plus(&b.negated()));

    /// Rationals multiply part by part, and the product is not reduced.
    #[manual("operators/arithmetic#a*b"; observed)]
    "rational.multiply": (Multiply, Ratio(a), Ratio(b)) => m.grown(a.times(b));

    /// Rationals divide crosswise. The quotient is not reduced, and its denominator stays positive.
    #[manual("operators/arithmetic#a/b"; observed)]
    "rational.divide": (Divide, Ratio(a), Ratio(b)), if let Some(quotient) = a.over(b) => m.grown(quotient);

    /// A duration that a rational scales is rounded down.
    #[manual("operators/arithmetic#a*b"; observed)]
    "rational.duration": (Multiply, Ratio(r), Int(seconds)) | (Multiply, Int(seconds), Ratio(r)) =>
        m.grown(r.times(&seconds.clone().into()).floor());

    /// Amounts add while the sum fits in 63 bits.
    #[manual("operators/arithmetic#a+b")]
    "tez.add": (Add, Tez(a), Tez(b)), if let Some(sum) = a.checked_add(*b) => give(Tez(sum));

    /// Amounts subtract while the difference is not negative.
    #[manual("operators/arithmetic#a-b")]
    "tez.subtract": (Subtract, Tez(a), Tez(b)), if a >= b => give(Tez(a - b));

    /// A negative difference of amounts fails with `"NAT_NEG_ASSIGN"`.
    #[manual("operators/arithmetic#a-b", "instructions/assignment#a-=b")]
    "tez.negative": (Subtract, Tez(_), Tez(_)) => fail(&["NAT_NEG_ASSIGN"]);

    /// A number scales an amount by its magnitude, and the product is rounded down.
    #[manual("operators/arithmetic#a*b"; observed)]
    "tez.scale": (Multiply, factor, Tez(amount)) | (Multiply, Tez(amount), factor),
        if let Some(product) = scaled(factor, *amount) =>
        m.costing(factor.weight(), Tez(product));

    /// A sum or a product of amounts that does not fit in 63 bits overflows.
    #[manual("operators/arithmetic#a+b", "types#tez")]
    "tez.overflow": (Add | Multiply, _, Tez(_)) | (Multiply, Tez(_), _) => overflow();

    /// The ratio of two amounts is that of their mutez.
    #[manual("operators/arithmetic#a/b")]
    "tez.ratio": (Divide, Tez(a), Tez(b)), if *b != 0 => give(Rational::new((*a).into(), (*b).into()));

    /// An amount divides by an amount or by a natural, with an amount left over.
    #[manual("operators/arithmetic#a-div-b", "operators/arithmetic#a%b")]
    "tez.divide": (Quotient | Remainder, Tez(a), b), if let Some([quotient, remainder]) = divided(*a, b) =>
        give(if op == Quotient { quotient } else { remainder });

    /// `/%` on an amount gives the quotient and the remainder, or `none` for a zero divisor.
    #[manual("operators/arithmetic#a/%b")]
    "tez.divmod": (DivMod, Tez(a), b) => give(divided(*a, b).map(Value::tuple));

    /// `/`, `div` and `%` on a rational or an amount fail with `"DIV_BY_ZERO"` on a zero divisor.
    #[manual("operators/arithmetic#a/b", "operators/arithmetic#a-div-b")]
    "rational.by-zero": (Divide | Quotient | Remainder, Ratio(_) | Tez(_), _) => fail(&["DIV_BY_ZERO"]);

    /// `+` joins two strings.
    #[manual("operators/arithmetic#a+b")]
    "arithmetic.strings": (Add, Value::String(a), Value::String(b)) => m.grown(format!("{a}{b}"));

    /// `xor` is true of two booleans that differ.
    #[manual("operators/arithmetic#a-xor-b")]
    "logic.xor": (Xor, Bool(a), Bool(b)) => give(a != b);

    /// On bytes, the logical operators align their operands on the right. `and` has the shorter length, and the
    /// others the longer.
    #[manual("operators/arithmetic#a-and-b"; observed)]
    "logic.bytes": (And | Or | Xor, Bytes(a), Bytes(b)) =>
        m.grown(match op { And => bytes::and(a, b), Or => bytes::or(a, b), _ => bytes::xor(a, b) });

    /// Bytes grow to the left as they shift left, by 64,000 bits at most.
    #[manual("operators/arithmetic#a<<|b"; observed)]
    "logic.bytes.left": (ShiftLeft, Bytes(a), Int(b)) =>
        shift(b, bytes::LONGEST_LEFT_SHIFT).map_or_else(overflow, |bits| m.grown(bytes::shift_left(a, bits)));

    /// Bytes lose one byte for every eight bits that they shift right.
    #[manual("operators/arithmetic#a|>>b"; observed)]
    "logic.bytes.right": (ShiftRight, Bytes(a), Int(b)) =>
        m.grown(bytes::shift_right(a, b.to_usize().unwrap_or(usize::MAX)));

    /// BLS values add in their group.
    #[manual("operators/arithmetic#a+b", "basics/crypto#elliptic-curves")]
    "curve.add": (Add, Curve(a), Curve(b)), if let Some(sum) = a.0.add(&a.1, &b.1) =>
        m.costing(curve_fuel(a.0), Value::curve(a.0, sum));

    /// BLS values subtract by adding the opposite.
    #[manual("operators/arithmetic#a-b")]
    "curve.subtract": (Subtract, Curve(a), Curve(b)),
        if let Some(sum) = b.0.negate(&b.1).and_then(|b| a.0.add(&a.1, &b)) =>
        m.costing(curve_fuel(a.0), Value::curve(a.0, sum));

    /// A BLS value is multiplied by a scalar, or by an integer as one.
    #[manual("operators/arithmetic#a*b")]
    "curve.multiply": (Multiply, Curve(a), factor) | (Multiply, factor, Curve(a)),
        if let Some(product) = a.0.multiply(&a.1, &scalar(factor)) =>
        m.costing(curve_fuel(a.0), Value::curve(a.0, product));
}

reductions! {
    fn other<'p>(op: Arithmetic, operands: &[Value]; m: &mut Configuration<'p>) -> Control<'p>;

    /// `-=` on a natural subtracts, while the difference is natural.
    #[manual("instructions/assignment#a-=b")]
    "assignment.decrease": (Decrease, [Int(a), Int(b)]), if a >= b => m.grown(a - b);

    /// `-=` on a natural fails with `"NAT_NEG_ASSIGN"` if the difference is negative.
    #[manual("instructions/assignment#a-=b")]
    "assignment.decrease.negative": (Decrease, _) => fail(&["NAT_NEG_ASSIGN"]);

    /// `-` gives the opposite of an integer or a duration.
    #[manual("operators/arithmetic#-a")]
    "arithmetic.negate": (Negate, [Int(a)]) => m.grown(-a);

    /// The opposite of a rational has the opposite numerator.
    #[manual("operators/arithmetic#-a")]
    "rational.negate": (Negate, [Ratio(a)]) => m.grown(a.negated());

    /// The opposite of a BLS value is its inverse in the group.
    #[manual("operators/arithmetic#-a")]
    "curve.negate": (Negate, [Curve(a)]), if let Some(opposite) = a.0.negate(&a.1) =>
        m.costing(curve_fuel(a.0), Value::curve(a.0, opposite));

    /// `not` gives the other boolean.
    #[manual("operators/arithmetic#not-a")]
    "logic.not": (Not, [Bool(a)]) => give(!a);

    /// `not` flips the bits of an integer, which gives `-a - 1`.
    #[manual("operators/arithmetic#not-a")]
    "logic.not.integer": (Not, [Int(a)]) => m.grown(&-a - &kernel::Int::ONE);

    /// `not` flips every bit of bytes.
    #[manual("operators/arithmetic#not-a"; observed)]
    "logic.not.bytes": (Not, [Bytes(a)]) => m.grown(bytes::not(a));

    /// An integer becomes a rational over 1.
    #[manual("operators/arithmetic#a+b")]
    "conversion.rational": (ToRational, [Int(n)]) => give(Rational::from(n.clone()));

    /// A BLS scalar becomes the least natural that stands for it.
    #[manual("types#bls12_381_fr"; observed)]
    "conversion.scalar": (ScalarToInt, [Curve(scalar)]) => give(fr_to_int(&scalar.1));
}

#[inline(always)]
fn verdict(op: Operator, order: Ordering) -> Value {
    match op {
        Equal => order.is_eq().into(),
        NotEqual => order.is_ne().into(),
        Less => order.is_lt().into(),
        LessOrEqual => order.is_le().into(),
        Greater => order.is_gt().into(),
        GreaterOrEqual => order.is_ge().into(),
        _ => Int((order as i32).into()),
    }
}

fn shift(bits: &kernel::Int, longest: usize) -> Option<usize> {
    bits.to_usize().filter(|bits| *bits <= longest)
}

fn scaled(factor: &Value, mutez: i64) -> Option<i64> {
    match factor {
        Int(n) => (&n.abs() * &mutez.into()).to_i64(),
        Ratio(r) => r.abs().times(&kernel::Int::from(mutez).into()).floor().to_i64(),
        _ => None,
    }
}

/// The quotient and the remainder of an amount, or `None` for a zero divisor.
fn divided(mutez: i64, divisor: &Value) -> Option<[Value; 2]> {
    match divisor {
        Tez(amount) => Some([Int(mutez.checked_div(*amount)?.into()), Tez(mutez % amount)]),
        Int(n) => {
            kernel::Int::from(mutez).div_rem_euclid(n).and_then(|(q, r)| Some([Tez(q.to_i64()?), Tez(r.to_i64()?)]))
        }
        _ => None,
    }
}

fn scalar(factor: &Value) -> Vec<u8> {
    match factor {
        Curve(scalar) if scalar.0 == tezos::Curve::Fr => scalar.1.clone(),
        Int(n) => fr_from_int(n),
        _ => Vec::new(),
    }
}
