//! Strings, bytes and serialisation.

use super::meter::text;
use crate::data::{List, Value};
use stepwright_kernel::notation::semantics;
use stepwright_tezos::bytes;

semantics! {
    in dynamics;

    /// One text after the other.
    primitive text "w₁ ^ w₂" = [w1.as_str(), w2.as_str()].concat().into();

    /// Some bytes after others.
    primitive bytes "y₁ ^ y₂" = [&y1[..], &y2[..]].concat().into();

    /// The strings of the list, one after another.
    partial primitive text "strings(L)" = String::from_utf8(joined(L)).ok().map(Into::into);

    /// The bytes of the list, one after another.
    primitive bytes "octets(L)" = joined(L).into();

    /// The m characters from position n on, counting from 0.
    partial primitive text "w[n, m]" = w.get(n.to_usize()?..(n + m).to_usize()?).map(|part| part.to_owned().into());

    /// The m bytes from position n on, counting from 0.
    partial primitive bytes "y[n, m]" = y.get(n.to_usize()?..(n + m).to_usize()?).map(|part| part.to_vec().into());

    /// A slice of length m from position n starts inside something of length m′, and ends within it.
    #[inline]
    function condition "n, m lies in m′" {
        "n, m lies in m′ ⇔ n < m′ ∧ m ≤ m′ − n";
    }

    /// The integer that the bytes spell in two's complement, highest first.
    primitive integer "signed(y)" = bytes::bytes_to_int(y);

    /// The fewest bytes that spell a natural, highest first: none for 0.
    primitive bytes "unsigned_bytes(n)" = bytes::nat_to_bytes(n).into();

    /// The fewest bytes that spell an integer in two's complement, highest first: none for 0.
    primitive bytes "signed_bytes(n)" = bytes::int_to_bytes(n).into();

    /// The byte 5, and then the value in Micheline's binary form. Pairs have two components, timestamps are numbers,
    /// and addresses and their like are bytes, in the data within a lambda too.
    vocabulary bytes "packed(v)" = cx.pack(v).into();

    /// The value v, if the bytes are 5 and then the binary form of some data d for which Γ ⊢ d :: τ ⇒ v.
    vocabulary value? "unpacked(y, τ)" = cx.unpack(y, tau);

    rules texts for step {
        /// `CONCAT` puts the second string, or the second bytes, after the first.
        #[manual("instructions#CONCAT")]
        "text.concat": "CONCAT / w₁ : w₂ : S ⟶ w₁ ^ w₂ : S" metered making(1)
            or "CONCAT / y₁ : y₂ : S ⟶ y₁ ^ y₂ : S" metered making(1);

        /// `CONCAT` joins the members of a list.
        #[manual("instructions#CONCAT")]
        "text.concat.list": "CONCAT string / L : S ⟶ strings(L) : S" prepaid joining(L) metered making(1)
            or "CONCAT bytes / L : S ⟶ octets(L) : S" prepaid joining(L) metered making(1);

        /// `SLICE` gives the part at an offset and of a length, if that starts inside the whole and ends within it.
        #[manual("instructions#SLICE")]
        "text.slice": "SLICE / n : m : w : S ⟶ Some w[n, m] : S" if "n, m lies in |w|" metered making(1)
            or "SLICE / n : m : y : S ⟶ Some y[n, m] : S" if "n, m lies in |y|" metered making(1);

        /// `SLICE` gives `None` out of bounds. Even an empty part cannot start at the end.
        #[manual("instructions#SLICE")]
        "text.slice.none": "SLICE / n : m : w : S ⟶ None : S" if "¬(n, m lies in |w|)"
            metered burning(n.cost() + m.cost())
            or "SLICE / n : m : y : S ⟶ None : S" if "¬(n, m lies in |y|)" metered burning(n.cost() + m.cost());

        /// `NAT` reads bytes as a natural, highest first, and `INT` reads them in two's complement.
        #[manual("instructions#NAT", "instructions#INT")]
        "bytes.number": "NAT / y : S ⟶ unsigned(y) : S" metered making(4 * text(y.len()))
            or "INT / y : S ⟶ signed(y) : S" metered making(4 * text(y.len()));

        /// `BYTES` gives the fewest bytes that `NAT` reads as a `nat`, or `INT` as an `int`.
        #[manual("instructions#BYTES")]
        "bytes.make": "BYTES nat / n : S ⟶ unsigned_bytes(n) : S" metered making(n.bits() / 128)
            or "BYTES int / n : S ⟶ signed_bytes(n) : S" metered making(n.bits() / 128);

        /// `PACK` serialises a value.
        #[manual("instructions#PACK", "micheline#binary-serialization")]
        "serial.pack": "PACK / v : S ⟶ packed(v) : S" metered making(0);

        /// `UNPACK` gives `Some` value if the bytes serialise data of its type, and otherwise `None`.
        #[manual("instructions#UNPACK", "micheline#binary-serialization")]
        "serial.unpack": "UNPACK τ / y : S ⟶ option(unpacked(y, τ)) : S";
    }
}

fn joined(parts: &List) -> Vec<u8> {
    Vec::from_iter(parts.iter().map(Value::octets)).concat()
}
