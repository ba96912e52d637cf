//! The library's tables of operators. The first table that fits decides.

use crate::notation::Type;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// With operands of these types, the operator is that of the last type, to which they are converted.
    judgement domain "op takes τ* as τ₀", gives "τ₀";

    rules domains for domain {
        /// Bare `Default`s alone cannot choose between the types that share an operator.
        #[manual("2_Expressions#26-expressions-with-and-without-type")]
        "operators.ambiguous": "op takes τ* as τ₀"
            if "for each τ: τ = untyped", "op ∈ {**, *, /, Mod, +, -, <, <=, >=, >, ==, !=}"
            rejected "several types have `{op}`, and `Default` does not say which is meant: write `Default(T)`";

        /// `Int` has the bitwise operators, every comparison, and arithmetic other than `/` and `**`.
        #[manual("framework/Operators#int", "framework/Int#int-type")]
        "operators.int.type": "op takes τ* as Int"
            if "op ∈ {~, *, Div, Mod, +, -, &, ^, |, ->, <-, <, <=, >=, >, ==, !=}", "for each τ: τ ≼ Int";

        /// `Rational` has arithmetic without `Div`, and every comparison.
        #[manual("framework/Operators#rational", "framework/Rational#rational-type")]
        "operators.rational.type": "op takes τ* as Rational"
            if "op ∈ {**, *, /, Mod, +, -, <, <=, >=, >, ==, !=}", "for each τ: τ ≼ Rational";

        /// `Complex` has arithmetic without `Div` and `Mod`, and equality, but no order.
        #[manual("framework/Operators#complex", "framework/Complex#complex-type")]
        "operators.complex.type": "op takes τ* as Complex"
            if "op ∈ {**, *, /, +, -, ==, !=}", "for each τ: τ ≼ Complex";

        /// `Bool` has the logical operators and equality.
        #[manual("framework/Operators#bool", "framework/Bool#bool-type")]
        "operators.bool.type": "op takes τ* as Bool" if "op ∈ {==, !=, Not, And, Xor, Or}", "for each τ: τ ≼ Bool";

        /// `String` has `+`, which applies when at least one operand is already a `String`.
        #[manual("framework/Operators#string", "framework/String#string-type")]
        "operators.string.type": "+ takes String, τ as String" or "+ takes τ, String as String";

        /// `String` also has equality, on the same terms.
        #[manual("framework/Operators#string"; observed)]
        "operators.string.equality.type":
            "op takes String, τ as String" if "op ∈ {==, !=}" or "op takes τ, String as String" if "op ∈ {==, !=}";

        /// An operator applies to nothing else.
        #[manual("2_Expressions#23-operations", "4_Datatypes#4-datatypes")]
        #[otherwise]
        "operators.undefined": "op takes τ* as τ₀" rejected "`{op}` is not defined on {}", listed(tau_seq);
    }

    /// The type of what a binary operator of this type gives.
    #[inline]
    function type "result(op, τ)" as result_type {
        "result(op, τ) = Bool" if "op ∈ {<, <=, >=, >, ==, !=}";
        "result(op, τ) = τ";
    }
}

fn listed(types: &[Type]) -> String {
    Vec::from_iter(types.iter().map(Type::to_string)).join(" and ")
}
