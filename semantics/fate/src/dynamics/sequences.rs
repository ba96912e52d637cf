//! Entering and leaving contexts: sequences and lambdas.

use super::machine::{Context, Control, Frame, Machine, NOTHING, Outcome, undefined};
use super::value::Value::{self, Null, Routine};
use crate::statics::typed::Flow::{self, *};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn apply<'p>(operator: Flow, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `eval` evaluates the body in a new context, on the arguments that `partial` gave and then its own.
    #[manual("computations-lambda_functions#evaluation")]
    "lambdas.eval": (Eval, [Routine(lambda, given), arguments @ ..]) =>
        m.enter(Some(m.context), *lambda, given.iter().chain(arguments).cloned());

    /// `partial` keeps the values of its arguments for later.
    #[manual("computations-lambda_functions#partial-evaluation")]
    "lambdas.partial": (Partial, [Routine(lambda, given), arguments @ ..]) =>
        Control::Return(Routine(*lambda, given.iter().chain(arguments).cloned().collect()));

    /// The default lambda has no body.
    #[manual("types#lambda-expressions")]
    "lambdas.unset": (Eval | Partial, [Null, ..]) => undefined(m, "a lambda is used before it is given a value");

    /// `visit!` runs a sequence in a new context, on copies of its arguments, and comes back.
    #[manual("instructions#visit-sequence", "sequences#sequences-and-procedures")]
    "sequences.visit": (Visit, [Routine(sequence, _), arguments @ ..]) =>
        m.enter(Some(m.context), *sequence, arguments.to_vec());

    /// `jump_to!` ends this context, and runs the sequence in its place.
    #[manual("instructions#jump-to-sequence", "sequences#sequences-and-procedures")]
    "sequences.jump": (Jump, [Routine(sequence, _), arguments @ ..]), if let Some(caller) = abandon(m) =>
        { m.end_context(); m.enter(caller, *sequence, arguments.to_vec()) };

    /// The default sequence has no instructions.
    #[manual("types#sequences-and-procedures")]
    "sequences.unset": (Visit | Jump, [Null, ..]) => undefined(m, "a sequence is used before it is given a value");

    /// `done!` skips what is left of the sequence, or of the top level.
    #[manual("instructions#done")]
    "sequences.done": (Done, []), if let Some(caller) = abandon(m) => m.then(Frame::Caller(caller), NOTHING);

    /// `end!` ends the narrative, from any depth.
    #[manual("instructions#end")]
    "instructions.end": (End, []) => Control::Halt(Outcome::Ok);
}

reductions! {
    pub(super) fn resume<'p>(caller: Option<Context>; value: Value, m: &mut Machine<'p>) -> Control<'p>;

    /// When a sequence or a lambda ends, its locals die and its caller goes on.
    #[manual("variables#variables", "instructions#visit-sequence")]
    "sequences.return": Some(caller) => { m.end_context(); m.context = caller; Control::Return(value) };

    /// With no caller, the narrative is over.
    #[manual("sequences#sequences-and-procedures")]
    "sequences.finish": None => Control::Halt(Outcome::Ok);
}

/// Drops all that this context had left to do, and yields its caller.
fn abandon(m: &mut Machine) -> Option<Option<Context>> {
    m.unwind(|frame| if let Frame::Caller(caller) = frame { Some(caller) } else { None })
}
