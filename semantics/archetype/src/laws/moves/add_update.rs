//! Spells out `add_update`. The two sides have different typed trees, so this edit is itself the law.

use super::check::{Claim, Condition, Expressions, Unmet};
use super::edits::{made, replaced, word};
use super::{Draft, Proposal};
use crate::laws::tables::moves::ADD_UPDATE;
use crate::syntax::print_type;
use crate::syntax::tree::{Asset, Declaration, Expr, ExprKind, Field, Item, Literal, Operator, UnaryOperator};

/// An operator does the same to a literal of one of these types as to a field that holds it.
const PLAIN_TYPES: [&str; 6] = ["nat", "int", "tez", "duration", "string", "bool"];

/// `None` unless the instruction is an `add_update` on a collection.
pub(super) fn spell_out(draft: &Draft, instruction: &Expr) -> Option<Proposal> {
    let ExprKind::Method { receiver, name, arguments } = &instruction.kind else { return None };
    let ("add_update", [key, changes], false) = (&*name.text, &arguments[..], draft.tree.older) else { return None };
    let ExprKind::Braces { items: listed, .. } = &changes.kind else { return None };
    let collection = receiver.as_name().filter(|name| draft.local(name).is_none())?;
    let asset = draft.tree.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Asset(asset) if asset.name == *collection => Some(asset),
        _ => None,
    })?;
    let mut unmet = Unmet::default();
    unmet.require(Condition::QuietKey, Expressions::of(draft).changes_nothing(key.span));
    let mut names = changes.parts().filter_map(Expr::as_name);
    let is_captured = names.any(|name| name.text == "the" || asset.fields.iter().any(|field| field.name == *name));
    unmet.require(Condition::Uncaptured, !is_captured);
    let (mut key_parts, mut items) = (key_parts(asset, key)?.iter(), Vec::new());
    for field in &asset.fields {
        let change = listed.iter().find(|item| item.name.as_ref() == Some(&field.name));
        unmet.require(Condition::Plain, is_plain(field, change));
        let value = match change {
            _ if is_in_key(asset, field) => key_parts.next()?.clone(),
            None => continue,
            Some(Item { operator: None, value, .. }) => value.clone(),
            Some(Item { operator: Some(operator), value, .. }) => combined(field.value.as_ref()?, *operator, value),
        };
        items.push(Item { name: Some(field.name.clone()), operator: None, value });
    }
    let method =
        |name, arguments| Box::new(made(ExprKind::Method { receiver: receiver.clone(), name: word(name), arguments }));
    let add = method("add", vec![made(ExprKind::Braces { module: None, items })]);
    let choice = ExprKind::If(method("contains", vec![key.clone()]), method("update", arguments.clone()), Some(add));
    Some(Proposal::new(&ADD_UPDATE, replaced(&draft.tree, instruction.span, [made(choice)]), Claim::Defined(unmet)))
}

fn is_in_key(asset: &Asset, field: &Field) -> bool {
    asset.identified_by.contains(&field.name) || (asset.identified_by.is_empty() && field.name == asset.fields[0].name)
}

/// What a key gives each of its fields. One for several must be written as a tuple.
fn key_parts<'k>(asset: &Asset, key: &'k Expr) -> Option<&'k [Expr]> {
    match (asset.fields.iter().filter(|field| is_in_key(asset, field)).count(), &key.kind) {
        (1, _) => Some(std::slice::from_ref(key)),
        (count, ExprKind::Tuple(parts)) if parts.len() == count => Some(parts),
        _ => None,
    }
}

/// `add` and `add_update` report the keys of an aggregate or a partition differently, and the compiler reduces a sum of
/// two literal rationals.
fn is_plain(field: &Field, change: Option<&Item>) -> bool {
    let (ty, default) = (print_type(&field.ty), field.value.as_ref().map(|default| &default.kind));
    if ty.contains("aggregate<") || ty.contains("partition<") {
        return change.is_none() && default.is_none_or(|default| *default == ExprKind::Brackets(Vec::new()));
    }
    let is_literal = |kind: &ExprKind| {
        use Literal::*;
        matches!(kind, ExprKind::Literal(Nat(_) | Int(_) | Tez(_) | Duration(_) | String(_) | Bool(_)))
    };
    let is_signed_literal = |kind: &ExprKind| match kind {
        ExprKind::Unary(UnaryOperator::Negate, magnitude) => is_literal(&magnitude.kind),
        _ => is_literal(kind),
    };
    change.is_none_or(|change| change.operator.is_none())
        || (PLAIN_TYPES.contains(&&*ty) && default.is_some_and(is_signed_literal))
}

/// Nobody writes `0 + a`.
fn combined(default: &Expr, operator: Operator, value: &Expr) -> Expr {
    let is_zero = match &default.kind {
        ExprKind::Literal(Literal::Nat(n) | Literal::Int(n) | Literal::Duration(n)) => n.is_zero(),
        other => *other == ExprKind::Literal(Literal::Tez(0)),
    };
    if is_zero && operator == Operator::Add {
        return value.clone();
    }
    made(ExprKind::Binary(operator, default.clone().into(), value.clone().into()))
}
