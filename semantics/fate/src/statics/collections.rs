//! Computations on lists and sets. The prefix `list:` or `set:` of a name does not restrict its operands.

use super::typed::Term;
use crate::syntax::Collection::*;
use crate::syntax::Form;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The computation is a list or a set, with members of this type.
    #[auxiliary]
    judgement collection "Γ ⊢ e is a (K τ)", gives "K τ", yields e: Term, at e.span;

    rules collection_operands for collection {
        /// A collection is a list or a set, whichever prefix its operator has.
        #[manual("types#collections", "instructions-collections#collections"; observed)]
        "collections.operand" {
            "Γ ⊢ e : (K τ)" else "expected a list or a set, found {found}";
            ---
            "Γ ⊢ e is a (K τ)" builds e_tree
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

        /// `access` takes an index and a collection, or a pointer to one, and has the type of a member.
        #[manual("computations-collections#access")]
        "collections.access.type" {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : τ₂";
            "τ₂ leads to (K τ)" given (e2_tree) else at whole_tree.span, "expected a collection, found {found}";
            ---
            "Γ ⊢ (list:access e₁ e₂) : τ" builds cx.call(Form::Collection(Access), [e1_tree, whole_tree])
        }

        /// `add`, `remove` and `remove_each` take members and a collection, and have the type of the collection.
        #[manual("computations-collections#add-element", "computations-collections#remove-one-copy")]
        "collections.members.type" {
            if "ω ∈ {list:add, list:remove, list:remove_each} ∧ e* ≠ ε";
            "Γ ⊢ e₀ is a (K τ)";
            for each "e" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ (ω e* e₀) : (K τ)" builds cx.apply(omega, e_trees.into_iter().chain([e0_tree]))
        }

        /// `add_at` takes an index, a member and a list.
        #[manual("computations-collections#add-element-at")]
        "collections.add_at.type" {
            "Γ ⊢ e₃ is a (list τ)" else at e3_tree.span, "expected a list, found {}", e3_tree.ty();
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : τ";
            ---
            "Γ ⊢ (list:add_at e₁ e₂ e₃) : (list τ)" builds cx.call(Form::Collection(AddAt), [e1_tree, e2_tree, e3_tree])
        }

        /// `add_all` and `remove_all` take collections of either kind, and have the type of the last.
        #[manual("computations-collections#adding-members", "computations-collections#remove-all-also-in")]
        "collections.all.type" {
            if "ω ∈ {list:add_all, list:remove_all} ∧ e* ≠ ε";
            "Γ ⊢ e₀ is a (K τ₀)";
            for each "e" { "Γ ⊢ e is a (_ τ)" }
            "for each τ: τ <: τ₀" else "expected collections of {tau0}";
            ---
            "Γ ⊢ (ω e* e₀) : (K τ₀)" builds cx.apply(omega, e_trees.into_iter().chain([e0_tree]))
        }

        /// `sublist` takes two indices, `remove_at` one and `clear!` none. Each has the type of its collection.
        #[manual("computations-collections#sub-list", "computations-collections#remove-at")]
        "collections.indices.type" {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e₂ : int";
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (list:sublist e₁ e₂ e) : (K τ)" builds cx.call(Form::Collection(Slice), [e1_tree, e2_tree, e_tree])
        } or {
            "Γ ⊢ e₁ : int";
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (list:remove_at e₁ e) : (K τ)" builds cx.call(Form::Collection(RemoveAt), [e1_tree, e_tree])
        } or {
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (list:clear e) : (K τ)" builds cx.call(Form::Collection(Clear), [e_tree])
        }

        /// `count` and `index_of` take a member and a collection, and are integers. `is_member` is a Boolean.
        #[manual("computations-collections#count", "computations-collections#index-of",
            "computations-collections#is-member")]
        "collections.search.type" {
            if "ω ∈ {list:count, list:index_of}";
            "Γ ⊢ e₂ is a (_ τ)";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (ω e₁ e₂) : int" builds cx.apply(omega, [e1_tree, e2_tree])
        } or {
            "Γ ⊢ e₂ is a (_ τ)";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (list:is_member e₁ e₂) : bool" builds cx.call(Form::Collection(IsMember), [e1_tree, e2_tree])
        }

        /// `size` is an integer, and `is_empty` a Boolean.
        #[manual("computations-collections#size", "computations-collections#is-empty")]
        "collections.measure.type" {
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (list:size e) : int" builds cx.call(Form::Collection(Size), [e_tree])
        } or {
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (list:is_empty e) : bool" builds cx.call(Form::Collection(IsEmpty), [e_tree])
        }

        /// `shuffle` and `reverse` make a list, even of a set.
        #[manual("computations-collections#shuffle", "compiler-names#computations")]
        "collections.reorder.type" {
            if "ω ∈ {list:shuffle, list:reverse}";
            "Γ ⊢ e is a (_ τ)";
            ---
            "Γ ⊢ (ω e) : (list τ)" builds cx.apply(omega, [e_tree])
        }

        /// `push_left` and `push_right` take a member and a collection, and make a list.
        #[manual("computations-collections#push-element")]
        "collections.push.type" {
            if "ω ∈ {list:push_left, list:push_right}";
            "Γ ⊢ e₂ is a (_ τ)";
            "Γ ⊢ e₁ : τ";
            ---
            "Γ ⊢ (ω e₁ e₂) : (list τ)" builds cx.apply(omega, [e1_tree, e2_tree])
        }

        /// `pop_left` and `pop_right` make a pair of a member and a collection.
        #[manual("computations-collections#pop-element", "computations-basics#structure-field-access")]
        "collections.pop.type" {
            if "ω ∈ {list:pop_left, list:pop_right}";
            "Γ ⊢ e is a (K τ)";
            ---
            "Γ ⊢ (ω e) : (cons τ (K τ))" builds cx.apply(omega, [e_tree])
        }

        /// An operator on collections takes one operand, two or three. Those that add or remove values take two or
        /// more.
        #[manual("notations#disambiguation-and-variadic-operators")]
        "collections.malformed": "Γ ⊢ (ω e*) : _"
            if "ω ∈ {list:size, list:is_empty, list:shuffle, list:reverse, list:pop_left, list:pop_right, list:clear}",
            "|e*| ≠ 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {list:access, list:count, list:index_of, list:is_member, list:remove_at,
                list:push_left, list:push_right}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {list:range, list:add_at, list:sublist}", "|e*| ≠ 3"
            rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {list:add, list:add_all, list:remove, list:remove_each, list:remove_all}",
            "|e*| < 2" rejected "{}", cx.usage(span);
    }
}
