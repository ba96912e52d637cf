//! The operators, with their overloads and promotions.

use super::checker::{Checker, Typed, each};
use super::expressions::infer;
use super::term::{Arithmetic, Builtin, Flow, Term};
use super::ty::{SCALAR, Type};
use super::types::{coerce, literal_value, wider};
use crate::dynamics::Value;
use crate::syntax::tree::{Expr, ExprKind, Operator, UnaryOperator};
use Operator::*;
use Type::{Bool, Bytes, Curve, Date, Duration, Int, Nat, Rational, Tez};
use UnaryOperator::{Negate, Not};
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn operation(cx: &mut Checker, e: &Expr) -> Typed, match &e.kind, at e.span, shown as Typed::shown;

    /// `a < b < c` is `a < b and b < c`.
    #[manual("operators/arithmetic#a<b<c")]
    "operator.chain": ExprKind::Chain(_, links) => {
        let operands = each(cx, e.kind.children(), infer)?;
        let tests = each(cx, links.iter().zip(operands.windows(2)), |cx, ((op, _), pair)| {
            binary(cx, *op, pair[0].clone(), pair[1].clone())
        })?;
        ---
        tests.into_iter().rev().reduce(|rest, test| cx.term(Flow::And(rest.term), [test.term]).of(Bool))
            .unwrap_or(cx.literal(true).of(Bool))
    }

    /// A binary operator is chosen by the types of its operands, which are inferred on their own.
    #[manual("operators/arithmetic#a+b")]
    "operator.binary": ExprKind::Binary(op, a, b) => {
        let (a, b) = (infer(cx, a)?, infer(cx, b)?);
        ---
        binary(cx, *op, a, b)?
    }

    /// So is a unary one.
    #[manual("operators/arithmetic#-a")]
    "operator.unary": ExprKind::Unary(op, operand) => {
        let operand = infer(cx, operand)?;
        ---
        unary(cx, *op, operand)?
    }
}

judgements! {
    fn unary(cx: &mut Checker, op: UnaryOperator, a: Typed) -> Typed, match (op, &a.ty), at cx.here();

    /// The opposite of a natural is an integer. Other numbers, durations and BLS values keep their type.
    #[manual("operators/arithmetic#-a")]
    "operator.negate": (Negate, Nat | Int | Rational | Duration | Curve(_)) => {
        --- cx.term(Arithmetic::Negate, [a.term.clone()]).of(wider(&a.ty, &Int)).folded_if(a.folded)
    }

    /// `not` takes a boolean, an integer or bytes.
    #[manual("operators/arithmetic#not-a")]
    "operator.not": (Not, Bool | Nat | Int | Bytes) => { --- cx.term(Arithmetic::Not, [a.term.clone()]).of(wider(&a.ty, &Int)) }

    /// Neither takes anything else.
    #[manual("operators/arithmetic#-a", "operators/arithmetic#not-a")]
    "operator.unary.none": _ => { reject "`{}` does not apply to `{}`", if op == Not { "not" } else { "-" }, a.ty }
}

judgements! {
    pub(super) fn binary(cx: &mut Checker, op: Operator, a: Typed, b: Typed) -> Typed,
        match (op, &a.ty, &b.ty), at cx.here();

    /// The sum, the product and the quotient of naturals are natural.
    #[manual("operators/arithmetic#a+b", "operators/arithmetic#a*b", "operators/arithmetic#a-div-b")]
    "operator.naturals": (Add | Multiply | Quotient, Nat, Nat) => { --- apply(cx, op, &a, &b).of(Nat) }

    /// Their difference is an integer, as is any of the four once an integer takes part.
    #[manual("operators/arithmetic#a-b")]
    "operator.integers": (Add | Subtract | Multiply | Quotient, Nat | Int, Nat | Int) => { --- apply(cx, op, &a, &b).of(Int) }

    /// A division, or an operation that a rational takes part in, is on rationals. No literal divisor is zero.
    #[manual("operators/arithmetic#a/b", "operators/arithmetic#a+b")]
    "operator.rationals": (Add | Subtract | Multiply | Divide, Nat | Int | Rational, Nat | Int | Rational) => {
        require op != Divide || !(a.folded && b.folded && is_zero(&b.term)), else "this divides by zero";
        let (x, y) = (coerce(cx, a.clone(), &Rational)?, coerce(cx, b.clone(), &Rational)?);
        ---
        rational(cx, cx.term(Arithmetic::Binary(op), [x, y]), a.folded && b.folded)
    }

    /// The ratio of two durations or of two amounts is a rational.
    #[manual("operators/arithmetic#a/b")]
    "operator.ratio": (Divide, Duration, Duration) | (Divide, Tez, Tez) => {
        --- rational(cx, apply(cx, op, &a, &b), a.folded && b.folded && a.ty == Duration)
    }

    /// A remainder is natural.
    #[manual("operators/arithmetic#a%b")]
    "operator.remainder": (Remainder, Nat | Int | Duration, Nat | Int | Duration) => { --- apply(cx, op, &a, &b).of(Nat) }

    /// `/%` gives an option of the quotient and the remainder.
    #[manual("operators/arithmetic#a/%b")]
    "operator.divmod": (DivMod, x, y), if let Some(pair) = quotient_and_remainder(x, y) => {
        --- apply(cx, op, &a, &b).of(Type::product(pair).option())
    }

    /// Amounts are added, subtracted, scaled, divided by a natural, and have a remainder.
    #[manual("operators/arithmetic#a*b", "operators/arithmetic#a-div-b", "types#tez")]
    "operator.tez": (Add | Subtract | Remainder, Tez, Tez) | (Multiply, Nat | Int | Rational, Tez)
        | (Multiply | Quotient, Tez, Nat) => { --- apply(cx, op, &a, &b).of(Tez) }

    /// One amount goes into another a natural number of times.
    #[manual("operators/arithmetic#a-div-b"; observed)]
    "operator.tez.quotient": (Quotient, Tez, Tez) => { --- apply(cx, op, &a, &b).of(Nat) }

    /// Durations are added, subtracted, scaled and divided by an integer, and the difference of two dates is one.
    #[manual("operators/arithmetic#a-b", "operators/arithmetic#a*b", "operators/arithmetic#a-div-b")]
    "operator.duration": (Add | Subtract, Duration, Duration) | (Subtract, Date, Date) | (Multiply, Nat | Int, Duration)
        | (Quotient, Duration, Nat | Int) => { --- apply(cx, op, &a, &b).of(Duration) }

    /// A number of seconds is added to or taken from a duration, which is also scaled by a rational or a duration.
    #[manual("operators/arithmetic#a+b", "operators/arithmetic#a*b"; observed)]
    "operator.duration.mixed": (Add | Subtract, Duration, Nat | Int) | (Add | Subtract, Nat | Int, Duration)
        | (Multiply, Rational | Duration, Duration) | (Multiply, Duration, Rational) => { --- apply(cx, op, &a, &b).of(Duration) }

    /// A duration goes into another, or into a number of seconds, an integer number of times.
    #[manual("operators/arithmetic#a-div-b")]
    "operator.duration.quotient": (Quotient, Nat | Int | Duration, Duration) => { --- apply(cx, op, &a, &b).of(Int) }

    /// A duration moves a date.
    #[manual("operators/arithmetic#a+b")]
    "operator.date": (Add | Subtract, Date, Duration) | (Add, Duration, Date) => { --- apply(cx, op, &a, &b).of(Date) }

    /// `+` concatenates strings.
    #[manual("operators/arithmetic#a+b")]
    "operator.strings": (Add, Type::String, Type::String) => { --- apply(cx, op, &a, &b).of(Type::String) }

    /// BLS values of one kind are added and subtracted, and each is multiplied by a scalar.
    #[manual("operators/arithmetic#a+b", "operators/arithmetic#a-b", "operators/arithmetic#a*b")]
    "operator.curve": (Add | Subtract | Multiply, Curve(_), Curve(_)), if b.ty == *if op == Multiply { &SCALAR } else { &a.ty } => {
        --- apply(cx, op, &a, &b).of(a.ty.clone())
    }

    /// The product of a scalar and an integer is a scalar.
    #[manual("operators/arithmetic#a*b")]
    "operator.scalar": (Multiply, &SCALAR, Nat | Int) | (Multiply, Nat | Int, &SCALAR) => { --- apply(cx, op, &a, &b).of(SCALAR) }

    /// In a sum or a difference with an integer, a scalar counts as an integer.
    #[manual("operators/arithmetic#a+b"; observed)]
    "operator.scalar.as-integer": (Add | Subtract, &SCALAR, Nat | Int) | (Add | Subtract, Nat | Int, &SCALAR) => {
        let (x, y) = (coerce(cx, a.clone(), &Int)?, coerce(cx, b.clone(), &Int)?);
        ---
        cx.term(Arithmetic::Binary(op), [x, y]).of(Int)
    }

    /// On booleans, `and` and `or` look at their second operand only if they must.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
    "operator.shortcut": (And | Or, Bool, Bool) => {
        --- cx.term(if op == And { Flow::And } else { Flow::Or }(b.term.clone()), [a.term.clone()]).of(Bool)
    }

    /// The logical operators also work bit by bit, and have the type of their second operand.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b", "operators/arithmetic#a-xor-b")]
    "operator.bitwise": (And | Or | Xor, Nat, Nat) | (And, Int, Nat) | (Xor, Bool, Bool) | (And | Or | Xor, Bytes, Bytes) => {
        --- apply(cx, op, &a, &b).of(b.ty.clone())
    }

    /// A natural or bytes are shifted by a natural.
    #[manual("operators/arithmetic#a<<|b", "operators/arithmetic#a|>>b")]
    "operator.shift": (ShiftLeft | ShiftRight, Nat | Bytes, Nat) => { --- apply(cx, op, &a, &b).of(a.ty.clone()) }

    /// Two values of one comparable type, or two numbers, are compared. `<=>` gives an integer.
    #[manual("operators/arithmetic#a=b", "operators/arithmetic#a<b", "basics/types#properties/comparable")]
    "operator.comparison": (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare, x, y),
        if let Some(common) = compared_at(x, y, !matches!(op, Equal | NotEqual)) =>
    {
        let (x, y) = (coerce(cx, a.clone(), &common)?, coerce(cx, b.clone(), &common)?);
        ---
        cx.term(Arithmetic::Binary(op), [x, y]).of(if op == Compare { Int } else { Bool })
    }

    /// No operator has any other overload.
    #[manual("operators/arithmetic#a+b")]
    "operator.binary.none": _ => { reject "`{}` does not apply to `{}` and `{}`", op.symbol(), a.ty, b.ty }
}

fn apply(cx: &Checker, op: Operator, a: &Typed, b: &Typed) -> Term {
    cx.term(Arithmetic::Binary(op), [a.term.clone(), b.term.clone()])
}

/// A rational is not reduced at run time, but one that the compiler computes itself is in lowest terms.
pub(super) fn rational(cx: &Checker, term: Term, folded: bool) -> Typed {
    let folded = folded || cx.body.initial;
    if folded { cx.term(Builtin::Simplify, [term]) } else { term }.of(Rational).folded_if(folded)
}

fn is_zero(term: &Term) -> bool {
    match literal_value(term) {
        Some(Value::Int(n)) => n.is_zero(),
        Some(Value::Rational(r)) => r.numerator.is_zero(),
        _ => false,
    }
}

fn quotient_and_remainder(a: &Type, b: &Type) -> Option<[Type; 2]> {
    Some(match (a, b) {
        (Nat, Nat) => [Nat, Nat],
        (Nat | Int | Duration, Nat | Int | Duration) => [Int, Nat],
        (Tez, Nat) => [Tez, Tez],
        (Tez, Tez) => [Nat, Tez],
        _ => return None,
    })
}

/// The type at which two values are compared. For their order, a duration and an integer meet too.
pub(super) fn compared_at(a: &Type, b: &Type, for_order: bool) -> Option<Type> {
    match (a, b) {
        (Duration, Nat | Int) | (Nat | Int, Duration) => for_order.then_some(Int),
        _ => Some(wider(a, b)).filter(|common| *common == wider(b, a) && common.is_comparable()),
    }
}
