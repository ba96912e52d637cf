//! The branches of a term, and what a configuration is about to do: what the search for inputs looks at.

use super::Value;
use super::machine::{Configuration, Control, Frame};
use crate::statics::typed::{Access, Binder, Chain, Flow, Op, Term};
use stepwright_kernel::explore::{Branch, Way};

/// The ways that a term's own operator can go.
pub(crate) fn branches_of(term: &Term) -> Vec<Branch> {
    let ways = match &term.op {
        _ if !is_a_choice(term) => Vec::new(),
        Op::Flow(Flow::If(..)) => vec![Way::When(true), Way::When(false)],
        Op::Flow(Flow::Guard(..) | Flow::FailSome(_)) | Op::Access(Access::Unwrap(_)) => vec![Way::Passes, Way::Fails],
        Op::Flow(Flow::While(_) | Flow::For(_) | Flow::Iter(_)) => vec![Way::Body],
        Op::Flow(Flow::Match(arms)) => (0..arms.len()).filter_map(|number| arm(arms, number)).collect(),
        _ => Vec::new(),
    };
    ways.into_iter().map(|way| Branch { span: term.span, way }).collect()
}

/// Not if it tests a literal, as a transition without `when` does, or is the search for the receiver of a `transfer`.
fn is_a_choice(term: &Term) -> bool {
    match (&term.op, term.operands.first()) {
        (Op::Flow(Flow::If(..) | Flow::Guard(..)), Some(test)) => !matches!(test.op, Op::Access(Access::Literal(_))),
        (Op::Access(Access::Unwrap(_)), Some(sought)) if let Op::Chain(Chain::Entrypoint(..)) = sought.op => {
            sought.span != term.span
        }
        _ => true,
    }
}

/// Constructors that share their code are one branch.
fn arm(arms: &[Binder], number: usize) -> Option<Way> {
    let body = &arms.get(number)?.body;
    Some(Way::Arm(arms.iter().position(|arm| std::ptr::eq(&*arm.body, &**body))?, body.span))
}

impl<'p> Configuration<'p> {
    /// The term whose operator the next step applies, with the values of its operands, if it has any.
    pub(crate) fn redex(&self) -> Option<(&'p Term, Vec<Value>)> {
        let Control::Value(first) = &self.control else { return None };
        match self.frames.last()? {
            Frame::Only(term) => Some((term, vec![first.clone()])),
            Frame::Left(term, right) => Some((term, vec![first.clone(), right.clone()])),
            Frame::Operands(term, known) if known.len() + 1 == term.operands.len() => {
                Some((term, std::iter::once(first).chain(known.iter()).cloned().collect()))
            }
            _ => None,
        }
    }

    /// The value that the last step gave, if it gave one.
    pub(crate) fn in_hand(&self) -> Option<&Value> {
        if let Control::Value(value) = &self.control { Some(value) } else { None }
    }

    pub(super) fn next_branch(&self) -> Option<Branch> {
        use crate::statics::typed::Guard::{DoFailIf, FailIf};
        let value = self.in_hand()?;
        let (term, right) = match self.frames.last()? {
            Frame::Only(term) => (term, None),
            Frame::Left(term, right) => (term, Some(right)),
            _ => return None,
        };
        let check = |passes| if passes { Way::Passes } else { Way::Fails };
        let way = match (&term.op, value) {
            (Op::Flow(Flow::If(..)), Value::Bool(holds)) => Way::When(*holds),
            (Op::Flow(Flow::Guard(guard, _)), Value::Bool(holds)) => {
                check(*holds != matches!(guard, DoFailIf | FailIf))
            }
            (Op::Flow(Flow::FailSome(_)), _) => check(matches!(value, Value::None)),
            (Op::Access(Access::Unwrap(_)), _) => check(matches!(value, Value::Some(_))),
            (Op::Flow(Flow::While(_)), Value::Bool(true)) => Way::Body,
            (Op::Flow(Flow::For(_)), _) if value.size()? > 0 => Way::Body,
            (Op::Flow(Flow::Iter(_)), _) if value <= right? => Way::Body,
            (Op::Flow(Flow::Match(arms)), _) => arm(arms, value.constructor()?)?,
            _ => return None,
        };
        is_a_choice(term).then_some(Branch { span: term.span, way })
    }
}

impl Value {
    /// The number of elements, if it is a container.
    pub fn size(&self) -> Option<usize> {
        match self {
            Value::List(list) => Some(list.len()),
            Value::Set(set) => Some(set.len()),
            Value::Map(table) => Some(table.len()),
            _ => None,
        }
    }

    /// The number of the arm that a `match` takes for it.
    pub fn constructor(&self) -> Option<usize> {
        match self {
            Value::None | Value::Left(_) => Some(0),
            Value::Some(_) | Value::Right(_) => Some(1),
            Value::List(list) => Some(list.len().min(1)),
            Value::Variant(variant) => Some(variant.0),
            _ => None,
        }
    }
}
