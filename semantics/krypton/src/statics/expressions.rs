//! Chapter 2: the type of an expression.

use super::typed::{self, Term};
use crate::notation::Type;
use crate::syntax::tree::{Call, Expr, ExprKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// An expression, as it is written.
    sort expression "e": Expr, matched &it.node;
    #[placed]
    form expression "ℓ" match ExprKind::Literal(ell), make Expr { node: ExprKind::Literal(ell), span };
    form expression "x" match ExprKind::Name(x), make Expr { span: x.span, node: ExprKind::Name(x) };
    form expression "Default(T)" match ExprKind::Default(Some(T));
    form expression "Default" match ExprKind::Default(None);
    #[operator]
    form expression "op e" match ExprKind::Unary(op, e), printed {
        out.write(op.before_operand());
        out.operand();
        Self::show_expression(cx, e, out)
    };
    #[operator]
    form expression "e₁ op e₂" match ExprKind::Binary(op, e1, e2),
        make Expr { span: e1.span, node: ExprKind::Binary(op, e1.into(), e2.into()) };
    form expression "f(e*)" match ExprKind::Call(Call { callee: f, arguments: e_seq });
    #[operator]
    form expression "e.P" match ExprKind::Property(e, P);

    /// The expression has this type.
    judgement expression "Γ ⊢ e : τ", gives "τ", yields e: typed::Expr, at e.span, noted cx.note_type(span, *tau);

    rules expression_types for expression {
        /// A literal has the type of its kind.
        #[manual("2_Expressions#21-literals")]
        "expressions.literal.type" {
            "⊢ ℓ : τ";
            ---
            "Γ ⊢ ℓ : τ" builds Term::Literal(ell.clone()).typed(tau, span)
        }

        /// A name stands for what it is bound to.
        #[manual("2_Expressions#22-identifiers")]
        "expressions.name.type" {
            "Γ ⊢ x is bound to δ";
            "x, bound to δ, is read as τ";
            ---
            "Γ ⊢ x : τ" builds delta.read(x).typed(tau, x.span)
        }

        /// `Default(T)` has the type `T`.
        #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
        "expressions.default.typed" {
            "T names τ";
            ---
            "Γ ⊢ Default(T) : τ" builds Term::Default.typed(tau, span)
        }

        /// A bare `Default` has no type of its own.
        #[manual("2_Expressions#26-expressions-with-and-without-type", "4_Datatypes#42-default-values")]
        "expressions.default.untyped": "Γ ⊢ Default : untyped" builds Term::Default.typed(Type::Untyped, span);

        /// A unary operation converts its operand to a type that has the operator, and is of that type.
        #[manual("2_Expressions#23-operations", "2_Expressions#231-unary-operations")]
        "expressions.unary.type" {
            "Γ ⊢ e : τ₁";
            "op takes τ₁ as τ";
            "e : τ₁ converts to τ";
            ---
            "Γ ⊢ op e : τ" builds Term::Unary(op, e_tree.into()).typed(tau, span)
        }

        /// A binary operation converts both operands to a type that has the operator. A comparison is a `Bool`, and any
        /// other operation is of that type.
        #[manual("2_Expressions#23-operations", "2_Expressions#232-binary-operations",
                 "2_Expressions#233-operator-precedence")]
        "expressions.binary.type" {
            "Γ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂";
            "op takes τ₁, τ₂ as τ";
            "e₁ : τ₁ converts to τ";
            "e₂ : τ₂ converts to τ";
            "τ′ = result(op, τ)";
            ---
            "Γ ⊢ e₁ op e₂ : τ′" builds Term::Binary(op, e1_tree.into(), e2_tree.into()).typed(tau_p, span)
        }

        /// A call has the return type of its function, which must have one.
        #[manual("2_Expressions#24-function-call-expressions", "6_Functions#63-the-return-type")]
        "expressions.call.type" {
            "Γ ⊢ f(e*) returns τ" else "`{f}` returns nothing, so a call to it can only be a statement";
            ---
            "Γ ⊢ f(e*) : τ" builds Term::Call(call_tree).typed(tau, span)
        }

        /// A property must belong to the very type of the expression before the dot.
        #[manual("2_Expressions#25-property-get-expressions", "4_Datatypes#43-properties",
                 "Errors#x3-semantical-errors")]
        "expressions.property.type" {
            "Γ ⊢ e : τ";
            "τ′ = type(τ.P)" else at P.span, code "504", "{tau} has no property `{P}`";
            ---
            "Γ ⊢ e.P : τ′" builds Term::Property(e_tree.into(), P.clone()).typed(tau_p, span)
        }
    }

    /// A name with this binding is an expression of this type.
    #[auxiliary]
    judgement read "x, bound to δ, is read as τ", gives "τ", at x.span;

    rules names_read for read {
        /// A variable has the type that it was declared with.
        #[manual("2_Expressions#221-variables", "4_Datatypes#44-type-inference")]
        "variables.read.type": "x, bound to β As τ, is read as τ";

        /// A constant has the type that it was declared with.
        #[manual("2_Expressions#222-constants", "7_Constants#7-constants")]
        "constants.read.type": "x, bound to Const As τ, is read as τ";

        /// A function is not a value.
        #[manual("2_Expressions#223-functions")]
        "functions.uncalled": "f, bound to Func(τ*) As τ₀?, is read as τ"
            rejected "`{f}` is a function, so it can only be called";
    }
}
