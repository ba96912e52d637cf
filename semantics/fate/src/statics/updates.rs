//! Instructions on collections. Each is the computation of the same name, applied to a reference in place.

use super::addresses::reference;
use super::typed::{Op, Term};
use super::{Context, Judged, Reading, Type, computation, each, has_type, on_collections};
use crate::syntax::{Call, Collection::*, Form, Node, Walk::Partition};
use stepwright_kernel::{Derivation, judgements};

judgements! {
    pub(super) fn update(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `pop_left!` and `pop_right!` take a collection, and a reference that can hold a member.
    #[manual("instructions-collections#pop-element")]
    "updates.pop.type": (Form::Collection(Pop(_)), [_, holder]) => {
        let popped = on_collections(cx, Call { operands: &call.operands[..1], ..call })?;
        let (holder, ty) = reference(cx, holder)?;
        require popped.subject().element().is_some_and(|element| element.fits(&ty)),
            else at holder.span, "{ty} cannot hold a member of {}", popped.subject();
        --- in_place(cx, call, popped, Some(holder))?
    }

    /// `partition!` takes a test and two references to collections of the same members.
    #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
    "updates.partition.type": (Form::Walk(Partition) | Form::IndexedWalk(Partition), [_, _, others]) => {
        let parted = on_collections(cx, Call { operands: &call.operands[..2], ..call })?;
        let (others, ty) = reference(cx, others)?;
        require ty.element() == parted.subject().element(),
            else at others.span, "expected {}, found {ty}", parted.subject();
        --- in_place(cx, call, parted, Some(others))?
    }

    /// Those two instructions take one more operand than their computations.
    #[manual("instructions-collections#pop-element", "instructions-collections#partition")]
    "updates.malformed": (Form::Collection(Pop(_)) | Form::Walk(Partition) | Form::IndexedWalk(Partition), _) => {
        reject "{}", call.usage()
    }

    /// `shuffle!` of several lists shuffles each in turn.
    #[manual("instructions-collections#shuffle")]
    "updates.shuffle": (Form::Collection(Shuffle), lists @ [_, _, ..]) => {
        --- call.does(Op::Block(each(lists, |list| update(cx, Call { operands: std::slice::from_ref(list), ..call }))?))
    }

    /// Given a member rather than a collection, `remove_all!` is `remove_each!`.
    #[manual("instructions-collections#removing-members")]
    "updates.remove_all": (Form::Collection(RemoveAll), [value, whole]), if is_member(cx, value, whole) => {
        --- update(cx, Call { form: Form::Collection(RemoveEach), ..call })?
    }

    /// Any other instruction takes the operands of its computation, whose result must have the type of the collection.
    #[manual("instructions-collections#collections", "instructions-collections#reversing-lists")]
    "updates.same.type": _ => {
        let changed = on_collections(cx, call)?;
        require changed.ty == *changed.subject(), else "`{}` takes a list, since a set keeps its own order", call.name;
        --- in_place(cx, call, changed, None)?
    }
}

judgements! {
    fn in_place(cx: &mut Context, call: Call, computed: Term, second: Option<Term>) -> Term,
        match call, at call.node.span;

    /// The collection that an instruction changes is a reference.
    #[manual("instructions-collections#collections")]
    "updates.reference": _ => {
        require let Some(update) = computed.in_place(second),
            else "`{}` changes its collection, which must be a reference", call.name;
        --- update
    }
}

/// Whether `value` is not a collection of the members of `whole`. Asking leaves nothing in the derivation.
fn is_member(cx: &mut Context, value: &Node, whole: &Node) -> bool {
    let derivation = std::mem::replace(&mut cx.derivation, Derivation::new(false));
    let mut type_of = |node| -> Judged<Type> { Ok(computation(cx, node, Reading::Either)?.ty) };
    let types = (type_of(value), type_of(whole));
    cx.derivation = derivation;
    match types {
        (Ok(value), Ok(whole)) => !value.element().zip(whole.element()).is_some_and(|(theirs, ours)| theirs.fits(ours)),
        _ => false,
    }
}
