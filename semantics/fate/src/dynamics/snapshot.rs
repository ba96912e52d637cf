//! A configuration as a person reads it.

use super::machine::{Access, Control, Machine, Outcome};
use super::value::{Cell, Value};
use crate::statics::typed::Home;
use crate::statics::{Kind, Type};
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
}

impl Machine<'_> {
    fn show_control(&self) -> String {
        let all = |values: &[Value]| self.show_all(values.iter(), |_| &Type::Nothing, &mut { PARTS });
        let one = |value: &Value| all(std::slice::from_ref(value));
        match &self.control {
            Control::Start(_) => "start".to_owned(),
            Control::Eval => "eval".to_owned(),
            Control::Return(Value::Nothing) => "next".to_owned(),
            Control::Return(value) => format!("return {}", self.show(value, &self.focus.ty, &mut { PARTS })),
            Control::Apply(_, operands) => format!("apply to {}", all(operands)),
            Control::Update(_, operands) => format!("update with {}", all(operands)),
            Control::Access(pointer, Access::Load) => format!("load {}", one(pointer)),
            Control::Access(pointer, Access::Store(value)) => format!("store {} at {}", one(value), one(pointer)),
            Control::Access(pointer, Access::Free) => format!("free {}", one(pointer)),
            Control::Traverse(progress) => format!("traverse from index {}", progress.index),
            Control::Halt(Outcome::Ok) => "end".to_owned(),
            Control::Halt(
                Outcome::Failed(why)
                | Outcome::Undefined(why)
                | Outcome::Waiting(why)
                | Outcome::Unsupported(why)
                | Outcome::Limit(why),
            ) => format!("stop: {why}"),
        }
    }

    /// A cell of another context or of the heap is told apart by its owner.
    fn name_of(&self, cell: Cell) -> String {
        let variable = &self.script.variables[cell.variable];
        let is_plain = cell.owner == self.context.owner || matches!(variable.home, Home::Global | Home::External);
        if is_plain { variable.name.clone() } else { format!("{}#{}", variable.name, cell.owner) }
    }

    /// The type, where it is known, names the fields of a structure.
    fn show(&self, value: &Value, ty: &Type, parts: &mut usize) -> String {
        let element = |_| ty.element().unwrap_or(&Type::Nothing);
        match (value, ty) {
            (Value::Nothing, _) => "()".to_owned(),
            (Value::Int(n), _) if n.bits() > 3 * LETTERS as u64 => format!("(an int of {} bits)", n.bits()),
            (Value::Int(_) | Value::Float(_), _) => value.spelling().unwrap_or_default().to_string(),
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
