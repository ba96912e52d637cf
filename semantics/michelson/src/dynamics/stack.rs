//! The instructions that arrange the stack.

use crate::data::{Command, Operands};
use crate::syntax::Prim;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form command "DIP j c" match (_, Operands::Under(j, c));
    /// What is left of `DIP n`. It is in no program.
    form command "RESTORE V" match (_, Operands::Restore(all)) if let V = &all[..],
        make Command { name: Prim::DIP, operands: Operands::Restore(V.into()) };

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules shuffles for step {
        /// `PUSH` puts its value on the stack.
        #[manual("instructions#PUSH")]
        "stack.push": "PUSH v / S ⟶ v : S";

        /// `DROP` removes the top of the stack, or as many values as it says.
        #[manual("instructions#DROP", "tickets#destroying")]
        "stack.drop": "DROP / v : S ⟶ S" or "DROP j / S ⟶ below(j, S)";

        /// `DUP` copies the top of the stack.
        #[manual("instructions#DUP")]
        "stack.dup": "DUP / v : S ⟶ v : v : S";

        /// `DUP n` copies the nth value to the top.
        #[manual("instructions#DUPN")]
        "stack.dup.deep": "DUP j / S ⟶ v : S" if "below(j − 1, S) = v : _";

        /// `SWAP` exchanges the two values on top.
        #[manual("instructions#SWAP")]
        "stack.swap": "SWAP / v₁ : v₂ : S ⟶ v₂ : v₁ : S";
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules depths_of_stack for step {
        /// `DIG n` brings up the value that is under n others.
        #[manual("instructions#DIG")]
        "stack.dig": "DIG j / S ⟶ v : top(j, S) ++ S′" if "below(j, S) = v : S′" metered burning(j as u64 / 8);

        /// `DUG n` puts the top of the stack under n others.
        #[manual("instructions#DUG")]
        "stack.dug": "DUG j / v : S ⟶ top(j, S) ++ v : below(j, S)" metered burning(j as u64 / 8);

        /// `DIP` runs its code without the top of the stack, and then puts that back.
        #[manual("instructions#DIP")]
        "stack.dip": "DIP c / v : S ⟶ c ; PUSH v / S";

        /// `DIP n` runs its code without the first n values.
        #[manual("instructions#DIPN")]
        "stack.dip.deep": "DIP j c / S ⟶ c ; RESTORE top(j, S) / below(j, S)" metered burning(j as u64 / 4);

        /// After the code of `DIP n`, the values that it set aside are put back.
        #[manual("instructions#DIPN")]
        "stack.dip.restore": "RESTORE V / S ⟶ V ++ S";

        /// `CAST` and `RENAME` do nothing.
        #[manual("michelson#type-annotations", "michelson#variable-annotations")]
        "stack.cast": "CAST / S ⟶ S" or "RENAME / S ⟶ S";
    }
}
