//! One step: picks the group whose rules can apply.

use super::cost;
use super::ending::{Outcome, Reason};
use super::machine::{Control, Frame, Machine};
use super::notation::Redex;
use super::value::Value;
use crate::Semantics;
use crate::statics::typed::{Op, Term};
use crate::syntax::{Form, Operator};
use std::cell::Cell;
use stepwright_kernel::{Fired, Fuel, Rule};

type Step<'p> = Option<Fired<Control<'p>>>;

impl<'p> stepwright_kernel::Machine for Machine<'p> {
    type Outcome = Outcome<'p>;

    fn step(&mut self) -> Option<&'static Rule> {
        self.steps += 1;
        let fired = match std::mem::replace(&mut self.control, Control::Return(Value::Nothing)) {
            Control::Start(globals) => Semantics::start(self, globals),
            Control::Eval(term) => self.evaluate(term),
            Control::Return(value) => self.resume(value),
            Control::Apply(operator, operands) => self.apply(operator, &operands),
            Control::Access(access) => Semantics::access(self, &access),
            Control::Traverse(progress) => Semantics::advance(self, &progress),
            Control::Halt(_) => None,
        }?;
        self.control = fired.next;
        Some(fired.rule)
    }

    fn outcome(&self) -> Option<Outcome<'p>> {
        match &self.control {
            Control::Halt(outcome) => Some(Outcome::clone(outcome)),
            Control::Apply(Operator::Extension, _) => {
                Some(Outcome::Unsupported(Reason::Said("only the interpreter of a narrative can run its extensions")))
            }
            _ => None,
        }
    }

    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl<'p> Machine<'p> {
    fn evaluate(&mut self, term: &'p Term) -> Step<'p> {
        self.focus = term;
        match &term.op {
            Op::Apply(operator, operands) if operands.is_empty() && *operator != Operator::Extension => {
                self.apply(*operator, &[])
            }
            Op::Apply(Operator::Plain(Form::Connective(_)), _) => Semantics::first_condition(self, term),
            Op::Literal(_) | Op::Apply(..) => Semantics::first_operand(self, term),
            Op::Read(_) | Op::Address(_) | Op::Declare(..) | Op::Let(..) => Semantics::variables(self, term),
            Op::Block(_) | Op::Assert(_) => Semantics::first_instruction(self, term),
            Op::If(..) | Op::Cond(..) | Op::Switch(..) => Semantics::first_test(self, term),
            Op::While(_) | Op::DoWhile(_) | Op::For(_) | Op::ForEach(..) => Semantics::first_round(self, term),
            Op::Choice(_) | Op::Option(..) => Semantics::offering(self, term),
        }
    }

    fn resume(&mut self, value: Value) -> Step<'p> {
        let frame;
        (self.focus, frame) = self.continuation.pop()?;
        if let Frame::Operands(operator, mut known, rest) = frame {
            known.push(value);
            return Semantics::next_operand(self, (operator, &Cell::new(known), rest));
        }
        let it = (&frame, &value);
        match frame {
            Frame::Operands(..) => None,
            Frame::Block(_) | Frame::Assert(_) | Frame::Complain => Semantics::next_instruction(self, it),
            Frame::Let(..) | Frame::Local(_) => Semantics::next_binding(self, it),
            Frame::Connective(..) => Semantics::next_condition(self, it),
            Frame::Skip(..) => Semantics::skipping(self, it),
            Frame::Branch(..) | Frame::Guard(..) | Frame::Subject(..) | Frame::Case(..) => {
                Semantics::branches(self, it)
            }
            Frame::Test(_) | Frame::Body(_) | Frame::Again(_) | Frame::Collection(..) | Frame::Each(..) => {
                Semantics::next_round(self, it)
            }
            Frame::Caller(_) => Semantics::returns(self, it),
            Frame::Traverse(_) => Semantics::answers_of_lambdas(self, it),
            Frame::Loaded(..) | Frame::StoreAt(_) | Frame::Popped(..) | Frame::Parted(..) | Frame::Then(_) => {
                Semantics::storing(self, it)
            }
            Frame::Label(..) | Frame::Choose => Semantics::choosing(self, it),
        }
    }

    fn apply(&mut self, operator: Operator, operands: &[Value]) -> Step<'p> {
        let it = Redex { operator, operands, term: self.focus, script: self.script };
        match operator {
            Operator::InPlace(_) => Semantics::loading(self, it),
            Operator::Display => Semantics::spelling(self, it),
            Operator::Field(_) => Semantics::data(self, it),
            Operator::Plain(form) => match form {
                Form::Maths(_) => Semantics::maths(self, it).map(cost::checking_number),
                Form::Cast => Semantics::data(self, it).map(cost::checking_number),
                Form::Logic(_) => Semantics::comparisons(self, it),
                Form::Set | Form::At | Form::Ptr | Form::Free => Semantics::addresses(self, it),
                Form::Text | Form::Join | Form::Effect => Semantics::spelling(self, it),
                Form::Collection(_) => Semantics::members(self, it),
                Form::Walk(_) | Form::IndexedWalk(_) => Semantics::setting_out(self, it),
                Form::Eval | Form::Partial | Form::Visit | Form::Jump | Form::Done | Form::End => {
                    Semantics::contexts(self, it)
                }
                Form::Break => Semantics::breaking(self, it),
                Form::Prompt(_) | Form::Event => Semantics::prompts(self, it),
                _ => Semantics::data(self, it),
            },
            _ => Semantics::addresses(self, it),
        }
    }
}
