//! The sections of an entrypoint: what is checked or named before its effect.

use super::terms::node;
use super::typed::{Access, Flow, Guard, Term};
use crate::dynamics::Value;
use crate::syntax::tree::{Section, SectionKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A section of an entrypoint. Each item of `constant`, `require` and `fail if` counts as one.
    sort section "sec": copy &'a Section, separator " ";
    form section "accept transfer" match Section { kind: SectionKind::AcceptTransfer, .. };
    form section "no transfer otherwise b?" match Section { kind: SectionKind::NoTransfer, error: b_opt, .. };
    form section "sourced by e otherwise b?" match Section { kind: SectionKind::SourcedBy(e), error: b_opt, .. };
    form section "called by e otherwise b?" match Section { kind: SectionKind::CalledBy(e), error: b_opt, .. };
    form section "state is x otherwise b?" match Section { kind: SectionKind::StateIs(x), error: b_opt, .. };
    form section "constant {x is e}" match Section { kind: SectionKind::Constant(e), name: x, error: None };
    form section "constant {x ?is e otherwise b}"
        match Section { kind: SectionKind::Constant(e), name: x, error: Some(b) };
    form section "require {x : c otherwise b?}" match Section { kind: SectionKind::Require(c), name: x, error: b_opt };
    form section "fail if {x : c with b?}" match Section { kind: SectionKind::FailIf(c), name: x, error: b_opt };
    /// A function that is declared inside the entrypoint.
    form section "inner D" match Section { kind: SectionKind::Function(function), .. } if let D = &**function;

    /// The section that a requirement comes from. It only says which rule the machine names.
    sort guard "gd": copy Guard;
    form guard "no transfer" = Guard::NoTransfer;
    form guard "sourced by" = Guard::SourcedBy;
    form guard "called by" = Guard::CalledBy;
    form guard "state is" = Guard::StateIs;

    /// Goes on if the first term is true, and otherwise runs the second, which fails.
    #[placed]
    form term "require[gd] t otherwise u" make node(Flow::Guard(gd, u), [t], span);
    #[placed]
    form term "0tz" make node(Access::Literal(Value::Tez(0)), [], span);

    /// The label of a condition.
    function name "the label of sec" {
        "the label of require {x : _ otherwise _?} = x";
        "the label of fail if {x : _ with _?} = x";
    }

    /// The section is well formed, and what it declares is in Γ′.
    judgement section "Γ ⊢ section sec ⊣ Γ′", gives "Γ′", yields sec: Term, at sec.name.span;

    rules sections for section {
        /// `accept transfer` lets a call carry tez, as an entry does that says nothing.
        #[manual("declarations/entrypoint#no-transfer"; observed)]
        "entry.accept-transfer": "Γ ⊢ section accept transfer ⊣ Γ" builds cx.nothing();

        /// `no transfer` requires that nothing is transferred.
        #[manual("declarations/entrypoint#no-transfer")]
        "entry.no-transfer.type" {
            r#"Γ ⊢ b? is an error, by default "NO_TRANSFER""#;
            ---
            "Γ ⊢ section no transfer otherwise b? ⊣ Γ" unfolds no_transfer(&b_tree)
        }

        /// `sourced by` requires the source to be among those named.
        #[manual("declarations/entrypoint#sourced-by")]
        "entry.sourced-by.type" {
            "Γ ⊢ e may allow the source";
            r#"Γ ⊢ b? is an error, by default "INVALID_SOURCE""#;
            ---
            "Γ ⊢ section sourced by e otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::SourcedBy, b_tree), [e_tree])
        }

        /// `called by` requires the caller to be among those named.
        #[manual("declarations/entrypoint#called-by")]
        "entry.called-by.type" {
            "Γ ⊢ e may allow the caller";
            r#"Γ ⊢ b? is an error, by default "INVALID_CALLER""#;
            ---
            "Γ ⊢ section called by e otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::CalledBy, b_tree), [e_tree])
        }

        /// `state is` requires the contract to be in the state named.
        #[manual("declarations/entrypoint#state-is", "statemachine#check-state", "statemachine#section")]
        "entry.state-is.type" {
            "Γ ⊢ the state may be x";
            r#"Γ ⊢ b? is an error, by default "INVALID_STATE""#;
            ---
            "Γ ⊢ section state is x otherwise b? ⊣ Γ" builds cx.term(Flow::Guard(Guard::StateIs, b_tree), [x_tree])
        }

        /// `name ?is option otherwise error` declares a constant as the content of the option.
        #[manual("declarations/entrypoint#constant")]
        "entry.constant.unwrap" {
            "Γ ⊢ e as some ε or else b : τ";
            "Γ ⊢ const x : τ ⊣ Γ′";
            ---
            "Γ ⊢ section constant {x ?is e otherwise b} ⊣ Γ′" unfolds bind_content(x_tree, &e_tree.0, &e_tree.1)
        }

        /// `name is value` declares a constant for the sections that follow.
        #[manual("declarations/entrypoint#constant")]
        "entry.constant" {
            "Γ ⊢ e : τ";
            "Γ ⊢ const x : τ ⊣ Γ′";
            ---
            "Γ ⊢ section constant {x is e} ⊣ Γ′" builds cx.term(Access::Bind(vec![x_tree]), [e_tree])
        }

        /// A function may be declared after the other sections. It is judged where it stands, but is in scope nowhere,
        /// so nothing can call it.
        #[manual("declarations/entrypoint#sections"; observed)]
        "entry.function" {
            "Γ ⊢ declaration D ⊣ _";
            ---
            "Γ ⊢ section inner D ⊣ Γ" builds cx.nothing()
        }

        /// A requirement is a condition, with a label that nothing else in the contract has.
        #[manual("declarations/entrypoint#require")]
        "entry.require.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            r#"Γ′ ⊢ b? is an error, by default "INVALID_CONDITION", x"#;
            ---
            "Γ ⊢ section require {x : c otherwise b?} ⊣ Γ′"
                builds cx.term(Flow::Guard(Guard::Require, b_tree), [c_tree])
        }

        /// An item of `fail if` is a condition, with a label that nothing else in the contract has.
        #[manual("declarations/entrypoint#fail-if")]
        "entry.fail-if.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            r#"Γ′ ⊢ b? is an error, by default "INVALID_CONDITION", x"#;
            ---
            "Γ ⊢ section fail if {x : c with b?} ⊣ Γ′" builds cx.term(Flow::Guard(Guard::FailIf, b_tree), [c_tree])
        }
    }

    /// `no transfer` is a requirement on the amount.
    #[context]
    function term "no transfer otherwise u" as no_transfer {
        "no transfer otherwise u ≜ require[no transfer] (the transferred amount = 0tz) otherwise u";
    }

    /// What follows `called by` or `sourced by` is well formed, and is a test of this address.
    judgement allowed "Γ ⊢ e may allow t", yields e: Term, at e.span;

    /// `any` is a test that always holds.
    #[context]
    function term "anything" as anything { "anything ≜ true" }

    /// An address allows itself.
    #[context]
    function term "the address u allows t" as address_allows { "the address u allows t ≜ (t = u)" }

    /// A collection allows its keys.
    #[context]
    function term "the assets u allow t" as assets_allow { "the assets u allow t ≜ u.contains(t)" }

    rules callers for allowed {
        /// In `called by` and `sourced by`, `any` allows everyone.
        #[manual("declarations/entrypoint#called-by"; observed)]
        "entry.allowed.any": "Γ ⊢ any may allow _" unfolds anything();

        /// In `called by` and `sourced by`, `a or b` allows those that either does.
        #[manual("declarations/entrypoint#called-by")]
        "entry.allowed.either" {
            "Γ ⊢ e₁ may allow t";
            "Γ ⊢ e₂ may allow t";
            ---
            "Γ ⊢ e₁ or e₂ may allow t" builds cx.term(Flow::Or(e2_tree), [e1_tree])
        }

        /// In `called by` and `sourced by`, an asset that is identified by an address allows its keys.
        #[manual("declarations/entrypoint#called-by")]
        "entry.allowed.asset" {
            if "e = x ∧ A = the asset called x";
            "asset_key<A> = address" else "`{}` is not identified by an address", A.name;
            "Γ ⊢ e : collection<A>";
            ---
            "Γ ⊢ e may allow t" unfolds assets_allow(&e_tree, t)
        }

        /// In `called by` and `sourced by`, an address allows itself.
        #[manual("declarations/entrypoint#called-by")]
        "entry.allowed.address" {
            "Γ ⊢ e : τ";
            "e : τ converts to address";
            ---
            "Γ ⊢ e may allow t" unfolds address_allows(&e_tree, t)
        }
    }
}
