//! The machine and its reduction rules, a file for each chapter of the manual.

mod addresses;
mod bools;
mod choices;
mod collections;
mod conditionals;
mod cost;
mod data;
mod input;
mod instructions;
mod loops;
mod machine;
mod maths;
mod members;
mod notations;
#[cfg(test)]
pub(crate) mod preservation;
mod sequences;
mod snapshot;
mod store;
mod text;
mod traversals;
mod updates;
mod value;
mod variables;

pub(crate) use value::Value;

use crate::statics::typed::{Op, Operator, Script};
use input::Input;
use machine::{Control, Frame, Machine, NOTHING, Outcome};
use serde_json::{Value as Json, json};
use stepwright_kernel::{Fired, Fuel, Observer, Program, Refusal, Rule, Stop, Vector, drive};

type Step<'p> = Option<Fired<Control<'p>>>;

pub(crate) fn run(
    program: &Program,
    script: &Script,
    input: &Json,
    fuel: u64,
    observer: &mut dyn Observer,
) -> Result<Json, Refusal> {
    let input = Input::read(input)?;
    let mut machine = Machine::new(program, script, &input, fuel);
    let (status, message) = match drive(&mut machine, observer)? {
        Stop::OutOfFuel => ("out_of_fuel", None),
        Stop::Finished(Outcome::Ok) => ("ok", None),
        Stop::Finished(Outcome::Failed(why)) => ("failed", Some(why)),
        Stop::Finished(Outcome::Undefined(why)) => ("undefined", Some(why)),
        Stop::Finished(Outcome::Waiting(why)) => ("waiting", Some(why)),
        Stop::Finished(Outcome::Unsupported(why)) => return Err(Refusal::Unsupported(why)),
        Stop::Finished(Outcome::Limit(why)) => return Err(Refusal::Error(why)),
    };
    let trimmed = |texts: &Vector<std::rc::Rc<str>>| texts.iter().map(|text| text.trim()).collect::<Json>();
    let mut output = json!({
        "status": status,
        "text": trimmed(&machine.displayed),
        "failed_assertions": trimmed(&machine.failed_assertions),
    });
    if let Some(message) = message {
        output["message"] = message.into();
    }
    Ok(output)
}

impl stepwright_kernel::Machine for Machine<'_> {
    type Outcome = Outcome;

    fn step(&mut self) -> Option<&'static Rule> {
        self.steps += 1;
        let fired = match std::mem::replace(&mut self.control, NOTHING) {
            Control::Start(globals) => variables::start(globals, self),
            Control::Eval => eval(self),
            Control::Return(value) => resume(value, self),
            Control::Apply(operator, operands) => apply(operator, &operands, self),
            Control::Update(operator, operands) => updates::update(operator, &operands, self),
            Control::Access(pointer, access) => addresses::access(&pointer, access, self),
            Control::Traverse(progress) => traversals::advance(progress, self),
            Control::Halt(_) => None,
        }?;
        self.control = fired.next;
        Some(fired.rule)
    }

    fn outcome(&self) -> Option<Outcome> {
        match &self.control {
            Control::Halt(outcome) => Some(outcome.clone()),
            Control::Apply(Operator::Extension, _) => Some(Outcome::Unsupported(format!(
                "only the interpreter of a narrative can run its extensions ({})",
                self.place(self.focus.span)
            ))),
            _ => None,
        }
    }

    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

/// Hands the focus to the rules of its chapter.
fn eval<'p>(m: &mut Machine<'p>) -> Step<'p> {
    let op = &m.focus.op;
    match op {
        Op::Apply(operator, operands) if operands.is_empty() && *operator != Operator::Extension => {
            apply(*operator, &[], m)
        }
        Op::Literal(_) | Op::Apply(..) | Op::Update(..) => notations::eval(op, m),
        Op::Read(_) | Op::Address(_) | Op::Declare(_) | Op::Let(..) => variables::eval(op, m),
        Op::Connective(..) => bools::eval(op, m),
        Op::Block(_) | Op::Assert(_) => instructions::eval(op, m),
        Op::If(..) | Op::Cond(_) | Op::Switch(..) => conditionals::eval(op, m),
        Op::While(_) | Op::DoWhile(_) | Op::For(..) | Op::ForEach(..) | Op::Break => loops::eval(op, m),
        Op::Choice(_) | Op::Option(..) => choices::eval(op, m),
    }
}

/// Hands a value and the newest frame to the rules of the frame's chapter.
fn resume<'p>(value: Value, m: &mut Machine<'p>) -> Step<'p> {
    let frame;
    (m.focus, frame) = m.continuation.pop()?;
    match frame {
        Frame::Operands(rest, values) => notations::resume(rest, values, value, m),
        Frame::Block(_) | Frame::Assert(_) | Frame::Complain => instructions::resume(frame, value, m),
        Frame::Let(bindings, result) => variables::resume(bindings, result, value, m),
        Frame::Connective(connective, rest) => bools::resume(connective, value.is_true(), rest, m),
        Frame::Branch(..) | Frame::Guard(_) | Frame::Subject(..) | Frame::Case(..) => {
            conditionals::resume(frame, value, m)
        }
        Frame::Test(_) | Frame::Body(_) | Frame::Again(_) | Frame::Collection(..) | Frame::Each(..) => {
            loops::resume(frame, value, m)
        }
        Frame::Caller(caller) => sequences::resume(caller, value, m),
        Frame::Traverse(progress) => traversals::resume(progress, value, m),
        Frame::Loaded(..) | Frame::StoreAt(_) | Frame::Popped(..) | Frame::Parted(..) | Frame::Then(_) => {
            updates::resume(frame, value, m)
        }
        Frame::Label(..) | Frame::Choose => choices::resume(frame, value, m),
    }
}

/// Hands an operator and its operands to the rules of its chapter.
fn apply<'p>(operator: Operator, operands: &[Value], m: &mut Machine<'p>) -> Step<'p> {
    match operator {
        Operator::Memory(operator) => addresses::apply(operator, operands, m),
        Operator::Data(operator) => data::apply(operator, operands, m),
        Operator::Text(operator) => text::apply(operator, operands, m),
        Operator::Logic(operator) => bools::apply(operator, operands, m),
        Operator::Maths(operator) => maths::apply(operator, operands, m),
        Operator::Collection(operator) => collections::apply(operator, operands, m),
        Operator::Traversal(traversal) => traversals::apply(traversal.walk, operands, traversal),
        Operator::Flow(operator) => sequences::apply(operator, operands, m),
        Operator::Prompt(prompt) => choices::prompt(prompt, operands, m),
        Operator::Extension => None,
    }
}
