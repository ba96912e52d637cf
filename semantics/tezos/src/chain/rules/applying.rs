//! What each kind of operation does.

use crate::chain::data;
use crate::chain::machine::{Control, Outcome, Reason};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The code of a call cannot start, since this is not a value of the type that it takes.
    form control "γ cannot take d" = Control::Misfit(gamma, d);
    /// The code's own language judges it, and reads its storage. Then the address `leaves` that contract and no
    /// operations.
    form control "install P storing d at z" = Control::Halt(Outcome::Install(P, d, z));

    form reason "z holds less than n" = Reason::Poor(z, n);
    form reason "nothing is sent to z" = Reason::Empty(z);
    form reason "no contract is at z" = Reason::NoContract(z);
    form reason "z has no entrypoint w" = Reason::NoEntrypoint(z, w);
    form reason "z is given the ill typed d" = Reason::Misfit(z, d);
    form reason "z is taken" = Reason::Taken(z);
    form reason "z is no baker" = Reason::NoBaker(z);
    form reason "z already delegates to z′" = Reason::SameDelegate(z, z_p);

    /// The most that a balance can be: 2⁶³ − 1.
    primitive amount "the most" = i64::MAX;

    /// What an operation pays.
    function amount "amount(o)" {
        "amount(transfer(_, n, _)) = n";
        "amount(origination(_, _, n, _, _?)) = n";
    }

    /// Whom an operation pays.
    function address "payee(o)" {
        "payee(transfer(z, _, _)) = account(z)";
        "payee(origination(z, _, _, _, _?)) = z";
    }

    /// Moves an amount from one balance to another, or to the same.
    #[context]
    function effect "z pays n to z′" {
        "z pays 0 to z′";
        "z pays n to z′" with "balance(z) := balance(z) − n", "balance(z′) := balance(z′) + n";
    }

    /// The value is a ticketer, a content and an amount above 0.
    primitive condition "d is a ticket" = data::is_ticket(d);

    /// The key hash is among the input's `bakers`. If that has no such list, every one is.
    vocabulary condition "z bakes" = cx.bakers.is_none_or(|bakers| bakers.contains(&z.text));

    /// A contract's delegate, if it has one.
    partial vocabulary address "delegate(z)" = cx.ledger.delegates.get(&z.text).cloned();

    /// Gives a contract a delegate, or none.
    vocabulary effect "delegate(z) := z′?" = drop(match z_p_opt {
        Some(baker) => cx.ledger.delegates.insert(z.text.clone(), baker.clone()),
        None => cx.ledger.delegates.remove(&z.text),
    });

    #[first]
    rules money for step {
        /// Each operation is checked alone, when its turn comes, against all that its sender then holds.
        #[manual("operations#money-and-context")]
        "chain.balance.low": "z applies o ⟶ refused(z holds less than n)" if "n = amount(o)", "n > balance(z)";

        /// A balance stays within the range of an amount.
        #[manual("protocol#a-chain")]
        "chain.balance.overflow": "z applies o ⟶ overflow"
            if "z′ = payee(o)", "z′ ≠ z", "amount(o) > the most − balance(z′)";
    }

    rules transfers for step {
        /// A transfer to a contract pays it, and then runs its entrypoint, even for an amount of 0. So the balance that
        /// the code reads includes the amount.
        #[manual("operations#money-and-context")]
        "chain.transfer.call": "z applies transfer(z₁, n, d) ⟶ run entry w of K on d with [sender z, self z₂, amount n]"
            if "z₂ = account(z₁)", "w = entrypoint(z₁)", "K = contract(z₂)", "τ = parameter(K, w)"
            with "z pays n to z₂";

        /// A transfer to an implicit account pays it, and no code runs.
        #[manual("operations#money-and-context")]
        "chain.transfer.account": "z applies transfer(z₁, n, Unit) ⟶ done"
            if "text(z₁) is implicit", r#"entrypoint(z₁) = "default""#, "n > 0" with "z pays n to z₁";

        /// An implicit account cannot be sent 0 with `Unit`.
        #[manual("operations#money-and-context")]
        "chain.transfer.empty": "z applies transfer(z₁, 0, Unit) ⟶ refused(nothing is sent to z₁)"
            if "text(z₁) is implicit", r#"entrypoint(z₁) = "default""#;

        /// An implicit account takes a ticket, with any amount. The tickets of accounts are not counted.
        #[manual("operations#tickets", "protocol#a-chain")]
        "chain.transfer.ticket": "z applies transfer(z₁, n, d) ⟶ done"
            if "text(z₁) is implicit", r#"entrypoint(z₁) = "default""#, "d is a ticket" with "z pays n to z₁";

        /// An argument of the wrong type is refused. An implicit account takes none but `Unit` and tickets.
        #[manual("operations#finding-a-contract")]
        "chain.transfer.ill-typed": "[sender _, self z, amount _] cannot take d ⟶ refused(z is given the ill typed d)"
            or "z applies transfer(z₁, n, d) ⟶ refused(z₁ is given the ill typed d)"
                if "text(z₁) is implicit", r#"entrypoint(z₁) = "default""#, "d ≠ Unit", "¬(d is a ticket)";

        /// A transfer is refused if its destination has no such entrypoint, or is not there at all.
        #[manual("operations#finding-a-contract")]
        #[otherwise]
        "chain.transfer.unknown": "z applies transfer(z₁, n, d) ⟶ refused(account(z₁) has no entrypoint w)"
                if "text(z₁) is implicit ∨ z₁ has a contract", "w = entrypoint(z₁)"
            or "z applies transfer(z₁, n, d) ⟶ refused(no contract is at account(z₁))";
    }

    /// A contract has been originated at the address.
    #[context]
    function condition "z has a contract" { "z has a contract" if "K = contract(z)" }

    rules others for step {
        /// An event changes nothing.
        #[manual("protocol#a-chain")]
        "chain.event": "z applies event(w, d) ⟶ done";

        /// Only a registered baker can be a delegate.
        #[manual("operations#delegates")]
        "chain.delegate.unregistered": "z applies o ⟶ refused(z′ is no baker)"
            if "o = delegation(z′)", "¬(z′ bakes)"
            or "z applies o ⟶ refused(z′ is no baker)" if "o = origination(_, _, _, _, z′)", "¬(z′ bakes)";

        /// A contract cannot name the delegate that it already has.
        #[manual("operations#delegates")]
        "chain.delegate.unchanged": "z applies delegation(z′) ⟶ refused(z already delegates to z′)"
            if "delegate(z) = z′";

        /// A delegation moves no money. One to nobody succeeds even if there was no delegate.
        #[manual("operations#delegates")]
        #[otherwise]
        "chain.delegate.set": "z applies delegation(z′?) ⟶ done" with "delegate(z) := z′?";

        /// A step cannot originate a contract where there is one.
        #[manual("protocol#a-chain")]
        "chain.origination.taken": "z applies origination(z₁, P, n, d, z′?) ⟶ refused(z₁ is taken)"
            if "z₁ has a contract";

        /// A contract exists, and is paid its balance, only once its origination is applied. Its address was known
        /// before, but nothing could be found there.
        #[manual("operations#origination")]
        #[otherwise]
        "chain.origination.install": "z applies origination(z₁, P, n, d, z′?) ⟶ install P storing d at z₁"
            with "z pays n to z₁", "delegate(z₁) := z′?";
    }
}
