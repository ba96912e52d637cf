//! Lists, sets, maps and tuples as plain data.

use super::{Table, Value};
use crate::syntax::tree::Backing;
use std::rc::Rc;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A length, as a natural.
    form integer "ℓ" make Int::from(ell);

    /// `true` if the condition holds, and otherwise `false`.
    form value "whether φ" make Value::Bool(phi);

    /// Several values as one: their tuple. That of one value is itself, and that of none is `()`.
    form value "∏(v*)" make Value::product(v_seq);

    /// The part of a tuple at a position.
    primitive value "v[j]" = v.parts()[j].clone();

    /// The tuple with another part at this position.
    primitive value "v[j ↦ v′]" = v.with(j, v_p.clone());

    /// The list of these elements.
    form list "[v*]" view Some(Vec::from_iter(it.iter().cloned())), make Rc::new(v_seq.into_iter().collect());

    /// The number of elements.
    primitive count "|L|" = L.len();

    /// The set of these elements. They are read from it in ascending order.
    form set "set[v*]" view Some(Vec::from_iter(it.iter().cloned())), make Rc::new(v_seq.into_iter().collect());

    /// The number of elements.
    primitive count "|S|" = S.len();

    /// The set has the element.
    primitive condition "v ∈ S" = S.contains(v);

    /// The set with the element.
    primitive set "S ∪ {v}" = S.update(v.clone()).into();

    /// The set without the element.
    primitive set "S ∖ {v}" = S.without(v).into();

    /// The map of these pairs of key and value. Of two with one key, the first is kept.
    form map "map[v*]" make Table::new(Backing::Map, v_seq.iter().map(entry)).into();

    /// The number of keys.
    primitive count "|M|" = M.len();

    /// The map has the key.
    primitive condition "k ∈ M" = M.get(k).is_some();

    /// The map with this value under the key.
    primitive map "M[k ↦ v]" = M.with(k, v).into();

    /// The keys of a map, in its own order if it has one, and otherwise in ascending order.
    primitive list "keys(M)" = Rc::new(M.iter().map(|(key, _)| key.clone()).collect());
}

pub(super) fn entry(pair: &Value) -> (Value, Value) {
    (pair.parts()[0].clone(), pair.parts()[1].clone())
}
