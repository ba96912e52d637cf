//! What a contract's code shows before it runs: its branches, its literals, and what it asks of its surroundings.

use crate::dynamics::{Value, branches_of};
use crate::statics::ty::Type;
use crate::statics::typed::{Access, AssetOp, Builtin, Chain, Checked, Flow, Function, Node, Op, Routine, Term};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;
use stepwright_kernel::Span;
use stepwright_kernel::explore::{Branch, Exploration};

/// Literals beyond this many are not tried as arguments.
const LITERALS: usize = 500;

/// An entry or a view.
pub(super) struct Target {
    pub routine: Rc<Routine>,
    pub is_view: bool,
    /// Its own, and those of the functions that it calls.
    pub branches: Vec<Branch>,
}

#[derive(Default)]
pub(super) struct Outline {
    pub targets: Vec<Target>,
    pub literals: Vec<Value>,
    /// The positions of the keys of the context that it reads.
    pub context: BTreeSet<usize>,
    /// The types at which it unpacks bytes.
    pub packed: Vec<Type>,
    /// The types at which it looks for an entrypoint of each name in other contracts.
    pub entrypoints: BTreeMap<String, Vec<Type>>,
    /// Likewise, the results of their views.
    pub views: BTreeMap<String, Vec<Type>>,
    code: Vec<Span>,
    extents: Vec<Span>,
}

impl Outline {
    pub fn of(contract: &Checked) -> Outline {
        let mut outline = Outline::default();
        let mut noted = HashSet::new();
        let entries = contract.interface.entries.iter().map(|entry| (entry, false));
        for (routine, is_view) in entries.chain(contract.interface.views.iter().map(|view| (view, true))) {
            let branches = outline.walk(contract, &routine.code.body, &mut noted);
            outline.targets.push(Target { routine: routine.clone(), is_view, branches });
        }
        let defaults = contract.interface.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
        let mut initial =
            Vec::from_iter(contract.interface.storage.iter().filter_map(|(_, term)| term.as_ref()).chain(defaults));
        while let Some(term) = initial.pop() {
            outline.note_literal(term);
            initial.extend(term.operands.iter().filter(|it| noted.insert(std::ptr::from_ref::<Node>(it))));
        }
        outline
    }

    /// Goes through a body and all that it calls, and gives their branches.
    fn walk<'p>(&mut self, contract: &'p Checked, body: &'p Term, noted: &mut HashSet<*const Node>) -> Vec<Branch> {
        let (mut branches, mut seen, mut bodies) = (Vec::new(), HashSet::new(), vec![body]);
        while let Some(body) = bodies.pop() {
            let (mut pending, mut extent) = (vec![body], body.span);
            let is_new = !noted.contains(&std::ptr::from_ref::<Node>(body));
            while let Some(term) = pending.pop() {
                if !seen.insert(std::ptr::from_ref::<Node>(term)) {
                    continue;
                }
                if noted.insert(std::ptr::from_ref::<Node>(term)) {
                    self.note(term);
                }
                if term.span.file == extent.file {
                    (extent.start, extent.end) = (extent.start.min(term.span.start), extent.end.max(term.span.end));
                }
                branches.extend(branches_of(term));
                pending.extend(term.operands.iter().chain(deferred(term)));
                match &term.op {
                    Op::Function(Function::Call(routine)) => bodies.push(&routine.code.body),
                    Op::Function(Function::Lambda(number)) => bodies.push(&contract.lambdas[*number].body),
                    _ => {}
                }
            }
            self.extents.extend(is_new.then_some(extent));
        }
        branches
    }

    fn note(&mut self, term: &Term) {
        fn add(types: &mut Vec<Type>, ty: &Type) {
            if !types.contains(ty) {
                types.push(ty.clone());
            }
        }
        self.code.push(term.span);
        self.note_literal(term);
        match &term.op {
            Op::Builtin(Builtin::Unpack(ty)) if !ty.holds_code() => add(&mut self.packed, ty),
            Op::Chain(Chain::Context(key)) => drop(self.context.insert(*key as usize)),
            Op::Chain(Chain::Entrypoint(name, ty)) => add(self.entrypoints.entry(name.to_string()).or_default(), ty),
            Op::Chain(Chain::CallView(name, types)) => add(self.views.entry(name.to_string()).or_default(), &types[1]),
            _ => {}
        }
    }

    fn note_literal(&mut self, mut term: &Term) {
        while let Op::Access(Access::Constant(value)) = &term.op {
            term = value;
        }
        if let Op::Access(Access::Literal(value)) = &term.op
            && !matches!(value, Value::Unit | Value::Bool(_))
            && self.literals.len() < LITERALS
        {
            self.literals.push(value.clone());
        }
    }

    /// Each once, in the order of the text.
    pub fn branches(&self) -> Vec<Branch> {
        let mut seen = HashSet::new();
        let all = self.targets.iter().flat_map(|target| &target.branches).copied();
        let mut branches = Vec::from_iter(all.filter(|branch| seen.insert(*branch)));
        branches.sort_by_key(|branch| (branch.span.file, branch.span.start));
        branches
    }

    /// Adds its code to that of an exploration, which may have some of it from another contract's imports.
    pub fn describe(&self, exploration: &mut Exploration) {
        let known: HashSet<Branch> = exploration.branches.iter().copied().collect();
        exploration.branches.extend(self.branches().into_iter().filter(|branch| !known.contains(branch)));
        exploration.code.extend(&self.code);
        exploration.routines.extend(&self.extents);
    }
}

/// The code that an operator runs later, or never.
fn deferred(term: &Term) -> Vec<&Term> {
    match &term.op {
        Op::Access(Access::Unwrap(code)) => vec![code],
        Op::Flow(Flow::Sequence(terms)) => terms.iter().collect(),
        Op::Flow(Flow::If(first, second)) => vec![first, second],
        Op::Flow(Flow::And(code) | Flow::Or(code) | Flow::While(code) | Flow::Guard(_, code)) => vec![code],
        Op::Flow(Flow::Match(arms)) => arms.iter().map(|arm| &arm.body).collect(),
        Op::Flow(Flow::For(code) | Flow::Iter(code) | Flow::Fold(code) | Flow::Map(code)) => vec![&code.body],
        Op::Asset(_, AssetOp::Select(code)) => vec![&code.body],
        _ => Vec::new(),
    }
}
