//! Which types fit which.

use super::typed::{Access, Arithmetic, Op, Term};
use crate::dynamics::Value;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules expectations for check {
        /// Where a type is expected, an expression may have any type that converts to it.
        #[manual("basics/types#conversion")]
        "conversion.expected" {
            "Γ ⊢ e : τ′ expecting τ";
            "e : τ′ converts to τ";
            ---
            "Γ ⊢ e : τ" builds e_tree
        }
    }

    /// The expression has the type that is stated, or its own if none is.
    #[auxiliary]
    judgement annotated "Γ ⊢ e as τ₀? : τ", gives "τ", yields e: Term, at e.span;

    rules annotations for annotated {
        /// An expression is checked against a type that is stated, and otherwise has its own.
        #[manual("instructions/localvariable#var")]
        "conversion.stated" {
            "Γ ⊢ e : τ";
            ---
            "Γ ⊢ e as τ : τ" builds e_tree
        } or {
            "Γ ⊢ e : τ";
            ---
            "Γ ⊢ e as ε : τ" builds e_tree
        }
    }

    /// An expression of the first type will do where the second is expected.
    #[auxiliary]
    judgement conversion "e : τ₁ converts to τ₂", takes e: Term, yields e: Term, at e_tree.span;

    /// The value of an expression that is a literal, or a constant that names one.
    partial primitive value "the literal e", takes e: Term = literal_value(&e_tree).cloned();

    rules conversions for conversion {
        /// A value of the type that is expected needs no conversion.
        #[manual("basics/types#conversion")]
        "conversion.same": "e : τ converts to τ" builds e_tree;

        /// Where an integer is expected, a natural will do.
        #[manual("basics/types#conversion", "instructions/assignment#a:=b")]
        "conversion.nat": "e : nat converts to int" builds e_tree;

        /// Where an integer is expected, a duration stands for its seconds.
        #[manual("types#duration"; observed)]
        "conversion.duration": "e : duration converts to int" builds e_tree;

        /// A BLS scalar converts to an integer.
        #[manual("types#bls12_381_fr"; observed)]
        "conversion.scalar.type": "e : bls12_381_fr converts to int" builds cx.term(Arithmetic::ScalarToInt, [e_tree]);

        /// A natural or an integer converts to a rational.
        #[manual("operators/arithmetic#a+b", "instructions/assignment#a:=b")]
        "conversion.rational.type": "e : τ converts to rational" if "τ ∈ {nat, int}"
            builds cx.term(Arithmetic::ToRational, [e_tree]);

        /// A key, a key hash, a signature or a chain identifier is written as a string literal in Base58.
        #[manual("types#key", "types#key_hash", "types#signature", "types#chain_id")]
        "conversion.base58" {
            if "τ ∈ {key, key_hash, signature, chain_id}";
            "v = the literal e" else "only a literal string is a `{tau}`";
            "v′ = the τ that v spells" else "this is not a `{tau}` in Base58";
            ---
            "e : string converts to τ" builds cx.literal(v_p.clone())
        }

        /// Where a chain identifier is expected, four literal bytes spell one.
        #[manual("types#chain_id"; observed)]
        "conversion.chain-id" {
            "v = the literal e" else "only literal bytes are a `chain_id`";
            "v′ = the chain_id that v spells" else "a `chain_id` is four bytes";
            ---
            "e : bytes converts to chain_id" builds cx.literal(v_p.clone())
        }

        /// A chest, its key and a Sapling transaction are written as bytes.
        #[manual("types#chest", "types#chest_key", "basics/crypto#timelock")]
        "conversion.opaque": "e : bytes converts to τ" if "τ ∈ {chest, chest_key, sapling_transaction(_)}"
            builds e_tree;

        /// An address converts to its default entrypoint of type `unit`, and fails if it has none.
        #[manual("types#contract"; observed)]
        "conversion.contract": "e : address converts to contract<unit>" unfolds account(&e_tree);

        /// Where a list of keys is expected, a view of assets stands for its keys.
        #[manual("types#asset_view"; observed)]
        "conversion.view": "e : asset_view<A> converts to list<asset_key<A>>" builds e_tree;

        /// An expression that always fails has every type.
        #[manual("instructions/divergent#fail"; observed)]
        "conversion.divergent": "e : ⊥ converts to τ" builds e_tree;

        /// A value has the type that is expected of it, unless one of the implicit conversions applies.
        #[manual("instructions/assignment#a:=b")]
        #[otherwise]
        "conversion.none": "e : τ₁ converts to τ₂" rejected "expected `{tau2}`, found `{tau1}`";
    }
}

/// The value of a literal, seen through any constants that name it.
pub(super) fn literal_value(mut term: &Term) -> Option<&Value> {
    loop {
        match &term.op {
            Op::Access(Access::Constant(named)) => term = named,
            Op::Access(Access::Literal(value)) => return Some(value),
            _ => return None,
        }
    }
}
