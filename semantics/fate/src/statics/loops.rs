//! Loops.

use super::typed::Op;
use crate::syntax::Form;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules loops for instruction {
        /// `while` takes a Boolean and a body.
        #[manual("instructions-loops#while")]
        "loops.while.type" {
            "Γ ⊢ c : bool";
            "Γ, in loop ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (while c s*) ⊣ Γ" builds cx.term(Op::While(Rc::new((c_tree, body_tree))))
        }

        /// `do_while` takes a Boolean and a body, whose locals the Boolean does not see.
        #[manual("instructions-loops#do-while")]
        "loops.do_while.type" {
            "Γ ⊢ c : bool";
            "Γ, in loop ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (do_while c s*) ⊣ Γ" builds cx.term(Op::DoWhile(Rc::new((c_tree, body_tree))))
        }

        /// `for` takes an instruction, a Boolean, an instruction and a body. What the first declares ends with the
        /// loop.
        #[manual("instructions-loops#for")]
        "loops.for.type" {
            "Γ, outside loops ⊢ s₁ in turn ⊣ Γ′" as first;
            "Γ′ ⊢ c : bool";
            "Γ′, in loop ⊢ s₂ form a level" as next;
            "Γ′, in loop ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (for s₁ c s₂ s*) ⊣ Γ"
                builds cx.term(Op::For(Rc::new([cx.block(first_tree), c_tree, next_tree, body_tree])))
        }

        /// `for_each` takes a collection, and declares a local for its member in the level of its body. Among choices
        /// it is no loop for `break!` to leave.
        #[manual("instructions-loops#for-each")]
        "loops.for_each.type" {
            if "outside choices ∈ Γ";
            "Γ ⊢ e is a (_ τ)";
            "Γ ⊢ local x : τ ⊣ Γ′";
            "Γ′, in loop ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (for_each e x s*) ⊣ Γ" builds cx.term(Op::ForEach(Rc::new(x_tree), Rc::new((e_tree, body_tree))))
        } or {
            if "among choices ∈ Γ";
            "Γ ⊢ e is a (_ τ)";
            "Γ ⊢ local x : τ ⊣ Γ′";
            "Γ′ ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (for_each e x s*) ⊣ Γ" builds cx.term(Op::ForEach(Rc::new(x_tree), Rc::new((e_tree, body_tree))))
        }

        /// `break!` stands in a loop of its own sequence.
        #[manual("instructions-loops#break")]
        "loops.break.type" {
            "in loop ∈ Γ" else "there is no loop here to break out of";
            ---
            "Γ ⊢ (break!) ⊣ Γ" builds cx.call(Form::Break, [])
        }

        /// Before their bodies, `while` and `do_while` have a Boolean, `for` has an instruction, a Boolean and an
        /// instruction, and `for_each` has a collection and a name. `break!` takes nothing.
        #[manual("instructions-loops#loops")]
        "loops.malformed": "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {while, do_while}", "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (for d*) ⊣ _" if "|d*| < 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (for_each d*) ⊣ _" if "|d*| < 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (break! d*) ⊣ _" if "d* ≠ ε" rejected "{}", cx.usage(span);
    }
}
