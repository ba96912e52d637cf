//! Loops.

use super::machine::{Frame, Loop};
use crate::statics::typed::{Op, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form code "(while c s)" match Term { op: Op::While(parts), .. } if let (c, s) = &**parts;
    form code "(do_while c s)" match Term { op: Op::DoWhile(parts), .. } if let (c, s) = &**parts;
    form code "(for s₁ c s₂ s)" match Term { op: Op::For(parts), .. } if let [s1, c, s2, s] = &**parts;
    form code "(for_each e x s)" match Term { op: Op::ForEach(x, parts), .. } if let (e, s) = &**parts;

    /// A loop under way: its Boolean, its body and, for a `for`, the instruction that follows each round.
    sort repetition "L": copy Loop<'p>;
    form repetition "(loop c s s₁?)" | "(loop c s)" match (c, s, s1_opt), make (c, s, s1_opt);

    /// A loop waits for its Boolean.
    form frame "(test □ L)" = Frame::Test(L);
    /// A loop waits for its body.
    form frame "(round □ L)" = Frame::Body(L);
    /// A `for` waits for one of its two instructions.
    form frame "(between □ L)" = Frame::Again(L);
    form frame "(for_each □ x s)" = Frame::Collection(x, s);
    /// A `for_each` waits for its body, and will go on with the member at this position, up to that size.
    form frame "(round □ (for_each p x s) next j of ℓ)" = Frame::Each(p, x, s, j, ell);

    rules first_round for evaluate {
        /// `while` starts with its Boolean.
        #[manual("instructions-loops#while")]
        "loops.while": "(while c s) ⟶ (test □ (loop c s))[c]";

        /// `do_while` starts with its body.
        #[manual("instructions-loops#do-while")]
        "loops.do_while": "(do_while c s) ⟶ (round □ (loop c s))[s]";

        /// `for` starts with its first instruction.
        #[manual("instructions-loops#for")]
        "loops.for": "(for s₁ c s₂ s) ⟶ (between □ (loop c s s₂))[s₁]";

        /// `for_each` finds the address of its collection, once.
        #[manual("instructions-loops#for-each")]
        "loops.for_each": "(for_each e x s) ⟶ (for_each □ x s)[e]";
    }

    /// After a frame that has been dropped, drops more until that of a loop has gone.
    #[context]
    function effect "drop from F through the loop" {
        "drop from (round □ L) through the loop";
        "drop from (between □ L) through the loop";
        "drop from (round □ (for_each p x s) next j of ℓ) through the loop";
        "drop from F through the loop" with "drop from (the popped frame) through the loop";
    }

    /// Drops frames, up to and including that of the innermost loop.
    #[context]
    #[inline]
    function effect "the frames are dropped through the innermost loop" {
        "the frames are dropped through the innermost loop" with "drop from (the popped frame) through the loop";
    }

    rules breaking for step {
        /// `break!` leaves the innermost loop.
        #[manual("instructions-loops#break")]
        "loops.break": "(break!) ⟶ ()" with "the frames are dropped through the innermost loop";
    }

    rules next_round for resume {
        /// While the Boolean is true, the body runs.
        #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
        "loops.test.true": "(test true L) ⟶ (round □ L)[s]" if "L = (loop c s s₁?)";

        /// Once it is false, the loop ends.
        #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
        "loops.test.false": "(test false L) ⟶ ()";

        /// After its body, `for` runs its second instruction.
        #[manual("instructions-loops#for")]
        "loops.for.post": "(round v L) ⟶ (between □ L)[s₁]" if "L = (loop c s s₁)";

        /// Then the Boolean is evaluated afresh.
        #[manual("instructions-loops#while", "instructions-loops#do-while", "instructions-loops#for")]
        "loops.test": "(round v L) ⟶ (test □ L)[c]" if "L = (loop c s)"
            or "(between v L) ⟶ (test □ L)[c]" if "L = (loop c s s₁)";

        /// `for_each` starts at the first member, and fixes the number of rounds.
        #[manual("instructions-loops#for-each"; observed)]
        "loops.for_each.start": "(for_each p x s) ⟶ (round □ (for_each p x s) next 0 of |Q|)[()]" if "σ(p) = K[Q]";

        /// Each round runs the body, with a copy of the member that the collection then has at that position.
        #[manual("instructions-loops#for-each"; observed)]
        "loops.for_each.next":
            "(round v (for_each p x s) next j of ℓ) ⟶ (round □ (for_each p x s) next j + 1 of ℓ)[s]"
            if "j < ℓ", "σ(p) = K[Q]", "j < |Q|" with "σ(ρ(x)) := Q[j]";

        /// It ends after the last round.
        #[manual("instructions-loops#for-each")]
        "loops.for_each.end": "(round v (for_each p x s) next ℓ of ℓ) ⟶ ()";

        /// It fails if the body has left the collection too short for a round.
        #[manual("instructions-loops#for-each")]
        #[otherwise]
        "loops.for_each.shrunk": "(round v (for_each p x s) next j of ℓ) ⟶ failed: no index j among |Q|"
            if "σ(p) = K[Q]";

        /// To go through what a pointer does not reach is as wrong as to load it.
        #[manual("instructions-loops#for-each", "computations-addresses#value-access")]
        #[otherwise]
        "loops.for_each.unreachable": "(for_each v x s) ⟶ load v" or "(round v (for_each p x s) next j of ℓ) ⟶ load p";
    }
}
