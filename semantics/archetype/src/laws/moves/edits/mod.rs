//! The texts that the laws would make of a draft. An edit need not be right, since each is checked.

pub(super) mod declarations;
pub(super) mod functions;
pub(super) mod imports;
pub(super) mod values;

use super::check::Claim;
use super::{Draft, Proposal};
use crate::laws::tables::moves::SWAP;
use crate::syntax::parse_type;
use crate::syntax::tree::{Contract, Declaration, Expr, ExprKind, Literal, Name, Path, SectionKind, Type, roots, walk};
use stepwright_kernel::Span;

pub(super) fn made(kind: ExprKind) -> Expr {
    Expr::new(kind, Span::default())
}

pub(super) fn word(text: &str) -> Name {
    Name { text: text.to_owned(), span: Span::default() }
}

fn path(name: &str) -> Path {
    Path { module: None, name: word(name) }
}

fn call(function: &str, arguments: Vec<Expr>) -> Expr {
    made(ExprKind::Call { function: path(function).into(), types: Vec::new(), arguments })
}

fn declare(constant: bool, name: Name, ty: Option<Type>, value: Expr) -> Expr {
    let (names, ty, value) = (vec![name], ty.map(Box::new), value.into());
    made(ExprKind::Declare { constant, names, ty, value, unwrap: false, error: None })
}

fn sequence(mut items: Vec<Expr>) -> Expr {
    match items.len() {
        0 | 1 => items.pop().unwrap_or_else(|| made(ExprKind::Literal(Literal::Nothing))),
        _ => made(ExprKind::Sequence(items)),
    }
}

fn instructions(body: Expr) -> Vec<Expr> {
    if let ExprKind::Sequence(items) = body.kind { items } else { vec![body] }
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// The contract with others in the place of one expression, or of a run of instructions.
pub(super) fn replaced(contract: &Contract, place: Span, others: impl IntoIterator<Item = Expr>) -> Contract {
    let (mut contract, others) = (contract.clone(), Vec::from_iter(others));
    contract.declarations.iter_mut().flat_map(roots).any(|root| replace_in(root, place, &others));
    contract
}

fn replace_in(root: &mut Expr, place: Span, others: &[Expr]) -> bool {
    walk(root, &mut |expression| {
        if let ExprKind::Sequence(items) = &mut expression.kind
            && let Some(first) = items.iter().position(|item| item.span.start == place.start)
            && let Some(last) = items.iter().position(|item| item.span.end == place.end)
        {
            items.splice(first..=last, others.to_vec());
            *expression = sequence(std::mem::take(items));
            return true;
        }
        let is_the_place = expression.span == place;
        if is_the_place {
            *expression = sequence(others.to_vec());
        }
        is_the_place
    })
}

/// Puts a value in the place of each name that has one. What is put there is not looked at again.
fn substitute(root: &mut Expr, value_of: &impl Fn(&Path) -> Option<Expr>) {
    let mut pending = vec![root];
    while let Some(expression) = pending.pop() {
        if let ExprKind::Name(path) = &expression.kind
            && let Some(value) = value_of(path)
        {
            *expression = value;
        } else {
            pending.extend(expression.kind.children_mut());
        }
    }
}

/// A local that is declared alone, with its value.
pub(super) struct DeclaredLocal<'d> {
    pub name: &'d Name,
    pub value: &'d Expr,
}

/// Those of `constant`, `const`, `var` and `let`, in source order.
pub(super) fn declared_locals(declaration: &Declaration) -> Vec<DeclaredLocal<'_>> {
    let sections = if let Declaration::Entry(entry) = declaration { &entry.sections[..] } else { &[] };
    let constants = sections.iter().filter_map(|section| match (&section.kind, &section.error) {
        (SectionKind::Constant(value), None) => Some(DeclaredLocal { name: &section.name, value }),
        _ => None,
    });
    constants.chain(declaration.parts().filter_map(declared_by)).collect()
}

fn declared_by(expression: &Expr) -> Option<DeclaredLocal<'_>> {
    match &expression.kind {
        ExprKind::Declare { names, value, unwrap: false, .. } if let [name] = &names[..] => {
            Some(DeclaredLocal { name, value })
        }
        ExprKind::Let { name, value, otherwise: None, .. } => Some(DeclaredLocal { name, value }),
        _ => None,
    }
}

impl Draft {
    fn written_type_at(&self, span: Span) -> Option<Type> {
        parse_type(&self.type_at(span)?).ok()
    }

    /// The innermost instruction that has the expression in it.
    fn instruction_around<'d>(&self, host: &'d Declaration, expression: Span) -> Option<&'d Expr> {
        use ExprKind::*;
        let is_instruction = |part: &&Expr| match part.kind {
            Declare { .. } | Assign(..) | AssignSome { .. } | Detach { .. } | Return(_) => true,
            For { .. } | Iter { .. } | While(..) => true,
            Transfer { .. } | TransferCall { .. } | TransferEntry { .. } | TransferOperation(_) => true,
            If(..) | Match { .. } | Method { .. } | Call { .. } => self.type_at(part.span).is_none(),
            _ => false,
        };
        host.parts()
            .filter(|part| part.span != expression && encloses(part.span, expression))
            .filter(is_instruction)
            .last()
    }
}

/// The place of a run of instructions, which is not empty.
pub(super) fn hull(run: &[Expr]) -> Span {
    run[0].span.to(run[run.len() - 1].span)
}

/// Exchanges the instructions of a run that come before the cut with those that come after it.
pub(super) fn swap(draft: &Draft, run: &[Expr], cut: usize) -> Proposal {
    let (first, second) = run.split_at(cut);
    let tree = replaced(&draft.tree, hull(run), [second, first].concat());
    Proposal::new(&SWAP, tree, Claim::Swapped(hull(first), hull(second)))
}
