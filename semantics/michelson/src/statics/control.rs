//! Sequences, conditionals, loops, failure and lambdas.

use super::messages::mismatch;
use crate::data::Block;
use crate::data::Operands::{self, Bare, Branches, Code, Lambda, Typed};
use crate::syntax::{Head, Node, Prim};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[placed]
    form instruction "IF c₁ c₂" match (Head::Prim(Prim::IF), [c1, c2]) if c1.is_sequence() && c2.is_sequence(),
        make Node::apply(Prim::IF, [c1, c2], span);
    form instruction "LOOP c" match (Head::Prim(Prim::LOOP), [c]) if c.is_sequence();
    form instruction "LOOP_LEFT c" match (Head::Prim(Prim::LOOP_LEFT), [c]) if c.is_sequence();
    form instruction "LAMBDA t₁ t₂ c" match (Head::Prim(Prim::LAMBDA), [t1, t2, c]) if c.is_sequence();
    form instruction "LAMBDA_REC t₁ t₂ c" match (Head::Prim(Prim::LAMBDA_REC), [t1, t2, c]) if c.is_sequence();

    /// The type on top of the stack, if there is one, is small.
    #[inline]
    function condition "S has a small top" {
        "τ : _ has a small top ⇔ τ is small";
        "_ has a small top";
    }

    #[first]
    rules sequences for instruction {
        /// Each instruction of a sequence takes the stack that the one before it leaves. Nothing follows one that
        /// always fails, and none makes a type of more than 2001 nodes.
        #[manual("instructions#SEQ", "michelson#typing-rules", "michelson#special-annotations")]
        "control.sequence.type" {
            "Γ₁ = Γ leaving S";
            for each "i" in turn {
                note cx.spend_on_instruction(i);
                "S₁ = stack(Γ₁)";
                "S₁ ≠ ⊥" else at i.span(), "this is never reached: the instruction before it always fails";
                "legacy ∨ i admits annotations(i)" else at i.span(), "unexpected annotation on {}", i.parts().0;
                "Γ₁ ⊢ i :: S₁ ⇒ S₂" else at i.span(), "{}", mismatch(i, S1);
                "S₂ has a small top" else at i.span(), "this makes a type of more than 2001 nodes";
                "Γ₂ = Γ₁ leaving S₂";
            }
            ---
            "Γ ⊢ { i* } :: S ⇒ stack(Γ₂)" builds Operands::sequence(i_seq, i_trees)
        }
    }

    /// What two branches leave: the same stack, unless one of them always fails.
    function stack_type "S₁ ⊔ S₂" {
        "⊥ ⊔ S = S";
        "S ⊔ ⊥ = S";
        "S ⊔ S = S";
    }

    /// Two sequences, each on its own stack, leave this one.
    judgement branches "Γ ⊢ c₁ on S₁ and c₂ on S₂ meet in S", gives "S", yields both: Operands;

    rules meetings for branches {
        /// The branches of a conditional leave the same stack, unless one of them always fails.
        #[manual("instructions#IF", "instructions#IF_NONE", "instructions#IF_LEFT", "instructions#IF_CONS")]
        "control.branches.type" {
            "Γ ⊢ c₁ :: S₁ ⇒ S₁′";
            "Γ ⊢ c₂ :: S₂ ⇒ S₂′";
            "S = S₁′ ⊔ S₂′" else at c2.span(),
                "the second branch leaves {} where {} is needed, as the first leaves", S2_p.brief(8), S1_p.brief(8);
            ---
            "Γ ⊢ c₁ on S₁ and c₂ on S₂ meet in S" builds Branches(c1_tree.block(), c2_tree.block())
        }
    }

    /// On the first stack the sequence leaves the second, or always fails.
    judgement body "Γ ⊢ c takes S to S′", yields c: Block, at c.span();

    rules bodies for body {
        /// The body of a loop leaves the stack that the next round needs, or always fails.
        #[manual("instructions#LOOP", "instructions#LOOP_LEFT", "instructions#ITER")]
        "control.body.type" {
            "Γ ⊢ c :: S ⇒ S″";
            "S″ ∈ {S′, ⊥}" else "the body leaves {} where {} is needed", S_pp.brief(8), S_p.brief(8);
            ---
            "Γ ⊢ c takes S to S′" builds c_tree.block()
        }
    }

    /// On this stack the sequence leaves one value of this type and nothing else, or always fails.
    judgement function "Γ ⊢ c turns S into τ", yields c: Block, at c.span();

    rules results for function {
        /// A lambda, a view and the code of a script leave their result and nothing else, or always fail.
        #[manual("instructions#LAMBDA", "michelson#smart-contract-call-semantics", "views#declaration")]
        "control.result.type" {
            "Γ ⊢ c :: S ⇒ S′";
            "S′ ∈ {τ : [], ⊥}" else "the code leaves {} where [{}] is needed", S_p.brief(8), tau.brief();
            ---
            "Γ ⊢ c turns S into τ" builds c_tree.block()
        }
    }

    rules control_types for instruction {
        /// `IF` takes a truth value.
        #[manual("instructions#IF")]
        "control.if.type" {
            "Γ ⊢ c₁ on S and c₂ on S meet in S′";
            ---
            "Γ ⊢ IF c₁ c₂ :: bool : S ⇒ S′" builds both_tree
        }

        /// `LOOP` takes a truth value, and its body leaves another.
        #[manual("instructions#LOOP")]
        "control.loop.type" {
            "Γ ⊢ c takes S to bool : S";
            ---
            "Γ ⊢ LOOP c :: bool : S ⇒ S" builds Code(c_tree)
        }

        /// `LOOP_LEFT` takes a union. Its body takes the left side, and leaves another union.
        #[manual("instructions#LOOP_LEFT")]
        "control.loop_left.type" {
            "Γ ⊢ c takes τ₁ : S to or τ₁ τ₂ : S";
            ---
            "Γ ⊢ LOOP_LEFT c :: or τ₁ τ₂ : S ⇒ τ₂ : S" builds Code(c_tree)
        }

        /// `FAILWITH` takes a value that can be written out, and leaves no stack.
        #[manual("instructions#FAILWITH")]
        "control.failwith.type" {
            "τ can be written in code";
            ---
            "Γ ⊢ FAILWITH :: τ : S ⇒ ⊥" builds Typed(tau.clone())
        }

        /// `NEVER` closes a branch that cannot be reached, since `never` has no values.
        #[manual("instructions#NEVER", "types#never")]
        "control.never.type": "Γ ⊢ NEVER :: never : S ⇒ ⊥" builds Bare;

        /// The code of a lambda sees only its argument.
        #[manual("instructions#LAMBDA")]
        "lambda.make.type" {
            "t₁ denotes τ₁";
            "t₂ denotes τ₂";
            "Γ in a lambda ⊢ c turns τ₁ : [] into τ₂";
            ---
            "Γ ⊢ LAMBDA t₁ t₂ c :: S ⇒ lambda τ₁ τ₂ : S" builds Lambda(Rc::new((tau1.clone(), tau2.clone(), c_tree)))
        }

        /// The code of a recursive lambda sees its argument, and under that the lambda itself.
        #[manual("michelson#example-contract-with-recursive-lambda")]
        "lambda.recursive.type" {
            "t₁ denotes τ₁";
            "t₂ denotes τ₂";
            "Γ in a lambda ⊢ c turns τ₁ : lambda τ₁ τ₂ : [] into τ₂";
            ---
            "Γ ⊢ LAMBDA_REC t₁ t₂ c :: S ⇒ lambda τ₁ τ₂ : S"
                builds Lambda(Rc::new((tau1.clone(), tau2.clone(), c_tree)))
        }

        /// `EXEC` takes an argument, and a lambda for it.
        #[manual("instructions#EXEC")]
        "lambda.exec.type": "Γ ⊢ EXEC :: τ₁ : lambda τ₁ τ₂ : S ⇒ τ₂ : S" builds Bare;

        /// `APPLY` takes the first half of a lambda's argument, which becomes part of its code.
        #[manual("instructions#APPLY")]
        "lambda.apply.type" {
            "τ₁ can be written in code";
            ---
            "Γ ⊢ APPLY :: τ₁ : lambda (pair τ₁ τ₂) τ₃ : S ⇒ lambda τ₂ τ₃ : S" builds Typed(tau1.clone())
        }
    }
}
