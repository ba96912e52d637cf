//! The order of evaluation.

use super::Value;
use super::machine::{Configuration, Control, Frame, Gathering};
use crate::statics::typed::{Access, Binder, Op, Term};
use stepwright_kernel::{Vector, reductions};

reductions! {
    #[inline(always)]
    pub(super) fn first_operand<'p>(operands: &'p [Term]; term: &'p Term, m: &mut Configuration<'p>) -> Control<'p>;

    /// An operator with one operand evaluates it.
    #[manual("operators/arithmetic#-a")]
    "order.only": [only] => m.eval(only, Frame::Only(term));

    /// An operator whose right operand is a literal has only its left one to evaluate.
    #[manual("operators/arithmetic#a+b")]
    "order.literal": [left, right], if let Op::Access(Access::Literal(value)) = &right.op =>
        m.eval(left, Frame::Left(term, value.copied()));

    /// An operator with two operands evaluates the right one first.
    #[manual("operators/arithmetic#a+b"; observed)]
    "order.right": [_, right] => m.eval(right, Frame::Right(term));

    /// An operator with three operands or more starts from the last.
    #[manual("declarations/compositetypes#tuple"; observed)]
    "order.last": [.., last] => m.eval(last, Frame::Operands(term, Box::default()));
}

reductions! {
    #[inline(always)]
    pub(super) fn left_operand<'p>(operands: &'p [Term]; right: Value, term: &'p Term, m: &mut Configuration<'p>)
        -> Control<'p>;

    /// After the right operand of two comes the left one.
    #[manual("operators/arithmetic#a+b"; observed)]
    "order.left": [left, _] => m.eval(left, Frame::Left(term, right));
}

reductions! {
    pub(super) fn next_operand<'p>(frame: Frame<'p>, value: Value; m: &mut Configuration<'p>) -> Control<'p>;

    /// After an operand of three or more comes the one before it.
    #[manual("declarations/compositetypes#tuple"; observed)]
    "order.previous": (Frame::Operands(term, mut known), value) => {
        known.push_front(value);
        m.eval(&term.operands[term.operands.len() - known.len() - 1], Frame::Operands(term, known))
    };

    /// Inlined code runs on the elements in their order.
    #[manual("expressions/builtins#map", "expressions/asset#A.select")]
    "order.element": (Frame::Gather(term, code, mut gathering), result) => {
        gathering.results.push_back(result);
        m.gather_next(term, code, gathering)
    };
}

impl<'p> Configuration<'p> {
    /// Runs code on each element of a container that has some. Its operator then gets the container and the results.
    pub(super) fn gather(&mut self, term: &'p Term, code: &'p Binder, source: &Value) -> Control<'p> {
        let gathering = Gathering { source: source.clone(), pending: source.elements(), results: Vector::new() };
        self.gather_next(term, code, Box::new(gathering))
    }

    fn gather_next(&mut self, term: &'p Term, code: &'p Binder, mut gathering: Box<Gathering>) -> Control<'p> {
        let element = gathering.pending.pop_front().unwrap_or(Value::Unit);
        self.frames.push(Frame::Gather(term, code, gathering));
        self.enter(code, element)
    }
}
