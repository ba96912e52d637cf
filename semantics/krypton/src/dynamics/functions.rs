//! Chapter 6: calls and returns.

use super::machine::{Configuration, Control, DONE, Environment, Signal, fail, give};
use super::meter::Limit;
use super::value::Value;
use crate::statics::typed::{Function, Transfer};
use stepwright_kernel::{limits, reductions};

#[derive(Clone)]
pub(super) enum FunctionFrame<'s> {
    /// Waits for the end of a call statement.
    Discard,
    /// Waits for the value of a `Return`.
    Returning,
    /// Waits for the end of a function's body, and holds the caller's variables.
    Caller(&'s Function, Environment),
}

use FunctionFrame::{Caller, Discard, Returning};

reductions! {
    pub(super) fn execute<'s>(transfer: &'s Transfer; m: &mut Configuration<'s>) -> Control<'s>;

    /// A call statement evaluates its arguments and makes the call.
    #[manual("5_Statements#51-function-call-statements")]
    "statements.call": Transfer::Call(call) => {
        m.push(Discard);
        m.arguments(call, Vec::new())
    };

    /// `Return` with a value first evaluates it.
    #[manual("5_Statements#54-return-statements")]
    "statements.return.value": Transfer::Return(Some(value)) => m.eval(value, Returning);

    /// `Return` alone makes for the end of its function, or of the script.
    #[manual("5_Statements#54-return-statements")]
    "statements.return.nothing": Transfer::Return(None) => Control::Resume(Signal::Return(None));
}

reductions! {
    pub(super) fn invoke<'s>(function: &'s Function; arguments: Vec<Value>, m: &mut Configuration<'s>) -> Control<'s>;

    /// A call runs the function's body with no variables but its parameters, which hold copies of the arguments.
    #[manual("6_Functions#6-functions", "6_Functions#62-parameters", "6_Functions#65-scope")]
    "functions.call": f => m.call(f, f.parameters.iter().copied().zip(arguments).collect());
}

reductions! {
    pub(super) fn resume<'s>(frame: FunctionFrame<'s>, signal: Signal; m: &mut Configuration<'s>) -> Control<'s>;

    /// A call statement throws away any value that it is given.
    #[manual("5_Statements#51-function-call-statements")]
    "statements.call.done": (Discard, Signal::Value(_) | Signal::Done) => DONE;

    /// With its value, `Return` makes for the end of its function.
    #[manual("6_Functions#64-the-return-statement")]
    "functions.return": (Returning, Signal::Value(value)) => Control::Resume(Signal::Return(Some(value)));

    /// The value returned is the value of the call.
    #[manual("6_Functions#64-the-return-statement", "6_Functions#63-the-return-type")]
    "functions.return.value": (Caller(_, outer), Signal::Return(Some(value))) => m.back_to(outer, give(value));

    /// `Return` alone ends the call.
    #[manual("6_Functions#64-the-return-statement")]
    "functions.return.nothing": (Caller(_, outer), Signal::Return(None)) => m.back_to(outer, DONE);

    /// A function without a return type also returns at the end of its body.
    #[manual("6_Functions#63-the-return-type")]
    "functions.end": (Caller(Function { returns: None, .. }, outer), Signal::Done) => m.back_to(outer, DONE);

    /// A function with a return type fails if it reaches the end of its body.
    #[manual("6_Functions#63-the-return-type")]
    "functions.end.valueless": (Caller(..), Signal::Done) => fail("the function ended without returning a value");
}

impl<'s> Configuration<'s> {
    fn call(&mut self, function: &'s Function, parameters: Environment) -> Control<'s> {
        if self.calls == limits::CALL_DEPTH {
            return Limit::Calls.into();
        }
        self.calls += 1;
        let outer = std::mem::replace(&mut self.environment, parameters);
        self.push(Caller(function, outer));
        self.run(&function.body.statements)
    }

    fn back_to(&mut self, outer: Environment, next: Control<'s>) -> Control<'s> {
        self.calls -= 1;
        self.environment = outer;
        next
    }
}
