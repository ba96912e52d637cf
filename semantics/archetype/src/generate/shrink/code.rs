//! Cuts in expressions and instructions.

use super::{Knife, Subject, names, roots, settle, walk};
use crate::syntax::tree::{Declaration, Expr, ExprKind, Field, Literal, Name};
use stepwright_kernel::Int;

pub(super) const NOTHING: ExprKind = ExprKind::Literal(Literal::Nothing);

pub(super) fn drop_instructions(knife: &mut Knife, subject: &mut Subject) -> bool {
    subject.any_expression(|expression| {
        let ExprKind::Sequence(all) = &mut expression.kind else { return false };
        let cut = knife.drop_run(all);
        if cut {
            settle(expression);
        }
        cut
    })
}

/// Puts a subterm in its parent's place: a branch, a body or an operand, or one of theirs, whose type may be the right
/// one where that of the term between them is not.
pub(super) fn hoist(knife: &mut Knife, subject: &mut Subject) -> bool {
    let cut = subject.any_expression(|expression| {
        if matches!(expression.kind, ExprKind::Sequence(_)) {
            return false;
        }
        let mut inner = expression.kind.children();
        // An assignment or a declaration never has the sort of its parts.
        inner.retain(|_| !is_plain_instruction(&expression.kind));
        let deeper = inner.iter().filter(|child| !is_instruction(&child.kind)).flat_map(|child| child.kind.children());
        let inner: Vec<&Expr> = inner.iter().copied().chain(deeper).collect();
        let chosen = knife.among(inner.len()).map(|index| inner[index].clone());
        chosen.map(|chosen| *expression = chosen).is_some()
    });
    if cut {
        subject.each_expression(settle);
    }
    cut
}

fn is_plain_instruction(kind: &ExprKind) -> bool {
    use ExprKind::*;
    matches!(kind, Assign(..) | AssignSome { .. } | Declare { .. } | Detach { .. } | Return(_))
        || matches!(kind, Transfer { .. } | TransferCall { .. } | TransferEntry { .. } | TransferOperation(_))
}

fn is_instruction(kind: &ExprKind) -> bool {
    use ExprKind::*;
    is_plain_instruction(kind) || matches!(kind, Sequence(_) | For { .. } | While(..) | Iter { .. } | If(_, _, None))
}

/// Leaves out what is optional, or one of a list.
pub(super) fn drop_part(knife: &mut Knife, subject: &mut Subject) -> bool {
    subject.any_expression(|expression| match &mut expression.kind {
        ExprKind::Brackets(all) => knife.drop_run(all),
        ExprKind::Braces { items, .. } | ExprKind::With(_, items) => knife.drop_one(items),
        ExprKind::If(_, _, otherwise) => knife.take(otherwise),
        ExprKind::Declare { ty, error, .. } => knife.take(ty) || knife.take(error),
        ExprKind::Assign(operator, ..) => knife.take(operator),
        ExprKind::Method { name, arguments, .. } if name.text == "sort" => knife.drop_one(arguments),
        ExprKind::Chain(_, links) => knife.drop_one(links),
        ExprKind::Match { arms, .. } => knife.drop_one(arms),
        _ => false,
    })
}

/// Puts a value in the place of its name, or a function's body in that of its call.
pub(super) fn inline(knife: &mut Knife, subject: &mut Subject) -> bool {
    let cut = inline_local(knife, subject) || inline_declaration(knife, subject);
    if cut {
        subject.each_expression(settle);
    }
    cut
}

pub(super) fn substitute(code: &mut Expr, name: &Name, value: &Expr) {
    let mut pending = vec![code];
    while let Some(expression) = pending.pop() {
        match names(expression, &name.text) {
            true => *expression = value.clone(),
            false => pending.extend(expression.kind.children_mut()),
        }
    }
}

fn inline_local(knife: &mut Knife, subject: &mut Subject) -> bool {
    subject.any_expression(|expression| {
        let ExprKind::Sequence(all) = &mut expression.kind else { return false };
        (0..all.len()).any(|index| {
            let (head, rest) = all.split_at_mut(index + 1);
            let ExprKind::Declare { names, value, unwrap: false, .. } = &head[index].kind else { return false };
            let cut = names.len() == 1 && knife.is_next();
            if cut {
                rest.iter_mut().for_each(|later| substitute(later, &names[0], value));
                all.remove(index);
            }
            cut
        })
    })
}

fn inline_declaration(knife: &mut Knife, subject: &mut Subject) -> bool {
    let has_body =
        |d: &Declaration| matches!(d, Declaration::Constant(_) | Declaration::Variable(_) | Declaration::Function(_));
    let declarations = &mut subject.contract.declarations;
    let Some(index) = declarations.iter().position(|declaration| has_body(declaration) && knife.is_next()) else {
        return false;
    };
    let inlined = declarations.remove(index);
    for code in declarations.iter_mut().flat_map(roots) {
        match &inlined {
            Declaration::Constant(Field { name, value: Some(value), .. })
            | Declaration::Variable(Field { name, value: Some(value), .. }) => substitute(code, name, value),
            Declaration::Function(function) => {
                // One call at a time, so that a function that calls itself is not unfolded for ever.
                walk(code, &mut |call| {
                    let ExprKind::Call { function: called, arguments, .. } = &call.kind else { return false };
                    let found = called.name == function.name;
                    if found {
                        let mut body = function.body.clone();
                        function.arguments.iter().zip(arguments).for_each(|(a, v)| substitute(&mut body, &a.name, v));
                        *call = if let ExprKind::Return(result) = body.kind { *result } else { body };
                    }
                    found
                });
            }
            _ => {}
        }
    }
    true
}

/// The types are unknown, so the plainest value of each common type is tried.
pub(super) fn replace_by_literal(knife: &mut Knife, subject: &mut Subject) -> bool {
    use Literal::{Bool, Bytes, Date, Decimal, Duration, Nat, Tez};
    let truths = [Bool(true), Bool(false)];
    let numbers = [Nat(Int::ZERO), Nat(Int::ONE), Literal::Int(Int::ZERO), Decimal(10.into(), 1)];
    let others = [Literal::String(String::new()), Bytes(Vec::new()), Tez(0), Duration(Int::ZERO), Date(0)];
    let plain = truths.into_iter().chain(numbers).chain(others).map(ExprKind::Literal);
    let plain: Vec<ExprKind> = plain.chain([ExprKind::Brackets(Vec::new()), NOTHING]).collect();
    subject.any_expression(|expression| match &expression.kind {
        ExprKind::Literal(_) | ExprKind::Arrow { .. } => false,
        kind if is_instruction(kind) => knife.replace(&mut expression.kind, vec![NOTHING]),
        _ => knife.replace(&mut expression.kind, plain.clone()),
    })
}

pub(super) fn simplify_literal(knife: &mut Knife, subject: &mut Subject) -> bool {
    subject.any_expression(|expression| {
        let ExprKind::Literal(literal) = &mut expression.kind else { return false };
        match literal {
            Literal::Nat(n) | Literal::Int(n) | Literal::Duration(n) | Literal::Scalar(n) | Literal::Decimal(n, _) => {
                knife.replace(n, smaller_numbers(n))
            }
            Literal::Tez(n) | Literal::Date(n) => {
                knife.replace(n, smaller_numbers(&Int::from(*n)).iter().filter_map(Int::to_i64).collect())
            }
            Literal::String(text) => {
                let shorter = shorter(&Vec::from_iter(text.chars()));
                knife.replace(text, shorter.into_iter().map(String::from_iter).collect())
            }
            Literal::Bytes(bytes) => knife.replace(bytes, shorter(bytes)),
            _ => false,
        }
    })
}

pub(super) fn smaller_numbers(number: &Int) -> Vec<Int> {
    let parts = [1 << 32, 1000, 10, 2].into_iter().filter_map(|by: i64| number.div_rem_truncated(&by.into()));
    let all = [Int::ZERO, Int::ONE, -&Int::ONE].into_iter().chain(parts.map(|(part, _)| part));
    all.filter(|other| other.abs() < number.abs() && (number.is_negative() || !other.is_negative())).collect()
}

pub(super) fn shorter<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let (first, second) = items.split_at(items.len() / 2);
    [&[], first, second].into_iter().filter(|part| part.len() < items.len()).map(<[T]>::to_vec).collect()
}
