//! A configuration as a trace shows it.

use super::machine::{Configuration, Control, Outcome, Signal};
use super::rational::Rational;
use super::value::Value;
use crate::statics::typed::Callee;
use crate::syntax::quoted;
use crate::syntax::tree::Literal;
use std::fmt;
use stepwright_kernel::{Inspect, Snapshot};

/// The most recent outputs that a snapshot shows.
const OUTPUTS_SHOWN: usize = 8;
/// Every step shows every value, so a longer string is cut, and a longer number is only measured.
const LETTERS: usize = 200;

impl Inspect for Configuration<'_> {
    fn snapshot(&self) -> Snapshot {
        let waiting = self.continuation.last().map(|(_, place)| *place);
        let (span, control) = match &self.control {
            Control::Start => (None, "start".to_owned()),
            Control::Evaluate(expression) => (Some(expression.span), "eval".to_owned()),
            Control::Execute(statement) => (Some(statement.span), "exec".to_owned()),
            Control::Invoke(call, arguments) => (Some(self.place), self.invocation(call.callee, arguments)),
            Control::Resume(signal) => (waiting, signal.to_string()),
            Control::Halt(Outcome::Ended) => (None, "end".to_owned()),
            Control::Halt(Outcome::Failed(why)) => (Some(self.place), format!("failed: {why}")),
            Control::Halt(Outcome::OutOfFuel) => (Some(self.place), "out of fuel".to_owned()),
            Control::Halt(Outcome::PastLimit(limit)) => (Some(self.place), limit.to_string()),
        };
        let variables = self.environment.iter();
        let environment =
            variables.map(|(slot, value)| (self.script.variables[*slot].name.to_string(), value.to_string()));
        let newest = self.output.iter().zip((1..=self.output.len()).rev()).take(OUTPUTS_SHOWN);
        let mut store: Vec<_> = newest.map(|(line, number)| (format!("output {number}"), string(line))).collect();
        store.reverse();
        // An empty span is that of a built-in constant's value, which is nowhere in the source.
        let span = span.filter(|span| span.start < span.end);
        Snapshot { span, control, depth: self.continuation.len(), environment: environment.collect(), store }
    }
}

impl Configuration<'_> {
    fn invocation(&self, callee: Callee, arguments: &[Value]) -> String {
        let arguments = arguments.iter().map(Value::to_string).collect::<Vec<_>>().join(", ");
        match callee {
            Callee::Declared(index) => format!("call {}({arguments})", self.script.functions[index].name),
            Callee::Builtin(builtin) => format!("call {builtin:?}({arguments})"),
        }
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Signal::Value(value) => write!(f, "value {value}"),
            Signal::Done => f.write_str("done"),
            Signal::Jump(jump, loops) => write!(f, "{jump:?} {loops}"),
            Signal::Return(Some(value)) => write!(f, "Return {value}"),
            Signal::Return(None) => f.write_str("Return"),
        }
    }
}

/// As an expression with exactly this value, unlike the conversion to `String`, which rounds.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::String(text) => f.write_str(&string(text)),
            _ if self.bits() > 3 * LETTERS as u64 => write!(f, "(a number of {} bits)", self.bits()),
            Value::Int(number) => number.fmt(f),
            Value::Rational(number) if number.is_whole() => write!(f, "{}.0", number.numerator),
            Value::Rational(number) => f.write_str(&fraction(number, "")),
            Value::Complex(z) if z.imaginary.is_negative() => {
                write!(f, "{} - {}", fraction(&z.real, ""), fraction(&-&z.imaginary, "i"))
            }
            Value::Complex(z) => write!(f, "{} + {}", fraction(&z.real, ""), fraction(&z.imaginary, "i")),
            Value::Char(character) => Literal::Char(*character).fmt(f),
            Value::Bool(truth) => Literal::Bool(*truth).fmt(f),
        }
    }
}

fn string(text: &str) -> String {
    match text.char_indices().nth(LETTERS) {
        Some((cut, _)) => format!("{}… ({} bytes)", quoted(&text[..cut], '"'), text.len()),
        None => quoted(text, '"'),
    }
}

fn fraction(number: &Rational, unit: &str) -> String {
    let Rational { numerator, denominator } = number;
    if number.is_whole() { format!("{numerator}{unit}") } else { format!("{numerator}{unit}/{denominator}") }
}
