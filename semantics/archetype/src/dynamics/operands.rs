//! The order of evaluation.

use super::machine::Frame;
use super::show;
use crate::statics::typed::{Access, Op, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// Any operator, with all that it does not evaluate at once.
    sort head "ω": &'p Term, printed show::term(cx, it, out);
    #[alias]
    form code "ω(e*)" match omega if let e_seq = &omega.operands;
    #[alias]
    form code "literal v" view if let Op::Access(Access::Literal(v)) = &it.op { Some(v.copied()) } else { None };

    form frame "ω(□)" match Frame::Only(omega), make Frame::Only(omega),
        printed show::waiting(cx, (omega, 0), None, out);
    form frame "ω(e, □)" match Frame::Right(omega) if let [e, _] = &omega.operands[..], make Frame::Right(omega),
        printed show::waiting(cx, (omega, 1), None, out);
    form frame "ω(□, v)" = Frame::Left(omega, v), printed show::waiting(cx, (omega, 0), [v], out);
    form frame "ω(e*, □, V)"
        match Frame::Operands(omega, V) if let e_seq = &omega.operands[..omega.operands.len() - V.len() - 1],
        make Frame::Operands(omega, V), printed show::waiting(cx, (omega, e_seq.len()), V.iter(), out);

    /// One step towards the next operand of an operator. When it has them all, it is a redex.
    relation descend "e ⟶ C", gives "C";

    #[inline(always)]
    rules first_operand for descend {
        /// An operator with one operand evaluates it.
        #[manual("operators/arithmetic#-a")]
        "order.only": "ω(e) ⟶ ω(□)[e]";

        /// An operator whose right operand is a literal has only its left one to evaluate.
        #[manual("operators/arithmetic#a+b")]
        "order.literal": "ω(e, literal v) ⟶ ω(□, v)[e]";

        /// An operator with two operands evaluates the right one first.
        #[manual("operators/arithmetic#a+b"; observed)]
        "order.right": "ω(e₁, e₂) ⟶ ω(e₁, □)[e₂]";

        /// An operator with three operands or more starts from the last.
        #[manual("declarations/compositetypes#tuple"; observed)]
        "order.last": "ω(e*, e) ⟶ ω(e*, □, ε)[e]";
    }

    #[inline(always)]
    rules left_operand for resume {
        /// After the right operand of two comes the left one.
        #[manual("operators/arithmetic#a+b"; observed)]
        "order.left": "ω(e, v) ⟶ ω(□, v)[e]";
    }

    rules previous_operand for resume {
        /// After an operand of three or more comes the one before it.
        #[manual("declarations/compositetypes#tuple"; observed)]
        "order.previous": "ω(e*, e, v, V) ⟶ ω(e*, □, (v, V))[e]";
    }
}
