//! References, pointers and allocation.

use super::typed::{Home, Memory, Operator, Term};
use super::{Context, Reading, Type, computation, has_type};
use crate::syntax::{Call, Form, Node};
use stepwright_kernel::judgements;

judgements! {
    /// Yields the address, and the type of what is there.
    pub(super) fn reference(cx: &mut Context, node: &Node) -> (Term, Type), match node, at node.span;

    /// A reference is a variable, what a pointer points to, or a field or a member of a reference.
    #[manual("computations#variable-reference", "computations-addresses#value-access")]
    "addresses.reference": _ => {
        let value = computation(cx, node, Reading::Variable)?;
        let ty = value.ty.clone();
        require let Some(address) = value.address(), else "expected a variable, a part of one or `(at POINTER)`";
        --- (address, ty)
    }
}

judgements! {
    pub(super) fn address(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `at` takes a pointer, and has the type that it points to.
    #[manual("computations-addresses#value-access")]
    "addresses.at.type": (Form::At, [pointer]) => {
        let pointer = computation(cx, pointer, Reading::Variable)?;
        require let Type::Pointer(target) = pointer.ty.clone(), else "expected a pointer, found {}", pointer.ty;
        --- call.applies(Operator::Memory(Memory::At), [pointer], Type::clone(&target))
    }

    /// `ptr` takes a reference, and is a pointer to its type.
    #[manual("computations-addresses#address", "computations-addresses#addresses")]
    "addresses.ptr.type": (Form::Ptr, [target]) => {
        let (address, ty) = reference(cx, target)?;
        --- call.applies(Operator::Memory(Memory::Ptr), [address], Type::pointer(ty))
    }

    /// `allocate!` takes a reference that holds a pointer.
    #[manual("instructions-addresses#allocation")]
    "addresses.allocate.type": (Form::Allocate, [holder]) => {
        let (address, ty) = reference(cx, holder)?;
        require let Type::Pointer(target) = &ty, else "expected a reference to a pointer, found one to {ty}";
        let allocation = cx.declare("allocation", Type::clone(target), call.node.span, Home::Heap);
        --- call.applies(Operator::Memory(Memory::Allocate(allocation)), [address], Type::Nothing)
    }

    /// `free!` takes a pointer.
    #[manual("instructions-addresses#de-allocation")]
    "addresses.free.type": (Form::Free, [pointer]) => {
        let pointer = computation(cx, pointer, Reading::Variable)?;
        require matches!(pointer.ty, Type::Pointer(_)), else "expected a pointer, found {}", pointer.ty;
        --- call.applies(Operator::Memory(Memory::Free), [pointer], Type::Nothing)
    }

    /// Each of these forms takes one operand.
    #[manual("computations-addresses#addresses")]
    "addresses.malformed": _ => { reject "{}", call.usage() }
}
