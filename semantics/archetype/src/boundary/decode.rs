//! Values from Micheline, in any spelling.

use super::encode::{Spelling, encode};
use crate::dynamics::{Closure, Code, Rational, Table, Value};
use crate::statics::ty::{Enum, Facet, Layout, Type};
use crate::statics::typed::InlineMichelson;
use crate::syntax::tree::Backing;
use crate::tezos::chain::Opaque;
use crate::tezos::{self, Curve, Identity, Micheline, fr_from_int, parse_timestamp, read_timestamp};
use Micheline::{Bytes, Int, Seq};
use std::rc::Rc;
use stepwright_kernel::{Refusal, Set, limits};

/// Where data comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// A request may also leave out the zone or the time of a date, and end an address in `%default`.
    Request,
    /// Packed bytes are read exactly as the chain reads them.
    Packed,
}

pub(crate) fn decode(data: &Micheline, ty: &Type) -> Result<Value, Refusal> {
    value(Origin::Request, data, ty).ok_or_else(|| {
        let shown: String = data.to_string().chars().take(200).collect();
        Refusal::Error(format!("`{shown}` is not a value of type `{ty}`"))
    })
}

/// The same data at another type with the same layout.
pub(crate) fn relabel(value: &Value, from: &Type, to: &Type) -> Result<Value, Refusal> {
    if from == to { Ok(value.clone()) } else { decode(&encode(value, from, Spelling::Readable)?, to) }
}

/// `Ok(None)` if the bytes are not a packed value of this type.
pub(crate) fn unpack(bytes: &[u8], ty: &Type) -> Result<Option<Value>, Refusal> {
    match tezos::unpack(bytes).and_then(|data| value(Origin::Packed, &data, ty)) {
        // Whether these are well typed is for Michelson's type checker or the chain to say.
        Some(_) if ty.holds_code() => {
            Err(Refusal::Unsupported("unpacking a lambda or a contract is not supported".into()))
        }
        unpacked => Ok(unpacked),
    }
}

fn value(origin: Origin, data: &Micheline, ty: &Type) -> Option<Value> {
    limits::with_stack(|| scalar(origin, data, ty).or_else(|| compound(origin, data, ty)))
}

fn scalar(origin: Origin, data: &Micheline, ty: &Type) -> Option<Value> {
    Some(match (ty, data) {
        (_, Int(n)) if n.bits() > limits::NUMBER_BITS => return None,
        (Type::Nat, Int(n)) if !n.is_negative() => n.clone().into(),
        (Type::Int | Type::Duration | Type::Date, Int(n)) => n.clone().into(),
        (Type::Date, Micheline::String(text)) if origin == Origin::Packed => read_timestamp(text)?.into(),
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
        (Type::Identity(kind), Micheline::String(text)) if origin == Origin::Packed && kind.names_default(text) => {
            return None;
        }
        (Type::Identity(kind), Micheline::String(text)) => Value::identity(*kind, text)?,
        (Type::Identity(kind), Bytes(bytes)) => Value::binary_identity(*kind, bytes)?,
        (Type::Contract(_), _) => scalar(origin, data, &Type::Identity(Identity::Address))?,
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
            let code =
                InlineMichelson { code: code.clone(), stack: vec![(**from).clone()], results: vec![(**to).clone()] };
            Closure::Code(Code::Michelson(Rc::new(code))).into()
        }
        _ => return None,
    })
}

fn compound(origin: Origin, data: &Micheline, ty: &Type) -> Option<Value> {
    Some(match (ty, data.as_prim()) {
        (Type::Unit, Some(("Unit", []))) => Value::Unit,
        (Type::Bool, Some((name @ ("True" | "False"), []))) => (name == "True").into(),
        (Type::Option(_), Some(("None", []))) => Value::None,
        (Type::Option(ty), Some(("Some", [content]))) => Some(value(origin, content, ty)?).into(),
        (Type::Or(ty, _), Some(("Left", [content]))) => Value::Left(Rc::new(value(origin, content, ty)?)),
        (Type::Or(_, ty), Some(("Right", [content]))) => Value::Right(Rc::new(value(origin, content, ty)?)),
        (Type::Rational, _) => match tuple(origin, data, &[Type::Int, Type::Nat])?.parts() {
            [Value::Int(n), Value::Int(d)] if !d.is_zero() => Rational::new(n.clone(), d.clone()).into(),
            _ => return None,
        },
        (Type::Ticket(_), Some(("Ticket", [by, _, content, amount]))) => {
            compound(origin, &Seq(vec![by.clone(), content.clone(), amount.clone()]), ty)?
        }
        (Type::Ticket(_), _) => tuple(origin, data, &ty.components()).filter(|t| t.parts()[2] != Value::from(0))?,
        (Type::Tuple(_) | Type::Asset(Facet::Value, _), _) => tuple(origin, data, &ty.components())?,
        (Type::Record(record), _) => {
            let fields = leaves(data, &record.layout)?.into_iter().zip(&record.fields);
            Value::tuple(fields.map(|(data, field)| value(origin, &data, &field.ty)).collect::<Option<Vec<_>>>()?)
        }
        (Type::Enum(declared), _) if !declared.is_numbered() => variant(origin, data, declared)?,
        (Type::List(_) | Type::Asset(Facet::View, _), _) => Value::list(sequence(origin, data, &ty.element()?)?),
        (Type::Set(_) | Type::Asset(Facet::Aggregate | Facet::Partition, _), _) => {
            ascending(sequence(origin, data, &ty.element()?)?, |element| element)?
                .into_iter()
                .collect::<Set<_>>()
                .into()
        }
        (Type::Map(backing, key, value), _) => table(origin, data, *backing, key, value)?.into(),
        (Type::Asset(Facet::Collection | Facet::Container, asset), _) if asset.is_set() => {
            let keys = ascending(sequence(origin, data, &asset.key_type())?, |key| key)?;
            Table::new(Backing::Map, keys.into_iter().map(|key| (key, Value::tuple([])))).into()
        }
        (Type::Asset(Facet::Collection | Facet::Container, asset), _) => {
            table(origin, data, asset.backing, &asset.key_type(), &Type::Asset(Facet::Value, asset.clone()))?.into()
        }
        _ => return None,
    })
}

/// The parts of a right comb, however it is spelt.
fn spread(data: &Micheline, count: usize) -> Option<Vec<Micheline>> {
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

fn tuple(origin: Origin, data: &Micheline, types: &[Type]) -> Option<Value> {
    let parts = spread(data, types.len())?;
    Some(Value::tuple(parts.iter().zip(types).map(|(part, ty)| value(origin, part, ty)).collect::<Option<Vec<_>>>()?))
}

fn leaves(data: &Micheline, layout: &Layout) -> Option<Vec<Micheline>> {
    let Layout::Comb(shapes) = layout else { return Some(vec![data.clone()]) };
    let parts = spread(data, shapes.len())?;
    Some(parts.iter().zip(shapes).map(|(part, shape)| leaves(part, shape)).collect::<Option<Vec<_>>>()?.concat())
}

fn variant(origin: Origin, mut data: &Micheline, declared: &Enum) -> Option<Value> {
    let mut tag = 0;
    while tag + 1 < declared.variants.len() {
        let (side @ ("Left" | "Right"), [inner]) = data.as_prim()? else { return None };
        data = inner;
        if side == "Left" {
            break;
        }
        tag += 1;
    }
    Some(Value::variant(tag, value(origin, data, &Type::product(declared.variants[tag].1.clone()))?))
}

fn sequence(origin: Origin, data: &Micheline, element: &Type) -> Option<Vec<Value>> {
    if let Seq(elements) = data { elements.iter().map(|data| value(origin, data, element)).collect() } else { None }
}

/// Michelson takes the keys of a set or a map only in strictly ascending order.
fn ascending<T>(items: Vec<T>, key: fn(&T) -> &Value) -> Option<Vec<T>> {
    items.is_sorted_by(|a, b| key(a) < key(b)).then_some(items)
}

fn entries(origin: Origin, data: &Micheline, key_type: &Type, value_type: &Type) -> Option<Vec<(Value, Value)>> {
    let Seq(entries) = data else { return None };
    let entries = entries.iter().map(|entry| match entry.as_prim()? {
        ("Elt", [key, content]) => Some((value(origin, key, key_type)?, value(origin, content, value_type)?)),
        _ => None,
    });
    ascending(entries.collect::<Option<_>>()?, |(key, _)| key)
}

fn table(origin: Origin, data: &Micheline, backing: Backing, key_type: &Type, value_type: &Type) -> Option<Table> {
    if backing != Backing::IterableBigMap {
        return Some(Table::new(backing, entries(origin, data, key_type, value_type)?));
    }
    let parts = spread(data, 3)?;
    let mut rows = entries(origin, &parts[0], key_type, &Type::product([Type::Nat, value_type.clone()]))?;
    rows.sort_by(|(_, a), (_, b)| a.parts()[0].cmp(&b.parts()[0]));
    let positions = || (1..=rows.len()).map(Value::from);
    let keys: Vec<_> = positions().zip(rows.iter().map(|(key, _)| key.clone())).collect();
    let consistent = positions().eq(rows.iter().map(|(_, row)| row.parts()[0].clone()))
        && entries(origin, &parts[1], &Type::Nat, key_type)? == keys
        && parts[2] == Int(rows.len().into());
    consistent.then(|| Table::new(backing, rows.into_iter().map(|(key, row)| (key, row.parts()[1].clone()))))
}
