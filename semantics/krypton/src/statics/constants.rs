//! Chapter 7: constants.

use crate::syntax::tree::Constant;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The declaration of a constant.
    sort constant "K": copy &'a Constant, separator " ";
    form constant "Const x As T = e;" match Constant { name: x, annotation: Some(T), value: e };
    form constant "Const x = e;" match Constant { name: x, annotation: None, value: e };

    /// The declaration is well formed, and the constant is declared.
    judgement constant "Γ ⊢ K is declared", at K.value.span;

    rules constants for constant {
        /// A constant has a name of its own, and the type of its value or one that the value converts to. The syntax
        /// makes that value a literal, or a number such as `-1` or `3 + 4i`.
        #[manual("7_Constants#7-constants")]
        "constants.declare" {
            "x is unclaimed";
            "Γ ⊢ e : τ";
            "declare Const x As τ" given (e_tree);
            ---
            "Γ ⊢ Const x = e; is declared"
        } or {
            "x is unclaimed";
            "T names τ";
            "Γ ⊢ e : τ′";
            "e : τ′ converts to τ" else code "501", "a literal of type {tau_p} does not fit the type of `{x}`";
            "declare Const x As τ" given (e_tree);
            ---
            "Γ ⊢ Const x As T = e; is declared"
        }
    }
}
