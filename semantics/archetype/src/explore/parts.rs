//! Looking into a value, and changing its parts, by its type.

use crate::boundary::{Spelling, encode, unpack};
use crate::dynamics::{Rational, Table, Value};
use crate::statics::ty::{Facet, Type};
use crate::tezos;
use stepwright_kernel::{Int, Set, limits};

pub(super) type Typed = (Value, Type);

/// Of a container with more elements, none is looked into.
const WIDEST: usize = 64;

/// The immediate parts of a value. A map's are its keys and its values, in turn.
fn parts(value: &Value, ty: &Type) -> Vec<Typed> {
    let entries = |table: &Table, key: Type, held: Type| {
        table.iter().flat_map(|(k, v)| [(k.clone(), key.clone()), (v.clone(), held.clone())]).collect()
    };
    match (value, ty) {
        (_, Type::Ticket(_)) => Vec::new(),
        _ if value.size().is_some_and(|size| size > WIDEST) => Vec::new(),
        (Value::Tuple(parts), _) => parts.iter().cloned().zip(ty.components()).collect(),
        (Value::Some(content), Type::Option(ty))
        | (Value::Left(content), Type::Or(ty, _))
        | (Value::Right(content), Type::Or(_, ty)) => vec![((**content).clone(), (**ty).clone())],
        (Value::Variant(variant), Type::Enum(declared)) => {
            vec![(variant.1.clone(), Type::product(declared.variants[variant.0].1.clone()))]
        }
        (Value::List(_) | Value::Set(_), _) if let Some(ty) = ty.element() => {
            value.elements().into_iter().map(|element| (element, ty.clone())).collect()
        }
        (Value::Map(table), Type::Map(_, key, held)) => entries(table, (**key).clone(), (**held).clone()),
        (Value::Map(table), Type::Asset(_, asset)) => {
            entries(table, asset.key_type(), Type::Asset(Facet::Value, asset.clone()))
        }
        _ => Vec::new(),
    }
}

fn with_parts(value: &Value, ty: &Type, mut parts: Vec<Value>) -> Option<Value> {
    let entries = |backing, parts: Vec<Value>| {
        Table::new(backing, parts.as_chunks().0.iter().map(|[key, held]| (key.clone(), held.clone()))).into()
    };
    Some(match (value, ty) {
        (Value::Tuple(_), _) => Value::tuple(parts),
        (Value::Some(_), _) => parts.pop().into(),
        (Value::Left(_), _) => Value::Left(parts.pop()?.into()),
        (Value::Right(_), _) => Value::Right(parts.pop()?.into()),
        (Value::Variant(variant), _) => Value::variant(variant.0, parts.pop()?),
        (Value::List(_), _) => Value::list(parts),
        (Value::Set(_), _) => parts.into_iter().collect::<Set<_>>().into(),
        (_, Type::Map(backing, ..)) => entries(*backing, parts),
        (_, Type::Asset(_, asset)) => entries(asset.backing, parts),
        _ => return None,
    })
}

/// Adds a value and all its parts to a pool, while that has fewer than `most`.
pub(super) fn gather(value: &Value, ty: &Type, pool: &mut Vec<Typed>, most: usize) {
    let mut pending = vec![(value.clone(), ty.clone())];
    // Shared parts can be far more than the memory that they take.
    for _ in 0..4 * most {
        let Some((value, ty)) = pending.pop().filter(|_| pool.len() < most) else { break };
        pending.extend(parts(&value, &ty));
        // What is large, or shares its parts, can take long to write out.
        if is_scalar(&value) || matches!(value, Value::Tuple(_)) && ty.fits(16) && ty.is_comparable() {
            pool.extend((value.weight() < 8).then_some((value, ty)));
        }
    }
}

/// Offers a value, and else each of its parts, to `change`. Bytes that hold one of the `packed` types have that as
/// their part. `None` if nothing changes.
pub(super) fn edit(
    value: &Value,
    ty: &Type,
    packed: &[Type],
    change: &mut dyn FnMut(&Value, &Type) -> Option<Value>,
) -> Option<Value> {
    if let Some(changed) = change(value, ty) {
        return Some(changed);
    }
    if let (Value::Bytes(bytes), Type::Bytes) = (value, ty) {
        let unpacked = |ty| Some((unpack(bytes, ty).option.ok()?.elements().pop_front()?, ty));
        let (content, ty) = packed.iter().find_map(unpacked)?;
        return pack(&limits::with_stack(|| edit(&content, ty, packed, change))?, ty);
    }
    let parts = parts(value, ty);
    let edited = Vec::from_iter(parts.iter().map(|(part, ty)| limits::with_stack(|| edit(part, ty, packed, change))));
    edited.iter().any(Option::is_some).then_some(())?;
    with_parts(value, ty, edited.into_iter().zip(parts).map(|(new, (old, _))| new.unwrap_or(old)).collect())
}

pub(super) fn pack(value: &Value, ty: &Type) -> Option<Value> {
    Some(tezos::pack(&encode(value, ty, Spelling::Binary).ok()?)?.into())
}

pub(super) fn is_scalar(value: &Value) -> bool {
    use Value::{Bool, Bytes, Identity, Int, Rational, String, Tez, Variant};
    matches!(value, Bool(_) | Int(_) | Tez(_) | Rational(_) | String(_) | Bytes(_) | Identity(_))
        || matches!(value, Variant(variant) if matches!(variant.1, Value::Unit))
}

pub(super) fn same_scalar(one: &Value, other: &Value) -> bool {
    let same_kind = match (one, other) {
        (Value::Identity(one), Value::Identity(other)) => one.kind == other.kind,
        _ => std::mem::discriminant(one) == std::mem::discriminant(other),
    };
    same_kind && is_scalar(one) && is_scalar(other) && one == other
}

/// Whether a scalar that the contract has computed can be given to it at this type.
pub(super) fn is_of(value: &Value, ty: &Type) -> bool {
    let fits = match (value, ty) {
        (Value::Int(n), Type::Nat) => !n.is_negative(),
        (Value::Identity(id), Type::Identity(kind)) => id.kind == *kind && !id.text.contains('%'),
        (Value::Variant(variant), Type::Enum(declared)) => {
            is_scalar(value) && declared.variants.get(variant.0).is_some_and(|(_, arguments)| arguments.is_empty())
        }
        (Value::Int(_), Type::Int | Type::Date | Type::Duration)
        | (Value::Bool(_), Type::Bool)
        | (Value::Tez(_), Type::Tez)
        | (Value::Rational(_), Type::Rational)
        | (Value::String(_), Type::String)
        | (Value::Bytes(_), Type::Bytes) => true,
        _ => false,
    };
    fits && value.weight() < 8
}

/// A rational is rounded down.
pub(super) fn number(value: &Value) -> Option<Int> {
    match value {
        Value::Int(n) => Some(n.clone()),
        Value::Tez(mutez) => Some((*mutez).into()),
        Value::Rational(r) => Some(r.numerator.div_rem_euclid(&r.denominator)?.0),
        _ => None,
    }
}

pub(super) fn from_number(n: Int, ty: &Type) -> Option<Value> {
    match ty {
        Type::Tez => n.to_i64().filter(|mutez| *mutez >= 0).map(Value::Tez),
        Type::Rational => Some(Rational::from(n).into()),
        _ => Some(n.into()).filter(|value| is_of(value, ty)),
    }
}
