//! The builtins, the constants and the conversions of edition 1.2.

use super::terms::node;
use super::typed::{Access, Chain, Container, ContextKey};
use crate::dynamics::Value;
use crate::tezos::{Curve, fr_from_int};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// What a builtin of edition 1.2 is called now, if only its name has changed.
    function name "the new name of x" {
        "the new name of issome = is_some";
        "the new name of isnone = is_none";
        "the new name of isnat = int_to_nat";
        "the new name of to_string = nat_to_string";
        "the new name of date_from_timestamp = int_to_date";
        "the new name of hash_key = key_to_key_hash";
        "the new name of key_address = key_to_address";
        "the new name of implicit_account = key_hash_to_contract";
        "the new name of contract_address = contract_to_address";
        "the new name of mkoperation = make_operation";
    }

    /// It is a builtin whose rule is one of edition 1.2.
    #[context]
    function condition "x is an older builtin" {
        "x is an older builtin" if "the new name of x = _";
        "x is an older builtin" if "x ∈ {opt_get, require_some, getopt, to_nat}";
        "x is an older builtin" if "older edition ∈ Γ", "x ∈ {nth, sub_nat}";
    }

    /// In edition 1.2, a value of this type has a method of this name.
    function condition "τ had the method m" {
        "option<_> had the method m ⇔ m ∈ {issome, isnone, opt_get, require_some}";
        "any_map<_, _> had the method getopt";
    }

    /// The content of an option, or else a failure with this text.
    #[context]
    function term "t or else the error w" as or_else_error {
        "t or else the error w ≜ t ?: (fail with w)";
    }

    /// `opt_get` fails with `"NotFound"` on `none`.
    #[context]
    function term "opt_get(t)" as opt_get { r#"opt_get(t) ≜ t or else the error "NotFound""# }

    /// `require_some` fails with its second argument on `none`.
    #[context]
    function term "require_some(t, u)" as require_some { "require_some(t, u) ≜ t ?: u" }

    /// The builtin of edition 1.5, with an error in the place of `none`.
    #[context]
    function term "m(t*) on τ*, failing with w" as applied_or_failing {
        "m(t*) on τ*, failing with w ≜ u or else the error w" if "u = m(t*) on τ*";
    }

    #[first]
    rules older_calls for builtin {
        /// A builtin of edition 1.2 is called as a function, or as a method of its first argument.
        #[manual("core/instructions#older-names"; observed)]
        "edition.builtin.call" {
            if "x is an older builtin";
            "Γ ⊢ e : τ₀";
            "Γ ⊢ x(e : τ₀, e*) : τ";
            ---
            "Γ ⊢ builtin x<_*>(e, e*) : τ" builds e_tree
        }

        /// In edition 1.2, `emptylist<T>()` is the empty list of that type.
        #[manual("core/instructions#older-names"; observed)]
        "edition.emptylist" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ builtin emptylist<T>() : list<τ>" builds cx.term(Container::List, [])
        }

        /// In edition 1.2, `entrypoint` is `get_entrypoint`, and `callview` is `call_view`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.other-contract" {
            "Γ ⊢ T is τ";
            "Γ ⊢ chain get_entrypoint<τ>(e*) : τ′";
            ---
            "Γ ⊢ builtin entrypoint<T>(e*) : τ′" builds call_tree
        } or {
            "Γ ⊢ T is τ";
            "Γ ⊢ chain call_view<τ>(e*) : τ′";
            ---
            "Γ ⊢ builtin callview<T>(e*) : τ′" builds call_tree
        }
    }

    #[first]
    rules older_builtins for method {
        /// Ten builtins had other names in edition 1.2.
        #[manual("core/instructions#older-names"; observed)]
        "edition.builtin.renamed" {
            if "y = the new name of m";
            "Γ ⊢ m is older than quoted(y)";
            "Γ ⊢ y(e : τ₀, e*) : τ";
            ---
            "Γ ⊢ m(e : τ₀, e*) : τ" builds e_tree
        }

        /// In edition 1.2, `opt_get` gives the content of an option, and fails with `"NotFound"` if it has none.
        #[manual("core/instructions#older-names"; observed)]
        "edition.opt-get" {
            if "m = opt_get";
            r#"Γ ⊢ m is older than "`?=` or `match`""#;
            ---
            "Γ ⊢ m(e : option<τ>, ε) : τ" unfolds opt_get(&e_tree)
        }

        /// In edition 1.2, `require_some` gives the content of an option, and fails with its error if it has none.
        #[manual("core/instructions#older-names"; observed)]
        "edition.require-some" {
            if "m = require_some";
            r#"Γ ⊢ m is older than "`?=` with an error""#;
            "Γ ⊢ b is an error";
            ---
            "Γ ⊢ m(e : option<τ>, b) : τ" unfolds require_some(&e_tree, &b_tree)
        }

        /// In edition 1.2, `getopt` gives an option of the value under a key of a map.
        #[manual("core/instructions#older-names"; observed)]
        "edition.getopt" {
            if "m = getopt ∧ τ = any_map<τ₁, τ₂> ∧ ¬(τ₂ holds a ticket)";
            r#"Γ ⊢ m is older than "`m[k]`""#;
            "Γ ⊢ b : τ₁";
            ---
            "Γ ⊢ m(e : τ, b) : option<τ₂>" unfolds looked_up(&e_tree, tau, &b_tree)
        }

        /// In edition 1.2, `nth` of a list is no option. It fails with `"EmptyList"` past the end.
        #[manual("core/instructions#older-names"; observed)]
        "edition.nth.list" {
            if "older edition ∈ Γ ∧ m = nth ∧ τ₀ = list<τ>";
            "Γ ⊢ b : nat";
            "the code needs the chain";
            r#"w = "EmptyList""#;
            ---
            "Γ ⊢ m(e : τ₀, b) : τ" unfolds applied_or_failing(m, &[e_tree, b_tree], &[tau0.clone()], w)
        }

        /// In edition 1.2, `sub_nat` is no option. It fails with `"NegResult"` if the difference is negative.
        #[manual("core/instructions#older-names"; observed)]
        "edition.sub-nat" {
            if "older edition ∈ Γ ∧ m = sub_nat ∧ τ = nat";
            "Γ ⊢ b : nat";
            "the code needs the chain";
            r#"w = "NegResult""#;
            ---
            "Γ ⊢ m(e : τ, b) : nat" unfolds applied_or_failing(m, &[e_tree, b_tree], &[tau.clone()], w)
        }

        /// In edition 1.2, `to_nat` makes a natural of an integer, and fails with `"NEG_VALUE"` if that is negative.
        #[manual("core/instructions#older-names"; observed)]
        "edition.to-nat" {
            if "m = to_nat";
            r#"Γ ⊢ m is older than "`int_to_nat`, which gives an option""#;
            "e : τ converts to int";
            "the code needs the chain";
            r#"y = int_to_nat ∧ w = "NEG_VALUE""#;
            ---
            "Γ ⊢ m(e : τ, ε) : nat" unfolds applied_or_failing(y, &[e_tree], &[tau.clone()], w)
        }
    }

    #[first]
    rules older_signatures for signature {
        /// In edition 1.2, `create_ticket` gives a ticket, and no option.
        #[manual("core/instructions#older-names"; observed)]
        "edition.ticket.create.type": "create_ticket(τ, _) takes τ, nat and gives ticket<τ>"
            if "older edition ∈ Γ", "τ is comparable";

        /// In edition 1.2, `open_chest` gives a union, and `sapling_verify_update` gives no bytes.
        #[manual("core/instructions#older-names"; observed)]
        "edition.signature":
            "open_chest(_, _, _) takes chest_key, chest, nat and gives or<bytes, bool>" if "older edition ∈ Γ"
            or "sapling_verify_update(_, τ) takes sapling_transaction(ℓ), τ and gives option<int * τ>"
            if "older edition ∈ Γ", "τ = sapling_state(ℓ)";

        /// In edition 1.2, an aggregate, a partition or a view cannot be packed.
        #[manual("core/instructions#older-names"; observed)]
        "edition.pack": "pack(τ) takes _* and gives _" if "older edition ∈ Γ", "τ = assets<_>"
            rejected "`{tau}` is not packable in edition 1.2";
    }

    /// In edition 1.2, `address_to_contract` finds the default entrypoint of type `unit`, or fails.
    #[context]
    function term "address_to_contract(t)" as older_address_to_contract {
        r#"address_to_contract(t) ≜ u or else the error "NotImplicitContract""# if "u = address_to_contract<unit>(t)";
    }

    #[first]
    rules older_chain_builtins for chain_builtin {
        /// In edition 1.2, `address_to_contract` takes no type, and gives no option.
        #[manual("core/instructions#older-names"; observed)]
        "edition.address-to-contract" {
            if "older edition ∈ Γ";
            "Γ ⊢ e : address";
            "the code needs the chain";
            ---
            "Γ ⊢ chain address_to_contract<ε>(e) : contract<unit>" unfolds older_address_to_contract(&e_tree)
        }
    }

    /// What a constant of the context is called now.
    function name "the new constant for x" {
        "the new constant for selfaddress = self_address";
        "the new constant for chainid = self_chain_id";
    }

    /// The name is declared, or is that of a local.
    #[context]
    function condition "x is in scope" { "x is in scope ⇔ Γ(x) = _" }

    #[first]
    rules older_constants for expression {
        /// In edition 1.2, `self_address` is `selfaddress`, and `self_chain_id` is `chainid`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.constant" {
            if "y = the new constant for x ∧ ¬(x is in scope) ∧ ¬(in lambda ∈ Γ)";
            "Γ ⊢ x is older than quoted(y)";
            "τ = context(y)";
            "the code needs the chain";
            ---
            "Γ ⊢ x : τ" builds cx.term(Chain::Context(super::expressions::context_key(&y.text)), [])
        }

        /// In edition 1.2, an initial value may name `now` and `caller`: the time of the deployment, and who makes it.
        #[manual("core/instructions#older-names"; observed)]
        "edition.deployment" {
            if "older edition ∈ Γ ∧ initial ∈ Γ ∧ x ∈ {now, caller} ∧ ¬(x is in scope) ∧ ¬(in lambda ∈ Γ)";
            "τ = context(x)";
            ---
            "Γ ⊢ x : τ" builds cx.term(Chain::Context(super::expressions::context_key(&x.text)), [])
        }
    }

    /// The term is `caller` or `now`.
    primitive condition "t is a constant of the deployment" =
        matches!(t.op, super::typed::Op::Chain(Chain::Context(ContextKey::Caller | ContextKey::Now)));

    #[placed]
    form term "1fr" make node(Access::Literal(Value::curve(Curve::Fr, fr_from_int(&1.into()))), [], span);

    /// A number as a scalar.
    #[context]
    function term "the scalar t" as scalar { "the scalar t ≜ (t * 1fr)" }

    #[first]
    rules older_conversions for conversion {
        /// In edition 1.2, a BLS scalar or point is written as plain bytes.
        #[manual("core/instructions#older-names"; observed)]
        "edition.curve.bytes" {
            if "older edition ∈ Γ ∧ τ ∈ {bls12_381_fr, bls12_381_g1, bls12_381_g2}";
            "v = the literal e ∧ v′ = the τ that v spells" else "only the literal bytes of a `{tau}` are one";
            ---
            "e : bytes converts to τ" builds cx.literal(v_p.clone())
        }

        /// In edition 1.2, a natural or an integer converts to a BLS scalar.
        #[manual("core/instructions#older-names"; observed)]
        "edition.curve.number": "e : τ converts to bls12_381_fr" if "older edition ∈ Γ", "τ ∈ {nat, int}"
            unfolds scalar(&e_tree);
    }
}
