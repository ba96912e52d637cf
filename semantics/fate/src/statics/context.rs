//! What the judgements know at each point of a program, and the pieces of the typed tree that they build.

use super::typed::{Home, Literal, Op, Routine, Script, Term, Variable};
use super::{Judged, Survey, Type};
use crate::syntax::{self, Form, Node, Operator};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use stepwright_kernel::notation::Scoped;
use stepwright_kernel::{Derivation, Map, Program, Refusal, Span, Stack, limits};

pub(crate) struct Checker<'p> {
    pub derivation: Derivation,
    pub program: &'p Program,
    pub script: Script,
    pub postponed: Vec<Part>,
    pub survey: Option<Survey>,
    scope: Scope,
    declared: Declared,
    /// All sequences and all globals are known before any instruction is judged.
    sequences: HashMap<Rc<str>, (Type, usize)>,
    globals: HashMap<Rc<str>, usize>,
    loaded: HashSet<u32>,
    /// The size of the program with each inclusion written out.
    bytes: usize,
}

/// What ends with the construct that made it. Cloning is O(1).
#[derive(Clone, Default)]
pub(crate) struct Scope {
    locals: Map<Rc<str>, usize>,
    /// The locals of the contexts around this one, which it cannot see.
    unseen: Stack<Map<Rc<str>, usize>>,
    /// The first variable that the innermost level can have declared.
    level: usize,
    /// The locals that a `for` among choices has declared.
    counters: Map<Rc<str>, usize>,
    in_loop: bool,
    passing_a_word: bool,
    /// Among the choices of a `player_choice!`: the first variable that it declares.
    offering: Option<usize>,
    loading: Stack<u32>,
}

/// What is known only from its declaration on, with its index if it has one. Cloning is O(1).
pub(crate) type Declared = Map<(Namespace, Rc<str>), (Type, usize)>;

/// What is judged once all declarations are known.
#[derive(Clone)]
pub(crate) struct Part {
    pub span: Span,
    pub content: Content,
    pub declared: Declared,
}

#[derive(Clone)]
pub(crate) enum Content {
    Instructions(Vec<Node>),
    /// The name of a global, and its first value.
    Value(Rc<str>, Node),
    /// The name of a sequence or of an instruction, the names and the types of its parameters, and its body.
    Body(Namespace, Rc<str>, Vec<Node>, Vec<Type>, Vec<Node>),
}

impl Part {
    pub fn new(span: Span, content: Content) -> Part {
        Part { span, content, declared: Declared::default() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Namespace {
    Local,
    Level,
    Outer,
    Global,
    External,
    AnyGlobal,
    Type,
    Sequence,
    Effect,
    Event,
    Instruction,
    Computation,
    ExtraInstruction,
    ExtraComputation,
}

#[derive(Clone)]
pub(crate) enum Mark {
    InRoutine,
    NewLevel,
    InLoop(bool),
    AmongChoices(bool),
    Counting(Rc<str>),
    PassingAWord(bool),
    Loading(u32),
    Loaded(u32),
    At(Declared),
}

impl Scoped for Checker<'_> {
    type Saved = Scope;

    fn save(&self) -> Scope {
        self.scope.clone()
    }

    fn restore(&mut self, saved: &Scope) {
        self.scope = saved.clone();
    }
}

/// The vocabulary.
impl<'p> Checker<'p> {
    pub fn new(program: &'p Program, derivation: Derivation) -> Checker<'p> {
        let (script, postponed, scope, declared, sequences, globals, loaded) = Default::default();
        let (survey, bytes) = (None, 0);
        Checker { derivation, program, script, postponed, survey, scope, declared, sequences, globals, loaded, bytes }
    }

    /// The type of a name, with its index if it is a variable or has a body.
    pub fn look_up(&self, namespace: Namespace, name: &str) -> Option<(Type, usize)> {
        let variable = |index: &usize| (self.script.variables[*index].ty.clone(), *index);
        match namespace {
            Namespace::Local => self.scope.locals.get(name).map(variable),
            Namespace::Level => self.scope.locals.get(name).filter(|local| **local >= self.scope.level).map(variable),
            Namespace::Outer => self.scope.unseen.iter().find_map(|locals| locals.get(name)).map(variable),
            Namespace::AnyGlobal => self.globals.get(name).map(variable),
            Namespace::Sequence => self.sequences.get(name).cloned(),
            _ => self.declared.get(&(namespace, name.into())).cloned(),
        }
    }

    pub fn declare_local(&mut self, name: &Node, ty: &Type) -> Variable {
        let local = self.declare_variable(name, ty, Home::Local);
        self.scope.locals.insert(local.name.clone(), local.index);
        local
    }

    pub fn declare(&mut self, namespace: Namespace, name: &Node, ty: &Type) {
        let word: Rc<str> = name.word().unwrap_or_default().into();
        let (namespace, index) = match namespace {
            Namespace::Global => (Namespace::Global, self.declare_global(name, ty, Home::Global)),
            Namespace::External => (Namespace::Global, self.declare_global(name, ty, Home::External)),
            Namespace::Sequence | Namespace::Instruction => {
                self.script.routines.push(Routine { name: word.to_string(), ..Routine::default() });
                (namespace, self.script.routines.len() - 1)
            }
            // Its body is the lambda that has just been judged.
            Namespace::Computation => (namespace, self.script.routines.len() - 1),
            _ => (namespace, 0),
        };
        match namespace {
            Namespace::Sequence => drop(self.sequences.insert(word, (ty.clone(), index))),
            _ => drop(self.declared.insert((namespace, word), (ty.clone(), index))),
        }
    }

    fn declare_global(&mut self, name: &Node, ty: &Type, home: Home) -> usize {
        let global = self.declare_variable(name, ty, home);
        self.globals.insert(global.name.clone(), global.index);
        self.script.globals.push(global.clone());
        global.index
    }

    fn declare_variable(&mut self, name: &Node, ty: &Type, home: Home) -> Variable {
        let index = self.new_variable(name.word().unwrap_or_default(), ty, name.span, home);
        self.note_variable(name.span, index);
        self.script.variables[index].clone()
    }

    pub fn mark(&mut self, mark: &Mark) {
        match mark {
            Mark::InRoutine => {
                self.scope.unseen.push(std::mem::take(&mut self.scope.locals));
                (self.scope.in_loop, self.scope.offering) = (false, None);
            }
            Mark::NewLevel => self.scope.level = self.script.variables.len(),
            Mark::InLoop(inside) => self.scope.in_loop = *inside,
            Mark::Counting(name) => {
                self.scope.counters.extend(self.scope.locals.get(name).map(|it| (name.clone(), *it)))
            }
            Mark::PassingAWord(passing) => self.scope.passing_a_word = *passing,
            Mark::AmongChoices(among) => self.scope.offering = among.then_some(self.script.variables.len()),
            Mark::Loading(file) | Mark::Loaded(file) => {
                self.loaded.insert(*file);
                self.scope.loading.push(*file);
            }
            Mark::At(declared) => self.declared = declared.clone(),
        }
    }

    pub fn has_mark(&self, mark: &Mark) -> bool {
        match mark {
            Mark::InRoutine => !self.scope.unseen.is_empty(),
            Mark::InLoop(inside) => self.scope.in_loop == *inside,
            Mark::AmongChoices(among) => self.scope.offering.is_some() == *among,
            Mark::Loading(file) => self.scope.loading.iter().any(|loading| loading == file),
            Mark::Loaded(file) => self.loaded.contains(file),
            Mark::Counting(name) => {
                self.scope.locals.get(name).is_some_and(|it| self.scope.counters.get(name) == Some(it))
            }
            Mark::PassingAWord(passing) => self.scope.passing_a_word == *passing,
            Mark::NewLevel | Mark::At(_) => false,
        }
    }

    pub fn postpone(&mut self, part: &Part) {
        self.postponed.push(Part { declared: self.declared.clone(), ..part.clone() });
    }

    /// The file that is being loaded.
    pub fn file(&self) -> u32 {
        self.scope.loading.last().copied().unwrap_or_default()
    }

    pub fn read_file(&mut self, file: u32) -> Judged<Vec<Node>> {
        let text = self.program.file(file).1;
        self.bytes += text.len();
        if self.bytes > limits::SOURCE_BYTES {
            let what = "the size of a program in bytes, with each inclusion written out,";
            return Err(Refusal::Error(limits::passed(what, limits::SOURCE_BYTES)));
        }
        if self.scope.loading.len() > limits::NESTING {
            return Err(Refusal::Error(limits::passed("the depth of files that load each other", limits::NESTING)));
        }
        syntax::parse(file, text)
    }
}

/// For messages.
impl Checker<'_> {
    /// The built-in operator of the list at this place, as the program spells it.
    pub fn spelt(&self, list: Span) -> &str {
        let mut words = self.program.text(list).split(|letter: char| letter <= ' ' || "();".contains(letter));
        words.nth(1).unwrap_or_default()
    }

    pub fn usage(&self, list: Span) -> String {
        syntax::usage(self.spelt(list))
    }

    /// The files that lead from this one back to itself.
    pub fn cycle(&self, file: u32) -> String {
        let between = self.scope.loading.iter().copied().take_while(|loading| *loading != file);
        let mut names =
            Vec::from_iter([file].into_iter().chain(between).chain([file]).map(|it| self.program.file(it).0));
        names.reverse();
        names.join(" -> ")
    }
}

/// The typed tree. Each term stands where the construct that is being judged does.
impl Checker<'_> {
    pub fn term(&self, op: Op) -> Term {
        Term::new(self.derivation.here(), op)
    }

    pub fn literal(&self, literal: Literal) -> Term {
        self.term(Op::Literal(literal))
    }

    pub fn string(&self, words: &str) -> Term {
        self.literal(Literal::String(words.into()))
    }

    pub fn apply(&self, operator: Operator, operands: impl IntoIterator<Item = Term>) -> Term {
        self.term(Op::Apply(operator, operands.into_iter().collect()))
    }

    pub fn call(&self, form: Form, operands: impl IntoIterator<Item = Term>) -> Term {
        self.apply(Operator::Plain(form), operands)
    }

    /// One instruction needs no list around it.
    pub fn block(&self, instructions: Vec<Term>) -> Term {
        match <[Term; 1]>::try_from(instructions) {
            Ok([only]) => only,
            Err(instructions) => self.term(Op::Block(instructions.into())),
        }
    }

    pub fn read(&mut self, variable: usize) -> Term {
        self.note_variable(self.derivation.here(), variable);
        self.term(Op::Read(Rc::new(self.script.variables[variable].clone())))
    }

    pub fn lambda(&mut self, parameters: Vec<Variable>, body: Term) -> Term {
        self.script.routines.push(Routine { name: "lambda".to_owned(), parameters, body });
        self.literal(Literal::Routine(self.script.routines.len() - 1))
    }

    /// Gives a declared sequence or instruction its body. That adds no instruction to the top level.
    pub fn define(&mut self, routine: usize, parameters: Vec<Variable>, instructions: Vec<Term>) -> Vec<Term> {
        let body = self.block(instructions);
        let routine = &mut self.script.routines[routine];
        (routine.parameters, routine.body) = (parameters, body);
        Vec::new()
    }

    /// A local with no name in the program, that can hold the value of a term.
    pub fn temporary(&mut self, term: &Term) -> Rc<Variable> {
        self.survey.iter_mut().for_each(|survey| survey.temporaries.extend([term.span]));
        let index = self.new_variable("temporary", term.ty(), term.span, Home::Local);
        Rc::new(self.script.variables[index].clone())
    }

    pub fn new_variable(&mut self, name: &str, ty: &Type, span: Span, home: Home) -> usize {
        let index = self.script.variables.len();
        self.script.variables.push(Variable { index, name: name.into(), ty: ty.clone(), span, home });
        index
    }

    /// The locals in scope that were declared among the choices of the innermost `player_choice!`.
    pub fn locals_of_choice(&self) -> Rc<[Variable]> {
        let inner = self.scope.locals.values().filter(|local| Some(**local) >= self.scope.offering);
        inner.map(|local| self.script.variables[*local].clone()).collect()
    }
}
