//! Which written types are well formed, and what they denote.

use crate::data::{LARGEST_TYPE, Type};
use crate::syntax::Prim;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// What is written is a type, and is this one.
    judgement denotes "t denotes τ", gives "τ", at t.span();

    /// What is written is this type, but for its own annotations and its size. It does not hold where it has no rule.
    partial judgement spells "t spells τ", gives "τ", at t.span();

    /// The right comb `pair τ₁ (pair τ₂ (… τₙ))`, if there are from 2 to 2001 types.
    partial primitive type "comb(τ*)" = {
        let pair = |rest, first| Type::of(Prim::pair, [first, rest]);
        (2..=LARGEST_TYPE).contains(&tau_seq.len()).then(|| tau_seq.iter().rev().cloned().reduce(pair)).flatten()
    };

    /// The j types of which this is the right comb, if j is at least 2 and it has that many.
    partial primitive type* "uncomb(j, τ)" = uncomb(j, tau);

    rules well_formed for denotes {
        /// A type has one type annotation at most, which is ignored, and 2001 nodes at most.
        #[manual("michelson#type-annotations", "michelson#syntax"; observed)]
        "type.written" {
            note cx.spend(4);
            "legacy ∨ annotations(t) is within 0@ 1: 0%"
                else "unexpected annotation: here a type may have one `:name`, and no other";
            "t spells τ" else "`{}` is not a type", t.brief();
            "τ is small" else "this type has more than 2001 nodes";
            ---
            "t denotes τ"
        }
    }

    rules constructors for spells {
        /// These types have no arguments.
        #[manual("types#unit", "types#never", "types#bool", "types#int", "types#nat", "types#mutez", "types#timestamp",
                 "types#string", "types#bytes", "types#address", "types#key", "types#key_hash", "types#signature",
                 "types#chain_id", "types#operation", "types#bls12_381_fr", "types#bls12_381_g1", "types#bls12_381_g2")]
        "type.atom": "κ spells κ" if "κ ∈ {unit, never, bool, int, nat, mutez, timestamp, string, bytes, address, key,
            key_hash, signature, chain_id, operation, bls12_381_fr, bls12_381_g1, bls12_381_g2, chest, chest_key}";

        /// A pair of several types is their right comb. Each may have a field annotation, which is ignored.
        #[manual("types#pair", "michelson#type-normalization", "michelson#field-and-constructor-annotations")]
        "type.pair" {
            for each "t" { "unlabelled(t) denotes τ" }
            "τ′ = comb(τ*)" else "`pair` with {} arguments is not a type", t_seq.len();
            ---
            "pair t* spells τ′"
        }

        /// Either branch of a union may have a field annotation.
        #[manual("types#or", "michelson#field-and-constructor-annotations")]
        "type.or" {
            "unlabelled(t₁) denotes τ₁";
            "unlabelled(t₂) denotes τ₂";
            ---
            "or t₁ t₂ spells or τ₁ τ₂"
        }

        /// An option may be of any type.
        #[manual("types#option")]
        "type.option" {
            "t denotes τ";
            ---
            "option t spells option τ"
        }

        /// A list may be of any type.
        #[manual("types#list")]
        "type.list" {
            "t denotes τ";
            ---
            "list t spells list τ"
        }

        /// The elements of a set are comparable.
        #[manual("types#set")]
        "type.set" {
            "t denotes the key τ";
            ---
            "set t spells set τ"
        }

        /// The keys of a map are comparable.
        #[manual("types#map")]
        "type.map" {
            "t₁ denotes the key τ₁";
            "t₂ denotes τ₂";
            ---
            "map t₁ t₂ spells map τ₁ τ₂"
        }

        /// The keys of a big map are comparable, and its values have no operation, contract or other big map.
        #[manual("types#big_map")]
        "type.big_map" {
            "t₁ denotes the key τ₁";
            "t₂ denotes the big map value τ₂";
            ---
            "big_map t₁ t₂ spells big_map τ₁ τ₂"
        }

        /// A lambda may take and give any types.
        #[manual("types#lambda")]
        "type.lambda" {
            "t₁ denotes τ₁";
            "t₂ denotes τ₂";
            ---
            "lambda t₁ t₂ spells lambda τ₁ τ₂"
        }

        /// A contract takes a passable type.
        #[manual("types#contract")]
        "type.contract" {
            "t denotes the passable τ";
            ---
            "contract t spells contract τ"
        }

        /// The contents of a ticket are comparable.
        #[manual("types#ticket", "tickets#semantics")]
        "type.ticket" {
            "t denotes the key τ";
            ---
            "ticket t spells ticket τ"
        }

        /// A Sapling type has the size of its memos, which fits in 16 bits.
        #[manual("types#sapling_state", "types#sapling_transaction_deprecated")]
        "type.sapling": "sapling_state j spells sapling_state j" if "j < 65536"
            or "sapling_transaction j spells sapling_transaction j" if "j < 65536";
    }

    /// What is written is this type, which is comparable.
    judgement key "t denotes the key τ", gives "τ", at t.span();

    rules keys for key {
        /// A key, an element of a set and the contents of a ticket are of a comparable type.
        #[manual("michelson#full-grammar")]
        "type.comparable" {
            "t denotes τ";
            "τ is comparable" else "{} is not comparable", tau.brief();
            ---
            "t denotes the key τ"
        }
    }

    /// What is written is this type, which a big map can hold.
    judgement held "t denotes the big map value τ", gives "τ", at t.span();

    rules big_map_values for held {
        /// A big map holds no operation, contract, big map or Sapling state.
        #[manual("types#big_map")]
        "type.big_map.value" {
            "t denotes τ";
            "τ is a big map value" else "a big map cannot hold {}", tau.brief();
            ---
            "t denotes the big map value τ"
        }
    }

    /// What is written is this type, which is passable.
    judgement passed "t denotes the passable τ", gives "τ", at t.span();

    rules passable for passed {
        /// No operation can be sent to a contract.
        #[manual("types#contract", "types#operation")]
        "type.passable" {
            "t denotes τ";
            "τ is passable" else "{} is not passable: it holds an operation", tau.brief();
            ---
            "t denotes the passable τ"
        }
    }

    /// Values of the type can be written in code.
    judgement pushable "τ can be written in code";

    rules pushable_types for pushable {
        /// Code spells no operation, ticket, big map, Sapling state or contract. Nor can one be unpacked, captured by a
        /// lambda, failed with or emitted.
        #[manual("instructions#PUSH", "instructions#UNPACK", "instructions#APPLY", "instructions#FAILWITH")]
        "type.pushable" {
            "τ is pushable"
                else "{} is not pushable: it holds an operation, a ticket, a big map or a contract", tau.brief();
            ---
            "τ can be written in code"
        }
    }
}

fn uncomb(count: usize, comb: &Type) -> Option<Vec<Type>> {
    let (mut types, mut rest) = (Vec::new(), comb);
    for _ in 1..count {
        let (Prim::pair, [first, second]) = rest.parts() else { return None };
        types.push(first.clone());
        rest = second;
    }
    types.push(rest.clone());
    (count >= 2).then_some(types)
}
