//! Random values as source text.

use super::grammar::Risk;
use super::holes::{applied, written};
use super::scope::{Role, module_of};
use super::values::Values;
use super::{Generator, edition};
use crate::dynamics::Value;
use crate::statics::ty::{ADDRESS, Facet, Type};
use crate::syntax::tree::Backing;
use crate::tezos::{Curve, format_timestamp, fr_to_int};

impl Generator<'_, '_> {
    pub(super) fn value(&mut self, ty: &Type, unusual: usize) -> Option<Value> {
        let contracts = *ty == ADDRESS && unusual > 10 || self.dares(Risk::Refused, "set.make");
        Values { dice: self.dice, unusual, contracts }.value(ty)
    }

    /// One that has exactly this type wherever it stands. Where there is no such literal, a storage variable serves.
    pub(super) fn literal(&mut self, ty: &Type) -> Option<String> {
        let value = self.value(ty, 25)?;
        let literal = self.spelt(&value, ty, false).or_else(|| self.read(|b| b.ty == *ty));
        literal.or_else(|| (!ty.holds_ticket()).then(|| self.store(ty))?)
    }

    /// One for a place that expects this type.
    pub(super) fn expected_literal(&mut self, ty: &Type) -> Option<String> {
        if let Type::Lambda(from, to) = ty {
            let value = self.value(to, 25)?;
            return Some(format!(
                "lambda<{to}>(({} : {from}) -> {})",
                self.unique("x"),
                self.spelt(&value, to, false)?
            ));
        }
        // A `some` passes no type on, so not every value can be written. An empty container always can.
        (0..32)
            .find_map(|_| self.value(ty, 20).and_then(|it| self.spelt(&it, ty, true)))
            .map(|literal| format!("({literal})"))
    }

    /// A key that is likely to be there, with no effect.
    pub(super) fn key(&mut self, ty: &Type) -> Option<String> {
        let named = self.dice.chance(60);
        let name = self.read(|binding| named && binding.ty == *ty && binding.role != Role::Stored);
        name.or_else(|| self.value(ty, 4).and_then(|it| self.spelt(&it, ty, false)).map(|it| format!("({it})")))
    }

    pub(super) fn spelt(&self, value: &Value, ty: &Type, expected: bool) -> Option<String> {
        spelt(value, ty, expected).filter(|text| !(self.brief.older && edition::is_newer(text)))
    }
}

/// If the type is not `expected` where the text stands, the text must say it. `None` if it cannot.
fn spelt(value: &Value, ty: &Type, expected: bool) -> Option<String> {
    let all = |values: &mut dyn Iterator<Item = (&Value, Type)>| -> Option<Vec<String>> {
        values.map(|(value, ty)| spelt(value, &ty, true).map(|text| format!("({text})"))).collect()
    };
    let elements = || {
        let (elements, element) = (value.elements(), ty.element()?);
        Some(format!("[{}]", all(&mut elements.iter().map(|value| (value, element.clone())))?.join("; ")))
    };
    Some(match (value, ty) {
        (Value::Unit, _) => "Unit".into(),
        (Value::Bool(truth), _) => truth.to_string(),
        (Value::Int(n), Type::Int) => format!("{n}i"),
        (Value::Int(n), Type::Duration) => format!("{n}s"),
        (Value::Int(n), Type::Date) => format_timestamp(n.to_i64()?)?,
        (Value::Int(n), _) => n.to_string(),
        (Value::Tez(mutez), _) => format!("{mutez}utz"),
        (Value::Rational(r), _) => match (r.numerator.to_i64(), r.denominator.to_i64()) {
            (Some(n @ -1000..1000), Some(d @ (1 | 2 | 4))) => format!("{:?}", n as f64 / d as f64),
            _ => format!("({}) / {}", r.simplified().numerator, r.simplified().denominator),
        },
        (Value::String(text), _) => format!("\"{text}\""),
        (Value::Bytes(bytes), _) => format!("0x{}", hex::encode(&**bytes)),
        (Value::Identity(id), &ADDRESS) => id.text.clone(),
        (Value::Identity(id), _) if expected => format!("\"{}\"", id.text),
        (Value::Curve(point), _) => match point.0 {
            Curve::Fr => format!("{}fr", fr_to_int(&point.1)),
            Curve::G1 => format!("0x{}g1", hex::encode(&point.1)),
            Curve::G2 => format!("0x{}g2", hex::encode(&point.1)),
        },
        (Value::None, _) if expected => "none".into(),
        (Value::None, Type::Option(content)) => format!("none<{content}>"),
        (Value::Some(_), Type::Option(content)) if content.holds_ticket() => return None,
        (Value::Some(value), Type::Option(content)) => format!("some(({}))", spelt(value, content, false)?),
        (Value::Left(value), Type::Or(left, right)) => format!("left<{right}>({})", spelt(value, left, false)?),
        (Value::Right(value), Type::Or(left, right)) => format!("right<{left}>({})", spelt(value, right, false)?),
        (Value::Tuple(parts), Type::Tuple(types)) => {
            let parts = parts.iter().zip(&**types).map(|(part, ty)| spelt(part, ty, expected));
            format!("({})", parts.collect::<Option<Vec<_>>>()?.join(", "))
        }
        (Value::Tuple(parts), Type::Record(_) | Type::Asset(Facet::Whole, _)) => {
            let values = all(&mut parts.iter().zip(ty.components()))?;
            let label = |name: &str| if expected { String::new() } else { format!("{name} = ") };
            let items = ty.fields()?.into_iter().zip(values).map(|(field, value)| label(&field.name) + &value);
            format!("{}{{ {} }}", module_of(ty), items.collect::<Vec<_>>().join("; "))
        }
        (Value::Variant(variant), Type::Enum(declared)) => {
            let (name, types) = &declared.variants[variant.0];
            let parts = if types.len() == 1 { std::slice::from_ref(&variant.1) } else { variant.1.parts() };
            applied(name, &all(&mut parts.iter().zip(types.iter().cloned()))?)
        }
        (Value::Map(table), _) if ty.holds_ticket() && table.len() > 0 => return None,
        (Value::List(_) | Value::Set(_) | Value::Map(_), _) if expected => elements()?,
        (_, Type::List(element)) => format!("make_list<{element}>({})", elements()?),
        (_, Type::Set(element)) => format!("make_set<{element}>({})", elements()?),
        (_, Type::Map(backing @ (Backing::Map | Backing::BigMap), key, value)) => {
            let maker = if *backing == Backing::Map { "make_map" } else { "make_big_map" };
            format!("{maker}<{key}, {}>({})", written(value), elements()?)
        }
        _ => return None,
    })
}
