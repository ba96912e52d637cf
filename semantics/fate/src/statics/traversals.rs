//! Computations that apply a lambda along collections.

use super::collections::members;
use super::ty::{all_fit, spell};
use super::typed::{Operator, Term, Traversal};
use super::types::expect;
use super::{Context, Kind, Type, has_type, lambdas};
use crate::syntax::{Call, Form, Node, Walk::*};
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn traversal(cx: &mut Context, call: Call) -> Term,
        match (how(call).walk, call.operands), at call.node.span, shown as has_type;

    /// `map` takes a lambda of a member, and is a collection of its results.
    #[manual("compiler-names#computations"; observed)]
    "traversals.map.type": (Map, [function, whole]) => {
        let (whole, element) = members(cx, whole)?;
        let (function, result) = taking(cx, function, &indexed(call, element))?;
        --- applies(call, [function, whole], gathered(cx, call, result)?)
    }

    /// `filter` takes a test of a member, and has the type of its collection. `partition` is a pair of them.
    #[manual("computations-collections#filter-elements", "computations-collections#partition")]
    "traversals.filter.type": (walk @ (Filter | Partition), [test, whole]) => {
        let (whole, element) = members(cx, whole)?;
        let (test, result) = taking(cx, test, &indexed(call, element))?;
        require result.fits(&Type::Bool), else at test.span, "this lambda must give a bool, and gives {result}";
        let ty = if walk == Filter { whole.ty.clone() } else { Type::cons(whole.ty.clone(), whole.ty.clone()) };
        --- applies(call, [test, whole], ty)
    }

    /// A fold takes a lambda of the result so far and a member, a first result and a collection.
    #[manual("computations-collections#fold-over-collection")]
    "traversals.fold.type": (Fold(_), [function, first, whole]) => {
        let (whole, element) = members(cx, whole)?;
        let (function, result, parameters) = lambdas::function(cx, function)?;
        require all_fit(&[result.clone(), element.clone()], &parameters),
            else at function.span, "this lambda must take ({result} {element}), and takes ({})", spell(&parameters);
        --- applies(call, [function, expect(cx, first, &result)?, whole], result)
    }

    /// `merge` takes a lambda of a member of each of two collections, and is a collection of its results.
    #[manual("computations-collections#merge-collections", "computations-collections#merge-collections-indexed")]
    "traversals.merge.type": (Merge, [function, left, right]) => {
        let ((left, x), (right, y)) = (members(cx, left)?, members(cx, right)?);
        let (function, result) = taking(cx, function, &[indexed(call, x), vec![y]].concat())?;
        --- applies(call, [function, left, right], gathered(cx, call, result)?)
    }

    /// `safe_merge` also takes a default member after each collection. Indexed, its lambda takes an index for each.
    #[manual("computations-collections#safe-merge-collections",
        "computations-collections#safe-merge-collections-indexed")]
    "traversals.safe_merge.type": (SafeMerge, [function, left, left_default, right, right_default]) => {
        let ((left, x), (right, y)) = (members(cx, left)?, members(cx, right)?);
        let (left_default, right_default) = (expect(cx, left_default, &x)?, expect(cx, right_default, &y)?);
        let (function, result) = taking(cx, function, &[indexed(call, x), indexed(call, y)].concat())?;
        --- applies(call, [function, left, left_default, right, right_default], gathered(cx, call, result)?)
    }

    /// `sort` takes a lambda from two members to an integer, and makes a list.
    #[manual("instructions-collections#sort", "computations-collections#sort")]
    "traversals.sort.type": (Sort, [order, whole]) => {
        let (whole, element) = members(cx, whole)?;
        let (order, result) = taking(cx, order, &[element.clone(), element.clone()])?;
        require result.fits(&Type::Int), else at order.span, "this lambda must give an int, and gives {result}";
        --- applies(call, [order, whole], Type::list(element))
    }

    /// Each operator takes the number of operands that the manual gives.
    #[manual("notations#disambiguation-and-variadic-operators")]
    "traversals.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    /// Yields the lambda and its result.
    fn taking(cx: &mut Context, node: &Node, arguments: &[Type]) -> (Term, Type), match node, at node.span;

    /// The lambda takes what the operator gives it: members, after their index if the operator is indexed.
    #[manual("computations-collections#filter-elements", "computations-collections#filter-elements-indexed")]
    "traversals.lambda": _ => {
        let (function, result, parameters) = lambdas::function(cx, node)?;
        require all_fit(arguments, &parameters),
            else "this lambda must take ({}), and takes ({})", spell(arguments), spell(&parameters);
        --- (function, result)
    }
}

judgements! {
    fn gathered(cx: &mut Context, call: Call, result: Type) -> Type, match how(call).into, at call.node.span;

    /// The prefix of a map or a merge says what it makes. To make a set, the results must be comparable.
    #[manual("computations-collections#merge-collections", "types#collections")]
    "traversals.results": kind => {
        require kind == Kind::List || result.is_comparable(),
            else "`{}` makes a set, and {result} is not comparable", call.name;
        --- Type::Collection(kind, Rc::new(result))
    }
}

fn how(call: Call) -> Traversal {
    let into = if call.name.starts_with("set:") { Kind::Set } else { Kind::List };
    let walk = if let Form::Walk(walk) | Form::IndexedWalk(walk) = call.form { walk } else { Map };
    Traversal { walk, indexed: call.form == Form::IndexedWalk(walk), into }
}

fn indexed(call: Call, element: Type) -> Vec<Type> {
    how(call).indexed.then_some(Type::Int).into_iter().chain([element]).collect()
}

fn applies(call: Call, operands: impl IntoIterator<Item = Term>, ty: Type) -> Term {
    call.applies(Operator::Traversal(how(call)), operands, ty)
}
