//! Variables: their first values, and reading them.

use super::input::decode;
use super::machine::{Control, Frame, Machine, NOTHING, Outcome};
use super::value::Value;
use crate::statics::typed::{Home, Op, Term, Variable};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn start<'p>(globals: &'p [usize]; m: &mut Machine<'p>) -> Control<'p>;

    /// Before the narrative starts, each global has the default value of its type.
    #[manual("variables#global-variable"; observed)]
    "variables.global": [global, rest @ ..], if m.script.variables[*global].home == Home::Global =>
        { m.bind_default(*global); Control::Start(rest) };

    /// Each external has the value that the input gives it.
    #[manual("variables#external-variable")]
    "variables.external": [external, rest @ ..], if let Some(value) = supplied(m, &m.script.variables[*external]) =>
        { m.bind(*external, value); Control::Start(rest) };

    /// The narrative fails if the input has no value for an external.
    #[manual("variables#external-variable")]
    "variables.external.missing": [external, ..], if m.input.external(&m.script.variables[*external].name).is_none() =>
        unsupplied(m, *external, "has no value in the input");

    /// It also fails if that value is not of the external's type.
    #[manual("variables#external-variable")]
    "variables.external.mistyped": [external, ..] =>
        unsupplied(m, *external, "has a value of another type in the input");

    /// Then the top level runs, as a context of its own.
    #[manual("index#fate-language", "variables#variables")]
    "variables.ready": [] => m.eval(&m.script.main, Frame::Caller(None));
}

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// A variable has the value last given to it. Each run of a sequence or a lambda has its own locals.
    #[manual("variables#variables", "computations#variable-reference")]
    "variables.read": Op::Read(variable), if let Some(value) = m.value_of(*variable) => Control::Return(value);

    /// As a reference, a variable stands for its address.
    #[manual("computations#variable-reference")]
    "variables.address": Op::Address(variable) => Control::Return(Value::pointer(m.cell(*variable)));

    /// Each time that it is reached, `local` gives its variable the default value of its type.
    #[manual("variables#local-variable"; observed)]
    "variables.local": Op::Declare(local) => { m.bind_default(*local); NOTHING };

    /// `let` evaluates its values in order.
    #[manual("computations#temporary-variables")]
    "variables.let": Op::Let(bindings, result) => next_binding(m, bindings, result);
}

reductions! {
    pub(super) fn resume<'p>(bindings: &'p [(usize, Term)]; result: &'p Term, value: Value, m: &mut Machine<'p>)
        -> Control<'p>;

    /// Each name of a `let` takes its value, and after the last comes the result.
    #[manual("computations#temporary-variables")]
    "variables.let.bind": [(local, _), rest @ ..] => next_binding(m.bind(*local, value), rest, result);
}

fn next_binding<'p>(m: &mut Machine<'p>, bindings: &'p [(usize, Term)], result: &'p Term) -> Control<'p> {
    match bindings {
        [(_, value), ..] => m.eval(value, Frame::Let(bindings, result)),
        [] => m.goto(result),
    }
}

fn supplied(m: &Machine, external: &Variable) -> Option<Value> {
    decode(m.input.external(&external.name)?, &external.ty)
}

fn unsupplied<'p>(m: &Machine, external: usize, fault: &str) -> Control<'p> {
    let Variable { name, ty, span, .. } = &m.script.variables[external];
    Control::Halt(Outcome::Failed(format!("the external `{name}`, of type {ty}, {fault} ({})", m.place(*span))))
}
