//! Tickets.

use super::meter::{digits, weight};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// Two amounts are positive, and add up to a third.
    #[inline]
    function condition "m₁, m₂ divide n" {
        "m₁, m₂ divide n ⇔ m₁ > 0 ∧ m₂ > 0 ∧ m₁ + m₂ = n";
    }

    rules tickets for step {
        /// `TICKET` makes a ticket whose ticketer is the running contract, unless the amount is 0.
        #[manual("instructions#TICKET", "tickets#creating")]
        "ticket.make": "TICKET / v : n : S ⟶ Some (Ticket ρ(SELF_ADDRESS) v n) : S" if "n > 0"
            or "TICKET / v : 0 : S ⟶ None : S";

        /// The `TICKET` of protocols before Lima makes a ticket of any amount.
        #[manual("michelson#deprecated-and-removed-instructions-and-types")]
        "ticket.deprecated": "op τ / v : n : S ⟶ Ticket ρ(SELF_ADDRESS) v n : S" if "op ∈ {TICKET, TICKET_DEPRECATED}";

        /// `READ_TICKET` gives the ticketer, the contents and the amount, on top of the ticket.
        #[manual("instructions#READ_TICKET")]
        "ticket.read": "READ_TICKET / v : S ⟶ Pair v₁ (Pair v₂ n) : v : S" if "v = Ticket v₁ v₂ n" metered burning(1);

        /// `SPLIT_TICKET` makes two tickets of one, if their amounts are positive and add up to its own.
        #[manual("instructions#SPLIT_TICKET", "tickets#splitting")]
        "ticket.split":
            "SPLIT_TICKET / Ticket v₁ v₂ n : Pair m₁ m₂ : S ⟶ Some (Pair (Ticket v₁ v₂ m₁) (Ticket v₁ v₂ m₂)) : S"
            if "m₁, m₂ divide n" metered burning(3 + digits(m1, m2));

        /// `SPLIT_TICKET` gives `None` if an amount is 0, or they do not add up. The ticket is lost.
        #[manual("instructions#SPLIT_TICKET", "tickets#splitting")]
        "ticket.split.none": "SPLIT_TICKET / Ticket v₁ v₂ n : Pair m₁ m₂ : S ⟶ None : S" if "¬(m₁, m₂ divide n)"
            metered burning(digits(m1, m2));

        /// `JOIN_TICKETS` makes one ticket of two that have the same ticketer and contents.
        #[manual("instructions#JOIN_TICKETS", "tickets#joining")]
        "ticket.join": "JOIN_TICKETS / Pair (Ticket v₁ v₂ n) (Ticket v₁ v₂ m) : S ⟶ Some (Ticket v₁ v₂ (n + m)) : S"
            metered burning(1 + weight(v2) + digits(n, m));

        /// `JOIN_TICKETS` gives `None` if the ticketers or the contents differ. Both tickets are lost.
        #[manual("instructions#JOIN_TICKETS", "tickets#joining")]
        "ticket.join.none": "JOIN_TICKETS / Pair (Ticket v₁ v₂ n) (Ticket v₁′ v₂′ m) : S ⟶ None : S"
            if "v₁ ≠ v₁′ ∨ v₂ ≠ v₂′" metered burning(weight(v2));
    }
}
