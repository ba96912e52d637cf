//! The library's tables of operators. The first table that fits decides.

use super::context::Context;
use super::typed::{Expr, Type};
use crate::syntax::tree::Operator::{self, *};
use stepwright_kernel::{Span, judgements};

judgements! {
    /// The type that an operator works on, given these operands.
    pub(super) fn domain(cx: &mut Context, operator: Operator, operands: &[&Expr], span: Span) -> Type,
        match operator, at span, shown as |domain| format!("{operator} on {domain}");

    /// Bare `Default`s alone cannot choose between the types that share an operator.
    #[manual("2_Expressions#26-expressions-with-and-without-type")]
    "operators.ambiguous":
        Negate | Power | Multiply | Divide | Mod | Add | Subtract | Less | AtMost | AtLeast | Greater | Equal | Unequal,
        if operands.iter().all(|operand| operand.datatype.is_none()) =>
    {
        reject "several types have `{operator}`, and `Default` does not say which is meant: write `Default(T)`"
    }

    /// `Int` has arithmetic without `/` and `**`, the bitwise operators and every comparison.
    #[manual("framework/Operators#int", "framework/Int#int-type")]
    "operators.int.type":
        Negate | Multiply | Div | Mod | Add | Subtract | Complement | BitAnd | BitXor | BitOr | ShiftRight | ShiftLeft
            | Less | AtMost | AtLeast | Greater | Equal | Unequal,
        if all_convert(operands, Type::Int) => { --- Type::Int }

    /// `Rational` has arithmetic without `Div`, and every comparison.
    #[manual("framework/Operators#rational", "framework/Rational#rational-type")]
    "operators.rational.type":
        Negate | Power | Multiply | Divide | Mod | Add | Subtract | Less | AtMost | AtLeast | Greater | Equal | Unequal,
        if all_convert(operands, Type::Rational) => { --- Type::Rational }

    /// `Complex` has arithmetic without `Div` and `Mod`, and equality, but no order.
    #[manual("framework/Operators#complex", "framework/Complex#complex-type")]
    "operators.complex.type": Negate | Power | Multiply | Divide | Add | Subtract | Equal | Unequal,
        if all_convert(operands, Type::Complex) => { --- Type::Complex }

    /// `Bool` has the logical operators and equality.
    #[manual("framework/Operators#bool", "framework/Bool#bool-type")]
    "operators.bool.type": Not | And | Xor | Or | Equal | Unequal,
        if all_convert(operands, Type::Bool) => { --- Type::Bool }

    /// `String` has only `+`, which applies when at least one operand is already a `String`.
    #[manual("framework/Operators#string", "framework/String#string-type")]
    "operators.string.type": Add,
        if operands.iter().any(|operand| operand.datatype == Some(Type::String)) => { --- Type::String }

    /// An operator applies to nothing else.
    #[manual("2_Expressions#23-operations", "4_Datatypes#4-datatypes")]
    "operators.undefined": _ => { reject "`{operator}` is not defined on {}", type_names(operands) }
}

fn all_convert(operands: &[&Expr], target: Type) -> bool {
    operands.iter().all(|operand| operand.converts_to(target))
}

fn type_names(operands: &[&Expr]) -> String {
    operands.iter().map(|operand| operand.type_name()).collect::<Vec<_>>().join(" and ")
}
