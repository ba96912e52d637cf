//! Functions, views, lambdas and their calls.

use super::bridge::local;
use super::context::{Binding, Body, Checker, Effects, Judged, Role, Typed, each, optional};
use super::contract::declare;
use super::expressions::{check, expression};
use super::instructions::{effect, instruction};
use super::ty::Type;
use super::typed::{Binder, Function, Routine, Slot, Term};
use super::types::{Purpose, coerce, type_for, written_type};
use super::{tickets, types};
use crate::syntax::tree::{self, Expr, ExprKind, Field, FunctionKind, Name, Path};
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    /// Gives the code of a view that other contracts can call.
    pub(super) fn function(cx: &mut Checker, written: &tree::Function) -> Option<Rc<Routine>>,
        match written.kind, at written.name.span;

    /// A function is in scope after its declaration, so none is recursive. Without a result type it is an instruction.
    #[manual("declarations/function#return", "declarations/function#function-as-instruction")]
    "function.declaration": FunctionKind::Function => {
        let result = optional(cx, written.result.as_ref(), |cx, ty| type_for(cx, ty, Purpose::Local))?;
        let (code, effects) = routine(cx, written, Body { returns: result.clone(), nested: true, ..Body::default() })?;
        declare(cx, &written.name, Binding::Function(code, result, effects))?;
        ---
        None
    }

    /// A view is a function that changes nothing. It is on the chain unless it is marked `offchain` alone.
    #[manual("declarations/view#top")]
    "view.declaration": FunctionKind::View { onchain, offchain } => {
        let returns = optional(cx, written.result.as_ref(), |cx, ty| type_for(cx, ty, Purpose::Local))?;
        let (code, _) = routine(cx, written, Body { returns, in_view: true, nested: true, ..Body::default() })?;
        declare(cx, &written.name, Binding::View)?;
        let view = (onchain || !offchain).then_some(code);
        cx.module.views.extend(view.iter().map(|v| (v.name.clone(), (v.arguments.clone(), v.result.clone()))));
        ---
        view
    }
}

fn routine(cx: &mut Checker, written: &tree::Function, body: Body) -> Judged<(Rc<Routine>, Effects)> {
    let tree::Function { name, arguments, body: code, .. } = written;
    let result = body.returns.clone();
    cx.scoped(code.span, |cx| {
        // The compiler lets a function take a container of operations, though not one alone.
        let inlined = |ty: &Type| written.kind == FunctionKind::Function && *ty != Type::Operation;
        let purpose = |ty: &Type| if inlined(ty) { Purpose::Local } else { Purpose::Argument };
        let (slots, arguments) = arguments_for(cx, arguments, purpose)?;
        cx.inside(body, |cx| {
            let body = instruction(cx, code)?;
            optional(cx, result.as_ref(), |cx, _| returning(cx, name, Some(code)))?;
            tickets::linear(cx, &body)?;
            let result = result.unwrap_or(Type::Unit);
            Ok(Rc::new(Routine { name: name.text.clone(), arguments, result, code: Binder { slots, body } }))
        })
    })
}

pub(super) fn formal_arguments(cx: &mut Checker, arguments: &[Field]) -> Judged<(Vec<Slot>, Vec<Type>)> {
    arguments_for(cx, arguments, |_| Purpose::Argument)
}

fn arguments_for(
    cx: &mut Checker,
    all: &[Field],
    purpose: impl Fn(&Type) -> Purpose,
) -> Judged<(Vec<Slot>, Vec<Type>)> {
    let declared = each(cx, all, |cx, argument| {
        let ty = written_type(cx, &argument.ty)?;
        types::suited(cx, &ty, purpose(&ty), argument.ty.span)?;
        Ok((local(cx, &argument.name, ty.clone(), Role::Bound)?, ty))
    })?;
    Ok(declared.into_iter().unzip())
}

judgements! {
    pub(super) fn returning(cx: &mut Checker, name: &Name, body: Option<&Expr>) -> (), match (), at name.span;

    /// Code that has a result has a `return`, and every path through it returns or fails.
    #[manual("declarations/function#return")]
    "function.returns": () => {
        require body.is_some_and(has_return), else "`{name}` has a result type, but no `return`";
        require body.is_some_and(always_leaves), else "`{name}` can reach its end without a `return`";
        ---
        ()
    }
}

fn has_return(body: &Expr) -> bool {
    matches!(body.kind, ExprKind::Return(_)) || body.kind.children().into_iter().any(has_return)
}

fn always_leaves(body: &Expr) -> bool {
    match &body.kind {
        ExprKind::Return(_) => true,
        ExprKind::Call { function, .. } => function.name.text == "fail",
        ExprKind::Sequence(all) => all.iter().any(always_leaves),
        ExprKind::If(_, then, Some(otherwise)) => always_leaves(then) && always_leaves(otherwise),
        ExprKind::Match { arms, .. } => arms.iter().all(|arm| always_leaves(&arm.body)),
        _ => false,
    }
}

pub(super) fn called(cx: &mut Checker, path: &Path, arguments: &[Expr]) -> Judged<Typed> {
    let Some(Binding::Function(code, result, effects)) = cx.lookup(path) else { unreachable!("it is a function") };
    cx.note_function(&path.name, effects);
    call(cx, &Call { path, callee: (code, result, effects), arguments }, false)
}

/// A call of a declared function.
pub(super) struct Call<'t> {
    pub path: &'t Path,
    pub callee: (Rc<Routine>, Option<Type>, Effects),
    pub arguments: &'t [Expr],
}

judgements! {
    pub(super) fn call(cx: &mut Checker, call: &Call, as_instruction: bool) -> Typed,
        match (as_instruction, &call.callee), at cx.here(), shown as Typed::shown;

    /// A call of a function that has a result is an expression. If the function changes the storage, its arguments
    /// are evaluated from left to right.
    #[manual("declarations/function#return"; observed)]
    "function.call.type": (false, (code, result, effects)) => {
        require let Some(result) = result, else "`{}` returns nothing, so it is an instruction", call.path;
        callable(cx, call.path, *effects)?;
        let arguments = actual_arguments(cx, &call.path.name, call.arguments, &code.arguments)?;
        ---
        if effects.writes { inlined(cx, code, arguments) } else { cx.term(Function::Call(code.clone()), arguments) }
            .of(result.clone())
    }

    /// A call of a function without a result is an instruction. Its arguments are evaluated from left to right.
    #[manual("declarations/function#function-as-instruction"; observed)]
    "function.call.instruction": (true, (code, result, effects)) => {
        require result.is_none(), else "`{}` returns a value, so it is not an instruction", call.path;
        callable(cx, call.path, *effects)?;
        let arguments = actual_arguments(cx, &call.path.name, call.arguments, &code.arguments)?;
        ---
        inlined(cx, code, arguments).of(Type::Unit)
    }
}

/// A call whose arguments are evaluated from left to right.
fn inlined(cx: &mut Checker, code: &Rc<Routine>, arguments: Vec<Term>) -> Term {
    let saved = arguments.into_iter().zip(&code.arguments).map(|(term, ty)| cx.temporary(term.of(ty.clone())));
    let (saves, reads) = saved.collect::<(Vec<_>, Vec<_>)>();
    cx.sequence(saves.into_iter().chain([cx.term(Function::Call(code.clone()), reads)]))
}

judgements! {
    fn callable(cx: &mut Checker, path: &Path, effects: Effects) -> (),
        match path.module.as_ref().is_some_and(|module| !module.text.is_empty()), at cx.here();

    /// An imported function neither reads nor writes its contract's storage.
    #[manual("declarations/external-contract#functions")]
    "import.function": true => {
        require !effects.writes && !effects.reads_storage,
            else "`{path}` uses its contract's storage, so it cannot be imported";
        ---
        cx.body.effects.needs_chain = true
    }

    /// A call has the effects of the function.
    #[manual("declarations/function#inlining-strategy", "declarations/view#top")]
    "function.effects": false => {
        optional(cx, effects.writes.then_some(()), |cx, ()| effect(cx))?;
        ---
        cx.body.effects |= Effects { needs_chain: true, ..effects }
    }
}

judgements! {
    pub(super) fn actual_arguments(cx: &mut Checker, callee: &Name, given: &[Expr], expected: &[Type]) -> Vec<Term>,
        match given, at cx.here();

    /// Where several arguments are expected, the parts of one tuple that is written out stand for them.
    #[manual("declarations/function#return"; observed)]
    "function.arguments.spread": [Expr { kind: ExprKind::Tuple(parts), .. }], if expected.len() > 1 => {
        --- actual_arguments(cx, callee, parts, expected)?
    }

    /// A call gives each argument, at its type.
    #[manual("declarations/function#return")]
    "function.arguments": _ => {
        require given.len() == expected.len(),
            else "`{callee}` takes {}, but is given {} of them", types::listed(expected), given.len();
        ---
        each(cx, given.iter().zip(expected), |cx, (argument, ty)| check(cx, argument, ty))?
    }
}

/// `lambda<result>((parameter : ty) -> body)`
pub(super) struct Lambda<'t> {
    pub parameter: &'t Name,
    pub ty: Option<&'t tree::Type>,
    pub result: Option<&'t tree::Type>,
    pub body: &'t Expr,
}

judgements! {
    pub(super) fn lambda(cx: &mut Checker, written: &Lambda, hint: Option<&Type>) -> Typed, match written, at cx.here();

    /// A lambda's argument has the type written, or else the one expected of it. Its body sees no other variable.
    #[manual("types#lambda"; observed)]
    "lambda.type": Lambda { parameter, ty, result, body } => {
        let (from, to) = match hint {
            Some(Type::Lambda(from, to)) => (Some((**from).clone()), Some((**to).clone())),
            _ => (None, None),
        };
        require let Some(from) = optional(cx, *ty, written_type)?.or(from), else "give the type of `{parameter}`";
        let to = optional(cx, *result, written_type)?.or(to);
        let ((code, to), _) = cx.inside(
            Body { lambda: Some(cx.slots.len()), ..Body::default() },
            |cx| cx.scoped(body.span, |cx| lambda_body(cx, written, &from, to)),
        )?;
        cx.lambdas.push(code);
        ---
        cx.term(Function::Lambda(cx.lambdas.len() - 1), []).of(Type::Lambda(Rc::new(from), Rc::new(to)))
    }
}

fn lambda_body(cx: &mut Checker, written: &Lambda, from: &Type, to: Option<Type>) -> Judged<(Binder, Type)> {
    let slots = vec![cx.bind(written.parameter, from.clone(), Role::Bound)?];
    let found = expression(cx, written.body, to.as_ref())?;
    let to = to.unwrap_or_else(|| found.ty.clone());
    Ok((Binder { slots, body: coerce(cx, found, &to)? }, to))
}
