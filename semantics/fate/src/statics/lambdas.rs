//! Lambdas, their evaluation and their partial application.

use super::typed::{Flow, Op, Operator, Term};
use super::{Context, Reading, Type, computation, has_type, types, variables};
use crate::dynamics::Value;
use crate::syntax::{Call, Form, Node};
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn lambda(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// The body of a lambda is a context of its own: it sees its parameters and the globals, and no other local.
    #[manual("computations-lambda_functions#definition", "computations-lambda_functions#lambda-functions")]
    "lambdas.define": (Form::Lambda, [parameters, body]), if let Some(parameters) = parameters.items() => {
        let parameters = types::signature(cx, parameters)?;
        let (names, body) = cx.in_context(|cx| {
            Ok((variables::parameters(cx, &parameters)?, computation(cx, body, Reading::Either)?))
        })?;
        let ty = Type::Lambda(Rc::new(body.ty.clone()), parameters.into_iter().map(|(_, ty)| ty).collect());
        let routine = cx.reserve("lambda");
        cx.define(routine, names, body);
        --- call.yields(ty, Op::Literal(Value::routine(routine)))
    }

    /// `eval` gives a lambda all its arguments, and has the type of its result.
    #[manual("computations-lambda_functions#evaluation")]
    "lambdas.eval.type": (Form::Eval, [callee, arguments @ ..]) => {
        let (callee, result, parameters) = function(cx, callee)?;
        let arguments = types::arguments(cx, arguments, &parameters, call.node.span)?;
        --- call.applies(Operator::Flow(Flow::Eval), [callee].into_iter().chain(arguments), result)
    }

    /// `partial` gives a lambda its first arguments, and is a lambda of the others.
    #[manual("computations-lambda_functions#partial-evaluation")]
    "lambdas.partial.type": (Form::Partial, [callee, arguments @ ..]) => {
        let (callee, result, parameters) = function(cx, callee)?;
        let (given, left) = parameters.split_at(arguments.len().min(parameters.len()));
        let arguments = types::arguments(cx, arguments, given, call.node.span)?;
        let ty = Type::Lambda(Rc::new(result), left.into());
        --- call.applies(Operator::Flow(Flow::Partial), [callee].into_iter().chain(arguments), ty)
    }

    /// Each of these forms has the parts that the manual lists.
    #[manual("computations-lambda_functions#lambda-functions")]
    "lambdas.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    /// Yields the lambda, its result and its parameters.
    pub(super) fn function(cx: &mut Context, node: &Node) -> (Term, Type, Rc<[Type]>), match node, at node.span;

    /// Only a lambda can be given arguments.
    #[manual("computations-lambda_functions#evaluation", "types#lambda-expressions")]
    "lambdas.operand": _ => {
        let term = computation(cx, node, Reading::Variable)?;
        require let Type::Lambda(result, parameters) = term.ty.clone(), else "expected a lambda, found {}", term.ty;
        --- (term, Type::clone(&result), parameters)
    }
}
