//! Which judgement each form of instruction belongs to, and the rules for sequences and failures.

pub(super) use super::bridge::{block, instruction};
use super::context::{Binding, Checker, Judged, each};
use super::expressions::{check, infer};
use super::ty::Type;
use super::typed::{Flow, Function, Guard, Term};
use super::types::{Purpose, suited};
use super::{asset_instructions, assignment, builtins, functions, operations};
use crate::syntax::tree::{Expr, ExprKind, Literal, Name, Path};
use stepwright_kernel::judgements;

/// The names of edition 1.2, each with what it is called now.
const OLDER_NAMES: [(&str, &str); 5] = [
    ("dorequire", "do_require"),
    ("dofailif", "do_fail_if"),
    ("addupdate", "add_update"),
    ("removeif", "remove_if"),
    ("removeall", "remove_all"),
];

/// The forms whose rules `judgements!` still writes.
pub(super) fn unported(cx: &mut Checker, e: &Expr) -> Judged<Term> {
    use ExprKind::*;
    match &e.kind {
        Assign(..) | AssignSome { .. } => assignment::assignment(cx, e),
        TransferOperation(_) | Transfer { .. } | TransferCall { .. } | TransferEntry { .. } => {
            operations::transfer(cx, e)
        }
        Literal(self::Literal::Nothing) | Sequence(_) | Return(_) | Call { .. } | Method { .. } => simple(cx, e),
        _ => misplaced(cx, e),
    }
}

judgements! {
    fn misplaced(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// An expression is not an instruction.
    #[manual("instructions/sequence#top")]
    "control.expression": _ => { reject "this is an expression, where an instruction is needed" }
}

judgements! {
    fn simple(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// Each instruction of a sequence sees what those before it declare. `begin … end` groups, but is no scope.
    #[manual("instructions/sequence#top")]
    "sequence.type": ExprKind::Sequence(all) => {
        let all = each(cx, all, instruction)?;
        ---
        cx.sequence(all)
    }

    /// `return` is in code that has a result, and gives a value of its type.
    #[manual("declarations/function#return")]
    "function.return.type": ExprKind::Return(value) => {
        require let Some(result) = cx.body.returns.clone(), else "there is no result type here, so nothing to return";
        let value = check(cx, value, &result)?;
        ---
        cx.term(Function::Return, [value])
    }

    /// A call that stands as an instruction is of a declared function, or of a built-in instruction.
    #[manual("declarations/function#function-as-instruction")]
    "sequence.call": ExprKind::Call { function: path, types, arguments } => {
        ---
        match cx.lookup(path) {
            Some(Binding::Function(code, result, effects)) => {
                cx.note_function(&path.name, effects);
                functions::call(cx, &functions::Call { path, callee: (code, result, effects), arguments }, true)?.term
            }
            _ => built_in(cx, &builtins::Call { path, types, arguments })?,
        }
    }

    /// A method changes assets, or the variable that holds a container.
    #[manual("asset#api", "instructions/containers#set", "instructions/containers#list", "instructions/containers#map")]
    "sequence.method": ExprKind::Method { receiver, name, arguments } => {
        let found = infer(cx, receiver)?;
        ---
        match asset_instructions::target(cx, receiver, found)? {
            Some(target) => asset_instructions::instruction(cx, &target, name, arguments)?,
            None => assignment::container_method(cx, receiver, name, arguments)?,
        }
    }

    /// `()` does nothing.
    #[manual("instructions/sequence#top")]
    "sequence.nothing": _ => { --- cx.nothing() }
}

fn built_in(cx: &mut Checker, call: &builtins::Call) -> Judged<Term> {
    let Path { module, name } = call.path;
    let name = if module.is_none() { current_name(cx, name)? } else { "" };
    divergent(cx, name, call)
}

judgements! {
    fn divergent(cx: &mut Checker, name: &str, call: &builtins::Call) -> Term,
        match (name, call.arguments), at cx.here();

    /// `fail` takes a value of any packable type.
    #[manual("instructions/divergent#fail")]
    "divergent.fail.type": ("fail", [error]) => { --- failure(cx, error)? }

    /// `fail_some` takes an option of a packable type.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some.type": ("fail_some", [option]) => {
        let option = infer(cx, option)?;
        require let Type::Option(error) = &option.ty, else "`fail_some` takes an option, not `{}`", option.ty;
        suited(cx, error, Purpose::Packing, option.term.span)?;
        ---
        cx.term(Flow::FailSome((**error).clone()), [option.term])
    }

    /// `do_require` and `do_fail_if` take a condition and an error.
    #[manual("instructions/divergent#do_require", "instructions/divergent#do_fail_if")]
    "divergent.guard.type": ("do_require" | "do_fail_if", [condition, error]) => {
        let (condition, error) = (check(cx, condition, &Type::Bool)?, failure(cx, error)?);
        ---
        cx.term(Flow::Guard(if name == "do_require" { Guard::DoRequire } else { Guard::DoFailIf }, error), [condition])
    }

    /// `emit` and `sandbox_exec` make operations.
    #[manual("instructions/operation#emit")]
    "operation.instruction": ("emit" | "sandbox_exec", _) => { --- operations::emitted(cx, name, call)? }

    /// A call is no instruction if it names neither a declared function nor a built-in instruction.
    #[manual("declarations/function#function-as-instruction")]
    "sequence.call.unknown": _ => { reject "there is no instruction `{}` with these arguments", call.path }
}

/// Fails with the value of an expression.
pub(super) fn failure(cx: &mut Checker, error: &Expr) -> Judged<Term> {
    let error = infer(cx, error)?;
    suited(cx, &error.ty, Purpose::Packing, error.term.span)?;
    Ok(cx.term(Flow::Fail(error.ty), [error.term]))
}

/// What an instruction is called in the current edition.
pub(super) fn current_name<'n>(cx: &mut Checker, name: &'n Name) -> Judged<&'n str> {
    match OLDER_NAMES.iter().find(|(older, _)| *older == name.text) {
        Some((_, current)) => older_name(cx, name, &format!("`{current}`")).map(|()| *current),
        None => Ok(&name.text),
    }
}

judgements! {
    pub(super) fn older_name(cx: &mut Checker, name: &Name, current: &str) -> (), match (), at name.span;

    /// The older name of an instruction is accepted in edition 1.2 alone.
    #[manual("core/instructions#older-names")]
    "edition.older-name": () => {
        require cx.older_names, else "`{name}` is written so in edition 1.2; in this one, use {current}";
        ---
        ()
    }
}

judgements! {
    /// Notes that the code writes to the storage or makes an operation.
    pub(super) fn effect(cx: &mut Checker) -> (), match (), at cx.here();

    /// A view changes no storage and makes no operation.
    #[manual("declarations/view#top")]
    "view.read-only": () => {
        require !cx.body.in_view, else "a view cannot change the storage or make an operation";
        ---
        cx.body.effects.writes = true
    }
}
