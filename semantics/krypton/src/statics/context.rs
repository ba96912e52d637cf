//! What is known at one place in a script.

use super::library;
use super::typed::{Callee, Expr, Slot, Type, Variable};
use crate::syntax::tree::{Binder, Name};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Derivation, Refusal, Scopes, Span};

pub(super) struct Context {
    pub derivation: Derivation,
    pub locals: Scopes<Local>,
    /// Functions and constants, built in or declared.
    pub globals: BTreeMap<Rc<str>, Meaning>,
    /// The variables of the top level, which no function can see.
    pub top_level: BTreeSet<Rc<str>>,
    pub body: Body,
    /// The loops around this place.
    pub loops: usize,
    pub variables: Vec<Variable>,
    pub constants: Vec<Expr>,
    pub notes: Notes,
}

/// What a `Return` here would end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    TopLevel,
    Function(Option<Type>),
}

/// What a name is bound to.
#[derive(Clone)]
pub(super) enum Meaning {
    Variable(Local),
    Constant(usize, Type),
    Function(Rc<Signature>),
}

#[derive(Clone, Copy)]
pub(super) struct Local {
    pub slot: Slot,
    pub datatype: Type,
    pub binder: Binder,
}

pub(super) struct Signature {
    pub callee: Callee,
    pub parameters: Vec<Type>,
    pub returns: Option<Type>,
}

impl Context {
    pub fn new(derivation: Derivation) -> Context {
        let mut cx = Context {
            derivation,
            locals: Scopes::default(),
            globals: BTreeMap::new(),
            top_level: BTreeSet::new(),
            body: Body::TopLevel,
            loops: 0,
            variables: Vec::new(),
            constants: Vec::new(),
            notes: Notes::default(),
        };
        library::install(&mut cx);
        cx
    }

    pub fn add_variable(&mut self, name: &Name, datatype: Type, binder: Binder) -> Local {
        let local = Local { slot: self.variables.len(), datatype, binder };
        self.variables.push(Variable { name: name.node.clone(), datatype });
        self.locals.declare(&name.node, local);
        self.note_variable(name, local)
    }

    pub fn note_variable(&mut self, name: &Name, local: Local) -> Local {
        self.notes.note_local(name.span, local.slot, &local.datatype);
        local
    }

    pub fn note_type(&mut self, span: Span, value: Expr) -> Expr {
        value.datatype.inspect(|datatype| self.notes.note_type(span, datatype));
        value
    }

    pub fn add_constant(&mut self, name: &Rc<str>, datatype: Type, value: Expr) {
        self.globals.insert(name.clone(), Meaning::Constant(self.constants.len(), datatype));
        self.constants.push(value);
    }

    pub fn add_function(&mut self, name: &Rc<str>, signature: Signature) -> Rc<Signature> {
        let signature = Rc::new(signature);
        self.globals.insert(name.clone(), Meaning::Function(signature.clone()));
        signature
    }

    pub fn in_scope<T>(&mut self, judge: impl FnOnce(&mut Context) -> T) -> T {
        let outer = self.locals.open();
        let judged = judge(self);
        self.locals = outer;
        judged
    }

    pub fn in_loop<T>(&mut self, judge: impl FnOnce(&mut Context) -> T) -> T {
        self.loops += 1;
        let judged = judge(self);
        self.loops -= 1;
        judged
    }

    /// Judges in the scope of a function, where no outer variable is seen.
    pub fn in_function<T>(&mut self, returns: Option<Type>, judge: impl FnOnce(&mut Context) -> T) -> T {
        let outer = std::mem::take(&mut self.locals);
        self.body = Body::Function(returns);
        let judged = judge(self);
        (self.locals, self.body) = (outer, Body::TopLevel);
        judged
    }

    /// One premise for each of some parts, in order.
    pub fn each<P, T>(
        &mut self,
        parts: impl IntoIterator<Item = P>,
        mut judge: impl FnMut(&mut Context, P) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Refusal> {
        parts.into_iter().map(|part| judge(self, part)).collect()
    }

    /// A premise about a part that may be left out.
    pub fn optional<P, T>(
        &mut self,
        part: &Option<P>,
        judge: impl FnOnce(&mut Context, &P) -> Result<T, Refusal>,
    ) -> Result<Option<T>, Refusal> {
        part.as_ref().map(|part| judge(self, part)).transpose()
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Meaning::Variable(local) => write!(f, "a variable of type {}", local.datatype),
            Meaning::Constant(_, datatype) => write!(f, "a constant of type {datatype}"),
            Meaning::Function(_) => f.write_str("a function"),
        }
    }
}
