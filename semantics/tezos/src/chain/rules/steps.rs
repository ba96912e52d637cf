//! How a step begins and ends.

use crate::Micheline;
use crate::chain::data;
use crate::chain::machine::{Address, Control, Frame, Outcome, Reason};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A step that is a call or an origination.
    form control "z signs o" = Control::Sign(z, o);
    /// A step that is a view.
    form control "z looks at z′.w(d)" = Control::Look(z, z_p, w, d);
    form frame "□ as a step" = Frame::Signed;
    form frame "□ looked at" = Frame::Looked;
    /// The step has succeeded, and the next starts from this ledger.
    form control "end" = Control::Halt(Outcome::Applied);
    form control "end with d" = Control::Halt(Outcome::Shown(d));
    /// Whatever frames are left are dropped.
    form control "undone by ξ" = Control::Halt(Outcome::Undone(xi));

    form reason "z does not take τ" = Reason::Dangling(z, tau);
    form reason "z has no view w" = Reason::NoView(z, w);

    /// An address has an entrypoint of this name and type: this is what a contract finds when it looks for one. An
    /// implicit account, even one that was never used, has only `default`, which takes `unit` or any ticket.
    function condition "w₀ takes τ at w in Σ" as takes {
        "w₀ takes τ at w in Σ ⇔ parameter(K, w) = τ" if "K = Σ(w₀)";
        r#"w₀ takes τ at "default" in Σ ⇔ τ ∈ {unit, ticket _}"# if "w₀ is implicit";
    }

    /// An address that stands for an entrypoint, with the type that this is said to take.
    sort reference "c": (Address, Micheline);
    form reference "z : contract τ" = (z, tau);

    /// Each part of a value of this type whose own type is a `contract`.
    primitive reference* "the references in d : τ" = data::contracts_in(d, tau);

    /// The entrypoint is there, and has that type.
    #[context]
    function condition "c is found" {
        "z : contract τ is found ⇔ text(z) takes τ at entrypoint(z) in the contracts";
    }

    /// Gives the ledger back what it held when the step began.
    vocabulary effect "Λ := Λ₀" = cx.ledger = cx.before.clone();

    rules steps for step {
        /// A signed call is refused if its argument names an entrypoint that is not there, or has another type.
        #[manual("operations#finding-a-contract")]
        "chain.step.dangling": "z signs transfer(z₁, n, d) ⟶ refused(z₂ does not take τ₂)"
            if "τ = parameter(contract(z₁), entrypoint(z₁))", "c* = the references in d : τ",
                "⟨c for each c if ¬(c is found)⟩ = ⟨z₂ : contract τ₂, _*⟩";

        /// The caller of a step sends its operation, and pays for it.
        #[manual("operations#money-and-context", "protocol#a-chain")]
        #[otherwise]
        "chain.step.sign": "z signs o ⟶ (z applies o) as a step";

        /// A step may run a view. Its caller is the view's sender, and the amount is 0.
        #[manual("protocol#a-chain")]
        "chain.step.view": "z looks at z₁.w(d) ⟶ (run view w of K on d with γ) looked at"
            if "K = contract(z₁)", "view(K, w) = _ → _", "γ = [sender z, self account(z₁), amount 0]";

        /// A step that names no view of a contract is refused.
        #[manual("protocol#a-chain")]
        #[otherwise]
        "chain.step.no-view": "z looks at z₁.w(d) ⟶ refused(account(z₁) has no view w)";

        /// The first failure, at any depth, ends the step and undoes all that it has done. The same goes for a refusal,
        /// an overflow, and the end of the fuel, which all the code of a step shares.
        #[manual("operations#order-and-failure", "operations#views", "protocol#a-chain")]
        "chain.step.undo": "ξ ⟶ undone by ξ" with "Λ := Λ₀";
    }

    rules ends for resume {
        /// A step has succeeded once its operation is applied, with all that came of it, or its view has a result.
        #[manual("operations#order-and-failure", "protocol#a-chain")]
        "chain.step.end": "done as a step ⟶ end" or "(result d) looked at ⟶ end with d";
    }
}
