//! The typing of a configuration, which every step must preserve.

use super::expressions::ExpressionFrame;
use super::functions::FunctionFrame;
use super::machine::{Configuration, Control, Environment, Frame, Signal};
use super::rational::Rational;
use super::statements::StatementFrame;
use super::value::Value;
use super::variables::VariableFrame;
use crate::statics::typed::{Property, Type, Unary};
use stepwright_kernel::Int;

impl Configuration<'_> {
    /// Panics unless every variable holds a value of its type, and each frame is handed what it waits for.
    pub(crate) fn assert_well_typed(&self) {
        self.assert_variables(&self.environment);
        // What the control will hand to the newest frame: a value of some type, or nothing.
        let mut handed = match &self.control {
            Control::Halt(_) => return,
            Control::Evaluate(expression) => Some(expression.datatype.expect("every `Default` has been given a type")),
            Control::Resume(Signal::Value(value)) => Some(type_of(value)),
            Control::Invoke(call, values) => {
                assert!(values.iter().map(|value| Some(type_of(value))).eq(call.arguments.iter().map(|e| e.datatype)));
                call.returns
            }
            Control::Start | Control::Execute(_) | Control::Resume(_) => None,
        };
        let mut returned = match &self.control {
            Control::Resume(Signal::Return(value)) => Some(value.as_ref().map(type_of)),
            _ => None,
        };
        for (frame, _) in self.continuation.iter() {
            let (awaited, next) = match frame {
                Frame::Unary(unary) => (handed, Some(result(*unary, handed.expect("an operand")))),
                Frame::Binary(operator, left) => {
                    (Some(type_of(left)), Some(if operator.is_comparison() { Type::Bool } else { type_of(left) }))
                }
                Frame::Expression(ExpressionFrame::Left(operator, right)) => {
                    (right.datatype, if operator.is_comparison() { Some(Type::Bool) } else { right.datatype })
                }
                Frame::Expression(ExpressionFrame::Argument(call, values)) => {
                    (call.arguments[values.len()].datatype, call.returns)
                }
                Frame::Variable(VariableFrame::Declare(slot) | VariableFrame::Assign(slot)) => {
                    (Some(self.script.variables[*slot].datatype), None)
                }
                Frame::Statement(StatementFrame::Choice(..) | StatementFrame::Test(_)) => (Some(Type::Bool), None),
                Frame::Variable(VariableFrame::Scope(_)) | Frame::Statement(_) => (None, None),
                Frame::Function(FunctionFrame::Discard) => (handed, None),
                Frame::Function(FunctionFrame::Returning) => {
                    returned = returned.or(Some(handed));
                    (handed, None)
                }
                Frame::Function(FunctionFrame::Caller(function, outer)) => {
                    assert!(returned.take().is_none_or(|returned| returned == function.returns));
                    self.assert_variables(outer);
                    (None, function.returns)
                }
            };
            assert_eq!(handed, awaited);
            handed = next;
        }
        assert_eq!((handed, returned.flatten()), (None, None));
    }

    fn assert_variables(&self, environment: &Environment) {
        for (slot, value) in environment {
            assert_eq!(type_of(value), self.script.variables[*slot].datatype);
        }
    }
}

/// Also checks that fractions are in lowest terms.
fn type_of(value: &Value) -> Type {
    let is_reduced = |r: &Rational| r.denominator > Int::ZERO && r.numerator.gcd(&r.denominator) == Int::ONE;
    match value {
        Value::Int(_) => Type::Int,
        Value::Rational(r) if is_reduced(r) => Type::Rational,
        Value::Complex(z) if is_reduced(&z.real) && is_reduced(&z.imaginary) => Type::Complex,
        Value::Rational(_) | Value::Complex(_) => panic!("{value} is not in lowest terms"),
        Value::Char(_) => Type::Char,
        Value::String(_) => Type::String,
        Value::Bool(_) => Type::Bool,
    }
}

fn result(unary: Unary, operand: Type) -> Type {
    match (unary, operand) {
        (Unary::Operator(_), _) => operand,
        (Unary::Conversion(target), _) if operand.converts_to(target) => target,
        (Unary::Property(Property::Length), Type::String) => Type::Int,
        (Unary::Property(Property::Numerator | Property::Denominator), Type::Rational) => Type::Rational,
        (Unary::Property(Property::Real | Property::Imaginary), Type::Complex) => Type::Rational,
        _ => panic!("{unary:?} is handed a {operand}"),
    }
}
