//! Chapter 7: constants.

use super::typed::Term;
use crate::syntax::tree::{Constant, Located};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The declaration of a constant.
    sort constant "K": copy &'a Constant, separator " ";
    form constant "Const x As T = ℓ;" match Constant { name: x, annotation: Some(T), value: Located { node: ell, .. } };
    form constant "Const x = ℓ;" match Constant { name: x, annotation: None, value: Located { node: ell, .. } };

    /// The declaration is well formed, and the constant is declared.
    judgement constant "K is declared", at K.value.span;

    rules constants for constant {
        /// A constant has a name of its own, and the type of its literal or one that the literal converts to.
        #[manual("7_Constants#7-constants")]
        "constants.declare" {
            "x is unclaimed";
            "⊢ ℓ : τ";
            "declare Const x As τ" given (Term::Literal(ell.clone()).typed(tau, span));
            ---
            "Const x = ℓ; is declared"
        } or {
            "x is unclaimed";
            "T names τ";
            "⊢ ℓ : τ′";
            "ℓ : τ′ converts to τ" given (Term::Literal(ell.clone()).typed(tau_p, span)) as value
                else code "501", "a literal of type {tau_p} does not fit the type of `{x}`";
            "declare Const x As τ" given (value_tree);
            ---
            "Const x As T = ℓ; is declared"
        }
    }
}
