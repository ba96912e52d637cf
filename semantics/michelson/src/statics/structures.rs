//! Unit, pairs, options and unions.

use crate::data::Operands::{Bare, Count};
use crate::syntax::{Head, Node, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "PAIR j" match (Head::Prim(Prim::PAIR), [n]) if let Some(j) = n.count();
    form instruction "UNPAIR j" match (Head::Prim(Prim::UNPAIR), [n]) if let Some(j) = n.count();
    #[placed]
    form instruction "GET j" match (Head::Prim(Prim::GET), [n]) if let Some(j) = n.count(),
        make Node::apply(Prim::GET, [Node::number(j, span)], span);
    form instruction "UPDATE j" match (Head::Prim(Prim::UPDATE), [n]) if let Some(j) = n.count();
    form instruction "NONE t" match (Head::Prim(Prim::NONE), [t]);
    form instruction "LEFT t" match (Head::Prim(Prim::LEFT), [t]);
    form instruction "RIGHT t" match (Head::Prim(Prim::RIGHT), [t]);
    #[placed]
    form instruction "IF_NONE c₁ c₂"
        match (Head::Prim(Prim::IF_NONE), [c1, c2]) if c1.is_sequence() && c2.is_sequence(),
        make Node::apply(Prim::IF_NONE, [c1, c2], span);
    #[placed]
    form instruction "IF_LEFT c₁ c₂"
        match (Head::Prim(Prim::IF_LEFT), [c1, c2]) if c1.is_sequence() && c2.is_sequence(),
        make Node::apply(Prim::IF_LEFT, [c1, c2], span);

    /// Node j of a right comb. The even nodes are the comb and its tails, and the odd ones are its members.
    function type "node(j, τ)" {
        "node(0, τ) = τ";
        "node(1, pair τ _) = τ";
        "node(j, pair _ τ) = node(j − 2, τ)";
    }

    /// The right comb τ, with τ′ in place of its node j.
    function type "replace(j, τ, τ′)" {
        "replace(0, _, τ′) = τ′";
        "replace(1, pair _ τ₂, τ′) = pair τ′ τ₂";
        "replace(j, pair τ₁ τ₂, τ′) = pair τ₁ replace(j − 2, τ₂, τ′)";
    }

    rules structure_types for instruction {
        /// `UNIT` gives a `unit`.
        #[manual("instructions#UNIT")]
        "unit.make.type": "Γ ⊢ UNIT :: S ⇒ unit : S" builds Bare;

        /// `PAIR` takes any two values.
        #[manual("instructions#PAIR")]
        "pair.make.type": "Γ ⊢ PAIR :: τ₁ : τ₂ : S ⇒ pair τ₁ τ₂ : S" builds Bare;

        /// `PAIR n` takes n values, at least 2, and gives their right comb.
        #[manual("instructions#PAIRN")]
        "pair.comb.type" {
            "S at j is τ* over S′";
            "τ = comb(τ*)" else "`PAIR` takes at least 2 values";
            ---
            "Γ ⊢ PAIR j :: S ⇒ τ : S′" builds Count(j)
        }

        /// `UNPAIR` gives both sides of a pair.
        #[manual("instructions#UNPAIR")]
        "pair.unpair.type": "Γ ⊢ UNPAIR :: pair τ₁ τ₂ : S ⇒ τ₁ : τ₂ : S" builds Bare;

        /// `UNPAIR n` gives the n members, at least 2, of a right comb.
        #[manual("instructions#UNPAIRN")]
        "pair.uncomb.type" {
            "τ* = uncomb(j, τ)" else "UNPAIR {j} cannot take {}: it takes a comb of 2 or more", tau.brief();
            ---
            "Γ ⊢ UNPAIR j :: τ : S ⇒ τ* ++ S" builds Count(j)
        }

        /// `CAR` gives the first side of a pair, and `CDR` the second. A field annotation on them is ignored.
        #[manual("instructions#CAR", "instructions#CDR", "michelson#field-and-constructor-annotations"; observed)]
        "pair.side.type": "Γ ⊢ CAR :: pair τ₁ τ₂ : S ⇒ τ₁ : S" builds Bare
            or "Γ ⊢ CDR :: pair τ₁ τ₂ : S ⇒ τ₂ : S" builds Bare;

        /// `GET n` gives node n of a right comb.
        #[manual("instructions#GETN")]
        "pair.get.type" {
            "τ′ = node(j, τ)" else "GET {j} cannot take {}, which has no such node", tau.brief();
            ---
            "Γ ⊢ GET j :: τ : S ⇒ τ′ : S" builds Count(j)
        }

        /// `UPDATE n` replaces node n of a right comb, by a value of any type.
        #[manual("instructions#UPDATEN")]
        "pair.update.type" {
            "τ″ = replace(j, τ, τ′)" else "UPDATE {j} cannot take {}, which has no such node", tau.brief();
            ---
            "Γ ⊢ UPDATE j :: τ′ : τ : S ⇒ τ″ : S" builds Count(j)
        }

        /// `SOME` takes any value, and `NONE` says the type that is absent.
        #[manual("instructions#SOME", "instructions#NONE")]
        "option.make.type": "Γ ⊢ SOME :: τ : S ⇒ option τ : S" builds Bare or {
            "t denotes τ";
            ---
            "Γ ⊢ NONE t :: S ⇒ option τ : S" builds Bare
        }

        /// The second branch of `IF_NONE` gets the contents of the option.
        #[manual("instructions#IF_NONE")]
        "option.if.type" {
            "Γ ⊢ c₁ on S and c₂ on τ : S meet in S′";
            ---
            "Γ ⊢ IF_NONE c₁ c₂ :: option τ : S ⇒ S′" builds both_tree
        }

        /// `LEFT` and `RIGHT` say the type of the other side.
        #[manual("instructions#LEFT", "instructions#RIGHT")]
        "or.make.type" {
            "t denotes τ₂";
            ---
            "Γ ⊢ LEFT t :: τ₁ : S ⇒ or τ₁ τ₂ : S" builds Bare
        } or {
            "t denotes τ₁";
            ---
            "Γ ⊢ RIGHT t :: τ₂ : S ⇒ or τ₁ τ₂ : S" builds Bare
        }

        /// Each branch of `IF_LEFT` gets its side of the union.
        #[manual("instructions#IF_LEFT")]
        "or.if.type" {
            "Γ ⊢ c₁ on τ₁ : S and c₂ on τ₂ : S meet in S′";
            ---
            "Γ ⊢ IF_LEFT c₁ c₂ :: or τ₁ τ₂ : S ⇒ S′" builds both_tree
        }
    }
}
