//! Chapter 6: declaring a function, calling it and returning from it.

use super::binding::{datatype, meaning, unclaimed};
use super::context::{Body, Context, Meaning, Signature};
use super::datatypes::coerce;
use super::expressions::expression;
use super::typed::{Call, Callee, Expr, Function, Slot, Type};
use super::variables::{block, introduce};
use crate::syntax::tree::{self, Binder, Name};
use std::rc::Rc;
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn signature(cx: &mut Context, f: &tree::Function, index: usize) -> Rc<Signature>,
        match f, at f.name.span;

    /// A function has a name of its own, a type for each parameter, and perhaps a return type.
    #[manual("6_Functions#61-declaration-syntax", "6_Functions#63-the-return-type")]
    "functions.declare": tree::Function { name, parameters, returns, .. } => {
        unclaimed(cx, name)?;
        let parameters = cx.each(parameters, |cx, (_, annotation)| datatype(cx, annotation))?;
        let returns = cx.optional(returns, datatype)?;
        ---
        cx.add_function(&name.node, Signature { callee: Callee::Declared(index), parameters, returns })
    }
}

judgements! {
    pub(super) fn definition(cx: &mut Context, f: &tree::Function, signature: &Signature) -> Function,
        match f, at f.name.span.to(f.body.span);

    /// The body of a function is a new scope, in which the only variables at first are the parameters.
    #[manual("6_Functions#65-scope", "8_TopLevelCode#81-scope")]
    "functions.body": tree::Function { name, parameters, body, .. } => {
        let typed = parameters.iter().map(|(name, _)| name).zip(signature.parameters.iter().copied());
        let (parameters, body) = cx.in_function(signature.returns, |cx| {
            cx.each(typed, parameter).and_then(|parameters| Ok((parameters, block(cx, body)?)))
        })?;
        ---
        Function { name: name.node.clone(), parameters, returns: signature.returns, body }
    }
}

judgements! {
    fn parameter(cx: &mut Context, typed: (&Name, Type)) -> Slot, match typed, at typed.0.span;

    /// A parameter is a variable, and can be assigned.
    #[manual("6_Functions#62-parameters")]
    "functions.parameter": (name, datatype) => { --- introduce(cx, name, datatype, Binder::Var)?.slot }
}

judgements! {
    pub(super) fn call(cx: &mut Context, written: &tree::Call, span: Span) -> Call, match written, at span;

    /// What is called must be bound to a function, and be given one argument for each parameter.
    #[manual("2_Expressions#24-function-call-expressions", "9_IdentifierBinding#91-in-an-expression")]
    "functions.call.type": tree::Call { callee, arguments } => {
        let meaning = meaning(cx, callee)?;
        require let Meaning::Function(f) = &meaning,
            else at callee.span, "`{callee}` is {meaning}, so it cannot be called";
        require arguments.len() == f.parameters.len(),
            else "`{callee}` takes {}, but is given {}", count_of_arguments(f.parameters.len()), arguments.len();
        let arguments = cx.each(arguments.iter().zip(&f.parameters), argument)?;
        ---
        Call { callee: f.callee, arguments, returns: f.returns }
    }
}

judgements! {
    fn argument(cx: &mut Context, passed: (&tree::Expr, &Type)) -> Expr, match passed, at passed.0.span;

    /// An argument must convert to the type of its parameter.
    #[manual("6_Functions#62-parameters", "Errors#x3-semantical-errors")]
    "functions.argument.type": (value, &datatype) => {
        let value = expression(cx, value)?;
        require value.converts_to(datatype),
            else code "502", "the parameter is of type {datatype}, but this argument is of type {}", value.type_name();
        ---
        coerce(cx, value, datatype)?
    }
}

judgements! {
    pub(super) fn returned(cx: &mut Context, value: &Option<tree::Expr>, span: Span) -> Option<Expr>,
        match cx.body, at span;

    /// In a function with a return type, `Return` has a value that converts to it.
    #[manual("6_Functions#64-the-return-statement", "5_Statements#54-return-statements", "Errors#x3-semantical-errors")]
    "functions.return.value.type": Body::Function(Some(datatype)) => {
        require let Some(value) = value, else "this function returns {datatype}, so `Return` needs a value";
        let value = expression(cx, value)?;
        require value.converts_to(datatype), else at value.span, code "503",
            "this function returns {datatype}, but this value is of type {}", value.type_name();
        ---
        Some(coerce(cx, value, datatype)?)
    }

    /// In a function without a return type, `Return` has no value.
    #[manual("6_Functions#64-the-return-statement", "5_Statements#54-return-statements")]
    "functions.return.nothing.type": Body::Function(None) => {
        require value.is_none(), else "this function has no return type, so `Return` takes no value";
        ---
        None
    }

    /// At the top level, `Return` has no value.
    #[manual("8_TopLevelCode#82-return")]
    "toplevel.return.type": Body::TopLevel => {
        require value.is_none(), else "a `Return` outside a function takes no value";
        ---
        None
    }
}

fn count_of_arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
