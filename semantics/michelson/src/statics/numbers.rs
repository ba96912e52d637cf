//! Arithmetic, logic and comparison.

use crate::data::Operands::{Bare, Typed};
use crate::data::Type;
use crate::syntax::Prim;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules number_types for instruction {
        /// `ADD` takes two numbers, two amounts, a timestamp and seconds, or two scalars or points of one kind.
        #[manual("instructions#ADD")]
        "arithmetic.add.type": "Γ ⊢ ADD :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ ADD :: nat : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ ADD :: int : nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ ADD :: int : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ ADD :: timestamp : int : S ⇒ timestamp : S" builds Bare
            or "Γ ⊢ ADD :: int : timestamp : S ⇒ timestamp : S" builds Bare
            or "Γ ⊢ ADD :: mutez : mutez : S ⇒ mutez : S" builds Bare
            or "Γ ⊢ ADD :: bls12_381_fr : bls12_381_fr : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ ADD :: bls12_381_g1 : bls12_381_g1 : S ⇒ bls12_381_g1 : S" builds Bare
            or "Γ ⊢ ADD :: bls12_381_g2 : bls12_381_g2 : S ⇒ bls12_381_g2 : S" builds Bare;

        /// `SUB` takes two numbers, a timestamp and seconds, or two timestamps. On amounts it is deprecated.
        #[manual("instructions#SUB", "michelson#deprecated-and-removed-instructions-and-types")]
        "arithmetic.sub.type": "Γ ⊢ SUB :: nat : nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ SUB :: nat : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ SUB :: int : nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ SUB :: int : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ SUB :: timestamp : int : S ⇒ timestamp : S" builds Bare
            or "Γ ⊢ SUB :: timestamp : timestamp : S ⇒ int : S" builds Bare or {
            "legacy" else "SUB on mutez is deprecated: use SUB_MUTEZ";
            ---
            "Γ ⊢ SUB :: mutez : mutez : S ⇒ mutez : S" builds Bare
        }

        /// `SUB_MUTEZ` takes two amounts, and gives an option.
        #[manual("michelson#deprecated-and-removed-instructions-and-types")]
        "arithmetic.sub_mutez.type": "Γ ⊢ SUB_MUTEZ :: mutez : mutez : S ⇒ option mutez : S" builds Bare;

        /// `MUL` takes two numbers, an amount and a `nat`, a point and a scalar, or a scalar and a number or a scalar.
        #[manual("instructions#MUL")]
        "arithmetic.mul.type": "Γ ⊢ MUL :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ MUL :: nat : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ MUL :: int : nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ MUL :: int : int : S ⇒ int : S" builds Bare
            or "Γ ⊢ MUL :: mutez : nat : S ⇒ mutez : S" builds Bare
            or "Γ ⊢ MUL :: nat : mutez : S ⇒ mutez : S" builds Bare
            or "Γ ⊢ MUL :: bls12_381_fr : bls12_381_fr : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ MUL :: bls12_381_g1 : bls12_381_fr : S ⇒ bls12_381_g1 : S" builds Bare
            or "Γ ⊢ MUL :: bls12_381_g2 : bls12_381_fr : S ⇒ bls12_381_g2 : S" builds Bare
            or "Γ ⊢ MUL :: nat : bls12_381_fr : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ MUL :: int : bls12_381_fr : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ MUL :: bls12_381_fr : nat : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ MUL :: bls12_381_fr : int : S ⇒ bls12_381_fr : S" builds Bare;

        /// `EDIV` gives an option of a quotient and a remainder, which is never negative.
        #[manual("instructions#EDIV")]
        "arithmetic.ediv.type": "Γ ⊢ EDIV :: nat : nat : S ⇒ option (pair nat nat) : S" builds Bare
            or "Γ ⊢ EDIV :: nat : int : S ⇒ option (pair int nat) : S" builds Bare
            or "Γ ⊢ EDIV :: int : nat : S ⇒ option (pair int nat) : S" builds Bare
            or "Γ ⊢ EDIV :: int : int : S ⇒ option (pair int nat) : S" builds Bare
            or "Γ ⊢ EDIV :: mutez : nat : S ⇒ option (pair mutez mutez) : S" builds Bare
            or "Γ ⊢ EDIV :: mutez : mutez : S ⇒ option (pair nat mutez) : S" builds Bare;

        /// `NEG` takes a number, a scalar or a point.
        #[manual("instructions#NEG")]
        "arithmetic.neg.type": "Γ ⊢ NEG :: nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ NEG :: int : S ⇒ int : S" builds Bare
            or "Γ ⊢ NEG :: bls12_381_fr : S ⇒ bls12_381_fr : S" builds Bare
            or "Γ ⊢ NEG :: bls12_381_g1 : S ⇒ bls12_381_g1 : S" builds Bare
            or "Γ ⊢ NEG :: bls12_381_g2 : S ⇒ bls12_381_g2 : S" builds Bare;

        /// `ABS` takes an `int`.
        #[manual("instructions#ABS")]
        "arithmetic.abs.type": "Γ ⊢ ABS :: int : S ⇒ nat : S" builds Bare;

        /// `ISNAT` takes an `int`, and gives an option.
        #[manual("instructions#ISNAT")]
        "arithmetic.isnat.type": "Γ ⊢ ISNAT :: int : S ⇒ option nat : S" builds Bare;

        /// `INT` takes a `nat`, bytes or a scalar.
        #[manual("instructions#INT")]
        "arithmetic.int.type": "Γ ⊢ INT :: nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ INT :: bytes : S ⇒ int : S" builds Bare
            or "Γ ⊢ INT :: bls12_381_fr : S ⇒ int : S" builds Bare;

        /// `NAT` takes bytes.
        #[manual("instructions#NAT")]
        "bytes.nat.type": "Γ ⊢ NAT :: bytes : S ⇒ nat : S" builds Bare;

        /// `BYTES` takes a number, whose type says how it is to be written.
        #[manual("instructions#BYTES")]
        "bytes.make.type": "Γ ⊢ BYTES :: nat : S ⇒ bytes : S" builds Typed(Type::atom(Prim::nat))
            or "Γ ⊢ BYTES :: int : S ⇒ bytes : S" builds Typed(Type::atom(Prim::int));

        /// `AND` takes two truth values, two naturals, an `int` and a `nat`, or two byte strings.
        #[manual("instructions#AND")]
        "logic.and.type": "Γ ⊢ AND :: bool : bool : S ⇒ bool : S" builds Bare
            or "Γ ⊢ AND :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ AND :: int : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ AND :: bytes : bytes : S ⇒ bytes : S" builds Bare;

        /// `OR` takes two truth values, two naturals or two byte strings.
        #[manual("instructions#OR")]
        "logic.or.type": "Γ ⊢ OR :: bool : bool : S ⇒ bool : S" builds Bare
            or "Γ ⊢ OR :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ OR :: bytes : bytes : S ⇒ bytes : S" builds Bare;

        /// `XOR` takes two truth values, two naturals or two byte strings.
        #[manual("instructions#XOR")]
        "logic.xor.type": "Γ ⊢ XOR :: bool : bool : S ⇒ bool : S" builds Bare
            or "Γ ⊢ XOR :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ XOR :: bytes : bytes : S ⇒ bytes : S" builds Bare;

        /// `NOT` takes a truth value, a number or bytes.
        #[manual("instructions#NOT")]
        "logic.not.type": "Γ ⊢ NOT :: bool : S ⇒ bool : S" builds Bare
            or "Γ ⊢ NOT :: nat : S ⇒ int : S" builds Bare
            or "Γ ⊢ NOT :: int : S ⇒ int : S" builds Bare
            or "Γ ⊢ NOT :: bytes : S ⇒ bytes : S" builds Bare;

        /// A shift takes a `nat` or bytes, and a number of bits.
        #[manual("instructions#LSL", "instructions#LSR")]
        "logic.shift.type": "Γ ⊢ LSL :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ LSL :: bytes : nat : S ⇒ bytes : S" builds Bare
            or "Γ ⊢ LSR :: nat : nat : S ⇒ nat : S" builds Bare
            or "Γ ⊢ LSR :: bytes : nat : S ⇒ bytes : S" builds Bare;

        /// `COMPARE` takes two values of one comparable type.
        #[manual("instructions#COMPARE")]
        "comparison.compare.type" {
            "τ is comparable" else "{} is not comparable", tau.brief();
            ---
            "Γ ⊢ COMPARE :: τ : τ : S ⇒ int : S" builds Bare
        }

        /// Each test takes an `int`, such as `COMPARE` gives.
        #[manual("instructions#EQ", "instructions#NEQ", "instructions#LT", "instructions#GT",
                 "instructions#LE", "instructions#GE")]
        "comparison.test.type": "Γ ⊢ EQ :: int : S ⇒ bool : S" builds Bare
            or "Γ ⊢ NEQ :: int : S ⇒ bool : S" builds Bare
            or "Γ ⊢ LT :: int : S ⇒ bool : S" builds Bare
            or "Γ ⊢ GT :: int : S ⇒ bool : S" builds Bare
            or "Γ ⊢ LE :: int : S ⇒ bool : S" builds Bare
            or "Γ ⊢ GE :: int : S ⇒ bool : S" builds Bare;
    }
}
