//! A typed tree in one uniform shape, with no name that a run cannot show.

use super::footprint::{Footprint, Place};
use crate::dynamics::Value;
use crate::statics::typed::Term;
use std::collections::HashMap;
use std::rc::Rc;
use stepwright_kernel::Span;
use stepwright_kernel::limits::with_stack;

/// A node evaluates its operands from the right, then does what its kind says with its parts, and then acts.
#[derive(Clone)]
pub(super) struct Code {
    pub kind: Kind,
    /// The operator, with all that it holds besides code.
    pub label: Rc<str>,
    /// Those that it reads, assigns or binds.
    pub locals: Vec<Local>,
    pub operands: Vec<Code>,
    pub parts: Vec<Code>,
    /// What the operator itself does, locals aside.
    pub action: Footprint,
    pub origin: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Value,
    Operator,
    Read,
    Assign,
    /// Declares locals for the rest of its sequence.
    Bind,
    /// Declares locals for its one part.
    Scope,
    /// Runs its parts in turn, and has the value of the last.
    Sequence,
    /// Stands for its operand.
    Constant,
    /// Runs its one part, which is the function's body in the scope of its arguments.
    Call,
    Return,
    Fail,
    /// Runs one of its parts, and has its value.
    Branch,
    /// May run its part.
    Maybe,
    /// Runs its parts any number of times.
    Loop,
    /// Does not run its parts.
    Quote,
}

#[derive(Clone, Copy)]
pub(super) struct Local {
    pub number: usize,
    /// Where its name starts. A temporary of the checker has no name.
    pub declared: Option<(u32, u32)>,
}

impl PartialEq for Local {
    fn eq(&self, other: &Local) -> bool {
        self.number == other.number
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        (self.kind, &self.label, &self.locals) == (other.kind, &other.label, &other.locals)
            && with_stack(|| self.operands == other.operands && self.parts == other.parts)
    }
}

impl Code {
    pub fn new(kind: Kind, origin: &Term) -> Code {
        let (locals, operands, parts, origin) = (Vec::new(), Vec::new(), Vec::new(), origin.clone());
        Code { kind, label: "".into(), locals, operands, parts, action: Footprint::default(), origin }
    }

    pub fn value(value: &Value, origin: &Term) -> Code {
        Code { label: format!("{value:?}").into(), ..Code::new(Kind::Value, origin) }
    }

    /// No sequence is an item of another, and none has an item that does nothing.
    pub fn sequence(items: impl IntoIterator<Item = Code>, origin: &Term) -> Code {
        let nothing = Code::value(&Value::Unit, origin);
        let mut parts = Vec::from_iter(items.into_iter().flat_map(Code::items));
        let Some(last) = parts.pop() else { return nothing };
        parts.retain(|item| *item != nothing);
        if parts.is_empty() {
            return last;
        }
        parts.push(last);
        Code { parts, ..Code::new(Kind::Sequence, origin) }
    }

    /// The items of a sequence, or else the code alone.
    pub fn items(self) -> Vec<Code> {
        if self.kind == Kind::Sequence { self.parts } else { vec![self] }
    }

    /// It comes from this stretch of the text.
    pub fn is_within(&self, span: Span) -> bool {
        let own = self.origin.span;
        own.file == span.file && span.start <= own.start && own.end <= span.end
    }

    /// The code and all that is in it, each node before its own.
    pub fn nodes(&self) -> impl Iterator<Item = &Code> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|code| pending.extend(code.parts.iter().chain(&code.operands)))
        })
    }

    /// Changes each node, after all that is in it.
    pub fn mapped(mut self, change: &mut impl FnMut(Code) -> Code) -> Code {
        for children in [&mut self.operands, &mut self.parts] {
            *children = std::mem::take(children).into_iter().map(|child| with_stack(|| child.mapped(change))).collect();
        }
        change(self)
    }

    /// What the node does once its operands and parts have run.
    pub fn own_footprint(&self) -> Footprint {
        let locals = self.locals.iter().map(|local| Place::Local(local.number));
        match self.kind {
            Kind::Read => self.action.clone().reading(locals),
            Kind::Assign | Kind::Bind => self.action.clone().writing(locals),
            kind => Footprint { returns: kind == Kind::Return, ..self.action.clone() },
        }
    }

    /// All that running it may do, but to the locals that end with it.
    pub fn footprint(&self) -> Footprint {
        let mut all = self.own_footprint();
        let run = self.parts.iter().filter(|_| self.kind != Kind::Quote);
        self.operands.iter().chain(run).for_each(|child| all.add(with_stack(|| child.footprint())));
        let binders = self.parts.iter().filter(|item| self.kind == Kind::Sequence && item.kind == Kind::Bind);
        for local in binders.chain((self.kind == Kind::Scope).then_some(self)).flat_map(|binder| &binder.locals) {
            all.reads.remove(&Place::Local(local.number));
            all.writes.remove(&Place::Local(local.number));
        }
        all.returns &= self.kind != Kind::Call;
        all
    }

    /// With each constant replaced by its value, and the locals numbered in the order in which they are bound. `None`
    /// if one is used that is not bound.
    pub fn canonical(self) -> Option<Code> {
        let mut code = self.mapped(&mut |mut code| match code.kind {
            Kind::Constant => code.operands.remove(0),
            Kind::Sequence => Code::sequence(code.parts, &code.origin),
            _ => code,
        });
        code.renumber(&mut HashMap::new(), &mut 0).map(|()| code)
    }

    fn renumber(&mut self, numbers: &mut HashMap<usize, usize>, bound: &mut usize) -> Option<()> {
        self.operands.iter_mut().rev().try_for_each(|operand| with_stack(|| operand.renumber(numbers, bound)))?;
        for local in &mut self.locals {
            if matches!(self.kind, Kind::Bind | Kind::Scope) {
                *bound += 1;
                numbers.insert(local.number, *bound);
            }
            local.number = *numbers.get(&local.number)?;
        }
        self.parts.iter_mut().try_for_each(|part| with_stack(|| part.renumber(numbers, bound)))
    }
}

/// What some code does, one piece after another.
pub(super) fn footprint_of(all: &[Code]) -> Footprint {
    let mut footprint = Footprint::default();
    all.iter().for_each(|code| footprint.add(code.footprint()));
    footprint
}
