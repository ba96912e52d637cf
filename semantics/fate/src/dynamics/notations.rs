//! Literals, and the operands of strict operators.

use super::machine::{Control, Frame};
use super::value::Value;
use crate::Semantics;
use crate::statics::typed::{Op, Term};
use crate::syntax::Operator;
use std::cell::Cell;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form code "literal v" view if let Op::Literal(literal) = &it.op { Some(Value::of(literal)) } else { None },
        printed Semantics::show_value(cx, v, out);

    form frame "(ω v* □ e*)" match Frame::Operands(omega, v_seq, e_seq), make {
        let mut known = v_seq;
        known.reserve_exact(e_seq.len() + 1);
        Frame::Operands(omega, known, e_seq)
    };

    // They are moved and not copied, or an operator would take time in the square of its number of operands.
    /// The operands that have their values so far.
    sort known "V": copy &'a Cell<Vec<Value>>, shown "…";
    form frame "(ω V □ e*)" make Frame::Operands(omega, V.take(), e_seq);
    /// The redex `(ω v*)`, whose operands `v*` are the values in `V`.
    form control "apply ω to V" make Control::Apply(omega, V.take());
    /// The redex `(ω)`, which has no operands.
    form control "apply ω to ε" make Control::Apply(omega, Vec::new());

    /// An operator, just after one of its operands has got its value.
    sort application "Ω": copy (Operator, &'a Cell<Vec<Value>>, &'p [Term]);
    form application "(ω V e*)" match (omega, V, e_seq);

    /// One step from an operand to what follows it.
    relation proceed "Ω ⟶ C", gives "C";

    rules first_operand for evaluate {
        /// A literal, a lambda or the name of a sequence is its own value.
        #[manual("notations#literals")]
        "notations.literal": "literal v ⟶ v";

        /// An operator first evaluates its operands.
        #[manual("notations#notations", "computations#computations", "computations-basics#computations")]
        "notations.operands.first": "(ω e e*) ⟶ (ω ε □ e*)[e]" if "ω ∉ {and, or, implies}"
            or "(extension) ⟶ apply extension to ε";
    }

    rules next_operand for proceed {
        /// Operands are evaluated from left to right.
        #[manual("notations#notations")]
        "notations.operands.next": "(ω V e e*) ⟶ (ω V □ e*)[e]";

        /// An instruction that changes its operand applies the operator in place.
        #[manual("instructions-collections#collections")]
        "notations.operands.update": "(ω! V) ⟶ apply ω! to V";

        /// Once all have values, the operator is applied.
        #[manual("notations#notations")]
        #[otherwise]
        "notations.operands.apply": "(ω V) ⟶ apply ω to V" metered applying();
    }
}
