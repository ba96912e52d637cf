//! How a narrative ends, and the message that says why.

use super::machine::{Control, Machine};
use super::store::Death;
use super::value::{Pointer, Value};
use crate::statics::Type;
use crate::statics::typed::{Home, Variable};
use serde_json::Value as Json;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Int, Span, line_and_column};

#[derive(Clone)]
pub(crate) enum Outcome<'p> {
    Ok,
    Failed(Reason<'p>),
    Undefined(Reason<'p>),
    Waiting(Reason<'p>),
    Unsupported(Reason<'p>),
    Limit(String),
}

#[derive(Clone)]
pub(crate) enum Reason<'p> {
    Said(&'static str),
    Missing(&'p Variable),
    Mistyped(&'p Variable),
    NoIndex(Int, usize),
    Unreadable(Rc<str>, Type),
    Dead(Pointer),
    Unanswered,
    NoSuchOption(&'p Json),
    Unfit(&'p Json),
}

semantics! {
    in dynamics;

    /// How a narrative ends.
    sort outcome "O": Outcome<'p>;
    form outcome "the end" = Outcome::Ok;
    form outcome "failed: R" = Outcome::Failed(R);
    /// The manual gives what comes next no meaning.
    form outcome "undefined: R" = Outcome::Undefined(R);
    form outcome "waiting: R" = Outcome::Waiting(R);
    form outcome "over the limit" match Outcome::Limit(_);
    form control "O" = Control::Halt(O);

    /// Why a narrative stops short. Its message also says where.
    sort reason "R": Reason<'p>, shown cx.explain(it);
    form reason "#string" make Reason::Said(string);
    form reason "x is missing" make Reason::Missing(x);
    form reason "x is mistyped" make Reason::Mistyped(x);
    form reason "no index i among ℓ" make Reason::NoIndex(i, ell);
    form reason "t spells no τ" make Reason::Unreadable(t, tau);
    form reason "p is used after its end" make Reason::Dead(p);
    form reason "no answer to the choice" make Reason::Unanswered;
    form reason "A picks no option" make Reason::NoSuchOption(A);
    form reason "A does not fit" make Reason::Unfit(A);
}

impl Machine<'_> {
    /// The message of a machine that has stopped.
    pub fn explain(&self, reason: &Reason) -> String {
        let external = |Variable { name, ty, .. }: &Variable| format!("the external `{name}`, of type {ty},");
        let why = match reason {
            Reason::Said(why) => (*why).to_owned(),
            Reason::Missing(variable) => format!("{} has no value in the input", external(variable)),
            Reason::Mistyped(variable) => format!("{} has a value of another type in the input", external(variable)),
            Reason::NoIndex(index, length) => format!("there is no index {index} in a collection of {length}"),
            Reason::Unreadable(text, ty) => format!("`{text:.40}` cannot be cast to {ty}"),
            Reason::Dead(pointer) => self.obituary(pointer).unwrap_or_default(),
            Reason::Unanswered => format!("no answer is left for a choice among {}", self.options()),
            Reason::NoSuchOption(answer) => format!("the answer {answer} is none of {}", self.options()),
            Reason::Unfit(answer) => {
                format!("the answer {answer} is not of this prompt's type, or not within its bounds")
            }
        };
        let at = if let Reason::Missing(it) | Reason::Mistyped(it) = reason { it.span } else { self.focus.span };
        format!("{why} ({})", self.place(at))
    }

    fn obituary(&self, pointer: &Pointer) -> Option<String> {
        let (variable, Death { step, span }) =
            (&self.script.variables[pointer.cell.variable], self.store.death(pointer)?);
        let (born, died) = (self.place(variable.span), self.place(span));
        let (what, how) = match variable.home {
            Home::Heap => (format!("the element allocated on {born}"), "it was freed"),
            _ => (format!("the local `{}`, declared on {born},", variable.name), "its context ended"),
        };
        Some(format!("{what} died at step {step}, when {how} on {died}; a pointer to it is used afterwards"))
    }

    fn options(&self) -> String {
        const OPTIONS: usize = 100;
        const LETTERS: usize = 1000;
        let numbered = self.offers.iter().take(OPTIONS).enumerate().map(|(index, offer)| match &offer.label {
            Value::String(label) => format!("{index}: {:?}", format!("{:.LETTERS$}", label.trim())),
            _ => format!("{index}: an event"),
        });
        let others = (self.offers.len() > OPTIONS).then(|| format!("and {} more", self.offers.len() - OPTIONS));
        numbered.chain(others).collect::<Vec<_>>().join(", ")
    }

    fn place(&self, span: Span) -> String {
        let (name, text) = self.program.file(span.file);
        let (line, _) = line_and_column(text, span.start as usize);
        if span.file == 0 { format!("line {line}") } else { format!("line {line} of {name}") }
    }
}
