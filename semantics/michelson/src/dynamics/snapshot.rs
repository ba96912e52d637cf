//! A configuration as a trace shows it. Each instruction that is still to run counts as a frame.

use super::machine::{Configuration, Halt, Question, Work};
use crate::Semantics;
use crate::data::Value;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Inspect, Snapshot};

impl Inspect for Configuration {
    fn snapshot(&self) -> Snapshot {
        let state = &self.state;
        let span = match state.pending.last().map(|pending| &pending.work) {
            _ if state.halt.is_some() => Some(state.place),
            Some(Work::Code(code, next)) => Some(code.instructions()[*next].source.span()),
            Some(Work::Command(_, place)) => Some(*place),
            None => None,
        };
        // An empty span is that of code which came as data.
        let span = span.filter(|span| span.start < span.end);
        let control = self.focus(self.frames_in_redex());
        Snapshot { span, control, depth: state.instructions_left(), ..Snapshot::default() }
    }

    fn frames_in_redex(&self) -> usize {
        usize::from(!self.state.pending.is_empty())
    }

    fn focus(&self, frames: usize) -> String {
        if let Some(halt) = &self.state.halt {
            return Printer::show(|out| show_halt(halt, out));
        }
        let pending = self.state.pending.iter().rev().flat_map(|pending| {
            let (written, made) = match &pending.work {
                Work::Code(code, next) => (&code.instructions()[*next..], None),
                Work::Command(command, _) => (&[][..], Some(Err(command))),
            };
            written.iter().map(|instruction| Ok(&instruction.source)).chain(made)
        });
        let mut code = Printer::show(|out| {
            out.each(pending.take(frames), " ; ", |out, next| match next {
                Ok(source) => out.write(source),
                Err(command) => Semantics::show_command(&self.state, command, out),
            })
        });
        if let Some((cut, _)) = code.char_indices().nth(CODE_SHOWN) {
            code.replace_range(cut.., "…");
        }
        Printer::show(|out| {
            out.write(format_args!("{code}{}", if frames > 0 { " / " } else { "" }));
            show_stack(&self.stack, out);
        })
    }
}

/// So that there is room for the top of the stack.
const CODE_SHOWN: usize = 28;

pub(super) fn show_stack(stack: &[Value], out: &mut Printer) {
    out.each(stack.iter().rev(), "", |out, value| out.write(format_args!("{value} : ")));
    out.write("[]");
}

fn show_halt(halt: &Halt, out: &mut Printer) {
    match halt {
        Halt::Failed(value, _) => out.write(format_args!("failed with {value}")),
        Halt::Overflow => out.write("overflow"),
        Halt::Underflow => out.write("underflow"),
        Halt::OutOfFuel => out.write("out of fuel"),
        Halt::Refused(refusal) => out.write(refusal),
        Halt::Asking(Question::View { address, signature, argument }) => {
            out.write(format_args!("ask {address} for the view {:?} on {argument}", signature.0))
        }
        Halt::Asking(Question::Execute { argument, .. }) => {
            out.write(format_args!("ask the lambda's owner, on {argument}"))
        }
    }
}
