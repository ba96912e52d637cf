//! Where a value fits, and casts.

use super::Type;
use super::ty::spell;
use super::typed::{Op, Term};
use crate::syntax::{Form, Node, Operator};
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules fitting for check {
        /// An operand has the type that its place asks for, or a subtype of it. A set is also taken for a list, but a
        /// `string` is no `text`.
        #[manual("types#types", "types#aliasing", "types#texts-and-strings", "notations#value"; observed)]
        "types.fit" {
            "Γ ⊢ e : τ′ reading words(τ)";
            "τ′ fits τ" else "expected {tau}, found {tau_p}{}", hint(tau, tau_p);
            ---
            "Γ ⊢ e : τ" unfolds converted(&e_tree, tau)
        }
    }

    form term "(cast τ t)" make {
        let cast = Term::new(t.span, Op::Apply(Operator::Plain(Form::Cast), [t].into()));
        cast.record_type(&tau);
        cast
    };

    /// A set that is given for a list becomes one.
    #[inline]
    function term "t as τ" as converted {
        "t as τ ≜ (cast τ t)" if "τ = (list _)", "type(t) = (set _)";
        "t as _ ≜ t";
    }

    /// The computations can be passed for parameters of these types.
    #[auxiliary]
    judgement arguments "Γ ⊢ e* are arguments for τ*", takes call: Span, yields e_seq: Vec<Term>, at call;

    rules passing for arguments {
        /// A call has one argument for each parameter, of its type.
        #[manual("computations-lambda_functions#evaluation")]
        "types.arguments" {
            "|e*| = |τ*|"
                else "expected {} argument(s), of types ({}), found {}", tau_seq.len(), spell(tau_seq), e_seq.len();
            for each "e, τ" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ e* are arguments for τ*" builds e_trees
        }
    }

    /// There is a cast from the first type to the second.
    #[inline]
    function condition "τ₁ casts to τ₂" {
        "τ₁ casts to τ₂" if "τ₁ ∈ {int, float, string}", "τ₂ ∈ {int, float, string}";
        "τ₁ casts to τ₂" if "τ₁ ∈ {bool, string}", "τ₂ ∈ {bool, string}";
    }

    form node "(default T)" match list @ Node { built_in: Some(Operator::Plain(Form::Default)), .. }
        if let Some((_, [T])) = list.operator();

    rules conversions for computation {
        /// Numbers and strings are cast to each other, and so are Booleans and strings. Any value is cast to a type
        /// that it fits, and to an alias as to its base. A bare word is a string here.
        #[manual("computations#cast", "computations-basics#cast"; observed)]
        "types.cast.type" {
            "Γ ⊢ T is τ";
            "Γ ⊢ e : τ′ reading strings";
            "base(τ′) casts to base(τ) ∨ τ′ fits base(τ)" else "there is no cast from {tau_p} to {tau}";
            ---
            "Γ ⊢ (cast T e) : τ" builds cx.call(Form::Cast, [e_tree])
        }

        /// `default` has the type that it names.
        #[manual("types#collections"; observed)]
        "types.default.type" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ (default T) : τ" builds cx.call(Form::Default, [])
        }

        /// `cast` takes a type and a value, and `default` a type.
        #[manual("computations#cast")]
        #[formerly("types.malformed")]
        "types.operand_count": "Γ ⊢ (cast d*) : _" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (default d*) : _" if "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }
}

/// How to mend the commonest mismatch.
pub(super) fn hint(expected: &Type, found: &Type) -> &'static str {
    if (expected, found) == (&Type::Text, &Type::String) { "; put it in `(text ...)`" } else { "" }
}
