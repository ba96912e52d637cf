//! Values as the chain sees them.

use super::contract::Exported;
use super::layout::{arranged, michelson_type, nest};
use crate::dynamics::{Closure, Code, Table, Value};
use crate::statics::ty::{Enum, Facet, Type};
use crate::statics::typed::Checked;
use crate::tezos::Micheline;
use crate::tezos::chain::{Lambda, Opaque, cost};
use std::rc::Rc;
use stepwright_kernel::{Refusal, limits};
use stepwright_michelson::internal::{applied, packed_code};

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
    /// What a lambda that is being packed has been applied to. Michelson takes that whole, and then writes it.
    Captured,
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

/// With the types that it takes and gives.
type TypedLambda = (Rc<dyn Lambda>, [Type; 2]);

struct Encoder<'p> {
    spelling: Spelling<'p>,
    size: u64,
}

impl Encoder<'_> {
    fn count(&mut self, size: u64) -> Result<(), Refusal> {
        self.size += size;
        if self.size > LARGEST {
            return Err(Refusal::Error(limits::passed("the size of a value that is written out, in nodes,", LARGEST)));
        }
        Ok(())
    }

    fn value(&mut self, value: &Value, ty: &Type) -> Result<Micheline, Refusal> {
        self.count(
            1 + match value {
                Value::Int(n) => n.cost(),
                Value::Tuple(_) | Value::Some(_) | Value::Left(_) | Value::Right(_) | Value::Variant(_) => 0,
                scalar => scalar.weight() * 4,
            },
        )?;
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
            (Value::Lambda(closure), Type::Lambda(from, to)) => self.lambda(value, closure, [from, to])?,
            (Value::Lambda(_), _) => prim("Lambda", vec![]),
            (Value::Operation(operation), _) if !binary => Micheline::Opaque(Opaque::Operation(operation.clone())),
            (Value::SaplingState, _) => Micheline::Seq(Vec::new()),
            _ => return Err(Refusal::Error(format!("a value of type `{ty}` cannot be written out"))),
        })
    }

    fn lambda(&mut self, value: &Value, closure: &Closure, types: [&Type; 2]) -> Result<Micheline, Refusal> {
        let whole = |lambda| Micheline::Opaque(Opaque::Lambda(lambda));
        let no_code = || Refusal::Unsupported("only the compiler knows the bytes of an Archetype lambda".into());
        Ok(match (self.spelling, closure) {
            (Spelling::Input, Closure::Code(Code::Michelson(inline))) => inline.code.tree.clone(),
            (Spelling::Readable | Spelling::Input, _) => Micheline::prim("Lambda", vec![]),
            (Spelling::Crossing(owner), _) => whole(match self.as_michelson(value)? {
                Some((lambda, _)) => lambda,
                None => Rc::new(Exported::new(owner, value, types.map(Type::clone))),
            }),
            (Spelling::Captured, _) => whole(self.as_michelson(value)?.ok_or_else(no_code)?.0),
            (Spelling::Binary, _) => {
                self.spelling = Spelling::Captured;
                let lambda = self.as_michelson(value);
                self.spelling = Spelling::Binary;
                let (lambda, [from, to]) = lambda?.ok_or_else(no_code)?;
                let ty = michelson_type(&Type::Lambda(from.into(), to.into()));
                let code = packed_code(lambda, &ty)?;
                self.count(cost(&ty) + cost(&code) / 8)?;
                code
            }
        })
    }

    /// The lambda as Michelson holds it. `None` if it has no code there.
    fn as_michelson(&mut self, lambda: &Value) -> Result<Option<TypedLambda>, Refusal> {
        let Value::Lambda(closure) = lambda else { return Ok(None) };
        Ok(match &**closure {
            Closure::Code(Code::Archetype(_)) => None,
            Closure::Code(Code::Michelson(inline)) if inline.is_placeholder() => None,
            Closure::Code(Code::Michelson(inline)) => Some((inline.typed()?, inline.types())),
            Closure::Code(Code::Foreign(lambda, from, to)) => Some((lambda.clone(), [from.clone(), to.clone()])),
            Closure::Applied(lambda, first) => {
                let Some((lambda, [from, to])) = self.as_michelson(lambda)? else { return Ok(None) };
                let Ok([half, rest]) = <[Type; 2]>::try_from(from.components()) else { return Ok(None) };
                let ty = michelson_type(&Type::Lambda(from.into(), to.clone().into()));
                self.count(cost(&ty))?;
                Some((applied(lambda, &ty, &self.value(first, &half)?)?, [rest, to]))
            }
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
