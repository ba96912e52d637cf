//! Booleans and comparisons.

use super::conditionals::{common, types_of};
use super::typed::{Op, Operator, Term};
use super::{Context, Judged, Reading, Type, computation, each, has_type, types};
use crate::dynamics::Value;
use crate::syntax::{Call, Connective::*, Form, Logic::*, Node, number};
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn logic(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands.len()), at call.node.span, shown as has_type;

    /// `(true)` and `(false)` are the Booleans.
    #[manual("types#booleans")]
    "bools.constant": (Form::Truth(truth), 0) => { --- call.yields(Type::Bool, Op::Literal(Value::Bool(truth))) }

    /// `and` and `or` take two Booleans or more, and `implies` takes two.
    #[manual("computations-bools#booleans", "computations#bool-operators", "computations-basics#bool-operators")]
    "bools.connective.type": ((Form::Connective(which @ (And | Or)), 2..) | (Form::Connective(which @ Implies), 2)) => {
        --- call.yields(Type::Bool, Op::Connective(which, types::expect_all(cx, call.operands, &Type::Bool)?))
    }

    /// `not` takes one Boolean, and `one_in` takes one or more.
    #[manual("computations-bools#negation", "computations-bools#exclusivity")]
    "bools.operands": ((Form::Logic(operator @ Not), 1) | (Form::Logic(operator @ OneIn), 1..)) => {
        --- call.applies(Operator::Logic(operator), types::expect_all(cx, call.operands, &Type::Bool)?, Type::Bool)
    }

    /// `=` takes two values or more of one type, where a list and a set count as one type.
    #[manual("computations-bools#equality", "computations#comparison-operators"; observed)]
    "bools.equal.type": (Form::Logic(Equal), 2..) => {
        let operands = peers(cx, call.operands)?;
        require operands.iter().all(|operand| operand.ty.equatable(&operands[0].ty)),
            else "`=` compares values of one type; found {}", types_of(&operands);
        --- call.applies(Operator::Logic(Equal), operands, Type::Bool)
    }

    /// An ordering takes two values of one comparable type.
    #[manual("computations-basics#comparison-operators", "types#common-type-groupings")]
    "bools.order.type": (Form::Logic(operator @ Order(_)), 2) => {
        let operands = peers(cx, call.operands)?;
        require common(&operands).is_some_and(|ty| ty.is_comparable()),
            else "`{}` compares values of one comparable type; found {}", call.name, types_of(&operands);
        --- call.applies(Operator::Logic(operator), operands, Type::Bool)
    }

    /// Each operator takes the number of operands that the manual gives.
    #[manual("computations-bools#booleans")]
    "bools.malformed": _ => { reject "{}", call.usage() }
}

/// Operands of one type. The others decide whether a bare word is a string or a variable.
fn peers(cx: &mut Context, nodes: &[Node]) -> Judged<Vec<Term>> {
    let is_bare = |node: &Node| node.word().is_some_and(|word| number(word).is_none());
    let plain = each(nodes, |node| (!is_bare(node)).then(|| computation(cx, node, Reading::Either)).transpose())?;
    let reading = plain.iter().flatten().next().map_or(Reading::Either, |term| Reading::of(&term.ty));
    plain.into_iter().zip(nodes).map(|(term, node)| term.map_or_else(|| computation(cx, node, reading), Ok)).collect()
}
