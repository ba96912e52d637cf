//! What the judgements know at each point of a program.

use super::typed::{Home, Routine, Script, Term, Variable};
use super::{Judged, Survey, Type};
use crate::syntax::Node;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use stepwright_kernel::{Derivation, Map, Program, Scopes, Span};

pub(super) struct Context<'p> {
    pub derivation: Derivation,
    pub program: &'p Program,
    pub script: Script,
    pub declared: Declared,
    /// Each sequence with the types of its parameters. All are known before any instruction is judged.
    pub sequences: HashMap<String, (usize, Rc<[Type]>)>,
    pub globals: HashMap<String, usize>,
    pub locals: Scopes<usize>,
    /// The locals of the contexts around this one, which it cannot see.
    pub unseen: Vec<Scopes<usize>>,
    pub setting: Setting,
    pub files: Files,
    /// What the declarations leave to be judged once they are all known.
    pub parts: Vec<(Declared, Part)>,
    pub survey: Option<Survey>,
}

/// What is known only from its declaration on. Cloning is O(1).
#[derive(Clone, Default)]
pub(super) struct Declared {
    pub types: Map<String, Type>,
    pub effects: Map<String, Rc<[Type]>>,
    /// The result and the parameters of each extra instruction or computation.
    pub extensions: Map<String, (Type, Rc<[Type]>)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    pub in_sequence: bool,
    pub in_loop: bool,
    /// Among the choices of a `player_choice!`: the first variable that it declares.
    pub offering: Option<usize>,
}

#[derive(Default)]
pub(super) struct Files {
    pub loaded: HashSet<u32>,
    /// The files being loaded, the outermost first.
    pub loading: Vec<u32>,
    /// The size of the program with each inclusion written out.
    pub bytes: usize,
}

pub(super) type Parameters = Vec<(Node, Type)>;

pub(super) enum Part {
    Instructions(Vec<Node>),
    Sequence { routine: usize, parameters: Parameters, body: Vec<Node>, span: Span },
}

impl<'p> Context<'p> {
    pub fn new(program: &'p Program, derivation: Derivation) -> Context<'p> {
        Context {
            derivation,
            program,
            script: Script::default(),
            declared: Declared::default(),
            sequences: HashMap::new(),
            globals: HashMap::new(),
            locals: Scopes::default(),
            unseen: Vec::new(),
            setting: Setting::default(),
            files: Files::default(),
            parts: Vec::new(),
            survey: None,
        }
    }

    pub fn variable(&self, name: &str) -> Option<usize> {
        self.locals.get(name).or_else(|| self.globals.get(name)).copied()
    }

    pub fn type_of(&self, variable: usize) -> Type {
        self.script.variables[variable].ty.clone()
    }

    pub fn is_unseen_local(&self, name: &str) -> bool {
        self.unseen.iter().any(|locals| locals.get(name).is_some())
    }

    /// Whether a word starts with the name of a variable, even one that this context cannot see.
    pub fn names_variable(&self, word: &str) -> bool {
        let name = word.split('.').next().unwrap_or(word);
        self.variable(name).is_some() || self.is_unseen_local(name)
    }

    pub fn declare(&mut self, name: &str, ty: Type, span: Span, home: Home) -> usize {
        let variable = self.script.variables.len();
        self.script.variables.push(Variable { name: name.to_owned(), ty, span, home });
        if home != Home::Heap {
            self.note_variable(span, variable);
        }
        match home {
            Home::Local => self.locals.declare(name, variable),
            Home::Global | Home::External => {
                self.globals.insert(name.to_owned(), variable);
                self.script.globals.push(variable);
            }
            Home::Heap => {}
        }
        variable
    }

    /// Sets a place aside for a sequence or a lambda.
    pub fn reserve(&mut self, name: &str) -> usize {
        self.script.routines.push(Routine { name: name.to_owned(), ..Routine::default() });
        self.script.routines.len() - 1
    }

    pub fn define(&mut self, routine: usize, parameters: Vec<usize>, body: Term) {
        let routine = &mut self.script.routines[routine];
        (routine.parameters, routine.body) = (parameters, body);
    }

    pub fn defer(&mut self, part: Part) {
        self.parts.push((self.declared.clone(), part));
    }

    /// Judges in an inner level, whose locals end with it.
    pub fn in_level<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let outer = self.locals.open();
        let judged = judge(self);
        self.locals = outer;
        judged
    }

    pub fn in_setting<T>(&mut self, setting: Setting, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let outer = std::mem::replace(&mut self.setting, setting);
        let judged = judge(self);
        self.setting = outer;
        judged
    }

    pub fn in_loop<T>(&mut self, in_loop: bool, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        self.in_setting(Setting { in_loop, ..self.setting }, judge)
    }

    /// Judges in a context of its own, which sees no outer local.
    pub fn in_context<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        self.unseen.push(std::mem::take(&mut self.locals));
        let judged = self.in_setting(Setting { in_sequence: true, ..Setting::default() }, judge);
        self.locals = self.unseen.pop().unwrap_or_default();
        judged
    }
}
