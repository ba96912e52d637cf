//! The first storage of a contract that `create_contract` makes.

use super::context::{Checker, Judged, Module, Typed, each, optional, repeated};
use super::expressions::check;
use super::imports;
use super::operations::{bundle, laid_out_as};
use super::typed::{Access, Parameter, Term, Variable};
use crate::syntax::tree::{Expr, ExprKind, Item, Literal, Name};
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn first_storage(cx: &mut Checker, module: &Module, init: Option<&Expr>) -> Typed,
        match &module.michelson_storage, at init.map_or(cx.here(), |init| init.span);

    /// `create_contract` gives a Michelson contract its whole storage, as any value of that layout.
    #[manual("expressions/builtins#create_contract")]
    "operation.origination.michelson": Some(storage) => {
        require let Some(init) = init, else "a Michelson contract needs its first storage";
        ---
        laid_out_as(cx, init, storage)?
    }

    /// `create_contract` gives an Archetype contract its parameters between braces, each once.
    #[manual("expressions/builtins#create_contract")]
    "operation.origination.archetype": None => {
        require let Some(items) = init.map_or(Some(&[][..]), braced),
            else "expected the contract's parameters between braces";
        let names = Vec::from_iter(module.interface.parameters.iter().map(|p| cx.slots[p.slot].name.clone()));
        require items.iter().all(|item| item.name.as_ref().is_some_and(|label| names.contains(&label.text))),
            else "the contract's parameters are: {}", names.join(", ");
        require repeated(items.iter().flat_map(|item| &item.name)).is_none(), else "a parameter is given twice";
        let given = each(cx, &module.interface.parameters, |cx, parameter| given_parameter(cx, parameter, items))?;
        ---
        deployed(cx, module, given)
    }
}

judgements! {
    fn given_parameter(cx: &mut Checker, parameter: &Parameter, items: &[Item]) -> Term,
        match (cx.slots[parameter.slot].name.clone(), cx.slots[parameter.slot].ty.clone()), at cx.here();

    /// `create_contract` gives exactly the parameters that have no default. A constant one is given as a literal.
    #[manual("expressions/builtins#create_contract"; observed)]
    "operation.origination.parameter": (name, ty) => {
        let written = items.iter().find(|item| item.name.as_ref().is_some_and(|label| label.text == name));
        let given = optional(cx, written, |cx, item| check(cx, &item.value, &ty))?;
        require given.is_none() || parameter.default.is_none(), else "`{name}` has a default, so it is not given";
        require !parameter.constant || given.iter().all(is_literal),
            else "`{name}` is constant, so it takes a literal";
        require let Some(value) = given.or(parameter.default.clone()), else "parameter `{name}` needs a value";
        ---
        cx.term(Access::Assign(Variable::Stored(parameter.slot)), [value])
    }
}

fn is_literal(term: &Term) -> bool {
    term.builds_data() && term.operands.iter().all(is_literal)
}

fn braced(init: &Expr) -> Option<&[Item]> {
    if let ExprKind::Braces { items, .. } = &init.kind { Some(items) } else { None }
}

/// The storage of an imported contract, once its parameters are set.
fn deployed(cx: &Checker, module: &Module, parameters: Vec<Term>) -> Typed {
    let elements = module.interface.storage.iter().map(|(slot, initial)| {
        let stored = cx.read(Variable::Stored(*slot));
        (initial.clone().unwrap_or(stored.term), stored.ty)
    });
    let (terms, types) = elements.unzip();
    let storage = bundle(cx, terms, types);
    cx.sequence(parameters.into_iter().chain([storage.term])).of(storage.ty)
}

pub(super) fn created(cx: &mut Checker, handler: &Expr) -> Judged<Option<Rc<Module>>> {
    match &handler.kind {
        ExprKind::Literal(Literal::String(text)) => {
            let path = Name { text: text.clone(), span: handler.span };
            imports::is_michelson(&path).then(|| imports::file(cx, &path)).transpose()
        }
        _ => Ok(handler.as_name().and_then(|name| cx.module.imports.get(&name.text)).cloned()),
    }
}
