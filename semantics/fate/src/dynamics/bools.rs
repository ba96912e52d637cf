//! Booleans and comparisons.

use super::machine::Frame;
use crate::syntax::Connective;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form frame "(and e* □)" = Frame::Connective(Connective::And, e_seq);
    form frame "(or e* □)" = Frame::Connective(Connective::Or, e_seq);
    form frame "(implies □ e*)" = Frame::Connective(Connective::Implies, e_seq);
    /// The result is known, and these operands are not needed for it. What comes to the hole is dropped.
    form frame "(skip e* □ giving v)" = Frame::Skip(e_seq, v);

    rules first_condition for evaluate {
        /// `and` and `or` start with their last operand, and `implies` with its first.
        #[manual("computations-bools#booleans"; observed)]
        "bools.connective": "(and e* e) ⟶ (and e* □)[e]"
            or "(or e* e) ⟶ (or e* □)[e]"
            or "(implies e₁ e₂) ⟶ (implies □ e₂)[e₁]";
    }

    rules next_condition for resume {
        /// `and` is false once an operand is, and skips those before it.
        #[manual("computations-bools#conjunction"; observed)]
        "bools.and": "(and e* false) ⟶ (skip e* □ giving false)[()]";

        /// `or` is true once an operand is, and skips those before it.
        #[manual("computations-bools#disjunction"; observed)]
        "bools.or": "(or e* true) ⟶ (skip e* □ giving true)[()]";

        /// What is false implies anything, which is skipped.
        #[manual("computations-bools#implication"; observed)]
        "bools.implies": "(implies false e) ⟶ (skip e □ giving true)[()]";

        /// Otherwise the remaining operands decide.
        #[manual("computations-bools#conjunction", "computations-bools#disjunction", "computations-bools#implication")]
        "bools.connective.next": "(and e true) ⟶ e"
            or "(and e* e true) ⟶ (and e* □)[e]"
            or "(or e false) ⟶ e"
            or "(or e* e false) ⟶ (or e* □)[e]"
            or "(implies true e) ⟶ e";
    }

    rules skipping for resume {
        /// What the compiler works out beforehand is evaluated even if it is skipped, so it can still fail.
        #[manual("computations-bools#booleans", "instructions#assert"; observed)]
        "bools.skip.evaluated": "(skip e* e v′ giving v) ⟶ (skip e* □ giving v)[e]"
            if "e = (ω e₁*)", "ω is worked out beforehand"
            or "(skip e* e v′ giving v) ⟶ (skip e* □ giving v)[e]" if "e = (let (b*) e₁)";

        /// Any other operator is not applied, and its operands are skipped in their turn.
        #[manual("computations-bools#booleans", "instructions#assert"; observed)]
        #[otherwise]
        "bools.skip.operator": "(skip e* (ω e₁*) v′ giving v) ⟶ (skip e* □ giving v)[(skip e₁* □ giving ())[()]]";

        /// A literal, a variable or a conditional is passed over. With no operand left, the result is given.
        #[manual("computations-bools#booleans", "instructions#assert"; observed)]
        #[otherwise]
        "bools.skip": "(skip e* e v′ giving v) ⟶ (skip e* □ giving v)[()]" or "(skip v′ giving v) ⟶ v";
    }

    rules comparisons for step {
        /// `not` is the other Boolean.
        #[manual("computations-bools#negation")]
        "bools.not": "(not true) ⟶ false" or "(not false) ⟶ true";

        /// `one_in` holds when exactly one operand is true.
        #[manual("computations-bools#exclusivity")]
        "bools.one_in": "(one_in v*) ⟶ whether |⟨v for each v if v = true⟩| = 1";

        /// `=` holds when all operands are equal, part by part.
        #[manual("computations-bools#equality")]
        "bools.equal": "(= v₀ v*) ⟶ whether for each v: v = v₀";

        /// Pointers, lambdas and sequences are ordered, but the manual does not say how.
        #[manual("types#collections", "types#common-type-groupings")]
        "bools.order.unspecified":
            r#"(ω v₁ v₂) ⟶ undefined: "the order of two pointers, lambdas or sequences is asked for""#
            if "v₁ ∈ {null, p, (f given v*)}", "ω ∈ {<, =<, >, >=}", "v₁ ≠ v₂";

        /// `<` holds when the first is lower. False is lower than true, and strings are ordered by code point.
        #[manual("computations-bools#strictly-less-than")]
        "bools.less": "(< v₁ v₂) ⟶ whether v₁ < v₂";

        /// `=<` holds when the first is lower or equal.
        #[manual("computations-bools#less-than")]
        "bools.at_most": "(=< v₁ v₂) ⟶ whether v₁ ≤ v₂";

        /// `>` holds when the first is higher.
        #[manual("computations-bools#strictly-more-than")]
        "bools.greater": "(> v₁ v₂) ⟶ whether v₁ > v₂";

        /// `>=` holds when the first is higher or equal.
        #[manual("computations-bools#more-than")]
        "bools.at_least": "(>= v₁ v₂) ⟶ whether v₁ ≥ v₂";
    }
}
