//! Booleans and comparisons.

use super::machine::Frame;
use crate::syntax::Connective;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form frame "(and □ e*)" = Frame::Connective(Connective::And, e_seq);
    form frame "(or □ e*)" = Frame::Connective(Connective::Or, e_seq);
    form frame "(implies □ e*)" = Frame::Connective(Connective::Implies, e_seq);

    rules first_condition for evaluate {
        /// `and`, `or` and `implies` start with their first operand.
        #[manual("computations-bools#booleans")]
        "bools.connective": "(and e e*) ⟶ (and □ e*)[e]"
            or "(or e e*) ⟶ (or □ e*)[e]"
            or "(implies e₁ e₂) ⟶ (implies □ e₂)[e₁]";
    }

    rules next_condition for resume {
        /// `and` is false at its first false operand, and evaluates no more.
        #[manual("computations-bools#conjunction")]
        "bools.and": "(and false e*) ⟶ false";

        /// `or` is true at its first true operand, and evaluates no more.
        #[manual("computations-bools#disjunction")]
        "bools.or": "(or true e*) ⟶ true";

        /// What is false implies anything, which is not evaluated.
        #[manual("computations-bools#implication")]
        "bools.implies": "(implies false e) ⟶ true";

        /// Otherwise the remaining operands decide.
        #[manual("computations-bools#conjunction", "computations-bools#disjunction", "computations-bools#implication")]
        "bools.connective.next": "(and true e) ⟶ e"
            or "(and true e e*) ⟶ (and □ e*)[e]"
            or "(or false e) ⟶ e"
            or "(or false e e*) ⟶ (or □ e*)[e]"
            or "(implies true e) ⟶ e";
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
