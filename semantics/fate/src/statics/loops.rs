//! Loops.

use super::typed::{Op, Term, Variable};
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

        /// `for` takes an instruction, a Boolean, an instruction and a body. The first is in the level of the body.
        #[manual("instructions-loops#for"; observed)]
        "loops.for.type" {
            if "s₂ s₃* = instructions(s*)";
            "Γ₁ = Γ, new level";
            "Γ₁, outside loops ⊢ s₁ in turn ⊣ Γ₂" as first;
            "Γ₂ ⊢ c : bool";
            "Γ₂, in loop ⊢ s₂ form a level" as next;
            "Γ₂, in loop ⊢ s₃* in turn ⊣ _" as body;
            ---
            "Γ ⊢ (for s₁ c s*) ⊣ Γ"
                builds cx.term(Op::For(Rc::new([cx.block(first_tree), c_tree, next_tree, cx.block(body_tree)])))
        }

        /// `for_each` takes a collection, and declares a local for its member in the level of its body. Among choices
        /// it is no loop for `break!` to leave.
        #[manual("instructions-loops#for-each"; observed)]
        "loops.for_each.type" {
            if "outside choices ∈ Γ";
            "Γ ⊢ e is a (_ τ)";
            "Γ, new level ⊢ local x : τ ⊣ Γ′";
            "Γ′, in loop ⊢ s* in turn ⊣ _" as body;
            ---
            "Γ ⊢ (for_each e x s*) ⊣ Γ" unfolds through_address(&e_tree, &x_tree, &body_tree)
        } or {
            if "among choices ∈ Γ";
            "Γ ⊢ e is a (_ τ)";
            "Γ, new level ⊢ local x : τ ⊣ Γ′";
            "Γ′ ⊢ s* in turn ⊣ _" as body;
            ---
            "Γ ⊢ (for_each e x s*) ⊣ Γ" unfolds through_address(&e_tree, &x_tree, &body_tree)
        }

        /// `break!` stands in a loop of its own sequence.
        #[manual("instructions-loops#break")]
        "loops.break.type" {
            "in loop ∈ Γ" else "there is no loop here to break out of";
            ---
            "Γ ⊢ (break!) ⊣ Γ" builds cx.call(Form::Break, [])
        }

        /// Before their bodies, `while` and `do_while` have a Boolean, `for` has an instruction, a Boolean and an
        /// instruction, and `for_each` has a collection and a name.
        #[manual("instructions-loops#loops")]
        #[formerly("loops.malformed")]
        "loops.needs_heading": "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {while, do_while}", "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (for d*) ⊣ _" if "|d*| < 3" rejected "{}", cx.usage(span)
            or "Γ ⊢ (for_each d*) ⊣ _" if "|d*| < 2" rejected "{}", cx.usage(span);

        /// `break!` takes no operand.
        #[manual("instructions-loops#break")]
        #[formerly("loops.malformed")]
        "loops.break.no_operand": "Γ ⊢ (break! d d*) ⊣ _" rejected "{}", cx.usage(span);
    }

    /// A local that has been declared.
    sort declared "z": Variable, shown &it.name;
    #[placed]
    form term "(for_each t₁ z t₂)" make Term::new(span, Op::ForEach(Rc::new(z), Rc::new((t1, t2))));

    /// `for_each` reads its collection where that is, so it sees what its body does to it.
    #[context]
    function term "(for_each t z t*) by address" as through_address {
        "(for_each t z t*) by address ≜ (for_each &t z (␣ t*))";
    }
}
