//! The verification syntax of edition 1.2, which is not checked and has no effect on a run.

use crate::syntax::tree::{Declaration, Expr, ExprKind, Verification};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A `specification` or a `security` block, or the invariants `with {…}` of a variable or a constant.
    form declaration "verification {…}" match Declaration::Verification(_);
    /// `m` is `entry`, `getter`, `function`, `asset` or `variable`.
    form declaration "specification m x(q*) {…}"
        match Declaration::Verification(Verification { subject: Some((m, x, q_seq)), .. });
    /// Also `label x`.
    form phrase "assert x" match Expr { kind: ExprKind::Marker(_, x), .. };
    /// `for : x`, `while : x` or `iter : x`, and the rest of that loop.
    form phrase "s labelled x" match Expr { kind: ExprKind::Labelled(x, s), .. };

    /// The verification syntax among some declarations.
    function declaration* "the verification in D*" {
        "the verification in D* = ⟨D for each D if D = verification {…}⟩";
    }

    /// The name is declared as something of this kind.
    #[context]
    function condition "x is declared as m" {
        "x is declared as m" if "m ∈ {entry, getter}", "Γ(entry x) = _";
        "x is declared as function ⇔ Γ(x) = function";
        "x is declared as asset ⇔ the asset called x = _";
        "x is declared as variable ⇔ Γ(x) ∈ {variable _ initially _, constant _, stored _ _}";
    }

    /// An entry or a function of this name has arguments of these types. Anything else has none.
    #[context]
    function condition "x is declared to take τ*" {
        "x is declared to take τ* ⇔ τ′* = τ*" if "Γ(entry x) = (τ′*) → _";
        "x is declared to take τ* ⇔ τ′* = τ*" if "Γ(x) = function h : _? that _*", "h = _(_* : τ′*) : _ {_}";
        "_ is declared to take ε";
    }

    #[first]
    rules verification_declarations for declaration {
        /// A `specification` that stands apart from what it specifies names something of that kind, with its arguments.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.subject" {
            "x is declared as m" else at x.span, "there is no {m} `{x}` to specify";
            for each "q" { "q = _ : T"; "Γ ⊢ T is τ" }
            "m = getter ∨ x is declared to take τ*" else at x.span, "`{x}` is declared with other arguments";
            ---
            "Γ ⊢ declaration specification m x(q*) {…} ⊣ Γ" builds None
        }

        /// In edition 1.2, specifications, security predicates, invariants and shadow fields declare nothing that code
        /// can name, and do nothing. Their formulas are neither typed nor proved.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification": "Γ ⊢ declaration verification {…} ⊣ Γ" builds None;
    }

    #[first]
    rules verification_instructions for instruction {
        /// In edition 1.2, `assert` and `label` mark a place for a specification, and do nothing.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.marker": "Γ ⊢ assert _ ⊣ Γ" builds cx.nothing();

        /// In edition 1.2, a loop may have a label for its invariants, which changes nothing.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.loop" {
            "Γ ⊢ s ⊣ Γ′";
            ---
            "Γ ⊢ s labelled _ ⊣ Γ′" builds s_tree
        }
    }
}
