//! Reads values that are written in Archetype's notation, for cases and the command line.
//!
//! Nothing is evaluated: `2 / 4` is the rational with those two parts, and a ticket is written as `read_ticket` gives
//! it.

use super::{comb, decode};
use crate::dynamics::{Rational, Table, Value, keys_as_set};
use crate::statics::ty::{Facet, Type};
use crate::syntax::power_of_ten;
use crate::syntax::tree::{Expr, ExprKind, Item, Literal, Operator, UnaryOperator};
use crate::tezos::{Micheline, fr_from_int};
use std::rc::Rc;
use stepwright_kernel::{Int, Refusal, Set, limits};

/// Reads one expression of `text` as a value of a type.
pub(super) fn typed(e: &Expr, ty: &Type, text: &str) -> Result<Value, Refusal> {
    let mismatch = || Refusal::Error(format!("`{}` is not a value of type `{ty}`", &text[e.span.range()]));
    let all = |parts: &[Expr], ty: &Type| parts.iter().map(|part| typed(part, ty, text)).collect::<Result<Vec<_>, _>>();
    limits::with_stack(|| {
        Ok(match (&e.kind, ty) {
            (_, Type::Rational) => rational(e).ok_or_else(mismatch)?.into(),
            (ExprKind::Literal(Literal::Tez(mutez)), Type::Tez) => Value::Tez(*mutez),
            (ExprKind::Literal(Literal::Tez(_)), _) | (_, Type::Tez) => return Err(mismatch()),
            (ExprKind::Tuple(parts), Type::Tuple(_) | Type::Ticket(_)) => {
                tuple(&Vec::from_iter(parts), &ty.components(), text).ok_or_else(mismatch)??
            }
            (ExprKind::Braces { items, .. }, _) => {
                tuple(&in_field_order(items, ty).ok_or_else(mismatch)?, &ty.components(), text)
                    .ok_or_else(mismatch)??
            }
            (ExprKind::Brackets(entries), Type::Map(backing, key, value)) => {
                let entries = all(entries, &Type::product([(**key).clone(), (**value).clone()]))?;
                Table::new(*backing, entries.iter().map(|entry| (entry.parts()[0].clone(), entry.parts()[1].clone())))
                    .into()
            }
            (ExprKind::Brackets(assets), Type::Asset(Facet::Collection | Facet::Container, asset)) => {
                let assets = all(assets, &Type::Asset(Facet::Whole, asset.clone()))?;
                Table::new(
                    asset.backing,
                    assets.iter().map(|whole| (asset.key(whole), asset.value(whole, keys_as_set))),
                )
                .into()
            }
            (ExprKind::Brackets(elements), Type::List(_) | Type::Asset(Facet::View, _)) => {
                Value::list(all(elements, &ty.element().ok_or_else(mismatch)?)?)
            }
            (ExprKind::Brackets(elements), Type::Set(_) | Type::Asset(..)) => {
                all(elements, &ty.element().ok_or_else(mismatch)?)?.into_iter().collect::<Set<_>>().into()
            }
            (_, Type::Option(_) | Type::Or(..) | Type::Enum(_)) => constructed(e, ty, text).ok_or_else(mismatch)??,
            _ => untyped(e).and_then(|data| decode(&data, ty).ok()).ok_or_else(mismatch)?,
        })
    })
}

/// `None` if the numbers differ.
pub(super) fn tuple(parts: &[&Expr], types: &[Type], text: &str) -> Option<Result<Value, Refusal>> {
    let values = parts.iter().zip(types).map(|(part, ty)| typed(part, ty, text));
    (parts.len() == types.len()).then(|| values.collect::<Result<Vec<_>, _>>().map(Value::tuple))
}

fn in_field_order<'e>(items: &'e [Item], ty: &Type) -> Option<Vec<&'e Expr>> {
    let fields = ty.fields().filter(|fields| fields.len() == items.len())?;
    let labelled = |name: &str| items.iter().find(|item| item.name.as_ref().is_some_and(|label| label.text == name));
    let chosen = fields
        .iter()
        .zip(items)
        .map(|(field, item)| if item.name.is_none() { Some(item) } else { labelled(&field.name) });
    chosen.map(|item| Some(&item?.value)).collect()
}

/// The name and the arguments of `name` or `name(arguments)`.
pub(super) fn application(e: &Expr) -> Option<(&str, &[Expr])> {
    match &e.kind {
        ExprKind::Name(path) => Some((&path.name.text, &[])),
        ExprKind::Call { function, arguments, .. } => Some((&function.name.text, arguments)),
        _ => None,
    }
}

/// Reads arguments one by one, or as one tuple.
pub(super) fn arguments(given: &[Expr], types: &[Type], text: &str) -> Option<Result<Value, Refusal>> {
    match given {
        [only] => Some(typed(only, &Type::product(types.to_vec()), text)),
        _ => Some(tuple(&Vec::from_iter(given), types, text)?.map(|all| Value::product(all.parts().to_vec()))),
    }
}

fn constructed(e: &Expr, ty: &Type, text: &str) -> Option<Result<Value, Refusal>> {
    Some(match (application(e)?, ty) {
        (("none", []), Type::Option(_)) => Ok(Value::None),
        (("some", [content]), Type::Option(ty)) => typed(content, ty, text).map(|content| Some(content).into()),
        (("left" | "Left", [content]), Type::Or(ty, _)) => typed(content, ty, text).map(Rc::new).map(Value::Left),
        (("right" | "Right", [content]), Type::Or(_, ty)) => typed(content, ty, text).map(Rc::new).map(Value::Right),
        ((name, given), Type::Enum(declared)) => {
            let tag = declared.variants.iter().position(|(variant, _)| variant == name)?;
            arguments(given, &declared.variants[tag].1, text)?.map(|content| Value::variant(tag, content))
        }
        _ => return None,
    })
}

fn rational(e: &Expr) -> Option<Rational> {
    match &e.kind {
        ExprKind::Literal(Literal::Nat(n) | Literal::Int(n)) => Some(n.clone().into()),
        ExprKind::Literal(Literal::Decimal(digits, places)) => {
            Some(Rational::new(digits.clone(), power_of_ten(*places)).simplified())
        }
        ExprKind::Unary(UnaryOperator::Negate, operand) => Some(rational(operand)?.negated()),
        ExprKind::Binary(Operator::Divide, a, b) => rational(a)?.over(&rational(b)?),
        _ => None,
    }
}

/// Reads data whose type is not known. Michelson's own constructors are written as calls, such as `Elt(1, 2)`.
pub(super) fn untyped(e: &Expr) -> Option<Micheline> {
    let all = |parts: &[Expr]| parts.iter().map(untyped).collect::<Option<Vec<_>>>();
    let constant = |name| Some(Micheline::prim(name, vec![]));
    limits::with_stack(|| match &e.kind {
        ExprKind::Literal(literal) => match literal {
            Literal::Nothing | Literal::Unit => constant("Unit"),
            Literal::Bool(b) => constant(if *b { "True" } else { "False" }),
            Literal::Nat(n) | Literal::Int(n) | Literal::Duration(n) => Some(Micheline::Int(n.clone())),
            Literal::Tez(n) | Literal::Date(n) => Some(Micheline::Int(Int::from(*n))),
            Literal::String(text) | Literal::Address(text) => Some(Micheline::String(text.clone())),
            Literal::Bytes(bytes) | Literal::Curve(_, bytes) => Some(Micheline::Bytes(bytes.clone())),
            Literal::Scalar(n) => Some(Micheline::Bytes(fr_from_int(n))),
            Literal::Decimal(..) => fraction(e),
        },
        ExprKind::Unary(UnaryOperator::Negate, operand) if let Some(Micheline::Int(n)) = untyped(operand) => {
            Some(Micheline::Int(-&n))
        }
        ExprKind::Unary(..) | ExprKind::Binary(..) => fraction(e),
        ExprKind::Tuple(parts) => all(parts).map(comb),
        ExprKind::Braces { items, .. } => {
            items.iter().map(|item| untyped(&item.value)).collect::<Option<_>>().map(comb)
        }
        ExprKind::Brackets(elements) => all(elements).map(Micheline::Seq),
        ExprKind::MichelsonLambda { code, .. } => Some(code.tree.clone()),
        _ => {
            let (name, arguments) = application(e)?;
            let known = ["None", "Some", "Left", "Right", "Elt", "Pair", "Lambda"];
            Some(Micheline::prim(known.iter().find(|known| known.eq_ignore_ascii_case(name))?, all(arguments)?))
        }
    })
}

fn fraction(e: &Expr) -> Option<Micheline> {
    rational(e).map(|r| comb(vec![Micheline::Int(r.numerator), Micheline::Int(r.denominator)]))
}
