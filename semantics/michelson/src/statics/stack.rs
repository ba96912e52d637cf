//! The instructions that arrange the stack.

use crate::data::Operands::{Bare, Code, Constant, Count, Under};
use crate::syntax::{Head, Node, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "DROP j" match (Head::Prim(Prim::DROP), [n]) if let Some(j) = n.count();
    #[placed]
    form instruction "DUP j" match (Head::Prim(Prim::DUP), [n]) if let Some(j) = n.count(),
        make Node::apply(Prim::DUP, [Node::number(j, span)], span);
    form instruction "DIG j" match (Head::Prim(Prim::DIG), [n]) if let Some(j) = n.count();
    form instruction "DUG j" match (Head::Prim(Prim::DUG), [n]) if let Some(j) = n.count();
    #[placed]
    form instruction "DIP c" match (Head::Prim(Prim::DIP), [c]) if c.is_sequence(),
        make Node::apply(Prim::DIP, [c], span);
    #[placed]
    form instruction "DIP j c" match (Head::Prim(Prim::DIP), [n, c]) if let Some(j) = n.count() && c.is_sequence(),
        make Node::apply(Prim::DIP, [Node::number(j, span), c], span);
    form instruction "PUSH t d" match (Head::Prim(Prim::PUSH), [t, d]);
    form instruction "CAST t" match (Head::Prim(Prim::CAST), [t]);

    /// The stack is j types on top of another stack.
    #[auxiliary]
    judgement split "S at j is τ* over S′", gives "τ* S′";

    rules depths for split {
        /// The number in an instruction is 1023 at most, and the stack must be that deep.
        #[manual("instructions#DROP", "instructions#DIG", "instructions#DUG", "instructions#DIPN"; observed)]
        "stack.depth.type" {
            "j ≤ 1023" else "the number in this instruction is at most 1023";
            "τ* = top(j, S)" else "this needs a stack of depth {j}, and has {}", S.brief(8);
            ---
            "S at j is τ* over below(j, S)"
        }
    }

    /// The last of the types.
    partial primitive type "last(τ*)" = tau_seq.last().cloned();

    rules stack_types for instruction {
        /// `DROP` takes one value, or as many as it says.
        #[manual("instructions#DROP", "tickets#destroying")]
        "stack.drop.type": "Γ ⊢ DROP :: τ : S ⇒ S" builds Bare or {
            "S at j is τ* over S′";
            ---
            "Γ ⊢ DROP j :: S ⇒ S′" builds Count(j)
        }

        /// `DUP` copies the top of the stack, which must hold no ticket.
        #[manual("instructions#DUP", "tickets#semantics")]
        "stack.dup.type" {
            "τ is duplicable" else "{} cannot be duplicated: it holds a ticket", tau.brief();
            ---
            "Γ ⊢ DUP :: τ : S ⇒ τ : τ : S" builds Bare
        }

        /// `DUP n` copies the nth value, counting from 1, which must hold no ticket.
        #[manual("instructions#DUPN", "tickets#semantics")]
        "stack.dup.deep.type" {
            "S at j is τ* over _";
            "τ = last(τ*)" else "`DUP` counts from 1";
            "τ is duplicable" else "{} cannot be duplicated: it holds a ticket", tau.brief();
            ---
            "Γ ⊢ DUP j :: S ⇒ τ : S" builds Count(j)
        }

        /// `SWAP` exchanges the two values on top.
        #[manual("instructions#SWAP")]
        "stack.swap.type": "Γ ⊢ SWAP :: τ₁ : τ₂ : S ⇒ τ₂ : τ₁ : S" builds Bare;

        /// `DIG n` brings up the value that is under n others.
        #[manual("instructions#DIG")]
        "stack.dig.type" {
            "S at j is τ* over S′";
            "S′ = τ : S″" else "this needs a stack of depth {}, and has {}", j + 1, S.brief(8);
            ---
            "Γ ⊢ DIG j :: S ⇒ τ : τ* ++ S″" builds Count(j)
        }

        /// `DUG n` puts the top of the stack under n others.
        #[manual("instructions#DUG")]
        "stack.dug.type" {
            "S at j is τ* over S′";
            ---
            "Γ ⊢ DUG j :: τ : S ⇒ τ* ++ τ : S′" builds Count(j)
        }

        /// `DIP` runs code under the top of the stack. That code may not always fail.
        #[manual("instructions#DIP")]
        "stack.dip.type" {
            "Γ ⊢ c :: S ⇒ S′";
            "S′ ≠ ⊥" else "the body of DIP always fails";
            ---
            "Γ ⊢ DIP c :: τ : S ⇒ τ : S′" builds Code(c_tree.block())
        }

        /// `DIP n` runs code under n values. That code may not always fail.
        #[manual("instructions#DIPN")]
        "stack.dip.deep.type" {
            "S at j is τ* over S′";
            "Γ ⊢ c :: S′ ⇒ S″";
            "S″ ≠ ⊥" else "the body of DIP always fails";
            ---
            "Γ ⊢ DIP j c :: S ⇒ τ* ++ S″" builds Under(j, c_tree.block())
        }

        /// `PUSH` has a pushable type, and data of that type.
        #[manual("instructions#PUSH")]
        "stack.push.type" {
            "t denotes τ";
            "Γ ⊢ d :: τ ⇒ v";
            "τ can be written in code";
            ---
            "Γ ⊢ PUSH t d :: S ⇒ τ : S" builds Constant(v.clone())
        }

        /// `CAST` states the type of the top of the stack, and `RENAME` only needs there to be one.
        #[manual("michelson#type-annotations", "michelson#variable-annotations")]
        "stack.cast.type" {
            "t denotes τ′";
            "τ = τ′" else "CAST cannot take {} as {}", tau.brief(), tau_p.brief();
            ---
            "Γ ⊢ CAST t :: τ : S ⇒ τ : S" builds Bare
        } or "Γ ⊢ RENAME :: τ : S ⇒ τ : S" builds Bare;
    }
}
