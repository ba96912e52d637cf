//! Which written types are well formed.

use super::ty::{BASIC, Type};
use crate::syntax::tree::{self, Path, TypeKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form written "p" match tree::Type { kind: TypeKind::Named(p, arguments), .. } if arguments.is_empty();
    form written "x<T*>" match tree::Type { kind: TypeKind::Named(Path { name: x, .. }, T_seq), .. };
    /// Two types or more, with `*` between them.
    form written "∏(T*)" match tree::Type { kind: TypeKind::Tuple(T_seq), .. };
    form written "x(ℓ)" match tree::Type { kind: TypeKind::Sized(x, size), .. } if let ell = usize::from(*size);
    form written "(T %x)" match tree::Type { kind: TypeKind::Annotated(T, x), .. };

    /// The type that is this one word, if it is `unit`, `never`, `bool`, `nat`, `int`, `rational`, `tez`, `date`,
    /// `duration`, `string`, `bytes`, `address`, `key`, `key_hash`, `signature`, `chain_id`, `bls12_381_fr`,
    /// `bls12_381_g1`, `bls12_381_g2`, `chest`, `chest_key` or `operation`.
    partial primitive type "the basic type x" = BASIC.iter().find(|(name, _)| *name == x.text).map(|it| it.1.clone());

    /// The declared type that has this name, even if a constructor has taken the name over.
    #[context]
    function declared "the type called p" {
        "the type called p = g" if "Γ(p) = type g";
        "the type called x = g" if "Γ(hiding x) = type g";
    }

    rules written_types for written_type {
        /// A basic type is written as its name.
        #[manual(
            "basics/types#basic-types", "types#unit", "types#never", "types#operation", "types#chest", "types#chest_key"
        )]
        "type.basic": "Γ ⊢ x is τ" if "τ = the basic type x";

        /// A declared record, event, enumeration or asset names a type; an imported one has its contract's name before
        /// it.
        #[manual("types#record", "types#enum", "types#event", "declarations/external-contract#composite-types")]
        "type.named" {
            "g = the type called p" else "unknown type `{p}`";
            "Γ ⊢ type g is τ";
            ---
            "Γ ⊢ p is τ"
        }

        /// A type constructor takes well-formed types.
        #[manual("basics/types#properties")]
        "type.applied" {
            for each "T" { "Γ ⊢ T is τ" }
            "x applied to τ* is τ′";
            ---
            "Γ ⊢ x<T*> is τ′"
        }

        /// A product of types is the type of their tuples.
        #[manual("types#tuple", "declarations/compositetypes#tuple")]
        "type.tuple" {
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ ∏(T*) is ∏(τ*)"
        }

        /// A Sapling state has a memo size.
        #[manual("types#sapling_state", "basics/crypto#sapling")]
        "type.sapling-state": "Γ ⊢ sapling_state(ℓ) is sapling_state(ℓ)";

        /// A Sapling transaction has a memo size.
        #[manual("types#sapling_transaction")]
        "type.sapling-transaction": "Γ ⊢ sapling_transaction(ℓ) is sapling_transaction(ℓ)";

        /// A Michelson annotation does not change a type.
        #[manual("declarations/compositetypes#michelson-representation"; observed)]
        "type.annotated" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ (T %x) is τ"
        }
    }

    /// The type constructor takes these types, and makes that one.
    judgement constructed "x applied to τ* is τ′", gives "τ′";

    rules type_constructors for constructed {
        /// Options, lists, contracts and tickets are over one type of any kind.
        #[manual("types#option", "types#list", "types#contract", "types#ticket")]
        "type.unary": "option applied to τ is option<τ>"
            or "list applied to τ is list<τ>"
            or "contract applied to τ is contract<τ>"
            or "ticket applied to τ is ticket<τ>";

        /// A union is over two types.
        #[manual("types#or")]
        "type.or": "or applied to τ₁, τ₂ is or<τ₁, τ₂>";

        /// A lambda is from one type to another.
        #[manual("types#lambda")]
        "type.lambda": "lambda applied to τ₁, τ₂ is lambda<τ₁, τ₂>";

        /// The elements of a set are comparable.
        #[manual("types#set", "basics/types#properties/comparable", "basics/container#set")]
        "type.set" {
            "τ is comparable" else "`{tau}` is not comparable, so it cannot be in a set";
            ---
            "set applied to τ is set<τ>"
        }

        /// The keys of a map are comparable, and a big map holds no other big map and no operation.
        #[manual("types#map", "types#big_map", "types#iterable_big_map", "basics/container#map")]
        "type.map" {
            "τ₁ is comparable" else "`{tau1}` is not comparable, so it cannot be a key";
            ---
            "map applied to τ₁, τ₂ is map<τ₁, τ₂>"
        } or {
            "τ₁ is comparable" else "`{tau1}` is not comparable, so it cannot be a key";
            "τ₂ is passable ∧ ¬(τ₂ holds a big map)" else "a big map cannot hold `{tau2}`";
            ---
            "big_map applied to τ₁, τ₂ is big_map<τ₁, τ₂>"
        } or {
            "τ₁ is comparable" else "`{tau1}` is not comparable, so it cannot be a key";
            "τ₂ is passable ∧ ¬(τ₂ holds a big map)" else "a big map cannot hold `{tau2}`";
            ---
            "iterable_big_map applied to τ₁, τ₂ is iterable_big_map<τ₁, τ₂>"
        }

        /// `asset_key` is the type of an asset's identifier, or the tuple of them if it has several.
        #[manual("types#asset_key")]
        "type.asset-key": "asset_key applied to asset<A> is asset_key<A>";

        /// `aggregate`, `partition`, `asset_view`, `asset_value` and `asset_container` are each over a declared asset.
        #[manual(
            "types#aggregate", "types#partition", "types#asset_view", "types#asset_value", "types#asset_container"
        )]
        "type.asset": "aggregate applied to asset<A> is aggregate<A>"
            or "partition applied to asset<A> is partition<A>"
            or "asset_view applied to asset<A> is asset_view<A>"
            or "asset_value applied to asset<A> is asset_value<A>"
            or "asset_container applied to asset<A> is asset_container<A>";

        /// A type constructor with too few or too many types, or an asset type over something else, is no type.
        #[manual("basics/types#properties")]
        #[otherwise]
        "type.misapplied": "x applied to τ* is _" rejected "`{x}` cannot be applied to {}", listed(tau_seq);
    }
}

pub(super) fn listed(types: &[Type]) -> String {
    format!("({})", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
}
