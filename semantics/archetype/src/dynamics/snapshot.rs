//! A configuration as a trace shows it.

use super::machine::{Configuration, Control, Frame, Outcome};
use super::{Value, show};
use crate::statics::typed::Slot;
use crate::{Semantics, boundary};
use stepwright_kernel::explore::Branch;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Inspect, Snapshot, Span};

impl Inspect for Configuration<'_> {
    fn snapshot(&self) -> Snapshot {
        let span = self.place();
        let control = match &self.control {
            Control::Eval(_) => "eval".to_owned(),
            Control::Value(value) => format!("value {}", boundary::sketch(value)),
            Control::Return(value) => format!("return {}", boundary::sketch(value)),
            Control::Halt(outcome) => outcome.to_string(),
        };
        let shown = |(slot, value): (&Slot, &Value)| {
            let slot = &self.contract.slots[*slot];
            (slot.name.clone(), boundary::show_briefly(value, &slot.ty))
        };
        let environment = self.locals.iter().filter(|(slot, _)| self.is_in_scope(**slot, span)).map(shown).collect();
        let store = self.store.iter().map(shown).collect();
        Snapshot { span, control, depth: self.frames.len(), environment, store }
    }

    fn place(&self) -> Option<Span> {
        match &self.control {
            Control::Eval(term) => Some(term.span),
            Control::Value(_) | Control::Return(_) => self.waiting(),
            Control::Halt(_) => None,
        }
    }

    fn branch(&self) -> Option<Branch> {
        self.next_branch()
    }

    fn redex_span(&self) -> Option<Span> {
        match (&self.control, self.frames.last()) {
            (Control::Eval(term), _) => Some(term.span),
            (_, Some(Frame::Rest(_) | Frame::Each(..) | Frame::Count(..))) => None,
            _ => self.waiting(),
        }
    }

    fn frames_in_redex(&self) -> usize {
        usize::from(matches!(self.control, Control::Value(_) | Control::Return(_)))
    }

    fn focus(&self, frames: usize) -> String {
        let value = |it| show::value(it, self.type_of_control().as_ref());
        let shown = match (&self.control, self.frames.last().filter(|_| frames > 0)) {
            (Control::Eval(term), Some(_)) => format!("⟦{}⟧", Printer::show(|out| show::term(self, term, out))),
            (Control::Value(it), Some(Frame::Only(of) | Frame::Left(of, _) | Frame::Right(of))) => {
                show::grouped(of, value(it), it)
            }
            (Control::Value(it), _) => value(it),
            (Control::Return(it), _) => format!("returning {}", value(it)),
            (control, _) => Printer::show(|out| Semantics::show_control(self, control, out)),
        };
        let plug = |inner, frame| Printer::plug(inner, |out| Semantics::show_frame(self, frame, out));
        self.frames.iter().take(frames).fold(shown, plug)
    }
}

impl Configuration<'_> {
    fn waiting(&self) -> Option<Span> {
        self.frames.last()?.span()
    }

    /// A local keeps its slot after its scope ends, where nothing can name it.
    pub(super) fn is_in_scope(&self, slot: Slot, at: Option<Span>) -> bool {
        let scope = self.contract.slots[slot].scope;
        at.is_some_and(|at| at.file == scope.file && scope.start < at.end && at.start < scope.end)
    }
}

impl Frame<'_> {
    /// The source of the term that it belongs to.
    pub(super) fn span(&self) -> Option<Span> {
        use Frame::*;
        match self {
            Only(term) | Right(term) | Left(term, _) | Operands(term, _) | Gather(term, ..) => Some(term.span),
            Horner(span, _) | Caller(span, _) | Viewer(span, _) => Some(*span),
            Each(body, _) | Count(_, body, _) => Some(body.span),
            Rest(rest) => rest.first().map(|next| next.span),
            Top(_) => None,
        }
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Outcome::Done(_) => f.write_str("done"),
            Outcome::Failed(error) => write!(f, "failed with {}", boundary::show_untyped(error)),
            Outcome::Overflow => f.write_str("overflow"),
            Outcome::Refused(refusal) => refusal.fmt(f),
            Outcome::Asks(question) => write!(f, "{question:?}"),
        }
    }
}
