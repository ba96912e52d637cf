//! Sets, lists and maps, and what strings and bytes share with them.

use super::{meter, show};
use crate::statics::typed::{Container, Op};
use crate::syntax::tree::Backing;
use stepwright_kernel::notation::semantics;

const BRACKETS: [&str; 3] = ["[", "; ", "]"];

semantics! {
    in dynamics;

    form redex "[v*]" match (Op::Container(Container::List), v_seq), printed show::listed(BRACKETS, v_seq, out);
    form redex "[v*] : set" match (Op::Container(Container::Set), v_seq), printed show::listed(BRACKETS, v_seq, out);
    /// Also a big map.
    form redex "[v*] : map" match (Op::Container(Container::Map(Backing::Map | Backing::BigMap)), v_seq),
        printed show::listed(BRACKETS, v_seq, out);
    form redex "[v*] : iterable_big_map" match (Op::Container(Container::Map(Backing::IterableBigMap)), v_seq),
        printed show::listed(BRACKETS, v_seq, out);
    form redex "v[k]" match (Op::Container(Container::Get), [v, k]);
    form redex "contains(v, k)" match (Op::Container(Container::Contains), [v, k]);
    /// Also `count`.
    form redex "length(v)" match (Op::Container(Container::Length), [v]);
    form redex "add(v, k)" match (Op::Container(Container::Add), [v, k]);
    form redex "put(v, k, v′)" match (Op::Container(Container::Put), [v, k, v_p]);
    form redex "remove(v, k)" match (Op::Container(Container::Remove), [v, k]);
    form redex "update(v, v₁, v₂)" match (Op::Container(Container::Update), [v, v1, v2]);
    /// The new value of a field of an asset after `+=`.
    form redex "add_all(v, v′)" match (Op::Container(Container::AddAll), [v, v_p]);
    /// The new value of a field of an asset after `-=`.
    form redex "remove_all(v, v′)" match (Op::Container(Container::RemoveAll), [v, v_p]);
    form redex "prepend(v, v′)" match (Op::Container(Container::Prepend), [v, v_p]);
    form redex "reverse(v)" match (Op::Container(Container::Reverse), [v]);
    form redex "concat(v₁, v₂)" match (Op::Container(Container::Concat), [v1, v2]);
    form redex "nth(v, v′)" match (Op::Container(Container::Nth), [v, v_p]);
    form redex "head(v, v′)" match (Op::Container(Container::Head), [v, v_p]);
    form redex "tail(v, v′)" match (Op::Container(Container::Tail), [v, v_p]);
    form redex "slice(v, v₁, v₂)" match (Op::Container(Container::Slice), [v, v1, v2]);

    rules containers for step {
        /// A list literal keeps its elements in order.
        #[manual("types#list")]
        "list.make": "[v*] ⟶ value [v*]";

        /// A set literal holds each element once.
        #[manual("types#set")]
        "set.make": "[v*] : set ⟶ set[v*]";

        /// A map literal holds the first value that it gives for each key.
        #[manual("types#map"; observed)]
        "map.make": "[v*] : map ⟶ map[v*]" or "[v*] : iterable_big_map ⟶ iterable_big_map[v*]";

        /// `m[k]` is `some` value under the key, or `none`.
        #[manual("operators/access#a[b]/map", "expressions/asset#A[k]")]
        "map.get": "M[k] ⟶ some(v)" if "v = M(k)" or "M[k] ⟶ none" if "k ∉ M";

        /// `contains` looks for a key in a map or a collection.
        #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
        "map.contains": "contains(M, k) ⟶ whether k ∈ M";

        /// `contains` looks for an element in a set, or a key in an aggregate or a partition.
        #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
        "set.contains": "contains(S, v) ⟶ whether v ∈ S";

        /// `contains` looks for an element in a list, or a key in a view.
        #[manual("expressions/builtins#contains", "expressions/asset#A.contains")]
        "list.contains": "contains([v*], k) ⟶ whether for some v: compare(v, k) = 0"
            metered burning(meter::pass(v_seq.len()) * (1 + k.weight()));

        /// `length` and `count` give the number of elements, characters or bytes.
        #[manual("expressions/builtins#length", "expressions/asset#A.count")]
        "container.length": "length(L) ⟶ |L|" or "length(S) ⟶ |S|" or "length(M) ⟶ |M|"
            or "length(w) ⟶ |w|" or "length(b) ⟶ |b|";

        /// `add`, and `update` with `true`, put an element in a set, unless it is there.
        #[manual("instructions/containers#S.add", "instructions/containers#S.update", "expressions/builtins#add")]
        "set.add": "add(S, v) ⟶ S ∪ {v}" metered growing() or "update(S, true, v) ⟶ S ∪ {v}" metered growing();

        /// `remove`, and `update` with `false`, take an element out of a set, if it is there.
        #[manual("instructions/containers#S.remove", "instructions/containers#S.update", "expressions/builtins#remove")]
        "set.remove": "remove(S, v) ⟶ S ∖ {v}" or "update(S, false, v) ⟶ S ∖ {v}";

        /// `put` gives a key a value, in the place of any other. In an iterable big map, a new key goes last.
        #[manual("instructions/containers#M.put", "expressions/builtins#put")]
        "map.put": "put(M, k, v) ⟶ M[k ↦ v]" metered growing();

        /// `update` with `some` value gives a key that value, as `put` does.
        #[manual("instructions/containers#M.update", "expressions/builtins#update")]
        "map.update": "update(M, k, some(v)) ⟶ M[k ↦ v]" metered growing();

        /// `remove`, and `update` with `none`, take a key out. In an iterable big map, the last key takes its place.
        #[manual("instructions/containers#M.remove", "instructions/containers#M.update", "expressions/builtins#remove")]
        "map.remove": "remove(M, k) ⟶ M ∖ k" or "update(M, k, none) ⟶ M ∖ k";

        /// `+=` on a set field adds each element.
        #[manual("instructions/asset#A.update/basic-containers")]
        "set.add-all": "add_all(S, v) ⟶ S with each of Q" if "Q = elements(v)" metered adding(Q.len());

        /// `-=` on a set field removes each element.
        #[manual("instructions/asset#A.update/basic-containers")]
        "set.remove-all": "remove_all(S, v) ⟶ S without each of Q" if "Q = elements(v)" metered going_through(Q.len());

        /// `+=` on a map field puts each entry in turn.
        #[manual("instructions/asset#A.update/basic-containers")]
        "map.put-all": "add_all(M, v) ⟶ M with each of Q" if "Q = elements(v)" metered adding(Q.len());

        /// `-=` on a map field removes each key.
        #[manual("instructions/asset#A.update/basic-containers")]
        "map.remove-all": "remove_all(M, v) ⟶ M without each of Q" if "Q = elements(v)" metered going_through(Q.len());

        /// `prepend` puts an element first.
        #[manual("instructions/containers#L.prepend", "expressions/builtins#prepend")]
        "list.prepend": "prepend(L, v) ⟶ v :: L" metered growing();

        /// `reverse` turns a list around.
        #[manual("instructions/containers#L.reverse", "expressions/builtins#reverse")]
        "list.reverse": "reverse(L) ⟶ L backwards" metered going_through(L.len());

        /// `concat` puts the second list after the first.
        #[manual(
            "instructions/containers#L.concat", "instructions/containers#L.concat/list",
            "expressions/builtins#concat/list"
        )]
        "list.concat": "concat(L₁, L₂) ⟶ L₁ ++ L₂" metered adding(L1.len().min(L2.len()));

        /// `concat` joins two strings.
        #[manual("expressions/builtins#concat/string", "instructions/containers#L.concat/string")]
        "container.concat.string": "concat(w₁, w₂) ⟶ w₁ ++ w₂" metered growing();

        /// `concat` joins two sequences of bytes.
        #[manual("expressions/builtins#concat/bytes", "instructions/containers#L.concat/bytes")]
        "container.concat.bytes": "concat(b₁, b₂) ⟶ b₁ ++ b₂" metered growing();

        /// `nth` counts from 0, and is `none` past the end.
        #[manual("expressions/builtins#nth", "expressions/asset#A.nth")]
        "list.nth": "nth(L, n) ⟶ some(L(n))" if "n < |L|" or "nth(L, n) ⟶ none" if "n ≥ |L|";

        /// `head` keeps the first elements, or all if there are too few.
        #[manual("expressions/builtins#head", "expressions/asset#A.head")]
        "list.head": "head(L, n) ⟶ L[0 .. min(n, |L|)]" metered burning(meter::SPLIT);

        /// `tail` keeps the last elements in their order, or all if there are too few.
        #[manual("expressions/builtins#tail", "expressions/asset#A.tail")]
        "list.tail": "tail(L, n) ⟶ L[max(0, |L| − n) .. |L|]" metered burning(meter::SPLIT);

        /// `slice` of a string is `some` part if that starts inside the string and ends within it, and otherwise
        /// `none`.
        #[manual("expressions/builtins#slice")]
        "container.slice.string": "slice(w, i, n) ⟶ some(w[i .. i + n])" if "i < |w|", "i + n ≤ |w|"
                metered burning(meter::text(w.len()))
            or "slice(w, i, n) ⟶ none" if "i ≥ |w| ∨ i + n > |w|" metered burning(meter::text(w.len()));

        /// `slice` of bytes is `some` part if that starts inside the bytes and ends within them, and otherwise `none`.
        #[manual("expressions/builtins#slice")]
        "container.slice.bytes": "slice(b, i, n) ⟶ some(b[i .. i + n])" if "i < |b|", "i + n ≤ |b|"
                metered burning(meter::text(b.len()))
            or "slice(b, i, n) ⟶ none" if "i ≥ |b| ∨ i + n > |b|" metered burning(meter::text(b.len()));
    }
}
