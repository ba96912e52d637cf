//! Instructions on collections. Each is the computation of the same name, applied to a reference in place.

use super::collections::wrong_kind;
use super::typed::Term;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The type of the last operand.
    #[inline]
    function type "subject(t)" { "subject((h t* t)) = type(t)" }

    rules updates for instruction {
        /// `pop_left!` and `pop_right!` take a collection, and a reference that can hold a member.
        #[manual("instructions-collections#pop-element")]
        "updates.pop.type" {
            if "ω ∈ {pop_left, pop_right}";
            "c = (K:ω e₁)";
            "Γ ⊢ c : (cons τ τ₁)";
            "Γ ⊢ e₂ refers to τ₂";
            "τ <: τ₂" else at e2_tree.span, "{tau2} cannot hold a member of {tau1}";
            "c can be done in place";
            ---
            "Γ ⊢ (K:ω! e₁ e₂) ⊣ Γ" unfolds with_second(&c_tree, &e2_tree)
        }

        /// `partition!` takes a test and two references to collections of one type.
        #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
        "updates.partition.type" {
            if "unindexed(ω) = partition";
            "c = (K:ω e₀ e₁)";
            "Γ ⊢ c : (cons τ _)";
            "Γ ⊢ e₂ refers to τ₂";
            "τ₂ = τ" else at e2_tree.span, "expected {tau}, found {tau2}";
            "c can be done in place";
            ---
            "Γ ⊢ (K:ω! e₀ e₁ e₂) ⊣ Γ" unfolds with_second(&c_tree, &e2_tree)
        }

        /// After the operands of their computations, those two instructions need the reference for what leaves.
        #[manual("instructions-collections#pop-element", "instructions-collections#partition")]
        #[formerly("updates.malformed")]
        "updates.needs_destination":
            "Γ ⊢ (ω! e*) ⊣ _" if "ω ∈ {pop_left, pop_right}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω! e*) ⊣ _" if "unindexed(ω) = partition", "|e*| ≠ 3" rejected "{}", cx.usage(span);

        /// `shuffle!`, `reverse!` and `clear!` of several collections are the same instruction on each in turn.
        #[manual("instructions-collections#shuffle", "instructions-collections#emptying-collections"; observed)]
        #[formerly("updates.shuffle")]
        "updates.several" {
            if "ω ∈ {shuffle, reverse} ∧ |e*| ≥ 2";
            "s* = ⟨(K:ω! e) for each e⟩";
            "Γ ⊢ s* form a level" as each;
            ---
            "Γ ⊢ (K:ω! e*) ⊣ Γ" builds each_tree
        } or {
            if "|e*| ≥ 2";
            "s* = ⟨(clear! e) for each e⟩";
            "Γ ⊢ s* form a level" as each;
            ---
            "Γ ⊢ (clear! e*) ⊣ Γ" builds each_tree
        }

        /// With two operands, `remove_all!` takes a collection of members or a single member. A bare word is a variable
        /// if there is one of that name.
        #[manual("instructions-collections#removing-members")]
        "updates.remove_all" {
            "Γ ⊢ e₂ is a K of τ";
            "Γ ⊢ e₁ : τ₁ reading either";
            "τ₁ gathers τ ∨ τ₁ <: τ" else at e1.span, "expected {tau} or a collection of those, found {tau1}";
            "⟦e₂⟧ has an address"
                else at e2.span, "`{}` changes its collection, which must be a reference", cx.spelt(span);
            ---
            "Γ ⊢ (K:remove_all! e₁ e₂) ⊣ Γ" unfolds removal(&e1_tree, &e2_tree, tau)
        }

        /// `add_all!` and `clear!` take the operands of their computations, whatever their prefix.
        #[manual("instructions-collections#adding-members", "instructions-collections#emptying-collections"; observed)]
        #[formerly("updates.same.type")]
        "updates.either_kind" {
            if "ω ∈ {add_all, clear}";
            "c = (ω e*)";
            "Γ ⊢ c : _";
            "c can be done in place";
            ---
            "Γ ⊢ (ω! e*) ⊣ Γ" builds c_tree
        }

        /// Any other instruction takes the operands of its computation. The collection is of the kind that the prefix
        /// names, and the result has its type.
        #[manual("instructions-collections#collections", "instructions-collections#reversing-lists")]
        #[otherwise]
        "updates.same.type" {
            "c = (K:ω e*)";
            "Γ ⊢ c : τ";
            "τ = subject(⟦c⟧)" else "`{}` would reorder a set, which keeps its own order", cx.spelt(span);
            "τ = (K′ _) ∧ K′ = K" else "{}", wrong_kind(K, tau);
            "c can be done in place";
            ---
            "Γ ⊢ (K:ω! e*) ⊣ Γ" builds c_tree
        }
    }

    /// The first type is that of a list or a set whose members are of the second.
    #[inline]
    function condition "τ₁ gathers τ₂" { "(_ τ₁) gathers τ₂ ⇔ τ₁ <: τ₂" }

    /// Among members of this type, `remove_all!` of a single one is `remove_each!`.
    #[context]
    function term "(remove_all! t₁ t₂) among τ" as removal {
        "(remove_all! t₁ t₂) among τ ≜ (remove_all! t₁ &t₂)" if "type(t₁) gathers τ";
        "(remove_all! t₁ t₂) among _ ≜ (remove_each! t₁ &t₂)";
    }

    /// The computation can replace its last operand by its result.
    #[auxiliary]
    judgement in_place "c can be done in place", takes c: Term, yields c: Term;

    /// The last operand is a reference.
    #[inline]
    function condition "the last operand of t has an address" {
        "the last operand of (h t* t) has an address ⇔ t has an address";
    }

    rules targets for in_place {
        /// The collection that an instruction changes is a reference.
        #[manual("instructions-collections#collections")]
        "updates.reference" {
            "the last operand of ⟦c⟧ has an address"
                else "`{}` changes its collection, which must be a reference", cx.spelt(span);
            ---
            "c can be done in place" unfolds done_in_place(&c_tree)
        }
    }

    /// An instruction has the operands of its computation, with the address of the last in its place. One that adds or
    /// removes acts once for each other operand, so each sees the collection as the one before left it.
    #[context]
    function term "t in place" as done_in_place {
        "(ω t₁* t) in place ≜ (␣ ⟨(ω! t₁ t′) for each t₁⟩)"
            if "ω ∈ {add, add_all, remove, remove_each, remove_all}", "|t₁*| ≥ 2", "t′ = &t";
        "(ω t* t) in place ≜ (ω! t* &t)";
    }

    /// The second reference of a pop or a partition is evaluated before the collection.
    #[inline]
    function term "t₁ and into t₂" as with_second { "(h t* t₁) and into t₂ ≜ (h t* t₂ t₁)" }
}
