//! Values.

use crate::boundary;
use crate::dynamics::Value;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A value. It does not carry its type.
    sort value "v k": Value, shown it.as_verbatim().map_or_else(|| boundary::sketch(it), str::to_owned);
    /// What an instruction gives, and the value of type `unit`.
    form value "()" = Value::Unit;
    form value "true" = Value::Bool(true);
    form value "false" = Value::Bool(false);
    /// A natural, an integer, a duration in seconds, or a date in seconds since 1970.
    form value "n" = Value::Int(n);
    form value "w" = Value::String(w);
    /// A tuple, a record, an asset, or a ticket as its ticketer, value and amount.
    form value "(v*)" = Value::Tuple(v_seq);
    form value "none" = Value::None;
    form value "some(v)" = Value::Some(v);
    form value "left(v)" = Value::Left(v);
    form value "right(v)" = Value::Right(v);
    /// The constructor at this position of an enumeration, with its arguments as one value.
    form value "constructor j (v)" match Value::Variant(variant) if let (j, v) = &**variant, make Value::variant(j, v);
    /// A list, or a view of assets.
    form value "L" = Value::List(L);
    /// A set, an aggregate or a partition.
    form value "S" = Value::Set(S);
    /// A map of any kind, or an asset collection.
    form value "M" = Value::Map(M);

    /// A list of values.
    sort list "L": std::rc::Rc<stepwright_kernel::Vector<Value>>, shown boundary::sketch(&Value::List(it.clone()));
    form list "[]" match list if list.is_empty(), make Default::default();
    form list "v :: L" view it.front().map(|head| (head.clone(), it.skip(1).into())),
        make { let mut longer = std::rc::Rc::unwrap_or_clone(L); longer.push_front(v); longer.into() };

    /// A set of values. Its elements, like the keys of a map, are in the order of `compare`, except that a rational
    /// counts as the pair of its numerator and its denominator.
    sort set "S": std::rc::Rc<stepwright_kernel::Set<Value>>, shown boundary::sketch(&Value::Set(it.clone()));

    /// A map from values to values. That of an iterable big map also has an order of its own: a new key goes last, and
    /// a key that is removed gives its position to the last one.
    sort map "M": std::rc::Rc<crate::dynamics::Table>, shown boundary::sketch(&Value::Map(it.clone()));

    /// `some` value under the key, or `none`.
    primitive value "M[k]" = M.get(k).cloned().into();

    /// The map without the key.
    primitive map "M ∖ k" = M.without(k).into();

    /// The map is an iterable big map.
    primitive condition "M has its own order" = M.has_own_order();
}
