//! The order in which the operations of contracts are applied.

use crate::chain::data;
use crate::chain::machine::{Control, Frame, Reason};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// An entrypoint has ended, with this storage and these operations.
    form control "z leaves K and O" = Control::Commit(z, K, O);
    form frame "□ before z sends O" = Frame::Pending(z, O);
    form reason "o is replayed" = Reason::Replay(o);

    /// This very operation has had its turn in this step.
    vocabulary condition "o was applied" = cx.receipt.identities.contains(&Rc::as_ptr(o));

    /// Adds an operation, with its sender, to those that the step reports.
    vocabulary effect "applied := applied, o from z" = {
        cx.receipt.identities.insert(Rc::as_ptr(o));
        cx.receipt.applied.push((z.clone(), o.clone()));
    };

    rules order for step {
        /// A contract's storage is saved before the first of its operations is applied, so a call back into it, or a
        /// view of it, sees the new one.
        #[manual("operations#order-and-failure", "operations#views")]
        "chain.order.commit": "z leaves K and O ⟶ z sends O" with "contract(z) := K";

        /// Operations are applied depth first: each, with all that comes of it, before the next in its list.
        #[manual("operations#order-and-failure")]
        "chain.order.next": "z sends o; O ⟶ (z applies o) before z sends O" if "¬(o was applied)"
            with "applied := applied, o from z" metered burning(data::cost_of_operation(o));

        /// An operation that is listed twice is refused when its second turn comes.
        #[manual("operations#order-and-failure")]
        "chain.order.replay": "z sends o; O ⟶ refused(o is replayed)" if "o was applied";

        /// A call is done when it has no operation left.
        #[manual("operations#order-and-failure")]
        "chain.order.done": "z sends ε ⟶ done";
    }

    rules returns for resume {
        /// When an operation is done, the contract that made it goes on with its others.
        #[manual("operations#order-and-failure")]
        "chain.order.return": "done before z sends O ⟶ z sends O";
    }
}
