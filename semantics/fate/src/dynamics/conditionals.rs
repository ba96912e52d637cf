//! Conditionals. The same rules run them as computations, as instructions and as choices.

use super::machine::Frame;
use crate::statics::typed::{Arm, Op, Term};
use crate::syntax::Role;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A guard or a case, with its branch.
    sort arm "α": &'p Arm, separator " ";
    form arm "(c s)" match (c, s);

    /// What a `cond` stands as.
    sort role "η": copy Role;
    form role "instruction" = Role::Instruction;
    form role "computation" = Role::Computation;

    form code "(if c s)" match Term { op: Op::If(first, None), .. } if let (c, s) = &**first;
    form code "(if_else c s₁ s₂)" match Term { op: Op::If(first, Some(s2)), .. } if let (c, s1) = &**first;
    form code "(cond α*) as η" match Term { op: Op::Cond(alpha_seq, eta), .. };
    form code "(switch e α* s)" match Term { op: Op::Switch(e, alpha_seq, s), .. };

    form frame "(if □ s)" = Frame::Branch(s, None);
    form frame "(if_else □ s₁ s₂)" = Frame::Branch(s1, Some(s2));
    form frame "(cond (□ s) α*) as η" = Frame::Guard(s, alpha_seq, eta);
    form frame "(switch □ α* s)" = Frame::Subject(alpha_seq, s);
    form frame "(switch v (□ s₁) α* s)" = Frame::Case(v, s1, alpha_seq, s);

    rules first_test for evaluate {
        /// `if` and `if_else` evaluate their Boolean.
        #[manual("instructions-conditionals#if", "instructions-conditionals#if-else",
            "computations-conditionals#if-else")]
        "conditionals.if": "(if c s) ⟶ (if □ s)[c]" or "(if_else c s₁ s₂) ⟶ (if_else □ s₁ s₂)[c]";

        /// `cond` evaluates its first Boolean.
        #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
        "conditionals.cond": "(cond (c s) α*) as η ⟶ ((cond (□ s) α*) as η)[c]";

        /// `switch` evaluates its subject, once.
        #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
        "conditionals.switch": "(switch e α* s) ⟶ (switch □ α* s)[e]";
    }

    rules branches for resume {
        /// On true, the first branch is taken.
        #[manual("instructions-conditionals#if", "instructions-conditionals#if-else",
            "computations-conditionals#if-else")]
        "conditionals.if.true": "(if true s) ⟶ s" or "(if_else true s₁ s₂) ⟶ s₁";

        /// On false, `if_else` takes the second.
        #[manual("instructions-conditionals#if-else", "computations-conditionals#if-else")]
        "conditionals.if.else": "(if_else false s₁ s₂) ⟶ s₂";

        /// On false, `if` does nothing.
        #[manual("instructions-conditionals#if")]
        "conditionals.if.false": "(if false s) ⟶ ()";

        /// `cond` takes the branch of the first Boolean that is true.
        #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
        "conditionals.cond.true": "(cond (true s) α*) as η ⟶ s";

        /// After a false one it tries the next.
        #[manual("instructions-conditionals#cond", "computations-conditionals#cond")]
        "conditionals.cond.next": "(cond (false s₁) (c s₂) α*) as η ⟶ ((cond (□ s₂) α*) as η)[c]";

        /// If none is true, the instruction does nothing.
        #[manual("instructions-conditionals#cond"; observed)]
        "conditionals.cond.none": "(cond (false s)) as instruction ⟶ ()";

        /// If none is true, the computation has its last value.
        #[manual("computations-conditionals#cond")]
        "conditionals.cond.last": "(cond (false e)) as computation ⟶ e";

        /// `switch` takes the branch of the first case that equals its subject.
        #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
        "conditionals.switch.equal": "(switch v (v s₁) α* s) ⟶ s₁";

        /// Until then it evaluates its cases in order.
        #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
        "conditionals.switch.next": "(switch v (e s₁) α* s) ⟶ (switch v (□ s₁) α* s)[e]" metered comparing(v)
            or "(switch v (v₁ s₁) (e s₂) α* s) ⟶ (switch v (□ s₂) α* s)[e]" metered comparing(v);

        /// With no case left, it takes the default.
        #[manual("instructions-conditionals#switch", "computations-conditionals#switch")]
        #[otherwise]
        "conditionals.switch.default": "(switch v s) ⟶ s" or "(switch v (v₁ s₁) s) ⟶ s";
    }
}
