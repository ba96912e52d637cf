//! What is printed on one line whatever its length: names, types, patterns and literals.

use super::super::edition::is_older_keyword;
use super::super::lexer::is_plain_name;
use super::super::literal::DURATION_UNITS;
use super::super::tree::{Literal, Name, Path, Pattern, Type, TypeKind};
use crate::tezos::{Curve, format_timestamp};
use stepwright_kernel::{Int, limits::with_stack};

pub(super) fn name(name: &Name) -> String {
    // A keyword of edition 1.2 keeps the `%` that it was written with, which its span has room for.
    let escaped = name.span.range().len() == name.text.len() + 1 && is_older_keyword(&name.text);
    if is_plain_name(&name.text) && !escaped { name.text.clone() } else { format!("%{name}") }
}

pub(super) fn names(names: &[Name], separator: &str) -> String {
    names.iter().map(name).collect::<Vec<_>>().join(separator)
}

pub(super) fn path(path: &Path) -> String {
    match &path.module {
        None => name(&path.name),
        Some(module) if module.text.is_empty() => format!("::{}", name(&path.name)),
        Some(module) => format!("{}::{}", name(module), name(&path.name)),
    }
}

pub(super) fn ty(written: &Type) -> String {
    with_stack(|| match &written.kind {
        TypeKind::Named(named, arguments) => match arguments.as_slice() {
            [] => path(named),
            [first, second] => format!("{named}<{}, {}>", ty(first), simple_type(second)),
            _ => format!("{named}{}", type_arguments(arguments)),
        },
        TypeKind::Tuple(factors) => product(factors),
        TypeKind::Sized(name, size) => format!("{name}({size})"),
        TypeKind::Annotated(inner, label) => format!("({} %{label})", ty(inner)),
    })
}

pub(super) fn product(factors: &[Type]) -> String {
    let factor =
        |factor: &Type| if matches!(factor.kind, TypeKind::Tuple(_)) { simple_type(factor) } else { ty(factor) };
    factors.iter().map(factor).collect::<Vec<_>>().join(" * ")
}

/// A type where neither a product nor a label may stand bare.
pub(super) fn simple_type(written: &Type) -> String {
    match written.kind {
        TypeKind::Tuple(_) | TypeKind::Annotated(..) => format!("({})", ty(written)),
        _ => ty(written),
    }
}

/// `<a, b>`, or nothing if there are none.
pub(super) fn type_arguments(types: &[Type]) -> String {
    if types.is_empty() { String::new() } else { format!("<{}>", types.iter().map(ty).collect::<Vec<_>>().join(", ")) }
}

pub(super) fn pattern(Pattern { constructor, binders }: &Pattern) -> String {
    let head = match constructor.text.as_str() {
        "::" => return names(binders, " :: "),
        word @ ("[]" | "_" | "some" | "none" | "left" | "right") => word.to_owned(),
        _ => name(constructor),
    };
    if binders.is_empty() { head } else { format!("{head}({})", names(binders, ", ")) }
}

pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

pub(super) fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Nothing => "()".into(),
        Literal::Unit => "Unit".into(),
        Literal::Bool(truth) => truth.to_string(),
        Literal::Nat(number) => number.to_string(),
        Literal::Int(number) => format!("{number}i"),
        Literal::Decimal(digits, 0) => format!("{digits}.0"),
        Literal::Decimal(digits, decimals) => {
            let (digits, decimals) = (digits.to_string(), *decimals as usize);
            let mut text = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
            text.insert(text.len() - decimals, '.');
            text
        }
        Literal::Tez(mutez) if mutez % 1_000_000 == 0 => format!("{}tz", mutez / 1_000_000),
        Literal::Tez(mutez) if mutez % 1000 == 0 => format!("{}mtz", mutez / 1000),
        Literal::Tez(mutez) => format!("{mutez}utz"),
        Literal::Duration(seconds) => duration(seconds),
        Literal::Date(seconds) => date(*seconds),
        Literal::String(text) => string(text),
        Literal::Bytes(bytes) => format!("0x{}", hex::encode(bytes)),
        Literal::Address(address) => address.clone(),
        Literal::Scalar(number) => format!("{number}fr"),
        Literal::Curve(Curve::Fr, bytes) => format!("0x{}fr", hex::encode(bytes)),
        Literal::Curve(Curve::G1, bytes) => format!("0x{}g1", hex::encode(bytes)),
        Literal::Curve(Curve::G2, bytes) => format!("0x{}g2", hex::encode(bytes)),
    }
}

fn duration(seconds: &Int) -> String {
    let (mut text, mut left) = (String::new(), seconds.clone());
    for (unit, length) in DURATION_UNITS {
        if let Some((count, rest)) = left.div_rem_euclid(&Int::from(length)).filter(|(count, _)| !count.is_zero()) {
            text += &format!("{count}{unit}");
            left = rest;
        }
    }
    if text.is_empty() { "0s".into() } else { text }
}

fn date(seconds: i64) -> String {
    // A time zone can put a literal just outside the years that UTC can spell.
    const FURTHEST_ZONE: i64 = 23 * 3600 + 59 * 60;
    let zoned = |(offset, zone): (i64, &str)| Some(format_timestamp(seconds.checked_add(offset)?)?.replace('Z', zone));
    let text = [(0, "Z"), (FURTHEST_ZONE, "+23:59"), (-FURTHEST_ZONE, "-23:59")].into_iter().find_map(zoned);
    text.unwrap_or_default().replace("T00:00:00Z", "")
}
