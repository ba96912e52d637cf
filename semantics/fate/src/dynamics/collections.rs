//! Computations on lists and sets.

use super::bools::truly;
use super::machine::{
    Control::{self, Return},
    Machine, failed, undefined,
};
use super::members::Members;
use super::value::Value::{self, Collection, Int};
use crate::statics::Kind::{self, List, Set};
use crate::syntax::{
    self,
    Collection::*,
    Side::{self, Left},
};
use std::collections::BTreeSet;
use stepwright_kernel::{self as kernel, reductions};

reductions! {
    pub(super) fn apply<'p>(operator: syntax::Collection, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `range` counts up from its first bound by its step, as far as its second bound, which it includes.
    #[manual("types#collections"; observed)]
    "collections.range": (Range, [Int(first), Int(last), Int(step)]), if *step > kernel::Int::ZERO =>
        made(List, std::iter::successors(Some(first.clone()), |n| Some(n + step)).take_while(|n| n <= last).map(Int));

    /// A step that is not positive has no meaning.
    #[manual("types#collections")]
    "collections.range.step": (Range, _) => undefined(m, "the step of a range is not positive");

    /// `access` is the member at an index, counted from 0. The members of a set are in ascending order.
    #[manual("computations-collections#access", "computations-collections#access-constant-index")]
    "collections.access": (Access, [Int(index), whole]),
        if let Some(member) = index.to_usize().and_then(|i| whole.part(i)) =>
        Return(member.clone());

    /// It fails at an index that the collection does not have.
    #[manual("computations-collections#access")]
    "collections.access.out_of_range": (Access, [Int(index), whole]) => out_of_range(m, index, whole.length());

    /// `add` puts members at the end of a list in order, or into a set that lacks them.
    #[manual("computations-collections#add-element", "instructions-collections#adding-a-member")]
    "collections.add": (Add, [values @ .., whole @ Collection(kind, _)]) =>
        Return(Value::extended(*kind, whole.members(), values.to_vec()));

    /// `add_at` puts a member at an index, or at the nearer end if the list has no such index.
    #[manual("computations-collections#add-element-at", "instructions-collections#adding-a-member-at-index")]
    "collections.add_at": (AddAt, [Int(index), value, whole]) =>
        edited(List, whole, |list| list.insert(clamped(index, whole), value.clone()));

    /// `add_all` adds the members of each other collection, in order.
    #[manual("computations-collections#adding-members", "instructions-collections#adding-members")]
    "collections.add_all": (AddAll, [others @ .., whole @ Collection(kind, _)]) =>
        Return(Value::extended(*kind, whole.members(), others.iter().flat_map(Value::each_member)));

    /// `sublist` keeps the members whose index is at least the first bound and below the second.
    #[manual("computations-collections#sub-list", "instructions-collections#sublist")]
    "collections.sublist": (Slice, [Int(start), Int(end), whole @ Collection(kind, _)]) =>
        made(*kind, (clamped(start, whole)..clamped(end, whole)).filter_map(|index| whole.part(index).cloned()));

    /// `shuffle` lists the members in an order that depends only on the seed.
    #[manual("computations-collections#shuffle", "instructions-collections#shuffle")]
    "collections.shuffle": (Shuffle, [Collection(_, members)]) => Return(Value::ordered(List, m.shuffled(members)));

    /// `reverse` lists the members from the last to the first.
    #[manual("instructions-collections#reversing-lists")]
    "collections.reverse": (Reverse, [Collection(_, members)]) => made(List, members.iter().rev().cloned());

    /// `count` is the number of members that equal the value.
    #[manual("computations-collections#count")]
    "collections.count": (Count, [value, Collection(kind, members)]) =>
        Return(Int(count(value, *kind, members).into()));

    /// `index_of` is the index of the first member that equals the value.
    #[manual("computations-collections#index-of")]
    "collections.index_of": (IndexOf, [value, Collection(kind, members)]),
        if let Some(index) = find(value, *kind, members) =>
        Return(Int(index.into()));

    /// With no such member it is -1, as in the manual's own sequences that search a list.
    #[manual("computations-collections#index-of", "sequences#sequences-and-procedures")]
    "collections.index_of.absent": (IndexOf, _) => Return(Int((-1).into()));

    /// `is_member` holds when some member equals the value.
    #[manual("computations-collections#is-member")]
    "collections.is_member": (IsMember, [value, Collection(kind, members)]) =>
        truly(find(value, *kind, members).is_some());

    /// `size` is the number of members.
    #[manual("computations-collections#size")]
    "collections.size": (Size, [whole]) => Return(Int(whole.length().into()));

    /// `is_empty` holds when there is none.
    #[manual("computations-collections#is-empty")]
    "collections.is_empty": (IsEmpty, [whole]) => truly(whole.length() == 0);

    /// `remove` drops the first member that equals each value, if there is one.
    #[manual("computations-collections#remove-one-copy", "instructions-collections#removing-member")]
    "collections.remove": (Remove, [values @ .., whole @ Collection(kind, _)]) =>
        edited(*kind, whole, |members| values.iter().for_each(|value| remove_first(value, *kind, members)));

    /// `remove_each` drops every member that equals one of the values.
    #[manual("computations-collections#remove-all-copies", "instructions-collections#removing-members")]
    "collections.remove_each": (RemoveEach, [values @ .., Collection(kind, members)]) =>
        without(values.to_vec(), *kind, members);

    /// `remove_all` drops every member that one of the other collections has.
    #[manual("computations-collections#remove-all-also-in")]
    "collections.remove_all": (RemoveAll, [others @ .., Collection(kind, members)]) =>
        without(others.iter().flat_map(Value::each_member), *kind, members);

    /// `remove_at` drops the member at an index.
    #[manual("computations-collections#remove-at", "instructions-collections#removing-at-index")]
    "collections.remove_at": (RemoveAt, [Int(index), whole @ Collection(kind, _)]),
        if let Some(index) = index.to_usize(), if index < whole.length() =>
        edited(*kind, whole, |members| drop(members.remove(index)));

    /// The manual does not say whether it fails or does nothing at any other index.
    #[manual("computations-collections#remove-at")]
    "collections.remove_at.out_of_range": (RemoveAt, _) => undefined(m, "there is no member to remove at this index");

    /// `push_left` puts a member before the first, and `push_right` after the last.
    #[manual("computations-collections#push-element", "instructions-collections#push-element")]
    "collections.push": (Push(side), [value, whole]) =>
        edited(List, whole, |list| list.insert(if side == Left { 0 } else { list.len() }, value.clone()));

    /// `pop_left` pairs the first member with the others, and `pop_right` the last.
    #[manual("computations-collections#pop-element", "instructions-collections#pop-element")]
    "collections.pop": (Pop(side), [whole @ Collection(kind, _)]),
        if let Some((member, rest)) = popped(side, whole.members()) =>
        Return(Value::pair(member, Value::ordered(*kind, rest)));

    /// Popping an empty collection fails.
    #[manual("instructions-collections#pop-element")]
    "collections.pop.empty": (Pop(_), _) => failed(m, "an empty collection has no member to pop");

    /// `clear!` leaves no member.
    #[manual("instructions-collections#emptying-collections")]
    "collections.clear": (Clear, [Collection(kind, _)]) => made(*kind, []);
}

pub(super) fn out_of_range<'p>(m: &Machine, index: &kernel::Int, length: usize) -> Control<'p> {
    failed(m, format!("there is no index {index} in a collection of {length}"))
}

/// A collection of members that are already in its order.
pub(super) fn made<'p>(kind: Kind, members: impl IntoIterator<Item = Value>) -> Control<'p> {
    Return(Value::ordered(kind, members.into_iter().collect()))
}

fn edited<'p>(kind: Kind, whole: &Value, edit: impl FnOnce(&mut Members)) -> Control<'p> {
    let mut members = whole.members();
    edit(&mut members);
    Return(Value::ordered(kind, members))
}

fn without<'p>(dropped: impl IntoIterator<Item = Value>, kind: Kind, members: &Members) -> Control<'p> {
    let dropped: BTreeSet<Value> = dropped.into_iter().collect();
    made(kind, members.iter().filter(|member| !dropped.contains(member)).cloned())
}

/// The index, brought between 0 and the size of the collection.
pub(super) fn clamped(index: &kernel::Int, whole: &Value) -> usize {
    if index.is_negative() { 0 } else { index.to_usize().unwrap_or(usize::MAX).min(whole.length()) }
}

fn find(value: &Value, kind: Kind, members: &Members) -> Option<usize> {
    match kind {
        List => members.iter().position(|member| member == value),
        Set => members.search(value).ok(),
    }
}

fn remove_first(value: &Value, kind: Kind, members: &mut Members) {
    if let Some(index) = find(value, kind, members) {
        members.remove(index);
    }
}

fn count(value: &Value, kind: Kind, members: &Members) -> usize {
    match kind {
        List => members.iter().filter(|member| *member == value).count(),
        Set => find(value, kind, members).iter().len(),
    }
}

fn popped(side: Side, mut members: Members) -> Option<(Value, Members)> {
    let last = members.len().checked_sub(1)?;
    Some((members.remove(if side == Left { 0 } else { last }), members))
}
