//! Booleans and comparisons.

use super::machine::{Control, Frame, Machine, undefined};
use super::value::Value::{self, Bool, Null, Pointer, Routine};
use crate::statics::typed::{Op, Term};
use crate::syntax::Connective::{self, *};
use crate::syntax::Logic::{self, *};
use crate::syntax::Order::*;
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// `and`, `or` and `implies` start with their first operand.
    #[manual("computations-bools#booleans")]
    "bools.connective": Op::Connective(which, operands), if let [first, rest @ ..] = &operands[..] =>
        m.eval(first, Frame::Connective(*which, rest));
}

reductions! {
    pub(super) fn resume<'p>(which: Connective, truth: bool, rest: &'p [Term]; m: &mut Machine<'p>) -> Control<'p>;

    /// `and` is false at its first false operand, and evaluates no more.
    #[manual("computations-bools#conjunction")]
    "bools.and": (And, false, _) => truly(false);

    /// `or` is true at its first true operand, and evaluates no more.
    #[manual("computations-bools#disjunction")]
    "bools.or": (Or, true, _) => truly(true);

    /// What is false implies anything, which is not evaluated.
    #[manual("computations-bools#implication")]
    "bools.implies": (Implies, false, _) => truly(true);

    /// Otherwise the remaining operands decide.
    #[manual("computations-bools#conjunction", "computations-bools#disjunction", "computations-bools#implication")]
    "bools.connective.next": (_, _, [next, rest @ ..]) =>
        if rest.is_empty() { m.goto(next) } else { m.eval(next, Frame::Connective(which, rest)) };
}

reductions! {
    pub(super) fn apply<'p>(operator: Logic, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `not` is the other Boolean.
    #[manual("computations-bools#negation")]
    "bools.not": (Not, [Bool(truth)]) => truly(!truth);

    /// `one_in` holds when exactly one operand is true.
    #[manual("computations-bools#exclusivity")]
    "bools.one_in": (OneIn, all) => truly(all.iter().filter(|operand| operand.is_true()).count() == 1);

    /// `=` holds when all operands are equal, part by part.
    #[manual("computations-bools#equality")]
    "bools.equal": (Equal, [first, rest @ ..]) => truly(rest.iter().all(|other| other == first));

    /// Pointers, lambdas and sequences are ordered, but the manual does not say how.
    #[manual("types#collections", "types#common-type-groupings")]
    "bools.order.unspecified": (Order(_), [a @ (Null | Pointer(_) | Routine(..)), b]), if a != b =>
        undefined(m, "the order of two pointers, lambdas or sequences is asked for");

    /// `<` holds when the first is lower. False is lower than true, and strings are ordered by code point.
    #[manual("computations-bools#strictly-less-than")]
    "bools.less": (Order(Less), [a, b]) => truly(a < b);

    /// `=<` holds when the first is lower or equal.
    #[manual("computations-bools#less-than")]
    "bools.at_most": (Order(AtMost), [a, b]) => truly(a <= b);

    /// `>` holds when the first is higher.
    #[manual("computations-bools#strictly-more-than")]
    "bools.greater": (Order(Greater), [a, b]) => truly(a > b);

    /// `>=` holds when the first is higher or equal.
    #[manual("computations-bools#more-than")]
    "bools.at_least": (Order(AtLeast), [a, b]) => truly(a >= b);
}

pub(super) fn truly<'p>(truth: bool) -> Control<'p> {
    Control::Return(Bool(truth))
}
