//! Assets and maps in edition 1.2: lookups that are no options, `pkey` and `view`, and the states of an asset.

use super::definitions::Subject;
use super::ty::{Asset, Named};
use super::typed::Term;
use crate::syntax::tree::{self, Declaration, Entry, EntryKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// In edition 1.2, a map is indexed as `getopt` does, and must have the key.
    #[context]
    function term "the value of t : τ under u" as value_under {
        "the value of t : τ under u ≜ opt_get(t′)" if "t′ = (t : τ)[u]";
    }

    #[first]
    rules older_indexing for index {
        /// In edition 1.2, `m[k]` is the value itself. It fails with `"NotFound"` if the map does not have the key.
        #[manual("core/instructions#older-names"; observed)]
        "edition.map.get" {
            if "older edition ∈ Γ ∧ τ = any_map<τ₁, τ₂> ∧ ¬(τ₂ holds a ticket)";
            "Γ ⊢ b : τ₁";
            "the code needs the chain";
            ---
            "Γ ⊢ (e : τ)[b] : τ₂" unfolds value_under(&e_tree, tau, &b_tree)
        }

        /// In edition 1.2, `A[k]` is an asset and no option, so code can only name a field of it.
        #[manual("core/instructions#older-names"; observed)]
        "edition.asset.get": "Γ ⊢ (e : collection<A>)[b] : _" if "older edition ∈ Γ"
            rejected "in edition 1.2, an asset is no value: name a field of it, as in `{}[k].f`", A.name;

        /// In edition 1.2, `V[k]` is the asset under a key of a view, an aggregate or a partition. It fails with
        /// `"AssetNotFound"` and the name of the collection if `V` does not have the key.
        #[manual("core/instructions#older-names"; observed)]
        "edition.view.get" {
            if "older edition ∈ Γ";
            "Γ ⊢ b : asset_key<A>";
            ---
            "Γ ⊢ (e : assets<A>)[b] : asset<A>" unfolds asset_under(&b_tree, &e_tree, A)
        }
    }

    /// The whole asset under a key, which must be among these.
    #[context]
    function term "the asset under u of t : assets<A>" as asset_under {
        r#"the asset under u of t : assets<A> ≜
            var z = u; if t.contains(z) then make_asset<A>(z, A.at(z)) else (fail with "AssetNotFound", x)"#
            if "z = fresh(asset_key<A>)", "x = the name of A";
    }

    /// The part of a key that is at this position among these fields.
    #[context]
    function term "part j of the key t of Φ*" as key_part {
        "part _ of the key t of _ ≜ t";
        "part j of the key t of _* ≜ t[j]";
    }

    #[first]
    rules older_fields for expression {
        /// In edition 1.2, `A[k].f` may name a field of the key. That is taken from `k`, whether `A` has it or not.
        #[manual("core/instructions#older-names"; observed)]
        "edition.asset.key-field" {
            if "older edition ∈ Γ ∧ A = the asset called x";
            if "Φ* = fields(A) ∧ Φ′* = ⟨Φ for each Φ if Φ is in the key⟩ ∧ j = the position of f in Φ′*";
            "Γ ⊢ e : asset_key<A>";
            ---
            "Γ ⊢ x[e].f : type(Φ′*[j])" unfolds key_part(j, &e_tree, Phi_p_seq)
        }
    }

    /// In edition 1.2, `nth` of assets must find a key.
    #[context]
    function term "the key at u of t : assets<A>" as key_at {
        "the key at u of t : assets<A> ≜ opt_get(t′)" if "t′ = (t : assets<A>).nth(u)";
    }

    #[first]
    rules older_queries for query {
        /// In edition 1.2, `nth` of assets is no option. It fails with `"NotFound"` past the end.
        #[manual("core/instructions#older-names"; observed)]
        "edition.nth.assets" {
            if "older edition ∈ Γ ∧ τ = assets<A> ∧ ¬(in predicate ∈ Γ) ∧ ¬(τ = collection<A> ∧ A is a big map)";
            "Γ ⊢ b : nat";
            ---
            "Γ ⊢ (e : τ).nth(b) : asset_key<A>" unfolds key_at(&b_tree, &e_tree, A)
        }
    }

    /// The declaration of a type, as it is written.
    form subject "the text of g" make Subject::Text(g);
    /// The type that identifies an asset.
    form subject "the pkey of g" make Subject::Key(g);

    /// The declared type is an asset, whose key has this type.
    judgement older_key "Γ ⊢ g is keyed by τ", gives "τ";

    #[first]
    rules older_types for written_type {
        /// In edition 1.2, `pkey<A>` is the type of an asset's key.
        #[manual("core/instructions#older-names"; observed)]
        "edition.pkey" {
            "T = p ∧ Γ(p) = type g ∧ Σ(the text of g) = waiting asset _ {_, _*}" else "`pkey` takes an asset";
            "Γ ⊢ g is keyed by τ";
            ---
            "Γ ⊢ pkey<T> is τ"
        }
    }

    rules older_keys for older_key {
        /// `pkey<A>` needs only the fields of the key, so assets may hold each other's keys. No key holds itself.
        #[manual("core/instructions#older-names"; observed)]
        "edition.pkey.fields": "Γ ⊢ g is keyed by τ" if "Σ(the pkey of g) = type τ" or {
            "¬(Σ(the pkey of g) = started _)" else "this key is defined in terms of itself";
            "Σ(the text of g) = waiting D";
            "Σ(the pkey of g) := started name(D)";
            "y* = the key of D ∧ q* = the fields in D";
            "T* = ⟨T for each q if q = f : T ∧ f ∈ y*⟩";
            for each "T" { "Γ ⊢ T is τ" }
            "τ′ = ∏(τ*)";
            "τ′ is within the limits";
            "Σ(the pkey of g) := type τ′";
            ---
            "Γ ⊢ g is keyed by τ′"
        }
    }

    #[first]
    rules older_type_constructors for constructed {
        /// In edition 1.2, `view<A>` is `asset_view<A>`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.view": "view applied to asset<A> is asset_view<A>";
    }

    form declaration "asset … with states x?" match Declaration::Asset(tree::Asset { states: x_opt, .. });
    /// The last of the arguments is written after `on`.
    form declaration "transition x(q*) on its last {sec* from e tgt* effect s?}" view match it {
        Declaration::Entry(entry @ Entry { kind: EntryKind::Transition { from, targets }, on_asset: true, .. }) => {
            let (name, sections) = (entry.name.clone(), Vec::from_iter(&entry.sections));
            Some((name, &entry.arguments[..], sections, from, &targets[..], entry.effect.as_ref()))
        }
        _ => None,
    };

    /// The same asset, whose collection is kept as the set of its keys whatever it is declared `to`.
    primitive asset "A kept as keys" = Named::new(Asset { always_a_set: true, ..(**A).clone() });

    #[first]
    rules older_layouts for asset_layout {
        /// In edition 1.2, assets that are all key are stored as a set, even if they are declared `to big_map`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.asset.keys": "A is stored as A kept as keys"
            if "older edition ∈ Γ ∧ A is a big map ∧ the fields of asset_value<A> = ε";
    }

    /// The fields that are declared, and then that of the state if there is one.
    function field* "Φ* followed by Φ′?" {
        "Φ* followed by Φ′ = Φ*, Φ′";
        "Φ* followed by ε = Φ*";
    }

    /// An asset `with states` of this enumeration has this field too.
    judgement state_field "Γ ⊢ the states x are kept in Φ", gives "Φ", at x.span;

    rules state_fields for state_field {
        /// In edition 1.2, an asset `with states E` has a last field `_state`. It starts as the constructor of `E`
        /// that is marked `initial`, or else as the first.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states" {
            "Γ(x) = type g ∧ Σ(the text of g) = waiting enum _ = ctor* ∧ (for each ctor: ctor = _<>)"
                else "the states of an asset are an enumeration without arguments";
            "Γ ⊢ type g is τ";
            "d = value number |Σ|";
            "v = constructor the first of ctor* (())";
            "Σ(d) := x : τ = v that ε";
            ---
            "Γ ⊢ the states x are kept in field _state : τ = d"
        }
    }

    #[first]
    rules older_braces for field_values {
        /// Braces without labels do not give the state of an asset, which starts as the initial one.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.literal" {
            if "older edition ∈ Γ ∧ ι* ≠ ε ∧ the labels of ι* = ε";
            if r#"Φ* = ⟨Φ′*, Φ′⟩ ∧ name(Φ′) = "_state""#;
            "Γ ⊢ ι* fill the fields Φ′* of τ";
            "Γ ⊢ ε fills Φ′" as state;
            ---
            "Γ ⊢ ι* fill the fields Φ* of τ" builds [values_tree, vec![state_tree]].concat()
        }
    }

    /// The name is a constructor of the type, and is this value.
    judgement asset_state "Γ ⊢ x is the state v in τ", gives "v", at x.span;

    rules asset_states for asset_state {
        /// A transition on an asset names the states of that asset.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.name" {
            "Γ(x) = constructor j of g ∧ type(g) = τ" else "`{x}` is not a state of `{tau}`";
            ---
            "Γ ⊢ x is the state constructor j (()) in τ"
        }
    }

    /// What follows `from` is well formed, and is a test of this state.
    judgement asset_origin "Γ ⊢ e tests the state t : τ", yields e: Term, at e.span;

    /// Whether an asset is in a state.
    #[context]
    function term "the state t is v" as state_is { "the state t is v ≜ (t = v)" }

    rules asset_origins for asset_origin {
        /// A transition on an asset starts from `any` state, or from one of those that it names.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.from": "Γ ⊢ any tests the state _ : _" unfolds anything() or {
            "Γ ⊢ e₁ tests the state t : τ";
            "Γ ⊢ e₂ tests the state t : τ";
            ---
            "Γ ⊢ e₁ or e₂ tests the state t : τ" builds cx.term(super::typed::Flow::Or(e2_tree), [e1_tree])
        } or {
            "e = x" else "`from` takes a state";
            "Γ ⊢ x is the state v in τ";
            ---
            "Γ ⊢ e tests the state t : τ" unfolds state_is(t, v)
        }
    }

    #[first]
    rules older_entrypoints for entrypoint {
        /// In edition 1.2, a transition `on (k : pkey<A>)` takes the key as its last argument. It checks and changes
        /// the state of that asset, as another transition does that of the contract.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.transition" {
            "Γ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ′" as steps;
            "q* = ⟨_*, y : pkey<T>⟩ ∧ T = m ∧ A = the asset called m ∧ Φ = the field _state of asset<A>"
                else "`on` takes the `pkey` of an asset that has states";
            "z* = ⟨_*, z′⟩";
            "Γ′ ⊢ from e tgt* on A[z′].Φ" as change;
            if given "s" { "Γ′ ⊢ s ⊣ _" }
            "Γ′ ⊢ x keeps to its tickets"
                given (steps_tree.iter().chain([&change_tree]).chain(&s_tree).cloned().collect());
            ---
            "Γ ⊢ entrypoint transition x(q*) on its last {sec* from e tgt* effect s?} takes τ*"
                unfolds transition(&x.text, z_seq, tau_seq, &steps_tree, &change_tree, s_tree.as_ref())
        }
    }

    /// The origin and the targets are well formed, for the state in this field of an asset.
    #[auxiliary]
    judgement change_of_asset "Γ ⊢ from e tgt* on A[z].Φ", yields change: Term;

    rules changes_of_assets for change_of_asset {
        /// A transition on an asset has the states that it may start from, and one target or more.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.targets" {
            "Γ ⊢ e tests the state A[z].Φ : type(Φ)";
            for each "tgt" { "Γ ⊢ target tgt on A[z].Φ" }
            ---
            "Γ ⊢ from e tgt* on A[z].Φ" unfolds from_state(&e_tree, &tgt_trees)
        }
    }

    /// The target is well formed, for the state in this field of an asset.
    judgement asset_target "Γ ⊢ target tgt on A[z].Φ", yields tgt: (Term, Term), at tgt.state.span;

    rules asset_targets for asset_target {
        /// The effect of a target runs in the old state of the asset, and then that changes.
        #[manual("core/instructions#older-names"; observed)]
        "edition.states.to" {
            "Γ ⊢ x is the state v in type(Φ)";
            if given "c" { "Γ ⊢ c : bool" }
            if given "s" { "Γ ⊢ s ⊣ _" }
            ---
            "Γ ⊢ target to x when c? with effect s? on A[z].Φ"
                unfolds asset_to_state(v, A, z, Phi, c_tree.as_ref(), s_tree.as_ref())
        }
    }

    /// A guard that is left out holds. The effect, if there is one, comes before the change of the asset's state.
    #[context]
    function guarded_step "to v in A[z].Φ when t? with effect u?" as asset_to_state {
        "to v in A[z].Φ when ε with effect u? ≜ to v in A[z].Φ when true with effect u?";
        "to v in A[z].Φ when t with effect ε ≜ t ⇒ (A[z].Φ := v)";
        "to v in A[z].Φ when t with effect u ≜ t ⇒ begin u; (A[z].Φ := v) end";
    }
}
