//! Conditionals, as computations and as instructions.

use super::ty::listed;
use super::typed::{Arm, Op};
use crate::syntax::Role;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules selections for computation {
        /// The computation `if_else` takes a Boolean and two values.
        #[manual("computations-conditionals#if-else")]
        "conditionals.if_else.value" {
            "Γ ⊢ c : bool";
            "Γ ⊢ e₁ : τ₁ reading β?";
            "Γ ⊢ e₂ : τ₂ reading β?";
            "τ₁, τ₂ agree on τ";
            ---
            "Γ ⊢ (if_else c e₁ e₂) : τ reading β?"
                builds cx.term(Op::If(Rc::new((c_tree, e1_tree)), Some(Rc::new(e2_tree))))
        }

        /// The computation `cond` takes Booleans, each with a value.
        #[manual("computations-conditionals#cond")]
        "conditionals.cond.value" {
            if "d* ≠ ε";
            for each "d" { "Γ ⊢ d is an arm from bool to τ reading β?" }
            "τ* agree on τ₀";
            ---
            "Γ ⊢ (cond d*) : τ₀ reading β?" builds cx.term(Op::Cond(d_trees.into(), Role::Computation))
        }

        /// The computation `switch` takes a subject, cases of its type, each with a value, and a default value.
        #[manual("computations-conditionals#switch")]
        "conditionals.switch.value" {
            "Γ ⊢ e₁ : τ₁ reading either";
            for each "d" { "Γ ⊢ d is an arm from base(τ₁) to τ reading β?" }
            "Γ ⊢ e₂ : τ₂ reading β?";
            "τ*, τ₂ agree on τ₀";
            ---
            "Γ ⊢ (switch e₁ d* e₂) : τ₀ reading β?"
                builds cx.term(Op::Switch(Rc::new(e1_tree), d_trees.into(), Rc::new(e2_tree)))
        }

        /// As a computation, a conditional has a value for every outcome.
        #[manual("computations-conditionals#conditionals")]
        "conditionals.malformed.value": "Γ ⊢ (if_else d*) : _" if "|d*| ≠ 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (cond d*) : _" if "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (switch d*) : _" if "|d*| < 2" rejected "{}", cx.usage(span);
    }

    rules conditionals for instruction {
        /// `if` takes a Boolean and a branch.
        #[manual("instructions-conditionals#if")]
        "conditionals.if.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (if c s*) ⊣ Γ" builds cx.term(Op::If(Rc::new((c_tree, body_tree)), None))
        }

        /// The instruction `if_else` takes a Boolean and two branches.
        #[manual("instructions-conditionals#if-else")]
        "conditionals.if_else.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ s₁ form a level" as yes;
            "Γ ⊢ s₂ form a level" as no;
            ---
            "Γ ⊢ (if_else c s₁ s₂) ⊣ Γ" builds cx.term(Op::If(Rc::new((c_tree, yes_tree)), Some(Rc::new(no_tree))))
        }

        /// The instruction `cond` takes Booleans, each with a branch.
        #[manual("instructions-conditionals#cond")]
        "conditionals.cond.type" {
            if "d* ≠ ε";
            for each "d" { "Γ ⊢ d is an arm on bool" }
            ---
            "Γ ⊢ (cond d*) ⊣ Γ" builds cx.term(Op::Cond(d_trees.into(), Role::Instruction))
        }

        /// The instruction `switch` takes a subject, cases of its type, each with a branch, and a default branch.
        #[manual("instructions-conditionals#switch")]
        "conditionals.switch.type" {
            "Γ ⊢ e : τ reading either";
            for each "d" { "Γ ⊢ d is an arm on base(τ)" }
            "Γ ⊢ s form a level" as default;
            ---
            "Γ ⊢ (switch e d* s) ⊣ Γ" builds cx.term(Op::Switch(Rc::new(e_tree), d_trees.into(), Rc::new(default_tree)))
        }

        /// As instructions, `if` starts with a Boolean, `if_else` takes a Boolean and two branches, `cond` takes one
        /// arm or more, and `switch` has a subject and a default.
        #[manual("instructions-conditionals#conditionals")]
        "conditionals.malformed": "Γ ⊢ (if d*) ⊣ _" if "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (if_else d*) ⊣ _" if "|d*| ≠ 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (cond d*) ⊣ _" if "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (switch d*) ⊣ _" if "|d*| < 2" rejected "{}", cx.usage(span);
    }

    /// An arm of an instruction has a guard or a case of this type.
    judgement arm "Γ ⊢ d is an arm on τ", yields d: Arm, at d.span;

    rules arms for arm {
        /// An arm is a guard or a case, then its branch.
        #[manual("computations-conditionals#cond", "instructions-conditionals#cond")]
        "conditionals.arm" {
            "d = (c s*)" else "expected `(CONDITION BRANCH)`";
            "Γ ⊢ c : τ";
            "Γ ⊢ s* form a level" as branch;
            ---
            "Γ ⊢ d is an arm on τ" builds (c_tree, branch_tree)
        }
    }

    /// An arm of a computation has a guard or a case of the first type, and a value of the second.
    judgement valued_arm "Γ ⊢ d is an arm from τ₁ to τ₂ reading β?", gives "τ₂", yields d: Arm, at d.span;

    rules valued_arms for valued_arm {
        /// An arm of a computation is a guard or a case, then its value.
        #[manual("computations-conditionals#cond")]
        #[formerly("conditionals.arm")]
        "conditionals.arm.value" {
            "d = (c e*)" else "expected `(CONDITION BRANCH)`";
            "e* ≠ ε" else "this arm needs a value";
            "Γ ⊢ c : τ₁";
            "Γ ⊢ e* together : τ₂ reading β?" as value;
            ---
            "Γ ⊢ d is an arm from τ₁ to τ₂ reading β?" builds (c_tree, value_tree)
        }
    }

    /// Branches of these types give their conditional that one.
    #[auxiliary]
    judgement agreed "τ* agree on τ₀", gives "τ₀";

    rules agreement for agreed {
        /// All the values that a conditional can have are of one type.
        #[manual("computations-conditionals#conditionals")]
        "conditionals.agree" {
            "τ₀ = ⨆(τ*)" else "the branches must have one type; found {}", listed(tau_seq);
            ---
            "τ* agree on τ₀"
        }
    }
}
