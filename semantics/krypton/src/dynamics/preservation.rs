//! The typing of a configuration, which every step must preserve.

use super::machine::{Configuration, Control, Environment, Frame, Signal};
use super::numbers::Rational;
use super::value::Value;
use crate::Semantics;
use crate::notation::Type;
use stepwright_kernel::Int;

impl Configuration<'_> {
    /// Panics unless every variable holds a value of its type, and each frame is handed what it waits for.
    pub(crate) fn assert_well_typed(&self) {
        self.assert_variables(&self.environment);
        // What the control will hand to the newest frame: a value of some type, or nothing.
        let mut handed = match &self.control {
            Control::Halt(_) => return,
            Control::Evaluate(expression) => Some(expression.datatype),
            Control::Resume(Signal::Value(value)) => Some(type_of(value)),
            Control::Invoke(call, values) => {
                assert!(values.iter().map(type_of).eq(call.arguments.iter().rev().map(|e| e.datatype)));
                call.returns
            }
            Control::Start(_) | Control::Execute(_) | Control::Resume(_) => None,
        };
        assert_ne!(handed, Some(Type::Untyped));
        let mut returned = match &self.control {
            Control::Resume(Signal::Return(value)) => Some(value.as_ref().map(type_of)),
            _ => None,
        };
        for (frame, _) in self.continuation.iter() {
            let (awaited, next) = match frame {
                Frame::Unary(_) => (Some(handed.expect("an operand")), handed),
                Frame::Conversion(target) => {
                    assert!(handed.is_some_and(|source| Semantics::converts(source, *target)));
                    (handed, Some(*target))
                }
                Frame::Property(name) => {
                    let result = handed.and_then(|owner| Semantics::property_type(owner, name));
                    (handed, Some(result.expect("an owner of the property")))
                }
                Frame::Left(operator, right) => {
                    (Some(right.datatype), Semantics::result_type(*operator, right.datatype))
                }
                Frame::Right(left, operator) => (Some(type_of(left)), Semantics::result_type(*operator, type_of(left))),
                Frame::Argument(call, values) => (Some(call.arguments[values.len()].datatype), call.returns),
                Frame::Declare(slot) | Frame::Assign(slot) => (Some(self.script.variables[*slot].datatype), None),
                Frame::Choice(..) | Frame::Test(_) => (Some(Type::Bool), None),
                Frame::Scope(_) | Frame::Rest(_) | Frame::Round(_) | Frame::Step(_) => (None, None),
                Frame::Discard => (handed, None),
                Frame::Returning => {
                    returned = returned.or(Some(handed));
                    (handed, None)
                }
                Frame::Caller(function, outer) => {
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
