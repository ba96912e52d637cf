//! Logic on truth values, on the bits of integers, and on bytes.

use super::meter::{digits, text};
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;
use stepwright_tezos::bytes;

semantics! {
    in dynamics;

    /// The bits that both have, in two's complement.
    primitive integer "n & m" = n & m;

    /// The bits that either has.
    primitive integer "n ∣ m" = n | m;

    /// The bits that only one of them has.
    primitive integer "n ⊻ m" = n ^ m;

    /// The integer times 2 to the power of m.
    partial primitive integer "n ≪ m" = m.to_usize().map(|bits| (&*n.to_big() << bits).into());

    /// The natural divided by 2 to the power of m, rounded down.
    primitive integer "n ≫ m" = m.to_usize().map_or(Int::ZERO, |bits| (&*n.to_big() >> bits).into());

    /// The smaller of two integers.
    primitive integer "min(n, m)" = n.min(m).clone();

    /// The larger of two integers.
    primitive integer "max(n, m)" = n.max(m).clone();

    /// The number of bytes.
    primitive integer "|y|" = y.len().into();

    /// The natural that the bytes spell, highest first.
    primitive integer "unsigned(y)" = bytes::bytes_to_nat(y);

    /// The lowest m bytes of a natural, highest first.
    partial primitive bytes "n in m bytes" = m.to_usize().map(|length| bytes::fitted(n, length).into());

    /// The bytes with each bit flipped.
    primitive bytes "~y" = Vec::from_iter(y.iter().map(|byte| !byte)).into();

    rules bits for step {
        /// `AND`, `OR`, `XOR` and `NOT` have their usual meanings on truth values.
        #[manual("instructions#AND", "instructions#OR", "instructions#XOR", "instructions#NOT")]
        "logic.truth": "AND / b₁ : b₂ : S ⟶ ⟦b₁ = True ∧ b₂ = True⟧ : S"
            or "OR / b₁ : b₂ : S ⟶ ⟦b₁ = True ∨ b₂ = True⟧ : S"
            or "XOR / b₁ : b₂ : S ⟶ ⟦b₁ ≠ b₂⟧ : S"
            or "NOT / b : S ⟶ ⟦b = False⟧ : S";

        /// On integers, `AND`, `OR` and `XOR` work bit by bit.
        #[manual("instructions#AND", "instructions#OR", "instructions#XOR")]
        "logic.bits": "AND / n : m : S ⟶ n & m : S" metered burning(digits(n, m))
            or "OR / n : m : S ⟶ n ∣ m : S" metered burning(digits(n, m))
            or "XOR / n : m : S ⟶ n ⊻ m : S" metered burning(digits(n, m));

        /// `NOT` flips each bit of an integer, in two's complement.
        #[manual("instructions#NOT")]
        "logic.complement": "NOT / n : S ⟶ (−n) − 1 : S" metered making(0);

        /// `LSL` and `LSR` shift a natural by 256 bits at most.
        #[manual("instructions#LSL", "instructions#LSR")]
        "logic.shift": "LSL / n : m : S ⟶ n ≪ m : S" if "m ≤ 256" metered making(1)
            or "LSR / n : m : S ⟶ n ≫ m : S" if "m ≤ 256" metered making(1);

        /// A shift of a natural by more than 256 bits overflows, and so does one of bytes by more than 64000 to the
        /// left.
        #[manual("instructions#LSL", "instructions#LSR")]
        "logic.shift.overflow": "LSL / n : m : S ⟶ stop overflow" if "m > 256"
            or "LSR / n : m : S ⟶ stop overflow" if "m > 256"
            or "LSL / y : m : S ⟶ stop overflow" if "m > 64000";

        /// `AND` cuts the longer bytes on the left, to the length of the shorter.
        #[manual("instructions#AND")]
        "bytes.and": "AND / y₁ : y₂ : S ⟶ (unsigned(y₁) & unsigned(y₂)) in min(|y₁|, |y₂|) bytes : S"
            metered burning(4 + 8 * text(y1.len() + y2.len()));

        /// `OR` and `XOR` pad the shorter bytes with zeros on the left, to the length of the longer.
        #[manual("instructions#OR", "instructions#XOR")]
        "bytes.or": "OR / y₁ : y₂ : S ⟶ (unsigned(y₁) ∣ unsigned(y₂)) in max(|y₁|, |y₂|) bytes : S"
            metered burning(4 + 8 * text(y1.len() + y2.len()))
            or "XOR / y₁ : y₂ : S ⟶ (unsigned(y₁) ⊻ unsigned(y₂)) in max(|y₁|, |y₂|) bytes : S"
            metered burning(4 + 8 * text(y1.len() + y2.len()));

        /// `NOT` flips each bit of bytes.
        #[manual("instructions#NOT")]
        "bytes.not": "NOT / y : S ⟶ ~y : S" metered making(0);

        /// `LSL` lengthens bytes by as many as the bits that it shifts in could need.
        #[manual("instructions#LSL")]
        "bytes.shift.left": "LSL / y : m : S ⟶ (unsigned(y) ≪ m) in (|y| + ((m + 7) ÷ 8)) bytes : S" if "m ≤ 64000"
            metered making(4 + 8 * text(y.len()));

        /// `LSR` shortens bytes by each whole byte that it shifts out.
        #[manual("instructions#LSR")]
        "bytes.shift.right": "LSR / y : m : S ⟶ (unsigned(y) ≫ m) in max(|y| − (m ÷ 8), 0) bytes : S"
            metered burning(4 + 8 * text(y.len()) + m.cost());
    }
}
