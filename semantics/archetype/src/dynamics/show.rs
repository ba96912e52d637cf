//! Shows terms and frames by the forms of redexes, so that no notation is declared twice.
//!
//! An operand that is not yet a value is passed to those forms as a verbatim value.

use super::Value;
use super::machine::{Configuration, Frame};
use super::sequences::{Pile, Queue};
use crate::Semantics;
use crate::statics::typed::{Flow, Op, Slot, Term};
use std::cell::Cell;
use stepwright_kernel::notation::Printer;

/// Operands past these are left out.
const OPERANDS: usize = 12;
const RESULTS: usize = 3;

thread_local! {
    /// The terms that the one in hand may still show, which bounds the work on a wide or deep tree.
    static BUDGET: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn name<'c>(cx: &'c Configuration, slot: Slot) -> std::borrow::Cow<'c, str> {
    match cx.contract.slots[slot].name.as_str() {
        "" => format!("${slot}").into(),
        name => name.into(),
    }
}

pub(super) fn term<'p>(cx: &Configuration<'p>, term: &'p Term, out: &mut Printer) {
    let outer = BUDGET.get();
    match outer.unwrap_or(40).checked_sub(1) {
        Some(left) => {
            BUDGET.set(Some(left));
            operator(cx, term, (term.operands.len(), Vec::new()), out);
        }
        None => out.write("…"),
    }
    outer.is_none().then(|| BUDGET.set(None));
}

/// An operator with this many operands that are still terms, and then these.
pub(super) fn operator<'p>(
    cx: &Configuration<'p>,
    of: &'p Term,
    (pending, rest): (usize, Vec<Value>),
    out: &mut Printer,
) {
    let is_infix = matches!(of.op, Op::Arithmetic(_) | Op::Flow(Flow::And(_) | Flow::Or(_)));
    let unevaluated = |operand| {
        Value::verbatim(&Printer::show(|out| {
            is_infix.then(|| out.operand());
            term(cx, operand, out)
        }))
    };
    let skipped = (pending > OPERANDS).then(|| Value::verbatim("…"));
    let operands =
        skipped.into_iter().chain(of.operands[pending.saturating_sub(OPERANDS)..pending].iter().map(unevaluated));
    Semantics::show_redex(cx, (of, &Vec::from_iter(operands.chain(rest))), out);
}

/// An operator that waits for one operand, and has those after it.
pub(super) fn waiting<'p>(cx: &Configuration<'p>, of: &'p Term, known: Vec<Value>, out: &mut Printer) {
    let (hole, pending) = (Value::verbatim(&out.filler()), of.operands.len().saturating_sub(known.len() + 1));
    operator(cx, of, (pending, [vec![hole], known].concat()), out);
}

pub(super) fn resumption<'p>(cx: &Configuration<'p>, (frame, value): (&Frame<'p>, &Value), out: &mut Printer) {
    let value = Printer::show(|out| Semantics::show_value(value, out));
    out.write(Printer::plug(value, |out| Semantics::show_frame(cx, frame, out)));
}

/// Code that is going through a container. Only its last results are shown, so that the hole is in sight.
pub(super) fn gathering<'p>(cx: &Configuration<'p>, code: &'p Term, state: (&Value, &Pile, &Queue), out: &mut Printer) {
    let (source, results, left) = state;
    out.write(if results.len() > RESULTS { "[…; " } else { "[" });
    for result in Vec::from_iter(results.iter().take(RESULTS)).into_iter().rev() {
        Semantics::show_value(result, out);
        out.write("; ");
    }
    out.hole();
    out.write("; ");
    Semantics::show_inlined(cx, code, out);
    out.write(" for ");
    Semantics::show_queue(cx, left, out);
    out.write("] from ");
    Semantics::show_value(source, out);
}

/// A literal of a list, a set or a map.
pub(super) fn bracketed(elements: &[Value], out: &mut Printer) {
    out.write("[");
    out.each(elements, "; ", |out, element| Semantics::show_value(element, out));
    out.write("]");
}

/// Variables with their values.
pub(super) fn names<'v>(cx: &Configuration, all: impl Iterator<Item = (&'v Slot, &'v Value)>, out: &mut Printer) {
    out.write("{");
    out.each(all, "; ", |out, (slot, value)| {
        let shown = crate::boundary::show_briefly(value, &cx.contract.slots[*slot].ty);
        out.write(format_args!("{} = {shown}", name(cx, *slot)))
    });
    out.write("}");
}

/// The body of a function, with those of its caller's locals that are in scope at the call.
pub(super) fn called(cx: &Configuration, frame: &Frame, locals: &super::Store, out: &mut Printer) {
    out.hole();
    out.write(" called from ");
    names(cx, locals.iter().filter(|(slot, _)| cx.is_in_scope(**slot, frame.span())), out);
}
