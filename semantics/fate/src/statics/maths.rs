//! Operators on numbers.

use super::typed::{Operator, Term};
use super::{Context, Reading, Type, computation, conditionals, each, has_type, types};
use crate::syntax::{
    Call,
    Maths::{self, *},
};
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn arithmetic(cx: &mut Context, call: Call, operator: Maths) -> Term,
        match (operator, call.operands.len()), at call.node.span, shown as has_type;

    /// The operands are all `int` or all `float`, and so is the result.
    #[manual("computations-maths#mathematics", "computations#math-operators", "computations-basics#math-operators")]
    "maths.operands": ((Add | Subtract | Multiply | Min | Max, 2..) | (Divide | Power, 2) | (Clamp, 3) | (Abs, 1)) => {
        let operands = each(call.operands, |node| computation(cx, node, Reading::Variable))?;
        require let Some(ty) = conditionals::common(&operands).filter(Type::is_number),
            else "`{}` takes ints or floats, never both; found {}", call.name, conditionals::types_of(&operands);
        --- call.applies(Operator::Maths(operator), operands, ty)
    }

    /// `%` and `rand` take two integers and give one.
    #[manual("computations-maths#modulo", "computations#random-number")]
    "maths.integers": (Modulo | Random, 2) => {
        let operands = types::expect_all(cx, call.operands, &Type::Int)?;
        let ty = conditionals::common(&operands).unwrap_or(Type::Int);
        --- call.applies(Operator::Maths(operator), operands, ty)
    }

    /// Each operator takes the number of operands that the manual gives.
    #[manual("computations-maths#mathematics", "notations#disambiguation-and-variadic-operators")]
    "maths.malformed": _ => { reject "{}", call.usage() }
}
