//! Lists, sets, maps and big maps.

use crate::data::Operands::{Bare, Code};
use crate::syntax::{Head, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "NIL t" match (Head::Prim(Prim::NIL), [t]);
    form instruction "IF_CONS c₁ c₂"
        match (Head::Prim(Prim::IF_CONS), [c1, c2]) if c1.is_sequence() && c2.is_sequence();
    form instruction "EMPTY_SET t" match (Head::Prim(Prim::EMPTY_SET), [t]);
    form instruction "EMPTY_MAP t₁ t₂" match (Head::Prim(Prim::EMPTY_MAP), [t1, t2]);
    form instruction "EMPTY_BIG_MAP t₁ t₂" match (Head::Prim(Prim::EMPTY_BIG_MAP), [t1, t2]);
    form instruction "ITER c" match (Head::Prim(Prim::ITER), [c]) if c.is_sequence();
    form instruction "MAP c" match (Head::Prim(Prim::MAP), [c]) if c.is_sequence();

    /// The type of the keys of a map or a big map.
    function type "keys(τ)" {
        "keys(map τ _) = τ";
        "keys(big_map τ _) = τ";
    }

    /// The type of the values of a map or a big map.
    function type "values(τ)" {
        "values(map _ τ) = τ";
        "values(big_map _ τ) = τ";
    }

    /// Over this stack, the body of a `MAP` turns a value of the first type into one of the second.
    judgement mapping "Γ ⊢ c maps τ to τ′ over S", gives "τ′", yields c: crate::data::Block, at c.span();

    rules mappings for mapping {
        /// The body of `MAP` leaves one value on the stack that was under its own. It may not always fail.
        #[manual("instructions#MAP")]
        "collection.map.body.type" {
            "Γ ⊢ c :: τ : S ⇒ S′";
            "S′ = τ′ : S" else "the body of MAP must leave one value on {}, and not always fail", S.brief(8);
            ---
            "Γ ⊢ c maps τ to τ′ over S" builds c_tree.block()
        }
    }

    rules collection_types for instruction {
        /// `NIL` says the type of the elements.
        #[manual("instructions#NIL")]
        "list.nil.type" {
            "t denotes τ";
            ---
            "Γ ⊢ NIL t :: S ⇒ list τ : S" builds Bare
        }

        /// `CONS` takes an element, and a list of such.
        #[manual("instructions#CONS")]
        "list.cons.type": "Γ ⊢ CONS :: τ : list τ : S ⇒ list τ : S" builds Bare;

        /// The first branch of `IF_CONS` gets the head and the tail of the list.
        #[manual("instructions#IF_CONS")]
        "list.if.type" {
            "Γ ⊢ c₁ on τ : list τ : S and c₂ on S meet in S′";
            ---
            "Γ ⊢ IF_CONS c₁ c₂ :: list τ : S ⇒ S′" builds both_tree
        }

        /// An empty set, map or big map says its types, which are those that such a collection can have.
        #[manual("instructions#EMPTY_SET", "instructions#EMPTY_MAP", "instructions#EMPTY_BIG_MAP")]
        "collection.empty.type" {
            "t denotes the key τ";
            ---
            "Γ ⊢ EMPTY_SET t :: S ⇒ set τ : S" builds Bare
        } or {
            "t₁ denotes the key τ₁";
            "t₂ denotes τ₂";
            ---
            "Γ ⊢ EMPTY_MAP t₁ t₂ :: S ⇒ map τ₁ τ₂ : S" builds Bare
        } or {
            "t₁ denotes the key τ₁";
            "t₂ denotes the big map value τ₂";
            ---
            "Γ ⊢ EMPTY_BIG_MAP t₁ t₂ :: S ⇒ big_map τ₁ τ₂ : S" builds Bare
        }

        /// `MEM` takes a key, and a set, a map or a big map.
        #[manual("instructions#MEM")]
        "collection.mem.type": "Γ ⊢ MEM :: τ : set τ : S ⇒ bool : S" builds Bare
            or "Γ ⊢ MEM :: τ₁ : map τ₁ τ₂ : S ⇒ bool : S" builds Bare
            or "Γ ⊢ MEM :: τ₁ : big_map τ₁ τ₂ : S ⇒ bool : S" builds Bare;

        /// `GET` takes a key, and a map or a big map.
        #[manual("instructions#GET")]
        "collection.get.type": "Γ ⊢ GET :: τ₁ : map τ₁ τ₂ : S ⇒ option τ₂ : S" builds Bare
            or "Γ ⊢ GET :: τ₁ : big_map τ₁ τ₂ : S ⇒ option τ₂ : S" builds Bare;

        /// `UPDATE` takes a key, what is to become of it, and a set, a map or a big map.
        #[manual("instructions#UPDATE")]
        "collection.update.type": "Γ ⊢ UPDATE :: τ : bool : set τ : S ⇒ set τ : S" builds Bare
            or "Γ ⊢ UPDATE :: τ₁ : option τ₂ : map τ₁ τ₂ : S ⇒ map τ₁ τ₂ : S" builds Bare
            or "Γ ⊢ UPDATE :: τ₁ : option τ₂ : big_map τ₁ τ₂ : S ⇒ big_map τ₁ τ₂ : S" builds Bare;

        /// `GET_AND_UPDATE` takes what `UPDATE` does for a map or a big map, and also gives the former value.
        #[manual("instructions#GET_AND_UPDATE")]
        "collection.exchange.type":
            "Γ ⊢ GET_AND_UPDATE :: τ₁ : option τ₂ : map τ₁ τ₂ : S ⇒ option τ₂ : map τ₁ τ₂ : S" builds Bare
            or "Γ ⊢ GET_AND_UPDATE :: τ₁ : option τ₂ : big_map τ₁ τ₂ : S ⇒ option τ₂ : big_map τ₁ τ₂ : S" builds Bare;

        /// `SIZE` takes a list, a set, a map, a string or bytes, but no big map.
        #[manual("instructions#SIZE")]
        "collection.size.type": "Γ ⊢ SIZE :: list τ : S ⇒ nat : S" builds Bare
            or "Γ ⊢ SIZE :: set τ : S ⇒ nat : S" builds Bare
            or "Γ ⊢ SIZE :: map τ₁ τ₂ : S ⇒ nat : S" builds Bare
            or "Γ ⊢ SIZE :: string : S ⇒ nat : S" builds Bare
            or "Γ ⊢ SIZE :: bytes : S ⇒ nat : S" builds Bare;

        /// The body of `ITER` consumes an element of a list or a set, or an entry of a map as a pair.
        #[manual("instructions#ITER")]
        "collection.iter.type" {
            "Γ ⊢ c takes τ : S to S";
            ---
            "Γ ⊢ ITER c :: list τ : S ⇒ S" builds Code(c_tree)
        } or {
            "Γ ⊢ c takes τ : S to S";
            ---
            "Γ ⊢ ITER c :: set τ : S ⇒ S" builds Code(c_tree)
        } or {
            "Γ ⊢ c takes pair τ₁ τ₂ : S to S";
            ---
            "Γ ⊢ ITER c :: map τ₁ τ₂ : S ⇒ S" builds Code(c_tree)
        }

        /// The body of `MAP` replaces an element of a list, the contents of an option, or the value of a map's entry.
        #[manual("instructions#MAP")]
        "collection.map.type" {
            "Γ ⊢ c maps τ to τ′ over S";
            ---
            "Γ ⊢ MAP c :: list τ : S ⇒ list τ′ : S" builds Code(c_tree)
        } or {
            "Γ ⊢ c maps τ to τ′ over S";
            ---
            "Γ ⊢ MAP c :: option τ : S ⇒ option τ′ : S" builds Code(c_tree)
        } or {
            "Γ ⊢ c maps pair τ₁ τ₂ to τ′ over S";
            ---
            "Γ ⊢ MAP c :: map τ₁ τ₂ : S ⇒ map τ₁ τ′ : S" builds Code(c_tree)
        }
    }
}
