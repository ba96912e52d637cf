//! Types.

use crate::statics::ty::{Enum, Facet, Named, Record, Type};
use crate::syntax::tree::Backing;
use crate::tezos::{Curve, Identity};
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A declared record or event.
    sort record "R": Named<Record>, shown &it.name;

    /// A declared enumeration, or the states.
    sort enumeration "E": Named<Enum>, shown &it.name;

    /// A type.
    sort type "τ": Type, shown it;
    form type "unit" = Type::Unit;
    form type "never" = Type::Never;
    form type "bool" = Type::Bool;
    form type "nat" = Type::Nat;
    form type "int" = Type::Int;
    form type "rational" = Type::Rational;
    form type "tez" = Type::Tez;
    form type "date" = Type::Date;
    form type "duration" = Type::Duration;
    form type "string" = Type::String;
    form type "bytes" = Type::Bytes;
    form type "address" = Type::Identity(Identity::Address);
    form type "key" = Type::Identity(Identity::Key);
    form type "key_hash" = Type::Identity(Identity::KeyHash);
    form type "signature" = Type::Identity(Identity::Signature);
    form type "chain_id" = Type::Identity(Identity::ChainId);
    form type "bls12_381_fr" = Type::Curve(Curve::Fr);
    form type "bls12_381_g1" = Type::Curve(Curve::G1);
    form type "bls12_381_g2" = Type::Curve(Curve::G2);
    form type "chest" = Type::Chest;
    form type "chest_key" = Type::ChestKey;
    form type "operation" = Type::Operation;
    form type "sapling_state(ℓ)" match Type::SaplingState(size) if let ell = usize::from(*size),
        make Type::SaplingState(ell as u16);
    form type "sapling_transaction(ℓ)" match Type::SaplingTransaction(size) if let ell = usize::from(*size),
        make Type::SaplingTransaction(ell as u16);
    form type "option<τ>" = Type::Option(tau);
    form type "or<τ₁, τ₂>" = Type::Or(tau1, tau2);
    /// The product of two types or more. That of one type is itself, and that of none is `unit`.
    form type "∏(τ*)" match Type::Tuple(tau_seq), make Type::product(tau_seq);
    #[alias]
    form type "τ₁ * τ₂" match Type::Tuple(factors) if let [tau1, tau2] = &**factors, make Type::product([tau1, tau2]);
    form type "list<τ>" = Type::List(tau);
    form type "set<τ>" = Type::Set(tau);
    form type "map<τ₁, τ₂>" = Type::Map(Backing::Map, tau1, tau2);
    form type "big_map<τ₁, τ₂>" = Type::Map(Backing::BigMap, tau1, tau2);
    form type "iterable_big_map<τ₁, τ₂>" = Type::Map(Backing::IterableBigMap, tau1, tau2);
    /// A map, a big map or an iterable big map.
    form type "any_map<τ₁, τ₂>" match Type::Map(_, tau1, tau2);
    form type "lambda<τ₁, τ₂>" = Type::Lambda(tau1, tau2);
    form type "contract<τ>" = Type::Contract(tau);
    form type "ticket<τ>" = Type::Ticket(tau);
    form type "R" = Type::Record(R);
    form type "E" = Type::Enum(E);
    /// One asset with all its fields: a literal, or `the` in a predicate.
    form type "asset<A>" = Type::Asset(Facet::Whole, A);
    /// The collection in the storage.
    form type "collection<A>" = Type::Asset(Facet::Collection, A);
    form type "aggregate<A>" = Type::Asset(Facet::Aggregate, A);
    form type "partition<A>" = Type::Asset(Facet::Partition, A);
    form type "asset_view<A>" = Type::Asset(Facet::View, A);
    form type "asset_value<A>" = Type::Asset(Facet::Value, A);
    form type "asset_container<A>" = Type::Asset(Facet::Container, A);
    /// A collection, an aggregate, a partition or a view.
    form type "assets<A>" match Type::Asset(Facet::Collection | Facet::Aggregate | Facet::Partition | Facet::View, A);
    /// The type of an expression that always fails. It cannot be written.
    form type "⊥" = Type::Divergent;

    /// The type of an asset's identifier, or the product of them if it has several.
    primitive type "asset_key<A>" = A.key_type();

    /// The asset is declared `to big_map`.
    primitive condition "A is a big map" = A.backing == Backing::BigMap;

    /// Where two branches or two operands meet: the wider of two numbers, and otherwise the first.
    function type "τ₁ ⊔ τ₂" {
        "⊥ ⊔ τ = τ";
        "nat ⊔ int = int";
        "τ ⊔ rational = rational" if "τ ∈ {nat, int}";
        "string ⊔ τ = τ" if "τ ∈ {key, key_hash, signature, chain_id}";
        "τ ⊔ _ = τ";
    }

    /// Where any number of branches meet.
    function type "⨆(τ*)" {
        "⨆() = ⊥";
        "⨆(τ*, τ) = ⨆(τ*) ⊔ τ";
    }
}
