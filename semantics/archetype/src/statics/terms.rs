//! The forms of the typed tree in which one construct is defined by others.

use super::typed::{Access, Composite, Flow, Op, Term, Variable};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[placed]
    form term "z" make Term::new(Access::Read(Variable::Local(z)).into(), vec![], span);
    #[placed]
    form term "var z* = t" make Term::new(Access::Bind(z_seq).into(), vec![t], span);
    #[placed]
    #[loose]
    form term "t₁; t₂" make Term::new(Flow::Sequence(vec![t1, t2]).into(), vec![], span);
    #[placed]
    form term "(t*)" make Term::new(Composite::Tuple.into(), t_seq, span);
    #[placed]
    form term "t[j]" make Term::new(Op::from(Composite::Component(j)), vec![t], span);

    /// A variable of this type that no name refers to.
    vocabulary variable "fresh(τ)" = cx.slot("", tau.clone());
}
