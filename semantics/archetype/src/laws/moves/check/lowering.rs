//! From the checker's typed tree to [`Code`]. Each call holds a copy of its function.

use super::Meaning;
use super::code::{Code, Kind, Local};
use super::footprint::{Part, Place};
use crate::statics::ty::{Facet, Type};
use crate::statics::typed::{
    Access, AssetOp, Binder, Blueprint, Builtin, Chain, Checked, Composite, Container, Flow, Function, Interface, Op,
    Routine, Slot, Term, Variable,
};
use std::collections::HashMap;
use stepwright_kernel::Span;
use stepwright_kernel::limits::with_stack;

/// Functions and constants that use each other twice over make a tree far larger and deeper than their text.
const MOST_NODES: usize = 100_000;
const DEEPEST: usize = 200;

pub(super) struct Lowering<'c> {
    pub checked: &'c Checked,
    /// The position of each variable that outlasts a function.
    stored: HashMap<Slot, usize>,
    /// What each slot was last bound as.
    locals: HashMap<Slot, Local>,
    bound: usize,
    nodes: usize,
    depth: usize,
}

impl Meaning {
    pub fn of(checked: &Checked) -> Option<Meaning> {
        checked.ill_typed.is_none().then_some(())?;
        let stored = [(checked.operations, 0)].into();
        let mut lowering = Lowering { checked, stored, locals: HashMap::new(), bound: 0, nodes: 0, depth: 0 };
        let (interface, parts) = lowering.contract(&checked.interface)?;
        let origin = Term::new(Flow::Sequence(Vec::new()).into(), Vec::new(), Span::default());
        Some(Meaning { interface, code: Code { parts, ..Code::new(Kind::Quote, &origin) }, size: lowering.nodes })
    }
}

impl Lowering<'_> {
    pub fn place(&self, slot: Slot, part: Part) -> Option<Place> {
        Some(Place::Stored(*self.stored.get(&slot)?, part))
    }

    /// What the chain sees of a contract, and all its code. A view is found by its name, so their order is not kept.
    fn contract(
        &mut self,
        Interface { parameters, storage, entries, views }: &Interface,
    ) -> Option<(String, Vec<Code>)> {
        let mut lines = Vec::new();
        let parameters =
            parameters.iter().map(|it| (["parameter", "constant"][usize::from(it.constant)], it.slot, &it.default));
        let variables =
            Vec::from_iter(parameters.chain(storage.iter().map(|(slot, initial)| ("stored", *slot, initial))));
        for (kind, slot, initial) in &variables {
            let (position, declared) = (self.stored.len(), &self.checked.slots[*slot]);
            self.stored.entry(*slot).or_insert(position);
            lines.push(format!("{kind} {} {} {}", declared.name, structure(&declared.ty), initial.is_some()));
        }
        let initial = variables.iter().flat_map(|(_, _, initial)| *initial);
        let mut code: Vec<Code> = initial.map(|term| self.term(term)).collect::<Option<_>>()?;
        let mut views = Vec::from_iter(views);
        views.sort_by_key(|view| &view.name);
        for (kind, routine) in entries.iter().map(|it| ("entry", it)).chain(views.into_iter().map(|it| ("view", it))) {
            let Routine { name, arguments, result, code: body } = &**routine;
            lines.push(format!("{kind} {name}({}) {}", structures(arguments), structure(result)));
            code.push(self.binder(body)?);
        }
        Some((lines.join("\n"), code))
    }

    fn bind(&mut self, slots: &[Slot]) -> Vec<Local> {
        let bind = |slot: &Slot| {
            let declared = &self.checked.slots[*slot];
            let declared = (!declared.name.is_empty()).then_some((declared.scope.file, declared.scope.start));
            self.bound += 1;
            let local = Local { number: self.bound, declared };
            self.locals.insert(*slot, local);
            local
        };
        slots.iter().map(bind).collect()
    }

    fn binder(&mut self, Binder { slots, body }: &Binder) -> Option<Code> {
        let locals = self.bind(slots);
        Some(Code { locals, parts: vec![self.term(body)?], ..Code::new(Kind::Scope, body) })
    }

    fn term(&mut self, term: &Term) -> Option<Code> {
        (self.nodes, self.depth) = (self.nodes + 1, self.depth + 1);
        (self.nodes <= MOST_NODES && self.depth <= DEEPEST).then_some(())?;
        let code = with_stack(|| self.node(term));
        self.depth -= 1;
        code
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Option<Vec<Code>> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn node(&mut self, term: &Term) -> Option<Code> {
        let mut operands = self.terms(term.operands.iter().rev())?;
        operands.reverse();
        self.narrow(term, &mut operands);
        let (label, action) = (self.label(term)?.into(), self.action(term)?);
        let mut code = Code { label, operands, action, ..Code::new(Kind::Operator, term) };
        (code.kind, code.parts) = match &term.op {
            Op::Access(Access::Literal(value)) => return Some(Code::value(value, term)),
            Op::Access(Access::Constant(value)) => {
                code.operands.push(self.term(value)?);
                (Kind::Constant, Vec::new())
            }
            Op::Access(Access::Bind(slots)) => {
                code.locals = self.bind(slots);
                (Kind::Bind, Vec::new())
            }
            Op::Access(
                access @ (Access::Read(Variable::Local(slot))
                | Access::Assign(Variable::Local(slot))
                | Access::Detach(Variable::Local(slot))),
            ) => {
                code.locals.push(*self.locals.get(slot)?);
                (if matches!(access, Access::Read(_)) { Kind::Read } else { Kind::Assign }, Vec::new())
            }
            Op::Flow(Flow::Sequence(items)) => return Some(Code::sequence(self.terms(items)?, term)),
            Op::Flow(Flow::If(yes, no)) => (Kind::Branch, self.terms([yes, no])?),
            Op::Flow(Flow::Match(arms)) => {
                (Kind::Branch, arms.iter().map(|arm| self.binder(arm)).collect::<Option<_>>()?)
            }
            Op::Access(Access::Unwrap(part)) | Op::Flow(Flow::And(part) | Flow::Or(part) | Flow::Guard(_, part)) => {
                (Kind::Maybe, self.terms([part])?)
            }
            // The condition is run in each round.
            Op::Flow(Flow::While(body)) => (Kind::Loop, vec![code.operands.pop()?, self.term(body)?]),
            Op::Flow(Flow::For(body) | Flow::Iter(body) | Flow::Fold(body) | Flow::Map(body))
            | Op::Asset(_, AssetOp::Select(body)) => (Kind::Loop, vec![self.binder(body)?]),
            Op::Flow(Flow::Fail(_)) => (Kind::Fail, Vec::new()),
            Op::Function(Function::Call(routine)) => (Kind::Call, vec![self.binder(&routine.code)?]),
            Op::Function(Function::Return) => (Kind::Return, Vec::new()),
            Op::Function(Function::Lambda(number)) => (Kind::Quote, vec![self.binder(&self.checked.lambdas[*number])?]),
            Op::Chain(Chain::Origination(Blueprint::Archetype(created), _)) => {
                let (interface, parts) = self.contract(created)?;
                code.label = format!("{} {interface}", code.label).into();
                (Kind::Quote, parts)
            }
            _ => (Kind::Operator, Vec::new()),
        };
        Some(code)
    }

    /// Some operators look at only a part of the collection that their first operand reads.
    fn narrow(&self, term: &Term, operands: &mut [Code]) {
        let Some(first) = operands.first_mut() else { return };
        let (slot, field) = match (&term.op, &term.operands[0].op) {
            (Op::Composite(Composite::Component(field)), Op::Asset(asset, AssetOp::Lookup)) => {
                (asset.slot, Some(Part::Field(*field)))
            }
            (
                Op::Container(Container::Contains | Container::Length),
                Op::Access(Access::Read(Variable::Stored(slot))),
            ) => (*slot, None),
            _ => return,
        };
        first.action.reads = field.into_iter().chain([Part::Keys]).filter_map(|part| self.place(slot, part)).collect();
    }

    /// `None` where the tree does not hold all that the operator means.
    fn label(&self, term: &Term) -> Option<String> {
        let variable = |variable: &Variable| match variable {
            Variable::Local(_) => Some(String::new()),
            Variable::Stored(slot) => self.stored.get(slot).map(usize::to_string),
        };
        let typed = |name: &str, ty: &Type| format!("{name} {}", structure(ty));
        Some(match &term.op {
            Op::Access(Access::Read(it)) => format!("read {}", variable(it)?),
            Op::Access(Access::Assign(it)) => format!("assign {}", variable(it)?),
            Op::Access(Access::Detach(it)) => format!("detach {}", variable(it)?),
            Op::Access(Access::Unwrap(_)) => "unwrap".into(),
            Op::Access(Access::Literal(_) | Access::Constant(_) | Access::Bind(_)) => String::new(),
            Op::Flow(Flow::Fail(ty)) => structure(ty),
            Op::Flow(Flow::FailSome(ty)) => typed("fail_some", ty),
            Op::Flow(Flow::Transition(slot)) => format!("transition {}", self.stored.get(slot)?),
            Op::Flow(Flow::Unsupported(_)) | Op::Chain(Chain::Origination(Blueprint::Michelson(_), _)) => return None,
            Op::Flow(flow) => format!("flow {:?}", std::mem::discriminant(flow)),
            Op::Function(function @ (Function::Michelson(inline) | Function::MichelsonLambda(inline))) => {
                let (takes, gives) = (structures(&inline.takes), structures(&inline.gives));
                format!("{:?} {takes} -> {gives} {}", std::mem::discriminant(function), inline.code)
            }
            Op::Function(function) => format!("function {:?}", std::mem::discriminant(function)),
            Op::Composite(Composite::Relabel(types)) => format!("relabel {}", structures(&**types)),
            Op::Builtin(Builtin::Pack(ty)) => typed("pack", ty),
            Op::Builtin(Builtin::Unpack(ty)) => typed("unpack", ty),
            Op::Chain(Chain::Entrypoint(name, ty)) => typed(&format!("entrypoint {name:?}"), ty),
            Op::Chain(Chain::CallView(name, types)) => format!("view {name:?} {}", structures(&**types)),
            Op::Chain(Chain::Transaction(ty)) => typed("transaction", ty),
            Op::Chain(Chain::Event(tag, ty)) => typed(&format!("event {tag:?}"), ty),
            Op::Chain(Chain::Origination(_, ty)) => typed("origination", ty),
            Op::Asset(_, AssetOp::Select(_)) => "select".into(),
            Op::Asset(asset, operator) => {
                let position = self.stored.get(&asset.slot);
                typed(&format!("{operator:?} {position:?}"), &Type::Asset(Facet::Whole, asset.clone()))
            }
            plain => format!("{plain:?}"),
        })
    }
}

/// A type without the names of its records, fields, enumerations and constructors. That of an asset shows in errors.
pub(super) fn structure(ty: &Type) -> String {
    let applied = |parts: &[&Type]| {
        let parts = Vec::from_iter(parts.iter().map(|part| structure(part)));
        format!("{:?}<{}>", std::mem::discriminant(ty), parts.join(", "))
    };
    with_stack(|| match ty {
        Type::Option(a) | Type::List(a) | Type::Set(a) | Type::Contract(a) | Type::Ticket(a) => applied(&[a]),
        Type::Or(a, b) | Type::Lambda(a, b) => applied(&[a, b]),
        Type::Map(backing, key, value) => format!("{backing:?} {}", applied(&[key, value])),
        Type::Tuple(factors) => format!("({})", structures(factors)),
        Type::Record(record) => format!("{:?} {{{}}}", record.layout, structures(&ty.components())),
        Type::Enum(declared) => {
            format!("[{}]", Vec::from_iter(declared.variants.iter().map(|(_, it)| structures(it))).join(" | "))
        }
        Type::Asset(Facet::Aggregate | Facet::Partition | Facet::View, asset) => {
            format!("{ty} of {}", structure(&asset.key_type()))
        }
        Type::Asset(_, asset) => {
            let fields = Vec::from_iter(asset.fields.iter().map(|field| (field.in_key, structure(&field.ty))));
            let fields = Vec::from_iter(fields.iter().map(|(in_key, ty)| format!("{in_key} {ty}")));
            format!("{ty} {:?} {} {{{}}}", asset.backing, asset.is_set(), fields.join("; "))
        }
        _ => ty.to_string(),
    })
}

fn structures(types: &[Type]) -> String {
    Vec::from_iter(types.iter().map(structure)).join(", ")
}
