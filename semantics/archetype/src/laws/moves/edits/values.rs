//! Locals, constants, closed expressions and braces.

use super::{DeclaredLocal, declare, declared_by, made, path, replaced, substitute, word};
use crate::boundary::show;
use crate::dynamics::Value;
use crate::laws::moves::check::{Claim, Expressions};
use crate::laws::moves::{Draft, Proposal};
use crate::laws::tables::moves::{COMPUTE, EXTRACT_CONSTANT, EXTRACT_LOCAL, LABELS};
use crate::statics::ty::Type;
use crate::syntax::tree::{Declaration, Expr, ExprKind, Field, Item, Literal, UnaryOperator, roots, walk};
use crate::syntax::{parse_expression, power_of_ten};
use stepwright_kernel::Span;

/// A rational with more places than this is written as a fraction.
const DECIMAL_PLACES: u32 = 6;

/// Inlines the local that is declared at a place in the declaration `host`.
pub(in crate::laws::moves) fn inline_local(draft: &Draft, host: usize, place: Span) -> Option<Proposal> {
    let all = super::declared_locals(&draft.tree.declarations[host]);
    let DeclaredLocal { name, value } = all.into_iter().find(|local| local.name.span == place)?;
    let (local, mut tree, mut instruction) = (draft.local(name)?, draft.tree.clone(), None);
    for root in roots(&mut tree.declarations[host]) {
        substitute(root, &|path| (draft.local(&path.name) == Some(local)).then(|| value.clone()));
        walk(root, &mut |expression| {
            let declares = declared_by(expression).is_some_and(|local| local.name.span == place);
            match &expression.kind {
                ExprKind::Let { body, .. } if declares => *expression = (**body).clone(),
                _ if declares => instruction = Some(expression.span),
                _ => {}
            }
            declares
        });
    }
    if let Declaration::Entry(entry) = &mut tree.declarations[host] {
        entry.sections.retain(|section| section.name.span != place);
    }
    let tree = instruction.map_or(tree.clone(), |instruction| replaced(&tree, instruction, []));
    Some(Proposal::new(&EXTRACT_LOCAL, tree, Claim::Local(place)))
}

/// Declares a local for an expression, before the instruction that has it.
pub(in crate::laws::moves) fn extract_local(draft: &Draft, host: usize, value: &Expr, name: &str) -> Option<Proposal> {
    let mut instruction = draft.instruction_around(&draft.tree.declarations[host], value.span)?.clone();
    super::replace_in(&mut instruction, value.span, &[made(ExprKind::Name(path(name)))]);
    let needs_type = matches!(value.kind, ExprKind::Brackets(_) | ExprKind::Braces { .. } | ExprKind::Call { .. });
    let declaration =
        declare(true, word(name), draft.written_type_at(value.span).filter(|_| needs_type), value.clone());
    let tree = replaced(&draft.tree, instruction.span, [declaration, instruction]);
    Some(Proposal::new(&EXTRACT_LOCAL, tree, Claim::NewLocal(name.to_owned())))
}

/// The constant of this file that an expression names.
pub(in crate::laws::moves) fn constant_in<'d>(draft: &'d Draft, expression: &Expr) -> Option<&'d Field> {
    let ExprKind::Name(path) = &expression.kind else { return None };
    (draft.local(&path.name).is_none() && path.module.as_ref().is_none_or(|it| it.text.is_empty())).then_some(())?;
    draft.tree.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Constant(constant) if constant.name == path.name => Some(constant),
        _ => None,
    })
}

/// Inlines one use of a constant.
pub(in crate::laws::moves) fn inline_constant(draft: &Draft, name: &Expr) -> Option<Proposal> {
    let value = constant_in(draft, name)?.value.clone()?;
    Some(Proposal::new(&EXTRACT_CONSTANT, replaced(&draft.tree, name.span, [value]), Claim::Same))
}

pub(in crate::laws::moves) fn extract_constant(draft: &Draft, value: &Expr, name: &str) -> Option<Proposal> {
    let constant = Field { name: word(name), ty: draft.written_type_at(value.span)?, value: Some(value.clone()) };
    let mut tree = replaced(&draft.tree, value.span, [made(ExprKind::Name(path(name)))]);
    tree.declarations.insert(super::imports::count(&tree), Declaration::Constant(constant));
    Some(Proposal::new(&EXTRACT_CONSTANT, tree, Claim::Same))
}

/// Whether an expression only names or writes down a value, whatever its parts do.
pub(in crate::laws::moves) fn is_data(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Unary(UnaryOperator::Negate, magnitude) => matches!(magnitude.kind, ExprKind::Literal(_)),
        ExprKind::Call { function, .. } => ["some", "none", "left", "right"].contains(&&*function.name.text),
        ExprKind::Literal(_) | ExprKind::Name(_) => true,
        kind => matches!(kind, ExprKind::Tuple(_) | ExprKind::Brackets(_) | ExprKind::Braces { .. }),
    }
}

/// The ways to write the value of an expression in its place, if it is closed and is not written so already.
pub(in crate::laws::moves) fn spellings(expressions: &Expressions, expression: &Expr) -> Vec<Expr> {
    let Some((value, ty)) = expressions.value(expression.span) else { return Vec::new() };
    let texts = match (&value, ty) {
        (Value::Int(n), Type::Int) => vec![n.to_string(), format!("{n}i")],
        _ => vec![show(&value, ty)],
    };
    let all = decimal(&value).into_iter().chain(texts.iter().filter_map(|text| parse_expression(text).ok()));
    all.take_while(|spelling| spelling != expression).collect()
}

fn decimal(value: &Value) -> Option<Expr> {
    let Value::Rational(rational) = value else { return None };
    let literal = (1..=DECIMAL_PLACES).find_map(|places| {
        let (digits, rest) =
            (&rational.numerator.abs() * &power_of_ten(places)).div_rem_euclid(&rational.denominator)?;
        rest.is_zero().then(|| made(ExprKind::Literal(Literal::Decimal(digits, places))))
    })?;
    Some(if rational.numerator.is_negative() {
        made(ExprKind::Unary(UnaryOperator::Negate, literal.into()))
    } else {
        literal
    })
}

pub(in crate::laws::moves) fn compute(draft: &Draft, place: Span, spellings: Vec<Expr>) -> Vec<Proposal> {
    let propose = |spelling| Proposal::new(&COMPUTE, replaced(&draft.tree, place, [spelling]), Claim::Computed);
    spellings.into_iter().map(propose).collect()
}

/// Gives every field of some braces by name and in order, unless they do.
pub(in crate::laws::moves) fn label(draft: &Draft, braces: &Expr) -> Option<Proposal> {
    let (ExprKind::Braces { module: None, items }, ty) = (&braces.kind, draft.type_at(braces.span)?) else {
        return None;
    };
    let fields = draft.tree.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Record(record) if record.name.text == ty => Some(&record.fields),
        Declaration::Asset(asset) if asset.name.text == ty => Some(&asset.fields),
        _ => None,
    })?;
    let item = |(position, field): (usize, &Field)| {
        let gives =
            |(at, item): &(usize, &Item)| item.name.as_ref().map_or(*at == position, |name| *name == field.name);
        let value = items.iter().enumerate().find(gives).map(|(_, item)| &item.value).or(field.value.as_ref())?;
        Some(Item { name: Some(field.name.clone()), operator: None, value: value.clone() })
    };
    let labelled = Some(Vec::from_iter(fields.iter().enumerate().filter_map(item))).filter(|it| it != items)?;
    let labelled = made(ExprKind::Braces { module: None, items: labelled });
    Some(Proposal::new(&LABELS, replaced(&draft.tree, braces.span, [labelled]), Claim::Same))
}
