//! What each operator of the typed tree does itself, as the rules of `dynamics` have it.

use super::footprint::{Failure, Footprint, Part, Place};
use super::lowering::{Lowering, structure};
use crate::dynamics::Value;
use crate::statics::ty::{Asset, Type};
use crate::statics::typed::{
    Access, Arithmetic, AssetOp, Builtin, Chain, Composite, Flow, Function, Op, Term, Variable,
};
use crate::syntax::tree::Operator;

fn named(name: impl Into<String>) -> [Failure; 1] {
    [Failure::Named(name.into())]
}

impl Lowering<'_> {
    pub(super) fn action(&self, term: &Term) -> Option<Footprint> {
        let nothing = Footprint::default();
        let whole = |slot| self.place(slot, Part::Whole).map(|place| [place]);
        Some(match &term.op {
            Op::Access(Access::Read(Variable::Stored(slot))) => nothing.reading(whole(*slot)?),
            Op::Access(Access::Assign(Variable::Stored(slot))) | Op::Flow(Flow::Transition(slot)) => {
                nothing.writing(whole(*slot)?)
            }
            Op::Access(Access::Detach(Variable::Stored(slot))) => nothing.reading(whole(*slot)?).writing(whole(*slot)?),
            Op::Flow(Flow::Fail(ty)) if let Some(value) = literal(&term.operands[0]) => {
                nothing.failing(named(format!("{value:?} : {}", structure(ty))))
            }
            Op::Flow(Flow::Fail(_) | Flow::FailSome(_) | Flow::While(_) | Flow::Fold(_) | Flow::Unsupported(_))
            | Op::Builtin(Builtin::ExpHorner)
            | Op::Composite(Composite::Relabel(_)) => nothing.failing([Failure::Unknown]),
            // A lambda may call any function.
            Op::Function(Function::Execute | Function::Michelson(_)) => {
                nothing.reading([Place::Anywhere]).writing([Place::Anywhere]).failing([Failure::Unknown])
            }
            // Their values mean something only in one contract, so they are not computed.
            Op::Function(Function::Lambda(_) | Function::MichelsonLambda(_))
            | Op::Builtin(Builtin::CreateTicket | Builtin::Unpack(_))
            | Op::Chain(
                Chain::Context(_)
                | Chain::VotingPower
                | Chain::ImplicitAccount
                | Chain::Entrypoint(..)
                | Chain::SelfEntrypoint(_),
            ) => nothing.reading([Place::Context]),
            Op::Chain(Chain::IsImplicit | Chain::ContractAddress) => nothing,
            // A view sees the storage as the call found it.
            Op::Chain(Chain::CallView(..)) => nothing.reading([Place::Context]).failing([Failure::Unknown]),
            Op::Chain(Chain::Transaction(_) | Chain::Event(..) | Chain::Delegation | Chain::Origination(..)) => {
                nothing.reading([Place::Counter]).writing([Place::Counter])
            }
            Op::Chain(Chain::Emit) => {
                let operations = whole(self.checked.operations)?;
                nothing.reading(operations).writing(operations)
            }
            Op::Arithmetic(Arithmetic::Decrease) => nothing.failing(named("a negative natural")),
            Op::Arithmetic(Arithmetic::Binary(operator)) => nothing.failing(self.arithmetic(*operator, &term.operands)),
            Op::Asset(asset, operator) => self.on_assets(asset, operator, &term.operands)?,
            Op::Access(_) | Op::Flow(_) | Op::Function(_) => nothing,
            Op::Arithmetic(_) | Op::Composite(_) | Op::Container(_) | Op::Builtin(_) | Op::Crypto(_) => nothing,
        })
    }

    fn arithmetic(&self, operator: Operator, operands: &[Term]) -> Option<Failure> {
        use Operator::*;
        let amounts = operands.iter().filter(|operand| self.may_be_tez(operand)).count();
        let is_not_zero =
            |value: &Value| matches!(value, Value::Int(n) if !n.is_zero()) || matches!(value, Value::Tez(1..));
        let name = match operator {
            Add if amounts == 2 => "overflow",
            Multiply if amounts > 0 => "overflow",
            ShiftLeft | ShiftRight => "overflow",
            Subtract if amounts == 2 => "a negative amount",
            Divide | Quotient | Remainder if !literal(&operands[1]).is_some_and(is_not_zero) => "a division by zero",
            Add | Subtract | Multiply | Divide | Quotient | Remainder | DivMod | And | Or | Xor => return None,
            Equal | NotEqual | Compare | Less | LessOrEqual | Greater | GreaterOrEqual => return None,
        };
        Some(Failure::Named(name.into()))
    }

    fn may_be_tez(&self, term: &Term) -> bool {
        match &term.op {
            Op::Access(Access::Read(Variable::Local(slot) | Variable::Stored(slot))) => {
                self.checked.slots[*slot].ty == Type::Tez
            }
            Op::Arithmetic(Arithmetic::ToRational | Arithmetic::ScalarToInt) => false,
            _ => term.ty.get().is_none_or(|ty| *ty == Type::Tez),
        }
    }

    fn on_assets(&self, asset: &Asset, operator: &AssetOp, operands: &[Term]) -> Option<Footprint> {
        use AssetOp::*;
        let nothing = Footprint::default();
        let own = |part| self.place(asset.slot, part).map(|place| [place]);
        let missing = |name: &str| named(format!("no asset of {name}"));
        let taken = named(format!("a key of {} that is taken", asset.name));
        // Those that its aggregates and partitions refer to, and itself.
        let related = || {
            let targets = asset.fields.iter().filter_map(|field| Some(field.relation()?.1.slot));
            targets.chain([asset.slot]).map(|slot| self.place(slot, Part::Whole)).collect::<Option<Vec<_>>>()
        };
        let is_collection = |keys: &Term| {
            matches!(keys.op, Op::Asset(_, Keys))
                && matches!(keys.operands[0].op, Op::Access(Access::Read(Variable::Stored(slot))) if slot == asset.slot)
        };
        Some(match operator {
            Initial | Make | KeyOf | Keys | Select(_) | Sort(_) => nothing,
            Rows(_) if is_collection(&operands[0]) => nothing.reading(own(Part::Whole)?),
            Rows(blamed) => nothing.reading(own(Part::Whole)?).failing(missing(blamed)),
            Lookup => nothing.reading(own(Part::Whole)?).failing(missing(&asset.name)),
            Find => nothing.reading(own(Part::Keys)?).failing(missing(&asset.name)),
            Write(field) => {
                nothing.reading(own(Part::Keys)?).writing(own(Part::Field(*field))?).failing(missing(&asset.name))
            }
            Vacant => nothing.reading(own(Part::Keys)?).failing(taken),
            Add => nothing.reading(own(Part::Keys)?).writing(own(Part::Whole)?).failing(taken),
            Remove if self.checked.older => {
                nothing.reading(related()?).writing(related()?).failing(missing(&asset.name))
            }
            Put | Remove => nothing.reading(related()?).writing(related()?),
            Admit(..) => nothing.reading(related()?).failing([Failure::Unknown]),
            Link(..) | Unlink(_) => nothing.reading(related()?).writing(related()?).failing([Failure::Unknown]),
        })
    }
}

/// The value that is written, seen through constants and a conversion.
fn literal(mut term: &Term) -> Option<&Value> {
    loop {
        term = match &term.op {
            Op::Access(Access::Literal(value)) => return Some(value),
            Op::Access(Access::Constant(value)) => value,
            Op::Arithmetic(Arithmetic::ToRational) => &term.operands[0],
            _ => return None,
        }
    }
}
