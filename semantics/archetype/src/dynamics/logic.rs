//! The operators on booleans and on bits. `and` and `or` on booleans are with the conditionals.

use crate::statics::typed::{Arithmetic, Op};
use crate::tezos::bytes;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    #[operator]
    form redex "not v" match (Op::Arithmetic(Arithmetic::Not), [v]);

    /// The bits that both integers have, in two's complement.
    primitive integer "bit_and(n₁, n₂)" = n1 & n2;

    /// The bits that either integer has, in two's complement.
    primitive integer "bit_or(n₁, n₂)" = n1 | n2;

    /// The bits that just one of the integers has, in two's complement.
    primitive integer "bit_xor(n₁, n₂)" = n1 ^ n2;

    /// An integer times a power of two.
    partial primitive integer "n × 2^i" = i.to_usize().map(|bits| Int::from(&*n.to_big() << bits));

    /// An integer over a power of two, rounded down.
    primitive integer "⌊n / 2^i⌋" = Int::from(&*n.to_big() >> i.to_usize().unwrap_or(usize::MAX));

    /// A natural with its highest byte first, cut or padded with zeros on the left to this length.
    partial primitive bytes "n in i bytes" = i.to_usize().map(|length| bytes::fitted(n, length));

    /// The bytes with every bit changed.
    primitive bytes "flipped(b)" = b.iter().map(|byte| !byte).collect();

    rules logic for step {
        /// `not` gives the other boolean.
        #[manual("operators/arithmetic#not-a")]
        "logic.not": "not true ⟶ false" or "not false ⟶ true";

        /// `xor` is true of two booleans that differ.
        #[manual("operators/arithmetic#a-xor-b")]
        "logic.xor": "true xor false ⟶ true" or "false xor true ⟶ true"
            or "true xor true ⟶ false" or "false xor false ⟶ false";

        /// `and`, `or` and `xor` work on the bits of integers, in two's complement.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b", "operators/arithmetic#a-xor-b")]
        "logic.bitwise": "n₁ and n₂ ⟶ bit_and(n₁, n₂)" metered growing()
            or "n₁ or n₂ ⟶ bit_or(n₁, n₂)" metered growing()
            or "n₁ xor n₂ ⟶ bit_xor(n₁, n₂)" metered growing();

        /// `not` flips the bits of an integer, which gives `-a - 1`.
        #[manual("operators/arithmetic#not-a")]
        "logic.not.integer": "not n ⟶ (−n) − 1" metered growing();

        /// `<<|` multiplies by a power of two.
        #[manual("operators/arithmetic#a<<|b")]
        "logic.shift.left": "n <<| i ⟶ n × 2^i" if "i ≤ 256" metered growing();

        /// `|>>` divides by a power of two, and rounds down.
        #[manual("operators/arithmetic#a|>>b")]
        "logic.shift.right": "n |>> i ⟶ ⌊n / 2^i⌋" if "i ≤ 256" metered growing();

        /// A shift of a natural by more than 256 overflows.
        #[manual("operators/arithmetic#a<<|b", "operators/arithmetic#a|>>b")]
        "logic.shift.overflow": "n <<| i ⟶ overflow" if "i > 256" or "n |>> i ⟶ overflow" if "i > 256";

        /// On bytes, the logical operators align their operands on the right. `and` has the shorter length, and the
        /// others the longer.
        #[manual("operators/arithmetic#a-and-b"; observed)]
        "logic.bytes": "b₁ and b₂ ⟶ bit_and(nat(b₁), nat(b₂)) in min(|b₁|, |b₂|) bytes" metered growing()
            or "b₁ or b₂ ⟶ bit_or(nat(b₁), nat(b₂)) in max(|b₁|, |b₂|) bytes" metered growing()
            or "b₁ xor b₂ ⟶ bit_xor(nat(b₁), nat(b₂)) in max(|b₁|, |b₂|) bytes" metered growing();

        /// `not` flips every bit of bytes.
        #[manual("operators/arithmetic#not-a"; observed)]
        "logic.not.bytes": "not b ⟶ flipped(b)" metered growing();

        /// Bytes grow to the left as they shift left, by 64,000 bits at most.
        #[manual("operators/arithmetic#a<<|b"; observed)]
        "logic.bytes.left": "b <<| i ⟶ (nat(b) × 2^i) in (|b| + quotient(i + 7, 8)) bytes" if "i ≤ 64000"
                metered growing()
            or "b <<| i ⟶ overflow" if "i > 64000";

        /// Bytes lose one byte for every eight bits that they shift right.
        #[manual("operators/arithmetic#a|>>b"; observed)]
        "logic.bytes.right": "b |>> i ⟶ ⌊nat(b) / 2^i⌋ in max(0, |b| − quotient(i, 8)) bytes" metered growing();
    }
}
