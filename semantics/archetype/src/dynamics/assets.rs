//! Asset collections, aggregates and partitions.
//!
//! A collection is a map from keys to asset values. An aggregate or a partition in a value is a set of keys.

use super::Table;
use super::Value::{self, Bool, List};
use super::fuel::pass as work;
use super::machine::{Configuration, Control, done, fail, give};
use crate::statics::ty::{Asset, Facet};
use crate::statics::typed::AssetOp::{self, *};
use crate::statics::typed::Term;
use crate::syntax::tree::Backing;
use Facet::{Aggregate, Partition};
use std::cmp::Ordering;
use std::rc::Rc;
use stepwright_kernel::{Set, Vector, reductions};

reductions! {
    pub(super) fn asset<'p>(
        op: &'p AssetOp, operands: &[Value]; a: &'p Asset, term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// A collection starts with its initial assets, in their order.
    #[manual("declarations/storage#initial-collection")]
    "asset.initial": (Initial, [List(assets)]) =>
        give(Table::new(a.backing, assets.iter().map(|whole| (a.key(whole), a.value(whole, keys_as_set)))));

    /// `make_asset` puts a key and a value together.
    #[manual("expressions/builtins#make_asset")]
    "asset.make": (Make, [key, value]) => give(a.whole(key, value));

    /// An asset's key is its identifying field, or the tuple of them.
    #[manual("declarations/storage#asset-key")]
    "asset.key": (KeyOf, [whole]) => give(a.key(whole));

    /// `A[k].f` finds the asset under its key.
    #[manual("expressions/asset#A[k].f")]
    "asset.lookup": (Lookup, [key]), if let Some(value) = m.asset(a, key) => give(value.clone());

    /// `A[k].f` fails with `"ASSET_NOT_FOUND"` and the name of `A` if no asset has the key.
    #[manual("expressions/asset#A[k].f")]
    "asset.lookup.missing": (Lookup, _) => fail(&["ASSET_NOT_FOUND", &a.name]);

    /// The keys of a collection, an aggregate or a partition are in ascending order. Those of an iterable big map are
    /// in its own order, and those of a view in the view's.
    #[manual("asset#iteration", "instructions/control#asset")]
    "asset.keys": (Keys, [source]) => { let keys = keys(source); m.costing(work(keys.len()), keys) };

    /// A query reads the asset under each key. Where the collection is a set of keys, there is nothing to read.
    #[manual("types#asset_view"; observed)]
    "asset.rows": (Rows(_), [List(keys)]), if let Some(rows) = m.rows(a, keys) =>
        m.costing(4 * keys.len() as u64, rows);

    /// A query fails with `"ASSET_NOT_FOUND"` if a key refers to an asset that has been removed.
    #[manual("types#aggregate"; observed)]
    "asset.rows.dangling": (Rows(name), _) => fail(&["ASSET_NOT_FOUND", name]);

    /// `select` on no assets is empty.
    #[manual("expressions/asset#A.select")]
    "asset.select.empty": (Select(_), [List(rows)]), if rows.is_empty() => give(Vector::new());

    /// `select` tries its predicate on each asset in turn.
    #[manual("expressions/asset#A.select")]
    "asset.select.start": (Select(_), [rows]), if let Some(next) = crate::Semantics::gather(m, term, rows) => next;

    /// `select` keeps the keys of the assets that its predicate is true of, in their order.
    #[manual("expressions/asset#A.select")]
    "asset.select": (Select(_), [List(rows), List(verdicts)]) => {
        let kept = rows.iter().zip(&**verdicts).filter(|(_, verdict)| matches!(verdict, Bool(true)));
        give(Value::list(kept.map(|(row, _)| a.key(row))))
    };

    /// `sort` orders by each criterion in turn. Assets that tie keep their order.
    #[manual("expressions/asset#A.sort"; observed)]
    "asset.sort": (Sort(criteria), [List(rows)]) =>
        m.costing(8 * rows.len() as u64, Value::list(sorted(rows, criteria).into_iter().map(|row| a.key(row))));

    /// `add` fails with `"KEY_EXISTS"` and the name of the collection if the key is taken.
    #[manual("instructions/asset#A.add")]
    "asset.add.duplicate": (Add | Vacant, [added]), if m.asset(a, &added_key(op, a, added)).is_some() =>
        fail(&["KEY_EXISTS", &a.name]);

    /// `add` puts an asset with a new key in the collection.
    #[manual("instructions/asset#A.add")]
    "asset.add": (Add, [whole]) => m.insert(a, whole);

    /// `put` takes the place of any asset with that key, whose partitions go with it.
    #[manual("instructions/asset#A.put", "instructions/asset#A.put_remove")]
    "asset.put": (Put, [whole]) => { m.remove_partitions(a, &a.key(whole)); m.insert(a, whole) };

    /// `update` goes on if the key is there.
    #[manual("instructions/asset#A.update")]
    "asset.update.found": (Find, [key]), if m.asset(a, key).is_some() => done();

    /// A change in an update gives one field of the asset its new value.
    #[manual("instructions/asset#A.update")]
    "asset.update.field": (Write(field), [key, new]), if let Some(value) = m.asset(a, key) =>
        m.write(a, key, value.with(*field, new.clone()));

    /// An update fails with `"ASSET_NOT_FOUND"` and the name of the collection if no asset has the key.
    #[manual("instructions/asset#A.update")]
    "asset.update.missing": (Find | Write(_), _) => fail(&["ASSET_NOT_FOUND", &a.name]);

    /// `remove` does nothing if the key is not there.
    #[manual("instructions/asset#A.remove")]
    "asset.remove.absent": (Remove, [key]), if m.asset(a, key).is_none() => done();

    /// `remove` takes an asset out of its collection, and with it those in its partitions. References to it stay.
    #[manual("instructions/asset#A.remove", "asset#partition")]
    "asset.remove": (Remove, [key]) => { m.remove_partitions(a, key); m.erase(a, key) };

    /// Adding a key to an aggregate fails with `"NOT_FOUND"` if no asset has it.
    #[manual("instructions/asset#A.add/aggregate", "asset#aggregate")]
    "asset.aggregate.dangling": (Link(field, _) | Admit(field, _), [.., key]),
        if let Some((Aggregate, target)) = a.relation(*field), if m.asset(target, key).is_none() =>
        fail(&["NOT_FOUND"]);

    /// Adding an asset to a partition fails if its key is taken, in this partition or in another.
    #[manual("instructions/asset#A.add/partition")]
    "asset.partition.duplicate": (Link(field, name) | Admit(field, name), [.., added]),
        if let Some((Partition, target)) = a.relation(*field),
        if m.asset(target, &added_key(op, target, added)).is_some() => fail(&["KEY_EXISTS", name]);

    /// The keys that an instruction adds are checked first. The other fields are evaluated once all have passed.
    #[manual("instructions/asset#A.add"; observed)]
    "asset.add.admitted": (Vacant | Admit(..), _) => done();

    /// A change to an aggregate or a partition fails if the asset that has the field is not there.
    #[manual("instructions/asset#A.add/aggregate", "expressions/asset#A[k].f")]
    "asset.relation.missing": (Link(..) | Unlink(_), [holder, _]), if m.asset(a, holder).is_none() =>
        fail(&["ASSET_NOT_FOUND", &a.name]);

    /// Adding an asset to a partition gives the field its key, and the collection the asset.
    #[manual("instructions/asset#A.add/partition")]
    "asset.partition.add": (Link(field, _), [holder, whole]), if let Some((Partition, target)) = a.relation(*field) => {
        m.insert(target, whole);
        m.refer(a, holder, *field, |keys| keys.update(target.key(whole)))
    };

    /// Adding a key to an aggregate changes that field alone.
    #[manual("instructions/asset#A.add/aggregate")]
    "asset.aggregate.add": (Link(field, _), [holder, key]) =>
        m.refer(a, holder, *field, |keys| keys.update(key.clone()));

    /// Removing a key that an aggregate or a partition does not hold does nothing.
    #[manual("instructions/asset#A.remove/aggregate", "instructions/asset#A.remove/partition")]
    "asset.relation.absent": (Unlink(field), [holder, key]), if !m.references(a, holder, *field).contains(key) =>
        done();

    /// Removing a key from a partition takes it from the field, and its asset from the collection.
    #[manual("instructions/asset#A.remove/partition")]
    "asset.partition.remove": (Unlink(field), [holder, key]), if let Some((Partition, target)) = a.relation(*field) => {
        m.erase(target, key);
        m.refer(a, holder, *field, |keys| keys.without(key))
    };

    /// Removing a key from an aggregate changes that field alone.
    #[manual("instructions/asset#A.remove/aggregate")]
    "asset.aggregate.remove": (Unlink(field), [holder, key]) => m.refer(a, holder, *field, |keys| keys.without(key));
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

    fn relation(&self, field: usize) -> Option<(Facet, &Asset)> {
        self.value_fields().nth(field)?.relation().map(|(facet, target)| (facet, &**target))
    }
}

/// A check is given the key alone, and an addition the whole asset.
fn added_key(op: &AssetOp, asset: &Asset, added: &Value) -> Value {
    if matches!(op, Vacant | Admit(..)) { added.clone() } else { asset.key(added) }
}

pub(crate) fn keys_as_set(listed: &Value) -> Set<Value> {
    listed.elements().into_iter().collect()
}

fn keys(source: &Value) -> Vector<Value> {
    if let Value::Map(table) = source { table.iter().map(|(key, _)| key.clone()).collect() } else { source.elements() }
}

fn sorted<'r>(rows: &'r Vector<Value>, criteria: &[(usize, bool)]) -> Vec<&'r Value> {
    let mut rows: Vec<_> = rows.iter().collect();
    rows.sort_by(|a, b| {
        let orders = criteria.iter().map(|(field, descending)| {
            let order = a.parts()[*field].compare(&b.parts()[*field]);
            if *descending { order.reverse() } else { order }
        });
        orders.fold(Ordering::Equal, Ordering::then)
    });
    rows
}

impl<'p> Configuration<'p> {
    fn asset(&self, asset: &Asset, key: &Value) -> Option<&Value> {
        if let Value::Map(table) = self.store.get(&asset.slot)? { table.get(key) } else { None }
    }

    fn rows(&self, asset: &Asset, keys: &Vector<Value>) -> Option<Vector<Value>> {
        let is_a_set = asset.backing == Backing::Map && asset.value_fields().next().is_none();
        let no_fields = is_a_set.then(|| Value::tuple([]));
        keys.iter().map(|key| Some(asset.whole(key, self.asset(asset, key).or(no_fields.as_ref())?))).collect()
    }

    fn references(&self, asset: &Asset, holder: &Value, field: usize) -> Set<Value> {
        match self.asset(asset, holder).map(|value| &value.parts()[field]) {
            Some(Value::Set(keys)) => (**keys).clone(),
            _ => Set::new(),
        }
    }

    fn change(&mut self, asset: &Asset, key: &Value, change: impl FnOnce(&mut Table)) -> Control<'p> {
        self.fuel.burn(key.weight());
        if let Some(Value::Map(table)) = self.store.get_mut(&asset.slot) {
            change(Rc::make_mut(table));
        }
        done()
    }

    fn write(&mut self, asset: &Asset, key: &Value, value: Value) -> Control<'p> {
        self.change(asset, key, |table| table.insert(key.clone(), value))
    }

    fn erase(&mut self, asset: &Asset, key: &Value) -> Control<'p> {
        self.change(asset, key, |table| table.remove(key))
    }

    /// Its aggregates and partitions start empty, and are filled by the steps that follow.
    fn insert(&mut self, asset: &Asset, whole: &Value) -> Control<'p> {
        self.write(asset, &asset.key(whole), asset.value(whole, |_| Set::new()))
    }

    fn refer(
        &mut self,
        asset: &Asset,
        holder: &Value,
        field: usize,
        change: impl FnOnce(Set<Value>) -> Set<Value>,
    ) -> Control<'p> {
        let keys = change(self.references(asset, holder, field));
        let value = self.asset(asset, holder).map(|value| value.with(field, keys.into()));
        value.map_or_else(done, |value| self.write(asset, holder, value))
    }

    fn remove_partitions(&mut self, asset: &Asset, holder: &Value) {
        for field in 0..asset.value_fields().count() {
            if let Some((Partition, target)) = asset.relation(field) {
                for key in self.references(asset, holder, field) {
                    self.erase(target, &key);
                }
            }
        }
    }
}
