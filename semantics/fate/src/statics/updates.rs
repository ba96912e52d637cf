//! Instructions on collections. Each is the computation of the same name, applied to a reference in place.

use super::notation::Reading;
use super::typed::{Op, Term};
use crate::Semantics;
use crate::syntax::Operator;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The type that the computation would have with a bare word read either way, if it is well formed.
    partial vocabulary type "trial(e)" =
        cx.tentatively(|cx| Semantics::computation(cx, e, Some(Reading::Either))).map(|(ty, _)| ty);

    /// The type of the last operand.
    #[inline]
    function type "subject(t)" { "subject((h t* t)) = type(t)" }

    rules updates for instruction {
        /// `pop_left!` and `pop_right!` take a collection, and a reference that can hold a member.
        #[manual("instructions-collections#pop-element")]
        "updates.pop.type" {
            if "ω ∈ {list:pop_left, list:pop_right}";
            "c = (ω e₁)";
            "Γ ⊢ c : (cons τ τ₁)";
            "Γ ⊢ e₂ refers to τ₂";
            "τ <: τ₂" else at e2_tree.span, "{tau2} cannot hold a member of {tau1}";
            "c can be done in place";
            ---
            "Γ ⊢ (ω! e₁ e₂) ⊣ Γ" unfolds with_second(&c_tree, &e2_tree)
        }

        /// `partition!` takes a test and two references to collections of the same members.
        #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
        "updates.partition.type" {
            if "ω ∈ {list:partition, list:indexed_partition}";
            "c = (ω e₀ e₁)";
            "Γ ⊢ c : (cons τ₁ (K₁ τ))";
            "Γ ⊢ e₂ refers to (K₂ τ)" else at e2_tree.span, "expected {tau1}, found {found}";
            "c can be done in place";
            ---
            "Γ ⊢ (ω! e₀ e₁ e₂) ⊣ Γ" unfolds with_second(&c_tree, &e2_tree)
        }

        /// Those two instructions take one more operand than their computations.
        #[manual("instructions-collections#pop-element", "instructions-collections#partition")]
        "updates.malformed":
            "Γ ⊢ (ω! e*) ⊣ _" if "ω ∈ {list:pop_left, list:pop_right}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω! e*) ⊣ _" if "ω ∈ {list:partition, list:indexed_partition}", "|e*| ≠ 3"
            rejected "{}", cx.usage(span);

        /// `shuffle!` of several lists shuffles each in turn.
        #[manual("instructions-collections#shuffle")]
        "updates.shuffle" {
            if "|e*| ≥ 2";
            for each "e" { "Γ ⊢ (list:shuffle! e) ⊣ _" as each }
            ---
            "Γ ⊢ (list:shuffle! e*) ⊣ Γ" unfolds shuffles(&each_trees)
        }

        /// Given a member rather than a collection, `remove_all!` is `remove_each!`.
        #[manual("instructions-collections#removing-members")]
        "updates.remove_all" {
            if "τ₁ = trial(e₁) ∧ τ₂ = trial(e₂)";
            if "¬(τ₁ = (K₁ τ₁′) ∧ τ₂ = (K₂ τ₂′) ∧ τ₁′ <: τ₂′)";
            "Γ ⊢ (list:remove_each! e₁ e₂) ⊣ _" as same;
            ---
            "Γ ⊢ (list:remove_all! e₁ e₂) ⊣ Γ" builds same_tree
        }

        /// Any other instruction takes the operands of its computation, whose result must have the type of the
        /// collection.
        #[manual("instructions-collections#collections", "instructions-collections#reversing-lists")]
        #[otherwise]
        "updates.same.type" {
            if "ω ≠ struct:set_fields";
            "c = (ω e*)";
            "Γ ⊢ c : τ";
            "τ = subject(⟦c⟧)" else "`{}` takes a list, since a set keeps its own order", cx.spelt(span);
            "c can be done in place";
            ---
            "Γ ⊢ (ω! e*) ⊣ Γ" builds c_tree
        }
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

    /// Instructions that run one after another.
    #[placed]
    form term "(␣ t*)" make Term::new(span, Op::Block(t_seq.into()));

    /// A `shuffle!` of several lists is the `shuffle!`s of each, one after another.
    #[context]
    function term "shuffle! by the single shuffles t*" as shuffles { "shuffle! by the single shuffles t* ≜ (␣ t*)" }

    form head "h!" make if let Operator::Plain(form) = h.0 { (Operator::InPlace(form), h.1) } else { h };

    /// An instruction has the operands of its computation, with the address of the last in its place.
    #[inline]
    function term "t in place" as done_in_place { "(h t* t) in place ≜ (h! t* &t)" }

    /// The second reference of a pop or a partition is evaluated before the collection.
    #[inline]
    function term "t₁ and into t₂" as with_second { "(h t* t₁) and into t₂ ≜ (h t* t₂ t₁)" }
}
