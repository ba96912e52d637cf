//! Applying a lambda along collections, one call at a time.

use super::machine::{Control, Found, Frame, Progress};
use super::value::Value;
use crate::syntax::Operator;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A traversal, with its operands.
    sort call "J": Rc<(Operator, Vec<Value>)>;
    form call "(ω v*)" match call if let (omega, v_seq) = &**call, make Rc::new((omega, v_seq));

    /// A traversal under way, which has come to some position.
    sort progress "W": Progress;
    /// With the answers of its lambda so far, of which there will be ℓ.
    form progress "J at j of ℓ with Q" = Progress { call: J, index: j, found: Found::Results(ell, Q) };
    /// A fold, with its result so far.
    form progress "J at j holding v" = Progress { call: J, index: j, found: Found::Folded(v) };
    /// A sort, with the members that are sorted, and the bounds of the place of the next among them.
    form progress "J at j into Q between ℓ₁ and ℓ₂" =
        Progress { call: J, index: j, found: Found::Sorted(Q, ell1, ell2) };
    form control "W" = Control::Traverse(W);
    /// A traversal waits for its lambda.
    form frame "(□ answers W)" = Frame::Traverse(W);

    /// One step of a traversal under way.
    relation advance "W ⟶ C", gives "C";

    /// The lower of two counts.
    primitive count "lower(ℓ₁, ℓ₂)" = ell1.min(ell2);

    /// The higher of two counts.
    primitive count "higher(ℓ₁, ℓ₂)" = ell1.max(ell2);

    /// Half the sum, rounded down.
    primitive count "middle(ℓ₁, ℓ₂)" = ell1.midpoint(ell2);

    rules setting_out for step {
        /// `map`, `filter`, `partition` and `sort` go through all the members of one collection.
        #[manual("computations-collections#filter-elements", "instructions-collections#sort")]
        "traversals.start": "(list:sort v K[Q]) ⟶ (list:sort v K[Q]) at 0 into ε between 0 and 0"
            or "(ω v K[Q]) ⟶ (ω v K[Q]) at 0 of |Q| with ε" if "unindexed(ω) ∈ {K′:map, list:filter, list:partition}";

        /// A fold starts from its first result.
        #[manual("computations-collections#fold-over-collection")]
        "traversals.fold": "(ω v v₀ K[Q]) ⟶ (ω v v₀ K[Q]) at 0 holding v₀" if "ω ∈ {list:foldl, list:foldr}";

        /// `merge` goes as far as the shorter collection.
        #[manual("computations-collections#merge-collections", "computations-collections#merge-collections-indexed")]
        "traversals.merge": "(ω v K₁[Q₁] K₂[Q₂]) ⟶ (ω v K₁[Q₁] K₂[Q₂]) at 0 of lower(|Q₁|, |Q₂|) with ε"
            if "unindexed(ω) = K:merge";

        /// `safe_merge` goes as far as the longer, with a default for each member that the shorter lacks.
        #[manual("computations-collections#safe-merge-collections",
            "computations-collections#safe-merge-collections-indexed")]
        "traversals.safe_merge":
            "(ω v K₁[Q₁] v₁ K₂[Q₂] v₂) ⟶ (ω v K₁[Q₁] v₁ K₂[Q₂] v₂) at 0 of higher(|Q₁|, |Q₂|) with ε"
            if "unindexed(ω) = K:safe_merge";
    }

    /// The index that a traversal gives its lambda, if it gives one.
    #[inline]
    function value* "index(ω, j)" {
        "index(ω, j) = j" if "ω is indexed";
        "index(_, _) = ε";
    }

    /// What a safe merge gives its lambda for one collection. Past its end, that is its size and its default.
    #[inline]
    function value* "padded(ω, Q, v, j)" {
        "padded(ω, Q, v, j) = index(ω, j), Q[j]" if "j < |Q|";
        "padded(ω, Q, v, j) = index(ω, |Q|), v";
    }

    /// The lambda of a traversal, and its arguments at a position.
    #[inline]
    function value* "call(J, j)" {
        "call((ω v K[Q]), j) = v, index(ω, j), Q[j]";
        "call((ω v K₁[Q₁] K₂[Q₂]), j) = v, index(ω, j), Q₁[j], Q₂[j]";
        "call((ω v K₁[Q₁] v₁ K₂[Q₂] v₂), j) = v, padded(ω, Q₁, v₁, j), padded(ω, Q₂, v₂, j)";
    }

    /// The first members, where the second have this answer at the same position.
    #[inline]
    function members "Q₁ where Q₂ has v′" {
        "(all v₁*) where (all v₂*) has v′ = all ⟨v₁ for each v₁, v₂ if v₂ = v′⟩";
    }

    rules advancing for advance {
        /// `sort` compares its next member with the middle one of the sorted members among which it belongs.
        #[manual("instructions-collections#sort")]
        "traversals.sort.compare": "W ⟶ (□ answers W)[(eval v v₁ v₂)]"
            if "W = (list:sort v K[Q]) at j into Q′ between ℓ₁ and ℓ₂", "j < |Q|", "ℓ₁ < ℓ₂",
            "v₁ = Q′[middle(ℓ₁, ℓ₂)]", "v₂ = Q[j]";

        /// Once its place is known, the member goes there, after any that are equal to it.
        #[manual("instructions-collections#sort")]
        "traversals.sort.place":
            "J at j into Q′ between ℓ and ℓ ⟶ J at j + 1 into (Q′ with Q[j] inserted at ℓ) between 0 and j + 1"
            if "J = (list:sort v K[Q])", "j < |Q|";

        /// `foldl` gives the lambda the result so far and each member from the first, and `foldr` from the last.
        #[manual("computations-collections#fold-over-collection")]
        "traversals.fold.next": "W ⟶ (□ answers W)[(eval v v′ v₁)]"
            if "W = (list:foldl v v₀ K[Q]) at j holding v′", "j < |Q|", "v₁ = Q[j]"
            or "W ⟶ (□ answers W)[(eval v v′ v₁)]"
            if "W = (list:foldr v v₀ K[Q]) at j holding v′", "j < |Q|", "v₁ = Q[|Q| − (j + 1)]";

        /// The others give it the members at each index in turn, after that index if they are indexed.
        #[manual("computations-collections#filter-elements-indexed",
            "computations-collections#merge-collections-indexed")]
        "traversals.next": "W ⟶ (□ answers W)[(eval call(J, j))]" if "W = J at j of ℓ with Q", "j < ℓ";

        /// A fold is its last result.
        #[manual("computations-collections#fold-over-collection")]
        "traversals.fold.end": "(ω v v₀ K[Q]) at j holding v′ ⟶ v′" if "j = |Q|";

        /// `filter` keeps the members that passed the test.
        #[manual("computations-collections#filter-elements", "instructions-collections#filter-elements",
            "instructions-collections#filter-elements-indexed")]
        "traversals.filter": "(ω v K[Q]) at ℓ of ℓ with Q′ ⟶ K[Q where Q′ has true]" if "unindexed(ω) = list:filter";

        /// `partition` pairs the members that passed with those that did not.
        #[manual("computations-collections#partition", "computations-collections#partition-indexed")]
        "traversals.partition": "(ω v K[Q]) at ℓ of ℓ with Q′ ⟶ (K[Q where Q′ has true] . K[Q where Q′ has false])"
            if "unindexed(ω) = list:partition";

        /// `sort` is the list of the sorted members.
        #[manual("instructions-collections#sort")]
        "traversals.sort": "(list:sort v K[Q]) at j into Q′ between ℓ₁ and ℓ₂ ⟶ list[Q′]" if "j = |Q|";

        /// A map or a merge gathers its results. With `set:`, they are sorted and lose their repeats.
        #[manual("computations-collections#merge-collections", "compiler-names#computations"; observed)]
        "traversals.gather":
            "(ω v*) at ℓ of ℓ with Q ⟶ list[Q]" if "unindexed(ω) ∈ {list:map, list:merge, list:safe_merge}"
            or "(ω v*) at ℓ of ℓ with all v′* ⟶ list[ε ∪ v′*]" if "unindexed(ω) = set:map"
            or "(ω v*) at ℓ of ℓ with all v′* ⟶ set[ε ∪ v′*]" if "unindexed(ω) ∈ {set:merge, set:safe_merge}";
    }

    rules answers_of_lambdas for resume {
        /// A positive answer puts the next member before the middle one, and any other puts it after.
        #[manual("instructions-collections#sort")]
        "traversals.sort.narrow":
            "(i answers J at j into Q between ℓ₁ and ℓ₂) ⟶ J at j into Q between ℓ₁ and middle(ℓ₁, ℓ₂)" if "i > 0"
            or "(i answers J at j into Q between ℓ₁ and ℓ₂) ⟶ J at j into Q between middle(ℓ₁, ℓ₂) + 1 and ℓ₂"
            if "i ≤ 0";

        /// The answer of a fold's lambda is its new result.
        #[manual("computations-collections#fold-over-collection")]
        "traversals.fold.result": "(v answers J at j holding v′) ⟶ J at j + 1 holding v";

        /// Any other answer is kept, in order.
        #[manual("computations-collections#filter-elements", "computations-collections#merge-collections")]
        "traversals.result": "(v answers J at j of ℓ with Q) ⟶ J at j + 1 of ℓ with Q v" metered gathering(J.0, v);
    }
}
