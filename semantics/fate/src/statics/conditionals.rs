//! Conditionals, as computations and as instructions.

use super::ty::spell;
use super::typed::{Arm, Op, Term};
use super::types::expect;
use super::variables::level;
use super::{Context, Judged, Reading, Type, computation, each, has_type, text};
use crate::syntax::{Call, Form, Node};
use std::slice::from_ref;
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn selection(cx: &mut Context, call: Call, reading: Reading) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// The computation `if_else` takes a Boolean and two values.
    #[manual("computations-conditionals#if-else")]
    "conditionals.if_else.value": (Form::IfElse, [test, yes, no]) => {
        let test = expect(cx, test, &Type::Bool)?;
        let (yes, no) = (computation(cx, yes, reading)?, computation(cx, no, reading)?);
        let ty = agreed(cx, vec![&yes, &no], call.node.span)?;
        --- call.yields(ty, Op::If(Box::new((test, yes)), Some(Box::new(no))))
    }

    /// The computation `cond` takes Booleans, each with a value.
    #[manual("computations-conditionals#cond")]
    "conditionals.cond.value": (Form::Cond, arms @ [_, ..]) => {
        let arms = each(arms, |node| arm(cx, node, &Type::Bool, Some(reading)))?;
        let ty = agreed(cx, arms.iter().map(|(_, value)| value).collect(), call.node.span)?;
        --- call.yields(ty, Op::Cond(arms))
    }

    /// The computation `switch` takes a subject, cases of its type, each with a value, and a default value.
    #[manual("computations-conditionals#switch")]
    "conditionals.switch.value": (Form::Switch, [subject, arms @ .., default]) => {
        let subject = computation(cx, subject, Reading::Either)?;
        let arms = each(arms, |node| arm(cx, node, subject.ty.base(), Some(reading)))?;
        let default = computation(cx, default, reading)?;
        let ty = agreed(cx, arms.iter().map(|(_, value)| value).chain([&default]).collect(), call.node.span)?;
        --- call.yields(ty, Op::Switch(Box::new(subject), arms, Box::new(default)))
    }

    /// As a computation, a conditional has a value for every outcome.
    #[manual("computations-conditionals#conditionals")]
    "conditionals.malformed.value": _ => { reject "{}", call.usage() }
}

judgements! {
    pub(super) fn conditional(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `if` takes a Boolean and a branch.
    #[manual("instructions-conditionals#if")]
    "conditionals.if.type": (Form::If, [test, body @ ..]) => {
        --- call.does(Op::If(Box::new((expect(cx, test, &Type::Bool)?, level(cx, body, call.node.span)?)), None))
    }

    /// The instruction `if_else` takes a Boolean and two branches.
    #[manual("instructions-conditionals#if-else")]
    "conditionals.if_else.type": (Form::IfElse, [test, yes, no]) => {
        let first = (expect(cx, test, &Type::Bool)?, level(cx, from_ref(yes), yes.span)?);
        --- call.does(Op::If(Box::new(first), Some(Box::new(level(cx, from_ref(no), no.span)?))))
    }

    /// The instruction `cond` takes Booleans, each with a branch.
    #[manual("instructions-conditionals#cond")]
    "conditionals.cond.type": (Form::Cond, arms @ [_, ..]) => {
        --- call.does(Op::Cond(each(arms, |node| arm(cx, node, &Type::Bool, None))?))
    }

    /// The instruction `switch` takes a subject, cases of its type, each with a branch, and a default branch.
    #[manual("instructions-conditionals#switch")]
    "conditionals.switch.type": (Form::Switch, [subject, arms @ .., default]) => {
        let subject = computation(cx, subject, Reading::Either)?;
        let arms = each(arms, |node| arm(cx, node, subject.ty.base(), None))?;
        --- call.does(Op::Switch(Box::new(subject), arms, Box::new(level(cx, from_ref(default), default.span)?)))
    }

    /// As an instruction, a conditional has the parts that the manual lists.
    #[manual("instructions-conditionals#conditionals")]
    "conditionals.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    fn arm(cx: &mut Context, node: &Node, guard_type: &Type, reading: Option<Reading>) -> Arm, match node, at node.span;

    /// An arm is a guard or a case, then its branch.
    #[manual("computations-conditionals#cond", "instructions-conditionals#cond")]
    "conditionals.arm": _ => {
        require let Some([guard, rest @ ..]) = node.items(), else "expected `(CONDITION BRANCH)`";
        require reading.is_none() || !rest.is_empty(), else "this arm needs a value";
        --- (expect(cx, guard, guard_type)?, branch(cx, rest, reading, node.span)?)
    }
}

judgements! {
    fn agreed(cx: &mut Context, branches: Vec<&Term>, span: Span) -> Type, match (), at span;

    /// All the values that a conditional can have are of one type.
    #[manual("computations-conditionals#conditionals")]
    "conditionals.agree": _ => {
        require let Some(ty) = common(branches.clone()),
            else "the branches must have one type; found {}", types_of(branches);
        --- ty
    }
}

/// A value if there is a reading for it, and otherwise instructions.
fn branch(cx: &mut Context, nodes: &[Node], reading: Option<Reading>, within: Span) -> Judged<Term> {
    match reading {
        Some(reading) => text::phrase(cx, nodes, reading),
        None => level(cx, nodes, within),
    }
}

/// The nearest type that all these terms can be used as.
pub(super) fn common<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Option<Type> {
    let mut terms = terms.into_iter();
    let first = terms.next()?.ty.clone();
    terms.try_fold(first, |ty, term| ty.join(&term.ty))
}

/// The types of these terms, for a message.
pub(super) fn types_of<'t>(terms: impl IntoIterator<Item = &'t Term>) -> String {
    let mut types: Vec<Type> = terms.into_iter().map(|term| term.ty.clone()).collect();
    types.dedup();
    format!("({})", spell(&types[..types.len().min(8)]))
}
