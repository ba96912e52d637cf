//! The names that the protocol knows.

use std::fmt;

macro_rules! primitives {
    ($($name:ident)*) => {
        /// A type, a constructor of data, an instruction or a keyword, spelt as in a script.
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Prim {
            $($name),*
        }

        impl Prim {
            pub const ALL: &[Prim] = &[$(Prim::$name),*];

            pub fn named(name: &str) -> Option<Prim> {
                match name {
                    $(stringify!($name) => Some(Prim::$name),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Prim::$name => stringify!($name)),*
                }
            }
        }
    };
}

// The types come first, since a set of them is kept as the bits of one word.
primitives! {
    unit never bool int nat mutez timestamp string bytes address key key_hash signature chain_id operation
    option or pair list set map big_map lambda contract ticket bls12_381_fr bls12_381_g1 bls12_381_g2
    sapling_state sapling_transaction chest chest_key

    parameter storage code view constant
    Unit True False Pair Left Right Some None Elt Lambda_rec Ticket

    DROP DUP SWAP DIG DUG PUSH DIP CAST RENAME
    IF LOOP LOOP_LEFT FAILWITH NEVER LAMBDA LAMBDA_REC EXEC APPLY
    UNIT PAIR UNPAIR CAR CDR SOME NONE IF_NONE LEFT RIGHT IF_LEFT
    NIL CONS IF_CONS EMPTY_SET EMPTY_MAP EMPTY_BIG_MAP MEM GET UPDATE GET_AND_UPDATE SIZE ITER MAP
    ADD SUB SUB_MUTEZ MUL EDIV ABS NEG ISNAT INT NAT BYTES AND OR XOR NOT LSL LSR COMPARE EQ NEQ LT GT LE GE
    CONCAT SLICE PACK UNPACK
    BLAKE2B SHA256 SHA512 SHA3 KECCAK HASH_KEY CHECK_SIGNATURE PAIRING_CHECK
    SAPLING_EMPTY_STATE SAPLING_VERIFY_UPDATE OPEN_CHEST
    SENDER SOURCE SELF_ADDRESS AMOUNT BALANCE NOW LEVEL CHAIN_ID MIN_BLOCK_TIME TOTAL_VOTING_POWER VOTING_POWER
    SELF ADDRESS CONTRACT IMPLICIT_ACCOUNT IS_IMPLICIT_ACCOUNT INDEX_ADDRESS GET_ADDRESS_INDEX VIEW
    TRANSFER_TOKENS SET_DELEGATE CREATE_CONTRACT EMIT
    TICKET TICKET_DEPRECATED READ_TICKET SPLIT_TICKET JOIN_TICKETS
}

impl fmt::Display for Prim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use stepwright_tezos::{Micheline, pack};

    #[test]
    fn every_primitive_has_a_binary_code() {
        for primitive in Prim::ALL {
            assert!(pack(&Micheline::prim(primitive.name(), vec![])).is_some(), "{primitive}");
        }
    }
}
