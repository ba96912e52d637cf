//! The instructions on a collection or a view: each has a rule that types it, and a definition.

use super::typed::{AssetOp, Term};
use crate::syntax::tree::Name;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The method is an instruction on assets of this type.
    judgement asset_instruction "Γ ⊢ (e : τ).m(e*) changes the assets",
        takes e: Term, takes written: Name, yields e: Term;

    rules asset_instructions for asset_instruction {
        /// An asset that a partition holds is added and removed only through that partition.
        #[manual("instructions/asset#A.add/partition", "instructions/asset#A.remove/partition", "asset#partition")]
        "asset.partitioned" {
            if "τ = assets<A> ∧ A is in some partition";
            if "m ∈ {add, put, add_update, remove, put_remove, remove_if, remove_all, clear}";
            if "τ = collection<A> ∨ m = clear";
            ---
            "Γ ⊢ (e : τ).m(e*) changes the assets" rejected at m.span,
                "`{}` is in a partition, so `{written}` must go through the partition field", A.name
        }

        /// `add` and `put` take an asset. Its aggregates and partitions are filled after it is in.
        #[manual("instructions/asset#A.add", "instructions/asset#A.put")]
        "asset.add.type" {
            "Γ ⊢ b : asset<A>";
            ---
            "Γ ⊢ (e : collection<A>).add(b) changes the assets" unfolds asset_add(A, &b_tree)
        } or {
            "Γ ⊢ b : asset<A>";
            ---
            "Γ ⊢ (e : collection<A>).put(b) changes the assets" unfolds asset_put(A, &b_tree)
        }

        /// `update` takes a key and changes.
        #[manual("instructions/asset#A.update")]
        "asset.update.type" {
            "Γ ⊢ b : asset_key<A>";
            "Γ ⊢ c see A in z? ⊣ Γ′";
            "Γ′ ⊢ c are changes to A";
            ---
            "Γ ⊢ (e : collection<A>).update(b, c) changes the assets" unfolds asset_update(A, &b_tree, z_opt, &c_tree)
        }

        /// `add_update` updates the asset if it is there, and otherwise adds it.
        #[manual("instructions/asset#A.add_update")]
        "asset.add-update" {
            "Γ ⊢ b : asset_key<A>";
            "Γ ⊢ c are changes to A";
            "Γ ⊢ A has the defaults that c need";
            ---
            "Γ ⊢ (e : collection<A>).add_update(b, c) changes the assets"
                unfolds asset_add_update(&e_tree, A, &b_tree, &c_tree, &defaults_tree)
        }

        /// `update_all` updates each asset of a collection, a field or a view in turn.
        #[manual("instructions/asset#A.update_all")]
        "asset.update-all" {
            if "τ = assets<A> ∧ ¬(τ = collection<A> ∧ A is a big map)";
            "Γ ⊢ c see A in z? ⊣ Γ′";
            "Γ′ ⊢ c are changes to A";
            ---
            "Γ ⊢ (e : τ).update_all(c) changes the assets" unfolds asset_update_all(&e_tree, A, z_opt, &c_tree)
        }

        /// `remove` on a collection takes a key.
        #[manual("instructions/asset#A.remove")]
        "asset.remove.type" {
            "Γ ⊢ b : asset_key<A>";
            ---
            "Γ ⊢ (e : collection<A>).remove(b) changes the assets" builds cx.on(A, AssetOp::Remove, [b_tree])
        }

        /// `put_remove` puts the asset made of a key and `some` value, and removes the key for `none`. An iterable
        /// big map does not have it.
        #[manual("instructions/asset#A.put_remove")]
        "asset.put-remove" {
            "¬(A is an iterable big map)" else "an iterable big map has no `put_remove`";
            "Γ ⊢ b₁ : asset_key<A>";
            "Γ ⊢ b₂ : option<asset_value<A>>";
            ---
            "Γ ⊢ (e : collection<A>).put_remove(b₁, b₂) changes the assets"
                unfolds asset_put_remove(A, &b1_tree, &b2_tree)
        }

        /// `remove_if` on a collection removes each asset that the predicate selects.
        #[manual("instructions/asset#A.remove_if"; observed)]
        "asset.remove-if" {
            if "¬(A is a big map)";
            "Γ ⊢ b is about one A ⊣ Γ′";
            "Γ′ ⊢ b : bool";
            ---
            "Γ ⊢ (e : collection<A>).remove_if(b) changes the assets"
                unfolds asset_remove_if(&e_tree, A, the_tree, &b_tree)
        }

        /// `remove_all` on a collection, and `clear` on a view, remove each asset.
        #[manual("instructions/asset#A.remove_all", "instructions/asset#A.clear")]
        "asset.remove-all": "Γ ⊢ (e : collection<A>).remove_all() changes the assets" unfolds asset_clear(&e_tree, A)
            or "Γ ⊢ (e : asset_view<A>).clear() changes the assets" unfolds asset_clear(&e_tree, A);

        /// In edition 1.2, `clear` empties a whole collection.
        #[manual("core/instructions#A.clear")]
        "edition.clear" {
            if "m = clear";
            r#"Γ ⊢ m is older than "`remove_all`""#;
            ---
            "Γ ⊢ (e : collection<A>).m() changes the assets" unfolds asset_clear(&e_tree, A)
        }

        /// Assets have only the instructions listed for their kind: a view is read-only, and an aggregate or a
        /// partition has no `update`.
        #[manual(
            "instructions/asset#A.update/aggregate-and-partition", "instructions/asset#A.update/asset-view",
            "instructions/asset#A.add_update/aggregate", "instructions/asset#A.remove/asset-view"
        )]
        #[otherwise]
        "asset.instruction.unknown": "Γ ⊢ (e : τ).m(e*) changes the assets"
            rejected at m.span, "`{tau}` has no instruction `{written}` with these arguments";
    }

    /// `add` checks the keys in the new asset, and then adds it.
    #[context]
    function term "A.add(t)" as asset_add {
        "A.add(t) ≜ u; A.add_admitted(t′)" if "admit(t : asset<A>, A) = first u then t′";
    }

    /// `put` has nothing to check first.
    #[context]
    function term "A.put(t)" as asset_put { "A.put(t) ≜ (); A.put_admitted(t)" }

    /// `update` evaluates its key once, and then updates the asset under it.
    #[context]
    function term "A.update(t, z₀? -> {U*})" as asset_update {
        "A.update(t, z₀? -> {U*}) ≜ var z = t; A.update_at(z, z₀? -> {U*})" if "z = fresh(asset_key<A>)";
    }

    /// An update checks what it adds to aggregates and partitions, then that the asset is there, and then changes it.
    /// If its changes name the asset, as `z₀`, it reads that first.
    #[context]
    function term "A.update_at(z, z₀? -> {U*})" {
        "A.update_at(z, ε -> {U*}) ≜ begin checks(U′*); require z ∈ A; A[z].change({U′*}) end"
            if "U′* = ⟨admit(U of {U*} in A.update(z)) for each U⟩";
        "A.update_at(z, z₀ -> {U*}) ≜ var z₀ = make_asset<A>(z, A.at(z)); A.update_at(z, ε -> {U*})";
    }

    /// `add_update` changes an asset that is there, and otherwise adds one that is made of its defaults `U₀*`, as
    /// changed.
    #[context]
    function term "(t : collection<A>).add_update(u, {U*}) from {U₀*}" as asset_add_update {
        "(t : collection<A>).add_update(u, {U*}) from {U₀*} ≜
            var z = u; checks(U′*);
            if t.contains(z) then A[z].change({U′*})
            else begin A.add_admitted(make_asset<A>(z, changed(A, {U₀*}, {U*}))); links(U′*) end"
            if "z = fresh(asset_key<A>)", "U′* = ⟨admit(U of {U*} in A.add_update(z)) for each U⟩";
    }

    /// `update_all` lists the keys, and then updates the asset under each.
    #[context]
    function term "(t : assets<A>).update_all(z₀? -> {U*})" as asset_update_all {
        "(t : assets<A>).update_all(z₀? -> {U*}) ≜ for z in keys<A>(t) do A.update_at(z, z₀? -> {U*}) done"
            if "z = fresh(asset_key<A>)";
    }

    /// `put_remove` evaluates its option and then its key, and is a `put` or a `remove`.
    #[context]
    function term "A.put_remove(t, u)" as asset_put_remove {
        "A.put_remove(t, u) ≜
            var z₂ = u; var z₁ = t;
            match z₂ with some(z) -> A.put_admitted(make_asset<A>(z₁, z)) | none -> A.remove(z₁) end"
            if "z₁ = fresh(asset_key<A>)", "z₂ = fresh(option<asset_value<A>>)", "z = fresh(asset_value<A>)";
    }

    /// `remove_if` selects all the assets before it removes any.
    #[context]
    function term "(t : collection<A>).remove_if(z -> u)" as asset_remove_if {
        "(t : collection<A>).remove_if(z -> u) ≜
            for z′ in (t : assets<A>).select(z -> u) blaming A do A.remove(z′) done"
            if "z′ = fresh(asset_key<A>)";
    }

    /// `clear` removes each asset from its collection. So does `remove_all` on a whole collection.
    #[context]
    function term "(t : assets<A>).clear()" as asset_clear {
        "(t : assets<A>).clear() ≜ for z in keys<A>(t) do A.remove(z) done" if "z = fresh(asset_key<A>)";
    }
}
