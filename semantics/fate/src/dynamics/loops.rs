//! Loops.

use super::machine::{Control, Frame, Machine, NOTHING};
use super::value::Value::{self, Bool};
use crate::statics::typed::{Loop, Op};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// `while` starts with its Boolean.
    #[manual("instructions-loops#while")]
    "loops.while": Op::While(turn) => m.eval(&turn.test, Frame::Test(turn));

    /// `do_while` starts with its body.
    #[manual("instructions-loops#do-while")]
    "loops.do_while": Op::DoWhile(turn) => m.eval(&turn.body, Frame::Body(turn));

    /// `for` starts with its first instruction.
    #[manual("instructions-loops#for")]
    "loops.for": Op::For(pre, turn) => m.eval(pre, Frame::Again(turn));

    /// `for_each` evaluates its collection, once.
    #[manual("instructions-loops#for-each")]
    "loops.for_each": Op::ForEach(member, parts) => m.eval(&parts.0, Frame::Collection(*member, &parts.1));

    /// `break!` leaves the innermost loop.
    #[manual("instructions-loops#break")]
    "loops.break": Op::Break, if m.unwind(|frame| is_loop(&frame).then_some(())).is_some() => NOTHING;
}

reductions! {
    pub(super) fn resume<'p>(frame: Frame<'p>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// While the Boolean is true, the body runs.
    #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
    "loops.test.true": (Frame::Test(turn), Bool(true)) => m.eval(&turn.body, Frame::Body(turn));

    /// Once it is false, the loop ends.
    #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
    "loops.test.false": (Frame::Test(_), Bool(false)) => NOTHING;

    /// After its body, `for` runs its second instruction.
    #[manual("instructions-loops#for")]
    "loops.for.post": (Frame::Body(turn @ Loop { post: Some(post), .. }), _) => m.eval(post, Frame::Again(turn));

    /// Then the Boolean is evaluated afresh.
    #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
    "loops.test": (Frame::Body(turn) | Frame::Again(turn), _) => m.eval(&turn.test, Frame::Test(turn));

    /// `for_each` starts at the first member.
    #[manual("instructions-loops#for-each")]
    "loops.for_each.start": (Frame::Collection(member, body), whole) =>
        m.then(Frame::Each(member, whole, 0, body), NOTHING);

    /// Its body runs once for each member in order, with a copy of the member in its local.
    #[manual("instructions-loops#for-each")]
    "loops.for_each.next": (Frame::Each(member, whole, index, body), _),
        if let Some(next) = whole.part(index).cloned() =>
        m.bind(member, next).eval(body, Frame::Each(member, whole, index + 1, body));

    /// It ends after the last.
    #[manual("instructions-loops#for-each")]
    "loops.for_each.end": (Frame::Each(..), _) => NOTHING;
}

fn is_loop(frame: &Frame) -> bool {
    matches!(frame, Frame::Body(_) | Frame::Again(_) | Frame::Each(..))
}
