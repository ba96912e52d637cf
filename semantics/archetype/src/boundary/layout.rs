//! Archetype's types as Michelson's, and back.

use crate::statics::ty::{BASIC, Enum, Facet, Layout, Type};
use crate::statics::typed::Routine;
use crate::syntax::tree::Backing;
use crate::tezos::Micheline;
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::limits::with_stack;
use stepwright_michelson::internal::Outline;

/// The basic types that Michelson calls otherwise.
const RENAMED: [(&str, &str); 3] = [("tez", "mutez"), ("date", "timestamp"), ("duration", "int")];

/// Pairs items in a right comb: none are `unit`, and one is itself.
pub(super) fn nest<T>(items: Vec<T>, unit: impl FnOnce() -> T, pair: impl Fn(T, T) -> T) -> T {
    items.into_iter().rev().reduce(|rest, item| pair(item, rest)).unwrap_or_else(unit)
}

/// Pairs the fields of a record as its layout says.
pub(super) fn arranged<T>(layout: &Layout, fields: &mut impl Iterator<Item = T>, comb: fn(Vec<T>) -> T) -> T {
    match layout {
        Layout::Field => fields.next().unwrap_or_else(|| comb(Vec::new())),
        Layout::Comb(parts) => comb(parts.iter().map(|part| arranged(part, fields, comb)).collect()),
    }
}

impl Enum {
    /// An enumeration without arguments is laid out as an integer, and any other as a comb of `or`.
    pub(super) fn is_numbered(&self) -> bool {
        self.variants.iter().all(|(_, arguments)| arguments.is_empty())
    }
}

fn prim<const N: usize>(name: &str, arguments: [Micheline; N]) -> Micheline {
    Micheline::prim(name, arguments.into())
}

fn product(factors: Vec<Micheline>) -> Micheline {
    nest(factors, || prim("unit", []), |a, b| prim("pair", [a, b]))
}

/// With no annotations, and two arguments to each `pair`.
pub(crate) fn michelson_type(ty: &Type) -> Micheline {
    let of = michelson_type;
    let map = |backing, key: Micheline, value: Micheline| match backing {
        Backing::Map => prim("map", [key, value]),
        Backing::BigMap => prim("big_map", [key, value]),
        Backing::IterableBigMap => {
            let values = prim("big_map", [key.clone(), prim("pair", [of(&Type::Nat), value])]);
            product(vec![values, prim("big_map", [of(&Type::Nat), key]), of(&Type::Nat)])
        }
    };
    with_stack(|| match ty {
        Type::Rational => product(vec![of(&Type::Int), of(&Type::Nat)]),
        Type::SaplingState(size) => prim("sapling_state", [Micheline::Int(i64::from(*size).into())]),
        Type::SaplingTransaction(size) => prim("sapling_transaction", [Micheline::Int(i64::from(*size).into())]),
        Type::Option(a) => prim("option", [of(a)]),
        Type::List(a) => prim("list", [of(a)]),
        Type::Set(a) => prim("set", [of(a)]),
        Type::Contract(a) => prim("contract", [of(a)]),
        Type::Ticket(a) => prim("ticket", [of(a)]),
        Type::Or(a, b) => prim("or", [of(a), of(b)]),
        Type::Lambda(a, b) => prim("lambda", [of(a), of(b)]),
        Type::Map(backing, key, value) => map(*backing, of(key), of(value)),
        Type::Tuple(factors) => product(factors.iter().map(of).collect()),
        Type::Record(record) => arranged(&record.layout, &mut record.fields.iter().map(|f| of(&f.ty)), product),
        Type::Enum(declared) if declared.is_numbered() => of(&Type::Int),
        Type::Enum(declared) => {
            let variants = declared.variants.iter().map(|(_, arguments)| product(arguments.iter().map(of).collect()));
            nest(variants.collect(), || of(&Type::Never), |a, b| prim("or", [a, b]))
        }
        Type::Asset(Facet::View, asset) => prim("list", [of(&asset.key_type())]),
        Type::Asset(Facet::Aggregate | Facet::Partition, asset) => prim("set", [of(&asset.key_type())]),
        Type::Asset(Facet::Whole | Facet::Value, _) => {
            product(ty.fields().iter().flatten().map(|f| of(&f.ty)).collect())
        }
        Type::Asset(_, asset) if asset.is_set() => prim("set", [of(&asset.key_type())]),
        Type::Asset(_, asset) => {
            map(asset.backing, of(&asset.key_type()), of(&Type::Asset(Facet::Value, asset.clone())))
        }
        basic => {
            let name = basic.to_string();
            prim(RENAMED.iter().find(|(ours, _)| *ours == name).map_or(&name, |(_, theirs)| theirs), [])
        }
    })
}

pub(crate) fn same_layout(a: &Type, b: &Type) -> bool {
    a == b || michelson_type(a) == michelson_type(b)
}

/// How many of a contract's entrypoints, two or more, the compiler puts on the left of the outermost `or`.
pub(crate) fn left_entries(count: usize) -> usize {
    let power = 1 << count.ilog2();
    if count.is_multiple_of(2) { power / 2 } else { power }
}

/// The type of a contract's parameter, with the name of each entrypoint on its branch.
pub(super) fn parameter_type(entries: &[Rc<Routine>]) -> Micheline {
    match entries {
        [] => prim("unit", []),
        [only] => {
            let mut branch = product(only.arguments.iter().map(michelson_type).collect());
            if let Micheline::Prim { annots, .. } = &mut branch {
                annots.push(format!("%{}", only.name));
            }
            branch
        }
        _ => prim("or", <[_; 2]>::from(entries.split_at(left_entries(entries.len()))).map(parameter_type)),
    }
}

fn archetype_type(written: &Micheline) -> Option<Type> {
    let of = |ty| archetype_type(ty).map(Rc::new);
    let size = |n: &stepwright_kernel::Int| u16::try_from(n.to_i64()?).ok();
    with_stack(|| {
        Some(match written.as_prim()? {
            ("option", [a]) => Type::Option(of(a)?),
            ("list", [a]) => Type::List(of(a)?),
            ("set", [a]) => Type::Set(of(a)?),
            ("contract", [a]) => Type::Contract(of(a)?),
            ("ticket", [a]) => Type::Ticket(of(a)?),
            ("or", [a, b]) => Type::Or(of(a)?, of(b)?),
            ("lambda", [a, b]) => Type::Lambda(of(a)?, of(b)?),
            ("map", [key, value]) => Type::Map(Backing::Map, of(key)?, of(value)?),
            ("big_map", [key, value]) => Type::Map(Backing::BigMap, of(key)?, of(value)?),
            ("pair", factors @ [_, _, ..]) => Type::Tuple(factors.iter().map(archetype_type).collect::<Option<_>>()?),
            ("sapling_state", [Micheline::Int(n)]) => Type::SaplingState(size(n)?),
            ("sapling_transaction", [Micheline::Int(n)]) => Type::SaplingTransaction(size(n)?),
            (name, []) => {
                let name = RENAMED[..2].iter().find(|(_, theirs)| *theirs == name).map_or(name, |(ours, _)| ours);
                BASIC.iter().find(|(basic, _)| *basic == name)?.1.clone()
            }
            _ => return None,
        })
    })
}

/// What an import of a Michelson contract gives.
pub(crate) struct Signature {
    pub entries: BTreeMap<String, Vec<Type>>,
    pub views: BTreeMap<String, (Vec<Type>, Type)>,
    pub storage: Type,
}

pub(crate) fn michelson_signature(script: &Micheline) -> Option<Signature> {
    let Outline { entrypoints, views, storage } = Outline::of(script)?;
    let entry = |(name, takes)| Some((name, vec![archetype_type(&takes)?]));
    let view = |(name, (takes, gives))| Some((name, (vec![archetype_type(&takes)?], archetype_type(&gives)?)));
    Some(Signature {
        entries: entrypoints.into_iter().map(entry).collect::<Option<_>>()?,
        views: views.into_iter().map(view).collect::<Option<_>>()?,
        storage: archetype_type(&storage)?,
    })
}
