//! Lists of instructions, and assertions.

use super::machine::{Control, Frame, Machine, NOTHING};
use super::value::Value;
use crate::statics::typed::{Op, Term};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// A list of instructions starts with the first, if it has one.
    #[manual("instructions#instruction-list")]
    "instructions.list": Op::Block(instructions) => in_turn(m, instructions);

    /// `assert!` evaluates its Boolean.
    #[manual("instructions#assert")]
    "instructions.assert": Op::Assert(parts) => m.eval(&parts.0, Frame::Assert(&parts.1));
}

reductions! {
    pub(super) fn resume<'p>(frame: Frame<'p>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// After each instruction of a list comes the next.
    #[manual("instructions#instruction-list")]
    "instructions.list.next": (Frame::Block(rest), _) => in_turn(m, rest);

    /// An assertion that holds does nothing, and its text is not evaluated.
    #[manual("instructions#assert")]
    "instructions.assert.true": (Frame::Assert(_), Value::Bool(true)) => NOTHING;

    /// One that does not hold evaluates its text.
    #[manual("instructions#assert")]
    "instructions.assert.false": (Frame::Assert(message), Value::Bool(false)) => m.eval(message, Frame::Complain);

    /// That text is reported to the interpreter, and the narrative goes on.
    #[manual("instructions#assert")]
    "instructions.assert.report": (Frame::Complain, Value::String(text)) =>
        { m.failed_assertions.push_back(text); NOTHING };
}

fn in_turn<'p>(m: &mut Machine<'p>, instructions: &'p [Term]) -> Control<'p> {
    match instructions {
        [] => NOTHING,
        [last] => m.goto(last),
        [first, rest @ ..] => m.eval(first, Frame::Block(rest)),
    }
}
