//! Values as the chain sees them.

use super::contract::Exported;
use super::layout::{arranged, nest};
use crate::dynamics::{Closure, Code, Table, Value};
use crate::statics::ty::{Enum, Facet, Type};
use crate::statics::typed::Checked;
use crate::tezos::Micheline;
use crate::tezos::chain::Opaque;
use std::rc::Rc;
use stepwright_kernel::{Refusal, limits};

#[derive(Clone, Copy)]
pub(crate) enum Spelling<'p> {
    /// The protocol's canonical form.
    Readable,
    /// The same, but a lambda that is Michelson is its code, as an input needs it.
    Input,
    /// The same, but a lambda stays whole, and so takes this contract's code with it.
    Crossing(&'p Checked),
    /// What `PACK` serialises.
    Binary,
}

/// Values share their parts, so one that fits in memory can be far too large to write out.
const LARGEST: u64 = 1 << 21;

pub(crate) fn encode(value: &Value, ty: &Type, spelling: Spelling) -> Result<Micheline, Refusal> {
    encode_counted(value, ty, spelling).map(|(data, _)| data)
}

/// Also gives the size: about one for each node and for each 16 bytes.
pub(crate) fn encode_counted(value: &Value, ty: &Type, spelling: Spelling) -> Result<(Micheline, u64), Refusal> {
    let mut encoder = Encoder { spelling, size: 0 };
    encoder.value(value, ty).map(|data| (data, encoder.size))
}

pub(crate) fn comb(parts: Vec<Micheline>) -> Micheline {
    nest(parts, || Micheline::prim("Unit", vec![]), |a, b| Micheline::prim("Pair", vec![a, b]))
}

struct Encoder<'p> {
    spelling: Spelling<'p>,
    size: u64,
}

impl Encoder<'_> {
    fn value(&mut self, value: &Value, ty: &Type) -> Result<Micheline, Refusal> {
        self.size += 1 + match value {
            Value::Int(n) => n.cost(),
            Value::Tuple(_) | Value::Some(_) | Value::Left(_) | Value::Right(_) | Value::Variant(_) => 0,
            scalar => scalar.weight() * 4,
        };
        if self.size > LARGEST {
            return Err(Refusal::Error(limits::passed("the size of a value that is written out, in nodes,", LARGEST)));
        }
        limits::with_stack(|| self.node(value, ty))
    }

    fn node(&mut self, value: &Value, ty: &Type) -> Result<Micheline, Refusal> {
        let (prim, binary) = (Micheline::prim, matches!(self.spelling, Spelling::Binary));
        Ok(match (value, ty) {
            (Value::Unit, _) => prim("Unit", vec![]),
            (Value::Bool(b), _) => prim(if *b { "True" } else { "False" }, vec![]),
            (Value::Int(n), _) => Micheline::Int(n.clone()),
            (Value::Tez(mutez), _) => Micheline::Int((*mutez).into()),
            (Value::Rational(r), _) => comb([&r.numerator, &r.denominator].map(|n| Micheline::Int(n.clone())).into()),
            (Value::String(text), _) => Micheline::String(text.to_string()),
            (Value::Bytes(bytes), _) => Micheline::Bytes(bytes.to_vec()),
            (Value::Identity(id), _) if binary => Micheline::Bytes(id.bytes.clone()),
            (Value::Identity(id), _) => Micheline::String(id.text.clone()),
            (Value::Curve(point), _) => Micheline::Bytes(point.1.clone()),
            (Value::None, _) => prim("None", vec![]),
            (Value::Some(content), Type::Option(ty)) => prim("Some", vec![self.value(content, ty)?]),
            (Value::Left(content), Type::Or(ty, _)) => prim("Left", vec![self.value(content, ty)?]),
            (Value::Right(content), Type::Or(_, ty)) => prim("Right", vec![self.value(content, ty)?]),
            (Value::Tuple(parts), Type::Record(record)) => {
                arranged(&record.layout, &mut self.parts(parts, ty)?.into_iter(), comb)
            }
            (Value::Tuple(parts), _) => comb(self.parts(parts, ty)?),
            (Value::Variant(variant), Type::Enum(declared)) => self.variant(variant, declared)?,
            (Value::List(_) | Value::Set(_), _) => {
                let ty = ty.element().unwrap_or(Type::Never);
                Micheline::Seq(
                    value.elements().iter().map(|element| self.value(element, &ty)).collect::<Result<_, _>>()?,
                )
            }
            (Value::Map(table), Type::Map(_, key, value)) => self.table(table, key, Some(value))?,
            (Value::Map(table), Type::Asset(_, asset)) => {
                let value = Type::Asset(Facet::Value, asset.clone());
                self.table(table, &asset.key_type(), Some(&value).filter(|_| !asset.is_set()))?
            }
            (Value::Lambda(closure), _)
                if let (Closure::Code(Code::Michelson(inline)), Spelling::Input) = (&**closure, self.spelling) =>
            {
                inline.code.clone()
            }
            (Value::Lambda(_), _) if binary => {
                return Err(Refusal::Unsupported("packing a lambda is not supported".into()));
            }
            (Value::Lambda(closure), _) if let Closure::Code(Code::Foreign(lambda, ..)) = &**closure => {
                Micheline::Opaque(Opaque::Lambda(lambda.clone()))
            }
            (Value::Lambda(_), Type::Lambda(from, to)) if let Spelling::Crossing(owner) = self.spelling => {
                let types = [from, to].map(|ty| (**ty).clone());
                Micheline::Opaque(Opaque::Lambda(Rc::new(Exported::new(owner, value, types))))
            }
            (Value::Lambda(_), _) => prim("Lambda", vec![]),
            (Value::Operation(operation), _) if !binary => Micheline::Opaque(Opaque::Operation(operation.clone())),
            (Value::SaplingState, _) => Micheline::Seq(Vec::new()),
            _ => return Err(Refusal::Error(format!("a value of type `{ty}` cannot be written out"))),
        })
    }

    fn parts(&mut self, parts: &[Value], ty: &Type) -> Result<Vec<Micheline>, Refusal> {
        parts.iter().zip(ty.components()).map(|(part, ty)| self.value(part, &ty)).collect()
    }

    fn variant(&mut self, (tag, arguments): &(usize, Value), declared: &Enum) -> Result<Micheline, Refusal> {
        if declared.is_numbered() {
            return Ok(Micheline::Int((*tag).into()));
        }
        let content = self.value(arguments, &Type::product(declared.variants[*tag].1.clone()))?;
        let last = tag + 1 == declared.variants.len();
        let branch = if last { content } else { Micheline::prim("Left", vec![content]) };
        Ok((0..*tag).fold(branch, |inner, _| Micheline::prim("Right", vec![inner])))
    }

    /// Without a type for its values, a table is a set.
    fn table(&mut self, table: &Table, key_type: &Type, value_type: Option<&Type>) -> Result<Micheline, Refusal> {
        let entry = |key, value| Micheline::prim("Elt", vec![key, value]);
        let mut rows = Vec::new();
        for (position, (key, value)) in table.iter().enumerate() {
            let value = value_type.map(|ty| self.value(value, ty)).transpose()?;
            rows.push((key, Micheline::Int((position + 1).into()), self.value(key, key_type)?, value));
        }
        if !table.has_own_order() {
            let entries = rows.into_iter().map(|(_, _, key, value)| value.into_iter().fold(key, entry));
            return Ok(Micheline::Seq(entries.collect()));
        }
        let keys =
            Micheline::Seq(rows.iter().map(|(_, position, key, _)| entry(position.clone(), key.clone())).collect());
        rows.sort_by_key(|row| row.0);
        let values = rows
            .into_iter()
            .map(|(_, position, key, value)| entry(key, comb([position].into_iter().chain(value).collect())));
        Ok(comb(vec![Micheline::Seq(values.collect()), keys, Micheline::Int(table.len().into())]))
    }
}
