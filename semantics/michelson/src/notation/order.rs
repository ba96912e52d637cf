//! The order on comparable values.

use crate::data::identity;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// −1, 0 or 1, as the first integer is less than the second, the same or greater.
    primitive integer "n ≶ m" = Int::from(n.cmp(m) as i32);

    /// −1, 0 or 1, as the first text comes before the second in a dictionary, is the same or comes after it.
    primitive integer "w₁ ≶ w₂" = Int::from(w1.cmp(w2) as i32);

    /// −1, 0 or 1, as the first bytes come before the second in a dictionary, are the same or come after them.
    primitive integer "y₁ ≶ y₂" = Int::from(y1.cmp(y2) as i32);

    /// The order of two binary forms of one type. It is that of their bytes, except that an address without an
    /// entrypoint is taken to end in "default", and that P-256 keys go by their coordinates.
    partial primitive integer "y₁ ≶ y₂ as κ" = identity(kappa).map(|kind| Int::from(kind.compare(y1, y2) as i32));

    /// −1, 0 or 1, as the first value is less than the second, the same or greater.
    function integer "compare(v₁, v₂)" as compare {
        "compare(n, m) = n ≶ m";
        "compare(Mutez n, Mutez m) = n ≶ m";
        "compare(w₁, w₂) = w₁ ≶ w₂";
        "compare(y₁, y₂) = y₁ ≶ y₂";
        "compare(κ(y₁), κ(y₂)) = y₁ ≶ y₂ as κ";
        "compare(Unit, Unit) = 0";
        "compare(b, b) = 0";
        "compare(False, True) = −1";
        "compare(True, False) = 1";
        "compare(Pair v₁ v₂, Pair v₁′ v₂′) = n" if "n = compare(v₁, v₁′)", "n ≠ 0";
        "compare(Pair _ v₂, Pair _ v₂′) = compare(v₂, v₂′)";
        "compare(None, None) = 0";
        "compare(None, Some _) = −1";
        "compare(Some _, None) = 1";
        "compare(Some v, Some v′) = compare(v, v′)";
        "compare(Left v, Left v′) = compare(v, v′)";
        "compare(Left _, Right _) = −1";
        "compare(Right _, Left _) = 1";
        "compare(Right v, Right v′) = compare(v, v′)";
    }
}
