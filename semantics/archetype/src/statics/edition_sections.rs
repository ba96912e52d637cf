//! The sections of an entrypoint in edition 1.2, and the errors that its definitions spell otherwise.

use super::typed::{Flow, Guard};
use crate::syntax::tree::{Section, SectionKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// An error of the compiler's own, as the edition spells it.
    #[context]
    function text "spelt(w)" {
        r#"spelt("ENTRY_NOT_FOUND") = "EntryNotFound""# if "older edition ∈ Γ";
        r#"spelt("INVALID_STATE") = "InvalidState""# if "older edition ∈ Γ";
        r#"spelt("KEY_NOT_FOUND") = "KeyNotFound""# if "older edition ∈ Γ";
        r#"spelt("KEY_EXISTS_OR_NOT_FOUND") = "KeyExistsOrNotFound""# if "older edition ∈ Γ";
        "spelt(w) = w";
    }

    #[alias]
    form section "refuse transfer" match Section { kind: SectionKind::NoTransfer, error: None, .. };
    #[alias]
    form section "require {x otherwise b? : c}" match Section { kind: SectionKind::Require(c), name: x, error: b_opt };
    #[alias]
    form section "failif {x with b? : c}" match Section { kind: SectionKind::FailIf(c), name: x, error: b_opt };

    #[first]
    rules older_sections for section {
        /// In edition 1.2, `no transfer` is written `refuse transfer`, and fails with `"NoTransfer"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.refuse-transfer" {
            if "older edition ∈ Γ";
            r#"Γ ⊢ ε is an error, by default "NoTransfer""# as b;
            ---
            "Γ ⊢ section refuse transfer ⊣ Γ" unfolds no_transfer(&b_tree)
        }

        /// In edition 1.2, `called by` and `sourced by` both fail with `"InvalidCaller"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.caller" {
            if "older edition ∈ Γ";
            "Γ ⊢ e may allow the caller";
            r#"Γ ⊢ b? is an error, by default "InvalidCaller""#;
            ---
            "Γ ⊢ section called by e otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::CalledBy, b_tree), [e_tree])
        } or {
            if "older edition ∈ Γ";
            "Γ ⊢ e may allow the source";
            r#"Γ ⊢ b? is an error, by default "InvalidCaller""#;
            ---
            "Γ ⊢ section sourced by e otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::SourcedBy, b_tree), [e_tree])
        }

        /// In edition 1.2, `state is` fails with `"InvalidState"`, as `from` does.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.state" {
            if "older edition ∈ Γ";
            "Γ ⊢ the state may be x";
            r#"Γ ⊢ b? is an error, by default "InvalidState""#;
            ---
            "Γ ⊢ section state is x otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::StateIs, b_tree), [x_tree])
        }

        /// In edition 1.2, a requirement may have its error before its condition. By default it fails with
        /// `"InvalidCondition"` and its label.
        #[manual("core/instructions#older-names"; observed)]
        "edition.require" {
            if "older edition ∈ Γ";
            "Γ ⊢ c : bool";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            r#"Γ′ ⊢ b? is an error, by default "InvalidCondition", x"#;
            ---
            "Γ ⊢ section require {x otherwise b? : c} ⊣ Γ′"
                builds cx.term(Flow::Guard(Guard::Require, b_tree), [c_tree])
        }

        /// In edition 1.2, `fail if` is written `failif`, and an item may have its error before its condition. By
        /// default it fails with `"InvalidCondition"` and its label.
        #[manual("core/instructions#older-names"; observed)]
        "edition.failif" {
            if "older edition ∈ Γ";
            "Γ ⊢ c : bool";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            r#"Γ′ ⊢ b? is an error, by default "InvalidCondition", x"#;
            ---
            "Γ ⊢ section failif {x with b? : c} ⊣ Γ′" builds cx.term(Flow::Guard(Guard::FailIf, b_tree), [c_tree])
        }
    }
}
