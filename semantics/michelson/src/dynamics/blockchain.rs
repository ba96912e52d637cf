//! The context of a call, addresses, contracts, views and operations.

use super::machine::{Halt, Question};
use super::meter::LOOKUP;
use super::world::Context;
use crate::data::{self, Action, Block, Command, Operands, Type, Value};
use crate::syntax::Prim;
use std::rc::Rc;
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::semantics;
use stepwright_tezos::Identity;

semantics! {
    in dynamics;

    form command "op w" match (op, Operands::Name(w));
    form command "op w τ" match (op, Operands::Named(w, tau));
    form command "VIEW w τ₁ τ₂" match (_, Operands::Asking(all)) if let (w, tau1, tau2) = &**all;
    form command "CREATE_CONTRACT p" match (_, Operands::Script(p));
    /// The end of a view. It is in no program.
    form command "LEAVE η" match (_, Operands::Leave(eta)),
        make Command { name: Prim::VIEW, operands: Operands::Leave(eta) };

    /// The context of a call: what `SENDER`, `AMOUNT` and their like give.
    sort environment "η": Context, shown "ρ";

    /// The context of this call.
    vocabulary environment "ρ" = cx.context.clone();

    /// Replaces the context.
    vocabulary effect "ρ := η" = cx.context = eta.clone();

    /// What the instruction gives in this call, if it is one of those that read the context.
    partial vocabulary value "ρ(op)" = cx.context.get(op).cloned();

    /// The context in which the instruction gives this value.
    primitive environment "η[op ↦ v]" = {
        let mut changed = eta.clone();
        changed.set(op, v.clone());
        changed
    };

    /// The voting power of a delegate. Only a unit test can declare any but 0.
    vocabulary value "power(k)" = cx.world.voting_powers.get(k).cloned().unwrap_or(Value::Int(0.into()));

    /// The address of the same account, with this entrypoint.
    primitive bytes "y % w" = data::with_entrypoint(y, w).into();

    /// The address of the user's account that has this key hash.
    primitive bytes "account(y)" = [&[0], &y[..]].concat().into();

    /// The key hash of a user's account.
    primitive bytes "owner(y)" = data::account(y)[1..].to_vec().into();

    /// A contract is at this address, with an entrypoint of its name that takes a τ.
    vocabulary condition "y is a contract that takes τ" = data::is_declared(&*cx.world.directory, y, tau);

    /// The address that `CONTRACT` looks for. Only one of the address and the instruction may name an entrypoint.
    function bytes "target(y, w)" {
        r#"target(y, "default") = y"#;
        r#"target(y, w) = y % w"# if r#"entrypoint(y) = "default""#;
    }

    /// The index of an account, if it has one. If b is `True`, one that has none is first given the next. The account
    /// whose hash is all zeros has index 0.
    vocabulary value? "index(y, b)" = {
        let account = Identity::Address.encode(data::account(y)).unwrap_or_default();
        let index = cx.world.directory.address_index(&account, b).map(|index| Value::Int(index.into()));
        if b && index.is_none() {
            cx.halt(Halt::Refused(Refusal::Unsupported("INDEX_ADDRESS, where there is no registry".to_owned())));
            return Some(Value::Unit);
        }
        index
    };

    rules addresses for step {
        /// These instructions give what the context of the call says.
        #[manual("instructions#SENDER", "instructions#SOURCE", "instructions#SELF_ADDRESS", "instructions#AMOUNT",
                 "instructions#BALANCE", "instructions#NOW", "instructions#LEVEL", "instructions#CHAIN_ID",
                 "instructions#TOTAL_VOTING_POWER")]
        "context.read": "op / S ⟶ ρ(op) : S" if "op ∈ {SENDER, SOURCE, SELF_ADDRESS, AMOUNT, BALANCE, NOW, LEVEL,
            CHAIN_ID, MIN_BLOCK_TIME, TOTAL_VOTING_POWER}";

        /// `VOTING_POWER` gives that of a delegate.
        #[manual("instructions#VOTING_POWER")]
        "context.voting_power": "VOTING_POWER / k : S ⟶ power(k) : S";

        /// `ADDRESS` gives a contract's address, with its entrypoint.
        #[manual("instructions#ADDRESS")]
        "address.of": "ADDRESS / v : S ⟶ v : S";

        /// `IMPLICIT_ACCOUNT` gives the user's account that has a key hash.
        #[manual("instructions#IMPLICIT_ACCOUNT")]
        "address.implicit": "IMPLICIT_ACCOUNT / key_hash(y) : S ⟶ address(account(y)) : S" metered burning(1);

        /// `IS_IMPLICIT_ACCOUNT` gives the key hash of a user's account, and `None` for any other address.
        #[manual("types#address"; observed)]
        "address.key_hash": "IS_IMPLICIT_ACCOUNT / address(y) : S ⟶ Some key_hash(owner(y)) : S" if "y is implicit"
            metered burning(1)
            or "IS_IMPLICIT_ACCOUNT / address(y) : S ⟶ None : S" if "¬(y is implicit)";

        /// `INDEX_ADDRESS` gives the index of an account, which gets the next one if it had none.
        #[manual("instructions#INDEX_ADDRESS")]
        "address.index": "INDEX_ADDRESS / address(y) : S ⟶ v : S" if "index(y, True) = v" metered burning(LOOKUP);

        /// `GET_ADDRESS_INDEX` gives the index of an account, as an option.
        #[manual("instructions#GET_ADDRESS_INDEX")]
        "address.lookup": "GET_ADDRESS_INDEX / address(y) : S ⟶ option(index(y, False)) : S" metered burning(LOOKUP);

        /// `SELF` gives the running contract, at the entrypoint that it names.
        #[manual("instructions#SELF", "michelson#calling-entrypoints-from-michelson")]
        "contract.self": "SELF w / S ⟶ address(y % w) : S" if "ρ(SELF_ADDRESS) = address(y)" metered burning(1);

        /// `CONTRACT` gives `Some` contract if the entrypoint, which the address or the instruction names, takes its
        /// type.
        #[manual("instructions#CONTRACT", "michelson#calling-entrypoints-from-michelson", "tickets#transferring")]
        "contract.find": "CONTRACT w τ / address(y) : S ⟶ Some address(y′) : S"
            if "y′ = target(y, w)", "y′ is an account that takes τ ∨ y′ is a contract that takes τ"
            metered burning(LOOKUP + 4 * tau.size() as u64);

        /// `CONTRACT` gives `None` for an unknown contract or entrypoint, another type, or two names of entrypoints.
        #[manual("instructions#CONTRACT", "michelson#calling-entrypoints-from-michelson")]
        #[otherwise]
        "contract.find.none": "CONTRACT w τ / address(y) : S ⟶ None : S"
            metered burning(LOOKUP + 4 * tau.size() as u64);
    }

    /// A view, with the storage and the balance of its contract.
    sort found_view "u": (Type, Type, Block, Value, Value);
    form found_view "view τ₁ τ₂ c on v₁ with v₂" match (tau1, tau2, c, v1, v2);

    /// The view of this name, if the run has the code of the contract at this address: a script that runs alone has
    /// its own, with the storage from before the call, and a unit test has those that it declares.
    partial vocabulary found_view "view(y, w)" = cx.world.viewed.get(data::account(y)).and_then(|contract| {
        let view = contract.views.iter().find(|view| view.name == *w)?.clone();
        Some((view.takes, view.gives, view.code, contract.storage.clone(), contract.balance.clone()))
    });

    /// The run waits while the chain runs a view that takes τ₁ and gives τ₂, and goes on with `Some` result on this
    /// stack, or `None` if there is no such view. Without a chain, the input's `world` answers.
    vocabulary control "await view w τ₁ τ₂ of v₁ on v₂ / S" = {
        let signature = Rc::new((w.clone(), tau1.clone(), tau2.clone()));
        cx.halt(Halt::Asking(Question::View { address: v1.clone(), signature, argument: v2.clone() }));
        S.into()
    };

    /// The context of a view of the contract at y, which has this balance, when it is asked from the context ρ.
    #[context]
    function environment "viewing(y, v)" {
        r#"viewing(y, v) = ρ[SENDER ↦ ρ(SELF_ADDRESS)][SELF_ADDRESS ↦ address(y % "default")][AMOUNT ↦ Mutez 0]
            [BALANCE ↦ v]"#;
    }

    rules views for step {
        /// `VIEW` runs a view of the stated types on the pair of the argument and its contract's storage. There the
        /// sender is the contract that asks, the amount is 0, and the address and the balance are its own contract's.
        #[manual("views#execution-flow", "views#declaration")]
        "view.call": "VIEW w τ₁ τ₂ / v : address(y) : S ⟶ c ; LEAVE η / Pair v v₁ : S"
            if "view(y, w) = view τ₁ τ₂ c on v₁ with v₂", "η = ρ" with "ρ := viewing(y, v₂)"
            prepaid paying(LOOKUP / 4 + (tau1.size() + tau2.size()) as u64 / 8) metered entering(S);

        /// After a view, its caller goes on in its own context, with `Some` result.
        #[manual("views#execution-flow")]
        "view.return": "LEAVE η / v : S ⟶ Some v : S" with "ρ := η";

        /// For any other view, `VIEW` asks the chain.
        #[manual("views#execution-flow")]
        #[otherwise]
        "view.ask": "VIEW w τ₁ τ₂ / v₂ : v₁ : S ⟶ await view w τ₁ τ₂ of v₁ on v₂ / S"
            metered burning(LOOKUP + 4 * (tau1.size() + tau2.size()) as u64);
    }

    /// An operation, with its argument, its amount and its destination. The number is its nonce, which a copy keeps:
    /// the chain refuses to apply two operations that have the same.
    form value "Transfer_tokens v₁ v₂ v₃ n"
        make Action::Transfer { argument: v1, amount: v2, destination: v3 }.numbered(n);
    form value "Set_delegate v n" make Action::Delegate(v).numbered(n);
    /// With its delegate, its balance, its storage, and the address that the contract will have.
    form value "Create_contract p v₁ v₂ v₃ v₄ n"
        make Action::Originate { script: p, delegate: v1, amount: v2, storage: v3, address: v4 }.numbered(n);
    form value "Emit w τ v n" make Action::Event { tag: w, ty: tau, value: v }.numbered(n);

    /// A number that no other operation has.
    vocabulary integer "nonce" = {
        cx.nonces += 1;
        cx.nonces.into()
    };

    /// The address of a contract that is still to be originated: another one each time.
    vocabulary value "fresh address" = Value::encoded(Prim::address, cx.world.directory.fresh_address().bytes.clone());

    rules operations for step {
        /// `TRANSFER_TOKENS` makes an operation that would send an argument and an amount to a contract.
        #[manual("instructions#TRANSFER_TOKENS", "michelson#transaction-semantics")]
        "operation.transfer": "TRANSFER_TOKENS / v₁ : v₂ : v₃ : S ⟶ Transfer_tokens v₁ v₂ v₃ nonce : S"
            metered burning(16);

        /// `SET_DELEGATE` makes an operation that would set or clear the contract's delegate.
        #[manual("instructions#SET_DELEGATE")]
        "operation.delegate": "SET_DELEGATE / v : S ⟶ Set_delegate v nonce : S" metered burning(16);

        /// `CREATE_CONTRACT` makes an operation that would originate a contract, and gives its address at once.
        #[manual("instructions#CREATE_CONTRACT")]
        "operation.originate":
            "CREATE_CONTRACT p / v₁ : v₂ : v₃ : S ⟶ Create_contract p v₁ v₂ v₃ v₄ nonce : v₄ : S"
            if "v₄ = fresh address" metered burning(LOOKUP);

        /// `EMIT` makes an operation that would publish a value, under a tag.
        #[manual("event#emitting-events")]
        "operation.emit": "EMIT w τ / v : S ⟶ Emit w τ v nonce : S" metered burning(16);
    }
}
