//! Literals, and the operands of strict operators.

use super::machine::{Control, Frame, Machine};
use super::value::Value;
use crate::statics::typed::{Op, Operator, Term};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// A literal, a lambda or the name of a sequence is its own value.
    #[manual("notations#literals")]
    "notations.literal": Op::Literal(value) => Control::Return(value.clone());

    /// An operator first evaluates its operands.
    #[manual("notations#notations", "computations#computations", "computations-basics#computations")]
    "notations.operands.first": (Op::Apply(_, operands) | Op::Update(_, operands)) => match &operands[..] {
        [first, rest @ ..] => m.eval(first, Frame::Operands(rest, Vec::with_capacity(operands.len()))),
        [] => m.apply(Operator::Extension, Vec::new()),
    };
}

reductions! {
    pub(super) fn resume<'p>(rest: &'p [Term]; values: Vec<Value>, value: Value, m: &mut Machine<'p>) -> Control<'p>;

    /// Operands are evaluated from left to right.
    #[manual("notations#notations")]
    "notations.operands.next": [next, rest @ ..] => m.eval(next, Frame::Operands(rest, with(values, value)));

    /// Once all have values, the operator is applied.
    #[manual("notations#notations")]
    "notations.operands.apply": [], if let Op::Apply(operator, _) = m.focus.op =>
        m.apply(operator, with(values, value));

    /// An instruction that changes its operand applies the operator in place.
    #[manual("instructions-collections#collections")]
    "notations.operands.update": [], if let Op::Update(operator, _) = m.focus.op =>
        Control::Update(operator, with(values, value));
}

pub(super) fn with(mut values: Vec<Value>, last: Value) -> Vec<Value> {
    values.push(last);
    values
}
