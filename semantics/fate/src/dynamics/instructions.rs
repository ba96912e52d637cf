//! Lists of instructions, and assertions.

use super::machine::Frame;
use crate::statics::typed::{Op, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A list of instructions.
    form code "(␣ s*)" match Term { op: Op::Block(s_seq), .. };
    form code "(assert! c e)" match Term { op: Op::Assert(parts), .. } if let (c, e) = &**parts;

    form frame "(␣ □ s*)" = Frame::Block(s_seq);
    form frame "(assert! □ e)" = Frame::Assert(e);
    form frame "(report □)" = Frame::Complain;

    rules first_instruction for evaluate {
        /// A list of instructions starts with the first, if it has one.
        #[manual("instructions#instruction-list")]
        "instructions.list": "(␣) ⟶ ()" or "(␣ s) ⟶ s" or "(␣ s s*) ⟶ (␣ □ s*)[s]";

        /// `assert!` evaluates its Boolean.
        #[manual("instructions#assert")]
        "instructions.assert": "(assert! c e) ⟶ (assert! □ e)[c]";
    }

    rules next_instruction for resume {
        /// After each instruction of a list comes the next.
        #[manual("instructions#instruction-list")]
        "instructions.list.next": "(␣ v s) ⟶ s" or "(␣ v s s*) ⟶ (␣ □ s*)[s]";

        /// An assertion that holds does nothing, and its text is skipped.
        #[manual("instructions#assert"; observed)]
        "instructions.assert.true": "(assert! true e) ⟶ (skip e □ giving ())[()]";

        /// One that does not hold evaluates its text.
        #[manual("instructions#assert")]
        "instructions.assert.false": "(assert! false e) ⟶ (report □)[e]";

        /// That text is reported to the interpreter, and the narrative goes on.
        #[manual("instructions#assert")]
        "instructions.assert.report": "(report t) ⟶ ()" with "signal report t" metered writing(t);
    }
}
