//! Tuples, lists, strings, sets and maps as plain data.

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

    /// The element at a position, counted from 0.
    partial primitive value "L(n)" = n.to_usize().and_then(|position| L.get(position)).cloned();

    /// The elements from the first position up to the second, which is left out.
    partial primitive list "L[i .. n]" = range(i, n).map(|part| L.take(part.end).skip(part.start).into());

    /// The elements of one list, and then those of the other.
    primitive list "L₁ ++ L₂" = Rc::new(&**L1 + &**L2);

    /// The elements from the last to the first.
    primitive list "L backwards" = Rc::new(L.iter().rev().cloned().collect());

    /// The characters from the first position up to the second, which is left out.
    partial primitive text "w[i .. n]" = range(i, n).and_then(|part| w.get(part)).map(str::to_owned);

    /// The characters of one string, and then those of the other.
    primitive text "w₁ ++ w₂" = [w1, w2].concat();

    /// The bytes from the first position up to the second, which is left out.
    partial primitive bytes "b[i .. n]" = range(i, n).and_then(|part| b.get(part)).map(<[u8]>::to_vec);

    /// The bytes of one sequence, and then those of the other.
    primitive bytes "b₁ ++ b₂" = [b1, b2].concat();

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

    /// The set with all these elements.
    primitive set "S with each of Q" = Q.iter().fold((**S).clone(), |set, added| set.update(added.clone())).into();

    /// The set with none of these elements.
    primitive set "S without each of Q" = Q.iter().fold((**S).clone(), |set, removed| set.without(removed)).into();

    /// The map of these pairs of key and value. Of two with one key, the first is kept.
    form map "map[v*]" make Table::new(Backing::Map, v_seq.iter().map(entry)).into();
    /// Likewise, with the keys in the order in which they come.
    form map "iterable_big_map[v*]" make Table::new(Backing::IterableBigMap, v_seq.iter().map(entry)).into();

    /// The number of keys.
    primitive count "|M|" = M.len();

    /// The map has the key.
    primitive condition "k ∈ M" = M.get(k).is_some();

    /// The value under the key, if the map has it.
    partial primitive value "M(k)" = M.get(k).cloned();

    /// The map with this value under the key.
    primitive map "M[k ↦ v]" = M.with(k, v).into();

    /// The map with each pair of key and value put in it in turn.
    primitive map "M with each of Q" = Q.iter().map(entry).fold((**M).clone(), |map, (k, v)| map.with(&k, &v)).into();

    /// The map with each key removed in turn.
    primitive map "M without each of Q" = Q.iter().fold((**M).clone(), |map, key| map.without(key)).into();

    /// The keys of a map, in its own order if it has one, and otherwise in ascending order.
    primitive list "keys(M)" = Rc::new(M.iter().map(|(key, _)| key.clone()).collect());
}

fn range(from: &Int, to: &Int) -> Option<std::ops::Range<usize>> {
    Some(from.to_usize()?..to.to_usize()?)
}

pub(super) fn entry(pair: &Value) -> (Value, Value) {
    (pair.parts()[0].clone(), pair.parts()[1].clone())
}
