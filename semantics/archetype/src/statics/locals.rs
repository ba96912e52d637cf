//! Local variables.

use super::context::Role;
use super::typed::{Access, Slot, Term};
use crate::syntax::tree::{Expr, ExprKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "ρ x* : T? = e" | "ρ x* = e"
        match Expr { kind: ExprKind::Declare { constant, names: x_seq, ty: T_opt, value: e, unwrap: false, .. }, .. }
        if let rho = Role::declared(*constant);
    form phrase "ρ x* : T? ?= e : b?"
        match Expr {
            kind: ExprKind::Declare { constant, names: x_seq, ty: T_opt, value: e, unwrap: true, error: b_opt }, ..
        }
        if let rho = Role::declared(*constant);
    form phrase "detach e as x : b" match Expr { kind: ExprKind::Detach { source: e, name: x, error: b }, .. };

    rules declarations for instruction {
        /// `var` and `const` declare a local of the type given, or else of its value's type.
        #[manual("instructions/localvariable#var", "instructions/localvariable#const")]
        "local.declare" {
            "Γ ⊢ e : τ";
            "Γ ⊢ ρ x* = e of type τ ⊣ Γ′";
            ---
            "Γ ⊢ ρ x* : ε = e ⊣ Γ′" builds e_tree
        } or {
            "Γ ⊢ T is τ";
            "Γ ⊢ e : τ";
            "Γ ⊢ ρ x* = e of type τ ⊣ Γ′";
            ---
            "Γ ⊢ ρ x* : T = e ⊣ Γ′" builds e_tree
        }

        /// A local that is declared with `?=` takes an option, and has the type of its content.
        #[manual("instructions/localvariable#?=", "instructions/localvariable#explicit-error")]
        "local.unwrap.type" {
            if given "T" { "Γ ⊢ T is τ₀" }
            "Γ ⊢ e as some τ₀? or else b? : τ";
            "Γ ⊢ ρ x* = e of type τ ⊣ Γ′" given (cx.term(Access::Unwrap(e_tree.1), [e_tree.0]));
            ---
            "Γ ⊢ ρ x* : T? ?= e : b? ⊣ Γ′" builds e_tree
        }

        /// `detach` declares a constant for what it takes out, and fails with its error if nothing is there.
        #[manual("instructions/localvariable#detach-as")]
        #[formerly("local.unwrap.option")]
        "local.detach.type" {
            "Γ ⊢ detach e : option<τ>";
            "Γ ⊢ b is an error";
            "Γ ⊢ const x : τ ⊣ Γ′";
            ---
            "Γ ⊢ detach e as x : b ⊣ Γ′" unfolds bind_content(x_tree, &e_tree, &b_tree)
        }
    }

    /// Declares a name for the content of an option, or runs the last term, which fails.
    #[context]
    function term "const z ?= t : u" as bind_content { "const z ?= t : u ≜ var z = (t ?: u)" }

    /// The name can be declared.
    judgement fresh "Γ ⊢ x is fresh", at x.span;

    /// The name belongs to the language, though it is no keyword.
    function condition "x is built in" {
        "x is built in ⇔ x ∈ {the, metadata} ∨ the basic type x = _ ∨ context(x) = _";
    }

    rules freshness for fresh {
        /// A declaration takes a name that nothing in scope has, of 254 characters at most.
        #[manual("declarations/identifier#top"; observed)]
        "name.fresh" {
            "x ∉ Γ ∧ ¬(x is built in)" else "`{x}` is already declared";
            "|x| ≤ 254" else "a name has at most 254 characters";
            ---
            "Γ ⊢ x is fresh"
        }
    }

    /// Nothing in scope has the name.
    #[context]
    function condition "x ∉ Γ" { "x ∉ Γ ⇔ ¬(Γ(x) = _)" }

    /// One local is declared.
    #[auxiliary]
    judgement local "Γ ⊢ ρ x : τ ⊣ Γ′", gives "Γ′", yields x: Slot, at x.span;

    rules one_local for local {
        /// A local has a fresh name, and a type that a variable can hold.
        #[manual("instructions/localvariable#var")]
        "local.fresh" {
            "Γ ⊢ x is fresh";
            "τ can be held" given (x.span);
            ---
            "Γ ⊢ ρ x : τ ⊣ Γ, ρ x : τ" builds x_tree
        }
    }

    /// Names are declared for a value of this type.
    #[auxiliary]
    judgement named "Γ ⊢ ρ x* = e of type τ ⊣ Γ′", gives "Γ′", takes e: Term, yields e: Term;

    rules names for named {
        /// One name takes the whole value.
        #[manual("instructions/localvariable#var")]
        "local.one" {
            "Γ ⊢ ρ x : τ ⊣ Γ′";
            ---
            "Γ ⊢ ρ x = e of type τ ⊣ Γ′" builds cx.term(Access::Bind(vec![x_tree]), [e_tree])
        }

        /// Several names take the parts of a tuple, and the last takes all that are left.
        #[manual("instructions/localvariable#var"; observed)]
        "local.several" {
            "τ₀ = ∏(τ₁*) ∧ |x*| ≤ |τ₁*|" else "`{tau0}` does not have {} parts", x_seq.len();
            "τ* = τ₁* shared among x*";
            for each "x, τ" in turn { "Γ ⊢ ρ x : τ ⊣ Γ′" }
            ---
            "Γ ⊢ ρ x* = e of type τ₀ ⊣ Γ′" unfolds several(&x_trees, &e_tree, tau1_seq)
        }
    }

    /// The types of some names that share the parts of a tuple.
    function type* "τ* shared among x*" {
        "τ* shared among _ = ∏(τ*)";
        "τ* shared among x* = τ*" if "|τ*| = |x*|";
        "τ, τ* shared among _, x* = τ, ⟨τ* shared among x*⟩";
    }

    /// A declaration of fewer names than the tuple has parts gives the last name a tuple of the parts that are left.
    #[context]
    function term "var z* = (t : ∏(τ*))" as several {
        "var z* = (t : ∏(τ*)) ≜ var z* = t" if "|z*| = |τ*|";
        "var z*, z = (t : ∏(τ*)) ≜ var z*, z = (var z′ = t; (u*, (u′*)))"
            if "z′ = fresh(∏(τ*))", "u* = ⟨z′[j] for each z at j⟩", "u′* = ⟨z′[j] for each τ at j if j ≥ |z*|⟩";
    }

    /// An option with this content is unwrapped, and the error is for `none`.
    #[auxiliary]
    judgement unwrapped "Γ ⊢ e as some τ₀? or else b? : τ", gives "τ", yields e: (Term, Term);

    rules unwrapping for unwrapped {
        /// Only an option is unwrapped. Without an error of its own, `none` fails with `"OPTION_IS_NONE"`.
        #[manual("instructions/localvariable#?=")]
        "local.unwrap.option" {
            if given "τ₀" { "τ₁ = option<τ₀>" }
            "Γ ⊢ e as τ₁? : τ′";
            r#"Γ ⊢ b? is an error, by default "OPTION_IS_NONE""#;
            "τ′ = option<τ>" else at e_tree.span, "expected an option, found `{tau_p}`";
            ---
            "Γ ⊢ e as some τ₀? or else b? : τ" builds (e_tree, b_tree)
        }
    }

    /// What is taken out of a variable is an option of this type.
    judgement detached "Γ ⊢ detach e : τ", gives "τ", yields e: Term, at e.span;

    /// The place is all of one variable.
    primitive condition "e is all of one variable", takes e: Option<super::typed::Variable> = e_tree.is_some();

    rules detaching for detached {
        /// `m[k]` is detached from a variable that is a map or a big map.
        #[manual("instructions/localvariable#detach-as")]
        "local.detach.entry.type" {
            "Γ ⊢ e is detachable, of type _";
            "e is all of one variable" else "only `name` or `name[key]` can be detached";
            "Γ ⊢ e : τ" as map;
            "τ ∈ {map<_, _>, big_map<_, _>}" else "nothing can be detached from a `{tau}`";
            "τ = any_map<τ₁, τ₂>";
            "Γ ⊢ b : τ₁";
            ---
            "Γ ⊢ detach e[b] : option<τ₂>" builds cx.term(Access::Detach(e_tree.unwrap()), [b_tree])
        }

        /// A name alone is detached from a variable that is an option.
        #[manual("instructions/localvariable#detach-as")]
        "local.detach.option.type" {
            "Γ ⊢ e is detachable, of type τ";
            "e is all of one variable" else "only `name` or `name[key]` can be detached";
            "τ = option<_>" else "nothing can be detached from a `{tau}`";
            ---
            "Γ ⊢ detach e : τ" builds cx.term(Access::Detach(e_tree.unwrap()), [])
        }
    }
}
