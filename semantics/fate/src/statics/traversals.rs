//! Computations that apply a lambda along collections.

use super::ty::spell;
use super::typed::Term;
use crate::syntax::Operator::Plain;
use crate::syntax::{Form, Walk};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[alias] form operator "filter" = Plain(Form::Walk(Walk::Filter));
    #[alias] form operator "partition" = Plain(Form::Walk(Walk::Partition));

    /// The type of the index that a traversal gives its lambda before a member, if it gives one.
    #[inline]
    function type* "index(ω)" {
        "index(ω) = int" if "ω is indexed";
        "index(_) = ε";
    }

    /// Arguments of the first types can be passed for parameters of the second.
    #[inline]
    function condition "τ₁* fit τ₂*" { "τ₁* fit τ₂* ⇔ |τ₁*| = |τ₂*| ∧ for each τ₁, τ₂: τ₁ <: τ₂" }

    rules traversals for computation {
        /// `map` takes a lambda of a member, and is a list of its results, even if it takes a set.
        #[manual("compiler-names#computations"; observed)]
        "traversals.map.type" {
            if "unindexed(ω) = K:map";
            "Γ ⊢ e₁ is a K of τ₁";
            "Γ ⊢ e₀ takes (index(ω) τ₁) to τ";
            "(K τ) can be made";
            ---
            "Γ ⊢ (ω e₀ e₁) : (list τ)" builds cx.apply(omega, [e0_tree, e1_tree])
        }

        /// `filter` takes a test of a member, and has the type of its collection. `partition` is a pair of them.
        #[manual("computations-collections#filter-elements", "computations-collections#partition")]
        "traversals.filter.type" {
            if "unindexed(ω) = filter";
            "Γ ⊢ e₁ is a K of τ";
            "Γ ⊢ e₀ takes (index(ω) τ) to τ₀";
            "τ₀ <: bool" else at e0_tree.span, "this lambda must give a bool, and gives {tau0}";
            ---
            "Γ ⊢ (K:ω e₀ e₁) : (K τ)" builds cx.apply(omega, [e0_tree, e1_tree])
        } or {
            if "unindexed(ω) = partition";
            "Γ ⊢ e₁ is a K of τ";
            "Γ ⊢ e₀ takes (index(ω) τ) to τ₀";
            "τ₀ <: bool" else at e0_tree.span, "this lambda must give a bool, and gives {tau0}";
            ---
            "Γ ⊢ (K:ω e₀ e₁) : (cons (K τ) (K τ))" builds cx.apply(omega, [e0_tree, e1_tree])
        }

        /// A fold takes a lambda of the result so far and a member, a first result, and a collection of either kind.
        #[manual("computations-collections#fold-over-collection")]
        "traversals.fold.type" {
            if "ω ∈ {list:foldl, list:foldr}";
            "Γ ⊢ e₂ is a (_ τ₂)";
            "Γ ⊢ e₀ is a (lambda τ₀ (τ*))";
            "τ₀, τ₂ fit τ*"
                else at e0_tree.span, "this lambda must take ({tau0} {tau2}), and takes ({})", spell(tau_seq);
            "Γ ⊢ e₁ : τ₀";
            ---
            "Γ ⊢ (ω e₀ e₁ e₂) : τ₀" builds cx.apply(omega, [e0_tree, e1_tree, e2_tree])
        }

        /// `merge` takes a lambda of a member of each of two collections, and is a collection of its results.
        #[manual("computations-collections#merge-collections", "computations-collections#merge-collections-indexed")]
        "traversals.merge.type" {
            if "unindexed(ω) = K:merge";
            "Γ ⊢ e₁ is a (_ τ₁)";
            "Γ ⊢ e₂ is a (_ τ₂)";
            "Γ ⊢ e₀ takes (index(ω) τ₁ τ₂) to τ";
            "(K τ) can be made";
            ---
            "Γ ⊢ (ω e₀ e₁ e₂) : (K τ)" builds cx.apply(omega, [e0_tree, e1_tree, e2_tree])
        }

        /// `safe_merge` also takes a default member after each collection. Indexed, its lambda takes an index for each.
        #[manual("computations-collections#safe-merge-collections",
            "computations-collections#safe-merge-collections-indexed")]
        "traversals.safe_merge.type" {
            if "unindexed(ω) = K:safe_merge";
            "Γ ⊢ e₁ is a (_ τ₁)";
            "Γ ⊢ e₂ is a (_ τ₂)";
            "Γ ⊢ e₁′ : τ₁";
            "Γ ⊢ e₂′ : τ₂";
            "Γ ⊢ e₀ takes (index(ω) τ₁ index(ω) τ₂) to τ";
            "(K τ) can be made";
            ---
            "Γ ⊢ (ω e₀ e₁ e₁′ e₂ e₂′) : (K τ)" builds cx.apply(omega, [e0_tree, e1_tree, e1_p_tree, e2_tree, e2_p_tree])
        }

        /// `sort` takes a lambda from two members to an integer, and a list.
        #[manual("instructions-collections#sort", "computations-collections#sort")]
        "traversals.sort.type" {
            "Γ ⊢ e₁ is a list of τ";
            "Γ ⊢ e₀ takes (τ τ) to τ₀";
            "τ₀ <: int" else at e0_tree.span, "this lambda must give an int, and gives {tau0}";
            ---
            "Γ ⊢ (list:sort e₀ e₁) : (list τ)" builds cx.call(Form::Walk(Walk::Sort), [e0_tree, e1_tree])
        }

        /// With its lambda, a fold or a merge has three operands, a safe merge five, and any other traversal two.
        #[manual("notations#disambiguation-and-variadic-operators")]
        #[formerly("traversals.malformed")]
        "traversals.operand_count": "Γ ⊢ (ω e*) : _"
            if "unindexed(ω) ∈ {K:map, filter, partition, list:sort}", "|e*| ≠ 2"
            rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "unindexed(ω) ∈ {list:foldl, list:foldr, K:merge}", "|e*| ≠ 3"
            rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "unindexed(ω) = K:safe_merge", "|e*| ≠ 5" rejected "{}", cx.usage(span);
    }

    /// The computation is a lambda that can be given arguments of these types, and has that result.
    #[auxiliary]
    judgement taking "Γ ⊢ e takes (τ*) to τ₀", gives "τ₀", yields e: Term, at e.span;

    rules lambdas_of_traversals for taking {
        /// The lambda takes what the operator gives it: members, after their index if the operator is indexed.
        #[manual("computations-collections#filter-elements", "computations-collections#filter-elements-indexed")]
        "traversals.lambda" {
            "Γ ⊢ e is a (lambda τ₀ (τ′*))";
            "τ* fit τ′*" else "this lambda must take ({}), and takes ({})", spell(tau_seq), spell(tau_p_seq);
            ---
            "Γ ⊢ e takes (τ*) to τ₀" builds e_tree
        }
    }

    /// A map or a merge can gather its results into such a collection.
    #[auxiliary]
    judgement gathered "(K τ) can be made";

    rules results for gathered {
        /// With the prefix `set:`, a map or a merge sorts its results, so they must be comparable.
        #[manual("computations-collections#merge-collections", "types#collections")]
        "traversals.results" {
            "K = list ∨ τ is comparable" else "`{}` sorts its results, and {tau} is not comparable", cx.spelt(span);
            ---
            "(K τ) can be made"
        }
    }
}
