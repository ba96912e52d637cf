//! A configuration as a trace shows it.

use super::machine::{Configuration, Control, Outcome, Signal};
use super::value::Value;
use crate::Semantics;
use crate::statics::typed::{Call, Expr};
use crate::syntax::quoted;
use crate::syntax::tree::Literal;
use std::fmt;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Inspect, Snapshot, Stack};

/// The last arguments that a trace shows of one call.
const ARGUMENTS_SHOWN: usize = 12;
/// The most recent outputs that a snapshot shows.
const OUTPUTS_SHOWN: usize = 8;
/// Every step shows every value, so a longer string is cut, and a longer number is only measured.
const LETTERS: usize = 200;

impl Inspect for Configuration<'_> {
    fn snapshot(&self) -> Snapshot {
        let waiting = self.continuation.last().map(|(_, place)| *place);
        let (span, control) = match &self.control {
            Control::Start(_) => (None, "start".to_owned()),
            Control::Evaluate(expression) => (Some(expression.span), "eval".to_owned()),
            Control::Execute(statement) => (Some(statement.span), "exec".to_owned()),
            Control::Invoke(..) => (Some(self.place), format!("call {}", self.focus(0))),
            Control::Resume(Signal::Value(value)) => (waiting, format!("value {value}")),
            Control::Resume(_) => (waiting, self.focus(0)),
            Control::Halt(outcome) => ((*outcome != Outcome::Ended).then_some(self.place), outcome.to_string()),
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

    fn frames_in_redex(&self) -> usize {
        usize::from(matches!(self.control, Control::Resume(_)) && !self.continuation.is_empty())
    }

    fn focus(&self, frames: usize) -> String {
        let mut shown = Printer::show(|out| Semantics::show_control(self, &self.control, out));
        if frames > 0 && !matches!(self.control, Control::Resume(_)) {
            shown = format!("⟦{shown}⟧");
        }
        let plug = |inner, (frame, _): &_| Printer::plug(inner, |out| Semantics::show_frame(self, frame, out));
        self.continuation.iter().take(frames).fold(shown, plug)
    }
}

pub(super) fn values(values: &Stack<Value>, out: &mut Printer) {
    let newest = Vec::from_iter(values.iter().take(ARGUMENTS_SHOWN));
    out.write(if newest.len() < values.len() { "…, " } else { "" });
    out.each(newest.into_iter().rev(), ", ", |out, value| out.write(value));
}

/// A call that waits for one argument, with no comma for the others where there are none.
pub(super) fn waiting_call<'p>(
    cx: &Configuration<'p>,
    call: &Call,
    before: &Stack<Value>,
    after: &'p [Expr],
    out: &mut Printer,
) {
    out.write(format_args!("{}(", call.name));
    values(before, out);
    out.write(if before.is_empty() { "" } else { ", " });
    out.hole();
    out.each(after, "", |out, argument| {
        out.write(", ");
        Semantics::show_term(cx, argument, out);
    });
    out.write(")");
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Outcome::Ended => f.write_str("end"),
            Outcome::Failed(why) => write!(f, "failed: {why}"),
            Outcome::OutOfFuel => f.write_str("out of fuel"),
            Outcome::PastLimit(limit) => limit.fmt(f),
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
            Value::Rational(number) => f.write_str(&number.spelt("")),
            Value::Complex(z) if z.imaginary.is_negative() => {
                write!(f, "{} - {}", z.real.spelt(""), (-&z.imaginary).spelt("i"))
            }
            Value::Complex(z) => write!(f, "{} + {}", z.real.spelt(""), z.imaginary.spelt("i")),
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
