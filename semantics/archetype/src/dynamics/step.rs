//! One step: picks the group of rules that can apply.
//!
//! The groups that a loop spends its time in are inlined here. The others are kept out of line, so that the common
//! steps stay in registers.

use super::Value::{self, Int};
use super::machine::{Configuration, Control, Frame, Outcome};
use crate::Semantics;
use crate::statics::typed::Arithmetic::{Binary, Not};
use crate::statics::typed::{Builtin, Chain, Flow, Op, Term};
use crate::syntax::tree::Operator::*;
use std::mem::{ManuallyDrop, forget, replace};
use stepwright_kernel::{Fired, Fuel, Machine, Rule};

type Stepped = Option<&'static Rule>;

/// Fires a group in line. A closure would otherwise be compiled apart, and called.
macro_rules! in_line {
    ($machine:ident, $group:ident, $subject:expr) => {
        $machine.fire(
            #[inline(always)]
            |m| Semantics::$group(m, $subject),
        )
    };
}

impl Machine for Configuration<'_> {
    type Outcome = Outcome;

    #[inline(always)]
    fn step(&mut self) -> Stepped {
        match &mut self.control {
            &mut Control::Eval(term) if term.operands.is_empty() => self.apply(term, &[]),
            &mut Control::Eval(term) => in_line!(self, first_operand, term),
            Control::Value(value) => {
                let value = replace(value, Value::Unit);
                self.resume(value)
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
            (Op::Access(_), _) => in_line!(self, access, (term, operands)),
            (Op::Flow(Flow::Sequence(_) | Flow::If(..) | Flow::While(_) | Flow::And(_) | Flow::Or(_)), _) => {
                in_line!(self, flow, (term, operands))
            }
            (Op::Arithmetic(Binary(op)), [Int(_), Int(_)]) => match op {
                Divide | Quotient | Remainder if self.contract.older => self.fire(|m| {
                    let redex = (term, operands);
                    Semantics::older_edition(m, redex).or_else(|| Semantics::integer_arithmetic(m, redex))
                }),
                Add | Subtract | Multiply | Divide | Quotient | Remainder | DivMod => {
                    in_line!(self, integer_arithmetic, (term, operands))
                }
                Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare => {
                    in_line!(self, integer_comparison, (term, operands))
                }
                And | Or | Xor | ShiftLeft | ShiftRight => self.apply_other(term, operands),
            },
            _ => self.apply_other(term, operands),
        }
    }

    /// The operators that `apply` does not take itself, among them all that have three operands or more.
    #[inline(never)]
    fn apply_other(&mut self, term: &'p Term, operands: &[Value]) -> Stepped {
        use Builtin::{CreateTicket, JoinTickets, Pack, ReadTicket, SplitTicket, Unpack};
        let redex = (term, operands);
        if self.contract.older
            && let Some(rule) = self.at(term.span).fire(|m| Semantics::older_edition(m, redex))
        {
            return Some(rule);
        }
        self.at(term.span).fire(|m| match &term.op {
            Op::Access(_) => None,
            Op::Arithmetic(Binary(And | Or | Xor | ShiftLeft | ShiftRight) | Not) => Semantics::logic(m, redex),
            Op::Arithmetic(_) => Semantics::comparison(m, redex)
                .or_else(|| Semantics::rational_arithmetic(m, redex))
                .or_else(|| Semantics::tez_arithmetic(m, redex))
                .or_else(|| Semantics::other_arithmetic(m, redex)),
            Op::Flow(Flow::Fold(_) | Flow::Map(_)) => Semantics::folds_and_maps(m, redex),
            Op::Flow(Flow::Match(_)) => Semantics::selections(m, redex),
            Op::Flow(Flow::For(_) | Flow::Iter(_)) => Semantics::loops(m, redex),
            Op::Flow(_) => Semantics::failures(m, redex),
            Op::Function(_) => Semantics::calls(m, redex)
                .or_else(|| Semantics::michelson(m, redex))
                .or_else(|| Semantics::questions(m, redex)),
            Op::Composite(_) => Semantics::composite_values(m, redex),
            Op::Container(_) => Semantics::containers(m.comparing_key(operands), redex),
            Op::Builtin(Pack(_) | Unpack(_)) => Semantics::packing(m, redex),
            Op::Builtin(CreateTicket | ReadTicket | SplitTicket | JoinTickets) => Semantics::ticket_builtins(m, redex),
            Op::Builtin(_) => Semantics::builtins(m, redex),
            Op::Crypto(_) => Semantics::cryptography(m, redex),
            Op::Chain(Chain::CallView(..)) => {
                Semantics::questions(m, redex).or_else(|| Semantics::view_calls(m, redex))
            }
            Op::Chain(_) => Semantics::operations_and_context(m, redex),
            Op::Asset(..) => Semantics::asset_queries(m, redex)
                .or_else(|| Semantics::asset_changes(m, redex))
                .or_else(|| Semantics::asset_references(m, redex)),
        })
    }

    /// The commonest frames are read in place, since moving one off the stack takes as long as the rest of its step.
    #[inline(always)]
    fn resume(&mut self, value: Value) -> Stepped {
        match self.frames.last_mut()? {
            &mut Frame::Only(term) => self.past_frame().apply_to(term, [value]),
            Frame::Left(term, right) => {
                let (term, right) = (*term, replace(right, Value::Unit));
                self.past_frame().apply_to(term, [value, right])
            }
            &mut Frame::Right(term) => {
                let (m, frame) = (self.past_frame(), ManuallyDrop::new(Frame::Right(term)));
                let stepped = in_line!(m, left_operand, (&frame, &value));
                value.discard();
                stepped
            }
            &mut Frame::Rest(rest) => {
                let (m, frame) = (self.past_frame(), ManuallyDrop::new(Frame::Rest(rest)));
                let stepped = in_line!(m, rest_of_sequence, (&frame, &value));
                value.discard();
                stepped
            }
            _ => self.frames.pop().and_then(|frame| self.resume_other(frame, value)),
        }
    }

    /// Takes off a frame that owns nothing, without a call of its drop glue.
    #[inline(always)]
    fn past_frame(&mut self) -> &mut Self {
        forget(self.frames.pop());
        self
    }

    #[inline(always)]
    fn apply_to<const N: usize>(&mut self, term: &'p Term, operands: [Value; N]) -> Stepped {
        let stepped = self.apply(term, &operands);
        let _ = operands.map(Value::discard);
        stepped
    }

    /// The frames that `resume` does not take itself.
    #[inline(never)]
    fn resume_other(&mut self, frame: Frame<'p>, value: Value) -> Stepped {
        let resumption = (&frame, &value);
        match &frame {
            Frame::Operands(term, known) if known.len() + 1 == term.operands.len() => {
                self.apply_other(term, &Vec::from_iter(std::iter::once(value).chain(known.iter().cloned())))
            }
            Frame::Gather(term, state) if state.2.len() == 0 => {
                let results = Vec::from_iter(std::iter::once(value).chain(state.1.iter().cloned()));
                self.apply_other(term, &[state.0.clone(), Value::list(results.into_iter().rev())])
            }
            Frame::Operands(..) => self.fire(|m| Semantics::previous_operand(m, resumption)),
            Frame::Gather(..) => self.fire(|m| Semantics::next_element(m, resumption)),
            Frame::Each(..) | Frame::Count(..) => self.fire(|m| Semantics::next_round(m, resumption)),
            Frame::Horner(span, _) => self.at(*span).fire(|m| Semantics::horner(m, resumption)),
            Frame::Viewer(..) => self.fire(|m| Semantics::view_results(m, resumption)),
            _ => self.fire(|m| Semantics::leaving(m, resumption)),
        }
    }

    fn at(&mut self, span: stepwright_kernel::Span) -> &mut Self {
        self.here = span;
        self
    }

    #[inline(never)]
    fn unwind(&mut self) -> Stepped {
        let Control::Return(result) = replace(&mut self.control, Control::Value(Value::Unit)) else { return None };
        let frame = self.frames.pop()?;
        self.fire(|m| Semantics::unwinding(m, &frame, &result))
    }
}
