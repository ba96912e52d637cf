//! What every chapter of the typing rules uses: stacks, instructions, and the vocabulary that touches the context.

use super::context::{Checker, Dialect, Place};
use crate::data::{self, Cell, LARGEST_TYPE, Operands, Stack};
use crate::syntax::{Head, Node};
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Γ says where the code stands, and within a sequence what stack the instructions so far have left.
    context "Γ": Checker;

    /// The type of a stack.
    sort stack_type "S": Stack, shown it;
    /// The empty stack.
    form stack_type "[]" = Stack::Empty;
    form stack_type "τ : S" match Stack::On(cell) if let Cell { top: tau, rest: S } = &**cell, make S.under(tau);
    /// What code leaves if it always fails. It can stand for any stack.
    form stack_type "⊥" = Stack::Failed;

    /// The stack with these types on it, the first on top.
    primitive stack_type "τ* ++ S" = S.clone().under_all(tau_seq);

    /// The first j types of the stack, if it has that many.
    partial primitive type* "top(j, S)" =
        Some(Vec::from_iter(S.types().take(j).cloned())).filter(|types| types.len() == j);

    /// The stack without its first j types, if it has that many.
    partial primitive stack_type "below(j, S)" = S.tails().nth(j).cloned();

    /// The protocol allows a type 2001 nodes at most.
    primitive condition "τ is small" = tau.size() <= LARGEST_TYPE;

    /// An instruction. A `c` is a sequence of them, in braces.
    sort instruction "i c": Node, shown it, separator " ; ", matched it.parts();
    #[placed]
    form instruction "op" match (Head::Prim(op), []), make Node::apply(op, [], span);
    #[placed]
    form instruction "{ i* }" match (Head::Seq, i_seq), make Node::new(Head::Seq, i_seq, span);

    /// On a stack of the first type, the instruction leaves one of the second. It does not hold where it has no rule.
    partial judgement instruction "Γ ⊢ i :: S ⇒ S′", gives "S′", yields i: Operands, at i.span();

    /// Where code stands.
    sort place "ω": Place;
    /// The code of a script whose parameter is written t, and denotes τ.
    form place "the code of t, τ" = Place::Code(t, tau);
    form place "a view" = Place::View;
    /// Data that a request or a case gives, such as an argument.
    form place "a request" = Place::Request;
    form place "a lambda" = Place::Lambda;

    /// Where this code stands.
    vocabulary place "place(Γ)" = cx.scope.place.clone();

    /// The context of code that stands elsewhere.
    vocabulary context "Γ in ω" = cx.scope.place = omega.clone();

    /// The stack that the sequence has left so far.
    vocabulary stack_type "stack(Γ)" = cx.scope.stack.clone();

    /// The context in which the sequence has left this stack.
    vocabulary context "Γ leaving S" = cx.scope.stack = S.clone();

    /// The code is judged as that of a contract that is on the chain already, which may use what is deprecated. So is
    /// that of a unit test, unless it expects a static error.
    vocabulary condition "legacy" = cx.is_legacy()?;

    /// The code is from before the protocol Lima, when `TICKET` gave no option.
    vocabulary condition "before Lima" = cx.dialect == Dialect::BeforeLima;

    /// A contract is at this address, with an entrypoint of its name that takes a τ. Only a unit test's input is
    /// checked for that here: other data is checked by the chain, or taken on trust.
    vocabulary condition "y is a contract that takes τ" = match &cx.directory {
        Some(directory) => data::is_declared(&**directory, y, tau),
        None => !data::is_implicit(y),
    };

    /// The big map that a unit test declares with this number, if it has this type.
    partial vocabulary value "stored(n, τ)" =
        cx.big_maps.get(n).filter(|(declared, _)| declared == tau).map(|(_, map)| map.clone());

    /// Values of this type are not implemented, so the program is neither accepted nor rejected.
    vocabulary value "unsupported(τ)" = Err(Refusal::Unsupported(format!("a value of type `{tau}`")))?;
}
