//! Shows terms and frames by the forms of redexes, so that no notation is declared twice.
//!
//! Those forms have values for operands, so each operand is shown first, and passed to them as a verbatim value.
//! Where a form has the position of a field or a constructor, the name is shown if the type is known.

use super::machine::{Configuration, Frame};
use super::sequences::{Pile, Queue};
use super::{Store, Value};
use crate::statics::ty::Type;
use crate::statics::typed::{Access, Binder, Flow, Op, Slot, Term};
use crate::{Semantics, boundary};
use std::cell::Cell;
use stepwright_kernel::notation::Printer;

/// The operands that are shown on each side of a hole.
const OPERANDS: usize = 12;
/// The elements that are shown of those that a loop has done, or has yet to do.
const ELEMENTS: usize = 3;
/// The characters that are shown of a value, so that it does not crowd out the code around it.
const VALUE: usize = 72;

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

pub(super) fn value(value: &Value, ty: Option<&Type>) -> String {
    let shown = match ty {
        _ if let Value::Unit = value => return "()".into(),
        Some(ty) => boundary::show_briefly(value, ty),
        None => boundary::sketch(value),
    };
    shown.char_indices().nth(VALUE).map_or_else(|| shown.clone(), |(end, _)| format!("{}…", &shown[..end]))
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
fn operator<'p>(cx: &Configuration<'p>, of: &'p Term, (pending, rest): (usize, Vec<String>), out: &mut Printer) {
    let is_infix = matches!(of.op, Op::Arithmetic(_) | Op::Flow(Flow::And(_) | Flow::Or(_)));
    let unevaluated = |position: usize| match &of.operands[position] {
        operand if let Op::Access(Access::Literal(it)) = &operand.op => known(cx, of, position, it),
        operand => Printer::show(|out| {
            is_infix.then(|| out.operand());
            term(cx, operand, out)
        }),
    };
    let skipped = (pending > OPERANDS).then(|| "…".to_owned());
    let operands = skipped.into_iter().chain((pending.saturating_sub(OPERANDS)..pending).map(unevaluated)).chain(rest);
    Semantics::show_redex(cx, (of, &Vec::from_iter(operands.map(|shown| Value::verbatim(&shown)))), out);
}

fn known(cx: &Configuration, of: &Term, position: usize, operand: &Value) -> String {
    grouped(of, value(operand, cx.type_of_operand(of, position).as_ref()), operand)
}

/// A rational is written as a division, so it needs parentheses beside another operator.
pub(super) fn grouped(of: &Term, shown: String, operand: &Value) -> String {
    if let (Op::Arithmetic(_), Value::Rational(_)) = (&of.op, operand) { format!("({shown})") } else { shown }
}

/// An operator that waits for the operand at a position, and has those after it.
pub(super) fn waiting<'p, 'v>(
    cx: &Configuration<'p>,
    (of, hole): (&'p Term, usize),
    after: impl IntoIterator<Item = &'v Value>,
    out: &mut Printer,
) {
    let after = after.into_iter().zip(hole + 1..).map(|(operand, position)| known(cx, of, position, operand));
    let skipped = (of.operands.len() > hole + 1 + OPERANDS).then(|| "…".to_owned());
    let rest = std::iter::once(out.filler()).chain(after.take(OPERANDS)).chain(skipped).collect();
    operator(cx, of, (hole, rest), out);
}

pub(super) fn resumption<'p>(cx: &Configuration<'p>, (frame, it): (&Frame<'p>, &Value), out: &mut Printer) {
    out.write(Printer::plug(value(it, None), |out| Semantics::show_frame(cx, frame, out)));
}

/// The first of the elements that are left.
pub(super) fn queue(left: &Queue, ty: Option<&Type>, out: &mut Printer) {
    out.each(left.iter().take(ELEMENTS), ", ", |out, element| out.write(value(element, ty)));
    out.write(match left.len() {
        0 => "ε",
        1..=ELEMENTS => "",
        _ => ", …",
    });
}

pub(super) fn rounds<'p>(cx: &Configuration<'p>, slots: &'p [Slot], left: &Queue, body: &'p Term, out: &mut Printer) {
    out.hole();
    out.write("; for ");
    out.each(slots, ", ", |out, slot| out.write(name(cx, *slot)));
    out.write(" in ");
    queue(left, Some(&cx.type_of_names(slots)), out);
    out.write(" do ");
    term(cx, body, out);
    out.write(" done");
}

/// Code that is going through a container. Only its last results are shown, so that the hole is in sight.
pub(super) fn gathering<'p>(cx: &Configuration<'p>, of: &'p Term, state: (&Value, &Pile, &Queue), out: &mut Printer) {
    let ((source, results, left), ty) = (state, cx.type_of_operand(of, 0));
    out.write(if results.len() > ELEMENTS { "[…; " } else { "[" });
    for result in Vec::from_iter(results.iter().take(ELEMENTS)).into_iter().rev() {
        out.write(format_args!("{}; ", value(result, None)));
    }
    out.hole();
    if left.len() > 0 {
        out.write("; (");
        Semantics::show_inlined(cx, of, out);
        out.write(") on each of ");
        queue(left, ty.as_ref().and_then(Type::element).as_ref(), out);
    }
    out.write(format_args!("] from {}", value(source, ty.as_ref())));
}

/// Operands between brackets, such as the elements of a list.
pub(super) fn listed([open, between, close]: [&str; 3], operands: &[Value], out: &mut Printer) {
    out.write(open);
    out.each(operands, between, |out, operand| Semantics::show_value(operand, out));
    out.write(close);
}

/// An `else` that does nothing is left out.
pub(super) fn conditional<'p>(cx: &Configuration<'p>, condition: &[Value], branches: [&'p Term; 2], out: &mut Printer) {
    listed(["if ", "", " then "], condition, out);
    term(cx, branches[0], out);
    if !matches!(branches[1].op, Op::Access(Access::Literal(Value::Unit))) {
        out.write(" else ");
        term(cx, branches[1], out);
    }
}

/// The name of a field of the term's first operand.
fn field(cx: &Configuration, of: &Term, position: usize) -> Option<String> {
    let ty = cx.type_of_operand(of, 0)?;
    let record = if let Type::Option(content) = &ty { content } else { &ty };
    Some(record.fields()?.get(position)?.name.clone())
}

pub(super) fn component(cx: &Configuration, (of, whole): (&Term, &Value), dot: &str, j: usize, out: &mut Printer) {
    Semantics::show_value(whole, out);
    out.write(field(cx, of, j).map_or_else(|| format!("[{j}]"), |name| format!("{dot}{name}")));
}

pub(super) fn copy(cx: &Configuration, (of, operands): (&Term, &[Value]), j: usize, out: &mut Printer) {
    listed(["{ ", &format!(" with {} = ", field(cx, of, j).unwrap_or_else(|| j.to_string())), " }"], operands, out);
}

pub(super) fn tuple(cx: &Configuration, (of, parts): (&Term, &[Value]), out: &mut Printer) {
    match cx.type_of(of).as_ref().and_then(Type::fields) {
        Some(fields) if fields.len() == parts.len() && parts.len() <= OPERANDS => {
            out.write("{ ");
            out.each(fields.iter().zip(parts), "; ", |out, (field, part)| {
                out.write(format_args!("{} = ", field.name));
                Semantics::show_value(part, out)
            });
            out.write(" }");
        }
        _ => listed(["(", ", ", ")"], parts, out),
    }
}

fn constructor(ty: Option<&Type>, position: usize) -> String {
    match ty {
        Some(Type::Enum(declared)) if let Some((name, _)) = declared.variants.get(position) => name.clone(),
        Some(Type::Option(_)) => if position == 0 { "none" } else { "some" }.into(),
        Some(Type::Or(..)) => if position == 0 { "left" } else { "right" }.into(),
        Some(Type::List(_)) => if position == 0 { "[]" } else { "::" }.into(),
        _ => format!("constructor {position}"),
    }
}

pub(super) fn variant(cx: &Configuration, (of, arguments): (&Term, &[Value]), j: usize, out: &mut Printer) {
    out.write(constructor(cx.type_of(of).as_ref(), j));
    (!arguments.is_empty()).then(|| listed(["(", ", ", ")"], arguments, out));
}

pub(super) fn arms<'p>(
    cx: &Configuration<'p>,
    (of, subject): (&Term, &[Value]),
    arms: &'p [Binder],
    out: &mut Printer,
) {
    let ty = cx.type_of_operand(of, 0);
    listed(["match ", "", " with "], subject, out);
    out.each(arms.iter().enumerate(), " | ", |out, (position, arm)| {
        let names = Vec::from_iter(arm.slots.iter().take(OPERANDS).map(|slot| name(cx, *slot)));
        out.write(match constructor(ty.as_ref(), position) {
            pattern if names.is_empty() => pattern,
            pattern if pattern == "::" => names.join(" :: "),
            pattern => format!("{pattern}({})", names.join(", ")),
        });
        out.write(" -> ");
        term(cx, &arm.body, out)
    });
    out.write(" end");
}

/// Variables with their values.
pub(super) fn names<'v>(cx: &Configuration, all: impl Iterator<Item = (&'v Slot, &'v Value)>, out: &mut Printer) {
    out.write("{");
    out.each(all, "; ", |out, (slot, it)| {
        out.write(format_args!("{} = {}", name(cx, *slot), value(it, Some(&cx.contract.slots[*slot].ty))))
    });
    out.write("}");
}

/// The body of a function, with those of its caller's locals that are in scope at the call.
pub(super) fn called(cx: &Configuration, frame: &Frame, locals: &Store, out: &mut Printer) {
    out.hole();
    out.write(" called from ");
    names(cx, locals.iter().filter(|(slot, _)| cx.is_in_scope(**slot, frame.span())), out);
}
