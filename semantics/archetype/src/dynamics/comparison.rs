//! The comparison operators.

use super::Value;
use super::value::Id;
use crate::boundary::sketch;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// An address, a key, a key hash, a signature or a chain identifier. A contract is its address.
    sort identity "z": std::rc::Rc<Id>, shown sketch(&Value::Identity(it.clone()));
    form value "z" = Value::Identity(z);

    /// −1, 0 or 1, as the first integer is less than the second, equal to it, or greater.
    primitive integer "order(n₁, n₂)" = Int::from(n1.cmp(n2) as i64);

    /// −1, 0 or 1, by the first characters that differ. A string comes before those that go on from it.
    primitive integer "order(w₁, w₂)" = Int::from(w1.cmp(w2) as i64);

    /// −1, 0 or 1, by the first bytes that differ. A sequence comes before those that go on from it.
    primitive integer "order(b₁, b₂)" = Int::from(b1.cmp(b2) as i64);

    /// −1, 0 or 1, by their binary forms, as the chain orders them.
    primitive integer "order(z₁, z₂)" = Int::from(z1.kind.compare(&z1.bytes, &z2.bytes) as i64);

    /// The first that is not 0, or 0 if they all are.
    primitive integer "first_nonzero(n*)" = n_seq.iter().find(|n| !n.is_zero()).cloned().unwrap_or(Int::ZERO);

    /// −1, 0 or 1, as the first value comes before the second, is equal to it, or comes after.
    function integer "compare(v₁, v₂)" as compare {
        "compare(n₁, n₂) = order(n₁, n₂)";
        "compare(w₁, w₂) = order(w₁, w₂)";
        "compare(b₁, b₂) = order(b₁, b₂)";
        "compare(z₁, z₂) = order(z₁, z₂)";
        "compare(n₁ utz, n₂ utz) = order(n₁, n₂)";
        "compare(n₁ / i₁, n₂ / i₂) = order(n₁ × i₂, n₂ × i₁)";
        "compare((v₁*), (v₂*)) = first_nonzero(⟨compare(v₁, v₂) for each v₁, v₂⟩)";
        "compare(false, true) = −1";
        "compare(true, false) = 1";
        "compare(none, some(v)) = −1";
        "compare(some(v), none) = 1";
        "compare(some(v₁), some(v₂)) = compare(v₁, v₂)";
        "compare(left(v₁), right(v₂)) = −1";
        "compare(right(v₁), left(v₂)) = 1";
        "compare(left(v₁), left(v₂)) = compare(v₁, v₂)";
        "compare(right(v₁), right(v₂)) = compare(v₁, v₂)";
        "compare(constructor j (v₁), constructor j (v₂)) = compare(v₁, v₂)";
        "compare(constructor j₁ (v₁), constructor j₂ (v₂)) = order(j₁, j₂)";
        "compare(_, _) = 0";
    }

    #[inline(always)]
    rules integer_comparison for step {
        /// Integers, durations and dates are compared by size.
        #[manual(
            "operators/arithmetic#a<b", "operators/arithmetic#a<=b", "operators/arithmetic#a>b",
            "operators/arithmetic#a>=b"
        )]
        "comparison.integers": "n₁ < n₂ ⟶ whether n₁ < n₂" metered burning(n1.cost())
            or "n₁ <= n₂ ⟶ whether n₁ ≤ n₂" metered burning(n1.cost())
            or "n₁ > n₂ ⟶ whether n₁ > n₂" metered burning(n1.cost())
            or "n₁ >= n₂ ⟶ whether n₁ ≥ n₂" metered burning(n1.cost())
            or "n₁ = n₂ ⟶ whether n₁ = n₂" metered burning(n1.cost())
            or "n₁ <> n₂ ⟶ whether n₁ ≠ n₂" metered burning(n1.cost())
            or "n₁ <=> n₂ ⟶ order(n₁, n₂)" metered burning(n1.cost());
    }

    rules comparison for step {
        /// `=` and `<>` compare values part by part, and rationals by their value.
        #[manual("operators/arithmetic#a=b", "operators/arithmetic#a<>b")]
        "comparison.equality": "v₁ = v₂ ⟶ whether compare(v₁, v₂) = 0" metered comparing(v1, v2)
            or "v₁ <> v₂ ⟶ whether compare(v₁, v₂) ≠ 0" metered comparing(v1, v2);

        /// Values are ordered part by part, with `false`, `none`, `left` and earlier constructors first. `<=>` gives
        /// the sign of the comparison.
        #[manual("operators/arithmetic#a<b", "operators/arithmetic#a<=>b", "basics/types#properties/comparable")]
        "comparison.order": "v₁ < v₂ ⟶ whether compare(v₁, v₂) < 0" metered comparing(v1, v2)
            or "v₁ <= v₂ ⟶ whether compare(v₁, v₂) ≤ 0" metered comparing(v1, v2)
            or "v₁ > v₂ ⟶ whether compare(v₁, v₂) > 0" metered comparing(v1, v2)
            or "v₁ >= v₂ ⟶ whether compare(v₁, v₂) ≥ 0" metered comparing(v1, v2)
            or "v₁ <=> v₂ ⟶ compare(v₁, v₂)" metered comparing(v1, v2);
    }
}
