//! What running code asks of the chain: a view, or the result of a lambda from elsewhere.

use crate::Micheline;
use crate::chain::machine::{Control, Frame, Outcome};
use crate::chain::{ViewCall, data};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// Running code waits for a view, whose types it states.
    form control "γ asks z.w(d : τ₁) : τ₂" match Control::Ask(gamma, view)
        if let ViewCall { address: z, name: w, argument: d, takes: tau1, gives: tau2 } = &**view;
    /// Running code waits for the result of a lambda that another contract made.
    form control "γ executes f on d" = Control::Execute(gamma, f, d);
    /// The code that asked last goes on with this.
    form control "answer d" = Control::Halt(Outcome::Answer(d));
    form frame "□ viewed" = Frame::Viewed;
    form frame "□ executed" = Frame::Executed;

    /// What a view takes and gives.
    sort signature "S": (Micheline, Micheline);
    form signature "τ₁ → τ₂" = (tau1, tau2);

    /// The types of a contract's view of this name.
    partial primitive signature "view(K, w)" = K.view_types(w);

    rules questions for step {
        /// A view runs on the storage that its contract last saved, with that contract's address and balance. Its
        /// sender is the contract that asks, and its amount is 0.
        #[manual("operations#views")]
        "chain.view.call": "γ asks z.w(d : τ₁) : τ₂ ⟶ (run view w of K on d with γ′) viewed"
            if "K = contract(z)", "view(K, w) = τ₁ → τ₂", "γ = [sender _, self z₀, amount _]",
                "γ′ = [sender z₀, self account(z), amount 0]"
            metered burning(data::cost(d));

        /// There is no result unless the address has a contract, with a view of that name and of both those types.
        #[manual("operations#views", "operations#origination")]
        #[otherwise]
        "chain.view.missing": "γ asks z.w(d : τ₁) : τ₂ ⟶ answer None";

        /// A lambda is run by its own language, but as part of the call that executes it. So the tickets and the
        /// operations that it makes are that contract's.
        #[manual("protocol#a-chain")]
        "chain.lambda.execute": "γ executes f on d ⟶ (run f on d with γ) executed" metered burning(data::cost(d));
    }

    rules answers for resume {
        /// The code that asked for a view goes on with `Some` result.
        #[manual("operations#views")]
        "chain.view.return": "(result d) viewed ⟶ answer Some d" metered burning(data::cost(d));

        /// The code that executed a lambda goes on with its result.
        #[manual("protocol#a-chain")]
        "chain.lambda.return": "(result d) executed ⟶ answer d" metered burning(data::cost(d));
    }
}
