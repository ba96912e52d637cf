//! The context of the typing judgements: what names stand for, and what the code so far has done.

use super::definitions::{Status, Subject};
use super::ty::Type;
use super::typed::{
    Access, Arithmetic, Binder, Composite, Container, Flow, Interface, Op, Routine, Slot, SlotInfo, Term, Variable,
};
use crate::boundary::michelson::Embedded;
use crate::dynamics::Value;
use crate::syntax::tree::{Name, Path};
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::notation::Scoped;
use stepwright_kernel::{Derivation, Program, Refusal, Scopes, Span, limits};

pub(super) type Judged<T> = Result<T, Refusal>;

/// Michelson's own limit is 2,001 nodes.
const TYPE_NODES: usize = 2 * limits::NESTING;

/// The variable `operations`, which all the contracts of a program share.
pub(super) const OPERATIONS: Slot = 0;

/// Names that no program can write.
pub(super) mod key {
    pub const RESULT: &str = "the result";

    pub fn import(name: &str) -> String {
        [name, "::"].concat()
    }

    pub fn entry(name: &str) -> String {
        ["entry ", name].concat()
    }

    pub fn view(name: &str) -> String {
        ["view ", name].concat()
    }
}

pub(crate) struct Checker<'p> {
    pub program: &'p Program,
    pub derivation: Derivation,
    pub notes: Notes,
    /// The edition is 1.2.
    pub older_names: bool,
    pub slots: Vec<SlotInfo>,
    pub lambdas: Vec<Binder>,
    /// Σ, but for the variables, which are in `slots`.
    pub records: BTreeMap<Subject, Status>,
    /// The contract's names, with the local ones over them.
    pub scope: Scopes<Binding>,
    /// The locals whose scope has not ended, and the end of the last phrase that was judged. Traces show a local only
    /// within its scope.
    pub open: Vec<Slot>,
    pub reached: u32,
    pub body: Body,
    /// How many slots have been looked at, and whether one of them holds a ticket.
    pub tickets: (usize, bool),
    /// Where each variable last gave a ticket away.
    pub taken: BTreeMap<Slot, Span>,
    /// What each piece of code has done, with the piece around it if it is only watched.
    pub ledger: Vec<(Vec<Deed>, Option<usize>)>,
    /// The first of each two locals that the compiler takes out of a pair, in ascending order.
    pub pairs: Vec<Slot>,
    /// The Michelson that has been met. It is typed last, since `SELF` needs all the entrypoints.
    pub michelson: Vec<Embedded>,
}

/// A contract, as one that imports it sees it.
#[derive(Clone, Default)]
pub(crate) struct Module {
    /// What follows `archetype` in it.
    pub name: String,
    pub names: Scopes<Binding>,
    pub interface: Rc<Interface>,
    /// The storage type of a Michelson contract.
    pub michelson_storage: Option<Type>,
    /// The whole of a Michelson contract.
    pub script: Option<Rc<dyn crate::tezos::chain::Code>>,
}

#[derive(Clone)]
pub(crate) enum Binding {
    Variable(Variable, Role),
    /// A storage variable, with the definition of its initial value.
    Storage(Slot, usize),
    Constant(usize),
    /// A record, an event, an enumeration or an asset, by its number in [`Checker::records`].
    Type(usize),
    Variant(usize, usize),
    Field(usize),
    /// A field of the asset that a predicate looks at, named without `the.`.
    Implicit(Slot, usize),
    Function(Rc<Routine>, Option<Type>, Vec<Deed>),
    Contract(Rc<Module>),
    /// What an entrypoint or a view takes and gives.
    Signature(Vec<Type>, Type),
    /// What `return` takes.
    Result(Option<Type>),
    /// An entrypoint, a view, a label or an import: it is taken, and is no value.
    Reserved,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Mutable,
    Constant,
    /// An argument, or a name that a pattern or a loop binds.
    Bound,
    /// `state`, or a constant parameter.
    ReadOnly,
}

/// What is known of the code around the expression being judged.
#[derive(Clone, Default)]
pub(crate) struct Body {
    pub in_view: bool,
    pub in_predicate: bool,
    /// Where the compiler keeps a value of its own on the stack, the first slot that is above it.
    pub nested: Option<Slot>,
    /// The compiler computes an initial value itself.
    pub initial: bool,
    /// Inside a lambda, the first slot that belongs to it.
    pub lambda: Option<Slot>,
    /// Likewise inside the argument of `sum`.
    pub addend: Option<Slot>,
    /// Its line of [`Checker::ledger`].
    pub code: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Nested,
    Covered(Slot),
    Binding(usize),
    FirstOfTwo(Slot),
    View,
    Predicate,
    Initial,
    Lambda,
    Sum,
    Beyond(Slot),
    OlderEdition,
    Tickets,
    Watched,
    Apart,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Deed {
    ReadsStorage,
    Writes,
    NeedsChain,
}

impl Term {
    /// Whether it is a literal if its operands are.
    pub(super) fn builds_data(&self) -> bool {
        matches!(
            self.op,
            Op::Access(Access::Literal(_))
                | Op::Arithmetic(Arithmetic::Negate | Arithmetic::ToRational)
                | Op::Composite(Composite::Tuple | Composite::Some | Composite::Left | Composite::Right)
                | Op::Container(Container::List | Container::Set | Container::Map(_))
        )
    }
}

impl Role {
    pub fn declared(constant: bool) -> Role {
        if constant { Role::Constant } else { Role::Mutable }
    }
}

impl Scoped for Checker<'_> {
    type Saved = (Scopes<Binding>, Body, usize);

    fn save(&self) -> Self::Saved {
        (self.scope.clone(), self.body.clone(), self.open.len())
    }

    fn restore(&mut self, (scope, body, open): &Self::Saved) {
        (self.scope, self.body) = (scope.clone(), body.clone());
        for slot in self.open.drain(self.open.len().min(*open)..) {
            self.slots[slot].scope.end = self.reached;
        }
    }
}

impl Checker<'_> {
    pub fn here(&self) -> Span {
        self.derivation.here()
    }

    pub fn did(&mut self, deed: Deed) {
        let mut next = Some(self.body.code);
        while let Some((deeds, around)) = next.map(|code| &mut self.ledger[code]) {
            if !deeds.contains(&deed) {
                deeds.push(deed);
            }
            next = *around;
        }
    }

    fn begin(&mut self, body: Body, around: Option<usize>) {
        self.body = Body { code: self.ledger.len(), ..body };
        self.ledger.push((Vec::new(), around));
    }

    pub fn mark(&mut self, mark: Mark) {
        match mark {
            Mark::Beyond(_) | Mark::Covered(_) | Mark::FirstOfTwo(_) | Mark::OlderEdition | Mark::Tickets => {}
            Mark::Watched => self.begin(self.body.clone(), Some(self.body.code)),
            Mark::Apart => self.begin(Body::default(), None),
            Mark::Nested => self.body.nested = Some(self.slots.len()),
            Mark::Binding(names) => self.pairs.extend((names == 2).then_some(self.slots.len())),
            Mark::View => self.body.in_view = true,
            Mark::Predicate => self.body.in_predicate = true,
            Mark::Initial => self.body.initial = true,
            Mark::Lambda => self.body.lambda = Some(self.slots.len()),
            Mark::Sum => self.body.addend = Some(self.slots.len()),
        }
    }

    pub fn has_mark(&mut self, mark: Mark) -> bool {
        match mark {
            Mark::Nested => self.body.nested.is_some(),
            Mark::Covered(slot) => self.body.nested.is_some_and(|first| slot < first),
            Mark::FirstOfTwo(slot) => self.pairs.binary_search(&slot).is_ok(),
            Mark::View => self.body.in_view,
            Mark::Predicate => self.body.in_predicate,
            Mark::Initial => self.body.initial,
            Mark::Lambda => self.body.lambda.is_some(),
            Mark::Sum => self.body.addend.is_some(),
            Mark::Beyond(slot) => self.body.lambda.max(self.body.addend).is_some_and(|first| slot < first),
            Mark::OlderEdition => self.older_names,
            Mark::Tickets => {
                let (seen, any) = self.tickets;
                self.tickets = (self.slots.len(), any || self.slots[seen..].iter().any(|slot| slot.ty.holds_ticket()));
                self.tickets.1
            }
            Mark::Watched | Mark::Apart | Mark::Binding(_) => false,
        }
    }

    pub fn term(&self, op: impl Into<Op>, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::new(op.into(), operands.into_iter().collect(), self.here())
    }

    pub fn literal(&self, value: impl Into<Value>) -> Term {
        self.term(Access::Literal(value.into()), [])
    }

    pub fn nothing(&self) -> Term {
        self.literal(Value::Unit)
    }

    pub fn sequence(&self, terms: impl IntoIterator<Item = Term>) -> Term {
        match <[Term; 1]>::try_from(Vec::from_iter(terms)) {
            Ok([only]) => only,
            Err(terms) if terms.is_empty() => self.nothing(),
            Err(terms) => self.term(Flow::Sequence(terms), []),
        }
    }

    pub fn slot(&mut self, name: &str, ty: Type) -> Slot {
        self.slots.push(SlotInfo { name: name.to_owned(), ty, scope: Span::default() });
        self.slots.len() - 1
    }

    /// Brings a local into scope, hiding any other meaning of its name.
    pub fn bind(&mut self, name: &Name, ty: Type, role: Role) -> Judged<Slot> {
        self.within_limits(&ty)?;
        let slot = self.slot(&name.text, ty);
        self.slots[slot].scope = Span { end: u32::MAX, ..name.span };
        self.open.push(slot);
        self.scope.declare(&name.text, Binding::Variable(Variable::Local(slot), role));
        self.note_local(name, slot);
        Ok(slot)
    }

    /// Goes to the top of a contract.
    pub fn enter(&mut self, module: &Rc<Module>) {
        self.scope = module.names.clone();
        self.scope.declare(&key::import(""), Binding::Contract(module.clone()));
        self.mark(Mark::Apart);
    }

    pub fn lookup(&self, path: &Path) -> Option<Binding> {
        match &path.module {
            None => self.scope.get(&path.name.text),
            Some(module) => match self.scope.get(&key::import(&module.text))? {
                // Functions and events are declared after the contract's own names have been gathered.
                Binding::Contract(named) => named.names.get(&path.name.text).or_else(|| {
                    let later = self.scope.get(&path.name.text).filter(|_| module.text.is_empty());
                    later.filter(|binding| matches!(binding, Binding::Function(..) | Binding::Type(_)))
                }),
                _ => None,
            },
        }
        .cloned()
    }

    /// Types share their parts, so a few lines could build one too large to look at.
    pub fn within_limits(&self, ty: &Type) -> Judged<()> {
        let (line, _) = match ty.fits(TYPE_NODES) {
            true => return Ok(()),
            false => {
                stepwright_kernel::line_and_column(self.program.file(self.here().file).1, self.here().range().start)
            }
        };
        Err(Refusal::Error(format!("{} (line {line})", limits::passed("the number of nodes in a type", TYPE_NODES))))
    }
}

/// The first name that is there twice.
pub(super) fn repeated<'n>(names: impl IntoIterator<Item = &'n Name>) -> Option<&'n Name> {
    let mut seen = std::collections::BTreeSet::new();
    names.into_iter().find(|name| !seen.insert(&name.text))
}
