//! Inline Michelson: the stack that its code starts from, and what becomes of the stack that it leaves.

use super::context::{Binding, Checker, Judged, Typed, each};
use super::expressions::infer;
use super::ty::{Facet, Type};
use super::typed::{Access, Composite, Flow, Function, InlineMichelson, Term, Variable};
use super::types::{constructed, written_type};
use crate::syntax::tree::{self, Expr};
use crate::tezos::Micheline;
use std::cmp::Reverse;
use std::rc::Rc;

pub(super) fn expression(cx: &mut Checker, code: &Micheline, stack: &[Expr], result: &tree::Type) -> Judged<Typed> {
    let (result, stack) = (written_type(cx, result)?, each(cx, stack, infer)?);
    Ok(run(cx, code, stack, vec![result]))
}

pub(super) fn lambda(cx: &mut Checker, code: &Micheline, types: &[tree::Type]) -> Judged<Typed> {
    let types = each(cx, types, written_type)?;
    let ty = constructed(cx, "lambda", &types)?;
    let inline = InlineMichelson { code: code.clone(), stack: types[..1].to_vec(), results: types[1..].to_vec() };
    Ok(cx.term(Function::MichelsonLambda(Rc::new(inline)), []).of(ty))
}

/// An instruction works on the compiler's own stack, so each variable there gets what the code leaves in its place.
pub(super) fn instruction(cx: &mut Checker, code: &Micheline) -> Term {
    if cx.body.nested {
        return cx.term(Flow::Unsupported("a `michelson` instruction in a function, a loop or a `match`"), []);
    }
    let variables = compilers_stack(cx);
    let stack: Vec<Typed> = variables.iter().map(|variable| cx.read(*variable)).collect();
    let types = stack.iter().map(|value| value.ty.clone()).collect();
    let left = run(cx, code, stack, types);
    let (save, left) = cx.temporary(left);
    let part = |i| if variables.len() == 1 { left.clone() } else { cx.term(Composite::Component(i), [left.clone()]) };
    let writes = variables.iter().enumerate().map(|(i, variable)| cx.term(Access::Assign(*variable), [part(i)]));
    cx.sequence([save].into_iter().chain(writes))
}

fn run(cx: &mut Checker, code: &Micheline, stack: Vec<Typed>, results: Vec<Type>) -> Typed {
    let (operands, stack): (Vec<_>, _) = stack.into_iter().map(|value| (value.term, value.ty)).unzip();
    let result = Type::product(results.clone());
    cx.body.effects.needs_chain = true;
    cx.term(Function::Michelson(Rc::new(InlineMichelson { code: code.clone(), stack, results })), operands).of(result)
}

/// The top of the compiler's stack, as far as it is known: the locals from the newest, and then the storage if that
/// has nothing but variables.
fn compilers_stack(cx: &Checker) -> Vec<Variable> {
    let (mut locals, mut stored, mut only_variables) = (Vec::new(), Vec::new(), true);
    for (name, binding) in cx.scope.iter() {
        match binding {
            Binding::Variable(Variable::Local(slot), _) => locals.push(*slot),
            Binding::Storage(slot, _) => stored.push(*slot),
            Binding::Variable(..) => only_variables &= ["operations", "metadata"].contains(&name),
            Binding::Type(index) => only_variables &= !matches!(cx.declared_type(*index), Type::Asset(Facet::Whole, _)),
            _ => {}
        }
    }
    locals.sort_by_key(|slot| Reverse(*slot));
    stored.sort();
    stored.retain(|_| only_variables);
    locals.into_iter().map(Variable::Local).chain(stored.into_iter().map(Variable::Stored)).collect()
}
