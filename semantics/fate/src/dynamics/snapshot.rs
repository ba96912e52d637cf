//! A configuration as a person reads it.

use super::ending::Outcome;
use super::machine::{Access, Control, Machine};
use super::value::{Cell, Value};
use crate::Semantics;
use crate::statics::typed::Home;
use crate::statics::{Kind, Type};
use crate::syntax::Operator;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Inspect, Snapshot};

/// How much of a big value or a big store is shown.
const PARTS: usize = 24;
const LETTERS: usize = 200;
const CELLS: usize = 200;

impl Inspect for Machine<'_> {
    fn snapshot(&self) -> Snapshot {
        let entry = |(cell, value): (&Cell, &Value)| {
            (self.name_of(*cell), self.show(value, &self.script.variables[cell.variable].ty, &mut { PARTS }))
        };
        let others = self.store.cells.iter().filter(|(cell, _)| cell.owner != self.context.owner);
        let term = match (&self.control, self.continuation.last()) {
            (Control::Return(_), Some((waiting, _))) => waiting,
            (Control::Eval(term), _) => term,
            _ => self.focus,
        };
        Snapshot {
            span: Some(term.span).filter(|span| span.end > 0),
            control: self.show_control(),
            depth: self.continuation.len(),
            environment: self.store.owned_by(self.context.owner).take(CELLS).map(entry).collect(),
            store: others.take(CELLS).map(entry).collect(),
        }
    }

    fn frames_in_redex(&self) -> usize {
        usize::from(matches!(self.control, Control::Return(_)))
    }

    fn focus(&self, frames: usize) -> String {
        let mut shown = Printer::show(|out| Semantics::show_control(self, &self.control, out));
        if frames > 0 && !matches!(self.control, Control::Return(_)) {
            shown = format!("⟦{shown}⟧");
        }
        let plug = |inner, (_, frame): &(_, _)| Printer::plug(inner, |out| Semantics::show_frame(self, frame, out));
        self.continuation.iter().take(frames).fold(shown, plug)
    }
}

impl Machine<'_> {
    pub fn sketch(&self, value: &Value) -> String {
        self.show(value, &Type::Nothing, &mut { PARTS })
    }

    fn show_control(&self) -> String {
        let all = |values: &[Value]| self.show_all(values.iter(), |_| &Type::Nothing, &mut { PARTS });
        let one = |value: &Value| all(std::slice::from_ref(value));
        match &self.control {
            Control::Start(_) => "start".to_owned(),
            Control::Eval(_) => "eval".to_owned(),
            Control::Return(Value::Nothing) => "next".to_owned(),
            Control::Return(value) => format!("return {}", self.show(value, self.focus.ty(), &mut { PARTS })),
            Control::Apply(Operator::InPlace(_), operands) => format!("update with {}", all(operands)),
            Control::Apply(_, operands) => format!("apply to {}", all(operands)),
            Control::Access(Access::Load(pointer)) => format!("load {}", one(pointer)),
            Control::Access(Access::Store(value, pointer)) => format!("store {} at {}", one(value), one(pointer)),
            Control::Access(Access::Free(pointer)) => format!("free {}", one(pointer)),
            Control::Traverse(progress) => format!("traverse from index {}", progress.index),
            Control::Halt(outcome) => match &**outcome {
                Outcome::Ok => "end".to_owned(),
                Outcome::Limit(limit) => format!("stop: {limit}"),
                Outcome::Failed(why) | Outcome::Undefined(why) | Outcome::Waiting(why) | Outcome::Unsupported(why) => {
                    format!("stop: {}", self.explain(why))
                }
            },
        }
    }

    /// A cell of another context or of the heap is told apart by its owner.
    fn name_of(&self, cell: Cell) -> String {
        let variable = &self.script.variables[cell.variable];
        let is_plain = cell.owner == self.context.owner || matches!(variable.home, Home::Global | Home::External);
        if is_plain { variable.name.to_string() } else { format!("{}#{}", variable.name, cell.owner) }
    }

    /// The type, where it is known, names the fields of a structure.
    fn show(&self, value: &Value, ty: &Type, parts: &mut usize) -> String {
        let element = |_| ty.element().unwrap_or(&Type::Nothing);
        match (value, ty) {
            (Value::Nothing, _) => "()".to_owned(),
            (Value::Int(n), _) if n.bits() > 3 * LETTERS as u64 => format!("(an int of {} bits)", n.bits()),
            (Value::Int(n), _) => n.to_string(),
            (Value::Float(x), _) => format!("{x:?}"),
            (Value::Bool(truth), _) => format!("({truth})"),
            (Value::String(text), _) if text.len() > LETTERS => {
                format!("{:?}...", &text[..text.floor_char_boundary(LETTERS)])
            }
            (Value::String(text), _) => format!("{text:?}"),
            (Value::Null, _) => "(default)".to_owned(),
            (Value::Pointer(pointer), _) => {
                let path: String = pointer.path.iter().map(|index| format!(".{index}")).collect();
                format!("(ptr {}{path})", self.name_of(pointer.cell))
            }
            (Value::Collection(Kind::List, members), _) => {
                format!("[{}]", self.show_all(members.iter(), element, parts))
            }
            (Value::Collection(Kind::Set, members), _) => {
                format!("{{{}}}", self.show_all(members.iter(), element, parts))
            }
            (Value::Tuple(fields), Type::Structure(structure)) if fields.len() == structure.types.len() => {
                format!("({} {})", structure.name, self.show_all(fields.iter(), |index| &structure.types[index], parts))
            }
            (Value::Tuple(fields), _) => format!("({})", self.show_all(fields.iter(), |_| &Type::Nothing, parts)),
            (Value::Routine(routine, given), _) if given.is_empty() => {
                format!("<{}>", self.script.routines[*routine].name)
            }
            (Value::Routine(_, given), _) => {
                format!("<lambda given {}>", self.show_all(given.iter(), |_| &Type::Nothing, parts))
            }
        }
    }

    fn show_all<'v, 't>(
        &self,
        values: impl Iterator<Item = &'v Value>,
        ty: impl Fn(usize) -> &'t Type,
        parts: &mut usize,
    ) -> String {
        let mut shown = Vec::new();
        for (index, value) in values.enumerate() {
            let Some(left) = parts.checked_sub(1) else {
                shown.push("...".to_owned());
                break;
            };
            *parts = left;
            shown.push(self.show(value, ty(index), parts));
        }
        shown.join(" ")
    }
}
