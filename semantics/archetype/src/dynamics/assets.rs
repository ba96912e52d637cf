//! Asset collections, aggregates and partitions.
//!
//! A collection is a map from keys to asset values. An aggregate or a partition in a value is a set of keys.

use super::machine::Configuration;
use super::{Table, Value};
use crate::statics::ty::{Asset, Field};
use crate::statics::typed::{AssetOp, Op};
use std::cmp::Ordering;
use std::rc::Rc;
use stepwright_kernel::Set;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A field of an asset's value.
    sort value_field "ψ": copy (usize, &'a Field), shown &it.1.name;
    /// Its position there.
    form count "ψ" make psi.0;

    /// The fields of an asset, but for those of its key.
    primitive value_field* "value_fields(A)" = A.value_fields().enumerate().collect();

    /// The type that a field is declared with.
    primitive type "type(ψ)" = psi.1.ty.clone();

    /// The name that an asset is declared with.
    primitive text "name(A)" = A.name.clone();

    /// What a whole asset has in its identifying field, or the tuple of them.
    primitive value "the key of v : A" = A.key(v);

    /// The tuple of a whole asset's other fields, with the set of the keys listed for each aggregate and partition.
    primitive value "the value of v : A" = A.value(v, keys_as_set);

    /// The tuple of a whole asset's other fields, with the empty set for each aggregate and partition. The steps
    /// that follow an insertion fill those.
    primitive value "the unlinked value of v : A" = A.value(v, |_| Set::new());

    /// The tuple of all the fields of the asset with this key and value, in the order declared.
    primitive value "the whole A of k and v" = A.whole(k, v);

    /// The map, of the kind that the asset declares, of these pairs of key and value. Of two with one key, the first is
    /// kept.
    primitive map "map<A>[v*]" = Table::new(A.backing, v_seq.iter().map(super::collections::entry)).into();

    /// The value of the asset under a key, if the collection has one.
    partial vocabulary value "σ(A)[k]" = match cx.store.get(&A.slot) {
        Some(Value::Map(table)) => table.get(k).cloned(),
        _ => None,
    };

    /// Gives a key of a collection its value, or with `ε` removes the key.
    vocabulary effect "σ(A)[k] := v?" = cx.change(A, k, v_opt);

    /// An asset of the collection has the key.
    #[context]
    #[inline]
    function condition "k ∈ σ(A)" { "k ∈ σ(A) ⇔ σ(A)[k] = _" }

    /// Removes the assets that are in the partitions of the one under this key, if there is one.
    #[context]
    function effect "the partitions of A[k] go" {
        "the partitions of A[k] go" if "v = σ(A)[k]", "ψ* = value_fields(A)" with "for each ψ: the assets in v.ψ go";
        "the partitions of A[k] go";
    }

    /// Removes the assets that a field holds, if it is a partition.
    #[context]
    function effect "the assets in v.ψ go" {
        "the assets in v.ψ go" if "type(ψ) = partition<B>", "v[ψ] = set[k*]" with "for each k: σ(B)[k] := ε";
        "the assets in v.ψ go";
    }

    /// The asset is an ordinary map with no field but those of its key, which Michelson keeps as a set.
    primitive condition "A is kept as keys" = A.is_set();

    /// The whole asset under a key.
    #[context]
    #[inline]
    function value "row(A, k)" {
        "row(A, k) = the whole A of k and v" if "v = σ(A)[k]";
        "row(A, k) = the whole A of k and (ε)" if "A is kept as keys";
    }

    /// What `sort` orders by: the field at a position of the whole asset, and a direction.
    sort ordering "ν": copy (usize, bool), shown format_args!("{} {}", ["asc", "desc"][usize::from(it.1)], it.0);

    /// The tuples in the order of the first criterion, then of the second, and so on. Those that tie keep their order.
    primitive value* "v* sorted by ν*" = sorted(v_seq, nu_seq);

    form redex "initial<A>(v)" match (Op::Asset(A, AssetOp::Initial), [v]);
    form redex "make_asset<A>(k, v)" match (Op::Asset(A, AssetOp::Make), [k, v]);
    form redex "key<A>(v)" match (Op::Asset(A, AssetOp::KeyOf), [v]);
    /// The `A[k]` of `A[k].f`.
    form redex "A.at(k)" match (Op::Asset(A, AssetOp::Lookup), [k]);
    form redex "keys<A>(v)" match (Op::Asset(A, AssetOp::Keys), [v]);
    form redex "rows<A>(v) blaming w" match (Op::Asset(A, AssetOp::Rows(w)), [v]);
    form redex "select<A>(v, γ)" match (Op::Asset(A, AssetOp::Select(_)), [v]) if let gamma = it.0;
    /// Its predicate has run on every row, with these results.
    form redex "select<A>(v, γ) giving v′" match (Op::Asset(A, AssetOp::Select(_)), [v, v_p]) if let gamma = it.0;
    form redex "sort<A>(v, by ν*)" match (Op::Asset(A, AssetOp::Sort(nu_seq)), [v]);

    rules asset_queries for step {
        /// A collection starts with its initial assets, in their order.
        #[manual("declarations/storage#initial-collection")]
        "asset.initial": "initial<A>([v*]) ⟶ map<A>[⟨(the key of v : A, the value of v : A) for each v⟩]";

        /// `make_asset` puts a key and a value together.
        #[manual("expressions/builtins#make_asset")]
        "asset.make": "make_asset<A>(k, v) ⟶ the whole A of k and v";

        /// An asset's key is its identifying field, or the tuple of them.
        #[manual("declarations/storage#asset-key")]
        "asset.key": "key<A>(v) ⟶ the key of v : A";

        /// `A[k].f` finds the asset under its key.
        #[manual("expressions/asset#A[k].f")]
        "asset.lookup": "A.at(k) ⟶ v" if "v = σ(A)[k]";

        /// `A[k].f` fails with `"ASSET_NOT_FOUND"` and the name of `A` if no asset has the key.
        #[manual("expressions/asset#A[k].f")]
        "asset.lookup.missing": r#"A.at(k) ⟶ failed with ("ASSET_NOT_FOUND", name(A))"# if "k ∉ σ(A)";

        /// The keys of a collection, an aggregate or a partition are in ascending order. Those of an iterable big map
        /// are in its own order, and those of a view in the view's.
        #[manual("asset#iteration", "instructions/control#asset")]
        "asset.keys": "keys<A>(M) ⟶ keys(M)" metered going_through(M.len())
            or "keys<A>(set[k*]) ⟶ [k*]" metered going_through(k_seq.len())
            or "keys<A>(L) ⟶ L" metered going_through(L.len());

        /// A query reads the asset under each key. Where the collection is a set of keys, there is nothing to read.
        #[manual("types#asset_view"; observed)]
        "asset.rows": "rows<A>([k*]) blaming w ⟶ [v*]" if "v* = ⟨row(A, k) for each k⟩"
            metered burning(4 * k_seq.len() as u64);

        /// A query fails with `"ASSET_NOT_FOUND"` if a key refers to an asset that has been removed.
        #[manual("types#aggregate"; observed)]
        "asset.rows.dangling": r#"rows<A>([k*]) blaming w ⟶ failed with ("ASSET_NOT_FOUND", w)"#
            if "for some k: k ∉ σ(A)";

        /// `select` on no assets is empty.
        #[manual("expressions/asset#A.select")]
        "asset.select.empty": "select<A>([], γ) ⟶ []";

        /// `select` tries its predicate on each asset in turn.
        #[manual("expressions/asset#A.select")]
        "asset.select.start": "select<A>(L, γ) ⟶ γ on each of L";

        /// `select` keeps the keys of the assets that its predicate is true of, in their order.
        #[manual("expressions/asset#A.select")]
        "asset.select": "select<A>([v*], γ) giving [v′*] ⟶ [⟨the key of v : A for each v, v′ if v′ = true⟩]";

        /// `sort` orders by each criterion in turn. Assets that tie keep their order.
        #[manual("expressions/asset#A.sort"; observed)]
        "asset.sort": "sort<A>([v*], by ν*) ⟶ [⟨the key of v′ : A for each v′⟩]" if "v′* = v* sorted by ν*"
            metered burning(8 * v_seq.len() as u64);
    }

    form redex "require k ∈ A" match (Op::Asset(A, AssetOp::Find), [k]);
    form redex "require k ∉ A" match (Op::Asset(A, AssetOp::Vacant), [k]);
    form redex "A.insert(v)" match (Op::Asset(A, AssetOp::Add), [v]);
    form redex "A.replace(v)" match (Op::Asset(A, AssetOp::Put), [v]);
    form redex "A[k].ψ := v" match (Op::Asset(A, AssetOp::Write(j)), [k, v]) if let Some(psi) = A.value_field(*j);
    form redex "A.remove(k)" match (Op::Asset(A, AssetOp::Remove), [k]);

    rules asset_changes for step {
        /// `add` fails with `"KEY_EXISTS"` and the name of the collection if the key is taken.
        #[manual("instructions/asset#A.add")]
        "asset.add.duplicate": r#"require k ∉ A ⟶ failed with ("KEY_EXISTS", name(A))"# if "k ∈ σ(A)"
            or r#"A.insert(v) ⟶ failed with ("KEY_EXISTS", name(A))"# if "(the key of v : A) ∈ σ(A)";

        /// `add` puts an asset with a new key in the collection.
        #[manual("instructions/asset#A.add")]
        "asset.add": "A.insert(v) ⟶ ()" if "k = the key of v : A", "k ∉ σ(A)"
            with "σ(A)[k] := the unlinked value of v : A";

        /// `put` takes the place of any asset with that key, whose partitions go with it.
        #[manual("instructions/asset#A.put", "instructions/asset#A.put_remove")]
        "asset.put": "A.replace(v) ⟶ ()" if "k = the key of v : A"
            with "the partitions of A[k] go", "σ(A)[k] := the unlinked value of v : A";

        /// `update` goes on if the key is there.
        #[manual("instructions/asset#A.update")]
        "asset.update.found": "require k ∈ A ⟶ ()" if "k ∈ σ(A)";

        /// A change in an update gives one field of the asset its new value.
        #[manual("instructions/asset#A.update")]
        "asset.update.field": "A[k].ψ := v′ ⟶ ()" if "v = σ(A)[k]" with "σ(A)[k] := v[ψ ↦ v′]";

        /// An update fails with `"ASSET_NOT_FOUND"` and the name of the collection if no asset has the key.
        #[manual("instructions/asset#A.update")]
        "asset.update.missing": r#"require k ∈ A ⟶ failed with ("ASSET_NOT_FOUND", name(A))"# if "k ∉ σ(A)"
            or r#"A[k].ψ := v ⟶ failed with ("ASSET_NOT_FOUND", name(A))"# if "k ∉ σ(A)";

        /// `remove` does nothing if the key is not there.
        #[manual("instructions/asset#A.remove")]
        "asset.remove.absent": "A.remove(k) ⟶ ()" if "k ∉ σ(A)";

        /// `remove` takes an asset out of its collection, and with it those in its partitions. References to it stay.
        #[manual("instructions/asset#A.remove", "asset#partition")]
        "asset.remove": "A.remove(k) ⟶ ()" if "k ∈ σ(A)" with "the partitions of A[k] go", "σ(A)[k] := ε";
    }

    form redex "require A.ψ admits k blaming w"
        match (Op::Asset(A, AssetOp::Admit(j, w)), [k]) if let Some(psi) = A.value_field(*j);
    form redex "A[k].ψ.link(v) blaming w"
        match (Op::Asset(A, AssetOp::Link(j, w)), [k, v]) if let Some(psi) = A.value_field(*j);
    form redex "A[k].ψ.unlink(k′)"
        match (Op::Asset(A, AssetOp::Unlink(j)), [k, k_p]) if let Some(psi) = A.value_field(*j);

    rules asset_references for step {
        /// Adding a key to an aggregate fails with `"NOT_FOUND"` if no asset has it.
        #[manual("instructions/asset#A.add/aggregate", "asset#aggregate")]
        "asset.aggregate.dangling":
            r#"require A.ψ admits k blaming w ⟶ failed with "NOT_FOUND""# if "type(ψ) = aggregate<B>", "k ∉ σ(B)"
            or r#"A[k].ψ.link(k′) blaming w ⟶ failed with "NOT_FOUND""# if "type(ψ) = aggregate<B>", "k′ ∉ σ(B)";

        /// Adding an asset to a partition fails if its key is taken, in this partition or in another.
        #[manual("instructions/asset#A.add/partition")]
        "asset.partition.duplicate": r#"require A.ψ admits k blaming w ⟶ failed with ("KEY_EXISTS", w)"#
            if "type(ψ) = partition<B>", "k ∈ σ(B)"
            or r#"A[k].ψ.link(v) blaming w ⟶ failed with ("KEY_EXISTS", w)"#
            if "type(ψ) = partition<B>", "(the key of v : B) ∈ σ(B)";

        /// The keys that an instruction adds are checked first. The other fields are evaluated once all have passed.
        #[manual("instructions/asset#A.add"; observed)]
        "asset.add.admitted": "require k ∉ A ⟶ ()" if "k ∉ σ(A)"
            or "require A.ψ admits k blaming w ⟶ ()" if "type(ψ) = aggregate<B>", "k ∈ σ(B)"
            or "require A.ψ admits k blaming w ⟶ ()" if "type(ψ) = partition<B>", "k ∉ σ(B)";

        /// A change to an aggregate or a partition fails if the asset that has the field is not there.
        #[manual("instructions/asset#A.add/aggregate", "expressions/asset#A[k].f")]
        "asset.relation.missing":
            r#"A[k].ψ.link(v) blaming w ⟶ failed with ("ASSET_NOT_FOUND", name(A))"# if "k ∉ σ(A)"
            or r#"A[k].ψ.unlink(k′) ⟶ failed with ("ASSET_NOT_FOUND", name(A))"# if "k ∉ σ(A)";

        /// Adding an asset to a partition gives the field its key, and the collection the asset.
        #[manual("instructions/asset#A.add/partition")]
        "asset.partition.add": "A[k].ψ.link(v′) blaming w ⟶ ()"
            if "type(ψ) = partition<B>", "v = σ(A)[k]", "S = v[ψ]", "k′ = the key of v′ : B"
            with "σ(B)[k′] := the unlinked value of v′ : B", "σ(A)[k] := v[ψ ↦ S ∪ {k′}]";

        /// Adding a key to an aggregate changes that field alone.
        #[manual("instructions/asset#A.add/aggregate")]
        "asset.aggregate.add": "A[k].ψ.link(k′) blaming w ⟶ ()" if "type(ψ) = aggregate<B>", "v = σ(A)[k]", "S = v[ψ]"
            with "σ(A)[k] := v[ψ ↦ S ∪ {k′}]";

        /// Removing a key that an aggregate or a partition does not hold does nothing.
        #[manual("instructions/asset#A.remove/aggregate", "instructions/asset#A.remove/partition")]
        "asset.relation.absent": "A[k].ψ.unlink(k′) ⟶ ()" if "v = σ(A)[k]", "S = v[ψ]", "k′ ∉ S";

        /// Removing a key from a partition takes it from the field, and its asset from the collection.
        #[manual("instructions/asset#A.remove/partition")]
        "asset.partition.remove": "A[k].ψ.unlink(k′) ⟶ ()" if "type(ψ) = partition<B>", "v = σ(A)[k]", "S = v[ψ]"
            with "σ(B)[k′] := ε", "σ(A)[k] := v[ψ ↦ S ∖ {k′}]";

        /// Removing a key from an aggregate changes that field alone.
        #[manual("instructions/asset#A.remove/aggregate")]
        "asset.aggregate.remove": "A[k].ψ.unlink(k′) ⟶ ()" if "type(ψ) = aggregate<B>", "v = σ(A)[k]", "S = v[ψ]"
            with "σ(A)[k] := v[ψ ↦ S ∖ {k′}]";
    }
}

impl Asset {
    pub fn key(&self, whole: &Value) -> Value {
        Value::product(whole.parts().iter().zip(&self.fields).filter(|(_, f)| f.in_key).map(|(part, _)| part.clone()))
    }

    /// The asset value of a whole asset, with what `references` makes of each aggregate and partition.
    pub fn value(&self, whole: &Value, references: fn(&Value) -> Set<Value>) -> Value {
        let fields = whole.parts().iter().zip(&self.fields).filter(|(_, field)| !field.in_key);
        Value::tuple(
            fields.map(|(part, field)| field.relation().map_or_else(|| part.clone(), |_| references(part).into())),
        )
    }

    pub fn whole(&self, key: &Value, value: &Value) -> Value {
        let single = self.fields.len() - value.parts().len() == 1;
        let (mut key, mut value) =
            (if single { std::slice::from_ref(key) } else { key.parts() }.iter(), value.parts().iter());
        Value::tuple(
            self.fields.iter().filter_map(|field| if field.in_key { key.next() } else { value.next() }).cloned(),
        )
    }

    fn value_field(&self, position: usize) -> Option<(usize, &Field)> {
        Some((position, self.value_fields().nth(position)?))
    }
}

pub(crate) fn keys_as_set(listed: &Value) -> Set<Value> {
    listed.elements().into_iter().collect()
}

fn sorted(rows: &[Value], criteria: &[(usize, bool)]) -> Vec<Value> {
    let mut rows = rows.to_vec();
    rows.sort_by(|a, b| {
        let orders = criteria.iter().map(|(field, descending)| {
            let order = a.parts()[*field].compare(&b.parts()[*field]);
            if *descending { order.reverse() } else { order }
        });
        orders.fold(Ordering::Equal, Ordering::then)
    });
    rows
}

impl Configuration<'_> {
    /// In place, where `σ(X) := v` would copy a path of the map.
    fn change(&mut self, asset: &Asset, key: &Value, value: Option<&Value>) {
        self.fuel.burn(key.weight());
        match (self.store.get_mut(&asset.slot), value) {
            (Some(Value::Map(table)), Some(value)) => Rc::make_mut(table).insert(key.clone(), value.clone()),
            (Some(Value::Map(table)), None) => Rc::make_mut(table).remove(key),
            _ => {}
        }
    }
}
