//! Numbers, texts and bytes.

use crate::data::{self, Bytes, Text};
use crate::syntax::Head;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A position or a length.
    sort count "j": copy usize, shown it;
    form count "#number" match j if j as i64 == number, make number as usize;

    /// The difference of two counts, if the first is no smaller.
    partial primitive count "j₁ − j₂" = j1.checked_sub(j2);

    /// An integer of any size.
    sort integer "n m": Int, shown it;
    form integer "#number" match n if n.to_i64() == Some(number), make Int::from(number);

    /// The integer with the other sign.
    primitive integer "−n" = -n;

    /// An amount of mutez fits in 63 bits.
    #[inline]
    function condition "n is an amount" {
        "n is an amount ⇔ 0 ≤ n ∧ n ≤ 9223372036854775807";
    }

    /// A sequence of characters.
    sort text "w": Text, shown Head::String(it.clone());
    form text "#string" match w if **w == string, make string.to_owned().into();

    /// The number of characters.
    primitive integer "|w|" = w.len().into();

    /// A sequence of bytes.
    sort bytes "y": Bytes, shown Head::Bytes(it.clone());

    /// The binary form of the BLS12-381 scalar that is the integer modulo the order of the field.
    primitive bytes "scalar(n)" = stepwright_tezos::fr_from_int(n).into();

    /// A truth value.
    sort truth "b": copy bool;
    form truth "True" = true;
    form truth "False" = false;

    /// The name of the entrypoint that an address ends in, or else "default".
    primitive text "entrypoint(y)" = data::entrypoint(y).into();

    /// The address is that of a user's account: it starts with `tz`.
    primitive condition "y is implicit" = data::is_implicit(y);
}
