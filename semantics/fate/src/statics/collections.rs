//! Computations on lists and sets.

use super::Type;
use super::typed::Term;
use crate::syntax::Collection::*;
use crate::syntax::Operator::Plain;
use crate::syntax::Side::{Left, Right};
use crate::syntax::{Form, Kind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    // The operators that have either prefix. A rule writes `K:` before one where the prefix matters.
    #[alias] form operator "access" = Plain(Form::Collection(Access));
    #[alias] form operator "add" = Plain(Form::Collection(Add));
    #[alias] form operator "add_all" = Plain(Form::Collection(AddAll));
    #[alias] form operator "sublist" = Plain(Form::Collection(Slice));
    #[alias] form operator "shuffle" = Plain(Form::Collection(Shuffle));
    #[alias] form operator "reverse" = Plain(Form::Collection(Reverse));
    #[alias] form operator "count" = Plain(Form::Collection(Count));
    #[alias] form operator "index_of" = Plain(Form::Collection(IndexOf));
    #[alias] form operator "is_member" = Plain(Form::Collection(IsMember));
    #[alias] form operator "size" = Plain(Form::Collection(Size));
    #[alias] form operator "is_empty" = Plain(Form::Collection(IsEmpty));
    #[alias] form operator "remove" = Plain(Form::Collection(Remove));
    #[alias] form operator "remove_each" = Plain(Form::Collection(RemoveEach));
    #[alias] form operator "remove_all" = Plain(Form::Collection(RemoveAll));
    #[alias] form operator "remove_at" = Plain(Form::Collection(RemoveAt));
    #[alias] form operator "push_left" = Plain(Form::Collection(Push(Left)));
    #[alias] form operator "push_right" = Plain(Form::Collection(Push(Right)));
    #[alias] form operator "pop_left" = Plain(Form::Collection(Pop(Left)));
    #[alias] form operator "pop_right" = Plain(Form::Collection(Pop(Right)));
    #[alias] form operator "clear" = Plain(Form::Collection(Clear));

    /// The computation is a list or a set, with members of this type.
    #[auxiliary]
    judgement collection "Γ ⊢ e is a (K τ)", gives "K τ", yields e: Term, at e.span;

    rules collection_operands for collection {
        /// A collection is a list or a set, and nothing else.
        #[manual("types#collections", "instructions-collections#collections")]
        "collections.operand" {
            "Γ ⊢ e : (K τ)" else "expected a list or a set, found {found}";
            ---
            "Γ ⊢ e is a (K τ)" builds e_tree
        }
    }

    /// The computation is a collection of the kind that a prefix names, with members of this type.
    #[auxiliary]
    judgement prefixed "Γ ⊢ e is a K of τ", gives "τ", yields e: Term, at e.span;

    rules prefixes for prefixed {
        /// `list:` refuses a set, and `set:` a list.
        #[manual("computations-collections#size", "computations-collections#add-element")]
        #[formerly("collections.add_at.type")]
        "collections.prefix" {
            "Γ ⊢ e is a (K′ τ)";
            "K′ = K" else "{}", wrong_kind(K, e_tree.ty());
            ---
            "Γ ⊢ e is a K of τ" builds e_tree
        }
    }

    /// The computations are lists or sets whose members are of this type.
    #[auxiliary]
    judgement sources "Γ ⊢ e* hold members of τ", yields e_seq: Vec<Term>;

    rules sources_of_members for sources {
        /// The collections that members are taken from may be of either kind.
        #[manual("computations-collections#adding-members", "computations-collections#remove-all-also-in")]
        #[formerly("collections.all.type")]
        "collections.sources" {
            for each "e" { "Γ ⊢ e is a (_ τ′)" }
            "for each τ′: τ′ <: τ" else "expected collections of {tau}";
            ---
            "Γ ⊢ e* hold members of τ" builds e_trees
        }
    }

    rules collections for computation {
        /// `list:range` takes three integers, and is a list of integers.
        #[manual("types#collections", "compiler-names#computations"; observed)]
        "collections.range.type" {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : int";
            "Γ ⊢ e₃ : int";
            ---
            "Γ ⊢ (list:range e₁ e₂ e₃) : (list int)"
                builds cx.call(Form::Collection(Range), [e1_tree, e2_tree, e3_tree])
        }

        /// `access` takes an index and a collection, or a pointer to one, and has the type of a member. With the prefix
        /// `collection:`, it takes either kind.
        #[manual("computations-collections#access")]
        "collections.access.type" {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : τ₂";
            "τ₂ leads to τ₃" given (e2_tree);
            "τ₃ = (K′ τ) ∧ K′ = K" else at e2.span, "{}", wrong_kind(K, tau3);
            ---
            "Γ ⊢ (K:access e₁ e₂) : τ" builds cx.call(Form::Collection(Access), [e1_tree, whole_tree])
        } or {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : τ₂";
            "τ₂ leads to (K τ)" given (e2_tree) else at e2.span, "expected a collection, found {found}";
            ---
            "Γ ⊢ (access e₁ e₂) : τ" builds cx.call(Form::Collection(Access), [e1_tree, whole_tree])
        }

        /// `add`, `remove` and `remove_each` take members and a collection, and have the type of the collection.
        #[manual("computations-collections#add-element", "computations-collections#remove-one-copy")]
        "collections.members.type" {
            if "ω ∈ {add, remove, remove_each} ∧ e* ≠ ε";
            "Γ ⊢ e₀ is a K of τ";
            for each "e" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ (K:ω e* e₀) : (K τ)" builds cx.apply(omega, e_trees.into_iter().chain([e0_tree]))
        }

        /// `add_at` takes an index, a member and a list.
        #[manual("computations-collections#add-element-at")]
        "collections.add_at.type" {
            "Γ ⊢ e₃ is a list of τ";
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : τ";
            ---
            "Γ ⊢ (list:add_at e₁ e₂ e₃) : (list τ)" builds cx.call(Form::Collection(AddAt), [e1_tree, e2_tree, e3_tree])
        }

        /// `add_all` and `remove_all` take collections, and have the type of the last. `add_all!` drops its prefix.
        #[manual("computations-collections#adding-members", "computations-collections#remove-all-also-in")]
        "collections.all.type" {
            if "ω ∈ {add_all, remove_all} ∧ e* ≠ ε";
            "Γ ⊢ e₀ is a K of τ";
            "Γ ⊢ e* hold members of τ";
            ---
            "Γ ⊢ (K:ω e* e₀) : (K τ)" builds cx.apply(omega, e_trees.into_iter().chain([e0_tree]))
        } or {
            if "e* ≠ ε";
            "Γ ⊢ e₀ is a (K τ)";
            "Γ ⊢ e* hold members of τ";
            ---
            "Γ ⊢ (add_all e* e₀) : (K τ)" builds cx.call(Form::Collection(AddAll), e_trees.into_iter().chain([e0_tree]))
        }

        /// `sublist` takes two indices, `remove_at` one and `clear!` none. Each has the type of its collection, and
        /// only `remove_at` minds its prefix.
        #[manual("computations-collections#sub-list", "computations-collections#remove-at"; observed)]
        "collections.indices.type" {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : int";
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (sublist e₁ e₂ e) : (K τ)" builds cx.call(Form::Collection(Slice), [e1_tree, e2_tree, e_tree])
        } or {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e is a K of τ";
            ---
            "Γ ⊢ (K:remove_at e₁ e) : (K τ)" builds cx.call(Form::Collection(RemoveAt), [e1_tree, e_tree])
        } or {
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (clear e) : (K τ)" builds cx.call(Form::Collection(Clear), [e_tree])
        }

        /// `count` and `index_of` take a member and a collection, and are integers. `is_member` is a Boolean.
        #[manual("computations-collections#count", "computations-collections#index-of",
            "computations-collections#is-member")]
        "collections.search.type" {
            if "ω ∈ {count, index_of}";
            "Γ ⊢ e₂ is a K of τ";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (K:ω e₁ e₂) : int" builds cx.apply(omega, [e1_tree, e2_tree])
        } or {
            "Γ ⊢ e₂ is a K of τ";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (K:is_member e₁ e₂) : bool" builds cx.call(Form::Collection(IsMember), [e1_tree, e2_tree])
        }

        /// `size` is an integer, and `is_empty` a Boolean.
        #[manual("computations-collections#size", "computations-collections#is-empty")]
        "collections.measure.type" {
            "Γ ⊢ e is a K of _";
            ---
            "Γ ⊢ (K:size e) : int" builds cx.call(Form::Collection(Size), [e_tree])
        } or {
            "Γ ⊢ e is a K of _";
            ---
            "Γ ⊢ (K:is_empty e) : bool" builds cx.call(Form::Collection(IsEmpty), [e_tree])
        }

        /// `shuffle` and `reverse` make a list, even of a set.
        #[manual("computations-collections#shuffle", "compiler-names#computations")]
        "collections.reorder.type" {
            if "ω ∈ {shuffle, reverse}";
            "Γ ⊢ e is a K of τ";
            ---
            "Γ ⊢ (K:ω e) : (list τ)" builds cx.apply(omega, [e_tree])
        }

        /// `push_left` and `push_right` take a member and a collection, and make a list.
        #[manual("computations-collections#push-element")]
        "collections.push.type" {
            if "ω ∈ {push_left, push_right}";
            "Γ ⊢ e₂ is a K of τ";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (K:ω e₁ e₂) : (list τ)" builds cx.apply(omega, [e1_tree, e2_tree])
        }

        /// `pop_left` and `pop_right` make a pair of a member and a collection.
        #[manual("computations-collections#pop-element", "computations-basics#structure-field-access")]
        "collections.pop.type" {
            if "ω ∈ {pop_left, pop_right}";
            "Γ ⊢ e is a K of τ";
            ---
            "Γ ⊢ (K:ω e) : (cons τ (K τ))" builds cx.apply(omega, [e_tree])
        }

        /// An operator on collections takes one operand, two or three. Those that add or remove values take two or
        /// more.
        #[manual("notations#disambiguation-and-variadic-operators")]
        #[formerly("collections.malformed")]
        "collections.operand_count": "Γ ⊢ (ω e*) : _"
            if "ω ∈ {size, is_empty, shuffle, reverse, pop_left, pop_right, clear}",
            "|e*| ≠ 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {access, count, index_of, is_member, remove_at, push_left, push_right}",
            "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {list:range, list:add_at, sublist}", "|e*| ≠ 3"
            rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {add, add_all, remove, remove_each, remove_all}",
            "|e*| < 2" rejected "{}", cx.usage(span);
    }
}

pub(super) fn wrong_kind(prefix: Kind, found: &Type) -> String {
    let kind = if prefix == Kind::List { "list" } else { "set" };
    format!("expected a {kind}, as the prefix `{kind}:` says, found {found}")
}
