//! The types that a trace shows values at. A value has none of its own, and no step depends on these.

use super::machine::{Configuration, Control, Frame};
use crate::statics::ty::{Facet, Type};
use crate::statics::typed::Variable::{Local, Stored};
use crate::statics::typed::{Access, Arithmetic, AssetOp, Composite, Container, Flow, Function, Op, Slot, Term};
use crate::syntax::tree::Operator;

/// How many terms or frames are looked through, so that showing a step takes a bounded time.
const DEPTH: usize = 8;

impl Configuration<'_> {
    /// The type that the checker gave an expression. Most terms that it made up show theirs by their operator.
    pub(super) fn type_of(&self, term: &Term) -> Option<Type> {
        self.type_within(term, DEPTH)
    }

    fn type_within(&self, term: &Term, depth: usize) -> Option<Type> {
        let inner = |term| self.type_within(term, depth.checked_sub(1)?);
        term.ty.get().cloned().or_else(|| match &term.op {
            Op::Access(Access::Read(Local(slot) | Stored(slot))) => Some(self.type_of_names(&[*slot])),
            Op::Access(Access::Constant(definition)) => inner(definition),
            Op::Access(Access::Unwrap(_)) => inner(term.operands.first()?)?.element(),
            Op::Flow(Flow::Sequence(terms)) => inner(terms.last()?),
            Op::Function(Function::Call(callee)) => Some(callee.result.clone()),
            Op::Composite(Composite::Component(j)) => inner(term.operands.first()?)?.components().get(*j).cloned(),
            Op::Composite(Composite::Replace(_))
            | Op::Container(Container::Add | Container::Put | Container::Remove) => inner(term.operands.first()?),
            Op::Asset(asset, AssetOp::Lookup) => Some(Type::Asset(Facet::Value, asset.clone())),
            Op::Asset(asset, AssetOp::Make) => Some(Type::Asset(Facet::Whole, asset.clone())),
            Op::Asset(asset, AssetOp::Rows(_)) => Some(Type::Asset(Facet::Whole, asset.clone()).list()),
            Op::Asset(asset, AssetOp::Initial) => Some(Type::Asset(Facet::Collection, asset.clone())),
            _ => None,
        })
    }

    pub(super) fn type_of_names(&self, slots: &[Slot]) -> Type {
        Type::product(slots.iter().map(|slot| self.contract.slots[*slot].ty.clone()))
    }

    pub(super) fn type_of_operand(&self, term: &Term, position: usize) -> Option<Type> {
        match &term.op {
            // The argument of a lambda that was partly applied becomes a pair.
            Op::Function(Function::Execute) => None,
            Op::Access(Access::Assign(Local(slot) | Stored(slot))) | Op::Flow(Flow::Transition(slot)) => {
                Some(self.type_of_names(&[*slot]))
            }
            Op::Access(Access::Bind(slots)) => Some(self.type_of_names(slots)),
            Op::Arithmetic(Arithmetic::Binary(Operator::Equal)) => term.operands.iter().find_map(|it| self.type_of(it)),
            _ => self.type_of(term.operands.get(position)?),
        }
    }

    /// The type of the value that the control holds, by the frame that will use it.
    pub(super) fn type_of_control(&self) -> Option<Type> {
        let is_returning = matches!(self.control, Control::Return(_));
        let frames = self.frames.iter().take(DEPTH);
        let mut frames = frames.skip_while(|frame| is_returning && !matches!(frame, Frame::Caller(..)));
        match frames.find(|frame| !matches!(frame, Frame::Caller(..)))? {
            Frame::Only(term) | Frame::Left(term, _) => self.type_of_operand(term, 0),
            Frame::Right(term) => self.type_of_operand(term, 1),
            Frame::Operands(term, known) => self.type_of_operand(term, term.operands.len() - known.len() - 1),
            Frame::Gather(term, _) if let Op::Flow(Flow::Map(code)) = &term.op => self.type_of(&code.body),
            Frame::Viewer(_, caller) => Some(caller.0.clone()),
            Frame::Top(body) => self.type_of(body),
            _ => None,
        }
    }
}
