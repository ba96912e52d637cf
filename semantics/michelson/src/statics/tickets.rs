//! Tickets.

use crate::data::Operands::{self, Bare};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules ticket_types for instruction {
        /// The `TICKET` of protocols before Lima, which is now called `TICKET_DEPRECATED`, gives no option.
        #[manual("michelson#deprecated-and-removed-instructions-and-types")]
        "ticket.deprecated.type" {
            if "op = TICKET_DEPRECATED ∨ (op = TICKET ∧ before Lima)";
            "legacy ∧ τ is comparable" else "TICKET_DEPRECATED is only for old code, and for comparable contents";
            ---
            "Γ ⊢ op :: τ : nat : S ⇒ ticket τ : S" builds Operands::Typed(tau.clone())
        }

        /// `TICKET` takes comparable contents and an amount, and gives an option.
        #[manual("instructions#TICKET", "tickets#creating")]
        "ticket.make.type" {
            "τ is comparable" else "{} is not comparable", tau.brief();
            ---
            "Γ ⊢ TICKET :: τ : nat : S ⇒ option (ticket τ) : S" builds Bare
        }

        /// `READ_TICKET` gives the ticketer, the contents and the amount, and keeps the ticket.
        #[manual("instructions#READ_TICKET")]
        "ticket.read.type": "Γ ⊢ READ_TICKET :: ticket τ : S ⇒ pair address (pair τ nat) : ticket τ : S" builds Bare;

        /// `SPLIT_TICKET` takes a ticket and two amounts.
        #[manual("instructions#SPLIT_TICKET", "tickets#splitting")]
        "ticket.split.type":
            "Γ ⊢ SPLIT_TICKET :: ticket τ : pair nat nat : S ⇒ option (pair (ticket τ) (ticket τ)) : S" builds Bare;

        /// `JOIN_TICKETS` takes a pair of tickets of one type.
        #[manual("instructions#JOIN_TICKETS", "tickets#joining")]
        "ticket.join.type": "Γ ⊢ JOIN_TICKETS :: pair (ticket τ) (ticket τ) : S ⇒ option (ticket τ) : S" builds Bare;
    }
}
