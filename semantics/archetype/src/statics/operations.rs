//! Transfers, events, originations, and calls that look at other contracts.

use super::builtins::Call;
use super::context::{Checker, Judged, Module, Typed};
use super::expressions::{check, context, expression, infer};
use super::functions::actual_arguments;
use super::instructions::{effect, failure};
use super::origination::{created, first_storage};
use super::ty::{ADDRESS, KEY_HASH, Type};
use super::typed::{Access, Chain, Composite, ContextKey, Flow, Term};
use super::types::{Purpose, coerce, suited, type_for, written_type};
use crate::boundary::same_layout;
use crate::syntax::tree::{Expr, ExprKind, Literal, Name};
use std::rc::Rc;
use stepwright_kernel::judgements;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The expression is `m(e)`, where `m` names an imported contract.
    vocabulary condition "e is at an import" = handle(cx, e).is_some();

    // The rules for `self.…`, `self_contract.…` and an imported view are this chapter's.
    #[first]
    rules imported_views for expression {
        /// `contract(address).view(argument)` calls a view of an imported contract.
        #[manual("declarations/external-contract#view")]
        "expression.imported-view" {
            if "e is at an import";
            "Γ ⊢ view e.m(e*) : τ";
            ---
            "Γ ⊢ e.m(e*) : τ" builds call_tree
        }
    }

    rules own_entrypoints for expression {
        /// `self` names an entrypoint or a view of this contract.
        #[manual("declarations/entrypoint#getter")]
        "operation.self" {
            if "e is about self";
            "Γ ⊢ own e : τ";
            ---
            "Γ ⊢ e : τ" builds e_tree
        }
    }

    /// It starts with `self` or `self_contract`.
    primitive condition "e is about self" =
        matches!(e.kind, ExprKind::SelfEntry(_) | ExprKind::SelfCall(..) | ExprKind::SelfContract(..));

    /// An entrypoint or a view of this contract has this type.
    judgement own "Γ ⊢ own e : τ", gives "τ", yields e: Term, bridged own(cx, e).map(super::bridge::untyped);

    /// A view of an imported contract is called at an address, and gives this type.
    judgement imported_view "Γ ⊢ view e.m(e*) : τ", gives "τ", yields call: Term,
        bridged imported(cx, e, m, e_seq).map(super::bridge::untyped);
}

judgements! {
    fn imported(cx: &mut Checker, receiver: &Expr, name: &Name, arguments: &[Expr]) -> Typed,
        match handle(cx, receiver), at cx.here();

    /// The imported contract has a view of that name, which takes one value.
    #[manual("declarations/external-contract#view")]
    "view.imported": Some((module, address)) => {
        require let Some((takes, gives)) = module.views.get(&name.text), else at name.span, "there is no view `{name}`";
        let takes = Type::product(takes.clone());
        let address = check(cx, address, &ADDRESS)?;
        let argument = actual_arguments(cx, name, arguments, std::slice::from_ref(&takes))?.remove(0);
        ---
        view(cx, &name.text, address, argument.of(takes), gives)
    }
}

pub(super) const BUILTINS: [&str; 7] = [
    "address_to_contract",
    "call_view",
    "create_contract",
    "get_entrypoint",
    "make_event",
    "make_sandbox_exec_operation",
    "require_entrypoint",
];

judgements! {
    pub(super) fn transfer(cx: &mut Checker, e: &Expr) -> Term, match &e.kind, at e.span;

    /// `transfer a to c` sends an amount to an address's default entrypoint, of type `unit`.
    #[manual("instructions/operation#transfer", "instructions/operation#transfer-balance")]
    "operation.transfer": ExprKind::Transfer { amount, to } => {
        let (amount, to) = (check(cx, amount, &Type::Tez)?, check(cx, to, &ADDRESS)?);
        ---
        send(cx, amount, account(cx, to), cx.nothing().of(Type::Unit))?
    }

    /// `transfer a to c call e<T>(x)` calls that entrypoint, and fails if the address has none of that name and type.
    #[manual("instructions/operation#call-another-contract")]
    "operation.transfer.call": ExprKind::TransferCall { amount, to, entry, ty, argument } => {
        let (amount, to) = (check(cx, amount, &Type::Tez)?, check(cx, to, &ADDRESS)?);
        let ty = type_for(cx, ty, Purpose::Argument)?;
        let argument = check(cx, argument, &ty)?;
        ---
        send(cx, amount, required_entrypoint(cx, &entry.text, &ty, to), argument.of(ty))?
    }

    /// `transfer a to entry` calls an entrypoint whose type is known.
    #[manual("instructions/operation#call-current-contract")]
    "operation.transfer.entry": ExprKind::TransferEntry { amount, call } => {
        let amount = check(cx, amount, &Type::Tez)?;
        let (contract, argument) = destination(cx, call)?;
        ---
        send(cx, amount, contract, argument)?
    }

    /// `transfer op` appends an operation that was made before.
    #[manual("instructions/operation#low-level-instruction"; observed)]
    "operation.transfer.made": ExprKind::TransferOperation(operation) => {
        let operation = check(cx, operation, &Type::Operation)?;
        ---
        emit(cx, operation)?
    }
}

judgements! {
    /// Gives the contract and the argument.
    fn destination(cx: &mut Checker, call: &Expr) -> (Term, Typed), match &call.kind, at call.span;

    /// `self.e(x, y)` is an entrypoint of this contract that is declared earlier, with its arguments.
    #[manual("instructions/operation#call-current-contract")]
    "operation.to.self": ExprKind::SelfCall(name, arguments) => {
        let takes = own_entry(cx, name)?;
        let arguments = actual_arguments(cx, name, arguments, &takes)?;
        ---
        (cx.term(Chain::SelfEntrypoint(name.text.as_str().into()), []), bundle(cx, arguments, takes))
    }

    /// `contract(address).e(x)` is an entrypoint of an imported contract, with its arguments as one value.
    #[manual("declarations/external-contract#entrypoint", "declarations/external-contract#michelson")]
    "operation.to.imported": ExprKind::Method { receiver, name, arguments },
        if let Some((module, address)) = handle(cx, receiver) =>
    {
        require let Some(takes) = module.entries.get(&name.text), else at name.span, "there is no entrypoint `{name}`";
        let (takes, address) = (Type::product(takes.clone()), check(cx, address, &ADDRESS)?);
        require let [argument] = &arguments[..], else "`{name}` takes its arguments as one value";
        let argument = laid_out_as(cx, argument, &takes)?;
        ---
        (required_entrypoint(cx, &name.text, &takes, address), argument)
    }

    /// After `to entry`, `c(x)` is a variable that holds a contract, with its argument.
    #[manual("declarations/entrypoint#getter", "types#contract")]
    "operation.to.contract": other => {
        require let ExprKind::Call { function, arguments, .. } = other, else "expected a call of an entrypoint";
        let contract = infer(cx, &Expr::new(ExprKind::Name(function.clone()), function.name.span))?;
        require let Type::Contract(takes) = &contract.ty, else "`{function}` is a `{}`, not a contract", contract.ty;
        let argument = actual_arguments(cx, &function.name, arguments, std::slice::from_ref(takes))?.remove(0);
        ---
        (contract.term.clone(), argument.of((**takes).clone()))
    }
}

judgements! {
    fn own_entry(cx: &mut Checker, name: &Name) -> Vec<Type>, match (), at name.span;

    /// An entrypoint is named through `self` only after its declaration.
    #[manual("instructions/operation#call-current-contract"; observed)]
    "operation.own-entry": () => {
        require let Some(takes) = cx.module.entries.get(&name.text),
            else "no entrypoint `{name}` is declared before this";
        ---
        takes.clone()
    }
}

judgements! {
    pub(super) fn own(cx: &mut Checker, e: &Expr) -> Typed, match &e.kind, at e.span, shown as Typed::shown;

    /// `self.e` is the contract value of an entrypoint.
    #[manual("declarations/entrypoint#getter")]
    "operation.self.type": ExprKind::SelfEntry(name) => {
        let takes = Type::product(own_entry(cx, name)?);
        ---
        cx.term(Chain::SelfEntrypoint(name.text.as_str().into()), []).of(takes.contract())
    }

    /// `self_contract.e<T>` is the contract value of an entrypoint of that type, wherever it is declared.
    #[manual("types#contract"; observed)]
    "operation.self-contract": ExprKind::SelfContract(name, ty) => {
        let ty = written_type(cx, ty)?;
        ---
        required_entrypoint(cx, &name.text, &ty, context(cx, ContextKey::SelfAddress)).of(ty.contract())
    }

    /// `self.v(x, y)` calls an on-chain view of this contract, and gives an option.
    #[manual("expressions/builtins#call_view")]
    "view.own": ExprKind::SelfCall(name, arguments) => {
        require let Some((takes, gives)) = cx.module.views.get(&name.text).cloned(),
            else "there is no on-chain view `{name}`";
        let arguments = actual_arguments(cx, name, arguments, &takes)?;
        ---
        view(cx, &name.text, context(cx, ContextKey::SelfAddress), bundle(cx, arguments, takes), &gives)
    }
}

judgements! {
    pub(super) fn emitted(cx: &mut Checker, name: &str, call: &Call) -> Term,
        match (call.types, call.arguments), at cx.here();

    /// `emit` takes a declared event and a value of it, and tags the operation with the event's name.
    #[manual("instructions/operation#emit", "declarations/compositetypes#event")]
    "operation.emit": ([ty], [value]) => {
        let ty = written_type(cx, ty)?;
        require let Some(event) = event_name(&ty), else "`{ty}` is not an event";
        let value = check(cx, value, &ty)?;
        ---
        emit(cx, cx.term(Chain::Event(event, ty), [value]))?
    }

    /// `sandbox_exec` appends the operation that `make_sandbox_exec_operation` makes.
    #[manual("instructions/operation#sandbox_exec")]
    "operation.sandbox-exec": (_, arguments) => {
        let operation = sandbox_operation(cx, &Name { text: name.into(), span: cx.here() }, arguments)?;
        ---
        emit(cx, operation)?
    }
}

pub(super) fn builtin(cx: &mut Checker, name: &str, types: &[Type], arguments: &[Expr]) -> Judged<Typed> {
    cx.body.effects.needs_chain = true;
    chain_builtin(cx, name, types, arguments)
}

judgements! {
    fn chain_builtin(cx: &mut Checker, name: &str, types: &[Type], arguments: &[Expr]) -> Typed,
        match (name, types, arguments), at cx.here();

    /// `address_to_contract` looks for an address's default entrypoint, of a passable type.
    #[manual("expressions/builtins#address_to_contract")]
    "operation.default-entrypoint": ("address_to_contract", [ty], [address]) => {
        suited(cx, ty, Purpose::Argument, cx.here())?;
        let address = check(cx, address, &ADDRESS)?;
        ---
        entrypoint(cx, "default", ty, address).of(ty.clone().contract().option())
    }

    /// `get_entrypoint` looks for an entrypoint by a literal name and a passable type.
    #[manual("expressions/builtins#get_entrypoint")]
    "operation.get-entrypoint": ("get_entrypoint", [ty], [entry, address]) => {
        suited(cx, ty, Purpose::Argument, cx.here())?;
        let (entry, address) = (annotation(cx, entry)?, check(cx, address, &ADDRESS)?);
        ---
        entrypoint(cx, &entry, ty, address).of(ty.clone().contract().option())
    }

    /// `require_entrypoint` looks for an entrypoint as `get_entrypoint` does, and fails with its error if there is
    /// none.
    #[manual("expressions/builtins#get_entrypoint"; observed)]
    "operation.require-entrypoint": ("require_entrypoint", [ty], [entry, address, error]) => {
        suited(cx, ty, Purpose::Argument, cx.here())?;
        let (entry, address) = (annotation(cx, entry)?, check(cx, address, &ADDRESS)?);
        let error = failure(cx, error)?;
        ---
        cx.term(Access::Unwrap(error), [entrypoint(cx, &entry, ty, address)]).of(ty.clone().contract())
    }

    /// `call_view` takes an address, a literal name and an argument, and gives an option of the type stated.
    #[manual("expressions/builtins#call_view")]
    "view.call.type": ("call_view", [gives], [address, name, argument]) => {
        let (address, name, argument) = (check(cx, address, &ADDRESS)?, label(cx, name)?, infer(cx, argument)?);
        ---
        view(cx, &name, address, argument, gives)
    }

    /// `make_event` takes a literal tag and a packable value.
    #[manual("expressions/builtins#make_event")]
    "operation.event.type": ("make_event", [ty], [tag, value]) => {
        suited(cx, ty, Purpose::Packing, cx.here())?;
        let (tag, value) = (annotation(cx, tag)?, check(cx, value, ty)?);
        ---
        cx.term(Chain::Event(tag, ty.clone()), [value]).of(Type::Operation)
    }

    /// `create_contract` takes a contract, a delegate, an amount, and what the first storage needs.
    #[manual("expressions/builtins#create_contract")]
    "operation.origination.type": ("create_contract", [], [handler, delegate, amount, init @ ..]),
        if init.len() <= 1 =>
    {
        require let Some(module) = created(cx, handler)?,
            else at handler.span, "expected the name of an import, or the path of a `.tz` file";
        let (delegate, amount) = (check(cx, delegate, &KEY_HASH.option())?, check(cx, amount, &Type::Tez)?);
        let storage = first_storage(cx, &module, init.first())?;
        let made = cx.term(Chain::Origination(storage.ty), [delegate, amount, storage.term]);
        ---
        made.of(Type::product([Type::Operation, ADDRESS]))
    }

    /// `make_sandbox_exec_operation` takes a lambda from tickets to operations, the tickets and an amount.
    #[manual("expressions/builtins#make_sandbox_exec_operation")]
    "operation.sandbox": ("make_sandbox_exec_operation", ..) => {
        --- sandbox_operation(cx, &Name { text: name.into(), span: cx.here() }, arguments)?.of(Type::Operation)
    }

    /// A builtin that looks at the chain or makes an operation takes no arguments but its own.
    #[manual("expressions/builtins#create_contract")]
    "operation.arguments": _ => { reject "`{name}` does not take {} arguments", arguments.len() }
}

judgements! {
    fn label(cx: &mut Checker, written: &Expr) -> Rc<str>, match (), at written.span;

    /// The name of an entrypoint, a view or an event is a string literal.
    #[manual("expressions/builtins#get_entrypoint", "expressions/builtins#call_view")]
    "operation.label": () => {
        require let ExprKind::Literal(Literal::String(text)) = &written.kind, else "expected a string literal";
        ---
        text.as_str().into()
    }
}

/// The name of an entrypoint or the tag of an event, without its `%`.
fn annotation(cx: &mut Checker, written: &Expr) -> Judged<Rc<str>> {
    Ok(match label(cx, written)?.trim_start_matches('%') {
        "" => "default".into(),
        name => name.into(),
    })
}

fn sandbox_operation(cx: &mut Checker, name: &Name, arguments: &[Expr]) -> Judged<Term> {
    let tickets = Type::Ticket(Rc::new(Type::product([Type::Nat, Type::Bytes.option()]))).list();
    let code = Type::Lambda(Rc::new(tickets.clone()), Rc::new(Type::Operation.list()));
    let arguments = actual_arguments(cx, name, arguments, &[code, tickets, Type::Tez])?;
    Ok(cx.term(Flow::Unsupported("a call of the sandbox contract"), arguments))
}

fn event_name(ty: &Type) -> Option<Rc<str>> {
    matches!(ty, Type::Record(record) if record.event).then(|| ty.to_string().into())
}

/// The import and the address of `contract(address)`.
pub(super) fn handle<'e>(cx: &Checker, e: &'e Expr) -> Option<(Rc<Module>, &'e Expr)> {
    match &e.kind {
        ExprKind::Call { function, arguments, .. } if arguments.len() == 1 => {
            Some((cx.module.imports.get(&function.to_string())?.clone(), &arguments[0]))
        }
        _ => None,
    }
}

/// Several arguments as the one value that goes over the chain.
pub(super) fn bundle(cx: &Checker, mut terms: Vec<Term>, types: Vec<Type>) -> Typed {
    match terms.len() {
        0 => cx.nothing(),
        1 => terms.remove(0),
        _ => cx.term(Composite::Tuple, terms),
    }
    .of(Type::product(types))
}

/// A value that another contract takes. It has the type expected, or one that the chain cannot tell from it.
pub(super) fn laid_out_as(cx: &mut Checker, e: &Expr, expected: &Type) -> Judged<Typed> {
    let found = expression(cx, e, Some(expected))?;
    if same_layout(&found.ty, expected) { Ok(found) } else { Ok(coerce(cx, found, expected)?.of(expected.clone())) }
}

fn entrypoint(cx: &Checker, name: &str, ty: &Type, address: Term) -> Term {
    cx.term(Chain::Entrypoint(name.into(), ty.clone()), [address])
}

fn required_entrypoint(cx: &Checker, name: &str, ty: &Type, address: Term) -> Term {
    cx.term(Access::Unwrap(cx.failure(&["ENTRY_NOT_FOUND", name])), [entrypoint(cx, name, ty, address)])
}

/// An address as a `contract<unit>`.
pub(super) fn account(cx: &Checker, address: Term) -> Term {
    cx.term(Access::Unwrap(cx.failure(&["ENTRY_NOT_FOUND"])), [entrypoint(cx, "default", &Type::Unit, address)])
}

pub(super) fn view(cx: &Checker, name: &str, address: Term, argument: Typed, gives: &Type) -> Typed {
    let types = Rc::new([argument.ty, gives.clone()]);
    cx.term(Chain::CallView(name.into(), types), [argument.term, address]).of(gives.clone().option())
}

fn send(cx: &mut Checker, amount: Term, contract: Term, argument: Typed) -> Judged<Term> {
    emit(cx, transaction(cx, amount, contract, argument))
}

/// Operands run from the last to the first: the contract, the amount, and then the argument.
pub(super) fn transaction(cx: &Checker, amount: Term, contract: Term, argument: Typed) -> Term {
    cx.term(Chain::Transaction(argument.ty), [argument.term, amount, contract])
}

fn emit(cx: &mut Checker, operation: Term) -> Judged<Term> {
    effect(cx).map(|()| cx.term(Chain::Emit, [operation]))
}
