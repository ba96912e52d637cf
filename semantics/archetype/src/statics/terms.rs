//! The forms of the typed tree in which one construct is defined by others.

use super::typed::{Access, Arithmetic, Binder, Composite, Container, Flow, Op, Term, Variable};
use crate::dynamics::Value;
use crate::syntax::tree::Operator;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A literal.
    #[placed]
    form term "v" match term if let Op::Access(Access::Literal(v)) = &term.op, make node(Access::Literal(v), [], span);
    #[placed]
    form term "()" make node(Access::Literal(Value::Unit), [], span);
    #[placed]
    form term "z" match term if let Op::Access(Access::Read(Variable::Local(z))) = term.op,
        make node(Access::Read(Variable::Local(z)), [], span);
    /// A variable of the storage, a parameter, `state` or `operations`.
    #[placed]
    form term "storage.z" match term if let Op::Access(Access::Read(Variable::Stored(z))) = term.op,
        make node(Access::Read(Variable::Stored(z)), [], span);
    #[placed]
    form term "var z* = t" make node(Access::Bind(z_seq), [t], span);
    #[placed]
    form term "z := t" make node(Access::Assign(Variable::Local(z)), [t], span);
    #[placed]
    form term "storage.z := t" make node(Access::Assign(Variable::Stored(z)), [t], span);

    #[placed]
    #[loose]
    form term "t; u*" make sequence([vec![t], u_seq].concat(), span);
    #[placed]
    form term "begin t* end" make sequence(t_seq, span);
    #[placed]
    form term "if t then u₁ else u₂" make node(Flow::If(u1, u2), [t], span);
    #[placed]
    form term "for z* in t do u done" make node(Flow::For(Binder::new(z_seq, u)), [t], span);
    #[placed]
    form term "match t with some(z) -> u₁ | none -> u₂ end"
        make node(Flow::Match(vec![Binder::new([], u2), Binder::new([z], u1)]), [t], span);
    /// With the type of the error.
    #[placed]
    form term "fail<τ>(t)" make node(Flow::Fail(tau), [t], span);

    /// Here `and` and `or` are those of booleans, which evaluate their right side only if they need it.
    #[placed]
    form term "t₁ op t₂" make match op {
        Operator::And => node(Flow::And(t2), [t1], span),
        Operator::Or => node(Flow::Or(t2), [t1], span),
        _ => node(Arithmetic::Binary(op), [t1, t2], span),
    };
    #[placed]
    form term "not t" make node(Arithmetic::Not, [t], span);

    /// A tuple, a record or an asset.
    #[placed]
    form term "(t*)" match term if let (Op::Composite(Composite::Tuple), t_seq) = (&term.op, &term.operands),
        make node(Composite::Tuple, t_seq, span);
    #[placed]
    form term "t[j]" make node(Composite::Component(j), [t], span);
    #[placed]
    form term "{t with j = u}" make node(Composite::Replace(j), [t, u], span);
    /// A list.
    #[placed]
    form term "[t*]" match term if let (Op::Container(Container::List), t_seq) = (&term.op, &term.operands),
        make node(Container::List, t_seq, span);
    #[placed]
    form term "t.contains(u)" make node(Container::Contains, [t, u], span);

    /// A new variable of this type, which no name refers to yet. One of the storage is stored under a name.
    vocabulary variable "fresh(x? : τ)" | "fresh(τ)" = cx.slot(x_opt.map_or("", |x| &x.text), tau.clone());
}

pub(super) fn node(op: impl Into<Op>, operands: impl Into<Vec<Term>>, span: Span) -> Term {
    Term::new(op.into(), operands.into(), span)
}

fn sequence(terms: Vec<Term>, span: Span) -> Term {
    match <[Term; 1]>::try_from(terms) {
        Ok([only]) => only,
        Err(terms) if terms.is_empty() => node(Access::Literal(Value::Unit), [], span),
        Err(terms) => node(Flow::Sequence(terms), [], span),
    }
}
