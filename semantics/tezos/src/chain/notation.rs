//! The notation of the chain's rules, and the vocabulary that touches its ledger.

use super::machine::{Address, Call, Configuration, Contracts, Control, Failure, Frame, Outcome, Queue, Reason, Task};
use super::{Code, Contract, Lambda, Operation};
use crate::Micheline;
use std::rc::Rc;
use stepwright_kernel::notation::{Printer, semantics};

semantics! {
    in dynamics;

    /// A configuration is a control inside a stack of frames, with the ledger Λ of balances, contracts and delegates,
    /// the ledger Λ₀ that the step found, and the operations applied so far. A rule shows only what it touches.
    context "⟨F₁[… Fₙ[C]], Λ, Λ₀, applied⟩": Configuration<'p>;

    /// An amount of mutez.
    sort amount "n": copy i64, shown format_args!("{it} utz");
    form amount "#number" match n if n == number, make number;

    /// The sum of two amounts.
    primitive amount "n₁ + n₂" = n1 + n2;

    /// The difference of two amounts.
    primitive amount "n₁ − n₂" = n1 - n2;

    /// A name, or an address as it is spelt.
    sort text "w": str, shown it;
    form text "#string" match w if w == string, make string.to_owned();

    /// An address, which may name an entrypoint, or the key hash of a delegate.
    sort address "z": Address, shown format_args!("{}{}", cx.name(it.account()), &it.text[it.account().len()..]);

    /// The address without its entrypoint.
    primitive address "account(z)" = z.at("default");

    /// What an address has after `%`, or else `default`.
    primitive text "entrypoint(z)" = z.entrypoint().to_owned();

    /// How an address is spelt, up to any `%`.
    primitive text "text(z)" = z.account().to_owned();

    /// It starts with `tz`: it is the address of a key, and has no code.
    primitive condition "w is implicit" = w.starts_with("tz");

    /// A Michelson value. A lambda in it is whole, whatever its language.
    sort data "d": Micheline, shown cx.brief(it);
    form data "Unit" match data if data.as_prim() == Some(("Unit", &[]));
    form data "None" make Micheline::prim("None", vec![]);
    form data "Some d" make Micheline::prim("Some", vec![d]);

    /// A Michelson type, with no annotations.
    sort type "τ": Micheline, shown it;
    form type "unit" match ty if ty.as_prim() == Some(("unit", &[]));
    form type "ticket τ" match ty if let Some(("ticket", [tau])) = ty.as_prim();

    /// Code in any language, with its storage.
    sort contract "K": Rc<dyn Contract>, shown "its new storage";

    /// The type that a contract's entrypoint takes. Unless one has that name, `default` takes the whole parameter.
    partial primitive type "parameter(K, w)" = K.entrypoint(w);

    /// The code of a contract that is still to be originated.
    sort code "P": Rc<dyn Code>, shown "its code";

    /// A lambda of any language.
    sort lambda "f": Rc<dyn Lambda>, shown "Lambda";

    /// An operation. Two that were made apart are not the same one, even if they are written alike.
    sort operation "o": Rc<Operation>, matched &**it;
    form operation "transfer(z, n, d)" match Operation::Transfer { destination: z, amount: n, argument: d };
    form operation "event(w, d)" match Operation::Event { tag: w, value: d };
    form operation "delegation(z?)" match Operation::Delegate(z_opt);
    /// With the new contract's address, code, balance, storage and delegate.
    form operation "origination(z, P, n, d, z′?)"
        match Operation::Originate { address: z, code: P, amount: n, storage: d, delegate: z_p_opt };

    /// The operations that a contract has made, and that are still to be applied.
    sort queue "O": Queue, printed {
        out.write(if it.rest().is_empty() { "ε" } else { "" });
        out.each(it.rest(), "; ", |out, next| Self::show_operation(cx, next, out))
    };
    form queue "ε" match queue if queue.rest().is_empty();
    form queue "o; O" view it.split();

    /// What running code reads as its sender, its own address and its amount. Its balance is the ledger's when it
    /// starts. Its source, the time and the level are those of the step.
    sort call "γ": Call;
    form call "[sender z₁, self z₂, amount n]" = Call { sender: z1, receiver: z2, amount: n };

    /// Code that its own language runs.
    sort task "t": Task;
    form task "entry w of K on d" = Task::Entry(K, w, d),
        printed out.write(format_args!("entry {w} on {}", cx.brief(d)));
    form task "view w of K on d" = Task::View(K, w, d),
        printed out.write(format_args!("view {w} on {}", cx.brief(d)));
    form task "f on d" = Task::Lambda(f, d);

    /// What the machine goes on with.
    sort control "C": Control;
    form control "z sends O" = Control::Send(z, O);
    form control "z applies o" = Control::Apply(z, o);
    /// An operation has been applied, with all that came of it.
    form control "done" = Control::Done;
    /// A view or a lambda has given its result.
    form control "result d" = Control::Value(d);
    form control "ξ" = Control::Abort(xi);
    /// The code's own language takes over, until the code ends, fails or asks.
    form control "run t with γ" = Control::Halt(Outcome::Start(t, gamma));

    /// Why a step is undone.
    sort failure "ξ": Failure;
    form failure "failed with d" = Failure::Failed(d);
    form failure "overflow" = Failure::Overflow;
    form failure "out of fuel" = Failure::OutOfFuel;
    form failure "refused(μ)" = Failure::Refused(mu);

    /// Why the chain itself says no.
    sort reason "μ": Reason;

    /// What is left to do once the hole □ has finished.
    sort frame "F": Frame;

    /// A frame whose hole has finished.
    sort resumption "Φ": copy (&'a Frame, &'a Control), printed {
        let control = Printer::show(|out| Self::show_control(cx, it.1, out));
        out.write(Printer::plug(control, |out| Self::show_frame(cx, it.0, out)))
    };
    #[plug]
    form resumption "F[C]" match (F, C);

    /// One step of a control that has not finished.
    relation step "C ⟶ C′", gives "C′";

    /// One step of a frame whose hole has finished.
    relation resume "Φ ⟶ C", gives "C";

    /// Goes on with the control, inside one more frame. It is also written as the frame with the control in its hole.
    #[plug]
    vocabulary control "F[C]" = cx.frames.push(F);

    /// What an account or a contract holds. One that the ledger has never seen holds 0.
    vocabulary amount "balance(z)" = cx.ledger.balance(&z.text);

    /// Gives an account or a contract its balance.
    vocabulary effect "balance(z) := n" = {
        cx.ledger.balances.insert(z.text.clone(), n);
        cx.receipt.paid.insert(z.text.clone());
    };

    /// Contracts, by address.
    sort contracts "Σ": Contracts, shown "the contracts";

    /// The contracts that have been originated, each with the storage that its last entry left.
    vocabulary contracts "the contracts" = cx.ledger.contracts.clone();

    /// The contract at an address.
    partial primitive contract "Σ(w)" = Sigma.get(w).cloned();

    /// The contract at an address, whatever entrypoint that names.
    #[context]
    function contract "contract(z)" { "contract(z) = Σ(text(z))" if "Σ = the contracts" }

    /// Puts a contract at an address.
    vocabulary effect "contract(z) := K" = {
        cx.ledger.contracts.insert(z.text.clone(), K.clone());
        cx.receipt.stored.insert(z.text.clone());
    };
}
