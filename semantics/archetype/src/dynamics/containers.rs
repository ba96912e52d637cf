//! Sets, lists and maps, and what strings and bytes share with them.

use super::Table;
use super::Value::{self, Bool, Bytes, Int, List, Map, Set};
use super::collections::entry;
use super::machine::{Configuration, Control, give};
use crate::statics::typed::Container::{
    self, Add, AddAll, Concat, Contains, Get, Head, Length, Nth, Prepend, Put, Remove, RemoveAll, Reverse, Slice, Tail,
    Update,
};
use stepwright_kernel::{self as kernel, Fired, reductions};

pub(super) fn container<'p>(
    op: Container,
    operands: &[Value],
    m: &mut Configuration<'p>,
) -> Option<Fired<Control<'p>>> {
    // A key is compared with others, at the cost of its size.
    m.fuel.burn(operands.get(1).map_or(0, Value::weight));
    applied(op, operands, m)
}

reductions! {
    fn applied<'p>(op: Container, operands: &[Value]; m: &mut Configuration<'p>) -> Control<'p>;

    /// A list literal keeps its elements in order.
    #[manual("types#list")]
    "list.make": (Container::List, elements) => give(Value::list(elements.iter().cloned()));

    /// A set literal holds each element once.
    #[manual("types#set")]
    "set.make": (Container::Set, elements) => give(elements.iter().cloned().collect::<kernel::Set<Value>>());

    /// A map literal holds the first value that it gives for each key.
    #[manual("types#map"; observed)]
    "map.make": (Container::Map(backing), entries) => give(Table::new(backing, entries.iter().map(entry)));

    /// `m[k]` is `some` value under the key, or `none`.
    #[manual("operators/access#a[b]/map", "expressions/asset#A[k]")]
    "map.get": (Get, [Map(map), key]) => give(map.get(key).cloned());

    /// `contains` looks for a key in a map or a collection.
    #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
    "map.contains": (Contains, [Map(map), key]) => give(map.get(key).is_some());

    /// `contains` looks for an element in a set, or a key in an aggregate or a partition.
    #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
    "set.contains": (Contains, [Set(set), element]) => give(set.contains(element));

    /// `contains` looks for an element in a list, or a key in a view.
    #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
    "list.contains": (Contains, [List(list), wanted]) =>
        m.costing(work(list.len()) * (1 + wanted.weight()), list.iter().any(|element| element.compare(wanted).is_eq()));

    /// `length` and `count` give the number of elements, characters or bytes.
    #[manual("expressions/builtins#length", "expressions/asset#A.count")]
    "container.length": (Length, [measured]), if let Some(length) = length(measured) => give(length);

    /// `add`, and `update` with `true`, put an element in a set, unless it is there.
    #[manual("instructions/containers#S.add", "instructions/containers#S.update", "expressions/builtins#add")]
    "set.add": (Add, [Set(set), element]) | (Update, [Set(set), Bool(true), element]) =>
        m.grown(set.update(element.clone()));

    /// `remove`, and `update` with `false`, take an element out of a set, if it is there.
    #[manual("instructions/containers#S.remove", "instructions/containers#S.update", "expressions/builtins#remove")]
    "set.remove": (Remove, [Set(set), element]) | (Update, [Set(set), Bool(false), element]) =>
        give(set.without(element));

    /// `put` gives a key a value, in the place of any other. In an iterable big map, a new key goes last.
    #[manual("instructions/containers#M.put", "expressions/builtins#put")]
    "map.put": (Put, [Map(map), key, value]) => m.grown(map.with(key, value));

    /// `update` with `some` value gives a key that value, as `put` does.
    #[manual("instructions/containers#M.update", "expressions/builtins#update")]
    "map.update": (Update, [Map(map), key, Value::Some(value)]) => m.grown(map.with(key, value));

    /// `remove`, and `update` with `none`, take a key out. In an iterable big map, the last key takes its place.
    #[manual("instructions/containers#M.remove", "instructions/containers#M.update", "expressions/builtins#remove")]
    "map.remove": (Remove, [Map(map), key]) | (Update, [Map(map), key, Value::None]) => give(map.without(key));

    /// `+=` on a set field adds each element.
    #[manual("instructions/asset#A.update/basic-containers")]
    "set.add-all": (AddAll, [Set(set), added]) => {
        let added = m.paid_elements(added);
        m.grown(added.iter().fold((**set).clone(), |set, element| set.update(element.clone())))
    };

    /// `-=` on a set field removes each element.
    #[manual("instructions/asset#A.update/basic-containers")]
    "set.remove-all": (RemoveAll, [Set(set), removed]) =>
        give(m.paid_elements(removed).iter().fold((**set).clone(), |set, element| set.without(element)));

    /// `+=` on a map field puts each entry in turn.
    #[manual("instructions/asset#A.update/basic-containers")]
    "map.put-all": (AddAll, [Map(map), added]) => {
        let added = m.paid_elements(added);
        m.grown(added.iter().map(entry).fold((**map).clone(), |map, (key, value)| map.with(&key, &value)))
    };

    /// `-=` on a map field removes each key.
    #[manual("instructions/asset#A.update/basic-containers")]
    "map.remove-all": (RemoveAll, [Map(map), removed]) =>
        give(m.paid_elements(removed).iter().fold((**map).clone(), |map, key| map.without(key)));

    /// `prepend` puts an element first.
    #[manual("instructions/containers#L.prepend", "expressions/builtins#prepend")]
    "list.prepend": (Prepend, [List(list), element]) => {
        let mut longer = (**list).clone();
        longer.push_front(element.clone());
        m.grown(longer)
    };

    /// `reverse` turns a list around.
    #[manual("instructions/containers#L.reverse", "expressions/builtins#reverse")]
    "list.reverse": (Reverse, [List(list)]) => m.costing(work(list.len()), Value::list(list.iter().rev().cloned()));

    /// `concat` puts the second list after the first.
    #[manual(
        "instructions/containers#L.concat", "instructions/containers#L.concat/list", "expressions/builtins#concat/list"
    )]
    "list.concat": (Concat, [List(first), List(second)]) => {
        m.fuel.burn(work(first.len().min(second.len())));
        m.grown(&**first + &**second)
    };

    /// `concat` joins two strings.
    #[manual("expressions/builtins#concat/string", "instructions/containers#L.concat/string")]
    "container.concat.string": (Concat, [Value::String(a), Value::String(b)]) => m.grown(format!("{a}{b}"));

    /// `concat` joins two sequences of bytes.
    #[manual("expressions/builtins#concat/bytes", "instructions/containers#L.concat/bytes")]
    "container.concat.bytes": (Concat, [Bytes(a), Bytes(b)]) => m.grown([&a[..], &b[..]].concat());

    /// `nth` counts from 0, and is `none` past the end.
    #[manual("expressions/builtins#nth", "expressions/asset#A.nth")]
    "list.nth": (Nth, [List(list), Int(position)]) =>
        give(position.to_usize().and_then(|position| list.get(position)).cloned());

    /// `head` keeps the first elements, or all if there are too few.
    #[manual("expressions/builtins#head", "expressions/asset#A.head")]
    "list.head": (Head, [List(list), Int(count)]) => m.costing(SPLIT_FUEL, list.take(at_most(count, list.len())));

    /// `tail` keeps the last elements in their order, or all if there are too few.
    #[manual("expressions/builtins#tail", "expressions/asset#A.tail")]
    "list.tail": (Tail, [List(list), Int(count)]) =>
        m.costing(SPLIT_FUEL, list.skip(list.len() - at_most(count, list.len())));

    /// `slice` of a string is `some` part if that starts inside the string and ends within it, and otherwise `none`.
    #[manual("expressions/builtins#slice")]
    "container.slice.string": (Slice, [whole @ Value::String(text), Int(offset), Int(length)]) =>
        m.costing(whole.weight(), range(offset, length, text.len()).and_then(|range| text.get(range)));

    /// `slice` of bytes is `some` part if that starts inside the bytes and ends within them, and otherwise `none`.
    #[manual("expressions/builtins#slice")]
    "container.slice.bytes": (Slice, [whole @ Bytes(bytes), Int(offset), Int(length)]) =>
        m.costing(whole.weight(), range(offset, length, bytes.len()).map(|range| bytes[range].to_vec()));
}

const SPLIT_FUEL: u64 = 8;

/// The fuel for a pass over this many elements.
pub(super) fn work(elements: usize) -> u64 {
    elements as u64 / 2
}

impl Configuration<'_> {
    pub(super) fn paid_elements(&mut self, container: &Value) -> kernel::Vector<Value> {
        let elements = container.elements();
        self.fuel.burn(work(elements.len()));
        elements
    }
}

fn length(value: &Value) -> Option<usize> {
    match value {
        Value::String(text) => Some(text.len()),
        Bytes(bytes) => Some(bytes.len()),
        List(list) => Some(list.len()),
        Set(set) => Some(set.len()),
        Map(map) => Some(map.len()),
        _ => None,
    }
}

fn at_most(count: &kernel::Int, length: usize) -> usize {
    count.to_usize().map_or(length, |count| count.min(length))
}

fn range(offset: &kernel::Int, length: &kernel::Int, size: usize) -> Option<std::ops::Range<usize>> {
    let (start, end) = (offset.to_usize()?, (offset + length).to_usize()?);
    (start < size && end <= size).then_some(start..end)
}
