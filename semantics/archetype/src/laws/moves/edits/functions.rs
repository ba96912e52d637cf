//! Inlines and extracts functions.

use super::{
    call, declare, encloses, hull, instructions, made, path, replace_in, replaced, sequence, substitute, word,
};
use crate::laws::moves::check::{Claim, Inlining, Landing};
use crate::laws::moves::names::{self, Words};
use crate::laws::moves::{Draft, Proposal};
use crate::laws::tables::moves::{EXTRACT_FUNCTION, EXTRACT_INSTRUCTIONS};
use crate::syntax::tree::{Declaration, Expr, ExprKind, Field, Function, FunctionKind, Name, Path};
use std::collections::BTreeMap;
use stepwright_kernel::limits::with_stack;

/// The function of this file that an expression calls.
pub(in crate::laws::moves) fn callee<'d>(draft: &'d Draft, expression: &Expr) -> Option<&'d Function> {
    let ExprKind::Call { function, .. } = &expression.kind else { return None };
    let Path { module, name } = &**function;
    module.as_ref().is_none_or(|module| module.text.is_empty()).then_some(())?;
    draft.tree.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Function(it) if it.name == *name && it.kind == FunctionKind::Function => Some(it),
        _ => None,
    })
}

/// The ways to inline a call in the declaration `host`, from the one that leaves the fewest locals.
pub(in crate::laws::moves) fn inline(draft: &Draft, host: usize, call: &Expr) -> Vec<Proposal> {
    let (Some(function), ExprKind::Call { arguments, .. }) = (callee(draft, call), &call.kind) else {
        return Vec::new();
    };
    let Some(function) = apart(draft, host, function).filter(|it| it.arguments.len() == arguments.len()) else {
        return Vec::new();
    };
    let positions =
        |wanted: fn(&Expr) -> bool| Vec::from_iter((0..arguments.len()).filter(|at| wanted(&arguments[*at])));
    let is_simple = |it: &Expr| matches!(it.kind, ExprKind::Name(_) | ExprKind::Literal(_));
    let mut ways = vec![(positions(|_| true), false), (positions(is_simple), false), (Vec::new(), false)];
    ways.extend((!arguments.is_empty()).then_some((Vec::new(), true)));
    ways.dedup();
    let instruction = draft.instruction_around(&draft.tree.declarations[host], call.span);
    let law = if function.result.is_some() { &EXTRACT_FUNCTION } else { &EXTRACT_INSTRUCTIONS };
    let mut proposals = Vec::new();
    for (in_place, typed) in ways {
        let body = applied(draft, &function, arguments, &in_place, typed);
        let landings = match function.result {
            Some(_) => landings(body, call, instruction),
            None => vec![(Landing::InPlace, call, instructions(body))],
        };
        proposals.extend(landings.into_iter().map(|(landing, place, code)| {
            let claim = Claim::Call(Inlining { call: call.span, in_place: in_place.clone(), landing });
            Proposal::new(law, replaced(&draft.tree, place.span, code), claim)
        }));
    }
    proposals
}

/// The function, with no local whose name is taken in the declaration `host`.
fn apart(draft: &Draft, host: usize, function: &Function) -> Option<Function> {
    let (mut words, taken) = (Words::of_contract(&draft.tree), Words::of(&draft.tree.declarations[host]).bound);
    let (mut function, mut renamed) = (Declaration::Function(function.clone()), BTreeMap::new());
    names::in_declaration(&mut function, &mut |mention| {
        if let Some(Name { text, .. }) = draft.local_in(mention)
            && (taken.contains(text) || words.declared.contains(text))
        {
            *text = renamed.entry(text.clone()).or_insert_with(|| words.fresh(text)).clone();
        }
    });
    if let Declaration::Function(function) = function { Some(function) } else { None }
}

/// A local for each argument that is not put in place, from the right, and then the body. One that is `typed` is just
/// as an argument is: it has its type, and a part of it can be assigned.
fn applied(draft: &Draft, function: &Function, arguments: &[Expr], in_place: &[usize], typed: bool) -> Expr {
    let mut body = function.body.clone();
    substitute(&mut body, &|path| {
        let local = Some(draft.local(&path.name)?);
        in_place.iter().find(|at| draft.local(&function.arguments[**at].name) == local).map(|at| arguments[*at].clone())
    });
    let locals = (0..arguments.len()).rev().filter(|at| !in_place.contains(at)).map(|at| {
        let Field { name, ty, .. } = &function.arguments[at];
        declare(!typed, name.clone(), typed.then(|| ty.clone()), arguments[at].clone())
    });
    sequence(locals.chain(instructions(body)).collect())
}

/// The ways to put a body that returns in the place of a call: each with what it replaces, and by what.
fn landings<'e>(body: Expr, call: &'e Expr, instruction: Option<&'e Expr>) -> Vec<(Landing, &'e Expr, Vec<Expr>)> {
    let Some(body) = delivering(body, &|result| made(ExprKind::Return(result.into()))) else { return Vec::new() };
    let in_place = as_value(&body).map(|value| (Landing::InPlace, call, vec![value]));
    let Some(instruction) = instruction else { return Vec::from_iter(in_place) };
    let given = |result: Expr| {
        let mut instruction = instruction.clone();
        replace_in(&mut instruction, call.span, &[result]);
        instruction
    };
    let mut first = instructions(body.clone());
    let before = first.pop().as_ref().and_then(as_value).filter(|_| !first.is_empty());
    let before = before.map(|result| (Landing::Before, instruction, [first, vec![given(result)]].concat()));
    let passes_it_on =
        matches!(&instruction.kind, ExprKind::Assign(None, _, it) | ExprKind::Return(it) if it.span == call.span);
    let around =
        delivering(body, &given).filter(|_| passes_it_on).map(|it| (Landing::Around, instruction, instructions(it)));
    [before, in_place, around].into_iter().flatten().collect()
}

fn returns(instruction: &Expr) -> bool {
    instruction.parts().any(|part| matches!(part.kind, ExprKind::Return(_)))
}

fn failure(instruction: &Expr) -> Option<&Vec<Expr>> {
    match &instruction.kind {
        ExprKind::Call { function, arguments, .. } if function.name.text == "fail" => Some(arguments),
        _ => None,
    }
}

/// The branches of an `if`, which is given an `else`, or of a `match`.
fn branches(choice: &mut Expr) -> Option<Vec<&mut Expr>> {
    match &mut choice.kind {
        ExprKind::If(_, yes, no) => Some(vec![yes, no.get_or_insert_with(|| sequence(Vec::new()).into())]),
        ExprKind::Match { arms, .. } => Some(arms.iter_mut().map(|arm| &mut arm.body).collect()),
        _ => None,
    }
}

fn leaves(instruction: &Expr) -> bool {
    with_stack(|| match &instruction.kind {
        ExprKind::Return(_) => true,
        ExprKind::Sequence(items) => items.iter().any(leaves),
        ExprKind::If(_, yes, Some(no)) => leaves(yes) && leaves(no),
        ExprKind::Match { arms, .. } => arms.iter().all(|arm| leaves(&arm.body)),
        _ => failure(instruction).is_some(),
    })
}

/// The body with each `return` last, and then replaced. What follows a choice that may return goes into the one branch
/// that does not.
fn delivering(mut body: Expr, deliver: &dyn Fn(Expr) -> Expr) -> Option<Expr> {
    if !returns(&body) {
        return Some(body);
    }
    match body.kind {
        ExprKind::Return(result) => Some(deliver(*result)),
        ExprKind::Sequence(mut items) => {
            let rest = items.split_off(items.iter().position(returns)? + 1);
            let mut last = items.pop()?;
            if !rest.is_empty() {
                let mut open = branches(&mut last)?.into_iter().filter(|branch| !leaves(branch));
                let branch = open.next().filter(|_| open.next().is_none())?;
                let own = instructions(branch.clone()).into_iter().filter(|item| *item != sequence(Vec::new()));
                *branch = sequence(own.chain(rest).collect());
            }
            items.extend(instructions(with_stack(|| delivering(last, deliver))?));
            Some(sequence(items))
        }
        _ => {
            for branch in branches(&mut body)? {
                *branch = with_stack(|| delivering(branch.clone(), deliver))?;
            }
            Some(body)
        }
    }
}

/// An expression for a body that only declares, chooses, fails and returns, and returns last.
fn as_value(body: &Expr) -> Option<Expr> {
    with_stack(|| match &body.kind {
        ExprKind::Return(result) => Some((**result).clone()),
        ExprKind::Sequence(items) => {
            let (last, declarations) = items.split_last()?;
            declarations.iter().try_rfold(as_value(last)?, |body, declaration| match &declaration.kind {
                ExprKind::Declare { names, ty, value, unwrap: false, .. } if let [name] = &names[..] => {
                    let (name, ty, value, body) = (name.clone(), ty.clone(), value.clone(), body.into());
                    Some(made(ExprKind::Let { name, ty, value, body, otherwise: None }))
                }
                _ => None,
            })
        }
        _ if let Some(error) = failure(body) => Some(call("fail_expr", error.clone())),
        _ => {
            let mut choice = body.clone();
            branches(&mut choice)?.into_iter().try_for_each(|branch| as_value(branch).map(|value| *branch = value))?;
            Some(choice)
        }
    })
}

/// Makes a function of one expression or of a run of instructions, which takes the locals that it uses. Each argument
/// has the name of the one that comes `turn` places after it.
pub(in crate::laws::moves) fn extract(
    draft: &Draft,
    host: usize,
    code: &[Expr],
    name: &str,
    turn: usize,
) -> Option<Proposal> {
    let place = hull(code);
    let (mut first_mentions, mut free) = (BTreeMap::new(), Vec::<(usize, Name)>::new());
    names::in_declaration(&mut draft.tree.declarations[host].clone(), &mut |mention| {
        let Some((local, name)) = draft.local_in(mention).and_then(|name| Some((draft.local(name)?, name))) else {
            return;
        };
        let declared = *first_mentions.entry(local).or_insert(name.span);
        if encloses(place, name.span) && !encloses(place, declared) && free.iter().all(|(known, _)| *known != local) {
            free.push((local, name.clone()));
        }
    });
    let inner_name = |position: usize| &free[(position + turn) % free.len()].1;
    let mut body = sequence(code.to_vec());
    names::in_expression(&mut body, &mut |mention| {
        if let Some(name) = draft.local_in(mention)
            && let Some(position) = free.iter().position(|(local, _)| draft.local(name) == Some(*local))
        {
            name.text = inner_name(position).text.clone();
        }
    });
    let argument = |(position, (_, outer)): (usize, &(usize, Name))| {
        Some(Field { name: inner_name(position).clone(), ty: draft.written_type_at(outer.span)?, value: None })
    };
    let arguments = free.iter().enumerate().map(argument).collect::<Option<_>>()?;
    let (law, result, body) = match draft.type_at(place) {
        Some(_) => (&EXTRACT_FUNCTION, Some(draft.written_type_at(place)?), made(ExprKind::Return(body.into()))),
        None => (&EXTRACT_INSTRUCTIONS, None, body),
    };
    let given = free.iter().map(|(_, outer)| made(ExprKind::Name(path(&outer.text))));
    let mut tree = replaced(&draft.tree, place, [call(name, given.collect())]);
    let function =
        Function { kind: FunctionKind::Function, name: word(name), arguments, result, specification: None, body };
    tree.declarations.insert(host, Declaration::Function(function));
    Some(Proposal::new(law, tree, Claim::NewFunction(name.to_owned())))
}
