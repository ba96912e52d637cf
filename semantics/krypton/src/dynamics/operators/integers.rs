//! The library's binary operators on `Int`.

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    rules on_integers for resume {
        /// `+` is the exact sum of two integers.
        #[manual("framework/Operators#int")]
        "operators.int.add": "Int(n) + Int(m) ⟶ Int(n + m)" metered making();

        /// `-` is the exact difference of two integers.
        #[manual("framework/Operators#int")]
        "operators.int.subtract": "Int(n) - Int(m) ⟶ Int(n − m)" metered making();

        /// `*` is the exact product of two integers.
        #[manual("framework/Operators#int")]
        "operators.int.multiply": "Int(n) * Int(m) ⟶ Int(n × m)" metered making();

        /// `Div` and `Mod` by zero fail.
        #[manual("framework/Operators#int")]
        "operators.int.by_zero": r#"Int(n) Div Int(0) ⟶ fail("division by zero")"#
            or r#"Int(n) Mod Int(0) ⟶ fail("division by zero")"#;

        /// `Div` rounds the quotient towards zero.
        #[manual("framework/Operators#int")]
        "operators.int.div": "Int(n) Div Int(m) ⟶ Int(trunc(n/m))" if "m ≠ 0" metered making();

        /// `Mod` is what `Div` leaves over, so it has the sign of the dividend.
        #[manual("framework/Operators#int"; observed)]
        "operators.int.mod": "Int(n) Mod Int(m) ⟶ Int(n − m × trunc(n/m))" if "m ≠ 0" metered making();

        /// `&` keeps the bits that both have, in two's complement.
        #[manual("framework/Operators#int")]
        "operators.int.bit_and": "Int(n) & Int(m) ⟶ Int(and(n, m))" metered making();

        /// `^` keeps the bits that just one has, in two's complement.
        #[manual("framework/Operators#int")]
        "operators.int.bit_xor": "Int(n) ^ Int(m) ⟶ Int(xor(n, m))" metered making();

        /// `|` keeps the bits that either has, in two's complement.
        #[manual("framework/Operators#int")]
        "operators.int.bit_or": "Int(n) | Int(m) ⟶ Int(or(n, m))" metered making();

        /// A shift by a negative count fails.
        #[manual("framework/Operators#int")]
        "operators.int.shift_negative": r#"Int(n) op Int(m) ⟶ fail("shift by a negative count")"#
            if "op ∈ {->, <-}", "m < 0";

        /// `a -> b` halves `a`, `b` times, rounding down.
        #[manual("framework/Operators#int")]
        "operators.int.shift_right": "Int(n) -> Int(m) ⟶ Int(⌊n / power(2, m)⌋)" if "m ≥ 0" metered making();

        /// `a <- b` doubles `a`, `b` times. No bit is lost.
        #[manual("framework/Operators#int")]
        "operators.int.shift_left": "Int(n) <- Int(m) ⟶ exactly n × power(2, m)" if "m ≥ 0" metered raising();

        /// `<` holds when the left is the smaller.
        #[manual("framework/Operators#int")]
        "operators.int.less": "Int(n) < Int(m) ⟶ Bool(n < m)";

        /// `<=` holds unless the left is the greater.
        #[manual("framework/Operators#int")]
        "operators.int.at_most": "Int(n) <= Int(m) ⟶ Bool(n ≤ m)";

        /// `>=` holds unless the left is the smaller.
        #[manual("framework/Operators#int")]
        "operators.int.at_least": "Int(n) >= Int(m) ⟶ Bool(n ≥ m)";

        /// `>` holds when the left is the greater.
        #[manual("framework/Operators#int")]
        "operators.int.greater": "Int(n) > Int(m) ⟶ Bool(n > m)";

        /// `==` holds of the same number, exactly.
        #[manual("framework/Operators#int")]
        "operators.int.equal": "Int(n) == Int(m) ⟶ Bool(n = m)";

        /// `!=` holds of different numbers.
        #[manual("framework/Operators#int")]
        "operators.int.unequal": "Int(n) != Int(m) ⟶ Bool(n ≠ m)";
    }
}
