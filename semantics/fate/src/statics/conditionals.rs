//! Conditionals, as computations and as instructions.

use super::ty::listed;
use super::typed::{Arm, Op, Term};
use crate::syntax::Role;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules selections for computation {
        /// The computation `if_else` takes a Boolean and two values. Spelt `ifElse`, it is never an instruction.
        #[manual("computations-conditionals#if-else")]
        "conditionals.if_else.value" {
            if "ω ∈ {if_else, ifElse}";
            "Γ ⊢ c : bool";
            "Γ ⊢ e₁ : τ₁ reading β?";
            "Γ ⊢ e₂ : τ₂ reading β?";
            "τ₁, τ₂ agree on τ" given (cx.term(Op::If(Rc::new((c_tree, e1_tree)), Some(Rc::new(e2_tree)))));
            ---
            "Γ ⊢ (ω c e₁ e₂) : τ reading β?" builds whole_tree
        }

        /// The computation `cond` takes Booleans, each with a value.
        #[manual("computations-conditionals#cond")]
        "conditionals.cond.value" {
            if "d* ≠ ε";
            for each "d" { "Γ ⊢ d is an arm from bool to τ reading β?" }
            "τ* agree on τ₀" given (cx.term(Op::Cond(d_trees.into(), Role::Computation)));
            ---
            "Γ ⊢ (cond d*) : τ₀ reading β?" builds whole_tree
        }

        /// The computation `switch` takes a subject, cases of its type, each with a value, and a default value.
        #[manual("computations-conditionals#switch")]
        "conditionals.switch.value" {
            if "d* ≠ ε";
            "Γ ⊢ e₁ : τ₁";
            for each "d" { "Γ ⊢ d is an arm from base(τ₁) to τ reading β?" }
            "Γ ⊢ e₂ : τ₂ reading β?";
            "τ*, τ₂ agree on τ₀" given (cx.term(Op::Switch(Rc::new(e1_tree), d_trees.into(), Rc::new(e2_tree))));
            ---
            "Γ ⊢ (switch e₁ d* e₂) : τ₀ reading β?" builds whole_tree
        }

        /// As a computation, `if_else` has two values, `cond` an arm, and `switch` an arm and a default.
        #[manual("computations-conditionals#conditionals")]
        #[formerly("conditionals.malformed.value")]
        "conditionals.needs_values":
            "Γ ⊢ (ω d*) : _" if "ω ∈ {if_else, ifElse}", "|d*| ≠ 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (cond) : _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (switch d*) : _" if "|d*| < 3" rejected "{}", cx.usage(span);
    }

    /// The node can be an arm: it is a list of two nodes or more, and is not the form of a keyword.
    #[inline]
    function condition "d can be an arm" {
        "d can be an arm ⇔ ¬(d opens with a keyword)" if "d = (c s s*)";
    }

    /// Where the default of a `switch` starts: at the first node that cannot be an arm, or else at the last.
    #[inline]
    function count "the default among s*" {
        "the default among s* = j₁" if "j₁, j₂* = ⟨j for each s at j if ¬(s can be an arm) ∨ j + 1 = |s*|⟩";
    }

    rules conditionals for instruction {
        /// `if` takes a Boolean and any number of instructions, or one choice or more.
        #[manual("instructions-conditionals#if"; observed)]
        "conditionals.if.type" {
            "Γ ⊢ c : bool";
            "s* ≠ ε ∨ outside choices ∈ Γ" else "among choices, `if` needs a choice";
            "Γ ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (if c s*) ⊣ Γ" builds cx.term(Op::If(Rc::new((c_tree, body_tree)), None))
        }

        /// The instruction `if_else` takes a Boolean and two instructions. If what follows the Boolean reads as one
        /// text, its last word or computation is the second.
        #[manual("instructions-conditionals#if-else"; observed)]
        "conditionals.if_else.type" {
            if "s₁ s₂ = instructions(s*)";
            "Γ ⊢ c : bool";
            "Γ ⊢ s₁ form a level" as yes;
            "Γ ⊢ s₂ form a level" as no;
            ---
            "Γ ⊢ (if_else c s*) ⊣ Γ" builds cx.term(Op::If(Rc::new((c_tree, yes_tree)), Some(Rc::new(no_tree))))
        } or {
            if "s₀ = instructions(s*) ∧ s₀ = (display s₁* s₂) ∧ s₁* ≠ ε";
            "Γ ⊢ c : bool";
            "Γ ⊢ s₁* form a level" as yes;
            "Γ ⊢ s₂ form a level" as no;
            ---
            "Γ ⊢ (if_else c s*) ⊣ Γ" builds cx.term(Op::If(Rc::new((c_tree, yes_tree)), Some(Rc::new(no_tree))))
        }

        /// The instruction `cond` takes Booleans, each with a branch.
        #[manual("instructions-conditionals#cond")]
        "conditionals.cond.type" {
            if "d* ≠ ε";
            for each "d" { "Γ ⊢ d is an arm on bool" }
            ---
            "Γ ⊢ (cond d*) ⊣ Γ" builds cx.term(Op::Cond(d_trees.into(), Role::Instruction))
        }

        /// The instruction `switch` takes a subject, one case of its type or more, each with a branch, and a default
        /// branch. Among choices, a separator stands before the default.
        #[manual("instructions-conditionals#switch"; observed)]
        "conditionals.switch.type" {
            if "ℓ = the default among s* ∧ ℓ > 0";
            "d* = ⟨s for each s at j if j < ℓ⟩";
            "s₁* = ⟨s for each s at j if j ≥ ℓ⟩";
            "Γ ⊢ e : τ";
            for each "d" { "Γ ⊢ d is an arm on base(τ)" }
            "outside choices ∈ Γ ∨ s*[ℓ] is spaced" else at s_seq[ell].span, "put a space before this default";
            "Γ ⊢ s₁* form a branch" as default;
            ---
            "Γ ⊢ (switch e s*) ⊣ Γ" builds cx.term(Op::Switch(Rc::new(e_tree), d_trees.into(), Rc::new(default_tree)))
        }

        /// As instructions, `if` needs a Boolean, `if_else` a Boolean and two branches, `cond` an arm, and `switch` a
        /// subject, an arm and a default.
        #[manual("instructions-conditionals#conditionals")]
        #[formerly("conditionals.malformed")]
        #[otherwise]
        "conditionals.needs_branches": "Γ ⊢ (if) ⊣ _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (if_else d*) ⊣ _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (cond) ⊣ _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (switch d*) ⊣ _" rejected "{}", cx.usage(span);
    }

    /// The words and lists are one instruction, in a level of its own.
    #[auxiliary]
    judgement branch "Γ ⊢ s* form a branch", yields s_seq: Term, at super::extent(s_seq, cx.derivation.here());

    rules single_branches for branch {
        /// A branch of `cond` or `switch` is one instruction, which may be a text of many words.
        #[manual("instructions-conditionals#cond", "instructions-conditionals#switch")]
        "conditionals.branch" {
            "s₁ = instructions(s*)" else "a branch is one instruction; put several in `( ... )`";
            "Γ ⊢ s₁ form a level" as only;
            ---
            "Γ ⊢ s* form a branch" builds only_tree
        }
    }

    /// An arm of an instruction has a guard or a case of this type.
    judgement arm "Γ ⊢ d is an arm on τ", yields d: Arm, at d.span;

    rules arms for arm {
        /// An arm is a guard or a case, then its branch.
        #[manual("computations-conditionals#cond", "instructions-conditionals#cond")]
        "conditionals.arm" {
            "d = (c s*)" else "expected `(CONDITION BRANCH)`";
            "Γ ⊢ c : τ";
            "Γ ⊢ s* form a branch" as branch;
            ---
            "Γ ⊢ d is an arm on τ" builds (c_tree, branch_tree)
        }
    }

    /// An arm of a computation has a guard or a case of the first type, and a value of the second.
    judgement valued_arm "Γ ⊢ d is an arm from τ₁ to τ₂ reading β?", gives "τ₂", yields d: Arm, at d.span;

    rules valued_arms for valued_arm {
        /// An arm of a computation is a guard or a case, then one value.
        #[manual("computations-conditionals#cond")]
        #[formerly("conditionals.arm", "text.phrase")]
        "conditionals.arm.value" {
            "d = (c e)" else "expected `(CONDITION VALUE)`";
            "Γ ⊢ c : τ₁";
            "Γ ⊢ e : τ₂ reading β?";
            ---
            "Γ ⊢ d is an arm from τ₁ to τ₂ reading β?" builds (c_tree, e_tree)
        }
    }

    /// Branches of these types give their conditional that one.
    #[auxiliary]
    judgement agreed "τ* agree on τ₀", gives "τ₀", takes whole: Term, yields whole: Term;

    rules agreement for agreed {
        /// All the values that a conditional can have fit the type of the first.
        #[manual("computations-conditionals#conditionals")]
        "conditionals.agree" {
            "τ₀ = ⨆(τ*)" else "the branches must have one type; found {}", listed(tau_seq);
            ---
            "τ* agree on τ₀" unfolds whichever(&whole, tau_seq, tau0)
        }
    }

    /// A conditional that is a list makes one of any branch that is a set.
    #[context]
    function term "t with branches τ* as τ₀" as whichever {
        "t with branches τ* as τ₀ ≜ (cast τ₀ t)" if "τ₀ = (list _)", "for some τ: τ = (set _)";
        "t with branches _* as _ ≜ t";
    }
}
