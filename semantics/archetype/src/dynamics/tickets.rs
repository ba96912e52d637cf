//! Tickets. One is the tuple of its ticketer, its value and its amount.

use crate::statics::typed::{Builtin, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "create_ticket(v₁, v₂)" match (Op::Builtin(Builtin::CreateTicket), [v1, v2]);
    form redex "read_ticket(v)" match (Op::Builtin(Builtin::ReadTicket), [v]);
    form redex "split_ticket(v, v₁, v₂)" match (Op::Builtin(Builtin::SplitTicket), [v, v1, v2]);
    form redex "join_tickets(v₁, v₂)" match (Op::Builtin(Builtin::JoinTickets), [v1, v2]);

    /// `some` ticket with this ticketer, value and amount. There is none of amount 0.
    function value "ticket(z, v, n)" {
        "ticket(z, v, 0) = none";
        "ticket(z, v, n) = some((z, v, n))";
    }

    rules ticket_builtins for step {
        /// `create_ticket` makes a ticket of this contract, or `none` for an amount of 0.
        #[manual("expressions/builtins#create_ticket")]
        "ticket.create": "create_ticket(v, n) ⟶ ticket(z, v, n)" if "z = context(self_address)";

        /// `read_ticket` gives a ticket's ticketer, value and amount.
        #[manual("expressions/builtins#read_ticket")]
        "ticket.read": "read_ticket((z, v, n)) ⟶ (z, v, n)";

        /// `split_ticket` makes two tickets of amounts that add up to the ticket's, or `none` if one of them is 0.
        #[manual("expressions/builtins#split_ticket")]
        "ticket.split": "split_ticket((z, v, n), n₁, n₂) ⟶ some(((z, v, n₁), (z, v, n₂)))"
                if "n₁ + n₂ = n", "n₁ > 0 ∧ n₂ > 0"
            or "split_ticket((z, v, n), n₁, n₂) ⟶ none" if "n₁ + n₂ = n", "n₁ = 0 ∨ n₂ = 0";

        /// `join_tickets` adds the amounts of two tickets with one ticketer and one value.
        #[manual("expressions/builtins#join_tickets")]
        "ticket.join": "join_tickets((z, v, n₁), (z, v, n₂)) ⟶ ticket(z, v, n₁ + n₂)"
            metered burning(v.weight() + n1.bits() / 512);

        /// `split_ticket` into the wrong total, and `join_tickets` of unlike tickets, give `none`. The tickets are
        /// lost.
        #[manual("expressions/builtins#split_ticket", "expressions/builtins#join_tickets")]
        "ticket.mismatch": "split_ticket((z, v, n), n₁, n₂) ⟶ none" if "n₁ + n₂ ≠ n"
            or "join_tickets((z₁, v₁, n₁), (z₂, v₂, n₂)) ⟶ none" if "z₁ ≠ z₂ ∨ v₁ ≠ v₂";
    }
}
