//! The instructions on an aggregate or a partition `A[k].f`: each has a rule that types it, and a definition.

use super::places::Place;
use super::typed::Term;
use crate::syntax::tree::Name;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The method is an instruction on an aggregate or a partition of one asset.
    judgement relation_instruction "Γ ⊢ (e : τ).m(e*) changes the field",
        takes place: Place, takes written: Name, yields e: Term;

    rules relation_instructions for relation_instruction {
        /// `add` takes a key on an aggregate, and an asset on a partition.
        #[manual("instructions/asset#A.add/aggregate", "instructions/asset#A.add/partition")]
        "asset.relation.add" {
            "Γ ⊢ b : asset_key<B>";
            ---
            "Γ ⊢ (e : aggregate<B>).add(b) changes the field" unfolds relation_add(&place, &b_tree)
        } or {
            "Γ ⊢ b : asset<B>";
            ---
            "Γ ⊢ (e : partition<B>).add(b) changes the field" unfolds relation_add(&place, &b_tree)
        }

        /// `add_update` on a partition updates an asset that it holds, or adds one with a new key. It fails with
        /// `"KEY_NOT_FOUND"` and the key if another partition has that.
        #[manual("instructions/asset#A.add_update/partition"; observed)]
        "asset.relation.add-update" {
            "Γ ⊢ b : asset_key<B>";
            "Γ ⊢ c are changes to B";
            "Γ ⊢ B has the defaults that c need";
            ---
            "Γ ⊢ (e : partition<B>).add_update(b, c) changes the field"
                unfolds relation_add_update(&place, &b_tree, &c_tree, &defaults_tree)
        }

        /// `remove` on an aggregate or a partition takes a key.
        #[manual("instructions/asset#A.remove/aggregate", "instructions/asset#A.remove/partition")]
        "asset.relation.remove" {
            "Γ ⊢ b : asset_key<B>";
            ---
            "Γ ⊢ (e : assets<B>).remove(b) changes the field" unfolds relation_remove(&place, &b_tree)
        }

        /// `remove_if` on an aggregate or a partition does as `remove` for each key that the predicate selects.
        #[manual("instructions/asset#A.remove_if"; observed)]
        "asset.relation.remove-if" {
            if "τ = assets<B>";
            "Γ ⊢ b is about one B ⊣ Γ′";
            "Γ′ ⊢ b : bool";
            "A = blamed(e : τ)";
            ---
            "Γ ⊢ (e : τ).remove_if(b) changes the field" unfolds relation_remove_if(&place, the_tree, &b_tree, A)
        }

        /// `remove_all` on an aggregate or a partition does as `remove` for every key.
        #[manual("instructions/asset#A.remove_all/aggregate", "instructions/asset#A.remove_all/partition")]
        "asset.relation.remove-all": "Γ ⊢ (e : τ).remove_all() changes the field" unfolds relation_remove_all(&place);

        /// In edition 1.2, `removeclear` and `clear` remove the assets that the field refers to, and then the
        /// references.
        #[manual("core/instructions#A.removeclear", "core/instructions#A.clear"; observed)]
        "edition.removeclear" {
            if "m ∈ {removeclear, clear}";
            r#"Γ ⊢ m is older than "`select(true).clear()` and then `remove_all()`""#;
            ---
            "Γ ⊢ (e : τ).m() changes the field" unfolds relation_clear(&place)
        }

        /// For an instruction that changes no reference, an aggregate or a partition stands for the assets that it
        /// refers to.
        #[manual("instructions/asset#A.update_all")]
        "asset.relation.referred" {
            "Γ ⊢ (e : τ).m(e*) changes the assets" given (place.read.clone(), written);
            ---
            "Γ ⊢ (e : τ).m(e*) changes the field" unfolds relation_referred(&place, &e_tree)
        }
    }

    /// `add` on a field checks what is added, then evaluates the key of the holder, and then links.
    #[context]
    function term "Y.add(u)" as relation_add {
        "A[t as z].Φ.add(u) ≜ u₀; var z = t; A[z].Φ.link(u′) blaming B"
            if "B = target(Φ)", "written(type(Φ)) = list<τ>", "admit(u : τ, A.Φ blaming B) = first u₀ then u′";
    }

    /// `add_update` on a partition is as on a collection, but the asset must be in this partition or in none.
    #[context]
    function term "Y.add_update(u, {U*}) from {U₀*}" as relation_add_update {
        "A[t as z].Φ.add_update(u, {U*}) from {U₀*} ≜
            var z = t;
            begin var z′ = u; checks(U′*);
            if A[z].Φ.holds(z′) then B[z′].change({U′*})
            else begin A[z].Φ.link(make_asset<B>(z′, changed(B, {U₀*}, {U*}))) blaming B; links(U′*) end end"
            if "B = target(Φ)", "z′ = fresh(asset_key<B>)",
                "U′* = ⟨admit(U of {U*} in B.add_update(z′)) for each U⟩";
    }

    /// Whether a partition has the key. It fails if another has.
    #[context]
    function term "A[t].Φ.holds(u)" {
        "A[t].Φ.holds(u) ≜ A[t].Φ.contains(u) or (B.contains(u) and fail<τ>((w, u)))"
            if r#"w = spelt("KEY_NOT_FOUND")"#, "B = target(Φ)", "τ = ∏(string, asset_key<B>)";
    }

    /// `remove` on an aggregate looks for the holder before it evaluates the key to unlink, and on a partition after.
    #[context]
    function term "Y.remove(u)" as relation_remove {
        "A[t as z].Φ.remove(u) ≜ var z = t; require z ∈ A; var z′ = u; A[z].Φ.unlink(z′)"
            if "type(Φ) = aggregate<B>", "z′ = fresh(asset_key<B>)";
        "A[t as z].Φ.remove(u) ≜ var z′ = u; var z = t; A[z].Φ.unlink(z′)"
            if "type(Φ) = partition<B>", "z′ = fresh(asset_key<B>)";
    }

    /// Unlinks each key of a list. Those that are written out are evaluated from the first.
    #[context]
    function term "A[t].Φ.unlink_all(u)" {
        "A[t].Φ.unlink_all([u*]) ≜ begin ⟨A[t].Φ.unlink(u) for each u⟩ end";
        "A[t].Φ.unlink_all(u) ≜ for z in u do A[t].Φ.unlink(z) done" if "z = fresh(asset_key<target(Φ)>)";
    }

    /// `remove_if` on a field selects all the assets before it unlinks any.
    #[context]
    function term "Y.remove_if(z′ -> u) blaming A′" as relation_remove_if {
        "A[t as z].Φ.remove_if(z′ -> u) blaming A′ ≜
            var z = t; A[z].Φ.unlink_all((A[z].Φ : assets<B>).select(z′ -> u) blaming A′)"
            if "B = target(Φ)";
    }

    /// `remove_all` on a field unlinks each key. The holder must be there.
    #[context]
    function term "Y.remove_all()" as relation_remove_all {
        "A[t as z].Φ.remove_all() ≜ var z = t; require z ∈ A; A[z].Φ.unlink_all(keys<B>(A[z].Φ))" if "B = target(Φ)";
    }

    /// `removeclear` removes the assets, even those of an aggregate, and then unlinks their keys.
    #[context]
    function term "Y.removeclear()" as relation_clear {
        "A[t as z].Φ.removeclear() ≜ var z = t; (A[z].Φ : assets<B>).clear(); A[z].Φ.unlink_all(keys<B>(A[z].Φ))"
            if "B = target(Φ)";
    }

    /// An instruction on the assets of `A[z].Φ` runs once the key of the holder is evaluated.
    #[context]
    function term "on Y do u" as relation_referred { "on A[t as z].Φ do u ≜ var z = t; u" }
}
