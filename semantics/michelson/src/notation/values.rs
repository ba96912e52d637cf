//! Values.

use crate::data::{List, Value};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Int, Map, Set};

semantics! {
    in common;

    /// A value. It does not record its type: a `nat` and a `timestamp` are integers, a `contract` is its address, and
    /// a `big_map` is a map.
    sort value "v k f": Value, shown it;
    form value "n" = Value::Int(n);
    /// An amount.
    form value "Mutez n" view if let Value::Mutez(n) = it { Some(Int::from(*n)) } else { None },
        make Value::Mutez(n.to_i64().expect("a premise has found it to be an amount"));
    form value "Unit" = Value::Unit;
    form value "b" = Value::Bool(b);
    form value "w" = Value::String(w);
    form value "y" = Value::Bytes(y);
    /// An address, a key, a key hash, a signature, a chain id, a scalar or a point, by its binary form.
    form value "κ(y)" match Value::Encoded(both) if let (kappa, y) = (both.0, &both.1), make Value::encoded(kappa, y);
    /// The same value. A signature has several texts, and is shown as the one that it was written as.
    form value "κ(y) as w" make Value::spelt(kappa, y, w);
    form value "Pair v₁ v₂" match Value::Pair(both) if let (v1, v2) = &**both, make Value::pair(v1, v2);
    form value "None" = Value::None;
    form value "Some v" = Value::Some(v);
    form value "Left v" = Value::Left(v);
    form value "Right v" = Value::Right(v);
    form value "L" = Value::List(L);
    form value "E" = Value::Set(E);
    form value "M" = Value::Map(M);
    /// A ticket, by its ticketer, its contents and its amount.
    form value "Ticket v₁ v₂ n" match Value::Ticket(all) if let (v1, v2, n) = &**all,
        make Value::Ticket(Rc::new((v1, v2, n)));

    /// A list.
    sort list "L": List, shown Value::List(it.clone());
    form list "{}" match list if list.is_empty(), make List::default();
    /// The list whose first element is v, and whose others are those of L.
    form list "{ v ; L }" match list if let Some((v, L)) = list.split(), make List::cons(v, L);

    /// A set.
    sort set "E": Rc<Set<Value>>, shown Value::Set(it.clone());
    form set "∅" make Rc::default();

    /// A map or a big map.
    sort map "M": Rc<Map<Value, Value>>, shown Value::Map(it.clone());
    /// The map without entries.
    form map "[↦]" make Rc::default();
}
