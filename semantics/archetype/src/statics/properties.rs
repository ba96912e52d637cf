//! The properties of types, and the uses that need them.

use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Local,
    Argument,
    Storage,
    Packing,
}

semantics! {
    in statics;

    /// The types of the arguments of all the constructors.
    primitive type* "the arguments in E" = E.variants.iter().flat_map(|(_, types)| types).cloned().collect();

    /// The types of the values that one of this type holds. A lambda and a contract hold none, and nor does what only
    /// refers to assets.
    function type* "parts(τ)" {
        "parts(option<τ>) = τ";
        "parts(list<τ>) = τ";
        "parts(set<τ>) = τ";
        "parts(ticket<τ>) = τ";
        "parts(or<τ₁, τ₂>) = τ₁, τ₂";
        "parts(any_map<τ₁, τ₂>) = τ₁, τ₂";
        "parts(∏(τ*)) = τ*";
        "parts(E) = the arguments in E";
        "parts(R) = ⟨type(Φ) for each Φ⟩" if "Φ* = fields(R)";
        "parts(asset<A>) = ⟨type(Φ) for each Φ⟩" if "Φ* = fields(A)";
        "parts(collection<A>) = parts(asset<A>)";
        "parts(asset_value<A>) = parts(asset<A>)";
        "parts(asset_container<A>) = parts(asset<A>)";
        "parts(_) = ε";
    }

    /// Values of this type have an order.
    function condition "τ is comparable" as is_comparable {
        "τ is comparable" if "τ ∈ {unit, never, bool, nat, int, rational, tez, date, duration, string, bytes, ⊥}";
        "τ is comparable" if "τ ∈ {address, key, key_hash, signature, chain_id}";
        "τ is comparable ⇔ for each τ′: τ′ is comparable"
            if "τ ∈ {option<_>, or<_, _>, ∏(_*)} ∨ τ = R ∨ τ = E", "τ′* = parts(τ)";
    }

    /// A value of this type can be sent to a contract.
    function condition "τ is passable" {
        "τ is passable ⇔ τ ∉ {operation, asset<_>, collection<_>} ∧ (for each τ′: τ′ is passable)"
            if "τ′* = parts(τ)";
    }

    /// A value of this type can be kept in the storage.
    function condition "τ is storable" as is_storable {
        "τ is storable ⇔ τ ∉ {operation, asset<_>, collection<_>, contract<_>} ∧ (for each τ′: τ′ is storable)"
            if "τ′* = parts(τ)";
    }

    /// A value of this type can be written as bytes.
    function condition "τ is packable" as is_packable {
        "τ is packable ⇔ τ is passable ∧ ¬(τ holds a ticket) ∧ ¬(τ holds a big map)";
    }

    /// A variable or an argument can have this type.
    function condition "τ is first class" {
        "τ is first class" if "τ ∈ {asset_value<_>, asset_container<_>}";
        "τ is first class ⇔ for each τ′: τ′ is first class"
            if "τ ∉ {asset<_>, collection<_>, aggregate<_>, partition<_>}", "τ′* = parts(τ)";
    }

    /// A value of this type is a ticket, or has one in it.
    function condition "τ holds a ticket" as holds_ticket {
        "ticket<_> holds a ticket";
        "τ holds a ticket ⇔ for some τ′: τ′ holds a ticket" if "τ′* = parts(τ)";
    }

    /// The asset is declared neither `to big_map` nor `to iterable_big_map`.
    primitive condition "A is an ordinary map" = A.backing == crate::syntax::tree::Backing::Map;

    /// A value of this type is stored lazily, or has a part that is. A Sapling state counts.
    function condition "τ holds a big map" {
        "τ holds a big map" if "τ ∈ {big_map<_, _>, iterable_big_map<_, _>, sapling_state(_)}";
        "asset_container<A> holds a big map" if "¬(A is an ordinary map)";
        "τ holds a big map ⇔ for some τ′: τ′ holds a big map" if "τ′* = parts(τ)";
    }

    /// What is done with a value.
    sort purpose "σ": copy Purpose;
    /// In a variable, as an argument or as a result.
    form purpose "held" = Purpose::Local;
    /// To an entrypoint.
    form purpose "passed" = Purpose::Argument;
    form purpose "stored" = Purpose::Storage;
    /// Or failed with.
    form purpose "packed" = Purpose::Packing;

    /// A value of this type can be used so.
    judgement suited "τ can be σ", takes place: Span, at place;

    /// A written type is well formed, and a value of it can be used so.
    #[auxiliary]
    judgement type_for "Γ ⊢ T is τ, which can be σ", gives "τ", at T.span;

    /// Types share their parts, so a few lines could build one that is too large to look at. The checker then stops.
    vocabulary effect "τ is within the limits" = cx.within_limits(tau)?;

    rules purposes for suited {
        /// No variable holds an asset, a collection, an aggregate or a partition.
        #[manual("instructions/localvariable#var"; observed)]
        "type.first-class" {
            "τ is within the limits";
            "τ is first class" else "a variable or an argument cannot have type `{tau}`";
            ---
            "τ can be held"
        }

        /// An argument has a passable type.
        #[manual("basics/types#properties/passable")]
        "type.passable" {
            "τ can be held" given (span);
            "τ is passable" else "`{tau}` is not passable";
            ---
            "τ can be passed"
        }

        /// An element of the storage has a storable type.
        #[manual("basics/types#properties/storable")]
        "type.storable" {
            "τ can be held" given (span);
            "τ is storable" else "`{tau}` is not storable";
            ---
            "τ can be stored"
        }

        /// What is packed, or failed with, has a packable type.
        #[manual("basics/types#properties/packable")]
        "type.packable" {
            "τ is packable" else "`{tau}` is not packable";
            ---
            "τ can be packed"
        }
    }

    rules written_for_a_purpose for type_for {
        /// A type that is written in a declaration suits what is declared.
        #[manual("basics/types#properties")]
        "type.suited" {
            "Γ ⊢ T is τ";
            "τ can be σ" given (span);
            ---
            "Γ ⊢ T is τ, which can be σ"
        }
    }
}
