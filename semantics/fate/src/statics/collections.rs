//! Computations on lists and sets. The prefix `list:` or `set:` of a name does not restrict its operands.

use super::typed::{Operator, Term};
use super::types::{expect, expect_all};
use super::{Context, Kind, Reading, Type, computation, each, has_type};
use crate::syntax::{
    Call,
    Collection::{self, *},
    Node,
};
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn collection(cx: &mut Context, call: Call, operator: Collection) -> Term,
        match (operator, call.operands), at call.node.span, shown as has_type;

    /// `list:range` takes three integers, and is a list of integers.
    #[manual("types#collections", "compiler-names#computations"; observed)]
    "collections.range.type": (Range, bounds @ [_, _, _]) => {
        --- call.applies(Operator::Collection(Range), expect_all(cx, bounds, &Type::Int)?, Type::list(Type::Int))
    }

    /// `access` takes an index and a collection, or a pointer to one, and has the type of a member.
    #[manual("computations-collections#access")]
    "collections.access.type": (Access, [index, whole]) => {
        let index = expect(cx, index, &Type::Int)?;
        let whole = computation(cx, whole, Reading::Variable)?.followed();
        require let Some(element) = whole.ty.element().cloned(),
            else at whole.span, "expected a collection, found {}", whole.ty;
        --- call.applies(Operator::Collection(Access), [index, whole], element)
    }

    /// `add`, `remove` and `remove_each` take members and a collection, and have the type of the collection.
    #[manual("computations-collections#add-element", "computations-collections#remove-one-copy")]
    "collections.members.type": (Add | Remove | RemoveEach, [values @ .., whole]), if !values.is_empty() => {
        let (whole, element) = members(cx, whole)?;
        --- changed(call, operator, expect_all(cx, values, &element)?, whole)
    }

    /// `add_at` takes an index, a member and a list.
    #[manual("computations-collections#add-element-at")]
    "collections.add_at.type": (AddAt, [index, value, whole]) => {
        let (whole, element) = members(cx, whole)?;
        require matches!(whole.ty, Type::Collection(Kind::List, _)),
            else at whole.span, "expected a list, found {}", whole.ty;
        --- changed(call, AddAt, vec![expect(cx, index, &Type::Int)?, expect(cx, value, &element)?], whole)
    }

    /// `add_all` and `remove_all` take collections of either kind, and have the type of the last.
    #[manual("computations-collections#adding-members", "computations-collections#remove-all-also-in")]
    "collections.all.type": (AddAll | RemoveAll, [others @ .., whole]), if !others.is_empty() => {
        let (whole, element) = members(cx, whole)?;
        let others = each(others, |other| members(cx, other))?;
        require others.iter().all(|(_, theirs)| theirs.fits(&element)), else "expected collections of {element}";
        --- changed(call, operator, others.into_iter().map(|(other, _)| other).collect(), whole)
    }

    /// `sublist` takes two indices, `remove_at` one and `clear!` none. Each has the type of its collection.
    #[manual("computations-collections#sub-list", "computations-collections#remove-at")]
    "collections.indices.type": (Slice | RemoveAt | Clear, [indices @ .., whole]),
        if matches!((operator, indices.len()), (Slice, 2) | (RemoveAt, 1) | (Clear, 0)) => {
        --- changed(call, operator, expect_all(cx, indices, &Type::Int)?, members(cx, whole)?.0)
    }

    /// `count` and `index_of` take a member and a collection, and are integers. `is_member` is a Boolean.
    #[manual("computations-collections#count", "computations-collections#index-of",
        "computations-collections#is-member")]
    "collections.search.type": (Count | IndexOf | IsMember, [value, whole]) => {
        let (whole, element) = members(cx, whole)?;
        let ty = if operator == IsMember { Type::Bool } else { Type::Int };
        --- call.applies(Operator::Collection(operator), [expect(cx, value, &element)?, whole], ty)
    }

    /// `size` is an integer, and `is_empty` a Boolean.
    #[manual("computations-collections#size", "computations-collections#is-empty")]
    "collections.measure.type": (Size | IsEmpty, [whole]) => {
        let ty = if operator == IsEmpty { Type::Bool } else { Type::Int };
        --- call.applies(Operator::Collection(operator), [members(cx, whole)?.0], ty)
    }

    /// `shuffle` and `reverse` make a list, even of a set.
    #[manual("computations-collections#shuffle", "compiler-names#computations")]
    "collections.reorder.type": (Shuffle | Reverse, [whole]) => {
        let (whole, element) = members(cx, whole)?;
        --- call.applies(Operator::Collection(operator), [whole], Type::list(element))
    }

    /// `push_left` and `push_right` take a member and a collection, and make a list.
    #[manual("computations-collections#push-element")]
    "collections.push.type": (Push(_), [value, whole]) => {
        let (whole, element) = members(cx, whole)?;
        --- call.applies(Operator::Collection(operator), [expect(cx, value, &element)?, whole], Type::list(element))
    }

    /// `pop_left` and `pop_right` make a pair of a member and a collection.
    #[manual("computations-collections#pop-element", "computations-basics#structure-field-access")]
    "collections.pop.type": (Pop(_), [whole]) => {
        let (whole, element) = members(cx, whole)?;
        let ty = Type::cons(element, whole.ty.clone());
        --- call.applies(Operator::Collection(operator), [whole], ty)
    }

    /// Each operator takes the number of operands that the manual gives.
    #[manual("notations#disambiguation-and-variadic-operators")]
    "collections.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    /// Yields the collection, and the type of a member.
    pub(super) fn members(cx: &mut Context, node: &Node) -> (Term, Type), match node, at node.span;

    /// A collection is a list or a set, whichever prefix its operator has.
    #[manual("types#collections", "instructions-collections#collections"; observed)]
    "collections.operand": _ => {
        let term = computation(cx, node, Reading::Variable)?;
        require let Some(element) = term.ty.element().cloned(), else "expected a list or a set, found {}", term.ty;
        --- (term, element)
    }
}

/// An application that has the type of its last operand.
fn changed(call: Call, operator: Collection, operands: Vec<Term>, whole: Term) -> Term {
    let ty = whole.ty.clone();
    call.applies(Operator::Collection(operator), operands.into_iter().chain([whole]), ty)
}
