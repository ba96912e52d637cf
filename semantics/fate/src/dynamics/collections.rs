//! Computations on lists and sets.

use super::value::Value;
use crate::statics::Kind;
use std::collections::BTreeSet;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The first integer, and each that follows it by a step other than 0 without passing the second.
    primitive members "from i₁ to i₂ by i₃" = {
        let is_within = |i: &Int| if i3.is_negative() { i >= i2 } else { i <= i2 };
        std::iter::successors(Some(i1.clone()), |i| Some(i + i3)).take_while(is_within).map(Value::Int).collect()
    };

    /// The members whose position is at least the first and below the second.
    primitive members "Q from j₁ below j₂" = (j1..j2).filter_map(|j| Q.get(j).cloned()).collect();

    /// The members but the one at this position, which is below their number.
    primitive members "Q without position j" = Q.edited(|all| drop(all.remove(j)));

    /// The members that equal none of the values.
    primitive members "Q ∖ v*" = {
        let dropped = BTreeSet::from_iter(v_seq);
        Q.iter().filter(|member| !dropped.contains(member)).cloned().collect()
    };

    /// The members from the last to the first.
    primitive members "reversed(Q)" = Q.iter().rev().cloned().collect();

    /// The members in the next seeded order.
    vocabulary members "shuffled(Q)" = cx.shuffled(Q);

    /// The members of some collections, one collection after another.
    primitive value* "members(v*)" = v_seq.iter().flat_map(Value::each_member).cloned().collect();

    /// The position of the first member that equals the value, if one does.
    partial primitive count "position(v, K[Q])" = match K {
        Kind::List => Q.iter().position(|member| member == v),
        Kind::Set => Q.search(v).ok(),
    };

    /// Some member equals the value.
    #[inline]
    function condition "v ∈ K[Q]" { "v ∈ K[Q] ⇔ position(v, K[Q]) = _" }

    /// The number of members that equal the value.
    primitive count "occurrences(v, K[Q])" = match K {
        Kind::List => Q.iter().filter(|member| *member == v).count(),
        Kind::Set => Q.search(v).iter().len(),
    };

    /// The index, brought between 0 and a size.
    #[inline]
    function count "i clamped to ℓ" as clamped {
        "i clamped to ℓ = 0" if "i < 0";
        "j clamped to ℓ = j" if "j ≤ ℓ";
        "i clamped to ℓ = ℓ";
    }

    /// The collection without the first member that equals each of the values in turn.
    function value "K[Q] less v*" {
        "K[Q] less ε = K[Q]";
        "K[Q] less v v* = K[Q without position j] less v*" if "j = position(v, K[Q])";
        "K[Q] less v v* = K[Q] less v*";
    }

    rules members for step {
        /// `range` counts up or down from its first bound by its step, as far as its second bound, which it includes.
        #[manual("types#collections"; observed)]
        "collections.range": "(list:range i₁ i₂ i₃) ⟶ list[from i₁ to i₂ by i₃]" if "i₃ ≠ 0";

        /// A step of 0 has no meaning.
        #[manual("types#collections")]
        "collections.range.step": r#"(list:range i₁ i₂ 0) ⟶ undefined: "the step of a range is 0""#;

        /// `access` is the member at an index, counted from 0. The members of a set are in ascending order.
        #[manual("computations-collections#access", "computations-collections#access-constant-index")]
        "collections.access": "(list:access j K[Q]) ⟶ Q[j]" if "j < |Q|";

        /// It fails at an index that the collection does not have.
        #[manual("computations-collections#access")]
        #[otherwise]
        "collections.access.out_of_range": "(list:access i K[Q]) ⟶ failed: no index i among |Q|";

        /// `add` puts members at the end of a list in order, or into a set that lacks them.
        #[manual("computations-collections#add-element", "instructions-collections#adding-a-member")]
        "collections.add": "(list:add v* K[Q]) ⟶ K[Q] plus v*";

        /// `add_at` puts a member at an index, or at the nearer end if the list has no such index.
        #[manual("computations-collections#add-element-at", "instructions-collections#adding-a-member-at-index")]
        "collections.add_at": "(list:add_at i v list[Q]) ⟶ list[Q with v inserted at (i clamped to |Q|)]";

        /// `add_all` adds the members of each other collection, in order.
        #[manual("computations-collections#adding-members", "instructions-collections#adding-members")]
        "collections.add_all": "(list:add_all v* K[Q]) ⟶ K[Q] plus members(v*)";

        /// `sublist` keeps the members whose index is at least the first bound and below the second.
        #[manual("computations-collections#sub-list", "instructions-collections#sublist")]
        "collections.sublist": "(list:sublist i₁ i₂ K[Q]) ⟶ K[Q from (i₁ clamped to |Q|) below (i₂ clamped to |Q|)]";

        /// `shuffle` lists the members in an order that depends only on the seed.
        #[manual("computations-collections#shuffle", "instructions-collections#shuffle")]
        "collections.shuffle": "(list:shuffle K[Q]) ⟶ list[shuffled(Q)]";

        /// `reverse` lists the members from the last to the first.
        #[manual("instructions-collections#reversing-lists")]
        "collections.reverse": "(list:reverse K[Q]) ⟶ list[reversed(Q)]";

        /// `count` is the number of members that equal the value.
        #[manual("computations-collections#count")]
        "collections.count": "(list:count v K[Q]) ⟶ occurrences(v, K[Q])";

        /// `index_of` is the index of the first member that equals the value.
        #[manual("computations-collections#index-of")]
        "collections.index_of": "(list:index_of v K[Q]) ⟶ j" if "j = position(v, K[Q])";

        /// With no such member it is -1, as in the manual's own sequences that search a list.
        #[manual("computations-collections#index-of", "sequences#sequences-and-procedures")]
        #[otherwise]
        "collections.index_of.absent": "(list:index_of v K[Q]) ⟶ -1";

        /// `is_member` holds when some member equals the value.
        #[manual("computations-collections#is-member")]
        "collections.is_member": "(list:is_member v K[Q]) ⟶ whether v ∈ K[Q]";

        /// `size` is the number of members.
        #[manual("computations-collections#size")]
        "collections.size": "(list:size K[Q]) ⟶ |Q|";

        /// `is_empty` holds when there is none.
        #[manual("computations-collections#is-empty")]
        "collections.is_empty": "(list:is_empty K[Q]) ⟶ whether |Q| = 0";

        /// `remove` drops the first member that equals each value, if there is one.
        #[manual("computations-collections#remove-one-copy", "instructions-collections#removing-member")]
        "collections.remove": "(list:remove v* K[Q]) ⟶ K[Q] less v*";

        /// `remove_each` drops every member that equals one of the values.
        #[manual("computations-collections#remove-all-copies", "instructions-collections#removing-members")]
        "collections.remove_each": "(list:remove_each v* K[Q]) ⟶ K[Q ∖ v*]";

        /// `remove_all` drops every member that one of the other collections has.
        #[manual("computations-collections#remove-all-also-in")]
        "collections.remove_all": "(list:remove_all v* K[Q]) ⟶ K[Q ∖ members(v*)]";

        /// `remove_at` drops the member at an index.
        #[manual("computations-collections#remove-at", "instructions-collections#removing-at-index")]
        "collections.remove_at": "(list:remove_at j K[Q]) ⟶ K[Q without position j]" if "j < |Q|";

        /// The manual does not say whether it fails or does nothing at any other index.
        #[manual("computations-collections#remove-at")]
        #[otherwise]
        "collections.remove_at.out_of_range":
            r#"(list:remove_at i K[Q]) ⟶ undefined: "there is no member to remove at this index""#;

        /// `push_left` puts a member before the first, and `push_right` after the last.
        #[manual("computations-collections#push-element", "instructions-collections#push-element")]
        "collections.push": "(list:push_left v K[Q]) ⟶ list[v Q]" or "(list:push_right v K[Q]) ⟶ list[Q v]";

        /// `pop_left` pairs the first member with the others, and `pop_right` the last.
        #[manual("computations-collections#pop-element", "instructions-collections#pop-element")]
        "collections.pop": "(list:pop_left K[v Q]) ⟶ (v . K[Q])" or "(list:pop_right K[Q v]) ⟶ (v . K[Q])";

        /// Popping an empty collection fails.
        #[manual("instructions-collections#pop-element")]
        "collections.pop.empty": r#"(ω K[ε]) ⟶ failed: "an empty collection has no member to pop""#
            if "ω ∈ {list:pop_left, list:pop_right}";

        /// `clear!` leaves no member.
        #[manual("instructions-collections#emptying-collections")]
        "collections.clear": "(list:clear K[Q]) ⟶ K[ε]";
    }
}
