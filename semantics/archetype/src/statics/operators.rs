//! The operators, with their overloads and promotions.

use super::context::{Checker, Typed, each};
use super::expressions::infer;
use super::ty::{SCALAR, Type};
use super::typed::{Arithmetic, Builtin, Flow, Op, Term};
use super::types::{coerce, wider};

use crate::syntax::tree::{Expr, ExprKind, Literal, Operator, UnaryOperator};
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

    /// The divisor of `/` is not a literal zero.
    #[manual("operators/arithmetic#a/b"; observed)]
    "operator.literal-zero": ExprKind::Binary(Divide, _, divisor), if is_zero(divisor) => {
        reject at divisor.span, "this divides by zero"
    }

    /// A binary operator is chosen by the types of its operands, which are inferred on their own.
    #[manual("operators/arithmetic#a+b")]
    "operator.binary": ExprKind::Binary(op, a, b) => {
        let (a, b) = (infer(cx, a)?, infer(cx, b)?);
        ---
        binary(cx, *op, a, b)?
    }

    /// A unary operator is chosen by the type of its operand, which is inferred on its own.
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
        let opposite = cx.term(Arithmetic::Negate, [unreduced(&a).term]);
        let opposite = if is_reduced(&a) { cx.term(Builtin::Simplify, [opposite]) } else { opposite };
        ---
        opposite.of(wider(&a.ty, &Int)).folded_if(a.folded)
    }

    /// `not` takes a boolean and gives one, or takes a natural or an integer and gives an integer.
    #[manual("operators/arithmetic#not-a")]
    "operator.not": (Not, Bool | Nat | Int) => {
        --- cx.term(Arithmetic::Not, [a.term.clone()]).of(wider(&a.ty, &Int))
    }

    /// `not` takes bytes and gives bytes.
    #[manual("operators/arithmetic#not-a"; observed)]
    "operator.not.bytes": (Not, Bytes) => { --- cx.term(Arithmetic::Not, [a.term.clone()]).of(Bytes) }

    /// `-` and `not` apply only to the types that they have an overload for.
    #[manual("operators/arithmetic#-a", "operators/arithmetic#not-a")]
    "operator.unary.none": _ => { reject "`{}` does not apply to `{}`", if op == Not { "not" } else { "-" }, a.ty }
}

judgements! {
    pub(super) fn binary(cx: &mut Checker, op: Operator, a: Typed, b: Typed) -> Typed,
        match (op, &a.ty, &b.ty), at cx.here();

    /// The sum, the product and the quotient of naturals are natural.
    #[manual("operators/arithmetic#a+b", "operators/arithmetic#a*b", "operators/arithmetic#a-div-b")]
    "operator.naturals": (Add | Multiply | Quotient, Nat, Nat) => { --- apply(cx, op, &a, &b).of(Nat) }

    /// `+`, `-`, `*` and `div` give an integer if an operand is one, and `-` does so for two naturals too.
    #[manual("operators/arithmetic#a-b")]
    "operator.integers": (Add | Subtract | Multiply | Quotient, Nat | Int, Nat | Int) => {
        --- apply(cx, op, &a, &b).of(Int)
    }

    /// `/` on numbers, or `+`, `-` or `*` with a rational, gives a rational: in lowest terms if it is all literals.
    #[manual("operators/arithmetic#a/b", "operators/arithmetic#a+b")]
    "operator.rationals": (Add | Subtract | Multiply | Divide, Nat | Int | Rational, Nat | Int | Rational) => {
        let (x, y) = (coerce(cx, unreduced(&a), &Rational)?, coerce(cx, unreduced(&b), &Rational)?);
        ---
        rational(cx, cx.term(Arithmetic::Binary(op), [x, y]), a.folded && b.folded)
    }

    /// The ratio of two durations or of two amounts is a rational.
    #[manual("operators/arithmetic#a/b")]
    "operator.ratio": (Divide, Duration, Duration) | (Divide, Tez, Tez) => {
        --- rational(cx, apply(cx, op, &a, &b), a.folded && b.folded && a.ty == Duration)
    }

    /// `%` on naturals, integers or durations gives a natural.
    #[manual("operators/arithmetic#a%b")]
    "operator.remainder": (Remainder, Nat | Int | Duration, Nat | Int | Duration) => {
        --- apply(cx, op, &a, &b).of(Nat)
    }

    /// `/%` gives an option of the quotient and the remainder.
    #[manual("operators/arithmetic#a/%b")]
    "operator.divmod": (DivMod, x, y), if let Some(pair) = quotient_and_remainder(x, y) => {
        --- apply(cx, op, &a, &b).of(Type::product(pair).option())
    }

    /// Amounts are added, subtracted, scaled, divided by a natural, and have a remainder.
    #[manual("operators/arithmetic#a*b", "operators/arithmetic#a-div-b", "types#tez")]
    "operator.tez": (Add | Subtract | Remainder, Tez, Tez) | (Multiply, Nat | Int | Rational, Tez)
        | (Quotient, Tez, Nat) => { --- apply(cx, op, &a, &b).of(Tez) }

    /// A natural that scales an amount may also stand on the right of `*`.
    #[manual("operators/arithmetic#a*b"; observed)]
    "operator.tez.scaled-right": (Multiply, Tez, Nat) => { --- apply(cx, op, &a, &b).of(Tez) }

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
        | (Multiply, Rational | Duration, Duration) | (Multiply, Duration, Rational) => {
        --- apply(cx, op, &a, &b).of(Duration)
    }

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
    "operator.curve": (Add | Subtract | Multiply, Curve(_), Curve(_)),
        if b.ty == *if op == Multiply { &SCALAR } else { &a.ty } =>
    {
        --- apply(cx, op, &a, &b).of(a.ty.clone())
    }

    /// The product of a scalar and an integer is a scalar.
    #[manual("operators/arithmetic#a*b")]
    "operator.scalar": (Multiply, &SCALAR, Nat | Int) | (Multiply, Nat | Int, &SCALAR) => {
        --- apply(cx, op, &a, &b).of(SCALAR)
    }

    /// In a sum or a difference with an integer, a scalar counts as an integer.
    #[manual("operators/arithmetic#a+b")]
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

    /// `xor` takes two booleans. `and`, `or` and `xor` take two naturals, and `and` an integer and a natural.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b", "operators/arithmetic#a-xor-b")]
    "operator.bitwise": (And | Or | Xor, Nat, Nat) | (And, Int, Nat) | (Xor, Bool, Bool) => {
        --- apply(cx, op, &a, &b).of(b.ty.clone())
    }

    /// `<<|` and `|>>` take two naturals and give one.
    #[manual("operators/arithmetic#a<<|b", "operators/arithmetic#a|>>b")]
    "operator.shift": (ShiftLeft | ShiftRight, Nat, Nat) => { --- apply(cx, op, &a, &b).of(Nat) }

    /// `and`, `or` and `xor` take two bytes, and the shifts take bytes and a natural. All give bytes.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a<<|b"; observed)]
    "operator.bytes": (And | Or | Xor, Bytes, Bytes) | (ShiftLeft | ShiftRight, Bytes, Nat) => {
        --- apply(cx, op, &a, &b).of(Bytes)
    }

    /// Two values of one comparable type, or two numbers, are compared. `<=>` gives an integer.
    #[manual("operators/arithmetic#a=b", "operators/arithmetic#a<b", "basics/types#properties/comparable")]
    "operator.comparison": (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare, x, y),
        if let Some(common) = compared_at(x, y, !matches!(op, Equal | NotEqual)) =>
    {
        let (x, y) = (coerce(cx, a.clone(), &common)?, coerce(cx, b.clone(), &common)?);
        ---
        cx.term(Arithmetic::Binary(op), [x, y]).of(if op == Compare { Int } else { Bool })
    }

    /// A binary operator applies only to the pairs of types that it has an overload for.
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

fn is_reduced(operand: &Typed) -> bool {
    operand.folded && matches!(operand.term.op, Op::Builtin(Builtin::Simplify))
}

/// The compiler computes a rational expression whole or not at all, so an operand is not reduced on its own.
fn unreduced(operand: &Typed) -> Typed {
    let term = if is_reduced(operand) { &operand.term.operands[0] } else { &operand.term };
    Typed { term: term.clone(), ..operand.clone() }
}

fn is_zero(e: &Expr) -> bool {
    matches!(&e.kind, ExprKind::Literal(Literal::Nat(n) | Literal::Int(n) | Literal::Decimal(n, _)) if n.is_zero())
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
