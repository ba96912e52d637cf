//! Lists, sets, maps and big maps.

use super::meter::{change, search};
use crate::data::{Command, List, Operands, Value};
use crate::syntax::Prim;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// What is left of a `MAP` whose body is running: the elements to come, and the results so far, the newest first.
    /// It is in no program.
    form command "COLLECT c L L′" match (_, Operands::Collect(c, L, L_p)),
        make Command { name: Prim::MAP, operands: Operands::Collect(c, L, L_p) };
    /// The end of a `MAP` over this map. It is in no program.
    form command "REKEY M" match (_, Operands::Rekey(Value::Map(M))),
        make Command { name: Prim::MAP, operands: Operands::Rekey(Value::Map(M)) };

    /// The list in the opposite order.
    primitive list "reverse(L)" = List::backwards(L.iter().cloned());

    /// The elements of the set, in ascending order.
    primitive list "elements(E)" = List::backwards(E.iter().rev().cloned());

    /// Each key of the map paired with its value, in ascending order.
    primitive list "entries(M)" =
        List::backwards(M.iter().rev().map(|(key, value)| Value::pair(key.clone(), value.clone())));

    /// The map from each key of M, in ascending order, to the element of L in the same position.
    primitive map "rekeyed(M, L)" = Rc::new(M.keys().cloned().zip(L.iter().cloned()).collect());

    rules lists for step {
        /// `NIL` gives the empty list.
        #[manual("instructions#NIL")]
        "list.nil": "NIL / S ⟶ {} : S";

        /// `CONS` puts an element in front of a list.
        #[manual("instructions#CONS")]
        "list.cons": "CONS / v : L : S ⟶ { v ; L } : S" metered making(0);

        /// `IF_CONS` runs its first branch on the head and the tail of a list.
        #[manual("instructions#IF_CONS")]
        "list.if.cons": "IF_CONS c₁ c₂ / { v ; L } : S ⟶ c₁ / v : L : S";

        /// `IF_CONS` runs its second branch on the empty list.
        #[manual("instructions#IF_CONS")]
        "list.if.nil": "IF_CONS c₁ c₂ / {} : S ⟶ c₂ / S";

        /// `ITER` runs its body on the head of a list, and goes on with the tail.
        #[manual("instructions#ITER")]
        "list.iter.next": "ITER c / { v ; L } : S ⟶ c ; PUSH L ; ITER c / v : S";

        /// `ITER` ends on the empty list.
        #[manual("instructions#ITER")]
        "list.iter.end": "ITER c / {} : S ⟶ S";

        /// `ITER` goes through a set in ascending order.
        #[manual("instructions#ITER")]
        "set.iter": "ITER c / E : S ⟶ ITER c / elements(E) : S" metered burning(E.len() as u64);

        /// `ITER` goes through the entries of a map in ascending order of their keys.
        #[manual("instructions#ITER")]
        "map.iter": "ITER c / M : S ⟶ ITER c / entries(M) : S" metered burning(M.len() as u64);

        /// `MAP` leaves the empty list as it is, and otherwise starts with the head.
        #[manual("instructions#MAP")]
        "list.map": "MAP c / {} : S ⟶ {} : S" or "MAP c / { v ; L } : S ⟶ c ; COLLECT c L {} / v : S";

        /// `MAP` keeps what its body has left, and runs that on the next element.
        #[manual("instructions#MAP")]
        "list.map.next": "COLLECT c { v′ ; L } L′ / v : S ⟶ c ; COLLECT c L { v ; L′ } / v′ : S";

        /// After the last element, `MAP` gives the results in order.
        #[manual("instructions#MAP")]
        "list.map.end": "COLLECT c {} L / v : S ⟶ reverse({ v ; L }) : S";

        /// `MAP` goes through the entries of a map in ascending order of their keys.
        #[manual("instructions#MAP")]
        "map.map": "MAP c / M : S ⟶ MAP c ; REKEY M / entries(M) : S" metered burning(M.len() as u64);

        /// After the last entry, `MAP` gives each key its result.
        #[manual("instructions#MAP")]
        "map.map.end": "REKEY M / L : S ⟶ rekeyed(M, L) : S"
            prepaid paying(M.keys().map(|key| search(key, M.len())).sum());

        /// `MAP` leaves `None` as it is, and runs its body on what is in a `Some`.
        #[manual("instructions#MAP")]
        "option.map": "MAP c / None : S ⟶ None : S" or "MAP c / Some v : S ⟶ c ; SOME / v : S";
    }

    /// The number of elements.
    primitive integer "|L|" = L.len().into();

    /// The number of elements.
    primitive integer "|E|" = E.len().into();

    /// The number of entries.
    primitive integer "|M|" = M.len().into();

    /// The value is an element of the set.
    primitive condition "k ∈ E" = E.contains(k);

    /// The set with this element.
    primitive set "E ∪ {k}" = Rc::new(E.update(k.clone()));

    /// The set without this element.
    primitive set "E ∖ {k}" = Rc::new(E.without(k));

    /// The value of the key, if the map has it.
    primitive value? "M(k)" = M.get(k).cloned();

    /// The map with this value for the key.
    primitive map "M[k ↦ v]" = Rc::new(M.update(k.clone(), v.clone()));

    /// The map without the key.
    primitive map "M ∖ {k}" = Rc::new(M.without(k));

    /// The map with the key bound to what is in a `Some`, or removed for `None`.
    #[inline]
    function map "updated(M, k, v)" {
        "updated(M, k, Some v) = M[k ↦ v]";
        "updated(M, k, None) = M ∖ {k}";
    }

    rules tables for step {
        /// `EMPTY_SET`, `EMPTY_MAP` and `EMPTY_BIG_MAP` give a collection with nothing in it.
        #[manual("instructions#EMPTY_SET", "instructions#EMPTY_MAP", "instructions#EMPTY_BIG_MAP")]
        "collection.empty": "EMPTY_SET / S ⟶ ∅ : S" or "EMPTY_MAP / S ⟶ [↦] : S" or "EMPTY_BIG_MAP / S ⟶ [↦] : S";

        /// `MEM` tells whether a value is in a set.
        #[manual("instructions#MEM")]
        "set.mem": "MEM / k : E : S ⟶ ⟦k ∈ E⟧ : S" metered burning(search(k, E.len()));

        /// `UPDATE` adds an element to a set on `True`, and removes it on `False`.
        #[manual("instructions#UPDATE")]
        "set.update": "UPDATE / k : True : E : S ⟶ E ∪ {k} : S" metered making(change(k, E.len()))
            or "UPDATE / k : False : E : S ⟶ E ∖ {k} : S" metered burning(change(k, E.len()));

        /// `MEM` tells whether a map or a big map has a key.
        #[manual("instructions#MEM")]
        "map.mem": "MEM / k : M : S ⟶ ⟦M(k) ≠ ε⟧ : S" metered burning(search(k, M.len()));

        /// `GET` gives the value of a key, as an option.
        #[manual("instructions#GET")]
        "map.get": "GET / k : M : S ⟶ option(M(k)) : S" metered burning(search(k, M.len()));

        /// `UPDATE` binds a key to what is in a `Some`, and removes it on `None`.
        #[manual("instructions#UPDATE")]
        "map.update": "UPDATE / k : v : M : S ⟶ updated(M, k, v) : S" metered making(change(k, M.len()));

        /// `GET_AND_UPDATE` does as `UPDATE` does, and also gives the former value as an option.
        #[manual("instructions#GET_AND_UPDATE")]
        "map.exchange": "GET_AND_UPDATE / k : v : M : S ⟶ option(M(k)) : updated(M, k, v) : S"
            metered burning(change(k, M.len()));

        /// `SIZE` counts the elements of a list or a set, the entries of a map, or characters or bytes.
        #[manual("instructions#SIZE")]
        "collection.size": "SIZE / L : S ⟶ |L| : S" or "SIZE / E : S ⟶ |E| : S" or "SIZE / M : S ⟶ |M| : S"
            or "SIZE / w : S ⟶ |w| : S" or "SIZE / y : S ⟶ |y| : S";
    }
}
