//! One step: picks the relation whose rule applies.
//!
//! The relations that a loop spends its time in are inlined here. The others are kept out of line, so that the common
//! steps stay in registers.

use super::Value::{self, Int};
use super::machine::{Configuration, Control, Frame, Outcome, done};
use super::operations;
use super::{assets, builtins, composite, crypto, functions, michelson};
use crate::Semantics;
use crate::statics::typed::Arithmetic::{Binary, Not};
use crate::statics::typed::{Flow, Op, Term};
use crate::syntax::tree::Operator::*;
use std::mem::{forget, replace};
use stepwright_kernel::{Fired, Fuel, Machine, Rule};

type Stepped = Option<&'static Rule>;

impl Machine for Configuration<'_> {
    type Outcome = Outcome;

    #[inline(always)]
    fn step(&mut self) -> Stepped {
        match &mut self.control {
            &mut Control::Eval(term) if term.operands.is_empty() => self.apply(term, &[]),
            &mut Control::Eval(term) => self.fire(|m| Semantics::first_operand(m, term)),
            Control::Value(value) => {
                let (value, frame) = (replace(value, Value::Unit), self.frames.pop()?);
                self.resume(frame, value)
            }
            Control::Return(_) | Control::Halt(_) => self.unwind(),
        }
    }

    #[inline(always)]
    fn outcome(&self) -> Option<Outcome> {
        if let Control::Halt(outcome) = &self.control { Some((**outcome).clone()) } else { None }
    }

    #[inline(always)]
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl<'p> Configuration<'p> {
    /// Goes on as the rule of a relation concludes.
    #[inline(always)]
    fn fire(&mut self, relation: impl FnOnce(&mut Self) -> Option<Fired<Control<'p>>>) -> Stepped {
        let Fired { rule, next } = relation(self)?;
        // `step` has taken what the old control held, so there is nothing in it to drop.
        forget(replace(&mut self.control, next));
        Some(rule)
    }

    #[inline(always)]
    fn apply(&mut self, term: &'p Term, operands: &[Value]) -> Stepped {
        match (&term.op, operands) {
            (Op::Access(_), _) => self.fire(
                #[inline(always)]
                |m| Semantics::access(m, (term, operands)),
            ),
            (Op::Flow(Flow::Sequence(_) | Flow::If(..) | Flow::While(_) | Flow::And(_) | Flow::Or(_)), _) => self.fire(
                #[inline(always)]
                |m| Semantics::flow(m, (term, operands)),
            ),
            (
                Op::Arithmetic(Binary(Add | Subtract | Multiply | Divide | Quotient | Remainder | DivMod)),
                [Int(_), Int(_)],
            ) => self.fire(
                #[inline(always)]
                |m| Semantics::integer_arithmetic(m, (term, operands)),
            ),
            (
                Op::Arithmetic(Binary(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare)),
                [Int(_), Int(_)],
            ) => self.fire(
                #[inline(always)]
                |m| Semantics::integer_comparison(m, (term, operands)),
            ),
            _ => self.apply_any(term, operands),
        }
    }

    #[inline(never)]
    fn apply_any(&mut self, term: &'p Term, operands: &[Value]) -> Stepped {
        self.fire(|m| match &term.op {
            Op::Arithmetic(Binary(And | Or | Xor | ShiftLeft | ShiftRight) | Not) => {
                Semantics::logic(m, (term, operands))
            }
            Op::Arithmetic(_) => Semantics::comparison(m, (term, operands))
                .or_else(|| Semantics::rational_arithmetic(m, (term, operands)))
                .or_else(|| Semantics::tez_arithmetic(m, (term, operands)))
                .or_else(|| Semantics::other_arithmetic(m, (term, operands))),
            Op::Flow(Flow::Fold(_) | Flow::Map(_)) => Semantics::folds_and_maps(m, (term, operands)),
            Op::Flow(Flow::Match(_)) => Semantics::selections(m, (term, operands)),
            Op::Flow(Flow::For(_) | Flow::Iter(_)) => Semantics::loops(m, (term, operands)),
            Op::Flow(_) | Op::Access(_) => Semantics::failures(m, (term, operands)),
            Op::Function(op) => functions::function(op, operands, term, m),
            Op::Composite(op) => composite::composite(op, operands),
            Op::Container(_) => {
                // A key is compared with others, at the cost of its size.
                m.fuel.burn(operands.get(1).map_or(0, Value::weight));
                Semantics::containers(m, (term, operands))
            }
            Op::Builtin(op) => builtins::builtin(op, operands, term, m),
            Op::Crypto(op) => crypto::cryptography(*op, operands, m),
            Op::Chain(op) => operations::chain(op, operands, term, m),
            Op::Asset(asset, op) => assets::asset(op, operands, asset, term, m),
        })
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame<'p>, value: Value) -> Stepped {
        match frame {
            // Where a frame holds only references, forgetting it saves a call of its drop glue.
            Frame::Only(term) => {
                forget(frame);
                self.apply_to(term, [value])
            }
            Frame::Left(term, right) => self.apply_to(term, [value, right]),
            Frame::Right(_) => self.resume_by(
                frame,
                value,
                #[inline(always)]
                |m, it| Semantics::left_operand(m, it),
            ),
            Frame::Rest(_) => self.resume_by(
                frame,
                value,
                #[inline(always)]
                |m, it| Semantics::rest_of_sequence(m, it),
            ),
            other => self.resume_any(other, value),
        }
    }

    /// For a frame that holds only references.
    #[inline(always)]
    fn resume_by(
        &mut self,
        frame: Frame<'p>,
        value: Value,
        rules: impl FnOnce(&mut Self, (&Frame<'p>, &Value)) -> Option<Fired<Control<'p>>>,
    ) -> Stepped {
        let stepped = self.fire(|m| rules(m, (&frame, &value)));
        forget(frame);
        value.discard();
        stepped
    }

    #[inline(always)]
    fn apply_to<const N: usize>(&mut self, term: &'p Term, operands: [Value; N]) -> Stepped {
        let stepped = self.apply(term, &operands);
        let _ = operands.map(Value::discard);
        stepped
    }

    #[inline(never)]
    fn resume_any(&mut self, frame: Frame<'p>, value: Value) -> Stepped {
        match frame {
            Frame::Operands(term, known) if known.len() + 1 == term.operands.len() => {
                self.apply_any(term, &Vec::from_iter(std::iter::once(value).chain(known.iter().cloned())))
            }
            Frame::Gather(term, state) if state.2.len() == 0 => {
                let (source, results, _) = *state;
                let results = Vec::from_iter(std::iter::once(value).chain(results.iter().cloned()));
                self.apply_any(term, &[source, Value::list(results.into_iter().rev())])
            }
            Frame::Operands(..) => self.fire(|m| Semantics::previous_operand(m, (&frame, &value))),
            Frame::Gather(..) => self.fire(|m| Semantics::next_element(m, (&frame, &value))),
            Frame::Each(..) | Frame::Count(..) => self.fire(|m| Semantics::next_round(m, (&frame, &value))),
            Frame::Horner(term, state) => self.fire(|m| builtins::horner(*state, value, term, m)),
            Frame::Michelson(term, state) => self.fire(|m| michelson::step(term, *state, m)),
            _ => self.fire(|m| functions::leave(frame, value, m)),
        }
    }

    #[inline(never)]
    fn unwind(&mut self) -> Stepped {
        let (Control::Return(result), Some(top)) = (replace(&mut self.control, done()), self.frames.last().cloned())
        else {
            return None;
        };
        self.fire(|m| functions::unwind(top, *result, m))
    }
}
