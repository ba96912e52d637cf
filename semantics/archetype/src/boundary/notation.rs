//! Values in Archetype's own notation. [`read`](super::read) reads all of it back.

use crate::dynamics::{Closure, Code, Operation, Value};
use crate::statics::ty::{Facet, Type};
use crate::syntax::is_reserved;
use crate::tezos::{Curve, Identity, Micheline, format_timestamp};
use std::fmt::Write;
use stepwright_kernel::{Int, limits};

/// The length at which a value in a trace is cut.
const BRIEF: usize = 400;

pub(crate) fn show(value: &Value, ty: &Type) -> String {
    Writer::written(value, Some(ty), usize::MAX)
}

pub(crate) fn show_briefly(value: &Value, ty: &Type) -> String {
    Writer::written(value, Some(ty), BRIEF)
}

/// For a value in the middle of an expression, whose type the machine does not keep.
pub(crate) fn sketch(value: &Value) -> String {
    Writer::written(value, None, BRIEF)
}

struct Writer {
    text: String,
    room: usize,
}

impl Writer {
    fn written(value: &Value, ty: Option<&Type>, room: usize) -> String {
        let mut writer = Writer { text: String::new(), room };
        writer.value(value, ty);
        if writer.text.len() > room { format!("{}…", &writer.text[..room]) } else { writer.text }
    }

    fn put(&mut self, text: impl std::fmt::Display) {
        let _ = write!(self.text, "{text}");
    }

    fn list<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        item: impl Fn(&mut Self, T),
    ) {
        self.put(open);
        for (position, next) in items.into_iter().enumerate() {
            if self.text.len() > self.room {
                break;
            }
            self.put(if position == 0 { "" } else { separator });
            limits::with_stack(|| item(self, next));
        }
        self.put(close);
    }

    fn applied(&mut self, name: &str, content: &Value, ty: Option<&Type>) {
        self.put(name);
        self.list(
            ["(", "", ")"],
            [content],
            |w, content| if name == "some" { w.simple(content, ty) } else { w.value(content, ty) },
        );
    }

    /// In a place where the grammar takes only a simple expression.
    fn simple(&mut self, value: &Value, ty: Option<&Type>) {
        let is_tuple = matches!(value, Value::Tuple(_)) && ty.is_none_or(|ty| ty.fields().is_none());
        let compound =
            is_tuple || matches!(value, Value::Rational(_)) || matches!(value, Value::Int(n) if n.is_negative());
        self.list(if compound { ["(", "", ")"] } else { ["", "", ""] }, [value], |w, value| w.value(value, ty));
    }

    fn value(&mut self, value: &Value, ty: Option<&Type>) {
        match (value, ty) {
            (Value::Unit, _) => self.put("Unit"),
            (Value::Bool(b), _) => self.put(b),
            (Value::Int(n), _) if n.bits() / 4 > self.room as u64 => {
                self.put(format_args!("a number of {} bits", n.bits()))
            }
            (Value::Int(n), Some(Type::Date)) if let Some(date) = n.to_i64().and_then(format_timestamp) => {
                self.put(date.trim_end_matches("T00:00:00Z"))
            }
            (Value::Int(n), Some(Type::Duration)) => self.put(duration(n)),
            (Value::Int(n), _) => self.put(n),
            (Value::Tez(mutez), _) => self.put(amount(*mutez)),
            (Value::Rational(r), _) => {
                self.list(["", " / ", ""], [&r.numerator, &r.denominator], |w, n| w.value(&n.clone().into(), None))
            }
            (Value::String(text), _) => self.put(quoted(&text[..text.len().min(self.room)])),
            (Value::Bytes(bytes), _) => {
                self.put(format_args!("0x{}", hex::encode(&bytes[..bytes.len().min(self.room)])))
            }
            (Value::Identity(id), _) if id.kind == Identity::Address && is_bare_address(&id.text) => self.put(&id.text),
            (Value::Identity(id), _) => self.put(quoted(&id.text)),
            (Value::Curve(point), _) => {
                let suffix = [(Curve::Fr, "fr"), (Curve::G1, "g1")].iter().find(|(curve, _)| *curve == point.0);
                self.put(format_args!("0x{}{}", hex::encode(&point.1), suffix.map_or("g2", |(_, suffix)| suffix)))
            }
            (Value::None, _) => self.put("none"),
            (Value::Some(content), _) => self.applied("some", content, ty.and_then(Type::element).as_ref()),
            (Value::Left(content), Some(Type::Or(left, right))) => {
                self.applied(&format!("left<{right}>"), content, Some(left))
            }
            (Value::Right(content), Some(Type::Or(left, right))) => {
                self.applied(&format!("right<{left}>"), content, Some(right))
            }
            (Value::Left(content), _) => self.applied("left", content, None),
            (Value::Right(content), _) => self.applied("right", content, None),
            (Value::Tuple(parts), _) => self.tuple(parts, ty),
            (Value::Variant(variant), Some(Type::Enum(declared))) => match &declared.variants[variant.0] {
                (name, arguments) if arguments.is_empty() => self.put(escaped(name)),
                (name, arguments) => self.applied(&escaped(name), &variant.1, Some(&Type::product(arguments.clone()))),
            },
            (Value::Variant(variant), _) => self.applied(&format!("constructor {}", variant.0), &variant.1, None),
            (Value::List(list), _) => self.elements(list.iter(), ty),
            (Value::Set(set), _) => self.elements(set.iter(), ty),
            (Value::Map(table), Some(Type::Asset(_, asset))) => {
                let whole = Type::Asset(Facet::Whole, asset.clone());
                self.list(["[", "; ", "]"], table.iter(), |w, (key, value)| {
                    w.value(&asset.whole(key, value), Some(&whole))
                })
            }
            (Value::Map(table), _) => {
                let entry = ty.and_then(Type::element);
                self.list(["[", "; ", "]"], table.iter(), |w, (key, value)| {
                    w.tuple(&[key.clone(), value.clone()], entry.as_ref())
                })
            }
            (Value::Lambda(closure), Some(Type::Lambda(from, to)))
                if let Closure::Code(Code::Michelson(inline)) = &**closure
                    && let code @ Micheline::Seq(_) = &inline.code.tree =>
            {
                self.put(format_args!("lambda_michelson<{from}, {to}>({code})"))
            }
            (Value::Lambda(_), _) => self.put("Lambda"),
            (Value::Operation(operation), _) => self.put(match &**operation {
                Operation::Transfer { destination, amount: mutez, .. } => {
                    format!("transfer {} to {}", amount(*mutez), destination.text)
                }
                Operation::Event { tag, .. } => format!("event {tag}"),
                Operation::Delegate(_) => "delegation".into(),
                Operation::Originate { .. } => "origination".into(),
            }),
            (Value::SaplingState, _) => self.put("[]"),
        }
    }

    fn elements<'v>(&mut self, elements: impl Iterator<Item = &'v Value>, ty: Option<&Type>) {
        let ty = ty.and_then(Type::element);
        self.list(["[", "; ", "]"], elements, |w, element| w.value(element, ty.as_ref()));
    }

    fn tuple(&mut self, parts: &[Value], ty: Option<&Type>) {
        match ty.and_then(Type::fields) {
            Some(fields) => self.list(["{ ", "; ", " }"], parts.iter().zip(fields), |w, (part, field)| {
                w.put(format_args!("{} = ", escaped(&field.name)));
                w.simple(part, Some(&field.ty));
            }),
            None => {
                let types = ty.map_or(Vec::new(), Type::components);
                self.list(["(", ", ", ")"], parts.iter().enumerate(), |w, (i, part)| w.value(part, types.get(i)))
            }
        }
    }
}

/// For data whose type is not known: an error, or the argument of an operation.
pub(crate) fn show_untyped(data: &Micheline) -> String {
    let joined = |parts: &[&Micheline], separator| {
        parts.iter().map(|part| show_untyped(part)).collect::<Vec<_>>().join(separator)
    };
    limits::with_stack(|| match data {
        Micheline::Int(n) => n.to_string(),
        Micheline::String(text) => quoted(text),
        Micheline::Bytes(bytes) => format!("0x{}", hex::encode(bytes)),
        Micheline::Seq(elements) => format!("[{}]", joined(&Vec::from_iter(elements), "; ")),
        Micheline::Opaque(opaque) => opaque.name().to_owned(),
        Micheline::Prim { name, args, .. } => match (name.as_str(), &args[..]) {
            ("True" | "False" | "None", []) => name.to_lowercase(),
            (_, []) => name.clone(),
            ("Some", [content]) => match show_untyped(content) {
                compound if compound.starts_with(['(', '-']) => format!("some(({compound}))"),
                simple => format!("some({simple})"),
            },
            ("Pair", [first, second]) => {
                let mut parts = vec![first, second];
                while let Some(("Pair", [a, b])) = parts[parts.len() - 1].as_prim() {
                    parts.splice(parts.len() - 1.., [a, b]);
                }
                format!("({})", joined(&parts, ", "))
            }
            _ => format!("{name}({})", joined(&Vec::from_iter(args), ", ")),
        },
    })
}

fn is_bare_address(text: &str) -> bool {
    !text.contains('%') && !text.starts_with("sr")
}

pub(crate) fn escaped(name: &str) -> String {
    // `_` alone is the pattern.
    let starts_badly = name.len() > 1 && name.starts_with('_');
    if is_reserved(name) || starts_badly { format!("%{name}") } else { name.to_owned() }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

pub(crate) fn amount(mutez: i64) -> String {
    let decimal = format!("{}.{:06}", mutez / 1_000_000, mutez % 1_000_000);
    format!("{}tz", decimal.trim_end_matches('0').trim_end_matches('.'))
}

pub(crate) fn duration(seconds: &Int) -> String {
    let (mut text, mut left) = (if seconds.is_negative() { "-" } else { "" }.to_owned(), seconds.abs());
    for (unit, length) in crate::syntax::DURATION_UNITS {
        if let Some((count, rest)) = left.div_rem_euclid(&length.into()).filter(|(count, _)| !count.is_zero()) {
            (text, left) = (format!("{text}{count}{unit}"), rest);
        }
    }
    if seconds.is_zero() { "0s".to_owned() } else { text }
}
