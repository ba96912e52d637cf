//! Strings, bytes and serialisation.

use crate::data::Operands::{Bare, Typed};
use crate::data::Type;
use crate::syntax::{Head, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "UNPACK t" match (Head::Prim(Prim::UNPACK), [t]);

    rules text_types for instruction {
        /// `CONCAT` takes two strings, two byte strings, or a list of either.
        #[manual("instructions#CONCAT")]
        "text.concat.type": "Γ ⊢ CONCAT :: string : string : S ⇒ string : S" builds Bare
            or "Γ ⊢ CONCAT :: bytes : bytes : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ CONCAT :: list string : S ⇒ string : S" builds Typed(Type::atom(Prim::string))
            or "Γ ⊢ CONCAT :: list bytes : S ⇒ bytes : S" builds Typed(Type::atom(Prim::bytes));

        /// `SLICE` takes an offset, a length, and a string or bytes.
        #[manual("instructions#SLICE")]
        "text.slice.type": "Γ ⊢ SLICE :: nat : nat : string : S ⇒ option string : S" builds Bare
            or "Γ ⊢ SLICE :: nat : nat : bytes : S ⇒ option bytes : S" builds Bare;

        /// `PACK` takes a packable value.
        #[manual("instructions#PACK")]
        "serial.pack.type" {
            "τ is packable" else "{} is not packable: it holds an operation, a ticket or a big map", tau.brief();
            ---
            "Γ ⊢ PACK :: τ : S ⇒ bytes : S" builds Bare
        }

        /// `UNPACK` says the type to read, which must be pushable.
        #[manual("instructions#UNPACK")]
        "serial.unpack.type" {
            "t denotes τ";
            "τ can be written in code";
            ---
            "Γ ⊢ UNPACK t :: bytes : S ⇒ option τ : S" builds Typed(tau.clone())
        }
    }
}
