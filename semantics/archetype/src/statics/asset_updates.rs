//! The changes between the braces of `update`, `add_update` and `update_all`.

use super::ty::Field;
use super::typed::{Access, Slot, Term, Variable};
use crate::syntax::tree::{Expr, Name, Operator};
use stepwright_kernel::notation::semantics;

#[derive(Clone)]
pub(crate) enum Change {
    Assigned(Field, Term),
    Computed(Field, Slot, Term),
    Related(Field, Operator, Term),
    Admitted(Field, (Term, Term)),
}

semantics! {
    in statics;

    /// A change to one field of an asset.
    sort change "U": Change, separator "; ";
    form change "Φ := t" = Change::Assigned(Phi, t);
    /// The new value is computed from the old one, which is `z`.
    form change "Φ := z -> t" = Change::Computed(Phi, z, t);
    /// On an aggregate or a partition.
    form change "Φ op= t" = Change::Related(Phi, op, t);
    /// On an aggregate or a partition: the checks of what is added, and then the instruction that makes the change.
    form change "Φ : χ" = Change::Admitted(Phi, chi);

    /// The field that is changed.
    primitive field "field(U)" = U.field().clone();

    /// The change to this field, if there is one.
    partial primitive change "the change of U* to Φ" = U_seq.iter().find(|it| it.field().name == Phi.name).cloned();

    /// The type of this list cannot be told from its first element.
    function condition "e is vague" {
        "[] is vague";
        "[{ι*}, _*] is vague ⇔ the labels of ι* = ε";
    }

    /// Γ′ is the context of the changes of `update` or `update_all`. If they may name the asset, `z` holds it.
    #[auxiliary]
    judgement updated "Γ ⊢ c see A in z? ⊣ Γ′", gives "z? Γ′";

    /// One of the names stands as an expression somewhere in this one.
    primitive condition "e mentions one of x*" = mentions(e, x_seq);

    rules updated_assets for updated {
        /// In the changes of `update` and `update_all`, `the` is the asset as it was before them, and its fields are in
        /// scope. Not so in `add_update`, where there may be no asset.
        #[manual("instructions/asset#A.update"; observed)]
        "asset.changes.the" {
            if "Φ* = fields(A)";
            if "x* = ⟨the, ⟨the name of Φ for each Φ⟩⟩";
            if "c mentions one of x*";
            "Γ₁ = Γ, bound the : asset<A>";
            "Γ₁(the) = bound z";
            note cx.slots[z].scope = stepwright_kernel::Span { end: u32::MAX, ..c.span };
            for each "Φ at j" in turn { "Γ₂ = Γ₁, the name of Φ ↦ field j in z" }
            ---
            "Γ ⊢ c see A in z ⊣ Γ₂"
        }

        /// Changes that name neither `the` nor a field do not read the asset.
        #[manual("instructions/asset#A.update")]
        "asset.changes.plain": "Γ ⊢ _ see _ in ε ⊣ Γ";
    }

    /// The expression is a list of changes to the fields of this asset.
    judgement changes "Γ ⊢ c are changes to A", yields c: Vec<Change>, at c.span;

    rules braces_of_changes for changes {
        /// Each change of an update names a field outside the key, once. The new values are computed in the order of
        /// the fields, and all before any is written. A list after `+=` or `-=` shows its type by its first element.
        #[manual("instructions/asset#A.update"; observed)]
        "asset.changes" {
            "c = {ι*}" else "expected changes between braces";
            "f* = the labels of ι* ∧ |f*| = |ι*|" else "each change names its field";
            "f* are distinct" else "a field is changed twice";
            for each "ι" {
                "¬(ι = (_ op= e) ∧ e is vague)" else at iota.value.span,
                    "the type of this list cannot be inferred: it needs a first element, with its fields labelled";
            }
            for each "f" { "asset_value<A> has the field f : _ at _" }
            "Φ₀* = the fields of asset_value<A>";
            "Φ* = ⟨Φ₀ for each Φ₀ if the item of ι* for Φ₀ = _⟩";
            for each "Φ" { "Γ ⊢ the item of ι* for Φ changes Φ" }
            ---
            "Γ ⊢ c are changes to A" builds change_trees
        }
    }

    /// One item between the braces is a change to this field.
    judgement change "Γ ⊢ ι changes Φ", yields change: Change, at iota.value.span;

    rules relation_changes for change {
        /// On an aggregate or a partition, `:=` checks what is listed as `+=` does, and puts it in the place of
        /// what is there. The assets that a partition held leave their collection, since each needs a holder.
        #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
        "asset.change.relation.assign" {
            if "Φ refers to assets";
            "Γ ⊢ e : written(type(Φ))";
            ---
            "Γ ⊢ (f = e) changes Φ" builds Change::Assigned(Phi.clone(), e_tree)
        }

        /// In an update, `+=` adds keys to an aggregate, or assets to a partition.
        #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
        "asset.change.relation.add" {
            if "Φ refers to assets";
            "Γ ⊢ e : written(type(Φ))";
            ---
            "Γ ⊢ (f += e) changes Φ" builds Change::Related(Phi.clone(), Operator::Add, e_tree)
        }

        /// In an update, `-=` removes keys from an aggregate or a partition. Such a field has no operator but this,
        /// `+=` and `:=`.
        #[manual("instructions/asset#A.update/aggregate-and-partition"; observed)]
        "asset.change.relation.remove" {
            if "B = target(Φ)";
            "op = -" else "a field of type `{}` is changed only by `:=`, `+=` and `-=`", Phi.ty;
            "Γ ⊢ e : list<asset_key<B>>";
            ---
            "Γ ⊢ (f op= e) changes Φ" builds Change::Related(Phi.clone(), op, e_tree)
        }
    }

    rules value_changes for change {
        /// On a set field, `+=` and `-=` take a list or a set of elements. On a map field, `-=` takes one of keys.
        #[manual("instructions/asset#A.update/basic-containers", "instructions/asset#A.add_update/basic-containers")]
        "asset.change.keys" {
            if "type(Φ) = set<τ> ∧ op ∈ {+, -}";
            "Γ ⊢ e lists τ";
            ---
            "Γ ⊢ (f op= e) changes Φ" unfolds changed_members(Phi, op, &e_tree)
        } or {
            if "type(Φ) = map<τ, _>";
            "Γ ⊢ e lists τ";
            ---
            "Γ ⊢ (f -= e) changes Φ" unfolds changed_members(Phi, Operator::Subtract, &e_tree)
        }

        /// On a map field, `+=` takes a list or a set of keys with their values, and overwrites those keys. The last
        /// value for a key stays.
        #[manual("instructions/asset#A.update/basic-containers"; observed)]
        "asset.change.entries" {
            if "type(Φ) = map<τ₁, τ₂>";
            "Γ ⊢ e lists ∏(τ₁, τ₂)";
            ---
            "Γ ⊢ (f += e) changes Φ" unfolds changed_members(Phi, Operator::Add, &e_tree)
        }

        /// On a field that is no container, a compound assignment works as it does on a variable.
        #[manual("instructions/asset#A.update")]
        "asset.change.operator" {
            "Γ ⊢ e : τ";
            "f alone = the expression b";
            "z = fresh(type(Φ))";
            "(b : type(Φ)) op= (e : τ) assigns t" given (cx.term(Access::Read(Variable::Local(z)), []), e_tree);
            ---
            "Γ ⊢ (f op= e) changes Φ" builds Change::Computed(Phi.clone(), z, t.clone())
        }

        /// In an update, `=` and `:=` both give a field a new value.
        #[manual("instructions/asset#A.update")]
        "asset.change.assign" {
            "Γ ⊢ e : type(Φ)";
            ---
            "Γ ⊢ (f = e) changes Φ" builds Change::Assigned(Phi.clone(), e_tree)
        }
    }

    /// `+=` and `-=` on a field that is a set or a map add and remove each member of a list or a set.
    #[context]
    function change "Φ op= each of t" as changed_members {
        "Φ += each of t ≜ Φ := z -> add_all(z, t)" if "z = fresh(type(Φ))";
        "Φ -= each of t ≜ Φ := z -> remove_all(z, t)" if "z = fresh(type(Φ))";
    }

    /// The expression is a list or a set of elements of this type.
    #[auxiliary]
    judgement listed "Γ ⊢ e lists τ", yields e: Term, at e.span;

    /// What has the first type is a list or a set of the second.
    #[auxiliary]
    judgement list_or_set "e : τ′ lists τ", takes e: Term, yields e: Term;

    rules lists_of_elements for listed {
        /// Brackets after `+=` or `-=` are a list.
        #[manual("instructions/asset#A.update/basic-containers")]
        "asset.change.listed" {
            "Γ ⊢ e : τ′ expecting list<τ>";
            "e : τ′ lists τ";
            ---
            "Γ ⊢ e lists τ" builds e_tree
        }
    }

    rules lists_and_sets for list_or_set {
        /// A set will do for the list after `+=` or `-=`.
        #[manual("instructions/asset#A.update/basic-containers"; observed)]
        "asset.change.list-or-set": "e : set<τ> lists τ" builds e_tree or {
            "e : τ′ converts to list<τ>";
            ---
            "e : τ′ lists τ" builds e_tree
        }
    }

    /// The changes and the asset's defaults together give each of its fields a value.
    #[auxiliary]
    judgement defaults "Γ ⊢ A has the defaults that c need", yields defaults: Vec<Change>;

    rules needed_defaults for defaults {
        /// For `add_update`, each field that is not assigned with `=` has a default.
        #[manual("instructions/asset#A.add_update")]
        "asset.add-update.defaults" {
            "Φ₀* = the fields of asset_value<A>";
            "Φ* = ⟨Φ₀ for each Φ₀ if the item of ι* for Φ₀ ≠ (_ = _)⟩";
            for each "Φ" { "Γ ⊢ ε fills Φ" }
            ---
            "Γ ⊢ A has the defaults that {ι*} need"
                builds Phi_seq.iter().zip(Phi_trees).map(|(field, it)| Change::Assigned(field.clone(), it)).collect()
        }
    }

    /// Where `update` and `add_update` add to an aggregate or a partition. A key that is taken is reported in the name
    /// of the holder, unless `add_update` is adding that, or no field of it has a default.
    #[context]
    function destination "Φ in A.m(z)" {
        "Φ in A.update(z) = A.Φ blaming A";
        "Φ in A.add_update(z) = if A.contains(z) then A.Φ blaming A else A.Φ blaming target(Φ)"
            if "Φ′* = fields(A)", "for some Φ′: Φ′ has a default";
        "Φ in A.add_update(z) = A.Φ blaming target(Φ)";
    }

    /// The change assigns a field, or adds to it.
    function condition "U adds" { "U adds ⇔ U ∈ {_ := _, _ += _}" }

    /// The change assigns or adds a list that is written out, and is not empty.
    function condition "U lists something" { "U lists something ⇔ U ∈ {_ := [_, _*], _ += [_, _*]}" }

    /// Where one of these changes adds. If they add to an aggregate and to a partition, each fails as the first
    /// aggregate does. For an asset that `add_update` is adding, `[]` counts as no change.
    #[context]
    function destination "Φ of {U*} in A.m(z)" {
        "Φ of {U*} in A.update(z) = Φ failing with (Φ′ in A.update(z))"
            if "Φ′ = the aggregate that leads ⟨field(U) for each U if U adds⟩";
        "Φ of {U*} in A.m(z) = Φ failing with (Φ′ in A.m(z))"
            if "Φ′ = the aggregate that leads ⟨field(U) for each U if U lists something⟩";
        "Φ of {U*} in A.m(z) = if A.contains(z) then (Φ failing with (Φ′ in A.m(z))) else (Φ in A.m(z))"
            if "Φ′ = the aggregate that leads ⟨field(U) for each U if U adds⟩";
        "Φ of {_*} in A.m(z) = Φ in A.m(z)";
    }

    /// A change to an aggregate or a partition is split into its checks and its instruction. Others stay as they are.
    #[context]
    function change "admit(U of {U*} in A.m(z))" {
        "admit(U of {_*} in A.m(z)) ≜ U" if "¬(field(U) refers to assets)";
        "admit(Φ := t of {U*} in A.update(z)) ≜ Φ : first u then A[z].Φ.relink(t′) blaming A"
            if "admit(t : written(type(Φ)), Φ of {U*} in A.update(z)) = first u then t′";
        "admit(Φ := t of {U*} in A.add_update(z)) ≜ Φ : first u then A[z].Φ.relink(t′) blaming target(Φ)"
            if "admit(t : written(type(Φ)), Φ of {U*} in A.add_update(z)) = first u then t′";
        "admit(Φ += t of {U*} in A.m(z)) ≜ Φ : first u then A[z].Φ.link_all(t′) blaming A"
            if "admit(t : written(type(Φ)), Φ of {U*} in A.m(z)) = first u then t′";
        "admit(Φ -= t of {_*} in A.m(z)) ≜ Φ : first () then A[z].Φ.unlink_all(t)";
    }

    /// A field is given other references. New assets are evaluated while those of the partition are still there.
    #[context]
    function term "A[z].Φ.relink(t) blaming B" {
        "A[z].Φ.relink(t) blaming B ≜ var z′ = t; A[z].Φ.unlink_all(keys<A′>(A[z].Φ)); A[z].Φ.link_all(z′) blaming B"
            if "type(Φ) = partition<A′>", "z′ = fresh(list<asset<A′>>)";
        "A[z].Φ.relink(t) blaming B ≜ A[z].Φ := ∅; A[z].Φ.link_all(t) blaming B";
    }

    /// The checks of the changes to aggregates and partitions.
    function term* "checks(U*)" { "checks(U*) = ⟨before(χ) for each U if U = _ : χ⟩" }

    /// The instructions that make the changes to aggregates and partitions.
    function term* "links(U*)" { "links(U*) = ⟨after(χ) for each U if U = _ : χ⟩" }

    /// Makes the changes to an asset that is there. Every new value is computed before any is written.
    #[context]
    function term "A[z].change({U*})" {
        "A[z].change({U*}) ≜ begin ⟨before(χ) for each χ, U if U ≠ _ : _⟩; ⟨after(χ) for each χ⟩ end"
            if "χ* = ⟨stages(A[z], U) for each U⟩";
    }

    /// A new value is first computed, and then written.
    #[context]
    function staged "stages(A[z], U)" {
        "stages(A[z], _ : χ) ≜ χ";
        "stages(A[z], U) ≜ first var z′ = changed(A[z].Φ, U) then A[z].Φ := z′"
            if "Φ = field(U)", "z′ = fresh(type(Φ))";
    }

    /// The new value of a field, given its old one.
    #[context]
    function term "changed(t, U)" {
        "changed(t, Φ := u) ≜ u";
        "changed(t, Φ := z -> u) ≜ var z = t; u";
    }

    /// The value of a new asset: its defaults `U₀*`, as changed.
    #[context]
    function term "changed(A, {U₀*}, {U*})" {
        "changed(A, {U₀*}, {U*}) ≜ (⟨changed(Φ, {U₀*}, {U*}) for each Φ⟩)" if "Φ* = the fields of asset_value<A>";
    }

    /// One field of a new asset. An aggregate or a partition is changed later, once its asset is in.
    #[context]
    function term "changed(Φ, {U₀*}, {U*})" {
        "changed(Φ, {U₀*}, {U*}) ≜ unlinked(Φ = u)" if "the change of U* to Φ = _ := u";
        "changed(Φ, {U₀*}, {U*}) ≜ changed(t, U)"
            if "the change of U₀* to Φ = _ := t", "U = the change of U* to Φ", "¬(Φ refers to assets)";
        "changed(Φ, {U₀*}, {U*}) ≜ t" if "the change of U₀* to Φ = _ := t";
    }
}

fn mentions(e: &Expr, names: &[Name]) -> bool {
    e.as_name().is_some_and(|name| names.contains(name))
        || stepwright_kernel::limits::with_stack(|| e.kind.children().into_iter().any(|part| mentions(part, names)))
}

impl Change {
    fn field(&self) -> &Field {
        use Change::*;
        let (Assigned(field, _) | Computed(field, ..) | Related(field, ..) | Admitted(field, _)) = self;
        field
    }
}
