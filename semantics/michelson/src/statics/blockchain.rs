//! The context of a call, addresses, contracts, views and operations.

use crate::data::Operands::{Asking, Bare, Name, Named, Script};
use crate::syntax::{Head, Prim};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "CONTRACT t" match (Head::Prim(Prim::CONTRACT), [t]);
    form instruction "VIEW w t" match (Head::Prim(Prim::VIEW), [name, t]) if let Some(w) = name.text();
    form instruction "CREATE_CONTRACT p" match (Head::Prim(Prim::CREATE_CONTRACT), [p]) if p.is_sequence();
    form instruction "EMIT t" match (Head::Prim(Prim::EMIT), [t]);
    /// The instruction, with w as the name in its field annotation, if it has one.
    #[alias]
    form instruction "i %w?" view Some((it.clone(), it.label().map(|name| name.to_owned().into())))
        .filter(|_| matches!(it.primitive(), Some(Prim::SELF | Prim::CONTRACT | Prim::EMIT)));

    /// The entrypoint that is meant.
    function text "named(w?)" {
        "named(w) = w";
        r#"named(ε) = "default""#;
    }

    /// The annotation can be that of `CONTRACT` or `EMIT`, and stands for this name.
    #[auxiliary]
    judgement tag "%w? names w′", gives "w′";

    rules tags for tag {
        /// The name of an entrypoint or an event has 31 characters at most. The default one is not spelt out.
        #[manual("michelson#calling-entrypoints-from-michelson")]
        "entrypoint.name.type" {
            r#"w? ≠ "default" ∧ |named(w?)| ≤ 31"#
                else "this name must have 31 characters at most, and not be `%default`";
            ---
            "%w? names named(w?)"
        }
    }

    /// Code that stands here may change the chain.
    #[auxiliary]
    judgement effects "Γ ⊢ effects are allowed";

    rules effect_types for effects {
        /// A view makes no transfer, delegation or origination, and indexes no address. A lambda in it may.
        #[manual("views#on-chain-views", "instructions#INDEX_ADDRESS")]
        "view.effects.type" {
            "place(Γ) ≠ a view" else "this instruction is forbidden in a view";
            ---
            "Γ ⊢ effects are allowed"
        }
    }

    rules blockchain_types for instruction {
        /// These instructions read the context of the call.
        #[manual("instructions#SENDER", "instructions#SOURCE", "instructions#SELF_ADDRESS", "instructions#AMOUNT",
                 "instructions#BALANCE", "instructions#NOW", "instructions#LEVEL", "instructions#CHAIN_ID",
                 "instructions#TOTAL_VOTING_POWER")]
        "context.read.type": "Γ ⊢ SENDER :: S ⇒ address : S" builds Bare
            or "Γ ⊢ SOURCE :: S ⇒ address : S" builds Bare
            or "Γ ⊢ SELF_ADDRESS :: S ⇒ address : S" builds Bare
            or "Γ ⊢ AMOUNT :: S ⇒ mutez : S" builds Bare
            or "Γ ⊢ BALANCE :: S ⇒ mutez : S" builds Bare
            or "Γ ⊢ NOW :: S ⇒ timestamp : S" builds Bare
            or "Γ ⊢ LEVEL :: S ⇒ nat : S" builds Bare
            or "Γ ⊢ CHAIN_ID :: S ⇒ chain_id : S" builds Bare
            or "Γ ⊢ MIN_BLOCK_TIME :: S ⇒ nat : S" builds Bare
            or "Γ ⊢ TOTAL_VOTING_POWER :: S ⇒ nat : S" builds Bare;

        /// `VOTING_POWER` takes the key hash of a delegate.
        #[manual("instructions#VOTING_POWER")]
        "context.voting_power.type": "Γ ⊢ VOTING_POWER :: key_hash : S ⇒ nat : S" builds Bare;

        /// `ADDRESS` forgets the type of a contract.
        #[manual("instructions#ADDRESS")]
        "address.of.type": "Γ ⊢ ADDRESS :: contract τ : S ⇒ address : S" builds Bare;

        /// `IMPLICIT_ACCOUNT` gives a user's account, which takes `unit`.
        #[manual("instructions#IMPLICIT_ACCOUNT")]
        "address.implicit.type": "Γ ⊢ IMPLICIT_ACCOUNT :: key_hash : S ⇒ contract unit : S" builds Bare;

        /// `IS_IMPLICIT_ACCOUNT` gives an option of a key hash.
        #[manual("types#address"; observed)]
        "address.key_hash.type": "Γ ⊢ IS_IMPLICIT_ACCOUNT :: address : S ⇒ option key_hash : S" builds Bare;

        /// `INDEX_ADDRESS` gives a number for an address, and is not for views.
        #[manual("instructions#INDEX_ADDRESS")]
        "address.index.type" {
            "Γ ⊢ effects are allowed";
            ---
            "Γ ⊢ INDEX_ADDRESS :: address : S ⇒ nat : S" builds Bare
        }

        /// `GET_ADDRESS_INDEX` gives an option of a number.
        #[manual("instructions#GET_ADDRESS_INDEX")]
        "address.lookup.type": "Γ ⊢ GET_ADDRESS_INDEX :: address : S ⇒ option nat : S" builds Bare;

        /// `SELF` stands only in the code of a script, outside its lambdas, and names one of its entrypoints.
        #[manual("instructions#SELF", "michelson#calling-entrypoints-from-michelson")]
        "contract.self.type" {
            "place(Γ) = the code of t, τ" else "SELF is forbidden in a lambda and in a view";
            "w′ = named(w?)";
            "τ′ = takes(w′, t, τ)" else "the contract has no entrypoint `{w_p}`";
            ---
            "Γ ⊢ SELF %w? :: S ⇒ contract τ′ : S" builds Name(w_p.clone())
        }

        /// `CONTRACT` says a passable type, and may name an entrypoint.
        #[manual("instructions#CONTRACT", "michelson#calling-entrypoints-from-michelson")]
        "contract.find.type" {
            "%w? names w′";
            "t denotes the passable τ";
            ---
            "Γ ⊢ CONTRACT t %w? :: address : S ⇒ option (contract τ) : S" builds Named(w_p.clone(), tau.clone())
        }

        /// `VIEW` has the name of a view and the type of its result. It takes an argument and an address.
        #[manual("views#execution-flow", "views#forbidden-types", "michelson#views")]
        "view.call.type" {
            "w names a view";
            "t denotes the viewable τ₂";
            ---
            "Γ ⊢ VIEW w t :: τ₁ : address : S ⇒ option τ₂ : S"
                builds Asking(Rc::new((w.clone(), tau1.clone(), tau2.clone())))
        }

        /// `TRANSFER_TOKENS` takes an argument, an amount, and a contract that takes that argument.
        #[manual("instructions#TRANSFER_TOKENS", "tickets#transferring")]
        "operation.transfer.type" {
            "Γ ⊢ effects are allowed";
            ---
            "Γ ⊢ TRANSFER_TOKENS :: τ : mutez : contract τ : S ⇒ operation : S" builds Bare
        }

        /// `SET_DELEGATE` takes an option of a key hash.
        #[manual("instructions#SET_DELEGATE")]
        "operation.delegate.type" {
            "Γ ⊢ effects are allowed";
            ---
            "Γ ⊢ SET_DELEGATE :: option key_hash : S ⇒ operation : S" builds Bare
        }

        /// `CREATE_CONTRACT` has a script. It takes a delegate, a balance and a storage for that.
        #[manual("instructions#CREATE_CONTRACT")]
        "operation.originate.type" {
            "Γ ⊢ effects are allowed";
            "Γ ⊢ p stores τ′";
            "τ = τ′" else "the script stores {}, but is given {}", tau_p.brief(), tau.brief();
            ---
            "Γ ⊢ CREATE_CONTRACT p :: option key_hash : mutez : τ : S ⇒ operation : address : S" builds Script(p_tree)
        }

        /// `EMIT` takes a value that can be written out. It may have a tag, and may state the type.
        #[manual("event#emitting-events")]
        "operation.emit.type" {
            "%w? names w′";
            "τ can be written in code";
            ---
            "Γ ⊢ EMIT %w? :: τ : S ⇒ operation : S" builds Named(w_p.clone(), tau.clone())
        } or {
            "%w? names w′";
            "t denotes τ′";
            "τ = τ′" else "EMIT cannot take {} as {}", tau.brief(), tau_p.brief();
            "τ can be written in code";
            ---
            "Γ ⊢ EMIT t %w? :: τ : S ⇒ operation : S" builds Named(w_p.clone(), tau.clone())
        }
    }
}
