//! Conditionals. The same rules run them as computations, as instructions and as choices.

use super::cost;
use super::machine::{Control, Frame, Machine, NOTHING};
use super::value::Value::{self, Bool};
use crate::statics::Type;
use crate::statics::typed::{Arm, Op, Term};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// `if` and `if_else` evaluate their Boolean.
    #[manual("instructions-conditionals#if", "instructions-conditionals#if-else", "computations-conditionals#if-else")]
    "conditionals.if": Op::If(first, no) => m.eval(&first.0, Frame::Branch(&first.1, no.as_deref()));

    /// `cond` evaluates its first Boolean.
    #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
    "conditionals.cond": Op::Cond(arms), if let [(guard, _), ..] = &arms[..] => m.eval(guard, Frame::Guard(arms));

    /// `switch` evaluates its subject, once.
    #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
    "conditionals.switch": Op::Switch(subject, arms, default) => m.eval(subject, Frame::Subject(arms, default));
}

reductions! {
    pub(super) fn resume<'p>(frame: Frame<'p>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// On true, the first branch is taken.
    #[manual("instructions-conditionals#if", "instructions-conditionals#if-else", "computations-conditionals#if-else")]
    "conditionals.if.true": (Frame::Branch(yes, _), Bool(true)) => m.goto(yes);

    /// On false, `if_else` takes the second.
    #[manual("instructions-conditionals#if-else", "computations-conditionals#if-else")]
    "conditionals.if.else": (Frame::Branch(_, Some(no)), Bool(false)) => m.goto(no);

    /// On false, `if` does nothing.
    #[manual("instructions-conditionals#if")]
    "conditionals.if.false": (Frame::Branch(_, None), Bool(false)) => NOTHING;

    /// `cond` takes the branch of the first Boolean that is true.
    #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
    "conditionals.cond.true": (Frame::Guard([(_, branch), ..]), Bool(true)) => m.goto(branch);

    /// After a false one it tries the next.
    #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
    "conditionals.cond.next": (Frame::Guard([_, rest @ ..]), _), if let [(guard, _), ..] = rest =>
        m.eval(guard, Frame::Guard(rest));

    /// If none is true, the instruction does nothing.
    #[manual("instructions-conditionals#cond"; observed)]
    "conditionals.cond.none": (Frame::Guard(_), _), if m.focus.ty == Type::Nothing => NOTHING;

    /// If none is true, the computation has its last value.
    #[manual("computations-conditionals#cond")]
    "conditionals.cond.last": (Frame::Guard([(_, last)]), _) => m.goto(last);

    /// `switch` takes the branch of the first case that equals its subject.
    #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
    "conditionals.switch.equal": (Frame::Case(subject, [(_, branch), ..], _), case), if case == subject =>
        m.goto(branch);

    /// Until then it evaluates its cases in order.
    #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
    "conditionals.switch.next":
        ((Frame::Subject(arms, default), subject) | (Frame::Case(subject, [_, arms @ ..], default), _)),
        if !arms.is_empty() => next_case(m, subject, arms, default);

    /// With no case left, it takes the default.
    #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
    "conditionals.switch.default": (Frame::Subject(_, default) | Frame::Case(_, _, default), _) => m.goto(default);
}

fn next_case<'p>(m: &mut Machine<'p>, subject: Value, arms: &'p [Arm], default: &'p Term) -> Control<'p> {
    m.fuel.burn(cost::of_comparing(&subject, m.fuel.left()));
    m.eval(&arms[0].0, Frame::Case(subject, arms, default))
}
