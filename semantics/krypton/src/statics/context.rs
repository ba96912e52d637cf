//! The checker's state. Rules reach it only through the vocabulary in `notation.rs`.

use super::typed::{Callee, Constant, Expr, Slot, Term, Variable};
use crate::notation::Type;
use crate::syntax::tree::{Binder, Name};
use std::collections::BTreeMap;
use std::fmt;
use std::mem::take;
use std::rc::Rc;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::notation::Scoped;
use stepwright_kernel::{Derivation, Scopes, Span};

#[derive(Default)]
pub(crate) struct Checker {
    pub derivation: Derivation,
    /// Γ
    pub scope: Scope,
    /// The functions and constants that the script declares.
    pub declared: BTreeMap<Rc<str>, Meaning>,
    /// How many of them are functions.
    pub functions: usize,
    /// Every variable so far, by slot.
    pub variables: Vec<Variable>,
    pub notes: Notes,
}

/// What is known at one place in a script.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub variables: Scopes<Meaning>,
    /// In a function, the variables of the top level.
    pub hidden: Scopes<Meaning>,
    pub body: Body,
    pub loops: usize,
    /// The variables that the `For`s around this place declare.
    pub counters: Scopes<()>,
}

/// What a `Return` here would end.
#[derive(Clone, Copy, Default)]
pub(crate) enum Body {
    #[default]
    TopLevel,
    Function(Option<Type>),
}

/// What a name is bound to.
#[derive(Clone)]
pub(crate) enum Meaning {
    Variable(Binder, Type, Slot),
    Constant(Type, Rc<Expr>),
    Function(Rc<[Type]>, Option<Type>, Callee),
}

impl Scoped for Checker {
    type Saved = Scope;

    fn save(&self) -> Scope {
        self.scope.clone()
    }

    fn restore(&mut self, saved: &Scope) {
        self.scope = saved.clone();
    }
}

impl Checker {
    pub fn new(derivation: Derivation, notes: Notes) -> Checker {
        Checker { derivation, notes, ..Checker::default() }
    }

    pub fn add_variable(&mut self, binder: Binder, name: &Name, datatype: Type) -> Slot {
        let slot = self.variables.len();
        self.variables.push(Variable { name: name.node.clone(), datatype });
        self.scope.variables.declare(&name.node, Meaning::Variable(binder, datatype, slot));
        self.notes.note_local(name.span, slot, &datatype);
        slot
    }

    pub fn add_constant(&mut self, name: &Name, datatype: Type, value: Expr) {
        self.declared.insert(name.node.clone(), Meaning::Constant(datatype, value.into()));
    }

    pub fn add_function(&mut self, name: &Name, parameters: &[Type], returns: Option<Type>) {
        let function = Meaning::Function(parameters.into(), returns, Callee::Declared(self.functions));
        self.declared.insert(name.node.clone(), function);
        self.functions += 1;
    }

    pub fn enter_loop(&mut self, counter: Option<&Name>) {
        self.scope.loops += 1;
        counter.into_iter().for_each(|name| self.scope.counters.declare(&name.node, ()));
    }

    pub fn enter_function(&mut self, returns: Option<Type>) {
        let hidden = take(&mut self.scope.variables);
        self.scope = Scope { hidden, body: Body::Function(returns), ..Scope::default() };
    }

    pub fn note_name(&mut self, name: &Name, meaning: &Meaning) {
        if let Meaning::Variable(_, datatype, slot) = meaning {
            self.notes.note_local(name.span, *slot, datatype);
        }
    }

    pub fn note_type(&mut self, span: Span, datatype: Type) {
        if datatype != Type::Untyped {
            self.notes.note_type(span, &datatype);
        }
    }
}

/// What the typed tree needs of a binding. Each is asked only after a premise has found a binding of that kind.
impl Meaning {
    pub fn slot(&self) -> Slot {
        let Meaning::Variable(.., slot) = self else { unreachable!("{self} has no slot") };
        *slot
    }

    pub fn callee(&self) -> Callee {
        let Meaning::Function(.., callee) = self else { unreachable!("{self} is not called") };
        *callee
    }

    pub fn read(&self, name: &Name) -> Term {
        match self {
            Meaning::Constant(_, value) => Term::Constant(Constant { name: name.node.clone(), value: value.clone() }),
            variable => Term::Variable(variable.slot()),
        }
    }
}

/// As a message names it.
impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Meaning::Variable(_, datatype, _) => write!(f, "a variable of type {datatype}"),
            Meaning::Constant(datatype, _) => write!(f, "a constant of type {datatype}"),
            Meaning::Function(..) => f.write_str("a function"),
        }
    }
}
