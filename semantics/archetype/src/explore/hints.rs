//! From what a call compared or looked up to a change of the input that sends it the other way.
//!
//! Nothing is solved. A value that a check looks at has usually come straight from the input, so it is sought there,
//! and replaced by the one that the check wanted.

use super::parts::{from_number, is_of, is_scalar, number, same_scalar};
use super::stage::Stage;
use crate::dynamics::{Store, Value};
use crate::statics::ty::Type;
use crate::statics::typed::{Arithmetic, Builtin, Chain, Container, Crypto, Op, Term};
use crate::syntax::tree::Operator;
use stepwright_kernel::{Dice, Int};

/// Numbers above this are taken for dates.
const DATES_FROM: i64 = 100_000_000;

#[derive(Clone)]
pub(super) enum Clue {
    Compared(Value, Value),
    /// A key, and the container that it was sought in.
    Sought(Value, Value),
    Unpacked(Value, Type),
    /// A key, a signature and a message.
    Signed(Vec<Value>),
    /// An address at which an entrypoint or a view was sought.
    Addressed(Value),
}

pub(super) enum Change {
    /// Each scalar on the left becomes the one on its right.
    Swap(Vec<(Value, Value)>),
    /// This scalar becomes any other of its type.
    Vary(Value),
    /// These bytes become a packed value of this type.
    Pack(Value, Type),
    /// Some number of the kind of this one grows by so much.
    Shift(Value, Int),
}

impl Clue {
    pub fn of(term: &Term, operands: Vec<Value>, store: &Store) -> Option<Clue> {
        use Operator::{Compare, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        Some(match (&term.op, &operands[..]) {
            (
                Op::Arithmetic(
                    Arithmetic::Binary(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare)
                    | Arithmetic::Decrease,
                )
                | Op::Builtin(Builtin::SubNat | Builtin::SubMutez),
                [one, other],
            ) => Clue::Compared(one.clone(), other.clone()),
            (Op::Builtin(Builtin::IntToNat), [n]) => Clue::Compared(n.clone(), Int::ZERO.into()),
            (Op::Container(Container::Get | Container::Contains | Container::Remove), [container, key]) => {
                Clue::Sought(key.clone(), container.clone())
            }
            (Op::Asset(asset, _), _) => {
                let key = operands.iter().find(|it| is_scalar(it) || matches!(it, Value::Tuple(_)))?;
                Clue::Sought(key.clone(), store.get(&asset.slot)?.clone())
            }
            (Op::Builtin(Builtin::Unpack(ty)), [bytes]) => Clue::Unpacked(bytes.clone(), ty.clone()),
            (Op::Crypto(Crypto::CheckSignature), _) => Clue::Signed(operands),
            (Op::Chain(Chain::Entrypoint(..) | Chain::CallView(..)), [.., address]) => Clue::Addressed(address.clone()),
            _ => return None,
        })
    }

    /// The changes to try, the likeliest first.
    pub fn changes(&self, stage: &Stage, dice: &mut Dice) -> Vec<Change> {
        match self {
            Clue::Compared(one, other) => {
                let (one, other) = if dice.chance(50) { (one, other) } else { (other, one) };
                match (number(one), number(other)) {
                    (Some(from), Some(to)) => {
                        let beyond = Int::from([0, 0, 1, -1][dice.below(4)]);
                        let gap = &(&to - &from) + &beyond;
                        let moved = |value, by: &Int| Change::Swap(Vec::from_iter(shifted(value, by)));
                        let either = if dice.chance(50) { gap.clone() } else { -&gap };
                        vec![moved(one, &gap), moved(other, &-&gap), Change::Shift(one.clone(), either)]
                    }
                    _ if same_scalar(one, other) => vec![Change::Vary(one.clone())],
                    _ => vec![Change::Swap(differences(one, other)), Change::Swap(differences(other, one))],
                }
            }
            Clue::Sought(key, container) => {
                let position = dice.below(container.size().unwrap_or(0));
                let held = match container {
                    Value::Map(table) => table.iter().nth(position).map(|(key, _)| key.clone()),
                    Value::Set(set) => set.iter().nth(position).cloned(),
                    Value::List(list) => list.get(position).cloned(),
                    _ => None,
                };
                match held.map(|held| (differences(key, &held), differences(&held, key))) {
                    Some((there, back)) if !there.is_empty() => vec![Change::Swap(there), Change::Swap(back)],
                    _ => vec![Change::Vary(dice.pick(key.parts()).unwrap_or(key).clone())],
                }
            }
            Clue::Unpacked(bytes, ty) => vec![Change::Pack(bytes.clone(), ty.clone())],
            Clue::Signed(operands) => {
                let [key @ Value::Identity(id), signature, message] = &operands[..] else { return Vec::new() };
                vec![match stage.cast.sign(&id.bytes, message.octets()) {
                    Some(right) => Change::Swap(vec![(signature.clone(), right)]),
                    None => Change::Vary(key.clone()),
                }]
            }
            Clue::Addressed(address) => {
                let contract = dice.pick(&stage.world.addresses);
                vec![Change::Swap(Vec::from_iter(contract.map(|contract| (address.clone(), contract.clone()))))]
            }
        }
    }
}

fn shifted(value: &Value, by: &Int) -> Option<(Value, Value)> {
    let ty = match value {
        Value::Tez(_) => Type::Tez,
        Value::Rational(_) => Type::Rational,
        _ => Type::Int,
    };
    Some((value.clone(), from_number(&number(value)? + by, &ty)?))
}

/// The scalars at which two values of one type differ.
fn differences(one: &Value, other: &Value) -> Vec<(Value, Value)> {
    const MOST: usize = 64;
    let (mut found, mut pending) = (Vec::new(), vec![(one, other)]);
    for _ in 0..MOST {
        match pending.pop() {
            Some((Value::Tuple(one), Value::Tuple(other))) => pending.extend(one.iter().zip(other.iter())),
            Some((Value::Some(one), Value::Some(other))) => pending.push((one, other)),
            Some((one, other)) if is_scalar(one) && !same_scalar(one, other) => {
                found.push((one.clone(), other.clone()))
            }
            Some(_) => {}
            None => break,
        }
    }
    found
}

impl Change {
    /// Whether it is about this part of an input.
    pub fn concerns(&self, value: &Value, ty: &Type) -> bool {
        match self {
            Change::Swap(pairs) => pairs.iter().any(|(from, to)| same_scalar(from, value) && is_of(to, ty)),
            Change::Vary(from) | Change::Pack(from, _) => same_scalar(from, value) && is_of(value, ty),
            Change::Shift(Value::Tez(_), _) => *ty == Type::Tez,
            Change::Shift(Value::Int(n), _) if *n > DATES_FROM.into() => matches!(ty, Type::Date | Type::Duration),
            Change::Shift(..) => matches!(ty, Type::Nat | Type::Int | Type::Duration | Type::Rational),
        }
    }
}
