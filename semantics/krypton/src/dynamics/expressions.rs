//! Chapter 2: the order in which the parts of an expression are evaluated.

use super::machine::{Configuration, Control, Frame, give};
use super::value::Value;
use crate::statics::typed::{Call, Expr, Term};
use crate::syntax::tree::Operator::{self, And, Or};
use stepwright_kernel::reductions;

#[derive(Clone)]
pub(super) enum ExpressionFrame<'s> {
    /// Waits for the left operand, and holds the right.
    Left(Operator, &'s Expr),
    /// Waits for the argument after those that have these values.
    Argument(&'s Call, Vec<Value>),
}

use ExpressionFrame::{Argument, Left};

reductions! {
    pub(super) fn evaluate<'s>(term: &'s Term; m: &mut Configuration<'s>) -> Control<'s>;

    /// A constant stands for its literal.
    #[manual("2_Expressions#222-constants", "7_Constants#7-constants")]
    "constants.read": Term::Constant(index) => Control::Evaluate(&m.script.constants[*index]);

    /// A unary operation, a conversion or a property first evaluates its operand.
    #[manual("2_Expressions#231-unary-operations", "2_Expressions#25-property-get-expressions")]
    "expressions.operand": Term::Unary(unary, operand) => m.eval(operand, Frame::Unary(*unary));

    /// A binary operation first evaluates its left operand.
    #[manual("2_Expressions#232-binary-operations")]
    "expressions.operand.left": Term::Binary(operator, left, right) => m.eval(left, Left(*operator, right));

    /// A call first evaluates its arguments.
    #[manual("2_Expressions#24-function-call-expressions")]
    "expressions.call": Term::Call(call) => m.arguments(call, Vec::new());
}

reductions! {
    pub(super) fn resume<'s>(frame: ExpressionFrame<'s>, value: Value; m: &mut Configuration<'s>) -> Control<'s>;

    /// `False And b` is `False`, and `b` is not evaluated.
    #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
    "expressions.and.false": (Left(And, _), Value::Bool(false)) => give(false);

    /// `True And b` is `b`.
    #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
    "expressions.and.true": (Left(And, right), Value::Bool(true)) => Control::Evaluate(right);

    /// `True Or b` is `True`, and `b` is not evaluated.
    #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
    "expressions.or.true": (Left(Or, _), Value::Bool(true)) => give(true);

    /// `False Or b` is `b`.
    #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
    "expressions.or.false": (Left(Or, right), Value::Bool(false)) => Control::Evaluate(right);

    /// Every other operator then evaluates its right operand.
    #[manual("2_Expressions#232-binary-operations")]
    "expressions.operand.right": (Left(operator, right), left) => m.eval(right, Frame::Binary(operator, left));

    /// Arguments are evaluated from left to right, and then the function is called.
    #[manual("2_Expressions#24-function-call-expressions")]
    "expressions.call.argument": (Argument(call, mut values), value) => {
        values.push(value);
        m.arguments(call, values)
    };
}

impl<'s> Configuration<'s> {
    /// Goes on with a call whose first arguments have these values.
    pub(super) fn arguments(&mut self, call: &'s Call, values: Vec<Value>) -> Control<'s> {
        match call.arguments.get(values.len()) {
            Some(next) => self.eval(next, Argument(call, values)),
            None => Control::Invoke(call, values),
        }
    }
}
