//! Values from Micheline, in any spelling.

use super::encode::{Spelling, encode};
use super::michelson::{Inline, Role};
use crate::dynamics::{Closure, Code, Rational, Table, Value};
use crate::statics::ty::{Enum, Facet, Layout, Type};
use crate::statics::typed::Checked;
use crate::syntax::tree::{Backing, Quoted};
use crate::tezos::chain::Opaque;
use crate::tezos::{self, Curve, Id, Identity, Micheline, fr_from_int, parse_timestamp, read_timestamp};
use Micheline::{Bytes, Int, Seq};
use std::cell::RefCell;
use std::rc::Rc;
use stepwright_kernel::{Observer, Refusal, Set, Silent, Span, limits};

/// Finding a contract takes about as long as this many steps.
const LOOKUP: u64 = 200;
/// `unpack` is paid for afterwards, so its work needs a bound of its own.
const MOST_EFFORT: u64 = 30_000_000;

/// Where data comes from, and what has been met in it that its form alone does not make well typed.
#[derive(Default)]
struct Reading {
    /// Packed bytes are read exactly as the chain reads them. A request may also leave out the zone or the time of a
    /// date, and end an address in `%default`.
    is_packed: bool,
    lambdas: RefCell<Vec<Rc<Inline>>>,
    contracts: RefCell<(Vec<Rc<Id>>, Vec<Type>)>,
}

impl Reading {
    fn read(&self, data: &Micheline, ty: &Type) -> Result<Value, Refusal> {
        value(self, data, ty).ok_or_else(|| {
            let shown: String = data.to_string().chars().take(200).collect();
            Refusal::Error(format!("`{shown}` is not a value of type `{ty}`"))
        })
    }
}

/// The code of a lambda is typed only when it is needed.
pub(crate) fn decode(data: &Micheline, ty: &Type) -> Result<Value, Refusal> {
    Reading::default().read(data, ty)
}

/// An argument or a parameter, whose lambdas must be well typed even if they are never executed.
pub(crate) fn admit(data: &Micheline, ty: &Type, observer: &mut dyn Observer) -> Result<Value, Refusal> {
    let reading = Reading::default();
    let value = reading.read(data, ty)?;
    let mut faults = reading.lambdas.take().into_iter().filter_map(|lambda| lambda.type_as_data(observer).0.err());
    match faults.find(|fault| !matches!(fault, Refusal::Unsupported(_))) {
        Some(fault) => Err(Refusal::Error(format!("a lambda in a value of type `{ty}` is ill typed: {fault}"))),
        None => Ok(value),
    }
}

/// The same data at another type with the same layout.
pub(crate) fn relabel(value: &Value, [from, to]: [&Type; 2], owner: &Checked) -> Result<Value, Refusal> {
    if from == to { Ok(value.clone()) } else { decode(&encode(value, from, Spelling::Crossing(owner))?, to) }
}

#[derive(Clone)]
pub(crate) struct Unpacked {
    /// `none` if the bytes are not a packed value of the type.
    pub option: Result<Value, Refusal>,
    /// Each `contract` in it, with what that is to take.
    pub contracts: Vec<Rc<Id>>,
    pub takes: Vec<Type>,
    /// The fuel for typing its lambdas, and for finding its contracts.
    pub effort: u64,
}

pub(crate) fn unpack(bytes: &[u8], ty: &Type) -> Unpacked {
    let reading = Reading { is_packed: true, ..Reading::default() };
    let found = tezos::unpack(bytes).and_then(|data| value(&reading, &data, ty));
    let (contracts, takes) = reading.contracts.take();
    let mut effort = contracts.len() as u64 * LOOKUP;
    let typed = reading.lambdas.take().iter().try_for_each(|lambda| {
        let (typed, spent) = lambda.type_as_data(&mut Silent);
        effort += spent;
        if effort > MOST_EFFORT {
            return Err(Refusal::Error(limits::passed("the work of one `unpack`, in units of fuel,", MOST_EFFORT)));
        }
        typed
    });
    let option = match typed {
        Ok(()) => Ok(found.into()),
        Err(Refusal::Rejected(_)) => Ok(Value::None),
        Err(other) => Err(other),
    };
    Unpacked { option, contracts, takes, effort }
}

fn value(reading: &Reading, data: &Micheline, ty: &Type) -> Option<Value> {
    limits::with_stack(|| scalar(reading, data, ty).or_else(|| compound(reading, data, ty)))
}

fn scalar(reading: &Reading, data: &Micheline, ty: &Type) -> Option<Value> {
    Some(match (ty, data) {
        (_, Int(n)) if n.bits() > limits::NUMBER_BITS => return None,
        (Type::Nat, Int(n)) if !n.is_negative() => n.clone().into(),
        (Type::Int | Type::Duration | Type::Date, Int(n)) => n.clone().into(),
        (Type::Date, Micheline::String(text)) if reading.is_packed => read_timestamp(text)?.into(),
        (Type::Date, Micheline::String(text)) => {
            stepwright_kernel::Int::parse(text).or_else(|| parse_timestamp(text).map(Into::into))?.into()
        }
        (Type::Tez, Int(n)) => Value::Tez(n.to_i64().filter(|mutez| *mutez >= 0)?),
        (Type::String, Micheline::String(text)) if text.chars().all(|c| matches!(c, ' '..='~' | '\n')) => {
            text.as_str().into()
        }
        (Type::Bytes | Type::Chest | Type::ChestKey | Type::SaplingTransaction(_), Bytes(bytes)) => {
            bytes.clone().into()
        }
        (Type::Identity(kind), Micheline::String(text)) if reading.is_packed && kind.names_default(text) => {
            return None;
        }
        (Type::Identity(kind), Micheline::String(text)) => Value::identity(*kind, text)?,
        (Type::Identity(kind), Bytes(bytes)) => Value::binary_identity(*kind, bytes)?,
        (Type::Contract(takes), _) => {
            let Value::Identity(address) = scalar(reading, data, &Type::Identity(Identity::Address))? else {
                return None;
            };
            let (addresses, types) = &mut *reading.contracts.borrow_mut();
            addresses.push(address.clone());
            types.push((**takes).clone());
            Value::Identity(address)
        }
        (Type::Curve(Curve::Fr), Int(n)) => Value::curve(Curve::Fr, fr_from_int(n)),
        (Type::Curve(curve), Bytes(bytes)) => Value::curve(*curve, curve.normalise(bytes)?),
        (Type::SaplingState(_), Seq(empty)) if empty.is_empty() => Value::SaplingState,
        (Type::Enum(declared), Int(n)) if declared.is_numbered() => {
            Value::variant(n.to_usize().filter(|tag| *tag < declared.variants.len())?, Value::Unit)
        }
        (Type::Operation, Micheline::Opaque(Opaque::Operation(operation))) => Value::Operation(operation.clone()),
        (Type::Lambda(from, to), Micheline::Opaque(Opaque::Lambda(lambda))) => {
            Closure::Code(Code::Foreign(lambda.clone(), (**from).clone(), (**to).clone())).into()
        }
        (Type::Lambda(from, to), code) if matches!(code, Seq(_)) || code.as_prim()?.0.starts_with("Lambda") => {
            let code = Quoted { tree: code.clone(), span: Span::default() };
            let lambda = Rc::new(Inline::new(code, vec![(**from).clone()], vec![(**to).clone()], Role::Lambda));
            reading.lambdas.borrow_mut().extend((!lambda.is_placeholder()).then(|| lambda.clone()));
            Closure::Code(Code::Michelson(lambda)).into()
        }
        _ => return None,
    })
}

fn compound(reading: &Reading, data: &Micheline, ty: &Type) -> Option<Value> {
    Some(match (ty, data.as_prim()) {
        (Type::Unit, Some(("Unit", []))) => Value::Unit,
        (Type::Bool, Some((name @ ("True" | "False"), []))) => (name == "True").into(),
        (Type::Option(_), Some(("None", []))) => Value::None,
        (Type::Option(ty), Some(("Some", [content]))) => Some(value(reading, content, ty)?).into(),
        (Type::Or(ty, _), Some(("Left", [content]))) => Value::Left(Rc::new(value(reading, content, ty)?)),
        (Type::Or(_, ty), Some(("Right", [content]))) => Value::Right(Rc::new(value(reading, content, ty)?)),
        (Type::Rational, _) => match tuple(reading, data, &[Type::Int, Type::Nat])?.parts() {
            [Value::Int(n), Value::Int(d)] if !d.is_zero() => Rational::new(n.clone(), d.clone()).into(),
            _ => return None,
        },
        (Type::Ticket(_), Some(("Ticket", [by, _, content, amount]))) => {
            compound(reading, &Seq(vec![by.clone(), content.clone(), amount.clone()]), ty)?
        }
        (Type::Ticket(_), _) => tuple(reading, data, &ty.components()).filter(|t| t.parts()[2] != Value::from(0))?,
        (Type::Tuple(_) | Type::Asset(Facet::Value, _), _) => tuple(reading, data, &ty.components())?,
        (Type::Record(record), _) => {
            let fields = leaves(data, &record.layout)?.into_iter().zip(&record.fields);
            Value::tuple(fields.map(|(data, field)| value(reading, &data, &field.ty)).collect::<Option<Vec<_>>>()?)
        }
        (Type::Enum(declared), _) if !declared.is_numbered() => variant(reading, data, declared)?,
        (Type::List(_) | Type::Asset(Facet::View, _), _) => Value::list(sequence(reading, data, &ty.element()?)?),
        (Type::Set(_) | Type::Asset(Facet::Aggregate | Facet::Partition, _), _) => {
            ascending(sequence(reading, data, &ty.element()?)?, |element| element)?
                .into_iter()
                .collect::<Set<_>>()
                .into()
        }
        (Type::Map(backing, key, value), _) => table(reading, data, *backing, key, value)?.into(),
        (Type::Asset(Facet::Collection | Facet::Container, asset), _) if asset.is_set() => {
            let keys = ascending(sequence(reading, data, &asset.key_type())?, |key| key)?;
            Table::new(Backing::Map, keys.into_iter().map(|key| (key, Value::tuple([])))).into()
        }
        (Type::Asset(Facet::Collection | Facet::Container, asset), _) => {
            table(reading, data, asset.backing, &asset.key_type(), &Type::Asset(Facet::Value, asset.clone()))?.into()
        }
        _ => return None,
    })
}

/// The parts of a right comb, however it is spelt.
pub(super) fn spread(data: &Micheline, count: usize) -> Option<Vec<Micheline>> {
    let mut parts = match (count, data) {
        (0, _) => return matches!(data.as_prim(), Some(("Unit", []))).then(Vec::new),
        (1, _) => return Some(vec![data.clone()]),
        (_, Seq(parts)) if parts.len() > 1 => parts.clone(),
        _ => data.as_prim().filter(|(name, parts)| *name == "Pair" && parts.len() > 1)?.1.to_vec(),
    };
    if parts.len() > count {
        let rest = parts.split_off(count - 1);
        parts.push(Micheline::prim("Pair", rest));
    } else {
        let last = parts.pop()?;
        parts.extend(limits::with_stack(|| spread(&last, count - parts.len()))?);
    }
    Some(parts)
}

fn tuple(reading: &Reading, data: &Micheline, types: &[Type]) -> Option<Value> {
    let parts = spread(data, types.len())?;
    Some(Value::tuple(parts.iter().zip(types).map(|(part, ty)| value(reading, part, ty)).collect::<Option<Vec<_>>>()?))
}

fn leaves(data: &Micheline, layout: &Layout) -> Option<Vec<Micheline>> {
    let Layout::Comb(shapes) = layout else { return Some(vec![data.clone()]) };
    let parts = spread(data, shapes.len())?;
    Some(parts.iter().zip(shapes).map(|(part, shape)| leaves(part, shape)).collect::<Option<Vec<_>>>()?.concat())
}

fn variant(reading: &Reading, mut data: &Micheline, declared: &Enum) -> Option<Value> {
    let mut tag = 0;
    while tag + 1 < declared.variants.len() {
        let (side @ ("Left" | "Right"), [inner]) = data.as_prim()? else { return None };
        data = inner;
        if side == "Left" {
            break;
        }
        tag += 1;
    }
    Some(Value::variant(tag, value(reading, data, &Type::product(declared.variants[tag].1.clone()))?))
}

fn sequence(reading: &Reading, data: &Micheline, element: &Type) -> Option<Vec<Value>> {
    if let Seq(elements) = data { elements.iter().map(|data| value(reading, data, element)).collect() } else { None }
}

/// Michelson takes the keys of a set or a map only in strictly ascending order.
fn ascending<T>(items: Vec<T>, key: fn(&T) -> &Value) -> Option<Vec<T>> {
    items.is_sorted_by(|a, b| key(a) < key(b)).then_some(items)
}

fn entries(reading: &Reading, data: &Micheline, key_type: &Type, value_type: &Type) -> Option<Vec<(Value, Value)>> {
    let Seq(entries) = data else { return None };
    let entries = entries.iter().map(|entry| match entry.as_prim()? {
        ("Elt", [key, content]) => Some((value(reading, key, key_type)?, value(reading, content, value_type)?)),
        _ => None,
    });
    ascending(entries.collect::<Option<_>>()?, |(key, _)| key)
}

fn table(reading: &Reading, data: &Micheline, backing: Backing, key_type: &Type, value_type: &Type) -> Option<Table> {
    if backing != Backing::IterableBigMap {
        return Some(Table::new(backing, entries(reading, data, key_type, value_type)?));
    }
    let parts = spread(data, 3)?;
    let mut rows = entries(reading, &parts[0], key_type, &Type::product([Type::Nat, value_type.clone()]))?;
    rows.sort_by(|(_, a), (_, b)| a.parts()[0].cmp(&b.parts()[0]));
    let positions = || (1..=rows.len()).map(Value::from);
    let keys: Vec<_> = positions().zip(rows.iter().map(|(key, _)| key.clone())).collect();
    let consistent = positions().eq(rows.iter().map(|(_, row)| row.parts()[0].clone()))
        && entries(reading, &parts[1], &Type::Nat, key_type)? == keys
        && parts[2] == Int(rows.len().into());
    consistent.then(|| Table::new(backing, rows.into_iter().map(|(key, row)| (key, row.parts()[1].clone()))))
}
