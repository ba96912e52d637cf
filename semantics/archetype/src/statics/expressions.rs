//! Which judgement each form of expression belongs to, and the rules for names.

pub(super) use super::bridge::{check, check_or_infer, expression, infer};
use super::context::{Binding, Checker, Judged, Typed};
use super::contract::definition;
use super::ty::{ADDRESS, CHAIN_ID, Facet, Type};
use super::typed::{Chain, Composite, ContextKey, Term, Variable};
use super::{asset_queries, builtins, composite, functions, literals, michelson, operators};
use crate::syntax::tree::{Expr, ExprKind, Path};
use stepwright_kernel::judgements;

/// The constants that read the chain.
pub(super) const CONTEXT: [(&str, ContextKey, Type); 10] = [
    ("caller", ContextKey::Caller, ADDRESS),
    ("source", ContextKey::Source, ADDRESS),
    ("self_address", ContextKey::SelfAddress, ADDRESS),
    ("transferred", ContextKey::Transferred, Type::Tez),
    ("balance", ContextKey::Balance, Type::Tez),
    ("now", ContextKey::Now, Type::Date),
    ("level", ContextKey::Level, Type::Nat),
    ("self_chain_id", ContextKey::ChainId, CHAIN_ID),
    ("min_block_time", ContextKey::MinBlockTime, Type::Nat),
    ("total_voting_power", ContextKey::TotalVotingPower, Type::Nat),
];

pub(super) fn context(cx: &Checker, key: ContextKey) -> Term {
    cx.term(Chain::Context(key), [])
}

/// The forms whose rules `judgements!` still writes.
pub(super) fn unported(cx: &mut Checker, e: &Expr, hint: Option<&Type>) -> Judged<Typed> {
    use ExprKind::*;
    match &e.kind {
        Literal(literal) => literals::literal(cx, literal, e.span),
        Brackets(elements) => literals::brackets(cx, elements, hint, e.span),
        Name(path) => name(cx, path, e),
        Tuple(_) | Braces { .. } | With(..) | Field(..) | OptionalField(..) | Index(..) => {
            composite::composite(cx, e, hint)
        }
        Unary(..) | Binary(..) | Chain(..) => operators::operation(cx, e),
        _ => application(cx, e, hint),
    }
}

judgements! {
    fn name(cx: &mut Checker, path: &Path, e: &Expr) -> Typed, match cx.lookup(path), at e.span, shown as Typed::shown;

    /// A lambda's body names no variable or constant from outside it.
    /// Nor does the argument of `sum` read a local that is declared outside it.
    #[manual("types#lambda"; observed)]
    "name.captured": Some(binding), if is_captured(cx, &binding) => {
        require cx.body.lambda.is_some(), else "what is summed cannot read the local `{path}`";
        reject "a lambda cannot capture `{path}`: pass it as an argument"
    }

    /// A local variable has the type it was declared with.
    #[manual("instructions/localvariable#var")]
    "name.local": Some(Binding::Variable(local @ Variable::Local(_), _)) => { --- cx.read(local) }

    /// A parameter, `state`, `metadata` or `operations` is read from the store. A view has no `operations`.
    #[manual(
        "declarations/contract#variable", "expressions/constants#state", "statemachine#state-constant",
        "expressions/variables#operations"
    )]
    "name.stored": Some(Binding::Variable(stored, _)), if path.module.is_none() => {
        require !cx.body.in_view || stored != Variable::Stored(cx.operations), else "a view has no `operations`";
        cx.body.effects.reads_storage = true;
        cx.module.has_metadata |= path.name.text == "metadata";
        cx.body.effects.needs_chain |= ["operations", "state", "metadata"].contains(&path.name.text.as_str());
        ---
        cx.read(stored)
    }

    /// In an initial value or a constant, a storage variable stands for its own initial value.
    #[manual("declarations/storage#variable"; observed)]
    "name.storage.initial": Some(Binding::Storage(_, initial)), if cx.body.initial && !is_imported(path) => {
        --- definition(cx, initial)?
    }

    /// In code, a storage variable has its declared type and is read from the storage.
    #[manual("declarations/storage#variable")]
    "name.storage": Some(Binding::Storage(slot, _)), if !is_imported(path) => {
        cx.body.effects.reads_storage = true;
        ---
        cx.read(Variable::Stored(slot))
    }

    /// A constant stands for its value.
    #[manual("declarations/inlined#constant")]
    "name.constant": Some(Binding::Constant(index)) => { --- definition(cx, index)?.folded_if(false) }

    /// A constructor alone is applied to nothing.
    #[manual("declarations/compositetypes#enum")]
    "name.constructor": Some(Binding::Variant(index, tag)) => { --- composite::variant(cx, path, (index, tag), &[])? }

    /// An asset's name stands for its collection.
    #[manual("asset#api")]
    "name.asset": _, if let Some(asset) = asset_queries::named_asset(cx, e) => {
        (cx.body.effects.reads_storage, cx.body.effects.needs_chain) = (true, true);
        ---
        cx.read(Variable::Stored(asset.slot))
    }

    /// In a predicate or a sum, a field's name stands for that field of `the`.
    #[manual("expressions/asset#A.sum", "expressions/asset#A.select")]
    "name.field": Some(Binding::Implicit(the, index)) => {
        let the = cx.read(Variable::Local(the));
        ---
        cx.term(Composite::Component(index), [the.term]).of(the.ty.components().swap_remove(index))
    }

    /// A constant of the context, such as `caller` or `now`, has its own type. A lambda names none.
    #[manual("expressions/constants#caller")]
    "name.context": _, if let Some((_, key, ty)) = CONTEXT.iter().find(|(name, ..)| path.to_string() == *name) => {
        require cx.body.lambda.is_none(), else "a lambda cannot capture `{path}`: pass it as an argument";
        cx.body.effects.needs_chain = true;
        ---
        context(cx, *key).of(ty.clone())
    }

    /// A name that is used as a value is a variable, a constant, a constructor or an asset in scope.
    #[manual("declarations/identifier#keywords")]
    "name.unknown": _ => { reject "`{path}` is not a variable or a constant in scope" }
}

fn is_imported(path: &Path) -> bool {
    path.module.as_ref().is_some_and(|module| !module.text.is_empty())
}

fn is_captured(cx: &Checker, binding: &Binding) -> bool {
    match binding {
        Binding::Variable(Variable::Local(slot), _) | Binding::Implicit(slot, _) => {
            cx.body.lambda.max(cx.body.addend).is_some_and(|first| *slot < first)
        }
        Binding::Variable(..) | Binding::Storage(..) | Binding::Constant(_) => cx.body.lambda.is_some(),
        _ => false,
    }
}

judgements! {
    fn application(cx: &mut Checker, e: &Expr, hint: Option<&Type>) -> Typed,
        match &e.kind, at e.span, shown as Typed::shown;

    /// A call is of a declared function or a constructor, or else of the builtin of that name.
    #[manual("declarations/function#return", "declarations/compositetypes#enum"; observed)]
    "expression.call": ExprKind::Call { function: path, types, arguments } => {
        ---
        match cx.lookup(path) {
            Some(Binding::Function(code, result, effects)) => {
                cx.note_function(&path.name, effects);
                functions::call(cx, &functions::Call { path, callee: (code, result, effects), arguments }, false)?
            }
            Some(Binding::Variant(index, tag)) => composite::variant(cx, path, (index, tag), arguments)?,
            _ => builtins::call(cx, &builtins::Call { path, types, arguments }, hint)?,
        }
    }

    /// A method of assets is a query. A method of a container or an option is the builtin of that name.
    #[manual("asset#api", "basics/container#list"; observed)]
    "expression.method": ExprKind::Method { receiver, name, arguments } => {
        let found = infer(cx, receiver)?;
        require has_method(&found.ty, &name.text), else at name.span, "`{}` has no method `{name}`", found.ty;
        ---
        match asset_queries::source(cx, receiver, &found) {
            Some(source) => asset_queries::query(cx, &source, name, arguments)?,
            None => builtins::method(cx, found, name, arguments)?,
        }
    }

    /// Inline Michelson has the type that it states. Its code is not checked.
    #[manual("expressions/builtins#michelson")]
    "expression.michelson": ExprKind::Michelson { result: Some(result), code, stack } => {
        --- michelson::expression(cx, code, stack, result)?
    }

    /// A lambda that is written in Michelson has the type that it states. Its code is not checked.
    #[manual("expressions/builtins#lambda_michelson")]
    "expression.michelson-lambda": ExprKind::MichelsonLambda { types, code } => {
        --- michelson::lambda(cx, code, types)?
    }

    /// An instruction has no value.
    #[manual("expressions/controls#if-then-else")]
    "expression.instruction": _ => { reject "this is an instruction, where an expression is needed" }
}

fn has_method(ty: &Type, name: &str) -> bool {
    let methods: &[&str] = match ty {
        Type::Option(_) => &["is_some", "is_none"],
        Type::List(_) => &["length", "contains", "prepend", "reverse", "concat", "nth", "head", "tail"],
        Type::Set(_) => &["length", "contains", "add", "remove", "update"],
        Type::Map(..) => &["length", "contains", "put", "remove", "update"],
        Type::Asset(Facet::Collection | Facet::Aggregate | Facet::Partition | Facet::View, _) => return true,
        _ => &[],
    };
    methods.contains(&name)
}
