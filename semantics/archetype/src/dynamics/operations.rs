//! The context of a call, entrypoints, and operations.

use super::value::Id;
use super::{Operation, Value, meter, show};
use crate::boundary::{code_of, left_entries};
use crate::statics::ty::Type;
use crate::statics::typed::{Blueprint, Chain, ContextKey, Op};
use crate::tezos::Identity;
use crate::tezos::chain::Code;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A constant of the context.
    sort context_key "κ": copy ContextKey;
    form context_key "caller" = ContextKey::Caller;
    form context_key "source" = ContextKey::Source;
    form context_key "self_address" = ContextKey::SelfAddress;
    form context_key "transferred" = ContextKey::Transferred;
    form context_key "balance" = ContextKey::Balance;
    form context_key "now" = ContextKey::Now;
    form context_key "level" = ContextKey::Level;
    form context_key "self_chain_id" = ContextKey::ChainId;
    form context_key "min_block_time" = ContextKey::MinBlockTime;
    form context_key "total_voting_power" = ContextKey::TotalVotingPower;

    /// The value of a constant in a context.
    partial primitive value "Σ(κ)" = Sigma.get(&(kappa as usize)).cloned();

    /// The context with another value for a constant.
    primitive store "Σ[κ ↦ v]" = Sigma.update(kappa as usize, v.clone());

    /// How it is spelt. An address may end in `%` and an entrypoint other than `default`.
    primitive text "text(z)" = z.text.clone();

    /// An address up to any `%`.
    primitive text "account(z)" = z.account().to_owned();

    /// What an address has after `%`, or else `default`.
    primitive text "entrypoint(z)" = z.entrypoint().to_owned();

    /// The address of an account's entrypoint. It is undefined if no entrypoint can have that name.
    partial primitive identity "address(w₀, w)" = Id::written(Identity::Address, &format!("{w0}%{w}"));

    /// The second text is the beginning of the first.
    primitive condition "w₁ starts with w₂" = w1.starts_with(w2);

    /// The contract's entrypoint of this name.
    partial primitive callee "the entry w of P" = P.interface.entries.iter().find(|it| it.name == w).map(|it| &**it);

    /// For each entrypoint of the contract in turn, the product of the types of its arguments.
    primitive type* "the parameters of P" =
        P.interface.entries.iter().map(|entry| Type::product(entry.arguments.clone())).collect();

    /// The Michelson type that another contract's entrypoint of this name takes.
    partial primitive data "the entry w of W" = W.entrypoints.get(w).cloned();

    /// The variable `operations` of the contract.
    primitive stored "the operations of P" = P.operations;

    /// The list with one more element, at its end.
    primitive list "L followed by v" = { let mut longer = (**L).clone(); longer.push_back(v.clone()); longer.into() };

    /// As many of the first types as the greatest power of two that is not above their number. If that number is even,
    /// half as many.
    primitive type* "the left part of τ*" = tau_seq[..left_entries(tau_seq.len())].to_vec();

    /// The types after the left part.
    primitive type* "the right part of τ*" = tau_seq[left_entries(tau_seq.len())..].to_vec();

    /// The types in the tree of `or` that the compiler makes of a contract's entrypoints.
    function type "either(τ*)" {
        "either(ε) = unit";
        "either(τ) = τ";
        "either(τ*) = or<either(the left part of τ*), either(the right part of τ*)>";
    }

    /// The address of this contract, as it is spelt.
    #[context]
    function text "self" { "self = text(z)" if "z = context(self_address)" }

    /// The type that a contract's entrypoint takes. Unless one has that name, `default` takes the whole parameter.
    function type "parameter(P.w)" as entry_type {
        "parameter(P.w) = parameter(h)" if "h = the entry w of P";
        r#"parameter(P."default") = either(the parameters of P)"#;
    }

    /// The account has an entrypoint of this name and type. A chain knows that itself. Without one, there are this
    /// contract, those of the world, and implicit accounts, which take `unit` or any ticket.
    #[context]
    function condition "w₀ takes τ at w" {
        "w₀ takes τ at w ⇔ H has w : layout(τ) at w₀" if "H = this chain";
        "w₀ takes τ at w ⇔ layout(parameter(P.w)) = layout(τ)" if "w₀ = self", "P = this contract";
        "w₀ takes τ at w ⇔ the entry w of W = layout(τ)" if "W = world(w₀)";
        r#"w₀ takes τ at "default" ⇔ τ = ticket<_> ∨ layout(τ) = layout(unit)"#
            if r#"w₀ starts with "tz""#;
    }

    /// A transfer to an address, which may name an entrypoint.
    form value "transaction(z, n utz, d)"
        make Operation::Transfer { destination: z, amount: mutez(&n), argument: d }.into();
    form value "event(w, d)" make Operation::Event { tag: w, value: d }.into();
    /// To `some` key hash, or to `none`.
    form value "delegation(v)" make Operation::Delegate(key_hash(&v)).into();
    /// With the new contract's address, code, delegate, balance and storage.
    form value "origination(z, G, v, n utz, d)"
        make Operation::Originate { address: z, code: G, delegate: key_hash(&v), amount: mutez(&n), storage: d }.into();

    /// An imported contract, or a Michelson script.
    sort blueprint "N": Blueprint, shown "a contract";

    /// The code of a contract that is still to be originated.
    sort offspring "G": Rc<dyn Code>, shown "its code";

    /// The code of a contract that another names, with the values that a store gives its constant parameters.
    primitive offspring "the code of N in P under Σ" = code_of(N, P, Sigma);

    form redex "κ" match (Op::Chain(Chain::Context(kappa)), _);
    form redex "voting_power(v)" match (Op::Chain(Chain::VotingPower), [v]);
    form redex "is_implicit_address(v)" match (Op::Chain(Chain::IsImplicit), [v]);
    form redex "key_hash_to_contract(v)" match (Op::Chain(Chain::ImplicitAccount), [v]);
    form redex "contract_to_address(v)" match (Op::Chain(Chain::ContractAddress), [v]);
    /// Also `address_to_contract`, which asks for `default`.
    form redex "get_entrypoint<τ>(w, v)" match (Op::Chain(Chain::Entrypoint(w, tau)), [v]),
        printed show::listed([&format!("get_entrypoint<{tau}>({w:?}, "), "", ")"], it.1, out);
    form redex "self.w" match (Op::Chain(Chain::SelfEntrypoint(w)), _);
    form redex "make_operation(v₁, v₂, v : τ)" match (Op::Chain(Chain::Transaction(tau)), [v, v1, v2]);
    form redex "make_event<τ>(w, v)" match (Op::Chain(Chain::Event(w, tau)), [v]),
        printed show::listed([&format!("make_event<{tau}>({w:?}, "), "", ")"], it.1, out);
    form redex "set_delegate(v)" match (Op::Chain(Chain::Delegation), [v]);
    form redex "create_contract(N, v₁, v₂, v : τ)" match (Op::Chain(Chain::Origination(N, tau)), [v1, v2, v]);
    /// What `transfer` and `emit` do with the operation that they make.
    form redex "send v" match (Op::Chain(Chain::Emit), [v]);

    rules operations_and_context for step {
        /// A constant of the context has the value that the call was given, all through it.
        #[manual(
            "expressions/constants#caller", "expressions/constants#source", "expressions/constants#self_address",
            "expressions/constants#transferred", "expressions/constants#balance", "expressions/constants#now",
            "expressions/constants#level", "expressions/constants#self_chain_id",
            "expressions/constants#min_block_time", "expressions/constants#total_voting_power"
        )]
        "context.read": "κ ⟶ context(κ)";

        /// No key has voting power: the oracle knows of no stakes.
        #[manual("expressions/builtins#voting_power")]
        "context.voting-power": "voting_power(z) ⟶ 0";

        /// `is_implicit_address` is true of an address that starts with `tz`.
        #[manual("expressions/builtins#is_implicit_address")]
        "operation.is-implicit": r#"is_implicit_address(z) ⟶ whether text(z) starts with "tz""#;

        /// A key hash is the default entrypoint of its account.
        #[manual("expressions/builtins#key_hash_to_contract")]
        "operation.account": "key_hash_to_contract(z) ⟶ the account of z" metered burning(meter::BASE58);

        /// The address of a contract value names its entrypoint too.
        #[manual("expressions/builtins#contract_to_address"; observed)]
        "operation.address": "contract_to_address(z) ⟶ z";

        /// An entrypoint is found if the address has one of that name and type. An account has `default`, of type
        /// `unit`.
        #[manual("expressions/builtins#get_entrypoint", "expressions/builtins#address_to_contract")]
        "operation.entrypoint.found": r#"get_entrypoint<τ>("default", z) ⟶ some(z′)"#
                if "account(z) takes τ at entrypoint(z)", "z′ = address(account(z), entrypoint(z))"
                metered burning(meter::BASE58)
            or "get_entrypoint<τ>(w, z) ⟶ some(z′)"
                if r#"entrypoint(z) = "default""#, "account(z) takes τ at w", "z′ = address(account(z), w)"
                metered burning(meter::BASE58);

        /// Looking for an entrypoint gives `none` if the address has none of that name and type.
        #[manual("expressions/builtins#get_entrypoint", "instructions/operation#call-another-contract")]
        #[otherwise]
        "operation.entrypoint.missing": "get_entrypoint<τ>(w, z) ⟶ none";

        /// `self.e` is that entrypoint at the contract's own address.
        #[manual("instructions/operation#call-current-contract")]
        "operation.self": "self.w ⟶ address(self, w)" metered burning(meter::BASE58);

        /// A transaction has a destination, an amount and an argument, evaluated in that order. Whether the balance
        /// covers it is for the chain to say.
        #[manual("expressions/builtins#make_operation", "instructions/operation#transfer"; observed)]
        "operation.make": "make_operation(n utz, z, v : τ) ⟶ transaction(z, n utz, D)" if "D = data(v : τ)"
            metered encoding(D);

        /// An event has a tag and a value.
        #[manual("expressions/builtins#make_event", "instructions/operation#emit")]
        "operation.event": "make_event<τ>(w, v) ⟶ event(w, D)" if "D = data(v : τ)" metered encoding(D);

        /// `set_delegate` names a delegate, or withdraws it.
        #[manual("expressions/builtins#set_delegate")]
        "operation.delegation": "set_delegate(v) ⟶ delegation(v)";

        /// `create_contract` gives an origination, and a fresh address.
        #[manual("expressions/builtins#create_contract")]
        "operation.origination": "create_contract(N, v₁, n utz, v : τ) ⟶ (origination(z, G, v₁, n utz, D), z)"
            if "D = data(v : τ)", "G = the code of N in this contract under σ", "z = fresh address" metered encoding(D);

        /// `transfer` and `emit` put their operation after those made so far.
        #[manual("instructions/operation#low-level-instruction", "expressions/variables#operations")]
        "operation.append": "send v ⟶ ()" if "X = the operations of this contract", "L = σ(X)"
            with "σ(X) := L followed by v";
    }
}

fn mutez(amount: &stepwright_kernel::Int) -> i64 {
    amount.to_i64().unwrap_or(i64::MAX)
}

fn key_hash(option: &Value) -> Option<Rc<Id>> {
    let Value::Some(hash) = option else { return None };
    if let Value::Identity(hash) = Rc::as_ref(hash) { Some(hash.clone()) } else { None }
}
