//! Calls of functions and lambdas, and the ways out of them.

use super::machine::{Configuration, Control, Frame, Outcome, give, halt, refuse};
use super::{Closure, Code, Value};
use crate::statics::typed::Function::{self, *};
use crate::statics::typed::{Binder, Term};
use std::mem::take;
use stepwright_kernel::{Refusal, limits, reductions};

reductions! {
    pub(super) fn function<'p>(
        op: &'p Function, operands: &[Value]; term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// A call runs the function's body, in an environment that has only its arguments.
    #[manual("declarations/function#return", "declarations/function#function-as-instruction")]
    "function.call": (Call(callee), arguments) => m.call(term, &callee.code, Value::product(arguments.iter().cloned()));

    /// `return` leaves the function at once.
    #[manual("declarations/function#return")]
    "function.return": (Return, [result]) => Control::Return(Box::new(result.clone()));

    /// A lambda is a value. It captures nothing.
    #[manual("types#lambda")]
    "lambda.value": (Lambda(number), _) => give(Closure::Code(Code::Archetype(*number)));

    /// A lambda that is written in Michelson is a value.
    #[manual("expressions/builtins#lambda_michelson")]
    "lambda.michelson": (MichelsonLambda(code), _) => give(Closure::Code(Code::Michelson(code.clone())));

    /// `apply_lambda` keeps the first part of the argument with the lambda.
    #[manual("expressions/builtins#apply_lambda")]
    "lambda.apply": (Apply, [lambda, first]) => give(Closure::Applied(lambda.clone(), first.clone()));

    /// `exec_lambda` of a partly applied lambda executes the original on the pair of both arguments.
    #[manual("expressions/builtins#apply_lambda")]
    "lambda.execute.applied": (Execute, [Value::Lambda(closure), second]),
        if let Closure::Applied(lambda, first) = &**closure =>
    {
        m.frames.push(Frame::Left(term, Value::tuple([first.clone(), second.clone()])));
        give(lambda.clone())
    };

    /// `exec_lambda` of an Archetype lambda runs its body on the argument.
    #[manual("expressions/builtins#exec_lambda")]
    "lambda.execute": (Execute, [Value::Lambda(closure), argument]),
        if let Closure::Code(Code::Archetype(number)) = **closure =>
        m.call(term, &m.contract.lambdas[number], argument.clone());

    /// `exec_lambda` of a Michelson lambda runs its code on a stack of the argument.
    #[manual("expressions/builtins#lambda_michelson")]
    "lambda.execute.michelson": (Execute, [Value::Lambda(closure), argument]),
        if let Closure::Code(Code::Michelson(code)) = &**closure =>
        m.run_michelson(term, code, std::slice::from_ref(argument));

    /// Inline Michelson runs on a stack of its operands, with the first on top.
    #[manual("expressions/builtins#michelson")]
    "michelson.start": (Michelson(code), stack) => m.run_michelson(term, code, stack);
}

reductions! {
    pub(super) fn unwind<'p>(top: Frame<'p>, result: Value; m: &mut Configuration<'p>) -> Control<'p>;

    /// A result that is being returned stops at the caller.
    #[manual("declarations/function#return")]
    "function.return.arrive": (Frame::Caller(..) | Frame::Top, result) => give(result);

    /// A result that is being returned drops what the function had left to do, loops included.
    #[manual("declarations/function#return")]
    "function.return.unwind": (_, result) => {
        m.frames.pop();
        Control::Return(Box::new(result))
    };
}

reductions! {
    pub(super) fn leave<'p>(frame: Frame<'p>, result: Value; m: &mut Configuration<'p>) -> Control<'p>;

    /// The caller goes on with the result, its own locals, and the storage as the function left it.
    #[manual("declarations/function#return", "declarations/function#inlining-strategy")]
    "function.leave": (Frame::Caller(_, locals), result) => {
        (m.locals, m.calls) = (*locals, m.calls - 1);
        give(result)
    };

    /// The caller of a view goes on with `some` result, and its own storage.
    #[manual("expressions/builtins#call_view")]
    "view.leave": (Frame::Viewer(term, caller), result) => {
        (m.store, m.context) = *caller;
        m.viewed(term, result)
    };

    /// When nothing is left to do, the call has succeeded with this storage and these operations.
    #[manual("declarations/entrypoint#entry")]
    "entry.finish": (Frame::Top, result) => halt(Outcome::Done(result));
}

impl<'p> Configuration<'p> {
    pub(super) fn call(&mut self, term: &'p Term, code: &'p Binder, argument: Value) -> Control<'p> {
        if self.calls == limits::CALL_DEPTH {
            return refuse(Refusal::Error(limits::passed("the depth of calls", limits::CALL_DEPTH)));
        }
        self.calls += 1;
        self.frames.push(Frame::Caller(term, Box::new(take(&mut self.locals))));
        self.enter(code, argument)
    }
}
