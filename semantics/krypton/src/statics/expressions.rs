//! Chapter 2: the type of an expression.

use super::binding::{datatype, meaning};
use super::context::{Context, Meaning};
use super::datatypes::coerce;
use super::typed::{Expr, Term, Type, Unary};
use super::{functions, lexical, library, operators};
use crate::syntax::tree::{self, ExprKind, Name};
use stepwright_kernel::{Refusal, judgements};

pub(super) fn expression(cx: &mut Context, e: &tree::Expr) -> Result<Expr, Refusal> {
    expression_kind(cx, e).map(|value| cx.note_type(e.span, value))
}

judgements! {
    fn expression_kind(cx: &mut Context, e: &tree::Expr) -> Expr,
        match &e.node, at e.span, shown as Expr::type_name;

    /// A literal has the type of its kind.
    #[manual("2_Expressions#21-literals")]
    "expressions.literal.type": ExprKind::Literal(literal) => { --- lexical::literal(cx, literal, e.span)? }

    /// A name stands for what it is bound to.
    #[manual("2_Expressions#22-identifiers")]
    "expressions.name.type": ExprKind::Name(name) => {
        let meaning = meaning(cx, name)?;
        ---
        read(cx, name, meaning)?
    }

    /// `Default(T)` has the type `T`.
    #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
    "expressions.default.typed": ExprKind::Default(Some(name)) => {
        let datatype = datatype(cx, name)?;
        ---
        Expr::new(Term::Default, datatype, e.span)
    }

    /// A bare `Default` has no type of its own.
    #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
    "expressions.default.untyped": ExprKind::Default(None) => {
        ---
        Expr { term: Term::Default, datatype: None, span: e.span }
    }

    /// A unary operation converts its operand to a type that has the operator, and is of that type.
    #[manual("2_Expressions#23-operations", "2_Expressions#231-unary-operations")]
    "expressions.unary.type": ExprKind::Unary(operator, operand) => {
        let operand = expression(cx, operand)?;
        let domain = operators::domain(cx, *operator, &[&operand], e.span)?;
        let operand = coerce(cx, operand, domain)?;
        ---
        Expr::new(Term::Unary(Unary::Operator(*operator), operand.into()), domain, e.span)
    }

    /// A binary operation converts both operands to a type that has the operator. A comparison is a `Bool`, and any
    /// other operation is of that type.
    #[manual("2_Expressions#23-operations", "2_Expressions#232-binary-operations",
             "2_Expressions#233-operator-precedence")]
    "expressions.binary.type": ExprKind::Binary(operator, left, right) => {
        let (left, right) = (expression(cx, left)?, expression(cx, right)?);
        let domain = operators::domain(cx, *operator, &[&left, &right], e.span)?;
        let (left, right) = (coerce(cx, left, domain)?, coerce(cx, right, domain)?);
        let result = if operator.is_comparison() { Type::Bool } else { domain };
        ---
        Expr::new(Term::Binary(*operator, left.into(), right.into()), result, e.span)
    }

    /// A call has the return type of its function, which must have one.
    #[manual("2_Expressions#24-function-call-expressions", "6_Functions#63-the-return-type")]
    "expressions.call.type": ExprKind::Call(written) => {
        let call = functions::call(cx, written, e.span)?;
        require let Some(result) = call.returns,
            else "`{}` returns nothing, so a call to it can only be a statement", written.callee;
        ---
        Expr::new(Term::Call(call), result, e.span)
    }

    /// A property must belong to the very type of the expression before the dot.
    #[manual("2_Expressions#25-property-get-expressions", "4_Datatypes#43-properties", "Errors#x3-semantical-errors")]
    "expressions.property.type": ExprKind::Property(owner, name) => {
        let owner = expression(cx, owner)?;
        require let Some((property, result)) = library::property(owner.datatype, &name.node),
            else at name.span, code "504", "{} has no property `{name}`", owner.type_name();
        ---
        Expr::new(Term::Unary(Unary::Property(property), owner.into()), result, e.span)
    }
}

judgements! {
    fn read(cx: &mut Context, name: &Name, meaning: Meaning) -> Expr,
        match meaning, at name.span, shown as Expr::type_name;

    /// A variable has the type that it was declared with.
    #[manual("2_Expressions#221-variables", "4_Datatypes#44-type-inference")]
    "variables.read.type": Meaning::Variable(local) => {
        ---
        Expr::new(Term::Variable(local.slot), local.datatype, name.span)
    }

    /// A constant has the type that it was declared with.
    #[manual("2_Expressions#222-constants", "7_Constants#7-constants")]
    "constants.read.type": Meaning::Constant(index, datatype) => {
        ---
        Expr::new(Term::Constant(index), datatype, name.span)
    }

    /// A function is not a value.
    #[manual("2_Expressions#223-functions")]
    "functions.uncalled": Meaning::Function(_) => { reject "`{name}` is a function, so it can only be called" }
}
