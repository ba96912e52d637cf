//! Chapter 2: the order in which the parts of an expression are evaluated.

use super::machine::{Control, Frame};
use super::value::Value;
use crate::statics::typed::{Call, Callee, Constant, Term};
use stepwright_kernel::Stack;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form term "K" match Term::Constant(K);
    #[operator]
    form term "op e" match Term::Unary(op, e), printed {
        out.write(op.before_operand());
        out.operand();
        Self::show_term(cx, e, out)
    };
    #[operator]
    form term "e₁ op e₂" match Term::Binary(op, e1, e2);
    /// An implicit conversion, which typing has written out.
    #[operator]
    form term "e As τ" match Term::Conversion(e) if let tau = it.datatype;
    #[operator]
    form term "e.P" match Term::Property(e, P);
    form term "f(e*)" match Term::Call(f) if let e_seq = &f.arguments;

    form frame "op □" = Frame::Unary(op), printed { out.write(op.before_operand()); out.hole() };
    #[operator]
    form frame "□ op e" = Frame::Left(op, e);
    form frame "v op □" match Frame::Right(v, op), make Frame::Right(v, op);
    form frame "□ As τ" = Frame::Conversion(tau);
    form frame "□.P" = Frame::Property(P);
    form frame "f(V, □, e*)" match Frame::Argument(f, V) if let e_seq = &f.arguments[V.len() + 1..],
        make Frame::Argument(f, V), printed super::snapshot::waiting_call(cx, f, V, e_seq, out);

    /// A call whose arguments all have their values.
    form control "f(V)" = Control::Invoke(f, V);

    /// A constant.
    sort named_constant "K": &'p Constant, shown &it.name;

    /// The literal or the number that a constant was declared with, converted to the constant's type.
    primitive term "literal(K)" = &K.value;

    /// The function that a call names.
    sort callee "f": &'p Call, shown &it.name;
    /// A function of the library.
    form callee "#word" match f if f.callee == Callee::Library && &*f.name == word;

    /// The values of some arguments.
    sort arguments "V": Stack<Value>, printed super::snapshot::values(it, out);
    form arguments "ε" make Stack::default();
    form arguments "v" match V if let (1, Some(v)) = (V.len(), V.last());
    form arguments "V, v" make { let mut all = V; all.push(v); all };

    /// Goes on with a call whose first arguments have their values.
    #[context]
    #[inline]
    function control "call f(V; e*)" {
        "call f(V; ε) = f(V)";
        "call f(V; e, e*) = f(V, □, e*)[e]";
    }

    rules operands for evaluate {
        /// A constant stands for its literal.
        #[manual("2_Expressions#222-constants", "7_Constants#7-constants")]
        "constants.read": "K ⟶ literal(K)";

        /// A unary operation, a conversion or a property first evaluates its operand.
        #[manual("2_Expressions#231-unary-operations", "2_Expressions#25-property-get-expressions")]
        "expressions.operand": "op e ⟶ (op □)[e]" or "e As τ ⟶ (□ As τ)[e]" or "e.P ⟶ (□.P)[e]";

        /// A binary operation first evaluates its left operand.
        #[manual("2_Expressions#232-binary-operations")]
        "expressions.operand.left": "e₁ op e₂ ⟶ (□ op e₂)[e₁]";

        /// A call first evaluates its arguments.
        #[manual("2_Expressions#24-function-call-expressions")]
        "expressions.call": "f(e*) ⟶ call f(ε; e*)";
    }

    rules next_operands for resume {
        /// `False And b` is `False`, and `b` is not evaluated.
        #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
        "expressions.and.false": "False And e ⟶ False";

        /// `True And b` is `b`.
        #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
        "expressions.and.true": "True And e ⟶ e";

        /// `True Or b` is `True`, and `b` is not evaluated.
        #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
        "expressions.or.true": "True Or e ⟶ True";

        /// `False Or b` is `b`.
        #[manual("2_Expressions#234-short-circuiting", "framework/Operators#bool")]
        "expressions.or.false": "False Or e ⟶ e";

        /// Every other operator then evaluates its right operand.
        #[manual("2_Expressions#232-binary-operations")]
        "expressions.operand.right": "v op e ⟶ (v op □)[e]" if "op ∉ {And, Or}";

        /// Arguments are evaluated from left to right, and then the function is called.
        #[manual("2_Expressions#24-function-call-expressions")]
        "expressions.call.argument": "f(V, v, e*) ⟶ call f(V, v; e*)";
    }
}
