//! Chapter 3: declaring and assigning variables, and their scopes.

use super::binding::{datatype, meaning};
use super::context::{Context, Local, Meaning};
use super::datatypes::coerce;
use super::expressions::expression;
use super::statements::statement;
use super::typed::{Block, Expr, Term, Type, Write};
use crate::syntax::tree::{self, Assignment, Binder, Declaration, Name};
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn declaration(cx: &mut Context, d: &Declaration, span: Span) -> Write,
        match (d.binder, &d.annotation, &d.value), at span;

    /// With an `As` clause, the initial value must convert to the type that it names.
    #[manual("3_Variables#32-as-clause", "3_Variables#33-assigned-value", "Errors#x3-semantical-errors")]
    "variables.declare.annotated": (binder, Some(annotation), Some(value)) => {
        let datatype = datatype(cx, annotation)?;
        let value = expression(cx, value)?;
        require value.converts_to(datatype), else at value.span, code "501",
            "`{}` is declared as {datatype}, but this value is of type {}", d.name, value.type_name();
        let value = coerce(cx, value, datatype)?;
        ---
        Write::Declare(introduce(cx, &d.name, datatype, binder)?.slot, value)
    }

    /// Without an `As` clause, the variable takes the type of its initial value, which must have one.
    #[manual("3_Variables#32-as-clause", "4_Datatypes#44-type-inference")]
    "variables.declare.inferred": (binder, None, Some(value)) => {
        let value = expression(cx, value)?;
        require let Some(datatype) = value.datatype, else at value.span,
            "`Default` has no type to give `{}`: add an `As` clause, or write `Default(T)`", d.name;
        ---
        Write::Declare(introduce(cx, &d.name, datatype, binder)?.slot, value)
    }

    /// A `Var` with no initial value starts from the default value of its type.
    #[manual("3_Variables#33-assigned-value", "4_Datatypes#42-default-values")]
    "variables.declare.default": (Binder::Var, Some(annotation), None) => {
        let datatype = datatype(cx, annotation)?;
        let local = introduce(cx, &d.name, datatype, Binder::Var)?;
        ---
        Write::Declare(local.slot, Expr::new(Term::Default, datatype, annotation.span))
    }

    /// A `Let` must be given its value where it is declared.
    #[manual("3_Variables#33-assigned-value", "3_Variables#34-var-vs-let", "Errors#x2-syntax-errors")]
    "variables.declare.valueless": (_, _, None) => {
        reject code "204", "`{}` is declared with `Let`, so it needs a value here", d.name
    }
}

judgements! {
    pub(super) fn introduce(cx: &mut Context, name: &Name, datatype: Type, binder: Binder) -> Local,
        match name, at name.span, shown as |_| format!("{binder:?} {name} As {datatype}");

    /// A new variable may not have the name of one that is in scope: there is no shadowing.
    #[manual("3_Variables#31-identifier", "3_Variables#35-scope", "1_LexicalStructure#14-identifiers",
             "1_LexicalStructure#15-reserved-keywords")]
    "variables.fresh": name => {
        require cx.locals.get(&name.node).is_none(), else "a variable named `{name}` is already in scope";
        ---
        cx.add_variable(name, datatype, binder)
    }
}

judgements! {
    pub(super) fn assignment(cx: &mut Context, a: &Assignment) -> Write, match a, at a.name.span.to(a.value.span);

    /// The new value of a variable must convert to the variable's type.
    #[manual("3_Variables#34-var-vs-let", "5_Statements#53-variable-assignment-statements")]
    "variables.assign.type": Assignment { name, value } => {
        let Local { slot, datatype, .. } = assignable(cx, name)?;
        let value = expression(cx, value)?;
        require value.converts_to(datatype), else at value.span, code "501",
            "`{name}` is of type {datatype}, but this value is of type {}", value.type_name();
        ---
        Write::Assign(slot, coerce(cx, value, datatype)?)
    }
}

judgements! {
    pub(super) fn assignable(cx: &mut Context, name: &Name) -> Local, match name, at name.span;

    /// Only a variable can be assigned, and only if it was not declared with `Let`.
    #[manual("3_Variables#34-var-vs-let", "7_Constants#7-constants", "Errors#x3-semantical-errors")]
    "variables.mutable": name => {
        let meaning = meaning(cx, name)?;
        require let Meaning::Variable(local) = meaning, else "`{name}` is {meaning}, so it cannot be assigned";
        require local.binder == Binder::Var,
            else code "601", "`{name}` is declared with `Let`, so it cannot be assigned again";
        ---
        local
    }
}

judgements! {
    pub(super) fn block(cx: &mut Context, written: &tree::Block) -> Block, match &written.node, at written.span;

    /// A block is a scope. It sees the variables of the scopes around it; its own are seen from their declaration to
    /// its end.
    #[manual("3_Variables#35-scope")]
    "variables.scope": statements => {
        let statements = cx.in_scope(|cx| cx.each(statements, statement))?;
        ---
        Block::from(statements)
    }
}
