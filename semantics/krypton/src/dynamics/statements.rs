//! Chapter 5: sequences and branches.

use super::machine::Frame;
use crate::statics::typed::{Else, StatementKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form command "Block B" match StatementKind::Block(B);
    form command "If e B ω*" match StatementKind::If(e, B, omega_seq);

    /// A part of an `If` after the first. Only the last can be an `Else`.
    sort else_part "ω": &'p Else, separator " ";
    form else_part "Else If e B" match Else::If(e, B);
    form else_part "Else B" match Else::Otherwise(B);

    form frame "□ s*" = Frame::Rest(s_seq);
    form frame "If □ B ω*" = Frame::Choice(B, omega_seq);

    /// Runs some statements, in order.
    #[context]
    #[inline]
    function control "run s*" {
        "run ε = done";
        "run s = s";
        "run s s* = (□ s*)[s]";
    }

    rules branches for execute {
        /// `Block` runs its statements in a new scope.
        #[manual("5_Statements#55-block-statements")]
        "statements.block": "Block B ⟶ enter B";

        /// An `If` evaluates its first condition.
        #[manual("5_Statements#561-if-part")]
        "statements.if": "If e B ω* ⟶ (If □ B ω*)[e]";
    }

    rules next_statements for resume {
        /// When a statement is done, the next one runs.
        #[manual("5_Statements#5-statements", "8_TopLevelCode#8-top-level-code")]
        "statements.next": "(□ s*)[done] ⟶ run s*";

        /// `Leave`, `Continue` and `Return` skip the statements after them.
        #[manual("5_Statements#54-return-statements", "5_Statements#59-leave-statements",
                 "5_Statements#510-continue-statements")]
        "statements.skip": "(□ s*)[r] ⟶ r" if "r ∈ {leaving _, continuing _, returning _, returning}";

        /// The first part whose condition is `True` runs, and no later condition is evaluated.
        #[manual("5_Statements#561-if-part", "5_Statements#562-else-if-part")]
        "statements.if.true": "If True B ω* ⟶ enter B";

        /// After a condition that is `False` comes that of the next `Else If`.
        #[manual("5_Statements#562-else-if-part")]
        "statements.if.next": "If False B Else If e B′ ω* ⟶ (If □ B′ ω*)[e]";

        /// When every condition is `False`, the `Else` part runs.
        #[manual("5_Statements#563-else-part")]
        "statements.if.else": "If False B Else B′ ⟶ enter B′";

        /// When every condition is `False` and there is no `Else` part, nothing runs.
        #[manual("5_Statements#563-else-part")]
        "statements.if.none": "If False B ⟶ done";
    }
}
