//! Hashes, signatures, pairings, Sapling and timelocks.

use crate::data::Operands::Bare;
use crate::syntax::{Head, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form instruction "SAPLING_EMPTY_STATE j"
        match (Head::Prim(Prim::SAPLING_EMPTY_STATE), [n]) if let Some(j) = n.count();

    rules cryptography_types for instruction {
        /// Each hash takes bytes, and gives bytes.
        #[manual("instructions#BLAKE2B", "instructions#SHA256", "instructions#SHA512", "instructions#SHA3",
                 "instructions#KECCAK")]
        "crypto.hash.type": "Γ ⊢ BLAKE2B :: bytes : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ SHA256 :: bytes : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ SHA512 :: bytes : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ SHA3 :: bytes : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ KECCAK :: bytes : S ⇒ bytes : S" builds Bare;

        /// `HASH_KEY` takes a key.
        #[manual("instructions#HASH_KEY")]
        "crypto.hash_key.type": "Γ ⊢ HASH_KEY :: key : S ⇒ key_hash : S" builds Bare;

        /// `CHECK_SIGNATURE` takes a key, a signature and a message.
        #[manual("instructions#CHECK_SIGNATURE")]
        "crypto.signature.type": "Γ ⊢ CHECK_SIGNATURE :: key : signature : bytes : S ⇒ bool : S" builds Bare;

        /// `PAIRING_CHECK` takes a list of pairs of points, one from each group.
        #[manual("instructions#PAIRING_CHECK")]
        "crypto.pairing.type": "Γ ⊢ PAIRING_CHECK :: list (pair bls12_381_g1 bls12_381_g2) : S ⇒ bool : S" builds Bare;

        /// `SAPLING_EMPTY_STATE` says the size of the memos, which fits in 16 bits.
        #[manual("instructions#SAPLING_EMPTY_STATE")]
        "sapling.empty.type": "Γ ⊢ SAPLING_EMPTY_STATE j :: S ⇒ sapling_state j : S" if "j < 65536" builds Bare;

        /// `SAPLING_VERIFY_UPDATE` takes a transaction and a state whose memos are of one size. It is never run, since
        /// no transaction can be read.
        #[manual("instructions#SAPLING_VERIFY_UPDATE"; observed)]
        "sapling.verify.type": "Γ ⊢ SAPLING_VERIFY_UPDATE :: sapling_transaction j : sapling_state j : S
            ⇒ option (pair bytes (pair int (sapling_state j))) : S" builds Bare;

        /// `OPEN_CHEST` takes a key, a chest and a time. It is never run, since no chest can be read.
        #[manual("michelson#full-grammar"; observed)]
        "timelock.open.type": "Γ ⊢ OPEN_CHEST :: chest_key : chest : nat : S ⇒ option bytes : S" builds Bare;
    }
}
